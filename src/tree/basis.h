/* A tree, and straight lines along which its branches move. */
#ifndef MT_TREE_BASIS_H
#define MT_TREE_BASIS_H

#include "base/sort.h"
#include "tree/tree.h"

#define MT_LARGEST_SCORE 1e146

/* A choice goes to the earlier candidate unless the later is better by this
 * share, so that rounding, and with it the data's unit, decides nothing. */
#define MT_TIE 1e-9

/* A move is laid out as a tree's values are: the lows, the highs, and the steps
 * from the origin's places. */
typedef struct {
  /* In a raw tree, a node of the origin may lie outside its parent, where an
   * axis can reach it. Only what is matched or returned is clamped. */
  mt_tree origin;
  mt_domain domain;
  double *least, *most; /* the valid range of each node's values */
  bool nests;           /* a raw tree's nodes are also kept in their parents */
  int rank;
  double *direction; /* a move for each axis, of length 1 or less */
  double *ends;      /* for each axis, the scores at alpha 0 and 1 */
  double *limits;    /* and as far as any training member would go each way */
  /* Scores are free on all but the first `held` axes, which are the paper's or
   * from a fit of version 1. On those, a score between an end and its limit is
   * put on the end, so training members lie between the ends. */
  int held;
  int samples; /* how many scores the paper's method tries; otherwise 0 */
} mt_basis;

/* A basis of no axes, with room for `room`. It shares the origin's arrays. */
mt_status mt_basis_new(mt_arena *arena, const mt_space *space,
                       const mt_tree *origin, int room, mt_basis *basis);

static inline size_t mt_move_length(const mt_basis *basis) {
  return mt_value_count(&basis->origin);
}

static inline double *mt_direction(const mt_basis *basis, int axis) {
  return basis->direction + (size_t)axis * mt_move_length(basis);
}

static inline double *mt_axis_ends(const mt_basis *basis, int axis) {
  return basis->ends + 2 * (size_t)axis;
}

/* 1, unless the axis is empty or the stable method has shortened it. */
double mt_axis_length(const mt_basis *basis, int axis);

/* The axis that is being fitted, or projected on. */
static inline double *mt_last_direction(const mt_basis *basis) {
  return mt_direction(basis, basis->rank - 1);
}

static inline double *mt_last_ends(const mt_basis *basis) {
  return mt_axis_ends(basis, basis->rank - 1);
}

static inline double *mt_last_limits(const mt_basis *basis) {
  return basis->limits + 2 * (size_t)(basis->rank - 1);
}

/* How much of its move node b can make, and stay valid. */
static inline double mt_valid_share(const mt_basis *basis, int b,
                                    double low_move, double high_move) {
  const double low = basis->origin.low[b], high = basis->origin.high[b];
  const double shrink = low_move - high_move;
  double share = 1;
  if (shrink > high - low) share = (high - low) / shrink;
  if (low + low_move < basis->least[b])
    share = mt_min(share, (basis->least[b] - low) / low_move);
  if (high + high_move > basis->most[b])
    share = mt_min(share, (basis->most[b] - high) / high_move);
  return share;
}

/* Whether the last direction must be reversed, by the rule that its largest
 * entry is positive. */
bool mt_points_backwards(const mt_basis *basis);

/* The sum of the first `count` directions, each times its score. */
void mt_sum_moves(const mt_basis *basis, const double *scores, int count,
                  double *move);

/* Sets a tree that is like the origin to the origin plus `move`, which may be
 * the tree's own `low`. A branch that would become invalid takes the nearest
 * valid values; but with held axes it stops on its way. */
void mt_apply_move(const mt_basis *basis, const double *move, mt_tree *tree);

/* The step from the place of the origin's node b to that of a tree's `node`. */
void mt_step_to(const mt_basis *basis, int b, const mt_tree *tree, int node,
                double *step);

/* Sets a move's steps to those that lead to each node's partner in `tree`, and
 * to zero for a node with none. A NULL `partner` is the node itself, and then
 * `move` may be the tree's own `low`. */
void mt_steps_to(const mt_basis *basis, const mt_tree *tree, const int *partner,
                 double *move);

/* Sums the moves and applies them, for a score on each axis. */
void mt_reconstruct(const mt_basis *basis, const double *scores, mt_tree *tree);

#endif
