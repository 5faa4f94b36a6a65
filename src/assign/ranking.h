/* Keeps the best of the nodes that a query sees, a box at a time, and lowers a
 * floor under which it has missed none. */
#ifndef MT_ASSIGN_RANKING_H
#define MT_ASSIGN_RANKING_H

#include <float.h>
#include <math.h>
#include <stdint.h>

#include "assign/side.h"
#include "base/simd.h"
#include "base/sort.h"
#include "base/threads.h"

/* Speed only: a longer list is renewed less often, but each search reads it
 * all. At most the bits of mt_source's `bounded`. */
enum { MT_SHORTLIST = 16 };

typedef struct {
  double floor;
  double least; /* of the listed nodes' reduced costs and the floor */
  int n, node[MT_SHORTLIST + 1];
} mt_ranked;

/* Nodes are dealt into lanes by their number, and each lane keeps its
 * best in order. The first MT_KEPT of each are the list, and the least of those
 * that come next is the floor. A cost carries its node's number in its lowest
 * bits, the `tags`, so that all this is vector minima and maxima. */
enum { MT_KEPT = MT_SHORTLIST / MT_LANES };

typedef struct {
  double best[MT_KEPT + 1][MT_LANES];
  uint64_t tags;
} mt_ranking;

MT_INLINE uint64_t mt_bits(double value) {
  uint64_t bits;
  memcpy(&bits, &value, sizeof bits);
  return bits;
}

MT_INLINE double mt_tagged(double finite, uint64_t tags, uint64_t tag) {
  const uint64_t bits = (mt_bits(finite) & ~tags) | tag;
  memcpy(&finite, &bits, sizeof finite);
  return finite;
}

/* The least value that could have become `tagged`. */
MT_INLINE double mt_least_untagged(double tagged, uint64_t tags) {
  return mt_tagged(tagged, tags, tags & -(mt_bits(tagged) >> 63));
}

MT_INLINE double mt_ranking_least(const mt_ranking *q, int rank) {
  const double *v = q->best[rank];
  return mt_least_untagged(mt_min(mt_min(v[0], v[2]), mt_min(v[1], v[3])),
                           q->tags);
}

MT_INLINE void mt_ranking_open(mt_ranking *q, uint64_t tags) {
  q->tags = tags;
  for (int k = 0; k <= MT_KEPT; k++)
    for (int i = 0; i < MT_LANES; i++) q->best[k][i] = INFINITY;
}

MT_INLINE void mt_ranking_add(mt_ranking *q, const double *reduced, int first,
                              mt_ranked *list) {
  static const uint64_t PLACE[MT_FAN] = {0, 1, 2,  3,  4,  5,  6,  7,
                                         8, 9, 10, 11, 12, 13, 14, 15};
  const uint64_t tags = q->tags;
  MT_UNROLL
  for (int h = 0; h < MT_FAN; h += MT_LANES) {
    MT_SIMD
    for (int i = 0; i < MT_LANES; i++) {
      double left = mt_tagged(mt_min(reduced[h + i], DBL_MAX), tags,
                              (uint64_t)first | PLACE[h + i]);
      MT_UNROLL
      for (int k = 0; k < MT_KEPT; k++) {
        const double held = q->best[k][i];
        q->best[k][i] = mt_min(held, left);
        left = mt_max(held, left);
      }
      q->best[MT_KEPT][i] = mt_min(q->best[MT_KEPT][i], left);
    }
  }
  list->floor = mt_min(mt_ranking_least(q, MT_KEPT), list->floor);
}

MT_INLINE void mt_ranking_close(const mt_ranking *q, mt_ranked *list) {
  const double floor = list->floor;
  int n = 0;
  list->least = mt_min(mt_ranking_least(q, 0), floor);
  for (int k = 0; k < MT_KEPT && list->least < floor; k++) {
    MT_UNROLL
    for (int i = 0; i < MT_LANES; i++) {
      list->node[n] = (int)(mt_bits(q->best[k][i]) & q->tags);
      n += mt_least_untagged(q->best[k][i], q->tags) < floor;
    }
  }
  list->n = n;
}

#endif
