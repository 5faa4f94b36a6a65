#include "bridge/basis.h"
#include "bridge/geometry.h"
#include "bridge/set.h"

enum { BASIS, SCORES, COSTS, MATCHING, ENERGIES, LANDMARKS };

static mt_status resume(mt_context *ctx, SEXP args, const mt_space *space,
                        const mt_r_set *set, mt_fit *fit) {
  const int rank = fit->settings->rank;
  MT_TRY(mt_read_basis(ctx, args, space, rank, &fit->basis));
  const R_xlen_t n = set->members.n;
  const int done = fit->basis.rank, n_nodes = fit->basis.origin.n;
  if (done < 1 || done > rank) mt_abort_field("ends");
  mt_rows_from_r(set, mt_get_scores(args, "scores", n * done), done,
                 (size_t)rank, fit->scores);
  mt_rows_from_r(set, mt_get_finite(args, "costs", n * (done + 1)), done + 1,
                 (size_t)rank + 1, fit->costs);
  MT_TRY(mt_replies_new(ctx->keep, set->members.n, n_nodes, &fit->matching));
  for (R_xlen_t j = 0; j < n; j++)
    fit->matching[j].cost = fit->costs[j * (rank + 1) + done];
  return mt_read_matching(ctx, args, set, &fit->basis.origin, fit->matching);
}

static mt_status fit_basis(mt_context *ctx, SEXP args, SEXP result) {
  const mt_r_space space = mt_read_space(args);
  const mt_fit_settings settings = mt_read_fit_settings(args);
  const int rank = settings.rank;
  mt_r_set set;
  mt_fit fit;
  MT_TRY(mt_open_set(ctx, args, &space.space, &set));
  MT_TRY(mt_fit_open(ctx, &space.space, &set.members, &settings, &fit));
  MT_TRY(mt_field(args, "basis") == R_NilValue
             ? mt_fit_origin(ctx, &space.space, &fit)
             : resume(ctx, args, &space.space, &set, &fit));
  const int done = fit.basis.rank;
  MT_TRY(mt_fit_axes(ctx, &fit));
  mt_write_basis(&fit.basis, result, BASIS);
  mt_rows_to_r(&set, fit.scores, (size_t)rank, rank, result, SCORES);
  mt_rows_to_r(&set, fit.costs, (size_t)rank + 1, rank + 1, result, COSTS);
  mt_write_matching(&set, fit.basis.origin.n, fit.matching, result, MATCHING);
  SEXP energies = mt_set_list(result, ENERGIES, rank - done);
  for (int k = done; k < rank; k++)
    mt_copy_doubles(energies, k - done, fit.energies[k].values,
                    fit.energies[k].count);
  mt_write_landmarks(&fit.landmarks, rank, result, LANDMARKS);
  return MT_OK;
}

SEXP ffi_fit(SEXP args) {
  const char *names[] = {"basis",    "scores",    "costs", "matching",
                         "energies", "landmarks", ""};
  return mt_call(fit_basis, args, names);
}
