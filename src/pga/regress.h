/* Geodesic regression: the loop of fitting.h, with an axis for each column of
 * the model matrix, and the scores in proportion to that column. */
#ifndef MT_PGA_REGRESS_H
#define MT_PGA_REGRESS_H

#include "pga/fitting.h"

/* Column k of the model matrix starts at columns[k * members->n]. The columns
 * are orthonormal, and span the intercept. All arrays are the caller's. */
typedef struct {
  int n_columns;
  const double *columns;
  const mt_reply *before; /* each member's matching with the origin */
  mt_reply *after;        /* and with its fitted tree */
  double *sizes; /* a score on axis k is sizes[k] times the entry of column k */
  bool converged;
} mt_regression;

/* Gives its axes to a basis that has none, but has room for them. The energy is
 * never above the origin's. */
mt_status mt_regress(mt_context *ctx, const mt_members *members,
                     const mt_fit_options *options, mt_basis *basis,
                     mt_regression *model);

#endif
