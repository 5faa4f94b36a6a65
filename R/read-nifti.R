# NIfTI volumes, through RNifti.

is_nifti <- function(top, path) file_extension(path) == "nii"

read_nifti <- function(file, choice) {
  need_package("RNifti", "to read NIfTI files")
  header <- decoding(RNifti::niftiHeader(file$full_path))
  # Types of complex numbers and of colours
  if (is.null(header) || header$datatype %in% c(32, 128, 1792, 2048, 2304)) {
    refuse_file("it is damaged, or its voxels are not real numbers.")
  }
  size <- header$dim[1 + seq_len(header$dim[1])]
  check_limit(prod(size), "values", "values")
  axes <- lapply(size, function(size) list(size = size))
  names(axes) <- c("x", "y", "z", "time", 5:7)[seq_along(axes)]
  world <- decoding(RNifti::xform(header, useQuaternionFirst = FALSE))
  if (any(world[1:3, 1:3][-c(1, 5, 9)] != 0)) {
    world <- diag(c(header$pixdim[2:4], 1))
  }
  for (k in seq_len(min(length(axes), 3))) {
    axes[[k]]$values <- world[k, 4] + world[k, k] * (seq_len(size[k]) - 1)
  }
  if (is.null(given_along(choice))) {
    choice$member_axes <- names(axes)[size > 1 & seq_along(size) > 3]
  }
  fields_content(array_sources(file, axes, choice,
                               nifti_reader(file$full_path, size)))
}

# A packed file cannot be entered midway, so its members share one copy.
nifti_reader <- function(path, size) {
  force(list(path, size))
  image <- NULL
  function(at) {
    if (is.null(image)) image <<- decoding(RNifti::readNifti(path))
    values <- as.double(do.call(`[`, c(list(image), at[seq_along(dim(image))])))
    if (all(vapply(at, max, 0) == size)) image <<- NULL
    values
  }
}
