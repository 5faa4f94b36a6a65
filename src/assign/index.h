/* Nested boxes over one side's nodes, to find those of least reduced cost:
 * the bound on their cost to a given node, less their price. A box's bound
 * never exceeds the reduced cost of a node in it, even after rounding, so a box
 * that is skipped hides nothing.
 *
 * Kerber, Morozov and Nigmetov (2017), "Geometry helps to compare persistence
 * diagrams", doi:10.1145/3064175, speed up an auction with a like search. */
#ifndef MT_ASSIGN_INDEX_H
#define MT_ASSIGN_INDEX_H

#include "assign/ranking.h"

/* MT_FAN to this power exceeds INT_MAX, so any side fits. */
enum { MT_MOST_LEVELS = 8 };

/* MT_FAN sibling boxes, laid out for vector instructions. */
typedef struct {
  double least_along[MT_FAN], most_along[MT_FAN];
  double least_across[MT_FAN], most_across[MT_FAN];
  double least_extra[MT_FAN], most_extra[MT_FAN];
  double most_price[MT_FAN], least_slack[MT_FAN];
} mt_boxes;

/* Their extent in one coordinate of the places. */
typedef struct {
  double least[MT_FAN], most[MT_FAN];
} mt_spans;

/* Level 0 has a box for each MT_FAN nodes. The side's prices may fall after the
 * index is built, but must not rise. */
typedef struct {
  const mt_side *side;
  int levels;
  mt_boxes *boxes[MT_MOST_LEVELS];
  mt_spans *spans[MT_MOST_LEVELS]; /* n_places for each of `boxes` */
  bool has_avx2;
  uint64_t tags; /* the bits that number a node; see ranking.h */
} mt_index;

/* Asks for the few best nodes for node `node` of side `from`, among those whose
 * reduced cost is below `best.floor`; and if `all` is not NULL, for every node
 * whose reduced cost is below `reach`. */
typedef struct {
  const mt_side *from;
  int node;
  mt_ranked best;
  double reach;
  int n_all, *all;
} mt_query;

mt_status mt_index_build(mt_context *ctx, const mt_side *side, mt_index *index);

/* Tightens the lowest box around `node`, after its price has fallen. */
void mt_index_refresh(const mt_index *index, int node);

/* Returns roughly how many steps it took. */
long mt_index_query(const mt_index *index, mt_query *query);

#endif
