const assert = require("node:assert/strict");
const { expected, pageTest, laptop, phone, isFirefox } = require("./browser.js");

const pictures = (view, names) => Promise.all(names.map(view.picture));
const differ = (before, after) => before.map((picture, i) => picture !== after[i]);

/** The features whose arrows are on show, in the order of the Tab key. */
const arrowsShown = (view) => view.askAll("arrow", (arrows) =>
  arrows.filter(({ style }) => style.display !== "none").map(({ dataset }) => Number(dataset.feature)));

pageTest("the tree and the diagram follow a drag before it ends", "trees", async (view) => {
  const { mouse } = view.page, { layout } = expected("trees");
  await mouse.move(...await view.place([0, 0]));
  await mouse.down();
  for (const target of [layout[0], layout[11]].map((row) => row.map(Number))) {
    const before = await pictures(view, ["tree", "diagram", "surface"]);
    await mouse.move(...await view.place(target), { steps: 3 });
    const { scores, member } = await view.state();
    const miss = Math.hypot(scores[0] - target[0], scores[1] - target[1]);
    assert.ok(miss < Math.hypot(...target) / 30);
    assert.deepEqual([scores[2], member], [0, -1]);
    assert.deepEqual(differ(before, await pictures(view, ["tree", "diagram", "surface"])),
      [true, true, true]);
  }
  await mouse.up();
  await view.press("Origin");
  assert.deepEqual((await view.state()).scores, [0, 0, 0]);
});

pageTest("an arrow lights its feature up in every view", "trees", async (view) => {
  await view.choose("Colour", "None");
  const [first, second] = ["#332288", "#117733"], arrow = 'arrow[data-feature="2"]';
  const names = ["layout", "surface", "tree", "diagram", "map"];
  const seen = (colour) => Promise.all(names.map(async (name) => await view.count(name, colour) > 5));
  const assertLit = async (isLit) => assert.deepEqual([await seen(first), await seen(second)],
    [[false, false, !isLit, !isLit, !isLit], [isLit, isLit, true, true, true]]);
  const { x, y, width, height } = await view.box(`${arrow} text`);
  const { mouse, keyboard } = view.page;
  await assertLit(false);
  await mouse.move(x + width / 2, y + height / 2);
  await assertLit(true);
  await mouse.move(0, 0);
  await assertLit(false);
  await mouse.click(x + width / 2, y + height / 2);
  await mouse.move(0, 0);
  await assertLit(true);
  await keyboard.press("Escape");
  await assertLit(false);
  await view.focus(arrow);
  await assertLit(true);
});

pageTest("an arrow points along its feature's correlations", "trees", async (view) => {
  const misses = await view.askHost((node) => {
    const circle = node.querySelector("circle"), radius = circle.r.baseVal.value;
    return [...node.querySelectorAll(".mtpga-arrow path")].map((path) => {
      if (path.parentNode.style.display === "none") return 0;
      const { r } = node.explorer.model.features[path.parentNode.dataset.feature];
      const { width } = path.getBBox();
      const { a, b } = path.getCTM();
      return Math.hypot(a * width / radius - r[0], -b * width / radius - r[1]);
    });
  });
  assert.ok(misses.length > 2 && misses.every((miss) => miss < 1e-4), String(misses));
});

pageTest("the surface turns, and turns back", "trees", async (view) => {
  const start = await view.picture("surface"), { mouse, keyboard } = view.page;
  await view.page.mouse.move(...await view.within("surface", [5, 5]));
  await mouse.down();
  await view.page.mouse.move(...await view.within("surface", [60, 30]));
  await mouse.up();
  const turned = await view.picture("surface");
  await keyboard.press("ArrowLeft");
  assert.equal(new Set([start, turned, await view.picture("surface")]).size, 3);
  await keyboard.press("Home");
  assert.ok(await view.picture("surface") === start);
});

pageTest("the menus choose axes, colours and parts", "parts", async (view) => {
  const target = expected("parts").layout[3].map(Number);
  await view.choose("Up", "PG3");
  await view.page.mouse.click(...await view.place(target));
  assert.deepEqual((await view.state()).scores, target);
  await view.choose("Across", "PG3");
  await view.state();
  assert.equal(await view.value("Up"), "PG1");
  assert.equal(await view.count("layout", "#009E73"), 0);
  await view.choose("Colour", "class");
  assert.ok(await view.count("layout", "#009E73") > 20);
  const before = await pictures(view, ["layout", "tree"]);
  await view.choose("Part", 1);
  assert.deepEqual(differ(before, await pictures(view, ["layout", "tree"])), [false, true]);
});

pageTest("the keyboard alone reaches and works every control", "trees", async (view) => {
  const { keyboard } = view.page;
  let tabs = 0;
  const tab = async () => {
    assert.ok(tabs++ < 40, "Tab never gets there");
    await keyboard.press("Tab");
    return view.page.evaluate(() =>
      document.activeElement.getAttribute("aria-label") ?? document.activeElement.textContent);
  };
  for (const name of ["Across", "Up", "Colour", "Member", "Origin", "Layout"]) {
    assert.ok((await tab()).startsWith(name), name);
  }
  await keyboard.press("ArrowRight");
  await keyboard.down("Shift");
  await keyboard.press("ArrowDown");
  await keyboard.up("Shift");
  const { scores } = await view.state();
  assert.ok(scores[0] > 0 && Math.abs(scores[1] / scores[0] + 5) < 1e-9);
  await keyboard.press("PageUp");
  assert.equal((await view.state()).member, 11);
  await keyboard.press("PageDown");
  assert.equal((await view.state()).member, 0);
  while (!(await tab()).startsWith("Merge tree"));
  // Every feature, with an arrow or without, and then the other branches.
  const { length } = await view.model("features");
  for (let k = 0; k <= length; k++) {
    await keyboard.press("ArrowRight");
    assert.equal(Math.min((await view.state()).hovered, length), k);
  }
  assert.match(await view.text("tree"), /Persistence of .*branch.*in the member: [\d.]+, at x /);
  while (await tab() !== "Enlarge");
  const shown = await arrowsShown(view);
  assert.ok(shown.length < length);
  for (const k of shown) {
    assert.match(await tab(), /^feature \d+: \d+% of PG1, r = .*; \d+% of PG2, r = /);
    assert.equal((await view.state()).hovered, k);
  }
  await keyboard.press("Enter");
  assert.match(await tab(), /^Surface/);
  const { hovered, pinned } = await view.state();
  assert.deepEqual([hovered, pinned], [-1, shown.at(-1)]);
}, laptop);

pageTest("a 360-pixel screen holds everything, and takes taps", "names", async (view) => {
  await view.page.touchscreen.tap(...await view.place(expected("names").layout[4]));
  assert.equal((await view.state()).member, 4);
  assert.equal(await view.overflow(), 0);
  assert.ok((await view.text("status")).startsWith("long".repeat(60)));
  assert.ok(await view.isInWindow("status") && await view.ask("status", (node) =>
    node.scrollWidth === node.clientWidth && node.scrollHeight === node.clientHeight));
}, phone);

pageTest("a finger drags the ring, and elsewhere scrolls the page", "trees", async (view) => {
  const scrolled = () => view.page.evaluate(() => scrollY);
  async function swipe([x, y], [dx, dy]) {
    const finger = await view.page.touchscreen.touchStart(x, y);
    for (const k of [1, 2, 3]) await finger.move(x + k * dx, y + k * dy);
    await finger.end();
    return (await view.state()).scores;
  }
  const [x, y] = await view.place([0, 0]);
  const [, reached] = await view.place(await swipe([x, y], [0, -20]));
  assert.ok(Math.abs(reached - (y - 60)) < 2);
  const scores = await swipe([x, y], [20, 0]);
  assert.ok(scores[0] > 0);
  assert.equal(await scrolled(), 0);
  await view.choose("Member", 1);
  const before = await view.state();
  for (const name of ["layout", "map", "tree", "correlation", "diagram", "surface"]) {
    const picture = `${name} .mtpga-picture`;
    await view.ask(picture, (node) => node.scrollIntoView());
    const box = await view.box(picture), from = await scrolled();
    await swipe([box.x + 10, box.y + 60], [0, 20]);
    // Firefox's driver sends touches that never scroll.
    assert.ok(isFirefox || await scrolled() < from - 10, name);
    assert.ok(await view.isInWindow("status"), name);
  }
  assert.deepEqual(await view.state(), before);
}, { ...phone, width: 390, height: 844 });

pageTest("the viewer's page follows its pane's width", "viewer", async (view) => {
  for (const width of [360, 700, 1200]) {
    await view.page.setViewport({ width, height: 500 });
    await view.state();
    await view.state();
    assert.ok(await view.ask("tree canvas", (node) => node.width === node.clientWidth));
    assert.equal(await view.overflow(), 0);
    await view.ask("status", (node) => node.scrollIntoView());
    assert.ok((await view.box("status")).y < 500);
  }
}, { width: 500, height: 500 });

pageTest("two explorers in a report keep apart", "report", async (first, second) => {
  assert.deepEqual(await second.options("Member"),
    ["None", ...expected("names").names]);
  const before = await first.picture("tree");
  await second.page.mouse.click(...await second.place(expected("names").layout[1]));
  assert.deepEqual([(await first.state()).member, (await second.state()).member], [-1, 1]);
  assert.ok(await first.picture("tree") === before);
  const next = await first.page.$$eval("p", (nodes) =>
    nodes.find((node) => node.textContent === "Between.").getBoundingClientRect().top);
  assert.ok((await first.box("foot")).bottom <= next);
}, laptop);

pageTest("a fit of one axis moves along it, with no surface", "rank-one", async (view) => {
  await view.focus("layout canvas");
  await view.page.keyboard.press("ArrowLeft");
  await view.page.keyboard.press("ArrowUp");
  const { scores } = await view.state();
  assert.ok(scores.length === 1 && scores[0] < 0);
  assert.deepEqual([await view.has(view.menu("Up")), await view.has("surface")], [false, false]);
});

pageTest("identical members stay at the origin", "identical", async (view) => {
  await view.page.mouse.click(...await view.within("layout", [70, 20]));
  assert.deepEqual((await view.state()).scores, [0, 0]);
  assert.match(await view.text("correlation"), /No feature varies/);
});

pageTest("a fit with no data shows its members' reconstructions", "no-data", async (view) => {
  await view.choose("Member", 3);
  assert.deepEqual((await view.state()).scores, expected("no-data").layout[2].map(Number));
  assert.doesNotMatch(await view.text("tree"), /in the member/);
  assert.equal(await view.has("correlation"), false);
});

pageTest("an empty diagram can be shown", "empty", async (view) => {
  await view.choose("Member", "none");
  assert.match(await view.text("diagram"), /in the member: 0 pairs/);
});

pageTest("a large tree says how much of it is drawn", "many-branches", async (view) => {
  const total = expected("many-branches").trees[0].branch.length;
  assert.ok(total > 4500);
  assert.match(await view.text("tree"), new RegExp(`\\d+ of ${total.toLocaleString("en")} branches`));
  assert.doesNotMatch(await view.text("diagram .mtpga-note"), / of /);
});

pageTest("a laptop shows every panel, explained, and the member's info", "trees", async (view) => {
  await view.choose("Member", 2);
  for (const name of ["layout", "map", "tree", "correlation", "diagram", "surface", "status"]) {
    assert.ok(await view.isInWindow(name), name);
  }
  const sentences = await view.askAll("about", (nodes) => nodes.map((node) => node.lastChild.textContent));
  assert.equal(sentences.filter((words) => /^(\S+ ){6,}\S+\.$/.test(words)).length, 6);
});

pageTest("a feature that is kept lit leaves the colours alive, and can be released", "trees", async (view) => {
  const box = await view.box("layout canvas"), plain = await view.picture("layout");
  await view.set({ pinned: 1 });
  assert.match(await view.text("layout"), /Size: persistence of feature 2, up to [\d.]+\..*\s+class/);
  assert.deepEqual(await view.box("layout canvas"), box);
  assert.ok(await view.count("layout", "#009E73") > 5);
  await view.choose("Colour", "None");
  assert.equal(await view.count("layout", "#009E73"), 0);
  await view.choose("Colour", "class");
  await view.press("Release feature 2");
  assert.ok(await view.picture("layout") === plain);
});

pageTest("arrows that coincide each take their own click", "twins", async (view) => {
  const tips = await view.askAll("arrow path", (paths) => paths.map((path) => {
    const { x, y } = new DOMPoint(path.getBBox().width, 0).matrixTransform(path.getScreenCTM());
    return [Number(path.parentNode.dataset.feature), x, y];
  }));
  assert.equal(tips.length, 3);
  for (const [feature, x, y] of tips) {
    await view.page.mouse.click(x, y);
    assert.equal((await view.state()).pinned, feature);
  }
});

pageTest("labels side by side leave more than a space between them", "twins", async (view) => {
  const [first, second] = await view.page.evaluate(() => {
    const labels = window.mtpga.labels({ left: 0, right: 99, top: 0, bottom: 99 });
    return [50, 58].map((x) => labels.place([x, 50], 6, -Math.PI / 2, 1));
  });
  assert.ok(second.left - first.right >= 8 || second.top >= first.bottom);
});

pageTest("features of either part have a colour, and bring their part", "raw-parts", async (view) => {
  const features = await view.model("features"), colours = features.map(({ colour }) => colour);
  assert.ok(features.length > 8 && !colours.includes("#B0B0B0"));
  assert.equal(new Set(colours).size, features.length);
  const labels = await view.askAll("arrow text", (nodes) => nodes.map((node) => node.textContent));
  for (const { part, branch, share } of expected("raw-parts").drivers.filter(({ axis }) => axis === 1)) {
    const label = labels.find((words) => words.split(" (")[0] === `${part} ${branch}`);
    assert.ok(label.endsWith(`(${Math.round(100 * share)}% of PG1)`) || label.endsWith("PG2)"), label);
  }
  const parts = await view.model("parts"), basis = await view.model("basis");
  for (const part of ["join", "split"]) {
    const k = features.findIndex(({ node }) => parts[basis.part[node]].name === part);
    await view.set({ hovered: k });
    for (const name of ["tree", "diagram", "map"]) {
      assert.match(await view.text(name), new RegExp(`^[A-Za-z ]+: ${part}`));
      assert.ok(await view.count(name, colours[k]) > 10, name);
    }
  }
});

for (const name of ["raw", "diagrams"]) {
  pageTest(`no branch moves sideways with the point: ${name}`, name, async (view) => {
    const places = new Map(), heights = new Set();
    for (const scores of expected(name).scores.slice(0, 8)) {
      await view.set({ scores: scores.map(Number) });
      for (const { id, from: [x, y] } of await view.marks("tree")) {
        assert.ok(Math.abs((places.get(id) ?? x) - x) < 1e-9);
        places.set(id, x);
        heights.add(y);
      }
    }
    assert.ok(places.size > 3 && heights.size > 3 * places.size);
  });
}

pageTest("among 10,000 members, one is found and a drag repaints none", "many-members", async (view) => {
  await view.focus(view.menu("Member"));
  await view.page.keyboard.type("9876");
  assert.equal((await view.state()).member, 9875);
  await view.page.mouse.move(...await view.place([0, 0]));
  await view.page.evaluate(() => {
    const { prototype } = CanvasRenderingContext2D;
    window.fills = 0;
    for (const name of ["fill", "fillRect"]) {
      const original = prototype[name];
      prototype[name] = function (...given) {
        window.fills++;
        original.apply(this, given);
      };
    }
  });
  const fills = () => view.page.evaluate(() => window.fills);
  await view.page.mouse.down();
  await view.page.mouse.move(...await view.place([0.1, 0.05]), { steps: 3 });
  await view.page.mouse.up();
  assert.ok((await view.state()).scores[0] > 0.05 && await fills() < 2000);
  await view.set({ colour: -1 });
  await view.state();
  assert.ok(await fills() > 20000);
}, laptop);
