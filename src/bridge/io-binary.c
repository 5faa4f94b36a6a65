#include "bridge/io.h"
#include "io/base64.h"
#include "io/binary.h"
#include "io/inflate.h"

static SEXP call_for_value(mt_body body, SEXP args) {
  const char *names[] = {"value", ""};
  return VECTOR_ELT(mt_call(body, args, names), 0);
}

static void set_bytes(SEXP result, mt_bytes bytes) {
  unsigned char *out = mt_set_bytes(result, 0, bytes.size);
  if (bytes.size > 0) MT_COPY(out, bytes.data, bytes.size);
}

static mt_status base64_decode(mt_context *ctx, SEXP args, SEXP result) {
  mt_bytes bytes = mt_get_span(args);
  MT_TRY(mt_base64_decode(ctx, &bytes));
  set_bytes(result, bytes);
  return MT_OK;
}

SEXP ffi_base64_decode(SEXP args) {
  return call_for_value(base64_decode, args);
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

static mt_layout get_layout(SEXP args) {
  mt_layout layout = {.type = mt_get_number_type(args),
                      .first = mt_get_size(args, "first"),
                      .n_axes = mt_get_length(args, "count")};
  if (layout.n_axes > MT_MAX_AXES) mt_abort_field("count");
  const double *count = mt_get_doubles(args, "count", layout.n_axes);
  const double *stride = mt_get_doubles(args, "stride", layout.n_axes);
  for (int axis = 0; axis < layout.n_axes; axis++) {
    layout.count[axis] = mt_as_size(count[axis], "count");
    layout.stride[axis] = mt_as_size(stride[axis], "stride");
  }
  return layout;
}

static mt_status unpack_numbers(mt_context *ctx, SEXP args, SEXP result) {
  const mt_bytes bytes = mt_get_bytes(args);
  const mt_layout layout = get_layout(args);
  size_t n;
  MT_TRY(mt_layout_size(ctx, bytes, &layout, &n));
  return mt_unpack(ctx, bytes, &layout, n,
                   mt_set_doubles(result, 0, (R_xlen_t)n));
}

SEXP ffi_unpack_numbers(SEXP args) {
  return call_for_value(unpack_numbers, args);
}

/* `n` numbers, or for the kind "s" up to `n` bytes. */
static mt_status unpack_array(mt_context *ctx, SEXP args, SEXP result) {
  const mt_array array = mt_get_array(args);
  const size_t n = mt_get_size(args, "n");
  if (array.type.kind == 's') {
    mt_bytes data;
    MT_TRY(mt_array_bytes(ctx, &array, 0, n, &data));
    set_bytes(result, data);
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
