/* With the matchings fixed, fitting axes is least squares on a matrix. Its row
 * for a member is the move from the member's point on the finished axes to the
 * branches that it matches. The matrix would be the fit's largest array, so
 * rows are computed whenever they are needed, in O(rank) steps an entry. */
#ifndef MT_PGA_RESIDUALS_H
#define MT_PGA_RESIDUALS_H

#include "metric/members.h"

/* A branch that a member leaves unmatched is observed at its own projection on
 * the diagonal. That holds from below too, or scores would run off wherever
 * branches vanish. Nothing is observed of its middle or its place, so those
 * stay where the open axes put them, less the share `ridge` of that move. */
typedef struct {
  const mt_members *members;
  const mt_basis *basis;
  int finished;         /* how many axes are; the others are open */
  const double *scores; /* member j's start at scores[j * stride] */
  size_t stride;
  const mt_reply *replies;
  double ridge;
} mt_residuals;

/* Sets the entries of nodes `from` .. `to` - 1 in member j's row. `spare` is
 * room for another. */
void mt_residual_row(const mt_residuals *matrix, ptrdiff_t j, int from, int to,
                     double *row, double *spare);

/* Each row's dot product with `move`. */
mt_status mt_residuals_times(mt_context *ctx, const mt_residuals *matrix,
                             const double *move, double *products);

/* For each of `count` columns of weights, the weighted sum of the rows, in
 * member order. */
mt_status mt_combine_residuals(mt_context *ctx, const mt_residuals *matrix,
                               const double *weights, int count, double *moves);

#endif
