// An arrow for each driver of the axes, which lights it up in every view.
"use strict";
var mtpga = mtpga || {};

/** @param {App} app @returns {View} */
mtpga.correlation = (app) => {
  const { data, canvas: paint, focus, input } = mtpga;
  const { model, state } = app, mostArrows = 8;

  /** @param {Element} node @param {Record<string, string | number>} attributes */
  function assign(node, attributes) {
    for (const [name, value] of Object.entries(attributes)) {
      node.setAttribute(name, String(value));
    }
  }

  /** @param {keyof SVGElementTagNameMap} tag @param {Element | null} parent */
  function add(tag, parent, attributes = {}) {
    const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
    assign(node, attributes);
    parent?.append(node);
    return node;
  }

  const svg = add("svg", null, { role: "group" });
  const { element, note, entitle } = paint.panel("correlation", "Arrows point to the members " +
    "where a feature is strong, and tell its share of an axis.", svg);
  entitle("Correlation");
  const circle = add("circle", svg, { fill: "none", stroke: "#b8c0c9" });
  const cross = add("path", svg, { stroke: "#dde2e7" });
  const titles = [add("text", svg), add("text", svg)];
  const arrows = model.features.map((feature, k) => {
    const group = add("g", svg, { "class": "mtpga-arrow", "role": "button", "data-feature": k });
    const leader = add("line", group, { "stroke": feature.colour, "stroke-dasharray": "1 2" });
    const path = add("path", group, { stroke: feature.colour, fill: feature.colour });
    const label = add("text", group);
    group.addEventListener("focus", () => app.set({ hovered: k }));
    group.addEventListener("blur", () => app.set({ hovered: -1 }));
    input.keys(group, { "Enter": () => focus.pin(app, k), " ": () => focus.pin(app, k) });
    return { group, leader, path, label };
  });
  /** @type {{feature: number, from: Pair, tip: Pair, label: Box}[]} */
  let drawn = [];
  let stacked = "";

  const axes = () => [state.x, state.y].filter((axis) => axis >= 0);
  /** @param {number} k */
  const share = (k) => Math.max(...axes().map((axis) => model.features[k].share[axis]));
  /** @param {number} part */
  const percent = (part) => `${Math.round(100 * part)}%`;

  /** @param {number} k */
  const name = (k) => focus.branch(app, k)?.name ?? "";
  const litFeature = () => focus.lit(app)?.feature ? focus.lit(app)?.id ?? -1 : -1;

  /** @param {number} k */
  const describe = (k, { r, share } = model.features[k]) => `${name(k)}: ` + axes().map((axis) =>
    `${percent(share[axis])} of ${model.axes[axis].name}, r = ` +
    (r && isFinite(r[axis]) ? data.format(Math.round(100 * r[axis]) / 100) : "none")).join("; ");

  /** The drivers of the axes on show, and after them the lit feature. */
  function chosen() {
    const drivers = [...model.features.keys()].filter((k) => share(k) > 0)
      .sort((p, q) => share(q) - share(p)).slice(0, mostArrows);
    const lit = litFeature();
    return { drivers, all: lit < 0 || drivers.includes(lit) ? drivers : [...drivers, lit] };
  }

  /** @param {number} k @param {Pair} from @param {Pair} vector
   * @param {ReturnType<typeof mtpga.labels>} labels */
  function drawArrow(k, from, [dx, dy], labels) {
    const { group, leader, path, label } = arrows[k], feature = model.features[k];
    const angle = Math.atan2(dy, dx), length = Math.hypot(dx, dy), neck = Math.max(length - 7, 0);
    /** @type {Pair} */
    const tip = [from[0] + dx, from[1] + dy];
    // It tells of the axis that it both drives and points along.
    const claims = axes().map((own) => feature.share[own] * (Math.abs(feature.r?.[own] || 0) + 0.1));
    const axis = axes()[claims.indexOf(Math.max(...claims))], part = feature.share[axis];
    label.textContent = name(k).replace("feature ", "") +
      (part >= 0.005 ? ` (${percent(part)} of ${model.axes[axis].name})` : "");
    const width = /** @type {SVGTextElement} */ (label).getComputedTextLength();
    const box = labels.place(tip, width, angle, 16) ?? labels.beside(tip, 0, angle, 0);
    drawn.push({ feature: k, from, tip, label: box });
    assign(path, {
      // A feature that only shifts or moves has no correlation, and is a dot.
      "d": length > 0 ? `M0 0H${neck}v-2.5L${length} 0L${neck} 2.5V0` : "M0 0h0",
      "transform": `translate(${from}) rotate(${angle * 180 / Math.PI})`,
      "stroke-width": 1 + 4 * Math.sqrt(share(k)),
    });
    assign(label, { x: (box.left + box.right) / 2, y: (box.top + box.bottom) / 2 });
    // A label that had to make way is tied to its tip.
    const [x2, y2] = labels.edge(box, tip);
    assign(leader, { x1: tip[0], y1: tip[1], x2, y2 });
    assign(group, { "aria-label": describe(k), "aria-pressed": String(state.pinned === k) });
    group.classList.toggle("mtpga-lit", litFeature() === k);
    group.classList.toggle("mtpga-dim", ![-1, k].includes(litFeature()));
  }

  /** An arrow that would end on an earlier one steps aside, and stays parallel.
   * @param {[Pair, Pair][]} lines Each one's start and vector. */
  function separate(lines) {
    /** @type {Pair[]} */
    const tips = [];
    for (const line of lines) {
      const [[x, y], [dx, dy]] = line, angle = Math.atan2(dy, dx);
      const starts = [0, 7, -7, 14, -14].map((shift) =>
        /** @type {Pair} */ ([x - shift * Math.sin(angle), y + shift * Math.cos(angle)]));
      line[0] = starts.find(([u, v]) => input.nearest(tips, [u + dx, v + dy], 4) < 0) ?? line[0];
      tips.push([line[0][0] + dx, line[0][1] + dy]);
    }
  }

  /** Short arrows lie on top of long ones. Moving one takes its focus, so this
   * waits for other axes. */
  function stack() {
    if (stacked === String(axes())) return;
    stacked = String(axes());
    const lengths = model.features.map(({ r }) => Math.hypot(...axes().map((k) => r?.[k] || 0)));
    svg.append(...[...arrows.keys()].sort((p, q) => lengths[q] - lengths[p])
      .map((k) => arrows[k].group));
  }

  /** With one axis, the arrows would hide each other, so each gets a row.
   * @param {Pair} centre @param {number} radius @param {Box} room */
  function drawArrows([x, y], radius, room) {
    const { drivers, all } = chosen(), labels = mtpga.labels(room);
    /** @type {[Pair, Pair][]} */
    const lines = all.map((k, i) => {
      const r = model.features[k].r ?? [];
      const row = state.y < 0 ? 2 * (i + 1) / (drivers.length + 1) - 1 : 0;
      return [[x, y + radius * row], [radius * (r[state.x] || 0), -radius * (r[state.y] || 0)]];
    });
    separate(lines);
    stack();
    for (const [from, [dx, dy]] of lines.slice(0, drivers.length)) {
      for (let t = 0.1; t < 1; t += 0.1) labels.avoid([from[0] + t * dx, from[1] + t * dy], 1);
    }
    drawn = [];
    arrows.forEach(({ group }, k) => { group.style.display = all.includes(k) ? "" : "none"; });
    all.forEach((k, i) => drawArrow(k, ...lines[i], labels));
  }

  function draw() {
    const { clientWidth: width, clientHeight: height } = svg;
    const radius = Math.max(Math.min(width / 2 - 70, height / 2 - 24), 1), isFlat = state.y < 0;
    const x = width / 2 + (isFlat ? 0 : 6), y = height / 2 - 8;
    assign(circle, { cx: x, cy: y, r: isFlat ? 0 : radius });
    assign(cross, { d: `M${x} ${y - radius}v${2 * radius}` + (isFlat
      ? `m${-radius} 0v${-2 * radius}m${2 * radius} 0v${2 * radius}`
      : `M${x - radius} ${y}h${2 * radius}`) });
    titles[0].textContent = `${model.axes[state.x].name}, from \u22121 to 1`;
    titles[1].textContent = model.axes[state.y]?.name ?? "";
    assign(titles[0], { x, y: height - 9 });
    assign(titles[1], { transform: `translate(8 ${y}) rotate(-90)` });
    drawArrows([x, y], radius, { left: 16, right: width, top: 0, bottom: height - 16 });
    note.textContent = litFeature() >= 0 ? describe(litFeature())
      : drawn.length > 0 ? "Point at an arrow, or click to keep it lit."
        : "No feature varies along these axes.";
  }

  /** @param {Pair | null} at @param {number} reach */
  function featureAt(at, reach) {
    if (!at) return -1;
    let i = drawn.findIndex(({ label: { left, right, top, bottom } }) =>
      left <= at[0] && at[0] <= right && top <= at[1] && at[1] <= bottom);
    if (i < 0) i = input.nearest(drawn.map(({ tip }) => tip), at, reach);
    if (i < 0) i = input.nearest(drawn.map(({ from, tip }) => input.foot(from, tip, at)), at, reach);
    return drawn[i]?.feature ?? -1;
  }

  input.pointer(svg, {
    hover: (at, reach) => app.set({ hovered: featureAt(at, reach) }),
    click: (at, reach) => focus.pin(app, featureAt(at, reach)),
  });
  // A click must not focus whichever arrow happens to lie on top.
  svg.addEventListener("mousedown", (event) => {
    event.preventDefault();
    /** @type {HTMLElement} */ (svg.closest(".mtpga-explorer")).focus({ preventScroll: true });
  });

  return { element, draw, reads: ["x", "y", "hovered", "pinned"] };
};
