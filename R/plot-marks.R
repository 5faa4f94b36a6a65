# The layers that draw a scene's table on its stage; see plot-scene.R.

# Numbered discs with a white rim, which show on any ground; hollow for a
# feature that is absent. Parts differ in shape, which has a `key`. With
# `outlines`, the discs stand clear of them.
mark_layers <- function(table, stage, pen, size = 4.5, key = TRUE,
                        outlines = NULL) {
  marks <- kind_rows(table, c("mark", "absent"))
  marks$.size <- rep_len(size, nrow(marks))
  marks <- staged(rows_of(marks, order(-marks$.size)), stage)
  marks <- with_columns(marks, disc_places(marks, table, stage, outlines))
  at <- aes(.data$.disc_across, .data$.disc_up)
  shaped <- aes(!!!at, shape = .data$part)
  hollow <- rows_of(marks, marks$kind == "absent")
  filled <- rows_of(marks, marks$kind == "mark")
  number <- aes(!!!at, label = sub(".* ", "", .data$label))
  parts <- unique(as.character(table$part))
  list(
    leader_layers(marks, pen, length(stage$axes) == 1),
    geom_point(shaped, marks, colour = "white", size = marks$.size + 0.9,
               show.legend = FALSE),
    pen_layer(geom_point, pen, shaped, data = marks, size = marks$.size),
    geom_text(number, filled, colour = "white", fontface = "bold",
              size = number_size(filled)),
    if (nrow(hollow) > 0) {
      list(geom_point(shaped, hollow, colour = "white",
                      size = hollow$.size - 0.9, show.legend = FALSE),
           geom_text(number, hollow, colour = ink_colour,
                     size = number_size(hollow)))
    },
    if (length(stage$axes) > 1 && any(marks$.aside) && is.null(outlines)) {
      geom_point(aes(.data$.across, .data$.up), rows_of(marks, marks$.aside),
                 shape = 21, fill = "white", colour = ink_colour, size = 1.2)
    },
    ggplot2::scale_shape_manual(
      "Part", values = part_shapes(parts),
      guide = if (key && length(parts) > 1) "legend" else "none"
    )
  )
}

part_shapes <- function(parts) {
  parts <- parts[order(parts != "split", parts)]
  stats::setNames(rep_len(c(19, 15, 17), length(parts)), parts)
}

number_size <- function(marks) {
  marks$.size * pmin(0.6, 1.15 / nchar(sub(".* ", "", marks$label)))
}

# A disc takes the nearest spot that is clear of the earlier ones. On a curve it
# stands beyond its peak, which it would hide. Sizes on the page are a guess,
# for a figure of the usual size.
disc_places <- function(marks, table, stage, outlines) {
  size <- marks$.size / 4.5
  if (length(stage$axes) == 1) {
    unit <- c(0.035 * diff(stage$axes[[1]]$limits),
              0.07 * diff(finite_range(c(table$birth, table$death))) *
                sqrt(min(nlevels(table$panel), 4)))
    tries <- cbind(0, seq(1.1, 5, by = 0.55))
    page <- list(x = c(-Inf, Inf), y = c(-Inf, Inf))
    outwards <- ifelse(marks$birth >= marks$death, 1, -1)
  } else {
    spans <- page_lengths(stage$axes)
    frames <- stage_frames(stage)
    page <- list(x = range(frames[c("x0", "x1")]),
                 y = range(frames[c("y0", "y1")]))
    unit <- 0.05 * (max(spans[1:2]) + sum(spans[-(1:2)])) *
      nlevels(table$panel)^0.4 / c(1, stage$axes[[2]]$stretch)
    turn <- c(0, 4, 2, 6, 1, 3, 5, 7) / 4
    tries <- rbind(if (is.null(outlines)) 0,
                   c(1.6, 2.6, 3.6) %x% cbind(cospi(turn), sinpi(turn)))
    outwards <- rep(1, nrow(marks))
  }
  unit[unit == 0] <- 1
  x <- marks$.across / unit[1]
  y <- marks$.up / unit[2]
  for (i in seq_along(x)) {
    earlier <- which(marks$panel[seq_len(i - 1)] == marks$panel[i])
    at_x <- x[i] + tries[, 1] * size[i]
    at_y <- y[i] + tries[, 2] * size[i] * outwards[i]
    apart <- sqrt(outer(at_x, x[earlier], `-`)^2 +
                    outer(at_y, y[earlier], `-`)^2)
    clashes <- colSums(t(apart) < 0.42 * (size[i] + size[earlier]))
    margin <- 0.4 * size[i] * c(1, -1)
    outside <- at_x != clamped(at_x, page$x / unit[1] + margin) |
      at_y != clamped(at_y, page$y / unit[2] + margin)
    hidden <- 0
    if (length(stage$axes) > 1 && NROW(outlines) > 0) {
      own <- rows_of(outlines, outlines$panel == marks$panel[i])
      hidden <- mapply(hidden_regions, at_x * unit[1], at_y * unit[2],
                       MoreArgs = list(own, 0.6 * size[i] * unit))
    }
    best <- which.min(clashes + 0.5 * (outside & rowSums(tries^2) > 0) +
                        0.2 * hidden)
    x[i] <- at_x[best]
    y[i] <- at_y[best]
  }
  list(.disc_across = x * unit[1], .disc_up = y * unit[2],
       .aside = x != marks$.across / unit[1] | y != marks$.up / unit[2])
}

# Ties a disc that stands aside to its place. Under a curve's peak, a stem down
# to the saddle's level is the persistence.
leader_layers <- function(marks, pen, stems) {
  line <- function(rows, to, linewidth, ...) {
    if (any(rows)) {
      pen_layer(geom_segment, pen, aes(.data$.across, .data$.up, !!!to),
                data = rows_of(marks, rows), linewidth = linewidth,
                lineend = "round", show.legend = FALSE, ...)
    }
  }
  to_disc <- aes(xend = .data$.disc_across, yend = .data$.disc_up)
  list(
    line(stems & marks$kind == "mark",
         aes(xend = .data$.across, yend = .data$death), 0.6, alpha = 0.6),
    if (!stems && any(marks$.aside)) {
      geom_segment(aes(.data$.across, .data$.up, !!!to_disc),
                   rows_of(marks, marks$.aside), colour = "white",
                   linewidth = 0.8)
    },
    line(marks$.aside, to_disc, 0.4)
  )
}

# Joins each `.stretch`, over a white line that sets it off from the field. With
# `heads`, a line ends in an arrow.
line_layers <- function(table, stage, pen, linewidth = 0.6, heads = FALSE) {
  place <- do.call(paste, unname(table[c(".stretch", names(stage$axes))]))
  stays <- length(stage$axes) > 1 & place == c("", place[-length(place)])
  table$.line <- table$.stretch
  table <- joined_rows(cut_at_edges(rows_of(table, !stays), stage))
  if (nrow(table) == 0) {
    return(NULL)
  }
  table$.last <- table$.stretch == stats::ave(table$.stretch, table$.line,
                                              FUN = max)
  table <- staged(table, stage)
  along <- aes(.data$.across, .data$.up,
               group = interaction(.data$.stretch, .data$.view, drop = TRUE))
  lapply(split(table, heads & table$.last), function(rows) {
    head <- if (heads && rows$.last[1]) arrow_head(2.6)
    list(geom_path(along, rows, colour = "white", linewidth = 2 * linewidth,
                   arrow = head, lineend = "round"),
         pen_layer(geom_path, pen, along, data = rows, linewidth = linewidth,
                   arrow = head, lineend = "round", show.legend = FALSE))
  })
}

joined_rows <- function(data) {
  rows_of(data, data$.stretch %in% data$.stretch[duplicated(data$.stretch)])
}

# A dot where a feature lies in each member. Extrema lie on a grid, so they
# often coincide, and then the dot is larger. `rings` leave the field in sight.
dot_layers <- function(table, stage, pen, rims = TRUE, rings = FALSE) {
  dots <- staged(kind_rows(table, "elsewhere"), stage)
  if (nrow(dots) == 0) {
    return(NULL)
  }
  same <- paste(dots$panel, dots$label, dots$.across, dots$.up)
  count <- tabulate(match(same, same))
  dots <- rows_of(dots, which(count > 0))
  size <- pmin(0.55 * point_size(length(unique(table$member))) *
                 count[count > 0]^0.3, 2.6)
  at <- aes(.data$.across, .data$.up)
  shape <- if (rings) 1 else 16
  list(
    if (rims && length(stage$axes) > 1) {
      geom_point(at, dots, colour = "white", size = size + 0.6 * !rings,
                 shape = shape, stroke = if (rings) 1 else 0.5)
    },
    pen_layer(geom_point, pen, at, data = dots, size = size, shape = shape,
              alpha = 0.8, show.legend = FALSE)
  )
}

feature_pen <- function() list(colour = aes(colour = .data$feature))
