#!/usr/bin/env bash
# Fails if tools/generate.R would change a file. It runs on a copy.
set -euo pipefail
cd "$(dirname "$0")/.."
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
cp -a DESCRIPTION NAMESPACE R src data inst man "$copy"
generate="$PWD/tools/generate.R"
# The build is only loaded, so it need not be fast.
echo "CFLAGS = -O0" >"$copy/Makevars"
(cd "$copy" && R_MAKEVARS_USER="$copy/Makevars" Rscript "$generate")
stale=0
for file in NAMESPACE man src/Makevars src/bridge/routines.h; do
  diff -ru "$file" "$copy/$file" || stale=1
done
[ $stale = 0 ] || echo "Out of date: run Rscript tools/generate.R" >&2
exit $stale
