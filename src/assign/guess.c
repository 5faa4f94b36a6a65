#include "assign/guess.h"

#include <float.h>

#include "assign/paths.h"
#include "base/sort.h"

/* All three are for speed only. With fewer nodes than this, a coarser problem
 * would not fill one box of the index. */
enum { WORTH_COARSENING = MT_FAN * MT_COARSENING };

/* A guess errs upwards by this share of the squared spacing of coarse columns:
 * a column that starts too low is passed over, and finding it a partner
 * afterwards takes far longer than lowering it would have. */
static const double UPWARD_BIAS = 0.4;

/* With more points to a node than this, merging nodes as equals misleads. */
static const double MANY_TIES = 1.25;

/* The price that would make `column` as good a partner for the row that is
 * matched with coarse column `near`. */
static double price_by_way_of(const mt_network *coarse, int near,
                              const mt_side *columns, int column) {
  const int flow = coarse->side[1].first_flow[near];
  if (flow < 0) return columns->deletion[column];
  const int row = coarse->flows[flow].node[0];
  return mt_min(mt_cost_bound(&coarse->side[0], row, columns, column) -
                    coarse->side[0].price[row],
                columns->deletion[column]);
}

/* Blends the guesses of the nearest coarse columns, by inverse distance. */
static double blended_price(const mt_network *coarse, const mt_side *columns,
                            int column) {
  const mt_side *near = &coarse->side[1];
  const int first = column / MT_COARSENING / MT_COARSENING * MT_COARSENING;
  const int count =
      near->n - first < MT_COARSENING ? near->n - first : MT_COARSENING;
  double apart[MT_COARSENING], least = DBL_MAX, sum = 0, total = 0, spacing = 0;
  for (int k = 0; k < count; k++) {
    apart[k] = mt_cost_bound(near, first + k, columns, column) + DBL_MIN;
    least = mt_min(least, apart[k]);
    spacing += apart[k] / count;
  }
  for (int k = 0; k < count; k++) {
    const double weight = mt_square(least / apart[k]);
    sum += weight * price_by_way_of(coarse, first + k, columns, column);
    total += weight;
  }
  return mt_min(sum / total + UPWARD_BIAS * spacing, columns->deletion[column]);
}

static bool has_many_ties(const mt_side *side) {
  return side->first_point[side->n] > MANY_TIES * side->n;
}

bool mt_guesses_well(const mt_network *network) {
  const mt_side *columns = &network->side[1];
  return columns->n >= WORTH_COARSENING * MT_COARSENING &&
         !has_many_ties(&network->side[0]) && !has_many_ties(columns);
}

/* Recurses to a depth of log4(n). */
mt_status mt_guess_prices(mt_context *ctx, mt_network *network) {
  mt_side *columns = &network->side[1];
  if (network->side[0].n < WORTH_COARSENING || columns->n < WORTH_COARSENING)
    return MT_OK;
  const mt_mark mark = mt_arena_mark(ctx->scratch);
  mt_network coarse = {0};
  for (int s = 0; s < 2; s++)
    MT_TRY(mt_side_coarsened(ctx, &network->side[s], &coarse.side[s]));
  MT_TRY(mt_guess_prices(ctx, &coarse));
  MT_TRY(mt_solve_by_paths(ctx, &coarse));
  for (int j = 0; j < columns->n; j++)
    columns->price[j] = blended_price(&coarse, columns, j);
  mt_arena_rewind(ctx->scratch, mark);
  return MT_OK;
}
