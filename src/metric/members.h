/* The member set: the only way that barycenters and PGA match members. Threads
 * implement it here, and a cluster in the bridge. */
#ifndef MT_METRIC_MEMBERS_H
#define MT_METRIC_MEMBERS_H

#include "metric/match.h"
#include "tree/basis.h"

/* A member, with what its matchings leave behind. That belongs to the member
 * and never to a thread, so results do not depend on who does the work. */
typedef struct {
  const mt_tree *tree;
  mt_prices prices;
  /* Its matching where the search along the current axis starts. */
  bool anchored;
  double anchor_cost, *anchor_price;
  int *anchor_partner;
} mt_member;

/* One member's answer. */
typedef struct {
  int *partner; /* of each of the origin's nodes */
  double score; /* on the basis's last axis, where a job looks for it */
  double cost;
  double unbounded[2]; /* the range of scores that a held axis cut short */
} mt_reply;

typedef mt_status (*mt_job)(mt_context *ctx, const mt_basis *basis,
                            const double *scores, mt_member *member,
                            mt_reply *reply);

/* Member j's scores start at scores[j * stride]. With `restart`, members first
 * forget their earlier matchings. With `anchors`, the job may use them. `skip`
 * is NULL, or marks the members whose replies nobody reads. */
typedef struct {
  mt_job job;
  const mt_basis *basis;
  const double *scores;
  size_t stride;
  bool restart, anchors;
  const bool *skip;
} mt_request;

/* The costs of all pairs of n trees, in the order of distance.h, where they are
 * known. Member j of a set is tree rows[j]. */
typedef struct {
  const double *costs;
  int n;
  const int *rows;
} mt_cost_table;

typedef struct mt_members mt_members;
struct mt_members {
  int n;
  const mt_tree *trees;
  mt_status (*ask)(mt_context *ctx, const mt_members *members,
                   const mt_request *request, mt_reply *replies);
  void *state;
  mt_cost_table table;
};

/* A set that answers on this process's threads, with its state in `arena`. All
 * requests with `anchors` must have origins of one size. */
mt_status mt_local_members(mt_arena *arena, const mt_tree *trees, int n,
                           mt_members *members);

mt_status mt_replies_new(mt_arena *arena, int n_members, int n_nodes,
                         mt_reply **replies);

void mt_copy_replies(const mt_members *members, const mt_basis *basis,
                     const mt_reply *from, mt_reply *to);

/* The sum of the costs, in member order. `weights` may be NULL. */
double mt_energy(const mt_reply *replies, const double *weights, int n);

/* The job of matching a member with the reconstruction at its scores. */
mt_status mt_match_job(mt_context *ctx, const mt_basis *basis,
                       const double *scores, mt_member *member,
                       mt_reply *reply);

/* The job of finding a member's cost to the origin, with the bits of
 * mt_squared_distance(). It gives no partners, and leaves the prices alone. */
mt_status mt_distance_job(mt_context *ctx, const mt_basis *basis,
                          const double *scores, mt_member *member,
                          mt_reply *reply);

/* An order of the trees that depends only on their content, largest first. */
mt_status mt_order_trees(mt_context *ctx, const mt_tree *trees, int n,
                         int *order);

#endif
