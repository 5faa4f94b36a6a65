const assert = require("node:assert/strict");
const { expected, pageTest, laptop } = require("./browser.js");

/** For each of `changes` to the state, the rows of what is then shown. They
 * travel as JSON, since the drivers are slow to carry objects. */
const shownRows = ({ askHost }, changes, side) => askHost((node, [changes, side]) => {
  const { model, set, shown } = node.explorer;
  return JSON.stringify(changes.map((change) => model.parts.flatMap(({ name, descending }, part) => {
    set({ ...change, part });
    const { low, high, parent, node, place } = shown()[side].tree;
    return node.map((b, row) => ({
      part: name,
      place: place.map((values) => values[row]),
      branch: model.basis.branch[b],
      parent: model.basis.isTree ? model.basis.branch[node[parent[row]]] ?? null : null,
      birth: descending ? high[row] : low[row],
      death: descending ? low[row] : high[row],
    })).sort((p, q) => p.branch - q.branch);
  })));
}, [changes, side]).then(JSON.parse);

function assertSameTree(rows, table) {
  const size = Math.max(...[...table.birth, ...table.death].map(Math.abs));
  assert.deepEqual(rows.map(({ part }) => part), table.part);
  assert.deepEqual(rows.map(({ branch }) => branch), table.branch);
  assert.deepEqual(rows.map(({ parent }) => parent), table.parent ?? rows.map(() => null));
  table.place.forEach((values, d) => rows.forEach(({ place }, i) =>
    assert.ok(Math.abs(place[d] - values[i]) <= 1e-9 * (1 + Math.abs(values[i])),
      `coordinate ${d} of row ${i}: ${place[d]}, not ${values[i]}`)));
  // A compiler may fuse a product with a sum, which moves the last bits.
  rows.forEach((row, i) => ["birth", "death"].forEach((end) =>
    assert.ok(Math.abs(row[end] - table[end][i]) <= 1e-13 * size,
      `${end} of branch ${row.branch}: ${row[end]}, not ${table[end][i]}`)));
}

const cases = ["trees", "diagrams", "parts", "diagram-parts", "deep", "raw", "raw-parts",
  "paper-tree", "paper-raw", "paper-diagram", "sphere", "ring", "placed", "placed-no-data",
  "rank-one", "identical",
  "one-branch", "no-data", "many-members", "many-branches", "viewer"];
for (const name of cases) {
  pageTest(`the reconstruction equals pga_reconstruct(): ${name}`, name, async (view) => {
    const { scores, trees } = expected(name === "viewer" ? "trees" : name);
    await view.set({ part: 0 });
    const [{ colour }] = await view.model("features");
    assert.ok(await view.count("diagram", colour) > 10, "the first feature is drawn");
    const found = await shownRows(view, scores.map((row) => ({ scores: row.map(Number) })), 0);
    assert.ok(found.length >= 6);
    found.forEach((rows, i) => assertSameTree(rows, trees[i]));
  }, name === "viewer" ? laptop : undefined);
}

pageTest("a clicked member is shown beside its fitted tree", "trees", async (view) => {
  const { layout, names, members, fitted } = expected("trees");
  await view.page.mouse.click(...await view.place(layout[4]));
  assert.deepEqual((await view.state()).scores, layout[4].map(Number));
  assert.ok((await view.text("status")).startsWith(names[4]));
  assert.equal(await view.value("Member"), names[4]);
  assertSameTree((await shownRows(view, [{}], 0))[0], fitted[4]);
  const [own] = await shownRows(view, [{}], 1);
  assert.deepEqual(own.map(({ birth, death }) => `${birth} ${death}`).sort(),
    members[4].birth.map((birth, i) => `${+birth} ${+members[4].death[i]}`).sort());
  assert.match(await view.text("tree"), new RegExp(`in the member: (\\d+ of )?${own.length} branches`));
});

for (const name of ["parts", "deep"]) {
  pageTest(`a tree's own arrangement has no crossing: ${name}`, name, async ({ askHost }) => {
    const { pairs, crossings } = await askHost((node, trials) => {
      const { model } = node.explorer, { data, planar, reconstruct } = window.mtpga;
      const count = { pairs: 0, crossings: 0 };
      model.parts.forEach(({ descending }, part) => {
        for (const tree of [...model.names.map((_, j) => data.branchesOf(model, j, part)),
          ...trials.map((scores) => reconstruct(model, scores.map(Number), part))]) {
          const rows = planar.choose(tree, 30, (row) => row % 7 === 0);
          const x = planar.tree(tree, rows, descending, planar.sides(model.basis));
          for (const row of rows.slice(1)) {
            const saddle = (descending ? tree.low : tree.high)[row];
            const passed = rows.filter((other) => other !== row &&
              (x[other] - x[row]) * (x[other] - x[tree.parent[row]]) < 0);
            count.pairs += passed.length;
            count.crossings += passed.filter((other) =>
              tree.low[other] < saddle && saddle < tree.high[other]).length;
          }
        }
      });
      return count;
    }, expected(name).scores);
    assert.ok(pairs > 100);
    assert.equal(crossings, 0);
  });
}

pageTest("names and info stay text", "names", async (view) => {
  const { names } = expected("names");
  assert.deepEqual(await view.options("Member"),
    ["None", ...names]);
  for (const [i, name] of names.entries()) {
    await view.choose("Member", i + 1);
    assert.ok((await view.text("status")).startsWith(name));
  }
  assert.ok((await view.text("status")).includes("<i id=\"leak\"> <u id=\"leak\">"));
  assert.ok((await view.text("key")).includes("</script>"));
  assert.equal(await view.page.$("#leak"), null);
}, laptop);

pageTest("info keeps its digits, and a rounding error shows as zero", "map", async (view) => {
  await view.choose("Member", 1);
  assert.match(await view.text("status"), /time 1995\.583 /);
  assert.match(await view.text("key"), /1995\.583.*1999\.583/s);
  await view.set({ scores: [1, -1.78e-15], member: -1 });
  assert.equal(await view.text("[role=status]"), "Point PG1 1 PG2 0");
});
