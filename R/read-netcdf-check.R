# The damage that the NetCDF library does not report.

# It reads zeros beyond the end of a file in a classic format, so this walks the
# header to find where the data should end.
check_classic_netcdf <- function(file) {
  size <- file.size(file$path)
  version <- as.integer(file$top[4])
  input <- file(file$full_path, "rb")
  on.exit(close(input))
  sound <- function(n, most = size) {
    if (!isTRUE(n <= most)) refuse_file("its header is damaged or cut short.")
    n
  }
  take <- function(n) readBin(input, "raw", sound(n, size - seek(input)))
  number <- function(width = if (version == 5) 8 else 4) {
    sum(as.integer(take(width)) * 256^((width - 1):0))
  }
  width <- function() c(NA, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8)[number(4) + 1]
  each <- function(read, n = sound(number(), min(size, read_limits$members))) {
    as.double(unlist(replicate(n, read(), simplify = FALSE)))
  }
  named <- function(read) {
    take(4)
    each(function() {
      # ncdf4 has room for no more.
      if (length(take(4 * ceiling(number() / 4))) > 128) {
        refuse_file("it has a name of over 128 bytes, or is damaged.")
      }
      read()
    })
  }
  attribute <- function() length(take(4 * ceiling(width() * number() / 4)))
  take(4)
  records <- number()
  sizes <- named(number)
  named(attribute)
  # For each variable: whether it has records, its size, and where it starts
  found <- matrix(nrow = 3, named(function() {
    shape <- sizes[each(number) + 1]
    named(attribute)
    bytes <- sound(width() * prod(shape[shape > 0]), Inf)
    number()
    c(any(shape == 0), bytes, number(if (version == 1) 4 else 8))
  }))
  record <- found[2, found[1, ] == 1]
  if (length(record) > 1) record <- 4 * ceiling(record / 4)
  # A file that is still being streamed does not know its number of records.
  if (records == 2^32 - 1) records <- 1
  end <- max(0, colSums(found * c((records - 1) * sum(record), 1, 1)))
  if (!isTRUE(end <= size)) {
    refuse_file("it is cut short: it has ", counted(size, "byte"), " of ",
                format(end, big.mark = ","), ".")
  }
}

# HDF5 keeps strings and each variable's list of dimensions in global heaps.
# These have no checksum, and a wrong size in one crashes or hangs the library.
# So this walks those near the start of a file, where the header usually is.
check_hdf5_heaps <- function(path) {
  bytes <- read_bytes(path, 2^18)
  size_at <- function(at) sum(as.integer(bytes[at + 8:15]) * 256^(0:7))
  # The superblock gives the width of a size, at a place that its version sets.
  heaps <- if (bytes[if (bytes[9] < 2) 15 else 11] == 8) {
    find_bytes(bytes, c(charToRaw("GCOL\001"), raw(3)), all = TRUE)
  }
  for (start in heaps) {
    end <- start + size_at(start)
    at <- if (end - 1 > length(bytes)) end else start + 16
    # An object has 16 bytes with its index and size, and then its padded data.
    while (all(at + 16 <= end, any(bytes[at + 0:1] != 0))) {
      at <- at + 16 + 8 * ceiling(size_at(at) / 8)
    }
    # Index 0 is the free space, which reaches the end.
    whole <- if (at + 16 <= end) at + size_at(at) == end else at <= end
    if (any(!whole, end - 1 > file.size(path))) {
      refuse_file("it is damaged or cut short.")
    }
  }
}
