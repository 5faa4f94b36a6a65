// What the colours of the members' dots mean. An entry picks out its members.
"use strict";
var mtpga = mtpga || {};

/** @param {App} app @returns {View} */
mtpga.key = (app) => {
  const { canvas: { make }, controls, focus, runs, unusual } = mtpga, { model, state, set } = app;
  const element = make("div", "key"), mostEntries = 100, mostShades = 12;
  /** @type {{button: HTMLElement, isPressed: () => boolean}[]} */
  let entries = [];
  let built = -1;

  /** @param {string} name @param {string} background */
  function swatch(name, background) {
    const patch = make("span", name);
    patch.style.background = background;
    return patch;
  }

  /** @param {string} colour @param {string} label @param {() => void} press
   * @param {() => boolean} isPressed */
  function entry(colour, label, press, isPressed) {
    const button = controls.button(label, press, "entry");
    button.prepend(swatch("swatch", colour));
    entries.push({ button, isPressed });
    return button;
  }

  /** An entry that is a run also selects the run's start.
   * @param {number} level @param {number} member One that has it. */
  function pick(level, member) {
    const isRun = state.colour === state.by;
    if (state.picked === level) {
      if (isRun) focus.select(app, -1);
      return set({ picked: null });
    }
    if (isRun) {
      focus.select(app, member);
      focus.select(app, runs.current(app)[0] ?? member);
    }
    set({ picked: level });
  }

  /** @param {Column} column */
  function levelItems({ level, text, colour, ramp }) {
    const holders = [...new Map(level.map((value, j) => [value, j]))].sort(([p], [q]) => p - q);
    const known = holders.filter(([value]) => value >= 0).map(([, j]) => j);
    const missing = holders.filter(([value]) => value < 0).map(([, j]) => j);
    /** @param {number} j */
    const item = (j) => entry(colour[j], level[j] < 0 ? "NA" : text[j], () => pick(level[j], j),
      () => state.picked === level[j]);
    if (ramp && known.length > Math.min(mostShades, level.length / 2)) {
      return [make("span", "", text[known[0]], swatch("ramp", `linear-gradient(to right, ${ramp})`),
        text[known[known.length - 1]]), ...missing.map(item)];
    }
    const more = known.length - mostEntries;
    return [...[...known.slice(0, mostEntries), ...missing].map(item),
      ...more > 0 ? [make("span", "", `and ${more} more`)] : []];
  }

  /** @param {Column} column */
  function unusualItems({ colour, distances }) {
    const items = (distances ? unusual.furthest(distances) : []).map((j) =>
      entry(colour[j], model.names[j], () => {
        focus.select(app, j);
        set({ pinned: -1, part: focus.missed(app)?.part ?? state.part });
      }, () => state.member === j));
    return items.length > 0 ? [make("b", "", "Most unusual:"), ...items] : [];
  }

  // Entries outlive a press, so that they keep the keyboard's focus.
  function draw() {
    const column = model.columns[state.colour];
    if (built !== state.colour) {
      [built, entries] = [state.colour, []];
      element.replaceChildren(...column
        ? [make("b", "", column.name), ...levelItems(column), ...unusualItems(column)] : []);
    }
    for (const { button, isPressed } of entries) {
      button.setAttribute("aria-pressed", String(isPressed()));
    }
  }

  return { element, draw, reads: ["colour", "picked", "member"] };
};
