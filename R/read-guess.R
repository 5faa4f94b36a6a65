# What a reader does where a file does not declare how it is to be read.

# Gives a value for the argument `what`, from the `options` that a file
# suggests, likeliest first. It would `also` bear some others. by_one_rule()
# weighs all files, and then calls tell(path, options left, ...) to announce
# the reading or to refuse the file.
guess <- function(file, choice, what, options, also, tell, ...) {
  taken <- c(intersect(choice$guessed[[what]], c(options, also)), options)[1]
  signalCondition(structure(
    list(path = file$path, what = what, taken = taken, options = options,
         also = also, tell = tell, with = list(...)),
    class = c("mtpga_guess", "condition")
  ))
  taken
}

# Gives read(choice), with the same guesses for all files. If a file guessed
# what another rules out, they are read again.
by_one_rule <- function(read, choice) {
  run <- function() {
    guesses <- list()
    result <- withCallingHandlers(read(choice), mtpga_guess = function(one) {
      guesses[[length(guesses) + 1]] <<- one
    })
    list(result = result, guesses = guesses)
  }
  found <- run()
  for (what in c("header", "format", "along")) {
    own <- Filter(function(one) one$what == what, found$guesses)
    left <- common_options(own)
    choice$guessed[[what]] <- left[1]
    for (one in own) {
      reading(one$path, do.call(one$tell, c(list(one$path, left), one$with)))
    }
    if (!all(unlist(lapply(own, `[[`, "taken")) == left[1])) {
      found <- suppressMessages(run())
    }
  }
  found$result
}

# What some file suggests and all would bear. The surest files come first.
common_options <- function(guesses) {
  guesses <- guesses[order(lengths(lapply(guesses, `[[`, "also")))]
  left <- unique(unlist(lapply(guesses, `[[`, "options")))
  for (one in guesses) {
    kept <- intersect(left, c(one$options, one$also))
    if (length(kept) == 0) {
      code <- function(value) ticked(paste(one$what, "=", deparse(value[1])))
      abort_file(one$path, "it looks like ", code(one$options), ", but ",
                 quoted(narrowest), " like ", code(left), ".",
                 hint = "Give the one that is right, or read the files apart.")
    }
    if (length(kept) < length(left)) narrowest <- one$path
    left <- kept
  }
  left
}

# One reading is much the likeliest: 'Read "a.txt" as <as>. <override>'.
announce_reading <- function(path, as, override) {
  message(structure(
    list(message = paste0(reading_text(path, as, override), "\n"), call = NULL,
         path = path, as = as, override = override),
    class = c("mtpga_reading", "mtpga_message", "message", "condition")
  ))
}

reading_text <- function(paths, as, override) {
  paste0("Read ", quoted(paths[1]),
         if (length(paths) > 1) {
           paste(" and", counted(length(paths) - 1, "more file"))
         }, " as ", as, ". ", override)
}

# Evaluates `code`, and announces each reading once for all its files.
announcing_once <- function(code) {
  said <- list()
  on.exit({
    keys <- vapply(said, function(one) paste(one$as, one$override), "")
    for (same in split(said, factor(keys, unique(keys)))) {
      paths <- vapply(same, `[[`, "", "path")
      notify(reading_text(unique(paths), same[[1]]$as, same[[1]]$override))
    }
  })
  withCallingHandlers(code, mtpga_reading = function(reading) {
    said[[length(said) + 1]] <<- reading
    invokeRestart("muffleMessage")
  })
}

# Neither is. Each argument is the code that chooses the reading it is named by.
refuse_ambiguous <- function(...) {
  choices <- c(...)
  refuse_file(
    "it could be ", listed(names(choices), "or"), ".",
    hint = paste0("Give ", listed(paste(ticked(choices), "for", names(choices)),
                                  "or"), ".")
  )
}
