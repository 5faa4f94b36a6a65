#include "pga/refit.h"

#include "base/threads.h"
#include "layout/layout.h"
#include "metric/distance.h"
#include "pga/project.h"

/* Fits share the table of all distances if that takes fewer than their
 * landmarks would, about this many for each member and fit; and if it has at
 * most this many members, which is 100 MB. */
enum { DISTANCES_PER_FIT = 16, MOST_TABULATED = 5000 };

typedef struct {
  const mt_refit_options *options;
  const mt_refit *refits;
  const double *table; /* NULL, or the costs of all pairs */
} refit_job;

static mt_status pick_trees(mt_arena *arena, const mt_tree *trees,
                            const int *at, int n, mt_tree **picked) {
  MT_NEW(arena, *picked, n);
  for (int j = 0; j < n; j++) (*picked)[j] = trees[at[j]];
  return MT_OK;
}

static mt_status member_set(mt_context *ctx, const refit_job *job,
                            const int *at, int n, mt_members *members) {
  mt_tree *picked;
  MT_TRY(pick_trees(ctx->keep, job->options->trees, at, n, &picked));
  MT_TRY(mt_local_members(ctx->keep, picked, n, members));
  members->table = (mt_cost_table){job->table, job->options->n_trees, at};
  return MT_OK;
}

/* In the order of any other fit, so that the bits are the same. */
static mt_status training_set(mt_context *ctx, const refit_job *job,
                              const mt_refit *refit, mt_members *members) {
  const int n = refit->n_train;
  mt_tree *picked;
  int *order;
  MT_TRY(pick_trees(ctx->keep, job->options->trees, refit->train, n, &picked));
  MT_NEW(ctx->keep, order, n);
  MT_TRY(mt_order_trees(ctx, picked, n, order));
  for (int j = 0; j < n; j++) order[j] = refit->train[order[j]];
  return member_set(ctx, job, order, n, members);
}

static void sum_squares(const mt_fit *fit, double *squares) {
  const ptrdiff_t n = fit->members->n, rank = fit->settings->rank;
  memset(squares, 0, (size_t)(rank + 1) * sizeof *squares);
  for (ptrdiff_t j = 0; j < n; j++) {
    squares[0] += fit->costs[j * (rank + 1)];
    for (ptrdiff_t k = 0; k < rank; k++)
      squares[k + 1] += mt_square(fit->basis.rank ? fit->scores[j * rank + k]
                                                  : fit->layout[k * n + j]);
  }
}

/* Scores that come from landmarks need no axes. */
static mt_status fit_and_project(mt_context *ctx, const refit_job *job,
                                 const mt_refit *refit) {
  const mt_refit_options *options = job->options;
  mt_members fitted, tested;
  mt_fit fit;
  bool needs_axes =
      options->needs_residuals || options->fit.method != MT_STABLE;
  MT_TRY(training_set(ctx, job, refit, &fitted));
  MT_TRY(member_set(ctx, job, refit->test, refit->n_test, &tested));
  MT_TRY(mt_fit_open(ctx, options->space, &fitted, &options->fit, &fit));
  MT_TRY(mt_fit_origin(ctx, options->space, &fit));
  const mt_projection found = {options->fit.rank, refit->scores, refit->costs};
  if (!needs_axes)
    MT_TRY(mt_project_on_landmarks(ctx, &tested, &fit.basis, &fit.landmarks,
                                   &found, &needs_axes));
  if (needs_axes) {
    MT_TRY(mt_fit_axes(ctx, &fit));
    MT_TRY(mt_project(ctx, &tested, &fit.basis, &fit.landmarks, &found));
  }
  sum_squares(&fit, refit->squares);
  return MT_OK;
}

static mt_status run_refit(mt_context *ctx, void *data, ptrdiff_t index) {
  const refit_job *job = data;
  const mt_mark mark = mt_arena_mark(ctx->keep);
  ctx->is_muted = true;
  const mt_status status = fit_and_project(ctx, job, &job->refits[index]);
  ctx->is_muted = false;
  mt_arena_rewind(ctx->keep, mark);
  mt_advance(ctx, 1);
  return status;
}

mt_status mt_refit_all(mt_context *ctx, const mt_refit_options *options,
                       const mt_refit *refits, int count) {
  const int n = options->n_trees;
  refit_job job = {options, refits, NULL};
  if (options->fit.method != MT_PAPER && n <= MOST_TABULATED &&
      !mt_tries_outlines(options->trees, n) &&
      n / 2.0 < (double)DISTANCES_PER_FIT * count) {
    const mt_pairs pairs = {options->trees, NULL, n, n};
    double *table;
    MT_NEW(ctx->keep, table, mt_pair_count(&pairs));
    MT_TRY(mt_squared_distances(ctx, &pairs, 0, 1, table));
    job.table = table;
  }
  mt_stage(ctx, "Fits", count);
  return mt_parallel_for(ctx, count, run_refit, &job);
}
