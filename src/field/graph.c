#include "field/graph.h"

/* The `foot` is -1 for a loop, and for an edge that touches a hole. */
typedef struct {
  int foot, top;
} slope;

static slope slope_of(const mt_scalars *field, bool descending, int edge) {
  const int a = field->graph.from[edge] - 1, b = field->graph.to[edge] - 1;
  const double at_a = field->values[a], at_b = field->values[b];
  if (a == b || isnan(at_a) || isnan(at_b)) return (slope){-1, -1};
  const bool a_is_higher = at_a > at_b || (at_a == at_b && a > b);
  return a_is_higher == descending ? (slope){b, a} : (slope){a, b};
}

mt_status mt_find_graph_slopes(mt_context *ctx, const mt_scalars *field,
                               bool descending, mt_graph_slopes *slopes) {
  const mt_graph *graph = &field->graph;
  MT_NEW_ZEROED(ctx->scratch, slopes->start, (size_t)field->n + 2);
  MT_NEW(ctx->scratch, slopes->uphill, graph->n_edges);
  int *count = slopes->start + 2, *next = slopes->start + 1;
  for (int e = 0; e < graph->n_edges; e++) {
    MT_TRY(mt_check_vertex(ctx, e));
    const slope edge = slope_of(field, descending, e);
    if (edge.foot >= 0) count[edge.foot]++;
  }
  for (int v = 1; v < field->n; v++) count[v] += count[v - 1];
  for (int e = 0; e < graph->n_edges; e++) {
    MT_TRY(mt_check_vertex(ctx, e));
    const slope edge = slope_of(field, descending, e);
    if (edge.foot >= 0) slopes->uphill[next[edge.foot]++] = edge.top;
  }
  return MT_OK;
}
