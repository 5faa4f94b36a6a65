#include "pga/paper.h"

#include <math.h>

#include "base/vector.h"
#include "pga/constraints.h"
#include "pga/project.h"

static void aim_at_farthest(const mt_fitting *f) {
  const mt_residuals matrix = mt_fitting_residuals(f, f->best);
  double *direction = mt_last_direction(f->basis),
         *ends = mt_last_ends(f->basis);
  int farthest = 0;
  for (int j = 1; j < f->members->n; j++)
    if (f->best[j].cost > f->best[farthest].cost) farthest = j;
  mt_residual_row(&matrix, farthest, 0, f->basis->origin.n, f->moves,
                  direction);
  MT_COPY(direction, f->moves, mt_move_length(f->basis));
  ends[1] = mt_normalise(direction, mt_move_length(f->basis));
  ends[0] = -ends[1];
}

/* The paper's closed form is the regression line of the residuals on the
 * scores, read at each end. */
static mt_status refit_ends(mt_context *ctx, const mt_fitting *f,
                            mt_ends *moves) {
  const mt_residuals matrix = mt_fitting_residuals(f, f->best);
  const int n = f->members->n;
  const double *ends = mt_last_ends(f->basis);
  double mean = 0, spread = 0;
  for (int j = 0; j < n; j++) mean += f->best[j].score / n;
  for (int j = 0; j < n; j++) spread += mt_square(f->best[j].score - mean);
  if (spread == 0) return MT_OK;
  for (int end = 0; end < 2; end++) {
    for (int j = 0; j < n; j++)
      f->columns[j] =
          1.0 / n + (ends[end] - mean) * (f->best[j].score - mean) / spread;
    MT_TRY(mt_combine_residuals(ctx, &matrix, f->columns, 1, moves->move[end]));
  }
  MT_TRY(mt_shorten_moves(ctx, moves));
  mt_join_moves(moves);
  return MT_OK;
}

mt_status mt_fit_paper_axis(mt_context *ctx, mt_fitting *f) {
  const size_t length = mt_move_length(f->basis);
  double *direction = mt_last_direction(f->basis),
         *ends = mt_last_ends(f->basis);
  double *limits = mt_last_limits(f->basis), best_ends[2] = {0};
  double best = INFINITY, energy;
  mt_ends moves;
  MT_TRY(mt_ends_new(ctx->scratch, f->basis, &moves));
  /* Until the axis is finished, every member is held between its ends. */
  limits[0] = -MT_LARGEST_SCORE;
  limits[1] = MT_LARGEST_SCORE;
  aim_at_farthest(f);
  for (int round = 0; round < f->options->max_rounds; round++) {
    if (round > 0) MT_TRY(refit_ends(ctx, f, &moves));
    MT_TRY(mt_enforce_constraints(ctx, &moves));
    MT_TRY(mt_fitting_ask(ctx, f, mt_held_job, false, &energy));
    const double before = best;
    if (energy < best) {
      mt_fitting_accept(f);
      for (int j = 0; j < f->members->n; j++)
        *mt_last_score(f, j) = f->best[j].score;
      MT_COPY(f->moves, direction, length);
      MT_COPY(best_ends, ends, 2);
    }
    best = f->energies->values[f->energies->count++] = mt_min(energy, best);
    if (!(energy < before * (1 - f->options->tolerance))) break;
  }
  MT_COPY(direction, f->moves, length);
  MT_COPY(ends, best_ends, 2);
  MT_COPY(limits, best_ends, 2);
  for (int j = 0; j < f->members->n; j++) {
    limits[0] = mt_min(limits[0], f->best[j].unbounded[0]);
    limits[1] = mt_max(limits[1], f->best[j].unbounded[1]);
  }
  return MT_OK;
}
