/* Numbers from text: the words of VTK's arrays, and a table's cells. */
#include <math.h>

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

/* NA for text that is no number; NaN for text that says so. */
static mt_status parse_numbers(mt_context *ctx, SEXP args, SEXP result) {
  SEXP text = mt_get_vector(args, "text", STRSXP, MT_ANY_LENGTH);
  const char mark = mt_get_char(args, "mark");
  double *numbers = mt_set_doubles(result, 0, XLENGTH(text));
  for (R_xlen_t i = 0; i < XLENGTH(text); i++) {
    MT_TRY(mt_poll_after(ctx, 20));
    SEXP one = STRING_ELT(text, i);
    const mt_bytes cell = {(const Rbyte *)CHAR(one), (size_t)LENGTH(one)};
    if (!mt_read_decimal(cell, mark, &numbers[i]))
      numbers[i] = NA_REAL;
    else if (isnan(numbers[i]))
      numbers[i] = R_NaN;
  }
  return MT_OK;
}

SEXP ffi_parse_numbers(SEXP args) {
  const char *names[] = {"numbers", ""};
  return mt_call(parse_numbers, args, names);
}
