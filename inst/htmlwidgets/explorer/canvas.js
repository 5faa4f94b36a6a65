// Elements, scales and marks.
"use strict";
var mtpga = mtpga || {};

/**
 * @typedef {CanvasRenderingContext2D} Pen
 * @typedef {{left: number, right: number, top: number, bottom: number}} Box
 * @typedef {{domain: Pair, pixels: Pair, to: (value: number) => number,
 *   from: (pixel: number) => number}} Scale
 */

mtpga.canvas = (() => {
  const { format } = mtpga.data;
  const ink = "#1f2933", muted = "#5f6b7a", grey = "#8a94a0", faint = "#eceff2";
  const alarm = "#d0021b";

  /** Strings among `children` become text, never markup.
   * @template {keyof HTMLElementTagNameMap} Tag
   * @param {Tag} tag @param {string} name @param {(Node | string)[]} children */
  function make(tag, name, ...children) {
    const element = document.createElement(tag);
    if (name) element.className = `mtpga-${name}`;
    element.append(...children);
    return element;
  }

  /** `about` is a sentence for a newcomer; the note follows the state.
   * @param {string} name @param {string} about @param {Element} picture */
  function panel(name, about, picture) {
    const title = make("b", "title"), note = make("div", "note");
    const element = make("div", `panel mtpga-${name}`, make("div", "about", title, " ", about),
      make("div", "picture", picture), note);
    /** @param {string} words */
    function entitle(words) {
      if (title.textContent !== words) title.textContent = words;
      if (picture.getAttribute("role") !== "application") picture.setAttribute("aria-label", words);
    }
    return { element, note, entitle };
  }

  /** Clears a canvas, at the screen's resolution.
   * @param {HTMLCanvasElement} canvas */
  function clear(canvas) {
    const { clientWidth: width, clientHeight: height } = canvas;
    canvas.width = Math.round(width * devicePixelRatio);
    canvas.height = Math.round(height * devicePixelRatio);
    const pen = /** @type {Pen} */ (canvas.getContext("2d"));
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = "11px system-ui, sans-serif";
    pen.textBaseline = "middle";
    pen.lineCap = pen.lineJoin = "round";
    return { pen, width, height };
  }

  /** @param {Pair} domain @param {Pair} pixels @returns {Scale} */
  function scale(domain, pixels) {
    const slope = (pixels[1] - pixels[0]) / (domain[1] - domain[0]);
    return {
      domain, pixels,
      to: (value) => pixels[0] + (value - domain[0]) * slope,
      from: (pixel) => domain[0] + (pixel - pixels[0]) / slope,
    };
  }

  /** Round values, about `gap` pixels apart or more.
   * @param {Pair} domain @param {number} length @param {number} gap */
  function ticks([least, most], length, gap) {
    const rough = (most - least) / Math.max(length / gap, 2);
    const power = 10 ** Math.floor(Math.log10(rough));
    const steps = [0.5, 1, 2, 5, 10].map((times) => times * power);
    const k = steps.findIndex((step, i) => step >= rough || i === 4), finer = steps[k - 1];
    // One tick alone tells no scale, so a second may stand a little closer.
    const isAlone = Math.floor(most / steps[k]) <= Math.ceil(least / steps[k]);
    const step = isAlone && finer * length >= 0.6 * gap * (most - least) ? finer : steps[k];
    const first = Math.ceil(least / step);
    const decades = Math.log10(Math.max(-least, most) / step);
    const digits = mtpga.data.clamp(Math.ceil(decades) + 1, 1, 17);
    return Array.from({ length: Math.floor(most / step) - first + 1 }, (_, i) =>
      ({ value: (first + i) * step, label: format((first + i) * step, digits) }));
  }

  /** The room that a vertical axis's labels and title need.
   * @param {Pen} pen @param {Pair} domain @param {number} length */
  const margin = (pen, domain, length) => 24 + Math.max(0,
    ...ticks(domain, length, 30).map(({ label }) => pen.measureText(label).width));

  /** @param {Pen} pen @param {Pair[]} points @param {string} colour */
  function line(pen, points, colour, width = 1) {
    pen.beginPath();
    for (const [x, y] of points) pen.lineTo(x, y);
    pen.strokeStyle = colour;
    pen.lineWidth = width;
    pen.stroke();
  }

  /** @param {Pen} pen @param {Pair} at @param {number} radius
   * @param {string} fill @param {string} edge Either may be empty. */
  function dot(pen, [x, y], radius, fill, edge = "", width = 1) {
    pen.beginPath();
    pen.arc(x, y, radius, 0, 2 * Math.PI);
    if (fill) {
      pen.fillStyle = fill;
      pen.fill();
    }
    if (edge) {
      pen.strokeStyle = edge;
      pen.lineWidth = width;
      pen.stroke();
    }
  }

  /** @param {Pen} pen @param {string} words @param {Pair} at
   * @param {CanvasTextAlign} align */
  function text(pen, words, [x, y], align = "center", colour = muted) {
    pen.textAlign = align;
    pen.fillStyle = colour;
    pen.fillText(words, x, y);
  }

  /** @param {Pen} pen @param {string} words @param {Pair} at */
  function upright(pen, words, at) {
    pen.save();
    pen.translate(...at);
    pen.rotate(-Math.PI / 2);
    text(pen, words, [0, 0], "center", ink);
    pen.restore();
  }

  /** @param {Pen} pen @param {Box} box */
  function frame(pen, { left, right, top, bottom }) {
    pen.strokeStyle = "#dde2e7";
    pen.lineWidth = 1;
    pen.strokeRect(left, top, right - left, bottom - top);
  }

  /** @param {Pen} pen @param {Box} box @param {Scale} x @param {string} title */
  function axisBelow(pen, { left, right, top, bottom }, x, title) {
    const gap = margin(pen, x.domain, right - left) - 8;
    for (const { value, label } of ticks(x.domain, right - left, Math.max(gap, 36))) {
      line(pen, [[x.to(value), top], [x.to(value), bottom]], faint);
      const half = pen.measureText(label).width / 2;
      if (x.to(value) + half <= right + 6) text(pen, label, [x.to(value), bottom + 10]);
    }
    text(pen, title, [(left + right) / 2, bottom + 25], "center", ink);
  }

  /** With no title, only the grid is drawn.
   * @param {Pen} pen @param {Box} box @param {Scale} y @param {string} title */
  function axisLeft(pen, { left, right, top, bottom }, y, title) {
    for (const { value, label } of ticks(y.domain, bottom - top, 30)) {
      line(pen, [[left, y.to(value)], [right, y.to(value)]], faint);
      if (title) text(pen, label, [left - 5, y.to(value)], "right");
    }
    upright(pen, title, [left - margin(pen, y.domain, bottom - top) + 8, (top + bottom) / 2]);
  }

  return {
    ink, muted, grey, faint, alarm, make, panel, clear, scale, margin, line, dot, text,
    upright, frame, axisBelow, axisLeft,
  };
})();
