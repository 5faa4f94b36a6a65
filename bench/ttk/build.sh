#!/usr/bin/env bash
# build.sh TTK_SOURCE FOLDER compiles driver.cpp with TTK's core, which needs no
# VTK, into FOLDER/driver. Written for TTK at commit 0a69faa.
set -euo pipefail
base=$(cd "$1/core/base" && pwd)
build=$2
mkdir -p "$build"
cp "$base/skeleton/CellArray_new.h" "$build/CellArray.h" # as CMake would

flags=(-std=c++17 -O2 -fopenmp -w -ffunction-sections -DNDEBUG
  -DTTK_ENABLE_OPENMP -DTTK_ENABLE_KAMIKAZE -DTTK_CELL_ARRAY_NEW "-I$build")
for module in "$base"/*/; do flags+=("-I$module"); done
objects=()
for source in "$(dirname "$0")/driver.cpp" \
  "$base"/{common,geometry,statistics,ftmTree,ftmTreePP,mergeTreePrincipalGeodesics}/*.cpp; do
  object=$build/$(basename "$source" .cpp).o
  [ "$object" -nt "$source" ] || g++ "${flags[@]}" -c "$source" -o "$object"
  objects+=("$object")
done
g++ -fopenmp -Wl,--gc-sections "${objects[@]}" -o "$build/driver"
