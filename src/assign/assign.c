#include "assign/assign.h"

#include <math.h>

#include "assign/certify.h"
#include "assign/dense.h"
#include "assign/few.h"
#include "assign/guess.h"
#include "assign/paths.h"
#include "base/sort.h"

/* Speed only. A side of fewer nodes is searched from alone, with no guess. It
 * equals WORTH_COARSENING in guess.c, below which there is no guess to have. */
enum { SHORT_SIDE = 64 };

/* Starting prices may be this many times the total cost. That loses 3 of a
 * double's 16 digits, and leaves 3 to spare for the certificate's 1e-10. */
static const double MOST_PRICE_PER_COST = 1e3;

/* Gives out each node's points in order. */
static mt_status read_partners(mt_context *ctx, const mt_network *network,
                               int *partner) {
  const mt_side *rows = &network->side[0], *columns = &network->side[1];
  int *next_column;
  MT_NEW(ctx->scratch, next_column, columns->n);
  MT_COPY(next_column, columns->first_point, columns->n);
  mt_fill_ints(partner, rows->first_point[rows->n], -1);
  for (int i = 0; i < rows->n; i++) {
    int row = rows->first_point[i];
    for (int f = rows->first_flow[i]; f >= 0; f = network->flows[f].next[0])
      for (int k = 0; k < network->flows[f].amount; k++)
        partner[row++] = next_column[network->flows[f].node[1]]++;
  }
  return MT_OK;
}

/* Sums from the matching itself, never from prices, which can cancel. */
static mt_status total_cost(mt_context *ctx, const mt_network *network,
                            double *total) {
  const mt_side *rows = &network->side[0], *columns = &network->side[1];
  *total = 0;
  for (int i = 0; i < rows->n; i++) {
    *total += rows->unmatched[i] * rows->deletion[i];
    for (int f = rows->first_flow[i]; f >= 0; f = network->flows[f].next[0]) {
      double cost;
      MT_TRY(mt_pair_cost(ctx, network->problem, rows->first_point[i],
                          columns->first_point[network->flows[f].node[1]],
                          &cost));
      *total += network->flows[f].amount * cost;
    }
  }
  for (int j = 0; j < columns->n; j++)
    *total += columns->unmatched[j] * columns->deletion[j];
  return MT_OK;
}

static double largest_price(const mt_network *network) {
  const mt_side *second = &network->side[!network->first];
  double largest = 0;
  for (int j = 0; j < second->n; j++)
    largest = mt_max(largest, fabs(second->price[j]));
  return largest;
}

/* With a short side, it is quickest to search from it alone, and to let the
 * other start as unmatched. Otherwise good prices matter more: the old ones,
 * unless they prove poor, or else a guess. Gives the largest to begin with. */
static mt_status solve_quickly(mt_context *ctx, mt_network *network,
                               double *largest) {
  const mt_assignment *problem = network->problem;
  const mt_side *columns = &network->side[1];
  const int shorter = columns->n < network->side[0].n;
  if (network->side[shorter].n < SHORT_SIDE) {
    const mt_side *longer = &network->side[!shorter];
    network->first = shorter;
    MT_COPY(longer->price, longer->deletion, longer->n);
  } else if (!problem->warm) {
    MT_TRY(mt_guess_prices(ctx, network));
  } else {
    for (int j = 0; j < columns->n; j++)
      columns->price[j] = mt_min(problem->prices[columns->first_point[j]],
                                 columns->deletion[j]);
    if (mt_guesses_well(network)) {
      bool is_solved;
      *largest = largest_price(network);
      MT_TRY(mt_try_by_paths(ctx, network, &is_solved));
      if (is_solved) return MT_OK;
      MT_TRY(mt_guess_prices(ctx, network));
    }
  }
  *largest = largest_price(network);
  return mt_solve_by_paths(ctx, network);
}

/* From zero, no price ever exceeds the total cost, so rounding cannot mislead
 * the search. A start with far larger prices, as beside pairs capped at a huge
 * value, may have: then we solve again from zero. */
static mt_status solve_precisely(mt_context *ctx, mt_network *network,
                                 double *cost) {
  double largest;
  MT_TRY(solve_quickly(ctx, network, &largest));
  MT_TRY(total_cost(ctx, network, cost));
  if (largest <= MOST_PRICE_PER_COST * *cost) return MT_OK;
  const mt_side *second = &network->side[!network->first];
  memset(second->price, 0, (size_t)second->n * sizeof *second->price);
  MT_TRY(mt_solve_by_paths(ctx, network));
  return total_cost(ctx, network, cost);
}

static mt_status assign_by_paths(mt_context *ctx, const mt_assignment *problem,
                                 int *partner, double *cost) {
  const mt_mark mark = mt_arena_mark(ctx->scratch);
  mt_network network = {.problem = problem};
  mt_side *columns = &network.side[1];
  MT_TRY(mt_side_of_points(ctx, &problem->rows, &network.side[0]));
  MT_TRY(mt_side_of_points(ctx, &problem->columns, columns));
  MT_TRY(solve_precisely(ctx, &network, cost));
  if (ctx->session->hooks.certify) MT_TRY(mt_certify(ctx, &network, *cost));
  MT_TRY(read_partners(ctx, &network, partner));
  for (int j = 0; problem->prices && j < columns->n; j++)
    problem->prices[columns->first_point[j]] = columns->price[j];
  mt_arena_rewind(ctx->scratch, mark);
  return MT_OK;
}

static mt_status assign_small(mt_context *ctx, const mt_assignment *problem,
                              int *partner, double *cost) {
  if (mt_is_few(problem)) return mt_assign_few(ctx, problem, partner, cost);
  double largest;
  MT_TRY(mt_assign_dense(ctx, problem, partner, cost, &largest));
  if (largest <= MOST_PRICE_PER_COST * *cost) return MT_OK;
  return assign_by_paths(ctx, problem, partner, cost);
}

/* A small problem has no certificate of its own, so it is solved twice. */
mt_status mt_assign(mt_context *ctx, const mt_assignment *problem, int *partner,
                    double *cost) {
  if (!mt_is_few(problem) && !mt_is_dense(problem))
    return assign_by_paths(ctx, problem, partner, cost);
  if (!ctx->session->hooks.certify || !problem->rows.n || !problem->columns.n)
    return assign_small(ctx, problem, partner, cost);
  mt_assignment cold = *problem;
  double certified;
  cold.warm = false;
  cold.prices = NULL;
  MT_TRY(assign_by_paths(ctx, &cold, partner, &certified));
  MT_TRY(assign_small(ctx, problem, partner, cost));
  return mt_certify_equal(ctx, *cost, certified);
}
