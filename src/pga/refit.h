/* Many fits of parts of one ensemble, each on a thread of its own. */
#ifndef MT_PGA_REFIT_H
#define MT_PGA_REFIT_H

#include "pga/fit.h"

typedef struct {
  const mt_space *space;
  const mt_tree *trees;
  int n_trees;
  mt_fit_settings fit;
  bool needs_residuals; /* or else only the costs to the origin are given */
} mt_refit_options;

/* Fits the trees at `train`, which may repeat, and projects those at `test`.
 * The caller provides the room for the results. */
typedef struct {
  int n_train, n_test;
  const int *train, *test;
  double *scores, *costs; /* of the tested, as mt_project() gives them */
  double *squares; /* of the fitted, summed: to the origin, then each score */
} mt_refit;

/* Each gives what one fit of its members alone would; but without
 * `needs_residuals`, an axis may have the other sign. */
mt_status mt_refit_all(mt_context *ctx, const mt_refit_options *options,
                       const mt_refit *refits, int count);

#endif
