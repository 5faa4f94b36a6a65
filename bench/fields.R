# The sweeps over fields, as ratios to the time of the default trees.

over_baseline <- function(fields) {
  baseline <- Sys.getenv("MTPGA_BASELINE")
  time <- function(library) {
    alone(function(x) for (i in 1:20) merge_trees(x), fields,
          library = library)$seconds
  }
  if (nzchar(baseline)) time(NULL) / time(baseline) else NA
}

sweep_row <- function(name, fields) {
  trees <- seconds(function() merge_trees(fields))
  over_trees <- function(run) seconds(run) / trees
  x <- merge_trees(fields)
  list(
    fields = name, "trees, ms" = 1000 * trees,
    "over baseline's" = over_baseline(fields),
    regions = over_trees(function() mt_regions(x, field = fields)),
    "min_cells 4" = over_trees(function() merge_trees(fields, min_cells = 4)),
    "min_cells 100" = over_trees(function() {
      merge_trees(fields, min_cells = 100)
    })
  )
}

# What a composite of 1,000 files adds to the process, beside all their values.
composite_row <- function(n = 1000, side = 256) {
  folder <- tempfile()
  dir.create(folder)
  on.exit(unlink(folder, recursive = TRUE))
  header <- sprintf(paste0(
    "# vtk DataFile Version 3.0\nfield\nBINARY\nDATASET STRUCTURED_POINTS\n",
    "DIMENSIONS %1$d %1$d 1\nORIGIN 0 0 0\nSPACING 1 1 1\nPOINT_DATA %2$d\n",
    "SCALARS height float\nLOOKUP_TABLE default\n"
  ), side, side^2)
  wave <- sin(seq(0, 9, length.out = side))
  for (i in seq_len(n)) {
    values <- outer(wave, wave + i / n)
    writeBin(c(charToRaw(header),
               writeBin(c(values), raw(), size = 4, endian = "big")),
             file.path(folder, paste0(i, ".vtk")))
  }
  fit <- pga(read_ensemble(folder))
  found <- alone(function(fit) mt_fields(fit, "composite"), fit)
  list(fields = paste(n, "of", side, "x", side),
       "all values, MB" = n * side^2 * 8 / 1e6,
       seconds = found$seconds, "added, MB" = found$added)
}

sections$sweeps <- function(ensembles, folder) {
  made <- function(n, dim, noise) {
    simulate_fields(n, dim = dim, noise = noise, seed = 1)$fields
  }
  k <- 5e5
  fields <- list(
    "60 smooth maps of 256 x 128" = made(60, c(256, 128), 0),
    "60 noisy maps of 256 x 128" = made(60, c(256, 128), 0.02),
    "4 smooth volumes of 80^3" = made(4, rep(80, 3), 0),
    "4 noisy volumes of 80^3" = made(4, rep(80, 3), 0.02),
    "a series nested 500,000 deep" = list(c(rbind(2 * k - 1:k, 1:k - 1)))
  )
  show_table("sweeps", Map(sweep_row, names(fields), fields))
  show_table("composite", list(composite_row()))
}
