#include "geometry/track.h"

#include "base/sort.h"
#include "base/threads.h"
#include "metric/essential.h"
#include "metric/match.h"
#include "tree/raw.h"

typedef struct {
  const mt_space *space;
  const mt_sequence *sequence;
  const mt_essentials *essentials;
  const int *first; /* each part's first entry */
  int *previous;    /* each entry's partner in the member before, or -1 */
} linking;

static bool is_flat(const mt_branches *part, int row) {
  return part->birth[row] == part->death[row];
}

/* Roots always match, but that of a flat field is no feature. */
static void link_rows(const linking *job, ptrdiff_t step, int part, int from,
                      int to) {
  const ptrdiff_t at = step * job->space->n_parts + part;
  const mt_branches *parts = job->sequence->parts + at;
  if (is_flat(parts, from) || is_flat(parts + job->space->n_parts, to)) return;
  const int *first = job->first + at;
  job->previous[first[job->space->n_parts] + to] = first[0] + from;
}

static mt_status link_step(mt_context *ctx, void *data, ptrdiff_t step) {
  const linking *job = data;
  const mt_tree *a = &job->sequence->trees[step], *b = a + 1;
  const mt_essentials *endless = &job->essentials[step];
  int *partner, *endless_partner;
  double cost;
  mt_raw raw;
  mt_advance(ctx, 1);
  if (job->sequence->group[step] != job->sequence->group[step + 1])
    return MT_OK;
  MT_TRY(mt_match_essentials(ctx, &endless[0], &endless[1], &endless_partner));
  MT_NEW(ctx->scratch, partner, a->n);
  MT_TRY(mt_tree_raw(ctx, job->space, a, &raw));
  MT_TRY(mt_match_trees(ctx, a, b, NULL, partner, &cost));
  for (int i = 0; i < a->n; i++)
    if (a->source[i] >= 0 && partner[i] >= 0)
      link_rows(job, step, raw.part[i], a->source[i], b->source[partner[i]]);
  for (int i = 0; i < endless[0].n; i++)
    link_rows(job, step, endless[0].kind[i] / MT_ENDLESS_KINDS,
              endless[0].row[i], endless[1].row[endless_partner[i]]);
  return mt_poll_after(ctx, a->n);
}

mt_status mt_track(mt_context *ctx, const mt_space *space,
                   const mt_sequence *sequence, int *track) {
  const ptrdiff_t n_parts = (ptrdiff_t)sequence->n * space->n_parts;
  mt_essentials *essentials;
  int *first, total = 0;
  MT_NEW(ctx->keep, essentials, sequence->n);
  MT_NEW(ctx->keep, first, n_parts);
  for (ptrdiff_t j = 0; j < sequence->n; j++)
    MT_TRY(mt_find_essentials(ctx, ctx->keep, space,
                              sequence->parts + j * space->n_parts,
                              &essentials[j]));
  for (ptrdiff_t p = 0; p < n_parts; p++) {
    first[p] = total;
    total += sequence->parts[p].n;
  }
  mt_fill_ints(track, total, -1);
  linking job = {space, sequence, essentials, first, track};
  mt_stage(ctx, "Tracking", sequence->n - 1);
  MT_TRY(mt_parallel_for(ctx, sequence->n - 1, link_step, &job));
  /* A link points back, to an entry that already holds its track. */
  for (int i = 0, count = 0; i < total; i++)
    track[i] = track[i] < 0 ? count++ : track[track[i]];
  return MT_OK;
}
