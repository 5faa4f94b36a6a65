/* The tree with the least weighted sum of squared distances to the members. */
#ifndef MT_GEOMETRY_BARYCENTER_H
#define MT_GEOMETRY_BARYCENTER_H

#include "metric/members.h"

typedef struct {
  const double *weights; /* positive and summing to 1; NULL for equal ones */
  double size;           /* a share of all branches; 0 for the default */
  int max_branches;      /* 0 for no limit but `size` */
  double tolerance; /* stop when the energy falls by less than this share */
  int max_rounds;
  const mt_tree *start; /* NULL to start at a medoid */
} mt_barycenter_options;

/* Alternates matching and averaging, and returns the best iterate with its
 * weighted mean squared distance. `arena` is neither the scratch arena nor one
 * that the member set grows in. Not for use inside a task. */
mt_status mt_barycenter(mt_context *ctx, mt_arena *arena, const mt_space *space,
                        const mt_members *members,
                        const mt_barycenter_options *options, mt_tree *tree,
                        double *energy);

/* The same as the origin of a basis, so with no raw branch clamped; and with
 * each member's matching. */
mt_status mt_find_origin(mt_context *ctx, mt_arena *arena,
                         const mt_space *space, const mt_members *members,
                         const mt_barycenter_options *options, mt_tree *origin,
                         mt_reply **replies);

#endif
