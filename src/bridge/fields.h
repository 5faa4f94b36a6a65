/* Reads a field as prepare_field() gives it. */
#ifndef MT_BRIDGE_FIELDS_H
#define MT_BRIDGE_FIELDS_H

#include "bridge/call.h"
#include "field/scalars.h"

mt_status mt_get_source(mt_context *ctx, SEXP list, mt_source *source);

#endif
