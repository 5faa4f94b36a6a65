#include "pga/regress.h"

#include "base/vector.h"

/* Enough for a line to reach members at one end of the design. */
enum { IMPUTATIONS = 10 };

/* Refits entry `at` of the moves without the `absent` members, by giving them
 * their fitted values again and again (Healy and Westmacott, 1956). `values`
 * are their entries of the residuals. */
static void impute(const mt_fitting *f, size_t at, const int *absent,
                   int n_absent, double *values) {
  const size_t length = mt_move_length(f->basis), n = (size_t)f->members->n;
  const size_t n_columns = (size_t)f->basis->rank;
  for (int i = 0; i < IMPUTATIONS * n_absent; i++) {
    const double *row = f->columns + absent[i % n_absent];
    double change = -values[i % n_absent];
    for (size_t k = 0; k < n_columns; k++)
      change += row[k * n] * f->moves[k * length + at];
    values[i % n_absent] += change;
    for (size_t k = 0; k < n_columns; k++)
      f->moves[k * length + at] += row[k * n] * change;
  }
}

/* Where a feature is far smaller than in the origin, it is matched with another
 * branch, and least squares would keep both. So a branch that most members have
 * is first fitted to those alone, and extrapolated to the others. */
static mt_status extrapolate_common_branches(mt_context *ctx,
                                             const mt_fitting *f) {
  const mt_residuals matrix = mt_fitting_residuals(f, f->best);
  const size_t length = mt_move_length(f->basis);
  const int n = f->members->n, n_nodes = f->basis->origin.n;
  int *absent;
  double *values, *row;
  MT_NEW(ctx->scratch, absent, n);
  MT_NEW(ctx->scratch, values, n);
  MT_NEW(ctx->scratch, row, 2 * length);
  for (int b = 0; b < n_nodes; b++) {
    int n_absent = 0;
    for (int j = 0; j < n; j++)
      if (f->best[j].partner[b] < 0) absent[n_absent++] = j;
    if (n_absent == 0 || 2 * n_absent > n) continue;
    /* At the origin, all who lack a branch observe it alike. */
    mt_residual_row(&matrix, absent[0], b, b + 1, row, row + length);
    for (size_t at = (size_t)b; at < length; at += (size_t)n_nodes) {
      for (int i = 0; i < n_absent; i++) values[i] = row[at];
      impute(f, at, absent, n_absent, values);
    }
    MT_TRY(mt_poll_after(ctx, (long)IMPUTATIONS * n));
  }
  return MT_OK;
}

mt_status mt_regress(mt_context *ctx, const mt_members *members,
                     const mt_fit_options *options, mt_basis *basis,
                     mt_regression *model) {
  const mt_mark mark = mt_arena_mark(ctx->scratch);
  const size_t n = (size_t)members->n, rank = (size_t)model->n_columns;
  mt_energies energies;
  mt_fitting f = {.members = members,
                  .options = options,
                  .basis = basis,
                  .stride = rank,
                  .freedom = MT_SCALES,
                  .best = model->after,
                  .energies = &energies};
  MT_NEW(ctx->scratch, energies.values, (size_t)options->max_rounds + 2);
  MT_NEW(ctx->scratch, f.scores, n * rank);
  MT_TRY(mt_replies_new(ctx->scratch, members->n, basis->origin.n, &f.trial));
  basis->rank = model->n_columns;
  for (size_t i = 0; i < n * rank; i++)
    f.scores[i] = model->columns[i % rank * n + i / rank];
  mt_copy_replies(members, basis, model->before, f.best);
  MT_TRY(mt_fitting_open(ctx, &f));
  MT_TRY(mt_least_squares(ctx, &f));
  MT_TRY(extrapolate_common_branches(ctx, &f));
  MT_TRY(mt_descend(ctx, &f, false));
  if (f.best != model->after)
    mt_copy_replies(members, basis, f.best, model->after);
  model->converged = f.converged;
  for (size_t k = 0; k < rank; k++) {
    model->sizes[k] = 0;
    for (size_t j = 0; mt_axis_length(basis, (int)k) > 0 && j < n; j++)
      model->sizes[k] += f.scores[j * rank + k] * model->columns[k * n + j];
  }
  mt_arena_rewind(ctx->scratch, mark);
  return MT_OK;
}
