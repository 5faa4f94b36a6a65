/* The regions of a field's branches. A branch's region is the connected set of
 * vertices around its extremum whose values lie strictly beyond its cut,
 * death + level * (birth - death).
 *
 * Two regions are nested or apart. So each vertex is counted once, in the
 * smallest region that holds it, which is found from the vertex's basin, and
 * the sums are then passed outwards. After the sweep, that costs O(n log d) for
 * n vertices and regions nested d deep. */
#ifndef MT_FIELD_REGIONS_H
#define MT_FIELD_REGIONS_H

#include "field/scalars.h"

/* Quantities to sum over regions. The vertices form a box of `extent`, and term
 * k at (x, y, z) is the product of factor[axis][n * index + k] over the axes.
 * Term 0 is the vertex's size. */
typedef struct {
  int n, extent[3];
  const double *factor[3];
} mt_terms;

/* Some branches of one tree, by their numbers from 1 as mt_field_trees() lists
 * them. The caller gives room for the results, or NULL for the last two. */
typedef struct {
  bool descending;
  int n;
  const int *branch;
  double least;          /* no branch is less persistent than this */
  double *birth, *death; /* NaN for a branch that the tree lacks */
  int *outer;            /* the next larger region, or -1 */
  int *labels;           /* each vertex's smallest region, or -1 */
  /* For each region, mt_sums_width() numbers: the sum of each term; of each
   * term times the distance beyond the cut; of the sizes where `with` is known;
   * and of those times `with`. */
  double *sums;
} mt_regions;

/* `with` is NULL, or a second field. If `simplified` is not NULL, it gets the
 * field with all other branches flattened, by one tree after the other. */
typedef struct {
  mt_source source;
  const mt_source *with;
  mt_terms terms;
  double level;
  int n_trees;
  mt_regions *trees;
  double *simplified;
} mt_region_job;

static inline ptrdiff_t mt_sums_width(const mt_terms *terms) {
  return 2 * terms->n + 2;
}

mt_status mt_find_regions(mt_context *ctx, mt_region_job *jobs, int n);

#endif
