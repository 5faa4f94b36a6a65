places <- seq(1000, 1750, 50)
wide <- utils::read.csv(fixture_file("cases", "spectra-wide.csv"))
values <- as.matrix(wide[-1])
read_parts <- function(...) {
  x <- suppressMessages(read_lines_as(...))
  lapply(unname(unclass(x)), `[[`, "parts")
}
wanted <- lapply(
  unname(unclass(merge_trees(unname(t(values)), coords = list(places),
                             along = 2))),
  `[[`, "parts"
)
rows_text <- function(...) apply(cbind(...), 1, paste, collapse = ",")

test_that("spectra have their peaks at their wavenumbers", {
  x <- expect_silent(read_ensemble(fixture_file("cases", "spectra-wide.csv")))
  expect_named(x, c("s1", "s2", "s3"))
  expect_identical(x$s1$parts$split$position$x, c(1150, 1550))
  twin <- read_ensemble(fixture_file("cases", "twins/spectra.npy"), along = 1)
  expect_equal(unname(lapply(x, birth_death)),
               unname(lapply(twin, birth_death)))
  one <- fixture_file("cases", "spectrum-with-header.csv")
  expect_identical(expect_silent(read_ensemble(one))[[1]]$parts, x$s1$parts)
  bare <- fixture_file("cases", "spectrum-bare.txt")
  expect_message(y <- read_ensemble(bare), "`format = \"diagram\"`")
  expect_identical(y[[1]]$parts, x$s1$parts)
  expect_silent(read_ensemble(bare, format = "spectra"))
})

test_that("spectra read alike by row, by column and as a long table", {
  header <- function(...) paste(c(...), collapse = ",")
  by_row <- c(header("", places), rows_text(wide$sample, values))
  down <- rows_text(places, t(values))
  forms <- list(
    by_row, chartr(",.", ";,", by_row), c(header(places), rows_text(values)),
    c(header("", paste(places, "nm")), by_row[-1]),
    c(header("", "id", paste0("X", places)), rows_text(1:3, 7:9, values)),
    down, c(",s1,s2,s3", down), c(",0,1,2", down), c("x,a,b,c", down),
    c("Made today", "Raman shift,a,b,c", "cm-1,au,au,au", down),
    c("\"Wavelength\n(nm)\",\"a\n(au)\",b,c", down),
    c("# wavelength a b c", chartr(",", " ", down)),
    c("nm,a,nm,b,nm,c", rows_text(places, values[1, ], places, values[2, ],
                                  places, values[3, ])),
    c("sample,wavelength,abs",
      rows_text(wide$sample, rep(places, each = 3), c(values)))
  )
  for (form in forms) expect_identical(read_parts(form), wanted)
})

test_that("labels become names and info", {
  lines <- c("id,kind,400,410,420,fat", "007,a,1,3,2,0.5", "8,b,2,1,3,1.5")
  expect_message(x <- read_lines_as(lines), "`fat` as info")
  expect_identical(mt_info(x), data.frame(
    member = c("007", "8"), id = c("007", "8"), kind = c("a", "b"),
    fat = c(0.5, 1.5)
  ))
  expect_refused(read_lines_as(sub("1,3,2", "1,3x,2", lines)),
                 "line 2: `410` is \"3x\"")
})

test_that("places with a thousands separator, or alone, are refused", {
  for (form in list(c("s,\"1,000\",\"1,050\",\"1,100\"", "a,1.5,3,2"),
                    c("s;1.000;1.050;1.100", "a;1,5;3;2"),
                    c("nm,abs", "1 000,1", "1 050,3"),
                    c("nm;abs", "1.000;1,5", "1.050;3"))) {
    expect_refused(read_lines_as(form), "thousands separator")
  }
  expect_refused(read_lines_as(c("nm", places)), "neither spectra")
  expect_identical(
    read_parts(c("abs,nm,note", rows_text(values[1, ], places, "ok"))),
    wanted[1]
  )
})

test_that("`along` settles which way the spectra run", {
  lines <- c("time,400,410,420", paste0(c(5, 10, 15, 20), ",1,3,2"))
  expect_refused(read_lines_as(lines), "`along = 1`.*`along = 2`")
  expect_named(read_lines_as(lines, along = 1), c("5", "10", "15", "20"))
  expect_named(read_lines_as(lines, along = 2), c("400", "410", "420"))
  expect_refused(read_lines_as(lines, along = 3), "`along` must be 1")
  expect_refused(read_lines_as(c("nm,a", "1,2", "1,3"), along = 2), "repeated")
})

line <- c(2, 5, 40, 90, 55, 26, 31, 60, 44, 12, 7, 3)
line_at <- function(x) c(90, 60, 2, 26, x)
peaks <- function(path, ...) {
  x <- as.data.frame(suppressMessages(read_ensemble(path, ...)))
  lapply(split(x[c("birth", "death", "x")], x$member), \(d) unname(unlist(d)))
}
case_peaks <- function(name, ...) peaks(fixture_file("cases-2", name), ...)

test_that("labels may start with #, and a place may come twice", {
  expect_named(case_peaks("hash-names.csv"), c("#1", "#2", "ref"))
  expect_identical(case_peaks("repeated-wavelength.csv"), list(
    s1 = c(2.5, 1.75, 0.1, 0.4, 410, 430), s2 = c(2.25, 1.5, 0.2, 0.5, 410, 430)
  ))
  down <- paste0(c(1:6, 6:11), ",", line, ",", line)
  expect_identical(peaks(local_file(c("nm,a,b", down, "#12,99,99"))),
                   list(a = line_at(c(4, 7)), b = line_at(c(4, 7))))
})

test_that("a blank or NaN heading neither drops nor shifts a column", {
  down <- paste0(1:12, ",1,", line)
  expect_identical(peaks(local_file(c("nm,a,", down)))[["column 3"]],
                   line_at(c(4, 8)))
  for (header in c("id,400,410,420,", "id,400,NaN,420,430")) {
    expect_refused(read_lines_as(c(header, "a,1,5,2,9")), "no name or place")
  }
})

test_that("units and errors are no members", {
  expect_identical(case_peaks("units-row.txt")[c("Leaf", "Dark")],
                   list(Leaf = line_at(c(430, 470)), Dark = c(2, 1, 450)))
  found <- case_peaks("xye")
  expect_named(found, c("a", "b"))
  expect_identical(found$a, line_at(c(21.5, 23.5)))
  named <- c("angle,counts,error", paste0(1:12, ",", line, ",", sqrt(line)))
  expect_identical(peaks(local_file(named)), list(data = line_at(c(4, 8))))
})

test_that("instruments' titles and closing lines are passed over", {
  rows <- paste(seq(400, 510, 10), line, sep = "\t")
  forms <- list(
    c("Bench export", ">>>>>Begin Data<<<<<", rows, ">>>>>End Data<<<<<"),
    c(rows, "", "Scan rate\t600", "2"),
    c(rows, "", "[Comments]", "Operator\tA. B.", "Data points\t12"),
    c(charToRaw("Instrument: A17"), raw(20),
      charToRaw(paste0("\r\n", rows, collapse = "")))
  )
  for (form in forms) {
    expect_identical(peaks(local_file(form), format = "spectra"),
                     list(data = line_at(c(430, 470))))
  }
})

test_that("even places above their values are no births", {
  nm <- 300:700
  lines <- c("Leaf 3", "Reflectance", paste0(nm, "\t", 450 - 2 * abs(nm - 500)))
  expect_identical(peaks(local_file(lines)), list(data = c(450, 50, 500)))
  expect_error(peaks(local_file(c(lines, "701\tInf"))), "value is infinite")
  scans <- paste(rep(seq(240, 300, 2), 3), 1:93 / 100)
  expect_refused(read_lines_as(scans), "line 32: its place, 240, is .*repeated")
})

test_that("a field may have its places in its margins", {
  values <- outer(c(1, 2, 5, 3, 1), c(2, 6, 3, 1))
  for (corner in c("scan", "")) {
    lines <- c(paste0(corner, ",240,245,250,255"),
               rows_text(seq(320, 328, 2), values))
    x <- as.data.frame(read_lines_as(lines, format = "field"))
    expect_identical(c(x$birth, x$death, x$x, x$y), c(30, 1, 324, 245))
  }
})

test_that("JCAMP-DX is read at its own scale", {
  skip_if_not_installed("readJDX")
  for (name in c("jcamp-rows.jdx", "jcamp-one-per-line.jdx")) {
    expect_equal(case_peaks(name)[[1]], line_at(c(1030, 1070)))
  }
  lines <- readLines(fixture_file("cases-2", "jcamp-rows.jdx"))
  points <- c(lines[1:14], "##XYPOINTS=(XY..XY)", paste0(1:12, ",", 2 * line),
              "##END=")
  expect_equal(peaks(local_file(points), format = "spectra")$data,
               line_at(c(4, 8)))
  small <- sub(",(.*)", ",\\1E-01", replace(points, 1, "##Title=small"))
  linked <- local_file(c("##TITLE=all", "##BLOCKS=2", lines, small, "##END="))
  expect_refused(peaks(linked), "\"made-up sample\" or \"small\"")
  expect_equal(peaks(linked, "small")$data, c(9, 6, 0.2, 2.6, 4, 8))
  expect_refused(peaks(local_file(points[-20])), "cut short")
  short <- local_edit(fixture_file("cases-2", "jcamp-rows.jdx"), " 14 6", "")
  expect_refused(read_ensemble(short), "damaged")
})

test_that("an Excel sheet is read as its CSV is", {
  skip_if_not_installed("readxl")
  expect_identical(case_peaks("spectra.xlsx")$a, line_at(c(1030, 1070)))
  path <- fixture_file("sheets.xlsx")
  x <- read_ensemble(path, slice = list(sheet = "Pairs"))
  expect_equal(birth_death(x[[2]]), c(1 / 3, 3))
  expect_identical(mt_info(x), data.frame(
    member = c("007", "a,\"b\""), day = c("2020-03-01", "2020-03-02"),
    done = c(TRUE, FALSE)
  ))
  expect_message(expect_refused(read_ensemble(path), "no header"), "\"Notes\"")
  expect_refused(read_lines_as(file_bytes(path)[1:900]), "damaged")
})

test_that("a long table may have any labels, in any order", {
  nm <- seq(400, 510, 10)
  id <- rep(c("a", "b"), each = 12)
  forms <- list(
    c("leaf,site,kind,nm,abs", rows_text(id, "north", "oak", nm, line)),
    c("leaf,nm,abs,note", rows_text(id, nm, line, "checked")),
    c("abs,nm,leaf", rows_text(line, nm, id))
  )
  both <- list(a = line_at(c(430, 470)), b = line_at(c(430, 470)))
  for (form in forms) expect_identical(peaks(local_file(form)), both)
  depths <- local_file(c("leaf,depth,abs", rows_text(id, nm, line)))
  expect_identical(peaks(depths, along = "leaf"), both)
  bad <- c("leaf,nm,abs", rows_text(id, nm, replace(line, 1, "#DIV/0!")))
  expect_refused(peaks(local_file(bad)), "line 2: .*#DIV/0!")
})

test_that("units need no brackets, and a header may be a comment", {
  down <- c("Depth,Leaf,Dark", "m,mV,%", rows_text(1:12, line, line))
  expect_named(read_lines_as(down, along = 2), c("Leaf", "Dark"))
  down[1:2] <- c("Operator,Bob,today", down[1])
  expect_named(read_lines_as(down, along = 2), c("Leaf", "Dark"))
  row <- rows_text("a", t(line))
  expect_identical(peaks(local_file(row)), list(a = line_at(c(4, 8))))
  expect_identical(peaks(local_file(c(rows_text("#", t(1:12 * 5)), row))),
                   list(a = line_at(c(20, 40))))
})

test_that("last rows that are mostly empty are still rows", {
  short <- replace(line, 4:12, "")
  down <- c("nm,a,b,c,d", rows_text(1:12, line, short, short, short))
  expect_identical(peaks(local_file(down))$a, line_at(c(4, 8)))
  lone <- c(5, rep(NA, 11))
  across <- rows_text(c("id", "a", "b", "c"), rbind(1:12 * 5, line, lone, lone))
  expect_named(read_lines_as(across), c("a", "b", "c"))
})

test_that("columns that go x, y, x, y hold one spectrum in each pair", {
  pairs <- function(shift = 0) {
    rows_text(places, values[1, ], places + shift, values[2, ], places,
              values[3, ])
  }
  for (header in list(NULL, "a nm,a,b nm,b,c nm,c", "X1,Y1,X2,Y2,X3,Y3")) {
    expect_identical(read_parts(c(header, pairs())), wanted)
    expect_refused(read_parts(c(header, pairs(5))), "different places")
  }
  noted <- paste0(c("X1,Y1,X2,Y2,X3,Y3", pairs()), ",note")
  expect_identical(read_parts(noted), wanted)
  named <- c("a,,b,,c,,", strrep("Wavelength (nm),Abs,", 3), pairs())
  expect_named(read_lines_as(named), c("a", "b", "c"))
  expect_identical(read_parts(named), wanted)
  # A baseline that rises evenly is no axis.
  sloped <- rows_text(places, values[1, ], seq_along(places), values[2, ])
  expect_named(read_lines_as(c("nm,a,base,b", sloped)), c("a", "base", "b"))
})

test_that("a bare matrix is refused with the ways to read it", {
  expect_refused(read_lines_as(rows_text(values, values)),
                 "`format = \"field\"`.*`along = 1`")
})

test_that("empty columns beside a table leave its names alone", {
  down <- rows_text(places, t(values))
  indented <- c("Batch 7,,,,,", ",,,,,", ",,,a,b,c", paste0(",,", down))
  failed <- c("nm,a,b,c,d", paste0(down, ","))
  for (lines in list(indented, failed)) {
    expect_named(suppressMessages(read_lines_as(lines)), c("a", "b", "c"))
    expect_identical(read_parts(lines), wanted)
  }
})
