#include "layout/mds.h"

#include <math.h>

#include "base/eigen.h"
#include "base/vector.h"

/* An eigenvalue below this share of the first is rounding. */
static const double ROUNDING = 1e-13;

/* Gower's formula divides by the root of an eigenvalue, which amplifies
 * whatever is not Euclidean in the distances. So unless they are, we drop a
 * dimension whose eigenvalue is below this share of that of the last
 * score (0.01 gives like layouts); and we let none have more than this many
 * times its eigenvalue as the members' variance. */
static const double LEAST_EIGENVALUE = 0.03, MOST_VARIANCE = 4;

static double variance(const mt_coordinates *e, const double *row) {
  return mt_dot(row, row, e->n) / (double)e->n;
}

/* The landmarks' weights, each one's mean cost to the others, and the
 * eigenvectors of their weighted inner products. */
typedef struct {
  double *weight, *mean, grand_mean;
  mt_eigen eigen;
} scaling;

static mt_status scale_landmarks(mt_context *ctx, const mt_sampling *s,
                                 double unit, scaling *found) {
  const ptrdiff_t n = s->members->n, count = s->count;
  double *inner, *weight, *mean;
  MT_NEW(ctx->scratch, inner, count * count);
  MT_NEW_ZEROED(ctx->scratch, weight, count);
  MT_NEW(ctx->scratch, mean, count);
  for (ptrdiff_t j = 0; j < n; j++) weight[s->nearest[j]]++;
  mt_scale(weight, 1 / (double)n, (size_t)count);
  for (ptrdiff_t a = 0; a < count; a++) {
    for (ptrdiff_t b = 0; b < count; b++)
      inner[a * count + b] = s->costs[a * n + s->chosen[b]] / unit;
    mean[a] = mt_dot(inner + a * count, weight, (size_t)count);
  }
  *found = (scaling){weight, mean, mt_dot(mean, weight, (size_t)count), {0}};
  for (ptrdiff_t a = 0; a < count; a++)
    for (ptrdiff_t b = 0; b < count; b++)
      inner[a * count + b] =
          (mean[a] + mean[b] - found->grand_mean - inner[a * count + b]) *
          sqrt(weight[a] * weight[b]) / 2;
  return mt_symmetric_eigen(ctx, s->count, inner, &found->eigen);
}

/* Gower's formula, for each dimension of positive eigenvalue. */
static mt_status place_members(mt_context *ctx, const mt_sampling *s,
                               const scaling *found, mt_coordinates *e) {
  const double *values = found->eigen.values;
  const size_t count = (size_t)s->count;
  while (e->count < s->count && values[e->count] > ROUNDING * values[0])
    e->count++;
  MT_NEW_ZEROED(ctx->scratch, e->rows, (size_t)e->count * e->length);
  for (int k = 0; k < e->count; k++) {
    double *row = mt_coordinate(e, k), *slopes = row + e->n + 1;
    for (size_t l = 0; l < count; l++) {
      slopes[l] = -found->eigen.vectors[(size_t)k * count + l] *
                  sqrt(found->weight[l] / values[k]) / 2;
      mt_add_scaled(row, slopes[l] / e->unit, s->costs + l * e->n, e->n);
    }
    const double constant = -mt_dot(slopes, found->mean, count);
    for (size_t j = 0; j <= e->n; j++) row[j] += constant;
    MT_TRY(mt_poll_after(ctx, (long)(count * e->n / 4)));
  }
  return MT_OK;
}

/* In a Euclidean space a member is placed by projection, which never takes it
 * farther from the landmarks' centre than it is. */
static bool is_euclidean(const mt_sampling *s, const scaling *found,
                         const mt_coordinates *e) {
  for (size_t j = 0; j < e->n; j++) {
    double left = -found->grand_mean / 2;
    for (size_t l = 0; l < (size_t)s->count; l++)
      left += found->weight[l] * (s->costs[l * e->n + j] / e->unit);
    for (int k = 0; k < e->count; k++)
      left -= mt_square(mt_coordinate(e, k)[j]);
    if (left < -MT_TIE) return false;
  }
  return true;
}

/* Centred coordinates that serve for `last` scores. */
static mt_status embed(mt_context *ctx, const mt_sampling *s, int last,
                       mt_coordinates *e) {
  scaling found;
  MT_TRY(scale_landmarks(ctx, s, e->unit, &found));
  MT_TRY(place_members(ctx, s, &found, e));
  const double *values = found.eigen.values;
  const bool is_exact = is_euclidean(s, &found, e);
  while (!is_exact && e->count > last &&
         values[e->count - 1] < LEAST_EIGENVALUE * values[last - 1])
    e->count--;
  for (int k = 0; k < e->count; k++) {
    double *row = mt_coordinate(e, k);
    const double mean = mt_sum(row, e->n) / (double)e->n;
    for (size_t j = 0; j <= e->n; j++) row[j] -= mean;
    const double excess = variance(e, row) / (MOST_VARIANCE * values[k]);
    if (!is_exact && excess > 1) mt_scale(row, 1 / sqrt(excess), e->length);
  }
  return MT_OK;
}

/* Leaves each coordinate uncorrelated with the `earlier` scores. */
static mt_status regress_out(mt_context *ctx, const mt_coordinates *e,
                             const mt_coordinates *earlier) {
  for (int i = 0; i < earlier->count; i++) {
    const double *score = mt_coordinate(earlier, i),
                 size = mt_dot(score, score, e->n);
    for (int k = 0; size > 0 && k < e->count; k++)
      mt_add_scaled(mt_coordinate(e, k),
                    -mt_dot(mt_coordinate(e, k), score, e->n) / size, score,
                    e->length);
    MT_TRY(mt_poll_after(ctx, (long)e->length * e->count));
  }
  return MT_OK;
}

/* Adds principal components of `e` to the scores, until those are `last`. */
static mt_status add_components(mt_context *ctx, const mt_coordinates *e,
                                int last, mt_coordinates *scores) {
  const ptrdiff_t count = e->count;
  double *covariance;
  mt_eigen eigen;
  MT_NEW(ctx->scratch, covariance, count * count);
  for (int a = 0; a < count; a++) {
    for (int b = 0; b <= a; b++)
      covariance[a * count + b] = covariance[b * count + a] =
          mt_dot(mt_coordinate(e, a), mt_coordinate(e, b), e->n) / (double)e->n;
    MT_TRY(mt_poll_after(ctx, (long)e->n * a / 4));
  }
  MT_TRY(mt_symmetric_eigen(ctx, e->count, covariance, &eigen));
  for (int i = 0; scores->count < last; i++, scores->count++) {
    double *score = mt_coordinate(scores, scores->count);
    memset(score, 0, e->length * sizeof *score);
    if (i >= count || !(eigen.values[i] > ROUNDING)) continue;
    /* More landmarks can find a little more than the last score holds. */
    const double most =
        scores->count > 0 ? variance(e, score - e->length) : INFINITY;
    const double kept = sqrt(mt_min(most / eigen.values[i], 1));
    for (int k = 0; k < count; k++)
      mt_add_scaled(score, kept * eigen.vectors[i * count + k],
                    mt_coordinate(e, k), e->length);
  }
  return MT_OK;
}

mt_status mt_add_scores(mt_context *ctx, const mt_sampling *sampling, int last,
                        int count, mt_coordinates *scores) {
  const mt_mark mark = mt_arena_mark(ctx->scratch);
  mt_coordinates e = {scores->n, scores->length, 0, scores->unit, NULL};
  if (sampling->count > 1) MT_TRY(embed(ctx, sampling, last, &e));
  MT_TRY(regress_out(ctx, &e, scores));
  MT_TRY(add_components(ctx, &e, count, scores));
  mt_arena_rewind(ctx->scratch, mark);
  return MT_OK;
}
