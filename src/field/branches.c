#include "field/branches.h"

#include "base/sort.h"
#include "base/threads.h"
#include "field/area.h"
#include "field/plateau.h"

mt_status mt_pair_peaks(mt_context *ctx, const mt_scalars *field,
                        bool descending, const mt_extremes *extremes,
                        double cut, bool with_basins, mt_pairing *pairs) {
  double *key;
  *pairs =
      (mt_pairing){.field = field,
                   .last_value = descending ? extremes->low : extremes->high};
  MT_TRY(mt_sweep_field(ctx, field, descending, with_basins, &pairs->peaks));
  MT_NEW(ctx->scratch, pairs->ranked, pairs->peaks.n);
  MT_NEW(ctx->scratch, key, pairs->peaks.n);
  for (int p = 0; p < pairs->peaks.n; p++) {
    MT_TRY(mt_check_vertex(ctx, p));
    key[p] = -fabs(mt_birth_of(pairs, p) - mt_death_of(pairs, p));
    if (p == 0 || -key[p] > cut) pairs->ranked[pairs->n_ranked++] = p;
  }
  return mt_sort_by_key(ctx, pairs->ranked, pairs->n_ranked, key);
}

static mt_status list_branches(mt_context *ctx, const mt_pairing *pairs,
                               mt_field_tree *tree) {
  int *branch_of;
  tree->n = pairs->n_ranked;
  tree->n_pieces = 0;
  for (int p = 0; p < pairs->peaks.n; p++)
    tree->n_pieces += pairs->peaks.parent[p] < 0;
  MT_NEW(ctx->scratch, branch_of, pairs->peaks.n);
  MT_NEW(ctx->keep, tree->birth, tree->n);
  MT_NEW(ctx->keep, tree->death, tree->n);
  MT_NEW(ctx->keep, tree->parent, tree->n);
  MT_NEW(ctx->keep, tree->vertex, tree->n);
  for (int b = 0; b < tree->n; b++) {
    MT_TRY(mt_check_vertex(ctx, b));
    const int peak = pairs->ranked[b], parent = pairs->peaks.parent[peak];
    branch_of[peak] = b;
    tree->birth[b] = mt_birth_of(pairs, peak);
    tree->death[b] = mt_death_of(pairs, peak);
    tree->vertex[b] = pairs->peaks.vertex[peak];
    tree->parent[b] = parent < 0 ? 0 : branch_of[parent];
  }
  tree->parent[0] = -1;
  return MT_OK;
}

static mt_status make_tree(mt_context *ctx, const mt_scalars *field,
                           bool descending, double threshold,
                           mt_field_tree *tree) {
  const mt_mark mark = mt_arena_mark(ctx->scratch);
  const double cut = threshold * (tree->extremes.high - tree->extremes.low);
  mt_pairing pairs;
  MT_TRY(mt_pair_peaks(ctx, field, descending, &tree->extremes, cut, false,
                       &pairs));
  MT_TRY(list_branches(ctx, &pairs, tree));
  mt_arena_rewind(ctx->scratch, mark);
  tree->end = descending ? tree->extremes.lowest : tree->extremes.highest;
  return MT_OK;
}

/* A peak that `min_cells` flattened lies where the `given` field is highest. */
static mt_status place_extrema(mt_context *ctx, const mt_scalars *given,
                               const mt_scalars *field, double sign,
                               int *vertices, int n) {
  if (field->values != given->values)
    MT_TRY(mt_centre_on_plateaus(ctx, field, given->values, sign, vertices, n));
  return mt_centre_on_plateaus(ctx, given, NULL, sign, vertices, n);
}

typedef struct {
  const mt_source *fields;
  const mt_field_options *options;
  int per_task; /* how many of one field's trees a task makes */
  mt_field_tree *trees;
  bool main_began;
} forest;

static mt_status make_trees(mt_context *ctx, const forest *job,
                            ptrdiff_t first) {
  const mt_field_options *options = job->options;
  const mt_source *source = &job->fields[first / options->n_types];
  mt_scalars given;
  mt_extremes as_given;
  MT_TRY(mt_load_field(ctx, source, &given));
  MT_TRY(mt_find_extremes(ctx, &given, &as_given));
  mt_scalars field = given;
  mt_extremes extremes = as_given;
  if (source->min_cells > 1) {
    MT_TRY(mt_filter_by_area(ctx, source->min_cells, &field));
    MT_TRY(mt_find_extremes(ctx, &field, &extremes));
  }
  for (ptrdiff_t t = first; t < first + job->per_task; t++) {
    mt_field_tree *tree = &job->trees[t];
    const bool descending = options->descending[t % options->n_types];
    const double sign = descending ? 1 : -1;
    tree->extremes = extremes;
    MT_TRY(make_tree(ctx, &field, descending, options->threshold, tree));
    tree->extremes = as_given;
    mt_advance(ctx, 1);
    if (!options->centred) continue;
    MT_TRY(place_extrema(ctx, &given, &field, sign, tree->vertex, tree->n));
    MT_TRY(place_extrema(ctx, &given, &field, -sign, &tree->end, 1));
  }
  return MT_OK;
}

static mt_status tree_task(mt_context *ctx, void *data, ptrdiff_t index) {
  forest *job = data;
  if (ctx->is_main && !job->main_began && job->options->meanwhile) {
    job->main_began = true;
    MT_TRY(job->options->meanwhile(ctx, job->options->data));
  }
  const ptrdiff_t first = index * job->per_task;
  const mt_status status = make_trees(ctx, job, first);
  if (status == MT_INVALID)
    ctx->fault.member = (int)(first / job->options->n_types);
  return status;
}

mt_status mt_field_trees(mt_context *ctx, const mt_source *fields, int n,
                         const mt_field_options *options,
                         mt_field_tree *trees) {
  const bool shares_well = n % ctx->session->n_threads == 0 || n > 8;
  forest job = {fields, options, shares_well ? options->n_types : 1, trees,
                false};
  const ptrdiff_t count = (ptrdiff_t)n * options->n_types;
  double work = 0;
  for (int f = 0; f < n; f++) work += 10.0 * fields[f].field.n;
  mt_stage(ctx, "Merge trees", (double)count);
  return mt_parallel_if_large(ctx, work, count / job.per_task, tree_task, &job);
}
