vtu_lines <- function(x, table, info) {
  levels <- text_levels(x, table)
  columns <- as.list(table)
  for (name in intersect(names(levels), names(columns))) {
    columns[[name]] <- match(columns[[name]], levels[[name]])
  }
  strings <- c(
    stats::setNames(list(format_note(x, table, info)), note_column),
    lapply(levels[setdiff(names(levels), c("part", "parent"))], escape_text),
    stats::setNames(lapply(info, encode_column),
                    sprintf("%s.info%d", note_column, seq_along(info)))
  )
  shown <- lapply(info, function(column) info_numbers(column)[columns$member])
  # VTK does not escape the names of arrays when it saves them again.
  names(shown) <- gsub("[[:cntrl:]<>&\"]", "_",
                       enc2utf8(beside_branches(names(info))))
  cells <- branch_cells(x)
  c(
    "<?xml version=\"1.0\"?>",
    paste("<VTKFile type=\"UnstructuredGrid\" version=\"1.0\"",
          "byte_order=\"LittleEndian\" header_type=\"UInt32\">"),
    "<UnstructuredGrid>", vtu_section("FieldData", strings),
    sprintf("<Piece NumberOfPoints=\"%d\" NumberOfCells=\"%d\">", nrow(table),
            length(cells$types)),
    vtu_section("PointData", c(lapply(columns, as.double), shown)),
    vtu_section("Points", list(Points = branch_points(table))),
    vtu_section("Cells", cells),
    "</Piece>", "</UnstructuredGrid>", "</VTKFile>"
  )
}

# The values that each column of text counts through.
text_levels <- function(x, table) {
  levels <- list(member = names(x), part = part_names(x))
  if (is.character(table$branch)) {
    # An array of text must not be empty.
    levels$branch <- levels$parent <- unique(c(table$branch, ""))
  }
  if (!is.null(table[["adjusted"]])) levels$adjusted <- unique(table$adjusted)
  levels
}

# What ParaView can colour by.
info_numbers <- function(column) {
  if (column_type(column)[1] != "text") {
    return(as.double(column))
  }
  text <- as.character(column)
  as.double(match(text, sort(unique(text), method = "radix")))
}

# A matrix with a column for each branch.
branch_points <- function(table) {
  axes <- lapply(c("x", "y", "z"), function(axis) {
    table[[axis]] %||% double(nrow(table))
  })
  if (is.null(table[["x"]]) || !all(is.finite(axes[[1]]))) {
    ends <- finite_range(c(table$birth, table$death))
    axes <- lapply(list(table$birth, table$death), clamped, ends)
    axes[[3]] <- double(nrow(table))
  }
  points <- matrix(as.double(unlist(axes)), nrow = 3, byrow = TRUE)
  replace(points, !is.finite(points), 0)
}

branch_cells <- function(x) {
  parts <- all_parts(x)
  sizes <- part_sizes(x)
  parent <- if (has_hierarchy(x)) {
    unlist(lapply(parts, `[[`, "parent")) + rep(cumsum(sizes) - sizes, sizes)
  }
  child <- which(!is.na(parent))
  widths <- rep(1:2, c(sum(sizes), length(child)))
  list(
    connectivity = c(seq_len(sum(sizes)), rbind(child, parent[child])) - 1L,
    offsets = cumsum(widths), types = as.raw(c(1, 3)[widths])
  )
}

vtu_section <- function(tag, arrays) {
  c(paste0("<", tag, ">"),
    unlist(Map(vtu_array, arrays, names(arrays)), use.names = FALSE),
    paste0("</", tag, ">"))
}

vtu_array <- function(values, name) {
  type <- c(character = "String", double = "Float64", integer = "Int32",
            raw = "UInt8")[[typeof(values)]]
  tag <- if (type == "String") "Array" else "DataArray"
  bytes <- writeBin(as.vector(values), raw(), endian = "little",
                    useBytes = TRUE)
  size <- writeBin(length(bytes), raw(), endian = "little")
  components <- if (is.matrix(values)) nrow(values) else 1L
  c(
    sprintf(paste("<%s type=\"%s\" Name=\"%s\" NumberOfComponents=\"%d\"",
                  "NumberOfTuples=\"%d\" format=\"binary\">"),
            tag, type, name, components,
            length(values) %/% components),
    encode_base64(c(size, bytes)), paste0("</", tag, ">")
  )
}
