#include "field/scalars.h"

#include "base/simd.h"
#include "base/sort.h"
#include "base/threads.h"

static mt_status check_edges(mt_context *ctx, const mt_scalars *field) {
  const mt_graph *graph = &field->graph;
  for (int e = 0; e < graph->n_edges; e++)
    if (graph->from[e] < 1 || graph->from[e] > field->n || graph->to[e] < 1 ||
        graph->to[e] > field->n)
      return mt_refuse(ctx, "an edge ends at a vertex that it lacks", -1);
  return MT_OK;
}

mt_status mt_load_field(mt_context *ctx, const mt_source *source,
                        mt_scalars *field) {
  *field = source->field;
  if (field->is_graph) MT_TRY(check_edges(ctx, field));
  if (source->load)
    MT_TRY(source->load(ctx, source->packed, field->n, &field->values));
  if (field->values && !source->mask && source->n_fill == 0) return MT_OK;
  const int *integers = source->integers;
  double *values;
  MT_NEW(ctx->scratch, values, field->n);
  for (int v = 0; v < field->n; v++) {
    MT_TRY(mt_check_vertex(ctx, v));
    const double value = field->values ? field->values[v] : integers[v];
    bool is_hole = (!field->values && integers[v] == INT_MIN) ||
                   (source->mask && !source->mask[v]);
    for (int f = 0; f < source->n_fill; f++)
      is_hole |= value == source->fill[f];
    values[v] = is_hole ? NAN : value;
  }
  field->values = values;
  return MT_OK;
}

static inline void note_value(mt_extremes *seen, double value, int v) {
  if (value < seen->next_low && value != seen->low) {
    if (value < seen->low) seen->lowest = v;
    seen->next_low = mt_max(seen->low, value);
    seen->low = mt_min(seen->low, value);
  }
  if (value >= seen->high) seen->highest = v;
  if (value > seen->next_high && value != seen->high) {
    seen->next_high = mt_min(seen->high, value);
    seen->high = mt_max(seen->high, value);
  }
}

enum { BLOCK = 32 };

/* Whether a block has no value beyond the next highest and the next lowest. */
static inline bool is_within(const double *values, const mt_extremes *seen) {
  double low[2] = {seen->next_low, seen->next_low};
  double high[2] = {-INFINITY, -INFINITY};
  MT_UNROLL
  for (int v = 0; v < BLOCK; v += 2) {
    MT_SIMD
    for (int i = 0; i < 2; i++) {
      low[i] = mt_min(values[v + i], low[i]);
      high[i] = mt_max(values[v + i], high[i]);
    }
  }
  return mt_min(low[0], low[1]) >= seen->next_low &&
         mt_max(high[0], high[1]) <= seen->next_high;
}

mt_status mt_find_extremes(mt_context *ctx, const mt_scalars *field,
                           mt_extremes *extremes) {
  mt_extremes seen = {INFINITY, INFINITY, -INFINITY, -INFINITY, -1, -1};
  const double *values = field->values;
  for (int first = 0, count; first < field->n; first += count) {
    MT_TRY(mt_check_vertex(ctx, first));
    count = field->n - first < BLOCK ? field->n - first : BLOCK;
    if (count == BLOCK && is_within(values + first, &seen)) continue;
    for (int v = first; v < first + count; v++) {
      if (values[v] >= seen.next_low && values[v] <= seen.next_high) continue;
      if (isinf(values[v]))
        return mt_refuse(ctx, "the value is infinite; use NA for a hole", v);
      note_value(&seen, values[v], v);
    }
  }
  if (seen.low > seen.high)
    return mt_refuse(ctx, "all its values are missing or masked", -1);
  if (isinf(seen.high - seen.low))
    return mt_refuse(ctx, "the range of its values overflows", -1);
  if (seen.low == seen.high) seen.next_low = seen.next_high = seen.low;
  *extremes = seen;
  return MT_OK;
}
