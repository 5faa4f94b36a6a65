#include "field/grid.h"

#include "base/simd.h"
#include "base/threads.h"

enum { RUN = 1024, MOST_TABULATED = 14 };

static void describe_directions(const mt_grid *grid, mt_grid_slopes *slopes) {
  const mt_stencil *stencil = &slopes->stencil;
  mt_make_stencil(grid, &slopes->stencil);
  slopes->wraps = grid->periodic[0] || grid->periodic[1] || grid->periodic[2];
  for (int d = 0; d < stencil->n; d++) {
    slopes->adjacent[d] = 0;
    for (int other = 0; other < stencil->n; other++) {
      const int *a = stencil->offset[d], *b = stencil->offset[other];
      if (mt_is_step(grid->neighbourhood, a[0] - b[0], a[1] - b[1],
                     a[2] - b[2]))
        slopes->adjacent[d] |= 1U << other;
    }
  }
}

uint32_t mt_find_leaders(const mt_grid_slopes *slopes, uint32_t set) {
  uint32_t leaders = 0;
  for (uint32_t left = set; left;) {
    uint32_t front = 1U << mt_first_direction(left);
    leaders |= front;
    for (left &= ~front; front && left; left &= ~front)
      front = (front & (front - 1)) |
              (slopes->adjacent[mt_first_direction(front)] & left);
  }
  if (slopes->leaders) slopes->leaders[set] = (uint16_t)leaders;
  return leaders;
}

typedef struct {
  const mt_grid_slopes *slopes;
  const double *values;
  bool descending;
} comparison;

/* Compares `count` vertices from v on with as many neighbours from w on, and
 * adds `bit` to the `sets` of those below theirs. Of two equal values, the one
 * with the higher index is higher, and a hole is neither above nor below. Sets
 * are doubles here, since lanes of one width vectorise well. */
MT_INLINE void compare_run(const comparison *job, int v, int w, int count,
                           double bit, double *sets) {
  const int a = job->descending ? w : v, b = job->descending ? v : w;
  const double *above = job->values + a, *below = job->values + b;
  /* The linter does not see inside OpenMP loops, and takes the two as equal. */
  if (a > b) { /* NOLINT(bugprone-branch-clone) */
    MT_SIMD
    for (int i = 0; i < count; i++) {
      const double gain = above[i] >= below[i] ? bit : 0;
      sets[i] += gain;
    }
  } else {
    MT_SIMD
    for (int i = 0; i < count; i++) {
      const double gain = above[i] > below[i] ? bit : 0;
      sets[i] += gain;
    }
  }
}

/* Handles x = from .. end - 1 of row (y, z). */
MT_INLINE void compare_stretch(const comparison *job, int y, int z, int from,
                               int end) {
  const mt_stencil *stencil = &job->slopes->stencil;
  const mt_grid *grid = &stencil->grid;
  const int nx = grid->extent[0], row = (z * grid->extent[1] + y) * nx;
  double sets[RUN];
  memset(sets, 0, (size_t)(end - from) * sizeof *sets);
  for (int d = 0; d < stencil->n; d++) {
    const int other = mt_next_row(stencil, y, z, d), dx = stencil->offset[d][0];
    if (other < 0) continue;
    const int first = from + (from + dx < 0), last = end - (end - 1 + dx >= nx);
    const double bit = 1 << d;
    compare_run(job, row + first, other + first + dx, last - first, bit,
                sets + (first - from));
    if (!grid->periodic[0]) continue;
    if (first > from) compare_run(job, row, other + nx - 1, 1, bit, sets);
    if (last < end)
      compare_run(job, row + nx - 1, other, 1, bit, sets + (last - from));
  }
  uint32_t *uphill = job->slopes->uphill + row + from;
  MT_SIMD
  for (int i = 0; i < end - from; i++) uphill[i] = (uint32_t)(int)sets[i];
}

MT_INLINE mt_status compare_rows(mt_context *ctx, const comparison *job) {
  const int *extent = job->slopes->stencil.grid.extent;
  for (int z = 0; z < extent[2]; z++)
    for (int y = 0; y < extent[1]; y++)
      for (int from = 0, end = 0; from < extent[0]; from = end) {
        end = extent[0] - from > RUN ? from + RUN : extent[0];
        compare_stretch(job, y, z, from, end);
        MT_TRY(mt_poll_after(ctx, 4L * (end - from)));
      }
  return MT_OK;
}

MT_AVX2_COPY mt_status compare_rows_avx2(mt_context *ctx,
                                         const comparison *job) {
  return compare_rows(ctx, job);
}

mt_status mt_find_grid_slopes(mt_context *ctx, const mt_scalars *field,
                              bool descending, mt_grid_slopes *slopes) {
  const comparison job = {slopes, field->values, descending};
  describe_directions(&field->grid, slopes);
  MT_NEW(ctx->scratch, slopes->uphill, field->n);
  slopes->leaders = NULL;
  if (slopes->stencil.n <= MOST_TABULATED)
    MT_NEW_ZEROED(ctx->scratch, slopes->leaders, 1U << slopes->stencil.n);
  return MT_HAS_AVX2() ? compare_rows_avx2(ctx, &job) : compare_rows(ctx, &job);
}
