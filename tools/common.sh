# shellcheck shell=bash
# Shared by the scripts in tools/, bench/ and .ci/. All that they build goes
# under .cache/ in the checkout.

set -euo pipefail
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cache="$root/.cache"
mkdir -p "$cache/packages"
export R_LIBS="$cache/packages${R_LIBS:+:$R_LIBS}"
# Without TZ, R asks systemd, which a container lacks.
export LANG=C.UTF-8 TZ=${TZ:-UTC}

as_root() {
  if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

update_debian() {
  [ -n "${debian_updated:-}" ] || as_root apt-get update -qq
  debian_updated=yes
}

# Installs those of the given Debian packages that are missing.
need_debian() {
  local missing=()
  for package in "$@"; do
    [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] ||
      missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  echo "Installing ${missing[*]}" >&2
  update_debian
  as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

missing_r() {
  Rscript -e 'wanted <- commandArgs(TRUE)
    cat(wanted[!nzchar(vapply(wanted, \(p) system.file(package = p), ""))])' "$@"
}

# Installs R packages: Debian's build where there is one, or else CRAN's source.
need_r() {
  local missing debian=()
  missing=$(missing_r "$@")
  [ -n "$missing" ] || return 0
  update_debian
  for package in $missing; do
    if apt-cache show "r-cran-${package,,}" >/dev/null 2>&1; then
      debian+=("r-cran-${package,,}")
    fi
  done
  need_debian "${debian[@]}"
  missing=$(missing_r "$@")
  [ -n "$missing" ] || return 0
  # shellcheck disable=SC2086
  Rscript -e 'if (identical(unname(getOption("repos")), "@CRAN@")) chooseCRANmirror(ind = 1)
    install.packages(commandArgs(TRUE), quiet = TRUE, Ncpus = 2)
    for (package in commandArgs(TRUE)) loadNamespace(package)' $missing
}

# The packages in the given fields of DESCRIPTION.
described_packages() {
  Rscript -e 'fields <- read.dcf(commandArgs(TRUE)[1], commandArgs(TRUE)[-1])
    cat(sub("[ (].*", "", trimws(unlist(strsplit(fields, ",")))))' \
    "$root/DESCRIPTION" "$@"
}

need_build_tools() {
  need_debian r-base-dev zlib1g-dev
  # shellcheck disable=SC2046
  need_r $(described_packages Imports "$@")
}

# Builds the source package into the given folder, and prints its path.
build_tarball() {
  local folder=$1
  shift
  mkdir -p "$folder"
  rm -f "$folder"/mtpga_*.tar.gz
  (cd "$folder" && R CMD build --no-manual "$@" "$root" >&2)
  echo "$folder"/mtpga_*.tar.gz
}

# Installs the checkout into .cache/NAME, and puts that first on R's path. Any
# further arguments are lines for the build's Makevars.
install_as() {
  local library="$cache/$1"
  shift
  rm -rf "$library"
  mkdir -p "$library/source/mtpga"
  (cd "$root" && tar -c --exclude '*.o' --exclude '*.so' \
    DESCRIPTION NAMESPACE LICENSE R src data inst man) |
    tar -x -C "$library/source/mtpga"
  printf '%s\n' "$@" >"$library/Makevars"
  echo "Building mtpga" >&2
  R_MAKEVARS_USER="$library/Makevars" MAKEFLAGS="-s -j2" R CMD INSTALL --no-test-load \
    -l "$library" "$library/source/mtpga" >"$library/install.log" 2>&1 ||
    { cat "$library/install.log" >&2 && return 1; }
  export R_LIBS="$library:$R_LIBS"
}

# Runs the tests whose file names match the pattern on the installed package.
run_tests() {
  NOT_CRAN=true Rscript "$root/tools/run-tests.R" "$root/tests/testthat" "${1:-}"
}

# Puts the sanitizers' runtime in front of R, for the rest of the script.
use_sanitized_build() {
  local flags="-fsanitize=address,undefined,float-cast-overflow"
  install_as sanitized "CC = gcc $flags" \
    "CFLAGS = -g -O1 -fno-omit-frame-pointer -fno-sanitize-recover=all"
  LD_PRELOAD="$(gcc -print-file-name=libasan.so) $(gcc -print-file-name=libstdc++.so)"
  # R itself frees little at exit; the tests count the core's blocks instead.
  export LD_PRELOAD MTPGA_ISOLATE=true UBSAN_OPTIONS=print_stacktrace=1 \
    ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1:malloc_context_size=4
}
