/* The member set of a call: on this process's threads, or on a cluster. */
#ifndef MT_BRIDGE_SET_H
#define MT_BRIDGE_SET_H

#include "bridge/trees.h"
#include "metric/members.h"

/* The set is in an order given by content, so that the order of R's members
 * changes no result. Its member j is R's member order[j]. */
typedef struct {
  mt_members members;
  int *order;
} mt_r_set;

/* Loads args$members. If args$exchange is a function, it takes each request to
 * the workers and returns their replies. */
mt_status mt_open_set(mt_context *ctx, SEXP args, const mt_space *space,
                      mt_r_set *set);

/* Copy between the set's order, with `stride` numbers for each member, and R's
 * matrix with a row for each member and `columns` columns. */
void mt_rows_from_r(const mt_r_set *set, const double *matrix, int columns,
                    size_t stride, double *rows);
void mt_rows_to_r(const mt_r_set *set, const double *rows, size_t stride,
                  int columns, SEXP list, R_xlen_t at);

/* For each of the origin's nodes and each member, the matching branch's row in
 * its part. */
void mt_write_matching(const mt_r_set *set, int n_nodes,
                       const mt_reply *replies, SEXP list, R_xlen_t at);

/* The other way, from args$matching. */
mt_status mt_read_matching(mt_context *ctx, SEXP args, const mt_r_set *set,
                           const mt_tree *origin, const mt_reply *replies);

static inline int mt_partner_count(mt_job job, const mt_tree *origin) {
  return job == mt_distance_job ? 0 : origin->n;
}

/* Jobs travel as numbers. Signals an error for an unknown one. */
mt_job mt_job_of_number(int number);

/* A reply's score, cost and unbounded range, as they travel. */
enum { MT_REPLY_NUMBERS = 4 };

#endif
