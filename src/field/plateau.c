#include "field/plateau.h"

#include "base/sort.h"
#include "field/stencil.h"

/* Vertices first .. first + n - 1, which lie one step apart along x from `at`
 * on. Beyond a periodic edge, `at` counts on. */
typedef struct {
  int first, n;
  double at[3];
} run;

typedef struct {
  const mt_scalars *field;
  mt_stencil stencil;
  char *seen; /* on a grid */
  int *ring;  /* on a graph: the next vertex of the same plateau */
  run *runs;
  int n_runs, room;
} plateau;

static mt_status add_run(mt_context *ctx, plateau *flat, run added) {
  if (flat->n_runs == flat->room) {
    const run *before = flat->runs;
    flat->room = (int)mt_min(2.0 * flat->room + 64, INT_MAX);
    MT_NEW(ctx->scratch, flat->runs, flat->room);
    if (before) MT_COPY(flat->runs, before, flat->n_runs);
  }
  flat->runs[flat->n_runs++] = added;
  return mt_poll_after(ctx, added.n + 100L);
}

/* Adds the unseen runs at `level` that meet x = from .. to of a row, whose
 * first vertex lies at `origin`. */
static mt_status scan_row(mt_context *ctx, plateau *flat, double level, int row,
                          int from, int to, const double *origin) {
  const double *values = flat->field->values + row;
  const int nx = flat->stencil.grid.extent[0];
  char *seen = flat->seen + row;
  for (int x = from; x <= to; x++) {
    if (seen[x]) {
      const char *next = memchr(seen + x, 0, (size_t)(to - x) + 1);
      if (!next) break;
      x = (int)(next - seen);
    }
    if (values[x] != level) continue;
    int start = x;
    while (start > 0 && values[start - 1] == level) start--;
    while (x < nx && values[x] == level) x++;
    memset(seen + start, 1, (size_t)(x - start));
    MT_TRY(add_run(ctx, flat,
                   (run){row + start,
                         x - start,
                         {origin[0] + start, origin[1], origin[2]}}));
  }
  return MT_OK;
}

/* Scans the row that lies (dy, dz) from a run's, as far as they touch. */
static mt_status scan_beside(mt_context *ctx, plateau *flat, run own,
                             const int *at, int dy, int dz) {
  const mt_grid *grid = &flat->stencil.grid;
  const double level = flat->field->values[own.first];
  const int nx = grid->extent[0], y = mt_on_axis(grid, 1, at[1] + dy),
            z = mt_on_axis(grid, 2, at[2] + dz);
  if (y < 0 || z < 0 ||
      ((dy || dz) && !mt_is_step(grid->neighbourhood, 0, dy, dz)))
    return MT_OK;
  const int row = (z * grid->extent[1] + y) * nx;
  const int from = at[0] - mt_is_step(grid->neighbourhood, -1, dy, dz);
  const int to = at[0] + own.n - 1 + mt_is_step(grid->neighbourhood, 1, dy, dz);
  for (int turn = -grid->periodic[0]; turn <= grid->periodic[0]; turn++) {
    const double shift = (double)turn * nx;
    const double origin[] = {own.at[0] - at[0] + shift, own.at[1] + dy,
                             own.at[2] + dz};
    MT_TRY(scan_row(ctx, flat, level, row, (int)mt_max(from - shift, 0),
                    (int)mt_min(to - shift, nx - 1), origin));
  }
  return MT_OK;
}

/* A scanline flood fill, since a flat background can be most of a field. */
static mt_status fill_grid(mt_context *ctx, plateau *flat, int v) {
  const double *values = flat->field->values;
  int around[MT_MOST_NEIGHBOURS], at[3], n_equal = 0;
  for (int i = mt_grid_neighbours(&flat->stencil, v, around); i-- > 0;)
    n_equal += values[around[i]] == values[v];
  if (n_equal == 0) return MT_OK;
  if (!flat->seen) MT_NEW_ZEROED(ctx->scratch, flat->seen, flat->field->n);
  mt_grid_indices(&flat->stencil.grid, v, at);
  MT_TRY(scan_row(ctx, flat, values[v], v - at[0], at[0], at[0],
                  (const double[]){0, at[1], at[2]}));
  for (int r = 0; r < flat->n_runs; r++) {
    mt_grid_indices(&flat->stencil.grid, flat->runs[r].first, at);
    for (int side = 0; side < 9; side++)
      MT_TRY(scan_beside(ctx, flat, flat->runs[r], at, side % 3 - 1,
                         side / 3 - 1));
  }
  return MT_OK;
}

/* Union-find over the level edges. Swapping two successors joins two rings. */
static mt_status link_rings(mt_context *ctx, plateau *flat) {
  const mt_scalars *field = flat->field;
  int *elder;
  MT_NEW(ctx->scratch, flat->ring, field->n);
  MT_NEW(ctx->scratch, elder, field->n);
  mt_fill_sequence(flat->ring, field->n);
  mt_fill_sequence(elder, field->n);
  for (int e = 0; e < field->graph.n_edges; e++) {
    MT_TRY(mt_check_vertex(ctx, e));
    const int from = field->graph.from[e] - 1, to = field->graph.to[e] - 1;
    if (field->values[from] != field->values[to]) continue;
    const int a = mt_eldest_of(elder, from), b = mt_eldest_of(elder, to);
    const int after_a = flat->ring[a];
    flat->ring[a] = flat->ring[b];
    flat->ring[b] = after_a;
    elder[a > b ? a : b] = a > b ? b : a;
  }
  return MT_OK;
}

/* Without points, a vertex lies at its number. */
static mt_status fill_graph(mt_context *ctx, plateau *flat, int v) {
  const mt_graph *graph = &flat->field->graph;
  if (!flat->ring) MT_TRY(link_rings(ctx, flat));
  for (int w = v; w != v || flat->n_runs == 0; w = flat->ring[w]) {
    run one = {w, 1, {w, 0, 0}};
    for (ptrdiff_t k = 0; k < graph->n_coordinates; k++)
      one.at[k] = graph->points[k * flat->field->n + w];
    MT_TRY(add_run(ctx, flat, one));
  }
  return MT_OK;
}

/* Of equally good vertices the lowest wins. Gaps are scaled by the count, so
 * that a grid's ties are exact. */
static int best_vertex(const plateau *flat, const double *height, double sign) {
  double sum[3] = {0}, count = 0, top = -INFINITY, least = INFINITY;
  int best = flat->runs[0].first;
  for (const run *one = flat->runs; one < flat->runs + flat->n_runs; one++) {
    count += one->n;
    for (int k = 0; k < 3; k++)
      sum[k] += one->n * (one->at[k] + (k ? 0 : (one->n - 1) / 2.0));
  }
  for (const run *one = flat->runs; one < flat->runs + flat->n_runs; one++) {
    const double middle = ceil(sum[0] / count - one->at[0] - 0.5);
    const int nearest = (int)mt_min(mt_max(middle, 0), one->n - 1);
    for (int i = height ? 0 : nearest; i < (height ? one->n : nearest + 1);
         i++) {
      const int v = one->first + i;
      const double own = height ? sign * height[v] : 0;
      double distance = 0;
      for (int k = 0; k < 3; k++) {
        const double gap = count * (one->at[k] + (k ? 0 : i)) - sum[k];
        distance += gap * gap;
      }
      if (own < top || (own == top &&
                        !(distance < least || (distance == least && v < best))))
        continue;
      top = own;
      least = distance;
      best = v;
    }
  }
  return best;
}

mt_status mt_centre_on_plateaus(mt_context *ctx, const mt_scalars *field,
                                const double *height, double sign,
                                int *vertices, int n) {
  const mt_mark mark = mt_arena_mark(ctx->scratch);
  plateau flat = {.field = field};
  mt_make_stencil(&field->grid, &flat.stencil);
  for (int i = 0; i < n; i++) {
    MT_TRY(mt_check_vertex(ctx, i));
    flat.n_runs = 0;
    MT_TRY((field->is_graph ? fill_graph : fill_grid)(ctx, &flat, vertices[i]));
    if (flat.n_runs > 0) vertices[i] = best_vertex(&flat, height, sign);
  }
  mt_arena_rewind(ctx->scratch, mark);
  return MT_OK;
}
