/* zlib. Inflation never writes more than the caller has room for. */
#ifndef MT_IO_INFLATE_H
#define MT_IO_INFLATE_H

#include "base/context.h"
#include "io/bytes.h"

/* Neither deflate nor LZ4 packs tighter than this, so a larger claim is false.
 */
enum { MT_BEST_RATIO = 1032 };

/* One zlib stream, which must give exactly `size` bytes. */
mt_status mt_inflate(mt_context *ctx, mt_bytes packed, unsigned char *out,
                     size_t size);

/* Gzip streams end to end, which may give at most `room` bytes. With `out` NULL
 * it only finds the size. */
mt_status mt_gunzip(mt_context *ctx, mt_bytes packed, unsigned char *out,
                    size_t room, size_t *size);

/* zlib's CRC-32, lowest byte first. */
mt_status mt_checksum(mt_context *ctx, mt_bytes bytes, unsigned char sum[4]);

#endif
