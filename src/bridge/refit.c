#include "pga/refit.h"

#include "bridge/geometry.h"
#include "bridge/trees.h"

/* At least one of R's positions among `n` members, counted from 0. */
static mt_status read_positions(mt_context *ctx, SEXP split, const char *name,
                                int n, int *count, const int **positions) {
  *count = mt_get_length(split, name);
  const int *given = mt_get_numbers(split, name, *count, n, false);
  int *read;
  if (*count < 1) mt_abort_field(name);
  MT_NEW(ctx->keep, read, *count);
  for (int j = 0; j < *count; j++) read[j] = given[j] - 1;
  *positions = read;
  return MT_OK;
}

/* Each of args$splits has the positions to `train` on and to `test`. */
static mt_status refit(mt_context *ctx, SEXP args, SEXP result) {
  const char *names[] = {"scores", "costs", "squares", ""};
  const mt_r_space space = mt_read_space(args);
  SEXP splits = mt_get_vector(args, "splits", VECSXP, MT_ANY_LENGTH);
  const int count = LENGTH(splits);
  mt_loaded loaded;
  mt_refit *refits;
  MT_TRY(mt_load_members(ctx, NULL, args, &space.space, &loaded));
  const mt_refit_options options = {&space.space, loaded.trees, loaded.n,
                                    mt_read_fit_settings(args),
                                    mt_get_flag(args, "residuals")};
  const R_xlen_t rank = options.fit.rank;
  MT_NEW(ctx->keep, refits, count);
  SEXP fits = mt_set_list(result, 0, count);
  for (int i = 0; i < count; i++) {
    mt_refit *one = &refits[i];
    SEXP split = VECTOR_ELT(splits, i), fit = mt_set_named(fits, i, names);
    MT_TRY(read_positions(ctx, split, "train", loaded.n, &one->n_train,
                          &one->train));
    MT_TRY(
        read_positions(ctx, split, "test", loaded.n, &one->n_test, &one->test));
    one->scores = mt_set_doubles(fit, 0, one->n_test * rank);
    one->costs = mt_set_doubles(fit, 1, one->n_test * (rank + 1));
    for (R_xlen_t k = 0; k < one->n_test * (rank + 1); k++)
      one->costs[k] = NA_REAL;
    one->squares = mt_set_doubles(fit, 2, rank + 1);
  }
  return mt_refit_all(ctx, &options, refits, count);
}

SEXP ffi_refit(SEXP args) {
  const char *names[] = {"fits", ""};
  return mt_call(refit, args, names);
}
