const assert = require("node:assert/strict");
const { expected, pageTest } = require("./browser.js");

/** How light the map is a little way around a point, from 0 to 255. */
const lightness = (view, at) => view.ask("map canvas", (node, [x, y]) => {
  const { data } = node.getContext("2d").getImageData(x - 8, y - 8, 17, 17), greys = [];
  for (let i = 0; i < data.length; i += 4) {
    if (data[i] === data[i + 2] && data[i] < 252 && data[i + 3] === 255) greys.push(data[i]);
  }
  return greys.sort((p, q) => p - q)[greys.length >> 1];
}, at);

for (const [name, planes] of [["series", 1], ["map", 1], ["volume", 3]]) {
  pageTest(`the map marks a member's extrema on its field: ${name}`, name, async (view) => {
    assert.match(await view.text("map"), /Typical places/);
    const bare = await view.count("map", "#464646");
    await view.choose("Member", 5);
    const marks = await view.marks("map"), { place } = expected(name).members[4];
    const [tall, small] = [0, 1].map((k) => marks.filter(({ id }) => id === k));
    assert.deepEqual([tall.length, small.length], [planes, planes]);
    assert.ok(tall[0].from[0] < small[0].from[0]);
    if (name === "series") {
      assert.ok(tall[0].from[1] < small[0].from[1]);
      assert.match(await view.text("map"), /On the member's field/);
    } else {
      assert.ok(await view.count("map", "#464646") > bare + 1000);
      for (const { from } of tall) assert.ok(await lightness(view, from) > 170);
    }
    const [x, y] = small[0].from;
    await view.page.mouse.click(...await view.within("map", [x, y]));
    const where = ["lon", "lat", "depth"].slice(0, place.length)
      .map((title, d) => `${title} ${place[d][1].replace("-", "\u2212")}`).join(", ");
    assert.ok((await view.text("map")).includes(`Feature 2 is at ${where}.`), where);
    assert.match(await view.text("tree"), /Persistence of feature 2/);
    assert.match(await view.ask("arrow.mtpga-lit", (node) => node.textContent), /^2 \(\d+% of PG\d\)/);
  });
}

pageTest("a branch of the tree lights its place on the map", "map", async (view) => {
  const [x, y] = (await view.marks("tree")).find(({ id }) => id === 1).from;
  const { x: lon } = expected("map").drivers.find(({ branch }) => branch === 2);
  await view.page.mouse.move(...await view.within("tree", [x, y]));
  assert.match(await view.text("map"), new RegExp(`Feature 2 is typically at lon ${lon},`));
});

pageTest("with a fit by place, a feature moves as the point is dragged", "sphere", async (view) => {
  const { layout } = expected("sphere"), { mouse } = view.page, found = [];
  await mouse.move(...await view.place([0, 0]));
  await mouse.down();
  for (const member of [0, 4]) {
    await mouse.move(...await view.place(layout[member]));
    const marks = await view.marks("map");
    found.push([0, 1].map((k) => marks.find(({ id }) => id === k).from[0]));
  }
  await mouse.up();
  assert.match(await view.text("map"), /In the reconstruction/);
  assert.ok(Math.abs(found[1][0] - found[0][0]) < 1, "the tall peak stays");
  assert.ok(found[1][1] - found[0][1] > 30, "the small one goes east");
});

pageTest("a lit feature is outlined where the field is above half its height", "runs", async (view) => {
  await view.choose("Member", "run01-01");
  const small = await view.box("map canvas");
  await view.press("Enlarge");
  await view.set({ pinned: 0 });
  await view.state();
  assert.ok((await view.box("map canvas")).height > 2 * small.height);
  assert.ok(await view.isInWindow("map canvas") && await view.isInWindow("layout canvas"));
  assert.match(await view.text("map"), /Feature 1 is at x 16, y 15\. Outlined/);
  // A hill of width 4 is above half its height for 7 cells; the other is 10 away.
  const [[x, y], [other]] = (await view.marks("map")).sort((p, q) => p.id - q.id).map(({ from }) => from);
  await view.askHost((node) => { node.explorer.model.features[0].colour = "#00FF00"; });
  await view.set({ hovered: 0 });
  const { left, right, bottom } = await view.pixels("map", "#00FF00"), cell = (x - other) / 10;
  for (const reach of [x - left, right - x, bottom - y]) assert.ok(Math.abs(reach - 3.5 * cell) < 2.5);
  await view.press("Shrink");
  await view.state();
  assert.equal((await view.box("map canvas")).height, small.height);
});

pageTest("an axis's composite takes the field's place", "runs", async (view) => {
  await view.choose("Member", "run01-01");
  assert.ok(await view.count("map", "#464646") > 5000);
  await view.choose("Show", "PG1 composite");
  assert.match(await view.text("map"), /change per unit of PG1: \u2212([\d.]+)\1/);
  assert.ok(await view.count("map", "#464646") < 50 && await view.count("map", "#F7F7F7") > 5000);
});
