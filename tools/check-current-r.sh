#!/bin/sh
# Runs R CMD check --as-cran on conda-forge's current R with ggplot2 4.
#
#   tools/check-current-r.sh           make the environment if needed, and check
#   tools/check-current-r.sh --setup   only make the environment
#
# Needs micromamba. The environment lives in $MTPGA_CONDA_DIR, by default
# mtpga/current-r in the user's cache folder; delete it to get a newer R.
set -eu

case "${1:-}" in
"" | --setup) ;;
*) echo "Usage: $0 [--setup]" >&2 && exit 2 ;;
esac
command -v micromamba >/dev/null || {
  echo "micromamba is needed, and is not on the PATH." >&2
  exit 1
}

root=$(cd "$(dirname "$0")/.." && pwd)
prefix=${MTPGA_CONDA_DIR:-${XDG_CACHE_HOME:-$HOME/.cache}/mtpga/current-r}

# Imports and Suggests under conda-forge's names, less those that come with R,
# and three that conda-forge lacks.
r_packages() {
  awk '/^[^ ]/ { wanted = /^(Imports|Suggests):/; sub(/^[^:]*:/, "") } wanted' \
    "$root/DESCRIPTION" | tr ',' '\n' | sed 's/(.*//; s/ //g' |
    grep -vxE '|CFtime|FITSio|readJDX|graphics|grDevices|grid|methods|parallel|splines|stats|tools|utils' |
    tr '[:upper:]' '[:lower:]' | sed 's/^/r-/'
}

wanted="r-base>=4.5 r-ggplot2>=4 r-codetools c-compiler make zlib pandoc qpdf"
wanted="$wanted $(r_packages | xargs)"
if [ "$(cat "$prefix/mtpga-packages" 2>/dev/null)" != "$wanted" ]; then
  if [ -d "$prefix/conda-meta" ]; then verb=install; else verb=create; fi
  # shellcheck disable=SC2086 # one word for each package
  micromamba "$verb" -y -p "$prefix" --override-channels -c conda-forge $wanted
  echo "$wanted" >"$prefix/mtpga-packages"
fi
[ "${1:-}" = --setup ] && exit 0

# Libraries and compiler flags meant for another R must not leak in.
in_environment() {
  env -u R_HOME R_LIBS= R_LIBS_SITE=NULL R_LIBS_USER=NULL \
    R_ENVIRON_USER=/dev/null R_PROFILE_USER=/dev/null R_MAKEVARS_USER=/dev/null \
    micromamba run -p "$prefix" "$@"
}

work=$(mktemp -d)
cd "$work"
echo "Checking in $work"
in_environment Rscript -e \
  'cat(R.version.string, "with ggplot2", format(packageVersion("ggplot2")), "\n")'
in_environment R CMD build "$root"
# conda-forge's R adds this flag to every package; it is not ours.
export _R_CHECK_COMPILATION_FLAGS_KNOWN_=-march=nocona
export _R_CHECK_FORCE_SUGGESTS_=false
in_environment R CMD check --as-cran --no-manual mtpga_*.tar.gz
# R CMD check itself fails only on an error.
! grep -q '^Status:.*WARNING' mtpga.Rcheck/00check.log
