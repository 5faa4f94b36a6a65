// The branches on show, and what the tree, the diagram and the map do alike.
"use strict";
var mtpga = mtpga || {};

/**
 * @typedef {{isMember: boolean, tree: Branches}} Shown
 * @typedef {ReturnType<typeof mtpga.trees>} Trees
 */

/** @param {App} app */
mtpga.trees = (app) => {
  const { data, canvas: paint, focus, input, planar, reconstruct } = mtpga;
  const { model, state } = app, origin = model.axes.map(() => 0);

  // For each part, the origin and then the trees at the far points of each axis.
  const extremes = model.parts.map((_, part) => [origin, ...model.axes.flatMap((axis, k) =>
    data.span(axis).map((end) => origin.map((_, other) => other === k ? end : 0)))]
    .map((scores) => reconstruct(model, scores, part, true)));

  // The origin, with each branch grown to the most persistence that it reaches.
  const outlines = extremes.map((trees, part) => {
    const [tree] = trees, { descending } = model.parts[part];
    const most = tree.node.map((_, row) =>
      Math.max(...trees.map((other) => planar.persistence(other, row))));
    return descending ? { ...tree, high: most.map((length, row) => tree.low[row] + length) }
      : { ...tree, low: most.map((length, row) => tree.high[row] - length) };
  });

  // One range for all members and axes, so that a drag moves only the branches.
  const ranges = extremes.map((trees, part) => data.extent([...trees,
    ...model.names.flatMap((_, member) => data.branchesOf(model, member, part) ?? []),
  ].flatMap(({ low, high }) => [low, high])));

  let latest = { scores: state.scores, part: 0, tree: reconstruct(model, state.scores, 0) };

  /** The reconstruction, and the member if there is one. @returns {Shown[]} */
  function shown() {
    const { scores } = state, part = focus.part(app);
    const own = data.branchesOf(model, state.member, part);
    if (scores !== latest.scores || part !== latest.part) {
      latest = { scores, part, tree: reconstruct(model, scores, part) };
    }
    return [{ isMember: false, tree: latest.tree }, ...own ? [{ isMember: true, tree: own }] : []];
  }

  /** The values that a picture of `trees` spans. @param {Shown[]} trees */
  const domain = (trees) => data.padded(data.extent(
    [ranges[focus.part(app)], ...trees.flatMap(({ tree }) => [tree.low, tree.high])]));

  /** @param {Branches} tree @param {number} row @returns {Pair} Birth, death. */
  const pair = ({ low, high }, row) =>
    model.parts[focus.part(app)].descending ? [high[row], low[row]] : [low[row], high[row]];

  /** @param {Branches} tree @param {number} row */
  const idOf = (tree, row) => focus.idOf(model, tree, row);

  /** The id of the branch that is missed most, if `tree` is the member's.
   * @param {Branches} tree */
  const missedIn = (tree) => tree.first === undefined ? -1 : focus.missed(app)?.id ?? -1;

  /** Whether a row is drawn however little room there is.
   * @param {Branches} tree @returns {(row: number) => boolean} */
  function isMarked(tree, missed = missedIn(tree)) {
    return (row) => model.featureOf.has(tree.node[row]) || idOf(tree, row) === missed;
  }

  /** Paints the plain rows, then the marked ones, then the one that is lit.
   * `mark` gets the colour of a ring to draw around the branch, or "".
   * @param {Pen} pen @param {Branches} tree @param {number[]} rows
   * @param {(row: number, colour: string, level: number, ring: string) => void} mark */
  function inLayers(pen, tree, rows, mark) {
    const lit = focus.lit(app), missed = missedIn(tree);
    const marked = isMarked(tree, focus.missed(app)?.id);
    /** @type {number[][]} */
    const layers = [[], [], []];
    for (const row of rows) layers[idOf(tree, row) === lit?.id ? 2 : Number(marked(row))].push(row);
    // Of two marks that coincide, the same is on top in every tree.
    /** @param {number} row */
    const rank = (row) => idOf(tree, row) === missed ? Infinity : idOf(tree, row);
    layers[1].sort((p, q) => rank(p) - rank(q));
    layers.forEach((layer, level) => {
      pen.globalAlpha = lit && level < 2 ? 0.25 : level === 0 ? 0.7 : 1;
      for (const row of layer) {
        const id = idOf(tree, row);
        mark(row, model.features[id]?.colour ?? (level > 0 ? paint.ink : paint.grey), level,
          id === missed ? paint.alarm : level > 1 ? paint.ink : "");
      }
    });
    pen.globalAlpha = 1;
  }

  /** Numbers the features where there is room, or only the branch that is lit.
   * @param {Pen} pen @param {Branches} tree @param {Target[]} targets @param {Box} room */
  function label(pen, tree, targets, room, radius = 3) {
    const labels = mtpga.labels(room), lit = focus.lit(app), missed = missedIn(tree);
    const worst = focus.missed(app)?.id;
    const named = targets
      .filter(({ id }) => lit ? id === lit.id : id < model.features.length || id === worst)
      .sort((p, q) => Number(q.id === missed) - Number(p.id === missed) || p.id - q.id);
    for (const { from } of named) labels.avoid(from, radius);
    const angle = model.parts[focus.part(app)].descending ? -Math.PI / 2 : Math.PI / 2;
    pen.strokeStyle = "#ffffffd0";
    pen.lineWidth = 3;
    for (const { id, row, from, isFar } of named) {
      const isMissed = id === missed && !isFar;
      const words = [model.basis.branch[tree.node[row]], isFar && "end", isMissed && "missed"]
        .filter(Boolean).join(": ");
      const box = labels.place(from, pen.measureText(words).width, angle, isMissed ? 3 : 1,
        radius + (lit || isMissed ? 7 : 2));
      if (!box) continue;
      pen.textAlign = "left";
      pen.strokeText(words, box.left, box.top + 6.5);
      paint.text(pen, words, [box.left, box.top + 6.5], "left", isMissed ? paint.alarm : paint.ink);
    }
  }

  /** Pointing at a target lights its branch, and a click keeps it lit.
   * @param {HTMLElement} canvas @param {() => Target[]} targets */
  function point(canvas, targets) {
    /** A feature's mark is larger, and so reaches further.
     * @param {Pair | null} at @param {number} reach */
    function pointedAt(at, reach) {
      if (!at) return -1;
      const all = targets(), feet = all.map(({ from, to }) => input.foot(from, to, at));
      return all[input.nearest(feet, at, reach, (i) => all[i].id < model.features.length ? 2 : 0)]
        ?.id ?? -1;
    }
    input.pointer(canvas, {
      hover: (at, reach) => app.set({ hovered: pointedAt(at, reach) }),
      click: (at, reach) => focus.pin(app, pointedAt(at, reach)),
    });
  }

  /** The arrow keys go through the features of all parts, and then the other
   * branches of the member or reconstruction, by falling persistence.
   * @param {HTMLElement} canvas */
  function browse(canvas) {
    /** @param {Pair} by */
    function step([dx, dy]) {
      const tree = data.branchesOf(model, state.member, state.part) ??
        reconstruct(model, state.scores, state.part);
      const rows = [...tree.node.keys()]
        .sort((p, q) => planar.persistence(tree, q) - planar.persistence(tree, p));
      const ids = [...new Set([...model.features.keys(), ...rows.map((row) => idOf(tree, row))])];
      const next = ids.indexOf(focus.lit(app)?.id ?? -1) + dx + dy;
      app.set({ hovered: ids[data.clamp(next, 0, ids.length - 1)] ?? -1 });
    }
    const pin = () => focus.pin(app, focus.lit(app)?.id ?? -1);
    input.keys(canvas, { ...input.arrows(step), "Enter": pin, " ": pin });
    canvas.addEventListener("blur", () => app.set({ hovered: -1 }));
  }

  /** @type {(keyof State)[]} */
  const reads = ["scores", "part", "member", "hovered", "pinned"];
  return {
    extremes, outlines, shown, domain, pair, idOf, isMarked, inLayers, label, point, browse, reads,
  };
};
