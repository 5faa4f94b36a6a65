# From the user's paths to a flat list of contents: what a file's reader gives,
# with the file's `path` and `format`, the `name` and `info` it gives its
# members, and the `collection` that lists it.
read_contents <- function(paths, choice, format = NULL) {
  if (length(choice$variable) > 1) {
    return(contents_by_variable(paths, choice, format))
  }
  if (!is.character(paths) || length(paths) == 0 || anyNA(paths)) {
    abort_argument("path", "names of files or folders", paths)
  }
  formats <- file_formats()
  if (!is.null(format)) check_choice(format, names(formats))
  # On Windows, a name that ends in a slash does not exist.
  bare <- sub("([^/\\\\:])[/\\\\]+$", "\\1", as.vector(paths))
  files <- Map(new_file, bare, names(paths) %||% "")
  files[[1]]$pieces <- attr(paths, "pieces")
  contents <- announcing_once(by_one_rule(function(choice) {
    read_each(files, choice, formats, format)
  }, choice))
  if (length(contents) == 0) abort_file(paths[1], "it holds no members.")
  names <- vapply(contents, `[[`, "", "name")
  # Runs often have a folder each, and the same file name within it.
  folders <- basename(dirname(vapply(contents, `[[`, "", "path")))
  if (anyDuplicated(names) && !anyDuplicated(paste(folders, names))) {
    names <- paste0(folders, "/", names)
  }
  Map(function(content, name) replace(content, "name", name), contents, names)
}

# A member for each variable of each file.
contents_by_variable <- function(paths, choice, format) {
  found <- announcing_once(lapply(choice$variable, function(name) {
    contents <- read_contents(paths, replace(choice, "variable", name), format)
    lapply(contents, function(content) {
      own <- c(if (length(contents) > 1) content$name, name)
      replace(content, "name", paste(own, collapse = "/"))
    })
  }))
  unlist(found, recursive = FALSE)[order(sequence(lengths(found)))]
}

read_each <- function(files, choice, formats, asked, parent = NULL) {
  files <- present_files(files, parent$path, isTRUE(choice$skip_missing))
  found <- vector("list", length(files))
  total <- 0
  model <- NULL
  for (i in seq_along(files)) {
    found[[i]] <- reading(files[[i]]$path, {
      own <- read_file(files[[i]], choice, formats, asked, parent, model,
                       length(files) > 1)
      if (is.null(asked) && !is.null(own[1][[1]]$alike)) model <- own[[1]]
      total <- check_limit(total + length(own), "members", "files")
      own
    })
  }
  unlist(found, recursive = FALSE)
}

# A member that is in pieces needs them all.
present_files <- function(files, collection, skip) {
  paths <- lapply(files, function(file) file[["pieces"]] %||% file$path)
  absent <- lapply(paths, function(own) own[!file.exists(own)])
  whole <- lengths(absent) == 0
  if (all(whole)) {
    return(files)
  }
  absent <- unlist(absent)
  shown <- absent
  if (!is.null(collection)) {
    shown <- sub(paste0(collection, "/"), "", absent, fixed = TRUE)
  }
  share <- paste0(length(absent), " of the ", sum(lengths(paths)), " files ",
                  "do not exist: ", listed(quoted(shown), most = 100), ".")
  if (skip && any(whole)) {
    notify("Left out, since ", share)
    return(files[whole])
  }
  hint <- if (any(whole)) "To read the others, give `missing = \"skip\"`."
  if (length(absent) == 1) abort_file(absent, "it does not exist.", hint = hint)
  abort_file(collection %||% absent[1], share, hint = hint,
             fields = list(absent = absent))
}

# A content may have alike(file), which gives that of a later file without
# opening it, or NULL. The `model` is the last such content.
read_file <- function(file, choice, formats, asked, parent, model = NULL,
                      among_others = FALSE) {
  content <- if (!is.null(model)) model$alike(file)
  if (!is.null(content)) {
    file$format <- model$format
    file$origin <- new_source(c(file, content["full_path"]), choice)
    return(list(c(file, content)))
  }
  top <- if (dir.exists(file$path)) raw() else read_bytes(file$path, 4096)
  file$format <- choose_format(top, file$path, formats, asked)
  format <- formats[[file$format]]
  if (format$lists && isTRUE(format$level >= parent$level)) {
    refuse_file("it is a collection, and ", quoted(parent$path),
                " cannot hold one of this kind.")
  }
  # Workers may have another working directory.
  given <- c(file, list(top = top, full_path = normalizePath(file$path),
                        among_others = among_others))
  if (identical(asked, file$format)) asked <- NULL
  if (file$format == "folder") {
    given$formats <- folder_formats(formats, asked)
  }
  content <- format$read(given, choice)
  file$info <- merge_info(as.list(content[["info"]]), file$info)
  if (content$kind == "nothing") {
    return(list())
  }
  if (content$kind != "files") {
    given$format <- content[["read_as"]] %||% given$format
    if (content$kind == "fields") file$origin <- new_source(given, choice)
    return(list(c(file, content[names(content) != "info"])))
  }
  read_each(listed_files(content$files, file), choice, formats, asked,
            list(path = file$path, level = format$level))
}

listed_files <- function(files, by) {
  if (length(files) == 0) refuse_file("it lists no files.")
  lapply(files, function(own) {
    own$info <- merge_info(own$info, by$info)
    if (by$format != "folder") own$collection <- by$path
    own
  })
}

# A format without extensions of its own is for text and NumPy's files.
folder_formats <- function(formats, asked) {
  if (is.null(asked)) {
    return(formats)
  }
  own <- length(formats[[asked]]$extensions) > 0
  formats[if (own) asked else c("npy", "npz", "excel", "text")]
}

# By content, since extensions are often wrong. The format that is `asked` for
# passes through folders and collections to their files.
choose_format <- function(top, path, formats, asked) {
  found <- recognised_format(top, path, formats)
  passes <- is.null(asked) || (formats[[found]]$lists && asked != "cinema")
  if (passes) found else asked
}
