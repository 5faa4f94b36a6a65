#include "bridge/trees.h"

#include <math.h>

#include "base/sort.h"
#include "base/threads.h"
#include "tree/raw.h"

static bool is_scale(double scale) {
  return scale >= MT_SMALLEST_VALUE && scale <= MT_LARGEST_VALUE;
}

static const char *const AXIS_NAMES[MT_MOST_AXES] = {"x", "y", "z"};

static mt_domain read_domain(SEXP given) {
  mt_domain domain = {0};
  if (given == R_NilValue) return domain;
  const int n = mt_get_length(given, "width");
  if (n < 1 || n > MT_MOST_AXES) mt_abort_field("width");
  const int *width = mt_get_ints(given, "width", n);
  const double *centre = mt_get_finite(given, "centre", n);
  const double *period = mt_get_finite(given, "period", n);
  int spheres = 0, latitudes = 0;
  domain.weight = mt_get_double(given, "weight");
  if (!is_scale(domain.weight)) mt_abort_field("weight");
  for (int k = 0; k < n && k < MT_MOST_AXES; k++) {
    if (width[k] < MT_LATITUDE || width[k] > MT_SPHERE) mt_abort_field("width");
    if (width[k] >= MT_CIRCLE && !is_scale(period[k])) mt_abort_field("period");
    spheres += width[k] == MT_SPHERE;
    latitudes += width[k] == MT_LATITUDE;
    domain.n_axes++;
    domain.n_places += domain.width[k] = width[k];
    domain.centre[k] = centre[k];
    domain.period[k] = period[k];
  }
  if (spheres != latitudes) mt_abort_field("width");
  return domain;
}

mt_r_space mt_read_space(SEXP args) {
  SEXP given = mt_field(args, "space");
  mt_r_space read;
  mt_space *space = &read.space;
  space->is_tree = mt_get_flag(given, "is_tree");
  /* Version 1 of a stored fit has no such flag. */
  space->normalises =
      space->is_tree && (mt_field(given, "normalise") == R_NilValue ||
                         mt_get_flag(given, "normalise"));
  MT_COPY(space->epsilon, mt_get_finite(given, "epsilon", 3), 3);
  /* Nor have versions 1 and 2 a slack. */
  space->slack = mt_field(given, "slack") == R_NilValue
                     ? 0
                     : *mt_get_finite(given, "slack", 1);
  space->root_scale = mt_get_double(given, "root_scale");
  space->n_parts = mt_get_length(given, "part_scale");
  space->part_scale = mt_get_finite(given, "part_scale", space->n_parts);
  space->domain = read_domain(mt_field(given, "place"));
  read.descending =
      LOGICAL(mt_get_vector(given, "descending", LGLSXP, space->n_parts));
  if (!is_scale(space->root_scale)) mt_abort_field("root_scale");
  if (space->n_parts < 1) mt_abort_field("part_scale");
  for (int k = 0; k < space->n_parts; k++)
    if (!is_scale(space->part_scale[k])) mt_abort_field("part_scale");
  return read;
}

/* An adjusted tree records the epsilons, and then the slack if there is any. */
static int list_adjustment(const mt_space *space, double settings[4]) {
  MT_COPY(settings, space->epsilon, 3);
  settings[3] = space->slack;
  return space->slack > 0 ? 4 : 3;
}

static bool is_adjusted_for(SEXP relative, const mt_space *space) {
  double settings[4];
  const int n = list_adjustment(space, settings);
  return relative != R_NilValue && mt_get_length(relative, "epsilon") == n &&
         mt_compare_rows(mt_get_doubles(relative, "epsilon", n), settings, n) ==
             0;
}

static mt_status read_positions(mt_context *ctx, SEXP given,
                                mt_branches *branches) {
  const int n = branches->n;
  for (int k = 0; k < MT_MOST_AXES; k++) {
    SEXP axis = mt_field(given, AXIS_NAMES[k]);
    if (axis == R_NilValue) break;
    branches->n_axes++;
    if (TYPEOF(axis) != INTSXP) {
      branches->position[k] = mt_get_doubles(given, AXIS_NAMES[k], n);
      continue;
    }
    const int *whole = mt_get_ints(given, AXIS_NAMES[k], n);
    double *values;
    MT_NEW(ctx->keep, values, n);
    for (int b = 0; b < n; b++)
      values[b] = whole[b] == NA_INTEGER ? NA_REAL : whole[b];
    branches->position[k] = values;
  }
  return MT_OK;
}

static mt_status read_part(mt_context *ctx, SEXP part, const mt_space *space,
                           mt_branches *branches) {
  const int n = mt_get_length(part, "birth");
  *branches = (mt_branches){.n = n,
                            .birth = mt_get_doubles(part, "birth", n),
                            .death = mt_get_doubles(part, "death", n)};
  if (space->domain.n_axes > 0)
    MT_TRY(read_positions(ctx, mt_field(part, "position"), branches));
  if (!space->is_tree || mt_field(part, "parent") == R_NilValue) return MT_OK;
  const int *given = mt_get_ints(part, "parent", n);
  int *parent;
  MT_NEW(ctx->keep, parent, n);
  for (int b = 0; b < n; b++) parent[b] = mt_index_from_r(given[b]);
  branches->parent = parent;
  SEXP relative = mt_field(part, "relative");
  if (is_adjusted_for(relative, space)) {
    branches->relative_low = mt_get_doubles(relative, "low", n);
    branches->relative_high = mt_get_doubles(relative, "high", n);
  }
  return mt_poll_after(ctx, n);
}

typedef struct {
  mt_arena *arena;
  const mt_space *space;
  const mt_loaded *loaded;
} loading;

static mt_status build_member(mt_context *ctx, void *data, ptrdiff_t j) {
  const loading *job = data;
  const mt_status status = mt_member_tree(
      ctx, job->arena ? job->arena : ctx->keep, job->space,
      job->loaded->parts + j * job->space->n_parts, &job->loaded->trees[j]);
  if (status == MT_INVALID) ctx->fault.member = (int)j;
  return status;
}

mt_status mt_load_members(mt_context *ctx, mt_arena *arena, SEXP args,
                          const mt_space *space, mt_loaded *loaded) {
  SEXP members = mt_get_vector(args, "members", VECSXP, MT_ANY_LENGTH);
  const int n = loaded->n = LENGTH(members), n_parts = space->n_parts;
  MT_NEW(ctx->keep, loaded->parts, (size_t)n * (size_t)n_parts);
  MT_NEW(arena ? arena : ctx->keep, loaded->trees, n);
  for (R_xlen_t j = 0; j < n; j++) {
    SEXP parts =
        mt_get_vector(VECTOR_ELT(members, j), "parts", VECSXP, n_parts);
    for (int k = 0; k < n_parts; k++)
      MT_TRY(read_part(ctx, VECTOR_ELT(parts, k), space,
                       &loaded->parts[j * n_parts + k]));
  }
  double work = 0;
  for (R_xlen_t i = 0; !arena && i < (R_xlen_t)n * n_parts; i++)
    work += 100.0 * loaded->parts[i].n;
  loading job = {arena, space, loaded};
  return mt_parallel_if_large(ctx, work, n, build_member, &job);
}

/* The nodes of one part that are written, in order, and each node's row. */
typedef struct {
  const mt_tree *tree;
  const int *ranks;
  mt_raw raw;
  int n, *nodes, *row;
} selection;

static void select_part(selection *rows, int part) {
  const mt_tree *tree = rows->tree;
  mt_fill_ints(rows->nodes, tree->n, -1);
  for (int b = 0; b < tree->n; b++)
    if (rows->raw.part[b] == part && rows->ranks[b] >= 0 &&
        (b == part || tree->high[b] > tree->low[b] || tree->below[b] > 0))
      rows->nodes[rows->ranks[b]] = b;
  rows->n = 0;
  for (int rank = 0; rank < tree->n; rank++) {
    if (rows->nodes[rank] < 0) continue;
    rows->row[rows->nodes[rank]] = rows->n;
    rows->nodes[rows->n++] = rows->nodes[rank];
  }
}

enum { BIRTH, DEATH, PARENT, BRANCH, DESCENDING, POSITION, RELATIVE };

static void write_hierarchy(const selection *rows, const mt_space *space, int k,
                            SEXP part) {
  const char *names[] = {"low", "high", "epsilon", ""};
  SEXP relative = mt_set_named(part, RELATIVE, names);
  int *parent = mt_set_ints(part, PARENT, rows->n);
  double *low = mt_set_doubles(relative, 0, rows->n);
  double *high = mt_set_doubles(relative, 1, rows->n);
  double settings[4];
  mt_copy_doubles(relative, 2, settings, list_adjustment(space, settings));
  for (int i = 0; i < rows->n; i++) {
    const int b = rows->nodes[i], above = rows->tree->parent[b];
    parent[i] = above < 0 ? NA_INTEGER : rows->row[above] + 1;
    if (above < 0) {
      low[i] = 0;
      high[i] = 1;
      continue;
    }
    const double from = space->normalises ? 0 : rows->tree->low[above];
    const double length = space->normalises ? space->part_scale[k]
                                            : rows->tree->high[above] - from;
    low[i] = length > 0 ? (rows->tree->low[b] - from) / length : 0;
    high[i] = length > 0 ? (rows->tree->high[b] - from) / length : 0;
  }
}

static void write_positions(const selection *rows, const mt_space *space, int k,
                            SEXP part) {
  const char *names[MT_MOST_AXES + 1] = {"", "", "", ""};
  const int n_axes = space->domain.n_axes;
  double *axes[MT_MOST_AXES], place[MT_MOST_PLACES], position[MT_MOST_AXES];
  for (int axis = 0; axis < MT_MOST_AXES; axis++)
    if (axis < n_axes) names[axis] = AXIS_NAMES[axis];
  SEXP list = mt_set_named(part, POSITION, names);
  for (int axis = 0; axis < n_axes; axis++)
    axes[axis] = mt_set_doubles(list, axis, rows->n);
  for (int i = 0; i < rows->n; i++) {
    mt_get_place(rows->tree, rows->tree->low, rows->nodes[i], place);
    mt_locate(&space->domain, space->part_scale[k], place, position);
    for (int axis = 0; axis < n_axes; axis++) axes[axis][i] = position[axis];
  }
}

static void write_part(const selection *rows, const mt_r_space *space, int k,
                       SEXP parts) {
  const char *names[] = {"birth",      "death",    "parent",   "branch",
                         "descending", "position", "relative", ""};
  const bool descending = space->descending[k] == TRUE;
  SEXP part = mt_set_named(parts, k, names);
  double *low = mt_set_doubles(part, descending ? DEATH : BIRTH, rows->n);
  double *high = mt_set_doubles(part, descending ? BIRTH : DEATH, rows->n);
  int *branch = mt_set_ints(part, BRANCH, rows->n);
  SET_VECTOR_ELT(part, DESCENDING, Rf_ScalarLogical(descending));
  for (int i = 0; i < rows->n; i++) {
    low[i] = rows->raw.low[rows->nodes[i]];
    high[i] = rows->raw.high[rows->nodes[i]];
    branch[i] = rows->ranks[rows->nodes[i]] + 1;
  }
  if (rows->tree->n_places > 0) write_positions(rows, &space->space, k, part);
  if (space->space.is_tree) write_hierarchy(rows, &space->space, k, part);
}

mt_status mt_write_parts(mt_context *ctx, const mt_r_space *space,
                         const mt_tree *tree, const int *ranks, SEXP list,
                         R_xlen_t at) {
  const mt_mark mark = mt_arena_mark(ctx->scratch);
  selection rows = {.tree = tree, .ranks = ranks};
  if (!ranks) {
    int *own;
    MT_NEW(ctx->scratch, own, tree->n);
    MT_TRY(mt_tree_ranks(ctx, &space->space, tree, own));
    rows.ranks = own;
  }
  MT_TRY(mt_tree_raw(ctx, &space->space, tree, &rows.raw));
  MT_NEW(ctx->scratch, rows.nodes, tree->n);
  MT_NEW_ZEROED(ctx->scratch, rows.row, tree->n);
  SEXP parts = mt_set_list(list, at, tree->n_roots);
  for (int k = 0; k < tree->n_roots; k++) {
    select_part(&rows, k);
    write_part(&rows, space, k, parts);
  }
  mt_arena_rewind(ctx->scratch, mark);
  return mt_poll_after(ctx, 10L * tree->n);
}
