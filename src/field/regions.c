#include "field/regions.h"

#include "base/sort.h"
#include "base/threads.h"
#include "field/area.h"
#include "field/branches.h"
#include "field/nest.h"

/* Heights are values times `sign`, so that peaks point up. Region n, after the
 * last, holds all others and every vertex. */
typedef struct {
  mt_pairing pairs;
  double sign;
  int *own;      /* each peak's region, or -1 */
  int *smallest; /* the smallest region that holds each peak */
  mt_nest *regions;
} nesting;

static mt_status find_peaks(mt_context *ctx, nesting *nest,
                            const mt_regions *tree) {
  const mt_pairing *pairs = &nest->pairs;
  MT_NEW(ctx->scratch, nest->own, pairs->peaks.n);
  mt_fill_ints(nest->own, pairs->peaks.n, -1);
  for (int r = 0; r < tree->n; r++) {
    tree->birth[r] = tree->death[r] = NAN;
    tree->outer[r] = -1;
    if (tree->branch[r] < 1 || tree->branch[r] > pairs->n_ranked) continue;
    const int peak = pairs->ranked[tree->branch[r] - 1];
    nest->own[peak] = r;
    tree->birth[r] = mt_birth_of(pairs, peak);
    tree->death[r] = mt_death_of(pairs, peak);
  }
  return MT_OK;
}

/* Parents come first. A peak lies in its parent's region if its saddle does,
 * and always in the regions that hold its parent's saddle. */
static mt_status nest_regions(mt_context *ctx, nesting *nest, double level,
                              const mt_regions *tree) {
  const mt_peaks *peaks = &nest->pairs.peaks;
  const int all = tree->n;
  MT_NEW(ctx->scratch, nest->smallest, peaks->n);
  MT_NEW(ctx->scratch, nest->regions, all + 1L);
  mt_set_nest(nest->regions, all, all, -INFINITY);
  for (int p = 0; p < peaks->n; p++) {
    MT_TRY(mt_check_vertex(ctx, p));
    const int parent = peaks->parent[p], r = nest->own[p];
    const int outer =
        parent < 0 ? all
                   : mt_nest_at(nest->regions, nest->smallest[parent],
                                nest->sign * mt_death_of(&nest->pairs, p));
    nest->smallest[p] = r < 0 ? outer : r;
    if (r < 0) continue;
    const double cut =
        tree->death[r] + level * (tree->birth[r] - tree->death[r]);
    mt_set_nest(nest->regions, r, outer, nest->sign * cut);
    tree->outer[r] = outer == all ? -1 : outer;
  }
  return MT_OK;
}

/* Puts each vertex's label in place of its basin. */
static mt_status label_vertices(mt_context *ctx, const nesting *nest, int all) {
  const mt_scalars *field = nest->pairs.field;
  int *label = nest->pairs.peaks.basin;
  for (int v = 0; v < field->n; v++) {
    MT_TRY(mt_check_vertex(ctx, v));
    if (label[v] < 0) continue;
    const int r = mt_nest_at(nest->regions, nest->smallest[label[v]],
                             nest->sign * field->values[v]);
    label[v] = r == all ? -1 : r;
  }
  return MT_OK;
}

/* Adds the vertices from .. end - 1 of a row, which all have the label r. */
static inline void add_stretch(const nesting *nest, const mt_terms *terms,
                               const double *with, int row, int from, int end,
                               const double *scale, int r, double *sums) {
  const double *values = nest->pairs.field->values + row;
  const double sign = nest->sign, cut = nest->regions[r].cut;
  const ptrdiff_t n = terms->n;
  for (int k = 0; k < n; k++) {
    const double *factor = terms->factor[0] + k;
    double plain = 0, beyond = 0;
    for (int x = from; x < end; x++) {
      plain += factor[n * x];
      beyond += factor[n * x] * (sign * values[x] - cut);
    }
    sums[k] += scale[k] * plain;
    sums[n + k] += scale[k] * beyond;
  }
  for (int x = from; with && x < end; x++) {
    if (isnan(with[row + x])) continue;
    const double size = scale[0] * terms->factor[0][n * x];
    sums[2 * n] += size;
    sums[2 * n + 1] += size * with[row + x];
  }
}

static mt_status sum_smallest(mt_context *ctx, const nesting *nest,
                              const mt_terms *terms, const double *with,
                              double *sums) {
  const int nx = terms->extent[0], ny = terms->extent[1];
  const ptrdiff_t n = terms->n;
  double *scale;
  MT_NEW(ctx->scratch, scale, n);
  for (int line = 0; line < ny * terms->extent[2]; line++) {
    const int row = line * nx, *label = nest->pairs.peaks.basin + row;
    for (int k = 0; k < n; k++)
      scale[k] = terms->factor[1][n * (line % ny) + k] *
                 terms->factor[2][n * (line / ny) + k];
    for (int from = 0, end = 0; from < nx; from = end) {
      const int r = label[from];
      while (end < nx && label[end] == r) end++;
      if (r >= 0)
        add_stretch(nest, terms, with, row, from, end, scale, r,
                    sums + r * mt_sums_width(terms));
    }
    MT_TRY(mt_poll_after(ctx, nx));
  }
  return MT_OK;
}

static void pass_outwards(const nesting *nest, const mt_terms *terms,
                          const mt_regions *tree) {
  const ptrdiff_t width = mt_sums_width(terms);
  for (int p = nest->pairs.peaks.n - 1; p >= 0; p--) {
    const int r = nest->own[p];
    if (r < 0 || nest->regions[r].outer == tree->n) continue;
    const mt_nest *region = nest->regions + r;
    const double *inner = tree->sums + r * width;
    const double lower = region->cut - nest->regions[region->outer].cut;
    double *outer = tree->sums + region->outer * width;
    for (int k = 0; k < width; k++) outer[k] += inner[k];
    for (int k = 0; k < terms->n; k++) outer[terms->n + k] += lower * inner[k];
  }
}

/* A dropped peak's basin is cut down to the saddle where it, or the dropped
 * peaks that it merges into, meet a peak that is kept. */
static mt_status flatten_others(mt_context *ctx, const nesting *nest,
                                double *simplified) {
  const mt_peaks *peaks = &nest->pairs.peaks;
  const mt_scalars *field = nest->pairs.field;
  double *top;
  MT_NEW(ctx->scratch, top, peaks->n);
  for (int p = 0; p < peaks->n; p++) {
    top[p] = nest->own[p] >= 0 ? INFINITY
                               : nest->sign * mt_death_of(&nest->pairs, p);
    if (peaks->parent[p] >= 0) top[p] = mt_min(top[p], top[peaks->parent[p]]);
  }
  for (int v = 0; v < field->n; v++) {
    MT_TRY(mt_check_vertex(ctx, v));
    const int peak = peaks->basin[v];
    const bool is_above =
        peak >= 0 && nest->sign * field->values[v] > top[peak];
    simplified[v] = is_above ? nest->sign * top[peak] : field->values[v];
  }
  return MT_OK;
}

static mt_status tree_regions(mt_context *ctx, const mt_region_job *job,
                              const mt_scalars *field, const double *with,
                              const mt_extremes *extremes,
                              const mt_regions *tree) {
  const mt_mark mark = mt_arena_mark(ctx->scratch);
  nesting nest = {.sign = tree->descending ? 1 : -1};
  const double cut = job->simplified ? 0 : nextafter(tree->least, 0);
  MT_TRY(mt_pair_peaks(ctx, field, tree->descending, extremes, cut, true,
                       &nest.pairs));
  MT_TRY(find_peaks(ctx, &nest, tree));
  if (job->simplified) MT_TRY(flatten_others(ctx, &nest, job->simplified));
  if (tree->labels || tree->sums) {
    MT_TRY(nest_regions(ctx, &nest, job->level, tree));
    MT_TRY(label_vertices(ctx, &nest, tree->n));
  }
  if (tree->labels) MT_COPY(tree->labels, nest.pairs.peaks.basin, field->n);
  if (tree->sums) {
    memset(tree->sums, 0,
           (size_t)tree->n * mt_sums_width(&job->terms) * sizeof *tree->sums);
    MT_TRY(sum_smallest(ctx, &nest, &job->terms, with, tree->sums));
    pass_outwards(&nest, &job->terms, tree);
  }
  mt_arena_rewind(ctx->scratch, mark);
  return MT_OK;
}

static mt_status field_regions(mt_context *ctx, const mt_region_job *job) {
  mt_scalars field, with = {0};
  mt_extremes extremes;
  MT_TRY(mt_load_field(ctx, &job->source, &field));
  if (job->with) MT_TRY(mt_load_field(ctx, job->with, &with));
  if (job->source.min_cells > 1)
    MT_TRY(mt_filter_by_area(ctx, job->source.min_cells, &field));
  MT_TRY(mt_find_extremes(ctx, &field, &extremes));
  for (int t = 0; t < job->n_trees; t++) {
    MT_TRY(
        tree_regions(ctx, job, &field, with.values, &extremes, &job->trees[t]));
    if (job->simplified) field.values = job->simplified;
  }
  return MT_OK;
}

static mt_status region_task(mt_context *ctx, void *data, ptrdiff_t index) {
  const mt_status status = field_regions(ctx, (mt_region_job *)data + index);
  if (status == MT_INVALID) ctx->fault.member = (int)index;
  return status;
}

mt_status mt_find_regions(mt_context *ctx, mt_region_job *jobs, int n) {
  double work = 0;
  for (int f = 0; f < n; f++) work += 10.0 * jobs[f].source.field.n;
  return mt_parallel_if_large(ctx, work, n, region_task, jobs);
}
