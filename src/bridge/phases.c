#include "geometry/phases.h"
#include "bridge/call.h"

static mt_status phases(mt_context *ctx, SEXP args, SEXP result) {
  const int n = mt_get_int(args, "size"), n_phases = mt_get_int(args, "n"),
            most = mt_get_int(args, "most");
  if (n_phases < 1 || n_phases > most || most > n) mt_abort_field("n");
  const mt_phasing phasing = {
      mt_get_finite(args, "d", (R_xlen_t)n * (n - 1) / 2), n, n_phases, most};
  int *phase;
  MT_NEW(ctx->keep, phase, n);
  MT_TRY(mt_phases(ctx, &phasing, phase, mt_set_doubles(result, 1, most)));
  mt_copy_indices(result, 0, phase, n);
  return MT_OK;
}

SEXP ffi_phases(SEXP args) {
  const char *names[] = {"phase", "spread", ""};
  return mt_call(phases, args, names);
}
