/* Scores on a held axis, which clamps them to its ends. The paper's method
 * takes the best of `samples` even steps, at a matching each. A fit stored as
 * version 1 alternates matching with Newton steps from zero, to a local
 * minimum. */
#ifndef MT_PGA_HELD_H
#define MT_PGA_HELD_H

#include "pga/line.h"

/* `best` starts at the anchor. */
mt_status mt_search_held(mt_context *ctx, mt_line *line, mt_reply *best);

#endif
