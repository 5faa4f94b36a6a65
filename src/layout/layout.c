#include "layout/layout.h"

#include <math.h>

#include "base/vector.h"
#include "layout/mds.h"
#include "metric/distance.h"

/* In an ensemble of up to FEW_MEMBERS, all are landmarks. Any other starts with
 * two steps. It adds steps until the last layout explains the share SETTLED of
 * the new second score's variance, and no distance to a landmark is overstated
 * by over MOST_TEAR of the layout's typical distance. Most need 12 or 16; a
 * second axis that is little longer than the third needs them all. */
enum { FEW_MEMBERS = 24, LANDMARK_STEP = 4, MOST_FIRST_LANDMARKS = 32 };
static const double SETTLED = 0.996, MOST_TEAR = 0.1;

/* A later stage has these, and two for each score up to its last. */
enum { SPARE_LANDMARKS = 20 };

/* Outlines have this many branches at first, and then GROWTH times as many, for
 * as long as the mean member is GROWTH times larger still. */
enum { FIRST_OUTLINE = 64, GROWTH = 4 };

/* Evenly spaced members, whose exact distances test the outlines. The set is in
 * order of size, so each is paired with one that is some way on. */
enum { PROBES = 12, PROBE_STRIDE = 5 };

typedef struct {
  int rank;
  mt_sampling sampling;
  mt_coordinates scores;
} staging;

static int landmarks_for(int n, int last) {
  return (int)mt_min(n, SPARE_LANDMARKS + 2.0 * last);
}

static double diameter(const mt_sampling *s) {
  double largest = 0;
  for (ptrdiff_t a = 0; a < s->count; a++)
    for (ptrdiff_t b = 0; b < a; b++)
      largest = mt_max(largest, s->costs[a * s->members->n + s->chosen[b]]);
  return largest;
}

static bool is_torn(const mt_sampling *s, const mt_coordinates *scores) {
  const double *first = mt_coordinate(scores, 0),
               *second = mt_coordinate(scores, 1);
  const size_t n = scores->n;
  const double spread = mt_dot(first, first, n) + mt_dot(second, second, n);
  const double allowed = MOST_TEAR * sqrt(2 * spread / (double)n);
  for (size_t l = 0; l < (size_t)s->count; l++) {
    const int at = s->chosen[l];
    for (size_t j = 0; j < n; j++)
      if (mt_square(first[j] - first[at]) + mt_square(second[j] - second[at]) >
          mt_square(sqrt(s->costs[l * n + j] / scores->unit) + allowed))
        return true;
  }
  return false;
}

/* `former` has two orthogonal columns of length 1 or 0. */
static bool has_settled(const mt_coordinates *scores, const double *former) {
  const size_t n = scores->n;
  const double *second = mt_coordinate(scores, 1);
  return mt_square(mt_dot(second, former, n)) +
             mt_square(mt_dot(second, former + n, n)) >=
         SETTLED * mt_dot(second, second, n);
}

/* Members with the same few branches may lie in a flat space. Landmarks that
 * span it give the principal components exactly. */
static int first_count(const mt_members *members) {
  const mt_tree *largest = members->trees, *smallest = largest + members->n - 1;
  const size_t dimension = mt_value_count(largest);
  if (members->n <= FEW_MEMBERS) return FEW_MEMBERS;
  if (largest->n > smallest->n || dimension > MOST_FIRST_LANDMARKS)
    return 2 * LANDMARK_STEP;
  return (int)mt_max((double)dimension + 1, 2 * LANDMARK_STEP);
}

/* Finds the first two scores. The arrays are scratch. */
static mt_status first_stage(mt_context *ctx, const mt_members *members,
                             staging *s) {
  const size_t n = (size_t)members->n;
  int last = 2;
  while (last < s->rank) last *= 2;
  const int room =
      (int)mt_max(landmarks_for(members->n, last), MOST_FIRST_LANDMARKS);
  double *former;
  s->scores = (mt_coordinates){n, n + 1 + (size_t)room, 0, 0, NULL};
  MT_TRY(mt_sampling_open(ctx, members, room, &s->sampling));
  MT_NEW(ctx->scratch, s->scores.rows,
         ((size_t)s->rank + 1) * s->scores.length);
  MT_NEW(ctx->scratch, former, 2 * n);
  const int first = first_count(members);
  for (int count = first;; count += LANDMARK_STEP) {
    if (count > MOST_FIRST_LANDMARKS) count = MOST_FIRST_LANDMARKS;
    MT_TRY(mt_sample_landmarks(ctx, &s->sampling, count));
    s->scores.count = 0;
    s->scores.unit = diameter(&s->sampling);
    MT_TRY(mt_add_scores(ctx, &s->sampling, 2, 2, &s->scores));
    if (n <= FEW_MEMBERS || s->sampling.count < count ||
        count >= MOST_FIRST_LANDMARKS ||
        (count > first && has_settled(&s->scores, former) &&
         !is_torn(&s->sampling, &s->scores)))
      return MT_OK;
    for (size_t k = 0; k < 2; k++) {
      MT_COPY(former + k * n, mt_coordinate(&s->scores, (int)k), n);
      mt_normalise(former + k * n, n);
    }
  }
}

static mt_status probe(mt_context *ctx, const mt_members *members,
                       double costs[PROBES]) {
  mt_tree trees[PROBES + 1];
  for (ptrdiff_t i = 0; i <= PROBES; i++)
    trees[i] = members->trees[i * PROBE_STRIDE % PROBES * (members->n - 1) /
                              (PROBES - 1)];
  return mt_chain_costs(ctx, trees, PROBES, costs);
}

/* What outlines leave out adds to the costs. A constant, as from noise, moves
 * no member. A range under twice the second score's variance hides no axis that
 * is much over half as long; nor may costs be overstated by more. */
static bool misses_little(const mt_coordinates *scores, const double *exact,
                          const double *outlined) {
  const double *second = mt_coordinate(scores, 1);
  const double variance =
      scores->unit * (mt_dot(second, second, scores->n) / (double)scores->n);
  double least = INFINITY, most = -INFINITY;
  for (int i = 0; i < PROBES; i++) {
    least = mt_min(least, exact[i] - outlined[i]);
    most = mt_max(most, exact[i] - outlined[i]);
  }
  return mt_max(most, 0) - least <= 2 * variance;
}

static bool is_worth_outlining(const mt_tree *trees, int n, double limit) {
  double total = 0;
  for (int j = 0; j < n; j++) total += trees[j].n;
  return n > FEW_MEMBERS && total >= GROWTH * limit * n;
}

bool mt_tries_outlines(const mt_tree *trees, int n) {
  return is_worth_outlining(trees, n, FIRST_OUTLINE);
}

/* Runs the first stage on the smallest outlines that will do, and leaves them
 * in `used`; or else on the members, with a limit of 0. */
static mt_status choose_outlines(mt_context *ctx, const mt_members *members,
                                 mt_landmarks *landmarks, mt_members *used,
                                 staging *s) {
  const mt_mark mark = mt_arena_mark(ctx->scratch);
  double exact[PROBES] = {0}, outlined[PROBES];
  for (int limit = FIRST_OUTLINE;
       is_worth_outlining(members->trees, members->n, limit); limit *= GROWTH) {
    if (limit == FIRST_OUTLINE) MT_TRY(probe(ctx, members, exact));
    landmarks->outline = limit;
    MT_TRY(mt_outline_members(ctx, landmarks, members, used));
    MT_TRY(probe(ctx, used, outlined));
    MT_TRY(first_stage(ctx, used, s));
    if (misses_little(&s->scores, exact, outlined)) return MT_OK;
    mt_arena_rewind(ctx->scratch, mark);
  }
  landmarks->outline = 0;
  return first_stage(ctx, members, s);
}

/* Scores come from the stored weights, as a new member's would. */
static mt_status keep_landmarks(mt_context *ctx, const staging *found,
                                mt_landmarks *landmarks, double *scores) {
  const mt_sampling *s = &found->sampling;
  const size_t count = (size_t)s->count, n = found->scores.n;
  const double scale = sqrt(found->scores.unit);
  landmarks->count = s->count;
  landmarks->diameter = found->scores.unit;
  MT_NEW(ctx->keep, landmarks->trees, count);
  MT_NEW(ctx->keep, landmarks->rows, count);
  MT_NEW_ZEROED(ctx->keep, landmarks->weights,
                (size_t)found->rank * (count + 1));
  for (size_t l = 0; l < count; l++) {
    const int j = s->chosen[l], *rows = s->members->table.rows;
    landmarks->trees[l] = s->members->trees[j];
    landmarks->rows[l] = rows ? rows[j] : j;
  }
  for (int k = 0; k < found->rank; k++) {
    const double *row = mt_coordinate(&found->scores, k) + n;
    double *weights = mt_axis_weights(landmarks, k);
    weights[0] = row[0] * scale;
    for (int l = 1; count > 1 && l <= landmarks->used[k]; l++)
      weights[l] = row[l] / scale;
    mt_landmark_scores(landmarks, k, s->costs, n, scores + (size_t)k * n);
  }
  return MT_OK;
}

mt_status mt_find_layout(mt_context *ctx, const mt_space *space,
                         const mt_members *members, int rank,
                         mt_landmarks *landmarks, double *scores) {
  const mt_mark mark = mt_arena_mark(ctx->scratch);
  staging s = {.rank = rank};
  mt_members outlines;
  *landmarks = (mt_landmarks){.space = space};
  MT_NEW(ctx->keep, landmarks->used, rank);
  MT_TRY(choose_outlines(ctx, members, landmarks, &outlines, &s));
  for (int k = 0, last = 2; k < rank; k++) {
    if (k == last) {
      last *= 2;
      MT_TRY(mt_sample_landmarks(ctx, &s.sampling,
                                 landmarks_for(members->n, last)));
      MT_TRY(mt_add_scores(ctx, &s.sampling, last, last < rank ? last : rank,
                           &s.scores));
    }
    landmarks->used[k] = s.sampling.count;
  }
  MT_TRY(keep_landmarks(ctx, &s, landmarks, scores));
  mt_arena_rewind(ctx->scratch, mark);
  return MT_OK;
}
