# The ensembles that are measured. All are seeded.

# Each subfolder with a branches.csv or pairs.csv, and perhaps a members.csv.
read_folder <- function(folder) {
  files <- Sys.glob(file.path(folder, "*", c("branches.csv", "pairs.csv")))
  if (length(files) == 0) stop("No */branches.csv in ", folder, call. = FALSE)
  files <- files[order(file.size(files))]
  stats::setNames(lapply(files, function(file) {
    info <- file.path(dirname(file), "members.csv")
    read_ensemble(file, info = if (file.exists(info)) utils::read.csv(info))
  }), basename(dirname(files)))
}

has_trees <- function(x) "parent" %in% names(as.data.frame(x[1]))

# A dozen peaks in four classes, under noise that gives thousands of small pairs
# near the diagonal.
noisy_fields <- function(members, dim) {
  simulate_fields(members, min(members, 4), dim, peaks = 12, noise = 0.02,
                  seed = 1)$fields
}

# By the branches that they give. The first two are the sizes of the paper's
# largest ensembles.
grid_2600 <- c(41, 41, 41)
grid_1800 <- c(154, 154)
grid_565 <- c(99, 99)
grid_30 <- c(28, 28)

noisy_trees <- function(members, dim) {
  merge_trees(noisy_fields(members, dim), neighbours = "triangles", threads = 2)
}

# Thirty pairs each: five features, of which two vary much, and noise.
small_diagrams <- function(members) {
  set.seed(1)
  each <- function(feature, noise) {
    c(rbind(matrix(feature, 5), matrix(noise, 25)))
  }
  birth <- each(stats::rnorm(5 * members, 1:5, 0.05),
                stats::runif(25 * members, 0, 6))
  length <- each(stats::rnorm(5 * members, 7:3, c(0.1, 0.5, 0.1, 0.3, 0.1)),
                 stats::rexp(25 * members, 10))
  as_ensemble(data.frame(member = rep(seq_len(members), each = 30), birth,
                         death = birth + length))
}

mean_branches <- function(x) mean(summary(x)$branches)

shaped_ensembles <- function(n = 1e5, members = 6) {
  set.seed(1)
  chain <- function(...) {
    inset <- cumsum(stats::runif(n))
    data.frame(branch = 1:n, parent = c(NA, 2:n - 1), birth = inset,
               death = 2 * n - inset)
  }
  star <- function(...) {
    birth <- stats::runif(n, 0, n / 10)
    data.frame(birth, death = birth + stats::rexp(n))
  }
  ties <- function(...) {
    birth <- sample(32, n, replace = TRUE)
    data.frame(birth, death = birth + 1 + stats::rgeom(n, 0.3))
  }
  lapply(list(chain = chain, star = star, ties = ties), function(make) {
    as_ensemble(lapply(seq_len(members), make))
  })
}

# Each member's pairs as a matrix of low and high values, as the peers want.
pair_matrices <- function(x) {
  lapply(x, function(member) {
    table <- as.data.frame(member)
    cbind(pmin(table$birth, table$death), pmax(table$birth, table$death))
  })
}
