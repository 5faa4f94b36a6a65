#include "bridge/io.h"
#include "io/binary.h"
#include "io/inflate.h"

static SEXP call_for_value(mt_body body, SEXP args) {
  const char *names[] = {"value", ""};
  return VECTOR_ELT(mt_call(body, args, names), 0);
}

static mt_status inflate(mt_context *ctx, SEXP args, SEXP result) {
  const mt_bytes packed = mt_get_span(args);
  const size_t n = mt_get_size(args, "n");
  if (n / MT_BEST_RATIO > packed.size)
    return mt_refuse(ctx, "a block claims more than its data can hold", -1);
  return mt_inflate(ctx, packed, mt_set_bytes(result, 0, n), n);
}

SEXP ffi_inflate(SEXP args) {
  return call_for_value(inflate, args);
}

static mt_status gunzip(mt_context *ctx, SEXP args, SEXP result) {
  const mt_bytes packed = mt_get_bytes(args);
  size_t room;
  MT_TRY(mt_gunzip(ctx, packed, NULL, mt_get_size(args, "limit"), &room));
  size_t size;
  return mt_gunzip(ctx, packed, mt_set_bytes(result, 0, room), room, &size);
}

SEXP ffi_gunzip(SEXP args) {
  return call_for_value(gunzip, args);
}

/* From each `first` byte on, `count` numbers that lie `stride` bytes apart. */
static mt_status unpack_numbers(mt_context *ctx, SEXP args, SEXP result) {
  const mt_bytes bytes = mt_get_bytes(args);
  const mt_number_type type = mt_get_number_type(args);
  const size_t count = mt_get_size(args, "count");
  const size_t stride = mt_get_size(args, "stride");
  const int runs = count ? mt_get_length(args, "first") : 0;
  const double *first = mt_get_doubles(args, "first", MT_ANY_LENGTH);
  const double span = ((double)count - 1) * (double)stride + type.width;
  for (int i = 0; i < runs; i++)
    if (!(first[i] >= 0 && first[i] + span <= (double)bytes.size))
      return mt_refuse(ctx, "its data is cut short", -1);
  double *out = mt_set_doubles(result, 0, (R_xlen_t)count * runs);
  for (int i = 0; i < runs; i++, out += count)
    MT_TRY(mt_unpack(ctx, bytes.data + (size_t)first[i], stride, type, count,
                     out));
  return MT_OK;
}

SEXP ffi_unpack_numbers(SEXP args) {
  return call_for_value(unpack_numbers, args);
}

/* `n` numbers; or if they are text or in xz, bytes that give up to `n`. */
static mt_status unpack_array(mt_context *ctx, SEXP args, SEXP result) {
  const mt_array array = mt_get_array(args);
  const size_t n = mt_get_size(args, "n");
  if (array.type.kind == 's' || array.compressor == MT_XZ) {
    mt_bytes data;
    MT_TRY(mt_array_bytes(ctx, &array, 0, n * array.type.width, &data));
    unsigned char *out = mt_set_bytes(result, 0, data.size);
    if (data.size > 0) MT_COPY(out, data.data, data.size);
  } else {
    const double *numbers;
    MT_TRY(mt_array_numbers(ctx, &array, n, &numbers));
    mt_copy_doubles(result, 0, numbers, (R_xlen_t)n);
  }
  return MT_OK;
}

SEXP ffi_unpack_array(SEXP args) {
  return call_for_value(unpack_array, args);
}

static mt_status checksum(mt_context *ctx, SEXP args, SEXP result) {
  const mt_bytes bytes = mt_get_bytes(args);
  return mt_checksum(ctx, bytes, mt_set_bytes(result, 0, 4));
}

SEXP ffi_checksum(SEXP args) {
  const char *names[] = {"sum", ""};
  return mt_call(checksum, args, names);
}
