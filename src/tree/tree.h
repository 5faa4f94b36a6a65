/* A member as the metric sees it. */
#ifndef MT_TREE_TREE_H
#define MT_TREE_TREE_H

#include "tree/place.h"

/* The metric's settings, and what it takes to get back to raw values. */
typedef struct {
  bool is_tree;    /* or else a diagram */
  bool normalises; /* a tree whose branches are measured within their parents */
  double epsilon[3], slack; /* see adjust.h */
  double root_scale;
  int n_parts;
  const double *part_scale; /* the square root of each part's weight */
  mt_domain domain;
} mt_space;

/* Whether values are raw, yet must lie within those of the parent. */
static inline bool mt_is_raw_tree(const mt_space *space) {
  return space->is_tree && !space->normalises;
}

/* Branches in breadth-first order. Part k's root is node k, and a diagram is a
 * star under a root at (0, 0). The children of b are first_child[b] ..
 * first_child[b + 1] - 1. Values are scaled so that the metric is a plain sum
 * of squares, and `high` is low + n. A further block of n follows for each
 * coordinate of the places. The arrays belong to an arena. */
typedef struct {
  int n, n_roots, n_places;
  int *parent, *first_child;
  int *source; /* where each node came from, for the maker to define */
  double *low, *high;
  double *below; /* the root of the cost of deleting a node's descendants */
  bool *repeats; /* whether its subtree equals its previous sibling's */
} mt_tree;

/* Nodes in any order, the roots first, with parent -1. */
typedef struct {
  int n, n_places;
  int *parent, *source;
  double *low, *high;
  double *places; /* each node's in turn */
} mt_draft;

/* An empty draft with room for `room` nodes, in the scratch arena. */
mt_status mt_draft_new(mt_context *ctx, size_t room, int n_places,
                       mt_draft *draft);

/* The node's place is yet to be set. */
static inline int mt_draft_add(mt_draft *draft, int parent, int source,
                               double low, double high) {
  draft->parent[draft->n] = parent;
  draft->source[draft->n] = source;
  draft->low[draft->n] = low;
  draft->high[draft->n] = high;
  return draft->n++;
}

static inline double *mt_draft_place(const mt_draft *draft, int node) {
  return draft->places + (ptrdiff_t)node * draft->n_places;
}

mt_status mt_tree_new(mt_arena *arena, int n, int n_roots, int n_places,
                      mt_tree *tree);

/* How many numbers a tree has from `low` on. */
static inline size_t mt_value_count(const mt_tree *tree) {
  return (2 + (size_t)tree->n_places) * (size_t)tree->n;
}

/* Read and write a node's place in `values`, which are laid out as the tree's:
 * its own `low`, or a move. */
static inline void mt_get_place(const mt_tree *tree, const double *values,
                                int node, double *place) {
  for (ptrdiff_t d = 0; d < tree->n_places; d++)
    place[d] = values[(2 + d) * tree->n + node];
}

static inline void mt_set_place(const mt_tree *tree, double *values, int node,
                                const double *place) {
  for (ptrdiff_t d = 0; d < tree->n_places; d++)
    values[(2 + d) * tree->n + node] = place[d];
}

/* Adds a node at the place of node `like` of a tree. */
static inline int mt_draft_add_at(mt_draft *draft, int parent, int source,
                                  double low, double high, const mt_tree *tree,
                                  int like) {
  mt_get_place(tree, tree->low, like, mt_draft_place(draft, draft->n));
  return mt_draft_add(draft, parent, source, low, high);
}

/* The order of the tree's nodes depends only on the draft's values and shape.
 * `arena` must not be the scratch arena. */
mt_status mt_tree_build(mt_context *ctx, mt_arena *arena, const mt_draft *draft,
                        mt_tree *tree);

/* A tree that shares the shape of `model`, with values yet to be set. */
mt_status mt_tree_like(mt_arena *arena, const mt_tree *model, mt_tree *tree);

/* Sets `first_child` from `parent`, which must be in breadth-first order. */
void mt_tree_link(mt_tree *tree);

/* Sets `below` and `repeats`, after the values have changed. */
void mt_tree_measure(mt_tree *tree);

/* Clamps each of n nodes of a raw tree into its parent, which comes earlier. */
void mt_nest(int n, const int *parent, double *low, double *high);

/* Larger trees first, and otherwise by content. Zero only for equal trees. */
int mt_tree_compare(const mt_tree *a, const mt_tree *b);

static inline mt_points mt_children(const mt_tree *tree, int node) {
  const int first = tree->first_child[node];
  return (mt_points){tree->first_child[node + 1] - first,
                     tree->n_places,
                     tree->low + first,
                     tree->high + first,
                     tree->below + first,
                     tree->repeats + first};
}

/* Where a node goes when it is deleted. */
static inline double mt_middle(const mt_tree *tree, int node) {
  return (tree->low[node] + tree->high[node]) / 2;
}

#endif
