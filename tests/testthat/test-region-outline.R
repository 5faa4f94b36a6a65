test_that("one cell of an uneven grid is outlined by its four borders", {
  expect_equal(
    region_outline(2, list(c(0, 1, 5), c(10, 20))),
    data.frame(x0 = c(0.5, 0.5, 0.5, 3), y0 = c(5, 15, 5, 5),
               x1 = c(3, 3, 0.5, 3), y1 = c(5, 15, 15, 15))
  )
  expect_equal(nrow(region_outline(1:6, list(1:3, 1:2))), 4)
  expect_equal(nrow(region_outline(integer(), list(1:3, 1:2))), 0)
})

test_that("an outline encloses just the projected cells", {
  withr::local_seed(1)
  inside <- array(runif(120) < 0.15, 4:6)
  for (kept in list(1:2, c(1, 3), 3:2)) {
    lines <- region_outline(which(inside), lapply(4:6, seq_len), kept)
    seen <- apply(inside, kept, any)
    # A ray from inside crosses the outline an odd number of times.
    crossings <- mapply(function(x, y) {
      with(lines, sum(x0 == x1 & x0 < x & y0 < y & y < y1))
    }, row(seen), col(seen))
    expect_equal(crossings %% 2 == 1, c(seen))
  }
})
