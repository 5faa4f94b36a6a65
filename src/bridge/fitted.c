/* What a finished basis can be asked. */
#include <math.h>

#include "bridge/basis.h"
#include "bridge/set.h"
#include "pga/analysis.h"
#include "pga/project.h"
#include "tree/raw.h"

static mt_status project(mt_context *ctx, SEXP args, SEXP result) {
  const mt_r_space space = mt_read_space(args);
  mt_basis basis;
  mt_r_set set;
  mt_landmarks landmarks;
  double *scores, *costs;
  MT_TRY(mt_read_basis(ctx, args, &space.space, 0, &basis));
  if (basis.rank < 1) mt_abort_field("ends");
  MT_TRY(mt_read_landmarks(ctx, args, &space.space, basis.rank, &landmarks));
  MT_TRY(mt_open_set(ctx, args, &space.space, &set));
  const size_t rank = (size_t)basis.rank;
  MT_NEW(ctx->keep, scores, (size_t)set.members.n * rank);
  MT_NEW(ctx->keep, costs, (size_t)set.members.n * (rank + 1));
  MT_TRY(mt_project(ctx, &set.members, &basis, &landmarks,
                    &(mt_projection){basis.rank, scores, costs}));
  mt_rows_to_r(&set, scores, rank, basis.rank, result, 0);
  mt_rows_to_r(&set, costs, rank + 1, basis.rank + 1, result, 1);
  return MT_OK;
}

SEXP ffi_project(SEXP args) {
  const char *names[] = {"scores", "costs", ""};
  return mt_call(project, args, names);
}

static mt_status read_ranked_basis(mt_context *ctx, SEXP args,
                                   const mt_space *space, mt_basis *basis,
                                   int **ranks) {
  MT_TRY(mt_read_basis(ctx, args, space, 0, basis));
  MT_NEW(ctx->keep, *ranks, basis->origin.n);
  return mt_tree_ranks(ctx, space, &basis->origin, *ranks);
}

/* args$scores has a column for each tree. */
static mt_status reconstruct(mt_context *ctx, SEXP args, SEXP result) {
  const mt_r_space space = mt_read_space(args);
  const int count = mt_get_int(args, "count");
  mt_basis basis;
  mt_tree tree;
  int *ranks;
  MT_TRY(read_ranked_basis(ctx, args, &space.space, &basis, &ranks));
  MT_TRY(mt_tree_like(ctx->keep, &basis.origin, &tree));
  if (count < 0 || basis.rank < 1) mt_abort_field("ends");
  const double *scores =
      mt_get_scores(args, "scores", (R_xlen_t)count * basis.rank);
  SEXP members = mt_set_list(result, 0, count);
  for (ptrdiff_t k = 0; k < count; k++) {
    mt_reconstruct(&basis, scores + k * basis.rank, &tree);
    MT_TRY(mt_write_parts(ctx, &space, &tree, ranks, members, k));
  }
  return MT_OK;
}

SEXP ffi_reconstruct(SEXP args) {
  const char *names[] = {"members", ""};
  return mt_call(reconstruct, args, names);
}

static mt_status origin_nodes(mt_context *ctx, SEXP args, SEXP result) {
  const mt_r_space space = mt_read_space(args);
  mt_basis basis;
  mt_landmarks landmarks;
  mt_raw raw;
  int *ranks;
  MT_TRY(read_ranked_basis(ctx, args, &space.space, &basis, &ranks));
  /* A fit is checked through this routine. */
  MT_TRY(mt_read_landmarks(ctx, args, &space.space, basis.rank, &landmarks));
  MT_TRY(mt_tree_raw(ctx, &space.space, &basis.origin, &raw));
  mt_copy_indices(result, 0, raw.part, basis.origin.n);
  mt_copy_indices(result, 1, ranks, basis.origin.n);
  mt_copy_doubles(result, 2, raw.low, basis.origin.n);
  mt_copy_doubles(result, 3, raw.high, basis.origin.n);
  return MT_OK;
}

SEXP ffi_origin_nodes(SEXP args) {
  const char *names[] = {"part", "branch", "low", "high", ""};
  return mt_call(origin_nodes, args, names);
}

static mt_status axis_checks(mt_context *ctx, SEXP args, SEXP result) {
  const mt_r_space space = mt_read_space(args);
  mt_basis basis;
  mt_axis_check *checks;
  MT_TRY(mt_read_basis(ctx, args, &space.space, 0, &basis));
  MT_NEW(ctx->keep, checks, basis.rank);
  MT_TRY(mt_check_axes(ctx, &basis, checks));
  double *columns[4];
  for (int c = 0; c < 4; c++)
    columns[c] = mt_set_doubles(result, c, basis.rank);
  for (int k = 0; k < basis.rank; k++) {
    columns[0][k] = checks[k].straightness;
    columns[1][k] = checks[k].collinearity;
    columns[2][k] = checks[k].orthogonality;
    columns[3][k] = checks[k].end_to_end;
  }
  return MT_OK;
}

SEXP ffi_axis_checks(SEXP args) {
  const char *names[] = {"straightness", "collinearity", "orthogonality",
                         "end_to_end", ""};
  return mt_call(axis_checks, args, names);
}

/* The rank of args$scores, which has a row for each of args$n members. */
static int read_scores(SEXP args, int *n, const double **scores) {
  *n = mt_get_int(args, "n");
  if (*n < 1) mt_abort_field("scores");
  const int rank = mt_get_length(args, "scores") / (*n > 0 ? *n : 1);
  *scores = mt_get_scores(args, "scores", (R_xlen_t)*n * rank);
  return rank;
}

static mt_status explained(mt_context *ctx, SEXP args, SEXP result) {
  int n;
  const double *scores;
  const int rank = read_scores(args, &n, &scores);
  const double *costs = mt_get_finite(args, "costs", (R_xlen_t)n * (rank + 1));
  double *projected = mt_set_doubles(result, 0, rank);
  mt_explained(n, rank, scores, costs, projected,
               mt_set_doubles(result, 1, rank));
  return mt_poll_after(ctx, n);
}

SEXP ffi_explained(SEXP args) {
  const char *names[] = {"projected", "removed", ""};
  return mt_call(explained, args, names);
}

/* args$values has a row for each member, and a column for each branch. */
static mt_status correlations(mt_context *ctx, SEXP args, SEXP result) {
  int n;
  const double *scores;
  const int rank = read_scores(args, &n, &scores);
  const R_xlen_t count = mt_get_length(args, "values") / n;
  const double *values = mt_get_doubles(args, "values", count * n);
  double *out = mt_set_doubles(result, 0, count * rank);
  for (R_xlen_t k = 0; k < rank; k++) {
    for (R_xlen_t b = 0; b < count; b++) {
      const double r = mt_correlation(n, values + b * n, scores + k * n);
      out[k * count + b] = isnan(r) ? NA_REAL : r;
      MT_TRY(mt_poll_after(ctx, n));
    }
  }
  return MT_OK;
}

SEXP ffi_correlations(SEXP args) {
  const char *names[] = {"r", ""};
  return mt_call(correlations, args, names);
}
