# Folders, and Cinema's databases.

is_folder <- function(top, path) dir.exists(path)

is_cinema <- function(top, path) {
  dir.exists(path) && file_extension(path) == "cdb"
}

# `file` has the `formats` to choose from.
read_folder <- function(file, choice) {
  folder <- file$path
  names <- list.files(folder)
  names <- names[!grepl("^(readme|licen[cs]e|~[$])", names, ignore.case = TRUE)]
  extensions <- lapply(file$formats, `[[`, "extensions")
  level <- rep(vapply(file$formats, `[[`, 0, "level"), lengths(extensions))[
    match(file_extension(names), unlist(extensions))
  ]
  # Models and instruments write files with no extension, or one of their own.
  paths <- file.path(folder, names)
  unknown <- all(is.na(level))
  open <- (unknown | file_extension(names) == "") & !dir.exists(paths)
  for (i in which(open)) {
    top <- reading(paths[i], read_bytes(paths[i], 4096))
    format <- recognised_format(top, paths[i], file$formats)
    if (!is.null(format) && (unknown || format != "text")) {
      level[i] <- file$formats[[format]]$level
    }
  }
  if (all(is.na(level))) {
    refuse_file("the folder holds no file of a known kind.",
                hint = "Give the files' names, such as from list.files().")
  }
  level <- demote_captions(level, paths, choice)
  taken <- level %in% max(level, na.rm = TRUE)
  if (!all(taken)) {
    notify("In ", quoted(folder), ", reading files such as ",
           quoted(names[taken][1]), ", and not ",
           listed(quoted(names[!taken]), "or"),
           if (level[taken][1] > 2) ", but for what those files list", ".")
  }
  names <- names[taken]
  files_content(
    lapply(file.path(folder, names[natural_order(names)]), new_file)
  )
}

# The name of the first format that knows the file, or NULL.
recognised_format <- function(top, path, formats) {
  Find(function(name) {
    recognise <- formats[[name]]$recognise
    !is.null(recognise) && recognise(top, path)
  }, names(formats))
}

# Images rank below text, since they are often plots of it. But text that is no
# ensemble only describes the images.
demote_captions <- function(level, paths, choice) {
  text <- which(level == 1)
  if (max(level, na.rm = TRUE) == 1 && any(level < 1, na.rm = TRUE)) {
    first <- new_file(paths[text[1]])
    first$full_path <- first$path
    found <- tryCatch(suppressMessages(read_text_file(first, choice)),
                      mtpga_error = function(error) NULL)
    if (is.null(found)) level[text] <- 0
  }
  level
}

# run2 before run10, and the same in every locale.
natural_order <- function(names) {
  key <- ascii_lower(names)
  runs <- gregexpr("[0-9]+", key)
  regmatches(key, runs) <- lapply(regmatches(key, runs), function(digits) {
    digits <- sub("^0+", "", digits)
    sprintf("%03d%s", nchar(digits), digits)
  })
  order(key, enc2utf8(names), method = "radix")
}

read_cinema <- function(file, choice) {
  folder <- file$path
  index <- file.path(folder, "data.csv")
  if (!file.exists(index)) refuse_file("the Cinema folder has no data.csv.")
  reading(index, {
    text <- read_text(index)
    header <- find_header(top_lines(text), "file", 1)
    if (is.null(header)) refuse_file("it has no `FILE` column.")
    sheet <- headed_sheet(text, header, c("file", "member"))
    check_limit(length(sheet$line), "members", "files")
    paths <- sheet_text(sheet, "file")
    names <- if ("member" %in% sheet$names) sheet_text(sheet, "member")
    others <- setdiff(sheet$names, c("file", "member"))
    info <- guess_columns(sheet, others)
    files_content(lapply(seq_along(paths), function(i) {
      new_file(path_within(folder, paths[i]), names[i] %||% "",
               lapply(info, `[`, i))
    }))
  })
}
