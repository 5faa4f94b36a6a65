vtk_file <- function(...) fixture_file("vtk", ...)

vtk_files <- function(folder) {
  paths <- dir(vtk_file(folder), "[.]vt", full.names = TRUE)
  paths[!endsWith(paths, "hdf") | rlang::is_installed("hdf5r")]
}

# What data-raw/vtk-fixtures.py writes.
wave <- function(step = 0) array((1:72 + 3 * step)^5 %% 73, c(6, 4, 3))

wave_axes <- list(x = 10 + 0:5 / 10, y = 20 + 0:3 * 2, z = 30 + 0:2)

branches <- function(x) {
  table <- as.data.frame(x)
  member <- match(table$member, names(x))
  table <- table[order(member, table$part, table$birth), ]
  unname(as.matrix(table[c("birth", "death", "x", "y", "z")]))
}

expect_waves <- function(x, fields, axes = wave_axes, label = NULL) {
  twins <- merge_trees(fields, "both", coords = axes)
  expect_equal(branches(x), branches(twins), tolerance = 1e-6, label = label)
}

test_that("the VTK cases give their stated results", {
  case <- function(name, neighbours = "triangles") {
    read_ensemble(fixture_file("cases", name), neighbours = neighbours)
  }
  hill <- list(c(90, 2, 60, 26))
  hills <- c(hill, list(c(80, 1, 71, 36), c(95, 8, 50, 21, 40, 25)))
  pairs <- function(x) unname(lapply(x, birth_death))
  for (name in c("pieces-vtm/hill.vtm", "legacy-ascii.vtk", "legacy-binary.vtk",
                 "surface.vtp", "structured.vts", "lz4.vti", "lzma.vti")) {
    expect_identical(pairs(case(name)), hill)
  }
  for (name in c("pieces-pvd/hills.pvd", "series/hills.vti.series")) {
    expect_identical(pairs(case(name)), hills)
    expect_identical(mt_info(case(name))$time, c(0, 0.5, 1))
  }
  for (name in c("quads", "hexahedra")) {
    for (rule in neighbourhoods) {
      expect_identical(branches(case(paste0(name, ".vtu"), rule)),
                       branches(case(paste0("twins/", name, ".vti"), rule)))
    }
  }
  expect_identical(pairs(case("blanked-cells-point-data.vti")),
                   list(c(90, 3, 60, 26)))
  skip_if_not_installed("hdf5r")
  expect_identical(pairs(case("mesh.vtkhdf")), hill)
  expect_identical(branches(case("image.vtkhdf"))[2, ], c(90, 2, 15, 44, 0))
})

test_that("every form of a field has the trees of its array", {
  expect_gt(length(vtk_files("same")), 24)
  for (path in vtk_files("same")) {
    expect_waves(read_ensemble(path, type = "both"), list(wave()), label = path)
  }
  for (path in vtk_files("flat")) {
    expect_waves(read_ensemble(path, type = "both"), list(wave()[, , 1]),
                 replace(wave_axes, "z", 30), path)
  }
})

test_that("each time step or block of a file is a member", {
  for (path in vtk_files("steps")) {
    x <- read_ensemble(path, type = "both")
    expect_waves(x, lapply(0:2, wave), label = path)
    if (grepl("runs", basename(path))) {
      expect_named(x, paste0("run", 0:2))
    } else {
      expect_identical(mt_info(x)$time, c(0, 0.5, 2))
    }
  }
})

test_that("a legacy file gives all its arrays, and its field data as info", {
  for (path in grep("/(image|mesh).*vtk$", vtk_files("same"), value = TRUE)) {
    values <- function(name) c(loaded_field(path, name)$values)
    expect_equal(values("wind:magnitude"), 5 * 0:71)
    expect_equal(values("count"), 0:71)
    expect_equal(values("odd"), 0:71 %% 2)
    expect_identical(loaded_field(path)$info,
                     list(speed = 2.5, model = strrep("very fine ", 8)))
  }
  cells <- loaded_field(vtk_file("same", "curved-42-binary.vtk"), "load")
  expect_equal(c(cells$values), 0:29)
  expect_equal(cells$coords[1, ], c(10.05, 21, 30.5), tolerance = 1e-6)
})

test_that("a legacy file may be typed by hand, but not damaged", {
  lines <- c("# vtk DataFile Version 2.0", "", "ascii", "dataset polydata",
             "points 4 float 0 0 0  1 0 0", "2 0 0  3 0 0", "",
             "lines 2 7  3 0 1 2  2 2 3", "point_data 4", "scalars h int 1",
             "4 1 3 0")
  read <- function(lines) read_lines_as(paste0(lines, "\r"), name = "a.vtk")
  expect_identical(birth_death(read(lines)[[1]]), c(4, 0, 3, 1))
  expect_refused(read(lines[-11]), "cut short")
  expect_refused(read(sub("4 1 3", "4 x 3", lines)), "\"x\"")
  expect_refused(read(sub("points 4", "points 9999999999", lines)), "limit is")
  expect_refused(read(sub("2 2 3", "2 2 4", lines)), "does not exist")
  expect_refused(read(sub("7  3", "7  4", lines)), "damaged|calls for")
  expect_refused(read(sub("polydata", "graph", lines)), "\"graph\"")
})

test_that("repeats in LZ4 and LZMA blocks unpack", {
  for (name in c("lz4.vti", "lzma.vti")) {
    field <- loaded_field(vtk_file("same", name), "stripes")
    expect_identical(c(field$values), 0:71 %% 3)
  }
})

test_that("hidden cells of a mesh join nothing", {
  x <- suppressMessages(read_lines_as(name = "a.vtk", c(
    "# vtk DataFile Version 3.0", "", "ASCII", "DATASET POLYDATA",
    "POINTS 5 int 0 0 0 1 0 0 2 0 0 3 0 0 4 0 0",
    "LINES 4 12 2 0 1 2 1 2 2 2 3 2 3 4", "POINT_DATA 5", "SCALARS h int",
    "5 3 4 1 99", "CELL_DATA 4", "FIELD f 1", "vtkGhostType 1 4 int 0 32 0 32"
  )))
  expect_identical(birth_death(x[[1]]), c(5, 1, 4, 1))
})

test_that("parts that cover the same domain stay members", {
  path <- local_file(name = "all.pvd", c(
    "<VTKFile type='Collection'><Collection><!-- <a> -->",
    sprintf("<DataSet part='%d' file='%s.vti'/>", 0:1, c("a", "b&amp;&#99;")),
    "</Collection></VTKFile>"
  ))
  file.copy(rep(fixture_file("whole.vti"), 2),
            file.path(dirname(path), c("a.vti", "b&c.vti")))
  expect_named(read_ensemble(path), c("a", "b&c"))
})

test_that("a field in pieces can be read again", {
  x <- read_ensemble(vtk_file("same", "origins.vtm"))
  expect_identical(member_fields(x)[[1]]$values, wave())
})

test_that("grids of one layout keep their own values, info and faults", {
  folder <- withr::local_tempdir()
  paths <- file.path(folder, paste0(1:5, ".vti"))
  source <- fixture_file("encodings", "raw-none-32-little.vti")
  bytes <- file_bytes(source)
  number <- function(x) writeBin(x, raw(), endian = "little")
  swap <- function(bytes, from, to) {
    splice_bytes(bytes, grepRaw(number(from), bytes, fixed = TRUE), 8,
                 number(to))
  }
  # So large that they fill more than one batch
  padding <- rep(charToRaw(" "), 7e5)
  for (i in 1:5) {
    writeBin(c(swap(swap(bytes, 2.5, i + 0), 1.8, 10 + i), padding), paths[i])
  }
  x <- read_ensemble(folder, type = "both", threads = 2)
  expect_equal(mt_info(x)$time, 1:5)
  expect_equal(unname(sapply(x, birth_death)[1, ]), 11:15)
  expect_identical(
    branches(x),
    branches(read_ensemble(folder, transform = identity, type = "both"))
  )
  writeBin(c(swap(bytes, 1.8, Inf), padding), paths[5])
  expect_error(read_ensemble(folder), "Member \"5\".*infinite")
  file.copy(local_edit(source, "Float64\" Name=\"h", "Float32\" Name=\"h"),
            paths[5], overwrite = TRUE)
  expect_error(read_ensemble(folder), "5.vti\": an array has another size",
               class = "mtpga_error_file")
  writeBin(bytes[1:200], paths[5])
  expect_error(read_ensemble(folder, threads = 2), "5.vti\": .* cut short",
               class = "mtpga_error_file")
})

test_that("a file of several steps is never taken for one field", {
  paths <- fixture_file("cases-2", "steps", c("a.vti", "b.vti"))
  tops <- function(x) unname(vapply(x, \(one) birth_death(one)[1], 0))
  expect_identical(tops(read_ensemble(paths)), c(7, 7, 9))
  expect_identical(tops(read_ensemble(rev(paths))), c(7, 9, 7))
})

test_that("all missing pieces of later steps are named, with no warning", {
  folder <- withr::local_tempdir()
  file.copy(fixture_file("cases", "pieces-pvd"), folder, recursive = TRUE,
            copy.mode = FALSE)
  lost <- c("hills_1_1.vti", "hills_1_2.vti")
  expect_true(all(file.remove(file.path(folder, "pieces-pvd", lost))))
  read <- function() read_ensemble(file.path(folder, "pieces-pvd", "hills.pvd"))
  error <- rlang::catch_cnd(read(), c("warning", "error"))
  expect_s3_class(error, "mtpga_error")
  expect_setequal(basename(error$absent), lost)
})

test_that("damage to any of these gives a result or a classed error", {
  read <- function(path) as.data.frame(read_ensemble(path))
  paths <- vtk_file(c(
    paste0("same/", c("lz4.vti", "lzma.vti", "mesh-42-ascii.vtk",
                      "mesh-51-binary.vtk", "rectilinear-42-binary.vtk")),
    "flat/surface.vtp", "steps/image.vti",
    if (rlang::is_installed("hdf5r")) "same/image.vtkhdf"
  ))
  for (path in c(paths, fixture_file("ttk", "real", "diagrams.vtu"))) {
    expect_survives_fuzzing(path, read, property_cases(4, 400))
  }
  folder <- withr::local_tempdir()
  file.copy(fixture_file("cases", c("series", "pieces-pvd")), folder,
            recursive = TRUE, copy.mode = FALSE)
  for (name in c("series/hills.vti.series", "pieces-pvd/hills.pvd")) {
    expect_survives_fuzzing(fixture_file("cases", name), read,
                            property_cases(4, 400),
                            path = file.path(folder, name))
  }
})

test_that("a cell with a hidden point is a hole", {
  x <- second_case("blanked-points-cell-data.vti")
  expect_identical(birth_death(x[[1]]), c(90, 3, 60, 26))
})

test_that("VTKHDF's blocks keep their order", {
  skip_if_not_installed("hdf5r")
  expect_named(second_case("block-order.vtkhdf"), c("t9", "t10"))
})

test_that("an assembly names the blocks", {
  skip_if_not_installed("hdf5r")
  path <- local_file(file_bytes(second_file("block-order.vtkhdf")), "a.vtkhdf")
  file <- hdf5r::H5File$new(path, "r+")
  file$link_move_from(file, "VTKHDF/Assembly/t9", "VTKHDF/Assembly/early")
  file$close_all()
  expect_named(read_ensemble(path), c("early", "t10"))
})

test_that("several variables are a member each, which can be read again", {
  arrays <- c("000", "002", "004")
  x <- second_case("array-per-member.vti", arrays)
  expect_identical(lapply(x, birth_death), stats::setNames(hills_pairs, arrays))
  expect_identical(max(member_fields(x)[[2]]$values), 80)
  path <- second_file("array-per-member.vti")
  expect_named(read_ensemble(c(a = path, b = path), arrays[2:1]),
               c("a/002", "a/000", "b/002", "b/000"))
})

test_that("a folder's name may end in a slash", {
  contents <- read_contents(paste0(second_file("steps"), "//"), list())
  expect_identical(contents[[1]]$path, second_file("steps/a.vti"))
})

test_that("grids of one layout are read as each is alone, in any encoding", {
  folder <- withr::local_tempdir()
  for (name in dir(fixture_file("encodings"), "64-big|ascii")) {
    path <- fixture_file("encodings", name)
    paths <- file.path(folder, paste0(1:4, ".vti"))
    file.copy(rep(path, 3), paths[1:3], overwrite = TRUE, copy.mode = FALSE)
    # Its arrays start elsewhere.
    file.copy(local_edit(path, "<Piece", "  <Piece"), paths[4], TRUE)
    expect_identical(field_sources(paths) |> lapply(\(load) load()) |> unname(),
                     rep(list(field_sources(path)[[1]]()), 4))
  }
})

test_that("a legacy file may end with its last number, or with metadata", {
  text <- paste("# vtk DataFile Version 3.0", "", "ASCII",
                "DATASET STRUCTURED_POINTS DIMENSIONS 3 1 1 POINT_DATA 3",
                "SCALARS v float", "LOOKUP_TABLE default", "1 5 2", sep = "\n")
  for (end in c("", "\nMETADATA\nINFORMATION 0\n\n")) {
    path <- local_file(charToRaw(paste0(text, end)), "a.vtk")
    expect_identical(c(loaded_field(path)$values), c(1, 5, 2))
  }
})
