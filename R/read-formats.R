# The one table of formats; CONTRIBUTING.md says what a reader returns.
#   about       a few words for ?read_ensemble
#   extensions  of the files to take from a folder
#   recognise   function(top, path), where `top` is the file's first bytes. The
#               first row that agrees is the format. NULL needs `format =`
#   read        function(file, choice)
#   level       a folder is read at the highest level that it has, since a
#               collection lists the files beside it, and text beside binary
#               data only describes it
#   lists       whether it lists further files. Their level must be lower, so
#               that none can list itself
new_format <- function(about, extensions, recognise, read, level = 2,
                       lists = FALSE) {
  list(about = about, extensions = extensions, recognise = recognise,
       read = read, level = level, lists = lists)
}

file_formats <- function() {
  list(
    cinema = new_format("a Cinema database", "cdb", is_cinema, read_cinema,
                        level = 6, lists = TRUE),
    folder = new_format("a folder of files", NULL, is_folder, read_folder,
                        level = 7, lists = TRUE),

    npy = new_format("a NumPy array", "npy", begins(npy_magic), read_npy),
    npz = new_format("an archive of NumPy arrays", "npz", is_npz, read_npz),

    vtkhdf = new_format("VTKHDF", c("vtkhdf", "hdf"), is_vtkhdf, read_vtk),

    netcdf = new_format(
      "NetCDF", c("nc", "nc4", "cdf"),
      begins("CDF\001", "CDF\002", "CDF\005", c(0x89, utf8ToInt("HDF"))),
      read_netcdf
    ),

    png = new_format("a PNG image", "png", begins(png_magic), read_png,
                     level = 0.1),
    tiff = new_format("a TIFF image, stack or map", c("tif", "tiff"),
                      do.call(begins, tiff_magics), read_raster, level = 0.2),
    esri = new_format("Esri's ASCII grid", "asc", is_esri_grid, read_raster,
                      level = 1),
    nifti = new_format("a NIfTI volume", "nii", is_nifti, read_nifti),
    fits = new_format("a FITS image", c("fits", "fit", "fts"),
                      begins("SIMPLE  ="), read_fits),

    pvd = new_format("ParaView's collection", "pvd", is_vtk("Collection"),
                     read_collection, level = 5, lists = TRUE),
    series = new_format("ParaView's file series", "series", is_series,
                        read_series, level = 5, lists = TRUE),
    vtm = new_format("VTK's blocks or partitions", c("vtm", "vtpd", "vtpc"),
                     is_vtk("vtk(MultiBlock|Partitioned)DataSet"),
                     read_collection, level = 4, lists = TRUE),
    pvtk = new_format("VTK's XML, in pieces", paste0("p", vtk_extensions),
                      is_vtk("P[A-Z]"), read_vtk, level = 3),
    vtk = new_format("VTK's XML: fields, and TTK's trees and diagrams",
                     vtk_extensions, is_vtk(""), read_vtk),
    legacy = new_format("VTK's legacy format", "vtk", begins(legacy_magic),
                        read_vtk),

    diagram = layout_format("diagram"), giotto = layout_format("giotto"),
    cubicalripser = layout_format("cubicalripser"),
    perseus = layout_format("perseus", is_perseus, read_perseus),
    spectra = layout_format("spectra"), field = layout_format("field"),
    points = layout_format("points"),
    jcamp = new_format("JCAMP-DX spectra", c("jdx", "dx", "jcm"), is_jcamp,
                       read_jcamp, level = 1.5),
    excel = new_format("an Excel sheet, read as text is", c("xlsx", "xls"),
                       is_excel, read_text_file, level = 0.05),
    text = new_format("any text, told by its header or its numbers",
                      text_extensions, function(top, path) TRUE,
                      read_text_file, level = 1)
  )
}

layout_format <- function(layout, recognise = NULL, read = read_numbers) {
  new_format(paste("text or NumPy:", layout_names[[layout]]), NULL, recognise,
             read, level = 1)
}

text_extensions <- c("csv", "tsv", "tab", "txt", "dat", "pers", "dgm", "out",
                     "xy", "xye")

# Recognises a file that starts with any of these.
begins <- function(...) {
  starts <- list(...)
  function(top, path) any(vapply(starts, starts_with_bytes, NA, bytes = top))
}

# The table in ?read_ensemble.
formats_help <- function() {
  rows <- Map(function(name, format) {
    extensions <- paste(sprintf("`.%s`", format$extensions), collapse = ", ")
    sprintf("| `\"%s\"` | %s | %s |", name, format$about, extensions)
  }, names(file_formats()), file_formats())
  paste(c("| `format` | what | in a folder |", "|---|---|---|", rows),
        collapse = "\n")
}
