/* From scalar fields to the branches of their merge trees. */
#ifndef MT_FIELD_BRANCHES_H
#define MT_FIELD_BRANCHES_H

#include "field/scalars.h"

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
