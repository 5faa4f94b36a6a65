// How unusual the members are: by their distances from the rest, and residuals.
"use strict";
var mtpga = mtpga || {};

/** @typedef {ReturnType<typeof mtpga.unusual>} Unusual */

/** @param {Model} model */
mtpga.unusual = ({ columns, names }) => {
  const longestList = 5;

  /** @param {Float64Array} values */
  const median = (values) => values.slice().sort()[values.length - 1 >> 1];

  /** Each value over the median, or 0 if that is. @param {Float64Array} values */
  function multiples(values) {
    const usual = median(values);
    return values.map((value) => usual && value / usual);
  }

  /** How far each is above the median, in mean absolute deviations. So the ends
   * of a steady trend do not hide a member that is odd in another way.
   * @param {Float64Array} values */
  function standardised(values) {
    const usual = median(values);
    const spread = values.reduce((sum, value) => sum + Math.abs(value - usual), 0) / values.length;
    return values.map((value) => spread && (value - usual) / spread);
  }

  const ratios = columns.map(({ distances }) => distances && multiples(distances));
  const excesses = columns.map(({ distances }) => distances && standardised(distances));
  const worst = names.map((_, j) => Math.max(...excesses.map((excess) => excess?.[j] ?? 0)));
  const most = [...names.keys()].filter((j) => worst[j] > 0)
    .sort((p, q) => worst[q] - worst[p]).slice(0, longestList);
  return { ratios, most };
};
