/* The published algorithm: Pont, Vidal and Tierny (2022), section 4. A round
 * takes `samples` matchings for each member. */
#ifndef MT_PGA_PAPER_H
#define MT_PGA_PAPER_H

#include "pga/fitting.h"

/* Leaves the best axis that it meets in the basis, and its matchings in `best`.
 * The members must be anchored. */
mt_status mt_fit_paper_axis(mt_context *ctx, mt_fitting *f);

#endif
