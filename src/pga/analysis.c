#include "pga/analysis.h"

#include <math.h>

#include "base/threads.h"
#include "base/vector.h"
#include "metric/distance.h"
#include "pga/ends.h"

void mt_explained(int n, int rank, const double *scores, const double *costs,
                  double *projected, double *removed) {
  const double total = mt_sum(costs, (size_t)n);
  for (int k = 0; k < rank; k++) {
    const double *axis = scores + (size_t)k * (size_t)n;
    const double left = mt_sum(costs + (size_t)(k + 1) * (size_t)n, (size_t)n);
    projected[k] = total > 0 ? mt_dot(axis, axis, (size_t)n) / total : 0;
    removed[k] = total > 0 ? 1 - left / total : 0;
  }
}

double mt_correlation(int n, const double *x, const double *y) {
  double count = 0, mean_x = 0, mean_y = 0, size_x = 0, size_y = 0;
  for (int j = 0; j < n; j++) {
    if (isnan(x[j])) continue;
    count++;
    mean_x += x[j];
    mean_y += y[j];
    size_x = mt_max(size_x, fabs(x[j]));
    size_y = mt_max(size_y, fabs(y[j]));
  }
  if (count < 2 || size_x == 0 || size_y == 0) return NAN;
  double xx = 0, yy = 0, xy = 0;
  for (int j = 0; j < n; j++) {
    if (isnan(x[j])) continue;
    const double dx = (x[j] - mean_x / count) / size_x;
    const double dy = (y[j] - mean_y / count) / size_y;
    xx += dx * dx;
    yy += dy * dy;
    xy += dx * dy;
  }
  if (mt_min(xx, yy) <= count * 1e-24) return NAN;
  return mt_min(mt_max(xy / sqrt(xx * yy), -1), 1);
}

typedef struct {
  const mt_basis *basis;
  mt_axis_check *checks;
} checking;

static mt_status measure_end(mt_context *ctx, const mt_basis *basis, int axis,
                             double score, const mt_tree *origin, mt_tree *tree,
                             double *straightness) {
  const double norm = fabs(score) * mt_axis_length(basis, axis);
  double cost;
  MT_TRY(mt_point_on_axis(ctx, basis, axis, score, tree));
  MT_TRY(mt_squared_distance(ctx, origin, tree, &cost));
  if (norm > 0) *straightness = mt_min(*straightness, sqrt(cost) / norm);
  return MT_OK;
}

static mt_status check_axis(mt_context *ctx, void *data, ptrdiff_t index) {
  const checking *job = data;
  const mt_basis *basis = job->basis;
  const int axis = (int)index;
  const size_t length = mt_move_length(basis);
  const double *ends = mt_axis_ends(basis, axis);
  mt_axis_check *check = &job->checks[axis];
  const double norm = mt_axis_length(basis, axis);
  mt_tree origin, trees[2];
  double cost;
  bool moves = true;
  *check = (mt_axis_check){1, 1, 0, 1};
  MT_TRY(mt_point_on_axis(ctx, basis, axis, 0, &origin));
  for (int end = 0; end < 2; end++)
    MT_TRY(measure_end(ctx, basis, axis, ends[end], &origin, &trees[end],
                       &check->straightness));
  MT_TRY(mt_squared_distance(ctx, &trees[0], &trees[1], &cost));
  if (norm * ends[1] > norm * ends[0])
    check->end_to_end = sqrt(cost) / (norm * (ends[1] - ends[0]));
  for (int end = 0; end < 2; end++) {
    /* A vanished branch is nowhere, however far its parent has pushed it. */
    for (int b = 0; basis->nests && b < basis->origin.n; b++)
      if (b >= basis->origin.n_roots && trees[end].low[b] == trees[end].high[b])
        trees[end].low[b] = trees[end].high[b] = mt_middle(&origin, b);
    mt_add_scaled(trees[end].low, -1, origin.low, 2 * (size_t)basis->origin.n);
    mt_steps_to(basis, &trees[end], NULL, trees[end].low);
    moves &= mt_normalise(trees[end].low, length) > 0;
  }
  if (moves) check->collinearity = -mt_dot(trees[0].low, trees[1].low, length);
  for (int other = 0; other < basis->rank; other++) {
    const double norms = norm * mt_axis_length(basis, other);
    const double inner =
        mt_dot(mt_direction(basis, axis), mt_direction(basis, other), length);
    if (other != axis && norms > 0)
      check->orthogonality = mt_max(check->orthogonality, fabs(inner) / norms);
  }
  return MT_OK;
}

mt_status mt_check_axes(mt_context *ctx, const mt_basis *basis,
                        mt_axis_check *checks) {
  checking job = {basis, checks};
  return mt_parallel_for(ctx, basis->rank, check_axis, &job);
}
