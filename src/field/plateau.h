/* Where a flat extremum lies: at the vertex of its plateau that is nearest to
 * the plateau's centre. A plateau is a connected set of equal values. Distance
 * is in steps on a grid, and between the points of a graph. */
#ifndef MT_FIELD_PLATEAU_H
#define MT_FIELD_PLATEAU_H

#include "field/scalars.h"

/* Moves each of n vertices within its plateau. If `height` is not NULL, only
 * the plateau's vertices with the largest sign * height[v] are candidates. */
mt_status mt_centre_on_plateaus(mt_context *ctx, const mt_scalars *field,
                                const double *height, double sign,
                                int *vertices, int n);

#endif
