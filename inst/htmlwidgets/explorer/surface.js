// The first two axes as a surface in 3-D, which can be turned.
"use strict";
var mtpga = mtpga || {};

/** @param {App} app @param {Surface} surface @returns {View} */
mtpga.surface = (app, { u, v, grid, members: cloud }) => {
  const { data, canvas: paint, focus, input, members } = mtpga;
  const canvas = paint.make("canvas", "");
  const { element, note, entitle } = paint.panel("surface", "The plane of PG1 and PG2, bent " +
    "so that distances between its trees are nearly true.", canvas);
  const crowd = members.crowd(app);
  canvas.setAttribute("role", "application");
  canvas.setAttribute("aria-label", "Surface. Arrow keys turn it, and Home turns it back.");
  entitle("Surface");
  note.textContent = "Drag or use the arrow keys to turn it.";
  const start = { yaw: -0.5, pitch: 0.9 }, angles = { ...start };
  const centre = [grid.x, grid.y, grid.z].map((values) => {
    const [least, most] = data.extent([values]);
    return (least + most) / 2;
  });
  /** @param {Cloud} points */
  const centred = ({ x, y, z }) =>
    Array.from(x, (_, i) => [x[i] - centre[0], y[i] - centre[1], z[i] - centre[2]]);
  const nodes = centred(grid), places = centred(cloud);
  const radius = data.extent([[...nodes, ...places].map((p) => Math.hypot(...p))])[1] || 1;
  const cells = [...nodes.keys()]
    .filter((k) => (k + 1) % u.length > 0 && k + u.length < nodes.length)
    .map((k) => [k, k + 1, k + 1 + u.length, k + u.length]);
  /** @type {Pair[]} */
  let points = [];

  /** Right, up and towards the eye, within -1 to 1. @param {number[]} point */
  function turn([x, y, z]) {
    const { yaw, pitch } = angles, { sin, cos } = Math;
    const away = x * sin(yaw) + y * cos(yaw);
    return [x * cos(yaw) - y * sin(yaw), away * sin(pitch) + z * cos(pitch),
      z * sin(pitch) - away * cos(pitch)].map((value) => value / radius);
  }

  /** Lighter where a cell faces the eye. @param {number[][]} corners */
  function shade([a, b, c, d]) {
    const p = c.map((value, k) => value - a[k]), q = d.map((value, k) => value - b[k]);
    const normal = [0, 1, 2].map((k) =>
      p[(k + 1) % 3] * q[(k + 2) % 3] - p[(k + 2) % 3] * q[(k + 1) % 3]);
    const facing = Math.abs(normal[2]) / (Math.hypot(...normal) || 1);
    return `hsl(210, 30%, ${70 + 26 * facing}%)`;
  }

  /** The grid's step that is nearest to a score, and how far along it that lies.
   * @param {Float64Array} steps @param {number} score */
  function locate(steps, score) {
    const next = steps.findIndex((step, i) => i > 0 && (step >= score || i === steps.length - 1));
    return [next - 1, (score - steps[next - 1]) / (steps[next] - steps[next - 1] || 1)];
  }

  /** Where the scores lie; beyond the grid, as pga_surface() places members. */
  function current() {
    const [i, s] = locate(u, app.state.scores[0]), [j, t] = locate(v, app.state.scores[1]);
    const corners = cells[i + j * (u.length - 1)];
    const weights = [(1 - s) * (1 - t), s * (1 - t), s * t, (1 - s) * t];
    return [0, 1, 2].map((k) =>
      corners.reduce((sum, node, c) => sum + weights[c] * nodes[node][k], 0));
  }

  function draw() {
    const { pen, width, height } = paint.clear(canvas);
    const size = Math.min(width, height) / 2 - 8, turned = nodes.map(turn);
    /** @param {number[]} point @returns {Pair} */
    const pixel = ([x, y]) => [width / 2 + size * x, height / 2 - size * y];
    /** @param {number[]} cell */
    const depth = (cell) => cell.reduce((sum, k) => sum + turned[k][2], 0);
    for (const cell of [...cells].sort((p, q) => depth(p) - depth(q))) {
      paint.line(pen, [...cell, cell[0]].map((k) => pixel(turned[k])), "#93a4b6", 1.2);
      pen.fillStyle = shade(cell.map((k) => turned[k]));
      pen.fill();
    }
    // The two edges that leave the first corner show which way the axes run.
    [[...u.keys()], [...v.keys()].map((j) => j * u.length)].forEach((edge, axis) => {
      const path = edge.map((k) => pixel(turned[k])), [x, y] = path[path.length - 1];
      paint.line(pen, path, paint.muted, 1.5);
      paint.text(pen, app.model.axes[axis].name, [data.clamp(x, 14, width - 14),
        data.clamp(y + (y > height / 2 ? 14 : -14), 7, height - 7)], "center", paint.ink);
    });
    points = crowd.draw(pen, [angles.yaw, angles.pitch], pixel(turn(current())), () => {
      const seen = places.map(turn);
      return {
        points: seen.map(pixel), order: [...seen.keys()].sort((p, q) => seen[p][2] - seen[q][2]),
      };
    });
  }

  /** @param {number} yaw @param {number} pitch */
  function turnTo(yaw, pitch) {
    Object.assign(angles, { yaw, pitch: data.clamp(pitch, -Math.PI / 2, Math.PI / 2) });
    draw();
  }

  input.pointer(canvas, {
    drag: (_, by) => turnTo(angles.yaw + by[0] / 100, angles.pitch + by[1] / 100),
    hover: (at, reach) => app.set({ near: input.nearest(points, at, reach) }),
    click(at, reach) {
      const member = input.nearest(points, at, reach);
      if (member >= 0) focus.select(app, member);
    },
  });
  input.keys(canvas, {
    ...input.arrows((by) => turnTo(angles.yaw + by[0] / 10, angles.pitch + by[1] / 10)),
    Home: () => turnTo(start.yaw, start.pitch),
  });

  return { element, draw, reads: members.reads };
};
