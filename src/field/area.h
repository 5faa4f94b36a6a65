/* An area opening and then an area closing (Vincent, 1993), which flatten the
 * peaks and fill the pits that have fewer than `min_cells` vertices. On a grid
 * with few peaks, a priority queue floods each until it is large enough. Many
 * floods would visit the same vertices over and over, so otherwise the areas
 * come from the merge tree. Both take O(n log n). */
#ifndef MT_FIELD_AREA_H
#define MT_FIELD_AREA_H

#include "field/scalars.h"

/* Gives the field new values, in the scratch arena. A piece of the domain that
 * is too small becomes a hole, and a field with no other is refused. */
mt_status mt_filter_by_area(mt_context *ctx, int min_cells, mt_scalars *field);

#endif
