/* Cuts a sequence into phases of consecutive members with the least summed
 * spread, by dynamic programming (Fisher 1958). A phase's spread is the sum of
 * its pairs' squared distances over its length. O(most n^2) time. */
#ifndef MT_GEOMETRY_PHASES_H
#define MT_GEOMETRY_PHASES_H

#include "base/context.h"

typedef struct {
  const double *distances; /* the lower triangle, by column */
  int n, n_phases, most;   /* 1 <= n_phases <= most <= n */
} mt_phasing;

/* Gives each member's phase, from 0, and the least spread of 1 .. most phases.
 * Of equal cuts, the earliest is taken. */
mt_status mt_phases(mt_context *ctx, const mt_phasing *phasing, int *phase,
                    double *spreads);

#endif
