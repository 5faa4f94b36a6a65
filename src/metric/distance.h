/* Distances between many trees, on all threads. */
#ifndef MT_METRIC_DISTANCE_H
#define MT_METRIC_DISTANCE_H

#include "tree/tree.h"

/* The squared distance, with the same bits either way round. */
mt_status mt_squared_distance(mt_context *ctx, const mt_tree *a,
                              const mt_tree *b, double *cost);

/* The pairs of `a` and `b` in the order of an n_a by n_b matrix; or if `b` is
 * NULL, and n_b is n_a, those within `a` in the order of its lower triangle.
 * Both by column. */
typedef struct {
  const mt_tree *a, *b;
  int n_a, n_b;
} mt_pairs;

ptrdiff_t mt_pair_count(const mt_pairs *pairs);

/* The members of pair `index`. Within `a`, i is above j. */
void mt_pair_at(const mt_pairs *pairs, ptrdiff_t index, int *i, int *j);

/* The squared distances of pairs first, first + stride, and so on. */
mt_status mt_squared_distances(mt_context *ctx, const mt_pairs *pairs,
                               ptrdiff_t first, ptrdiff_t stride,
                               double *costs);

/* The squared distance from each of the first n trees to the next. */
mt_status mt_chain_costs(mt_context *ctx, const mt_tree *trees, int n,
                         double *costs);

static inline ptrdiff_t mt_strided_count(ptrdiff_t count, ptrdiff_t first,
                                         ptrdiff_t stride) {
  return first < count ? (count - first - 1) / stride + 1 : 0;
}

#endif
