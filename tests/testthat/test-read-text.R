clean <- c("member,birth,death,class", "a,0,1234.5,x", "a,1.25,2,x", "b,-1,3,y")
wanted <- as_ensemble(data.frame(
  member = c("a", "a", "b"), birth = c(0, 1.25, -1), death = c(1234.5, 2, 3),
  class = c("x", "x", "y")
))

test_that("tables read alike however people save them", {
  joined <- function(end) charToRaw(paste(clean, collapse = end))
  wide <- function(to) {
    iconv(paste(clean, collapse = "\r\n"), "UTF-8", to, toRaw = TRUE)[[1]]
  }
  forms <- list(
    clean, chartr(",", ";", clean), chartr(",", "\t", clean),
    chartr(",", "|", clean), gsub(",", "  ", clean), gsub(",", " , ", clean),
    chartr(",.", ";,", clean), chartr(",.", "\t,", clean),
    gsub("([^,]+)", "\"\\1\"", clean), paste0(clean, ","),
    gsub("([0-9]+)[.]([0-9]+)", "\"\\1,\\2\"", clean),
    c(" Member ,BIRTH,Death ,class", clean[-1]),
    c("\"Birth and death, by run", "", "sep=,", clean),
    c("```csv", clean[1:2], "", ",,,", "  ", "# a note", clean[3:4], "```"),
    c(paste("#", clean[1]), clean[-1]), paste0(c("", 1:3), ",", clean),
    paste0(c("X", 1:3), ",", clean),
    chartr(",", "\t", paste0(c("", "1,", "2,", "3,"), clean)),
    joined("\n"), joined("\r\n"), joined("\r"),
    c(as.raw(c(0xef, 0xbb, 0xbf)), joined("\n")),
    c(as.raw(c(0xff, 0xfe)), wide("UTF-16LE")), wide("UTF-16LE"),
    c(as.raw(c(0xfe, 0xff)), wide("UTF-16BE")), wide("UTF-16BE"),
    gzip_bytes(clean), c(gzip_bytes(clean[1:2]), gzip_bytes(clean[3:4]), raw(5))
  )
  for (form in forms) expect_identical(read_lines_as(form), wanted)
})

test_that("member names stay as typed", {
  names <- c("007", "7", "NA", "1e3", "TRUE", "#1", "'a", "caf\u00e9")
  x <- read_lines_as(c("member,birth,death", paste0(names, ",0,1"),
                       "\"a,\"\"b\"\"\nc\",0,1"))
  expect_identical(names(x), c(names, "a,\"b\"\nc"))
})

test_that("a code that is no character becomes the replacement character", {
  bytes <- c(charToRaw("member,birth,death\n"), as.raw(c(0xef, 0xbf, 0xbf)),
             charToRaw(",0,1"))
  expect_named(read_lines_as(bytes), "\ufffd")
})

test_that("Latin-1 is read, with a message", {
  bytes <- c(charToRaw("member,birth,death\n"), as.raw(c(0xe9, 0x80)),
             charToRaw(",0,1"))
  expect_message(x <- read_lines_as(bytes), "Latin-1", class = "mtpga_message")
  expect_identical(names(x), "\u00e9\u20ac")
})

test_that("info columns get the type that loses nothing", {
  x <- read_lines_as(c(
    "member;birth;death;n;share;code;id;flag;land",
    "a;0;1;3;0,5;007;9007199254740993;True;\"NA\"", "b;0;1;NA;;8;1;false;NA"
  ))
  expect_identical(mt_info(x), data.frame(
    member = c("a", "b"), n = c(3L, NA), share = c(0.5, NA),
    code = c("007", "8"), id = c("9007199254740993", "1"),
    flag = c(TRUE, FALSE), land = c("NA", NA)
  ))
  expect_message(read_lines_as(sub("2,x", "2,X", clean)), "vary.*`class`")
})

test_that("branches and nodes may have numbers or words as labels", {
  for (labels in list(c("1", "2.0", "nan", "1.0"), c("NA", "b", "", "NA"),
                      c("a", "b", "NA", "a"))) {
    x <- read_lines_as(c("branch,parent,extremum,saddle", paste0(
      labels[1:2], ",", labels[3:4], c(",9,0", ",5,2")
    )))
    expect_identical(x$data$parts$split$parent, c(NA, 1L))
  }
  x <- read_lines_as(c("node,parent,value", "1,,0", "2,1,2", "3,2,9", "4,2,5"))
  expect_setequal(part_persistence(x$data$parts$split), c(9, 3))
})

test_that("a member whose only row is blank is an empty diagram", {
  x <- read_lines_as(c(clean[1:2], "none,,,z", clean[4]))
  expect_identical(branch_counts(x), c(a = 1L, none = 0L, b = 1L))
  expect_identical(mt_info(x)$class, c("x", "z", "y"))
  expect_identical(branch_counts(read_lines_as("birth,death")), c(data = 0L))
  expect_refused(read_lines_as(c(clean, "b,,,y")), "row 5: `birth` is missing")
})

test_that("an error gives the file's line, also after titles and line breaks", {
  lines <- c("Title", "", clean[1], "\"a\nb\",0,1,x", "", "run-07,0,,x")
  error <- expect_refused(read_lines_as(lines), "\"run-07\", row 7: `death`")
  expect_equal(error[c("member", "row")], list(member = "run-07", row = 7))
  expect_identical(basename(error$path), "data.csv")
  expect_refused(read_lines_as(c(clean, "b,5,4,y")), "row 5.*row 4")
})

test_that("a damaged or ambiguous table is refused with its cause", {
  cases <- list(
    "line 5: it has 3 cells" = c(clean, "c,0,1"),
    "line 5: it has 5 cells" = c(clean, "c,0,1,5,x"),
    "line 5: it has 6 cells" = c(clean, "c,0,1,5,,NA"),
    "quote" = c("0 1", "2 \"3", "4 5"),
    "line 5: a cell opens a quote" = c(clean, "\"c,0,1,x"),
    "line 1: a cell opens a quote" = c("1,\"2,3", "4,5,6"),
    "line ends leave" = c("0 \rinf inf", "0 a 4", "0 2 3"),
    "line 5: a cell opens" = c(clean, "\"c\"d,0,1,x"),
    "line 2: `birth` is \"m\", which" = append(clean, "-,m,m,-", 1),
    "`death` is \"1e999\"" = c(clean, "c,0,1e999,x"),
    "`death` is \"1,234.5\"" = c(clean, "c,0,\"1,234.5\",x"),
    "\"0,5\", but line 2 has \"1234.5\"" = c(clean, "c,0,\"0,5\",x"),
    "decimals or thousands" = c(clean[1], "c,0,\"1,234\",x"),
    "looks like a sum" = c(clean, "Total,0.25,1239.5,"),
    "two columns are named \"birth\"" = c("Birth,BIRTH,death", "0,0,1"),
    "no column `death`" = c("member,birth,end", "a,0,1"),
    "a header, but no rows" = clean[1], "it is empty" = raw(),
    "no header.*\"start end\"" = c("start,end", "0,1"),
    "line 2: it has a zero byte" = c(charToRaw("birth,death\n0"), raw(1)),
    "`death` is \"#DIV/0!\"" = c(clean, "c,0,#DIV/0!,x"),
    "unpack it" = as.raw(c(0x50, 0x4b, 3, 4, 0, 1)),
    "cut short" = utils::head(gzip_bytes(clean), -6),
    "damaged" = replace(gzip_bytes(clean), 20, as.raw(7)),
    "limit is 10,000 columns" = paste0("birth,death", strrep(",a", 1e4))
  )
  for (cause in names(cases)) {
    expect_refused(read_lines_as(cases[[cause]]), cause)
  }
})

test_that("DOS's mark for the end of a file is no part of the last cell", {
  for (end in c("\032", "\032\032\032", "\r\n\032", "\u001a\u200b")) {
    bytes <- charToRaw(paste0(paste(clean, collapse = "\r\n"), end))
    expect_equal(read_lines_as(bytes), read_lines_as(clean))
  }
})

test_that("a row deep in a long file is neither dropped nor repaired", {
  long <- c(clean[1], rep("a,0,1.5,x", 3000))
  for (bad in c("a,0,1,x,y", "a,0", "\"a,0,1,x", "a,0,2020-01-01,x")) {
    expect_refused(read_lines_as(replace(long, 1777, bad)), "line 1777")
  }
})

test_that("a word processor's spaces and minus signs are plain ones", {
  typed <- c(clean[1:2], "a\u00a0,1.25,\u00a02,x", "\"b\u00a0\",\u22121,3,y")
  expect_identical(read_lines_as(typed), wanted)
  x <- read_lines_as(c("member,birth,death", "a b,0,1", "a\u00a0b,0,1e\u22121"))
  expect_identical(lapply(x, birth_death), list("a b" = c(0, 1, 0, 0.1)))
})

test_that("a column under a blank heading is kept", {
  x <- read_lines_as(c("member,birth,death,", clean[-1]))
  expect_identical(mt_info(x)[["column 4"]], c("x", "y"))
  x <- read_lines_as(c("member,birth,death,", "a,0,1,10", "b,0,1,20"))
  expect_identical(mt_info(x)[["column 4"]], c(10L, 20L))
})

test_that("a pair's length may stand for its death", {
  for (header in c("birth,lifetime", "Birth,Persistence")) {
    x <- read_lines_as(c(header, "0,5", "1,2"))
    expect_identical(birth_death(x$data), c(0, 5, 1, 3))
  }
})

test_that("a bad cell among bare numbers is named, wherever it is", {
  expect_refused(read_lines_as(c("0 1", "O.5 2", "1 3")), "line 2: .*\"O.5\"")
  expect_refused(read_lines_as(c("0 1", "0.5 2", "x 3")), "line 3: .*\"x\"")
  expect_refused(read_lines_as(c("0 1x", "0.5 2")), "line 1: .*\"1x\"")
  expect_refused(read_lines_as(c("O.5 2", "0 1", "1 3")), "\"O.5\", which")
  expect_refused(read_lines_as(c("O.5 2", "0 1"), format = "diagram"), "O.5")
  expect_refused(read_lines_as(c(",2", "0.5,1"), format = "diagram"), "first")
})

test_that("a coordinate that is NaN is refused with its row", {
  for (header in c("x,value", "nm,abs")) {
    expect_refused(read_lines_as(c(header, "1,2", "NaN,3", "3,1")), " 3: ")
  }
  expect_refused(read_lines_as(c("x,y,value", "1,1,2", "2,NaN,3")), "row 3: ")
})

test_that("one cell that makes a column of numbers text is named", {
  expect_message(read_ensemble(fixture_file("cases-2", "thousands.csv")),
                 "`dose` is read as text, since line 5 has \"1,000\"")
})

test_that("a table of a grid's points is a field", {
  peaks <- function(name, ...) {
    x <- read_ensemble(fixture_file("cases-2", name), ...,
                       neighbours = "triangles")
    unname(unlist(as.data.frame(x)[c("birth", "death", "x", "y")]))
  }
  hill <- c(90, 60, 2, 26, 15, 40, 44, 56)
  expect_equal(peaks("paraview-points.csv", variable = "height"), hill)
  expect_equal(peaks("paraview-points.csv"), hill)
  expect_equal(peaks("xyz-grid.txt", format = "points"),
               c(100, 70, 12, 36, 1, 6, 1, 4))
  expect_refused(peaks("xyz-grid.txt"), "`format = \"points\"`")
  points <- readLines(fixture_file("cases-2", "xyz-grid.txt"))
  expect_refused(read_lines_as(c("x y z", points)), "\"points\"")
  for (header in c("x y z", "lon lat t")) {
    x <- read_lines_as(c(header, points), format = "points")
    expect_identical(birth_death(x$data)[1:2], c(100, 12))
  }
})

test_that("gzip stops at the limit on size", {
  packed <- gzip_bytes(strrep("a", 99999))
  expect_length(gunzip(packed, 1e5), 1e5)
  expect_error(gunzip(packed, 99999), "limit", class = "mtpga_error")
})

test_that("two spellings of an accent are one member", {
  x <- read_lines_as(c("member,birth,death,site", "\u00e9,0,1,e\u0301",
                       "e\u0301,0,2,\u00e9"))
  expect_identical(mt_info(x)$site, "\u00e9")
  expect_identical(birth_death(x[[1]]), c(0, 1, 0, 2))
})

test_that("numbers are correctly rounded", {
  # 2^53 + 1 is a tie, and the least excess must break it.
  expect_identical(
    parse_numbers(c("9007199254740993", "9007199254740993.00000000000000000001",
                    "4.9406564584124654e-324", "1.7976931348623157E+308", "+.5",
                    "5.", "1e-9999999999", "-INF", "Infinity")),
    c(2^53, 2^53 + 2, 2^-1074, .Machine$double.xmax, 0.5, 5, 0, -Inf, Inf)
  )
  bad <- c("", ".", "-", "1e", "1e+", "1e1x", "0x10", "1 2", strrep("1", 2000))
  expect_true(all(is_unread(parse_numbers(bad))))
  expect_true(is.nan(parse_numbers("NaN")))
})

test_that("GUDHI's files have two, three or four columns", {
  forms <- list(c("0 inf", "1\t2.5"), c("1 0 inf", "1 1 2.5"),
                c("11  1 0 inf ", "11  1 1 2.5"), c("0, inf", "1, 2.5"),
                c("0;inf", "1;2,5"))
  for (form in forms) {
    for (comment in c("# each birth and death", "# birth, death")) {
      x <- read_lines_as(c(comment, form), name = "a.pers")
      expect_identical(birth_death(x$a), c(0, Inf, 1, 2.5))
    }
  }
  expect_refused(read_lines_as(c("# birth death", "0 0 1", "1 2 3")), "degrees")
  expect_refused(read_lines_as(c("0 1", "1 2 3")), "line 2: it has 3 cells")
  expect_refused(read_lines_as(c("0,2", "#DIV/0!,1")), "line 2: .*not a number")
  expect_refused(read_lines_as("0.5 1 2 3"), "coefficient field")
  expect_refused(read_lines_as("1 2 3 4 5"), "two to four numbers")
})

test_that("GUDHI's own files are read in natural order", {
  x <- read_ensemble(example_file("gudhi"), dimension = 0:1)
  expect_named(x, c("circle1", "circle2", "circle10"))
  for (name in names(x)) {
    own <- utils::read.table(example_file("gudhi", paste0(name, ".pers")))
    expect_equal(x[[name]]$parts$H0$death, own$V3[own$V1 == 0])
    expect_equal(x[[name]]$parts$H1$birth, own$V2[own$V1 == 1])
  }
  expect_refused(read_ensemble(example_file("gudhi")), "degrees 0 and 1")
})

test_that("a column named dim keeps degrees apart", {
  expect_refused(read_lines_as(c("Dim,birth,death", "0,0,1", "1,2,3")),
                 "degrees")
})

test_that("an empty file of bare pairs is an empty member in its place", {
  folder <- withr::local_tempdir()
  local_file(raw(), "1.pers", folder = folder)
  local_file("1 -7 -5", "2.pers", folder = folder)
  expect_message(x <- read_ensemble(folder), "no pairs")
  expect_identical(branch_counts(x), c("1" = 0L, "2" = 1L))
  expect_identical(part_names(x), "H1")
})

test_that("Ripser's blank is an infinite death, and its blocks are degrees", {
  # The corners of a rectangle of 3 by 4.
  path <- example_file("ripser.txt")
  x <- read_ensemble(path, dimension = 0:2)$ripser
  expect_identical(birth_death(x, "H0"), c(0, 3, 0, 3, 0, 4, 0, Inf))
  expect_identical(birth_death(x, "H1"), c(4, 5))
  expect_identical(x$parts$H0$branch, 1:4)
  expect_length(birth_death(x, "H2"), 0)
  expect_refused(read_ensemble(path), "degrees 0, 1 and 2")
  expect_refused(read_ensemble(local_edit(path, "[4,5)", "[4,5"),
                               dimension = 1),
                 "line 10: .* is not an interval")
})

test_that("a long table of values gives the trees of its fields", {
  long <- c("Run,X,Height", paste0("a,", c(3, 1, 2, 4), ",", c(1, 0, 3, 4)),
            paste0("007,", 1:2, ",", 5:6))
  path <- local_file(long)
  x <- read_ensemble(path, "height", along = "run", type = "join")
  expect_identical(lapply(x, birth_death),
                   list(a = c(0, 4, 1, 3), "007" = c(5, 6)))
  expect_refused(read_ensemble(path, along = "run"), "no column `value`")
  expect_refused(read_ensemble(path, "height", slice = list(x = 1)), "`slice`")
  expect_refused(read_ensemble(path, "height"), "row 6: .*already in row 3")
  one <- local_file(c("x,value", paste0(1:4, ",", c(0, 3, 1, 4))), "one.csv")
  expect_identical(birth_death(merge_trees(one, "join")$one), c(0, 4, 1, 3))
  graph <- c("vertex,value", paste0(1:3, ",", c(0, 1, 3)))
  x <- read_lines_as(graph, edges = cbind(1:2, 3), type = "join")
  expect_identical(birth_death(x$data), c(0, 3, 1, 3))
})

test_that("cells keep their columns among any blanks and quotes", {
  withr::local_seed(2)
  for (round in seq_len(property_cases(15))) {
    n <- pick_one(c(1, 3, 150))
    separator <- pick_one(c(",", ";", "\t", "|", " "))
    words <- c("a", "b c", "d,e;f|g", "#j", if (separator != " ") c("", "h\"i"))
    table <- data.frame(member = paste0("m", 1:n), birth = sample(n) / 8,
                        death = n + 1:n, note = sample(words, n, TRUE))
    cells <- rbind(names(table), as.matrix(format(table, justify = "none")))
    quote <- grepl("[ ,\"]", trimws(cells)) | stats::runif(length(cells)) < 0.2
    cells[quote] <- csv_quote(trimws(cells[quote]))
    ends <- c("", if (round %% 2 == 0) c(" ", separator, "\n"))
    lines <- paste0(apply(cells, 1, paste, collapse = separator),
                    sample(ends, n + 1, TRUE), pick_one(c("", "\r")))
    found <- as.data.frame(read_lines_as(lines))
    table$note[table$note == ""] <- NA
    expect_equal(as.character(found$note), table$note)
    expect_equal(found[c("birth", "death")], table[c("birth", "death")])
  }
})

test_that("numbers are read to the last bit, whatever stands beside them", {
  withr::local_seed(1)
  birth <- stats::runif(2000) * 10^sample(-30:30, 2000, TRUE)
  note <- sample(c("a", "\"1,2 ;3\"", "\"\"\"\"", "\"x\ny\""), 2000, TRUE)
  for (separator in c(",", ";", "\t", "  ")) {
    rows <- paste(c("member", note), c("birth", sprintf("%.17g", birth)),
                  c("death", sprintf("\"%.17g\"", 2 * birth)), sep = separator)
    if (separator == "  ") rows <- rows[!grepl("\"\"|\n", rows)]
    kept <- separator != "  " | !grepl("\"\"|\n", note)
    found <- as.data.frame(read_lines_as(paste0(rows, "\r")))
    expect_identical(sort(found$birth), sort(birth[kept]))
    expect_identical(found$death, 2 * found$birth)
  }
})
