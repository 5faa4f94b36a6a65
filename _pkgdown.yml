template:
  bootstrap: 5

articles:
  - title: Manual
    navbar: ~
    contents:
      - mtpga
      - getting-data-in
      - features
      - inference
      - runs
      - method
      - paper-results
      - large-ensembles
      - guarantees

reference:
  - title: Ensembles
    contents:
      - merge_trees
      - as_ensemble
      - read_ensemble
      - starts_with("files_")
      - write_ensemble
      - mt_ensemble
      - mt_info
      - mt_simplify
  - title: Back to the fields
    contents:
      - mt_regions
      - mt_fields
  - title: Distances and averages
    contents:
      - mt_metric
      - mt_dist
      - mt_match
      - mt_geodesic
      - mt_barycenter
      - mt_kmeans
      - predict.mt_kmeans
      - mt_track
      - mt_keyframes
      - mt_phases
      - mt_sensitivity
  - title: Principal geodesic analysis
    contents:
      - pga
      - summary.mt_pga
      - predict.mt_pga
      - pga_reconstruct
      - pga_layout
      - pga_drivers
      - pga_correlation
      - pga_features
      - pga_surface
      - pga_diagnostics
      - tidy.mt_pga
      - coef.mt_pga
      - write_pga
      - pga_compression
  - title: Inference
    contents:
      - pga_cv
      - pga_bootstrap
      - pga_outliers
      - mt_test
      - mt_regress
      - tidy.mt_regress
      - predict.mt_regress
      - step_pga
  - title: Scoring layouts
    contents:
      - score_layout
      - score_nmi
      - compare_layouts
  - title: Pictures
    contents:
      - starts_with("autoplot.")
      - pga_explore
  - title: Data
    contents:
      - nasa_temperature
      - simulate_fields
