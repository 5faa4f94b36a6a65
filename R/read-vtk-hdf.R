# VTKHDF, as R/read-vtk-data.R describes an open file. All partitions and steps
# of a mesh lie end to end in the same arrays.

hdf_magic <- c(0x89, utf8ToInt("HDF"))

is_vtkhdf <- function(top, path) {
  starts_with_bytes(top, hdf_magic) &&
    (file_extension(path) == "vtkhdf" || length(find_bytes(top, "VTKHDF")) > 0)
}

# use(object) for the group or data set at a path, or NULL if there is none.
hdf_use <- function(hdf, name, use) {
  decoding({
    path <- paste(c(hdf$root, name[name != ""]), collapse = "/")
    if (hdf$file$path_valid(path)) {
      object <- hdf$file[[path]]
      on.exit(object$close())
      use(object)
    }
  })
}

hdf_names <- function(hdf, name = NULL) {
  found <- as.character(hdf_use(hdf, name, names))
  stats::setNames(found, sound_text(found))
}

hdf_attribute <- function(hdf, attribute, name = NULL) {
  hdf_use(hdf, name, function(object) {
    if (object$attr_exists(attribute)) {
      stored <- object$attr_open(attribute)
      on.exit(stored$close())
      value <- stored$read()
      if (is.character(value)) sound_text(value) else as.double(value)
    }
  })
}

# `n` rows after the `first`, or all of them, in the file's order.
hdf_rows <- function(hdf, name, first = 0, n = NULL) {
  hdf_use(hdf, name, function(data) {
    dims <- data$dims
    rows <- dims[length(dims)]
    n <- n %||% rows
    if (first + n > rows) {
      refuse_file("its array ", excerpt(name[length(name)]), " is cut short.")
    }
    inner <- dims[-length(dims)]
    total <- check_limit(n * prod(inner), "values", "values")
    if (total > 1e6 && total > 1e4 * hdf$size) {
      refuse_file("it claims more data than it can hold.")
    }
    if (total == 0) {
      return(double())
    }
    values <- data$read(c(lapply(inner, seq_len), list(first + seq_len(n))))
    if (is.character(values)) sound_text(values) else as.double(values)
  })
}

# The file stays open until `frame` exits.
hdf_vtk <- function(path, step, block, frame) {
  need_package("hdf5r", "to read VTKHDF files")
  file <- decoding(hdf5r::H5File$new(path, "r"))
  # While any of its objects is open, HDF5 keeps the file locked and cached.
  open_kinds <- 2 + 4 + 16 + 32 # data sets, groups and attributes of this id
  close <- function() {
    if (file$get_obj_count(open_kinds) > 0) file$close_all() else file$close()
  }
  do.call(on.exit, list(as.call(list(close)), add = TRUE), envir = frame)
  hdf <- list(file = file, root = "VTKHDF", size = file.size(path))
  blocks <- NULL
  type <- hdf_attribute(hdf, "Type")
  if (any(type %in% c("MultiBlockDataSet", "PartitionedDataSetCollection"))) {
    blocks <- hdf_blocks(hdf, type)
    hdf$root <- c("VTKHDF", blocks[block])
    type <- hdf_attribute(hdf, "Type")
  }
  ends <- hdf_attribute(hdf, "WholeExtent")
  # Version 1 need not name its type.
  type <- check_vtk_type(
    type %||% if (is.null(ends)) "UnstructuredGrid" else "ImageData",
    c("ImageData", "UnstructuredGrid", "PolyData")
  )
  times <- hdf_rows(hdf, "Steps/Values", 0,
                    check_counts(hdf_attribute(hdf, "NSteps", "Steps") %||% 0))
  hdf$step <- if (length(times) > 0) step
  hdf$n_steps <- max(length(times), 1)
  is_image <- type == "ImageData"
  list(type = type, times = if (length(times) > 0) times,
       pieces = if (is_image) hdf_image(hdf, ends) else hdf_mesh(hdf, type),
       blocks = names(blocks), FieldData = hdf_field_data(hdf))
}

# The blocks' groups in their stored order, named by the links that the assembly
# has to them. In a collection, a link lies within the node that names it.
hdf_blocks <- function(hdf, type) {
  blocks <- Filter(function(name) !is.null(hdf_attribute(hdf, "Type", name)),
                   setdiff(hdf_names(hdf), "Assembly"))
  if (length(blocks) == 0) refuse_file("it has no blocks.")
  blocks <- blocks[order(vapply(blocks, function(name) {
    hdf_attribute(hdf, "Index", name)[1] %||%
      hdf_use(hdf, NULL, \(root) as.double(root$link_info(name)$corder))
  }, 0))]
  labels <- hdf_use(hdf, "Assembly", function(assembly) {
    links <- assembly$ls(recursive = TRUE)
    links <- links$name[links$link.type == "H5L_TYPE_SOFT"]
    targets <- vapply(links, assembly$link_value, "")
    if (type != "MultiBlockDataSet") links <- dirname(links)
    links[match(blocks, basename(targets))]
  })
  named <- length(setdiff(labels, c(NA, "."))) == length(blocks)
  stats::setNames(blocks, if (named) labels else blocks)
}

# This step's row of an array in the group Steps.
step_row <- function(hdf, name, default = 0) {
  row <- if (!is.null(hdf$step)) {
    hdf_rows(hdf, c("Steps", name), hdf$step - 1, 1)
  }
  check_counts(if (length(row) > 0) row else default)
}

# A section's arrays. read(path, offsets) gives an array's values from its own
# path and that of its offsets for each step.
hdf_arrays <- function(hdf, section, read) {
  lapply(hdf_names(hdf, section), function(name) {
    hdf_array(read, c(section, name), c(paste0(section, "Offsets"), name))
  })
}

hdf_array <- function(read, path, offsets) {
  function(n, ...) {
    values <- read(path, offsets, n)
    components <- max(length(values) %/% n, 1)
    check_array_size(length(values), n * components, path[length(path)])
    as_tuples(values, components)
  }
}

hdf_field_data <- function(hdf) {
  lapply(hdf_names(hdf, "FieldData"), function(name) {
    path <- c("FieldData", name)
    size <- prod(hdf_use(hdf, path, function(data) data$dims))
    if (size == hdf$n_steps) size <- 1
    size <- prod(step_row(hdf, c("FieldDataSizes", name), size))
    field_array(function(n) {
      first <- step_row(hdf, c("FieldDataOffsets", name))[1]
      hdf_rows(hdf, path, first, 1)[1]
    }, size, 1)
  })
}

hdf_active <- function(hdf) {
  unlist(lapply(c("PointData", "CellData"), function(section) {
    c(hdf_attribute(hdf, "Scalars", section), Filter(function(name) {
      kind <- hdf_attribute(hdf, "Attribute", c(section, name))
      identical(ascii_lower(kind), "scalars")
    }, hdf_names(hdf, section)))
  }))
}

hdf_image <- function(hdf, ends) {
  read <- function(path, offsets, n) {
    if (is.null(hdf$step)) {
      return(hdf_rows(hdf, path))
    }
    hdf_rows(hdf, path, step_row(hdf, offsets, hdf$step - 1)[1], 1)
  }
  numbers <- function(name, default) {
    given <- hdf_attribute(hdf, name) %||% default
    if (length(given) != length(default) || !all(is.finite(given))) {
      refuse_file("its ", ticked(name), " is damaged.")
    }
    given
  }
  list(list(
    extent = new_extent(if (is.numeric(ends)) ends),
    origin = numbers("Origin", c(0, 0, 0)),
    spacing = numbers("Spacing", c(1, 1, 1)),
    direction = numbers("Direction", no_turn), active = hdf_active(hdf),
    PointData = hdf_arrays(hdf, "PointData", read),
    CellData = hdf_arrays(hdf, "CellData", read)
  ))
}

hdf_mesh <- function(hdf, type) {
  skipped <- step_row(hdf, "PartOffsets")[1]
  n_parts <- length(hdf_rows(hdf, "NumberOfPoints"))
  n_parts <- step_row(hdf, "NumberOfParts", max(n_parts %/% hdf$n_steps, 1))[1]
  check_limit(n_parts, "members", "partitions")
  counts <- function(name) {
    check_counts(hdf_rows(hdf, name, skipped, n_parts) %||% double(n_parts))
  }
  before <- function(counts, i) sum(counts[seq_len(i - 1)])
  poly <- type == "PolyData"
  groups <- if (poly) c("Vertices", "Lines", "Polygons", "Strips") else ""
  n_points <- counts("NumberOfPoints")
  n_cells <- lapply(groups, function(group) counts(c(group, "NumberOfCells")))
  all_cells <- Reduce(`+`, n_cells)
  group_cells <- function(g, i) {
    read <- function(name, ...) hdf_rows(hdf, c(groups[[g]], name), ...)
    offset <- function(name) check_counts(step_row(hdf, name, double(4))[g])
    n <- n_cells[[g]][i]
    first <- offset("CellOffsets") + before(n_cells[[g]], i)
    ids <- counts(c(groups[[g]], "NumberOfConnectivityIds"))
    # Each partition has one offset more than it has cells.
    ends <- read("Offsets", first + skipped + i - 1, n + 1)
    skip <- offset("ConnectivityIdOffsets") + before(ids, i)
    types <- if (poly) rlang::rep_along(ends[-1], poly_types[[g]]) else
      read("Types", first, n)
    new_cells(types, ends, function(n) read("Connectivity", skip, n))
  }
  active <- hdf_active(hdf)
  lapply(seq_len(n_parts), function(i) {
    rows <- function(counts, name) {
      function(path, offsets, n) {
        first <- step_row(hdf, offsets, sum(step_row(hdf, name)))[1]
        hdf_rows(hdf, path, first + before(counts, i), n)
      }
    }
    on_points <- rows(n_points, "PointOffsets")
    list(
      n_points = n_points[i], n_cells = all_cells[i], active = active,
      PointData = hdf_arrays(hdf, "PointData", on_points),
      CellData = hdf_arrays(hdf, "CellData", rows(all_cells, "CellOffsets")),
      Points = list(hdf_array(on_points, "Points", "PointOffsets")),
      cells = function() {
        filled <- which(vapply(n_cells, `[`, 0, i) > 0)
        bind_cells(lapply(filled, group_cells, i))
      }
    )
  })
}
