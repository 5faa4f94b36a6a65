/* F statistics of one term for many branches, and their maximum under
 * resampling (Westfall and Young). A shuffle costs O(units * branches *
 * columns). */
#ifndef MT_SCORE_MAXIMA_H
#define MT_SCORE_MAXIMA_H

#include "base/context.h"

/* Matrices are by column, with a row for each of n units. A response's error is
 * its residual sum of squares times `pooling`. With `weights`, it is the HC2
 * error where that is greater; R/infer-flip.R defines them and `partners`. */
typedef struct {
  int n, n_branches, n_columns;
  const double *responses; /* each branch's half persistence, then midpoint */
  const double *basis;     /* the model's orthonormal columns */
  const int *own;          /* whether each of those is the term's */
  double pooling;
  const double *weights, *partners; /* both NULL, or for sign flips only */
} mt_term;

/* A branch's statistic is the term's sum of squares over the error: for both
 * responses together or, if that is greater, for the persistence alone. */
mt_status mt_branch_statistics(mt_context *ctx, const mt_term *term,
                               double *statistics);

/* The greatest statistic for each of `count` shuffles. In a shuffle s, unit i
 * gets row |s[i]| - 1, with the sign of s[i]. */
mt_status mt_shuffled_maxima(mt_context *ctx, const mt_term *term,
                             const int *shuffles, int count, double *maxima);

#endif
