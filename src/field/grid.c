#include "field/grid.h"

#include "base/simd.h"
#include "base/sort.h"
#include "base/threads.h"

enum { BLOCK = 4 * MT_LANES };

static void tabulate_growth(const mt_grid_slopes *slopes) {
  const mt_stencil *stencil = &slopes->stencil;
  for (int part = 0; part < 3; part++) slopes->grown[part][0] = 0;
  for (int d = 0; d < stencil->n; d++) {
    uint32_t near = 1U << d, *table = slopes->grown[d / 9];
    for (int other = 0; other < stencil->n; other++) {
      const int *a = stencil->offset[d], *b = stencil->offset[other];
      if (mt_is_step(stencil->grid.neighbourhood, a[0] - b[0], a[1] - b[1],
                     a[2] - b[2]))
        near |= 1U << other;
    }
    for (int bit = 1 << d % 9, set = 0; set < bit; set++)
      table[bit + set] = table[set] | near;
  }
}

/* The neighbours of a row in the directions that have any. That of x in the
 * d-th of them is the vertex first[d] + x, unless x is at an end of the row. Of
 * two equal values, the one with the higher index is higher, so a tie is uphill
 * in the directions before `n_tied`. A hole is neither above nor below. */
typedef struct {
  const double *values;
  int row, n, n_tied;
  int first[MT_MOST_NEIGHBOURS], dx[MT_MOST_NEIGHBOURS];
  double bit[MT_MOST_NEIGHBOURS];
} surroundings;

static void look_around(const mt_stencil *stencil, int y, int z,
                        bool descending, surroundings *near) {
  near->n = near->n_tied = 0;
  for (int d = 0; d < stencil->n; d++) {
    const int row = mt_next_row(stencil, y, z, d), dx = stencil->offset[d][0];
    if (row < 0) continue;
    int at = near->n++;
    if ((row == near->row ? dx > 0 : row > near->row) == descending) {
      const int moved = near->n_tied++;
      if (moved < at) {
        near->first[at] = near->first[moved];
        near->dx[at] = near->dx[moved];
        near->bit[at] = near->bit[moved];
      }
      at = moved;
    }
    near->first[at] = row + dx;
    near->dx[at] = dx;
    near->bit[at] = 1 << d;
  }
}

MT_INLINE uint32_t compare_one(const mt_grid *grid, const surroundings *near,
                               int x, bool descending) {
  const int v = near->row + x;
  const double own = near->values[v];
  uint32_t set = 0;
  for (int d = 0; d < near->n; d++) {
    const int to = mt_on_axis(grid, 0, x + near->dx[d]);
    if (to < 0) continue;
    const int w = near->first[d] - near->dx[d] + to;
    const double other = near->values[w];
    const bool is_up = descending ? (other > own) | ((other == own) & (w > v))
                                  : (other < own) | ((other == own) & (w < v));
    set |= is_up * (uint32_t)(int)near->bit[d];
  }
  return set;
}

/* Sets are doubles here, since lanes of one width vectorise well. */
MT_INLINE void compare_lanes(const double *own, const double *other, double bit,
                             bool descending, bool tied, double *sets) {
  const double *above = descending ? other : own;
  const double *below = descending ? own : other;
  MT_SIMD
  for (int i = 0; i < MT_LANES; i++) {
    const bool is_up = tied ? above[i] >= below[i] : above[i] > below[i];
    const double gain = is_up ? bit : 0;
    sets[i] += gain;
  }
}

MT_INLINE void compare_block(const surroundings *near, int x, bool descending,
                             uint32_t *uphill) {
  const double *own = near->values + near->row + x;
  double sets[BLOCK];
  /* An initialiser would keep the sets out of the registers. */
  MT_UNROLL
  for (int i = 0; i < BLOCK; i++) sets[i] = 0;
  MT_UNROLL
  for (int tied = 0; tied < 2; tied++)
    for (int d = tied ? 0 : near->n_tied; d < (tied ? near->n_tied : near->n);
         d++) {
      const double *other = near->values + (near->first[d] + x);
      MT_UNROLL
      for (int i = 0; i < BLOCK; i += MT_LANES)
        compare_lanes(own + i, other + i, near->bit[d], descending, tied,
                      sets + i);
    }
  MT_SIMD
  for (int i = 0; i < BLOCK; i++) uphill[x + i] = (uint32_t)(int)sets[i];
}

/* Blocks cover the inside of a row; the last may overlap the one before. */
MT_INLINE mt_status compare_rows(mt_context *ctx, const double *values,
                                 const mt_grid_slopes *slopes,
                                 bool descending) {
  const mt_grid *grid = &slopes->stencil.grid;
  const int nx = grid->extent[0], last = nx - 1 - BLOCK;
  surroundings near = {.values = values};
  for (int z = 0; z < grid->extent[2]; z++)
    for (int y = 0; y < grid->extent[1]; y++, near.row += nx) {
      uint32_t *uphill = slopes->uphill + near.row;
      if (y < 2 || y == grid->extent[1] - 1)
        look_around(&slopes->stencil, y, z, descending, &near);
      else
        for (int d = 0; d < near.n; d++) near.first[d] += nx;
      for (int x = 1; last > 0 && x < nx - 1; x += BLOCK)
        compare_block(&near, x < last ? x : last, descending, uphill);
      for (int x = 0; x<nx; x = last> 0 && x == 0 ? nx - 1 : x + 1)
        uphill[x] = compare_one(grid, &near, x, descending);
      MT_TRY(mt_poll_after(ctx, 4L * nx));
    }
  return MT_OK;
}

MT_AVX2_COPY mt_status compare_avx2(mt_context *ctx, const double *values,
                                    const mt_grid_slopes *slopes,
                                    bool descending) {
  return descending ? compare_rows(ctx, values, slopes, true)
                    : compare_rows(ctx, values, slopes, false);
}

static void mark_periodic_edges(const mt_grid *grid, bool *wraps) {
  const int *extent = grid->extent, nx = extent[0];
  for (int z = 0; z < extent[2]; z++)
    for (int y = 0; y < extent[1]; y++, wraps += nx) {
      memset(wraps,
             (grid->periodic[1] && (y == 0 || y == extent[1] - 1)) ||
                 (grid->periodic[2] && (z == 0 || z == extent[2] - 1)),
             (size_t)nx);
      wraps[0] = wraps[nx - 1] = true;
    }
}

mt_status mt_find_grid_slopes(mt_context *ctx, const mt_scalars *field,
                              bool descending, mt_grid_slopes *slopes) {
  const mt_grid *grid = &field->grid;
  *slopes = (mt_grid_slopes){0};
  mt_make_stencil(grid, &slopes->stencil);
  MT_NEW(ctx->scratch, slopes->uphill, field->n);
  MT_NEW(ctx->scratch, slopes->grown, 3);
  tabulate_growth(slopes);
  const int bits = (int)mt_min(slopes->stencil.n, MT_MEMO_BITS);
  MT_NEW_ZEROED(ctx->scratch, slopes->memo, 1U << bits);
  if (grid->periodic[0] || grid->periodic[1] || grid->periodic[2]) {
    MT_NEW(ctx->scratch, slopes->wraps, field->n);
    mark_periodic_edges(grid, slopes->wraps);
  }
  if (MT_HAS_AVX2())
    return compare_avx2(ctx, field->values, slopes, descending);
  return descending ? compare_rows(ctx, field->values, slopes, true)
                    : compare_rows(ctx, field->values, slopes, false);
}
