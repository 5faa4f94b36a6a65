encoded <- function(name) fixture_file("encodings", paste0(name, ".vti"))

test_that("every encoding that VTK writes gives the same field", {
  paths <- dir(fixture_file("encodings"), full.names = TRUE)
  expect_length(paths, 25)
  wanted <- new_field(
    fixture_values, list(x = 10 + 1:4 / 2, y = c(20, 22, 24), z = c(30, 31)),
    info = list(time = 2.5, model = "fine")
  )
  for (path in paths) {
    expect_identical(loaded_field(path), wanted)
    expect_identical(c(loaded_field(path, "single")$values),
                     round_to_float(c(fixture_values)))
  }
  expect_identical(
    as.data.frame(merge_trees(paths[1]))[2:10],
    as.data.frame(merge_trees(list(fixture_values), coords = wanted$coords))[-1]
  )
})

test_that("base64 agrees with its standard, also where two encodings meet", {
  decode <- function(text) {
    byte <- number_type("u", 1)
    .Call(ffi_unpack_array, c(whole_span(charToRaw(text)), list(
      base64 = TRUE, compressor = 0, header = byte, type = byte, n = n,
      run = run_options()
    )))
  }
  for (n in 0:4) {
    text <- c("", "Zg==", "Zm8=", "Zm9v", "Zm9vYg==")[n + 1]
    expect_identical(decode(paste(encode_base64(as.raw(n)), text, "</")),
                     utils::head(as.double(charToRaw("foob")), n))
  }
  expect_identical(encode_base64(raw(300)), strrep("A", 400))
  expect_error(decode("Z==="), "damaged", class = "mtpga_error")
})

test_that("integers of every size keep their extremes", {
  for (bits in c(8, 16, 32, 64)) {
    ends <- function(kind) {
      loaded_field(fixture_file("arrays.vti"),
                   paste0(kind, bits / 8))$values[1:3]
    }
    expect_identical(ends("i"), c(-2^(bits - 1), 2^(bits - 1) - 1, 1))
    expect_identical(ends("u"), c(0, 2^bits - 1, 1))
  }
})

test_that("a variable may be a component, a magnitude or cell data", {
  path <- fixture_file("arrays.vti")
  expect_equal(loaded_field(path, "wind:1")$values, 4 * fixture_values)
  expect_equal(loaded_field(path, "wind:magnitude")$values,
               5 * abs(fixture_values))
  cells <- loaded_field(path, "load")
  expect_identical(cells$values, array(0:5 + 0, c(3, 2, 1)))
  expect_identical(cells$coords,
                   list(x = c(10.75, 11.25, 11.75), y = c(21, 23), z = 30.5))
  expect_refused(read_ensemble(path, "wind"), "3 components.*wind:magnitude")
  expect_refused(read_ensemble(path, "rain"),
                 "no variable \"rain\".*\"height\"")
  expect_refused(read_ensemble(local_edit(path, "Scalars=", "Other=")),
                 "several")
  expect_refused(read_ensemble(path, along = 3), "do not apply")
})

test_that("blanked points are holes", {
  expect_identical(loaded_field(fixture_file("blanked.vti"))$values,
                   replace(fixture_values, c(1, 24), NA))
})

test_that("a grid may be uneven, flipped or rotated", {
  field <- loaded_field(fixture_file("uneven.vtr"))
  expect_identical(field$values, fixture_values)
  expect_identical(field$coords,
                   list(x = c(0, 1, 4, 9), y = c(-1, 0, 5), z = c(2, 3)))
  turned <- function(to) {
    loaded_field(local_edit(encoded("ascii"), "\"1 0 0 0", to))
  }
  expect_identical(turned("\"-1 0 0 0")$coords$x, 10 - 1:4 / 2)
  expect_warning(turned("\"1 1 0 0"), "rotated", class = "mtpga_warning")
})

test_that("pieces join into the whole grid or mesh", {
  whole <- loaded_field(fixture_file("whole.vti"))
  expect_identical(loaded_field(fixture_file("pieces.vti")), whole)
  expect_identical(suppressMessages(loaded_field(fixture_file("parallel"))),
                   whole)
  mesh <- loaded_field(fixture_file("pieces.vtu"))
  at <- order(mesh$coords[, 3], mesh$coords[, 2], mesh$coords[, 1])
  expect_identical(mesh$values[at], c(whole$values))
  edges <- mesh$edges("all")
  steps <- abs(mesh$coords[edges[, 1], ] - mesh$coords[edges[, 2], ])
  expect_identical(max(steps), 1)
  expect_equal(sum(rowSums(steps) == 1), 4 * 4 * 2 + 5 * 3 * 2 + 5 * 4)
  expect_refused(
    read_ensemble(
      local_edit(fixture_file("pieces.vti"), "\"-1 2 -1 1", "\"-2 1 -1 1")
    ),
    "do not fill"
  )
  alone <- local_file(file_bytes(fixture_file("parallel", "pieces.pvti")),
                      "a.pvti")
  expect_refused(read_ensemble(alone), "piece .* does not exist")
})

test_that("each kind of cell has the edges that VTK gives it, and diagonals", {
  edges <- loaded_field(fixture_file("cells.vtu"))$edges("triangles")
  wanted <- utils::read.table(fixture_file("cells-edges.txt"))
  found <- paste(edges[, 1] - 1, edges[, 2] - 1)
  expect_true(all(do.call(paste, wanted) %in% found))
  # The diagonals of a pentagon, two squares, two cubes, a wedge and a pyramid
  expect_length(unique(found), nrow(wanted) + 2 + 2 * 1 + 2 * 7 + 3 + 1)
})

test_that("a transform keeps the coordinates only with the shape", {
  doubled <- loaded_field(encoded("ascii"), transform = function(x) 2 * x)
  expect_identical(doubled$values, 2 * fixture_values)
  expect_length(doubled$coords, 3)
  expect_null(
    loaded_field(encoded("ascii"), transform = function(x) x[, , 1])$coords
  )
  expect_error(read_ensemble(fixture_file("cells.vtu"), transform = range),
               "one for each vertex", class = "mtpga_error_argument")
})

test_that("a damaged VTK file is refused with its cause", {
  ascii <- encoded("ascii")
  raw <- encoded("raw-none-32-little")
  mesh <- fixture_file("cells.vtu")
  cases <- list(
    list(ascii, "</VTKFile>", "", "cut short"),
    list(ascii, "</Piece>", "", "damaged.*Piece"),
    list(ascii, "<VTKFile", paste0("<!DOCTYPE a []><VTKFile", strrep(" ", 1e7)),
         "DOCTYPE"),
    list(ascii, "<Piece", paste0(strrep("<a>", 70), strrep("</a>", 70),
                                 "<Piece"), "64 levels"),
    list(ascii, "\"ImageData", "\"PolyData", "no data set"),
    list(ascii, "\"1 4 0 2 0 1", "\"1 4 0 2 0 999999999", "limit is"),
    list(ascii, "\"1 4 0 2 0 1", "\"1 4 0 2 0 9999999", "do not fill"),
    list(ascii, "\"1 4 0 2 0 1", "\"1 4 0 2 0 0", "outside"),
    list(ascii, "\"1 4 0 2 0 1", "\"1 0 0 2 0 1", "no points"),
    list(ascii, "\"1 4 0 2 0 1", "\"1 4", "`WholeExtent`.*cannot be"),
    list(ascii, "-0.5 0.2", "0.2", "has 23 values.*24"),
    list(ascii, "-0.5 0.2", "x 0.2", "holds \"x\""),
    list(ascii, "\"Float64\" Name=\"height", "\"Bit\" Name=\"height",
         "type \"Bit\""),
    list(ascii, "LittleEndian", "Middle", "`byte_order`"),
    list(ascii, "\"ascii", "\"appended", "appended data is missing"),
    list(raw, "offset=\"0\"", "offset=\"9999\"", "beyond"),
    list(raw, "offset=\"12\"", "offset=\"5\"", "cut short"),
    list(raw, "UInt32", "UInt64", "cut short|another size"),
    list(raw, "Float64\" Name=\"h", "Float32\" Name=\"h", "another size"),
    list(encoded("binary-none-32-little"), "wAAA", "w*AA", "base64"),
    list(mesh, "0 1 2 3 4 5\n", "0 1 2 3 4 99\n", "does not exist"),
    list(mesh, "1 3 7 10", "3 1 7 10", "offsets"),
    list(mesh, "1 3 4 5 6 7", "1 3 4 22 6 7", "type 22"),
    list(mesh, "1 3 4 5 6 7", "1 3 4 9 6 7", "wrong number of points"),
    list(mesh, "Cells=\"13", "Cells=\"0", "no cells")
  )
  for (case in cases) {
    expect_refused(read_ensemble(do.call(local_edit, case[1:3])), case[[4]])
  }
  expect_identical(loaded_field(fixture_file("lz4.vti")), loaded_field(ascii))
})

test_that("a block inflates to its stated size or not at all", {
  packed <- memCompress(raw(1e5), "gzip")
  unpack <- function(n) inflate(packed, 0, length(packed), n)
  expect_identical(unpack(1e5), raw(1e5))
  expect_error(unpack(10), "another size", class = "mtpga_error")
  expect_error(unpack(1e5 + 1), "another size", class = "mtpga_error")
  expect_error(unpack(1e12), "claims more", class = "mtpga_error")
})

test_that("a .pvd gives each member its time, and cannot list itself", {
  listing <- function(file) {
    c("<VTKFile type='Collection'><Collection>",
      sprintf("<DataSet timestep='0.25' file='%s'/>", file),
      "</Collection></VTKFile>")
  }
  path <- local_file(listing("a.vti"), "all.pvd")
  file.copy(fixture_file("whole.vti"), file.path(dirname(path), "a.vti"))
  expect_identical(mt_info(read_ensemble(path)),
                   data.frame(member = "a", time = 0.25))
  expect_refused(read_lines_as(listing("a.pvd"), name = "a.pvd"), "cannot hold")
  expect_refused(read_lines_as(listing("../a.vti")), "leaves its folder")
})
