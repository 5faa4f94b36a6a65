#include "field/area.h"

#include "base/sort.h"
#include "field/graph.h"
#include "field/stencil.h"
#include "field/sweep.h"

typedef struct {
  double value;
  int vertex;
} entry;

/* A vertex is FINAL once a flood has shown that it keeps its present value. */
enum { QUEUED = 1, FINAL = 2 };

/* Up to this `min_cells`, searching an unsorted queue beats keeping a heap. */
enum { FEW_CELLS = 12 };

typedef struct {
  const mt_scalars *field;
  double *values;
  int min_cells;
  mt_stencil stencil;
  mt_graph_slopes graph;
  int around[MT_MOST_NEIGHBOURS];
  unsigned char *state;
  entry *heap;
  int n_heap, *taken;
} opening;

static inline int neighbours_of(opening *job, int v, const int **neighbours) {
  if (job->field->is_graph) {
    *neighbours = job->graph.uphill + job->graph.start[v];
    return job->graph.start[v + 1] - job->graph.start[v];
  }
  *neighbours = job->around;
  return mt_grid_neighbours(&job->stencil, v, job->around);
}

static inline void sift_up(entry *heap, ptrdiff_t at, entry moved) {
  for (; at > 0 && heap[(at - 1) / 2].value < moved.value; at = (at - 1) / 2)
    heap[at] = heap[(at - 1) / 2];
  heap[at] = moved;
}

static inline int pop_highest(opening *job) {
  entry *heap = job->heap;
  const int n = --job->n_heap;
  ptrdiff_t at = 0;
  if (job->min_cells <= FEW_CELLS) {
    double highest = heap[0].value;
    for (int i = 1; i <= n; i++) {
      at = heap[i].value > highest ? i : at;
      highest = mt_max(heap[i].value, highest);
    }
    const int vertex = heap[at].vertex;
    heap[at] = heap[n];
    return vertex;
  }
  const int vertex = heap[0].vertex;
  for (ptrdiff_t child = 1; child < n; at = child, child = 2 * at + 1) {
    child += heap[child + 1].value > heap[child].value;
    heap[at] = heap[child];
  }
  sift_up(heap, at, heap[n]);
  return vertex;
}

static inline void queue_neighbours(opening *job, int v) {
  const int *around;
  const double *values = job->values;
  unsigned char *state = job->state;
  entry *heap = job->heap;
  int n = job->n_heap;
  for (int i = neighbours_of(job, v, &around); i-- > 0;) {
    const int w = around[i], is_new = !(state[w] & QUEUED) & !isnan(values[w]);
    heap[n] = (entry){values[w], w};
    state[w] |= is_new * QUEUED;
    n += is_new;
  }
  for (int i = job->n_heap; i < n && job->min_cells > FEW_CELLS; i++)
    sift_up(heap, i, heap[i]);
  job->n_heap = n;
}

/* Takes the highest neighbour each time. The vertices taken before the level
 * last fell are the peak's component just above that level, which is too small.
 * Later ones may lie on another, larger hill. */
static mt_status flood(mt_context *ctx, opening *job, int peak) {
  double level = job->values[peak];
  int n = 1, n_above = 0, v = peak;
  job->taken[0] = peak;
  job->state[peak] |= QUEUED;
  for (job->n_heap = 0; n < job->min_cells && !(job->state[v] & FINAL); n++) {
    MT_TRY(mt_poll_after(ctx, 64));
    queue_neighbours(job, v);
    if (job->n_heap == 0) {
      level = NAN;
      n_above = n;
      break;
    }
    v = job->taken[n] = pop_highest(job);
    if (job->values[v] >= level) continue;
    level = job->values[v];
    n_above = n;
  }
  for (int i = 0; i < job->n_heap; i++)
    job->state[job->heap[i].vertex] &= FINAL;
  for (int i = 0; i < n; i++) {
    v = job->taken[i];
    if (i < n_above) job->values[v] = level;
    job->state[v] = job->values[v] > level ? job->state[v] & FINAL : FINAL;
  }
  return MT_OK;
}

mt_status mt_filter_by_area(mt_context *ctx, int min_cells, mt_scalars *field) {
  opening job = {.field = field, .min_cells = min_cells};
  MT_NEW(ctx->scratch, job.values, field->n);
  MT_COPY(job.values, field->values, field->n);
  field->values = job.values;
  const mt_mark mark = mt_arena_mark(ctx->scratch);
  mt_make_stencil(&field->grid, &job.stencil);
  if (field->is_graph) MT_TRY(mt_find_graph_slopes(ctx, field, 0, &job.graph));
  MT_NEW(ctx->scratch, job.state, field->n);
  MT_NEW(ctx->scratch, job.heap, field->n);
  MT_NEW(ctx->scratch, job.taken, field->n);
  int *peaks, n_peaks;
  MT_NEW(ctx->scratch, peaks, field->n);
  /* The closing is the opening of the negated field. */
  for (int turn = 0; turn < 2; turn++) {
    MT_TRY(mt_list_maxima(ctx, field, peaks, &n_peaks));
    memset(job.state, 0, (size_t)field->n);
    for (int p = 0; p < n_peaks; p++)
      if (!job.state[peaks[p]]) MT_TRY(flood(ctx, &job, peaks[p]));
    for (int v = 0; v < field->n; v++) job.values[v] = -job.values[v];
  }
  mt_arena_rewind(ctx->scratch, mark);
  for (int v = 0; v < field->n; v++)
    if (!isnan(job.values[v])) return MT_OK;
  return mt_refuse(ctx, "no piece of its domain has `min_cells` cells", -1);
}
