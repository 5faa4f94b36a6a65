// How unusual the members are, by a column of distances.
"use strict";
var mtpga = mtpga || {};

mtpga.unusual = (() => {
  /** Each over the median, or 0 if that is. @param {Float64Array} distances */
  function multiples(distances) {
    const usual = distances.slice().sort()[distances.length - 1 >> 1];
    return distances.map((distance) => usual && distance / usual);
  }

  /** Up to five members, by falling distance, that are further than usual.
   * @param {Float64Array} distances */
  function furthest(distances) {
    const falling = [...distances.keys()].sort((p, q) => distances[q] - distances[p]);
    const usual = distances[falling[falling.length >> 1]];
    return falling.slice(0, 5).filter((j) => distances[j] > usual);
  }

  return { multiples, furthest };
})();
