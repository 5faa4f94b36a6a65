/* A basis as a plain R list: `parent`, `values`, `direction`, `ends`, `limits`,
 * `samples` and `held`, as in mt_basis. Fits store it, and workers are sent it.
 */
#ifndef MT_BRIDGE_BASIS_H
#define MT_BRIDGE_BASIS_H

#include "bridge/call.h"
#include "layout/landmarks.h"

/* Checks args$basis and copies it to the keep arena, with room for at least
 * `room` axes. */
mt_status mt_read_basis(mt_context *ctx, SEXP args, const mt_space *space,
                        int room, mt_basis *basis);

void mt_write_basis(const mt_basis *basis, SEXP list, R_xlen_t at);

/* Likewise args$landmarks, which may be NULL: `trees`, each a `parent` and
 * `values`; and `used`, `weights`, `diameter` and `outline`, as in
 * mt_landmarks. */
mt_status mt_read_landmarks(mt_context *ctx, SEXP args, const mt_space *space,
                            int rank, mt_landmarks *landmarks);

void mt_write_landmarks(const mt_landmarks *landmarks, int rank, SEXP list,
                        R_xlen_t at);

/* `count` numbers that are small enough to be scores. */
const double *mt_get_scores(SEXP list, const char *name, R_xlen_t count);

#endif
