/* The stable method's scores. They come in stages: 1 and 2, up to 4, up to 8,
 * and so on. Each stage adds landmarks and keeps the earlier scores, so no
 * score depends on the rank. The first adds landmarks until its layout settles.
 *
 * Nearly all the time goes to the n L distances. So for many large members we
 * first try their outlines, which are their most persistent branches, and keep
 * that layout if some exact distances show that it misses little. */
#ifndef MT_LAYOUT_LAYOUT_H
#define MT_LAYOUT_LAYOUT_H

#include "layout/landmarks.h"

bool mt_tries_outlines(const mt_tree *trees, int n);

/* Gives `rank` columns of scores: centred, uncorrelated, and of falling
 * variance. The set is in the order of mt_order_trees(). The landmarks go in
 * the keep arena. */
mt_status mt_find_layout(mt_context *ctx, const mt_space *space,
                         const mt_members *members, int rank,
                         mt_landmarks *landmarks, double *scores);

#endif
