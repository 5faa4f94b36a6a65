// Where the features lie, on the selected member's field if there is one.
"use strict";
var mtpga = mtpga || {};

/** A plane shows two coordinates; past the last one comes the value.
 * @typedef {{axes: Pair, box: Box, x: Scale, y: Scale}} Plane
 * @typedef {number[]} Spot The coordinates, and then the value. */

/** @param {App} app @param {Places} places @param {Trees} source
 * @returns {View & {marks: () => Target[]}} */
mtpga.map = (app, places, source) => {
  const { data, canvas: paint, captions, controls, focus, picture: ground, planar } = mtpga;
  const { titles, box: ends, pictures, composites } = places;
  const { model, state } = app, dims = titles.length;
  const canvas = paint.make("canvas", "");
  const { element, note, entitle } = paint.panel("map", "Where each feature lies" +
    (dims === 3 ? ", seen along each axis." : "; size is persistence."), canvas);
  canvas.setAttribute("role", "img");
  element.classList.toggle("mtpga-volume", dims === 3);
  const enlarge = controls.button("Enlarge", () => {
    const isLarge = element.parentElement?.classList.toggle("mtpga-large");
    enlarge.textContent = isLarge ? "Shrink" : "Enlarge";
    element.scrollIntoView({ block: "nearest" });
  });
  const grounds = controls.menu("Show",
    ["Field", ...composites.map((_, k) => `${model.axes[k].name} composite`)],
    (k) => app.set({ composite: k - 1 }));
  element.firstElementChild?.prepend(
    paint.make("div", "menus", ...composites.length > 0 ? [grounds.element] : [], enlarge));
  const pictureOf = new Map(pictures.map((picture) => [picture.member, picture]));
  // One frame for all members, so that a step between them moves only the marks.
  const extents = titles.map((_, d) => {
    const range = data.extent([ends[d], ...pictures.map(({ box }) => box[d]),
      ...source.extremes.flat().map(({ place }) => place[d] ?? [])]);
    return pictures.length > 0 ? range : data.padded(range);
  });
  /** @type {Target[]} */
  let targets = [];

  /** A fit that ignores place has no places of its own, so features take their
   * typical ones. @param {Branches} tree @returns {Branches} */
  const placed = (tree) => tree.place.length > 0 ? tree : {
    ...tree,
    place: titles.map((_, d) => tree.node.map((node) =>
      model.features[model.featureOf.get(node) ?? -1]?.place?.[d] ?? NaN)),
  };

  /** A plane within `cell`, in true proportion unless its coordinates are
   * plainly unlike. @param {Pen} pen @param {Pair[]} domains @param {Pair} axes
   * @param {Box} cell @returns {Plane} */
  function fitPlane(pen, domains, axes, cell) {
    const [across, up] = axes.map((d) => domains[d]), room = cell.bottom - cell.top - 42;
    const spare = cell.right - cell.left - 8 - paint.margin(pen, up, room);
    const aspect = (across[1] - across[0]) / (up[1] - up[0]);
    const isTrue = dims > 1 && aspect < 8 && aspect > 1 / 8;
    const [wide, tall] = isTrue
      ? [Math.min(spare, room * aspect), Math.min(room, spare / aspect)] : [spare, room];
    const right = cell.right - 8 - (spare - wide) / 2, top = cell.top + 8 + (room - tall) / 2;
    return {
      axes, box: { left: right - wide, right, top, bottom: top + tall },
      x: paint.scale(across, [right - wide, right]), y: paint.scale(up, [top + tall, top]),
    };
  }

  /** A volume is seen from above, and to the right of that from two sides.
   * @param {Pen} pen @param {number} right @param {number} bottom
   * @param {Pair[]} domains */
  function arrange(pen, right, bottom, domains) {
    const left = dims === 3 ? 0.56 * right : right;
    const first = fitPlane(pen, domains, [0, 1], { left: 0, right: left, top: 0, bottom });
    return dims < 3 ? [first] : [first, ...[0, 1].map((d) => fitPlane(pen, domains, [d, 2],
      { left, right, top: d * bottom / 2, bottom: (d + 1) * bottom / 2 }))];
  }

  /** A branch's extremum; or, given its feature's far end, that.
   * @param {Branches} tree @param {number} row @param {ArrayLike<number>} [far]
   * @returns {Spot} */
  const spot = (tree, row, far) => [...far ? Array.from(far) : tree.place.map((at) => at[row]),
    source.pair(tree, row)[far ? 1 : 0]];

  /** @param {Plane} plane @param {Spot} at @returns {Pair} */
  const pixel = ({ axes, x, y }, at) => [x.to(at[axes[0]]), y.to(at[axes[1]])];

  /** @type {{node: number, found: Spot[]}} */
  let matches = { node: -1, found: [] };

  /** The lit branch in every member, or in an even sample of 2,000.
   * @param {Pen} pen @param {Plane} plane @param {Branch} lit */
  function paintMatches(pen, plane, { node, part, colour, feature }) {
    if (matches.node !== node) {
      matches = { node, found: [] };
      for (let j = 0; j < model.names.length; j += Math.ceil(model.names.length / 2000)) {
        const tree = data.branchesOf(model, j, part);
        const row = tree?.node.indexOf(node) ?? -1;
        if (tree && row >= 0) matches.found.push(spot(tree, row, captions.farEnd(feature, j)));
      }
    }
    const edge = matches.found.length > 100 ? "" : "white";
    pen.globalAlpha = 0.7;
    for (const match of matches.found) {
      paint.dot(pen, pixel(plane, match), edge ? 2.5 : 1.5, colour, edge, 0.5);
    }
    pen.globalAlpha = 1;
  }

  /** @param {Pen} pen @param {Plane} plane @param {Branches} tree
   * @param {Pair} values */
  function paintMarks(pen, plane, tree, [least, most]) {
    const known = [...tree.node.keys()].filter((row) => !Number.isNaN(tree.place[0][row]));
    known.sort((p, q) => planar.persistence(tree, q) - planar.persistence(tree, p));
    const marked = source.isMarked(tree);
    const rows = known.filter((row, i) => i < 200 || marked(row));
    const { left, right, top, bottom } = plane.box;
    const size = data.clamp(Math.min(bottom - top, right - left) / 40, 1.5, 6);
    /** @type {Target[]} */
    const own = [];
    source.inLayers(pen, tree, rows, (row, colour, level, ring) => {
      const at = pixel(plane, spot(tree, row)), id = source.idOf(tree, row);
      const radius = (level > 0 ? 2 : 1) +
        size * Math.sqrt(planar.persistence(tree, row) / (most - least));
      paint.dot(pen, at, radius, colour, "white", level > 0 ? 1 : 0.5);
      if (ring) paint.dot(pen, at, radius + 3, "", ring, 1.5);
      own.push({ row, id, from: at, to: at });
      const far = captions.farEnd(model.features[id], state.member);
      if (!far) return;
      const end = pixel(plane, spot(tree, row, far));
      paint.dot(pen, end, radius, "white", colour, 2.5);
      own.push({ row, id, from: end, to: end, isFar: true });
    });
    const room = { left, right: dims < 3 ? canvas.clientWidth : right + 8, top: Math.max(top - 16, 0), bottom };
    source.label(pen, tree, own, room, Math.max(size, 3));
    return own;
  }

  /** Outlines a branch's region in the member, and says if the page has it,
   * where the member has the branch and a field.
   * @param {Pen} pen @param {Plane} plane @param {number} k The plane's position.
   * @param {Branches} tree @param {Branch} branch @param {string} colour */
  function paintRegion(pen, plane, k, tree, branch, colour) {
    const picture = pictureOf.get(state.member), row = focus.rowOf(model, tree, branch);
    if (!picture || row < 0) return undefined;
    const segments = picture.outlines?.[(tree.first ?? 0) + row]?.[k];
    if (segments === undefined) return false;
    ground.outline(pen, picture, plane, segments, colour);
    return true;
  }

  function draw() {
    const part = focus.part(app), lit = focus.lit(app), outlined = lit ?? focus.missed(app);
    entitle(`Map${model.parts[part].title}`);
    grounds.show(state.composite + 1);
    const { pen, width, height } = paint.clear(canvas), trees = source.shown();
    const side = trees[trees.length - 1], tree = placed(side.tree), values = source.domain(trees);
    const picture = composites[state.composite] ?? pictureOf.get(state.member);
    const isComposite = state.composite >= 0;
    // On a series, marks stand at values, which a composite does not show.
    const hasMarks = dims > 1 || !isComposite;
    const rasters = picture?.rasters?.[part] ?? picture?.rasters?.[0];
    const domains = extents.map((range, d) => data.extent([range, tree.place[d]]));
    if (dims === 1) domains.push(data.extent([isComposite ? [0] : values, picture?.curve?.[1] ?? []]));
    /** @type {boolean | undefined} */
    let hasRegion;
    targets = arrange(pen, width, height, domains).flatMap((plane, k) => {
      const { axes: [across, up], box, x, y } = plane;
      paint.axisBelow(pen, box, x, titles[across]);
      paint.axisLeft(pen, box, y, titles[up] ?? (isComposite ? "Change" : "Value"));
      if (picture && rasters) ground.raster(pen, picture, rasters[k], plane);
      if (picture?.curve) ground.curve(pen, picture.curve, x, y);
      paint.frame(pen, box);
      hasRegion = outlined && paintRegion(pen, plane, k, tree, outlined, lit?.colour ?? paint.alarm);
      // The other members' dots would bury an outline.
      if (lit && lit.node >= 0 && hasMarks && !hasRegion) paintMatches(pen, plane, lit);
      return hasMarks ? paintMarks(pen, plane, tree, values) : [];
    });
    const legend = captions.ground(app, places, side, picture, rasters?.[0]);
    const where = lit && captions.place(app, lit, tree, tree !== side.tree, hasRegion);
    note.replaceChildren(...where && !isComposite ? [where] : legend);
  }

  source.point(canvas, () => targets);
  return { element, draw, marks: () => targets, reads: [...source.reads, "composite"] };
};
