/* An area opening and then an area closing (Vincent, 1993), which flatten the
 * peaks and fill the pits that have fewer than `min_cells` vertices. Few peaks
 * are each flooded by a priority queue until they are large enough. Many would
 * flood the same vertices over and over, so their areas come from the merge
 * tree. Both take O(n log n), and neither sorts the field. */
#ifndef MT_FIELD_AREA_H
#define MT_FIELD_AREA_H

#include "field/scalars.h"

/* Gives the field new values, in the scratch arena. A piece of the domain that
 * is too small becomes a hole, and a field with no other is refused. */
mt_status mt_filter_by_area(mt_context *ctx, int min_cells, mt_scalars *field);

#endif
