/* Each two matched nodes pose an assignment problem between their children,
 * which asks for the cost below two children only when a bound will not do.
 * That recursion is cut at a fixed depth: the pair met there is set aside and
 * solved first, and the work above it is then done again from the memo. */
#include "metric/match.h"

#include "base/sort.h"
#include "metric/memo.h"

enum { DEEPEST = 40 };

typedef struct pending_pair {
  int a, b;
  struct pending_pair *next;
} pending_pair;

/* The memo and the pending pairs live in the keep arena, since they outlast
 * the solvers' scratch. */
typedef struct {
  const mt_tree *a, *b;
  mt_memo memo;
  pending_pair *pending;
  int depth;
  int *unread; /* room for partners that nobody wants */
} matcher;

typedef struct {
  matcher *matcher;
  int first_a, first_b;
} family_pair;

static mt_status cost_below(mt_context *ctx, void *data, int row, int column,
                            double *cost);

static mt_status match_children(mt_context *ctx, matcher *m, int a, int b,
                                const mt_prices *prices, int *partner,
                                double *cost) {
  family_pair pair = {m, m->a->first_child[a], m->b->first_child[b]};
  const mt_assignment problem = {mt_children(m->a, a),
                                 mt_children(m->b, b),
                                 cost_below,
                                 &pair,
                                 prices ? prices->price + pair.first_b : NULL,
                                 prices && prices->warm};
  return mt_assign(ctx, &problem, partner + pair.first_a, cost);
}

static mt_status set_aside(mt_context *ctx, matcher *m, int a, int b) {
  pending_pair *pair;
  MT_NEW(ctx->keep, pair, 1);
  *pair = (pending_pair){a, b, m->pending};
  m->pending = pair;
  return MT_DEFERRED;
}

static bool has_one_descendant(const mt_tree *tree, int node) {
  const int first = tree->first_child[node];
  return tree->first_child[node + 1] == first + 1 && tree->below[first] == 0;
}

static mt_status cost_below(mt_context *ctx, void *data, int row, int column,
                            double *cost) {
  const family_pair *pair = data;
  matcher *m = pair->matcher;
  const int a = pair->first_a + row, b = pair->first_b + column;
  if (has_one_descendant(m->a, a) || has_one_descendant(m->b, b))
    return match_children(ctx, m, a, b, NULL, m->unread, cost);
  if (mt_memo_find(&m->memo, a, b, cost)) return MT_OK;
  if (m->depth >= DEEPEST) return set_aside(ctx, m, a, b);
  m->depth++;
  MT_TRY(match_children(ctx, m, a, b, NULL, m->unread, cost));
  m->depth--;
  return mt_memo_store(ctx->keep, &m->memo, a, b, *cost);
}

static mt_status match_children_at_any_depth(mt_context *ctx, matcher *m, int a,
                                             int b, const mt_prices *prices,
                                             int *partner, double *cost) {
  const mt_mark mark = mt_arena_mark(ctx->scratch);
  for (;;) {
    const pending_pair *first = m->pending;
    m->depth = 0;
    const mt_status status =
        first
            ? match_children(ctx, m, first->a, first->b, NULL, m->unread, cost)
            : match_children(ctx, m, a, b, prices, partner, cost);
    mt_arena_rewind(ctx->scratch, mark);
    if (status == MT_DEFERRED) continue;
    if (status != MT_OK || !first) return status;
    MT_TRY(mt_memo_store(ctx->keep, &m->memo, first->a, first->b, *cost));
    m->pending = first->next;
  }
}

static void number_from_first_child(const matcher *m, int a, int b,
                                    int *partner) {
  for (int c = m->a->first_child[a]; c < m->a->first_child[a + 1]; c++)
    if (partner[c] >= 0) partner[c] += m->b->first_child[b];
}

static mt_status match_from_roots(mt_context *ctx, matcher *m,
                                  const mt_prices *prices, int *partner,
                                  double *cost) {
  const mt_tree *a = m->a, *b = m->b;
  double below;
  *cost = 0;
  if (partner) mt_fill_ints(partner, a->n, -1);
  for (int root = 0; root < a->n_roots; root++) {
    MT_TRY(match_children_at_any_depth(ctx, m, root, root, prices,
                                       partner ? partner : m->unread, &below));
    *cost += mt_node_cost(a, root, b, root) + below;
    if (!partner) continue;
    partner[root] = root;
    number_from_first_child(m, root, root, partner);
  }
  for (int i = a->n_roots; partner && i < a->n; i++) {
    if (a->below[i] == 0 || partner[i] < 0 || b->below[partner[i]] == 0)
      continue;
    MT_TRY(match_children_at_any_depth(ctx, m, i, partner[i], NULL, partner,
                                       &below));
    number_from_first_child(m, i, partner[i], partner);
  }
  return MT_OK;
}

mt_status mt_match_trees(mt_context *ctx, const mt_tree *a, const mt_tree *b,
                         mt_prices *prices, int *partner, double *cost) {
  const mt_mark mark = mt_arena_mark(ctx->keep);
  matcher m = {.a = a, .b = b};
  MT_NEW(ctx->keep, m.unread, a->n);
  MT_TRY(match_from_roots(ctx, &m, prices, partner, cost));
  if (prices) prices->warm = true;
  mt_arena_rewind(ctx->keep, mark);
  return MT_OK;
}

void mt_invert_matching(const mt_tree *a, const mt_tree *b, const int *partner,
                        int *inverse) {
  mt_fill_ints(inverse, b->n, -1);
  for (int i = 0; i < a->n; i++)
    if (partner[i] >= 0) inverse[partner[i]] = i;
}
