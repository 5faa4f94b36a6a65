#include "bridge/basis.h"

#include <math.h>

enum { MOST_SAMPLES = 10000 };

static const double *get_bounded(SEXP list, const char *name, R_xlen_t count,
                                 double bound) {
  const double *values = mt_get_doubles(list, name, count);
  for (R_xlen_t i = 0; i < count; i++)
    if (!(fabs(values[i]) <= bound)) mt_abort_field(name);
  return values;
}

const double *mt_get_scores(SEXP list, const char *name, R_xlen_t count) {
  return get_bounded(list, name, count, MT_LARGEST_SCORE);
}

static mt_status read_tree(mt_context *ctx, SEXP given, const mt_space *space,
                           mt_tree *origin) {
  const int n = mt_get_length(given, "parent"), n_roots = space->n_parts;
  const int *parent = mt_get_ints(given, "parent", n);
  if (n < n_roots) mt_abort_field("parent");
  MT_TRY(mt_tree_new(ctx->keep, n, n_roots, space->domain.n_places, origin));
  const size_t count = mt_value_count(origin);
  MT_COPY(origin->low, mt_get_scores(given, "values", (R_xlen_t)count), count);
  for (int b = 0; b < n; b++) {
    const int above = origin->parent[b] = mt_index_from_r(parent[b]);
    const bool is_breadth_first =
        b < n_roots ? above == -1
                    : above >= 0 && above >= origin->parent[b - 1] &&
                          above < (space->is_tree ? b : n_roots);
    if (!is_breadth_first) mt_abort_field("parent");
    origin->source[b] = -1;
  }
  for (int b = 0; b < n; b++)
    if (origin->low[b] > origin->high[b]) mt_abort_field("values");
  mt_tree_link(origin);
  mt_tree_measure(origin);
  return MT_OK;
}

mt_status mt_read_basis(mt_context *ctx, SEXP args, const mt_space *space,
                        int room, mt_basis *basis) {
  SEXP given = mt_field(args, "basis");
  const int rank = mt_get_length(given, "ends") / 2;
  mt_tree origin;
  MT_TRY(read_tree(ctx, given, space, &origin));
  const R_xlen_t moves = (R_xlen_t)mt_value_count(&origin) * rank,
                 ends = 2 * (R_xlen_t)rank;
  const double *direction = get_bounded(given, "direction", moves, 1.001);
  MT_TRY(mt_basis_new(ctx->keep, space, &origin, rank > room ? rank : room,
                      basis));
  for (int b = 0; b < origin.n; b++)
    if (origin.low[b] < basis->least[b] || origin.high[b] > basis->most[b])
      mt_abort_field("values");
  basis->rank = rank;
  basis->samples = mt_get_int(given, "samples");
  if (basis->samples < 0 || basis->samples == 1 ||
      basis->samples > MOST_SAMPLES)
    mt_abort_field("samples");
  /* Version 1 of a stored fit has only held axes, and does not say so. */
  basis->held =
      mt_field(given, "held") == R_NilValue ? rank : mt_get_int(given, "held");
  if (basis->held < 0 || basis->held > rank ||
      (basis->samples > 0 && basis->held < rank))
    mt_abort_field("held");
  if (rank == 0) return MT_OK;
  MT_COPY(basis->direction, direction, moves);
  MT_COPY(basis->ends, mt_get_scores(given, "ends", ends), ends);
  MT_COPY(basis->limits, mt_get_scores(given, "limits", ends), ends);
  return MT_OK;
}

static void write_tree(const mt_tree *tree, SEXP list) {
  mt_copy_indices(list, 0, tree->parent, tree->n);
  mt_copy_doubles(list, 1, tree->low, (R_xlen_t)mt_value_count(tree));
}

void mt_write_basis(const mt_basis *basis, SEXP list, R_xlen_t at) {
  const char *names[] = {"parent", "values",  "direction", "ends",
                         "limits", "samples", "held",      ""};
  const R_xlen_t length = (R_xlen_t)mt_move_length(basis), rank = basis->rank;
  SEXP out = mt_set_named(list, at, names);
  write_tree(&basis->origin, out);
  mt_copy_doubles(out, 2, basis->direction, length * rank);
  mt_copy_doubles(out, 3, basis->ends, 2 * rank);
  mt_copy_doubles(out, 4, basis->limits, 2 * rank);
  mt_copy_ints(out, 5, &basis->samples, 1);
  mt_copy_ints(out, 6, &basis->held, 1);
}

mt_status mt_read_landmarks(mt_context *ctx, SEXP args, const mt_space *space,
                            int rank, mt_landmarks *landmarks) {
  SEXP given = mt_field(args, "landmarks");
  *landmarks = (mt_landmarks){.space = space};
  if (given == R_NilValue) return MT_OK;
  SEXP trees = mt_get_vector(given, "trees", VECSXP, MT_ANY_LENGTH);
  const int count = landmarks->count = LENGTH(trees);
  const R_xlen_t n_weights = ((R_xlen_t)count + 1) * rank;
  MT_NEW(ctx->keep, landmarks->trees, count);
  MT_NEW(ctx->keep, landmarks->used, rank);
  MT_NEW(ctx->keep, landmarks->weights, n_weights);
  MT_COPY(landmarks->used, mt_get_numbers(given, "used", rank, count, false),
          rank);
  MT_COPY(landmarks->weights, mt_get_finite(given, "weights", n_weights),
          n_weights);
  landmarks->diameter = *mt_get_finite(given, "diameter", 1);
  landmarks->outline = mt_get_int(given, "outline");
  if (landmarks->outline < 0) mt_abort_field("outline");
  for (int l = 0; l < count; l++)
    MT_TRY(read_tree(ctx, VECTOR_ELT(trees, l), space, &landmarks->trees[l]));
  return MT_OK;
}

void mt_write_landmarks(const mt_landmarks *landmarks, int rank, SEXP list,
                        R_xlen_t at) {
  const char *names[] = {"trees", "used", "weights", "diameter", "outline", ""};
  const char *tree_names[] = {"parent", "values", ""};
  if (landmarks->count == 0) return;
  SEXP out = mt_set_named(list, at, names);
  SEXP trees = mt_set_list(out, 0, landmarks->count);
  for (int l = 0; l < landmarks->count; l++)
    write_tree(&landmarks->trees[l], mt_set_named(trees, l, tree_names));
  mt_copy_ints(out, 1, landmarks->used, rank);
  mt_copy_doubles(out, 2, landmarks->weights,
                  ((R_xlen_t)landmarks->count + 1) * rank);
  mt_copy_doubles(out, 3, &landmarks->diameter, 1);
  mt_copy_ints(out, 4, &landmarks->outline, 1);
}
