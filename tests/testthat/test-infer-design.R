study <- function() {
  data.frame(member = letters[1:12], dose = c(1:11, 20),
             arm = rep(c("x", "y"), each = 6), subject = rep(1:4, each = 3))
}

test_that("the model matrix is that of lm(), for new rows too", {
  info <- study()
  formula <- ~ splines::ns(dose, 2) * arm
  design <- new_design(formula, info)
  y <- sin(1:12)
  model <- lm(update(formula, y ~ .), cbind(info, y))
  expect_equal(design$x, model.matrix(model), ignore_attr = TRUE)
  new <- data.frame(dose = c(2.5, 7), arm = "y")
  expect_equal(drop(design_matrix(design, new) %*% coef(model)),
               unname(predict(model, new)))
  outside <- setNames(12:1, rev(info$member))
  expect_equal(new_design(~outside, info)$x[, 2], 1:12)
  expect_equal(new_design(~., info)$labels, c("dose", "arm", "subject"))
  expect_equal(new_design(~ I(dose + 1e12), info)$assign, 0:1)
})

test_that("a design that cannot be fitted is refused, with its cause", {
  info <- study()
  refused <- function(call, text) {
    expect_error(call, text, class = "mtpga_error")
  }
  refused(new_design(dose ~ arm, info), "one-sided")
  refused(new_design(~ arm + (dose | subject), info), "as `strata`")
  refused(new_design(~1, info), "at least one term")
  refused(new_design(~ dose - 1, info), "intercept")
  refused(new_design(~time, info), "`time`, which is neither")
  refused(new_design(~ I(1:3), info), "each of 12 members")
  refused(new_design(~ log(dose - 1), info), "\"a\".*not finite")
  refused(new_design(~ I(dose > 0), info), "same for all")
  refused(new_design(~ dose + I(2 * dose), info), "adds nothing")
  refused(new_design(~member, info), "as many coefficients")
  design <- new_design(~ dose + arm, info)
  refused(design_matrix(design, data.frame(dose = 1)), "no column `arm`")
  refused(design_matrix(design, data.frame(dose = 1, arm = "z")), "new level")
  refused(design_matrix(design, data.frame(dose = "1", arm = "x")), "type")
  info$dose[3] <- NA
  refused(new_design(~ poly(dose, 2), info), "\"c\": its `dose` is missing")
})

test_that("each term is judged at its own level, as by aov()", {
  set.seed(1)
  info <- data.frame(member = 1:40, subject = factor(1:10), arm = c("x", "y"),
                     dose = rep(1:4, each = 10), y = rnorm(40))
  y <- cbind(info$y)
  plans <- term_plans(new_design(~ arm * dose, info, "subject"), y)
  found <- vapply(plans, function(plan) {
    e <- term_residuals(plan, y)
    squares <- crossprod(plan$basis, e)^2
    sum(squares[plan$own]) / (sum(e^2) - sum(squares)) * plan$df
  }, 0)
  tables <- summary(aov(y ~ arm * dose + Error(subject), info))
  expect_equal(found, c(tables[[1]][[1]]$F[1], tables[[2]][[1]]$F[1:2]))
  expect_equal(sort(draw_shuffles(plans[[1]], 1)), 1:10)
  shuffles <- draw_shuffles(replace(plans[[2]], "kind", "within"), 50)
  expect_true(all(info$subject[shuffles] == info$subject))
  expect_true(all(apply(shuffles, 2, sort) == 1:40))
  flips <- draw_shuffles(replace(plans[[2]], "kind", "flip"), 50)
  expect_equal(flips, sign(flips)[rep(1:10, 4), ] * 1:40)
})
