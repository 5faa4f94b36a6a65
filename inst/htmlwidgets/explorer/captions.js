// What the notes under the tree and the map say.
"use strict";
var mtpga = mtpga || {};

mtpga.captions = (() => {
  const { data, focus, picture: pictures, planar } = mtpga;

  /** @param {Model} model @param {ArrayLike<number>} position */
  const coordinates = ({ places }, position) =>
    places?.titles.map((title, d) => `${title} ${data.format(position[d], 6)}`).join(", ");

  /** @param {ArrayLike<number> | undefined} position */
  const ifKnown = (position) => Number.isNaN(position?.[0] ?? NaN) ? undefined : position;

  /** @param {Branches} tree @param {number} row */
  const positionOf = ({ place }, row) => ifKnown(place.map((values) => values[row]));

  /** Where a root that moves most at its death ends: in a member, or typically.
   * @param {Feature | undefined} feature @param {number} member */
  const farEnd = (feature, member) => ifKnown(member < 0 ? feature?.far?.typical
    : feature?.far?.members.map((values) => values[member]));

  /** @param {Model} model @param {Branch} branch @param {Shown[]} trees */
  const persistence = (model, branch, trees) => `Persistence of ${branch.name}: ` +
    trees.map(({ tree }) => {
      const row = focus.rowOf(model, tree, branch), position = positionOf(tree, row);
      if (row < 0) return tree.total > tree.node.length ? "not shown" : "absent";
      return data.formatBeside(planar.persistence(tree, row), Math.abs(tree.high[row])) +
        (position && tree === trees[trees.length - 1].tree ? `, at ${coordinates(model, position)}` : "");
    }).join("; in the member: ") + ".";

  /** @param {App} app @param {Branch} branch @param {Branches} tree
   * @param {boolean} isTypical @param {boolean} [hasRegion] */
  function place({ model, state }, branch, tree, isTypical, hasRegion) {
    const { name, node, feature } = branch, far = farEnd(feature, state.member);
    const position = positionOf(tree, focus.rowOf(model, tree, branch));
    const how = !isTypical ? "" : feature?.isScattered ? "scattered, with a few " : "typically ";
    const where = !position ? (isTypical && !feature ? "has no place here" : "is not here")
      : far ? `moves most at its end, ${how}at ${coordinates(model, far)}`
        : `is ${how}at ${coordinates(model, position)}`;
    return `${name[0].toUpperCase()}${name.slice(1)} ${where}.` +
      (hasRegion ? " Outlined at half height." : hasRegion === false ? " No outline." : "") +
      (model.members && node >= 0 && !hasRegion ? " Dots: in each member." : "");
  }

  /** @param {App} app @param {Places} places @param {Shown} side
   * @param {Picture} [picture] @param {Raster} [raster] */
  function ground(app, { titles, pictures: { length } }, { isMember, tree }, picture, raster) {
    const { model, state } = app, isVolume = titles.length === 3;
    const key = picture && raster ? [": ", ...pictures.key(picture, raster)] : ["."];
    if (state.composite >= 0) {
      return [`The fields' ${isVolume ? "greatest " : ""}change per unit of ` +
        model.axes[state.composite].name, ...key];
    }
    if (raster) {
      const extreme = model.parts[focus.part(app)].descending ? "greatest" : "least";
      return [`The member's field${isVolume ? `, at its ${extreme}` : ""}`, ...key];
    }
    if (isMember) {
      return [picture ? "On the member's field." : length === 0 ? "In the member."
        : `In the member. The page has the fields of ${length} others.`];
    }
    return [`${tree.place.length > 0 ? "In the reconstruction" : "Typical places"}. ` +
      (model.members ? `Click a member for its own${length ? ", on its field" : ""}.` : "")];
  }

  return { farEnd, persistence, place, ground };
})();
