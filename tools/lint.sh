#!/usr/bin/env bash
# Linters on all code, and type checks on the package's source. The argument
# `c` or `r` runs one half.
source "$(dirname "$0")/common.sh"
cd "$root"
mapfile -t c_files < <(find src tools bench \( -name '*.[ch]' -o -name '*.cpp' \) -not -path '*/node_modules/*')
mapfile -t c_sources < <(find src tools -name '*.c' -not -path '*/node_modules/*')
r_headers=$(Rscript -e 'cat(R.home("include"))')

strict="-Wall -Wextra -Wpedantic -Werror -Wstrict-prototypes -Wmissing-prototypes"

lint_c() {
  need_debian r-base-dev zlib1g-dev clang-format clang-tidy libomp-dev shellcheck
  tools/floors.sh

  echo "clang-format"
  clang-format --dry-run --Werror "${c_files[@]}"

  echo "Compiler warnings, as C23 without OpenMP"
  # shellcheck disable=SC2086
  gcc -fsyntax-only -std=c2x $strict -Isrc -isystem "$r_headers" "${c_sources[@]}"

  echo "clang-tidy"
  clang-tidy --quiet "${c_sources[@]}" -- -std=c17 -fopenmp -Isrc -isystem "$r_headers" 2>&1 |
    { grep -E '(error|warning):' || true; }

  echo "shellcheck"
  # SC2119 takes optional arguments for forgotten ones.
  shellcheck --exclude=SC2119 --external-sources --source-path=SCRIPTDIR .ci/run {tools,bench}/*.sh {tools,bench}/*/*.sh
}

lint_r() {
  need_build_tools
  need_r lintr pkgbuild pkgload roxygen2 testthat knitr
  echo "Compiler warnings, as C17 with OpenMP"
  install_as strict "CFLAGS = -std=c17 -O2 $strict"

  echo "Rooms of R/"
  Rscript tools/rooms.R

  echo "Generated files"
  tools/generated.sh

  echo "lintr and codetools"
  Rscript tools/lint.R
}

[ "${1:-}" = r ] || lint_c
[ "${1:-}" = c ] || lint_r
