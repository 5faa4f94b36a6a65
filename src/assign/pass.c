#include "assign/pass.h"

#include <float.h>
#include <limits.h>
#include <math.h>

#include "base/sort.h"

/* Speed only. The best path so far may be much longer than the one that will be
 * found. So a search widens in steps, of at least this share of the way left.
 */
static const double LEAST_WIDENING = 0.125;

/* Lengths this close, as a share of their terms, count as equal. It allows for
 * the rounding that prices gather over several updates, and is no proven bound.
 */
static const double SAME_LENGTH = 16 * DBL_EPSILON;

static mt_status make_event_room(mt_pass *p, int more) {
  if (more <= p->event_room - p->n_events) return MT_OK;
  if (p->event_room > INT_MAX / 2 - more) return MT_NO_MEMORY;
  mt_event *events;
  p->event_room = 2 * p->event_room + more;
  MT_NEW(p->ctx->scratch, events, p->event_room);
  if (p->n_events > 0) MT_COPY(events, p->events, p->n_events);
  p->events = events;
  return MT_OK;
}

static inline void settle(mt_pass *p, int target, double distance) {
  p->distance[target] = -INFINITY;
  p->settled[p->n_settled++] = (mt_visit){distance, target};
}

static inline bool improves(const mt_pass *p, int target, double distance) {
  return distance < mt_min(p->best, p->distance[target]);
}

/* Records a path to `target` that improves on the known ones. */
static inline void reach(mt_pass *p, int source, int target, double distance) {
  p->previous[target] = source;
  if (p->targets->unmatched[target] > 0) {
    p->best = distance;
    p->last_source = -1;
    p->last_target = target;
    return;
  }
  p->seen[p->n_seen] = target;
  p->n_seen += p->distance[target] == INFINITY;
  if (distance <= p->now) {
    settle(p, target, distance);
  } else {
    p->distance[target] = distance;
    p->events[p->n_events++] = (mt_event){distance, -1, target};
  }
}

static inline void offer(mt_pass *p, int source, int target, double distance,
                         bool is_bound) {
  if (!improves(p, target, distance)) return;
  if (is_bound)
    p->events[p->n_events++] = (mt_event){distance, source, target};
  else
    reach(p, source, target, distance);
}

static inline bool has_extra_cost(const mt_pass *p, int source) {
  return p->sources->extra[source] > 0 && p->network->problem;
}

/* Renews the shortlist. With `found`, lists there every target whose reduced
 * cost is below `reach`, and returns their count. */
static int ask_index(mt_pass *p, int source, int *found, double reach) {
  mt_source *state = &p->state[source];
  mt_query query;
  query.from = p->sources;
  query.node = source;
  query.best.floor = p->sources->deletion[source];
  query.reach = reach;
  query.all = found;
  p->ctx->work += mt_index_query(&p->index, &query);
  if (query.best.n > 0 && !state->list) state->list = p->spare_lists++;
  state->floor = query.best.floor;
  state->depth = query.best.floor - query.best.least;
  state->n_listed = query.best.n;
  state->bounded = 0;
  for (int k = 0; k < query.best.n; k++) {
    const int target = state->list->target[k] = query.best.node[k];
    state->list->cost[k] =
        mt_cost_bound(p->sources, source, p->targets, target);
  }
  if (has_extra_cost(p, source))
    for (int k = 0; k < query.best.n; k++)
      state->bounded |= (unsigned)(p->targets->extra[query.best.node[k]] > 0)
                        << k;
  return query.n_all;
}

static inline mt_status scan(mt_pass *p, int source, double distance, int via) {
  mt_source *state = &p->state[source];
  const double base = state->base = distance - p->sources->price[source];
  state->reached = true;
  state->via = via;
  p->scanned[p->n_scanned++] = (mt_visit){distance, source};
  if (base + p->sources->deletion[source] < p->best) {
    p->best = base + p->sources->deletion[source];
    p->last_source = source;
    p->last_target = -1;
  }
  if (state->n_listed < 0) ask_index(p, source, NULL, -INFINITY);
  MT_TRY(make_event_room(p, MT_SHORTLIST + 1));
  const mt_shortlist *list = state->list;
  const double *price = p->targets->price;
  double reached[MT_SHORTLIST];
  int better[MT_SHORTLIST], n_better = 0;
  for (int k = 0; k < state->n_listed; k++) {
    reached[k] = base + (list->cost[k] - price[list->target[k]]);
    better[n_better] = k;
    n_better += improves(p, list->target[k], reached[k]);
  }
  for (int i = 0; i < n_better; i++) {
    /* The analyser cannot see that n_better counts entries just written. */
    const int k = better[i]; /* NOLINT(clang-analyzer-core.uninitialized.*) */
    offer(p, source, list->target[k], reached[k], state->bounded >> k & 1);
  }
  p->events[p->n_events] = (mt_event){base + state->floor, source, -1};
  p->n_events += base + state->floor < p->best;
  return MT_OK;
}

/* Looks at least twice as far as the search has come. */
static mt_status look_beyond_shortlist(mt_pass *p, int source, double now) {
  const mt_source *state = &p->state[source];
  const double price = p->sources->price[source];
  const double come = mt_max(now - state->base - price, 0);
  const double reach =
      price + come +
      mt_max(mt_max(come, state->depth), (p->best - now) * LEAST_WIDENING);
  const double next = state->base + reach;
  const bool is_last = !(next > now && next < p->best);
  const int n_found =
      ask_index(p, source, p->found, is_last ? p->best - state->base : reach);
  const bool has_extra = has_extra_cost(p, source);
  MT_TRY(make_event_room(p, n_found + 1));
  if (!is_last) p->events[p->n_events++] = (mt_event){next, source, -1};
  for (int i = 0; i < n_found; i++) {
    const int target = p->found[i];
    const double reduced =
        mt_cost_bound(p->sources, source, p->targets, target) -
        p->targets->price[target];
    offer(p, source, target, p->state[source].base + reduced,
          has_extra && p->targets->extra[target] > 0);
  }
  return mt_poll_after(p->ctx, n_found);
}

static mt_status use_exact_cost(mt_pass *p, int source, int target) {
  const int points[2] = {p->sources->first_point[source],
                         p->targets->first_point[target]};
  double cost;
  MT_TRY(mt_pair_cost(p->ctx, p->network->problem, points[p->from],
                      points[!p->from], &cost));
  mt_source *state = &p->state[source];
  for (int k = 0; k < state->n_listed; k++) {
    if (state->list->target[k] != target) continue;
    state->list->cost[k] = cost;
    state->bounded &= ~(1U << k);
  }
  offer(p, source, target, state->base + (cost - p->targets->price[target]),
        false);
  return MT_OK;
}

static inline bool is_live(const mt_pass *p, const mt_event *event) {
  return event->key < p->best &&
         (event->target < 0 || event->key <= p->distance[event->target]);
}

static bool next_event(mt_pass *p, mt_event *event) {
  for (int i = p->n_heap; i < p->n_events; i++)
    if (is_live(p, &p->events[i]))
      mt_heap_push(p->events, p->n_heap++, p->events[i]);
  bool found = false;
  while (!found && p->n_heap > 0 && p->events[0].key < p->best) {
    *event = mt_heap_pop(p->events, p->n_heap--);
    found = is_live(p, event);
  }
  p->n_events = p->n_heap;
  return found;
}

static inline mt_status scan_partners(mt_pass *p, mt_visit settled) {
  const mt_flow *flows = p->network->flows;
  /* Most edges met are tight but for rounding, and need not see the heap. */
  p->now = settled.distance +
           SAME_LENGTH *
               (fabs(settled.distance) + fabs(p->targets->price[settled.node]));
  for (int f = p->targets->first_flow[settled.node]; f >= 0;
       f = flows[f].next[!p->from]) {
    const int source = flows[f].node[p->from];
    if (!p->state[source].reached) MT_TRY(scan(p, source, settled.distance, f));
  }
  return MT_OK;
}

mt_status mt_find_path(mt_pass *p, int start) {
  p->n_seen = p->n_settled = p->n_scanned = p->n_heap = p->n_events = 0;
  p->best = INFINITY;
  p->now = -INFINITY;
  MT_TRY(scan(p, start, 0, -1));
  for (int next = 0;;) {
    for (; next < p->n_settled; next++)
      if (p->settled[next].distance < p->best)
        MT_TRY(scan_partners(p, p->settled[next]));
    mt_event event;
    if (!next_event(p, &event)) return MT_OK;
    if (event.source < 0)
      settle(p, event.target, event.key);
    else if (event.target < 0)
      MT_TRY(look_beyond_shortlist(p, event.source, event.key));
    else
      MT_TRY(use_exact_cost(p, event.source, event.target));
  }
}

mt_status mt_prepare_pass(mt_pass *p) {
  mt_arena *arena = p->ctx->scratch;
  const int n = p->sources->n, m = p->targets->n;
  MT_TRY(mt_index_build(p->ctx, p->targets, &p->index));
  MT_NEW(arena, p->state, n);
  MT_NEW(arena, p->spare_lists, n);
  MT_NEW(arena, p->scanned, n);
  MT_NEW(arena, p->distance, m);
  MT_NEW(arena, p->previous, m);
  MT_NEW(arena, p->seen, (size_t)m + 1);
  MT_NEW(arena, p->found, (size_t)m + 1);
  MT_NEW(arena, p->settled, m);
  MT_NEW_ZEROED(arena, p->stale, m / MT_FAN + 1);
  for (int i = 0; i < n; i++) p->state[i] = (mt_source){.n_listed = -1};
  for (int j = 0; j < m; j++) p->distance[j] = INFINITY;
  return make_event_room(p, 4 * MT_SHORTLIST);
}

void mt_price_if_alone(mt_pass *p, int source) {
  const mt_source *state = &p->state[source];
  if (state->n_listed < 0) ask_index(p, source, NULL, -INFINITY);
  if (state->n_listed == 0 && state->floor == p->sources->deletion[source])
    p->sources->price[source] = state->floor;
}
