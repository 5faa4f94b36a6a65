/* The one loop that fits axes to scores: for the stable method, the continuous
 * one, and regression. It is alternating minimisation, as in k-means. A round
 * refits the open axes by least squares with the matchings fixed, and then
 * matches every member with its new reconstruction, which is nearly all of its
 * cost. A round that raises the energy is undone. */
#ifndef MT_PGA_FITTING_H
#define MT_PGA_FITTING_H

#include "pga/residuals.h"

typedef struct {
  double tolerance; /* stop when a round gains less than this share */
  int max_rounds;
} mt_fit_options;

/* What least squares may change, beside the open axes' directions. */
typedef enum {
  MT_NOTHING_ELSE, /* the stable method */
  MT_SCALES,       /* regression: a factor for each axis's scores */
  MT_SCORES        /* the continuous method, with one open axis */
} mt_freedom;

/* The energy at first, and after each round that lowered it. */
typedef struct {
  int count;
  double *values; /* with room for every round */
} mt_energies;

/* The caller sets all up to `energies`. The scores of the open axes must be
 * orthogonal to each other, and their directions are kept orthogonal to those
 * of the finished ones. */
typedef struct {
  const mt_members *members;
  const mt_fit_options *options;
  const mt_basis *basis;
  int finished;
  double *scores; /* member j's start at scores[j * stride] */
  size_t stride;
  mt_freedom freedom;
  mt_reply *best, *trial; /* the iterate's matchings, and room for others */
  mt_energies *energies;
  /* Scratch. For each open axis: its scores at unit length, the length that
   * they had, and the move that least squares gives for them. */
  double *columns, *sizes, *moves;
  double *finished_units; /* the finished directions, at unit length */
  bool converged;
} mt_fitting;

static inline double *mt_last_score(const mt_fitting *f, int j) {
  return f->scores + (size_t)j * f->stride + (size_t)f->basis->rank - 1;
}

static inline double mt_best_energy(const mt_fitting *f) {
  return f->energies->values[f->energies->count - 1];
}

/* `best` must hold the matchings with the open axes at zero. */
mt_status mt_fitting_open(mt_context *ctx, mt_fitting *f);

/* Puts the members' replies to a job in `trial`, and sums their costs. */
mt_status mt_fitting_ask(mt_context *ctx, const mt_fitting *f, mt_job job,
                         bool restart, double *energy);

/* Swaps `trial` and `best`. */
void mt_fitting_accept(mt_fitting *f);

mt_residuals mt_fitting_residuals(const mt_fitting *f, const mt_reply *replies);

/* Sets `columns`, `sizes` and `moves`. */
mt_status mt_least_squares(mt_context *ctx, const mt_fitting *f);

/* Runs the loop. Its first step is to `moves`, which the caller has set. With
 * `restart`, the result does not depend on what members matched before. */
mt_status mt_descend(mt_context *ctx, mt_fitting *f, bool restart);

#endif
