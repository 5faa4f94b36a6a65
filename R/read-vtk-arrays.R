# The encodings of one array in VTK's XML.

# Each type's width in bytes.
vtk_types <- c(
  Int8 = 1, Int16 = 2, Int32 = 4, Int64 = 8, UInt8 = 1, UInt16 = 2, UInt32 = 4,
  UInt64 = 8, Float32 = 4, Float64 = 8, String = 1
)

# The core knows them in this order.
vtk_compressors <- c("", paste0("vtk", c("ZLib", "LZ4", "LZMA"),
                                "DataCompressor"))

# What all arrays of a file share.
xml_storage <- function(xml) {
  order <- xml_choice(xml, 1, "byte_order", c("LittleEndian", "BigEndian"))
  width <- 4 * xml_choice(xml, 1, "header_type", c("UInt32", "UInt64"))
  list(
    header = number_type("u", width, order == 2),
    base64 = xml$appended > 0 &&
      xml_choice(xml, match("AppendedData", xml$name), "encoding",
                 c("raw", "base64")) == 2
  )
}

# `xml` is an environment, whose bytes may be swapped for those of another file
# of the same layout. So how the array is stored is worked out once.
xml_array <- function(xml, node) {
  force(list(xml, node))
  form <- NULL
  function(n, packed = FALSE) {
    if (is.null(form)) form <<- array_form(xml, node)
    total <- check_limit(n * form$components, "values", "values")
    if (total == 0) {
      return(double())
    }
    span <- (if (form$format == 3) appended_span else inline_span)(xml, node)
    values <- if (form$format == 1) {
      ascii_values(span, form$kind, form$name)
    } else {
      binary_values(c(span, form$binary, list(n = total, path = xml$path)),
                    packed && form$components == 1)
    }
    if (!is.list(values)) check_array_size(length(values), total, form$name)
    as_tuples(values, form$components)
  }
}

array_form <- function(xml, node) {
  name <- xml_text(xml, node, "Name", "")
  kind <- xml_text(xml, node, "type")
  if (is.na(vtk_types[kind])) {
    refuse_file("its array ", excerpt(name), " has the unknown type ",
                excerpt(kind), ".")
  }
  format <- xml_choice(xml, node, "format", c("ascii", "binary", "appended"))
  list(
    name = name, kind = kind, format = format,
    components = max(xml_count(xml, node, "NumberOfComponents", 1), 1),
    binary = if (format > 1) {
      list(
        compressor = xml_choice(xml, 1, "compressor", vtk_compressors) - 1,
        type = number_type(tolower(substr(kind, 1, 1)), vtk_types[[kind]],
                           xml$header$big_endian),
        header = xml$header, run = xml$run
      )
    }
  )
}

whole_span <- function(bytes) {
  list(bytes = bytes, first = 0, size = length(bytes))
}

# An array's own text, without any keys within it. A file that was not parsed
# says where that lies; see xml_layout().
inline_span <- function(xml, node) {
  if (!is.null(xml$first)) {
    return(list(bytes = xml$bytes, first = xml$first[node],
                size = xml$size[node], base64 = TRUE))
  }
  parts <- xml2::xml_find_all(xml$nodes[[node]], "text()", character())
  bytes <- lapply(xml2::xml_text(parts), charToRaw)
  c(whole_span(if (length(bytes) == 1) bytes[[1]] else as.raw(unlist(bytes))),
    list(base64 = TRUE))
}

# An appended array reaches from its offset to the next one.
appended_span <- function(xml, node) {
  if (xml$appended == 0) refuse_file("its appended data is missing.")
  offset <- check_counts(xml$offset[node])
  first <- xml$appended + offset
  if (first >= xml$end) {
    refuse_file("it is cut short: an array's offset lies beyond its end.")
  }
  size <- min(floor(xml$offset[xml$offset > offset]) - offset, xml$end - first,
              na.rm = TRUE)
  if (first + size <= length(xml$bytes)) {
    list(bytes = xml$bytes, first = first, size = size, base64 = xml$base64)
  } else {
    c(whole_span(read_bytes(xml$path, size, first)), list(base64 = xml$base64))
  }
}

ascii_values <- function(span, kind, name) {
  count <- scan_numbers(span, span$size + 1, name, keep = FALSE)$found
  values <- scan_numbers(span, count, name)$numbers
  if (kind == "String" && !all(values %in% -128:255)) {
    refuse_file("its array ", excerpt(name), " holds no text.")
  }
  switch(kind,
    String = split_strings(as.raw(values %% 256)),
    # The same numbers as the binary formats give.
    Float32 = round_to_float(values),
    values
  )
}

split_strings <- function(bytes) {
  sound_text(readBin(bytes, "character", sum(bytes == 0)))
}

binary_values <- function(array, packed) {
  text <- array$type$kind == "s"
  if (text) array$n <- read_limits$text_bytes
  if (packed && !text && array$compressor < 3) {
    return(new_packed(array))
  }
  values <- .Call(ffi_unpack_array, array)
  if (array$compressor == 3) {
    values <- xz_bytes(values, array$n * array$type$width)
    if (!text) values <- unpack_numbers(values, array$type, array$n)
  }
  if (text) split_strings(values) else values
}

# memDecompress() would not stop at a given size, and a connection does.
xz_bytes <- function(packed, most) {
  path <- tempfile()
  on.exit(unlink(path))
  writeBin(packed, path)
  input <- xzfile(path, "rb")
  on.exit(close(input), add = TRUE, after = FALSE)
  withCallingHandlers(
    readBin(input, "raw", min(most, 1e4 * length(packed)) + 1),
    warning = function(warning) refuse_file("its compressed data is damaged.")
  )
}
