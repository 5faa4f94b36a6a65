/* An axis's ends say how far it is known to be straight: the way from the
 * origin to each is a geodesic. They are found by backtracking from the extreme
 * scores, at up to one matching a step. */
#ifndef MT_PGA_ENDS_H
#define MT_PGA_ENDS_H

#include "tree/basis.h"

/* The least distance from the origin to an end, over the end's score: the 0.99
 * that the help states, with room for rounding. */
#define MT_STRAIGHT 0.9901

/* A retreat, or step of backtracking, keeps this share of an end's score. After
 * MT_MOST_RETREATS of them it is 1e-5 of what it was, and is put on the origin.
 */
#define MT_RETREAT 0.75
enum { MT_MOST_RETREATS = 40 };

/* Sets `tree`, from the scratch arena, to the origin moved along one axis. */
mt_status mt_point_on_axis(mt_context *ctx, const mt_basis *basis, int axis,
                           double score, mt_tree *tree);

/* Lets each end of the last axis retreat until it is straight. */
mt_status mt_straighten_ends(mt_context *ctx, const mt_basis *basis);

/* The same by small steps at first, for ends that were straight until the basis
 * changed a little. */
mt_status mt_straighten_gently(mt_context *ctx, const mt_basis *basis);

#endif
