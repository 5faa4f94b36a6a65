#include "field/scalars.h"

#include "base/sort.h"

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

mt_status mt_find_extremes(mt_context *ctx, const mt_scalars *field,
                           mt_extremes *extremes) {
  mt_extremes seen = {INFINITY, INFINITY, -INFINITY, -INFINITY, -1, -1};
  for (int v = 0; v < field->n; v++) {
    MT_TRY(mt_check_vertex(ctx, v));
    const double value = field->values[v];
    if (value >= seen.next_low && value <= seen.next_high) continue;
    if (isinf(value))
      return mt_refuse(ctx, "the value is infinite; use NA for a hole", v);
    note_value(&seen, value, v);
  }
  if (seen.low > seen.high)
    return mt_refuse(ctx, "all its values are missing or masked", -1);
  if (isinf(seen.high - seen.low))
    return mt_refuse(ctx, "the range of its values overflows", -1);
  if (seen.low == seen.high) seen.next_low = seen.next_high = seen.low;
  *extremes = seen;
  return MT_OK;
}
