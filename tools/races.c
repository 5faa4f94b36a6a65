/* Runs the core's threaded work on four threads, for ThreadSanitizer. With an
 * argument it plants a race instead, to show that one would be found. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/threads.h"
#include "metric/distance.h"
#include "pga/analysis.h"
#include "pga/fit.h"
#include "pga/project.h"
#include "tree/member.h"

enum { MEMBERS = 28, BRANCHES = 300, RANK = 2, ROUNDS = 3, THREADS = 4 };

static void *allocate(void *host, size_t bytes) {
  (void)host;
  return malloc(bytes);
}

static void release(void *host, void *block) {
  (void)host;
  free(block);
}

/* `host` counts down to a cancellation, or is at zero for none. */
static bool poll(void *host, const mt_progress *progress) {
  int *polls_left = host;
  return progress->done >= 0 && *polls_left > 0 && --*polls_left == 0;
}

static double uniform(uint64_t *state) {
  *state = *state * 6364136223846793005U + 1442695040888963407U;
  return (double)(*state >> 11) * 0x1p-53;
}

typedef struct {
  mt_space space;
  mt_tree trees[MEMBERS];
} ensemble;

static mt_status make_member(mt_context *ctx, void *data, ptrdiff_t j) {
  ensemble *all = data;
  uint64_t state = (uint64_t)j + 1;
  double birth[BRANCHES] = {0}, death[BRANCHES] = {1 + uniform(&state)};
  int parent[BRANCHES] = {-1};
  for (int b = 1; b < BRANCHES; b++) {
    const int above = parent[b] = b % 2 ? 0 : (int)(uniform(&state) * b);
    birth[b] =
        birth[above] + 0.9 * uniform(&state) * (death[above] - birth[above]);
    death[b] = birth[b] + 0.2 * uniform(&state) * (death[above] - birth[b]);
  }
  const mt_branches part = {
      .n = BRANCHES, .birth = birth, .death = death, .parent = parent};
  return mt_member_tree(ctx, ctx->keep, &all->space, &part, &all->trees[j]);
}

static mt_status fit_and_project(mt_context *ctx, const mt_space *space,
                                 const mt_members *members, mt_method method) {
  const mt_fit_settings settings = {
      method, RANK, 0, {.max_rounds = ROUNDS}, {0.01, ROUNDS}};
  double scores[MEMBERS * RANK], costs[MEMBERS * (RANK + 1)];
  const mt_projection found = {RANK, scores, costs};
  mt_axis_check checks[RANK];
  mt_fit fit;
  MT_TRY(mt_fit_open(ctx, space, members, &settings, &fit));
  MT_TRY(mt_fit_origin(ctx, space, &fit));
  MT_TRY(mt_fit_axes(ctx, &fit));
  MT_TRY(mt_check_axes(ctx, &fit.basis, checks));
  return mt_project(ctx, members, &fit.basis, &fit.landmarks, &found);
}

static mt_status analyse(mt_context *ctx, bool is_tree) {
  const double scale = 1;
  ensemble all = {.space = {.is_tree = is_tree,
                            .normalises = is_tree,
                            .epsilon = {0.05, 0.95, 0.9},
                            .root_scale = 1,
                            .n_parts = 1,
                            .part_scale = &scale}};
  const mt_pairs pairs = {all.trees, NULL, MEMBERS, MEMBERS};
  double costs[MEMBERS * MEMBERS];
  mt_arena *arena;
  mt_members members;
  MT_TRY(mt_parallel_for(ctx, MEMBERS, make_member, &all));
  MT_TRY(mt_squared_distances(ctx, &pairs, 0, 1, costs));
  MT_TRY(mt_context_arena(ctx, &arena));
  MT_TRY(mt_local_members(arena, all.trees, MEMBERS, &members));
  return fit_and_project(ctx, &all.space, &members,
                         is_tree ? MT_STABLE : MT_CONTINUOUS);
}

static mt_status count_unguarded(mt_context *ctx, void *data, ptrdiff_t index) {
  for (int i = 0; i < 100000; i++) *(volatile ptrdiff_t *)data += index;
  return mt_poll_after(ctx, 1);
}

static mt_status run(bool is_tree, int polls_left, bool plant_race) {
  const mt_hooks hooks = {
      {allocate, release, NULL, false}, poll, &polls_left, false};
  mt_context *ctx = mt_context_create(&hooks, THREADS);
  if (!ctx) return MT_NO_MEMORY;
  ptrdiff_t sum = 0;
  const mt_status status =
      plant_race ? mt_parallel_for(ctx, 1000, count_unguarded, &sum)
                 : analyse(ctx, is_tree);
  mt_context_destroy(ctx);
  return status;
}

int main(int argc, char **argv) {
  (void)argv;
  if (argc > 1) return run(false, 0, true) != MT_OK;
  const bool passed = run(true, 0, false) == MT_OK &&
                      run(false, 0, false) == MT_OK &&
                      run(true, 3, false) == MT_CANCELLED;
  if (!passed) fputs("The core did not finish as it should.\n", stderr);
  return !passed;
}
