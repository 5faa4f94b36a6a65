/* A member's cost as a function of its score on the basis's last axis, with its
 * earlier scores fixed. Evaluating it takes a matching. Under a fixed matching
 * it is piecewise quadratic, takes O(nodes) steps, and is minimised by damped
 * Newton steps. */
#ifndef MT_PGA_LINE_H
#define MT_PGA_LINE_H

#include "metric/members.h"

/* The arrays belong to the scratch arena. */
typedef struct {
  const mt_basis *basis;
  const double *direction;
  mt_member *member;
  double *base;      /* the move along the earlier axes */
  mt_tree tree;      /* the reconstruction that was matched last */
  int *partner;      /* and its matching */
  bool is_penalised; /* whether a fixed matching's cost has the penalty */
  double *nested;    /* room for each raw node's two values and their rates */
} mt_line;

/* Starts `reply` at the member's anchor, its matching at a score of zero. What
 * follows then depends only on the member and the basis. */
mt_status mt_line_open(mt_context *ctx, const mt_basis *basis,
                       const double *scores, mt_member *member, mt_line *line,
                       mt_reply *reply);

/* Matches at a score, into the line's own `partner`. */
mt_status mt_line_match(mt_context *ctx, mt_line *line, double score,
                        double *cost);

/* The same, and makes that the reply if it is cheaper. */
mt_status mt_line_try(mt_context *ctx, mt_line *line, double score,
                      mt_reply *best, double *cost);

/* Under a fixed matching, what the origin's nodes cost at a score. */
double mt_line_cost(const mt_line *line, const int *partner, double score);

/* How curved that cost is there, in units of the score's square, or 1 if less.
 * It can be more only where raw branches are pushed by their parents. */
double mt_line_curvature(const mt_line *line, const int *partner, double score);

/* Moves `score` to the minimum of that, and returns the fall in cost. */
double mt_line_descend(const mt_line *line, const int *partner, double *score);

/* Once its branches have shrunk to the diagonal, the reconstruction hardly
 * changes with the score, which is then ill-determined. So the fit adds a
 * quadratic penalty on leaving the valid values, beyond any excess that there
 * is at a score of zero. */
double mt_line_penalty(const mt_line *line, double score);

#endif
