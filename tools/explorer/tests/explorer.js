// What a test can do to one explorer of a page, and ask of it.
const assert = require("node:assert/strict");

const settle = (page) => page.evaluate(() => new Promise((done) =>
  requestAnimationFrame(() => requestAnimationFrame(done))));

/** In a selector, "layout canvas" stands for ".mtpga-layout canvas". Each
 * question waits until the explorer has been drawn. */
function explorer(page, host) {
  const css = (selector) => selector.replace(/^(?=[a-z])/, ".mtpga-");
  const settled = (action) => async (...given) => {
    await settle(page);
    return action(...given);
  };
  const ask = settled((selector, question, argument) =>
    host.$eval(css(selector), question, argument));
  const askAll = settled((selector, question) => host.$$eval(css(selector), question));
  const askHost = settled((question, argument) => host.evaluate(question, argument));
  const box = (selector) => ask(selector, (node) => node.getBoundingClientRect().toJSON());
  const menu = (name) => `[aria-label="${name}"]`;

  /** Where a point of a view's picture lies in the window. */
  async function within(name, [x, y]) {
    await ask(`${name} .mtpga-picture`, (node) => node.scrollIntoView({ block: "nearest" }));
    const { left, top } = await box(`${name} .mtpga-picture`);
    return [Math.round(left + x), Math.round(top + y)];
  }

  /** Clicks, with the mouse, the button whose words start so. */
  async function press(words) {
    const at = await askHost((node, start) => {
      const button = [...node.querySelectorAll("button")].find((one) =>
        one.textContent.startsWith(start) && one.checkVisibility({ visibilityProperty: true }));
      button?.scrollIntoView({ block: "nearest" });
      return button?.getBoundingClientRect().toJSON();
    }, words);
    assert.ok(at, `no button says "${words}"`);
    await page.mouse.click(at.x + at.width / 2, at.y + at.height / 2);
  }

  return {
    page, ask, askAll, askHost, box, menu, within, press,
    /** An option, by its words or its position. */
    choose: (name, option) => ask(menu(name), (node, wanted) => {
      const { index } = [...node.options].find((one) => [one.text, one.index].includes(wanted));
      node.selectedIndex = index;
      node.dispatchEvent(new Event("change", { bubbles: true }));
    }, option),
    value: (name) => ask(menu(name), (node) => node.value),
    options: (name) => ask(menu(name), (node) => [...node.options].map((one) => one.textContent)),
    has: (selector) => askAll(selector, (nodes) => nodes.length > 0),
    focus: (selector) => ask(selector, (node) => node.focus()),
    /** The names and heights of the controls that can be seen. */
    controls: () => askAll(":is(button, select, input)", (nodes) => nodes
      .filter((node) => node.checkVisibility({ visibilityProperty: true }))
      .map((node) => [node.getAttribute("aria-label") ?? node.textContent, node.offsetHeight])),
    async isInWindow(selector) {
      const { top, bottom } = await box(selector);
      return top >= 0 && bottom <= page.viewport().height + 1;
    },
    /** How far the page can be scrolled sideways. */
    overflow: () => page.$eval("html", (node) => node.scrollWidth - node.clientWidth),
    state: () => askHost((node) => node.explorer.state),
    text: (selector) => ask(selector, (node) => node.innerText),
    /** The branches that the tree or the map has drawn, and where. */
    marks: (name) => askHost((node, view) => node.explorer.marks[view](), name),
    set: (change) => askHost((node, values) => node.explorer.set(values), change),
    model: (name) => askHost((node, key) => node.explorer.model[key], name),
    picture: (name) => ask(`${name} canvas`, (node) => node.toDataURL()),
    /** Where a view's pixels are close to a colour, and nearly opaque. */
    pixels: (name, colour) => ask(`${name} canvas`, (node, hex) => {
      const { data } = node.getContext("2d").getImageData(0, 0, node.width, node.height);
      const [r, g, b] = [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16)), { abs, max } = Math;
      const found = { count: 0, left: Infinity, right: 0, top: Infinity, bottom: 0 };
      for (let i = 0; i < data.length; i += 4) {
        if (data[i + 3] <= 160) continue;
        if (max(abs(data[i] - r), abs(data[i + 1] - g), abs(data[i + 2] - b)) >= 6) continue;
        const x = i / 4 % node.width, y = Math.floor(i / 4 / node.width);
        Object.assign(found, {
          count: found.count + 1, left: Math.min(found.left, x), right: max(found.right, x),
          top: Math.min(found.top, y), bottom: y,
        });
      }
      return found;
    }, colour),
    async count(name, colour) { return (await this.pixels(name, colour)).count; },
    /** Where some scores lie in the window. */
    place: async (scores) => within("layout",
      await askHost((node, at) => node.explorer.pixel(at), scores.map(Number))),
  };
}

module.exports = { explorer, settle };
