// "How does this run develop?"
const assert = require("node:assert/strict");
const { expected, pageTest, laptop, phone } = require("./browser.js");

const { names, layout } = expected("runs"), ink = "#1F2933";
const membersOf = (run) => names.filter((name) => name.startsWith(run)).sort();
const selected = async (view) => names[(await view.state()).member];

/** The members that the keyboard selects along the slider. */
async function slide(view, steps) {
  await view.focus(view.menu("Step"));
  await view.page.keyboard.press("Home");
  const seen = [await selected(view)];
  while (seen.length < steps) {
    await view.page.keyboard.press("ArrowRight");
    seen.push(await selected(view));
  }
  return seen;
}

/** The greatest opacity of the layout within a pixel of some scores. */
const opacity = async (view, scores) => view.ask("layout canvas", (node, [x, y]) =>
  Math.max(...node.getContext("2d").getImageData(x - 1, y - 1, 3, 3).data
    .filter((value, i, data) => i % 4 === 3 && data[i - 1] < 200)),
await view.askHost((node, at) => node.explorer.pixel(at), scores.map(Number)));

pageTest("a newcomer sees five controls, and a member brings more", "runs", async (view) => {
  const shown = async () => (await view.controls()).map(([name]) => name);
  const first = ["Across", "Up", "Colour", "Member", "Origin"];
  assert.deepEqual(await shown(), first);
  await view.choose("Member", "run05-03");
  for (const name of ["Enlarge", "Play", "Step", "Group by", "Order by"]) {
    assert.ok((await shown()).includes(name), name);
  }
});

pageTest("a member's run is joined in time order, and the slider follows it", "runs", async (view) => {
  await view.choose("Member", "run23-03");
  assert.deepEqual([await view.value("Group by"), await view.value("Order by")], ["run", "time"]);
  assert.match(await view.text("player"), /Step 3 of 10/);
  const run = membersOf("run23"), scores = run.map((name) => layout[names.indexOf(name)]);
  for (let i = 5; i < 10; i++) {
    const between = scores[i].map((score, k) => (Number(score) + Number(scores[i - 1][k])) / 2);
    assert.ok(await opacity(view, between) > 200, `the line reaches step ${i + 1}`);
  }
  assert.ok(await opacity(view, layout[names.indexOf("run01-10")]) < 160, "the others fade");
  assert.deepEqual(await slide(view, 11), [...run, run[9]]);
});

pageTest("the menus group and order by other columns", "runs", async (view) => {
  await view.choose("Member", "run05-03");
  await view.choose("Group by", "time");
  await view.choose("Order by", "run");
  assert.match(await view.text("player"), /Step 5 of 23/);
  assert.deepEqual(await slide(view, 3), ["run01-03", "run02-03", "run03-03"]);
  await view.choose("Group by", "None");
  await view.choose("Order by", "None");
  assert.doesNotMatch(await view.text("player"), /Step/);
});

pageTest("Play steps along the run, and stops at its end", "runs", async (view) => {
  await view.choose("Member", "run05-08");
  // The test is the page's clock, so that a slow machine skips no step.
  await view.page.evaluate(() => {
    window.setTimeout = (step) => (window.due = step, 1);
    window.clearTimeout = () => { window.due = null; };
  });
  const tick = async () => {
    await view.page.evaluate(() => window.due?.());
    return [await selected(view), await view.text("player button")];
  };
  await view.press("Play");
  assert.equal(await selected(view), "run05-09");
  assert.deepEqual([await tick(), await tick()], [["run05-10", "Play"], ["run05-10", "Play"]]);
  await view.press("Play");
  assert.deepEqual(await tick(), ["run05-02", "Pause"]);
  await view.press("Pause");
  assert.deepEqual(await tick(), ["run05-02", "Play"]);
}, laptop);

pageTest("each run has an entry in the key, which picks it out", "runs", async (view) => {
  await view.choose("Colour", "run");
  const colours = await view.askAll("entry .mtpga-swatch", (nodes) =>
    nodes.map(({ style }) => style.background));
  assert.equal(new Set(colours).size, 23);
  const plain = await view.picture("layout");
  await view.press("17");
  assert.equal(await selected(view), "run17-01");
  assert.equal(await view.text("entry[aria-pressed=true]"), "17");
  await view.press("17");
  assert.ok(await view.picture("layout") === plain);
});

pageTest("any other entry lifts its members, and selects none", "trees", async (view) => {
  const { layout: scores } = expected("trees"), [{ text }] = await view.model("columns");
  await view.press(text[0]);
  assert.equal((await view.state()).member, -1);
  const opacities = await Promise.all(scores.map((at) => opacity(view, at)));
  assert.deepEqual(opacities.map((alpha) => alpha === 255), text.map((own) => own === text[0]));
  assert.ok(await view.count("layout", ink) > 0);
});

pageTest("a phone shows the layout and the tree together, and has large controls", "runs", async (view) => {
  await view.ask("layout", (node) => node.scrollIntoView());
  assert.ok((await view.box("tree canvas")).bottom <= (await view.box("foot")).top);
  await view.choose("Colour", "run");
  await view.choose("Member", "run07-06");
  const controls = await view.controls();
  assert.ok(controls.length > 30);
  assert.deepEqual(controls.filter(([, height]) => height < 44), []);
  assert.equal(await view.overflow(), 0);
}, phone);
