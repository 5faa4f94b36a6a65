#include "score/shuffle.h"

#include <R_ext/Random.h>

#include "bridge/call.h"
#include "score/maxima.h"

/* args$count shuffles, from R's random numbers. */
static mt_status shuffle_within(mt_context *ctx, SEXP args, SEXP result) {
  const int n = mt_get_length(args, "units"), count = mt_get_int(args, "count");
  if (n < 1) mt_abort_field("units");
  const int *units = mt_get_numbers(args, "units", n, n, false);
  const int *strata = mt_get_ints(args, "strata", n);
  if (count < 0) mt_abort_field("count");
  int *shuffles = mt_set_ints(result, 0, (R_xlen_t)n * count);
  double *uniforms;
  MT_NEW(ctx->keep, uniforms, n);
  GetRNGstate();
  for (R_xlen_t k = 0; k < count; k++) {
    for (int i = 0; i < n; i++) uniforms[i] = unif_rand();
    mt_shuffle_within(n, units, strata, uniforms, shuffles + k * n);
  }
  PutRNGstate();
  return MT_OK;
}

SEXP ffi_shuffle_within(SEXP args) {
  const char *names[] = {"shuffles", ""};
  return mt_call(shuffle_within, args, names);
}

/* Each branch's statistic or, with args$shuffles, each shuffle's greatest. */
static mt_status branch_statistics(mt_context *ctx, SEXP args, SEXP result) {
  const R_xlen_t n = mt_get_int(args, "n");
  if (n < 1) mt_abort_field("n");
  mt_term term = {.n = (int)n,
                  .n_branches = (int)(mt_get_length(args, "responses") / n / 2),
                  .n_columns = mt_get_length(args, "own"),
                  .pooling = mt_get_double(args, "pooling")};
  term.responses = mt_get_finite(args, "responses", 2 * n * term.n_branches);
  term.basis = mt_get_finite(args, "basis", n * term.n_columns);
  term.own = mt_get_ints(args, "own", term.n_columns);
  if (!Rf_isNull(mt_field(args, "weights"))) {
    term.weights = mt_get_finite(args, "weights", n);
    term.partners = mt_get_finite(args, "partners", n * term.n_columns);
  }
  if (Rf_isNull(mt_field(args, "shuffles")))
    return mt_branch_statistics(ctx, &term,
                                mt_set_doubles(result, 0, term.n_branches));
  const int count = (int)(mt_get_length(args, "shuffles") / n);
  const int *shuffles =
      mt_get_numbers(args, "shuffles", n * count, term.n, true);
  return mt_shuffled_maxima(ctx, &term, shuffles, count,
                            mt_set_doubles(result, 0, count));
}

SEXP ffi_branch_statistics(SEXP args) {
  const char *names[] = {"statistics", ""};
  return mt_call(branch_statistics, args, names);
}
