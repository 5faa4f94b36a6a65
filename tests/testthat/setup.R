# Certifies the matchings that tests make in this process, but for huge ones.
core_testing$certify <- TRUE
withr::defer(core_testing$certify <- NULL, teardown_env())

# A build without OpenMP would say so in whichever test came first.
said_once$threads <- TRUE

# Loaded after ncdf4, it would stop NetCDF-4 in later tests; see ?files_vtk.
requireNamespace("hdf5r", quietly = TRUE)
