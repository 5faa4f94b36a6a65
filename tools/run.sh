#!/usr/bin/env bash
# Installs what is missing, and runs PGA on the shipped ensemble, or on the file
# or folder given. Writes the picture to the second argument, or mtpga-fit.png.
source "$(dirname "$0")/common.sh"
need_build_tools
install_as library
# A format's own package is installed once its reader asks for it.
wanted="$cache/library/wanted"
until Rscript "$root/tools/run.R" "$root/tools" "${1:-}" "${2:-mtpga-fit.png}" "$wanted"; do
  [ -f "$wanted" ] || exit 1
  package=$(<"$wanted")
  rm "$wanted"
  [ -n "$(missing_r "$package")" ] || exit 1
  need_r "$package"
done
