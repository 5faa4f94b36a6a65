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
    if (length(find_bytes(first_bytes(path, 2^13), " Time")) == 0) {
      source <- deferred(load_grid_like, path, choice$variable, last)
      c(fields_content(list(source)), list(full_path = path))
    }
  }
}

# read_bytes() would look up the path and the size again.
first_bytes <- function(path, n) {
  withCallingHandlers(
    readBin(path, "raw", n),
    warning = function(warning) refuse_file("it cannot be opened.")
  )
}

# `last` keeps the last small image. If this file's XML differs from that one's
# only in where its arrays lie, all that followed from the XML still holds.
load_grid_like <- function(path, variable, last) {
  most <- 2^23
  bytes <- first_bytes(path, min(file.size(path), most, na.rm = TRUE))
  known <- length(bytes) < most && identical(bytes[1], last$vtk$xml$bytes[1])
  xml <- if (known) xml_layout(path, bytes, last$vtk$xml$offset)
  if (known && identical(xml$layout, last$layout)) {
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
      vtk = vtk, layout = xml_layout(path, bytes, vtk$xml$offset)$layout,
      field = field, read = vtk$pieces[[1]][[chosen$section]][[chosen$name]]
    ), last)
  }
  field
}

# Where a file's arrays lie, and its `layout`: all else that its XML says. If
# its data is appended, comparing the text spares the parser, which would add a
# third to the time. The `offset` of each element is that in the last file.
xml_layout <- function(path, bytes, offset) {
  head <- appended_head(bytes)
  text <- gsub("RangeM..=\"[^\"]*\" *|(?<=\") +", "",
               rawToChar(head[head != 0]), perl = TRUE, useBytes = TRUE)
  words <- strsplit(text, "\"", fixed = TRUE, useBytes = TRUE)[[1]]
  at <- which(endsWith(words, "offset=")) + 1
  if (length(at) > 0 && length(at) == sum(!is.na(offset))) {
    offset[!is.na(offset)] <- suppressWarnings(as.double(words[at]))
    return(list(layout = words[-at], path = path, bytes = bytes,
                appended = length(head), offset = offset, end = length(bytes)))
  }
  xml <- parse_xml(path, bytes, TRUE, head)
  values <- unlist(xml$attributes)
  values <- values[!startsWith(names(values), "Range")]
  c(xml, list(layout = list(lengths(xml$attributes), values)))
}

# Whether its values are all that it takes from its arrays.
is_plain_image <- function(vtk, field) {
  all(vtk$type == "ImageData", is_packed(field$values), is.null(vtk$sources),
      length(vtk$pieces) == 1, !is_rotated(vtk$pieces[[1]]))
}
