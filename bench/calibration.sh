#!/usr/bin/env bash
# How often tests reject, intervals cover and cross-validation is right, where
# the truth is known.
#
#   bench/calibration.sh [STUDY...] [COUNT]
#
# Studies are power, size, bootstrap, cv and outliers; the default is all, on
# 500 data sets a cell. Their rows replace those in vignettes/results/, unless
# COUNT is lower. Every row has limits, and the script fails if one is missed.
source "$(dirname "$0")/../tools/common.sh"
need_build_tools
install_as calibration
cd "$root"
Rscript bench/calibration.R "$@"
