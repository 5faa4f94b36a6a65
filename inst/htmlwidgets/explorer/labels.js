// Finds room for labels, near their marks and clear of each other.
"use strict";
var mtpga = mtpga || {};

/** @param {Box} room */
mtpga.labels = (room) => {
  const { clamp } = mtpga.data, height = 12;
  // Any closer, and the labels 4 and 5 read as 45.
  const space = 8;
  /** @type {Box[]} */
  const taken = [];

  /** Keeps labels off a mark. @param {Pair} at @param {number} radius */
  function avoid([x, y], radius) {
    taken.push({ left: x - radius, right: x + radius, top: y - radius, bottom: y + radius });
  }

  /** A label's box, `gap` from a point. @param {Pair} at @param {number} width
   * @param {number} angle @param {number} gap @returns {Box} */
  function beside([x, y], width, angle, gap) {
    const dx = Math.cos(angle), dy = Math.sin(angle);
    const left = x + gap * dx + (clamp(2 * dx, -1, 1) - 1) * width / 2;
    const top = y + gap * dy + (clamp(2 * dy, -1, 1) - 1) * height / 2;
    return { left, right: left + width, top, bottom: top + height };
  }

  /** @param {Box} box */
  const isFree = ({ left, right, top, bottom }) =>
    left >= room.left && right <= room.right && top >= room.top && bottom <= room.bottom &&
    taken.every((other) => left >= other.right + 1 || right <= other.left - 1 ||
      top >= other.bottom || bottom <= other.top);

  /** Takes the free box that is nearest to `at` and to `angle`, within `rings`
   * steps. @param {Pair} at @param {number} width @param {number} angle
   * @param {number} rings */
  function place(at, width, angle, rings, gap = 6) {
    for (let ring = 0; ring < rings; ring++) {
      for (let step = 0; step < 12; step++) {
        const turn = Math.ceil(step / 2) * (step % 2 ? 1 : -1) * Math.PI / 6;
        const box = beside(at, width, angle + turn, gap + 7 * ring);
        if (!isFree(box)) continue;
        taken.push({ ...box, left: box.left - space, right: box.right + space });
        return box;
      }
    }
    return undefined;
  }

  /** The point of a box that is nearest to `at`.
   * @param {Box} box @param {Pair} at @returns {Pair} */
  const edge = ({ left, right, top, bottom }, [x, y]) =>
    [clamp(x, left, right), clamp(y, top, bottom)];

  return { avoid, beside, place, edge };
};
