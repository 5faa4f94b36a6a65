#include "pga/project.h"

#include "pga/held.h"
#include "pga/search.h"

mt_status mt_anchor_job(mt_context *ctx, const mt_basis *basis,
                        const double *scores, mt_member *member,
                        mt_reply *reply) {
  mt_line line;
  return mt_line_open(ctx, basis, scores, member, &line, reply);
}

mt_status mt_search_job(mt_context *ctx, const mt_basis *basis,
                        const double *scores, mt_member *member,
                        mt_reply *reply) {
  mt_line line;
  MT_TRY(mt_line_open(ctx, basis, scores, member, &line, reply));
  return mt_search_globally(ctx, &line, reply);
}

mt_status mt_held_job(mt_context *ctx, const mt_basis *basis,
                      const double *scores, mt_member *member,
                      mt_reply *reply) {
  mt_line line;
  MT_TRY(mt_line_open(ctx, basis, scores, member, &line, reply));
  return mt_search_held(ctx, &line, reply);
}

/* The first `held` axes are searched by their own rule. */
static mt_status project_in_turn(mt_context *ctx, const mt_members *members,
                                 const mt_basis *basis, size_t held,
                                 const mt_projection *found) {
  const mt_mark mark = mt_arena_mark(ctx->scratch);
  const size_t rank = (size_t)basis->rank, n = (size_t)members->n;
  mt_basis leading = *basis;
  mt_reply *replies;
  MT_TRY(mt_replies_new(ctx->scratch, members->n, basis->origin.n, &replies));
  memset(found->scores, 0, n * rank * sizeof *found->scores);
  mt_stage(ctx, "Projection", (double)(n * (rank + 1)));
  for (size_t k = 0; k <= rank; k++) {
    /* The first axis's anchor gives the distance to the origin. */
    const mt_request request = {.job = k == 0      ? mt_anchor_job
                                       : k <= held ? mt_held_job
                                                   : mt_search_job,
                                .basis = &leading,
                                .scores = found->scores,
                                .stride = rank,
                                .restart = k != 1,
                                .anchors = true};
    leading.rank = k ? (int)k : 1;
    MT_TRY(members->ask(ctx, members, &request, replies));
    for (size_t j = 0; j < n; j++) {
      if (k) found->scores[j * rank + k - 1] = replies[j].score;
      found->costs[j * (rank + 1) + k] = replies[j].cost;
    }
  }
  mt_arena_rewind(ctx->scratch, mark);
  return MT_OK;
}

static mt_status projection_new(mt_context *ctx, int n, int rank,
                                mt_projection *found) {
  found->rank = rank;
  MT_NEW(ctx->scratch, found->scores, (size_t)n * (size_t)rank);
  MT_NEW(ctx->scratch, found->costs, (size_t)n * ((size_t)rank + 1));
  return MT_OK;
}

static void copy_member(const mt_projection *from, ptrdiff_t i,
                        const mt_projection *to, ptrdiff_t j) {
  const ptrdiff_t rank = from->rank;
  MT_COPY(to->scores + j * rank, from->scores + i * rank, rank);
  MT_COPY(to->costs + j * (rank + 1), from->costs + i * (rank + 1), rank + 1);
}

/* A nearer point on one axis can lead to a farther one after the next. So a
 * fit of version 1 is projected by both rules, and keeps its own unless the
 * global search ends nearer by more than that rule's precision. */
static mt_status search_axes(mt_context *ctx, const mt_members *members,
                             const mt_basis *basis,
                             const mt_projection *found) {
  static const double CLEARLY_NEARER = 0.98;
  MT_TRY(project_in_turn(ctx, members, basis, (size_t)basis->held, found));
  if (basis->held == 0 || basis->samples > 0) return MT_OK;
  mt_projection global;
  MT_TRY(projection_new(ctx, members->n, basis->rank, &global));
  MT_TRY(project_in_turn(ctx, members, basis, 0, &global));
  for (ptrdiff_t j = 0; j < members->n; j++) {
    const ptrdiff_t last = j * (basis->rank + 1) + basis->rank;
    if (global.costs[last] < CLEARLY_NEARER * found->costs[last])
      copy_member(&global, j, found, j);
  }
  return MT_OK;
}

/* The costs after each of the basis's axes, at the scores that were found. */
static mt_status measure(mt_context *ctx, const mt_members *members,
                         const mt_basis *basis, const bool *skip,
                         const mt_projection *found) {
  mt_basis leading = *basis;
  mt_reply *replies;
  MT_TRY(mt_replies_new(ctx->scratch, members->n, basis->origin.n, &replies));
  mt_stage(ctx, "Projection", (double)members->n * (basis->rank + 1));
  for (leading.rank = 0; leading.rank <= basis->rank; leading.rank++) {
    const mt_request request = {.job = mt_match_job,
                                .basis = &leading,
                                .scores = found->scores,
                                .stride = (size_t)found->rank,
                                .skip = skip};
    MT_TRY(members->ask(ctx, members, &request, replies));
    for (ptrdiff_t j = 0; j < members->n; j++)
      found->costs[j * (found->rank + 1) + leading.rank] = replies[j].cost;
  }
  return MT_OK;
}

/* Sets the scores, and tells in the scratch arena who is `beyond`. */
static mt_status place(mt_context *ctx, const mt_members *members,
                       const mt_landmarks *landmarks,
                       const mt_projection *found, bool **beyond,
                       int *n_beyond) {
  const size_t n = (size_t)members->n, rank = (size_t)found->rank;
  double *costs, *column;
  MT_NEW(ctx->scratch, *beyond, n);
  MT_NEW(ctx->scratch, column, n);
  MT_NEW(ctx->scratch, costs, n * (size_t)landmarks->count);
  MT_TRY(mt_costs_to_landmarks(ctx, members, landmarks, costs));
  for (size_t k = 0; k < rank; k++) {
    mt_landmark_scores(landmarks, (int)k, costs, n, column);
    for (size_t j = 0; j < n; j++) found->scores[j * rank + k] = column[j];
  }
  *n_beyond = 0;
  for (size_t j = 0; j < n; j++)
    *n_beyond += (*beyond)[j] = mt_is_beyond_landmarks(landmarks, costs, n, j);
  return MT_OK;
}

static mt_status place_or_search(mt_context *ctx, const mt_members *members,
                                 const mt_basis *basis,
                                 const mt_landmarks *landmarks,
                                 const mt_projection *found) {
  bool *beyond;
  int n_beyond;
  mt_tree *trees;
  mt_members outliers;
  mt_projection searched;
  MT_TRY(place(ctx, members, landmarks, found, &beyond, &n_beyond));
  MT_TRY(measure(ctx, members, basis, beyond, found));
  if (n_beyond == 0) return MT_OK;
  MT_NEW(ctx->scratch, trees, n_beyond);
  for (int j = 0, i = 0; j < members->n; j++)
    if (beyond[j]) trees[i++] = members->trees[j];
  MT_TRY(mt_local_members(ctx->keep, trees, n_beyond, &outliers));
  MT_TRY(projection_new(ctx, n_beyond, basis->rank, &searched));
  MT_TRY(search_axes(ctx, &outliers, basis, &searched));
  for (int j = 0, i = 0; j < members->n; j++)
    if (beyond[j]) copy_member(&searched, i++, found, j);
  return MT_OK;
}

mt_status mt_project(mt_context *ctx, const mt_members *members,
                     const mt_basis *basis, const mt_landmarks *landmarks,
                     const mt_projection *found) {
  const mt_mark mark = mt_arena_mark(ctx->scratch);
  MT_TRY(landmarks->count > 0
             ? place_or_search(ctx, members, basis, landmarks, found)
             : search_axes(ctx, members, basis, found));
  mt_arena_rewind(ctx->scratch, mark);
  return MT_OK;
}

mt_status mt_project_on_landmarks(mt_context *ctx, const mt_members *members,
                                  const mt_basis *basis,
                                  const mt_landmarks *landmarks,
                                  const mt_projection *found,
                                  bool *any_beyond) {
  const mt_mark mark = mt_arena_mark(ctx->scratch);
  bool *beyond;
  int n_beyond;
  MT_TRY(place(ctx, members, landmarks, found, &beyond, &n_beyond));
  *any_beyond = n_beyond > 0;
  if (n_beyond == 0) MT_TRY(measure(ctx, members, basis, NULL, found));
  mt_arena_rewind(ctx->scratch, mark);
  return MT_OK;
}
