/* A matching problem: two sets of intervals, the rows and the columns.
 *
 * Matching two points costs the squared distance between their (low, high),
 * that between their places, and an extra cost. Leaving one unmatched costs
 * (high - low)^2 / 2 plus its `extra` squared. The extra cost of a pair is at
 * least the squared difference of their `extra`s, and exactly that if either is
 * zero, so it is asked for only where that bound cannot settle the matter. */
#ifndef MT_ASSIGN_PROBLEM_H
#define MT_ASSIGN_PROBLEM_H

#include "base/context.h"

enum { MT_MOST_PLACES = 6 };

/* Any order is right, but mt_order_spatially() gives a fast one. `repeats`
 * marks a point that can stand in for the one before it. The blocks `low` and
 * `high` are followed, at the same spacing, by one for each of the `n_places`
 * coordinates of a place. */
typedef struct {
  int n, n_places;
  const double *low, *high, *extra;
  const bool *repeats;
} mt_points;

typedef mt_status (*mt_extra_cost)(mt_context *ctx, void *data, int row,
                                   int column, double *cost);

/* `prices` is NULL, or has room for a number for each column, from which a
 * later problem with the same columns can start: that one sets `warm`. Any
 * finite prices give the right answer. */
typedef struct {
  mt_points rows, columns;
  mt_extra_cost extra_cost;
  void *data;
  double *prices;
  bool warm;
} mt_assignment;

static inline double mt_square(double x) {
  return x * x;
}

/* The squared distance between two places, given their points' entries in
 * `low` and `high`. */
static inline double mt_place_cost(int n_places, const double *low_a,
                                   const double *high_a, const double *low_b,
                                   const double *high_b) {
  double cost = 0;
  for (ptrdiff_t d = 1; d <= n_places; d++)
    cost +=
        mt_square(high_a[d * (high_a - low_a)] - high_b[d * (high_b - low_b)]);
  return cost;
}

static inline double mt_deletion_cost(const mt_points *points, int i) {
  return mt_square(points->high[i] - points->low[i]) / 2 +
         mt_square(points->extra[i]);
}

static inline double mt_plain_cost(const mt_assignment *problem, int row,
                                   int column) {
  const mt_points *a = &problem->rows, *b = &problem->columns;
  const double cost = mt_square(a->low[row] - b->low[column]) +
                      mt_square(a->high[row] - b->high[column]);
  if (a->n_places == 0) return cost;
  return cost + mt_place_cost(a->n_places, a->low + row, a->high + row,
                              b->low + column, b->high + column);
}

static inline mt_status mt_pair_cost(mt_context *ctx,
                                     const mt_assignment *problem, int row,
                                     int column, double *cost) {
  const double a = problem->rows.extra[row], b = problem->columns.extra[column];
  double extra = mt_square(a - b);
  if (a > 0 && b > 0)
    MT_TRY(problem->extra_cost(ctx, problem->data, row, column, &extra));
  *cost = mt_plain_cost(problem, row, column) + extra;
  return MT_OK;
}

#endif
