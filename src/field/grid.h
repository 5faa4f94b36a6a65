/* Which neighbours of each vertex of a grid lie uphill. */
#ifndef MT_FIELD_GRID_H
#define MT_FIELD_GRID_H

#include <stdint.h>

#include "field/stencil.h"

enum { MT_MEMO_BITS = 14 };

typedef struct {
  uint32_t set, leaders;
} mt_memo;

/* Sets of directions are bit masks. The arrays belong to the scratch arena. */
typedef struct {
  mt_stencil stencil;
  uint32_t *uphill; /* a set for each vertex */
  bool *wraps;      /* NULL, or whether each vertex is on a periodic edge */
  /* For each 9 bits of a set, its directions and their neighbours among the
   * others. */
  uint32_t (*grown)[512];
  mt_memo *memo; /* a direct-mapped cache for mt_grid_leaders() */
} mt_grid_slopes;

/* Uphill is towards the maxima if `descending`, else towards the minima. */
mt_status mt_find_grid_slopes(mt_context *ctx, const mt_scalars *field,
                              bool descending, mt_grid_slopes *slopes);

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
  return slopes->wraps && slopes->wraps[v]
             ? mt_grid_neighbour(&slopes->stencil, v, direction)
             : (int)(v + slopes->stencil.stride[direction]);
}

static inline uint32_t mt_grown(const mt_grid_slopes *slopes, uint32_t set) {
  return slopes->grown[0][set & 511] | slopes->grown[1][set >> 9 & 511] |
         slopes->grown[2][set >> 18];
}

/* One direction into each connected piece of the uphill neighbours of v. */
static inline uint32_t mt_grid_leaders(const mt_grid_slopes *slopes, int v) {
  const uint32_t set = slopes->uphill[v];
  mt_memo *memo =
      slopes->memo + (set ^ set >> MT_MEMO_BITS) % (1U << MT_MEMO_BITS);
  if (memo->set == set) return memo->leaders;
  uint32_t leaders = 0;
  for (uint32_t left = set, piece = 0; left; left &= ~piece) {
    piece = left & -left;
    leaders |= piece;
    /* Three steps mostly reach all, and spare the branches between them. */
    for (uint32_t before = 0; piece != left && piece != before;) {
      before = mt_grown(slopes, mt_grown(slopes, piece) & left) & left;
      piece = mt_grown(slopes, before) & left;
    }
  }
  *memo = (mt_memo){set, leaders};
  return leaders;
}

#endif
