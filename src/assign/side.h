/* The two sides of a problem as the solver holds them, and the flows that match
 * them. Equal points are one node with a count, so that heavy ties cost
 * nothing. A node's flows and its `unmatched` always add up to that count. */
#ifndef MT_ASSIGN_SIDE_H
#define MT_ASSIGN_SIDE_H

#include "assign/problem.h"

/* Nodes to a box of the index, and to a node of the next coarser problem.
 * Speed only, but order.c needs the first to be a power of the second. */
enum { MT_FAN = 16, MT_COARSENING = 4 };

/* The arrays belong to the scratch arena. Those of doubles are padded to a
 * multiple of MT_FAN with nodes that nothing can match. Places follow `high`,
 * as they do in mt_points. */
typedef struct {
  int n, n_places;
  double *low, *high, *extra;
  double *deletion; /* the cost of staying unmatched */
  double *price;    /* at most `deletion`, and equal to it if left unmatched */
  int *first_point; /* node i is points first_point[i] .. [i + 1] - 1 */
  int *unmatched;   /* how many of its points */
  int *first_flow;  /* a linked list, or -1 */
} mt_side;

/* `amount` points of node[0], a row, are matched with as many of node[1]. */
typedef struct {
  int node[2], next[2];
  int amount;
} mt_flow;

/* Rows are side 0 and columns side 1. `problem` is NULL if the lower bound on
 * extra costs is to be taken as exact. Searches start from side `first`, and
 * the other side's prices are where the solver starts. */
typedef struct {
  mt_side side[2];
  const mt_assignment *problem;
  int first;
  double patience; /* the scans that searches may still take */
  mt_flow *flows;
  int n_flows, spare_flow;
} mt_network;

static inline int mt_padded(int n) {
  return (n + MT_FAN - 1) / MT_FAN * MT_FAN;
}

static inline int mt_point_count(const mt_side *side, int node) {
  return side->first_point[node + 1] - side->first_point[node];
}

/* Coordinates along and across the diagonal: a rotation by 45 degrees. */
#define MT_SQRT_HALF 0.70710678118654752

static inline double mt_along(double low, double high) {
  return (low + high) * MT_SQRT_HALF;
}

static inline double mt_across(double low, double high) {
  return (high - low) * MT_SQRT_HALF;
}

static inline double mt_cost_bound(const mt_side *a, int i, const mt_side *b,
                                   int j) {
  double cost =
      mt_square(a->low[i] - b->low[j]) + mt_square(a->high[i] - b->high[j]);
  if (a->n_places > 0)
    cost += mt_place_cost(a->n_places, a->low + i, a->high + i, b->low + j,
                          b->high + j);
  return cost + mt_square(a->extra[i] - b->extra[j]);
}

/* Coordinate d of every node's place. */
static inline double *mt_side_places(const mt_side *side, int d) {
  return side->high + (d + 1) * (side->high - side->low);
}

mt_status mt_side_of_points(mt_context *ctx, const mt_points *points,
                            mt_side *side);

/* Merges each MT_COARSENING nodes into one at their centre, of mean count. */
mt_status mt_side_coarsened(mt_context *ctx, const mt_side *fine,
                            mt_side *coarse);

/* Makes room for the flows, and unmatches everything. */
mt_status mt_network_reset(mt_context *ctx, mt_network *network);

void mt_flow_add(mt_network *network, int row, int column, int amount);
void mt_flow_reduce(mt_network *network, int flow, int amount);

#endif
