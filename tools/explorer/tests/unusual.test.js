// "Why is this member unusual?" In the runs, one member has an extra peak.
const assert = require("node:assert/strict");
const { expected, pageTest } = require("./browser.js");

const { names, furthest } = expected("runs"), alarm = "#D0021B";

pageTest("the odd member heads the list, and its extra peak is lit", "runs", async (view) => {
  const listed = () => view.askAll("entry", (nodes) => nodes.map((node) => node.textContent));
  await view.choose("Colour", "distance from the rest");
  assert.deepEqual(await listed(), furthest);
  await view.choose("Colour", "residual");
  assert.match(await view.text("key"), /Most unusual:\s+run07-06\s/);
  await view.press("run07-06");
  assert.equal(names[(await view.state()).member], "run07-06");
  assert.match(await view.text("status"), /residual is the member's distance from its reconstruction/);
  for (const name of ["tree", "diagram", "map"]) assert.ok(await view.count(name, alarm) > 10, name);
  await view.page.click(".mtpga-status .mtpga-link");
  assert.match(await view.text("tree"), /in the member: 1, at x 26, y 56\./);
  assert.match(await view.text("map"), /is at x 26, y 56\./);
});

pageTest("every branch of a member tells its persistence and place", "trees", async (view) => {
  const { birth, death, place: [x, y] } = expected("trees").members[4];
  await view.choose("Member", 5);
  await view.focus("tree canvas");
  const { length } = await view.model("features");
  assert.ok(birth.length > length + 10);
  const told = await view.ask("tree canvas", async (node, steps) => {
    const notes = [];
    while (notes.length < steps) {
      node.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight" }));
      await new Promise(requestAnimationFrame);
      notes.push(/in the member: .*/.exec(node.closest(".mtpga-tree").innerText)[0]);
    }
    return notes;
  }, length + birth.length);
  const short = (value, digits) => Number(Number(value).toPrecision(digits));
  birth.forEach((_, i) => assert.ok(told.includes(`in the member: ${short(birth[i] - death[i], 3)}, ` +
    `at x ${short(x[i], 6)}, y ${short(y[i], 6)}.`), `branch ${i + 1}`));
});

pageTest("an unmatched branch answers the pointer, and is let go with its member", "stray", async (view) => {
  await view.choose("Member", "5");
  const { length } = await view.model("features"), nodes = (await view.model("basis")).parent.length;
  const own = (await view.marks("map")).find(({ id }) => id >= length + nodes);
  await view.page.mouse.click(...await view.within("map", own.from));
  assert.match(await view.text("tree"), /an unmatched branch: absent; in the member: 2, at x 7\./);
  await view.choose("Member", "6");
  assert.equal((await view.state()).pinned, -1);
});

pageTest("a peak has one number in a member and in its reconstruction", "runs", async (view) => {
  for (const name of ["run01-01", "run23-01", "run23-10"]) {
    await view.choose("Member", name);
    const [rebuilt, own] = await view.askHost((node) => node.explorer.shown().map(({ tree }) =>
      [...tree.node.keys()].sort((p, q) => tree.high[q] - tree.high[p]).slice(0, 2)
        .map((row) => tree.node[row])));
    assert.deepEqual(own, rebuilt);
  }
});

pageTest("a lit branch is drawn in both trees, though they have no room for it", "many-branches", async (view) => {
  await view.choose("Member", 1);
  const drawn = async () => (await view.marks("tree")).map(({ id }) => id), before = await drawn();
  const id = await view.askHost(({ explorer: { model: { members, features } } }) =>
    features.length + members.node.slice(1000).find((node) => node >= 0));
  assert.ok(!before.includes(id));
  await view.set({ hovered: id });
  const marks = (await view.marks("tree")).filter((mark) => mark.id === id);
  assert.deepEqual(marks.map(({ from: [x] }) => x > 0), [true, true]);
});
