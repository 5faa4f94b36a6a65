# The formats that say what columns of numbers mean, in text or NumPy's files.

read_numbers <- function(file, choice) {
  read <- if (starts_with_bytes(file$top, npy_magic)) {
    read_npy
  } else if (is_npz(file$top, file$path)) {
    read_npz
  } else if (is_jcamp(file$top, file$path)) {
    read_jcamp
  } else {
    read_text_file
  }
  read(c(file, list(layout = file$format)), choice)
}

# Perseus writes run_0.txt, run_1.txt and so on for the degrees, and
# run_betti.txt.
perseus_ending <- "_([0-9]{1,2}|betti)[.]txt$"

has_perseus_file <- function(path, kind) {
  grepl(perseus_ending, path, useBytes = TRUE) && file.exists(
    sub(perseus_ending, paste0("_", kind, ".txt"), path, useBytes = TRUE)
  )
}

is_perseus <- function(top, path) {
  has_perseus_file(path, "betti") && has_perseus_file(path, 0)
}

read_perseus <- function(file, choice) {
  if (!has_perseus_file(file$path, 0)) {
    return(read_numbers(file, choice))
  }
  degree <- sub(".*_", "", file_stem(file$path))
  if (degree == "betti") {
    announce_reading(file$path, "Perseus's Betti numbers, which add no pairs",
                     "For any other text, give `format = \"text\"`.")
    return(list(kind = "nothing"))
  }
  content <- read_numbers(file, choice)
  # A pair of no persistence shows even an empty degree.
  table <- rbind(content$table[c("birth", "death")], list(birth = 0, death = 0))
  table$dimension <- as.double(degree)
  table_content(table, run = sub(perseus_ending, "", file$full_path))
}

# The files of one run become one member.
join_runs <- function(contents) {
  runs <- vapply(contents, function(one) one[["run"]] %||% NA_character_, "")
  for (same in split(seq_along(runs), runs)) {
    first <- contents[[same[1]]]
    first$table <- do.call(rbind, lapply(contents[same], `[[`, "table"))
    first$name <- sub("(.)_[0-9]+$", "\\1", first$name)
    contents[[same[1]]] <- first
  }
  contents[is.na(runs) | !duplicated(runs)]
}
