#include "assign/index.h"

/* Boxes are in rotated coordinates, and are widened by their rounding.
 * A rotation or a bound rounds a few times, by half an epsilon each. */
static const double ROUNDING = 8 * DBL_EPSILON;

enum { MT_HALF_FAN = MT_FAN / 2 };
_Static_assert(MT_HALF_FAN == 8, "the reductions are written out for 8 values");

static void clear_boxes(mt_boxes *boxes) {
  memset(boxes, 0, sizeof *boxes);
  for (int k = 0; k < MT_FAN; k++) boxes->most_price[k] = -INFINITY;
}

MT_INLINE double least_of(const double *values) {
  double half[MT_HALF_FAN];
  MT_SIMD
  for (int i = 0; i < MT_HALF_FAN; i++)
    half[i] = mt_min(values[i], values[i + MT_HALF_FAN]);
  return mt_min(mt_min(mt_min(half[0], half[4]), mt_min(half[1], half[5])),
                mt_min(mt_min(half[2], half[6]), mt_min(half[3], half[7])));
}

MT_INLINE double most_of(const double *values) {
  double half[MT_HALF_FAN];
  MT_SIMD
  for (int i = 0; i < MT_HALF_FAN; i++)
    half[i] = mt_max(values[i], values[i + MT_HALF_FAN]);
  return mt_max(mt_max(mt_max(half[0], half[4]), mt_max(half[1], half[5])),
                mt_max(mt_max(half[2], half[6]), mt_max(half[3], half[7])));
}

void mt_index_refresh(const mt_index *index, int node) {
  const int box = node / MT_FAN, k = box % MT_FAN, first = box * MT_FAN;
  const double *price = index->side->price + first;
  const double *deletion = index->side->deletion + first;
  double slack[MT_FAN];
  MT_SIMD
  for (int i = 0; i < MT_FAN; i++)
    slack[i] =
        (deletion[i] - price[i]) * (1 - ROUNDING) - deletion[i] * ROUNDING;
  mt_boxes *boxes = &index->boxes[0][box / MT_FAN];
  boxes->most_price[k] = most_of(price);
  boxes->least_slack[k] = least_of(slack);
}

static void fit_lowest_box(const mt_index *index, int box) {
  const int k = box % MT_FAN, first = box * MT_FAN;
  const double *low = index->side->low + first;
  const double *high = index->side->high + first;
  double along[MT_FAN], across[MT_FAN];
  MT_SIMD
  for (int i = 0; i < MT_FAN; i++) {
    along[i] = mt_along(low[i], high[i]);
    across[i] = mt_across(low[i], high[i]);
  }
  mt_boxes *boxes = &index->boxes[0][box / MT_FAN];
  const double left = least_of(along), right = most_of(along);
  boxes->least_along[k] = left - fabs(left) * ROUNDING;
  boxes->most_along[k] = right + fabs(right) * ROUNDING;
  boxes->least_across[k] = least_of(across) * (1 - ROUNDING);
  boxes->most_across[k] = most_of(across) * (1 + ROUNDING);
  boxes->least_extra[k] = least_of(index->side->extra + first);
  boxes->most_extra[k] = most_of(index->side->extra + first) * (1 + ROUNDING);
  mt_index_refresh(index, first);
}

static void fit_upper_box(mt_boxes *to, int k, const mt_boxes *from, int used) {
  for (int i = 0; i < used; i++) {
#define WIDEN(bound, extreme)                                                  \
  to->bound[k] = i ? extreme(to->bound[k], from->bound[i]) : from->bound[0]
    WIDEN(least_along, mt_min);
    WIDEN(most_along, mt_max);
    WIDEN(least_across, mt_min);
    WIDEN(most_across, mt_max);
    WIDEN(least_extra, mt_min);
    WIDEN(most_extra, mt_max);
    WIDEN(most_price, mt_max);
    WIDEN(least_slack, mt_min);
#undef WIDEN
  }
}

static mt_status fit_spans(mt_context *ctx, mt_index *index, int level,
                           int count, int below) {
  const ptrdiff_t n_places = index->side->n_places;
  MT_NEW_ZEROED(ctx->scratch, index->spans[level],
                mt_padded(count) / MT_FAN * n_places);
  for (ptrdiff_t box = 0; box < count; box++) {
    for (int d = 0; d < n_places; d++) {
      const double *least, *most;
      if (level == 0) {
        least = most = mt_side_places(index->side, d) + box * MT_FAN;
      } else {
        mt_spans *from = &index->spans[level - 1][box * n_places + d];
        /* As with nodes, padding must not widen a box. */
        for (ptrdiff_t i = below - box * MT_FAN; i < MT_FAN; i++) {
          from->least[i] = from->least[0];
          from->most[i] = from->most[0];
        }
        least = from->least;
        most = from->most;
      }
      mt_spans *to = &index->spans[level][box / MT_FAN * n_places + d];
      to->least[box % MT_FAN] = least_of(least);
      to->most[box % MT_FAN] = most_of(most);
    }
  }
  return MT_OK;
}

mt_status mt_index_build(mt_context *ctx, const mt_side *side,
                         mt_index *index) {
  index->side = side;
  index->tags = MT_FAN - 1;
  while (index->tags + 1 < (uint64_t)side->n) index->tags += index->tags + 1;
  index->has_avx2 = MT_HAS_AVX2();
  for (int level = 0, below = side->n; level == 0 || below > MT_FAN; level++) {
    const int count = mt_padded(below) / MT_FAN;
    const int groups = mt_padded(count) / MT_FAN;
    MT_NEW(ctx->scratch, index->boxes[level], groups);
    clear_boxes(&index->boxes[level][groups - 1]);
    for (int box = 0; box < count; box++) {
      if (level == 0)
        fit_lowest_box(index, box);
      else
        fit_upper_box(&index->boxes[level][box / MT_FAN], box % MT_FAN,
                      &index->boxes[level - 1][box],
                      box + 1 < count ? MT_FAN : below - box * MT_FAN);
    }
    if (side->n_places > 0) MT_TRY(fit_spans(ctx, index, level, count, below));
    index->levels = level + 1;
    below = count;
  }
  return MT_OK;
}

typedef struct {
  double low, high, extra, along, across, deletion;
  double place[MT_MOST_PLACES];
  mt_ranking ranking;
} probe;

/* The boxes of one group that are still to be opened. */
typedef struct {
  double bound[MT_FAN];
  int box[MT_FAN], count;
} open_boxes;

MT_INLINE void add_gaps(const probe *at, const mt_spans *spans, int n_places,
                        double *bound) {
  for (int d = 0; d < n_places; d++) {
    const double place = at->place[d];
    const double *least = spans[d].least, *most = spans[d].most;
    MT_SIMD
    for (int k = 0; k < MT_FAN; k++)
      bound[k] += mt_square(place - mt_min(mt_max(place, least[k]), most[k])) *
                  (1 - ROUNDING);
  }
}

/* Two bounds: by distance, which is tight where prices are even, and by the
 * gain of a match, which is tight where nodes are unmatched. The way to a box's
 * places adds to both. */
MT_INLINE void bound_boxes(const probe *at, const mt_index *index, int level,
                           int group, int n_places, double limit,
                           open_boxes *open) {
  const mt_boxes *in = &index->boxes[level][group];
  const int first = group * MT_FAN;
  const double along = at->along, across = at->across, extra = at->extra;
  const double deletion = at->deletion * (1 - ROUNDING);
  double bound[MT_FAN];
  MT_SIMD
  for (int k = 0; k < MT_FAN; k++) {
    const double u =
        along - mt_min(mt_max(along, in->least_along[k]), in->most_along[k]);
    const double p = across - mt_min(mt_max(across, in->least_across[k]),
                                     in->most_across[k]);
    const double e =
        extra - mt_min(mt_max(extra, in->least_extra[k]), in->most_extra[k]);
    const double gain = across * in->most_across[k] + extra * in->most_extra[k];
    bound[k] = u * u + mt_max(p * p + e * e - in->most_price[k],
                              deletion - 2 * gain + in->least_slack[k]);
  }
  if (n_places > 0)
    add_gaps(at, index->spans[level] + (ptrdiff_t)group * n_places, n_places,
             bound);
  int count = 0;
  MT_UNROLL
  for (int k = 0; k < MT_FAN; k++) {
    open->bound[count] = bound[k];
    open->box[count] = first + k;
    count += bound[k] < limit;
  }
  open->count = count;
}

/* The open box of least bound, or -1 once none is below the limit. */
MT_INLINE int take_best_box(open_boxes *open, double limit) {
  int best = -1;
  for (int k = 0; k < open->count; k++) {
    best = open->bound[k] < limit ? k : best;
    limit = mt_min(open->bound[k], limit);
  }
  if (best < 0) return -1;
  const int box = open->box[best], last = --open->count;
  open->box[best] = open->box[last];
  open->bound[best] = open->bound[last];
  return box;
}

MT_INLINE void scan_box(probe *at, const mt_side *side, int box, int n_places,
                        mt_query *query) {
  const int first = box * MT_FAN;
  const double *low = side->low + first, *high = side->high + first;
  const double *extra = side->extra + first, *price = side->price + first;
  double reduced[MT_FAN], apart[MT_FAN] = {0};
  for (int d = 0; d < n_places; d++) {
    const double *place = mt_side_places(side, d) + first;
    MT_SIMD
    for (int i = 0; i < MT_FAN; i++)
      apart[i] += mt_square(at->place[d] - place[i]);
  }
  MT_SIMD
  for (int i = 0; i < MT_FAN; i++) {
    double cost = mt_square(at->low - low[i]) + mt_square(at->high - high[i]);
    if (n_places > 0) cost += apart[i];
    reduced[i] = cost + mt_square(at->extra - extra[i]) - price[i];
  }
  mt_ranking_add(&at->ranking, reduced, first, &query->best);
  if (!query->all) return;
  const double reach = query->reach;
  int n = query->n_all;
  MT_UNROLL
  for (int i = 0; i < MT_FAN; i++) {
    query->all[n] = first + i;
    n += reduced[i] < reach;
  }
  query->n_all = n;
}

MT_INLINE long search_with(const mt_index *index, int n_places,
                           mt_query *query) {
  const mt_side *from = query->from;
  probe at;
  at.low = from->low[query->node];
  at.high = from->high[query->node];
  at.extra = from->extra[query->node];
  at.deletion = from->deletion[query->node];
  at.along = mt_along(at.low, at.high);
  at.across = mt_across(at.low, at.high);
  for (int d = 0; d < n_places; d++)
    at.place[d] = mt_side_places(from, d)[query->node];
  mt_ranking_open(&at.ranking, index->tags);
  query->best.n = query->n_all = 0;
  open_boxes open[MT_MOST_LEVELS];
  long steps = 0;
  for (int level = index->levels, box = 0; level <= index->levels;) {
    steps += MT_FAN;
    if (box < 0) {
      level++;
    } else if (level == 0) {
      scan_box(&at, index->side, box, n_places, query);
      level++;
    } else {
      bound_boxes(&at, index, level - 1, box, n_places,
                  mt_max(query->best.floor, query->reach), &open[level - 1]);
    }
    if (level > index->levels) break;
    box = take_best_box(&open[level - 1],
                        mt_max(query->best.floor, query->reach));
    level -= box >= 0;
  }
  mt_ranking_close(&at.ranking, &query->best);
  return steps;
}

/* A copy of its own spares the usual search all the tests for places. */
MT_INLINE long search(const mt_index *index, mt_query *query) {
  const int n_places = index->side->n_places;
  return n_places > 0 ? search_with(index, n_places, query)
                      : search_with(index, 0, query);
}

MT_AVX2_COPY long search_with_avx2(const mt_index *index, mt_query *query) {
  return search(index, query);
}

long mt_index_query(const mt_index *index, mt_query *query) {
  if (index->has_avx2) return search_with_avx2(index, query);
  return search(index, query);
}
