infinite_hint <- paste(
  "Cap the infinite pairs with as_ensemble(x, infinite = <value>) or",
  "`infinite = \"cap\"`, or drop them with `infinite = \"drop\"`."
)

check_infinite <- function(infinite) {
  if (is.null(infinite) || identical(infinite, "keep")) {
    return(NULL)
  }
  if (is_number(infinite)) {
    return(check_number(infinite))
  }
  if (!identical(infinite, "drop") && !identical(infinite, "cap")) {
    abort_argument("infinite", "a number, \"cap\", \"drop\" or \"keep\"",
                   infinite)
  }
  infinite
}

has_infinite <- function(x) any(part_facts(x)$infinite)

finite_extremes <- function(x) {
  finite_range(unlist(lapply(all_parts(x), `[`, c("birth", "death")),
                      use.names = FALSE))
}

# `infinite` is NULL, "drop", "cap", one cap, or the caps for -Inf and Inf.
settle_infinite <- function(x, infinite) {
  if (is.null(infinite)) {
    return(x)
  }
  if (identical(infinite, "cap")) infinite <- finite_extremes(x)
  map_parts(x, function(part, member) {
    finite <- is.finite(part$birth) & is.finite(part$death)
    if (all(finite)) {
      part
    } else if (is.numeric(infinite)) {
      cap_part(part, rep_len(infinite, 2))
    } else if (is.null(part$parent)) {
      slice_part(part, which(finite))
    } else {
      abort_member(member, "a tree cannot lose its infinite root.",
                   hint = "Cap it with `infinite = <value>`.")
    }
  }, function(recipe) list(infinite = infinite))
}

# A diagram's pair born beyond the cap gets no persistence. A tree's infinite
# branches reach at least as far as its finite ones, so that they still nest.
cap_part <- function(part, caps) {
  own <- finite_range(c(part$birth, part$death))
  wide <- c(min(caps[1], own[1]), max(caps[2], own[2]))
  if (!is.null(part$parent)) caps <- wide
  # One cap cannot serve both ends of a pair from -Inf to Inf.
  both <- is.infinite(part$birth) & is.infinite(part$death)
  part$birth[both] <- wide[1 + (part$birth[both] > 0)]
  capped <- function(value, other) {
    value[value == Inf] <- pmax(caps[2], other[value == Inf])
    value[value == -Inf] <- pmin(caps[1], other[value == -Inf])
    value
  }
  part$death <- capped(part$death, part$birth)
  part$birth <- capped(part$birth, part$death)
  part
}

# Averages need finite pairs. The cap stays in the members' recipe.
finite_ensemble <- function(x) {
  if (!has_infinite(x)) {
    return(x)
  }
  caps <- finite_extremes(x)
  values <- unlist(lapply(all_parts(x), `[`, c("birth", "death")))
  notify("Infinite pairs are capped at ",
         listed(signif(caps[c(-Inf, Inf) %in% values], 7)),
         ", the most extreme finite value. Choose otherwise with ",
         "`infinite` in as_ensemble().")
  settle_infinite(x, caps)
}
