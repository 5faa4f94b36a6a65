# Many small grids, where the work in R for each file would outweigh the sweep.

# After one grid, a file with its extension and without time steps is taken for
# another, so that its XML is parsed only once, when its turn comes.
grids_like <- function(path, choice) {
  ending <- paste0(".", tools::file_ext(path))
  last <- new.env(parent = emptyenv())
  function(file) {
    if (!ending %in% c(".vti", ".vtr", ".vts") || !is.null(file$pieces) ||
          !endsWith(file$path, ending)) {
      return(NULL)
    }
    path <- normalizePath(file$path)
    if (length(find_bytes(read_bytes(path, 2^13), " Time")) == 0) {
      source <- deferred(load_grid_like, path, choice$variable, last)
      c(fields_content(list(source)), list(full_path = path))
    }
  }
}

# `last` keeps the last small image. If this file's XML differs from that one's
# only in where its arrays lie, all that followed from the XML still holds.
load_grid_like <- function(path, variable, last) {
  most <- 2^23
  bytes <- read_bytes(path, most)
  xml <- if (!is.null(last$vtk)) xml_layout(path, bytes, last$vtk$xml)
  if (length(bytes) < most && !is.null(xml) &&
        identical(xml$layout, last$layout)) {
    list2env(xml, last$vtk$xml)
    field <- last$field
    values <- last$read(field$values$n, packed = TRUE)
    values$extent <- field$values$extent
    field$values <- values
    field$info <- vtk_info(last$vtk)
    return(field)
  }
  vtk <- open_vtk_data(path, most = most, bytes = bytes)
  field <- step_field(vtk, variable)
  if (is_plain_image(vtk, field) && length(bytes) < 2^20) {
    chosen <- vtk_variable(vtk, variable)
    list2env(list(
      vtk = vtk, layout = xml_layout(path, bytes, vtk$xml)$layout,
      field = field, read = vtk$pieces[[1]][[chosen$section]][[chosen$name]]
    ), last)
  }
  field
}

# Where a file's arrays lie, if its tags are like those of `model`, and as its
# `layout` all else that they say. To parse each file would take up to twice as
# long.
xml_layout <- function(path, bytes, model) {
  head <- if (model$appended > 0) appended_head(bytes) else bytes
  opens <- find_bytes(head, "<", all = TRUE)
  closes <- find_bytes(head, ">", all = TRUE)
  if (length(opens) != length(closes) || any(closes < opens)) {
    return(NULL)
  }
  tags <- head[sequence(closes - opens + 1, opens)]
  text <- rawToChar(tags[tags != as.raw(0)])
  words <- strsplit(text, "\"", fixed = TRUE, useBytes = TRUE)[[1]]
  keys <- gsub(" ", "", words[c(TRUE, FALSE)], fixed = TRUE, useBytes = TRUE)
  values <- words[2 * seq_along(keys)]
  is_offset <- endsWith(keys, "offset=")
  starts <- which(!as.integer(head[opens + 1]) %in% utf8ToInt("/?"))
  offset <- model$offset
  if (length(starts) == length(model$name) &&
        sum(is_offset) == sum(!is.na(offset))) {
    offset[!is.na(offset)] <- suppressWarnings(as.double(values[is_offset]))
    values[is_offset | keys %in% c("RangeMin=", "RangeMax=")] <- ""
    list(layout = c(keys, values), path = path, bytes = bytes,
         end = length(bytes), appended = length(head) * (model$appended > 0),
         offset = offset, first = closes[starts],
         size = opens[starts + 1] - closes[starts] - 1)
  }
}

# Whether its values are all that it takes from its arrays.
is_plain_image <- function(vtk, field) {
  all(vtk$type == "ImageData", is_packed(field$values), is.null(vtk$sources),
      length(vtk$pieces) == 1, !is_rotated(vtk$pieces[[1]]))
}
