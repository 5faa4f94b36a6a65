# What a reader does where a file does not declare how it is to be read.

# Gives a value for the argument `what`. A file suggests `options`, and would
# `also` bear others, likeliest first. by_one_rule() weighs all files. It then
# announces the value, unless that is all that is `usual`.
guess <- function(file, choice, what, options, also, usual) {
  borne <- c(options, also)
  taken <- c(intersect(choice$guessed[[what]], borne), borne)[1]
  signalCondition(structure(
    list(path = file$path, what = what, taken = taken, options = options,
         borne = borne, usual = usual),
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
    for (one in own) tell_reading(one$path, what, left, one$usual)
    if (!all(unlist(lapply(own, `[[`, "taken")) == left[1])) {
      found <- suppressMessages(run())
    }
  }
  found$result
}

# What all files would bear, and if possible some file suggests.
common_options <- function(guesses) {
  left <- unique(unlist(lapply(guesses, `[[`, "borne")))
  for (one in guesses) {
    kept <- intersect(left, one$borne)
    if (length(kept) == 0) {
      abort_file(one$path, "it looks like ",
                 ticked(argument_code(one$what, one$borne[1])), ", but ",
                 quoted(narrowest), " like ",
                 ticked(argument_code(one$what, left[1])), ".",
                 hint = "Give the one that is right, or read the files apart.")
    }
    if (length(kept) < length(left)) narrowest <- one$path
    left <- kept
  }
  suggested <- intersect(left, unlist(lapply(guesses, `[[`, "options")))
  if (length(suggested) > 0) suggested else left[1]
}

argument_code <- function(what, values) {
  paste(what, "=", if (is.character(values)) quoted(values) else values)
}

reading_names <- c(
  diagram = "a plain diagram",
  giotto = "giotto-tda's pairs (birth, death, degree)",
  perseus = "Perseus's pairs (-1 is no death)",
  cubicalripser = "CubicalRipser's pairs (degree, birth, death, places)",
  spectra = "spectra", field = "one field",
  points = "a grid's points (x, y, value)",
  "1" = "a spectrum in each row", "2" = "a spectrum in each column",
  "TRUE" = "numbers below a header", "FALSE" = "numbers with no header"
)

# The code that chooses each reading, named by what it means.
readings <- function(what, values) {
  stats::setNames(argument_code(what, values), reading_names[paste(values)])
}

tell_reading <- function(path, what, value, usual) {
  taken <- readings(what, value)
  if (length(value) > 1) reading(path, refuse_ambiguous(taken))
  for (other in setdiff(usual, value)) {
    announce_reading(path, names(taken), paste0(
      "For ", reading_names[paste(other)], ", give ",
      ticked(argument_code(what, other)), "."
    ))
  }
  value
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
