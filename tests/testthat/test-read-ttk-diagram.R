ttk_file <- function(name) fixture_file("ttk", name)

read_ttk <- function(name, ...) {
  suppressMessages(read_ensemble(ttk_file(name), ...))
}

every_form <- c("every.vtu", "embedded.vtu", "old.vtu", "points.csv",
                "cells.csv")

test_that("a diagram's maxima and minima become parts, without the diagonal", {
  for (name in every_form) {
    expect_message(x <- read_ensemble(ttk_file(name))[[1]], "Left out 1 pair ")
    expect_identical(birth_death(x, "split"), c(9, 0, 7, 2, 5, 4))
    expect_identical(birth_death(x, "join"), c(0, 9, 1, 3))
    expect_identical(birth_death(read_ttk(name, dimension = 1)[[1]]), c(3.5, 4))
    expect_identical(birth_death(read_ttk(name, type = "join")[[1]]),
                     c(0, 9, 1, 3))
  }
})

test_that("a pair lies at its extremum", {
  for (name in every_form[1:4]) {
    table <- as.data.frame(read_ttk(name))
    expect_identical(table$x, table$birth)
    expect_identical(table$y, c(2, 2, 2, 1, 1))
  }
})

test_that("critical types outrank PairType, and `type` outranks both", {
  expect_identical(birth_death(read_ttk("maxima.vtu")[[1]], "split"),
                   c(9, 0, 7, 2))
  expect_identical(birth_death(read_ttk("maxima.vtu", type = "join")[[1]],
                               "join"),
                   c(0, 9, 2, 7))
})

test_that("a member without minima is not turned where others have them", {
  x <- read_ttk(c("maxima.vtu", "every.vtu"), type = "join")
  expect_identical(lapply(x, birth_death),
                   list(maxima = c(0, 9), every = c(0, 9, 1, 3)))
})

test_that("cell data without IsFinite still has its global pair in each part", {
  lines <- sub(",[^,]*$", "", readLines(ttk_file("cells.csv")))
  expect_identical(suppressMessages(read_lines_as(lines, name = "cells.csv")),
                   read_ttk("cells.csv"))
})

test_that("an export that lacks the values is refused", {
  points <- readLines(ttk_file("points.csv"))
  expect_refused(read_lines_as(points[-2]), "two rows for each pair")
  expect_refused(read_lines_as(sub("0,9,0$", "1,9,0", points)), "do not draw")
  expect_refused(read_lines_as(c("PairIdentifier,Persistence", "0,1")),
                 "point data")
})

test_that("nodes and arcs make a tree, also if it is laid out for drawing", {
  x <- c(read_ttk(c("tree_arcs.vtu", "tree_nodes.vtu")),
         read_ensemble(example_file("trees.vtm")))
  expect_named(x, c("tree", "trees_0", "trees_1"))
  for (i in 1:3) {
    table <- as.data.frame(x[i])
    table <- table[order(-table$birth), ]
    expect_identical(table$birth, c(if (i == 3) 8 else 9, 7, 5))
    expect_identical(table$death, c(0, 2, 4))
    expect_identical(match(table$parent, table$branch), c(NA, 1L, 2L))
    expect_identical(table$x, 10 * table$birth)
  }
})

test_that("a tree's forks tell its direction, or else `type` does", {
  nodes <- list(id = 0:3, value = c(0, 1, 2, 3), path = "n")
  fork <- cbind(c(1, 2, 3), c(0, 1, 1))
  expect_identical(node_parents(nodes, fork, NULL), c(NA, 1L, 2L, 2L))
  expect_identical(node_parents(nodes, fork[, 2:1], NULL), c(NA, 1L, 2L, 2L))
  expect_identical(node_parents(nodes, cbind(0:2, 1:3), NULL), c(2:4, NA))
  expect_identical(node_parents(nodes, cbind(0:2, 1:3), "split"), c(NA, 1:3))
  expect_error(node_parents(nodes, cbind(c(0, 0, 1), c(2, 3, 3)), NULL),
               "contour")
})

test_that("nodes need the arcs that belong to them", {
  expect_refused(read_ttk("tree_nodes.vtu"), "1 of nodes and 0 of arcs")
  arcs <- local_edit(ttk_file("tree_arcs.vtu"), "2 4 6 8", "2 4 6 9")
  expect_refused(read_ensemble(c(ttk_file("tree_nodes.vtu"), arcs)),
                 "do not join")
})

test_that("the global maximum counts once, though TTK pairs it again", {
  said <- capture_messages(x <- read_ensemble(ttk_file("twice.vtu")))
  expect_match(said, "1 pair of a saddle and the global maximum", all = FALSE)
  expect_identical(x[[1]]$parts, read_ttk("every.vtu")[[1]]$parts)
  expect_setequal(birth_death(read_ttk("twice.vtu", dimension = 2)[[1]]),
                  c(1.5, 9, 2, 7, 4, 5))
  cells <- c("PairIdentifier,PairType,Birth,Persistence,IsFinite", "0,0,0,9,0",
             "1,1,2,5,1", "2,1,1.5,7.5,1")
  expect_identical(birth_death(suppressMessages(read_lines_as(cells))[[1]]),
                   c(9, 0, 7, 2))
})

test_that("another maximum of the same height is no second pair", {
  sides <- function(vertex) {
    pairs <- list(low = c(0, 4), high = c(9, 9), vertex = vertex,
                  critical = list(low = c(0, 1), high = c(3, 3)))
    ttk_pairs(pairs, 1:2, 0:1, 0:1)$side
  }
  expect_identical(sides(c(7, 8)), c("both", "split"))
  expect_identical(sides(c(7, 7)), c("both", "again"))
})

test_that("what TTK itself wrote agrees with our trees of the same fields", {
  pairs <- function(x) {
    table <- as.data.frame(x)
    table <- table[order(table$part, table$birth, table$death), ]
    paste(table$part, table$birth, table$death, table$x, table$y)
  }
  fields <- fixture_file("cases", "series", "hills.vti.series")
  ours <- read_ensemble(fields, type = "both", neighbours = "triangles")
  expect_identical(pairs(read_ttk("real/embedded.vtu")), pairs(ours[1]))
  clustered <- read_ttk("real/diagrams.vtu", type = "split")
  expect_identical(pairs(clustered), pairs(as_ensemble(ours, type = "split")))
  expect_equal(mt_info(clustered)$ClusterId, c(0, 1, 0))
  # The second hill is alone in its cluster.
  expect_identical(pairs(read_ttk("real/centroids.vtu")[2]), pairs(ours[2]))
  lowest <- read_ttk("real/diagrams.vtu", dimension = 0)[[1]]
  expect_identical(sum(birth_death(lowest) == 90), 1L)
  expect_refused(read_ttk("real/matchings.vtu"), "matchings")
})
