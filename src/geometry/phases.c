#include "geometry/phases.h"

/* The best cut of the members from some start on. */
typedef struct {
  double spread;
  int next; /* where its second phase starts */
} cut;

/* `spread[j]` is that of start .. j; `later` holds the cuts in `left` phases.
 */
static cut best_cut(const double *spread, const cut *later, int start, int n,
                    int left) {
  cut best = {spread[start] + later[start + 1].spread, start + 1};
  for (int next = start + 2; next <= n - left; next++) {
    const double total = spread[next - 1] + later[next].spread;
    if (total < best.spread) best = (cut){total, next};
  }
  return best;
}

mt_status mt_phases(mt_context *ctx, const mt_phasing *phasing, int *phase,
                    double *spreads) {
  const int n = phasing->n;
  const ptrdiff_t width = n;
  double *pairs, *spread;
  cut *cuts; /* cuts[k * width + start] has k + 1 phases */
  MT_NEW_ZEROED(ctx->scratch, pairs, n);
  MT_NEW_ZEROED(ctx->scratch, spread, n);
  MT_NEW(ctx->scratch, cuts, phasing->most * width);
  const double *column = phasing->distances + width * (width - 1) / 2;
  for (int start = n - 1; start >= 0; start--) {
    column -= n - 1 - start;
    double to_start = 0;
    for (int j = start + 1; j < n; j++) {
      to_start += column[j - start - 1] * column[j - start - 1];
      pairs[j] += to_start;
      spread[j] = pairs[j] / (j - start + 1);
    }
    cuts[start] = (cut){spread[n - 1], n};
    for (int k = 1; k < phasing->most && k < n - start; k++)
      cuts[k * width + start] =
          best_cut(spread, cuts + (k - 1) * width, start, n, k);
    MT_TRY(mt_poll_after(ctx, (long)phasing->most * (n - start)));
  }
  for (int k = 0; k < phasing->most; k++) spreads[k] = cuts[k * width].spread;
  for (int p = 0, j = 0; p < phasing->n_phases; p++) {
    const int next = cuts[(phasing->n_phases - 1 - p) * width + j].next;
    while (j < next) phase[j++] = p;
  }
  return MT_OK;
}
