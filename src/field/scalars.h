/* A scalar field on a grid or a graph. The arrays belong to the caller. */
#ifndef MT_FIELD_SCALARS_H
#define MT_FIELD_SCALARS_H

#include <limits.h>
#include <math.h>

#include "base/context.h"

/* Which vertices of a grid are joined: those whose cells touch at all, those
 * whose cells share a side, or those of Freudenthal's triangulation. */
typedef enum { MT_ALL, MT_FACES, MT_TRIANGLES } mt_neighbourhood;

/* x runs fastest. Axes from `n_axes` on have extent 1. */
typedef struct {
  int n_axes, extent[3];
  bool periodic[3];
  mt_neighbourhood neighbourhood;
} mt_grid;

/* Edge e joins from[e] and to[e], which count from 1. `points` is NULL, or has
 * a column for each of the vertices' `n_coordinates`. */
typedef struct {
  int n_edges, n_coordinates;
  const int *from, *to;
  const double *points;
} mt_graph;

/* A vertex is a hole if its value is NaN. */
typedef struct {
  int n;
  const double *values;
  bool is_graph;
  mt_grid grid;
  mt_graph graph;
} mt_scalars;

/* A field as it is given. Its values are in `field`, or are `integers`, or
 * else `load` makes them from `packed`, on the thread that needs them. Holes
 * are also where a value is INT_MIN or one of `fill`, or where `mask` is 0. */
typedef struct {
  mt_scalars field;
  mt_status (*load)(mt_context *ctx, const void *packed, size_t n,
                    const double **values);
  const void *packed;
  const int *integers, *mask;
  const double *fill;
  int n_fill, min_cells;
} mt_source;

/* The values outside the holes. `next_low` and `next_high` are the nearest
 * other values, or the same if the field is constant. Of equal values, that of
 * the higher vertex counts as higher. */
typedef struct {
  double low, next_low, next_high, high;
  int lowest, highest;
} mt_extremes;

/* How many vertices are visited between two polls. */
enum { MT_CHUNK = 4096 };

/* A loop over the vertices calls this at each one. */
static inline mt_status mt_check_vertex(mt_context *ctx, int v) {
  return v % MT_CHUNK ? MT_OK : mt_poll_after(ctx, MT_CHUNK);
}

/* Union-find: the root of an item's set, halving the path to it. */
static inline int mt_eldest_of(int *elder, int item) {
  while (elder[item] != item) item = elder[item] = elder[elder[item]];
  return item;
}

/* Values that need a copy are put in the scratch arena. Refuses an edge to a
 * vertex that does not exist. */
mt_status mt_load_field(mt_context *ctx, const mt_source *source,
                        mt_scalars *field);

/* Refuses a field with an infinite value, or with nothing but holes. */
mt_status mt_find_extremes(mt_context *ctx, const mt_scalars *field,
                           mt_extremes *extremes);

#endif
