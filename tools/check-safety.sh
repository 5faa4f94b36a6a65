#!/usr/bin/env bash
# The slow safety checks. Name some, or run them all:
#
#   serial    the tests on a build without OpenMP
#   races     ThreadSanitizer on the core alone
#   valgrind  memcheck, with leaks, on a tour of every C routine
#   torture   the same tour under gctorture()
#   latency   how soon Ctrl-C and time limits stop each long call
#   long      the property tests with over 100,000 cases, and the long fuzzing
#   coverage  line coverage of R and C, which must be at least 95%
source "$(dirname "$0")/common.sh"
need_build_tools Suggests

check_serial() {
  install_as serial "SHLIB_OPENMP_CFLAGS ="
  if readelf -d "$cache/serial/mtpga/libs/mtpga.so" | grep "NEEDED.*omp"; then return 1; fi
  run_tests
}

# GCC's OpenMP runtime hides its locks from ThreadSanitizer; clang's has a tool,
# Archer, that shows them.
check_races() {
  need_debian clang libomp-dev libclang-rt-dev
  clang -std=c17 -g -O1 -fopenmp -fsanitize=thread -I"$root/src" \
    "$root/tools/races.c" "$root"/src/{base,assign,tree,metric,geometry,layout,pga}/*.c \
    -lm -o "$cache/races"
  OMP_TOOL_LIBRARIES=$(find /usr/lib/llvm-* -name libarcher.so | head -n 1)
  export OMP_TOOL_LIBRARIES
  export TSAN_OPTIONS="ignore_noninstrumented_modules=1 halt_on_error=1"
  setarch -R "$cache/races"
  if setarch -R "$cache/races" planted 2>"$cache/races.log"; then return 1; fi
  grep -q 'data race' "$cache/races.log"
  echo "No race, and a planted one is found."
}

check_valgrind() {
  local leaks="--leak-check=full --errors-for-leak-kinds=definite --show-leak-kinds=definite"
  need_debian valgrind
  install_as debug "CFLAGS = -g -O1"
  MTPGA_ISOLATE=true OMP_WAIT_POLICY=passive R --no-echo --vanilla -f "$root/tools/tour.R" \
    -d "valgrind -q --error-exitcode=1 --suppressions=$root/tools/valgrind.supp $leaks"
}

check_torture() {
  install_as debug "CFLAGS = -g -O1"
  Rscript "$root/tools/tour.R" torture
}

check_latency() {
  install_as library
  Rscript "$root/tools/latency.R"
}

check_long() {
  install_as library
  MTPGA_LONG_TESTS=true run_tests
}

check_coverage() {
  need_r covr
  tar -xzf "$(build_tarball "$cache/coverage" --no-build-vignettes)" -C "$cache/coverage"
  NOT_CRAN=true Rscript "$root/tools/coverage.R" "$cache/coverage/mtpga"
}

[ $# -gt 0 ] || set -- serial races valgrind torture latency long coverage
for check in "$@"; do
  echo "== $check"
  ("check_$check")
done
