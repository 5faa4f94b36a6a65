/* The stable method's scores are linear in a member's squared distances to a
 * few members, the landmarks. layout.h finds the coefficients. */
#ifndef MT_LAYOUT_LANDMARKS_H
#define MT_LAYOUT_LANDMARKS_H

#include "metric/members.h"

/* Axis k uses the first used[k] landmarks. Its constant is weights[k * (count +
 * 1)], and a coefficient for each landmark follows. */
typedef struct {
  int count; /* 0 in a fit that has none */
  const mt_space *space;
  int outline; /* members are first cut to so many branches, unless it is 0 */
  mt_tree *trees;
  int *rows; /* in the members' table of costs, if they have one */
  int *used;
  double *weights;
  double diameter; /* the largest cost between two of the first axis's */
} mt_landmarks;

static inline double *mt_axis_weights(const mt_landmarks *landmarks, int axis) {
  return landmarks->weights + (size_t)axis * ((size_t)landmarks->count + 1);
}

/* Farthest-point sampling (Gonzalez, 1985) from the set's first member, at one
 * distance for each member and landmark. The arrays are scratch. */
typedef struct {
  const mt_members *members;
  int count;
  int *chosen;
  double *costs; /* to each landmark in turn, from all members */
  int *nearest;  /* each member's landmark */
  bool *is_chosen;
} mt_sampling;

mt_status mt_sampling_open(mt_context *ctx, const mt_members *members, int room,
                           mt_sampling *sampling);

/* Goes on until there are `count`, or every member equals a landmark. */
mt_status mt_sample_landmarks(mt_context *ctx, mt_sampling *sampling,
                              int count);

/* A local set of the members' outlines, in the keep arena. */
mt_status mt_outline_members(mt_context *ctx, const mt_landmarks *landmarks,
                             const mt_members *members, mt_members *outlines);

/* The members' costs to each landmark in turn. */
mt_status mt_costs_to_landmarks(mt_context *ctx, const mt_members *members,
                                const mt_landmarks *landmarks, double *costs);

/* n scores on an axis, from such costs. */
void mt_landmark_scores(const mt_landmarks *landmarks, int axis,
                        const double *costs, size_t n, double *scores);

/* Whether member j of n is farther from every landmark than any two of them are
 * apart. Its large branches are then deleted in all those matchings, so the
 * distances do not tell on which side it lies. No training member is. */
bool mt_is_beyond_landmarks(const mt_landmarks *landmarks, const double *costs,
                            size_t n, size_t j);

#endif
