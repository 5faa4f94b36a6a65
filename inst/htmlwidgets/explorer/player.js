// The controls that step along the selected member's run.
"use strict";
var mtpga = mtpga || {};

/** @param {App} app @returns {View} */
mtpga.player = (app) => {
  const { canvas: { make }, controls, focus, runs } = mtpga, { model, state, set } = app;
  const play = controls.button("Play", () => timer ? stop() : start());
  const slider = Object.assign(make("input", ""), { type: "range", min: "0" });
  const caption = make("span", "");
  slider.setAttribute("aria-label", "Step");
  const stepper = make("label", "stepper", caption, slider);
  const info = ["None", ...model.columns.slice(0, model.infoCount).map(({ name }) => name)];
  const by = controls.menu("Group by", info, (k) => set({ by: k - 1 }));
  const time = controls.menu("Order by", info, (k) => set({ time: k - 1 }));
  const element = make("div", "menus mtpga-player", play, stepper, by.element, time.element);
  let timer = 0, played = -1;

  function stop() {
    clearTimeout(timer);
    timer = 0;
    play.textContent = "Play";
  }

  /** A step takes half a second, or less if the run would last over 20.
   * @param {number} step */
  function playFrom(step) {
    const run = runs.current(app);
    focus.select(app, played = run[step]);
    if (step === run.length - 1) return stop();
    timer = setTimeout(() => {
      const now = runs.current(app);
      if (state.member === played && now === run) playFrom(step + 1);
      else stop();
    }, Math.min(500, 20000 / run.length));
  }

  /** From the end, it starts again. */
  function start() {
    const run = runs.current(app);
    play.textContent = "Pause";
    playFrom((run.indexOf(state.member) + 1) % run.length);
  }

  slider.addEventListener("input", () => {
    stop();
    focus.select(app, runs.current(app)[slider.valueAsNumber]);
  });

  function draw() {
    const run = runs.current(app), step = run.indexOf(state.member);
    element.hidden = state.member < 0 || model.infoCount === 0;
    play.hidden = stepper.hidden = run.length < 2;
    Object.assign(slider, { max: run.length - 1, value: step });
    caption.textContent = `Step ${step + 1} of ${run.length}`;
    slider.setAttribute("aria-valuetext", caption.textContent);
    by.show(state.by + 1);
    time.show(state.time + 1);
  }

  return { element, draw, reads: ["member", "by", "time"] };
};
