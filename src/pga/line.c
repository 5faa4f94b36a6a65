#include "pga/line.h"

#include "base/vector.h"

/* One step is enough unless branches reach a boundary on the way. */
enum { MOST_NEWTON_STEPS = 8 };

static mt_status match_at(mt_context *ctx, mt_line *l, double score,
                          int *partner, double *cost) {
  const size_t length = mt_move_length(l->basis);
  MT_COPY(l->tree.low, l->base, length);
  mt_add_scaled(l->tree.low, score, l->direction, length);
  mt_apply_move(l->basis, l->tree.low, &l->tree);
  return mt_match_trees(ctx, &l->tree, l->member->tree, &l->member->prices,
                        partner, cost);
}

mt_status mt_line_open(mt_context *ctx, const mt_basis *basis,
                       const double *scores, mt_member *member, mt_line *l,
                       mt_reply *reply) {
  *l = (mt_line){
      .basis = basis, .direction = mt_last_direction(basis), .member = member};
  MT_NEW(ctx->scratch, l->base, mt_move_length(basis));
  MT_NEW(ctx->scratch, l->partner, basis->origin.n);
  if (basis->nests)
    MT_NEW(ctx->scratch, l->nested, 4 * (size_t)basis->origin.n);
  mt_sum_moves(basis, scores, basis->rank - 1, l->base);
  MT_TRY(mt_tree_like(ctx->scratch, &basis->origin, &l->tree));
  if (!member->anchored) {
    MT_TRY(match_at(ctx, l, 0, member->anchor_partner, &member->anchor_cost));
    MT_COPY(member->anchor_price, member->prices.price, member->tree->n);
    member->anchored = true;
  }
  MT_COPY(member->prices.price, member->anchor_price, member->tree->n);
  MT_COPY(reply->partner, member->anchor_partner, l->tree.n);
  reply->score = 0;
  reply->cost = member->anchor_cost;
  return MT_OK;
}

mt_status mt_line_match(mt_context *ctx, mt_line *l, double score,
                        double *cost) {
  return match_at(ctx, l, score, l->partner, cost);
}

mt_status mt_line_try(mt_context *ctx, mt_line *l, double score, mt_reply *best,
                      double *cost) {
  MT_TRY(match_at(ctx, l, score, l->partner, cost));
  if (!(*cost < best->cost)) return MT_OK;
  best->score = score;
  best->cost = *cost;
  MT_COPY(best->partner, l->partner, l->tree.n);
  return MT_OK;
}

/* What the origin's nodes cost under a fixed matching, and half its first two
 * derivatives by the score. */
typedef struct {
  double cost, slope, curvature;
} local_cost;

/* On held axes, a branch stops where it would leave the valid values. */
static local_cost cost_if_stopped(const mt_line *l, const int *partner,
                                  double score) {
  const mt_tree *origin = &l->basis->origin, *member = l->member->tree;
  const int n = origin->n;
  local_cost sum = {0, 0, 0};
  for (int b = 0; b < n; b++) {
    const double low_rate = l->direction[b], high_rate = l->direction[n + b];
    const double low_move = l->base[b] + score * low_rate;
    const double high_move = l->base[n + b] + score * high_rate;
    const double share = mt_valid_share(l->basis, b, low_move, high_move);
    const bool matched = partner[b] >= 0;
    const int other = matched ? partner[b] : 0;
    const double weight = matched, moving = share == 1;
    const double low =
        origin->low[b] - (matched ? member->low[other] : 0) + share * low_move;
    const double high = origin->high[b] - (matched ? member->high[other] : 0) +
                        share * high_move;
    const double across = high - low, across_rate = high_rate - low_rate;
    const double along = weight * (high + low);
    const double along_rate = weight * (high_rate + low_rate);
    sum.cost += across * across + along * along;
    sum.slope += moving * (across * across_rate + along * along_rate);
    sum.curvature +=
        moving * (across_rate * across_rate + along_rate * along_rate);
  }
  return (local_cost){sum.cost / 2, sum.slope / 2, sum.curvature / 2};
}

/* A node's end, and how fast it moves with the score. */
typedef struct {
  double value, rate;
} moving;

static inline moving clamped(moving end, moving least, moving most) {
  return end.value < least.value ? least : end.value > most.value ? most : end;
}

/* As mt_apply_move() does it. */
static local_cost cost_if_clamped(const mt_line *l, const int *partner,
                                  double score) {
  const mt_basis *basis = l->basis;
  const mt_tree *origin = &basis->origin, *member = l->member->tree;
  const int n = origin->n;
  moving(*nested)[2] = (moving(*)[2])l->nested;
  local_cost sum = {0, 0, 0};
  for (int b = 0; b < n; b++) {
    moving from = {origin->low[b] + (l->base[b] + score * l->direction[b]),
                   l->direction[b]};
    moving to = {origin->high[b] +
                     (l->base[n + b] + score * l->direction[n + b]),
                 l->direction[n + b]};
    moving least = {basis->least[b], 0}, most = {basis->most[b], 0};
    if (from.value > to.value)
      from = to =
          (moving){(from.value + to.value) / 2, (from.rate + to.rate) / 2};
    if (nested && b >= origin->n_roots) {
      least = nested[origin->parent[b]][0];
      most = nested[origin->parent[b]][1];
    }
    from = clamped(from, least, most);
    to = clamped(to, least, most);
    if (nested) {
      nested[b][0] = from;
      nested[b][1] = to;
    }
    const double low = from.value, high = to.value, low_rate = from.rate,
                 high_rate = to.rate;
    const int other = partner[b];
    if (other >= 0) {
      const double low_gap = low - member->low[other];
      const double high_gap = high - member->high[other];
      sum.cost += low_gap * low_gap + high_gap * high_gap;
      sum.slope += low_gap * low_rate + high_gap * high_rate;
      sum.curvature += low_rate * low_rate + high_rate * high_rate;
    } else {
      const double length = high - low, rate = high_rate - low_rate;
      sum.cost += length * length / 2;
      sum.slope += length * rate / 2;
      sum.curvature += rate * rate / 2;
    }
  }
  return sum;
}

static local_cost with_flat_places(const mt_line *l, const int *partner,
                                   double score, local_cost sum) {
  const mt_tree *origin = &l->basis->origin, *member = l->member->tree;
  for (ptrdiff_t b = 0; b < origin->n; b++) {
    for (ptrdiff_t d = 2; partner[b] >= 0 && d < 2 + origin->n_places; d++) {
      const ptrdiff_t i = d * origin->n + b;
      const double rate = l->direction[i];
      const double gap = origin->low[i] + (l->base[i] + score * rate) -
                         member->low[d * member->n + partner[b]];
      sum.cost += gap * gap;
      sum.slope += gap * rate;
      sum.curvature += rate * rate;
    }
  }
  return sum;
}

/* Only a matched branch's place costs anything. */
static local_cost with_places(const mt_line *l, const int *partner,
                              double score, local_cost sum) {
  const mt_tree *origin = &l->basis->origin, *member = l->member->tree;
  if (mt_is_flat(&l->basis->domain))
    return with_flat_places(l, partner, score, sum);
  double from[MT_MOST_PLACES], step[MT_MOST_PLACES], rate[MT_MOST_PLACES];
  double place[MT_MOST_PLACES], wanted[MT_MOST_PLACES] = {0};
  for (int b = 0; b < origin->n; b++) {
    if (partner[b] < 0) continue;
    mt_get_place(origin, origin->low, b, from);
    mt_get_place(origin, l->base, b, step);
    mt_get_place(origin, l->direction, b, rate);
    mt_get_place(member, member->low, partner[b], wanted);
    for (int d = 0; d < origin->n_places; d++) step[d] += score * rate[d];
    mt_take_step(&l->basis->domain, from, step, place, rate);
    for (int d = 0; d < origin->n_places; d++) {
      const double gap = place[d] - wanted[d];
      sum.cost += gap * gap;
      sum.slope += gap * rate[d];
      sum.curvature += rate[d] * rate[d];
    }
  }
  return sum;
}

/* Adds the square of a bound's violation, less the violation at a score of
 * zero. `now` is the violation, and `rate` its derivative by the score. */
static inline void penalise(double now, double rate, double score,
                            double weight, local_cost *sum) {
  const double excess = now - mt_max(now - score * rate, 0);
  if (excess <= 0) return;
  sum->cost += weight * excess * excess;
  sum->slope += weight * excess * rate;
  sum->curvature += weight * rate * rate;
}

static local_cost with_penalty(const mt_line *l, double score, local_cost sum) {
  const mt_basis *basis = l->basis;
  const int n = basis->origin.n;
  for (int b = 0; b < n; b++) {
    const double low_rate = l->direction[b], high_rate = l->direction[n + b];
    const double low = basis->origin.low[b] + (l->base[b] + score * low_rate);
    const double high =
        basis->origin.high[b] + (l->base[n + b] + score * high_rate);
    penalise(low - high, low_rate - high_rate, score, 0.5, &sum);
    if (basis->least[b] < 0) continue;
    penalise(-low, -low_rate, score, 1, &sum);
    penalise(high - basis->most[b], high_rate, score, 1, &sum);
  }
  return sum;
}

double mt_line_penalty(const mt_line *l, double score) {
  return with_penalty(l, score, (local_cost){0, 0, 0}).cost;
}

static local_cost cost_at(const mt_line *l, const int *partner, double score) {
  local_cost sum = (l->basis->held > 0 ? cost_if_stopped
                                       : cost_if_clamped)(l, partner, score);
  if (l->tree.n_places > 0) sum = with_places(l, partner, score, sum);
  return l->is_penalised ? with_penalty(l, score, sum) : sum;
}

double mt_line_cost(const mt_line *l, const int *partner, double score) {
  return cost_at(l, partner, score).cost;
}

double mt_line_curvature(const mt_line *l, const int *partner, double score) {
  return l->nested ? mt_max(cost_at(l, partner, score).curvature, 1) : 1;
}

double mt_line_descend(const mt_line *l, const int *partner, double *score) {
  local_cost here = cost_at(l, partner, *score);
  double fall = 0, damping = 1;
  for (int i = 0; i < MOST_NEWTON_STEPS && here.curvature > 1e-9; i++) {
    const double step = -damping * here.slope / here.curvature;
    if (!(-step * here.slope > (i ? 1e-4 : 1e-15) * here.cost)) break;
    const local_cost there = cost_at(l, partner, *score + step);
    if (there.cost < here.cost) {
      fall += here.cost - there.cost;
      *score += step;
      here = there;
    } else {
      damping /= 2;
    }
  }
  return fall;
}
