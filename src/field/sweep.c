#include "field/sweep.h"

#include "base/sort.h"
#include "field/graph.h"
#include "field/grid.h"

typedef struct {
  const mt_scalars *field;
  bool descending;
  mt_grid_slopes grid;
  mt_graph_slopes graph;
  int *basin; /* a vertex's peak, or -1 until it is needed */
  int steps[MT_MOST_NEIGHBOURS];
} terrain;

/* Uphill neighbours of a vertex that between them reach all the others. */
typedef struct {
  int n;
  const int *to;
} ways;

/* A hole has no way up either. */
static inline bool is_top(const terrain *land, int v) {
  return land->field->is_graph
             ? land->graph.start[v] == land->graph.start[v + 1]
             : land->grid.uphill[v] == 0;
}

static inline int step_up(const terrain *land, int v) {
  return land->field->is_graph
             ? land->graph.uphill[land->graph.start[v]]
             : mt_grid_step(&land->grid, v, land->grid.uphill[v]);
}

/* Valid until the next call. */
static inline ways ways_up(terrain *land, int v) {
  if (land->field->is_graph) {
    const int *start = land->graph.start + v;
    return (ways){start[1] - start[0], land->graph.uphill + start[0]};
  }
  int n = 0;
  for (unsigned set = mt_grid_leaders(&land->grid, v); set; set &= set - 1)
    land->steps[n++] = mt_grid_step(&land->grid, v, set);
  return (ways){n, land->steps};
}

static mt_status sort_for_sweep(mt_context *ctx, const terrain *land,
                                int *vertices, int n) {
  const mt_mark mark = mt_arena_mark(ctx->scratch);
  const double sign = land->descending ? -1 : 1;
  double *key;
  int *order;
  MT_NEW(ctx->scratch, key, n);
  MT_NEW(ctx->scratch, order, n);
  for (int i = 0; i < n; i++) {
    MT_TRY(mt_check_vertex(ctx, i));
    key[i] = sign * land->field->values[vertices[i]];
    order[i] = i;
  }
  MT_TRY(mt_sort_by_key(ctx, order, n, key));
  for (int i = 0; i < n; i++) {
    MT_TRY(mt_check_vertex(ctx, i));
    order[i] = vertices[order[i]];
  }
  MT_COPY(vertices, order, n);
  mt_arena_rewind(ctx->scratch, mark);
  return MT_OK;
}

typedef struct {
  int n_peaks, n_forks;
  int *peaks, *forks;
} landmarks;

/* Lists those of `count` vertices that do not have exactly one way up. Each is
 * written and few are kept, since a branch would be mispredicted. */
static int list_critical(const terrain *land, int v, int step, int count,
                         int *restrict critical) {
  int n = 0;
  if (land->field->is_graph)
    for (; count-- > 0; v += step) {
      critical[n] = v;
      n += land->graph.start[v + 1] - land->graph.start[v] != 1;
    }
  else
    for (; count-- > 0; v += step) {
      const uint32_t leaders = mt_grid_leaders(&land->grid, v);
      critical[n] = v;
      n += (leaders == 0) | ((leaders & (leaders - 1)) != 0);
    }
  return n;
}

/* In the order of the sweep among equal values, which a stable sort keeps. */
static mt_status find_landmarks(mt_context *ctx, const terrain *land,
                                landmarks *found) {
  const int n = land->field->n, step = land->descending ? -1 : 1;
  /* Only the pages that are written to take up memory. */
  int *peaks, *forks, n_peaks = 0, n_forks = 0, critical[MT_CHUNK];
  MT_NEW(ctx->scratch, peaks, n);
  MT_NEW(ctx->scratch, forks, n);
  for (int done = 0, count; done < n; done += count) {
    count = (int)mt_min(MT_CHUNK, n - done);
    const int first = land->descending ? n - 1 - done : done;
    const int n_critical = list_critical(land, first, step, count, critical);
    for (int i = 0; i < n_critical; i++) {
      const int v = peaks[n_peaks] = forks[n_forks] = critical[i];
      n_peaks += is_top(land, v) & !isnan(land->field->values[v]);
      n_forks += !is_top(land, v);
    }
    MT_TRY(mt_poll_after(ctx, count));
  }
  *found = (landmarks){n_peaks, n_forks, peaks, forks};
  return MT_OK;
}

/* Sets the basin of v, and of each vertex on its way up. */
static inline mt_status climb(mt_context *ctx, const terrain *land, int v) {
  int top = v;
  for (int length = 1; land->basin[top] < 0; length++) {
    MT_TRY(mt_check_vertex(ctx, length));
    top = step_up(land, top);
  }
  for (int length = 1; v != top; length++) {
    MT_TRY(mt_check_vertex(ctx, length));
    land->basin[v] = land->basin[top];
    v = step_up(land, v);
  }
  return MT_OK;
}

/* From the last vertex back, so that most have an uphill neighbour whose basin
 * is known. */
static mt_status find_all_basins(mt_context *ctx, const terrain *land) {
  const mt_stencil *stencil = &land->grid.stencil;
  int *basin = land->basin;
  uint32_t later = 0;
  for (int d = 0; d < stencil->n; d++)
    later |= (uint32_t)(stencil->stride[d] > 0) << d;
  for (int v = land->field->n - 1; v >= 0; v--) {
    MT_TRY(mt_check_vertex(ctx, v));
    const uint32_t set = later ? land->grid.uphill[v] & later : 0;
    if (set) basin[v] = basin[mt_grid_step(&land->grid, v, set)];
    if (basin[v] < 0 && !isnan(land->field->values[v]))
      MT_TRY(climb(ctx, land, v));
  }
  return MT_OK;
}

static mt_status keep_forks_between_basins(mt_context *ctx, terrain *land,
                                           landmarks *found) {
  int kept = 0;
  for (int i = 0; i < found->n_forks; i++) {
    const ways up = ways_up(land, found->forks[i]);
    bool divides = false;
    for (int w = 0; w < up.n; w++) {
      MT_TRY(climb(ctx, land, up.to[w]));
      divides |= land->basin[up.to[w]] != land->basin[up.to[0]];
    }
    found->forks[kept] = found->forks[i];
    kept += divides;
    MT_TRY(mt_poll_after(ctx, 8L * up.n));
  }
  found->n_forks = kept;
  return MT_OK;
}

/* All regions that meet at v end there together, as children of the eldest. */
static void merge_at(terrain *land, int v, int *elder, const mt_peaks *peaks) {
  const ways up = ways_up(land, v);
  int survivor = INT_MAX;
  for (int w = 0; w < up.n; w++) {
    const int peak = mt_eldest_of(elder, land->basin[up.to[w]]);
    if (peak < survivor) survivor = peak;
  }
  for (int w = 0; w < up.n; w++) {
    const int peak = mt_eldest_of(elder, land->basin[up.to[w]]);
    if (peak == survivor) continue;
    elder[peak] = peaks->parent[peak] = survivor;
    peaks->saddle[peak] = v;
  }
}

static mt_status merge_basins(mt_context *ctx, terrain *land,
                              const landmarks *found, mt_peaks *peaks) {
  int *elder;
  peaks->n = found->n_peaks;
  peaks->vertex = found->peaks;
  MT_NEW(ctx->scratch, peaks->saddle, peaks->n);
  MT_NEW(ctx->scratch, peaks->parent, peaks->n);
  MT_NEW(ctx->scratch, elder, peaks->n);
  mt_fill_ints(peaks->saddle, peaks->n, -1);
  mt_fill_ints(peaks->parent, peaks->n, -1);
  mt_fill_sequence(elder, peaks->n);
  for (int i = 0; i < found->n_forks; i++) {
    MT_TRY(mt_check_vertex(ctx, i));
    merge_at(land, found->forks[i], elder, peaks);
  }
  return MT_OK;
}

mt_status mt_sweep_field(mt_context *ctx, const mt_scalars *field,
                         bool descending, bool with_basins, mt_peaks *peaks) {
  terrain land = {.field = field, .descending = descending};
  landmarks found;
  MT_TRY(field->is_graph
             ? mt_find_graph_slopes(ctx, field, descending, &land.graph)
             : mt_find_grid_slopes(ctx, field, descending, &land.grid));
  MT_NEW(ctx->scratch, land.basin, field->n);
  memset(land.basin, -1, (size_t)field->n * sizeof *land.basin);
  MT_TRY(find_landmarks(ctx, &land, &found));
  MT_TRY(sort_for_sweep(ctx, &land, found.peaks, found.n_peaks));
  for (int p = 0; p < found.n_peaks; p++) {
    MT_TRY(mt_check_vertex(ctx, p));
    land.basin[found.peaks[p]] = p;
  }
  peaks->basin = land.basin;
  if (with_basins) MT_TRY(find_all_basins(ctx, &land));
  MT_TRY(keep_forks_between_basins(ctx, &land, &found));
  MT_TRY(sort_for_sweep(ctx, &land, found.forks, found.n_forks));
  return merge_basins(ctx, &land, &found, peaks);
}
