# Called by calibration.sh, from the package's folder.
library(mtpga)
`%||%` <- rlang::`%||%`
planted <- new.env()
sys.source("tests/testthat/helper-planted.R", planted)
options(mtpga.threads = 1)

arguments <- commandArgs(trailingOnly = TRUE)
is_count <- grepl("^[0-9]+$", arguments)
count <- as.integer(c(arguments[is_count], 500)[1])

# The percentages that each aim allows. Power must also reach `least_power`
# times that of permutation on the same data.
limits <- list(size = c(0, 9), power = c(0, 100), warned = c(90, 100),
               unwarned = c(0, 3), coverage = c(90, 100), right = c(90, 100),
               flagged = c(2, 8))
least_power <- 0.9

# A row for each of the shares that `trial` gives, named by their cases. Its
# attribute `permute` has the same by permutation.
cells <- function(aim, trial, ...) {
  trials <- lapply(seq_len(count), function(i) {
    suppressWarnings(suppressMessages(trial(...)), classes = "mtpga_warning")
  })
  found <- do.call(rbind, trials)
  permuted <- do.call(rbind, lapply(trials, attr, "permute")) %||% (NA * found)
  rows <- data.frame(
    case = colnames(found), aim = aim, sets = count,
    percent = 100 * colMeans(found),
    se = 100 * apply(found, 2, stats::sd) / sqrt(count),
    permute = 100 * colMeans(permuted),
    least = vapply(unname(limits[aim]), min, 0),
    most = vapply(unname(limits[aim]), max, 0)
  )
  is_power <- rows$aim == "power"
  rows$least[is_power] <- least_power * rows$permute[is_power]
  rows$met <- rows$least <= rows$percent & rows$percent <= rows$most
  rows <- rapply(rows, round, "numeric", how = "replace", digits = 1)
  writeLines(sprintf("%-6s %-8s %5.1f%% (%.1f to %.1f)  %s",
                     ifelse(rows$met, "", "MISSED"), rows$aim, rows$percent,
                     rows$least, rows$most, rows$case))
  rows
}

# Trees of eight hills, whose heights differ by `moves`: members by hills.
hills <- function(moves) planted$hill_trees(t(t(moves) + planted$hill_heights))

# Unequal, so that the variation is not the same in every direction.
hill_sd <- c(0.02, 0.09, 0.02, 0.065, 0.02, 0.045, 0.02, 0.02)

noise <- function(n, sd = hill_sd) {
  matrix(stats::rnorm(n * length(sd), sd = sd), n, byrow = TRUE)
}

effect <- function(values, hill) outer(values, seq_len(8) == hill)

# Noise that each step of a run keeps 0.8 of.
drift <- function(run) {
  moves <- noise(length(run))
  for (i in which(duplicated(run))) {
    moves[i, ] <- 0.8 * moves[i - 1, ] + 0.6 * moves[i, ]
  }
  moves
}

# A study has members `x`, a `formula`, its `strata`, and for each term a `case`
# and whether it is `real`. In this one, hill 2 moves by `strength` standard
# errors along `value`, and each member's noise is scaled by its `spread`.
one_term <- function(case, value, spread = 1, strength = 0, strata = NULL) {
  n <- length(value)
  centred <- value - stats::ave(value, strata %||% rep(1, n))
  moves <- spread * noise(n)
  if (strength > 0) {
    slope <- strength * hill_sd[2] / sqrt(sum(centred^2))
    moves <- moves + effect(slope * centred, 2)
  }
  # At this scale no hill passes another, so spread does not move the mean.
  moves <- moves / 4
  if (!is.null(strata)) moves <- moves + noise(max(strata))[strata, ] / 4
  list(x = hills(moves), formula = ~value, strata = strata, case = case,
       real = strength > 0)
}

in_strata <- function(case, strata) {
  if (is.null(strata)) case else paste0(case, ", in ", strata, " strata")
}

dealt <- function(strata, n) if (!is.null(strata)) rep_len(seq_len(strata), n)

# `spreads` are those of the two groups.
groups <- function(sizes, spreads = c(1, 1), strength = 0, strata = NULL) {
  case <- paste("groups of", sizes[1], "and", sizes[2])
  if (max(spreads) > 1) {
    case <- paste0(case, ", the ", c("small", "large")[which.max(spreads)],
                   " one ", max(spreads), " times as spread")
  }
  function() {
    one_term(in_strata(case, strata), rep(1:0, sizes), rep(spreads, sizes),
             strength, dealt(strata, sum(sizes)))
  }
}

# The spread is in proportion to the dose.
fanning <- function(n, strata = NULL) {
  function() {
    dose <- stats::rexp(n)
    one_term(in_strata("skewed dose whose spread grows", strata), dose, dose,
             strata = dealt(strata, n))
  }
}

dosed <- function(case, draw, strength = 0) {
  function() one_term(case, draw(20), strength = strength)
}

interaction <- function(hill, dose_is) {
  function() {
    dose <- stats::runif(24)
    list(x = hills(noise(24) + effect(0.5 * dose, hill)),
         formula = ~ dose * gl(2, 1, 24), real = c(TRUE, FALSE, FALSE),
         case = paste0(c("", "groups beside a ", "interaction beside a "),
                       dose_is))
  }
}

paired <- function(strength) {
  function() {
    one_term("10 pairs, before and after", rep(0:1, each = 10),
             strength = strength, strata = rep(1:10, 2))
  }
}

# Each subject is in one arm, and is measured `times()` times.
subjects <- function(case, arms, spreads, times) {
  function() {
    subject <- rep(seq_len(sum(arms)), times())
    arm <- rep(1:2, arms)[subject]
    moves <- noise(sum(arms))[subject, ] + 0.5 * noise(length(subject))
    list(x = hills(spreads[arm] * moves), formula = ~arm, strata = subject,
         case = case)
  }
}

trend <- function() {
  run <- rep(1:8, each = 6)
  list(x = hills(drift(run)), formula = ~ rep(1:6, 8), strata = run,
       case = "trend in 8 runs, autocorrelation 0.8")
}

unequal <- list(c(2, 1), c(4, 1), c(1, 2), c(1, 4))

null_designs <- c(
  groups(c(5, 15)), dosed("skewed dose", stats::rexp), paired(0),
  interaction(1, "real dose"),
  # The hill passes others, so no branch is linear in the dose.
  interaction(4, "dose that reorders hills"),
  subjects("12 subjects of 1 to 5 measures", c(6, 6), c(1, 1),
           function() sample(5, 12, replace = TRUE)),
  trend,
  lapply(unequal, groups, sizes = c(5, 25)),
  lapply(unequal, groups, sizes = c(10, 40)), fanning(30),
  groups(c(5, 25), c(4, 1), strata = 5), groups(c(5, 25), c(1, 4), strata = 5),
  groups(c(10, 40), c(4, 1), strata = 10), fanning(30, 5), fanning(36, 12),
  subjects("5 and 25 subjects twice, the 5 are 4 times as spread", c(5, 25),
           c(1, 0.25), function() rep(2, 30))
)

real_designs <- c(
  groups(c(12, 12), strength = 3.5), groups(c(4, 4), strength = 4.5),
  groups(c(10, 40), strength = 3.5), groups(c(5, 25), strength = 3.5),
  dosed("even dose", stats::runif, 3.5), dosed("skewed dose", stats::rexp, 3.5),
  paired(4), groups(c(12, 12), strength = 3.5, strata = 3),
  groups(c(24, 24), strength = 3.5, strata = 12)
)

# For each term, whether each function rejects it. A regression does if any of
# its branches is named.
rejected <- function(study, d, resample) {
  test <- mt_test(d, study$formula, permutations = 199, strata = study$strata,
                  resample = resample)
  effects <- mt_regress(study$x, study$formula, strata = study$strata,
                        permutations = 199, resample = resample)$effects
  least <- tapply(effects$p.value, effects$term, min)[test$term]
  stats::setNames(c(test$p.value, least) <= 0.05,
                  outer(study$case, c("mt_test", "mt_regress"),
                        function(case, call) paste0(call, ": ", case)))
}

rejections <- function(design) {
  real <- design()$real %||% FALSE
  cells(ifelse(rep(real, 2), "power", "size"), function() {
    study <- design()
    d <- mt_dist(study$x)
    structure(rejected(study, d, "flip"),
              permute = if (any(real)) rejected(study, d, "permute"))
  })
}

studies <- list()

studies$power <- function() lapply(real_designs, rejections)

studies$size <- function() {
  warned <- function(run, case) {
    warning <- rlang::catch_cnd(
      mt_test(hills(drift(run)), ~ seq_along(run), permutations = 199),
      "mtpga_warning_time"
    )
    stats::setNames(!is.null(warning), case)
  }
  c(lapply(null_designs, rejections), list(
    cells("warned", warned, rep(1, 24), "one run of 24, autocorrelation 0.8"),
    cells("unwarned", warned, 1:24, "24 independent members")
  ))
}

# `draw(n)` gives members; the truth is a fit to 20,000 of them.
coverage <- function(case, draw, n, rank, metric, strata = NULL) {
  truth <- suppressMessages(pga(draw(20000), rank, metric))
  shares <- tidy(truth, "variance")$projected
  cells("coverage", function() {
    x <- draw(n)
    fit <- pga(x, rank, metric)
    found <- pga_bootstrap(fit, 30, strata = strata)
    true <- c(shares,
              mtpga:::align_axes(predict(truth, x), predict(fit))$scores)
    held <- found$lower <= true & true <= found$upper
    stats::setNames(
      c(held[seq_len(rank)], mean(held[-seq_len(rank)])),
      paste0(case, ": ", c(paste("share of axis", seq_len(rank)), "scores"))
    )
  })
}

studies$bootstrap <- function() {
  noisy <- function(n) {
    planted$flat_diagrams(noise(n, c(0.3, rep(0.1, 30))))
  }
  modes <- function(n) planted$hill_trees(planted$planted_heights(n, 2))
  pairs <- function(n) {
    hills(noise(n / 2)[rep(seq_len(n / 2), 2), ] + 0.2 * noise(n))
  }
  list(
    coverage("20 diagrams, 1 pair varies, 30 noisy", noisy, 20, 1, "diagram"),
    coverage("20 trees, 2 modes", modes, 20, 2, "firm"),
    coverage("10 subjects twice", pairs, 20, 1, "firm", rep(1:10, 2))
  )
}

studies$cv <- function() {
  trial <- function(modes, rank, case) {
    sd <- rep(0.005, 8)
    sd[1 + seq_len(modes)] <- c(0.09, 0.065, rep(0.045, 4))[seq_len(modes)]
    best <- pga_cv(hills(noise(20, sd)), rank, folds = 4)$best
    stats::setNames(best[min(modes, rank) + 1], case)
  }
  list(cells("right", trial, 0, 3, "no mode, 3 tried"),
       cells("right", trial, 2, 3, "2 modes, 3 tried"),
       cells("right", trial, 6, 2, "6 modes, 2 tried"))
}

studies$outliers <- function() {
  trial <- function(metric) {
    x <- planted$hill_trees(planted$planted_heights(30, 2))
    fit <- stored <- pga(x[1:20], metric = metric)
    stored[c("data", "matching")] <- list(NULL)
    flagged <- function(...) mean(pga_outliers(..., folds = 4)$outlier)
    stats::setNames(
      c(flagged(fit, x[21:30]), flagged(fit), flagged(stored, x[21:30])),
      paste0(metric, ": ", c("new members", "the fit's own",
                             "new, by a fit from a file"))
    )
  }
  # Steps lie close to their run's centre, which is the hardest case.
  runs <- function(k) {
    run <- c(rep(seq_len(k), each = 5), k + 1:10)
    x <- hills(noise(k + 10)[run, ] + 0.2 * noise(length(run)))
    found <- pga_outliers(pga(x[run <= k]), x[run > k], strata = run[run <= k])
    stats::setNames(mean(found$outlier),
                    paste("firm: new runs, by", k, "runs of 5 steps"))
  }
  c(lapply(c("diagram", "firm"), cells, aim = "flagged", trial = trial),
    lapply(c(4, 6), cells, aim = "flagged", trial = runs))
}

record <- function(rows, path = "vignettes/results/calibration.csv") {
  kept <- if (file.exists(path)) utils::read.csv(path)
  table <- rbind(kept[kept$study %in% setdiff(names(studies), rows$study), ],
                 rows)
  utils::write.csv(table[order(match(table$study, names(studies))), ], path,
                   row.names = FALSE)
}

chosen <- if (all(is_count)) names(studies) else arguments[!is_count]
stopifnot(chosen %in% names(studies))
found <- do.call(rbind, lapply(chosen, function(study) {
  set.seed(1)
  rows <- cbind(study, do.call(rbind, unname(studies[[study]]())))
  if (count >= 500) record(rows)
  rows
}))

missed <- found[!found$met %in% TRUE, ]
if (nrow(missed) > 0) {
  stop("Missed:", paste0("\n  ", missed$study, ", ", missed$aim, ": ",
                         missed$case), call. = FALSE)
}
