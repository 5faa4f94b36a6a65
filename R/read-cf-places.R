# Where the vertices of a NetCDF field lie, and which of them are neighbours.

# The `finish` for array_sources(). `kept` are the axes of each field.
cf_finisher <- function(path, layout, kept) {
  dims <- layout$variable$dims
  axes <- layout$axes[kept]
  roles <- vapply(axes, `[[`, "", "role")
  spans <- dims[kept] %in% unlist(lapply(layout$places, spanned))
  mesh <- if (any(dims[kept] %in% layout$mesh$dim)) layout$mesh
  # A track's places do not replace its time, nor a section's its distance.
  curved <- sum(spans) > 1 || any(roles[spans] == "points") || !is.null(mesh)
  if (!is.null(mesh) && length(kept) > 1) {
    refuse_file(
      "a field would have ",
      listed(quoted(basename(setdiff(dims[kept], mesh$dim)))),
      " as well as its mesh.",
      hint = "Give `along` for the members, or a `slice`."
    )
  }
  deferred(cf_finish, list(
    path = path, dims = dims, kept = kept, mesh = mesh, roles = roles,
    places = if (curved) layout$places, replaced = curved & spans
  ))
}

cf_finish <- function(plan, field, indices) {
  scattered <- names(which(plan$roles == "points"))
  if (length(scattered) > 0) field$grid$scattered <- scattered[1]
  if (!is.null(plan$mesh)) {
    whole <- with_netcdf(plan$path, function(nc) cf_edges(nc, plan$mesh))
    edges <- function(neighbours) {
      ends <- matrix(match(whole(neighbours), indices[[plan$kept]]), ncol = 2)
      ends[!is.na(ends[, 1] + ends[, 2]), , drop = FALSE]
    }
    if (!is.null(whole) && nrow(edges("faces")) > 0) {
      field$edges <- edges
    } else {
      field$grid$scattered <- names(plan$roles)
    }
  }
  first <- match(c("x", "y"), plan$roles)
  if (!is.null(plan$places)) {
    field$coords <- cf_coords(field$coords, indices, plan)
    on_earth <- cf_earth(plan$places$x) == "x"
    field$geographic <- if (on_earth) colnames(field$coords)[1:2]
  } else if (!anyNA(first) && any(first != 1:2)) {
    field$grid$order <- union(first, seq_along(plan$kept))
  }
  field
}

# A place for each vertex, in place of the axes' `coords`.
cf_coords <- function(coords, indices, plan) {
  extent <- lengths(indices)
  columns <- Map(spread_values, coords, plan$kept, list(extent))
  places <- with_netcdf(plan$path, function(nc) {
    lapply(plan$places, function(place) {
      own <- match(place$dims, plan$dims)
      values <- box_values(\(...) cf_coordinate(nc, place, ...), indices[own])
      spread_values(as.double(values), own, extent)
    })
  })
  names(places) <- basename(vapply(plan$places, `[[`, "", "name"))
  do.call(cbind, utils::head(c(places, columns[!plan$replaced]), 3))
}

# Repeats values that lie along the axes `own` over a whole array.
spread_values <- function(values, own, extent) {
  axes <- c(own, setdiff(seq_along(extent), own))
  as.vector(aperm(array(values, extent[axes]), order(axes)))
}
