/* Numbers from text: the words of VTK's arrays, and a table's cells. */
#include <math.h>
#include <string.h>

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
static bool read_number(mt_bytes text, char mark, double *number) {
  const bool is_number = mt_read_decimal(text, mark, number);
  if (!is_number || isnan(*number)) *number = is_number ? R_NaN : NA_REAL;
  return is_number;
}

static mt_status parse_numbers(mt_context *ctx, SEXP args, SEXP result) {
  SEXP text = mt_get_vector(args, "text", STRSXP, MT_ANY_LENGTH);
  const char mark = mt_get_char(args, "mark");
  double *numbers = mt_set_doubles(result, 0, XLENGTH(text));
  for (R_xlen_t i = 0; i < XLENGTH(text); i++) {
    MT_TRY(mt_poll_after(ctx, 20));
    SEXP one = STRING_ELT(text, i);
    const mt_bytes cell = {(const Rbyte *)CHAR(one), (size_t)LENGTH(one)};
    read_number(cell, mark, &numbers[i]);
  }
  return MT_OK;
}

SEXP ffi_parse_numbers(SEXP args) {
  const char *names[] = {"numbers", ""};
  return mt_call(parse_numbers, args, names);
}

/* Moves `rest` past a cell and what ends it, and gives the cell without blanks
 * or quotes. The separator ' ' is any run of blanks. */
static mt_bytes next_cell(mt_bytes *rest, unsigned char separator, bool quotes,
                          bool *ends_row) {
  const unsigned char *at = rest->data, *end = at + rest->size;
  while (at < end && *at == ' ') at++;
  const unsigned char *first = at;
  for (bool within = false; at < end; at++) {
    if (!within && (*at == separator || *at == '\n')) break;
    within ^= quotes && *at == '"';
  }
  *ends_row = at == end || *at == '\n';
  *rest = at < end ? (mt_bytes){at + 1, (size_t)(end - at - 1)}
                   : (mt_bytes){end, 0};
  while (at > first && mt_is_space(at[-1])) at--;
  const bool is_quoted = quotes && at - first > 1 && *first == '"';
  return (mt_bytes){first + is_quoted, (size_t)(at - first - 2L * is_quoted)};
}

/* `count` columns of the `n` rows below a header. They are `complete` if each
 * of their cells is a number, empty or NA. `slots` has each cell's column, or
 * 0. */
static mt_status parse_columns(mt_context *ctx, SEXP args, SEXP result) {
  SEXP text = STRING_ELT(mt_get_vector(args, "text", STRSXP, 1), 0);
  const unsigned char separator = (unsigned char)mt_get_char(args, "separator");
  const bool quotes = mt_get_flag(args, "quotes");
  const int width = mt_get_length(args, "slots");
  const int *slots = mt_get_ints(args, "slots", width);
  const R_xlen_t n = mt_get_int(args, "n"), count = mt_get_int(args, "count");
  double *numbers = mt_set_doubles(result, 0, n * count);
  for (R_xlen_t i = 0; i < n * count; i++) numbers[i] = NA_REAL;
  mt_bytes rest = {(const Rbyte *)CHAR(text), (size_t)LENGTH(text)};
  R_xlen_t row = -1;
  for (int place = 0; rest.size > 0 && row < n;) {
    MT_TRY(mt_poll_after(ctx, 20));
    bool ends_row;
    const mt_bytes cell = next_cell(&rest, separator, quotes, &ends_row);
    const int slot = row >= 0 && place < width ? slots[place] : 0;
    if (slot > 0 && slot <= count && cell.size > 0 &&
        !(cell.size == 2 && memcmp(cell.data, "NA", 2) == 0) &&
        !read_number(cell, '.', &numbers[(slot - 1) * n + row]))
      return MT_OK;
    place = ends_row ? 0 : place + 1;
    row += ends_row || rest.size == 0;
  }
  SET_VECTOR_ELT(result, 1, Rf_ScalarLogical(row == n && rest.size == 0));
  return MT_OK;
}

SEXP ffi_parse_columns(SEXP args) {
  const char *names[] = {"numbers", "complete", ""};
  return mt_call(parse_columns, args, names);
}
