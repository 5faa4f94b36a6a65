#include "pga/regress.h"

#include "bridge/basis.h"
#include "bridge/geometry.h"
#include "bridge/set.h"

enum { BASIS, SIZES, COSTS, BEFORE, AFTER, CONVERGED };

/* args$columns, with its rows in the set's order. */
static mt_status read_columns(mt_context *ctx, SEXP args, const mt_r_set *set,
                              mt_regression *model) {
  const R_xlen_t n = set->members.n;
  model->n_columns = (int)(mt_get_length(args, "columns") / n);
  if (model->n_columns < 1) mt_abort_field("columns");
  const double *given = mt_get_scores(args, "columns", n * model->n_columns);
  double *columns;
  MT_NEW(ctx->keep, columns, n * model->n_columns);
  for (R_xlen_t k = 0; k < model->n_columns; k++)
    mt_rows_from_r(set, given + k * n, 1, 1, columns + k * n);
  model->columns = columns;
  return MT_OK;
}

/* A matrix with a column for each of `count` lists of replies. */
static void write_costs(const mt_r_set *set, mt_reply *const *replies,
                        int count, SEXP list, R_xlen_t at) {
  const ptrdiff_t n = set->members.n;
  double *matrix = REAL(
      SET_VECTOR_ELT(list, at, Rf_allocMatrix(REALSXP, set->members.n, count)));
  for (ptrdiff_t k = 0; k < count; k++)
    for (ptrdiff_t j = 0; j < n; j++)
      matrix[k * n + set->order[j]] = replies[k][j].cost;
}

static mt_status regress(mt_context *ctx, SEXP args, SEXP result) {
  const mt_r_space space = mt_read_space(args);
  const mt_barycenter_options centre = mt_read_barycenter_options(args);
  const mt_fit_options options = {centre.tolerance, centre.max_rounds};
  mt_r_set set;
  mt_regression model;
  mt_tree origin;
  mt_basis basis;
  mt_reply *before;
  MT_TRY(mt_open_set(ctx, args, &space.space, &set));
  MT_TRY(read_columns(ctx, args, &set, &model));
  MT_TRY(mt_find_origin(ctx, ctx->keep, &space.space, &set.members, &centre,
                        &origin, &before));
  MT_TRY(
      mt_basis_new(ctx->keep, &space.space, &origin, model.n_columns, &basis));
  model.before = before;
  MT_TRY(mt_replies_new(ctx->keep, set.members.n, origin.n, &model.after));
  model.sizes = mt_set_doubles(result, SIZES, model.n_columns);
  MT_TRY(mt_regress(ctx, &set.members, &options, &basis, &model));
  mt_write_basis(&basis, result, BASIS);
  mt_write_matching(&set, origin.n, model.before, result, BEFORE);
  mt_write_matching(&set, origin.n, model.after, result, AFTER);
  SET_VECTOR_ELT(result, CONVERGED, Rf_ScalarLogical(model.converged));
  write_costs(&set, (mt_reply *[]){before, model.after}, 2, result, COSTS);
  return MT_OK;
}

SEXP ffi_regress(SEXP args) {
  const char *names[] = {"basis", "sizes",     "costs", "before",
                         "after", "converged", ""};
  return mt_call(regress, args, names);
}
