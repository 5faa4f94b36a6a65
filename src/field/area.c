#include "field/area.h"

#include "base/sort.h"
#include "field/grid.h"
#include "field/nest.h"
#include "field/sweep.h"

typedef struct {
  double value;
  int vertex;
} entry;

/* A vertex is FINAL once a flood has shown that it keeps its present value. */
enum { QUEUED = 1, FINAL = 2 };

typedef struct {
  const mt_scalars *field;
  double *values;
  int min_cells;
  mt_grid_slopes slopes;
  unsigned char *state;
  entry *heap;
  int n_heap, *taken;
} opening;

static inline void sift_up(entry *heap, ptrdiff_t at, entry moved) {
  for (; at > 0 && heap[(at - 1) / 2].value < moved.value; at = (at - 1) / 2)
    heap[at] = heap[(at - 1) / 2];
  heap[at] = moved;
}

/* From a heap that is left with n entries. */
static inline entry pop_highest(entry *heap, int n) {
  const entry highest = heap[0];
  ptrdiff_t at = 0;
  for (ptrdiff_t child = 1; child < n; at = child, child = 2 * at + 1) {
    child += heap[child + 1].value > heap[child].value;
    heap[at] = heap[child];
  }
  sift_up(heap, at, heap[n]);
  return highest;
}

static inline void queue_neighbours(opening *job, int v) {
  int around[MT_MOST_NEIGHBOURS];
  const double *values = job->values;
  unsigned char *state = job->state;
  entry *heap = job->heap;
  int n = job->n_heap;
  for (int i = mt_grid_neighbours(&job->slopes.stencil, v, around); i-- > 0;) {
    const int w = around[i], is_new = !(state[w] & QUEUED) & !isnan(values[w]);
    heap[n] = (entry){values[w], w};
    state[w] |= is_new * QUEUED;
    n += is_new;
  }
  for (int i = job->n_heap; i < n; i++) sift_up(heap, i, heap[i]);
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
    v = job->taken[n] = pop_highest(job->heap, --job->n_heap).vertex;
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

/* Measured: the tree costs as much as flooding 8 vertices for each peak and a
 * quarter of the field. Beyond that, `done` is left false. */
static mt_status open_by_floods(mt_context *ctx, opening *job, bool *done) {
  const mt_mark mark = mt_arena_mark(ctx->scratch);
  const int n = job->field->n;
  int *peaks, n_peaks = 0;
  MT_TRY(mt_find_grid_slopes(ctx, job->field, true, &job->slopes));
  MT_NEW(ctx->scratch, peaks, n);
  for (int v = 0; v < n; v++)
    if (!job->slopes.uphill[v] && !isnan(job->values[v])) peaks[n_peaks++] = v;
  *done = n_peaks * (job->min_cells - 8.0) <= n / 4.0;
  MT_NEW_ZEROED(ctx->scratch, job->state, n);
  MT_NEW(ctx->scratch, job->heap, n);
  MT_NEW(ctx->scratch, job->taken, n);
  for (int p = 0; *done && p < n_peaks; p++)
    if (!job->state[peaks[p]]) MT_TRY(flood(ctx, job, peaks[p]));
  mt_arena_rewind(ctx->scratch, mark);
  return MT_OK;
}

/* A peak's region above its saddle. If that is large enough, it is cut down to
 * `level`. Otherwise it falls to `level` within its large `host`. */
typedef struct {
  double level;
  int cells, host, n_heap; /* `cells` leaves out the large regions within */
  entry *heap;
} hill;

/* Puts each vertex's smallest region in place of its basin. */
static mt_status count_cells(mt_context *ctx, const opening *job,
                             const mt_peaks *peaks, mt_nest *nests,
                             hill *hills) {
  for (int p = 0; p < peaks->n; p++) {
    const int parent = peaks->parent[p];
    const double cut = parent < 0 ? -INFINITY : job->values[peaks->saddle[p]];
    mt_set_nest(nests, p, parent < 0 ? p : mt_nest_at(nests, parent, cut), cut);
    hills[p] = (hill){.level = -INFINITY, .host = -1};
  }
  for (int v = 0, *label = peaks->basin; v < job->field->n; v++) {
    MT_TRY(mt_check_vertex(ctx, v));
    if (label[v] < 0) continue;
    label[v] = mt_nest_at(nests, label[v], job->values[v]);
    hills[label[v]].cells++;
  }
  return MT_OK;
}

static void find_hosts(const mt_nest *nests, int n, int min_cells, entry *room,
                       hill *hills) {
  for (int p = n - 1; p >= 0; p--) {
    hill *own = hills + p, *outer = hills + nests[p].outer;
    if (own->cells >= min_cells || own->level > -INFINITY) {
      own->host = p;
      own->heap = room;
      room += own->cells < min_cells ? own->cells : min_cells;
      outer->level = mt_max(outer->level, nests[p].cut);
    } else if (outer != own) {
      outer->cells += own->cells;
    }
  }
  for (int p = 0; p < n; p++) {
    const int outer = nests[p].outer;
    if (hills[p].host == p) continue;
    hills[p].host = hills[outer].host;
    hills[p].level = hills[p].host == outer ? nests[p].cut : hills[outer].level;
  }
}

/* A large region's level rises to its `min_cells`-th highest value, which a
 * heap of the negated values above the level finds. */
static mt_status open_by_tree(mt_context *ctx, const opening *job) {
  double *values = job->values;
  mt_peaks peaks;
  mt_nest *nests;
  hill *hills;
  entry *room;
  MT_TRY(mt_sweep_field(ctx, job->field, true, true, &peaks));
  MT_NEW(ctx->scratch, nests, peaks.n);
  MT_NEW(ctx->scratch, hills, peaks.n);
  MT_NEW(ctx->scratch, room, job->field->n);
  MT_TRY(count_cells(ctx, job, &peaks, nests, hills));
  find_hosts(nests, peaks.n, job->min_cells, room, hills);
  for (int v = 0, *label = peaks.basin; v < job->field->n; v++) {
    MT_TRY(mt_check_vertex(ctx, v));
    if (label[v] < 0) continue;
    const hill *own = hills + label[v];
    if (own->host != label[v]) values[v] = own->level;
    label[v] = own->host;
    if (own->host < 0) continue;
    hill *host = hills + own->host;
    if (values[v] <= host->level) continue;
    sift_up(host->heap, host->n_heap++, (entry){-values[v], v});
    if (host->n_heap == job->min_cells)
      host->level =
          mt_max(host->level, -pop_highest(host->heap, --host->n_heap).value);
  }
  for (int v = 0, *host = peaks.basin; v < job->field->n; v++)
    values[v] = host[v] < 0 ? NAN : mt_min(values[v], hills[host[v]].level);
  return MT_OK;
}

mt_status mt_filter_by_area(mt_context *ctx, int min_cells, mt_scalars *field) {
  opening job = {.field = field, .min_cells = min_cells};
  MT_NEW(ctx->scratch, job.values, field->n);
  MT_COPY(job.values, field->values, field->n);
  field->values = job.values;
  /* The closing is the opening of the negated field. */
  for (int turn = 0; turn < 2; turn++) {
    const mt_mark mark = mt_arena_mark(ctx->scratch);
    bool done = false;
    if (!field->is_graph) MT_TRY(open_by_floods(ctx, &job, &done));
    if (!done) MT_TRY(open_by_tree(ctx, &job));
    for (int v = 0; v < field->n; v++) job.values[v] = -job.values[v];
    mt_arena_rewind(ctx->scratch, mark);
  }
  for (int v = 0; v < field->n; v++)
    if (!isnan(job.values[v])) return MT_OK;
  return mt_refuse(ctx, "no piece of its domain has `min_cells` cells", -1);
}
