# How each term of a design is resampled. ?mt_test gives the method.

# A plan for each term. Its units are the members, or else whole strata.
#   kind    "free", "within" strata, "whole" strata, or "flip" of whole strata
#   basis   orthonormal columns, a row for each unit: the model at this level
#   own     which of them are the term's
#   df      the residual degrees of freedom at this level
# With e = term_residuals(plan, y), shuffled by a column of draw_shuffles(), a
# term's sum of squares is that of crossprod(basis[, own], e), and the residual
# one is sum(e^2) less that of crossprod(basis, e).
#
# `y` has a row for each member, and shows whether residuals correlate in time.
# With `gram`, it holds the members' inner products instead.
term_plans <- function(design, y, gram = FALSE) {
  x <- standardised(design$x[, -1, drop = FALSE])
  assign <- design$assign[-1]
  strata <- design$strata %||% rep(1L, nrow(x))
  inner <- level_plan(if (max(strata) > 1) "within" else "free",
                      less_means(x, strata), assign, strata, max(strata))
  is_inner <- seq_along(design$labels) %in% inner$assign
  if (any(is_inner)) {
    check_room(inner, design$labels[is_inner][1])
    inner$kind <- kind_in_time(inner, y, gram)
  }
  lapply(seq_along(design$labels), function(term) {
    plan <- inner
    if (!is_inner[term]) {
      used <- assign <= term | !is_inner[assign]
      means <- less_means(stratum_means(x[, used, drop = FALSE], strata))
      plan <- level_plan("whole", means, assign[used], strata, 1)
      check_room(plan, design$labels[term])
    }
    plan$own <- plan$assign == term
    plan
  })
}

# `means` were taken out of the columns of `x`.
level_plan <- function(kind, x, assign, strata, means) {
  found <- orthonormal(x)
  list(kind = kind, strata = strata, basis = found$basis,
       assign = assign[found$columns], df = nrow(x) - means - ncol(found$basis))
}

check_room <- function(plan, label) {
  if (plan$df > 0) {
    return()
  }
  if (plan$kind == "whole") {
    raise("design", "The strata confound ", ticked(label), ": it is constant ",
          "within each, and the formula can fit all ", max(plan$strata),
          " exactly.", hint = paste(
            "It needs several strata at each of its values, or fewer terms",
            "before it. Do not put the strata themselves in the formula."
          ))
  }
  raise("design", "The strata confound ", ticked(label), ": with them, the ",
        "formula fits every member exactly.",
        hint = "Use fewer terms, or larger strata.")
}

# What the model leaves of `y` without the term, a row for each unit.
term_residuals <- function(plan, y, own = plan$own) {
  y <- if (plan$kind == "whole") {
    less_means(stratum_means(y, plan$strata))
  } else {
    less_means(y, plan$strata)
  }
  others <- plan$basis[, !own, drop = FALSE]
  y - others %*% crossprod(others, y)
}

# The inner products of those residuals, from the members'.
residual_gram <- function(plan, gram, own = plan$own) {
  term_residuals(plan, t(term_residuals(plan, gram, own)), own)
}

# A column `s` for each shuffle: unit i gets sign(s[i]) * e[abs(s[i]), ].
draw_shuffles <- function(plan, count) {
  n <- nrow(plan$basis)
  blocks <- plan$blocks %||% if (plan$kind == "flip") plan$strata
  if (!is.null(blocks)) {
    signs <- sample(c(-1L, 1L), max(blocks) * count, replace = TRUE)
    dim(signs) <- c(max(blocks), count)
    return(signs[blocks, , drop = FALSE] * seq_len(n))
  }
  strata <- if (plan$kind == "whole") rep(1L, n) else plan$strata
  units <- order(strata)
  `dim<-`(.Call(ffi_shuffle_within, list(
    units = units, strata = strata[units], count = as.integer(count),
    run = run_options()
  ))$shuffles, c(n, count))
}

# The share of shuffles that only rename the term's values: no p-value is lower.
idle_share <- function(plan) {
  local_seed(1)
  own <- plan$basis[, plan$own, drop = FALSE]
  probe <- drop(own %*% stats::rnorm(ncol(own)))
  share <- function(count) {
    shuffles <- draw_shuffles(plan, count)
    moved <- sign(shuffles) * probe[abs(shuffles)]
    mean(colSums(crossprod(own, moved)^2) > sum(probe^2) * (1 - 1e-9))
  }
  if (nrow(own) > 1000 || share(200) < 0.01) 0 else share(4000)
}

note_few_shuffles <- function(label, lowest) {
  if (lowest > 0.05 + 1e-9) {
    notify("The p-value of ", ticked(label), " cannot be expected below ",
           signif(lowest, 1), ": a test at 5% needs more members, or more ",
           "strata.", class = "mtpga_message_permutations")
  }
}

check_permutations <- function(permutations, min) {
  permutations <- check_count(permutations, min, 1e7)
  if (permutations %in% 1:18) {
    notify("No p-value can reach 0.05. Raise `permutations` to 19 or more.",
           class = "mtpga_message_permutations")
  }
  permutations
}

# How many shuffles of `n` units to draw at a time, to bound the memory.
shuffle_batches <- function(permutations, n) {
  batch <- max(2, min(1000, 1e6 %/% n))
  diff(unique(c(seq(0, permutations, batch), permutations)))
}

# Steps of a run are not independent, but whole runs are: "flip" gives all the
# residuals of a stratum one sign.
kind_in_time <- function(plan, y, gram) {
  runs <- sum(tabulate(plan$strata) > 1)
  found <- neighbour_correlation(plan, y, gram)
  # With ten runs a needless flip costs little power, and a missed one is wrong.
  if (found$p > if (runs >= 10) 0.2 else 0.01) {
    return(plan$kind)
  }
  seen <- paste0("The residuals of neighbouring members correlate (r = ",
                 sprintf("%.2f", found$r), ")")
  if (runs > 1) {
    if (found$p <= 0.01) {
      notify(seen, ", so the signs of whole strata are flipped.",
             class = "mtpga_message_time")
    }
    return("flip")
  }
  alert(seen, ".\nIf they are repeats or time steps, p-values may be far too ",
        "small: give `strata`.\nIf they are only sorted, the formula lacks ",
        "what they are sorted by.", class = "mtpga_warning_time")
  plan$kind
}

# The correlation `r` of each residual with the next of its stratum, and its
# one-sided permutation `p`.
neighbour_correlation <- function(plan, y, gram) {
  local_seed(1)
  e <- (if (gram) residual_gram else term_residuals)(plan, y, own = FALSE)
  # A sum for each column of `i` and `j`.
  products <- function(i, j) {
    if (gram) {
      return(.colSums(e[c(i + (j - 1) * nrow(e))], NROW(i), NCOL(i)))
    }
    i <- cbind(i)
    j <- cbind(j)
    vapply(seq_len(ncol(i)), function(k) sum(e[i[, k], ] * e[j[, k], ]), 0)
  }
  members <- order(plan$strata)
  steps <- which(diff(plan$strata[members]) == 0)
  from <- members[steps]
  to <- members[steps + 1]
  total <- products(members, members)
  whole <- if (gram) sum(abs(diag(y))) else sum(y^2)
  if (max(tabulate(plan$strata)) < 3 || total <= 1e-12 * whole) {
    return(list(r = 0, p = 1))
  }
  # Fitting the model makes neighbours differ; this gives that back.
  observed <- products(from, to) +
    sum(plan$basis[from, ] * plan$basis[to, ]) * total / plan$df
  shuffled <- double()
  # Most designs are cleared by the first few.
  while (length(shuffled) < 400 && sum(shuffled >= observed) < 20) {
    s <- draw_shuffles(plan, 40)
    shuffled <- c(shuffled, products(s[from, ], s[to, ]))
  }
  list(r = min(1, (observed - mean(shuffled)) / total * length(members) /
                 length(from)),
       p = (1 + sum(shuffled >= observed)) / (1 + length(shuffled)))
}
