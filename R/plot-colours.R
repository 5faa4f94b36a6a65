# Paul Tol's muted colours, darkest and most distinct first.
feature_palette <- c(
  "#332288", "#CC6677", "#117733", "#66B8E0", "#882255", "#44AA99", "#999933",
  "#AA4499"
)
# For drivers that are not among the most persistent.
driver_palette <- c("#D55E00", "#0072B2", "#8C510A", "#C99700", "#E7298A",
                    "#6A51C3")
other_colour <- "#B0B0B0"
ink_colour <- "#2B3A4A"
accent_colour <- "#D55E00"

# The colours of `n` groups of members: Okabe and Ito's while they last.
group_colours <- function(n) {
  palette <- c("#0072B2", "#009E73", "#D55E00", "#E69F00", "#CC79A7", "#56B4E9",
               "#000000", "#F0E442")
  if (n <= length(palette)) {
    return(palette[seq_len(n)])
  }
  grDevices::hcl.colors(n + 1, "viridis")[seq_len(n)]
}

# The branches of an origin, most persistent first, each with its `label`,
# `colour` and `feature`: the label if it has a colour, and otherwise "other".
# `shares` has a column for each axis. The first branches get a colour, and so
# do those that hold a twentieth of an axis, the earliest axis first.
feature_key <- function(part, branch, persistence, shares = NULL) {
  row <- order(-persistence)
  label <- if (length(unique(part)) > 1) paste(part, branch) else branch
  label <- as.character(label)[row]
  named <- utils::head(label, length(feature_palette))
  drivers <- lapply(shares, function(share) {
    label[utils::head(order(-share[row]), sum(share >= 0.05, na.rm = TRUE))]
  })
  named <- c(named, utils::head(setdiff(unlist(drivers), named),
                                length(driver_palette)))
  feature <- factor(replace(label, !label %in% named, "other"),
                    c(named, "other"))
  new_table(list(part = part[row], branch = branch[row], label = label,
                 feature = feature,
                 colour = unname(level_colours(feature)[feature])))
}

level_colours <- function(feature, other = other_colour) {
  named <- setdiff(levels(feature), "other")
  colours <- c(feature_palette, driver_palette)[seq_along(named)]
  stats::setNames(c(colours, other), c(named, "other"))
}

fit_key <- function(fit) {
  origin <- origin_branches(check_fit(fit))
  feature_key(fit$space$parts[origin$part], origin$branch, origin$persistence,
              asplit(axis_shares(fit, origin), 2))
}

# For a table of some of an origin's branches. Within one part, a branch's
# number is its rank, whichever rows are left.
table_key <- function(table, persistence, fit, shares = NULL) {
  if (!is.null(fit)) {
    return(fit_key(fit))
  }
  row <- which(!duplicated(branch_ids(table$part, table$branch)))
  known <- list(part = table$part[row], branch = table$branch[row],
                persistence = persistence[row])
  if (length(unique(table$part)) == 1) {
    branch <- sort(union(seq_along(feature_palette), table$branch))
    known <- list(part = rep(table$part[1], length(branch)), branch = branch,
                  persistence = -branch)
  }
  feature_key(known$part, known$branch, known$persistence,
              share_columns(shares, known))
}

share_columns <- function(shares, table) {
  axes <- names(shares)[is_axis_name(names(shares))]
  rows <- key_rows(shares, table$part, table$branch)
  stats::setNames(lapply(shares[axes], `[`, rows), sprintf("share_%s", axes))
}

branch_ids <- function(part, branch) paste(part, branch, sep = "\r")

key_rows <- function(key, part, branch) {
  match(branch_ids(part, branch), branch_ids(key$part, key$branch))
}

# The feature of each of the origin's branches; "other" for an NA.
key_features <- function(key, part, branch) {
  feature <- key$feature[key_rows(key, part, branch)]
  replace(feature, is.na(feature), "other")
}

scale_feature <- function(feature, name = "Feature", guide = NULL,
                          other = other_colour) {
  ggplot2::scale_colour_manual(
    name, values = level_colours(feature, other),
    breaks = levels(droplevels(feature)),
    guide = guide %||% ggplot2::guide_legend(
      override.aes = list(size = 2.5, linewidth = 1.2, alpha = 1)
    )
  )
}

# Without a fit, things take the features' colours by their rank.
ranked_features <- function(rank) {
  labels <- c(seq_along(feature_palette), "other")
  factor(labels[pmin(rank, length(labels), na.rm = TRUE)], labels)
}
