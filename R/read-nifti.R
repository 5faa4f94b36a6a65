# NIfTI volumes, through RNifti.

is_nifti <- function(top, path) file_extension(path) == "nii"

read_nifti <- function(file, choice) {
  need_package("RNifti", "to read NIfTI files")
  if (!is.null(choice$variable)) refuse_file("it has no variables to choose.")
  if (endsWith(file$path, ".gz") && file.exists(sub(".gz$", "", file$path))) {
    refuse_file("the .nii file beside it would be read in its place.",
                hint = "Name that file, or move it.")
  }
  size <- nifti_size(unpacked_top(file$top, file$path))
  check_limit(prod(size), "values", "values")
  # This refuses the types on which niftiHeader() would crash R.
  world <- decoding(RNifti::xform(file$full_path, useQuaternionFirst = FALSE))
  header <- decoding(RNifti::niftiHeader(file$full_path))
  # RNifti undoes a foreign byte order only if it reads the whole file.
  if (isTRUE(header$dim[1] > 255)) {
    header <- RNifti::niftiHeader(decoding(RNifti::readNifti(file$path, TRUE)))
  }
  # Types of complex numbers and of colours
  if (is.null(header) || header$datatype %in% c(32, 128, 1792, 2048, 2304)) {
    refuse_file("it is damaged, or its voxels are not real numbers.")
  }
  axes <- lapply(size, function(size) list(size = size))
  names(axes) <- c("x", "y", "z", "time", 5:7)[seq_along(axes)]
  if (!all(world[1:3, 1:3][-c(1, 5, 9)] %in% 0)) {
    world <- diag(c(header$pixdim[2:4], 1))
  }
  for (k in seq_len(min(length(axes), 3))) {
    axes[[k]]$values <- world[k, 4] + world[k, k] * (seq_len(size[k]) - 1)
  }
  if (is.null(given_along(choice))) {
    choice$member_axes <- names(axes)[size > 1 & seq_along(size) > 3]
  }
  read <- deferred(nifti_values, file$full_path, size, header$datatype == 768,
                   new.env(parent = emptyenv()))
  fields_content(array_sources(file, axes, choice, read))
}

# RNifti crashes R on impossible sizes. A header starts with its own length,
# which tells its version and byte order.
nifti_size <- function(top) {
  top <- c(top, raw(80))
  big_endian <- top[1] == 0
  is_wide <- unpack_numbers(top, number_type("i", 4, big_endian), 1) == 540
  type <- number_type("i", if (is_wide) 8 else 2, big_endian)
  dim <- unpack_numbers(top, type, 8, if (is_wide) 16 else 40)
  if (!dim[1] %in% 1:7 || any(dim[1 + seq_len(dim[1])] < 1)) {
    refuse_file("it is damaged: its header gives no possible size.")
  }
  dim[1 + seq_len(dim[1])]
}

# A packed file cannot be entered midway, so its members share one copy.
nifti_values <- function(path, size, unsigned, cache, at) {
  image <- cache$image %||% decoding(RNifti::readNifti(path))
  cache$image <- if (any(vapply(at, max, 0) < size)) image
  values <- do.call(`[`, c(list(image), at[seq_along(dim(image))]))
  # RNifti takes unsigned integers of 4 bytes for R's.
  if (unsigned && is.integer(values)) values <- as_unsigned(values, 32)
  as.double(values)
}
