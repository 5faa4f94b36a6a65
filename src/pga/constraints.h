/* The constraints of the paper's method (its section 4.3), enforced in turn
 * until all hold. Afterwards the direction is a unit vector or zero, it is
 * orthogonal to the earlier ones, and the way from the origin to each of its
 * ends is a geodesic. Both ends lie on one direction, so they are collinear by
 * construction. A round takes two matchings. */
#ifndef MT_PGA_CONSTRAINTS_H
#define MT_PGA_CONSTRAINTS_H

#include "metric/members.h"

/* The two ends of the basis's last axis, the negative one first. */
typedef struct {
  const mt_basis *basis;
  double *move[2];
  int *partner[2];
  mt_prices prices[2];
  double straightness[2];
} mt_ends;

mt_status mt_ends_new(mt_arena *arena, const mt_basis *basis, mt_ends *ends);

/* Replaces each end's move by the shortest one to the same tree, and measures
 * how much shorter that is. */
mt_status mt_shorten_moves(mt_context *ctx, mt_ends *ends);

/* Sets the last axis and its ends from the two moves. */
void mt_join_moves(const mt_ends *ends);

/* Changes the last axis and its ends until the constraints hold. */
mt_status mt_enforce_constraints(mt_context *ctx, mt_ends *ends);

#endif
