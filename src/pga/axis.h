/* One axis of the stable or the continuous method, by the loop of fitting.h.
 * Both start from given scores, and leave the members' final matchings in
 * `best`. */
#ifndef MT_PGA_AXIS_H
#define MT_PGA_AXIS_H

#include "pga/fitting.h"

/* Fits the last direction to the scores. Those keep their values, but may all
 * change sign. */
mt_status mt_fit_stable_axis(mt_context *ctx, mt_fitting *f);

/* The rounds of the stable axis that starts a continuous one. */
enum { MT_STARTING_ROUNDS = 2 };

/* Goes on from the stable axis with the scores free, and ends with those that
 * the global search gives, as it would to a new member. The members must be
 * anchored. */
mt_status mt_fit_continuous_axis(mt_context *ctx, mt_fitting *f);

#endif
