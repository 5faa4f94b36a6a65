# Draws the README's picture with the installed package. Run from its root.

library(mtpga)

fit <- pga(merge_trees(nasa_temperature))
plots <- list(
  autoplot(fit, colour = "season") +
    ggplot2::labs(title = "72 months of surface temperature", colour = NULL) +
    ggplot2::theme(legend.position = "bottom"),
  autoplot(fit, "composite", n = 1, field = nasa_temperature) +
    ggplot2::labs(title = "The region behind the first axis", subtitle = NULL,
                  caption = NULL)
)

path <- "man/figures/README-overview.png"
source("tools/side-by-side.R")
save_side_by_side(plots, path)
stopifnot(file.size(path) < 120000)
