# The data set of one of VTK's XML files, as R/read-vtk-data.R describes it.

xml_vtk <- function(xml, step) {
  type <- xml_text(xml, 1, "type", "")
  dataset <- xml_elements(xml, 1, type)
  if (xml$name[1] != "VTKFile" || length(dataset) != 1) {
    refuse_file("it has no data set of its type, ", excerpt(type), ".")
  }
  parallel <- startsWith(type, "P") && type != "PolyData"
  type <- check_vtk_type(if (parallel) substring(type, 2) else type)
  xml <- list2env(c(xml, xml_storage(xml), list(step = step)),
                  parent = emptyenv())
  nodes <- xml_elements(xml, dataset, "Piece")
  if (length(nodes) == 0) refuse_file("it has no <Piece>.")
  vtk <- list(
    type = type, xml = xml, times = xml_times(xml, dataset),
    FieldData = xml_arrays(xml, dataset, "FieldData", xml_field_array)
  )
  if (is_vtk_grid(vtk)) {
    vtk$whole <- new_extent(xml_numbers(xml, dataset, "WholeExtent", 6))
  }
  if (parallel) {
    vtk$sources <- vapply(nodes, function(node) {
      path_within(dirname(xml$path), xml_text(xml, node, "Source"))
    }, "")
  } else {
    vtk$pieces <- lapply(nodes, xml_piece, xml, dataset, type)
  }
  vtk
}

# Some writers give each array its step, and the data set no times.
xml_times <- function(xml, dataset) {
  times <- xml_numbers(xml, dataset, "TimeValues", default = double())
  if (length(times) > 0) {
    return(times)
  }
  steps <- unlist(strsplit(vapply(xml$attributes, `[`, "", "TimeStep"), " "))
  if (!all(is.na(steps))) seq_along(setdiff(steps, c("", NA))) - 1
}

xml_arrays <- function(xml, node, section, make = xml_array) {
  arrays <- list()
  names <- character()
  for (array in xml_elements(xml, xml_elements(xml, node, section),
                             c("DataArray", "Array"))) {
    step <- xml$step - 1
    if (step %in% xml_numbers(xml, array, "TimeStep", default = step)) {
      arrays <- c(arrays, make(xml, array))
      names <- c(names, xml_text(xml, array, "Name", ""))
    }
  }
  names(arrays) <- names
  arrays
}

xml_field_array <- function(xml, node) {
  known <- xml_text(xml, node, "type") %in% names(vtk_types)
  field_array(xml_array(xml, node), xml_count(xml, node, "NumberOfTuples", 0),
              if (known) xml_count(xml, node, "NumberOfComponents", 1) else 0)
}

xml_piece <- function(node, xml, dataset, type) {
  sections <- xml_elements(xml, node, c("PointData", "CellData"))
  piece <- list(
    PointData = xml_arrays(xml, node, "PointData"),
    CellData = xml_arrays(xml, node, "CellData"),
    active = vapply(sections, xml_text, "", xml = xml, name = "Scalars")
  )
  if (type %in% vtk_grid_types) {
    piece$extent <- new_extent(xml_numbers(xml, node, "Extent", 6))
  }
  c(piece, switch(type,
    ImageData = list(
      origin = xml_numbers(xml, dataset, "Origin", 3, c(0, 0, 0)),
      spacing = xml_numbers(xml, dataset, "Spacing", 3, c(1, 1, 1)),
      direction = xml_numbers(xml, dataset, "Direction", 9, no_turn)
    ),
    RectilinearGrid = list(Coordinates = xml_arrays(xml, node, "Coordinates")),
    StructuredGrid = list(Points = xml_arrays(xml, node, "Points")),
    xml_mesh(xml, node, if (type == "PolyData") poly_types else c(Cells = NA))
  ))
}

xml_mesh <- function(xml, node, types) {
  counts <- vapply(names(types), function(section) {
    xml_count(xml, node, paste0("NumberOf", section), 0)
  }, 0)
  section_cells <- function(section) {
    n <- counts[[section]]
    arrays <- stats::setNames(list(xml_arrays(xml, node, section)), section)
    read <- function(name, n) piece_array(arrays, section, name, n)
    ends <- c(0, read("offsets", n))
    type <- types[[section]]
    new_cells(if (is.na(type)) read("types", n) else rep(type, n), ends,
              function(n) read("connectivity", n))
  }
  list(
    n_points = xml_count(xml, node, "NumberOfPoints"), n_cells = sum(counts),
    Points = xml_arrays(xml, node, "Points"),
    cells = function() {
      bind_cells(lapply(names(types)[counts > 0], section_cells))
    }
  )
}
