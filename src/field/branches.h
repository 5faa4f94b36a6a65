/* From scalar fields to the branches of their merge trees. */
#ifndef MT_FIELD_BRANCHES_H
#define MT_FIELD_BRANCHES_H

#include "field/sweep.h"

/* A field's peaks, and in `ranked` those that are branches, in their order. The
 * arrays belong to the scratch arena. */
typedef struct {
  const mt_scalars *field;
  mt_peaks peaks;
  double last_value; /* where the root and each further piece ends */
  int n_ranked, *ranked;
} mt_pairing;

static inline double mt_birth_of(const mt_pairing *pairs, int peak) {
  return pairs->field->values[pairs->peaks.vertex[peak]];
}

static inline double mt_death_of(const mt_pairing *pairs, int peak) {
  const int saddle = pairs->peaks.saddle[peak];
  return saddle < 0 ? pairs->last_value : pairs->field->values[saddle];
}

/* The branches are the root, and the peaks more persistent than `cut`. */
mt_status mt_pair_peaks(mt_context *ctx, const mt_scalars *field,
                        bool descending, const mt_extremes *extremes,
                        double cut, bool with_basins, mt_pairing *pairs);

/* Branches by falling persistence, and then from the eldest, so a parent comes
 * before its children. The arrays last as long as the session. */
typedef struct {
  int n, n_pieces;
  double *birth, *death;
  int *parent, *vertex; /* -1 at the root; where the extremum lies */
  int end;              /* where the root's death lies */
  mt_extremes extremes;
} mt_field_tree;

typedef struct {
  int n_types;
  bool descending[2]; /* true for a split tree */
  double threshold;   /* a share of each field's range */
  bool centred;       /* whether flat extrema move to their middles */
  /* NULL, or other work for the main thread, while the others make a start. */
  mt_status (*meanwhile)(mt_context *ctx, void *data);
  void *data;
} mt_field_options;

/* Fills trees[f * n_types + t] for each field f and type t. */
mt_status mt_field_trees(mt_context *ctx, const mt_source *fields, int n,
                         const mt_field_options *options, mt_field_tree *trees);

#endif
