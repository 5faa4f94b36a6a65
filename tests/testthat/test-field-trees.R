join_pairs <- function(values, ...) {
  pairs_of(merge_trees(list(values), "join", ...))
}

test_that("the ends of a series count, and plateaus add nothing", {
  expect_identical(join_pairs(c(0, 3, 1, 4)), c(0, 4, 1, 3))
  expect_identical(join_pairs(c(0, 2, 2, 1, 1, 3), threshold = 0),
                   c(0, 3, 1, 2))
  expect_identical(pairs_of(merge_trees(c(0, 3, 1, 4))), c(4, 0, 3, 1))
})

test_that("a constant field, or one value, is a root of no persistence", {
  expect_identical(join_pairs(array(7, c(3, 4, 2))), c(7, 7))
  expect_identical(join_pairs(7), c(7, 7))
  expect_true(merge_trees(list(7))[[1]]$parts$split$descending)
})

test_that("further pieces hang from the root, with one message", {
  broken <- c(0, 5, NA, 2, 4)
  expect_message(pairs <- join_pairs(broken), "2 pieces",
                 class = "mtpga_message")
  expect_identical(pairs, c(0, 5, 2, 5))
  said <- capture_messages(x <- merge_trees(list(1:3, broken, broken), "both"))
  expect_length(said, 1)
  expect_match(said, "member \"2\" has 2 pieces (2 members", fixed = TRUE)
  expect_identical(x[[2]]$parts$split$parent, c(NA, 1L))
})

test_that("a fill value is a hole, and is pointed out if not declared", {
  filled <- c(0, 5, 1e35, 2, 4)
  quietly <- function(...) suppressMessages(join_pairs(...))
  expect_identical(quietly(filled, fill = 1e35), c(0, 5, 2, 5))
  expect_warning(join_pairs(filled), "`fill = 1e+35`", fixed = TRUE,
                 class = "mtpga_warning")
  expect_silent(join_pairs(filled, fill = NA))
  single <- readBin(writeBin(filled, raw(), size = 4), "double", 5, size = 4)
  expect_identical(quietly(single, fill = 1e35), c(0, 5, 2, 5))
  expect_identical(quietly(c(0, 5, -Inf, 2, 4, 9), fill = c(9, -Inf)),
                   c(0, 5, 2, 5))
  expect_warning(join_pairs(c(0L, 4000L, -9999L, 20L)), "fill = -9999")
})

test_that("the fill value that a warning suggests does match", {
  netcdf <- c(1, 3, 2, 9.969209968386869e36)
  said <- capture_warnings(join_pairs(netcdf))
  fill <- as.double(sub(".*use `fill = ([0-9.e+]+)`.*", "\\1", said))
  expect_identical(join_pairs(netcdf, fill = fill), c(1, 3, 2, 3))
  expect_warning(join_pairs(c(1, 2, pi * 1e30)), "3.14159265358979")
})

test_that("data that is merely large is not taken for fill", {
  expect_silent(join_pairs(c(0, 3, 1, 4) * 2^300))
  expect_silent(join_pairs(c(-999, -900, 500)))
  expect_silent(join_pairs(c(1e35, 1e35)))
})

test_that("integers, logicals and extents of 1 change nothing", {
  set.seed(1)
  whole <- matrix(sample(9L, 42, TRUE), 6)
  expected <- as.data.frame(merge_trees(list(whole + 0), "both"))
  for (extent in list(c(6, 7), c(1, 6, 7), c(6, 1, 7), c(6, 7, 1, 1))) {
    found <- merge_trees(list(array(whole, extent)), "both")
    expect_identical(as.data.frame(found), expected)
  }
  expect_identical(merge_trees(list(whole > 6)),
                   merge_trees(list((whole > 6) + 0)))
})

test_that("grids agree with a brute-force sweep", {
  set.seed(2)
  for (case in 1:150) {
    extent <- sample(list(2:40, 2:9, 2:5)[[case %% 3 + 1]], case %% 3 + 1, TRUE)
    n <- prod(extent)
    values <- array(if (case %% 2) rnorm(n) else sample(4L, n, TRUE), extent)
    periodic <- runif(length(extent)) < 0.3
    threshold <- sample(c(0, 0, 0.2), 1)
    holes <- array(c(FALSE, runif(n - 1) < sample(c(0, 0.3), 1)), extent)
    way <- sample(3, 1)
    neighbours <- sample(c("all", "faces", "triangles"), 1)
    edges <- grid_edges(extent, periodic, neighbours)
    x <- suppressMessages(merge_trees(
      list(replace(values, holes, list(NA, 77L, 99L)[[way]])), "both",
      threshold, periodic = periodic, fill = if (way == 2) 77,
      mask = if (way == 3) !holes, neighbours = neighbours
    ))
    values[holes] <- NA
    expect_identical(
      lapply(x[[1]]$parts, by_vertex, values, edges),
      lapply(c(split = "split", join = "join"), brute_force_tree,
             values = values, threshold = threshold, edges = edges)
    )
  }
})

test_that("graphs with loops, repeats and holes agree with a brute force", {
  set.seed(3)
  for (case in 1:60) {
    n <- sample(2:40, 1)
    values <- if (case %% 2) rnorm(n) else sample(5L, n, TRUE)
    values[-1][runif(n - 1) < 0.1] <- NA
    edges <- matrix(sample(n, 2 * sample(0:(2 * n), 1), TRUE), ncol = 2)
    x <- suppressMessages(merge_trees(list(values), "both", 0, edges))
    expect_identical(
      lapply(x[[1]]$parts, by_vertex, values, edges),
      lapply(c(split = "split", join = "join"), brute_force_tree,
             values = values, edges = edges)
    )
  }
})

test_that("a large grid gives the trees of its graph", {
  set.seed(4)
  for (extent in list(c(2500, 3), c(20, 21, 22))) {
    values <- array(round(rnorm(prod(extent)), 2), extent)
    for (periodic in c(FALSE, TRUE)) {
      grid <- merge_trees(list(values), "both", periodic = periodic)
      graph <- merge_trees(list(values), "both",
                           edges = grid_edges(extent, periodic),
                           coords = arrayInd(seq_along(values), extent))
      if (periodic) {
        expect_identical(pairs_of(grid), pairs_of(graph))
      } else {
        expect_identical(grid[[1]]$parts, graph[[1]]$parts)
      }
    }
  }
})

test_that("pairs do not depend on how a grid is stored", {
  set.seed(6)
  pairs <- function(values, neighbours) {
    table <- as.data.frame(suppressMessages(
      merge_trees(list(values), "both", 0, neighbours = neighbours)
    ))
    sort(paste(table$part, table$birth, table$death))
  }
  volume <- array(sample(c(1:30, NA), 504, TRUE), 7:9)
  for (values in list(volume, nasa_temperature$fields[, , 1, drop = FALSE])) {
    turned <- list(values[rev(seq_len(nrow(values))), , ], aperm(values),
                   values[, rev(seq_len(ncol(values))), ])
    for (neighbours in c("all", "faces")) {
      expect_identical(unique(lapply(turned, pairs, neighbours)),
                       list(pairs(values, neighbours)))
    }
  }
})

test_that("a ridge is one peak, with latitude stored rising or falling", {
  skip_if_not_installed("ncdf4")
  ridge <- diag(c(0, 6, 7, 9, 7, 6, 0))
  files <- vapply(list(rising = 1:7, falling = 7:1), function(rows) {
    variable <- ncdf4::ncvar_def("t", "K", list(
      ncdf4::ncdim_def("lon", "degrees_east", 1:7),
      ncdf4::ncdim_def("lat", "degrees_north", 40 + rows)
    ))
    nc <- ncdf4::nc_create(tempfile(fileext = ".nc"), variable)
    on.exit(ncdf4::nc_close(nc))
    ncdf4::ncvar_put(nc, variable, ridge[, rows])
    nc$filename
  }, "")
  withr::defer(unlink(files))
  expect_identical(pairs_of(read_ensemble(files)), c(9, 0, 9, 0))
  cut <- read_ensemble(files, neighbours = "triangles")
  expect_identical(summary(cut)$branches, c(5L, 1L))
})

test_that("a flat top, and a root's flat end, lie at their middles", {
  place <- function(values, ...) {
    part <- merge_trees(list(values), ...)[[1]]$parts$split
    unname(c(vapply(part$position, `[`, 0, 1), unlist(part$root_end)))
  }
  clipped <- c(0, 2, 9, 9, 9, 9, 9, 2, 1)
  expect_identical(place(clipped, coords = seq(500, 580, 10)), c(540, 500))
  expect_identical(place(c(9, 9, 1, 0, 0, 0, 9, 9, 9), periodic = TRUE),
                   c(9, 5))
  set.seed(7)
  for (case in 1:40) {
    extent <- sample(3:7, case %% 2 + 2, TRUE)
    values <- array(sample(0:1, prod(extent), TRUE, c(0.6, 0.4)), extent)
    neighbours <- sample(c("all", "faces", "triangles"), 1)
    part <- merge_trees(list(values), neighbours = neighbours)[[1]]$parts$split
    cells <- cells_at(Map(c, part$position, part$root_end), extent)
    edges <- grid_edges(extent, FALSE, neighbours)
    excess <- vapply(cells, function(cell) {
      flat <- flood_fill(cell, values == values[cell], edges)
      gaps <- rowSums(scale(arrayInd(flat, extent), scale = FALSE)^2)
      gaps[flat == cell] - min(gaps)
    }, 0)
    expect_lt(max(excess), 1e-9)
    expect_identical(values[cells[length(cells)]], 0L)
  }
})

test_that("min_cells is an area opening and closing", {
  set.seed(8)
  for (case in 1:60) {
    domain <- random_domain(case)
    k <- sample(c(2:7, 11:16), 1) # floods for the first, mostly the tree after
    filtered <- brute_force_filter(domain$values, domain$edges, k)
    if (all(is.na(filtered))) {
      expect_refusal(trees_on(domain, min_cells = k), "has `min_cells` cells")
      next
    }
    found <- trees_on(domain, "both", 0, min_cells = k)
    expect_identical(pairs_of(found),
                     pairs_of(trees_on(domain, "both", 0, values = filtered)))
    cells <- cells_at(found[[1]]$parts$split$position, dim(filtered))
    expect_identical(domain$values[cells], vapply(cells, function(cell) {
      flat <- flood_fill(cell, filtered == filtered[cell], domain$edges)
      max(domain$values[flat])
    }, 0), ignore_attr = TRUE)
  }
})

test_that("min_cells of a long series is a running minimum and maximum", {
  running <- function(x, k, pick) apply(stats::embed(x, k), 1, pick)
  opened <- function(x, k) {
    rim <- rep(-Inf, k - 1)
    running(c(rim, running(x, k, min), rim), k, max)
  }
  set.seed(9)
  at <- 1:1500
  for (series in list(sin(at) / at, cumsum(sample(-1:1, 1500, TRUE)),
                      sin(at / 90) * at)) {
    for (k in c(5, 40, 700)) {
      x <- merge_trees(series, threshold = 0, min_cells = k)
      expect_equal(c(mt_fields(x, "simplified", series)[[1]]),
                   -opened(-opened(series, k), k))
    }
  }
})

test_that("a root spans the range, wherever its ends lie", {
  for (at in c(1, 31:34, 64, 65, 99)) {
    series <- replace(sin(1:100), c(50, at, at + 1), c(NA, -3, 3))
    x <- suppressMessages(merge_trees(series, threshold = 1))
    root <- x[[1]]$parts$split
    expect_identical(c(root$birth, root$death, root$root_end$x), c(3, -3, at))
  }
})

test_that("files of grids take each neighbourhood", {
  for (package in c("ncdf4", "png")) skip_if_not_installed(package)
  files <- c("lz4.vti", "structured.vts", "curvilinear.nc", "stack.npz", "png",
             "twins/hexahedra.vti")
  for (path in fixture_file("cases", files)) {
    values <- mt_fields(suppressMessages(read_ensemble(path)))[[1]]
    for (rule in neighbourhoods) {
      x <- suppressMessages(read_ensemble(path, type = "join", threshold = 0,
                                          neighbours = rule))
      edges <- grid_edges(dim(values), FALSE, rule)
      wanted <- brute_force_tree(values, edges, "join")
      part <- x[[1]]$parts$join
      expect_identical(sort(paste(part$birth, part$death)),
                       sort(paste(wanted[, "birth"], wanted[, "death"])))
    }
  }
})

test_that("a fit makes new fields' trees as it made its own", {
  fields <- nasa_temperature$fields[, , 1:6]
  x <- merge_trees(fields, neighbours = "faces", min_cells = 3)
  fit <- pga(x, 1)
  expect_identical(conform_newdata(fit, fields), x)
  # Stored fits record neither setting.
  fit$recipe$field[c("neighbours", "min_cells")] <- NULL
  expect_identical(pairs_of(conform_newdata(fit, fields)),
                   pairs_of(merge_trees(fields, neighbours = "triangles")))
  ends <- function(x) lapply(all_parts(x), `[[`, "root_end")
  expect_identical(ends(mt_simplify(x[2:3], top = 1)), ends(x)[2:3])
})

test_that("regions that meet at one vertex all hang from the eldest", {
  star <- merge_trees(list(c(0, 5, 7, 9)), edges = cbind(1, 2:4))
  expect_identical(star[[1]]$parts$split$parent, c(NA, 1L, 1L))
})

test_that("branches come by falling persistence, cut at the threshold", {
  series <- c(0, 3, 2, 8, 4, 6, 2)
  expect_identical(pairs_of(merge_trees(series)), c(8, 0, 6, 4, 3, 2))
  expect_identical(pairs_of(merge_trees(series, threshold = 1 / 8)),
                   c(8, 0, 6, 4))
  expect_identical(pairs_of(merge_trees(series, threshold = 1)), c(8, 0))
})

test_that("a chain of 100,000 branches and a long slope need no recursion", {
  k <- 1e5
  chain <- merge_trees(c(rbind(2 * k - 1:k, 1:k - 1), k)[-2 * k], threshold = 0)
  expect_identical(chain[[1]]$parts$split$parent, c(NA, seq_len(k - 1)))
  expect_identical(pairs_of(merge_trees(c(5, 0:k), threshold = 0)),
                   c(k, 0, 5, 0))
})

test_that("threads and a progress bar do not change the trees", {
  fields <- simulate_fields(5, noise = 0.05, seed = 1)$fields
  expect_identical(merge_trees(fields, "both", threads = 2, progress = TRUE),
                   merge_trees(fields, "both", threads = 1))
})

test_that("each allocation can fail, and nothing leaks", {
  withr::defer(rm("fail_at", "isolate", envir = core_testing))
  core_testing$isolate <- TRUE
  before <- .Call(ffi_live_blocks, list())
  set.seed(5)
  values <- matrix(sample(900L), 30)
  for (edges in list(NULL, grid_edges(c(30, 30)))) {
    attempt <- function(fail_at) {
      core_testing$fail_at <- fail_at
      tryCatch(merge_trees(list(values), edges = edges, min_cells = 2),
               mtpga_error_memory = function(error) NULL)
    }
    failures <- 0L
    while (is.null(found <- attempt(failures + 1L))) failures <- failures + 1L
    expect_gt(failures, 20)
    expect_identical(found, attempt(0L))
  }
  expect_identical(.Call(ffi_live_blocks, list()), before)
})

test_that("a bad field is refused with its member", {
  refuse <- function(field, text) {
    expect_refusal(merge_trees(list(a = 1:3, b = field), "both"), text)
  }
  refuse(c(1, Inf, 2), "Member \"b\", row 2: the value is infinite")
  refuse(c(NA, NaN), "Member \"b\": all its values are missing")
  refuse(c(-1e308, 1e308), "Member \"b\": the range of its values overflows")
  refuse(double(), "Member \"b\": the field has no values")
  refuse(letters, "Member \"b\": a field must be a numeric")
  refuse(factor(1:3), "Member \"b\": a field must be a numeric")
  refuse(NULL, "Member \"b\": a field must be a numeric")
  refuse(array(0, rep(2, 4)), "at most 3 dimensions, not 2 x 2 x 2 x 2")
  refuse(1:2^31, "2^31 values or more")
})

test_that("a bad argument is refused by name", {
  refuse <- function(text, ...) {
    expect_refusal(merge_trees(list(1:3), ...), text, "argument")
  }
  refuse("`type`", type = "contour")
  refuse("`threshold`", threshold = 5)
  refuse("`fill`", fill = "none")
  refuse("`mask`", mask = c(1, 0, 1))
  refuse("`edges`", edges = cbind(1, 2, 3))
  refuse("`coords`", coords = list(letters))
  refuse("`periodic`", periodic = NA)
  refuse("`neighbours`", neighbours = 8)
  refuse("`min_cells`", min_cells = 0)
  refuse("`cluster`", cluster = 2)
  refuse("`treshold`", treshold = 0)
  expect_refusal(merge_trees(mean), "`x`", "argument")
  expect_refusal(merge_trees(merge_trees(1:3)), "`x`", "argument")
})

test_that("the bridge refuses a field that does not fit its values", {
  call_with <- function(...) {
    field <- list(values = c(1, 2), offset = 0, extent = 2L, periodic = FALSE,
                  neighbourhood = 1L, fill = double(), min_cells = 1L)
    .Call(ffi_field_trees, list(
      fields = list(utils::modifyList(field, list(...))), descending = TRUE,
      threshold = 0, centred = TRUE, run = run_options()
    ))
  }
  expect_identical(call_with()$trees[[1]]$birth, 2)
  expect_refusal(call_with(offset = 1), "`values`", "object")
  expect_refusal(call_with(values = c("a", "b")), "`values`", "object")
  expect_refusal(call_with(extent = 0L), "`extent`", "object")
  expect_refusal(call_with(edges = c(1L, 3L)), "a vertex that it lacks")
})
