#' Explore a fit interactively
#'
#' Shows a fit's layout, correlation view and surface, with the merge tree, the
#' persistence diagram and a map of the features' places at any point of the
#' layout. The page computes [pga_reconstruct()] itself, so it needs no R
#' session, server or network.
#'
#' * **Drag** over the layout, and the tree, the diagram and the map follow. The
#'   axes that are not shown keep their scores, until you press *Origin*. A
#'   reconstruction's branches keep their order from left to right, so their
#'   links may cross.
#' * **Click a member** to see it beside its reconstruction from all axes, with
#'   its name and info at the foot of the window. A branch has one number and
#'   colour in both, by the matching of [pga_features()]. The member's tree is
#'   drawn as it was given, while a reconstruction's hierarchy is adjusted as
#'   [mt_metric()] describes.
#' * **Point at any branch**, in any view, to light it up in all of them and
#'   read its persistence and place. Click to keep it lit, until you press
#'   *Release*. The map shows its region in the selected member, or else where
#'   it lies in each. For a feature, the members' dots show how persistent it
#'   is.
#' * **Click an entry of the key** to pick out its members.
#' * **Drag the surface** to turn it.
#'
#' The *features* are the eight [drivers][pga_drivers] of each axis and the
#' eight most persistent branches of each part. Those that `autoplot()` colours
#' keep their colour. The correlation view shows the eight with the largest
#' share of the axes on show.
#'
#' Tab reaches every control, the layout, the tree, each arrow and the surface.
#' The arrow keys move the point or turn the surface, in larger steps with
#' Shift, and Home resets it. On the layout, Page Up and Page Down step through
#' the members. On the tree, the arrow keys go through all features and then the
#' other branches. Enter keeps one lit, and Escape lets it go. On a touch
#' screen, a swipe up or down scrolls the page, unless it starts on the layout's
#' ring.
#'
#' @section How does this run develop?:
#' Select a member, or colour by the run and click its entry in the key. The run
#' is joined in time order and lifted above the other members. The slider at the
#' foot steps along it, and *Play* goes to its end. *Group by* and *Order by*
#' choose the info columns that define runs; they start as `by` and `time`. A
#' member that lacks either value is in no run.
#'
#' @section Why is this member unusual?:
#' Colour by *distance from the rest*, which is a member's distance to the
#' origin, or by *residual*, its distance to its reconstruction; [residuals()]
#' gives both. The key then lists the five furthest; for a test, use
#' [pga_outliers()]. A selected member's two distances are compared with the
#' medians ("usual"), and the branch that its reconstruction misses most has a
#' red ring.
#'
#' @section The map:
#' It needs members that know where their extrema lie. It shows the selected
#' member's own, on its field if there is one: a curve for a series, a picture
#' for a map, and three projections for a volume. Missing values are the colour
#' of sand. The lit branch's [region][mt_regions] is outlined, or else that of
#' the branch that is missed most. A root that moves most at its death is marked
#' and outlined at that end. With no member selected, the map shows the
#' features' typical places, as [pga_drivers()] does; or, if the fit's
#' [metric][mt_metric] has a `place`, those of the reconstruction.
#'
#' Once you have chosen something, the map can be enlarged, and an axis's
#' [composite][mt_fields] can take the field's place. That needs all members'
#' fields, on one grid.
#'
#' @section Limits:
#' A note under each picture says what is left out.
#'
#' * A tree shows as many of its most persistent branches as there is room for.
#' * The page holds the whole basis. Of the members' branches it holds at most
#'   200,000: features first, and then the most persistent.
#' * Pictures of fields take about 5 MB at most. They are made for up to 1,000
#'   members or 100 million values, but for at least six members: those at the
#'   ends of the axes, and an even sample of the rest. Among many or large
#'   fields, only the missed branch, the features and the most persistent of
#'   the others are outlined, in that order.
#' * A fit from [read_pga()] has no members to show, and no correlation view.
#'
#' @param fit A fit from [pga()].
#' @param file `NULL` for a widget, or the path of an HTML file to write. The
#'   page holds the members' names, info, branches and pictures, so share it as
#'   you would the data.
#' @param colour A bare or quoted column of [pga_layout()], or `residual` or
#'   `"distance from the rest"`, to colour the members by at first. `NULL` gives
#'   them all one colour. Months get colours that run in a circle.
#' @param surface `TRUE` to compute the surface of the first two axes, on a grid
#'   coarse enough to take a few seconds at most, or else to say that it is left
#'   out; `FALSE` for none; or a result of [pga_surface()] for this fit. A fit
#'   that varies along only one axis has none.
#' @param field The members' fields, for the map: the array, list, table or file
#'   names that [merge_trees()] was given. `NULL` or `TRUE` reads them again if
#'   the members came from files, with a message if one has moved or changed.
#'   `FALSE` leaves the fields out of the page.
#' @param coords `NULL`, or the `coords` that [merge_trees()] was given with
#'   `field`. Evenly spaced ones are remembered, and need not be given again.
#' @param by,time Bare or quoted info columns, or a value for each member (see
#'   [mt_info()]): its run, and its time as a number or date. `NULL` guesses
#'   from the info, and `FALSE` gives none.
#' @inheritParams mt_dist
#' @return An htmlwidget, which shows in the viewer when printed, and in R
#'   Markdown. With `file`, that path, invisibly; the file is replaced only once
#'   the whole page is written.
#' @examplesIf rlang::is_installed(c("htmlwidgets", "jsonlite"))
#' runs <- simulate_fields(12, seed = 1)
#' fit <- pga(merge_trees(runs$fields, info = runs$info))
#' widget <- pga_explore(fit, colour = class, field = runs$fields)
#' if (interactive()) widget
#'
#' page <- pga_explore(fit, tempfile(fileext = ".html"), surface = FALSE)
#' if (interactive()) browseURL(page)
#' @export
pga_explore <- function(fit, file = NULL, ..., colour = NULL, surface = TRUE,
                        threads = NULL, progress = interactive(), field = NULL,
                        coords = NULL, by = NULL, time = NULL) {
  check_dots_empty(...)
  check_fit(fit)
  if (!is.null(file)) check_string(file)
  run_options(threads, progress)
  if (is.null(file)) need_package("htmlwidgets", "for the explorer")
  need_package("jsonlite", "for the explorer")
  model <- c(explorer_columns(fit, rlang::enquo(colour), rlang::enquo(by),
                              rlang::enquo(time)),
             explorer_model(fit, field, coords))
  model["surface"] <- list(explorer_surface(fit, surface, threads, progress))
  if (is.null(file)) {
    return(explorer_widget(model))
  }
  page <- charToRaw(paste0(explorer_page(model), "\n", collapse = ""))
  write_atomically(file, function(temporary) writeBin(page, temporary))
}

explorer_widget <- function(model) {
  attr(model, "TOJSON_FUNC") <- explorer_json # nolint: object_name_linter.
  htmlwidgets::createWidget(
    "pga_explore", model, package = "mtpga",
    sizingPolicy = htmlwidgets::sizingPolicy(
      defaultWidth = "100%", defaultHeight = "auto", padding = 0,
      viewer.fill = FALSE, knitr.figure = FALSE
    )
  )
}

# JSON that is safe inside a script element. It has no "<" at all, since "<!--"
# can derail an HTML parser as well as "</script>" can. `...` takes the user's
# options for htmlwidgets, which must not apply.
explorer_json <- function(x, ...) {
  json <- jsonlite::toJSON(x, auto_unbox = TRUE, null = "null", na = "null",
                           digits = NA, force = TRUE, json_verbatim = TRUE)
  gsub("<", "\\u003c", enc2utf8(as.character(json)), fixed = TRUE)
}

# The lines of a page that holds all it needs, and may fetch nothing.
explorer_page <- function(model) {
  folder <- system.file("htmlwidgets", package = "mtpga")
  asset <- function(name) readLines(file.path(folder, "explorer", name))
  manifest <- readLines(file.path(folder, "pga_explore.yaml"))
  scripts <- regmatches(manifest, regexpr("[a-z]+[.]js$", manifest))
  c(
    "<!DOCTYPE html>", "<html lang=\"en-GB\">", "<head>",
    "<meta charset=\"utf-8\">",
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">",
    "<meta http-equiv=\"Content-Security-Policy\"",
    "  content=\"default-src 'none';",
    "  script-src 'unsafe-inline'; style-src 'unsafe-inline'\">",
    "<title>Principal geodesic analysis</title>",
    "<style>", "body { margin: 0; }", asset("explorer.css"), "</style>",
    "</head>", "<body>",
    "<main id=\"explorer\" class=\"pga_explore\">",
    "<noscript>This page needs JavaScript.</noscript>", "</main>",
    "<script type=\"application/json\" id=\"model\">", explorer_json(model),
    "</script>",
    "<script>", unlist(lapply(scripts, asset)),
    "mtpga.explore(document.getElementById(\"explorer\"),",
    "  JSON.parse(document.getElementById(\"model\").textContent));",
    "</script>", "</body>", "</html>"
  )
}
