// Where a tree's branches stand, so that no two lines cross.
"use strict";
var mtpga = mtpga || {};

mtpga.planar = (() => {
  /** @param {Branches} tree @param {number} row */
  const persistence = (tree, row) => tree.high[row] - tree.low[row];

  /** Persistent branches get more room, so that noise cannot crowd them.
   * @param {Branches} tree @param {number} row @param {number} longest */
  const room = (tree, row, longest) =>
    0.02 + Math.sqrt(persistence(tree, row) / (persistence(tree, longest) || 1));

  /** The rows that are `kept`, and their ancestors.
   * @param {Branches} tree @param {boolean[]} kept */
  function withParents({ parent }, kept) {
    for (let row = kept.length - 1; row >= 0; row--) {
      if (kept[row] && parent[row] >= 0) kept[parent[row]] = true;
    }
    return [...kept.keys()].filter((row) => kept[row]);
  }

  /** The `count` most persistent rows and the wanted ones, with their parents.
   * @param {Branches} tree @param {number} count
   * @param {(row: number) => boolean} isWanted */
  function choose(tree, count, isWanted) {
    const rows = [...tree.node.keys()];
    if (rows.length <= count) return rows;
    const sorted = Float64Array.from(rows, (row) => persistence(tree, row)).sort();
    const cut = sorted[rows.length - count];
    let ties = sorted.lastIndexOf(cut) + 1 - (rows.length - count);
    return withParents(tree, rows.map((row) => persistence(tree, row) > cut ||
      persistence(tree, row) === cut && ties-- > 0 || isWanted(row)));
  }

  /** The origin's siblings take turns on the left and the right. A branch keeps
   * its side wherever it appears, so trees look alike. @param {Basis} basis */
  function sides({ parent, branch }) {
    const isLeft = parent.map(() => false), turn = parent.map(() => true);
    for (const b of [...parent.keys()].sort((p, q) => branch[p] - branch[q])) {
      if (parent[b] < 0) continue;
      isLeft[b] = turn[parent[b]];
      turn[parent[b]] = !isLeft[b];
    }
    return isLeft;
  }

  /** Each of `rows`' places, from 0 to 1. Children that leave their parent
   * nearer its extremum stand nearer to it, so the others pass them by.
   * @param {Branches} tree @param {number[]} rows @param {boolean} descending
   * @param {boolean[]} leftNodes */
  function tree(tree, rows, descending, leftNodes) {
    const place = new Float64Array(tree.node.length);
    /** @param {number} row */
    const isLeft = (row) => leftNodes[tree.node[row]] ?? row % 2 === 1;
    // The room that each branch's subtree takes on either side of it.
    const left = place.slice(), right = place.slice();
    for (const row of rows) left[row] = right[row] = room(tree, row, 0) / 2;
    const [leftUsed, rightUsed] = [left.slice(), right.slice()];
    const children = rows.slice(1);
    for (const row of [...children].reverse()) {
      (isLeft(row) ? left : right)[tree.parent[row]] += left[row] + right[row];
    }
    const innerFirst = [...children].sort((p, q) =>
      descending ? tree.low[q] - tree.low[p] : tree.high[p] - tree.high[q]);
    for (const row of innerFirst) {
      const used = isLeft(row) ? leftUsed : rightUsed, above = tree.parent[row];
      place[row] = isLeft(row) ? -used[above] - right[row] : used[above] + left[row];
      used[above] += left[row] + right[row];
    }
    place[0] = left[0];
    for (const row of children) place[row] += place[tree.parent[row]];
    return place.map((x) => x / (left[0] + right[0]));
  }

  /** A diagram's pairs as bars, by falling persistence.
   * @param {Branches} pairs @param {number[]} rows */
  function bars(pairs, rows) {
    const place = new Float64Array(pairs.node.length);
    const sorted = [...rows].sort((p, q) => persistence(pairs, q) - persistence(pairs, p));
    let used = 0;
    for (const row of sorted) {
      const own = room(pairs, row, sorted[0]);
      place[row] = used + own / 2;
      used += own;
    }
    return place.map((x) => x / used);
  }

  return { persistence, withParents, choose, sides, tree, bars };
})();
