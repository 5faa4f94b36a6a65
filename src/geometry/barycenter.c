#include "geometry/barycenter.h"

#include <limits.h>
#include <math.h>

#include "base/threads.h"
#include "base/vector.h"
#include "geometry/prune.h"
#include "metric/distance.h"

/* The start is the medoid of a few members' largest branches. */
enum { MEDOID_MEMBERS = 8, MEDOID_BRANCHES = 32 };

/* The first rounds only find the rough shape, for which a sample will do. That
 * pays once it is a small part of the members. */
enum { SAMPLED_MEMBERS = 64, WORTH_SAMPLING = 4 * SAMPLED_MEMBERS };

/* The paper's 20% of all branches starves a small ensemble and makes a large
 * one quadratic, so the default stays within 2 to 4 of the largest member.
 * The mean of two members is then never cut. */
static int branch_limit(const mt_space *space, const mt_members *members,
                        const mt_barycenter_options *options) {
  double total = 0, largest = 0;
  for (int j = 0; j < members->n; j++) {
    const int count =
        members->trees[j].n - (space->is_tree ? 0 : space->n_parts);
    total += count;
    largest = mt_max(largest, count);
  }
  double limit = mt_min(mt_max(total / 5, 2 * largest), 4 * largest);
  if (options->size > 0)
    limit = options->size * total;
  else if (options->max_branches > 0)
    limit = total;
  if (options->max_branches > 0) limit = mt_min(limit, options->max_branches);
  return (int)mt_min(ceil(limit * (1 - 1e-12)), INT_MAX / 4.0);
}

/* The k-th of `count` evenly spaced members. */
static int spaced_member(const mt_members *members, int k, int count) {
  return (int)((k + 0.5) * members->n / count);
}

static mt_status find_medoid(mt_context *ctx, mt_arena *arena,
                             const mt_space *space, const mt_members *members,
                             const double *weights, int *medoid) {
  const int n = members->n < MEDOID_MEMBERS ? members->n : MEDOID_MEMBERS;
  mt_tree outlines[MEDOID_MEMBERS];
  int chosen[MEDOID_MEMBERS] = {0};
  double costs[MEDOID_MEMBERS * MEDOID_MEMBERS], energy[MEDOID_MEMBERS] = {0};
  for (int k = 0; k < n; k++) {
    chosen[k] = spaced_member(members, k, n);
    MT_TRY(mt_prune_tree(ctx, arena, space, &members->trees[chosen[k]],
                         MEDOID_BRANCHES, &outlines[k]));
  }
  const mt_pairs pairs = {outlines, NULL, n, n};
  MT_TRY(mt_squared_distances(ctx, &pairs, 0, 1, costs));
  int best = 0;
  for (int j = 0, pair = 0; j < n; j++) {
    for (int i = j + 1; i < n; i++, pair++) {
      energy[i] += weights[chosen[j]] * costs[pair];
      energy[j] += weights[chosen[i]] * costs[pair];
    }
    if (energy[j] < energy[best]) best = j;
  }
  *medoid = chosen[best];
  return MT_OK;
}

/* A branch that is unmatched in a member is drawn to the diagonal, but not
 * along it. Sums are of differences, so that equal members change nothing. */
static mt_status draft_means(mt_context *ctx, const mt_tree *centre,
                             const mt_members *members, const double *weights,
                             const mt_reply *replies, mt_draft *draft) {
  typedef struct {
    double low, high, matched, unmatched;
  } pull;
  pull *pulls;
  MT_NEW_ZEROED(ctx->scratch, pulls, centre->n);
  for (int j = 0; j < members->n; j++) {
    const mt_tree *member = &members->trees[j];
    for (int b = 0; b < centre->n; b++) {
      const int partner = replies[j].partner[b];
      if (partner < 0) {
        pulls[b].unmatched += weights[j];
        continue;
      }
      pulls[b].low += weights[j] * (member->low[partner] - centre->low[b]);
      pulls[b].high += weights[j] * (member->high[partner] - centre->high[b]);
      pulls[b].matched += weights[j];
    }
    MT_TRY(mt_poll_after(ctx, centre->n));
  }
  for (int b = 0; b < centre->n; b++) {
    const pull *sum = &pulls[b];
    double low = centre->low[b], high = low;
    if (sum->matched > 0) {
      low += sum->low / sum->matched;
      high = centre->high[b] + sum->high / sum->matched;
    }
    const double inset = (high - low) * sum->unmatched / 2;
    mt_draft_add(draft, centre->parent[b], b, low + inset, high - inset);
  }
  return MT_OK;
}

/* A place is the mean over the members that have the branch. */
static mt_status draft_places(mt_context *ctx, const mt_domain *domain,
                              const mt_tree *centre, const mt_members *members,
                              const double *weights, const mt_reply *replies,
                              const mt_draft *draft) {
  double *matched, own[MT_MOST_PLACES], other[MT_MOST_PLACES];
  MT_NEW_ZEROED(ctx->scratch, matched, centre->n);
  for (int j = 0; j < members->n; j++) {
    const mt_tree *member = &members->trees[j];
    for (int b = 0; b < centre->n; b++) {
      if (replies[j].partner[b] < 0) continue;
      mt_get_place(centre, centre->low, b, own);
      mt_get_place(member, member->low, replies[j].partner[b], other);
      for (int d = 0; d < centre->n_places; d++)
        mt_draft_place(draft, b)[d] += weights[j] * (other[d] - own[d]);
      matched[b] += weights[j];
    }
    MT_TRY(mt_poll_after(ctx, centre->n));
  }
  for (int b = 0; b < centre->n; b++) {
    double *mean = mt_draft_place(draft, b);
    mt_get_place(centre, centre->low, b, own);
    for (int d = 0; d < centre->n_places; d++)
      mean[d] = own[d] + (matched[b] > 0 ? mean[d] / matched[b] : 0);
    mt_onto_domain(domain, own, mean);
  }
  return MT_OK;
}

/* A member's unmatched branches enter at its weight's share of their length. */
static void draft_newcomers(const mt_tree *centre, const mt_tree *member,
                            const int *partner, double weight, int *place,
                            mt_draft *draft) {
  mt_invert_matching(centre, member, partner, place);
  for (int b = 0; b < member->n; b++) {
    if (place[b] >= 0) continue;
    const double half = (member->high[b] - member->low[b]) * weight / 2;
    place[b] = mt_draft_add_at(draft, place[member->parent[b]], -1,
                               mt_middle(member, b) - half,
                               mt_middle(member, b) + half, member, b);
  }
}

/* Means of valid values are valid but for rounding. A raw branch can also be
 * left outside its parent, but is clamped only when it is matched. */
static mt_status make_valid(mt_context *ctx, const mt_space *space,
                            mt_draft *draft) {
  double *most;
  MT_NEW(ctx->scratch, most, draft->n);
  for (int b = 0; b < draft->n; b++) {
    const int above = draft->parent[b];
    most[b] = above < 0 ? space->part_scale[b] : most[above];
    if (space->normalises && above >= 0) {
      draft->high[b] = mt_max(mt_min(draft->high[b], most[b]), 0);
      draft->low[b] = mt_max(draft->low[b], 0);
    }
    draft->low[b] = mt_min(draft->low[b], draft->high[b]);
  }
  return MT_OK;
}

typedef struct {
  const mt_space *space;
  const mt_members *members;
  const double *weights;
  int limit;
} averaging;

static mt_status average(mt_context *ctx, mt_arena *arena, const averaging *how,
                         const mt_tree *centre, const mt_reply *replies,
                         mt_tree *mean) {
  const mt_members *members = how->members;
  size_t room = (size_t)centre->n;
  int largest = 0, *place;
  for (int j = 0; j < members->n; j++) {
    room += (size_t)members->trees[j].n;
    if (members->trees[j].n > largest) largest = members->trees[j].n;
  }
  mt_draft draft;
  MT_TRY(mt_draft_new(ctx, room, centre->n_places, &draft));
  MT_NEW(ctx->scratch, place, largest);
  MT_TRY(draft_means(ctx, centre, members, how->weights, replies, &draft));
  if (centre->n_places > 0)
    MT_TRY(draft_places(ctx, &how->space->domain, centre, members, how->weights,
                        replies, &draft));
  for (int j = 0; j < members->n; j++) {
    draft_newcomers(centre, &members->trees[j], replies[j].partner,
                    how->weights[j], place, &draft);
    MT_TRY(mt_poll_after(ctx, centre->n));
  }
  MT_TRY(make_valid(ctx, how->space, &draft));
  return mt_prune(ctx, arena, how->space, &draft, how->limit, mean);
}

/* Roots always match, so their part of the energy is settled in one round. It
 * can be nearly all, and must not hide what the other branches still gain. */
static double root_energy(const averaging *how, const mt_tree *centre) {
  double energy = 0;
  for (int j = 0; j < how->members->n; j++)
    for (int root = 0; root < centre->n_roots; root++)
      energy += how->weights[j] *
                mt_node_cost(centre, root, &how->members->trees[j], root);
  return energy;
}

static mt_status equal_weights(mt_context *ctx, int n, const double **weights) {
  double *equal;
  MT_NEW(ctx->scratch, equal, n);
  for (int j = 0; j < n; j++) equal[j] = 1.0 / n;
  *weights = equal;
  return MT_OK;
}

/* Leaves the best iterate in `tree`. Its replies go in `arena` if wanted. */
static mt_status iterate(mt_context *ctx, mt_arena *arena, const averaging *how,
                         const mt_barycenter_options *options, mt_tree next,
                         mt_tree *tree, double *energy, mt_reply **kept) {
  const mt_members *members = how->members;
  const mt_mark mark = mt_arena_mark(ctx->scratch);
  *energy = INFINITY;
  for (int round = 0, is_last = false;; round++) {
    mt_basis basis;
    mt_reply *replies;
    MT_TRY(mt_basis_new(ctx->scratch, how->space, &next, 0, &basis));
    MT_TRY(mt_replies_new(ctx->scratch, members->n, next.n, &replies));
    const mt_request request = {
        .job = mt_match_job, .basis = &basis, .restart = round == 0};
    mt_stage(ctx, "Barycenter", members->n);
    MT_TRY(members->ask(ctx, members, &request, replies));
    const double before = *energy;
    const double now = mt_energy(replies, how->weights, members->n);
    if (now > before && !is_last) {
      if (!kept) break;
      next = *tree;
      is_last = true;
    } else {
      *tree = next;
      *energy = now;
      const double open = now - root_energy(how, &next);
      if (!(before - now > options->tolerance * open) || now == 0 || is_last ||
          round >= options->max_rounds) {
        if (!kept) break;
        MT_TRY(mt_replies_new(arena, members->n, next.n, kept));
        mt_copy_replies(members, &basis, replies, *kept);
        break;
      }
      MT_TRY(average(ctx, arena, how, tree, replies, &next));
    }
    mt_arena_rewind(ctx->scratch, mark);
  }
  mt_arena_rewind(ctx->scratch, mark);
  return MT_OK;
}

/* Evenly spaced members, with their weights. The arrays are scratch. */
static mt_status take_sample(mt_context *ctx, const averaging *how,
                             mt_members *sample, averaging *part) {
  mt_tree *trees;
  double *weights;
  MT_NEW(ctx->scratch, trees, SAMPLED_MEMBERS);
  MT_NEW(ctx->scratch, weights, SAMPLED_MEMBERS);
  for (int k = 0; k < SAMPLED_MEMBERS; k++) {
    const int j = spaced_member(how->members, k, SAMPLED_MEMBERS);
    trees[k] = how->members->trees[j];
    weights[k] = how->weights[j];
  }
  const double total = mt_sum(weights, SAMPLED_MEMBERS);
  for (int k = 0; k < SAMPLED_MEMBERS; k++) weights[k] /= total;
  *part = (averaging){how->space, sample, weights, how->limit};
  return mt_local_members(ctx->scratch, trees, SAMPLED_MEMBERS, sample);
}

static mt_status choose_start(mt_context *ctx, mt_arena *arena,
                              const averaging *how,
                              const mt_barycenter_options *options,
                              mt_tree *start) {
  const mt_tree *given = options->start;
  int medoid = 0;
  if (!given)
    MT_TRY(find_medoid(ctx, arena, how->space, how->members, how->weights,
                       &medoid));
  MT_TRY(mt_prune_tree(ctx, arena, how->space,
                       given ? given : &how->members->trees[medoid], how->limit,
                       start));
  if (given || how->members->n < WORTH_SAMPLING) return MT_OK;
  mt_members sample;
  averaging part;
  double energy;
  MT_TRY(take_sample(ctx, how, &sample, &part));
  return iterate(ctx, arena, &part, options, *start, start, &energy, NULL);
}

static mt_status find_centre(mt_context *ctx, mt_arena *arena,
                             const mt_space *space, const mt_members *members,
                             const mt_barycenter_options *options,
                             mt_tree *tree, double *energy, mt_reply **kept) {
  const mt_mark mark = mt_arena_mark(ctx->scratch);
  averaging how = {space, members, options->weights,
                   branch_limit(space, members, options)};
  mt_tree start;
  if (!how.weights) MT_TRY(equal_weights(ctx, members->n, &how.weights));
  MT_TRY(choose_start(ctx, arena, &how, options, &start));
  MT_TRY(iterate(ctx, arena, &how, options, start, tree, energy, kept));
  mt_arena_rewind(ctx->scratch, mark);
  return MT_OK;
}

mt_status mt_find_origin(mt_context *ctx, mt_arena *arena,
                         const mt_space *space, const mt_members *members,
                         const mt_barycenter_options *options, mt_tree *origin,
                         mt_reply **replies) {
  double energy;
  return find_centre(ctx, arena, space, members, options, origin, &energy,
                     replies);
}

mt_status mt_barycenter(mt_context *ctx, mt_arena *arena, const mt_space *space,
                        const mt_members *members,
                        const mt_barycenter_options *options, mt_tree *tree,
                        double *energy) {
  MT_TRY(find_centre(ctx, arena, space, members, options, tree, energy, NULL));
  if (!mt_is_raw_tree(space)) return MT_OK;
  const mt_tree unclamped = *tree;
  mt_nest(unclamped.n, unclamped.parent, unclamped.low, unclamped.high);
  return mt_prune_tree(ctx, arena, space, &unclamped, unclamped.n, tree);
}
