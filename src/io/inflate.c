#include "io/inflate.h"

#define ZLIB_CONST
#include <zlib.h>

enum { CHUNK = 1 << 15, STRETCH = 1 << 20, GZIP_WINDOW = MAX_WBITS + 16 };

/* zlib takes its memory from an arena, so no path needs inflateEnd(). */
static voidpf take(voidpf arena, uInt count, uInt size) {
  return mt_arena_take(arena, count, size);
}

static void leave(voidpf arena, voidpf block) {
  (void)arena;
  (void)block;
}

static mt_status zlib_status(mt_context *ctx, int code) {
  if (code == Z_OK || code == Z_STREAM_END) return MT_OK;
  if (code == Z_MEM_ERROR) return MT_NO_MEMORY;
  return mt_refuse(ctx,
                   code == Z_BUF_ERROR ? "its compressed data is cut short"
                                       : "its compressed data is damaged",
                   -1);
}

/* Inflates the stream at the start of `packed`, and moves `packed` past it.
 * Adds to `size`, and stops early once that would exceed `room`. */
static mt_status inflate_stream(mt_context *ctx, int window, mt_bytes *packed,
                                unsigned char *out, size_t room, size_t *size) {
  const mt_mark mark = mt_arena_mark(ctx->scratch);
  unsigned char *chunk;
  MT_NEW(ctx->scratch, chunk, CHUNK);
  z_stream stream = {.zalloc = take, .zfree = leave, .opaque = ctx->scratch};
  MT_TRY(zlib_status(ctx, inflateInit2(&stream, window)));
  for (int code = Z_OK; code != Z_STREAM_END;) {
    MT_TRY(mt_poll_after(ctx, CHUNK));
    const uInt offered = packed->size < STRETCH ? (uInt)packed->size : STRETCH;
    stream.next_in = packed->data;
    stream.avail_in = offered;
    /* What has no room goes to `chunk`, only to be counted. */
    const size_t left = out ? room - *size : 0;
    const uInt space = left > STRETCH ? STRETCH : left ? (uInt)left : CHUNK;
    stream.next_out = left ? out + *size : chunk;
    stream.avail_out = space;
    code = inflate(&stream, Z_NO_FLUSH);
    MT_TRY(zlib_status(ctx, code));
    packed->data = stream.next_in;
    packed->size -= offered - stream.avail_in;
    *size += space - stream.avail_out;
    if (*size > room) break;
  }
  mt_arena_rewind(ctx->scratch, mark);
  return MT_OK;
}

mt_status mt_inflate(mt_context *ctx, mt_bytes packed, unsigned char *out,
                     size_t size) {
  size_t made = 0;
  MT_TRY(inflate_stream(ctx, MAX_WBITS, &packed, out, size, &made));
  if (made == size) return MT_OK;
  return mt_refuse(ctx, "a compressed block has another size than stated", -1);
}

mt_status mt_gunzip(mt_context *ctx, mt_bytes packed, unsigned char *out,
                    size_t room, size_t *size) {
  *size = 0;
  /* Some tools pad the last stream with zeros. */
  while (packed.size > 0 && packed.data[0] != 0) {
    MT_TRY(inflate_stream(ctx, GZIP_WINDOW, &packed, out, room, size));
    if (*size > room)
      return mt_refuse(ctx, "it unpacks to more than the limit on size", -1);
  }
  return MT_OK;
}

mt_status mt_checksum(mt_context *ctx, mt_bytes bytes, unsigned char sum[4]) {
  uLong crc = crc32(0, NULL, 0);
  for (size_t at = 0; at < bytes.size; at += STRETCH) {
    const size_t size = bytes.size - at < STRETCH ? bytes.size - at : STRETCH;
    crc = crc32(crc, bytes.data + at, (uInt)size);
    MT_TRY(mt_poll_after(ctx, (long)size));
  }
  for (int i = 0; i < 4; i++) sum[i] = (unsigned char)(crc >> (8 * i));
  return MT_OK;
}
