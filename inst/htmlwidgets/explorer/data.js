// What R sends, and the state that all views share.
"use strict";
var mtpga = mtpga || {};

/**
 * @typedef {object} Basis Nodes are in breadth-first order, roots first.
 * @property {boolean} isTree
 * @property {boolean} normalises
 * @property {boolean} stops whether invalid branches stop, or are clamped
 * @property {Float64Array} rootScale One number.
 * @property {number[]} parent -1 at a root.
 * @property {number[]} part
 * @property {number[]} branch Its label; 0 for a diagram's virtual root.
 * @property {Float64Array} values The lows, the highs, and any places.
 * @property {Domain | null} domain If the metric matches by place.
 * @property {Float64Array} direction A move like `values` for each axis.
 *
 * @typedef {{name: string, title: string, scale: Float64Array,
 *   descending: boolean}} Part
 * @typedef {{name: string, title: string, ends: Float64Array,
 *   scores: Float64Array}} Axis
 *
 * @typedef {object} Feature A branch of the origin with a colour of its own.
 * @property {number} node
 * @property {string} colour
 * @property {Float64Array} share Of each axis's squared length.
 * @property {Float64Array | null} place Its typical one; NaN if unknown.
 * @property {boolean} [isScattered] Whether most members have it far from there.
 * @property {{typical: Float64Array, members: Float64Array[]}} [far] For a root
 *   that moves most at its death, where that end lies.
 * @property {Float64Array | null} r Its correlation with each axis.
 * @property {Float64Array | null} persistence Its match's, in each member.
 *
 * @typedef {object} Column A way to colour the members.
 * @property {string} name
 * @property {string[]} text Each member's value.
 * @property {string[]} colour Each member's colour.
 * @property {number[]} level The rank of each member's value; -1 if missing.
 * @property {string[] | null} ramp The colours from the least to the greatest.
 * @property {Float64Array} [distances] The values, if they measure unusualness.
 *
 * @typedef {object} Branches One tree or diagram, with parents first.
 * @property {ArrayLike<number>} low
 * @property {ArrayLike<number>} high
 * @property {number[]} parent A row, or -1.
 * @property {number[]} node The origin's matching node, or -1.
 * @property {ArrayLike<number>[]} place The extrema's, by coordinate.
 * @property {number} total How many there are, with those not sent.
 * @property {number} [first] For a member, where its rows start in `Members`.
 *
 * @typedef {object} Members The branches of all members, part after part.
 * @property {number[]} first Where each part starts, and the last one ends.
 * @property {number[]} total
 * @property {Float64Array} low
 * @property {Float64Array} high
 * @property {number[]} parent A row within the part.
 * @property {number[]} node
 * @property {Float64Array[]} place
 * @property {number[]} missed For each member, the row that its reconstruction
 *   misses most, or -1.
 *
 * @typedef {object} Raster A field seen across two coordinates, in 255 greys.
 * @property {number} width
 * @property {string} greys Bytes in base64, from the bottom left; 0 is a hole.
 * @property {Float64Array} range The values of the greys 1 and 255.
 *
 * @typedef {object} Picture A member's field, or an axis's composite.
 * @property {number} [member]
 * @property {Float64Array[]} box The ends of each coordinate.
 * @property {number[]} size The pixels along each.
 * @property {Float64Array[]} [curve] A series's places, and its values.
 * @property {Raster[][]} [rasters] By part, or one for all; then by plane.
 * @property {Record<number, string[]>} [outlines] Of regions, by row of `Members`
 *   and then by plane: x0, y0, x1, y1 of each segment, in pixels, as bytes
 *   in base64.
 *
 * @typedef {object} Places
 * @property {string[]} titles Of the one to three coordinates.
 * @property {Float64Array[]} box The ends of each.
 * @property {Picture[]} pictures
 * @property {Picture[]} composites Of the first axes.
 *
 * @typedef {{x: Float64Array, y: Float64Array, z: Float64Array}} Cloud
 * @typedef {{u: Float64Array, v: Float64Array, grid: Cloud,
 *   members: Cloud}} Surface
 *
 * @typedef {object} Model
 * @property {string} heading
 * @property {Basis} basis
 * @property {Part[]} parts
 * @property {Axis[]} axes
 * @property {string[]} names
 * @property {Feature[]} features
 * @property {Map<number, number>} featureOf By node; the page adds it.
 * @property {Column[]} columns
 * @property {number} infoCount How many of them, the first, are the info's.
 * @property {number} by The column that tells runs apart at the start, or -1.
 * @property {number} time The one that orders them, or -1.
 * @property {number} colour The column to start with, or -1.
 * @property {number} part The part to start with.
 * @property {Members | null} members
 * @property {Places | null} places
 * @property {Surface | null} surface
 *
 * @typedef {object} State Positions in the model's arrays; -1 means none.
 * @property {number[]} scores
 * @property {number} x
 * @property {number} y
 * @property {number} part
 * @property {number} colour
 * @property {number | null} picked The level of that column that is picked out.
 * @property {number} by
 * @property {number} time
 * @property {number} composite The axis whose composite the map shows.
 * @property {number} member
 * @property {number} near The member under the pointer.
 * @property {number} hovered The id of the branch under the pointer or in focus.
 * @property {number} pinned That of the branch that was clicked.
 *
 * @typedef {{model: Model, state: State,
 *   set: (change: Partial<State>) => void}} App
 * @typedef {{element: HTMLElement, reads: (keyof State)[],
 *   draw: () => void}} View
 * @typedef {[number, number]} Pair
 */

mtpga.data = (() => {
  /** @param {string} text In base64. */
  function bytes(text) {
    const letters = atob(text), found = new Uint8Array(letters.length);
    for (let i = 0; i < letters.length; i++) found[i] = letters.charCodeAt(i);
    return found;
  }

  /** @param {string} text Little-endian doubles in base64. */
  function doubles(text) {
    const view = new DataView(bytes(text).buffer);
    return new Float64Array(view.byteLength / 8).map((_, i) => view.getFloat64(8 * i, true));
  }

  /** Unpacks each `{doubles}`. @param {any} value @returns {any} */
  function unpack(value) {
    if (value === null || typeof value !== "object") return value;
    if (Array.isArray(value)) return value.map(unpack);
    if ("doubles" in value) return doubles(value.doubles);
    return Object.fromEntries(
      Object.entries(value).map(([key, inner]) => [key, unpack(inner)]));
  }

  /** NaN is left out. @param {ArrayLike<number>[]} lists @returns {Pair} */
  function extent(lists) {
    let least = Infinity, most = -Infinity;
    for (const list of lists) {
      for (let i = 0; i < list.length; i++) {
        if (list[i] < least) least = list[i];
        if (list[i] > most) most = list[i];
      }
    }
    return least <= most ? [least, most] : [0, 0];
  }

  /** A range with room around it. @param {Pair} range @returns {Pair} */
  function padded([least, most]) {
    const pad = Math.max((most - least) / 25, Math.abs(most) * 1e-12) || 1;
    return [least - pad, most + pad];
  }

  /** Scores may lie beyond an axis's ends. @param {Axis | undefined} axis */
  const span = (axis) => extent(axis ? [axis.scores, axis.ends, [0]] : []);

  /** @param {number} value @param {number} least @param {number} most */
  const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

  /** @param {number} value */
  function format(value, digits = 3) {
    const rounded = Number(value.toPrecision(digits)), size = Math.abs(rounded);
    const isExtreme = size > 0 && (size < 1e-4 || size >= 1e6 && digits < 7);
    return (isExtreme ? rounded.toExponential() : String(rounded))
      .replace(/^-/, "\u2212");
  }

  /** A computed value, whose rounding errors are those of numbers of `size`.
   * @param {number} value @param {number} size */
  const formatBeside = (value, size) => format(Math.abs(value) > 1e-12 * size ? value : 0);

  /** @param {Model} model @param {number} member @param {number} part
   * @returns {Branches | undefined} */
  function branchesOf({ members, parts }, member, part) {
    if (!members || member < 0) return undefined;
    const at = member * parts.length + part, rows = members.first.slice(at, at + 2);
    return {
      low: members.low.subarray(...rows), high: members.high.subarray(...rows),
      parent: members.parent.slice(...rows), node: members.node.slice(...rows),
      place: members.place.map((values) => values.subarray(...rows)), total: members.total[at],
      first: rows[0],
    };
  }

  return { bytes, unpack, extent, padded, span, clamp, format, formatBeside, branchesOf };
})();
