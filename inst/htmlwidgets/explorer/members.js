// The members and the moving point, as the layout and the surface draw them.
"use strict";
var mtpga = mtpga || {};

mtpga.members = (() => {
  const { extent, clamp } = mtpga.data, { focus, runs } = mtpga;
  const { ink, make, dot, line, text } = mtpga.canvas;

  /** Joins a run in order, with a head on each step that has room for one.
   * @param {Pen} pen @param {Pair[]} path */
  function trail(pen, path) {
    const width = path.length > 200 ? 0.5 : path.length > 30 ? 0.8 : 1.5;
    // One stroke of thousands of crossing steps is slow to paint.
    for (let i = 1; i < path.length; i++) {
      const [[x0, y0], [x1, y1]] = [path[i - 1], path[i]], length = Math.hypot(x1 - x0, y1 - y0);
      line(pen, [path[i - 1], path[i]], ink, width);
      if (length < 18 || path.length > 200) continue;
      const dx = 3 * (x1 - x0) / length, dy = 3 * (y1 - y0) / length;
      const x = (x0 + x1) / 2, y = (y0 + y1) / 2;
      line(pen, [[x - dx - dy, y - dy + dx], [x + dx, y + dy], [x - dx + dy, y - dy - dx]], ink, width);
    }
  }

  /** The selected member's run and the picked members are lifted above the
   * others. While a feature is lit, a dot's area is its persistence there.
   * @param {Pen} pen @param {App} app @param {Pair[]} points
   * @param {number[]} order */
  function dots(pen, app, points, order = [...points.keys()]) {
    const { model, state } = app, feature = focus.lit(app)?.feature, run = runs.current(app);
    const radius = points.length > 2000 ? 1.25 : clamp(45 / Math.sqrt(points.length), 2, 5);
    const sizes = feature?.persistence, most = sizes ? extent([sizes])[1] : 0;
    const column = model.columns[state.colour];
    const lifted = new Set(state.picked === null ? run
      : order.filter((j) => column.level[j] === state.picked));
    /** @param {number[]} members @param {number} usual The radius. */
    function mark(members, usual, edge = "white") {
      for (const j of members) {
        const colour = column?.colour[j] ?? (sizes ? feature.colour : "#52606d"), [x, y] = points[j];
        const size = sizes ? usual * (0.3 + 1.6 * Math.sqrt(sizes[j] / most || 0)) : usual;
        // Among thousands a square passes for a disc, and is far quicker to paint.
        if (members.length > 2000) {
          pen.fillStyle = colour;
          pen.fillRect(x - size, y - size, 2 * size, 2 * size);
        } else if (sizes?.[j] === 0) dot(pen, points[j], usual / 2, "white", colour, 0.75);
        else dot(pen, points[j], size, colour, edge, usual / 6);
      }
    }
    const isSplit = lifted.size > 0 && lifted.size < points.length;
    const alpha = points.length > 2000 ? 0.5 : points.length > 200 ? 0.75 : 0.95;
    pen.globalAlpha = alpha * (isSplit ? 0.3 : 0.4);
    if (!isSplit) trail(pen, run.map((j) => points[j]));
    if (!isSplit) pen.globalAlpha = alpha;
    mark(isSplit ? order.filter((j) => !lifted.has(j)) : order, radius);
    if (!isSplit) return;
    pen.globalAlpha = run.length > 200 ? 0.3 : 1;
    trail(pen, run.map((j) => points[j]));
    pen.globalAlpha = 1;
    mark([...lifted], Math.max(radius, lifted.size > 200 ? 0 : lifted.size > 30 ? 3 : 4), ink);
  }

  /** `words` in lines that fit. @param {Pen} pen @param {string} words
   * @param {number} width */
  function wrap(pen, words, width) {
    const lines = [""];
    for (const letter of [...words].slice(0, 1000)) {
      if (pen.measureText(lines[lines.length - 1] + letter).width > width) lines.push("");
      lines[lines.length - 1] += letter;
    }
    return lines;
  }

  /** @param {Pen} pen @param {string} name @param {Pair} at */
  function nameTag(pen, name, at) {
    const room = pen.canvas.clientWidth, lines = wrap(pen, name, room - 20);
    const half = Math.max(...lines.map((words) => pen.measureText(words).width)) / 2 + 5;
    const height = 14 * lines.length + 4, x = clamp(at[0], half, room - half);
    const top = at[1] < height + 13 ? at[1] + 13 : at[1] - 13 - height;
    dot(pen, at, 7, "", ink);
    pen.fillStyle = ink;
    pen.fillRect(x - half, top, 2 * half, height);
    lines.forEach((words, i) => text(pen, words, [x, top + 9 + 14 * i], "center", "white"));
  }

  /** @param {Pen} pen @param {Pair} at */
  function handle(pen, [x, y]) {
    dot(pen, [x, y], 9, "", "white", 4);
    dot(pen, [x, y], 9, "", ink, 2);
    for (const [dx, dy] of [[1, 0], [-1, 0], [0, 1], [0, -1]]) {
      line(pen, [[x + 9 * dx, y + 9 * dy], [x + 14 * dx, y + 14 * dy]], ink, 2);
    }
  }

  /** Keeps the members' dots as a picture, so that a drag does not repaint them.
   * @param {App} app */
  function crowd(app) {
    const { model, state } = app, layer = make("canvas", "");
    let painted = "";
    /** @type {Pair[]} */
    let points = [];

    /** Draws them with the moving point at `here`, and gives their pixels.
     * @param {Pen} pen @param {number[]} view All else that `place` depends on.
     * @param {Pair} here @param {() => {points: Pair[], order?: number[]}} place */
    function draw(pen, view, here, place) {
      const { width, height } = pen.canvas;
      const wanted = String([view, width, height, state.colour, state.picked, state.by, state.time,
        runs.current(app)[0], focus.lit(app)?.feature?.node]);
      if (painted !== wanted) {
        const own = /** @type {Pen} */ (Object.assign(layer, { width, height }).getContext("2d"));
        const found = place();
        own.setTransform(pen.getTransform());
        dots(own, app, found.points, found.order);
        [painted, points] = [wanted, found.points];
      }
      pen.drawImage(layer, 0, 0, width / devicePixelRatio, height / devicePixelRatio);
      handle(pen, here);
      if (state.near >= 0) nameTag(pen, model.names[state.near], points[state.near]);
      return points;
    }
    return { draw };
  }

  /** @type {(keyof State)[]} */
  const reads = ["scores", "colour", "picked", "by", "time", "member", "near", "hovered", "pinned"];
  return { crowd, reads };
})();
