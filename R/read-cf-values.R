# A NetCDF file's variables, their attributes and their values, through ncdf4.

# ncdf4 prints the cause of a failure, and then stops without it. Its warnings
# are of missing values, which are not left to it.
with_netcdf <- function(path, use) {
  need_package("ncdf4", "to read NetCDF files")
  result <- NULL
  printed <- utils::capture.output(result <- tryCatch({
    nc <- suppressWarnings(
      ncdf4::nc_open(normalizePath(path), suppress_dimvals = TRUE)
    )
    tryCatch(use(nc), finally = ncdf4::nc_close(nc))
  }, error = identity))
  if (inherits(result, "mtpga_error")) stop(result)
  if (inherits(result, "error")) {
    cause <- c(grep("NetCDF: ", printed, value = TRUE, useBytes = TRUE),
               conditionMessage(result))
    known <- vapply(names(netcdf_faults), grepl, NA, cause[1], useBytes = TRUE)
    if (any(known)) refuse_file(netcdf_faults[known][[1]])
    decoding(stop(sub(".*NetCDF: ", "", cause[1], useBytes = TRUE)))
  }
  result
}

# Failures that are no damage. hdf5r takes over the errors of the HDF5 library,
# on which NetCDF-4 relies to probe a file, and nothing hands them back.
netcdf_faults <- c(
  nc_grpname = "ncdf4 cannot open CDF-5. Convert it with `nccopy -k nc4`.",
  "HDF5-API" = paste("hdf5r stops NetCDF-4 if it is loaded later. Restart R,",
                     "and run library(hdf5r) before you open any NetCDF file.")
)

# Every variable, with those that are a dimension's coordinate.
netcdf_variables <- function(nc) {
  names <- c(names(nc$var), names(nc$dim))
  if (!all(validUTF8(as.character(names)))) {
    refuse_file("its header is damaged or cut short.")
  }
  describe <- function(name, dims, type, is_axis) {
    list(name = name, dims = vapply(dims, `[[`, "", "name"),
         sizes = vapply(dims, function(one) as.double(one$len), 0), type = type,
         is_axis = is_axis, attributes = netcdf_attributes(nc, name))
  }
  c(
    lapply(nc$var, function(one) describe(one$name, one$dim, one$prec, FALSE)),
    lapply(Filter(function(one) one$create_dimvar, nc$dim), function(one) {
      describe(one$name, list(one), "unknown", TRUE)
    })
  )
}

# ncdf4 gives an integer of 8 bytes as a double, and tells so only in print.
netcdf_attributes <- function(nc, name) {
  found <- NULL
  printed <- utils::capture.output(found <- ncdf4::ncatt_get(nc, name))
  names(found) <- sound_text(names(found))
  found <- lapply(found, function(x) if (is.character(x)) sound_text(x) else x)
  wide <- grepl("valid_(range|min|max).*8-byte", printed, useBytes = TRUE)
  if (any(wide)) found[["_whole_range"]] <- TRUE
  found
}

is_text_type <- function(variable) variable$type %in% c("char", "string")

# The first dimension of a variable of characters runs over its letters.
spanned <- function(variable) {
  unname(if (variable$type == "char") variable$dims[-1] else variable$dims)
}

# An attribute that should be text, or else "".
cf_text <- function(variable, key) {
  text <- variable$attributes[[key]]
  if (is.character(text)) trimws(paste(text, collapse = " ")) else ""
}

# "x" for longitude, "y" for latitude, or else "".
cf_earth <- function(variable) {
  units <- ascii_lower(cf_text(variable, "units"))
  name <- cf_text(variable, "standard_name")
  if (grepl("^degrees?[_ ]?e(ast)?$", units) || name == "longitude") {
    "x"
  } else if (grepl("^degrees?[_ ]?n(orth)?$", units) || name == "latitude") {
    "y"
  } else {
    ""
  }
}

in_radians <- function(variable) {
  cf_earth(variable) != "" && grepl("^[Rr]ad", cf_text(variable, "units"))
}

# From the nearest group outwards, ending with the root, "".
enclosing_groups <- function(name) {
  steps <- utils::head(strsplit(name, "/", fixed = TRUE)[[1]], -1)
  c(rev(Reduce(file.path, steps, accumulate = TRUE)), "")
}

# The variables that some attributes name, by a path or in the nearest group.
cf_named <- function(variables, variable, keys) {
  words <- unlist(strsplit(vapply(keys, cf_text, "", variable = variable),
                           "[[:space:],]+"))
  groups <- enclosing_groups(variable$name)
  found <- vapply(words, function(word) {
    paths <- if (startsWith(word, "/")) word else file.path(groups, word)
    paths <- sub("^/", "", gsub("../", "", paths, fixed = TRUE))
    intersect(paths, names(variables))[1]
  }, "")
  variables[unique(found[!is.na(found)])]
}

netcdf_stored <- function(nc, variable, start = NA, count = NA) {
  check_limit(prod(if (anyNA(count)) variable$sizes else count), "values",
              "values")
  if (any(variable$sizes == 0)) refuse_file("one of its dimensions is empty.")
  # ncdf4 cannot cope with several missing values.
  if (!variable$is_axis) nc$var[[variable$name]]$missval <- NA
  as.vector(
    ncdf4::ncvar_get(nc, variable$name, start, count, raw_datavals = TRUE)
  )
}

cf_values <- function(nc, variable, ...) {
  unpack_netcdf(as.double(netcdf_stored(nc, variable, ...)),
                c(variable$attributes, .type = variable$type))
}

# Text, or numbers that keep their type unless they are packed. A valid range is
# not applied: many files state -180 to 180 for longitudes up to 360.
cf_coordinate <- function(nc, variable, ...) {
  stored <- netcdf_stored(nc, variable, ...)
  if (is.character(stored)) {
    return(trimws(sound_text(stored)))
  }
  packing <- variable$attributes
  packing <- packing[!grepl("^valid_", names(packing))]
  values <- unpack_netcdf(as.double(stored), c(packing, .type = variable$type))
  if (in_radians(variable)) {
    return(values * 180 / pi)
  }
  factors <- as.double(c(packing[["scale_factor"]], packing[["add_offset"]]))
  if (length(factors) == 0) {
    return(if (is.integer(stored)) narrow_numbers(values) else values)
  }
  # Short integers unpack to the precision of their factors.
  single <- all(factors == round_to_float(factors) &
                  factors != signif(factors, 7))
  if (single && all(abs(stored) < 2^16, na.rm = TRUE)) {
    values <- signif(values, 7)
  }
  values
}

# What the library stores where nothing was written. Bytes have no default, and
# "unsinged" is ncdf4's spelling.
default_fills <- c(
  short = -32767, int = -2147483647, float = 15 * 2^119, double = 15 * 2^119,
  "unsigned short" = 65535, "unsigned int" = 4294967295, "8 byte int" = -2^63,
  "unsinged 8 byte int" = 2^64, "unsigned 8 byte int" = 2^64
)

# Fill values and valid ranges apply to the numbers as they are stored.
unpack_netcdf <- function(values, packing) {
  bits <- c(byte = 8, short = 16, int = 32)[packing$.type]
  unsigned <- identical(tolower(packing[["_Unsigned"]]), "true") && !is.na(bits)
  stored <- function(x) {
    x <- if (is.character(x)) parse_numbers(x) else as.double(x)
    x <- x[!is.na(x)]
    if (packing$.type == "float") x <- round_to_float(x)
    if (unsigned) x + (x < 0) * 2^bits else x
  }
  if (unsigned) values <- as_unsigned(values, bits)
  default <- if (!unsigned) default_fills[packing$.type]
  fills <- c(stored(packing[["_FillValue"]] %||% default),
             stored(packing[["missing_value"]]))
  range <- stored(packing[["valid_range"]])
  low <- c(stored(packing[["valid_min"]]), range, -Inf)[1]
  high <- c(stored(packing[["valid_max"]]), range[-1], Inf)[1]
  late <- !is.na(bits) && has_unpacked_range(packing)
  values[values %in% fills] <- NA
  if (!late) values[which(values < low | values > high)] <- NA
  values <- values * packing_number(packing, "scale_factor", 1) +
    packing_number(packing, "add_offset", 0)
  if (late) values[which(values < low | values > high)] <- NA
  values
}

# Some archives state the range of packed data in its unpacked units, and then
# not as integers.
has_unpacked_range <- function(packing) {
  range <- packing[c("valid_range", "valid_min", "valid_max")]
  any(c("scale_factor", "add_offset") %in% names(packing)) &&
    any(vapply(range, is.double, NA)) && is.null(packing[["_whole_range"]])
}

packing_number <- function(packing, name, default) {
  number <- packing[[name]] %||% default
  if (!is_number(number)) refuse_file("its ", ticked(name), " is not a number.")
  number
}
