#!/usr/bin/env bash
# Lints and type-checks the explorer's JavaScript, and tests it in Chromium and
# Firefox, or in the browsers given. The tests use the installed mtpga (set
# R_LIBS to choose it).
source "$(dirname "$0")/../common.sh"
here="$root/tools/explorer"
[ $# -gt 0 ] || set -- chromium firefox-esr
need_debian pandoc "$@"
command -v npm >/dev/null || need_debian nodejs npm
need_r htmlwidgets jsonlite rmarkdown
MTPGA_PAGES=$(mktemp -d)
export MTPGA_PAGES
trap 'wait; rm -rf "$MTPGA_PAGES"' EXIT

Rscript "$here/pages.R" "$MTPGA_PAGES" &
pages=$!
(cd "$here" && npm ci --ignore-scripts --no-audit --no-fund --prefer-offline)
bin="$here/node_modules/.bin"
(cd "$root" && "$bin/eslint" --max-warnings 0 \
  --config tools/explorer/eslint.config.js inst/htmlwidgets tools/explorer)
"$bin/tsc" --project "$here"
wait "$pages"

declare -A suites
for browser in "$@"; do
  MTPGA_BROWSER=$browser node --test --test-reporter=spec "$here/tests/suite.js" \
    >"$MTPGA_PAGES/$browser.log" 2>&1 &
  suites[$browser]=$!
done
status=0
for browser in "$@"; do
  wait "${suites[$browser]}" || status=1
  echo "== $browser"
  cat "$MTPGA_PAGES/$browser.log"
done
exit "$status"
