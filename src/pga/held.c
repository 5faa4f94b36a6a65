/* The constants here are part of what a stored fit means: changing one changes
 * its scores. */
#include "pga/held.h"

enum { MOST_MATCHINGS = 30, MOST_STEPS_BEYOND = 4096 };

/* Matching again is not worth a smaller share of the cost than this. */
static const double WORTH_MATCHING = 0.01;

static mt_status improve(mt_context *ctx, mt_line *l, double score,
                         mt_reply *best, bool *is_better) {
  const double before = best->cost;
  double cost;
  MT_TRY(mt_line_try(ctx, l, score, best, &cost));
  *is_better = cost < before;
  return MT_OK;
}

/* Clamps a score to the ends, unless it is outside the training members' range.
 */
static double clamp_score(const mt_basis *basis, double unclamped,
                          mt_reply *reply) {
  const double *ends = mt_last_ends(basis);
  const double *limits = mt_last_limits(basis);
  reply->unbounded[0] = mt_min(reply->unbounded[0], unclamped);
  reply->unbounded[1] = mt_max(reply->unbounded[1], unclamped);
  if (unclamped < limits[0] || unclamped > limits[1]) return unclamped;
  return mt_min(mt_max(unclamped, ends[0]), ends[1]);
}

static mt_status descend_from_zero(mt_context *ctx, mt_line *l,
                                   mt_reply *best) {
  bool is_better = true;
  for (int i = 0; i < MOST_MATCHINGS && is_better; i++) {
    double unclamped = best->score;
    const double fall = mt_line_descend(l, best->partner, &unclamped);
    const double score = clamp_score(l->basis, unclamped, best);
    if (score == best->score || (i > 0 && fall <= WORTH_MATCHING * best->cost))
      break;
    MT_TRY(improve(ctx, l, score, best, &is_better));
  }
  return MT_OK;
}

/* Steps on past an end while the cost falls. */
static mt_status sample_beyond(mt_context *ctx, mt_line *l, double step,
                               mt_reply *best) {
  mt_reply further = *best;
  bool is_better = true;
  MT_NEW(ctx->scratch, further.partner, l->tree.n);
  for (int k = 1; k <= MOST_STEPS_BEYOND && is_better; k++)
    MT_TRY(improve(ctx, l, best->score + k * step, &further, &is_better));
  if (clamp_score(l->basis, further.score, best) == best->score) return MT_OK;
  best->score = further.score;
  best->cost = further.cost;
  MT_COPY(best->partner, further.partner, l->tree.n);
  return MT_OK;
}

/* The paper's rule: the best of some even samples, and the origin. */
static mt_status search_samples(mt_context *ctx, mt_line *l, mt_reply *best) {
  const double *ends = mt_last_ends(l->basis);
  const int last = l->basis->samples - 1;
  const double step = (ends[1] - ends[0]) / last;
  double cost;
  if (step == 0) return MT_OK;
  for (int k = 0; k <= last; k++)
    MT_TRY(mt_line_try(ctx, l, k < last ? ends[0] + k * step : ends[1], best,
                       &cost));
  if (best->score == ends[0]) return sample_beyond(ctx, l, -step, best);
  if (best->score == ends[1]) return sample_beyond(ctx, l, step, best);
  return MT_OK;
}

mt_status mt_search_held(mt_context *ctx, mt_line *l, mt_reply *best) {
  return l->basis->samples > 0 ? search_samples(ctx, l, best)
                               : descend_from_zero(ctx, l, best);
}
