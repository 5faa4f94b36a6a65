#include "io/binary.h"

#include <math.h>
#include <stdint.h>

#include "base/threads.h"

enum { RUN = 2048 };

static double half_float(uint64_t bits) {
  const int exponent = (int)(bits >> 10 & 31), fraction = (int)(bits & 1023);
  double size = ldexp(fraction + 1024, exponent - 25);
  if (exponent == 0) size = ldexp(fraction, -24);
  if (exponent == 31) size = fraction ? NAN : INFINITY;
  return bits >> 15 ? -size : size;
}

static double float_of_bits(uint64_t bits, int width) {
  if (width == 8) {
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
  }
  if (width == 4) {
    const uint32_t narrow = (uint32_t)bits;
    float value;
    memcpy(&value, &narrow, sizeof value);
    return value;
  }
  return half_float(bits);
}

double mt_number_at(const unsigned char *at, mt_number_type type) {
  const int width = type.width;
  const bool negative =
      type.kind == 'i' && at[type.big_endian ? 0 : width - 1] > 127;
  uint64_t bits = negative ? UINT64_MAX : 0;
  for (int k = 0; k < width; k++)
    bits = bits << 8 | at[type.big_endian ? k : width - 1 - k];
  if (type.kind == 'f') return float_of_bits(bits, width);
  return negative ? -(double)(~bits + 1) : (double)bits;
}

static bool is_native_float(mt_number_type type) {
  const uint16_t one = 1;
  const bool big_endian = *(const unsigned char *)&one == 0;
  return type.kind == 'f' && type.width >= 4 && type.big_endian == big_endian;
}

static void unpack_run(const unsigned char *at, size_t stride,
                       mt_number_type type, size_t n, double *out) {
  if (!is_native_float(type) || stride != (size_t)type.width) {
    for (size_t i = 0; i < n; i++) out[i] = mt_number_at(at + i * stride, type);
  } else if (type.width == sizeof(double)) {
    MT_COPY(out, at, n);
  } else {
    float values[RUN];
    MT_COPY(values, at, n);
    MT_SIMD
    for (size_t i = 0; i < n; i++) out[i] = values[i];
  }
}

mt_status mt_unpack(mt_context *ctx, const unsigned char *at, size_t stride,
                    mt_number_type type, size_t n, double *out) {
  for (size_t i = 0; i < n; i += RUN) {
    const size_t run = n - i < RUN ? n - i : RUN;
    MT_TRY(mt_poll_after(ctx, (long)run));
    unpack_run(at + i * stride, stride, type, run, out + i);
  }
  return MT_OK;
}
