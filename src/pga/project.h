/* Members' scores on a finished basis: from a distance to each landmark, or by
 * search.h on one axis after another. The jobs find a score on the basis's
 * last axis, and leave those on the earlier axes as they are. */
#ifndef MT_PGA_PROJECT_H
#define MT_PGA_PROJECT_H

#include "layout/landmarks.h"

/* Matches at a score of zero, and keeps that as the member's anchor. */
mt_status mt_anchor_job(mt_context *ctx, const mt_basis *basis,
                        const double *scores, mt_member *member,
                        mt_reply *reply);

/* The searches of search.h and held.h. They start from the anchor, so they
 * depend only on the member and the basis. */
mt_status mt_search_job(mt_context *ctx, const mt_basis *basis,
                        const double *scores, mt_member *member,
                        mt_reply *reply);
mt_status mt_held_job(mt_context *ctx, const mt_basis *basis,
                      const double *scores, mt_member *member, mt_reply *reply);

/* Member j's scores start at scores[j * rank], and its costs after 0 .. rank
 * axes at costs[j * (rank + 1)]. */
typedef struct {
  int rank;
  double *scores, *costs;
} mt_projection;

/* Places members by their distances to the landmarks. Where there are none, or
 * a member is beyond them, it is projected on each axis in turn. The set must
 * be local. */
mt_status mt_project(mt_context *ctx, const mt_members *members,
                     const mt_basis *basis, const mt_landmarks *landmarks,
                     const mt_projection *found);

/* The same for a basis that has no axes yet, so only with the costs to its
 * origin. Nothing is found if any member is beyond the landmarks. */
mt_status mt_project_on_landmarks(mt_context *ctx, const mt_members *members,
                                  const mt_basis *basis,
                                  const mt_landmarks *landmarks,
                                  const mt_projection *found, bool *any_beyond);

#endif
