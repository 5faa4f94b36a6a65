x <- as_ensemble(data.frame(
  member = c("a", "a", "a", "b", "c"), birth = c(0, 1, 2, 0, 0),
  death = c(10, 5, 2.5, 4, 6), class = factor(c("p", "p", "p", "q", "p"))
))

test_that("subsetting keeps members whole, and names unique", {
  expect_identical(x[], x)
  expect_identical(x[c("c", "a")], x[c(3, 1)])
  expect_identical(x[factor("c")], x[-(1:2)])
  expect_identical(mt_info(rev(x))$member, c("c", "b", "a"))
  expect_named(rep(x[1], 2), c("a", "a.1"))
  expect_identical(split(x, mt_info(x)$class)$p, x[c(TRUE, FALSE, TRUE)])
  expect_identical(as_ensemble(x[["b"]]), x["b"])
  expect_identical(as_ensemble(lapply(x, identity)), x)
  expect_refusal(x["d"], "no member \"d\"", "argument")
  expect_refusal(x[4], "no member at that position", "argument")
})

test_that("c() joins ensembles, members and tables", {
  expect_identical(c(x[1], NULL, x[2:3]), x)
  expect_identical(c(x[[1]], x[[2]], x[[3]]), x)
  expect_named(c(x, x[1], new = cbind(0, 1)), c("a", "b", "c", "a.1", "new"))
  expect_identical(mt_info(c(x[1], cbind(0, 1)))$class,
                   factor(c("p", NA), c("p", "q")))
})

test_that("members must hold the same parts", {
  both <- merge_trees(list(a = 1:3, b = 3:1), "both")
  expect_refusal(c(both, x), "it holds \"diagram\", but member \"a\" holds")
  expect_refusal(c(merge_trees(1:3), merge_trees(1:3, "join")), "\"join\"")
  swapped <- both
  swapped[[2]]$parts <- rev(both[[2]]$parts)
  expect_identical(swapped, both)
  expect_named(c(x, merge_trees(list(d = 1:3)))$d$parts, "diagram")
})

test_that("members can be replaced, added, removed and renamed", {
  y <- x
  y[1] <- x[2]
  expect_identical(y$a$parts, x$b$parts)
  expect_identical(y$a$name, "a")
  y$d <- data.frame(birth = 1, death = 3)
  y[["b"]] <- NULL
  y["c"] <- NULL
  expect_identical(pairs_of(y), c(0, 4, 1, 3))
  names(y) <- c("k", "k")
  expect_identical(as.data.frame(y[[2]])$member, "k.1")
  expect_named(unname(x), c("1", "2", "3"))
  expect_refusal(names(y) <- "k", "2 names", "argument")
  expect_refusal(y[[1]] <- x, "must be one member, not 3", "argument")
})

test_that("an ensemble can be a tibble's column", {
  skip_if_not_installed("tibble")
  table <- tibble::tibble(id = 1:3, tree = x)
  expect_identical(as_ensemble(table[3:2, ]$tree), x[3:2])
  expect_identical(as_ensemble(tibble::as_tibble(as.data.frame(x)))$b$parts,
                   as_ensemble(as.data.frame(x))$b$parts)
})

test_that("print, format and summary describe the members", {
  expect_identical(capture.output(x), c(
    "<mt_ensemble> 3 members", "Parts:    diagram (diagrams)",
    "Branches: 1 to 3", "Info:     class", "Members:  \"a\", \"b\" and \"c\""
  ))
  expect_identical(capture.output(merge_trees(1:3)[[1]]), c(
    "<mt_member> \"1\"", "Parts:    split (merge trees)",
    "Branches: 1, above a threshold of 0.0025 (0.25%)"
  ))
  expect_identical(capture.output(x[0]), "<mt_ensemble> 0 members")
  expect_identical(format(x[1:2]), c(a = "<3 branches>", b = "<1 branch>"))
  expect_identical(summary(x), data.frame(
    member = c("a", "b", "c"), branches = c(3L, 1L, 1L),
    max_persistence = c(10, 4, 6), total_persistence = c(14.5, 4, 6)
  ))
  expect_identical(nrow(as.data.frame(x[0])), 0L)
})

test_that("an edited member is refused by name", {
  tree <- unclass(merge_trees(list(a = 1:3, b = c(3, 0, 2))))
  refuse <- function(path, value, text = ticked(path[length(path)])) {
    tree[[c("b", path)]] <- value
    edited <- structure(tree, class = "mt_ensemble")
    expect_refusal(as_ensemble(edited), paste("Member \"b\":", text), "object")
  }
  edits <- list(
    birth = NULL, birth = 3:2, death = c(0, NA), death = 0, parent = c(NA, 3L),
    parent = c(NA, 0L), parent = c(NA, 1), branch = 1, descending = NA,
    position = list(x = 1), position = 1:2, relative = list(low = c(0, 0))
  )
  for (i in seq_along(edits)) {
    refuse(c("parts", "split", names(edits)[i]), edits[[i]])
  }
  for (field in c("name", "parts", "info", "recipe")) refuse(field, NULL)
  refuse("version", 2L, "it is damaged, or from a newer version")
  refuse(NULL, "text", "it is missing, or")
  expect_refusal(as_ensemble(structure(1, class = "mt_ensemble")), "not a list",
                 "object")
})

test_that("columns that are constant within members become info", {
  table <- data.frame(member = c("a", "a", "b"), birth = 0, death = 1:3,
                      day = as.Date("2020-01-01") + c(0, 0, 1), row = 1:3,
                      note = c(NA, NA, "n"))
  expect_identical(mt_info(table), data.frame(
    member = c("a", "b"), day = as.Date("2020-01-01") + 0:1, note = c(NA, "n")
  ))
})

test_that("info is joined on the member, or else taken in order", {
  mt_info(x) <- data.frame(member = c("c", "a", "b"), time = c(3, 1, 2))
  expect_identical(mt_info(x),
                   data.frame(member = c("a", "b", "c"), time = c(1, 2, 3)))
  expect_identical(as.data.frame(x)$time, c(1, 1, 1, 2, 3))
  expect_named(mt_info(as_ensemble(x, info = data.frame(k = 3:1))),
               c("member", "time", "k"))
  mt_info(x) <- NULL
  expect_named(mt_info(x), "member")
})

test_that("info of different types is combined without loss", {
  tagged <- function(tag) as_ensemble(x[1], info = data.frame(class = tag))
  tags <- function(a, b) mt_info(c(tagged(a), tagged(b)))$class
  expect_identical(tags(factor("u"), factor("v")), factor(c("u", "v")))
  expect_identical(tags(factor("u"), "v"), c("u", "v"))
})

test_that("info that does not match is refused", {
  refuse <- function(info, ...) expect_refusal(mt_info(x) <- info, ...)
  refuse(data.frame(member = c("a", "b", "z")), "\"z\", row 3: it is in the")
  refuse(data.frame(member = c("a", "b", "b")), "in the info twice")
  refuse(data.frame(member = c("a", "b")), "\"c\": the info has no row")
  refuse(data.frame(k = 1:2), "each of 3 members, not 2")
  refuse(data.frame(birth = 1:3), "cannot have a column `birth`")
  refuse(data.frame(dimension = 1:3), "cannot have a column `dimension`")
  refuse(cbind(data.frame(k = 1:3), k = 1), "a name of its own")
  refuse(data.frame(k = I(list(1, 2, 3))), "one plain value")
  refuse(1:3, "a data frame", "argument")
})

test_that("a branch stays if it passes every rule", {
  kept <- function(...) as.data.frame(mt_simplify(x[1], ...))$persistence
  expect_identical(kept(), c(10, 4, 0.5))
  expect_identical(kept(threshold = 0.05), c(10, 4))
  expect_identical(kept(persistence = 4), 10)
  expect_identical(kept(top = 2), c(10, 4))
  expect_identical(kept(top = 2, persistence = 10), double())
  expect_identical(as_ensemble(x, threshold = 0.05), mt_simplify(x, 0.05))
  twice <- mt_simplify(mt_simplify(x, 0.2, top = 2), 0.1, persistence = 1)
  expect_identical(twice$a$recipe[c("threshold", "persistence", "top")],
                   list(threshold = 0.2, persistence = 1, top = 2))
  expect_refusal(kept(top = 0), "`top`", "argument")
  expect_refusal(kept(threshold = 2), "`threshold`", "argument")
})

test_that("simplifying keeps roots, parents and infinite pairs", {
  twins <- data.frame(member = 1, branch = 3:1, parent = c(2, 1, NA),
                      birth = 5, death = 0)
  expect_identical(as.data.frame(mt_simplify(twins, top = 2))$branch, 2:1)
  expect_identical(pairs_of(mt_simplify(twins, persistence = 9)), c(5, 0))
  expect_identical(pairs_of(mt_simplify(cbind(0:1, c(Inf, 3)), 1)), c(0, Inf))
  edited <- as_ensemble(twins)
  edited[[1]]$parts$split$birth[2] <- 1
  expect_refusal(mt_simplify(edited, 0.5), "longer than its parent", "object")
})

test_that("simplifying afterwards equals a threshold in merge_trees()", {
  fields <- simulate_fields(3, noise = 0.05, seed = 1)$fields
  expect_identical(mt_simplify(merge_trees(fields, "both", 0), 0.08),
                   merge_trees(fields, "both", 0.08))
})

test_that("the index NA gives a missing member, which cannot be computed on", {
  x <- as_ensemble(list(a = pairs_table(0, 1), b = pairs_table(0, 2)))
  for (i in list(c(NA, 2), c(NA, "b"), c(NA, TRUE))) {
    expect_identical(format(x[i]),
                     stats::setNames(c(NA, "<1 branch>"), c("", "b")))
  }
  expect_output(print(x[c(1, NA)]), "1 member and 1 missing")
  expect_error(mt_dist(x[c(1, NA)]), "not a member", class = "mtpga_error")
  expect_error(x[c(NA, 3)], "no member", class = "mtpga_error")
})

test_that("an ensemble is a column that dplyr and tidyr can work on", {
  skip_if_not_installed("dplyr")
  skip_if_not_installed("tidyr")
  x <- as_ensemble(list(a = pairs_table(0, 1), b = pairs_table(0, 2)))
  deaths <- function(x) {
    expect_s3_class(x, "mt_ensemble")
    unname(vapply(x, function(one) c(birth_death(one), NA_real_)[2], 0))
  }
  table <- tibble::tibble(id = 1:2, tree = x)
  expect_identical(deaths(dplyr::lag(table$tree)), c(NA, 1))
  joined <- dplyr::left_join(tibble::tibble(id = c(2L, 3L, 2L)), table, "id")
  expect_identical(deaths(joined$tree), c(2, NA, 2))
  expect_named(as_ensemble(tidyr::drop_na(joined)$tree), c("b", "b.1"))
  bound <- dplyr::bind_rows(table, tibble::tibble(id = 3L), table)
  expect_identical(deaths(bound$tree), c(1, 2, NA, 1, 2))
  table$key <- c("p", "q")
  wide <- tidyr::pivot_wider(table, names_from = "key", values_from = "tree")
  expect_identical(deaths(wide$q), c(NA, 2))
})
