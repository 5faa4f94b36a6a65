#include "bridge/call.h"

#include <setjmp.h>
#include <stdlib.h>

#include "base/threads.h"

/* Blocks not yet freed, so that tests can show there is no leak. */
static atomic_long live_blocks;

typedef struct {
  mt_body body;
  SEXP args, result, on_progress;
  SEXP jump; /* where R was going when it was caught */
  bool jumped;
  atomic_long until_failure; /* for tests; 0 means never */
  mt_context *ctx;
  mt_status status;
  mt_fault fault;
} call_state;

static void *allocate(void *host, size_t bytes) {
  call_state *call = host;
  if (call && atomic_load(&call->until_failure) > 0 &&
      atomic_fetch_sub(&call->until_failure, 1) == 1)
    return NULL;
  void *block = malloc(bytes);
  if (block) atomic_fetch_add(&live_blocks, 1);
  return block;
}

static void release(void *host, void *block) {
  (void)host;
  atomic_fetch_sub(&live_blocks, 1);
  free(block);
}

mt_hooks mt_storage_hooks(void) {
  return (mt_hooks){{allocate, release, NULL, false}, NULL, NULL, false};
}

typedef struct {
  void (*action)(void *);
  void *data;
  jmp_buf landing;
} guarded_action;

static SEXP run_action(void *data) {
  const guarded_action *guarded = data;
  guarded->action(guarded->data);
  return R_NilValue;
}

static void catch_jump(void *data, Rboolean jumping) {
  guarded_action *guarded = data;
  if (jumping) longjmp(guarded->landing, 1);
}

static bool jumps(SEXP jump, void (*action)(void *), void *data) {
  guarded_action guarded = {.action = action, .data = data};
  if (setjmp(guarded.landing)) return true;
  R_UnwindProtect(run_action, &guarded, catch_jump, &guarded, jump);
  return false;
}

mt_status mt_call_r(mt_context *ctx, void (*action)(void *), void *data) {
  call_state *call = ctx->session->hooks.host;
  if (!call->jumped) call->jumped = jumps(call->jump, action, data);
  if (!call->jumped) return MT_OK;
  atomic_store(&ctx->session->cancelled, true);
  return MT_CANCELLED;
}

typedef struct {
  SEXP on_progress;
  const mt_progress *progress;
} poll_request;

static void ask_r(void *data) {
  const poll_request *request = data;
  R_CheckUserInterrupt();
  if (request->on_progress == R_NilValue || !request->progress->stage) return;
  SEXP stage = PROTECT(Rf_mkString(request->progress->stage));
  SEXP done = PROTECT(Rf_ScalarReal(request->progress->done));
  SEXP total = PROTECT(Rf_ScalarReal(request->progress->total));
  SEXP report = PROTECT(Rf_lang4(request->on_progress, stage, done, total));
  Rf_eval(report, R_BaseEnv);
  UNPROTECT(4);
}

static bool poll_r(void *host, const mt_progress *progress) {
  const call_state *call = host;
  poll_request request = {call->on_progress, progress};
  return mt_call_r(call->ctx, ask_r, &request) != MT_OK;
}

static SEXP run_body(void *data) {
  call_state *call = data;
  call->status = call->body(call->ctx, call->args, call->result);
  call->fault = call->ctx->fault;
  return R_NilValue;
}

static void end_session(void *data, Rboolean jumping) {
  const call_state *call = data;
  (void)jumping;
  mt_context_destroy(call->ctx);
}

SEXP mt_call(mt_body body, SEXP args, const char **names) {
  SEXP run = mt_field(args, "run");
  call_state call = {.body = body, .args = args, .status = MT_NO_MEMORY};
  call.result = PROTECT(Rf_mkNamed(VECSXP, names));
  call.jump = PROTECT(R_MakeUnwindCont());
  SEXP outer_jump = PROTECT(R_MakeUnwindCont());
  call.on_progress = mt_field(run, "on_progress");
  call.fault = (mt_fault){NULL, -1, -1};
  atomic_init(&call.until_failure, mt_get_int(run, "fail_at"));
  const mt_hooks hooks = {
      {allocate, release, &call, mt_get_flag(run, "isolate")},
      poll_r,
      &call,
      mt_get_flag(run, "certify")};
  call.ctx =
      mt_context_create(&hooks, mt_threads_allowed(mt_get_int(run, "threads")));
  if (call.ctx)
    R_UnwindProtect(run_body, &call, end_session, &call, outer_jump);
  if (call.jumped) R_ContinueUnwind(call.jump);
  if (call.status != MT_OK)
    mt_abort(call.status == MT_NO_MEMORY ? "memory" : "input", call.fault);
  UNPROTECT(3);
  return call.result;
}

SEXP ffi_live_blocks(SEXP args) {
  (void)args;
  return Rf_ScalarReal((double)atomic_load(&live_blocks));
}

SEXP ffi_threads_allowed(SEXP args) {
  return Rf_ScalarInteger(
      mt_threads_allowed(mt_get_int(mt_field(args, "run"), "threads")));
}

SEXP ffi_has_threads(SEXP args) {
  (void)args;
  return Rf_ScalarLogical(MT_HAS_THREADS);
}

/* R looks for an interrupt only every thousand steps, however long they are. */
SEXP ffi_check_interrupt(SEXP args) {
  R_CheckUserInterrupt();
  return args;
}
