/* A cluster worker's share of the members, kept between calls behind an
 * external pointer that never leaves the worker. */
#include "bridge/basis.h"
#include "bridge/set.h"

typedef struct {
  mt_context *storage;
  mt_members members;
  int n_parts, n_places;
} share;

static SEXP share_tag(void) {
  return Rf_install("mtpga_share");
}

static void free_share(SEXP handle) {
  const share *held = R_ExternalPtrAddr(handle);
  if (held) mt_context_destroy(held->storage);
  R_ClearExternalPtr(handle);
}

static SEXP get_handle(SEXP args) {
  SEXP handle = mt_field(args, "handle");
  if (TYPEOF(handle) != EXTPTRSXP || R_ExternalPtrTag(handle) != share_tag())
    mt_abort_field("handle");
  return handle;
}

SEXP ffi_share_new(SEXP args) {
  (void)args;
  SEXP handle = PROTECT(R_MakeExternalPtr(NULL, share_tag(), R_NilValue));
  R_RegisterCFinalizerEx(handle, free_share, TRUE);
  UNPROTECT(1);
  return handle;
}

SEXP ffi_share_free(SEXP args) {
  free_share(get_handle(args));
  return R_NilValue;
}

static mt_status load_share(mt_context *ctx, SEXP args, SEXP result) {
  (void)result;
  SEXP handle = get_handle(args);
  const mt_r_space space = mt_read_space(args);
  const mt_hooks hooks = mt_storage_hooks();
  free_share(handle);
  mt_context *storage = mt_context_create(&hooks, 1);
  share *held = storage ? mt_arena_take(storage->keep, 1, sizeof *held) : NULL;
  if (!held) {
    mt_context_destroy(storage);
    return MT_NO_MEMORY;
  }
  *held = (share){.storage = storage};
  R_SetExternalPtrAddr(handle, held);
  mt_loaded loaded;
  MT_TRY(mt_load_members(ctx, storage->keep, args, &space.space, &loaded));
  MT_TRY(
      mt_local_members(storage->keep, loaded.trees, loaded.n, &held->members));
  held->n_parts = space.space.n_parts;
  held->n_places = space.space.domain.n_places;
  return MT_OK;
}

SEXP ffi_share_load(SEXP args) {
  const char *names[] = {""};
  return mt_call(load_share, args, names);
}

static void write_numbers(const mt_reply *replies, int n, SEXP result) {
  double *numbers = mt_set_doubles(result, 1, (R_xlen_t)n * MT_REPLY_NUMBERS);
  for (int j = 0; j < n; j++) {
    *numbers++ = replies[j].score;
    *numbers++ = replies[j].cost;
    *numbers++ = replies[j].unbounded[0];
    *numbers++ = replies[j].unbounded[1];
  }
}

/* Here args$scores has a column for each member. */
static mt_status answer_request(mt_context *ctx, SEXP args, SEXP result) {
  const share *held = R_ExternalPtrAddr(get_handle(args));
  const mt_r_space space = mt_read_space(args);
  if (!held || held->n_parts != space.space.n_parts ||
      held->n_places != space.space.domain.n_places) {
    mt_abort_field("handle");
    return MT_INVALID;
  }
  const mt_members *members = &held->members;
  mt_basis basis;
  mt_reply *replies;
  MT_TRY(mt_read_basis(ctx, args, &space.space, 0, &basis));
  const mt_job job = mt_job_of_number(mt_get_int(args, "job"));
  const R_xlen_t n_nodes = mt_partner_count(job, &basis.origin);
  int *partners = mt_set_ints(result, 0, members->n * n_nodes);
  MT_NEW(ctx->keep, replies, members->n);
  for (int j = 0; j < members->n; j++)
    replies[j].partner = partners + j * n_nodes;
  const mt_request request = {
      job,
      &basis,
      mt_get_scores(args, "scores", (R_xlen_t)members->n * basis.rank),
      (size_t)basis.rank,
      mt_get_flag(args, "restart"),
      mt_get_flag(args, "anchors"),
      NULL};
  const bool searches = job != mt_match_job && job != mt_distance_job;
  if (searches && (basis.rank == 0 || !request.anchors)) mt_abort_field("job");
  MT_TRY(members->ask(ctx, members, &request, replies));
  write_numbers(replies, members->n, result);
  return MT_OK;
}

SEXP ffi_share_answer(SEXP args) {
  const char *names[] = {"partners", "numbers", ""};
  return mt_call(answer_request, args, names);
}
