/* The directions in which a vertex of a grid has neighbours. */
#ifndef MT_FIELD_STENCIL_H
#define MT_FIELD_STENCIL_H

#include <stdlib.h>

#include "field/scalars.h"

enum { MT_MOST_NEIGHBOURS = 26 };

/* Directions along the axes come first. Away from the border, direction d
 * leads from vertex v to v + stride[d]. */
typedef struct {
  mt_grid grid;
  int n, offset[MT_MOST_NEIGHBOURS][3];
  ptrdiff_t stride[MT_MOST_NEIGHBOURS];
} mt_stencil;

void mt_make_stencil(const mt_grid *grid, mt_stencil *stencil);

/* Whether vertices this far apart along the axes are neighbours. */
static inline bool mt_is_step(mt_neighbourhood neighbourhood, int x, int y,
                              int z) {
  const int length = abs(x) + abs(y) + abs(z);
  if (length == 0 || abs(x) > 1 || abs(y) > 1 || abs(z) > 1) return false;
  /* The triangulation's diagonals run with y and z, and against x. */
  if (neighbourhood == MT_TRIANGLES) return abs(y + z - x) == length;
  return neighbourhood == MT_ALL || length == 1;
}

/* An index that is at most one extent outside an axis, brought round to within
 * it, or -1. */
static inline int mt_on_axis(const mt_grid *grid, int axis, int index) {
  const int extent = grid->extent[axis];
  if (index >= 0 && index < extent) return index;
  if (!grid->periodic[axis]) return -1;
  return index < 0 ? index + extent : index - extent;
}

/* The first vertex of the row next to row (y, z), or -1. */
static inline int mt_next_row(const mt_stencil *stencil, int y, int z,
                              int direction) {
  const mt_grid *grid = &stencil->grid;
  y = mt_on_axis(grid, 1, y + stencil->offset[direction][1]);
  z = mt_on_axis(grid, 2, z + stencil->offset[direction][2]);
  return y < 0 || z < 0 ? -1 : (z * grid->extent[1] + y) * grid->extent[0];
}

static inline void mt_grid_indices(const mt_grid *grid, int v, int *at) {
  const int row = v / grid->extent[0];
  at[0] = v % grid->extent[0];
  at[2] = grid->n_axes < 3 ? 0 : row / grid->extent[1];
  at[1] = row - at[2] * grid->extent[1];
}

/* The neighbour in a direction, or -1 beyond the border. */
int mt_grid_neighbour(const mt_stencil *stencil, int v, int direction);

/* Lists the neighbours of v, and returns their number. */
int mt_grid_neighbours(const mt_stencil *stencil, int v, int *neighbours);

#endif
