# The intervals that Ripser prints.

ripser_heading <- "^[# ]*persistence intervals in dim ([0-9]+):\\s*$"

ripser_table <- function(lines) {
  heading <- grepl(ripser_heading, lines, perl = TRUE)
  # Ripser and its forks report on their work in lines of words.
  rows <- which(heading | (cumsum(heading) > 0 &
                             !grepl("^\\s*($|[#`A-Za-z]|[0-9]+-dim)", lines)))
  # Each heading adds a last pair of no persistence, so that even an empty
  # degree shows.
  rows <- rows[order(heading[rows])]
  text <- ifelse(heading[rows], "[0,0)", lines[rows])
  interval <- "^\\s*\\[\\s*([^,\\s]+)\\s*,\\s*([^)\\s]*)\\s*\\)(:.*)?\\s*$"
  fits <- grepl(interval, text, perl = TRUE)
  birth <- parse_numbers(sub(interval, "\\1", text, perl = TRUE))
  end <- sub(interval, "\\2", text, perl = TRUE)
  death <- ifelse(nzchar(end), parse_numbers(end), Inf)
  bad <- which(!fits | is.na(birth) | is.na(death))[1]
  if (!is.na(bad)) {
    refuse_file(excerpt(text[bad]), " is not an interval such as [0,1.5).",
                line = rows[bad])
  }
  degrees <- parse_numbers(sub(ripser_heading, "\\1", lines[heading]))
  lined_table(list(dimension = degrees[cumsum(heading)[rows]], birth = birth,
                   death = death), rows)
}
