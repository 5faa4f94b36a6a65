/* Which neighbours of each vertex of a graph lie uphill. */
#ifndef MT_FIELD_GRAPH_H
#define MT_FIELD_GRAPH_H

#include "field/scalars.h"

/* Those of v are uphill[start[v]] .. uphill[start[v + 1] - 1]. The arrays
 * belong to the scratch arena. */
typedef struct {
  int *start, *uphill;
} mt_graph_slopes;

/* Uphill is towards the maxima if `descending`, else towards the minima. */
mt_status mt_find_graph_slopes(mt_context *ctx, const mt_scalars *field,
                               bool descending, mt_graph_slopes *slopes);

#endif
