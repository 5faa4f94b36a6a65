#!/usr/bin/env bash
# The benchmark. Installs its peers, and prints Markdown tables.
#
#   bench/run.sh [FOLDER] [SECTION...] [--ttk=SOURCE] [--baseline=COMMIT] [--record]
#
# FOLDER holds ensembles: a subfolder for each, with a branches.csv or pairs.csv
# and perhaps a members.csv. The sections accuracy and compression make the
# tables of accuracy. Those that measure time are ensembles, distances, fields,
# sweeps, scaling, shapes, cluster, reading, regression, runs, threads, explorer,
# ttk and baseline; run them on an idle machine. The default is all.
#
# The section ttk needs a checkout of TTK, whose core is compiled here; and
# baseline needs a commit of this repository to compare with. --record writes
# the tables to vignettes/results/, where the vignettes read them.
source "$(dirname "$0")/../tools/common.sh"
need_build_tools
need_debian python3-gudhi python3-pot python3-vtk9 libgmp-dev
need_r FNN igraph Rcpp phutil TDA xml2 jsonlite

install_baseline() {
  export MTPGA_BASELINE="$cache/baseline"
  rm -rf "$MTPGA_BASELINE"
  mkdir -p "$MTPGA_BASELINE/source"
  git -C "$root" archive "$1" | tar -x -C "$MTPGA_BASELINE/source"
  MAKEFLAGS="-s -j2" R CMD INSTALL -l "$MTPGA_BASELINE" "$MTPGA_BASELINE/source" >&2
}

arguments=()
for argument in "$@"; do
  case $argument in
    --ttk=*)
      need_debian libboost-dev
      "$root/bench/ttk/build.sh" "${argument#*=}" "$cache/ttk"
      export MTPGA_TTK="$cache/ttk/driver"
      ;;
    --baseline=*) install_baseline "${argument#*=}" ;;
    *) arguments+=("$argument") ;;
  esac
done
install_as bench
export OMP_NUM_THREADS=2 OPENBLAS_NUM_THREADS=1
Rscript "$root/bench/run.R" "$root/bench" "${arguments[@]}"
