/* Numbers as files store them, whatever this machine's byte order. */
#ifndef MT_IO_BINARY_H
#define MT_IO_BINARY_H

#include "base/context.h"
#include "io/bytes.h"

typedef struct {
  char kind; /* 'f' for floating point, 'i' for signed or 'u' for unsigned */
  int width; /* 1, 2, 4 or 8 bytes */
  bool big_endian;
} mt_number_type;

double mt_number_at(const unsigned char *at, mt_number_type type);

/* `n` numbers that lie `stride` bytes apart. */
mt_status mt_unpack(mt_context *ctx, const unsigned char *at, size_t stride,
                    mt_number_type type, size_t n, double *out);

#endif
