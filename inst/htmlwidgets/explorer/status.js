// The line that says where the point is, and what sets a member apart.
"use strict";
var mtpga = mtpga || {};

/** @param {App} app @returns {View} */
mtpga.status = (app) => {
  const { data, canvas: { make }, controls, focus, unusual } = mtpga, { model, state, set } = app;
  const ratios = model.columns.map(({ distances }) => distances && unusual.multiples(distances));
  const facts = make("span", ""), remark = make("span", "remark");
  const missed = controls.button("", () => focus.pin(app, focus.missed(app)?.id ?? -1), "link");
  const release = controls.button("", () => set({ hovered: -1, pinned: -1 }), "link");
  const element = make("div", "status", facts, make("div", "", remark, missed, release));
  facts.setAttribute("role", "status");
  let width = 0;
  const [least, greatest] = data.extent(model.axes.map((axis) => axis.scores));

  /** @param {string} title @param {string} value */
  const fact = (title, value) => [" ", make("span", "fact", make("span", "", title), ` ${value}`)];

  /** @param {number} member */
  const memberFacts = (member) => model.columns.flatMap(({ name, text }, k) => {
    const ratio = ratios[k]?.[member];
    return model.axes.some((axis) => axis.name === name) ? []
      : fact(name, text[member] + (ratio ? ` (${data.format(ratio, 2)} \u00d7 usual)` : ""));
  });

  function remarks() {
    if (state.member >= 0) {
      return "The residual is the member's distance from its reconstruction" +
        (focus.missed(app) ? ", which misses most: " : ".");
    }
    return (model.by >= 0 || model.time >= 0 ? "Click a member to follow its run. " : "") +
      "To list the most unusual, colour by distance from the rest, or by residual: a member's " +
      "distance from its reconstruction.";
  }

  function draw() {
    const { member, scores } = state, worst = focus.missed(app);
    const name = model.names[member] ?? (scores.some(Boolean) ? "Point" : "Origin");
    facts.replaceChildren(make("b", "", name), ...member < 0 ? [] : memberFacts(member),
      ...scores.flatMap((score, k) =>
        fact(model.axes[k].name, data.formatBeside(score, greatest - least))));
    remark.textContent = remarks();
    missed.hidden = !worst;
    missed.textContent = worst?.name ?? "";
    release.hidden = state.pinned < 0;
    release.textContent = `Release ${focus.branch(app, state.pinned)?.name} (Esc)`;
    // While a run is stepped through it only grows, so the slider stays put.
    const height = member >= 0 && width === element.offsetWidth ? element.offsetHeight : 0;
    element.style.minHeight = `${height}px`;
    width = element.offsetWidth;
  }

  return { element, draw, reads: ["scores", "member", "pinned"] };
};
