#include <limits.h>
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

/* The most bytes that a row of `columns` can take. */
static size_t row_room(SEXP columns, R_xlen_t row) {
  size_t room = 1;
  for (R_xlen_t j = 0; j < XLENGTH(columns); j++) {
    SEXP column = VECTOR_ELT(columns, j);
    room += TYPEOF(column) == STRSXP
                ? (size_t)LENGTH(STRING_ELT(column, row)) + 1
                : MT_DECIMAL_ROOM + 1;
  }
  return room;
}

/* Text goes as it is, and a missing number is blank. */
static int write_cell(SEXP column, R_xlen_t row, char *out) {
  if (TYPEOF(column) == REALSXP)
    return R_IsNA(REAL(column)[row]) ? 0
                                     : mt_write_decimal(REAL(column)[row], out);
  SEXP text = STRING_ELT(column, row);
  memcpy(out, CHAR(text), (size_t)LENGTH(text));
  return LENGTH(text);
}

static mt_status join_cells(mt_context *ctx, SEXP args, SEXP result) {
  SEXP columns = mt_get_vector(args, "columns", VECSXP, MT_ANY_LENGTH);
  const int n = mt_get_int(args, "n");
  for (R_xlen_t j = 0; j < XLENGTH(columns); j++)
    if (!mt_is_vector(VECTOR_ELT(columns, j), REALSXP, n) &&
        !mt_is_vector(VECTOR_ELT(columns, j), STRSXP, n))
      mt_abort_field("columns");
  SEXP lines = SET_VECTOR_ELT(result, 0, Rf_allocVector(STRSXP, n));
  for (int row = 0; row < n; row++) {
    const size_t room = row_room(columns, row);
    if (room > INT_MAX) return MT_NO_MEMORY;
    MT_TRY(mt_poll_after(ctx, (long)room));
    const mt_mark mark = mt_arena_mark(ctx->scratch);
    char *line;
    MT_NEW(ctx->scratch, line, room);
    int size = 0;
    for (R_xlen_t j = 0; j < XLENGTH(columns); j++) {
      if (j > 0) line[size++] = ',';
      size += write_cell(VECTOR_ELT(columns, j), row, line + size);
    }
    SET_STRING_ELT(lines, row, Rf_mkCharLenCE(line, size, CE_UTF8));
    mt_arena_rewind(ctx->scratch, mark);
  }
  return MT_OK;
}

SEXP ffi_join_cells(SEXP args) {
  const char *names[] = {"lines", ""};
  return mt_call(join_cells, args, names);
}
