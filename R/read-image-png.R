# PNG, through the png package, once its header has been checked.

png_magic <- c(0x89, utf8ToInt("PNG\r\n\032\n"))

png_channels <- list(
  "0" = "grey", "2" = c("red", "green", "blue"),
  "3" = c("red", "green", "blue"), "4" = c("grey", "alpha"),
  "6" = c("red", "green", "blue", "alpha")
)

read_png <- function(file, choice) {
  header <- png_header(file)
  channel <- choose_channel(file, header$channels, choice$variable)
  axes <- list(x = list(size = header$size[1]), y = list(size = header$size[2]))
  read <- deferred(png_values, file$full_path, header, channel)
  fields_content(array_sources(file, axes, choice, read))
}

png_header <- function(file) {
  top <- file$top
  depth <- as.integer(top[25])
  channels <- png_channels[[as.character(as.integer(top[26]))]]
  if (length(top) < 33 || !starts_with_bytes(top[-(1:12)], "IHDR") ||
        is.null(channels) || !depth %in% 2^(0:4)) {
    refuse_file("its header is damaged or cut short.")
  }
  size <- unpack_numbers(top, number_type("u", 4, TRUE), 2, 16)
  # The decoder counts all four channels in one integer.
  check_limit(prod(size) * (length(channels) + !"alpha" %in% channels),
              "values", "values")
  # Deflate packs at most 1032 bytes into one.
  if (prod(size) * depth / 8 > 1032 * file.size(file$path)) {
    refuse_file("it is cut short: it cannot hold ", extent_text(size),
                " pixels.")
  }
  list(size = size, channels = channels,
       white = if (top[26] == 3) 255 else 2^depth - 1)
}

png_values <- function(path, header, channel, at) {
  need_package("png", "to read PNG images")
  # Given bytes in place of a path, it reads beyond the end of a damaged file.
  image <- decoding(png::readPNG(path))
  dim(image) <- c(rev(header$size), length(image) / prod(header$size))
  channels <- png_channels[[c("0", "4", "2", "6")[dim(image)[3]]]]
  channel_values(function(name) {
    plane <- image[at[[2]], at[[1]], match(name, channels)]
    round(t(matrix(plane, length(at[[2]]))) * header$white)
  }, channel, channels)
}
