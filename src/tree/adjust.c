#include "tree/adjust.h"

#include <math.h>

#include "base/sort.h"

/* For each branch, the longest arc between its saddle and its parent's. Also
 * the longest in the tree. */
static mt_status measure_arcs(mt_context *ctx, const mt_listing *listing,
                              const double *death, double *longest_on_way,
                              double *longest) {
  int *children;
  double *offset;
  MT_NEW(ctx->scratch, children, listing->n);
  MT_NEW(ctx->scratch, offset, listing->n);
  MT_COPY(children, listing->order, listing->n);
  *longest = 0;
  for (int i = 0; i < listing->n; i++) {
    const int first = listing->first_child[i],
              end = listing->first_child[i + 1];
    double saddle = death[listing->order[i]], worst = 0;
    for (int c = first; c < end; c++) {
      const double own = death[children[c]];
      offset[children[c]] = own < saddle ? -own : own;
    }
    /* All lie on one side of the saddle, but those level with it. */
    for (int c = first; c < end; c++)
      if (death[children[c]] == saddle) offset[children[c]] = -INFINITY;
    if (end - first > 1)
      MT_TRY(mt_sort_by_key(ctx, children + first, end - first, offset));
    for (int c = first; c < end; c++) {
      worst = mt_max(worst, fabs(death[children[c]] - saddle));
      saddle = death[children[c]];
      longest_on_way[children[c]] = worst;
    }
    *longest = mt_max(*longest, worst);
  }
  return MT_OK;
}

static mt_status merge_saddles(mt_context *ctx, const mt_listing *listing,
                               const double *death, double epsilon,
                               int *parent) {
  const mt_mark mark = mt_arena_mark(ctx->scratch);
  double *longest_on_way, longest;
  MT_NEW(ctx->scratch, longest_on_way, listing->n);
  MT_TRY(measure_arcs(ctx, listing, death, longest_on_way, &longest));
  for (int i = 1; i < listing->n; i++) {
    const int b = listing->order[i];
    if (parent[parent[b]] >= 0 && longest_on_way[b] <= epsilon * longest)
      parent[b] = parent[parent[b]];
  }
  mt_arena_rewind(ctx->scratch, mark);
  return MT_OK;
}

/* Rounded data often lie right on the slack's limit. Counting this much more as
 * within it keeps the last bit, and so the data's unit, from deciding. */
static const double ON_THE_LIMIT = 1e-9;

static void lift_by_slack(const mt_listing *listing, const double *birth,
                          const double *death, double slack, int *parent) {
  for (int i = 1; i < listing->n; i++) {
    const int b = listing->order[i];
    const double limit = slack * (1 + ON_THE_LIMIT) * fabs(birth[b] - death[b]);
    while (parent[parent[b]] >= 0 && fabs(death[b] - death[parent[b]]) <= limit)
      parent[b] = parent[parent[b]];
  }
}

/* Branches only move to ancestors, so the listing stays top-down. */
mt_status mt_adjust_parents(mt_context *ctx, const mt_space *space,
                            const double *birth, const double *death,
                            mt_listing *listing, int *parent) {
  const double *epsilon = space->epsilon;
  if (space->slack > 0) {
    lift_by_slack(listing, birth, death, space->slack, parent);
    MT_TRY(mt_list_forest(ctx, listing->n, parent, listing));
  }
  if (epsilon[0] > 0)
    MT_TRY(merge_saddles(ctx, listing, death, epsilon[0], parent));
  const int root = listing->order[0];
  const double range = fabs(birth[root] - death[root]);
  for (int i = 1; i < listing->n; i++) {
    const int b = listing->order[i], above = parent[b];
    const double persistence = fabs(birth[b] - death[b]);
    if (above != root && persistence < epsilon[2] * range &&
        persistence > epsilon[1] * fabs(birth[above] - death[above]))
      parent[b] = parent[above];
  }
  return MT_OK;
}
