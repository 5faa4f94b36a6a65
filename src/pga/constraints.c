#include "pga/constraints.h"

#include <math.h>

#include "base/threads.h"
#include "base/vector.h"
#include "pga/ends.h"

/* The paper makes 4 rounds, whatever comes of them. After those we also slow
 * the branches that still swap partners, and after MOST_ROUNDS we draw the ends
 * in, which always works. A stored fit does not depend on these numbers. */
enum { PAPER_ROUNDS = 4, MOST_ROUNDS = 12 };

/* Slowing a branch shortens the axis, which moves where the others stop; a few
 * passes settle that. BISECTIONS finds the slowing to within 1%. */
enum { SLOWING_PASSES = 3, BISECTIONS = 7 };

/* A direction with less left after Gram-Schmidt lies in the earlier ones' span.
 */
static const double NOTHING_LEFT = 1e-8;

/* Of the 2% of an end's squared length that MT_STRAIGHT leaves, the share that
 * may go to branches that stop on the way. */
static const double STOPPED_SHARE = 0.008;

mt_status mt_ends_new(mt_arena *arena, const mt_basis *basis, mt_ends *ends) {
  *ends = (mt_ends){.basis = basis};
  for (int end = 0; end < 2; end++) {
    MT_NEW(arena, ends->move[end], mt_move_length(basis));
    MT_NEW(arena, ends->partner[end], basis->origin.n);
    MT_NEW_ZEROED(arena, ends->prices[end].price, basis->origin.n);
  }
  return MT_OK;
}

/* Equal leaves of the origin can swap partners at no cost. Each takes its own
 * end where it can, or the axis would be shuffled for nothing. */
static mt_status keep_twins_in_place(mt_context *ctx, const mt_tree *origin,
                                     int *partner) {
  int *others;
  bool *stays;
  MT_NEW(ctx->scratch, others, origin->n);
  MT_NEW_ZEROED(ctx->scratch, stays, origin->n);
  for (int from = 0, to = 1; from < origin->n; from = to++) {
    while (to < origin->n && origin->repeats[to]) to++;
    if (origin->first_child[from] != origin->first_child[to]) continue;
    int count = 0;
    for (int b = from; b < to; b++) {
      if (partner[b] >= from && partner[b] < to)
        stays[partner[b]] = true;
      else
        others[count++] = partner[b];
    }
    for (int b = to - 1; b >= from; b--)
      partner[b] = stays[b] ? b : others[--count];
  }
  return MT_OK;
}

static mt_status shorten_move(mt_context *ctx, void *data, ptrdiff_t end) {
  mt_ends *ends = data;
  const mt_tree *origin = &ends->basis->origin;
  const int n = origin->n;
  double *move = ends->move[end], cost;
  const double squared_length = mt_dot(move, move, mt_move_length(ends->basis));
  const mt_mark mark = mt_arena_mark(ctx->scratch);
  mt_tree tree;
  MT_TRY(mt_tree_like(ctx->scratch, origin, &tree));
  mt_apply_move(ends->basis, move, &tree);
  MT_TRY(mt_match_trees(ctx, origin, &tree, &ends->prices[end],
                        ends->partner[end], &cost));
  MT_TRY(keep_twins_in_place(ctx, origin, ends->partner[end]));
  ends->straightness[end] =
      squared_length > 0 ? sqrt(cost / squared_length) : 1;
  for (int b = 0; b < n; b++) {
    const int other = ends->partner[end][b];
    const double middle = mt_middle(origin, b);
    move[b] = (other < 0 ? middle : tree.low[other]) - origin->low[b];
    move[n + b] = (other < 0 ? middle : tree.high[other]) - origin->high[b];
  }
  mt_steps_to(ends->basis, &tree, ends->partner[end], move);
  mt_arena_rewind(ctx->scratch, mark);
  return MT_OK;
}

mt_status mt_shorten_moves(mt_context *ctx, mt_ends *ends) {
  return mt_parallel_if_large(ctx,
                              MT_WORK_PER_NODE * 16.0 * ends->basis->origin.n,
                              2, shorten_move, ends);
}

static mt_status measure_ends(mt_context *ctx, mt_ends *ends) {
  const mt_basis *basis = ends->basis;
  const size_t length = mt_move_length(basis);
  for (int end = 0; end < 2; end++) {
    MT_COPY(ends->move[end], mt_last_direction(basis), length);
    mt_scale(ends->move[end], mt_last_ends(basis)[end], length);
  }
  return mt_shorten_moves(ctx, ends);
}

static bool are_straight(const mt_ends *ends) {
  return mt_min(ends->straightness[0], ends->straightness[1]) >= MT_STRAIGHT;
}

void mt_join_moves(const mt_ends *ends) {
  const mt_basis *basis = ends->basis;
  const size_t length = mt_move_length(basis);
  double *direction = mt_last_direction(basis);
  double *span = mt_last_ends(basis);
  const double back = sqrt(mt_dot(ends->move[0], ends->move[0], length));
  const double forth = sqrt(mt_dot(ends->move[1], ends->move[1], length));
  MT_COPY(direction, ends->move[1], length);
  mt_add_scaled(direction, -1, ends->move[0], length);
  const double whole = mt_normalise(direction, length);
  span[0] = whole > 0 ? -whole * (back / (back + forth)) : 0;
  span[1] = whole > 0 ? whole * (forth / (back + forth)) : 0;
}

/* Makes the direction an orthogonal unit vector whose largest entry is
 * positive, and keeps the ends where they are on it. */
static void tidy_direction(const mt_basis *basis) {
  const size_t length = mt_move_length(basis);
  double *direction = mt_last_direction(basis);
  double *span = mt_last_ends(basis);
  mt_orthogonalise(direction, basis->direction, basis->rank - 1, length);
  double left = mt_normalise(direction, length);
  if (left < NOTHING_LEFT) {
    memset(direction, 0, length * sizeof *direction);
    left = 0;
  }
  const bool reverse = mt_points_backwards(basis);
  const double back = span[0] * left, forth = span[1] * left;
  if (reverse) mt_scale(direction, -1, length);
  span[0] = reverse ? -forth : back;
  span[1] = reverse ? -back : forth;
}

/* A branch that would stop before an end. */
typedef struct {
  int node;
  double weight;   /* its squared share of the direction */
  double share[2]; /* how much of the way to each end it gets */
} stopper;

/* Its speed, when it keeps the share `kept` of its overshoot. */
static double slowed(const stopper *s, double kept) {
  const double valid = mt_min(s->share[0], s->share[1]);
  return valid + kept * (1 - valid);
}

static bool loses_little(const stopper *stoppers, int count, double kept) {
  double whole = 1, lost[2] = {0, 0};
  for (int i = 0; i < count; i++) {
    const stopper *s = &stoppers[i];
    const double speed = mt_square(slowed(s, kept));
    whole -= s->weight * (1 - speed);
    for (int end = 0; end < 2; end++)
      lost[end] += s->weight * mt_max(speed - mt_square(s->share[end]), 0);
  }
  return mt_max(lost[0], lost[1]) <= STOPPED_SHARE * whole;
}

/* Slows the branches that would stop before an end, no more than is needed.
 * Returns in `changed` whether any was. */
static mt_status slow_stoppers(mt_context *ctx, const mt_basis *basis,
                               bool *changed) {
  const mt_mark mark = mt_arena_mark(ctx->scratch);
  const int n = basis->origin.n;
  const double *span = mt_last_ends(basis);
  double *direction = mt_last_direction(basis);
  stopper *stoppers;
  int count = 0;
  MT_NEW(ctx->scratch, stoppers, n);
  for (int b = 0; b < n; b++) {
    stopper *s = &stoppers[count];
    s->node = b;
    s->weight = mt_square(direction[b]) + mt_square(direction[n + b]);
    for (int end = 0; end < 2; end++)
      s->share[end] = mt_valid_share(basis, b, span[end] * direction[b],
                                     span[end] * direction[n + b]);
    count += mt_min(s->share[0], s->share[1]) < 1;
  }
  *changed = !loses_little(stoppers, count, 1);
  double kept = 0;
  for (int bit = 1; *changed && bit <= BISECTIONS; bit++)
    if (loses_little(stoppers, count, kept + ldexp(1, -bit)))
      kept += ldexp(1, -bit);
  for (int i = 0; *changed && i < count; i++) {
    direction[stoppers[i].node] *= slowed(&stoppers[i], kept);
    direction[n + stoppers[i].node] *= slowed(&stoppers[i], kept);
  }
  mt_arena_rewind(ctx->scratch, mark);
  return MT_OK;
}

static void slow_swapping_branches(const mt_ends *ends) {
  const int n = ends->basis->origin.n;
  double *direction = mt_last_direction(ends->basis);
  for (int b = 0; b < n; b++) {
    const int back = ends->partner[0][b], forth = ends->partner[1][b];
    if (back == b && forth == b) continue;
    for (size_t i = (size_t)b; i < mt_move_length(ends->basis); i += (size_t)n)
      direction[i] *= MT_RETREAT;
  }
}

static mt_status draw_ends_in(mt_context *ctx, mt_ends *ends) {
  double *span = mt_last_ends(ends->basis);
  for (int i = 0; !are_straight(ends); i++) {
    for (int end = 0; end < 2; end++)
      if (ends->straightness[end] < MT_STRAIGHT)
        span[end] *= i < MT_MOST_RETREATS ? MT_RETREAT : 0;
    MT_TRY(measure_ends(ctx, ends));
  }
  return MT_OK;
}

mt_status mt_enforce_constraints(mt_context *ctx, mt_ends *ends) {
  const mt_basis *basis = ends->basis;
  for (int round = 1;; round++) {
    bool changed = true;
    tidy_direction(basis);
    for (int pass = 0; pass < SLOWING_PASSES && changed; pass++) {
      MT_TRY(slow_stoppers(ctx, basis, &changed));
      if (changed) tidy_direction(basis);
    }
    MT_TRY(measure_ends(ctx, ends));
    if (are_straight(ends)) return MT_OK;
    if (round == MOST_ROUNDS) return draw_ends_in(ctx, ends);
    mt_join_moves(ends);
    if (round >= PAPER_ROUNDS) slow_swapping_branches(ends);
  }
}
