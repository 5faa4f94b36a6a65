// The reconstruction as a tree and as a diagram, with a member beside it.
"use strict";
var mtpga = mtpga || {};

/**
 * @typedef {{row: number, from: Pair, to: Pair}} Mark
 * @typedef {Mark & {id: number, isFar?: boolean}} Target
 * @typedef {(pen: Pen, box: Box, y: Scale, shown: Shown) => Mark[]} Painter
 */

/** @param {App} app @param {Trees} source
 * @returns {(View & {marks: () => Target[]})[]} */
mtpga.branches = (app, source) => {
  const { data, canvas: paint, captions, focus, planar } = mtpga;
  const { model } = app, { isTree } = model.basis;
  const { shown, domain, pair, inLayers } = source;
  const leftNodes = planar.sides(model.basis);

  /** Where each row stands, from 0 to 1, or NaN if there is no room for it.
   * @param {Branches} tree @param {number} count */
  function arrange(tree, count) {
    const rows = planar.choose(tree, count, source.isMarked(tree));
    const place = isTree
      ? planar.tree(tree, rows, model.parts[focus.part(app)].descending, leftNodes)
      : planar.bars(tree, rows);
    const chosen = new Set(rows);
    return place.map((at, row) => chosen.has(row) ? at : NaN);
  }

  /** @type {Map<string, Map<number, number>>} */
  const standing = new Map();

  /** Every reconstruction stands as the outline does, so no branch jumps
   * sideways during a drag. @param {Branches} tree @param {number} count */
  function arrangeAsOutline(tree, count) {
    const part = focus.part(app), outline = source.outlines[part], key = `${part} ${count}`;
    const places = standing.get(key) ??
      new Map([...arrange(outline, count)].map((at, row) => [outline.node[row], at]));
    standing.set(key, places);
    return tree.node.map((node) => places.get(node) ?? NaN);
  }

  /** @type {Painter} */
  function paintTree(pen, { left, right }, y, { tree, isMember }) {
    const count = Math.max(Math.floor((right - left) / 4), 1);
    const place = (isMember ? arrange : arrangeAsOutline)(tree, count);
    const needed = [focus.lit(app)?.id, focus.missed(app)?.id], marked = source.isMarked(tree);
    // Of a branch under a pixel long, only the link would show.
    const pixel = Math.abs(y.from(1) - y.from(0));
    const isDrawn = [...tree.node.keys()].map((row) => needed.includes(source.idOf(tree, row)) ||
      !Number.isNaN(place[row]) && (isMember || marked(row) || planar.persistence(tree, row) > pixel));
    const rows = planar.withParents(tree, isDrawn);
    // One that is needed but has no room stands beside its parent.
    for (const row of rows.filter((own) => Number.isNaN(place[own]))) {
      const beside = place[tree.parent[row]] ?? 1;
      place[row] = beside + (beside > 0.5 ? -1.5 : 1.5) / count;
    }
    const x = paint.scale([0, 1], [left + 4, right - 4]);
    const widest = data.clamp(2 * (right - left) / Math.min(tree.total, count) / 3, 2.5, 5);
    /** @type {Mark[]} */
    const marks = [];
    inLayers(pen, tree, rows, (row, colour, level, ring) => {
      const [birth, death] = pair(tree, row).map(y.to), at = x.to(place[row]);
      const share = planar.persistence(tree, row) / (y.domain[1] - y.domain[0]);
      const width = 0.75 + 0.75 * level + widest * share;
      if (isTree && row > 0) {
        paint.line(pen, [[at, death], [x.to(place[tree.parent[row]]), death]], colour);
      }
      paint.line(pen, [[at, birth], [at, death]], colour, width);
      if (level > 0) paint.dot(pen, [at, birth], width / 2 + 1.5, colour);
      if (ring) paint.dot(pen, [at, birth], width / 2 + 5, "", ring, 1.5);
      marks.push({ row, from: [at, birth], to: [at, death] });
    });
    return marks;
  }

  /** @type {Painter} */
  function paintDiagram(pen, box, y, { tree }) {
    const x = paint.scale(y.domain, [box.left, box.right]);
    paint.axisBelow(pen, box, x, "Birth");
    paint.line(pen, [[box.left, box.bottom], [box.right, box.top]], "#b8c0c9");
    const radius = tree.node.length > 300 ? 1.25 : 2.25;
    /** @type {Mark[]} */
    const marks = [];
    // Thousands of small pairs share a few pixels, and each is painted once.
    const painted = new Set();
    inLayers(pen, tree, [...tree.node.keys()], (row, colour, level, ring) => {
      const [birth, death] = pair(tree, row);
      /** @type {Pair} */
      const at = [x.to(birth), y.to(death)];
      const pixel = Math.round(at[0]) * 1e4 + Math.round(at[1]);
      marks.push({ row, from: at, to: at });
      if (level > 0) paint.dot(pen, at, 3 + 1.5 * level, colour, "white");
      else if (!painted.has(pixel)) paint.dot(pen, at, radius, colour);
      if (ring) paint.dot(pen, at, 9, "", ring, 1.5);
      painted.add(pixel);
    });
    return marks;
  }

  /** @param {number} drawn @param {Branches} tree */
  function tally(drawn, { total }) {
    const noun = (isTree ? ["branch", "branches"] : ["pair", "pairs"])[Number(total !== 1)];
    const part = drawn < total ? `${drawn.toLocaleString("en")} of ` : "";
    return `${part}${total.toLocaleString("en")} ${noun}`;
  }

  /** @param {string} name @param {string} title @param {string} about
   * @param {Painter} painter */
  function view(name, title, about, painter) {
    const canvas = paint.make("canvas", ""), isDiagram = painter === paintDiagram;
    const { element, note, entitle } = paint.panel(name, about, canvas);
    canvas.setAttribute("role", isDiagram ? "img" : "application");
    if (!isDiagram) {
      canvas.setAttribute("aria-label", `${title}. Arrow keys step through the branches, and ` +
        "Enter keeps one lit.");
      source.browse(canvas);
      canvas.addEventListener("focus", () => note.setAttribute("aria-live", "polite"));
      canvas.addEventListener("blur", () => note.removeAttribute("aria-live"));
    }
    /** @type {Target[]} */
    let targets = [];

    function draw() {
      entitle(`${title}${model.parts[focus.part(app)].title}`);
      const { pen, width, height } = paint.clear(canvas), trees = shown();
      const values = domain(trees), top = 20, gap = 14;
      let tall = height - top - (isDiagram ? 34 : 6);
      const margin = paint.margin(pen, values, tall);
      let wide = (width - margin - 8 + gap) / trees.length - gap;
      if (isDiagram) wide = tall = Math.min(wide, tall);
      const first = margin + (width - margin - 8 + gap - trees.length * (wide + gap)) / 2;
      const y = paint.scale(values, [top + tall, top]);
      targets = [];
      const tallies = trees.map((side, i) => {
        const { tree } = side;
        const left = first + i * (wide + gap);
        const box = { left, right: left + wide, top, bottom: top + tall };
        paint.axisLeft(pen, box, y, i > 0 ? "" : isDiagram ? "Death" : "Value");
        paint.frame(pen, box);
        paint.text(pen, side.isMember ? "Member" : "Reconstruction", [left + wide / 2, 9],
          "center", paint.ink);
        const marks = tree.node.length > 0 || isDiagram ? painter(pen, box, y, side) : [];
        const own = marks.map((mark) => ({ ...mark, id: source.idOf(tree, mark.row) }));
        source.label(pen, tree, own, { ...box, top: top - 4 });
        targets = targets.concat(own);
        return tally(marks.length, tree);
      });
      const lit = focus.lit(app);
      note.textContent = lit ? captions.persistence(model, lit, trees)
        : `${tallies.join("; in the member: ")}.` +
          (isDiagram ? "" : " Point at any, or step through them with the arrow keys.");
    }

    source.point(canvas, () => targets);
    return { element, draw, marks: () => targets, reads: source.reads };
  }

  return [
    isTree
      ? view("tree", "Merge tree", "Each line is a feature, from its extremum to the value " +
        "where it joins a larger one.", paintTree)
      : view("tree", "Barcode", "Each bar is a feature, from the value where it is born to " +
        "that where it dies.", paintTree),
    view("diagram", "Diagram", "Each dot is a feature; the further from the diagonal, the " +
      "more it stands out, or persists.", paintDiagram),
  ];
};
