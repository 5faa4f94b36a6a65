# Reads back what write_ensemble() wrote; see R/write-format.R.

parse_note <- function(text) {
  entries <- strsplit(text, " ", fixed = TRUE)[[1]]
  if (!all(grepl("^[^=]+=[^=|][^=]*$", entries))) refuse_note("entry")
  values <- lapply(strsplit(sub(".*=", "", entries), "|", fixed = TRUE),
                   function(value) unescape_text(percent_decode(value)))
  names(values) <- percent_decode(sub("=.*", "", entries))
  if (anyDuplicated(names(values))) refuse_note("entry")
  version <- note_number(values, "version")
  if (version > stored_version) {
    refuse_file("it is in format version ", version,
                ", from a newer version of mtpga.", hint = "Update mtpga.")
  }
  info <- values[grepl("^info:.", names(values))]
  list(
    rows = note_number(values, "rows"), parts = values[["parts"]],
    branch = values[["branch"]] %||% "text", recipe = note_recipe(values),
    info = stats::setNames(info, sub("^info:", "", names(info))),
    domains = note_domains(values)
  )
}

refuse_note <- function(what) {
  refuse_file("its ", ticked(note_column), " note has a damaged ", what, ".",
              hint = "Clear the note to read the values without it.")
}

note_number <- function(values, key, default = NA, most = Inf) {
  number <- if (is.null(values[[key]])) {
    default
  } else {
    parse_numbers(values[[key]])
  }
  if (!is_number(number) || number < 0 || number > most) {
    refuse_note(ticked(key))
  }
  number
}

note_recipe <- function(values) {
  type <- values[["type"]]
  if (!is.null(type) && !isTRUE(type %in% c("split", "join", "both"))) {
    refuse_note("`type`")
  }
  recipe <- new_recipe(type, note_number(values, "threshold", 0, 1))
  recipe$persistence <- note_number(values, "persistence", 0)
  recipe$top <- note_number(values, "top", Inf)
  for (key in intersect(c("dimension", "infinite"), names(values))) {
    numbers <- parse_numbers(values[[key]])
    dropped <- key == "infinite" && identical(values[[key]], "drop")
    recipe[[key]] <- if (dropped) {
      "drop"
    } else if (!all(is.finite(numbers))) {
      refuse_note(ticked(key))
    } else if (key == "dimension") {
      narrow_numbers(numbers)
    } else {
      numbers
    }
  }
  recipe["field"] <- list(note_field(values))
  recipe
}

# What merge_trees() records of the domain. Each entry starts with its type.
note_field <- function(values) {
  keys <- c("axes", "periodic", "fill", "edges", "mask")
  further <- c("along", "neighbours", "min_cells")
  keys <- c(keys, further[paste0("field:", further) %in% names(values)])
  entries <- values[paste0("field:", keys)]
  if (!is.null(entries[[1]])) {
    lapply(stats::setNames(entries, keys), function(entry) {
      if (!is.null(entry)) decode_column(entry[-1], entry[1])
    })
  }
}

# For each domain, its `record` and the `members` that it lists. Version 1 has
# none.
note_domains <- function(values) {
  values <- values[grepl("^domain[0-9]+:", names(values))]
  lapply(split(values, sub(":.*", "", names(values))), function(entries) {
    names(entries) <- sub(".*:", "", names(entries))
    if (identical(names(entries), "members")) {
      return(entries)
    }
    keys <- names(domain_types)
    record <- if (all(keys %in% names(entries))) {
      Map(decode_column, entries[keys], domain_types)
    }
    if (!isTRUE(is_sound_domain(record))) refuse_note("domain")
    record$size[record$size == 0] <- NA
    list(record = record, members = entries[["members"]])
  })
}

# NULL if the row that held the note was deleted.
sheet_note <- function(sheet, path) {
  cells <- sheet_text(sheet, note_column)
  filled <- which(nzchar(cells))
  if (length(filled) == 0) {
    if (length(sheet$line) == 0) refuse_file("it has a header, but no rows.")
    return(NULL)
  }
  note <- parse_note(cells[filled[1]])
  if (length(sheet$line) < note$rows) {
    alert(quoted(path), " has ", counted(length(sheet$line), "row"), " of the ",
          note$rows, " that were written. It was edited, or cut short.")
  }
  note
}

stored_columns <- function(sheet, labels, note, mark) {
  headings <- info_headings(note)
  cells <- sheet_cells(sheet, c(labels, intersect(headings, sheet$names)))
  decode <- function(name, type) {
    numbers <- type[1] %in% c("integer", "double") && name %in% labels
    values <- if (numbers) plain_numbers(cells[[name]], mark)
    if (is.null(values)) {
      decode_column(as_typed(cells[[name]]), type, mark)
    } else if (type[1] == "integer") {
      narrow_numbers(values)
    } else {
      values
    }
  }
  types <- note$info[headings %in% sheet$names]
  info <- Map(decode, intersect(headings, sheet$names), types)
  c(Map(decode, labels, rep(list(note$branch), length(labels))),
    hide_info(stats::setNames(info, names(types))))
}

info_headings <- function(note) beside_branches(names(note$info), "info:%s")

# Info may have any name, also one to which as_ensemble() gives a meaning.
hide_info <- function(info) {
  stats::setNames(info, sprintf("info:%s", names(info)))
}

prepare_stored <- function(table, note) {
  part <- table[["part"]]
  if (!is.null(note) && !is.null(part)) {
    table$part <- factor(part, setdiff(c(note$parts, part), NA))
  }
  adjusted <- table[["adjusted"]]
  if (!is.null(adjusted)) {
    # R reads hexadecimal numbers exactly on every platform.
    distinct <- unique(adjusted)
    exact <- vapply(strsplit(distinct, " ", fixed = TRUE), function(words) {
      paste(sprintf("%a", parse_numbers(words)), collapse = " ")
    }, "")
    table$adjusted <- exact[match(adjusted, distinct)]
  }
  table
}

restore_stored <- function(x, note, settings) {
  asked <- names(Filter(length, settings[c("type", "dimension")]))
  listed <- lapply(note$domains, `[[`, "members")
  own <- rep(names(listed), lengths(listed))[match(names(x), unlist(listed))]
  own <- match(replace(own, is.na(own), "domain1"), names(listed))
  new_ensemble(lapply(seq_along(x), function(i) {
    member <- .subset2(x, i)
    if (!is.na(own[i])) member$domain <- note$domains[[own[i]]][["record"]]
    member$recipe <- replace(note$recipe, asked, member$recipe[asked])
    names(member$info) <- sub("^info:", "", names(member$info))
    if (length(member$info) == 0) member$info <- list()
    member$parts <- lapply(member$parts, drop_unknown_axes)
    member
  }))
}

restore_root_ends <- function(x, table, ends) {
  names(ends) <- names(end_columns)[match(names(ends), end_columns)]
  rows <- which(!is.na(ends[[1]]))
  member <- match(table$member[rows], names(x))
  part <- match(table[["part"]][rows], part_names(x))
  members <- unclass(x)
  for (k in which(!is.na(member + part))) {
    end <- lapply(ends, function(axis) as.double(axis[rows[k]]))
    members[[member[k]]]$parts[[part[k]]]$root_end <- end[!is.na(end)]
  }
  new_ensemble(members)
}

# A table has NA where only other members have a position.
drop_unknown_axes <- function(part) {
  known <- Filter(function(axis) length(axis) == 0 || !all(is.na(axis)),
                  part$position)
  part["position"] <- list(if (length(known) > 0) known)
  part
}

stored_vtu_content <- function(vtk) {
  strings <- function(name) {
    values <- if (name %in% names(vtk$FieldData)) vtk$FieldData[[name]]()
    if (!is.character(values) || length(values) == 0) {
      refuse_file("its field data has no text array ", quoted(name), ".")
    }
    values
  }
  note <- parse_note(strings(note_column)[1])
  members <- unescape_text(strings("member"))
  found <- vtk_array_names(vtk, "PointData")
  wanted <- c("member", "part", "branch", "birth", "death",
              intersect(found, c(setdiff(branch_column_names, "persistence"),
                                 end_columns)))
  columns <- lapply(stats::setNames(nm = unique(wanted)), vtk_column, vtk = vtk)
  columns <- pad_empty_parts(columns, length(members), length(note$parts))
  info <- lapply(seq_along(note$info), function(i) {
    text <- strings(paste0(note_column, ".info", i))
    decode_column(text, note$info[[i]])[look_up(columns$member, text)]
  })
  columns$member <- factor(members[look_up(columns$member, members)],
                           unique(members))
  columns$part <- note$parts[look_up(columns$part, note$parts)]
  coded <- c("adjusted", if (note$branch[1] == "text") c("branch", "parent"))
  for (name in intersect(coded, names(columns))) {
    levels <- unescape_text(strings(sub("parent", "branch", name)))
    columns[[name]] <- levels[look_up(columns[[name]], levels)]
  }
  if (note$branch[1] == "integer") {
    labels <- intersect(c("branch", "parent"), names(columns))
    columns[labels] <- lapply(columns[labels], number_labels)
  }
  info <- hide_info(stats::setNames(info, names(note$info)))
  list(kind = "table", table = new_table(c(columns, info)), note = note)
}

look_up <- function(codes, levels) {
  at <- match(codes, seq_along(levels))
  lost <- which(is.na(at) & !is.na(codes))[1]
  if (!is.na(lost)) {
    refuse_file("a point has the code ", codes[lost], ", but the field data ",
                "lists ", counted(length(levels), "name"), " for it.")
  }
  at
}

# A diagram with no pairs has no points, and gets a row with no values.
pad_empty_parts <- function(columns, n_members, n_parts) {
  if (n_parts == 0) refuse_note("`parts`")
  if (!is.null(columns[["parent"]])) {
    return(columns)
  }
  n <- check_limit(as.double(n_members) * n_parts, "members", "diagrams")
  empty <- setdiff(seq_len(n) - 1, (columns$member - 1) * n_parts +
                     columns$part - 1)
  added <- list(member = empty %/% n_parts + 1, part = empty %% n_parts + 1)
  Map(function(column, name) {
    c(column, added[[name]] %||% rep(NA, length(empty)))
  }, columns, names(columns))
}
