/* The point of an axis that is nearest to a member, by branch-and-bound on the
 * score with quadratic lower bounds (Breiman and Cutler, 1993). It takes about
 * five matchings, and at most 64.
 *
 * The bound: under one matching, the cost's second derivative is at most that
 * of the score's square, since the direction has at most unit length. The least
 * cost over all matchings, less that square, is therefore concave, and between
 * two evaluated scores it lies above a known parabola. This is a proof for
 * diagrams and normalised trees. A raw branch that is clamped to its parent can
 * move faster, so there we use the greater curvature seen at the two scores,
 * which may still be too low.
 *
 * The first search minimises the cost plus the penalty of line.h, which is the
 * objective of the fit's least squares. A second one minimises the cost alone,
 * within the axis's limits. If its minimum is over 2% lower, the score moves
 * towards it until the gap is 2%. Going all the way would stretch the layout,
 * and heap members on the limits. */
#ifndef MT_PGA_SEARCH_H
#define MT_PGA_SEARCH_H

#include "pga/line.h"

/* `best` starts at the anchor. */
mt_status mt_search_globally(mt_context *ctx, mt_line *line, mt_reply *best);

#endif
