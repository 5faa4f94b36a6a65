/* Scores from distances, by landmark MDS (de Silva and Tenenbaum, 2004):
 * classical scaling of the landmarks, each weighted by the members nearest to
 * it; Gower's formula to place every member; and then the principal components
 * of all members. For n members and L landmarks it takes n L distances, and
 * O(n L^2 + L^3) steps.
 *
 * Axes come in stages: 1 and 2, up to 4, up to 8, and so on. Each stage adds
 * landmarks, and takes its scores from what the earlier scores leave. So no
 * score depends on the rank. */
#ifndef MT_PGA_MDS_H
#define MT_PGA_MDS_H

#include "pga/landmarks.h"

/* Gives `rank` columns of scores: centred, uncorrelated, and of falling
 * variance. The landmarks go in the keep arena, and share the members' trees.
 */
mt_status mt_landmark_mds(mt_context *ctx, const mt_members *members, int rank,
                          mt_landmarks *landmarks, double *scores);

#endif
