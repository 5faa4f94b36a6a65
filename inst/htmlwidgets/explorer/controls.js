// Buttons and menus, and those at the top of the page.
"use strict";
var mtpga = mtpga || {};

mtpga.controls = (() => {
  const { select } = mtpga.focus, { make } = mtpga.canvas;
  // Nobody finds a name in a longer menu, and browsers are slow to build one.
  const longestMenu = 500;

  /** @param {string} words @param {() => void} press */
  function button(words, press, name = "") {
    const element = Object.assign(make("button", name, words), { type: "button" });
    element.addEventListener("click", press);
    return element;
  }

  /** @param {string} title @param {string[]} names
   * @param {(chosen: number) => void} choose */
  function menu(title, names, choose) {
    const list = make("select", "", ...names.map((name) => new Option(name)));
    list.setAttribute("aria-label", title);
    list.addEventListener("change", () => choose(list.selectedIndex));
    /** @param {number} chosen */
    const show = (chosen) => Object.assign(list, { selectedIndex: chosen, title: names[chosen] });
    return { element: make("label", "", make("span", "", title), list), show };
  }

  /** A box that suggests the names that hold what is typed. @param {App} app */
  function search(app) {
    const { names } = app.model, box = make("input", ""), list = make("datalist", "");
    const plain = names.map((name) => name.toLowerCase());
    list.id = `mtpga-${Math.random().toString(36).slice(2)}`;
    box.setAttribute("list", list.id);
    box.setAttribute("aria-label", "Member");
    box.placeholder = "Type a name";
    box.addEventListener("input", () => {
      const typed = box.value.toLowerCase(), member = names.indexOf(box.value);
      list.replaceChildren(...names.filter((_, j) => plain[j].includes(typed))
        .slice(0, 50).map((name) => new Option(name)));
      if (member >= 0) select(app, member);
    });
    return {
      element: make("label", "", make("span", "", "Member"), box, list),
      update() { if (document.activeElement !== box) box.value = names[app.state.member] ?? ""; },
    };
  }

  /** @param {App} app @returns {View} */
  function menus(app) {
    const { model, state, set } = app, element = make("div", "menus");
    /** @type {(() => void)[]} */
    const updates = [];

    /** @param {string} title @param {"x" | "y" | "colour" | "member" | "part"} key
     * @param {string[]} names @param {(chosen: number) => void} choose */
    function add(title, key, names, choose) {
      const none = ["colour", "member"].includes(key) ? ["None"] : [];
      if (none.length + names.length < 2) return;
      const own = menu(title, [...none, ...names], (k) => choose(k - none.length));
      updates.push(() => own.show(state[key] + none.length));
      element.append(own.element);
    }

    const axes = model.axes.map(({ name }) => name);
    add("Across", "x", axes, (x) => set({ x, y: x === state.y ? state.x : state.y }));
    add("Up", "y", axes, (y) => set({ y, x: y === state.x ? state.y : state.x }));
    add("Colour", "colour", model.columns.map(({ name }) => name),
      (colour) => set({ colour, picked: null }));
    add("Part", "part", model.parts.map(({ name }) => name),
      (part) => set({ part, hovered: -1, pinned: -1 }));
    if (model.names.length > longestMenu) {
      const members = search(app);
      element.append(members.element);
      updates.push(members.update);
    } else {
      add("Member", "member", model.names, (member) => select(app, member));
    }
    element.append(button("Origin", () => select(app, -1)));
    return {
      element, reads: ["x", "y", "colour", "part", "member"],
      draw: () => updates.forEach((update) => update()),
    };
  }

  return { button, menu, menus };
})();
