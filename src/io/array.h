/* A binary array as VTK's XML files store it: a header of sizes, then the data,
 * perhaps in compressed blocks, and perhaps all of it in base64. */
#ifndef MT_IO_ARRAY_H
#define MT_IO_ARRAY_H

#include "io/binary.h"

typedef enum { MT_PLAIN, MT_ZLIB, MT_LZ4, MT_XZ } mt_compressor;

typedef struct {
  mt_bytes bytes;
  bool base64;
  mt_compressor compressor;
  mt_number_type header, type;
} mt_array;

/* Its data, of `least` to `most` bytes, which may lie in the scratch arena.
 * Blocks of MT_XZ are left packed, since R has the library. */
mt_status mt_array_bytes(mt_context *ctx, const mt_array *array, size_t least,
                         size_t most, mt_bytes *data);

/* Its `n` numbers, in the scratch arena. */
mt_status mt_array_numbers(mt_context *ctx, const mt_array *array, size_t n,
                           const double **numbers);

#endif
