#include "io/base64.h"

#include <stdint.h>

static const char alphabet[] =
    "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

enum { SPACE = 64, PADDING, FOREIGN, STEP = 1 << 16 };

static void fill_meanings(unsigned char meaning[256]) {
  memset(meaning, FOREIGN, 256);
  for (unsigned char i = 0; i < 64; i++)
    meaning[(unsigned char)alphabet[i]] = i;
  meaning[' '] = meaning['\t'] = meaning['\n'] = meaning['\r'] = SPACE;
  meaning['='] = PADDING;
}

/* Decodes whole groups of four digits, up to STEP bytes, and counts them. */
static size_t decode_groups(const unsigned char meaning[256], mt_bytes text,
                            unsigned char *out) {
  const size_t most = (text.size < STEP ? text.size : STEP) / 4;
  for (size_t g = 0; g < most; g++) {
    const unsigned char *at = text.data + 4 * g;
    const uint32_t a = meaning[at[0]], b = meaning[at[1]], c = meaning[at[2]],
                   d = meaning[at[3]], group = a << 18 | b << 12 | c << 6 | d;
    if ((a | b | c | d) >= SPACE) return g;
    out[3 * g] = (unsigned char)(group >> 16);
    out[3 * g + 1] = (unsigned char)(group >> 8);
    out[3 * g + 2] = (unsigned char)group;
  }
  return most;
}

mt_status mt_base64_decode(mt_context *ctx, mt_bytes *data) {
  const mt_bytes text = *data;
  unsigned char meaning[256], *out;
  MT_NEW(ctx->scratch, out, text.size / 4 * 3 + 3);
  fill_meanings(meaning);
  uint32_t held = 0;
  int n_held = 0;
  size_t n = 0;
  for (size_t i = 0; i < text.size && text.data[i] != '<'; i++) {
    const mt_bytes rest = {text.data + i, text.size - i};
    const size_t groups = n_held ? 0 : decode_groups(meaning, rest, out + n);
    MT_TRY(mt_poll_after(ctx, (long)groups + 1));
    if (groups > 0) {
      i += 4 * groups - 1;
      n += 3 * groups;
      continue;
    }
    const unsigned char digit = meaning[text.data[i]];
    if (digit == FOREIGN || (digit == PADDING && n_held == 6))
      return mt_refuse(ctx, "its base64 data is damaged", -1);
    if (digit == PADDING) n_held = 0;
    if (digit >= SPACE) continue;
    held = (held & 0xff) << 6 | digit;
    n_held += 6;
    if (n_held < 8) continue;
    n_held -= 8;
    out[n++] = (unsigned char)(held >> n_held);
  }
  *data = (mt_bytes){out, n};
  return MT_OK;
}
