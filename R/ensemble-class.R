ensemble_version <- 1L

# One merge tree or diagram of a member.
#   birth, death  doubles, one for each branch
#   parent        each branch's parent by position, NA at the root; NULL for a
#                 diagram
#   branch        the branches' labels
#   descending    TRUE if births lie above deaths, as in a split tree
#   position      NULL, or a list of the extrema's `x` and perhaps `y`, `z`
#   relative      NULL, or for a tree that is already adjusted, its `epsilon`
#                 and each branch's `low` and `high` within its parent
#   root_end      only in a tree made from a field: where the root's death lies,
#                 as a list like `position`
new_part <- function(birth, death, parent = NULL, branch = seq_along(birth),
                     descending = any(birth > death), position = NULL,
                     relative = NULL, root_end = NULL) {
  part <- list(
    birth = birth, death = death, parent = parent, branch = branch,
    descending = descending, position = position, relative = relative
  )
  part$root_end <- root_end
  part
}

# How a member was made, so that a fit can treat new data alike. `field` is
# NULL, or the further arguments that merge_trees() was given.
new_recipe <- function(type = NULL, threshold = 0, dimension = NULL,
                       infinite = NULL, field = NULL) {
  list(
    type = type, threshold = threshold, persistence = 0, top = Inf,
    dimension = dimension, infinite = infinite, field = field
  )
}

is_sound_recipe <- function(recipe) {
  infinite <- recipe[["infinite"]]
  all(
    vapply(recipe[c("threshold", "persistence", "top")], is_number, NA),
    recipe[["type"]] %in% c("split", "join", "both"),
    length(recipe[["type"]]) <= 1,
    vapply(recipe[["dimension"]], function(d) is_number(d) && d >= 0, NA),
    is.null(infinite) || identical(infinite, "drop") ||
      (is.double(infinite) &&
        all(is.finite(infinite), length(infinite) %in% 1:2)),
    is.null(recipe[["field"]]) || is.list(recipe[["field"]])
  ) && all(recipe[["top"]] >= 1, recipe[["persistence"]] >= 0,
           recipe[["threshold"]] >= 0, recipe[["threshold"]] <= 1)
}

# A member carries its own name, info and recipe, so that it is whole wherever
# list operations take it. `parts` is a named list, `info` a list of scalars.
# Only a member with a known domain has that element.
new_member <- function(parts, recipe = new_recipe(), info = list(), name = "",
                       domain = NULL) {
  member <- list(
    name = name, parts = parts, info = info, recipe = recipe,
    version = ensemble_version
  )
  member$domain <- domain
  class(member) <- "mt_member"
  member
}

new_ensemble <- function(members, names = NULL) {
  own <- vapply(members, .subset2, "", "name", USE.NAMES = FALSE)
  named_ensemble(members, unique_names(names %||% own, length(members)), own)
}

# `names` are unique already, and `own` are those that the members carry.
named_ensemble <- function(members, names, own) {
  for (i in which(names != own)) members[[i]]$name <- names[i]
  attributes(members) <- list(names = names, class = c("mt_ensemble", "list"))
  members
}

# Blank names become positions, and repeats get a suffix.
unique_names <- function(names, n = length(names)) {
  names <- enc2utf8(as.character(names %||% character(n)))
  blank <- is.na(names) | !nzchar(names)
  names[blank] <- which(blank)
  if (anyDuplicated(names)) make.unique(names) else names
}

# Equal for two Unicode spellings of a name, as macOS and others write accents.
name_keys <- function(names) {
  names <- enc2utf8(as.character(names))
  wide <- which(validUTF8(names) & Encoding(names) == "UTF-8")
  if (length(wide) > 0) names[wide] <- utf8::utf8_normalize(names[wide])
  names
}

is_ensemble <- function(x) inherits(x, "mt_ensemble")

is_member <- function(x) inherits(x, "mt_member")

is_plain_list <- function(x) {
  is.list(x) && !is_ensemble(x) &&
    (!is.object(x) || inherits(x, c("list", "AsIs", "by")))
}

part_names <- function(x) if (length(x) > 0) names(x[[1]]$parts)

# Every part of every member, in one flat list.
all_parts <- function(x) {
  unlist(lapply(unclass(x), `[[`, "parts"), recursive = FALSE,
         use.names = FALSE)
}

# For each of all_parts(): its `size` in branches, and whether it `has_parents`,
# is `descending`, or has an `infinite` pair.
part_facts <- function(x) .Call(ffi_part_facts, list(members = x))

has_hierarchy <- function(x) all(part_facts(x)$has_parents)

part_sizes <- function(x) part_facts(x)$size

branch_counts <- function(x) {
  vapply(unclass(x), function(member) sum(part_sizes(list(member))), 0L)
}

# The branches of a part at `rows`, which must include their parents.
slice_part <- function(part, rows) {
  if (!is.null(part$parent)) part$parent <- match(part$parent[rows], rows)
  for (column in c("birth", "death", "branch")) {
    part[[column]] <- part[[column]][rows]
  }
  if (!is.null(part$position)) part$position <- lapply(part$position, `[`, rows)
  if (!is.null(part$relative)) {
    part$relative$low <- part$relative$low[rows]
    part$relative$high <- part$relative$high[rows]
  }
  part
}

# Each node's depth, or NA on and below a cycle. Doubling the stride takes
# log2(n) passes, even for a chain.
node_depths <- function(parent) {
  depth <- as.numeric(!is.na(parent))
  open <- which(!is.na(parent))
  for (pass in seq_len(ceiling(log2(length(parent) + 1)) + 1)) {
    above <- parent[open]
    depth[open] <- depth[open] + depth[above]
    parent[open] <- parent[above]
    open <- open[!is.na(parent[open])]
  }
  depth[open] <- NA
  depth
}

coordinate_names <- c("x", "y", "z")

# Columns of a branch table, which an info column would hide or pass for.
branch_column_names <- c(
  "part", "branch", "parent", "birth", "death", "persistence", "x", "y", "z",
  "relative_low", "relative_high", "adjusted", "dimension"
)

reserved_info_names <- setdiff(branch_column_names, coordinate_names)

# In a table of branches, info must not pass for a place.
beside_branches <- function(names, form = "%s_info") {
  names <- as.character(names)
  clash <- names %in% coordinate_names
  replace(names, clash, sprintf(form, names[clash]))
}

part_persistence <- function(part) abs(part$death - part$birth)

# The members that read(element, name) gives for each element of a list. A lone
# one takes its element's name, if that has one.
element_members <- function(x, read) {
  given <- names(x) %||% character(length(x))
  pieces <- Map(function(element, name, is_named) {
    members <- unclass(read(element, name))
    if (length(members) == 1 && is_named) names(members) <- name
    members
  }, unname(x), unique_names(given), nzchar(given), USE.NAMES = FALSE)
  unlist(pieces, recursive = FALSE) %||% list()
}

# Replaces each part by change(part, member's name), and the settings of each
# recipe by those that amend(recipe) gives.
map_parts <- function(x, change, amend) {
  new_ensemble(lapply(unclass(x), function(member) {
    member$parts <- lapply(member$parts, change, member$name)
    settings <- amend(member$recipe)
    member$recipe[names(settings)] <- settings
    member
  }))
}
