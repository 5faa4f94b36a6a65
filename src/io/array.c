#include "io/array.h"

#include "io/base64.h"
#include "io/inflate.h"
#include "io/lz4.h"

static mt_status refuse_short(mt_context *ctx) {
  return mt_refuse(ctx, "an array is cut short", -1);
}

static mt_status check_size(mt_context *ctx, double size, size_t least,
                            size_t most) {
  if (size >= (double)least && size <= (double)most) return MT_OK;
  return mt_refuse(ctx, "an array has another size than is called for", -1);
}

/* Doubles cannot wrap round, and are exact far beyond any file's size. */
static double header_at(const mt_array *array, mt_bytes bytes, size_t i) {
  return mt_number_at(bytes.data + i * array->header.width, array->header);
}

/* The header gives the number of blocks, the size of each and of the last,
 * which is 0 if it is full, and then each block's packed size. */
static mt_status unpack_blocks(mt_context *ctx, const mt_array *array,
                               size_t least, size_t most, mt_bytes *data) {
  const mt_bytes bytes = *data;
  const size_t width = array->header.width, room = bytes.size / width;
  if (room < 3 || header_at(array, bytes, 0) + 3 > (double)room)
    return refuse_short(ctx);
  const size_t n = (size_t)header_at(array, bytes, 0);
  const double full = header_at(array, bytes, 1);
  const double rest = header_at(array, bytes, 2), last = rest ? rest : full;
  const double total = n ? (double)(n - 1) * full + last : 0;
  MT_TRY(check_size(ctx, total, least, most));
  if (array->compressor == MT_XZ) {
    double packed = 0;
    for (size_t i = 0; i < n; i++) packed += header_at(array, bytes, 3 + i);
    if (packed > (double)(bytes.size - (3 + n) * width))
      return refuse_short(ctx);
    *data = (mt_bytes){bytes.data + (3 + n) * width, (size_t)packed};
    return MT_OK;
  }
  if (total > MT_BEST_RATIO * (double)bytes.size) return refuse_short(ctx);
  unsigned char *out;
  MT_NEW(ctx->scratch, out, total);
  *data = (mt_bytes){out, (size_t)total};
  for (size_t i = 0, at = (3 + n) * width; i < n; i++) {
    const double packed = header_at(array, bytes, 3 + i);
    if (packed > (double)(bytes.size - at)) return refuse_short(ctx);
    const mt_bytes block = {bytes.data + at, (size_t)packed};
    const size_t size = (size_t)(i + 1 < n ? full : last);
    MT_TRY(array->compressor == MT_LZ4 ? mt_unpack_lz4(ctx, block, out, size)
                                       : mt_inflate(ctx, block, out, size));
    at += block.size;
    out += size;
  }
  return MT_OK;
}

mt_status mt_array_bytes(mt_context *ctx, const mt_array *array, size_t least,
                         size_t most, mt_bytes *data) {
  *data = array->bytes;
  if (array->base64) MT_TRY(mt_base64_decode(ctx, data));
  if (array->compressor != MT_PLAIN)
    return unpack_blocks(ctx, array, least, most, data);
  const size_t width = array->header.width;
  if (data->size < width) return refuse_short(ctx);
  const double size = header_at(array, *data, 0);
  MT_TRY(check_size(ctx, size, least, most));
  if (size > (double)(data->size - width)) return refuse_short(ctx);
  *data = (mt_bytes){data->data + width, (size_t)size};
  return MT_OK;
}

mt_status mt_array_numbers(mt_context *ctx, const mt_array *array, size_t n,
                           const double **numbers) {
  const size_t width = array->type.width;
  mt_bytes data;
  double *out;
  MT_TRY(mt_array_bytes(ctx, array, n * width, n * width, &data));
  if (data.size != n * width) return refuse_short(ctx);
  MT_NEW(ctx->scratch, out, n);
  *numbers = out;
  return mt_unpack(ctx, data.data, width, array->type, n, out);
}
