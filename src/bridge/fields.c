#include "bridge/fields.h"

#include "bridge/io.h"
#include "field/branches.h"

static void read_grid(SEXP list, mt_scalars *field) {
  mt_grid *grid = &field->grid;
  grid->n_axes = mt_get_length(list, "extent");
  if (grid->n_axes < 1 || grid->n_axes > 3) mt_abort_field("extent");
  const int *extent = mt_get_ints(list, "extent", grid->n_axes);
  const int *periodic =
      LOGICAL(mt_get_vector(list, "periodic", LGLSXP, grid->n_axes));
  double n = 1;
  for (int axis = 0; axis < 3; axis++) {
    grid->extent[axis] = axis < grid->n_axes ? extent[axis] : 1;
    grid->periodic[axis] = axis < grid->n_axes && periodic[axis];
    n *= grid->extent[axis];
    if (n < 1 || n >= INT_MAX) mt_abort_field("extent");
  }
  field->n = (int)n;
  grid->neighbourhood =
      mt_get_numbers(list, "neighbourhood", 1, MT_TRIANGLES + 1, false)[0] - 1;
}

/* The values may be a stretch of a larger array. Asking R for read-only data
 * spares a copy. */
static void read_values(SEXP list, mt_source *source) {
  mt_scalars *field = &source->field;
  SEXP values = mt_field(list, "values");
  const double offset = mt_get_double(list, "offset");
  if (offset < 0 || offset + field->n > (double)Rf_xlength(values))
    mt_abort_field("values");
  if (TYPEOF(values) == REALSXP)
    field->values = REAL_RO(values) + (R_xlen_t)offset;
  else if (TYPEOF(values) == INTSXP)
    source->integers = INTEGER_RO(values) + (R_xlen_t)offset;
  else if (TYPEOF(values) == LGLSXP)
    source->integers = LOGICAL_RO(values) + (R_xlen_t)offset;
  else
    mt_abort_field("values");
}

static mt_status load_array(mt_context *ctx, const void *source, size_t n,
                            const double **reals) {
  return mt_array_numbers(ctx, source, n, reals);
}

static void read_graph(SEXP list, mt_scalars *field) {
  const int n_edges = mt_get_length(list, "edges") / 2;
  const int *ends =
      INTEGER_RO(mt_get_vector(list, "edges", INTSXP, 2 * (R_xlen_t)n_edges));
  SEXP points = mt_field(list, "coords");
  field->is_graph = true;
  field->graph = (mt_graph){n_edges, 0, ends, ends + n_edges, NULL};
  if (TYPEOF(points) != REALSXP) return;
  if (XLENGTH(points) / field->n > 3) mt_abort_field("coords");
  field->graph.n_coordinates = (int)(XLENGTH(points) / field->n);
  field->graph.points = REAL_RO(points);
}

mt_status mt_get_source(mt_context *ctx, SEXP list, mt_source *source) {
  *source = (mt_source){.n_fill = mt_get_length(list, "fill"),
                        .min_cells = mt_get_int(list, "min_cells")};
  source->fill = mt_get_doubles(list, "fill", source->n_fill);
  read_grid(list, &source->field);
  if (TYPEOF(mt_field(list, "values")) == VECSXP) {
    mt_array *array;
    MT_NEW(ctx->keep, array, 1);
    *array = mt_get_array(mt_field(list, "values"));
    source->packed = array;
    source->load = load_array;
  } else {
    read_values(list, source);
  }
  if (mt_field(list, "mask") != R_NilValue)
    source->mask =
        LOGICAL_RO(mt_get_vector(list, "mask", LGLSXP, source->field.n));
  if (mt_field(list, "edges") != R_NilValue) read_graph(list, &source->field);
  return MT_OK;
}

static void call_function(void *function) {
  Rf_eval(PROTECT(Rf_lang1(function)), R_BaseEnv);
  UNPROTECT(1);
}

static mt_status call_meanwhile(mt_context *ctx, void *function) {
  return mt_call_r(ctx, call_function, function);
}

static mt_field_options read_options(SEXP args) {
  mt_field_options options = {.n_types = mt_get_length(args, "descending"),
                              .threshold = mt_get_double(args, "threshold"),
                              .centred = mt_get_flag(args, "centred")};
  if (options.n_types < 1 || options.n_types > 2) mt_abort_field("descending");
  SEXP descending = mt_get_vector(args, "descending", LGLSXP, options.n_types);
  for (int t = 0; t < options.n_types; t++)
    options.descending[t] = LOGICAL(descending)[t];
  options.data = mt_field(args, "meanwhile");
  if (options.data != R_NilValue) options.meanwhile = call_meanwhile;
  return options;
}

static void write_tree(SEXP list, R_xlen_t at, const mt_field_tree *tree) {
  const char *names[] = {"birth",  "death",    "parent", "vertex",
                         "pieces", "extremes", "end",    ""};
  const mt_extremes *ends = &tree->extremes;
  const double extremes[] = {ends->low, ends->next_low, ends->next_high,
                             ends->high};
  SEXP out = mt_set_named(list, at, names);
  mt_copy_doubles(out, 0, tree->birth, tree->n);
  mt_copy_doubles(out, 1, tree->death, tree->n);
  mt_copy_indices(out, 2, tree->parent, tree->n);
  mt_copy_indices(out, 3, tree->vertex, tree->n);
  mt_copy_ints(out, 4, &tree->n_pieces, 1);
  mt_copy_doubles(out, 5, extremes, 4);
  mt_copy_indices(out, 6, &tree->end, 1);
}

static mt_status field_trees(mt_context *ctx, SEXP args, SEXP result) {
  const int n = mt_get_length(args, "fields");
  SEXP given = mt_get_vector(args, "fields", VECSXP, n);
  const mt_field_options options = read_options(args);
  const R_xlen_t n_trees = (R_xlen_t)n * options.n_types;
  mt_source *fields;
  mt_field_tree *trees;
  MT_NEW(ctx->keep, fields, n);
  MT_NEW(ctx->keep, trees, n_trees);
  for (int f = 0; f < n; f++)
    MT_TRY(mt_get_source(ctx, VECTOR_ELT(given, f), &fields[f]));
  MT_TRY(mt_field_trees(ctx, fields, n, &options, trees));
  SEXP list = mt_set_list(result, 0, n_trees);
  for (R_xlen_t t = 0; t < n_trees; t++) write_tree(list, t, &trees[t]);
  return MT_OK;
}

SEXP ffi_field_trees(SEXP args) {
  const char *names[] = {"trees", ""};
  return mt_call(field_trees, args, names);
}
