/* How much energy each of the origin's nodes saves, and how sensitive the
 * energy is to its values, with the matchings fixed: O(members * nodes * rank)
 * steps. A lossy copy of a basis drops and quantises nodes by these. */
#ifndef MT_PGA_WORTH_H
#define MT_PGA_WORTH_H

#include "metric/members.h"

/* `matched` has a block of nodes for the origin and for each axis. It sums the
 * squared scores of the members that match the node, with 1 for the origin. */
typedef struct {
  double *gain; /* the energy that the node saves, without its descendants */
  double *matched;
} mt_worth;

/* Member j's scores start at scores[j * basis->rank]. */
mt_status mt_find_worth(mt_context *ctx, const mt_members *members,
                        const mt_basis *basis, const double *scores,
                        const mt_reply *replies, const mt_worth *worth);

#endif
