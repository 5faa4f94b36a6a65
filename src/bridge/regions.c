#include "field/regions.h"
#include "bridge/fields.h"

static void read_terms(SEXP list, int n_vertices, mt_terms *terms) {
  const char *axes[] = {"x", "y", "z"};
  double size = 1;
  terms->n = mt_get_numbers(list, "n", 1, 100, false)[0];
  for (int axis = 0; axis < 3; axis++) {
    terms->extent[axis] = mt_get_length(list, axes[axis]) / terms->n;
    terms->factor[axis] = mt_get_doubles(list, axes[axis], MT_ANY_LENGTH);
    size *= terms->extent[axis];
  }
  if (size != n_vertices) mt_abort_field("terms");
}

static void read_tree(SEXP list, const mt_region_job *job, bool labelled,
                      SEXP results, int at, mt_regions *tree) {
  const char *names[] = {"birth", "death", "outer", "labels", "sums", ""};
  SEXP out = mt_set_named(results, at, names);
  tree->descending = mt_get_flag(list, "descending");
  tree->least = mt_get_double(list, "least");
  tree->n = mt_get_length(list, "branch");
  tree->branch = mt_get_ints(list, "branch", tree->n);
  tree->birth = mt_set_doubles(out, 0, tree->n);
  tree->death = mt_set_doubles(out, 1, tree->n);
  tree->outer = mt_set_ints(out, 2, tree->n);
  if (labelled) tree->labels = mt_set_ints(out, 3, job->source.field.n);
  if (job->terms.n > 0)
    tree->sums = mt_set_doubles(out, 4, tree->n * mt_sums_width(&job->terms));
}

/* The threads write straight into the vectors of `out`. */
static mt_status read_job(mt_context *ctx, SEXP args, SEXP list, SEXP out,
                          mt_region_job *job) {
  MT_TRY(mt_get_source(ctx, list, &job->source));
  const int n = job->source.field.n;
  if (mt_field(list, "with") != R_NilValue) {
    mt_source *with;
    MT_NEW(ctx->keep, with, 1);
    MT_TRY(mt_get_source(ctx, mt_field(list, "with"), with));
    if (with->field.n != n) mt_abort_field("with");
    job->with = with;
  }
  if (mt_field(list, "terms") != R_NilValue)
    read_terms(mt_field(list, "terms"), n, &job->terms);
  if (mt_get_flag(args, "simplified"))
    job->simplified = mt_set_doubles(out, 1, n);
  job->level = mt_get_double(args, "level");
  job->n_trees = mt_get_length(list, "trees");
  SEXP trees = mt_get_vector(list, "trees", VECSXP, job->n_trees);
  SEXP results = mt_set_list(out, 0, job->n_trees);
  MT_NEW_ZEROED(ctx->keep, job->trees, job->n_trees);
  for (int t = 0; t < job->n_trees; t++)
    read_tree(VECTOR_ELT(trees, t), job, mt_get_flag(args, "labels"), results,
              t, &job->trees[t]);
  return MT_OK;
}

static void count_from_one(int *indices, int n) {
  for (int i = 0; indices && i < n; i++) indices[i] = mt_index_to_r(indices[i]);
}

static mt_status field_regions(mt_context *ctx, SEXP args, SEXP result) {
  const char *names[] = {"trees", "simplified", ""};
  const int n = mt_get_length(args, "fields");
  SEXP given = mt_get_vector(args, "fields", VECSXP, n);
  SEXP list = mt_set_list(result, 0, n);
  mt_region_job *jobs;
  MT_NEW_ZEROED(ctx->keep, jobs, n);
  for (int f = 0; f < n; f++)
    MT_TRY(read_job(ctx, args, VECTOR_ELT(given, f),
                    mt_set_named(list, f, names), &jobs[f]));
  MT_TRY(mt_find_regions(ctx, jobs, n));
  for (const mt_region_job *job = jobs; job < jobs + n; job++)
    for (int t = 0; t < job->n_trees; t++) {
      count_from_one(job->trees[t].outer, job->trees[t].n);
      count_from_one(job->trees[t].labels, job->source.field.n);
    }
  return MT_OK;
}

SEXP ffi_field_regions(SEXP args) {
  const char *names[] = {"fields", ""};
  return mt_call(field_regions, args, names);
}
