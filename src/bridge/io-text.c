#include <math.h>

#include "bridge/io.h"
#include "io/decimal.h"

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
