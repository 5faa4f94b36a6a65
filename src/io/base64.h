#ifndef MT_IO_BASE64_H
#define MT_IO_BASE64_H

#include "base/context.h"
#include "io/bytes.h"

/* Replaces text by its bytes, in scratch memory, up to its first '<'. White
 * space is skipped, and padding may also stand inside, where VTK joined two
 * encodings. Threads call this, so no R package can do the job. */
mt_status mt_base64_decode(mt_context *ctx, mt_bytes *data);

#endif
