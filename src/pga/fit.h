/* A whole fit: the origin, and then axes one at a time. Axis k depends only on
 * the members and on what the fit stores, so a fit can be continued. */
#ifndef MT_PGA_FIT_H
#define MT_PGA_FIT_H

#include "geometry/barycenter.h"
#include "layout/landmarks.h"
#include "pga/fitting.h"

typedef enum { MT_STABLE, MT_CONTINUOUS, MT_PAPER } mt_method;

typedef struct {
  mt_method method;
  int rank, samples; /* the latter for the paper's method */
  mt_barycenter_options centre;
  mt_fit_options axes;
} mt_fit_settings;

/* The arrays are in the keep arena. Member j's scores start at scores[j *
 * rank], and its costs after 0 .. rank axes at costs[j * (rank + 1)]. */
typedef struct {
  const mt_members *members;
  const mt_fit_settings *settings;
  mt_basis basis;
  mt_landmarks landmarks; /* of the stable method */
  double *layout;         /* a column of MDS scores for each axis */
  double *scores, *costs;
  /* Each member's, with its reconstruction; in the paper's method, with the
   * origin. */
  mt_reply *matching;
  mt_energies *energies; /* of each axis that was fitted here */
} mt_fit;

/* Makes room, and finds the layout unless the method is the paper's. */
mt_status mt_fit_open(mt_context *ctx, const mt_space *space,
                      const mt_members *members,
                      const mt_fit_settings *settings, mt_fit *fit);

/* Sets the basis, the matching and the first costs. A fit that is continued
 * sets those and its scores instead. */
mt_status mt_fit_origin(mt_context *ctx, const mt_space *space, mt_fit *fit);

/* Adds the axes that are missing. */
mt_status mt_fit_axes(mt_context *ctx, mt_fit *fit);

#endif
