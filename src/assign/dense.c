#include "assign/dense.h"

#include <math.h>

#include "base/simd.h"
#include "base/sort.h"
#include "base/threads.h"
#include "base/vector.h"

/* Speed only. Up to SHORT_SIDE points on a side, old prices do not repay their
 * second pass. With more, the index wins unless there are old prices and the
 * table of costs is within 1 MB. */
enum { SHORT_SIDE = 64, MOST_WIDTH = 512, MOST_CELLS = 1 << 17 };

/* Running minima that a scan keeps apart, to hide the latency of each. */
enum { BLOCK = 4 * MT_LANES };

static bool has_short_side(const mt_assignment *problem) {
  return problem->rows.n <= SHORT_SIDE || problem->columns.n <= SHORT_SIDE;
}

bool mt_is_dense(const mt_assignment *problem) {
  const int a = problem->rows.n, b = problem->columns.n;
  return has_short_side(problem) ? a <= MOST_WIDTH && b <= MOST_WIDTH
                                 : problem->warm && (double)a * b <= MOST_CELLS;
}

/* The points that cost anything to delete, since no other is worth matching.
 * The arrays are scratch, and padded to `width`. */
typedef struct {
  const mt_points *points;
  int n, width;
  int *point;
  int *mate; /* on the other side, or -1 */
  double *deletion;
  double *price;  /* -INFINITY while a target is settled, and for padding */
  double largest; /* of the prices at the start, in size */
} side;

/* A source that a search has reached, and the target that led to it. */
typedef struct {
  int source, target;
  int parent;            /* the visit that reached `target` */
  double distance, base; /* `base` is the distance less the source's price */
  double price;          /* the target's, while it is settled */
} visit;

/* A pass. A source gets its row of costs when it is first met. */
typedef struct {
  const mt_assignment *problem;
  side sources, targets;
  double *values; /* the targets' blocks: extra, low, high and the places */
  double *costs;  /* lower bounds until `exact` */
  bool *exact;    /* likewise, but only where there are extra costs */
  bool *has_row;
  double *distance;
  visit *visits;
} table;

static mt_status open_side(mt_context *ctx, const mt_points *points, side *s) {
  const size_t room = ((size_t)points->n / BLOCK + 1) * BLOCK;
  int n = 0, *point;
  double *deletion, largest = 0;
  MT_NEW(ctx->scratch, point, 2 * room);
  MT_NEW(ctx->scratch, deletion, 2 * room);
  for (int i = 0; i < points->n; i++) {
    const double cost = deletion[n] = mt_deletion_cost(points, i);
    point[n] = i;
    largest = mt_max(largest, cost);
    n += cost > 0;
  }
  *s = (side){points,
              n,
              (n + BLOCK - 1) / BLOCK * BLOCK,
              point,
              point + room,
              deletion,
              deletion + room,
              largest};
  MT_COPY(s->price, deletion, n);
  for (int i = n; i < s->width; i++) {
    s->price[i] = -INFINITY;
    point[i] = 0;
  }
  memset(s->mate, -1, (size_t)n * sizeof *s->mate);
  return MT_OK;
}

static void start_from(const double *prices, side *s) {
  s->largest = 0;
  for (int i = 0; i < s->n; i++) {
    s->price[i] = mt_min(prices[s->point[i]], s->deletion[i]);
    s->largest = mt_max(s->largest, fabs(s->price[i]));
  }
}

static mt_status open_table(mt_context *ctx, table *t) {
  const mt_points *points = t->targets.points;
  const size_t n = (size_t)t->sources.n, width = (size_t)t->targets.width;
  const size_t blocks = 3 + (size_t)points->n_places;
  MT_NEW(ctx->scratch, t->distance, (1 + blocks + n) * width);
  MT_NEW(ctx->scratch, t->has_row, n * (1 + width));
  MT_NEW(ctx->scratch, t->visits, n);
  t->values = t->distance + width;
  t->costs = t->values + blocks * width;
  t->exact = t->has_row + n;
  memset(t->has_row, 0, n);
  for (size_t k = 0; k < blocks; k++) {
    const double *from =
        k == 0
            ? points->extra
            : points->low + (ptrdiff_t)(k - 1) * (points->high - points->low);
    for (size_t j = 0; j < width; j++)
      t->values[k * width + j] = from[t->targets.point[j]];
  }
  return MT_OK;
}

MT_INLINE void fill_row(const table *t, int source) {
  const mt_points *s = t->sources.points;
  const int i = t->sources.point[source];
  const size_t width = (size_t)t->targets.width;
  const double *extra = t->values, *low = extra + width, *high = low + width;
  const double own_extra = s->extra[i], own_low = s->low[i],
               own_high = s->high[i];
  double *row = t->costs + (size_t)source * width;
  for (size_t first = 0; first < width; first += BLOCK) {
    MT_UNROLL
    for (size_t h = 0; h < BLOCK; h += MT_LANES) {
      MT_SIMD
      for (size_t k = 0; k < MT_LANES; k++) {
        const size_t j = first + h + k;
        row[j] = mt_square(own_low - low[j]) + mt_square(own_high - high[j]) +
                 mt_square(own_extra - extra[j]);
      }
    }
  }
  for (ptrdiff_t d = 1; d <= s->n_places; d++) {
    const double own = s->high[d * (s->high - s->low) + i],
                 *place = high + (size_t)d * width;
    MT_SIMD
    for (size_t j = 0; j < width; j++) row[j] += mt_square(own - place[j]);
  }
  if (own_extra > 0) memset(t->exact + (size_t)source * width, 0, width);
  t->has_row[source] = true;
}

/* Lowers the targets' distances by way of a source, or sets them if it is the
 * first, and returns the nearest target if it is nearer than `limit`, or -1. */
MT_INLINE int scan(const table *t, const visit *from, bool is_first,
                   double limit) {
  if (!t->has_row[from->source]) fill_row(t, from->source);
  const int width = t->targets.width;
  const double *row = t->costs + (size_t)from->source * (size_t)width,
               *price = t->targets.price;
  const double base = from->base;
  double *distance = t->distance, least[BLOCK];
  MT_SIMD
  for (int k = 0; k < BLOCK; k++) least[k] = limit;
  for (int j = 0; j < width; j += BLOCK) {
    MT_UNROLL
    for (int h = 0; h < BLOCK; h += MT_LANES) {
      MT_SIMD
      for (int k = h; k < h + MT_LANES; k++) {
        const double reached = base + (row[j + k] - price[j + k]);
        const double d = is_first ? reached : mt_min(reached, distance[j + k]);
        distance[j + k] = d;
        least[k] = mt_min(d, least[k]);
      }
    }
  }
  int lane = -1;
  for (int k = 0; k < BLOCK; k++) {
    lane = least[k] < limit ? k : lane;
    limit = mt_min(least[k], limit);
  }
  if (lane < 0) return -1;
  while (distance[lane] > limit) lane += BLOCK;
  return lane;
}

/* The visit through which a target is nearest. Sets its distance anew. */
MT_INLINE int nearest_visit(const table *t, int count, int j) {
  const size_t width = (size_t)t->targets.width;
  const double *costs = t->costs + j, price = t->targets.price[j];
  int best = 0;
  double least = INFINITY;
  for (int v = 0; v < count; v++) {
    const visit *via = &t->visits[v];
    const double d = via->base + (costs[(size_t)via->source * width] - price);
    best = d < least ? v : best;
    least = mt_min(d, least);
  }
  t->distance[j] = least;
  return best;
}

static inline bool is_bound(const table *t, int i, int j) {
  return t->values[j] > 0 &&
         t->sources.points->extra[t->sources.point[i]] > 0 &&
         !t->exact[(size_t)i * (size_t)t->targets.width + (size_t)j];
}

static mt_status make_exact(mt_context *ctx, const table *t, int i, int j) {
  const size_t cell = (size_t)i * (size_t)t->targets.width + (size_t)j;
  const bool is_row = t->sources.points == &t->problem->rows;
  const int own = t->sources.point[i], other = t->targets.point[j];
  t->exact[cell] = true;
  return mt_pair_cost(ctx, t->problem, is_row ? own : other,
                      is_row ? other : own, &t->costs[cell]);
}

MT_INLINE mt_status add_source(mt_context *ctx, const table *t, int start) {
  const side *sources = &t->sources, *targets = &t->targets;
  visit *visits = t->visits;
  double best = sources->deletion[start];
  /* The best path ends at visit `last`: in target `end`, or in a deletion. */
  int count = 1, last = 0, end = -1;
  visits[0] = (visit){start, -1, -1, 0, 0, 0};
  for (int j = scan(t, visits, true, best); j >= 0;
       j = scan(t, &visits[count - 1], false, best)) {
    const int via = nearest_visit(t, count, j);
    if (is_bound(t, visits[via].source, j)) {
      MT_TRY(make_exact(ctx, t, visits[via].source, j));
      nearest_visit(t, count, j);
      continue;
    }
    const double distance = t->distance[j];
    const int next = targets->mate[j];
    if (next < 0) {
      best = distance;
      last = via;
      end = j;
      break;
    }
    const double base = distance - sources->price[next];
    visits[count] = (visit){next, j, via, distance, base, targets->price[j]};
    targets->price[j] = -INFINITY;
    t->distance[j] = INFINITY;
    if (base + sources->deletion[next] < best) {
      best = base + sources->deletion[next];
      last = count;
    }
    count++;
  }
  sources->price[start] = best;
  for (int v = 1; v < count; v++) {
    const double rise = mt_max(best - visits[v].distance, 0);
    sources->price[visits[v].source] += rise;
    targets->price[visits[v].target] = visits[v].price - rise;
  }
  if (end < 0)
    sources->price[visits[last].source] =
        sources->deletion[visits[last].source];
  for (int v = last; v >= 0; end = visits[v].target, v = visits[v].parent) {
    sources->mate[visits[v].source] = end;
    if (end >= 0) targets->mate[end] = visits[v].source;
  }
  return mt_poll_after(ctx, (long)count * targets->width / 4);
}

static bool is_underpriced(const side *s, int i) {
  return s->mate[i] < 0 && s->price[i] < s->deletion[i];
}

MT_INLINE mt_status add_sources(mt_context *ctx, const table *t, int first) {
  for (int i = first; i < t->sources.n; i++)
    if (is_underpriced(&t->sources, i)) MT_TRY(add_source(ctx, t, i));
  return MT_OK;
}

MT_AVX2_COPY mt_status add_sources_with_avx2(mt_context *ctx, const table *t,
                                             int first) {
  return add_sources(ctx, t, first);
}

static mt_status run_pass(mt_context *ctx, table *t) {
  int first = 0;
  while (first < t->sources.n && !is_underpriced(&t->sources, first)) first++;
  if (first == t->sources.n) return MT_OK;
  MT_TRY(open_table(ctx, t));
  return MT_HAS_AVX2() ? add_sources_with_avx2(ctx, t, first)
                       : add_sources(ctx, t, first);
}

/* Sums from the matching itself, never from prices, which can cancel. `t` is
 * the first pass, which gave every source a row. Spoils the deletion costs. */
static mt_status read_matching(mt_context *ctx, const table *t, int *partner,
                               double *total) {
  const side *sources = &t->sources, *targets = &t->targets;
  const bool are_rows = sources->points == &t->problem->rows;
  double sum = 0;
  memset(partner, -1, (size_t)t->problem->rows.n * sizeof *partner);
  for (int i = 0; i < sources->n; i++) {
    const int j = sources->mate[i], own = sources->point[i];
    if (j < 0) {
      sum += sources->deletion[i];
      continue;
    }
    if (is_bound(t, i, j)) MT_TRY(make_exact(ctx, t, i, j));
    sum += t->costs[(size_t)i * (size_t)targets->width + (size_t)j];
    partner[are_rows ? own : targets->point[j]] =
        are_rows ? targets->point[j] : own;
    targets->deletion[j] = 0;
  }
  *total = sum + mt_sum(targets->deletion, (size_t)targets->n);
  return MT_OK;
}

mt_status mt_assign_dense(mt_context *ctx, const mt_assignment *problem,
                          int *partner, double *cost, double *largest) {
  const mt_mark mark = mt_arena_mark(ctx->scratch);
  double *prices = has_short_side(problem) ? NULL : problem->prices;
  const bool is_warm = prices && problem->warm;
  const bool from_rows = is_warm || problem->rows.n <= problem->columns.n;
  table first = {.problem = problem};
  side *columns = from_rows ? &first.targets : &first.sources;
  MT_TRY(open_side(ctx, &problem->rows,
                   from_rows ? &first.sources : &first.targets));
  MT_TRY(open_side(ctx, &problem->columns, columns));
  if (is_warm) start_from(prices, columns);
  *largest = first.targets.largest;
  memset(first.sources.price, 0, (size_t)first.sources.n * sizeof(double));
  MT_TRY(run_pass(ctx, &first));
  if (is_warm) {
    table second = {
        .problem = problem, .sources = first.targets, .targets = first.sources};
    MT_TRY(run_pass(ctx, &second));
  }
  MT_TRY(read_matching(ctx, &first, partner, cost));
  for (int j = 0; prices && j < columns->n; j++)
    prices[columns->point[j]] = columns->price[j];
  mt_arena_rewind(ctx->scratch, mark);
  return MT_OK;
}
