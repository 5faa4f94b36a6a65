#include "bridge/set.h"

#include "bridge/basis.h"
#include "pga/project.h"

static const mt_job JOBS[] = {mt_match_job, mt_anchor_job, mt_held_job,
                              mt_search_job, mt_distance_job};
enum { N_JOBS = sizeof JOBS / sizeof JOBS[0] };

mt_job mt_job_of_number(int number) {
  if (number < 0 || number >= N_JOBS) mt_abort_field("job");
  return JOBS[number];
}

void mt_rows_from_r(const mt_r_set *set, const double *matrix, int columns,
                    size_t stride, double *rows) {
  const size_t n = (size_t)set->members.n;
  for (size_t j = 0; j < n; j++)
    for (size_t k = 0; k < (size_t)columns; k++)
      rows[j * stride + k] = matrix[k * n + (size_t)set->order[j]];
}

void mt_rows_to_r(const mt_r_set *set, const double *rows, size_t stride,
                  int columns, SEXP list, R_xlen_t at) {
  const size_t n = (size_t)set->members.n;
  double *matrix = REAL(SET_VECTOR_ELT(
      list, at, Rf_allocMatrix(REALSXP, set->members.n, columns)));
  for (size_t j = 0; j < n; j++)
    for (size_t k = 0; k < (size_t)columns; k++)
      matrix[k * n + (size_t)set->order[j]] = rows[j * stride + k];
}

void mt_write_matching(const mt_r_set *set, int n_nodes,
                       const mt_reply *replies, SEXP list, R_xlen_t at) {
  int *matrix = INTEGER(SET_VECTOR_ELT(
      list, at, Rf_allocMatrix(INTSXP, n_nodes, set->members.n)));
  for (int j = 0; j < set->members.n; j++) {
    int *column = matrix + (ptrdiff_t)set->order[j] * n_nodes;
    for (int b = 0; b < n_nodes; b++) {
      const int other = replies[j].partner[b];
      column[b] =
          mt_index_to_r(other < 0 ? -1 : set->members.trees[j].source[other]);
    }
  }
}

/* For each part in turn, the node of each of `rows` rows, or -1. */
static mt_status nodes_of_rows(mt_context *ctx, const mt_tree *tree,
                               ptrdiff_t *rows, int **nodes) {
  int *part;
  *rows = 0;
  for (int b = 0; b < tree->n; b++)
    if (tree->source[b] >= *rows) *rows = tree->source[b] + 1;
  MT_NEW(ctx->scratch, part, tree->n);
  MT_NEW(ctx->scratch, *nodes, *rows * tree->n_roots);
  for (ptrdiff_t i = 0; i < *rows * tree->n_roots; i++) (*nodes)[i] = -1;
  for (int b = 0; b < tree->n; b++) {
    part[b] = b < tree->n_roots ? b : part[tree->parent[b]];
    if (tree->source[b] >= 0) (*nodes)[part[b] * *rows + tree->source[b]] = b;
  }
  return MT_OK;
}

mt_status mt_read_matching(mt_context *ctx, SEXP args, const mt_r_set *set,
                           const mt_tree *origin, const mt_reply *replies) {
  const ptrdiff_t n = set->members.n;
  const int *matrix = mt_get_ints(args, "matching", n * origin->n);
  int *part, *nodes;
  MT_NEW(ctx->scratch, part, origin->n);
  for (ptrdiff_t j = 0, rows; j < n; j++) {
    const mt_mark mark = mt_arena_mark(ctx->scratch);
    const int *column = matrix + (ptrdiff_t)set->order[j] * origin->n;
    MT_TRY(nodes_of_rows(ctx, &set->members.trees[j], &rows, &nodes));
    for (int b = 0; b < origin->n; b++) {
      const int row = mt_index_from_r(column[b]);
      if (row < -1 || row >= rows) mt_abort_field("matching");
      part[b] = b < origin->n_roots ? b : part[origin->parent[b]];
      replies[j].partner[b] = b < origin->n_roots ? b
                              : row < 0           ? -1
                                                  : nodes[part[b] * rows + row];
    }
    mt_arena_rewind(ctx->scratch, mark);
  }
  return MT_OK;
}

typedef struct {
  const mt_r_set *set;
  int *place; /* in the set, of each of R's members */
  SEXP exchange;
  const mt_request *request;
  mt_reply *replies;
} remote_set;

static SEXP write_request(const remote_set *remote) {
  const char *names[] = {"job", "basis", "scores", "restart", "anchors", ""};
  const mt_request *request = remote->request;
  SEXP out = PROTECT(Rf_mkNamed(VECSXP, names));
  int job = 0;
  while (job + 1 < N_JOBS && JOBS[job] != request->job) job++;
  mt_copy_ints(out, 0, &job, 1);
  mt_write_basis(request->basis, out, 1);
  mt_rows_to_r(remote->set, request->scores, request->stride,
               request->basis->rank, out, 2);
  SET_VECTOR_ELT(out, 3, Rf_ScalarLogical(request->restart));
  SET_VECTOR_ELT(out, 4, Rf_ScalarLogical(request->anchors));
  UNPROTECT(1);
  return out;
}

/* Whether the matching can be used without reading out of bounds. */
static bool is_rooted(const mt_tree *origin, const mt_tree *member,
                      const int *partner) {
  for (int b = 0; b < origin->n; b++) {
    if (b < origin->n_roots ? partner[b] != b
                            : partner[b] < -1 || partner[b] >= member->n)
      return false;
  }
  return true;
}

/* One worker's answer: the `partners` and `numbers` of its `members`, which are
 * R's positions. */
static void read_answer(const remote_set *remote, SEXP answer) {
  const mt_members *members = &remote->set->members;
  const mt_tree *origin = &remote->request->basis->origin;
  const R_xlen_t count = mt_get_length(answer, "members");
  const int *positions =
      mt_get_numbers(answer, "members", count, members->n, false);
  const int n_nodes = mt_partner_count(remote->request->job, origin);
  const int *partners = mt_get_ints(answer, "partners", count * n_nodes);
  const double *numbers =
      mt_get_finite(answer, "numbers", count * MT_REPLY_NUMBERS);
  for (R_xlen_t i = 0; i < count; i++, numbers += MT_REPLY_NUMBERS) {
    const int j = remote->place[positions[i] - 1];
    int *partner = remote->replies[j].partner;
    MT_COPY(partner, partners + i * n_nodes, n_nodes);
    if (n_nodes > 0 && !is_rooted(origin, &members->trees[j], partner))
      mt_abort_field("partners");
    remote->replies[j] =
        (mt_reply){partner, numbers[0], numbers[1], {numbers[2], numbers[3]}};
  }
}

static void exchange_with_workers(void *data) {
  const remote_set *remote = data;
  SEXP request = PROTECT(write_request(remote));
  SEXP call = PROTECT(Rf_lang2(remote->exchange, request));
  SEXP answers = PROTECT(Rf_eval(call, R_BaseEnv));
  R_xlen_t answered = 0;
  if (TYPEOF(answers) != VECSXP) mt_abort_field("answers");
  for (R_xlen_t w = 0; w < XLENGTH(answers); w++) {
    read_answer(remote, VECTOR_ELT(answers, w));
    answered += mt_get_length(VECTOR_ELT(answers, w), "members");
  }
  if (answered != remote->set->members.n) mt_abort_field("answers");
  UNPROTECT(3);
}

static mt_status ask_workers(mt_context *ctx, const mt_members *members,
                             const mt_request *request, mt_reply *replies) {
  remote_set *remote = members->state;
  remote->request = request;
  remote->replies = replies;
  MT_TRY(mt_call_r(ctx, exchange_with_workers, remote));
  mt_advance(ctx, members->n);
  return mt_poll(ctx);
}

mt_status mt_open_set(mt_context *ctx, SEXP args, const mt_space *space,
                      mt_r_set *set) {
  mt_loaded loaded;
  mt_tree *sorted;
  MT_TRY(mt_load_members(ctx, NULL, args, space, &loaded));
  if (loaded.n == 0) mt_abort_field("members");
  MT_NEW(ctx->keep, set->order, loaded.n);
  MT_NEW(ctx->keep, sorted, loaded.n);
  MT_TRY(mt_order_trees(ctx, loaded.trees, loaded.n, set->order));
  for (int j = 0; j < loaded.n; j++) sorted[j] = loaded.trees[set->order[j]];
  SEXP exchange = mt_field(args, "exchange");
  if (!Rf_isFunction(exchange)) {
    mt_arena *arena;
    MT_TRY(mt_context_arena(ctx, &arena));
    return mt_local_members(arena, sorted, loaded.n, &set->members);
  }
  remote_set *remote;
  MT_NEW(ctx->keep, remote, 1);
  *remote = (remote_set){set, NULL, exchange, NULL, NULL};
  MT_NEW(ctx->keep, remote->place, loaded.n);
  for (int j = 0; j < loaded.n; j++) remote->place[set->order[j]] = j;
  set->members = (mt_members){loaded.n, sorted, ask_workers, remote, {0}};
  return MT_OK;
}
