#include "tree/member.h"

#include <math.h>

#include "base/sort.h"
#include "tree/adjust.h"

static double low_of(const mt_branches *part, int b) {
  return mt_min(part->birth[b], part->death[b]);
}

static double high_of(const mt_branches *part, int b) {
  return mt_max(part->birth[b], part->death[b]);
}

static mt_status check_values(mt_context *ctx, const mt_branches *part,
                              double scale) {
  double largest = 0;
  for (int b = 0; b < part->n; b++) {
    const double ends[2] = {fabs(part->birth[b]), fabs(part->death[b])};
    if (isnan(ends[0]) || isnan(ends[1]) ||
        (isinf(ends[0]) && part->birth[b] == part->death[b]))
      return mt_refuse(ctx, "its values are missing, or the same infinity", b);
    const double size =
        mt_max(isinf(ends[0]) ? 0 : ends[0], isinf(ends[1]) ? 0 : ends[1]) *
        scale;
    if (!(size <= MT_LARGEST_VALUE))
      return mt_refuse(ctx,
                       "a value beyond 1e140 is too large to square; "
                       "rescale the data",
                       b);
    largest = mt_max(largest, size);
  }
  if (largest > 0 && largest < MT_SMALLEST_VALUE)
    return mt_refuse(ctx,
                     "all its values are below 1e-140, too small to "
                     "square; rescale the data",
                     -1);
  return MT_OK;
}

static mt_status check_nesting(mt_context *ctx, const mt_branches *part) {
  for (int b = 0; b < part->n; b++) {
    const int above = part->parent[b];
    if (isinf(part->birth[b]) || isinf(part->death[b]))
      return mt_refuse(ctx, "the tree metric needs finite branches", b);
    if (above < 0) continue;
    if (low_of(part, b) < low_of(part, above) ||
        high_of(part, b) > high_of(part, above))
      return mt_refuse(ctx, "the branch lies outside its parent", b);
    if (part->relative_low &&
        !(0 <= part->relative_low[b] && part->relative_high[b] <= 1 &&
          part->relative_low[b] <= part->relative_high[b]))
      return mt_refuse(ctx, "its relative values lie outside [0, 1]", b);
  }
  return MT_OK;
}

static void add_pairs(const mt_branches *part, int root, double scale,
                      mt_draft *draft) {
  for (int b = 0; b < part->n; b++) {
    const double low = low_of(part, b), high = high_of(part, b);
    if (isfinite(low) && isfinite(high))
      mt_draft_add(draft, root, b, low * scale, high * scale);
  }
}

static void add_child(const mt_space *space, const mt_branches *part, int b,
                      int above, int parent_node, double scale,
                      mt_draft *draft) {
  double low = 0, high = 0;
  const double from = low_of(part, above), length = high_of(part, above) - from;
  if (!space->normalises) {
    low = low_of(part, b);
    high = high_of(part, b);
  } else if (part->relative_low) {
    low = part->relative_low[b];
    high = part->relative_high[b];
  } else if (length > 0) {
    low = (low_of(part, b) - from) / length;
    high = (high_of(part, b) - from) / length;
  }
  mt_draft_add(draft, parent_node, b, low * scale, high * scale);
}

static mt_status add_tree(mt_context *ctx, const mt_space *space,
                          const mt_branches *part, int k, mt_draft *draft) {
  if (!part->parent) return mt_refuse(ctx, "it has no hierarchy", -1);
  mt_listing listing;
  MT_TRY(mt_list_forest(ctx, part->n, part->parent, &listing));
  if (listing.n_roots != 1)
    return mt_refuse(ctx, "a tree needs exactly one root",
                     listing.n_roots ? listing.order[1] : -1);
  MT_TRY(check_nesting(ctx, part));
  int *parent, *node;
  MT_NEW(ctx->scratch, parent, part->n);
  MT_NEW(ctx->scratch, node, part->n);
  MT_COPY(parent, part->parent, part->n);
  if (!part->relative_low)
    MT_TRY(mt_adjust_parents(ctx, space, part->birth, part->death, &listing,
                             parent));
  const int root = listing.order[0];
  const double scale = space->part_scale[k];
  node[root] = k;
  draft->source[k] = root;
  draft->low[k] = low_of(part, root) / space->root_scale * scale;
  draft->high[k] = high_of(part, root) / space->root_scale * scale;
  for (int i = 1; i < part->n; i++) {
    const int b = listing.order[i];
    node[b] = draft->n;
    add_child(space, part, b, parent[b], node[parent[b]], scale, draft);
  }
  return MT_OK;
}

mt_status mt_place_branch(mt_context *ctx, const mt_space *space,
                          const mt_branches *part, int k, int b,
                          double *place) {
  const mt_domain *domain = &space->domain;
  double position[MT_MOST_AXES];
  if (domain->n_axes == 0) return MT_OK;
  if (part->n_axes != domain->n_axes)
    return mt_refuse(ctx, "its positions lack or exceed the metric's axes", -1);
  for (int axis = 0; axis < domain->n_axes; axis++) {
    position[axis] = part->position[axis][b];
    if (!isfinite(position[axis]))
      return mt_refuse(ctx, "its position is missing, and `place` needs it", b);
  }
  mt_embed(domain, space->part_scale[k], position, place);
  for (int d = 0; d < domain->n_places; d++)
    if (!(fabs(place[d]) <= MT_LARGEST_VALUE))
      return mt_refuse(ctx, "its position times `place` is too large to square",
                       b);
  return MT_OK;
}

/* For part k's root, and its other nodes from `first` on. */
static mt_status place_nodes(mt_context *ctx, const mt_space *space,
                             const mt_branches *part, int k, int first,
                             const mt_draft *draft) {
  if (space->is_tree)
    MT_TRY(mt_place_branch(ctx, space, part, k, draft->source[k],
                           mt_draft_place(draft, k)));
  for (int node = first; node < draft->n; node++)
    MT_TRY(mt_place_branch(ctx, space, part, k, draft->source[node],
                           mt_draft_place(draft, node)));
  return MT_OK;
}

mt_status mt_member_tree(mt_context *ctx, mt_arena *arena,
                         const mt_space *space, const mt_branches *parts,
                         mt_tree *tree) {
  const mt_mark mark = mt_arena_mark(ctx->scratch);
  size_t room = (size_t)space->n_parts;
  for (int k = 0; k < space->n_parts; k++) room += (size_t)parts[k].n;
  mt_draft draft;
  MT_TRY(mt_draft_new(ctx, room, space->domain.n_places, &draft));
  for (int k = 0; k < space->n_parts; k++) mt_draft_add(&draft, -1, -1, 0, 0);
  for (int k = 0; k < space->n_parts; k++) {
    const double scale = space->part_scale[k];
    const int first = draft.n;
    MT_TRY(check_values(ctx, &parts[k],
                        space->is_tree ? scale / space->root_scale : scale));
    if (space->is_tree)
      MT_TRY(add_tree(ctx, space, &parts[k], k, &draft));
    else
      add_pairs(&parts[k], k, scale, &draft);
    if (draft.n_places > 0)
      MT_TRY(place_nodes(ctx, space, &parts[k], k, first, &draft));
  }
  MT_TRY(mt_tree_build(ctx, arena, &draft, tree));
  mt_arena_rewind(ctx->scratch, mark);
  return MT_OK;
}
