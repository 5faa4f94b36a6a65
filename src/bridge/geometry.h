#ifndef MT_BRIDGE_GEOMETRY_H
#define MT_BRIDGE_GEOMETRY_H

#include "bridge/call.h"
#include "pga/fit.h"

/* Reads args$centre, which centre_options() gives in R. */
mt_barycenter_options mt_read_barycenter_options(SEXP args);

/* Reads those, and args$method, args$rank and args$samples. */
mt_fit_settings mt_read_fit_settings(SEXP args);

#endif
