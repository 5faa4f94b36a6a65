/* Pairs a field's peaks with its saddles by the elder rule. A peak is a maximum
 * in a descending sweep, and a minimum otherwise.
 *
 * Every vertex belongs to the basin of a peak that it can climb to. Regions can
 * only merge at a vertex whose ways up lead into different basins, so only
 * those are sorted and swept. */
#ifndef MT_FIELD_SWEEP_H
#define MT_FIELD_SWEEP_H

#include "field/scalars.h"

/* Peaks from the eldest to the youngest. Peak p lies at vertex[p], and merges
 * into peak parent[p] at the vertex saddle[p]. Both are -1 for the eldest of
 * each piece of the domain. The arrays belong to the scratch arena. */
typedef struct {
  int n;
  int *vertex, *saddle, *parent;
  int *basin; /* if asked for, a peak for each vertex, and -1 in a hole */
} mt_peaks;

mt_status mt_sweep_field(mt_context *ctx, const mt_scalars *field,
                         bool descending, bool with_basins, mt_peaks *peaks);

#endif
