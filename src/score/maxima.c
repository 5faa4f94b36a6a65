#include "score/maxima.h"

#include <stdlib.h>

#include "base/sort.h"
#include "score/block.h"

/* An error under this share of a response's sum of squares is rounding. */
static const double LEAST_ERROR = 1e-12;

typedef struct {
  const mt_term *term;
  size_t n_blocks;
  double *blocks;            /* each has MT_BLOCK responses, by row */
  double *totals, *weighted; /* each response's sums of squares */
  const int *shuffles;
  double *maxima;
} shuffle_job;

static mt_status new_job(mt_context *ctx, const mt_term *term,
                         shuffle_job *job) {
  const size_t n = (size_t)term->n, count = 2 * (size_t)term->n_branches;
  *job = (shuffle_job){.term = term,
                       .n_blocks = (count + MT_BLOCK - 1) / MT_BLOCK};
  MT_NEW_ZEROED(ctx->scratch, job->blocks, job->n_blocks * n * MT_BLOCK);
  MT_NEW_ZEROED(ctx->scratch, job->totals, job->n_blocks * MT_BLOCK);
  MT_NEW_ZEROED(ctx->scratch, job->weighted, job->n_blocks * MT_BLOCK);
  for (size_t r = 0; r < count; r++)
    for (size_t i = 0; i < n; i++) {
      const double value = term->responses[r * n + i];
      job->blocks[(r / MT_BLOCK * n + i) * MT_BLOCK + r % MT_BLOCK] = value;
      job->totals[r] += value * value;
      if (term->weights) job->weighted[r] += term->weights[i] * value * value;
    }
  return MT_OK;
}

static double ratio(double effect, double error) {
  return effect > 0 ? effect / error : 0;
}

/* `statistics` has room for whole blocks. */
MT_INLINE void fill(const shuffle_job *job, const double *basis,
                    const double *partners, double *statistics) {
  const mt_term *term = job->term;
  const size_t n = (size_t)term->n;
  for (size_t b = 0; b < job->n_blocks; b++) {
    const double *block = job->blocks + b * n * MT_BLOCK;
    const double *totals = job->totals + b * MT_BLOCK;
    double effect[MT_BLOCK] = {0}, left[MT_BLOCK], error[MT_BLOCK];
    MT_COPY(left, totals, MT_BLOCK);
    MT_COPY(error, job->weighted + b * MT_BLOCK, MT_BLOCK);
    for (size_t k = 0; k < (size_t)term->n_columns; k++) {
      double along[MT_BLOCK] = {0}, across[MT_BLOCK] = {0};
      const double is_own = term->own[k] != 0;
      mt_add_rows(block, basis + k * n, n, along);
      if (partners) mt_add_rows(block, partners + k * n, n, across);
      MT_SIMD
      for (int r = 0; r < MT_BLOCK; r++) {
        effect[r] += is_own * along[r] * along[r];
        left[r] -= along[r] * along[r];
        error[r] += along[r] * across[r];
      }
    }
    for (int r = 0; r < MT_BLOCK; r++)
      error[r] = mt_max(mt_max(error[r], term->pooling * left[r]),
                        LEAST_ERROR * totals[r]);
    for (int r = 0; r < MT_BLOCK; r += 2)
      *statistics++ =
          mt_max(ratio(effect[r], error[r]),
                 ratio(effect[r] + effect[r + 1], error[r] + error[r + 1]));
  }
}

MT_AVX2_COPY void fill_with_avx2(const shuffle_job *job, const double *basis,
                                 const double *partners, double *statistics) {
  fill(job, basis, partners, statistics);
}

/* The model is shuffled backwards, since it is the smaller matrix. */
static mt_status unshuffle(mt_context *ctx, const mt_term *term,
                           const int *shuffle, const double *columns,
                           double **moved) {
  const size_t n = (size_t)term->n, n_columns = (size_t)term->n_columns;
  MT_NEW_ZEROED(ctx->scratch, *moved, n * n_columns);
  for (size_t k = 0; k < n_columns; k++)
    for (size_t i = 0; i < n; i++)
      (*moved)[k * n + (size_t)abs(shuffle[i]) - 1] =
          (shuffle[i] < 0 ? -1 : 1) * columns[k * n + i];
  return MT_OK;
}

static mt_status shuffle_once(mt_context *ctx, void *data, ptrdiff_t index) {
  const shuffle_job *job = data;
  const mt_term *term = job->term;
  const int *shuffle = job->shuffles + index * term->n;
  double *basis, *partners = NULL, *statistics, most = 0;
  MT_TRY(unshuffle(ctx, term, shuffle, term->basis, &basis));
  if (term->partners)
    MT_TRY(unshuffle(ctx, term, shuffle, term->partners, &partners));
  MT_NEW(ctx->scratch, statistics, job->n_blocks * MT_BLOCK / 2);
  if (MT_HAS_AVX2())
    fill_with_avx2(job, basis, partners, statistics);
  else
    fill(job, basis, partners, statistics);
  for (int b = 0; b < term->n_branches; b++) most = mt_max(most, statistics[b]);
  job->maxima[index] = most;
  mt_advance(ctx, 1);
  return mt_poll_after(ctx, (long)job->n_blocks * term->n * term->n_columns);
}

mt_status mt_branch_statistics(mt_context *ctx, const mt_term *term,
                               double *statistics) {
  const mt_mark mark = mt_arena_mark(ctx->scratch);
  shuffle_job job;
  double *padded;
  MT_TRY(new_job(ctx, term, &job));
  MT_NEW(ctx->scratch, padded, job.n_blocks * MT_BLOCK / 2);
  fill(&job, term->basis, term->partners, padded);
  MT_COPY(statistics, padded, term->n_branches);
  mt_arena_rewind(ctx->scratch, mark);
  return MT_OK;
}

mt_status mt_shuffled_maxima(mt_context *ctx, const mt_term *term,
                             const int *shuffles, int count, double *maxima) {
  const mt_mark mark = mt_arena_mark(ctx->scratch);
  shuffle_job job;
  MT_TRY(new_job(ctx, term, &job));
  job.shuffles = shuffles;
  job.maxima = maxima;
  mt_stage(ctx, "Permutations", count);
  MT_TRY(mt_parallel_if_large(
      ctx, (double)job.n_blocks * term->n * term->n_columns * count, count,
      shuffle_once, &job));
  mt_arena_rewind(ctx->scratch, mark);
  return MT_OK;
}
