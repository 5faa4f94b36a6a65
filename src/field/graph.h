/* Which neighbours of each vertex of a graph lie uphill. */
#ifndef MT_FIELD_GRAPH_H
#define MT_FIELD_GRAPH_H

#include "field/scalars.h"

/* Those of v are uphill[start[v]] .. uphill[start[v + 1] - 1]. The arrays
 * belong to the scratch arena. */
typedef struct {
  int *start, *uphill;
} mt_graph_slopes;

/* Uphill is towards the maxima if `sign` is 1, towards the minima if it is -1,
 * and both ways if it is 0. */
mt_status mt_find_graph_slopes(mt_context *ctx, const mt_scalars *field,
                               int sign, mt_graph_slopes *slopes);

#endif
