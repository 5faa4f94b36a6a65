/* The arrays that VTK's files store as text. */
#include "bridge/io.h"
#include "io/decimal.h"

/* Passes up to `n` words, and with `keep` stops before one that is no number.
 */
static mt_status scan_numbers(mt_context *ctx, SEXP args, SEXP result) {
  const mt_bytes span = mt_get_span(args);
  const size_t wanted = mt_get_size(args, "n"), room = (span.size + 1) / 2;
  const size_t n = wanted < room ? wanted : room;
  const bool keep = mt_get_flag(args, "keep");
  double *numbers = mt_set_doubles(result, 0, keep ? (R_xlen_t)n : 0);
  mt_bytes rest = span;
  size_t found = 0;
  for (; found < n; found++) {
    MT_TRY(mt_poll_after(ctx, 16));
    mt_bytes after = rest;
    const mt_bytes word = mt_next_word(&after);
    if (word.size == 0 ||
        (keep && !mt_read_decimal(word, '.', numbers + found)))
      break;
    rest = after;
  }
  *mt_set_doubles(result, 1, 1) = (double)found;
  *mt_set_doubles(result, 2, 1) = (double)(span.size - rest.size);
  return MT_OK;
}

SEXP ffi_scan_numbers(SEXP args) {
  const char *names[] = {"numbers", "found", "size", ""};
  return mt_call(scan_numbers, args, names);
}
