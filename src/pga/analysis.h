/* Summary statistics of a fit, and checks of its constraints. Matrices are by
 * column, with a row for each member. */
#ifndef MT_PGA_ANALYSIS_H
#define MT_PGA_ANALYSIS_H

#include "tree/basis.h"

/* From the scores, and the squared distances after 0 .. rank axes: each axis's
 * projected variance, and the share of the energy that is gone after it. Both
 * are zero if the members do not vary. */
void mt_explained(int n, int rank, const double *scores, const double *costs,
                  double *projected, double *removed);

/* Pearson's r over the entries of x that are not NaN. NaN if either side has no
 * variance beyond rounding. */
double mt_correlation(int n, const double *x, const double *y);

/* How well one axis keeps its constraints, on the trees at its ends. */
typedef struct {
  double straightness;  /* the lesser distance to an end, over its score */
  double collinearity;  /* minus the cosine between the moves to the ends */
  double orthogonality; /* the largest absolute cosine with another axis */
  double end_to_end;    /* the distance between the ends, over the length */
} mt_axis_check;

mt_status mt_check_axes(mt_context *ctx, const mt_basis *basis,
                        mt_axis_check *checks);

#endif
