# Writes the pages that the browser tests open, and beside each a JSON file of
# what R computes for the same fit. Usage: Rscript pages.R FOLDER
library(mtpga)
folder <- commandArgs(TRUE)[1]
set.seed(1)

# As text, so that no digit is lost.
exact <- function(x) sprintf("%.17g", x)

branch_table <- function(x) {
  table <- as.data.frame(x)
  lapply(names(x), function(name) {
    own <- table[table$member == name, ]
    list(part = own$part, branch = own$branch, parent = own$parent,
         birth = exact(own$birth), death = exact(own$death),
         place = unname(lapply(own[intersect(c("x", "y", "z"), names(own))],
                               function(at) I(exact(at)))))
  })
}

# The origin, some members, and points near, beyond and far beyond the ends.
trial_scores <- function(fit, each) {
  scores <- predict(fit)
  spread <- pmax(apply(abs(scores), 2, max), 1e-3)
  sizes <- rep(c(0.5, 1.5, 4, 1e3), each = each)
  random <- matrix(rnorm(length(sizes) * ncol(scores)), ncol = ncol(scores))
  unname(rbind(0, head(scores, each), t(t(random * sizes) * spread)))
}

write_case <- function(name, fit, ..., each = 5) {
  pga_explore(fit, file.path(folder, paste0(name, ".html")), ...)
  scores <- trial_scores(fit, each)
  jsonlite::write_json(list(
    scores = matrix(exact(scores), nrow(scores)),
    trees = branch_table(pga_reconstruct(fit, scores)),
    names = mt_info(fit)$member, drivers = pga_drivers(fit, n = 3),
    furthest = names(head(sort(-residuals(fit, rank = 0)), 5)),
    layout = matrix(exact(predict(fit)), ncol = ncol(scores)),
    members = if (!is.null(fit$data)) branch_table(head(fit$data, 12)),
    fitted = branch_table(pga_reconstruct(fit, head(predict(fit), 12)))
  ), file.path(folder, paste0(name, ".json")), na = "null", null = "null")
}

runs <- simulate_fields(12, seed = 1)
trees <- merge_trees(runs$fields, info = runs$info)
both <- merge_trees(runs$fields, type = "both", info = runs$info)
fit <- pga(trees, rank = 3)
write_case("trees", fit, colour = "class", field = runs$fields)
write_case("diagrams", pga(trees, metric = "diagram"), colour = "residual")
write_case("parts", surface = FALSE, pga(
  both, rank = 3,
  metric = mt_metric(root_scale = "range", part_weights = c(3, 0.2))
))
write_case("diagram-parts", surface = FALSE, pga(
  both, metric = mt_metric("diagram", part_weights = c(0.5, 7))
))
rough <- merge_trees(replicate(8, cumsum(rnorm(200)), FALSE), type = "join")
write_case("deep", surface = FALSE, pga(
  rough, metric = mt_metric(epsilon1 = 0, epsilon2 = 1, root_scale = 7.3)
))
write_case("raw", surface = FALSE, pga(rough, metric = "raw", rank = 3))
write_case("raw-parts", surface = FALSE, pga(
  both, metric = mt_metric(normalise = FALSE, part_weights = c(3, 0.2))
))
for (metric in c("tree", "raw", "diagram")) {
  write_case(paste0("paper-", metric), surface = FALSE,
             pga(rough, metric = metric, method = "paper"))
}
write_case("rank-one", pga(trees, rank = 1), colour = "class")
write_case("identical", pga(trees[c(1, 1, 1)]))
write_case("one-branch", pga(data.frame(
  member = c("a", "b"), branch = 1, parent = NA,
  birth = 1e9 + 1:2 / 3, death = 1e9
), rank = 1))
write_case("empty", pga(as_ensemble(list(
  none = cbind(birth = double(), death = double()),
  one = cbind(birth = 0, death = 4)
))))
write_case("twins", surface = FALSE, each = 1, pga(data.frame(
  member = rep(1:4, each = 3), birth = 100 * 1:3,
  death = 100 * 1:3 + c(outer(3:1, 5:8))
)))
write_case("stray", surface = FALSE, each = 1, pga(data.frame(
  member = c(1:9, 5), birth = c(rep(0, 9), 50), death = c(100 + 3 * 1:9, 52),
  x = c(rep(1, 9), 7)
), rank = 1, max_branches = 1))
stored <- file.path(folder, "fit.pga")
write_pga(fit, stored)
write_case("no-data", read_pga(stored), colour = "class")

random_pairs <- function(members, pairs) {
  birth <- rep(runif(pairs), members) + rnorm(members * pairs, sd = 1e-4)
  growth <- matrix(runif(2 * pairs), pairs) %*% matrix(runif(2 * members), 2)
  data.frame(member = rep(seq_len(members), each = pairs), birth = birth,
             death = birth + c(growth) / seq_len(pairs)^0.8)
}
write_case("many-members", pga(random_pairs(10000, 2), rank = 2),
           colour = "PG1", each = 1)
# On a slope, few branches could match each other, which keeps the fit quick.
noise <- rnorm(15000)
large <- merge_trees(lapply(1:3, function(i) {
  noise * (1 + i / 10) + seq_along(noise) / 10
}), threshold = 0)
write_case("many-branches", surface = FALSE, each = 1,
           pga(large, rank = 1, metric = "raw", max_branches = 5000))

# Fields with a tall peak and a small one, off centre along every axis, so that
# a flipped picture shows. The second coordinate falls.
write_peaks <- function(name, size, metric = "raw") {
  coords <- list(lon = 100 + seq_len(size[1]), lat = -2 * seq_len(size[2]),
                 depth = seq_len(size[3]))[size > 1]
  cells <- t(expand.grid(lapply(size[size > 1], \(n) seq_len(n) / n)))
  peak <- function(at) exp(-30 * colSums((cells - at[seq_along(coords)])^2))
  fields <- lapply(1:5, function(i) {
    values <- (3 + i) * peak(c(0.25, 0.75, 0.25)) +
      sqrt(i) * peak(c(0.6 + i / 20, 0.25, 0.75))
    array(values, size[size > 1])
  })
  info <- data.frame(time = 1995.583 + 0:4)
  x <- merge_trees(fields, coords = coords, info = info, threshold = 0.01)
  write_case(name, pga(x, metric = metric), field = fields, coords = coords,
             surface = FALSE, colour = "time", each = 1)
}
write_peaks("series", c(2000, 1, 1))
write_peaks("map", c(40, 12, 1))
write_peaks("volume", c(20, 12, 16))

# Fits by place: on a sphere, on a ring, and in a box with weighted parts.
write_peaks("sphere", c(40, 12, 1), mt_metric(normalise = FALSE, place = 0.1))
ring <- lapply(1:6, function(i) {
  (3 + i / 9) * cos(2 * pi * (1:40 + 2 * i - 7) / 40) + cos(1:40 * pi / 4)
})
write_case("ring", surface = FALSE, each = 2, pga(
  merge_trees(ring, periodic = TRUE), metric = mt_metric("diagram", place = 0.1)
))
placed <- pga(mt_simplify(both, 0.05),
              metric = mt_metric(place = "auto", part_weights = c(3, 0.2)))
write_case("placed", placed, surface = FALSE, each = 2)
write_pga(placed, stored)
write_case("placed-no-data", read_pga(stored), surface = FALSE, each = 2)

# 23 runs of 10 steps, in no order, on a tall grid. A plume rises and grows at
# each run's own pace, and one member has a peak that no other has.
steps <- expand.grid(time = 1:10 / 2, run = 1:23)[sample(230), ]
steps$member <- sprintf("run%02d-%02d", steps$run, 2 * steps$time)
hill <- function(x, y, width) {
  outer(exp(-((1:32 - x) / width)^2), exp(-((1:64 - y) / width)^2))
}
plumes <- Map(function(run, time, member) {
  (4 + time * (1 + run / 23)) * hill(16, 12 + 6 * time, 4) +
    (1 + run / 10) * hill(6, 8, 3) + (member == "run07-06") * hill(26, 56, 3)
}, steps$run, steps$time, steps$member)
names(plumes) <- steps$member
write_case("runs", pga(merge_trees(plumes, info = steps, threshold = 0.02)),
           field = plumes, surface = FALSE, each = 1)

awkward <- trees[1:6]
names(awkward) <- c(
  "</script><b id=\"leak\">", "<!--<script>", "a\\</b> & \"c\" &amp; $1 `r 1`",
  "\u00e9\u4e2d\U0001f600\u2028z", strrep("long", 60), "__proto__"
)
mt_info(awkward) <- data.frame(
  "<i id=\"leak\">" = c("<!--", "</script>", "<u id=\"leak\">"),
  check.names = FALSE
)[rep(1:3, 2), , drop = FALSE]
awkward <- pga(awkward)
write_case("names", awkward, colour = "<i id=\"leak\">", surface = FALSE)

# As the viewer gets it, and as a report does. These options must not round it.
options(shiny.json.digits = 2, htmlwidgets.TOJSON_ARGS = list(digits = 2))
htmlwidgets::saveWidget(pga_explore(fit), file.path(folder, "viewer.html"),
                        selfcontained = FALSE)
report <- file.path(folder, "report.Rmd")
writeLines(c(
  "---", "title: Two fits", "---",
  "```{r}", "pga_explore(fit, colour = class, surface = FALSE)", "```",
  "Between.", "",
  "```{r}", "pga_explore(awkward, surface = FALSE)", "```", "After."
), report)
invisible(rmarkdown::render(report, rmarkdown::html_document(mathjax = NULL),
                            quiet = TRUE))
