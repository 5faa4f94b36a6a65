# A fit as the bytes of a file, and back; ?write_pga gives the layout.

basis_magic <- as.raw(c(0x89, 0x50, 0x47, 0x41, 0x0d, 0x0a, 0x1a, 0x0a))

basis_file_version <- 3L

# What a lossy body need not spell out. It is part of the format, so it must not
# follow the package's defaults.
usual_body <- function(version = basis_file_version) {
  body <- list(
    settings = list(
      metric = structure(list(
        structure = "tree", epsilon1 = 0.05, epsilon2 = 0.95, epsilon3 = 0.9,
        root_scale = 1, part_weights = NULL, normalise = TRUE, place = 0
      ), class = "mt_metric"),
      method = "continuous", samples = 16L, size = 0, max_branches = 0L,
      tol = 0.01, max_iter = 100L
    ),
    space = list(
      is_tree = TRUE, epsilon = c(0.05, 0.95, 0.9), root_scale = 1,
      part_scale = 1, descending = TRUE, parts = "split", normalise = TRUE
    ),
    basis = list(rows = NULL, step = NULL, ends = NULL, limits = NULL,
                 samples = 0L, held = 0L),
    scores = NULL, costs = NULL, energies = NULL, info = list(member = NULL),
    recipe = list(
      type = "split", threshold = 0.0025, persistence = 0, top = Inf,
      dimension = NULL, infinite = NULL,
      field = list(axes = 2L, periodic = NULL, fill = NULL, edges = FALSE,
                   mask = FALSE)
    )
  )
  if (version > 2) {
    firm <- list(normalise = FALSE, slack = 2)
    body$settings$metric[names(firm)] <- body$space[names(firm)] <- firm
    body$recipe$field$neighbours <- "all"
  }
  body
}

# For ?write_pga.
usual_body_text <- function() {
  paste(c("```", trimws(deparse(usual_body(), 55), "right"), "```"),
        collapse = "\n")
}

# The smallest file within the loss: its `bytes`, and the `fit` that they hold.
smallest_file <- function(fit, loss, threads = NULL, progress = FALSE) {
  exact <- list(bytes = exact_file(fit), fit = fit)
  copy <- if (loss > 0) lossy_fit(fit, loss, threads, progress)
  if (is.null(copy)) {
    return(exact)
  }
  bytes <- lossy_file(copy)
  fit[c("basis", "scores", "costs")] <- copy[c("basis", "scores", "costs")]
  if (length(bytes) < length(exact$bytes)) {
    list(bytes = bytes, fit = fit)
  } else {
    exact
  }
}

# Never gives parts that read_pga() would refuse.
stored_parts <- function(fit) {
  stored <- unclass(fit)[stored_names]
  stored$landmarks <- fit[["landmarks"]]
  stored$scores <- c(stored$scores)
  stored$costs <- c(stored$costs)
  stored$info <- as.list(stored$info)
  stored_fit(stored)
  stored
}

exact_file <- function(fit) basis_file(pack_value(stored_parts(fit)))

lossy_file <- function(copy) {
  stored <- stored_parts(copy)
  stored$basis <- c(
    list(rows = nrow(copy$cells), step = copy$step),
    stored$basis[!names(stored$basis) %in% c("parent", "values", "direction")]
  )
  stored["energies"] <- list(NULL)
  basis_file(pack_value(stored, usual_body()),
             pack_cells(copy$cells, node_width(copy$space), fit_rank(copy)))
}

checksum <- function(bytes) {
  .Call(ffi_checksum, list(bytes = bytes, run = run_options()))$sum
}

# Despite its name, this type is a zlib stream.
deflated <- function(bytes) memCompress(bytes, "gzip")

basis_file <- function(body, code = raw()) {
  check_limit(length(body) + length(code), "text_bytes", "bytes")
  packed <- deflated(body)
  sizes <- c(basis_file_version, length(body), length(packed), length(code))
  bytes <- c(basis_magic, pack_integers(sizes), packed, code)
  c(bytes, checksum(bytes))
}

read_basis_file <- function(path) {
  file <- read_basis_sections(path)
  if (length(file$code) == 0) {
    return(stored_fit(unpack_whole(file$body)))
  }
  stored <- unpack_whole(file$body, usual_body(file$version))
  stored_fit(expanded_body(check_stored_names(stored), file$code, file$version))
}

read_basis_sections <- function(path) {
  sizes <- read_basis_header(path)
  bytes <- read_bytes(path, sizes$header + sizes$packed + sizes$code)
  if (!identical(checksum(bytes), read_bytes(path, 4, length(bytes)))) {
    refuse_file("it is damaged: its checksum does not match.")
  }
  list(body = inflate(bytes, sizes$header, sizes$packed, sizes$body),
       code = utils::tail(bytes, sizes$code), version = sizes$version)
}

read_basis_header <- function(path) {
  header <- read_bytes(path, 24)
  if (!starts_with_bytes(header, basis_magic)) {
    refuse_file("it is not a file from write_pga().")
  }
  if (length(header) < 24) refuse_file("it is cut short.")
  numbers <- colSums(matrix(as.integer(header[-(1:8)]), 4) * 256^(0:3))
  if (!numbers[1] %in% seq_len(basis_file_version)) {
    refuse_file("it has format version ", label_text(numbers[1]), ", but this ",
                "mtpga reads up to version ", basis_file_version, ".",
                hint = "It is damaged, or needs a newer version of mtpga.")
  }
  sizes <- list(header = 24, packed = numbers[3], code = numbers[4])
  if (numbers[1] == 1) sizes[c("header", "code")] <- list(20, 0)
  excess <- file.size(path) - (sum(unlist(sizes)) + 4)
  if (excess < 0) refuse_file("it is cut short.")
  if (excess > 0) {
    refuse_file("it has ", counted(excess, "byte"), " after its end.")
  }
  c(sizes, version = numbers[1],
    body = check_limit(numbers[2], "text_bytes", "bytes"))
}
