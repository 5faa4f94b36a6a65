#include "tree/basis.h"

#include <math.h>

#include "base/vector.h"

mt_status mt_basis_new(mt_arena *arena, const mt_space *space,
                       const mt_tree *origin, int room, mt_basis *basis) {
  *basis = (mt_basis){.origin = *origin,
                      .domain = space->domain,
                      .nests = mt_is_raw_tree(space)};
  MT_NEW(arena, basis->least, origin->n);
  MT_NEW(arena, basis->most, origin->n);
  MT_NEW_ZEROED(arena, basis->direction, (size_t)room * mt_move_length(basis));
  MT_NEW_ZEROED(arena, basis->ends, 2 * (size_t)room);
  MT_NEW_ZEROED(arena, basis->limits, 2 * (size_t)room);
  for (int b = 0; b < origin->n; b++) {
    const int above = origin->parent[b];
    const bool is_free = !space->normalises || above < 0;
    basis->least[b] = is_free ? -INFINITY : 0;
    basis->most[b] = is_free                   ? INFINITY
                     : above < origin->n_roots ? space->part_scale[above]
                                               : basis->most[above];
  }
  return MT_OK;
}

double mt_axis_length(const mt_basis *basis, int axis) {
  const double *direction = mt_direction(basis, axis);
  return sqrt(mt_dot(direction, direction, mt_move_length(basis)));
}

bool mt_points_backwards(const mt_basis *basis) {
  const double *direction = mt_last_direction(basis);
  double largest = 0;
  for (size_t i = 0; i < mt_move_length(basis); i++)
    if (fabs(direction[i]) > fabs(largest) * (1 + MT_TIE))
      largest = direction[i];
  return largest < 0;
}

void mt_sum_moves(const mt_basis *basis, const double *scores, int count,
                  double *move) {
  const size_t length = mt_move_length(basis);
  memset(move, 0, length * sizeof *move);
  for (int k = 0; k < count; k++)
    mt_add_scaled(move, scores[k], mt_direction(basis, k), length);
}

static void move_and_clamp(const mt_basis *basis, const double *move,
                           mt_tree *tree) {
  const mt_tree *origin = &basis->origin;
  const int n = origin->n;
  for (int b = 0; b < n; b++) {
    const double low = origin->low[b] + move[b];
    const double high = origin->high[b] + move[n + b];
    const double middle = (low + high) / 2;
    tree->low[b] =
        mt_min(mt_max(mt_min(low, middle), basis->least[b]), basis->most[b]);
    tree->high[b] =
        mt_min(mt_max(mt_max(high, middle), basis->least[b]), basis->most[b]);
  }
}

static void move_and_stop(const mt_basis *basis, const double *move,
                          mt_tree *tree) {
  const mt_tree *origin = &basis->origin;
  for (int b = 0, n = origin->n; b < n; b++) {
    const double low_move = move[b], high_move = move[n + b];
    const double share = mt_valid_share(basis, b, low_move, high_move);
    double low = origin->low[b] + share * low_move;
    double high = origin->high[b] + share * high_move;
    low = mt_min(mt_max(low, basis->least[b]), basis->most[b]);
    high = mt_min(mt_max(high, low), basis->most[b]);
    /* A branch that stops on the diagonal must not be left a sliver. */
    const double length = origin->high[b] - origin->low[b];
    const bool vanishes =
        share < 1 && share * (low_move - high_move) > length * (1 - 1e-14);
    tree->low[b] = low;
    tree->high[b] = vanishes ? low : high;
  }
}

static void move_places(const mt_basis *basis, const double *move,
                        mt_tree *tree) {
  const mt_tree *origin = &basis->origin;
  if (mt_is_flat(&basis->domain)) {
    for (size_t i = 2 * (size_t)origin->n; i < mt_move_length(basis); i++)
      tree->low[i] = origin->low[i] + move[i];
    return;
  }
  double from[MT_MOST_PLACES], step[MT_MOST_PLACES], to[MT_MOST_PLACES];
  for (int b = 0; b < origin->n; b++) {
    mt_get_place(origin, origin->low, b, from);
    mt_get_place(origin, move, b, step);
    mt_take_step(&basis->domain, from, step, to, NULL);
    mt_set_place(origin, tree->low, b, to);
  }
}

void mt_step_to(const mt_basis *basis, int b, const mt_tree *tree, int node,
                double *step) {
  double from[MT_MOST_PLACES];
  mt_get_place(&basis->origin, basis->origin.low, b, from);
  mt_get_place(tree, tree->low, node, step);
  mt_step_between(&basis->domain, from, step, step);
}

void mt_steps_to(const mt_basis *basis, const mt_tree *tree, const int *partner,
                 double *move) {
  for (int b = 0; tree->n_places > 0 && b < basis->origin.n; b++) {
    const int other = partner ? partner[b] : b;
    double step[MT_MOST_PLACES] = {0};
    if (other >= 0) mt_step_to(basis, b, tree, other, step);
    mt_set_place(&basis->origin, move, b, step);
  }
}

void mt_apply_move(const mt_basis *basis, const double *move, mt_tree *tree) {
  (basis->held > 0 ? move_and_stop : move_and_clamp)(basis, move, tree);
  if (tree->n_places > 0) move_places(basis, move, tree);
  if (basis->nests) mt_nest(tree->n, tree->parent, tree->low, tree->high);
  mt_tree_measure(tree);
}

void mt_reconstruct(const mt_basis *basis, const double *scores,
                    mt_tree *tree) {
  mt_sum_moves(basis, scores, basis->rank, tree->low);
  mt_apply_move(basis, tree->low, tree);
}
