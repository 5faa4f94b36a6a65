/* Ensembles are plain lists, so users can edit them. Every call checks their
 * shape here, where it costs next to nothing. The core checks their values. */
#include <math.h>

#include "bridge/call.h"

static bool are_numbers(SEXP x, R_xlen_t n) {
  if (!mt_is_vector(x, REALSXP, n)) return false;
  const double *values = REAL_RO(x);
  for (R_xlen_t i = 0; i < n; i++)
    if (isnan(values[i])) return false;
  return true;
}

static bool are_parents(SEXP x, R_xlen_t n) {
  if (x == R_NilValue) return true;
  if (!mt_is_vector(x, INTSXP, n)) return false;
  const int *parent = INTEGER_RO(x);
  for (R_xlen_t i = 0; i < n; i++)
    if (parent[i] != NA_INTEGER && (parent[i] < 1 || parent[i] > n))
      return false;
  return true;
}

static bool are_columns(SEXP x, R_xlen_t n) {
  if (x == R_NilValue) return true;
  if (TYPEOF(x) != VECSXP) return false;
  for (R_xlen_t k = 0; k < XLENGTH(x); k++)
    if (!mt_is_vector(VECTOR_ELT(x, k), REALSXP, n) &&
        !mt_is_vector(VECTOR_ELT(x, k), INTSXP, n))
      return false;
  return true;
}

static bool is_relative(SEXP x, R_xlen_t n) {
  SEXP epsilon = mt_field(x, "epsilon");
  return x == R_NilValue ||
         (mt_is_vector(mt_field(x, "low"), REALSXP, n) &&
          mt_is_vector(mt_field(x, "high"), REALSXP, n) &&
          (are_numbers(epsilon, 3) || are_numbers(epsilon, 4)));
}

/* Each of the next two names the first element that is wrong, or gives NULL. */
static const char *part_flaw(SEXP part) {
  SEXP branch = mt_field(part, "branch");
  SEXP descending = mt_field(part, "descending");
  const R_xlen_t n = Rf_xlength(mt_field(part, "birth"));
  if (!are_numbers(mt_field(part, "birth"), n)) return "birth";
  if (!are_numbers(mt_field(part, "death"), n)) return "death";
  if (!are_parents(mt_field(part, "parent"), n)) return "parent";
  if (!Rf_isVectorAtomic(branch) || XLENGTH(branch) != n) return "branch";
  if (!mt_is_vector(descending, LGLSXP, 1) ||
      LOGICAL_RO(descending)[0] == NA_LOGICAL)
    return "descending";
  if (!are_columns(mt_field(part, "position"), n)) return "position";
  if (!are_columns(mt_field(part, "root_end"), 1)) return "root_end";
  return is_relative(mt_field(part, "relative"), n) ? NULL : "relative";
}

static SEXP names_of(SEXP x) {
  return Rf_getAttrib(x, R_NamesSymbol);
}

static const char *member_flaw(SEXP member, int version) {
  if (TYPEOF(member) != VECSXP || !Rf_inherits(member, "mt_member"))
    return "class";
  SEXP stamp = mt_field(member, "version"), name = mt_field(member, "name");
  SEXP parts = mt_field(member, "parts");
  if (!mt_is_vector(stamp, INTSXP, 1) || INTEGER_RO(stamp)[0] != version)
    return "version";
  if (!mt_is_vector(name, STRSXP, 1) || STRING_ELT(name, 0) == NA_STRING)
    return "name";
  if (TYPEOF(mt_field(member, "info")) != VECSXP) return "info";
  if (TYPEOF(mt_field(member, "recipe")) != VECSXP) return "recipe";
  if (TYPEOF(parts) != VECSXP || Rf_xlength(names_of(parts)) == 0)
    return "parts";
  const char *flaw = NULL;
  for (R_xlen_t p = 0; p < XLENGTH(parts) && !flaw; p++)
    flaw = part_flaw(VECTOR_ELT(parts, p));
  return flaw;
}

static bool have_same_parts(SEXP a, SEXP b) {
  SEXP of_a = PROTECT(names_of(mt_field(a, "parts")));
  SEXP of_b = names_of(mt_field(b, "parts"));
  bool same = XLENGTH(of_a) == XLENGTH(of_b);
  for (R_xlen_t p = 0; same && p < XLENGTH(of_a); p++)
    same = STRING_ELT(of_a, p) == STRING_ELT(of_b, p);
  UNPROTECT(1);
  return same;
}

/* Gives the first `flaw` and its `member`; or else the members' own `names`,
 * and whether their parts are `aligned`. */
SEXP ffi_ensemble_flaw(SEXP args) {
  const char *fields[] = {"flaw", "member", "names", "aligned", ""};
  SEXP members = mt_get_vector(args, "members", VECSXP, MT_ANY_LENGTH);
  const int n = (int)XLENGTH(members), version = mt_get_int(args, "version");
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, fields));
  SEXP names = SET_VECTOR_ELT(result, 2, Rf_allocVector(STRSXP, n));
  bool aligned = true;
  for (int m = 0; m < n; m++) {
    SEXP member = VECTOR_ELT(members, m);
    const char *flaw = member_flaw(member, version);
    if (flaw) {
      SET_VECTOR_ELT(result, 0, Rf_mkString(flaw));
      mt_copy_indices(result, 1, &m, 1);
      break;
    }
    SET_STRING_ELT(names, m, STRING_ELT(mt_field(member, "name"), 0));
    aligned = aligned && have_same_parts(member, VECTOR_ELT(members, 0));
  }
  SET_VECTOR_ELT(result, 3, Rf_ScalarLogical(aligned));
  UNPROTECT(1);
  return result;
}
