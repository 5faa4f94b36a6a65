// The members on two axes, and the point that is dragged among them.
"use strict";
var mtpga = mtpga || {};

/** @param {App} app @returns {View & {pixel: (scores: number[]) => Pair}} */
mtpga.layout = (app) => {
  const { data, canvas: paint, focus, input, members } = mtpga;
  const { model, state } = app;
  const canvas = paint.make("canvas", "");
  const { element, note, entitle } = paint.panel("layout", "Each dot is a member, and similar " +
    "members lie close: click one, or drag the ring.", canvas);
  const crowd = members.crowd(app);
  canvas.setAttribute("role", "application");
  canvas.setAttribute("aria-label", "Layout. Arrow keys move the point, Page Up " +
    "and Page Down step through the members, and Home goes to the origin.");
  entitle("Layout");
  let x = paint.scale([0, 1], [0, 1]), y = x;
  /** @type {Pair[]} */
  let points = [];

  const count = model.names.length;

  /** With one axis, each member has a row, and the point has the one below.
   * @param {number[]} scores @returns {Pair} */
  const pixel = (scores, row = state.member < 0 ? count : state.member) =>
    [x.to(scores[state.x]), y.to(scores[state.y] ?? row)];

  const spans = model.axes.map(data.span), flat = data.span(undefined);

  /** Scales with equal units, so that distances on the screen are true.
   * @param {Box} box */
  function fitScales({ left, right, top, bottom }) {
    const across = spans[state.x], up = spans[state.y] ?? flat;
    const width = right - left, height = bottom - top;
    const unit = 1.2 * Math.max((across[1] - across[0]) / width,
      (up[1] - up[0]) / height) || 2 / width;
    /** @param {Pair} ends @param {number} length @returns {Pair} */
    const around = ([least, most], length) =>
      [(least + most - unit * length) / 2, (least + most + unit * length) / 2];
    x = paint.scale(around(across, width), [left, right]);
    y = state.y < 0 ? paint.scale([0, count], [top + 8, bottom - 14])
      : paint.scale(around(up, height), [bottom, top]);
  }

  /** @param {Pen} pen @param {Box} box */
  function drawAxes(pen, box) {
    const across = model.axes[state.x], up = model.axes[state.y];
    paint.axisBelow(pen, box, x, across.title);
    if (!up) {
      const [at] = pixel(state.scores);
      paint.upright(pen, "Members, from the top", [8, (box.top + box.bottom) / 2]);
      return paint.line(pen, [[at, box.top], [at, box.bottom]], paint.grey);
    }
    paint.axisLeft(pen, box, y, up.title);
    paint.line(pen, spans[state.x].map((end) => [x.to(end), y.to(0)]), "#b8c0c9", 1.5);
    paint.line(pen, spans[state.y].map((end) => [x.to(0), y.to(end)]), "#b8c0c9", 1.5);
  }

  function draw() {
    const { pen, width, height } = paint.clear(canvas);
    const box = { left: 24, right: width - 8, top: 6, bottom: height - 34 };
    fitScales(box);
    if (state.y >= 0) box.left = paint.margin(pen, y.domain, box.bottom - box.top) + 6;
    fitScales(box);
    drawAxes(pen, box);
    points = crowd.draw(pen, [state.x, state.y], pixel(state.scores), () => ({
      points: model.names.map((_, j) => pixel(model.axes.map((axis) => axis.scores[j]), j)),
    }));
    const lit = focus.lit(app), sizes = lit?.feature?.persistence;
    note.textContent = !sizes ? "" : `Size: persistence of ${lit.name}, up to ` +
      `${data.format(data.extent([sizes])[1])}.${sizes.includes(0) ? " Hollow: absent." : ""}`;
  }

  /** An axis of no length has only the score 0. @param {Pair} at */
  function moveTo(at) {
    const scores = [...state.scores], from = pixel(scores);
    [x, y].forEach((scale, k) => {
      const axis = k === 0 ? state.x : state.y, [least, most] = spans[axis] ?? flat;
      if (least === most || at[k] === from[k]) return;
      scores[axis] = data.clamp(scale.from(at[k]), ...scale.domain);
    });
    focus.move(app, scores);
  }

  input.pointer(canvas, {
    drag: moveTo,
    grabs: (at) => input.nearest([pixel(state.scores)], at, 24) === 0,
    hover: (at, reach) => app.set({ near: input.nearest(points, at, reach) }),
    click(at, reach) {
      const member = input.nearest(points, at, reach);
      if (member >= 0) focus.select(app, member);
      else moveTo(at);
    },
  });
  input.keys(canvas, {
    ...input.arrows((by) => {
      const at = pixel(state.scores);
      moveTo([at[0] + 4 * by[0], at[1] + 4 * by[1]]);
    }),
    PageDown: () => focus.select(app, (state.member + 1) % count),
    PageUp: () => focus.select(app, (state.member > 0 ? state.member : count) - 1),
    Home: () => focus.select(app, -1),
  });

  return { element, draw, pixel, reads: ["x", "y", ...members.reads] };
};
