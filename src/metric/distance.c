#include "metric/distance.h"

#include <math.h>

#include "base/threads.h"
#include "metric/match.h"

/* The solver is quicker with the smaller tree as its rows. */
mt_status mt_squared_distance(mt_context *ctx, const mt_tree *a,
                              const mt_tree *b, double *cost) {
  const int order = mt_tree_compare(a, b);
  *cost = 0;
  if (order == 0) return MT_OK;
  return mt_match_trees(ctx, order > 0 ? a : b, order > 0 ? b : a, NULL, NULL,
                        cost);
}

ptrdiff_t mt_pair_count(const mt_pairs *pairs) {
  const ptrdiff_t n = pairs->n_a;
  return pairs->b ? n * pairs->n_b : n * (n - 1) / 2;
}

void mt_pair_at(const mt_pairs *pairs, ptrdiff_t index, int *i, int *j) {
  const ptrdiff_t n = pairs->n_a;
  if (pairs->b) {
    *i = (int)(index % n);
    *j = (int)(index / n);
    return;
  }
  /* Counted from the end, the columns have 1, 2, 3, ... entries. */
  const ptrdiff_t from_end = mt_pair_count(pairs) - 1 - index;
  ptrdiff_t whole = (ptrdiff_t)sqrt(2 * (double)from_end) + 1;
  while (whole * (whole + 1) / 2 > from_end) whole--;
  *j = (int)(n - 2 - whole);
  *i = (int)(n - 1 - (from_end - whole * (whole + 1) / 2));
}

typedef struct {
  const mt_pairs *pairs;
  ptrdiff_t first, stride, count, batch;
  double *costs;
} matrix_job;

static mt_status measure_batch(mt_context *ctx, void *data, ptrdiff_t batch) {
  const matrix_job *job = data;
  const mt_tree *a = job->pairs->a, *b = job->pairs->b ? job->pairs->b : a;
  const ptrdiff_t from = batch * job->batch;
  ptrdiff_t k = from;
  for (; k < job->count && k < from + job->batch; k++) {
    int i, j;
    mt_pair_at(job->pairs, job->first + k * job->stride, &i, &j);
    MT_TRY(mt_squared_distance(ctx, &a[i], &b[j], &job->costs[k]));
    MT_TRY(mt_poll_after(ctx, a[i].n));
  }
  mt_advance(ctx, (long)(k - from));
  return MT_OK;
}

static double mean_size(const mt_tree *trees, int n) {
  double mean = 0;
  for (int j = 0; j < n; j++) mean += (double)trees[j].n / n;
  return mean;
}

mt_status mt_squared_distances(mt_context *ctx, const mt_pairs *pairs,
                               ptrdiff_t first, ptrdiff_t stride,
                               double *costs) {
  const ptrdiff_t count = mt_strided_count(mt_pair_count(pairs), first, stride);
  matrix_job job = {pairs, first, stride, count, count / 4096 + 1, NULL};
  job.costs = costs;
  mt_stage(ctx, "Distances", (double)count);
  const double nodes = mean_size(pairs->a, pairs->n_a) +
                       mean_size(pairs->b ? pairs->b : pairs->a, pairs->n_b);
  return mt_parallel_if_large(ctx, MT_WORK_PER_NODE * nodes * (double)count,
                              mt_strided_count(count, 0, job.batch),
                              measure_batch, &job);
}

typedef struct {
  const mt_tree *trees;
  double *costs;
} chain_job;

static mt_status measure_link(mt_context *ctx, void *data, ptrdiff_t i) {
  const chain_job *job = data;
  return mt_squared_distance(ctx, &job->trees[i], &job->trees[i + 1],
                             &job->costs[i]);
}

mt_status mt_chain_costs(mt_context *ctx, const mt_tree *trees, int n,
                         double *costs) {
  chain_job job = {trees, NULL};
  job.costs = costs;
  return mt_parallel_for(ctx, n, measure_link, &job);
}
