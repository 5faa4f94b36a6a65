# The explorer's `columns`, the first `infoCount` of which are the info's, and
# those to start with as `colour`, `by` and `time`, from the user's quosures.
explorer_columns <- function(fit, colour, by, time) {
  info <- as.list(fit$info)[-1]
  runs <- run_columns(fit$info, by, time)
  for (column in runs) info[[column$title]] <- column$values
  distances <- list("distance from the rest" = fit$costs[, 1],
                    residual = fit$costs[, ncol(fit$costs)])
  distances <- lapply(distances, \(x) rounded_beside(sqrt(x), fit$scores))
  columns <- c(info, distances)
  names(columns) <- make.unique(names(columns))
  layout <- as.list(pga_layout(fit))
  axes <- axis_names(fit_rank(fit))
  layout[axes] <- lapply(layout[axes], rounded_beside, fit$scores)
  table <- new_table(c(columns, layout[setdiff(names(layout), names(columns))]))
  chosen <- chosen_column(colour, table, "colour")
  if (!is.null(chosen)) columns[[chosen$title]] <- chosen$values
  position <- \(column) match(column$title %||% NA, names(columns), 0L) - 1L
  shown <- unname(Map(explorer_column, names(columns), columns,
                      names(columns) %in% runs$by$title))
  for (k in 1:2) shown[[length(info) + k]]$distances <- packed(distances[[k]])
  list(columns = shown, infoCount = length(info), colour = position(chosen),
       by = position(runs$by), time = position(runs$time))
}

# The `title` and `values` of the columns `by` and `time`, where there are any.
# What the user names must describe runs. A guess need not, as the page's menus
# can mend it.
run_columns <- function(info, by, time) {
  time_given <- given_value(time, info, "time")
  if (is.null(given_value(by, info, "by"))) by <- run_column(info, time_given)
  by <- chosen_column(by, info, "by")
  if (is.null(time_given)) {
    time <- tryCatch(member_runs(info, by$values)$time$title,
                     mtpga_error = \(error) Find(nzchar, time_columns(info)))
  } else if (!isFALSE(time_given)) {
    member_runs(info, by$values, time_given)
  }
  Filter(Negate(is.null),
         list(by = by, time = chosen_column(time, info, "time")))
}

# Computed distances, without the rounding errors of the scores.
rounded_beside <- function(values, scores) {
  signif(values * (abs(values) > 1e-12 * max(abs(scores))), 4)
}

# The colours are those of colour_scale(), but for months, which lie on a wheel,
# and for many runs or other groups in no order, which must be told apart.
explorer_column <- function(name, values, is_run = FALSE) {
  if (is.raw(values) || is.complex(values)) values <- as.character(values)
  if (is.character(values)) {
    values <- replace(page_text(values), is.na(values), NA)
  }
  month <- month_numbers(name, values)
  scale <- if (!is.null(month)) {
    list(level = month, colour = month_colours[month])
  } else if (is_run || is_discrete(values) || !any(is.finite(values))) {
    group_scale(values)
  } else {
    ramp_scale(values)
  }
  list(
    name = page_text(name), text = I(value_text(values)),
    colour = I(replace(scale$colour, is.na(scale$colour), other_colour)),
    level = from_zero(scale$level), ramp = scale$ramp
  )
}

month_colours <- grDevices::hcl(260 - 30 * 0:11, 60, 58 - 14 * cospi(0:11 / 6))

# From 1 to 12, or NULL if the values are not months.
month_numbers <- function(name, values) {
  spellings <- tolower(c(month.name, month.abb))
  if (grepl("^mon(th)?$|month.?(of|num|name)", name, ignore.case = TRUE)) {
    spellings <- c(spellings, 1:12, sprintf("%02d", 1:12))
  }
  found <- (match(tolower(values), spellings) - 1L) %% 12L + 1L
  if (!all(is.na(found)) && all(is.na(found) == is.na(values))) found
}

value_text <- function(values) {
  if (inherits(values, "difftime")) {
    return(paste(label_text(as.double(values)), units(values)))
  }
  page_text(if (is.double(values)) label_text(values) else values)
}

# The plots leave most features grey. Here each takes, by falling `need`, the
# colour that is furthest from grey and from those already `taken`.
with_more_colours <- function(colours, need,
                              taken = c(feature_palette, driver_palette)) {
  wheel <- expand.grid(h = 1:24 * 15, c = c(45, 85), l = c(30, 48, 66))
  taken <- c(other_colour, taken)
  all <- c(taken, do.call(grDevices::hcl, wheel))
  apart <- as.matrix(stats::dist(
    grDevices::convertColor(t(grDevices::col2rgb(all)) / 255, "sRGB", "Lab")
  ))
  nearest <- apply(apart[, seq_along(taken), drop = FALSE], 1, min)
  for (i in intersect(order(-need), which(colours == other_colour))) {
    best <- if (max(nearest) > 0) which.max(nearest) else 2 + i %% nrow(wheel)
    colours[i] <- all[best]
    nearest <- pmin(nearest, apart[, best])
  }
  colours
}

group_scale <- function(values) {
  groups <- factor(values)
  n <- nlevels(groups)
  colours <- group_colours(n)
  if (n > 8 && !is.ordered(values)) {
    colours <- with_more_colours(rep(other_colour, n), -seq_len(n), NULL)
  }
  # Steps that are named "t2" and "t10" are played in that order.
  rank <- seq_len(n)
  if (is.character(values)) rank <- order(natural_order(levels(groups)))
  list(level = rank[groups], colour = colours[groups])
}

ramp_scale <- function(values) {
  numbers <- as.numeric(values)
  numbers[!is.finite(numbers)] <- NA
  ends <- c(which.min(numbers), which.max(numbers))
  # Halved, so that the range cannot overflow.
  share <- (numbers / 2 - numbers[ends[1]] / 2) / diff(numbers[ends] / 2)
  if (ends[1] == ends[2]) share[!is.na(numbers)] <- 0.5
  palette <- ggplot2::scale_colour_viridis_c(end = 0.92)$palette
  list(
    level = match(numbers, sort(unique(numbers))), colour = palette(share),
    ramp = palette(0:8 / 8)
  )
}
