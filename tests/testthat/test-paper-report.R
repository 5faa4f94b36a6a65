test_that("a folder's ensembles are read, each with its own settings", {
  script <- paper_script("ensembles.R")
  folder <- withr::local_tempdir()
  local_file(c("member,branch,parent,extremum,saddle", "01,1,NA,9,0",
               "01,2,1,3,2",
               "02,1,NA,8,0"), "tables/branches.csv", folder = folder)
  local_file(c("member,class", "02,5", "01,4"), "tables/members.csv",
             folder = folder)
  local_file("Notes", "README.md", folder = folder)
  file.copy(example_file("waves.npy"), folder)
  loaders <- script$ensemble_loaders(folder)
  expect_named(loaders, c("tables", "waves.npy"))
  tables <- loaders$tables()
  expect_identical(mt_info(tables$trees),
                   data.frame(member = c("01", "02"), class = 4:5))
  expect_identical(tables[-1], list(fields = NULL, class = "class"))

  local_file(c("path,name,type,threshold,along", "tables,Cut,,0.2,",
               "waves.npy,,join,0.1,1"), "ensembles.csv", folder = folder)
  loaders <- script$ensemble_loaders(folder)
  expect_identical(as.data.frame(loaders$Cut()$trees)$birth, c(9, 8))
  expect_identical(loaders$waves.npy()$trees, read_ensemble(
    file.path(folder, "waves.npy"), along = 1, type = "join", threshold = 0.1,
    neighbours = "triangles"
  ))
  local_file(c("path,treshold", "tables,1"), "ensembles.csv", folder = folder)
  expect_error(script$ensemble_loaders(folder), "only the columns")
})

test_that("the experiments cover each metric, and list what they skip", {
  script <- paper_script("experiments.R")
  withr::local_preserve_seed()
  x <- small_trees(4)
  loaders <- list(hills = function() list(trees = x, class = "class"),
                  lone = function() list(trees = x[1]))
  found <- suppressMessages(script$study_all(loaders, script$full_study, 1))
  expect_identical(found$skipped$ensemble, "lone")
  expect_identical(found$variance$metric, rep(c("tree", "diagram"), each = 3))
  expect_equal(found$variance$removed[4:6],
               pga_diagnostics(pga(x, 3, "diagram"))$variance$removed)
  expect_equal(found$epsilons$relative[found$epsilons$value == 0.05], 1)
})
