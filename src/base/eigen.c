#include "base/eigen.h"

#include <float.h>
#include <math.h>

#include "base/sort.h"
#include "base/threads.h"

/* Convergence is quadratic, and takes under ten. */
enum { MOST_SWEEPS = 50 };

static void rotate_rows(double *a, double *b, ptrdiff_t n, double cosine,
                        double sine) {
  MT_SIMD
  for (ptrdiff_t i = 0; i < n; i++) {
    const double old = a[i];
    a[i] = cosine * old - sine * b[i];
    b[i] = sine * old + cosine * b[i];
  }
}

/* Makes entry (p, q) zero. */
static void rotate(ptrdiff_t n, double *matrix, double *vectors, ptrdiff_t p,
                   ptrdiff_t q) {
  double *a = matrix + p * n, *b = matrix + q * n;
  const double ratio = (b[q] - a[p]) / (2 * a[q]);
  const double tangent =
      copysign(1, ratio) / (fabs(ratio) + sqrt(ratio * ratio + 1));
  const double cosine = 1 / sqrt(tangent * tangent + 1);
  const double first = a[p] - tangent * a[q], second = b[q] + tangent * a[q];
  rotate_rows(a, b, n, cosine, tangent * cosine);
  rotate_rows(vectors + p * n, vectors + q * n, n, cosine, tangent * cosine);
  a[p] = first;
  b[q] = second;
  a[q] = b[p] = 0;
  for (ptrdiff_t i = 0; i < n; i++) {
    matrix[i * n + p] = a[i];
    matrix[i * n + q] = b[i];
  }
}

static mt_status diagonalise(mt_context *ctx, ptrdiff_t n, double *matrix,
                             double *vectors) {
  double rounding = 0;
  for (ptrdiff_t i = 0; i < n * n; i++)
    rounding = mt_max(rounding, DBL_EPSILON * fabs(matrix[i]));
  for (int sweep = 0, turned = 1; turned && sweep < MOST_SWEEPS; sweep++) {
    turned = 0;
    for (ptrdiff_t p = 0; p < n; p++) {
      for (ptrdiff_t q = p + 1; q < n; q++) {
        if (!(fabs(matrix[p * n + q]) > rounding)) continue;
        rotate(n, matrix, vectors, p, q);
        turned = 1;
      }
      MT_TRY(mt_poll_after(ctx, (long)(n * (n - p))));
    }
  }
  return MT_OK;
}

mt_status mt_symmetric_eigen(mt_context *ctx, int n, double *matrix,
                             mt_eigen *eigen) {
  const ptrdiff_t size = n;
  double *vectors, *keys;
  int *order;
  MT_NEW(ctx->scratch, eigen->values, n);
  MT_NEW(ctx->scratch, eigen->vectors, size * size);
  MT_NEW_ZEROED(ctx->scratch, vectors, size * size);
  MT_NEW(ctx->scratch, keys, n);
  MT_NEW(ctx->scratch, order, n);
  for (ptrdiff_t i = 0; i < size; i++) vectors[i * size + i] = 1;
  MT_TRY(diagonalise(ctx, size, matrix, vectors));
  for (ptrdiff_t i = 0; i < size; i++) keys[i] = -matrix[i * size + i];
  mt_fill_sequence(order, n);
  MT_TRY(mt_sort_by_key(ctx, order, n, keys));
  for (ptrdiff_t k = 0; k < size; k++) {
    eigen->values[k] = -keys[order[k]];
    MT_COPY(eigen->vectors + k * size, vectors + order[k] * size, n);
  }
  return MT_OK;
}
