/* Eigenvectors of a small symmetric matrix, by cyclic Jacobi rotations (Golub
 * and Van Loan, section 8.5), in O(n^3). R's LAPACK would be quicker, but may
 * not be called on our threads, and its bits can depend on its own. */
#ifndef MT_BASE_EIGEN_H
#define MT_BASE_EIGEN_H

#include "base/context.h"

/* The values fall, and vector k starts at vectors[k * n]. Both are scratch. */
typedef struct {
  double *values, *vectors;
} mt_eigen;

/* `matrix` is overwritten. Its entries should be about 1 at most. */
mt_status mt_symmetric_eigen(mt_context *ctx, int n, double *matrix,
                             mt_eigen *eigen);

#endif
