#include "field/stencil.h"

void mt_make_stencil(const mt_grid *grid, mt_stencil *stencil) {
  const ptrdiff_t nx = grid->extent[0], ny = grid->extent[1];
  stencil->grid = *grid;
  stencil->n = 0;
  for (int length = 1; length <= grid->n_axes; length++)
    for (int cell = 26; cell >= 0; cell--) {
      const int x = cell / 9 - 1, y = cell / 3 % 3 - 1, z = cell % 3 - 1;
      if (abs(x) + abs(y) + abs(z) != length || (y && grid->n_axes < 2) ||
          (z && grid->n_axes < 3) || !mt_is_step(grid->neighbourhood, x, y, z))
        continue;
      MT_COPY(stencil->offset[stencil->n], ((const int[]){x, y, z}), 3);
      stencil->stride[stencil->n++] = x + nx * (y + ny * z);
    }
}

static int neighbour_at(const mt_stencil *stencil, const int *at,
                        int direction) {
  const int x =
      mt_on_axis(&stencil->grid, 0, at[0] + stencil->offset[direction][0]);
  const int row = mt_next_row(stencil, at[1], at[2], direction);
  return x < 0 || row < 0 ? -1 : row + x;
}

int mt_grid_neighbour(const mt_stencil *stencil, int v, int direction) {
  int at[3];
  mt_grid_indices(&stencil->grid, v, at);
  return neighbour_at(stencil, at, direction);
}

int mt_grid_neighbours(const mt_stencil *stencil, int v, int *neighbours) {
  const mt_grid *grid = &stencil->grid;
  const int n_directions = stencil->n;
  int at[3], n = 0;
  bool is_inside = true;
  mt_grid_indices(grid, v, at);
  for (int axis = 0; axis < 3; axis++)
    is_inside &= axis >= grid->n_axes ||
                 (at[axis] > 0 && at[axis] < grid->extent[axis] - 1);
  if (is_inside) {
    for (; n < n_directions; n++) neighbours[n] = (int)(v + stencil->stride[n]);
    return n;
  }
  for (int d = 0; d < n_directions; d++) {
    neighbours[n] = neighbour_at(stencil, at, d);
    n += neighbours[n] >= 0;
  }
  return n;
}
