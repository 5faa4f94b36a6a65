#' NetCDF files
#'
#' How [read_ensemble()] reads gridded and meshed data in NetCDF.
#'
#' @section NetCDF:
#' Needs the ncdf4 package, and CFtime for times. Files are read by the CF
#' conventions.
#'
#' * **The variable** is by default the one with the most dimensions, among
#'   those that do not describe another. One in a group is `"group/name"`, or
#'   just `"name"` if no other has it.
#' * **Members** run along the dimensions that are time or a realization by
#'   their `axis`, `units` or `standard_name`, that are labelled with text or
#'   unlimited, or, with a message, that have a name such as `year`. With
#'   several, each combination is a member. If none would be left for the field,
#'   the members are series in time. `along` overrides all this; its numbers
#'   count in R's order, the reverse of `ncdump`'s.
#' * **Info** comes from the members' coordinates, which also name them. Times
#'   are dates in UTC, or text in a calendar that R lacks. A file's name
#'   (`file`), its other single coordinates and its global attributes but
#'   `history` become info where they vary between files.
#' * **Values** are unpacked. Fill values, also the library's default, and
#'   values outside the valid range are holes.
#' * **Places** are the coordinates, also those of a curvilinear grid, with
#'   longitude as `x` and latitude as `y`. A longitude that spans the globe is
#'   periodic, unless `periodic` is given. A region that is stored in two parts,
#'   such as 0 to 25 and 350 to 355, is put together. The fold of a tripolar
#'   grid and the poles are not joined.
#' * **Meshes** take their edges from UGRID's topology, or from the `bounds` of
#'   their cells. Cells that share a side are neighbours. Other scattered points
#'   need `edges`.
#'
#' A NetCDF-4 file is checked for the commonest damage that crashes the HDF5
#' library, but other damage may still crash it, and R with it.
#' @name files_netcdf
NULL

read_netcdf <- function(file, choice) {
  classic <- starts_with_bytes(file$top, "CDF")
  if (classic) check_classic_netcdf(file) else check_hdf5_heaps(file$path)
  found <- with_netcdf(file$path, function(nc) {
    variables <- netcdf_variables(nc)
    variable <- variables[[cf_field_name(variables, choice$variable)]]
    c(cf_layout(nc, variables, variable),
      list(variable = variable, globals = netcdf_globals(nc, variable$name)))
  })
  axes <- found$axes
  indices <- chosen_indices(axes, choice$slice)
  open <- lengths(indices) > 1
  choice$member_axes <- cf_member_axes(file, axes[open], axes, choice)
  along <- vapply(choice$member_axes, axis_place, 0L, axes, "along")
  kept <- setdiff(which(open), along)
  content <- fields_content(array_sources(
    file, axes, choice, deferred(netcdf_box, file$full_path, found$variable),
    cf_finisher(file$full_path, found, kept)
  ))
  fixed <- setdiff(which(!open), along)
  single <- c(found$scalars, axes[fixed])
  at <- c(rep(list(1), length(found$scalars)), indices[fixed])
  facts <- unname(Map(axis_info, single, names(single), at))
  of_members <- vapply(single, function(axis) axis$role %in% member_roles, NA)
  content$variable <- found$variable$name
  content$info <- do.call(c, facts[of_members])
  content$tags <- c(do.call(c, facts[!of_members]), file = file$name,
                    found$globals)
  content
}

netcdf_box <- function(path, variable, at) {
  with_netcdf(path, \(nc) box_values(\(...) cf_values(nc, variable, ...), at))
}

# The default leaves out the variables that only describe others.
cf_field_name <- function(variables, wanted) {
  fields <- Filter(function(variable) {
    length(variable$dims) > 0 && !variable$is_axis && !is_text_type(variable)
  }, variables)
  found <- names(fields)
  if (!is.null(wanted)) {
    wanted <- sub("^/", "", wanted)
    short <- found[basename(as.character(found)) == wanted]
    if (length(short) == 1 && !wanted %in% found) wanted <- short
    return(choose_variable(wanted, found))
  }
  named <- unlist(lapply(variables, function(variable) {
    keys <- grep(cf_pointers, names(variable$attributes), value = TRUE)
    names(cf_named(variables, variable, keys))
  }))
  describes <- found %in% named | grepl("_(bnds|bounds)$", found) |
    vapply(fields, cf_earth, "") != ""
  ranks <- lengths(lapply(fields, `[[`, "dims")) * !describes
  choose_variable(NULL, found[ranks == max(ranks, 0)])
}

# The attributes that name other variables.
cf_pointers <- paste0("^(bounds|climatology|ancillary_variables|cell_measures",
                      "|.*coordinates|.*_connectivity)$")

# The single values among the attributes of the root and the variable's groups.
netcdf_globals <- function(nc, name) {
  groups <- setdiff(enclosing_groups(name), "")
  found <- do.call(c, lapply(c(as.list(groups), 0), netcdf_attributes, nc = nc))
  found[lengths(found) == 1 & !duplicated(names(found)) &
          !grepl("^(_|history$|coordinates$)", names(found))]
}
