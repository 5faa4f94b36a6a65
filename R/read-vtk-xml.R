# The elements of a VTK file's XML, by their numbers in the file's order. Each
# has a `name`, a `parent`, its `attributes` and its array's `offset`.

# Holds the first `most` of the file's `bytes`, or more if its XML is longer.
open_xml <- function(path, bytes, most) {
  need_package("xml2", "to read VTK's XML files")
  while (length(head <- appended_head(bytes)) == 0 && length(bytes) >= most) {
    most <- check_limit(min(64 * most, file.size(path) + 1), "text_bytes",
                        "bytes")
    bytes <- read_bytes(path, most)
  }
  nodes <- xml_nodes(
    if (length(head) > 0) c(head, charToRaw("</AppendedData></VTKFile>")) else
      bytes
  )
  attributes <- xml2::xml_attrs(nodes)
  offset <- suppressWarnings(as.double(vapply(attributes, `[`, "", "offset")))
  list(nodes = nodes, name = xml2::xml_name(nodes), attributes = attributes,
       parent = xml_parents(xml2::xml_length(nodes)), offset = offset,
       path = path, bytes = bytes, appended = length(head),
       end = file.size(path), run = run_options())
}

# The bytes up to the "_" that starts any appended data. That is no XML, so the
# parser stops there, as VTK's does.
appended_head <- function(bytes) {
  tag <- find_bytes(bytes, "<AppendedData")
  bytes[seq_len(max(0, if (length(tag)) find_bytes(bytes, "_", offset = tag)))]
}

xml_nodes <- function(text) {
  # HUGE lifts libxml2's limit on an array's text, but also that on entities.
  huge <- length(text) > 1e7
  if (huge && length(find_bytes(text, "<!DOCTYPE")) > 0) {
    refuse_file("its XML has a DOCTYPE, which VTK never writes.")
  }
  document <- decoding(
    xml2::read_xml(text, options = c("NONET", if (huge) "HUGE"))
  )
  find <- function(path) xml2::xml_find_all(document, path, character())
  if (length(find(strrep("/*", read_limits$nesting + 1))) > 0) {
    refuse_file("its XML passes the limit of ", read_limits$nesting, " levels.")
  }
  find("//*")
}

# From each element's number of children. The stack has an entry for each child
# that is still to come.
xml_parents <- function(children) {
  parent <- stack <- integer(length(children))
  top <- 1
  for (i in seq_along(children)) {
    parent[i] <- stack[top]
    stack[top - 1 + seq_len(children[i])] <- i
    top <- top - 1 + children[i]
  }
  parent
}

xml_elements <- function(xml, node, names) {
  which(xml$parent == node[1] & xml$name %in% names)
}

xml_text <- function(xml, node, name, default = NA_character_) {
  value <- xml$attributes[[node]][name][[1]]
  if (is.na(value)) default else value
}

# Which of `choices` an attribute is. The first is the default.
xml_choice <- function(xml, node, name, choices) {
  value <- xml_text(xml, node, name, choices[1])
  at <- match(value, choices)
  if (is.na(at)) {
    refuse_file("its ", ticked(name), " is ", excerpt(value), ", and not ",
                listed(choices, "or", 12), ".")
  }
  at
}

# With `n` NULL, any number of them.
xml_numbers <- function(xml, node, name, n = NULL, default = NULL) {
  text <- xml_text(xml, node, name)
  if (is.na(text)) {
    return(default %||% refuse_file("its <", xml$name[node], "> has no ",
                                    ticked(name), "."))
  }
  words <- strsplit(text, " ", fixed = TRUE)[[1]]
  numbers <- parse_numbers(words[nzchar(words)])
  if (!all(length(numbers) == n, is.finite(numbers))) {
    refuse_file("the ", ticked(name), " of its <", xml$name[node],
                "> cannot be ", excerpt(text), ".")
  }
  numbers
}

xml_count <- function(xml, node, name, default = NULL) {
  check_counts(xml_numbers(xml, node, name, 1, default))
}
