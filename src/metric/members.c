#include "metric/members.h"

#include "base/threads.h"
#include "metric/distance.h"

typedef struct {
  mt_arena *arena;
  mt_member *members;
  double n_nodes;  /* of all members */
  int anchor_size; /* 0 until there is room for anchors */
  const mt_request *request;
  mt_reply *replies;
} local_set;

static mt_status answer(mt_context *ctx, void *data, ptrdiff_t j) {
  const local_set *set = data;
  const mt_request *request = set->request;
  mt_member *member = &set->members[j];
  if (request->restart) {
    member->prices.warm = member->anchored = false;
    memset(member->prices.price, 0, (size_t)member->tree->n * sizeof(double));
  }
  const double *scores =
      request->scores ? request->scores + (size_t)j * request->stride : NULL;
  set->replies[j] = (mt_reply){set->replies[j].partner, 0, 0, {0, 0}};
  if (!request->skip || !request->skip[j])
    MT_TRY(request->job(ctx, request->basis, scores, member, &set->replies[j]));
  mt_advance(ctx, 1);
  return MT_OK;
}

static mt_status make_anchor_room(local_set *set, int n, int size) {
  for (int j = 0; j < n; j++) {
    mt_member *member = &set->members[j];
    member->anchored = false;
    MT_NEW(set->arena, member->anchor_partner, size);
    MT_NEW(set->arena, member->anchor_price, member->tree->n);
  }
  set->anchor_size = size;
  return MT_OK;
}

static mt_status ask_threads(mt_context *ctx, const mt_members *members,
                             const mt_request *request, mt_reply *replies) {
  local_set *set = members->state;
  if (request->anchors && set->anchor_size != request->basis->origin.n)
    MT_TRY(make_anchor_room(set, members->n, request->basis->origin.n));
  set->request = request;
  set->replies = replies;
  const double nodes =
      set->n_nodes + (double)members->n * request->basis->origin.n;
  return mt_parallel_if_large(
      ctx, MT_WORK_PER_NODE * nodes * (1 + request->basis->samples), members->n,
      answer, set);
}

mt_status mt_local_members(mt_arena *arena, const mt_tree *trees, int n,
                           mt_members *members) {
  local_set *set;
  MT_NEW_ZEROED(arena, set, 1);
  MT_NEW_ZEROED(arena, set->members, n);
  set->arena = arena;
  for (int j = 0; j < n; j++) {
    set->members[j].tree = &trees[j];
    set->n_nodes += trees[j].n;
    MT_NEW_ZEROED(arena, set->members[j].prices.price, trees[j].n);
  }
  *members = (mt_members){n, trees, ask_threads, set, {0}};
  return MT_OK;
}

mt_status mt_replies_new(mt_arena *arena, int n_members, int n_nodes,
                         mt_reply **replies) {
  int *partners;
  MT_NEW(arena, *replies, n_members);
  MT_NEW(arena, partners, (size_t)n_members * (size_t)n_nodes);
  for (int j = 0; j < n_members; j++)
    (*replies)[j] =
        (mt_reply){partners + (size_t)j * (size_t)n_nodes, 0, 0, {0, 0}};
  return MT_OK;
}

void mt_copy_replies(const mt_members *members, const mt_basis *basis,
                     const mt_reply *from, mt_reply *to) {
  for (int j = 0; j < members->n; j++) {
    int *partner = to[j].partner;
    to[j] = from[j];
    to[j].partner = partner;
    MT_COPY(partner, from[j].partner, basis->origin.n);
  }
}

double mt_energy(const mt_reply *replies, const double *weights, int n) {
  double energy = 0;
  for (int j = 0; j < n; j++)
    energy += (weights ? weights[j] : 1) * replies[j].cost;
  return energy;
}

mt_status mt_match_job(mt_context *ctx, const mt_basis *basis,
                       const double *scores, mt_member *member,
                       mt_reply *reply) {
  const mt_mark mark = mt_arena_mark(ctx->scratch);
  mt_tree tree = basis->origin;
  if (basis->rank > 0 || basis->nests) {
    MT_TRY(mt_tree_like(ctx->scratch, &basis->origin, &tree));
    mt_reconstruct(basis, scores, &tree);
  }
  MT_TRY(mt_match_trees(ctx, &tree, member->tree, &member->prices,
                        reply->partner, &reply->cost));
  mt_arena_rewind(ctx->scratch, mark);
  return MT_OK;
}

mt_status mt_distance_job(mt_context *ctx, const mt_basis *basis,
                          const double *scores, mt_member *member,
                          mt_reply *reply) {
  (void)scores;
  return mt_squared_distance(ctx, &basis->origin, member->tree, &reply->cost);
}

static int compare_trees(const void *data, int a, int b) {
  const mt_tree *trees = data;
  return mt_tree_compare(&trees[a], &trees[b]);
}

mt_status mt_order_trees(mt_context *ctx, const mt_tree *trees, int n,
                         int *order) {
  mt_fill_sequence(order, n);
  return mt_sort(ctx, order, n, compare_trees, trees);
}
