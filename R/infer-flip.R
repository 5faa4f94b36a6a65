# The wild bootstrap of one term (Wu, 1986): the residuals of the model without
# it get random signs. ?mt_test gives the method.

# With so many strata, flipping them whole costs little power.
many_strata <- 12

# Readies a plan of term_plans() for this way to resample. Flipping adds:
#   blocks    for each unit, a code; those of one block are flipped together
#   model     `basis`, and the means that flipping does not leave at zero
#   weights, partners   the term's own error is the sum of squares of the full
#             model's residuals with these `weights` (HC2). For any centred `e`
#             that is sum(weights * e^2) + sum(crossprod(model, e) *
#             crossprod(partners, e)), and flips change only the second sum
#   lowest    the share of flips that change nothing: no p-value is lower
#   rescale   turns term_residuals() into those that are flipped
# `squares` has each unit's squared residual from the full model.
resampling_plan <- function(plan, resample, label, squares) {
  if (resample == "permute") {
    note_few_shuffles(label, idle_share(plan))
    return(plan)
  }
  n <- nrow(plan$basis)
  strata <- if (plan$kind == "whole") rep(1L, n) else plan$strata
  sizes <- tabulate(strata)
  share <- rowSums(plan$basis[, plan$own, drop = FALSE]^2)
  varied <- unique(strata[share > 1e-12])
  together <- plan$kind == "flip" || length(varied) >= many_strata ||
    all(sizes[varied] == 2)
  if (together) plan$kind <- "flip"
  plan$blocks <- if (together) strata else seq_len(n)
  means <- if (!together) outer(strata, varied, "==") / sqrt(sizes[strata])
  model <- plan$model <- cbind(plan$basis, means)
  # A unit that the model fits exactly says nothing of its own spread.
  left <- 1 - rowSums(plan$basis^2) - 1 / sizes[strata]
  left[left < 1e-8] <- Inf
  plan$weights <- share / left
  weighted <- plan$weights * model
  plan$partners <- model %*% crossprod(model, weighted) - 2 * weighted
  plan$rescale <- rescaler(plan, pmax(squares, 0) / left)
  shares <- rowsum(share, plan$blocks) / sum(share)
  plan$lowest <- 2^(1 - sum(shares > 1e-12))
  note_few_shuffles(label, plan$lowest)
  # Kish's count of the blocks that carry the term.
  if (plan$lowest <= 0.05 && 1 / sum(shares^2) < 4) {
    notify("The test of ", ticked(label), " rests on very few ",
           if (plan$kind %in% c("free", "within")) "members" else "strata",
           ", so it finds only a very large effect.\nIf they vary no more ",
           "than the others, use `resample = \"permute\"`.",
           class = "mtpga_message_permutations")
  }
  plan
}

# Least squares would pass the noise of a few wide members to the residuals of
# all the narrow ones, and the test would reject too often. So the other terms
# are fitted with weights, from a log-linear model of the `variances`. Residuals
# are then divided by the root of one less their leverage.
rescaler <- function(plan, variances) {
  by_block <- function(x) stratum_means(x, plan$blocks)[plan$blocks]
  # The added share keeps one tiny residual from deciding the weights.
  logs <- log(variances / max(mean(variances), 1e-300) + 0.1)
  logs <- by_block(plan$model %*% crossprod(plan$model, logs))
  # A small group can look narrow by chance, so none outweighs the typical unit.
  root <- exp(pmax(logs, stats::median(logs)) / -2)
  others <- plan$model[, -which(plan$own), drop = FALSE]
  decomposed <- qr(root * others)
  scale <- root * sqrt(pmax(1 - by_block(rowSums(others^2)), 1e-8))
  function(e) qr.resid(decomposed, root * e) / scale
}
