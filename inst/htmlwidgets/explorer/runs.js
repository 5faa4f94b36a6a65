// The selected member's run, by the columns that the user has chosen.
"use strict";
var mtpga = mtpga || {};

mtpga.runs = (() => {
  /** @type {WeakMap<Model, {key: string, run: number[]}>} */
  const latest = new WeakMap();

  /** Its members in time order; the same array for as long as it is the same
   * run. With no column to group by, all members are one run, and with none to
   * order by, they keep their order. A member that lacks a value is in no run.
   * @param {App} app */
  function current({ model, state }) {
    const group = model.columns[state.by]?.level, time = model.columns[state.time]?.level;
    /** @param {number} j */
    const isPlaced = (j) => group?.[j] !== -1 && time?.[j] !== -1;
    if (state.member < 0 || !(group || time) || !isPlaced(state.member)) return [];
    const key = String([state.by, state.time, group?.[state.member]]), known = latest.get(model);
    if (known?.key === key) return known.run;
    const run = [...model.names.keys()]
      .filter((j) => isPlaced(j) && group?.[j] === group?.[state.member]);
    if (time) run.sort((p, q) => time[p] - time[q]);
    latest.set(model, { key, run });
    return run;
  }

  return { current };
})();
