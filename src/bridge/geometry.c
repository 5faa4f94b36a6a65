#include "bridge/geometry.h"

#include "bridge/set.h"
#include "geometry/geodesic.h"

static mt_status geodesic(mt_context *ctx, SEXP args, SEXP result) {
  const mt_r_space space = mt_read_space(args);
  const int count = mt_get_length(args, "t");
  mt_loaded loaded;
  mt_tree *trees;
  mt_get_vector(args, "members", VECSXP, 2);
  MT_TRY(mt_load_members(ctx, NULL, args, &space.space, &loaded));
  MT_NEW(ctx->keep, trees, count);
  MT_TRY(mt_geodesic(ctx, ctx->keep, &space.space, &loaded.trees[0],
                     &loaded.trees[1], mt_get_finite(args, "t", count), count,
                     trees));
  SEXP members = mt_set_list(result, 0, count);
  for (int k = 0; k < count; k++)
    MT_TRY(mt_write_parts(ctx, &space, &trees[k], NULL, members, k));
  return MT_OK;
}

SEXP ffi_geodesic(SEXP args) {
  const char *names[] = {"members", ""};
  return mt_call(geodesic, args, names);
}

mt_barycenter_options mt_read_barycenter_options(SEXP args) {
  SEXP given = mt_field(args, "centre");
  return (mt_barycenter_options){.size = mt_get_double(given, "size"),
                                 .max_branches =
                                     mt_get_int(given, "max_branches"),
                                 .tolerance = mt_get_double(given, "tol"),
                                 .max_rounds = mt_get_int(given, "max_iter")};
}

mt_fit_settings mt_read_fit_settings(SEXP args) {
  const mt_barycenter_options centre = mt_read_barycenter_options(args);
  const int method = *mt_get_numbers(args, "method", 1, MT_PAPER + 1, false);
  const mt_fit_settings settings = {(mt_method)(method - 1),
                                    mt_get_int(args, "rank"),
                                    mt_get_int(args, "samples"),
                                    centre,
                                    {centre.tolerance, centre.max_rounds}};
  if (settings.rank < 1 || centre.max_rounds < 1) mt_abort_field("rank");
  return settings;
}

static mt_status barycenter(mt_context *ctx, SEXP args, SEXP result) {
  const mt_r_space space = mt_read_space(args);
  mt_barycenter_options options = mt_read_barycenter_options(args);
  mt_r_set set;
  mt_tree tree;
  double *weights, energy;
  MT_TRY(mt_open_set(ctx, args, &space.space, &set));
  MT_NEW(ctx->keep, weights, set.members.n);
  mt_rows_from_r(&set, mt_get_finite(args, "weights", set.members.n), 1, 1,
                 weights);
  options.weights = weights;
  MT_TRY(mt_barycenter(ctx, ctx->keep, &space.space, &set.members, &options,
                       &tree, &energy));
  return mt_write_parts(ctx, &space, &tree, NULL, mt_set_list(result, 0, 1), 0);
}

SEXP ffi_barycenter(SEXP args) {
  const char *names[] = {"members", ""};
  return mt_call(barycenter, args, names);
}
