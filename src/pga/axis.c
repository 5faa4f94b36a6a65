#include "pga/axis.h"

#include <math.h>

#include "base/vector.h"
#include "pga/ends.h"
#include "pga/project.h"

/* The limits must hold all scores, which the search may move. They get this
 * share of the range to spare, and if a score passes even twice that we project
 * again. */
static const double MARGIN = 0.02;
enum { MOST_PROJECTIONS = 2 };

/* Sets the ends to the range of the scores. */
static double span_scores(const mt_fitting *f) {
  double *ends = mt_last_ends(f->basis);
  ends[0] = ends[1] = 0;
  for (int j = 0; j < f->members->n; j++) {
    ends[0] = mt_min(ends[0], *mt_last_score(f, j));
    ends[1] = mt_max(ends[1], *mt_last_score(f, j));
  }
  return ends[1] - ends[0];
}

/* Fixes the sign, and gives the margin between the ends and the limits. */
static double frame_axis(const mt_fitting *f) {
  if (mt_points_backwards(f->basis)) {
    mt_scale(mt_last_direction(f->basis), -1, mt_move_length(f->basis));
    for (int j = 0; j < f->members->n; j++) *mt_last_score(f, j) *= -1;
  }
  const double margin = MARGIN * span_scores(f);
  mt_last_limits(f->basis)[0] = mt_last_ends(f->basis)[0] - margin;
  mt_last_limits(f->basis)[1] = mt_last_ends(f->basis)[1] + margin;
  return margin;
}

/* Only an axis after the first can be the start of a continued fit, whose
 * members have no saved prices. */
mt_status mt_fit_stable_axis(mt_context *ctx, mt_fitting *f) {
  f->freedom = MT_NOTHING_ELSE;
  MT_TRY(mt_least_squares(ctx, f));
  if (f->sizes[0] > 0) MT_TRY(mt_descend(ctx, f, f->finished > 0));
  frame_axis(f);
  return mt_straighten_ends(ctx, f->basis);
}

static mt_status project(mt_context *ctx, mt_fitting *f, double *energy) {
  const double *ends = mt_last_ends(f->basis);
  const double *limits = mt_last_limits(f->basis);
  for (int pass = 0; pass < MOST_PROJECTIONS; pass++) {
    const double margin = frame_axis(f);
    MT_TRY(mt_fitting_ask(ctx, f, mt_search_job, false, energy));
    for (int j = 0; j < f->members->n; j++)
      *mt_last_score(f, j) = f->trial[j].score;
    span_scores(f);
    if (ends[0] >= limits[0] - margin && ends[1] <= limits[1] + margin) break;
  }
  mt_fitting_accept(f);
  return mt_straighten_ends(ctx, f->basis);
}

/* Distances can run out of dimensions while there is energy left. */
static void start_at_worst_member(const mt_fitting *f) {
  int worst = 0;
  for (int j = 1; j < f->members->n; j++)
    if (f->best[j].cost > f->best[worst].cost * (1 + MT_TIE)) worst = j;
  *mt_last_score(f, worst) = sqrt(f->best[worst].cost);
}

mt_status mt_fit_continuous_axis(mt_context *ctx, mt_fitting *f) {
  const mt_fit_options *options = f->options;
  mt_energies *energies = f->energies;
  const mt_fit_options start = {options->tolerance, MT_STARTING_ROUNDS};
  double energy;
  if (span_scores(f) == 0) start_at_worst_member(f);
  f->options = &start;
  f->freedom = MT_NOTHING_ELSE;
  MT_TRY(mt_least_squares(ctx, f));
  MT_TRY(mt_descend(ctx, f, false));
  f->options = options;
  f->freedom = MT_SCORES;
  MT_TRY(mt_least_squares(ctx, f));
  MT_TRY(mt_descend(ctx, f, false));
  MT_TRY(project(ctx, f, &energy));
  /* The search may settle for a little more than the loop's last energy. */
  while (energies->count > 1 && mt_best_energy(f) <= energy) energies->count--;
  energies->values[energies->count++] = energy;
  return MT_OK;
}
