// Which member is selected, and which branch is lit.
"use strict";
var mtpga = mtpga || {};

/**
 * @typedef {object} Branch One that can be lit.
 * @property {number} id Ids count the features, then the origin's nodes, and
 *   then the rows of `Members`. A matched row has its node's id.
 * @property {number} node -1 if only the selected member has it.
 * @property {number} part
 * @property {string} name
 * @property {string} colour
 * @property {Feature} [feature]
 */

mtpga.focus = (() => {
  /** @param {Model} model */
  const firstOwn = ({ features, basis }) => features.length + basis.parent.length;

  /** @param {Model} model @param {number} node @param {number} row Of `Members`. */
  const idFor = (model, node, row) => node < 0 ? firstOwn(model) + row
    : model.featureOf.get(node) ?? model.features.length + node;

  /** @param {Model} model @param {Branches} tree @param {number} row */
  const idOf = (model, { node, first = 0 }, row) => idFor(model, node[row], first + row);

  /** A branch's row in a tree, or -1.
   * @param {Model} model @param {Branches} tree @param {Branch} branch */
  const rowOf = (model, tree, { id }) =>
    tree.node.findIndex((_, row) => idOf(model, tree, row) === id);

  /** @param {App} app @param {number} id @returns {Branch | undefined} */
  function branch({ model, state }, id) {
    if (id < 0) return undefined;
    const { basis, parts, members } = model, feature = model.features[id], colour = "#1f2933";
    if (members && id >= firstOwn(model)) {
      const part = parts.findIndex((_, k) =>
        id - firstOwn(model) < members.first[state.member * parts.length + k + 1]);
      return { id, node: -1, part, colour, name: "an unmatched branch" };
    }
    const node = feature?.node ?? id - model.features.length, part = basis.part[node];
    const label = `${parts.length > 1 ? `${parts[part].name} ` : ""}${basis.branch[node]}`;
    return {
      id, node, part, feature, colour: feature?.colour ?? colour,
      name: `${feature ? "feature" : "branch"} ${label}`,
    };
  }

  /** @param {App} app */
  const lit = (app) => branch(app, app.state.hovered >= 0 ? app.state.hovered : app.state.pinned);

  /** The selected member's branch that its reconstruction misses most.
   * @param {App} app */
  function missed(app) {
    const { members } = app.model, row = members?.missed[app.state.member] ?? -1;
    return members && row >= 0 ? branch(app, idFor(app.model, members.node[row], row)) : undefined;
  }

  /** The part on show: a lit branch brings its own. @param {App} app */
  const part = (app) => lit(app)?.part ?? app.state.part;

  /** Moves to some scores, which may be a member's. What belonged to the last
   * member alone is let go. @param {App} app @param {number[]} scores */
  function move({ model, state, set }, scores, member = -1) {
    /** @param {number} id */
    const kept = (id) => member !== state.member && id >= firstOwn(model) ? -1 : id;
    const level = model.columns[state.colour]?.level[member] ?? state.picked;
    set({
      member, scores, hovered: kept(state.hovered), pinned: kept(state.pinned),
      picked: level === state.picked ? level : null,
    });
  }

  /** Moves to a member, or for -1 to the origin.
   * @param {App} app @param {number} member */
  const select = (app, member) =>
    move(app, app.model.axes.map((axis) => axis.scores[member] ?? 0), member);

  /** Keeps a branch lit, or lets it go. @param {App} app @param {number} id */
  function pin(app, id) {
    const { state, set } = app;
    set({ pinned: state.pinned === id ? -1 : id, part: branch(app, id)?.part ?? state.part });
  }

  return { idOf, rowOf, branch, lit, missed, part, move, select, pin };
})();
