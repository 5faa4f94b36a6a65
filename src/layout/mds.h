/* Landmark MDS (de Silva and Tenenbaum, 2004): classical scaling of the
 * landmarks, each weighted by the members nearest to it; Gower's formula to
 * place every member; and then the principal components of all members. For n
 * members and L landmarks it takes O(n L^2 + L^3) steps. */
#ifndef MT_LAYOUT_MDS_H
#define MT_LAYOUT_MDS_H

#include "layout/landmarks.h"

/* Coordinates of n members, each a linear function of their costs to the
 * landmarks. A row holds its values, its constant, and its coefficients, so
 * that one operation changes all three. Costs are in units of `unit`. */
typedef struct {
  size_t n, length;
  int count;
  double unit, *rows;
} mt_coordinates;

static inline double *mt_coordinate(const mt_coordinates *all, int k) {
  return all->rows + (size_t)k * all->length;
}

/* Adds centred scores until there are `count`, from what the earlier ones leave
 * unexplained, and of falling variance. The landmarks are to serve for `last`
 * scores, and no result depends on how many of those are asked for. */
mt_status mt_add_scores(mt_context *ctx, const mt_sampling *sampling, int last,
                        int count, mt_coordinates *scores);

#endif
