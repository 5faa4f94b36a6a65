/* Regions that are nested or apart, each of the heights above its `cut`.
 * Skew-binary jump pointers (Myers, 1983) find the one that holds a height in
 * O(log d) steps, for regions nested d deep. */
#ifndef MT_FIELD_NEST_H
#define MT_FIELD_NEST_H

typedef struct {
  double cut;
  int outer, skip, depth;
} mt_nest;

/* Region r lies directly in `outer`, which is already set. An outermost region
 * is its own `outer`, and its cut is -INFINITY. */
static inline void mt_set_nest(mt_nest *nests, int r, int outer, double cut) {
  nests[r] = (mt_nest){cut, outer, outer, 0};
  if (r == outer) return;
  const mt_nest *near = nests + outer, *far = nests + near->skip;
  nests[r].depth = near->depth + 1;
  if (near->depth - far->depth == far->depth - nests[far->skip].depth)
    nests[r].skip = far->skip;
}

/* The first region, from r outwards, whose cut is below a finite height. */
static inline int mt_nest_at(const mt_nest *nests, int r, double height) {
  while (nests[r].cut >= height)
    r = nests[nests[r].skip].cut >= height ? nests[r].skip : nests[r].outer;
  return r;
}

#endif
