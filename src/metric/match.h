/* The cheapest rooted partial isomorphism between two trees. */
#ifndef MT_METRIC_MATCH_H
#define MT_METRIC_MATCH_H

#include "tree/tree.h"

/* Roughly the steps that a small matching takes, for each node of its trees. */
enum { MT_WORK_PER_NODE = 40 };

/* What one matching with a tree leaves for the next to start from. `price` has
 * an entry for each node of that tree, and starts at zero. */
typedef struct {
  double *price;
  bool warm;
} mt_prices;

/* Gives the squared distance, and for each node of `a` its partner in `b` or
 * -1. `prices`, which belong to `b`, and `partner` may be NULL. */
mt_status mt_match_trees(mt_context *ctx, const mt_tree *a, const mt_tree *b,
                         mt_prices *prices, int *partner, double *cost);

/* For each node of `b` its partner in `a`, or -1. */
void mt_invert_matching(const mt_tree *a, const mt_tree *b, const int *partner,
                        int *inverse);

/* What node i of `a` costs by itself, with node j of `b` or deleted. */
static inline double mt_node_cost(const mt_tree *a, int i, const mt_tree *b,
                                  int j) {
  if (j < 0) return mt_square(a->high[i] - a->low[i]) / 2;
  return mt_square(a->low[i] - b->low[j]) + mt_square(a->high[i] - b->high[j]) +
         mt_place_cost(a->n_places, a->low + i, a->high + i, b->low + j,
                       b->high + j);
}

#endif
