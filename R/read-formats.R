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
#   give, needs the arguments that users most often add, and the packages
new_format <- function(about, extensions, recognise, read, level = 2,
                       lists = FALSE, give = NULL, needs = NULL) {
  list(about = about, extensions = extensions, recognise = recognise,
       read = read, level = level, lists = lists, give = give, needs = needs)
}

file_formats <- function() {
  variable <- "variable = \"name\""
  list(
    cinema = new_format("[Cinema database][files_vtk]", "cdb", is_cinema,
                        read_cinema, 6, TRUE, give = "missing = \"skip\""),
    folder = new_format("Folder of any of these", NULL, is_folder, read_folder,
                        7, TRUE),

    npy = new_format("[NumPy array][files_tables]", "npy", begins(npy_magic),
                     read_npy, give = "along = 1"),
    npz = new_format("[NumPy archive][files_tables]", "npz", is_npz, read_npz,
                     give = variable, needs = "zip"),

    vtkhdf = new_format("[VTKHDF][files_vtk]", c("vtkhdf", "hdf"), is_vtkhdf,
                        read_vtk, give = variable, needs = "hdf5r"),
    netcdf = new_format(
      "[NetCDF][files_netcdf]", c("nc", "nc4", "cdf"),
      begins("CDF\001", "CDF\002", "CDF\005", c(0x89, utf8ToInt("HDF"))),
      read_netcdf, give = variable, needs = c("ncdf4", "CFtime")
    ),

    png = new_format("[PNG image][files_images]", "png", begins(png_magic),
                     read_png, 0.1, needs = "png"),
    tiff = new_format("[TIFF image, stack or map][files_images]",
                      c("tif", "tiff"), do.call(begins, tiff_magics),
                      read_raster, 0.2, needs = "terra"),
    esri = new_format("[Esri's ASCII grid][files_images]", "asc", is_esri_grid,
                      read_esri_grid, 1, needs = "terra"),
    nifti = new_format("[NIfTI volume][files_images]", "nii", is_nifti,
                       read_nifti, needs = "RNifti"),
    fits = new_format("[FITS image][files_images]", c("fits", "fit", "fts"),
                      is_fits, read_fits, needs = "FITSio"),

    pvd = vtk_format("ParaView's collection", "pvd", "Collection", 5),
    series = new_format("[ParaView's file series][files_vtk]", "series",
                        is_series, read_series, 5, TRUE, variable, "jsonlite"),
    vtm = vtk_format("VTK's blocks or partitions", c("vtm", "vtpd", "vtpc"),
                     "vtk(MultiBlock|Partitioned)DataSet", 4),
    pvtk = vtk_format("VTK's XML, in pieces", paste0("p", vtk_extensions),
                      "P[A-Z]", 3),
    vtk = vtk_format("VTK's XML, TTK's trees and diagrams", vtk_extensions, "",
                     2),
    legacy = new_format("[VTK's legacy format][files_vtk]", "vtk",
                        begins(legacy_magic), read_vtk, give = variable),

    diagram = layout_format("diagram"), giotto = layout_format("giotto"),
    cubicalripser = layout_format("cubicalripser"),
    perseus = layout_format("perseus", is_perseus, read_perseus),
    spectra = layout_format("spectra"), field = layout_format("field"),
    points = layout_format("points"),
    jcamp = new_format("[JCAMP-DX][files_tables]", c("jdx", "dx", "jcm"),
                       is_jcamp, read_jcamp, 1.5, needs = "readJDX"),
    excel = new_format("[Excel][files_tables]", c("xlsx", "xls"), is_excel,
                       read_text_file, 0.05, give = "slice = list(sheet = 2)",
                       needs = "readxl"),
    text = new_format(
      "[CSV or text: tables, spectra, Ripser][files_tables]",
      c("csv", "tsv", "tab", "txt", "dat", "pers", "dgm", "out", "xy", "xye"),
      function(top, path) TRUE, read_text_file, 1
    )
  )
}

vtk_format <- function(about, extensions, type, level) {
  new_format(paste0("[", about, "][files_vtk]"), extensions, is_vtk(type),
             if (level > 3) read_collection else read_vtk, level, level > 3,
             "variable = \"name\"", "xml2")
}

layout_format <- function(layout, recognise = NULL, read = read_numbers) {
  about <- sub(" [(].*", "", reading_names[[layout]])
  new_format(paste0("[Numbers: ", about, "][files_tables]"), NULL, recognise,
             read, 1, give = argument_code("format", layout))
}

# Recognises a file that starts with any of these.
begins <- function(...) {
  starts <- list(...)
  function(top, path) any(vapply(starts, starts_with_bytes, NA, bytes = top))
}

# The table in ?read_ensemble.
formats_help <- function() {
  rows <- unlist(Map(function(name, format) {
    paste("|", format$about, "|", toString(sprintf("`%s`", format$give)), "|",
          toString(format$needs), "|", ticked(quoted(name)), "|",
          paste(sprintf(".%s", format$extensions), collapse = " "), "|")
  }, names(file_formats()), file_formats()))
  rows <- rows[natural_order(sub("[", "", rows, fixed = TRUE))]
  paste(c("| You have | Often with | Needs | `format` | Extensions |",
          "|---|---|---|---|---|", rows), collapse = "\n")
}
