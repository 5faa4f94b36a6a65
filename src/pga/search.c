#include "pga/search.h"

#include <math.h>

/* Four matchings are reserved to evaluate candidates once the bounds are done
 * with. */
enum { MOST_MATCHINGS = 64, SPARE_MATCHINGS = 4 };

/* The optimality gap, as a share of the cost: 1.5% in distance. */
static const double GAP = 0.03;

/* A local refinement must be predicted to save this share of the cost. */
static const double WORTH_POLISHING = 0.005;

/* The search covers scores up to this many times the member's distance. Growing
 * a branch to match a deleted one takes the root of 2 times its deletion. */
static const double REACH = 1.42;

/* A point is clearly nearer if it saves this share of the cost. */
static const double CLEARLY = 0.02;

typedef struct {
  double score, cost;
} point;

typedef struct {
  double score, cost, penalty, curvature;
  const double *prices; /* the member's, after matching there */
} sample;

/* The least cost over a window of scores, with the penalty if the line has it.
 */
typedef struct {
  double window[2];
  mt_reply *reply;
  double least;
  point candidate; /* the best score so far predicted from a fixed matching */
} goal;

typedef struct {
  mt_line *line;
  goal *goal;
  int n;
  sample seen[MOST_MATCHINGS]; /* by rising score */
} search;

static double within(const goal *g, double score) {
  return mt_min(mt_max(score, g->window[0]), g->window[1]);
}

static double objective(const search *s, sample at) {
  return s->line->is_penalised ? at.cost + at.penalty : at.cost;
}

static void propose(const search *s, const int *partner, sample at) {
  goal *g = s->goal;
  point to = {at.score, objective(s, at)};
  double fall = mt_line_descend(s->line, partner, &to.score);
  if (to.score != within(g, to.score)) {
    to.score = within(g, to.score);
    fall = mt_line_cost(s->line, partner, at.score) -
           mt_line_cost(s->line, partner, to.score);
  }
  to.cost -= fall;
  if (to.score != at.score && to.cost < g->candidate.cost) g->candidate = to;
}

static mt_status record(mt_context *ctx, search *s, const int *partner,
                        double score, double cost) {
  const mt_member *member = s->line->member;
  double *prices;
  MT_NEW(ctx->scratch, prices, member->tree->n);
  MT_COPY(prices, member->prices.price, member->tree->n);
  const sample at = {
      score, cost, s->line->is_penalised ? mt_line_penalty(s->line, score) : 0,
      mt_line_curvature(s->line, partner, score), prices};
  goal *g = s->goal;
  int i = s->n++;
  for (; i > 0 && s->seen[i - 1].score > score; i--)
    s->seen[i] = s->seen[i - 1];
  s->seen[i] = at;
  propose(s, partner, at);
  if (!(objective(s, at) < g->least)) return MT_OK;
  g->least = objective(s, at);
  g->reply->score = score;
  g->reply->cost = cost;
  memmove(g->reply->partner, partner,
          (size_t)s->line->tree.n * sizeof *partner);
  return MT_OK;
}

/* Prices change smoothly with the score, so those of the samples on either side
 * are a far better start than the last ones, from perhaps the other end. */
static void guess_prices(const search *s, double score) {
  const mt_member *member = s->line->member;
  int i = 0;
  while (i < s->n && s->seen[i].score < score) i++;
  const sample *below = &s->seen[i > 0 ? i - 1 : 0],
               *above = &s->seen[i < s->n ? i : i - 1];
  const double width = above->score - below->score;
  const double share = width > 0 ? (score - below->score) / width : 0;
  for (int b = 0; b < member->tree->n; b++)
    member->prices.price[b] =
        (1 - share) * below->prices[b] + share * above->prices[b];
}

static mt_status visit(mt_context *ctx, search *s, double score) {
  double cost;
  guess_prices(s, score);
  MT_TRY(mt_line_match(ctx, s->line, score, &cost));
  return record(ctx, s, s->line->partner, score, cost);
}

/* Bounds are raised by their rounding error, so that the search ends on an
 * exact fit. */
static point lowest_bound(const search *s) {
  point lowest = {0, INFINITY};
  for (int i = 1; i < s->n; i++) {
    const double from = s->seen[i - 1].score, width = s->seen[i].score - from;
    const double a = objective(s, s->seen[i - 1]), b = objective(s, s->seen[i]);
    if (!(width > 0)) continue;
    const double curvature =
        mt_max(s->seen[i - 1].curvature, s->seen[i].curvature);
    const double deepest = (width - (b - a) / width / curvature) / 2;
    const double score =
                     within(s->goal, from + mt_min(mt_max(deepest, 0), width)),
                 step = score - from;
    if (!(score > from && score < s->seen[i].score)) continue;
    const double bound =
        mt_max(a - curvature * step * (2 * deepest - step), 0) + MT_TIE * a;
    if (bound < lowest.cost) lowest = (point){score, bound};
  }
  return lowest;
}

/* Evaluates the lowest bound, or else the candidate, until neither can improve
 * on the best or there are `most` samples. */
static mt_status minimise(mt_context *ctx, search *s, int most,
                          double polished) {
  goal *g = s->goal;
  while (s->n < most) {
    const point bound = lowest_bound(s), candidate = g->candidate;
    const double worth =
        g->reply->score == polished
            ? (s->line->is_penalised ? WORTH_POLISHING : CLEARLY)
            : 0;
    if (s->n < most - SPARE_MATCHINGS &&
        bound.cost < (1 - GAP) * mt_min(g->least, candidate.cost)) {
      MT_TRY(visit(ctx, s, bound.score));
    } else if (candidate.cost < (1 - worth) * g->least) {
      g->candidate.cost = INFINITY;
      MT_TRY(visit(ctx, s, candidate.score));
      polished = g->reply->score;
    } else {
      break;
    }
  }
  return MT_OK;
}

static int longest_child(const mt_tree *tree, int root) {
  int longest = -1;
  double most = 0;
  for (int c = tree->first_child[root]; c < tree->first_child[root + 1]; c++) {
    if (tree->high[c] - tree->low[c] <= most * (1 + MT_TIE)) continue;
    most = tree->high[c] - tree->low[c];
    longest = c;
  }
  return longest;
}

/* An axis that slides branches along the diagonal can pass near a member far
 * outside the range searched. So also evaluate the score that aligns the
 * longest branches of a part. */
static mt_status visit_implied(mt_context *ctx, search *s, int root) {
  const mt_line *l = s->line;
  const mt_tree *origin = &l->basis->origin, *member = l->member->tree;
  const int b = longest_child(origin, root), c = longest_child(member, root);
  if (b < 0 || c < 0 || s->n >= MOST_MATCHINGS / 4) return MT_OK;
  double gap[2 + MT_MOST_PLACES] = {member->low[c] - origin->low[b],
                                    member->high[c] - origin->high[b]};
  double rate[2 + MT_MOST_PLACES], speed = 0, along = 0, miss = 0;
  const ptrdiff_t count = 2 + origin->n_places;
  mt_step_to(l->basis, b, member, c, gap + 2);
  for (ptrdiff_t d = 0; d < count; d++) {
    gap[d] -= l->base[d * origin->n + b];
    rate[d] = l->direction[d * origin->n + b];
    speed += mt_square(rate[d]);
    along += gap[d] * rate[d];
  }
  /* A branch with less than an even share is not what this axis moves. */
  if (speed * origin->n < 1) return MT_OK;
  const double score = along / speed;
  for (ptrdiff_t d = 0; d < count; d++)
    miss += mt_square(gap[d] - score * rate[d]);
  const bool is_new =
      score < s->seen[0].score || score > s->seen[s->n - 1].score;
  return is_new && miss < mt_node_cost(member, c, origin, -1) &&
                 mt_line_penalty(l, score) < s->goal->least
             ? visit(ctx, s, score)
             : MT_OK;
}

/* Goes from `best` towards `nearest` until that is no longer clearly nearer. */
static mt_status approach(mt_context *ctx, mt_line *l, const mt_reply *nearest,
                          mt_reply *best) {
  /* A secant ends the bisection, so that no two members get one score. */
  enum { BISECTIONS = 5 };
  const int *partner = nearest->partner;
  point near = {nearest->score, mt_line_cost(l, partner, nearest->score)};
  point far = {best->score, mt_line_cost(l, partner, best->score)};
  const double enough = near.cost + CLEARLY * nearest->cost;
  for (int i = 0; i < BISECTIONS; i++) {
    const double middle = (far.score + near.score) / 2;
    const point at = {middle, mt_line_cost(l, partner, middle)};
    *(at.cost > enough ? &far : &near) = at;
  }
  if (far.cost > enough)
    near.score += (far.score - near.score) *
                  ((enough - near.cost) / (far.cost - near.cost));
  return mt_line_try(ctx, l, near.score, best, &near.cost);
}

mt_status mt_search_globally(mt_context *ctx, mt_line *l, mt_reply *best) {
  const double *limits = mt_last_limits(l->basis);
  const double reach = REACH * sqrt(best->cost);
  if (limits[0] == limits[1] || reach == 0) return MT_OK;
  goal penalised = {{-INFINITY, INFINITY}, best, INFINITY, {0, INFINITY}};
  search s = {.line = l, .goal = &penalised};
  l->is_penalised = true;
  MT_TRY(record(ctx, &s, best->partner, 0, best->cost));
  MT_TRY(visit(ctx, &s, mt_min(limits[0], -reach)));
  MT_TRY(visit(ctx, &s, mt_max(limits[1], reach)));
  for (int root = 0; root < l->tree.n_roots; root++)
    MT_TRY(visit_implied(ctx, &s, root));
  MT_TRY(minimise(ctx, &s, MOST_MATCHINGS / 2, NAN));

  mt_reply nearest = *best;
  goal plain = {{limits[0], limits[1]}, &nearest, best->cost, {0, INFINITY}};
  MT_NEW(ctx->scratch, nearest.partner, l->tree.n);
  l->is_penalised = false;
  s.goal = &plain;
  propose(&s, best->partner, (sample){best->score, best->cost, 0, 1, NULL});
  for (int i = 0; i < s.n; i++)
    if (s.seen[i].cost < plain.candidate.cost &&
        s.seen[i].score == within(&plain, s.seen[i].score))
      plain.candidate = (point){s.seen[i].score, s.seen[i].cost};
  MT_TRY(minimise(ctx, &s, MOST_MATCHINGS, best->score));
  return best->cost > (1 + CLEARLY) * nearest.cost
             ? approach(ctx, l, &nearest, best)
             : MT_OK;
}
