# NumPy's .npz archives.

is_npz <- function(top, path) {
  starts_with_bytes(top, c(0x50, 0x4b, 3, 4)) &&
    length(find_bytes(top, ".npy")) > 0
}

read_npz <- function(file, choice) {
  need_package("zip", "to read .npz archives")
  entries <- decoding(zip::zip_list(file$full_path))
  entries <- entries[endsWith(entries$filename, ".npy"), ]
  stores <- Map(function(name, size) {
    list(size = size, unpack = deferred(unzipped, file$full_path, name, size))
  }, entries$filename, entries$uncompressed_size)
  names(stores) <- sub("[.]npy$", "", sound_text(entries$filename))
  chosen <- choice$variable
  choice["variable"] <- list(NULL)
  if (is.null(chosen) && length(stores) > 1) {
    headers <- lapply(stores, npy_header, only_numbers = FALSE)
    headers <- headers[lengths(headers) > 0]
    shapes <- lapply(headers, `[[`, "shape")
    stores <- stores[names(headers)]
    if (are_degree_arrays(shapes) && !choice$only_fields) {
      pairs <- Map(npy_array, stores, headers)
      table <- by_degree_table(pairs, as_degrees(names(stores)))
      return(table_content(new_table(mark_endless(table))))
    }
    chosen <- main_array(shapes, file$path)
  }
  array_content(file, stores[[choose_variable(chosen, names(stores))]], choice)
}

are_degree_arrays <- function(shapes) {
  length(shapes) > 0 && are_degrees(names(shapes)) &&
    all(vapply(shapes, \(shape) shape[1] %in% 0 || identical(shape[-1], 2), NA))
}

# The one array with the most axes. The others are often its coordinates.
main_array <- function(shapes, path) {
  name <- names(which(lengths(shapes) == max(lengths(shapes), 0)))
  if (length(name) == 1) {
    announce_reading(path, paste("its array", excerpt(name)),
                     "For another, give `variable`.")
    name
  }
}

unzipped <- function(path, name, size) {
  check_limit(size, "text_bytes", "bytes")
  folder <- tempfile()
  on.exit(unlink(folder, recursive = TRUE))
  decoding(zip::unzip(path, name, junkpaths = TRUE, exdir = folder))
  read_bytes(list.files(folder, all.files = TRUE, full.names = TRUE,
                        no.. = TRUE)[1])
}
