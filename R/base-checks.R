# Each check returns its argument in the form that the code goes on with.

abort_argument <- function(arg, wanted, x) {
  raise("argument", ticked(arg), " must be ", wanted, ", not ", described(x),
        ".")
}

is_number <- function(x) is.numeric(x) && length(x) == 1 && !is.na(x)

bounds_text <- function(min, max, open = FALSE) {
  shown <- function(x) format(x, big.mark = ",", scientific = 6)
  lower <- paste(if (open) "above" else "of at least", shown(min))
  paste(c(
    "", if (is.finite(min)) lower,
    if (is.finite(max)) paste(if (is.finite(min)) "and" else "of", "at most",
                              shown(max))
  ), collapse = " ")
}

# `open` leaves `min` itself out.
check_number <- function(x, min = -Inf, max = Inf, open = FALSE,
                         arg = deparse(substitute(x))) {
  fits <- is_number(x) && all(is.finite(x), x >= min, x <= max, x > min | !open)
  if (!fits) {
    abort_argument(arg, paste0("a number", bounds_text(min, max, open)), x)
  }
  as.double(x)
}

check_count <- function(x, min = 1, max = Inf, arg = deparse(substitute(x))) {
  if (is_number(x) && x > .Machine$integer.max) {
    max <- min(max, .Machine$integer.max)
  }
  fits <- is_number(x) && all(x >= min, x <= max, x == round(x))
  if (!fits) {
    abort_argument(arg, paste0("a whole number", bounds_text(min, max)), x)
  }
  as.integer(x)
}

check_flag <- function(x, arg = deparse(substitute(x))) {
  if (!isTRUE(x) && !isFALSE(x)) abort_argument(arg, "TRUE or FALSE", x)
  isTRUE(x)
}

check_string <- function(x, arg = deparse(substitute(x))) {
  if (!is.character(x) || length(x) != 1 || is.na(x)) {
    abort_argument(arg, "one string", x)
  }
  x
}

# As match.arg(), but exact and classed.
check_choice <- function(x, choices, arg = deparse(substitute(x))) {
  if (identical(x, choices)) {
    return(choices[1])
  }
  if (!is.character(x) || length(x) != 1 || !x %in% choices) {
    abort_argument(arg, listed(quoted(choices), "or", Inf), x)
  }
  x
}

check_dots_empty <- function(...) {
  if (...length() == 0) {
    return(invisible())
  }
  given <- setdiff(...names(), c("", NA))
  if (length(given) > 0) {
    raise("argument", "Unknown argument ", listed(ticked(given)), ".")
  }
  raise("argument", "Too many unnamed arguments.",
        hint = "Give the later arguments by name.")
}

is_whole <- function(x) is.finite(x) & x == trunc(x)

# One or more numbers that each pass `check`, sorted and without repeats.
check_each <- function(x, check, arg, ...) {
  if (!is.numeric(x) || length(x) == 0) abort_argument(arg, "numbers", x)
  sort(unique(unlist(lapply(unname(x), check, ..., arg = arg))))
}
