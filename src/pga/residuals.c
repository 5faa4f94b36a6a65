#include "pga/residuals.h"

#include <float.h>
#include <math.h>

#include "base/threads.h"
#include "base/vector.h"

enum { NODES_PER_TASK = 64 };

/* Rounding in huge values must not pass for variation. */
static double unless_noise(double move, double value) {
  return fabs(move) > 2 * DBL_EPSILON * fabs(value) ? move : 0;
}

/* Some nodes' part of the move along axes `first` .. `last` - 1. */
static void sum_moves(const mt_basis *basis, const double *scores, int first,
                      int last, int from, int to, double *move) {
  const size_t count = (size_t)(to - from);
  for (size_t at = (size_t)from; at < mt_move_length(basis);
       at += (size_t)basis->origin.n) {
    memset(move + at, 0, count * sizeof *move);
    for (int k = first; k < last; k++)
      mt_add_scaled(move + at, scores[k], mt_direction(basis, k) + at, count);
  }
}

static void fill_steps(const mt_residuals *matrix, const mt_tree *member, int b,
                       int other, const double *open, double *row) {
  const mt_tree *origin = &matrix->basis->origin;
  double step[MT_MOST_PLACES] = {0};
  if (other >= 0) mt_step_to(matrix->basis, b, member, other, step);
  for (ptrdiff_t d = 0; d < origin->n_places; d++) {
    const ptrdiff_t i = (2 + d) * origin->n + b;
    row[i] = unless_noise(other >= 0 ? step[d] - row[i]
                                     : (1 - matrix->ridge) * open[i],
                          origin->low[i]);
  }
}

void mt_residual_row(const mt_residuals *matrix, ptrdiff_t j, int from, int to,
                     double *row, double *spare) {
  const mt_basis *basis = matrix->basis;
  const mt_tree *origin = &basis->origin, *member = &matrix->members->trees[j];
  const double *scores = matrix->scores + (size_t)j * matrix->stride;
  const int n = origin->n, *partner = matrix->replies[j].partner;
  sum_moves(basis, scores, 0, matrix->finished, from, to, row);
  sum_moves(basis, scores, matrix->finished, basis->rank, from, to, spare);
  for (int b = from; b < to; b++) {
    const int other = partner[b];
    double low, high;
    if (other >= 0) {
      low = member->low[other] - origin->low[b] - row[b];
      high = member->high[other] - origin->high[b] - row[n + b];
    } else {
      const double slide = matrix->ridge * (spare[b] + spare[n + b]) / 2;
      low = spare[b] - slide;
      high = spare[n + b] - slide;
      const double left = ((origin->high[b] - origin->low[b]) +
                           (row[n + b] - row[b]) + (high - low)) /
                          2;
      low += left;
      high -= left;
    }
    row[b] = unless_noise(low, origin->low[b]);
    row[n + b] = unless_noise(high, origin->high[b]);
    if (origin->n_places > 0) fill_steps(matrix, member, b, other, spare, row);
  }
}

typedef struct {
  const mt_residuals *matrix;
  const double *in;
  int count;
  double *out;
} product;

static mt_status run_product(mt_context *ctx, const product *job,
                             ptrdiff_t n_tasks, mt_task task) {
  const mt_basis *basis = job->matrix->basis;
  const double entries =
      (double)mt_move_length(basis) * job->matrix->members->n;
  return mt_parallel_if_large(ctx, entries * (4 + basis->rank), n_tasks, task,
                              (void *)job);
}

static mt_status multiply_row(mt_context *ctx, void *data, ptrdiff_t j) {
  const product *job = data;
  const mt_basis *basis = job->matrix->basis;
  const size_t length = mt_move_length(basis);
  double *row;
  MT_NEW(ctx->scratch, row, 2 * length);
  mt_residual_row(job->matrix, j, 0, basis->origin.n, row, row + length);
  job->out[j] = mt_dot(row, job->in, length);
  return mt_poll_after(ctx, (long)length);
}

mt_status mt_residuals_times(mt_context *ctx, const mt_residuals *matrix,
                             const double *move, double *products) {
  product job = {matrix, move, 1, NULL};
  job.out = products;
  return run_product(ctx, &job, matrix->members->n, multiply_row);
}

static mt_status combine_nodes(mt_context *ctx, void *data, ptrdiff_t task) {
  const product *job = data;
  const mt_basis *basis = job->matrix->basis;
  const size_t length = mt_move_length(basis), nodes = (size_t)basis->origin.n;
  const size_t n = (size_t)job->matrix->members->n;
  const int from = (int)task * NODES_PER_TASK;
  const int to = (int)mt_min(from + NODES_PER_TASK, basis->origin.n);
  double *row;
  MT_NEW(ctx->scratch, row, 2 * length);
  for (size_t j = 0; j < n; j++) {
    mt_residual_row(job->matrix, (ptrdiff_t)j, from, to, row, row + length);
    for (size_t k = 0; k < (size_t)job->count; k++)
      for (size_t at = (size_t)from; at < length; at += nodes)
        mt_add_scaled(job->out + k * length + at, job->in[k * n + j], row + at,
                      (size_t)(to - from));
    MT_TRY(mt_poll_after(ctx, (long)NODES_PER_TASK * basis->rank));
  }
  return MT_OK;
}

mt_status mt_combine_residuals(mt_context *ctx, const mt_residuals *matrix,
                               const double *weights, int count,
                               double *moves) {
  const product job = {matrix, weights, count, moves};
  memset(moves, 0,
         (size_t)count * mt_move_length(matrix->basis) * sizeof *moves);
  return run_product(ctx, &job,
                     (matrix->basis->origin.n - 1) / NODES_PER_TASK + 1,
                     combine_nodes);
}
