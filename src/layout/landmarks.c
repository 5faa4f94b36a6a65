#include "layout/landmarks.h"

#include "base/vector.h"
#include "geometry/prune.h"
#include "metric/distance.h"

static void look_up(const mt_members *members, ptrdiff_t row, double *costs) {
  const mt_cost_table *table = &members->table;
  for (int j = 0; j < members->n; j++) {
    const ptrdiff_t other = table->rows[j];
    const ptrdiff_t low = row < other ? row : other, high = row + other - low;
    const ptrdiff_t before = low * table->n - low * (low + 1) / 2;
    costs[j] = low == high ? 0 : table->costs[before + high - low - 1];
  }
}

/* Leaves the costs of the members that are already chosen unset. */
static mt_status measure_to(mt_context *ctx, const mt_sampling *s, int member,
                            double *costs) {
  const mt_members *members = s->members;
  if (members->table.costs) {
    look_up(members, members->table.rows[member], costs);
    return MT_OK;
  }
  const mt_mark mark = mt_arena_mark(ctx->scratch);
  const mt_basis landmark = {.origin = members->trees[member]};
  const mt_request request = {
      .job = mt_distance_job, .basis = &landmark, .skip = s->is_chosen};
  mt_reply *replies;
  MT_TRY(mt_replies_new(ctx->scratch, members->n, 0, &replies));
  MT_TRY(members->ask(ctx, members, &request, replies));
  for (int j = 0; j < members->n; j++) costs[j] = replies[j].cost;
  mt_arena_rewind(ctx->scratch, mark);
  return MT_OK;
}

mt_status mt_outline_members(mt_context *ctx, const mt_landmarks *landmarks,
                             const mt_members *members, mt_members *outlines) {
  mt_tree *trees;
  MT_NEW(ctx->keep, trees, members->n);
  for (int j = 0; j < members->n; j++)
    MT_TRY(mt_prune_tree(ctx, ctx->keep, landmarks->space, &members->trees[j],
                         landmarks->outline, &trees[j]));
  return mt_local_members(ctx->keep, trees, members->n, outlines);
}

mt_status mt_costs_to_landmarks(mt_context *ctx, const mt_members *members,
                                const mt_landmarks *landmarks, double *costs) {
  mt_members used = *members;
  if (landmarks->outline > 0)
    MT_TRY(mt_outline_members(ctx, landmarks, members, &used));
  const mt_pairs pairs = {used.trees, landmarks->trees, used.n,
                          landmarks->count};
  if (!used.table.costs) return mt_squared_distances(ctx, &pairs, 0, 1, costs);
  for (ptrdiff_t l = 0; l < landmarks->count; l++)
    look_up(members, landmarks->rows[l], costs + l * members->n);
  return MT_OK;
}

mt_status mt_sampling_open(mt_context *ctx, const mt_members *members, int room,
                           mt_sampling *sampling) {
  *sampling = (mt_sampling){.members = members};
  MT_NEW(ctx->scratch, sampling->chosen, room);
  MT_NEW(ctx->scratch, sampling->costs, (size_t)room * (size_t)members->n);
  MT_NEW_ZEROED(ctx->scratch, sampling->nearest, members->n);
  MT_NEW_ZEROED(ctx->scratch, sampling->is_chosen, members->n);
  return MT_OK;
}

static double cost_to_nearest(const mt_sampling *s, ptrdiff_t j) {
  return s->costs[(ptrdiff_t)s->nearest[j] * s->members->n + j];
}

/* Or -1 if all members are at a landmark. */
static int farthest_member(const mt_sampling *s) {
  int farthest = -1;
  double most = 0;
  for (int j = 0; j < s->members->n; j++) {
    if (cost_to_nearest(s, j) <= most * (1 + MT_TIE)) continue;
    most = cost_to_nearest(s, j);
    farthest = j;
  }
  return farthest;
}

static mt_status add_landmark(mt_context *ctx, mt_sampling *s, int member) {
  const ptrdiff_t n = s->members->n, added = s->count++;
  double *costs = s->costs + added * n;
  s->chosen[added] = member;
  s->is_chosen[member] = true;
  MT_TRY(measure_to(ctx, s, member, costs));
  costs[member] = 0;
  for (ptrdiff_t l = 0; l < added; l++)
    costs[s->chosen[l]] = s->costs[l * n + member];
  for (ptrdiff_t j = 0; j < n; j++)
    if (costs[j] * (1 + MT_TIE) < cost_to_nearest(s, j))
      s->nearest[j] = (int)added;
  return MT_OK;
}

mt_status mt_sample_landmarks(mt_context *ctx, mt_sampling *s, int count) {
  mt_stage(ctx, "Landmarks", (double)s->members->n * (count - s->count));
  while (s->count < count) {
    const int member = s->count > 0 ? farthest_member(s) : 0;
    if (member < 0) break;
    MT_TRY(add_landmark(ctx, s, member));
  }
  return MT_OK;
}

void mt_landmark_scores(const mt_landmarks *landmarks, int axis,
                        const double *costs, size_t n, double *scores) {
  const double *weights = mt_axis_weights(landmarks, axis);
  for (size_t j = 0; j < n; j++) scores[j] = weights[0];
  for (size_t l = 0; l < (size_t)landmarks->used[axis]; l++)
    mt_add_scaled(scores, weights[l + 1], costs + l * n, n);
}

bool mt_is_beyond_landmarks(const mt_landmarks *landmarks, const double *costs,
                            size_t n, size_t j) {
  for (size_t l = 0; l < (size_t)landmarks->used[0]; l++)
    if (costs[l * n + j] <= landmarks->diameter * (1 + 4 * MT_TIE))
      return false;
  return true;
}
