# The format that write_ensemble() writes and ?write_ensemble documents. Every
# later version must still read it.

stored_version <- 3L

note_column <- ".mtpga"

end_columns <- c(x = ".end_x", y = ".end_y", z = ".end_z")

# The branches, with where each root ends in its row.
stored_table <- function(x) {
  parts <- all_parts(x)
  ends <- lapply(coordinate_names, function(axis) {
    end <- vapply(parts, function(part) part$root_end[[axis]] %||% NA_real_, 0)
    if (!all(is.na(end)) && has_hierarchy(x)) {
      replace(rep(end, part_sizes(x)),
              !is.na(unlist(lapply(parts, `[[`, "parent"))), NA)
    }
  })
  new_table(c(branch_columns(x), stats::setNames(ends, end_columns)))
}

# 15 digits where they read back exactly, and else 17. NA is blank.
exact_text <- function(x) {
  x <- as.double(x)
  distinct <- unique(x)
  text <- sprintf("%.15g", distinct)
  rounded <- which(is.finite(distinct) &
                     !(parse_numbers(text) == distinct) %in% TRUE)
  text[rounded] <- sprintf("%.17g", distinct[rounded])
  text <- replace(text, is_unread(distinct), "")[match(x, distinct)]
  # unique() takes -0 for 0.
  zero <- which(x == 0)
  replace(text, zero, sprintf("%g", x[zero]))
}

# An apostrophe keeps a spreadsheet from taking text for a formula, and tells
# empty text from NA, which is blank.
escape_text <- function(x) {
  x <- enc2utf8(as.character(x))
  if (!all(validUTF8(x))) {
    raise("input", "The text ", quoted(x[!validUTF8(x)][1]),
          " is not valid in its encoding.")
  }
  risky <- grepl("^([-=+@'\\s]|$)", x, perl = TRUE)
  x[risky] <- paste0("'", x[risky])
  replace(x, is.na(x), "")
}

unescape_text <- function(text) {
  marked <- which(startsWith(text, "'"))
  text[text %in% ""] <- NA
  text[marked] <- substr(text[marked], 2, nchar(text[marked]))
  text
}

# A column's type, followed by its levels, time zone or units.
column_type <- function(x) {
  if (is.factor(x)) {
    c(if (is.ordered(x)) "ordered" else "factor", setdiff(levels(x), NA))
  } else if (inherits(x, "Date")) {
    "date"
  } else if (inherits(x, "POSIXct")) {
    c("time", attr(x, "tzone")[1])
  } else if (inherits(x, "difftime")) {
    c("duration", units(x))
  } else if (!is.object(x) && (is.numeric(x) || is.logical(x))) {
    typeof(x)
  } else {
    "text"
  }
}

calendar_formats <- c(date = "%Y-%m-%d", time = "%Y-%m-%dT%H:%M:%SZ")

# Days or seconds since 1970, from a calendar date or from that number.
calendar_numbers <- function(text, type) {
  fits <- grepl("^[0-9]{4}(-[0-9]{2}){2}(T[0-9:]{8}Z)?$", text)
  time <- as.POSIXct(ifelse(fits, text, NA_character_), "UTC",
                     format = calendar_formats[[type]])
  ifelse(fits, as.double(time) / if (type == "date") 86400 else 1,
         parse_numbers(text))
}

calendar_text <- function(x, type) {
  number <- as.double(x)
  seconds <- number * if (type == "date") 86400 else 1
  seconds[!abs(seconds) < 1e12] <- NA
  text <- format(.POSIXct(seconds, "UTC"), calendar_formats[[type]])
  exact <- calendar_numbers(text, type) == number
  ifelse(exact %in% TRUE, text, exact_text(number))
}

encode_column <- function(x) {
  type <- column_type(x)[1]
  switch(type,
    date = , time = calendar_text(x, type),
    double = , integer = , duration = exact_text(x),
    escape_text(x)
  )
}

# A column that was edited beyond its type comes back as text.
decode_column <- function(text, type, mark = ".") {
  distinct <- unique(text)
  plain <- unescape_text(distinct)
  details <- type[-1]
  values <- switch(type[1],
    factor = , ordered = factor(
      plain, setdiff(c(details, plain), NA), ordered = type[1] == "ordered"
    ),
    date = .Date(calendar_numbers(plain, "date")),
    time = .POSIXct(calendar_numbers(plain, "time"),
                    if (length(details) > 0) details[1]),
    duration = .difftime(parse_numbers(plain, mark), details[1]),
    double = parse_numbers(plain, mark),
    integer = narrow_numbers(parse_numbers(plain, mark)),
    logical = as.logical(plain),
    plain
  )
  lost <- is.na(values) & !plain %in% c(NA, "NA", "NaN")
  (if (any(lost)) plain else values)[match(text, distinct)]
}

recipe_settings <- c(
  "type", "threshold", "persistence", "top", "dimension", "infinite"
)

# What a table cannot show, as one line: key=value|value key=value.
format_note <- function(x, table, info) {
  recipes <- unique(lapply(unclass(x), function(member) {
    field <- lapply(Filter(length, member$recipe$field), function(setting) {
      c(column_type(setting)[1], encode_column(setting))
    })
    c(Filter(length, member$recipe[recipe_settings]),
      stats::setNames(field, sprintf("field:%s", names(field))))
  }))
  entries <- c(
    list(version = stored_version, rows = nrow(table), parts = part_names(x),
         branch = column_type(table$branch)),
    if (length(recipes) == 1) recipes[[1]],
    domain_entries(x),
    stats::setNames(lapply(info, column_type), sprintf("info:%s", names(info)))
  )
  values <- vapply(entries, function(entry) {
    paste(percent_encode(encode_column(entry)), collapse = "|")
  }, "")
  paste0(percent_encode(names(entries)), "=", values, collapse = " ")
}

# The commonest domain comes first, and each other lists its members.
domain_entries <- function(x) {
  found <- distinct_domains(x)
  by_count <- order(-tabulate(found$own))
  members <- split(names(x), found$own)
  unlist(lapply(seq_along(by_count), function(k) {
    entry <- c(found$domains[[by_count[k]]],
               if (k > 1) list(members = members[[by_count[k]]]))
    # An entry cannot be blank.
    if (!is.null(entry$size)) entry$size[is.na(entry$size)] <- 0L
    stats::setNames(as.list(entry), sprintf("domain%d:%s", k, names(entry)))
  }), recursive = FALSE)
}

note_codes <- c("%" = "%25", " " = "%20", "|" = "%7C", "=" = "%3D",
                "\t" = "%09", "\n" = "%0A", "\r" = "%0D")

percent_encode <- function(text) {
  for (plain in names(note_codes)) {
    text <- gsub(plain, note_codes[[plain]], text, fixed = TRUE)
  }
  text
}

percent_decode <- function(text) {
  for (plain in rev(names(note_codes))) {
    text <- gsub(note_codes[[plain]], plain, text, fixed = TRUE)
  }
  text
}
