/* What every call asks of an ensemble's parts. In R, these questions would
 * take a tenth of a fit of many small members. */
#include <math.h>

#include "bridge/call.h"

enum { COUNT, HAS_PARENTS, DESCENDING, ENDLESS };

static bool has_infinite(SEXP x) {
  if (TYPEOF(x) != REALSXP) return false;
  const double *values = REAL_RO(x);
  for (R_xlen_t i = 0, n = XLENGTH(x); i < n; i++)
    if (isinf(values[i])) return true;
  return false;
}

static SEXP parts_of(SEXP members, R_xlen_t m) {
  SEXP parts = mt_field(VECTOR_ELT(members, m), "parts");
  return TYPEOF(parts) == VECSXP ? parts : R_NilValue;
}

/* Each result has a value for every part of every member, in turn. */
SEXP ffi_part_facts(SEXP args) {
  const char *names[] = {"size", "has_parents", "descending", "infinite", ""};
  SEXP members = mt_get_vector(args, "members", VECSXP, MT_ANY_LENGTH);
  R_xlen_t count = 0;
  for (R_xlen_t m = 0; m < XLENGTH(members); m++)
    count += Rf_xlength(parts_of(members, m));
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  int *facts[ENDLESS + 1] = {mt_set_ints(result, COUNT, count)};
  for (int k = HAS_PARENTS; k <= ENDLESS; k++)
    facts[k] =
        LOGICAL(SET_VECTOR_ELT(result, k, Rf_allocVector(LGLSXP, count)));
  for (R_xlen_t m = 0, at = 0; m < XLENGTH(members); m++) {
    SEXP parts = parts_of(members, m);
    for (R_xlen_t p = 0; p < Rf_xlength(parts); p++, at++) {
      SEXP part = VECTOR_ELT(parts, p), birth = mt_field(part, "birth");
      facts[COUNT][at] = Rf_length(birth);
      facts[HAS_PARENTS][at] = mt_field(part, "parent") != R_NilValue;
      facts[DESCENDING][at] = Rf_asLogical(mt_field(part, "descending"));
      facts[ENDLESS][at] =
          has_infinite(birth) || has_infinite(mt_field(part, "death"));
    }
  }
  UNPROTECT(1);
  return result;
}
