/* Which neighbours of each vertex of a grid lie uphill. */
#ifndef MT_FIELD_GRID_H
#define MT_FIELD_GRID_H

#include <stdint.h>

#include "field/stencil.h"

/* Sets of directions are bit masks. The arrays belong to the scratch arena. */
typedef struct {
  mt_stencil stencil;
  bool wraps;
  uint32_t adjacent[MT_MOST_NEIGHBOURS]; /* neighbours that share an edge */
  uint32_t *uphill;                      /* a set for each vertex */
  uint16_t *leaders; /* for each set, once known; NULL if there are too many */
} mt_grid_slopes;

/* Uphill is towards the maxima if `descending`, else towards the minima. */
mt_status mt_find_grid_slopes(mt_context *ctx, const mt_scalars *field,
                              bool descending, mt_grid_slopes *slopes);

/* One direction into each connected piece of a set of neighbours. */
uint32_t mt_find_leaders(const mt_grid_slopes *slopes, uint32_t set);

/* The first direction of a set that is not empty. */
static inline int mt_first_direction(uint32_t set) {
#ifdef __GNUC__
  return __builtin_ctz(set);
#else
  int direction = 0;
  while (!(set >> direction & 1)) direction++;
  return direction;
#endif
}

/* The neighbour in the first direction of a subset of uphill[v]. */
static inline int mt_grid_step(const mt_grid_slopes *slopes, int v,
                               uint32_t set) {
  const int direction = mt_first_direction(set);
  return slopes->wraps ? mt_grid_neighbour(&slopes->stencil, v, direction)
                       : (int)(v + slopes->stencil.stride[direction]);
}

/* The leaders of the uphill neighbours of v. */
static inline uint32_t mt_grid_leaders(const mt_grid_slopes *slopes, int v) {
  const uint32_t set = slopes->uphill[v];
  const uint32_t known = slopes->leaders ? slopes->leaders[set] : 0;
  return known ? known : mt_find_leaders(slopes, set);
}

#endif
