# What the files in stored/ hold. Add to these only under a new name.
stored_examples <- function() {
  trees <- as_ensemble(data.frame(
    member = rep(c("007", "=1+1"), each = 3),
    part = c("split", "split", "join"),
    branch = c("top", "-b", "low"), parent = c(NA, "top", NA),
    birth = c(8, 6, 0), death = c(0, 2, 8), x = 1:6 / 3, y = -1,
    relative_low = c(0, 0.25, 0), relative_high = c(1, 0.75, 1),
    adjusted = "0.05 0.95 0.9"
  ), threshold = 0.01)
  diagrams <- as_ensemble(data.frame(
    member = factor(c("a", "a", "NA"), c("none", "a", "NA")),
    dimension = c(0, 1, 0), birth = c(0, 1 / 3, -1 / 7), death = c(Inf, 2, 2^60)
  ), dimension = 0:2)
  mt_info(diagrams) <- data.frame(
    member = names(diagrams),
    text = c("", NA, "@a \"b\",\n\u00e9"), code = c("1", "02", "NA"),
    n = c(1L, NA, 3L), whole = c(1, NaN, NA), flag = c(TRUE, NA, FALSE),
    class = factor(c("b", "a|=%", NA), c("z y", "b", "", "a|=%")),
    rank = ordered(3:1), day = .Date(c(19000, NA, 0.5)),
    when = .POSIXct(c(0, 1 / 3, NA), "Asia/Tokyo"),
    lag = as.difftime(c(1, 2.5, NA), units = "hours"),
    saddle = 7:9, "+Birth <&>" = -1 / 4, check.names = FALSE
  )
  list(trees = trees, diagrams = diagrams)
}

# Members on each kind of domain, and one on none. Version 2 stores those.
stored_domains <- function() {
  map <- matrix(c(1, 5, 2, 0, 3, 1, 4, 2), 4)
  x <- c(
    merge_trees(list(map = map, again = -map), periodic = "lon",
                neighbours = "triangles",
                coords = list(lon = 0:3 * 90, lat = c(30, -30))),
    merge_trees(list(series = c(0, 3, 1, 4))),
    merge_trees(list("=mesh" = c(0, 3, 1)), edges = cbind(1:2, 2:3),
                coords = cbind("a b" = 1:3 / 3, 0)),
    merge_trees(list(none = c(2, 1)))
  )
  x$none$domain <- NULL
  map_parts(new_ensemble(lapply(x, `[[<-`, "recipe", new_recipe())),
            function(part, name) `[[<-`(part, "root_end", NULL), \(...) NULL)
}

# Version 3 stores where roots end, and how cells were joined.
stored_ends <- function() {
  map <- cbind(c(5, 9, 8, 4, 7, 6), c(3, 4, 4, 4, 3, 4), c(0, 1, 3, 3, 2, 2))
  merge_trees(list(a = map, b = map[6:1, ]), "both", neighbours = "faces",
              min_cells = 2, coords = list(1:6 / 3, 1:3 * 10))
}

read_as_basis <- function(bytes) read_pga(local_file(bytes, "fit.pga"))

mend_checksum <- function(bytes) c(head(bytes, -4), checksum(head(bytes, -4)))

# The members of the lossy basis files: waves on a ring.
wave_trees <- function() {
  angle <- 2 * pi * (1:96) / 96
  waves <- lapply(c(a = 1, b = 2, c = 3, d = 4, e = 5, f = 6), function(k) {
    (20 + 3 * k) * sin(angle + k / 20) + 14 * sin(5 * angle + k^2 / 40) +
      (4 + k %% 3) * sin(17 * angle + k)
  })
  merge_trees(waves, type = "both", threshold = 0.01, periodic = TRUE)
}
