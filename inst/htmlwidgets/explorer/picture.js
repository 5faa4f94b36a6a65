// A member's field or an axis's composite, as the ground of the map.
"use strict";
var mtpga = mtpga || {};

mtpga.picture = (() => {
  const { data, canvas: paint } = mtpga;
  /** @type {WeakMap<Raster, HTMLCanvasElement>} */
  const images = new WeakMap();

  // Sand, since white would pass for the highest values.
  const hole = [232, 220, 186];

  /** From dark to light, and never so dark as to hide a mark.
   * @param {number} level */
  const grey = (level) => Array(3).fill(70 + level * 180 / 255);

  /** Blue below the middle level, which is 0, and red above it.
   * @param {number} level */
  const signed = (level) => (level < 128 ? [33, 102, 172] : [178, 24, 43])
    .map((full) => 247 + (full - 247) * Math.abs(level - 128) / 127);

  /** @param {Picture} picture */
  const shades = ({ member }) => member === undefined ? signed : grey;

  /** @param {Raster} raster @param {(level: number) => number[]} shade */
  function image({ width, greys }, shade) {
    const levels = data.bytes(greys), height = levels.length / width;
    const canvas = Object.assign(paint.make("canvas", ""), { width, height });
    const pixels = new ImageData(width, height);
    levels.forEach((level, i) => {
      const row = height - 1 - Math.floor(i / width);
      pixels.data.set([...level > 0 ? shade(level) : hole, 255], 4 * (row * width + i % width));
    });
    canvas.getContext("2d")?.putImageData(pixels, 0, 0);
    return canvas;
  }

  /** @param {Picture} picture @param {Plane} plane */
  const edges = ({ box }, { axes: [across, up], x, y }) =>
    [...[...box[across]].map(x.to), ...[...box[up] ?? y.domain].map(y.to)];

  /** @param {Pen} pen @param {Picture} picture @param {Raster} found
   * @param {Plane} plane */
  function raster(pen, picture, found, plane) {
    const canvas = images.get(found) ?? image(found, shades(picture));
    const [left, right, bottom, top] = edges(picture, plane);
    images.set(found, canvas);
    pen.drawImage(canvas, left, top, right - left, bottom - top);
  }

  /** A region's border; on a series, a frame around its stretch.
   * @param {Pen} pen @param {Picture} picture @param {Plane} plane
   * @param {string} segments @param {string} colour */
  function outline(pen, picture, plane, segments, colour) {
    const [left, right, bottom, top] = edges(picture, plane), ends = data.bytes(segments);
    const [width, height = 1] = plane.axes.map((d) => picture.size[d]);
    const x = paint.scale([0, width], [left, right]), y = paint.scale([0, height], [bottom, top]);
    pen.beginPath();
    for (let i = 0; i < ends.length; i += 4) {
      pen.moveTo(x.to(ends[i]), y.to(ends[i + 1]));
      pen.lineTo(x.to(ends[i + 2]), y.to(ends[i + 3]));
    }
    Object.assign(pen, { strokeStyle: "white", lineWidth: 3.5 }).stroke();
    Object.assign(pen, { strokeStyle: colour, lineWidth: 1.75 }).stroke();
  }

  /** A hole breaks the line. @param {Pen} pen @param {Float64Array[]} found
   * @param {Scale} x @param {Scale} y */
  function curve(pen, [places, values], x, y) {
    /** @type {Pair[][]} */
    const pieces = [[]];
    values.forEach((value, i) => {
      if (Number.isNaN(value)) pieces.push([]);
      else pieces[pieces.length - 1].push([x.to(places[i]), y.to(value)]);
    });
    for (const piece of pieces) paint.line(pen, piece, paint.muted, 1.2);
  }

  /** What the shades mean. @param {Picture} picture @param {Raster} found
   * @returns {(Node | string)[]} */
  function key(picture, { range: [least, most] }) {
    const ramp = paint.make("span", "ramp");
    const ends = [1, 128, 255].map((level) => `rgb(${shades(picture)(level)})`);
    const size = Math.max(-least, most) / (most - least) || 1;
    const digits = data.clamp(3 + Math.floor(Math.log10(size)), 3, 15);
    ramp.style.background = `linear-gradient(to right, ${ends})`;
    return [data.format(Math.abs(least) > 1e-12 * most ? least : 0, digits), ramp, data.format(most, digits)];
  }

  return { raster, outline, curve, key };
})();
