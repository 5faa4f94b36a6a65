#include "pga/fitting.h"

#include <math.h>

#include "base/vector.h"

/* Matchings favour the trees that they were made for, so a step of least
 * squares falls short. We over-relax it by this share; at 1, the energy no
 * longer settles. */
static const double OVER_RELAXATION = 0.7;

/* An unmatched branch may slide along the diagonal at no cost, so a direction
 * could spend its unit length on moves that no distance sees. This ridge
 * penalty stops that; from 0.02 to 0.1 the fits are alike. */
static const double RIDGE = 0.05;

/* Of the energy, this share is rounding. */
static const double ROUNDING = 1e-24;

static int open_axes(const mt_fitting *f) {
  return f->basis->rank - f->finished;
}

mt_status mt_fitting_open(mt_context *ctx, mt_fitting *f) {
  const size_t length = mt_move_length(f->basis), count = (size_t)open_axes(f);
  const size_t finished = (size_t)f->finished;
  MT_NEW(ctx->scratch, f->columns, count * (size_t)f->members->n);
  MT_NEW(ctx->scratch, f->sizes, count);
  MT_NEW(ctx->scratch, f->moves, count * length);
  MT_NEW(ctx->scratch, f->finished_units, finished * length);
  MT_COPY(f->finished_units, f->basis->direction, finished * length);
  for (size_t k = 0; k < finished; k++)
    mt_normalise(f->finished_units + k * length, length);
  f->energies->values[0] = mt_energy(f->best, NULL, f->members->n);
  f->energies->count = 1;
  return MT_OK;
}

mt_status mt_fitting_ask(mt_context *ctx, const mt_fitting *f, mt_job job,
                         bool restart, double *energy) {
  const mt_request request = {.job = job,
                              .basis = f->basis,
                              .scores = f->scores,
                              .stride = f->stride,
                              .restart = restart,
                              .anchors = job != mt_match_job};
  mt_stage(ctx, "Axes", f->members->n);
  MT_TRY(f->members->ask(ctx, f->members, &request, f->trial));
  *energy = mt_energy(f->trial, NULL, f->members->n);
  return MT_OK;
}

void mt_fitting_accept(mt_fitting *f) {
  mt_reply *former = f->best;
  f->best = f->trial;
  f->trial = former;
}

mt_residuals mt_fitting_residuals(const mt_fitting *f,
                                  const mt_reply *replies) {
  const bool has_ridge = f->freedom != MT_SCALES && f->basis->samples == 0;
  return (mt_residuals){f->members, f->basis, f->finished,          f->scores,
                        f->stride,  replies,  has_ridge ? RIDGE : 0};
}

static double *open_score(const mt_fitting *f, size_t j, size_t k) {
  return f->scores + j * f->stride + (size_t)f->finished + k;
}

mt_status mt_least_squares(mt_context *ctx, const mt_fitting *f) {
  const size_t n = (size_t)f->members->n;
  const mt_residuals matrix = mt_fitting_residuals(f, f->best);
  for (size_t k = 0; k < (size_t)open_axes(f); k++) {
    for (size_t j = 0; j < n; j++) f->columns[k * n + j] = *open_score(f, j, k);
    f->sizes[k] = mt_normalise(f->columns + k * n, n);
  }
  return mt_combine_residuals(ctx, &matrix, f->columns, open_axes(f), f->moves);
}

/* Turns an open axis's move into the direction, and its column into the scores,
 * that suit the freedom. */
static mt_status constrain(mt_context *ctx, const mt_fitting *f, size_t k,
                           bool may_shorten) {
  const size_t n = (size_t)f->members->n, length = mt_move_length(f->basis);
  const mt_residuals matrix = mt_fitting_residuals(f, f->best);
  double *direction = f->moves + k * length, *scores = f->columns + k * n;
  const double size = f->sizes[k],
               best = mt_orthonormalise(direction, f->finished_units,
                                        f->finished, length);
  if (f->freedom == MT_SCORES)
    return mt_residuals_times(ctx, &matrix, direction, scores);
  mt_scale(scores, f->freedom == MT_SCALES && best > 0 ? best : size, n);
  if (f->freedom == MT_NOTHING_ELSE && may_shorten && best < size)
    mt_scale(direction, best / size, length);
  return MT_OK;
}

/* The squared length of an open axis's step, summed over the members. That is
 * about what it gains if the matchings stay. */
static double step_size(const mt_fitting *f, size_t k) {
  const size_t n = (size_t)f->members->n, length = mt_move_length(f->basis);
  const double *old = mt_direction(f->basis, f->finished + (int)k);
  double turn = 0, shift = 0;
  for (size_t i = 0; i < length; i++)
    turn += mt_square(f->moves[k * length + i] - old[i]);
  for (size_t j = 0; j < n; j++)
    shift += mt_square(f->columns[k * n + j] - *open_score(f, j, k));
  return mt_square(f->sizes[k]) * turn + shift;
}

/* Carries the step of an open axis on beyond least squares. */
static void over_relax(const mt_fitting *f, size_t k) {
  const size_t n = (size_t)f->members->n, length = mt_move_length(f->basis);
  const double *old = mt_direction(f->basis, f->finished + (int)k);
  double *direction = f->moves + k * length, *scores = f->columns + k * n;
  if (!(mt_dot(direction, old, length) > 0)) return;
  const double norm = sqrt(mt_dot(direction, direction, length));
  mt_scale(direction, 1 + OVER_RELAXATION, length);
  mt_add_scaled(direction, -OVER_RELAXATION, old, length);
  const double stretch = mt_normalise(direction, length);
  mt_scale(direction, norm, length);
  for (size_t j = 0; f->freedom != MT_NOTHING_ELSE && j < n; j++)
    scores[j] = stretch * ((1 + OVER_RELAXATION) * scores[j] -
                           OVER_RELAXATION * *open_score(f, j, k));
}

static void swap(double *a, double *b) {
  const double former = *a;
  *a = *b;
  *b = former;
}

/* Exchanges the open axes and their scores with `moves` and `columns`: once to
 * take a step, and again to undo it. */
static void exchange(const mt_fitting *f) {
  const size_t n = (size_t)f->members->n, count = (size_t)open_axes(f);
  double *directions = mt_direction(f->basis, f->finished);
  for (size_t i = 0; i < count * mt_move_length(f->basis); i++)
    swap(&directions[i], &f->moves[i]);
  for (size_t k = 0; f->freedom != MT_NOTHING_ELSE && k < count; k++)
    for (size_t j = 0; j < n; j++)
      swap(open_score(f, j, k), &f->columns[k * n + j]);
}

/* A gain is negligible beside what has been gained, and beside what is left. */
static double negligible_gain(const mt_fitting *f) {
  const double first = f->energies->values[0], left = mt_best_energy(f);
  return mt_max(f->options->tolerance * mt_min(left, first - left),
                ROUNDING * first);
}

/* The first step is plain, since in a flat space it is exact. An over-relaxed
 * one can raise the energy far from a minimum, so a plain one follows it. */
mt_status mt_descend(mt_context *ctx, mt_fitting *f, bool restart) {
  bool is_plain = true, may_shorten = false;
  f->converged = true;
  for (int round = 0; round < f->options->max_rounds; round++) {
    double expected = 0, energy;
    if (round > 0) MT_TRY(mt_least_squares(ctx, f));
    for (size_t k = 0; k < (size_t)open_axes(f); k++) {
      MT_TRY(constrain(ctx, f, k, may_shorten));
      expected += step_size(f, k);
      if (!is_plain) over_relax(f, k);
    }
    if (round > 0 && expected <= negligible_gain(f)) return MT_OK;
    exchange(f);
    MT_TRY(
        mt_fitting_ask(ctx, f, mt_match_job, restart && round == 0, &energy));
    const double gain = mt_best_energy(f) - energy;
    if (gain > 0) {
      mt_fitting_accept(f);
      f->energies->values[f->energies->count++] = energy;
    } else {
      exchange(f);
    }
    const double negligible = negligible_gain(f);
    if (round > 0 && gain <= negligible && (is_plain || gain >= -negligible))
      return MT_OK;
    may_shorten |= round == 0 && gain <= 0;
    is_plain = gain <= 0;
  }
  f->converged = false;
  return MT_OK;
}
