# Files that list VTK files: .vtm, .vtpd, .vtpc, .pvd and .series.

# Its members, in the order that it lists them.
read_collection <- function(file, choice) {
  xml <- open_xml(file$path, read_bytes(file$path, 2^20), 2^20)
  text <- function(nodes, name) {
    vapply(nodes, xml_text, "", xml = xml, name = name, default = "")
  }
  sets <- which(xml$name == "DataSet" & xml$parent > 0)
  sets <- sets[nzchar(text(sets, "file"))]
  check_limit(length(sets), "members", "files")
  times <- parse_numbers(trimws(text(sets, "timestep")))
  parents <- xml$parent[sets]
  # A .pvd declares parts by a number, and the others by nesting.
  in_parts <- nzchar(text(sets, "part"))
  nested <- xml$name[parents] %in%
    c("Piece", "Partitions", "vtkPartitionedDataSet")
  key <- ifelse(nested, parents, ifelse(
    in_parts, paste(times, text(sets, "group")), paste0("#", sets)
  ))
  files <- Map(timed_file, text(sets, "file"), text(sets, "name"), times,
               file$path, USE.NAMES = FALSE)
  groups <- unname(split(seq_along(sets), factor(key, unique(key))))
  several <- groups[lengths(groups) > 1]
  if (length(several) == 0 || !are_pieces(files[several[[1]]])) {
    return(files_content(files))
  }
  files_content(lapply(seq_along(groups), function(g) {
    own <- groups[[g]]
    whole <- files[[own[1]]]
    whole$pieces <- vapply(files[own], `[[`, "", "path")
    if (nested[own[1]] || in_parts[own[1]]) {
      whole$name <- text(parents[own[1]], "name")
      if (!nzchar(whole$name)) {
        whole$name <- paste(c(file$name, if (length(groups) > 1) g - 1),
                            collapse = "_")
      }
    }
    whole
  }))
}

timed_file <- function(relative, name, time, list) {
  new_file(path_within(dirname(list), relative), name,
           if (!is.na(time)) list(time = time) else list())
}

# Parts are also used for trees, and for whole fields on the same domain.
are_pieces <- function(files) {
  boxes <- lapply(files, function(file) {
    reading(file$path, {
      if (!file.exists(file$path)) refuse_file("it does not exist.")
      top <- read_bytes(file$path, 4096)
      is_data <- is_vtk("P?(Image|Rect|Struct|Unstruct|Poly)")(top) ||
        starts_with_bytes(top, legacy_magic) || is_vtkhdf(top, file$path)
      if (is_data) field_bounds(file$path) else NA
    })
  })
  boxes <- boxes[lengths(boxes) > 0]
  !anyNA(boxes) && (length(boxes) < 2 || length(unique(boxes)) > 1)
}

# What tells a field's domain from another's: NULL if it is empty, or NA if the
# file holds no field.
field_bounds <- function(path) {
  vtk <- open_vtk_data(path, most = 2^16)
  vtk$pieces <- vtk$pieces[piece_sizes(vtk) > 0]
  if (!is.null(vtk_mesh_kind(vtk))) {
    NA
  } else if (length(vtk$pieces) == 0) {
    NULL
  } else if (is.null(vtk$pieces[[1]][["Points"]])) {
    lapply(vtk$pieces, piece_axes)
  } else {
    points <- vtk_points(vtk)
    # Pieces that a partitioner interleaves may have the same box.
    c(apply(points, 2, range), colSums(points))
  }
}

is_series <- function(top, path) {
  length(find_bytes(top, "\"file-series-version\"")) > 0 ||
    (length(top) > 0 && file_extension(path) == "series")
}

read_series <- function(file, choice) {
  need_package("jsonlite", "to read .series files")
  text <- read_text(file$path)
  code <- utf8ToInt(text)
  check_limit(max(cumsum((code %in% c(91, 123)) - (code %in% c(93, 125))), 0),
              "nesting", "levels of nesting")
  series <- tryCatch(
    suppressWarnings(jsonlite::parse_json(text)),
    error = function(error) refuse_file("its JSON is damaged.")
  )
  entries <- if (is.list(series)) series[["files"]]
  check_limit(length(entries), "members", "files")
  files_content(lapply(unname(entries), function(entry) {
    name <- if (is.list(entry)) entry[["name"]]
    time <- if (is.list(entry)) entry[["time"]] %||% NA_real_
    if (!is.character(name) || !is.numeric(time)) {
      refuse_file("each of its `files` needs a `name`, and a number as `time`.")
    }
    timed_file(bytes_text(charToRaw(name)), "", as.double(time), file$path)
  }))
}
