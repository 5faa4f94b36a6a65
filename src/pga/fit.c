#include "pga/fit.h"

#include "base/vector.h"
#include "layout/layout.h"
#include "pga/axis.h"
#include "pga/paper.h"
#include "pga/project.h"

mt_status mt_fit_open(mt_context *ctx, const mt_space *space,
                      const mt_members *members,
                      const mt_fit_settings *settings, mt_fit *fit) {
  const size_t n = (size_t)members->n, rank = (size_t)settings->rank;
  *fit = (mt_fit){.members = members, .settings = settings};
  MT_NEW_ZEROED(ctx->keep, fit->layout, n * rank);
  MT_NEW_ZEROED(ctx->keep, fit->scores, n * rank);
  MT_NEW_ZEROED(ctx->keep, fit->costs, n * (rank + 1));
  MT_NEW_ZEROED(ctx->keep, fit->energies, rank);
  if (settings->method == MT_PAPER) return MT_OK;
  MT_TRY(mt_find_layout(ctx, space, members, settings->rank, &fit->landmarks,
                        fit->layout));
  if (settings->method != MT_STABLE) fit->landmarks.count = 0;
  return MT_OK;
}

static void keep_costs(const mt_fit *fit, const mt_reply *replies) {
  const ptrdiff_t stride = fit->settings->rank + 1;
  for (ptrdiff_t j = 0; j < fit->members->n; j++)
    fit->costs[j * stride + fit->basis.rank] = replies[j].cost;
}

mt_status mt_fit_origin(mt_context *ctx, const mt_space *space, mt_fit *fit) {
  const mt_fit_settings *settings = fit->settings;
  const bool is_paper = settings->method == MT_PAPER;
  mt_tree origin;
  double energy;
  if (is_paper) {
    MT_TRY(mt_barycenter(ctx, ctx->keep, space, fit->members, &settings->centre,
                         &origin, &energy));
    MT_TRY(
        mt_replies_new(ctx->keep, fit->members->n, origin.n, &fit->matching));
  } else {
    MT_TRY(mt_find_origin(ctx, ctx->keep, space, fit->members,
                          &settings->centre, &origin, &fit->matching));
  }
  MT_TRY(mt_basis_new(ctx->keep, space, &origin, settings->rank, &fit->basis));
  fit->basis.samples = is_paper ? settings->samples : 0;
  keep_costs(fit, fit->matching);
  return MT_OK;
}

/* Whether the earlier axes leave only rounding to explain. */
static bool is_exhausted(const mt_fitting *f) {
  double explained = 0;
  for (int j = 0; j < f->members->n; j++) {
    const double *scores = f->scores + (size_t)j * f->stride;
    explained += mt_dot(scores, scores, (size_t)f->finished);
  }
  return mt_best_energy(f) <= 1e-26 * explained;
}

/* The methods that search for scores start each search from an anchor. */
static mt_status anchor(mt_context *ctx, mt_fit *fit, mt_fitting *f) {
  double energy;
  MT_TRY(mt_fitting_ask(ctx, f, mt_anchor_job, true, &energy));
  mt_fitting_accept(f);
  for (ptrdiff_t j = 0; f->finished == 0 && j < f->members->n; j++)
    fit->costs[j * (fit->settings->rank + 1)] = f->best[j].cost;
  if (f->finished == 0 && fit->settings->method == MT_PAPER)
    mt_copy_replies(f->members, f->basis, f->best, fit->matching);
  return MT_OK;
}

static mt_status add_axis(mt_context *ctx, mt_fit *fit, mt_fitting *f) {
  const mt_mark mark = mt_arena_mark(ctx->scratch);
  const mt_method method = fit->settings->method;
  const ptrdiff_t n = f->members->n, k = f->finished = fit->basis.rank++;
  fit->basis.held += method == MT_PAPER;
  f->energies = &fit->energies[k];
  MT_NEW(ctx->keep, f->energies->values,
         (size_t)f->options->max_rounds + MT_STARTING_ROUNDS + 2);
  if (method != MT_STABLE) MT_TRY(anchor(ctx, fit, f));
  MT_TRY(mt_fitting_open(ctx, f));
  if (method == MT_STABLE || !is_exhausted(f)) {
    for (int j = 0; j < n; j++) *mt_last_score(f, j) = fit->layout[k * n + j];
    MT_TRY((method == MT_STABLE  ? mt_fit_stable_axis
            : method == MT_PAPER ? mt_fit_paper_axis
                                 : mt_fit_continuous_axis)(ctx, f));
  }
  keep_costs(fit, f->best);
  mt_arena_rewind(ctx->scratch, mark);
  return MT_OK;
}

/* Gives each axis's weights the sign that its scores have been given. */
static void orient_landmarks(const mt_fit *fit) {
  const ptrdiff_t n = fit->members->n, rank = fit->settings->rank;
  for (int k = 0; fit->landmarks.count > 0 && k < rank; k++) {
    double agreement = 0;
    for (ptrdiff_t j = 0; j < n; j++)
      agreement += fit->layout[k * n + j] * fit->scores[j * rank + k];
    if (agreement < 0)
      mt_scale(mt_axis_weights(&fit->landmarks, k), -1,
               (size_t)fit->landmarks.used[k] + 1);
  }
}

mt_status mt_fit_axes(mt_context *ctx, mt_fit *fit) {
  const mt_mark mark = mt_arena_mark(ctx->scratch);
  const int n = fit->members->n, n_nodes = fit->basis.origin.n;
  const bool is_paper = fit->settings->method == MT_PAPER;
  mt_fitting f = {.members = fit->members,
                  .options = &fit->settings->axes,
                  .basis = &fit->basis,
                  .scores = fit->scores,
                  .stride = (size_t)fit->settings->rank,
                  .best = fit->matching};
  MT_TRY(mt_replies_new(ctx->scratch, n, n_nodes, &f.trial));
  if (is_paper) MT_TRY(mt_replies_new(ctx->scratch, n, n_nodes, &f.best));
  while (fit->basis.rank < fit->settings->rank) MT_TRY(add_axis(ctx, fit, &f));
  if (!is_paper && f.best != fit->matching)
    mt_copy_replies(f.members, f.basis, f.best, fit->matching);
  orient_landmarks(fit);
  mt_arena_rewind(ctx->scratch, mark);
  return MT_OK;
}
