#' Is the effect real?
#'
#' A test on the members' exact distances (PERMANOVA), of groups or of the terms
#' of a formula. For numbers on a line, its statistics are those of the analysis
#' of variance. Its p-values allow for groups that differ in spread.
#'
#' A formula is read as by [lm()]: a numeric column is a number, and
#' interactions and `splines::ns()` work. Terms are added in order, so each is
#' credited with what the earlier ones leave. `r.squared` is its share of the
#' total sum of squares (all pairs' squared distances over \eqn{n}), and
#' `statistic` is its mean square over the residual one. Both equal those of
#' `vegan::adonis2(by = "terms")`, with or without `strata`.
#'
#' Groups that were found by clustering these members will always differ. And
#' where noise makes features trade places, more spread really moves the mean
#' tree: groups whose fields differ only in spread are then told apart.
#'
#' @section The p-value:
#' It is \eqn{(1 + b) / (1 + B)}, where \eqn{b} of \eqn{B} resamples are as
#' extreme as the data. What is resampled is the residuals of the model without
#' the term, so that a real effect of one term does not disturb the test of
#' another.
#'
#' * `"flip"` is a wild bootstrap. Each residual is divided by the root of one
#'   less its leverage, and gets a random sign, so each member keeps its own
#'   spread. The model behind these residuals gives less weight to members that
#'   are predicted to vary more. The statistic is studentised:
#'   \eqn{tr(PG) / tr(RWRG)}, where \eqn{G} holds the members' inner products,
#'   \eqn{P} projects on the term, \eqn{R} on the full model's residuals, and
#'   \eqn{W} is diagonal with \eqn{P_{ii} / R_{ii}}.
#' * `"permute"` permutes the residuals (Freedman and Lane), and compares
#'   \eqn{F}. It assumes equal spread: a small group that only varies more is
#'   rejected far too often. Where spread is equal, it has more power for a
#'   small group or a skewed dose.
#'
#' @section Related members:
#' Members of one subject, run or year are not independent: give that as
#' `strata`, and leave it out of the formula. Each term is then judged against
#' the variation at its own level, as by [aov()] with `Error(strata)`.
#'
#' * A term that varies within strata, such as before and after, is tested
#'   within them: differences between strata play no part. Signs are flipped for
#'   whole strata if they are pairs or there are twelve or more, and else for
#'   each member. `"permute"` permutes within each stratum.
#' * A term that does not, such as a subject's treatment, is tested among whole
#'   strata. Each counts once, by its centre, whatever its size.
#' * Steps of a run are not independent. If the residuals of members that follow
#'   one another in a stratum correlate, either method flips the signs of whole
#'   strata. That is done on clear evidence (p below 0.01, with a message) or,
#'   with ten strata or more, on slight evidence (0.2). It takes six strata to
#'   reach 5%. A single run has no valid test, and gets a warning. So do
#'   independent members that are sorted by something the formula lacks.
#'
#' @section Conditions:
#' A missing covariate is an error that names the member. A term that the
#' strata or the earlier terms confound is an `mtpga_error_design`. The others
#' have the classes `mtpga_warning_time`, `mtpga_message_time`,
#' `mtpga_message_permutations` (too few resamples, members or strata) and
#' `mtpga_message_measurement` (groups that look like numbers).
#'
#' @param x An [mt_ensemble], anything that [as_ensemble()] takes, a fit from
#'   [pga()] (for its members, info and metric), or a [stats::dist].
#' @param groups A one-sided formula of info columns or variables. Or [each
#'   member's group][mt_info]: a vector, or an info column.
#' @param permutations A whole number: how many resamples to draw, with R's
#'   random numbers; at most 10 million.
#' @param strata [A label for each member][mt_info], the same for related ones,
#'   or `NULL` if all are independent.
#' @param resample One string: `"flip"` or `"permute"`.
#' @inheritParams mt_dist
#' @return For a formula, a data frame of class `mt_test`, with a row for each
#'   `term`: `df`, `r.squared`, `statistic` and `p.value`. For groups, an
#'   `htest` whose `estimate` is R-squared. The table has `tidy()` and
#'   [autoplot()][autoplot.mt_test] methods.
#' @references Anderson, M. J. (2001) A new method for non-parametric
#'   multivariate analysis of variance. *Austral Ecology* 26, 32-46.
#'
#'   Wu, C. F. J. (1986) Jackknife, bootstrap and other resampling methods in
#'   regression analysis. *Annals of Statistics* 14, 1261-1295.
#' @seealso `vignette("inference")` has the measured error rates.
#' @examples
#' trees <- merge_trees(simulate_fields(12, seed = 1))
#' set.seed(1)
#' mt_test(trees, "class")
#' dose <- runif(12)
#' mt_test(trees, ~ class + dose, permutations = 999)
#' mt_test(trees, ~dose, strata = class, permutations = 999)
#' @export
mt_test <- function(x, groups, metric = NULL, ..., permutations = 9999,
                    threads = NULL, progress = interactive(), strata = NULL,
                    resample = c("flip", "permute")) {
  check_dots_empty(...)
  if (missing(groups)) raise("argument", "`groups` must be given.")
  label <- paste(short_code(substitute(x)), "by",
                 short_code(substitute(groups)))
  permutations <- check_permutations(permutations, 1)
  resample <- check_choice(resample, names(test_titles))
  members <- tested_members(x, metric)
  groups <- given_value(rlang::enquo(groups), members$info, "groups", TRUE)
  strata <- member_strata(rlang::enquo(strata), members$info)
  design <- if (rlang::is_formula(groups)) {
    new_design(groups, members$info, strata, "groups")
  } else {
    group_design(groups, members$info, strata, resample)
  }
  d <- members$d %||% mt_dist(members$x, metric = members$metric,
                              threads = threads, progress = progress)
  squares <- scaled_squares(d)
  found <- if (is.null(design$x)) {
    test_groups(squares, design$codes, permutations, threads, progress)
  } else {
    test_terms(squares, design, resample, permutations, threads, progress)
  }
  if (rlang::is_formula(groups)) {
    return(found)
  }
  structure(list(
    statistic = c(F = found$statistic),
    parameter = c(groups = found$df + 1, permutations = permutations),
    p.value = found$p.value, estimate = c("R-squared" = found$r.squared),
    method = paste(c(test_titles[[resample]], unname(attr(found, "shuffled"))),
                   collapse = ", "),
    data.name = label
  ), class = "htest")
}

test_titles <- c(flip = "Wild bootstrap test on distances (PERMANOVA)",
                 permute = "Permutation test on distances (PERMANOVA)")

# do.call() puts whole objects in a call.
short_code <- function(code) deparse(code, width.cutoff = 60, nlines = 1)

# The members' `info`, with their distances `d`, or else `x` and `metric`.
tested_members <- function(x, metric) {
  if (inherits(x, "dist")) {
    if (!is.null(metric)) {
      raise("argument", "`metric` cannot be given with distances.")
    }
    members <- dist_members(x, "x", "input") %||% seq_len(attr(x, "Size"))
    return(list(d = x, info = new_table(list(member = as.character(members)))))
  }
  metric <- metric %||% own_metric(x)
  x <- as_ensemble(x)
  list(x = x, metric = metric, info = info_table(x))
}

# To permute independent members, their `codes` do: quicker for many groups.
group_design <- function(groups, info, strata, resample) {
  codes <- member_groups(groups, info, "groups")
  hint <- if (is_measurement(member_values(groups, info, "groups"))) {
    paste0("To test it as a number, use a formula: `~ ",
           if (rlang::is_string(groups)) groups else "dose", "`.")
  }
  if (max(codes, 0) < 2) {
    raise("argument", "`groups` must hold at least 2 groups.")
  }
  if (!anyDuplicated(codes)) {
    raise("argument", "`groups` puts each member in a group of its own.",
          hint = hint)
  }
  if (!is.null(hint)) {
    notify("`groups` looks like a measurement, but its ", max(codes),
           " values are taken as unordered groups.\n", hint,
           class = "mtpga_message_measurement")
  }
  if (is.null(strata) && resample == "permute") {
    return(list(codes = codes))
  }
  info <- new_table(list(member = info$member, groups = factor(codes)))
  new_design(~groups, info, strata)
}

# A few consecutive whole numbers are likelier to be codes.
is_measurement <- function(values) {
  distinct <- if (is.numeric(values)) sort(unique(values))
  length(distinct) > 5 || (length(distinct) > 2 && any(diff(distinct) != 1))
}

# In this unit no square overflows, and F is the same.
scaled_squares <- function(d) {
  if (max(d) == 0) {
    raise("input", "All distances are 0, so there is nothing to test.")
  }
  (as.double(d) / max(d))^2
}

# `count_extreme(count)` draws that many permutations of `n` units, and counts
# those as extreme as the data.
permutation_p <- function(n, permutations, progress, count_extreme) {
  extreme <- each_step(shuffle_batches(permutations, n), "Permutations",
                       progress, count_extreme)
  (1 + sum(unlist(extreme))) / (1 + permutations)
}

test_groups <- function(squares, groups, permutations, threads, progress) {
  n <- length(groups)
  total <- sum(squares) / n
  within <- function(labels) {
    .Call(ffi_within_groups, list(
      squares = squares, labels = labels, n = n, run = run_options(threads)
    ))$within
  }
  sizes <- tabulate(groups)
  renamings <- sum(lfactorial(sizes), lfactorial(tabulate(sizes)))
  note_few_shuffles("groups", exp(renamings - lfactorial(n)))
  observed <- within(groups)
  df <- max(groups) - 1
  list(
    df = df, r.squared = (total - observed) / total,
    statistic = (total - observed) / df / (observed / (n - df - 1)),
    p.value = permutation_p(n, permutations, progress, function(count) {
      labels <- .Call(ffi_relabel, list(
        labels = groups, count = as.integer(count), run = run_options()
      ))$labels
      # A tie counts, though rounding may have broken it.
      sum(within(labels) <= observed * (1 + 1e-10))
    })
  )
}

test_terms <- function(squares, design, resample, permutations, threads,
                       progress) {
  n <- nrow(design$x)
  gram <- gram_of(squares, n)
  total <- sum(diag(gram))
  plans <- Map(function(plan, label) {
    resampling_plan(plan, resample, label,
                    squares = diag(residual_gram(plan, gram, own = FALSE)))
  }, term_plans(design, gram, gram = TRUE), design$labels)
  basis <- orthonormal(standardised(design$x[, -1, drop = FALSE]))$basis
  sums <- c(rowsum(colSums(basis * gram %*% basis), design$assign[-1]))
  df <- tabulate(design$assign)
  residual_df <- n - ncol(design$x)
  residual <- total - sum(sums)
  if (abs(residual) < 1e-13 * total) residual <- 0
  shuffled <- c(flip = "signs of whole strata flipped", switch(
    resample,
    flip = c(within = "signs flipped within strata",
             whole = "signs of the strata's centres flipped"),
    permute = c(within = "permuted within strata",
                whole = "whole strata permuted")
  ))
  new_table(
    list(
      term = design$labels, df = df, r.squared = sums / total,
      statistic = sums / df / (residual / residual_df),
      p.value = vapply(plans, term_p, 0, gram, permutations, threads, progress)
    ), "mt_test", permutations = permutations, resample = resample,
    shuffled = if (!is.null(design$strata)) {
      stats::setNames(shuffled[vapply(plans, `[[`, "", "kind")], design$labels)
    }
  )
}

# The inner products of centred points with these squared distances (Gower).
gram_of <- function(squares, n) {
  half <- matrix(0, n, n)
  half[sequence((n - 1):1, seq(2, by = n + 1, length.out = n - 1))] <- squares
  less_means(t(less_means(half + t(half)))) / -2
}

term_p <- function(plan, gram, permutations, threads, progress) {
  products <- residual_gram(plan, gram)
  if (sum(diag(products)) <= 1e-13 * sum(diag(gram))) {
    return(1)
  }
  judge <- if (is.null(plan$blocks)) permutation_judge else flip_judge
  is_extreme <- judge(plan, products, threads)
  max(plan$lowest, permutation_p(nrow(products), permutations, progress, \(k) {
    sum(is_extreme(draw_shuffles(plan, k)))
  }))
}

# The quadratic form `gram` of each shuffled column: columns by shuffles.
shuffled_forms <- function(gram, columns, shuffles, threads) {
  matrix(.Call(ffi_spread_along, list(
    gram = gram, basis = columns, shuffles = shuffles, n = nrow(gram),
    run = run_options(threads)
  ))$squares, NCOL(columns))
}

# A judge says which shuffles are as extreme as the data. A tie counts, though
# rounding may have broken it.
permutation_judge <- function(plan, products, threads) {
  total <- sum(diag(products))
  # Rises with F, and is finite where the model fits exactly.
  strength <- function(shuffles) {
    squares <- shuffled_forms(products, plan$basis, shuffles, threads)
    own <- colSums(squares[plan$own, , drop = FALSE])
    own / pmax(total - colSums(squares) + own, 1e-13 * total)
  }
  observed <- strength(seq_len(nrow(products)))
  function(shuffles) strength(shuffles) >= observed - 1e-10
}

# The term's sum of squares and its error are both quadratic forms in the signs.
# So their ratio reaches the observed one where a single form is not negative,
# and a flip costs n^2 / 2 products, however large the model.
flip_judge <- function(plan, products, threads) {
  own <- plan$basis[, plan$own, drop = FALSE]
  error <- tcrossprod(plan$model, plan$partners / 2)
  error <- error + t(error) + diag(plan$weights)
  effect <- sum(own * products %*% own)
  form <- (tcrossprod(own) * max(sum(error * products), 0) - error * effect) *
    plan$rescale(t(plan$rescale(products)))
  tie <- 1e-11 * sum(abs(form))
  function(shuffles) {
    shuffled_forms(form, rep(1, nrow(form)), shuffles, threads) >= -tie
  }
}

#' @export
print.mt_test <- function(x, digits = 3, ...) {
  if (is_number(attr(x, "permutations"))) {
    resample <- attr(x, "resample") %||% "permute"
    draw <- if (resample == "flip") "sign flip" else "permutation"
    cat(test_titles[resample], "\nTerms added in order; ",
        counted(attr(x, "permutations"), draw), "\n\n", sep = "")
  }
  print(as.data.frame(x), digits = digits, row.names = FALSE, ...)
  shuffled <- attr(x, "shuffled")[x[["term"]]]
  if (length(shuffled) > 0) {
    writeLines(c("", paste0(names(shuffled), ": ", shuffled)))
  }
  invisible(x)
}

#' @export
tidy.mt_test <- function(x, ...) tidy.mt_cv(x, ...)
