# Fails if a file of R/ calls a later room, or if files call each other in a
# circle. S3 dispatch is not a call. Run from the package's root.

rooms <- c(base = 1, ensemble = 2, field = 3, metric = 4, geometry = 5,
           score = 6, pga = 7, infer = 8, read = 9, write = 9, region = 10,
           plot = 11, explore = 12)

# For each name that a file defines, the names that its value uses.
definitions <- function(file) {
  lines <- Filter(function(line) is.call(line) && line[[1]] == "<-",
                  parse(file.path("R", file), keep.source = FALSE))
  uses <- lapply(lines, function(line) {
    codetools::findGlobals(as.function(list(line[[3]]), baseenv()))
  })
  stats::setNames(uses, vapply(lines, function(x) as.character(x[[2]]), ""))
}

files <- list.files("R", "[.]R$")
defined <- Filter(length, sapply(files, definitions, simplify = FALSE))
files <- names(defined)
room <- stats::setNames(rooms[sub("-.*", "", files)], files)
home <- stats::setNames(rep(files, lengths(defined)),
                        unlist(lapply(defined, names)))
calls <- do.call(rbind, lapply(files, function(file) {
  used <- intersect(unlist(defined[[file]]), names(home)[home != file])
  data.frame(from = rep(file, length(used)), name = used, to = home[used])
}))

# A call lies on a circle if its target reaches back to its caller.
within <- calls[which(room[calls$from] == room[calls$to]), ]
reaches <- table(factor(within$from, files), factor(within$to, files)) > 0
for (via in files) reaches <- reaches | outer(reaches[, via], reaches[via, ])

report <- function(calls, why) {
  sprintf("R/%s uses %s of R/%s, %s.", calls$from, calls$name, calls$to, why)
}
problems <- c(
  sprintf("R/%s is in no room.", files[is.na(room)]),
  sprintf("%s is defined twice.", names(home)[duplicated(names(home))]),
  report(calls[which(room[calls$from] < room[calls$to]), ], "a later room"),
  report(within[reaches[cbind(within$to, within$from)], ], "in a circle")
)
writeLines(problems)
quit(status = length(problems) > 0)
