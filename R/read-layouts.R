# Arrays of numbers that name no column, whether from text or from NumPy.

is_degree <- function(x) all(x %in% 0:20)

is_rising <- function(birth, death) isTRUE(all(birth <= death))

is_oriented <- function(birth, death) {
  step <- (death - birth)[is.finite(death)]
  !(any(step > 0, na.rm = TRUE) && any(step < 0, na.rm = TRUE))
}

# Places run one way, but for a few repeats, or the start of another scan.
is_places <- function(x) {
  step <- diff(x)
  all(is.finite(x)) && length(x) >= 5 &&
    (max(mean(step > 0), mean(step < 0)) >= 0.9 ||
       sum(step == 0) == 1 && is_one_way(unique(x)))
}

# As an instrument samples: by steps that change slowly.
is_axis <- function(x) {
  step <- diff(x)
  length(x) >= 4 && (is_one_way(x) || is_places(x)) &&
    mean(abs(diff(step)) <= abs(step[-1]) / 4) >= 0.75
}

# Coordinates that fill most of a grid, each point once, are never guessed at.
refuse_points <- function(axes) {
  sizes <- lengths(lapply(axes, unique))
  dense <- length(axes[[1]]) >= 0.6 * prod(sizes) && sum(sizes >= 3) > 1
  if (dense && !anyNA(axes, TRUE) && !anyDuplicated(do.call(cbind, axes))) {
    refuse_ambiguous(readings("format", c("points", "field")))
  }
}

# Row numbers cannot be what the layout has in its first column.
without_row_numbers <- function(numbers, layout) {
  n <- ncol(numbers)
  fits <- switch(layout, diagram = n == 4 || n == 3 && !is_degree(numbers[, 1]),
                 giotto = n == 4, perseus = n == 3, FALSE)
  counted <- fits && nrow(numbers) > 1 && is_count(numbers[, 1])
  if (counted) numbers[, -1] else numbers
}

# Each of these is NA if the matrix cannot have its layout, and TRUE if it
# suggests it. FALSE is a fit by chance, which another file may bear out.
layout_fit <- function(possible, suggested) if (possible) suggested else NA

diagram_fit <- function(numbers) {
  n <- ncol(numbers)
  birth <- numbers[, n - 1]
  death <- numbers[, n]
  # Rips pairs of degree 0 in giotto-tda's order of columns would also fall.
  is_rips <- n == 3 &&
    isTRUE(all(numbers[, -2] == 0, sum(!is_whole(birth)) > 1))
  # A spectrum whose values are below its wavelengths.
  is_even <- length(birth) >= 16 && is_axis(numbers[, 1])
  layout_fit(
    all(n <= 4, is_oriented(birth, death), is_degree(numbers[, n - 2])),
    is_rising(birth, death) || !any(is_rips, is_even)
  )
}

# giotto-tda sorts by degree.
giotto_fit <- function(numbers, is_diagram) {
  layout_fit(
    ncol(numbers) == 3 && is_degree(numbers[, 3]) &&
      is_rising(numbers[, 1], numbers[, 2]),
    any(numbers[, 1] < numbers[, 2]) && !(is_diagram && (
      is_rising(numbers[, 2], numbers[, 3]) || is.unsorted(numbers[, 3])
    ))
  )
}

perseus_fit <- function(numbers) {
  ends <- !numbers[, 2] %in% -1
  layout_fit(all(ncol(numbers) == 2, is_whole(numbers), numbers[, 1] >= 0,
                 is_rising(numbers[ends, 1], numbers[ends, 2])), !all(ends))
}

# Five columns are too common to take for a series's pairs without more.
cubical_fit <- function(numbers) {
  n <- ncol(numbers)
  layout_fit(
    n > 3 && n %in% names(cubical_axes) && is_degree(numbers[, 1]) &&
      all(is_whole(numbers[, -(1:3)]), is_rising(numbers[, 2], numbers[, 3])),
    any(numbers[, 3] > if (n > 5) numbers[, 2] else 1e308)
  )
}

# An infinite value is a death, unless all else speaks for a spectrum.
spectra_fit <- function(numbers) {
  n <- ncol(numbers)
  likely <- is_places(numbers[, 1]) || is_axis(numbers[, 1])
  endless <- any(is.infinite(numbers)) &&
    (n > 2 || is_rising(numbers[, 1], numbers[, 2]) || !is_axis(numbers[, 1]))
  layout_fit((likely || is_one_way(numbers[, 1])) && !endless, likely)
}

# In NumPy's files, where a field is `usual`, only rising pairs suggest anything
# else of more than two columns.
layout_fits <- function(numbers, usual) {
  n <- ncol(numbers)
  diagram <- diagram_fit(without_row_numbers(numbers, "diagram"))
  if (usual == "field" && !is.na(diagram)) {
    diagram <- n == 3 && is_degree(numbers[, 1]) &&
      are_pairs(numbers[, 2], numbers[, 3])
  }
  giotto <- giotto_fit(without_row_numbers(numbers, "giotto"), isTRUE(diagram))
  c(diagram = diagram, spectra = if (usual != "field") spectra_fit(numbers),
    giotto = giotto, perseus = perseus_fit(numbers),
    cubicalripser = cubical_fit(numbers))
}

# The layout of a matrix. `usual` is how its format is read without a word:
# "diagram" or "field". Arguments that only fields or only pairs take settle it.
guess_layout <- function(numbers, file, choice, usual) {
  if (ncol(numbers) == 2) usual <- "diagram"
  fits <- layout_fits(numbers, usual)
  if (any(choice$only_fields, lengths(choice[array_choices]) > 0)) {
    fits <- if (!is.na(fits["spectra"])) c(spectra = TRUE) else NA
  } else if (isTRUE(choice$only_pairs)) {
    fits <- fits[names(fits) != "spectra"]
  }
  options <- names(which(fits))
  if (ncol(numbers) > 4 && usual == "diagram" && all(options == "spectra")) {
    return("unknown")
  }
  guess(file, choice, "format", if (length(options) > 0) options else usual,
        names(which(!fits)), usual)
}

are_pairs <- function(birth, death) {
  is_rising(birth, death) && any(birth < death)
}

# giotto-tda pads its members to the same degrees, row for row.
stack_layout <- function(numbers, path) {
  width <- dim(numbers)[3]
  if (!width %in% 2:3 || !are_pairs(numbers[, , 1], numbers[, , 2])) {
    return("field")
  }
  degrees <- matrix(numbers[, , width], nrow(numbers))
  if (width == 2) {
    tell_reading(path, "format", "field", "diagram")
  } else if (is_degree(degrees) && all(t(degrees) == degrees[1, ])) {
    tell_reading(path, "format", "giotto", "field")
  } else {
    "field"
  }
}

# By its count of columns, the axes on which CubicalRipser gives a birth's
# place. The death's may follow.
cubical_axes <- c("3" = 0, "5" = 1, "6" = 3, "7" = 2, "9" = 3, "11" = 3)

layout_columns <- function(layout, n) {
  axes <- cubical_axes[as.character(n)]
  columns <- switch(layout,
    diagram = if (n %in% 2:4) utils::tail(c("field", diagram_columns), n),
    giotto = if (n == 3) c("birth", "death", "dimension"),
    perseus = if (n == 2) c("birth", "death"),
    cubicalripser = if (!is.na(axes)) {
      c(diagram_columns, coordinate_names[seq_len(axes)])
    }
  )
  if (is.null(columns)) {
    refuse_file("it has ", counted(n, "column"), ", which cannot be ",
                reading_names[[layout]], ".")
  }
  columns
}

# A matrix of pairs as a content. Errors give its `rows`.
pairs_content <- function(numbers, layout, rows = seq_len(nrow(numbers))) {
  numbers <- without_row_numbers(numbers, layout)
  names <- layout_columns(layout, ncol(numbers))
  columns <- lapply(stats::setNames(seq_along(names), names), function(k) {
    numbers[, k]
  })
  check_coefficient_field(columns[["field"]], rows)
  if (layout == "perseus") columns$death[columns$death %in% -1] <- Inf
  table_content(lined_table(mark_endless(columns[names != "field"]), rows))
}

# An array of members, pairs and columns. Rows of NaN are padding.
stack_content <- function(numbers, layout) {
  n <- nrow(numbers)
  at <- arrayInd(seq_len(n * ncol(numbers)), dim(numbers)[1:2])
  dim(numbers) <- c(nrow(at), dim(numbers)[3])
  kept <- rowSums(!is.na(numbers)) > 0
  content <- pairs_content(numbers[kept, , drop = FALSE], layout, at[kept, 2])
  content$table$member <- factor(at[kept, 1], seq_len(n))
  c(content, shared = TRUE)
}

# Some tools write the largest double or float for infinity.
mark_endless <- function(columns) {
  for (name in intersect(names(columns), c("birth", "death"))) {
    size <- abs(columns[[name]])
    endless <- which(size > 1.7976e308 | abs(size / 2^128 - 1) < 1e-5)
    columns[[name]][endless] <- columns[[name]][endless] * Inf
  }
  columns
}

check_coefficient_field <- function(field, lines) {
  bad <- which(!is_whole(as.double(field)) | field < 2 | field != field[1])[1]
  if (!is.na(bad)) {
    refuse_file(
      "of four columns, the first must be one coefficient field, not ",
      field[bad], ".", line = lines[bad],
      hint = "If this is not GUDHI's format, add a header or give `format`."
    )
  }
}

no_pairs <- function() {
  table_content(new_table(list(birth = double(), death = double())))
}
