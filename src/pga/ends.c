#include "pga/ends.h"

#include "base/threads.h"
#include "base/vector.h"
#include "metric/match.h"

mt_status mt_point_on_axis(mt_context *ctx, const mt_basis *basis, int axis,
                           double score, mt_tree *tree) {
  const size_t length = mt_move_length(basis);
  MT_TRY(mt_tree_like(ctx->scratch, &basis->origin, tree));
  MT_COPY(tree->low, mt_direction(basis, axis), length);
  mt_scale(tree->low, score, length);
  mt_apply_move(basis, tree->low, tree);
  return MT_OK;
}

/* An upper bound on the squared distance, which spares most matchings: each
 * node is matched with itself, or if it is a leaf perhaps deleted. */
static double cost_in_place(const mt_tree *a, const mt_tree *b) {
  double sum = 0;
  for (int i = 0; i < a->n; i++) {
    const double cost = mt_node_cost(a, i, b, i);
    const bool is_leaf = i >= a->n_roots && a->below[i] + b->below[i] == 0;
    sum += is_leaf ? mt_min(cost, mt_node_cost(a, i, b, -1) +
                                      mt_node_cost(b, i, a, -1))
                   : cost;
  }
  return sum;
}

/* Each retreat is the square of the last, down to MT_RETREAT. */
typedef struct {
  const mt_basis *basis;
  double first_retreat;
} straightening;

static mt_status straighten(mt_context *ctx, void *data, ptrdiff_t side) {
  const straightening *job = data;
  const mt_basis *basis = job->basis;
  double *end = mt_last_ends(basis) + side, retreat = job->first_retreat;
  const double length = mt_axis_length(basis, basis->rank - 1);
  mt_tree origin;
  MT_TRY(mt_point_on_axis(ctx, basis, basis->rank - 1, 0, &origin));
  for (int i = 0; *end != 0; i++) {
    const mt_mark mark = mt_arena_mark(ctx->scratch);
    const double needed = mt_square(MT_STRAIGHT * length * *end);
    mt_tree tree;
    MT_TRY(mt_point_on_axis(ctx, basis, basis->rank - 1, *end, &tree));
    double cost = cost_in_place(&origin, &tree);
    if (cost >= needed)
      MT_TRY(mt_match_trees(ctx, &origin, &tree, NULL, NULL, &cost));
    mt_arena_rewind(ctx->scratch, mark);
    if (cost >= needed) break;
    *end = i < MT_MOST_RETREATS ? *end * retreat : 0;
    retreat = mt_max(mt_square(retreat), MT_RETREAT);
  }
  return MT_OK;
}

static mt_status straighten_both(mt_context *ctx, straightening job) {
  return mt_parallel_if_large(
      ctx, MT_WORK_PER_NODE * 16.0 * job.basis->origin.n, 2, straighten, &job);
}

mt_status mt_straighten_ends(mt_context *ctx, const mt_basis *basis) {
  return straighten_both(ctx, (straightening){basis, MT_RETREAT});
}

mt_status mt_straighten_gently(mt_context *ctx, const mt_basis *basis) {
  static const double GENTLE_RETREAT = 0.98;
  return straighten_both(ctx, (straightening){basis, GENTLE_RETREAT});
}
