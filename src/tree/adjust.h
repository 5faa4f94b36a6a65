/* Moves branches up their tree, so that the metric is stable where saddles or
 * lengths nearly coincide. Only parents change. The slack comes first, and then
 * the paper's three epsilons; vignette("method") has the rules. */
#ifndef MT_TREE_ADJUST_H
#define MT_TREE_ADJUST_H

#include "tree/hierarchy.h"
#include "tree/tree.h"

/* `listing` is that of `parent`, which has one root. Both are changed in place,
 * and the listing still has parents before their children. */
mt_status mt_adjust_parents(mt_context *ctx, const mt_space *space,
                            const double *birth, const double *death,
                            mt_listing *listing, int *parent);

#endif
