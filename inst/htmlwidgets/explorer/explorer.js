// Puts the views together, and redraws those that a change concerns.
"use strict";
var mtpga = mtpga || {};

/** Fills `host` with an explorer, which is also kept as `host.explorer`.
 * @param {HTMLElement} host @param {unknown} payload */
mtpga.explore = (host, payload) => {
  const { data, controls, canvas: { make } } = mtpga;
  /** @type {Model} */
  const model = data.unpack(payload);
  model.featureOf = new Map(model.features.map(({ node }, k) => [node, k]));
  /** @type {State} */
  const state = {
    scores: model.axes.map(() => 0), x: 0, y: model.axes.length > 1 ? 1 : -1,
    part: model.part, colour: model.colour, picked: null, by: model.by, time: model.time,
    composite: -1, member: -1, near: -1, hovered: -1, pinned: -1,
  };
  /** @type {Set<View>} */
  const stale = new Set();

  /** However many events arrive, a view is drawn once a frame.
   * @param {View} view */
  function redraw(view) {
    if (stale.size === 0) requestAnimationFrame(flush);
    stale.add(view);
  }

  // The key comes before the pictures, as its height sets theirs.
  function flush() {
    const due = views.filter((view) => stale.has(view));
    stale.clear();
    if (root.clientWidth > 0) due.forEach((view) => view.draw());
  }

  /** @param {Partial<State>} change */
  function set(change) {
    const due = views.filter(({ reads }) =>
      reads.some((key) => key in change && change[key] !== state[key]));
    Object.assign(state, change);
    due.forEach(redraw);
    // The map's controls wait until the user has chosen something.
    if (state.member >= 0 || state.pinned >= 0 || state.scores.some(Boolean)) root.dataset.used = "";
  }

  const app = { model, state, set };
  const layout = mtpga.layout(app), trees = mtpga.trees(app);
  const [tree, diagram] = mtpga.branches(app, trees);
  const map = model.places && mtpga.map(app, model.places, trees);
  const panels = [layout, tree, map, model.members && mtpga.correlation(app), diagram,
    model.surface && mtpga.surface(app, model.surface)].filter((view) => view !== null);
  const menus = controls.menus(app), key = mtpga.key(app);
  const status = mtpga.status(app), player = mtpga.player(app);
  const views = [menus, key, status, player, ...panels];
  layout.element.append(key.element);
  const root = make("div", "explorer",
    make("div", "top", make("div", "heading", model.heading), menus.element),
    make("div", "panels", ...panels.map(({ element }) => element)),
    make("div", "foot", status.element, player.element));
  root.dataset.panels = String(panels.length);
  // Focus that a click leaves here lets Escape through.
  root.tabIndex = -1;
  root.addEventListener("keydown", (event) => {
    if (event.key === "Escape") set({ hovered: -1, pinned: -1, picked: null });
  });
  host.replaceChildren(root);

  // The widget's own width counts, not the window's: it may sit in a column.
  function arrange() {
    const width = root.clientWidth;
    root.dataset.size = width < 560 ? "narrow" : width < 860 ? "medium" : "wide";
    views.forEach(redraw);
  }
  arrange();
  flush();
  const sizes = new ResizeObserver(() => requestAnimationFrame(arrange));
  for (const picture of root.querySelectorAll(".mtpga-picture")) sizes.observe(picture);
  Object.assign(host, { explorer: {
    ...app, pixel: layout.pixel, shown: trees.shown, marks: { tree: tree.marks, map: map?.marks },
  } });
};
