#!/usr/bin/env bash
# Runs every check, or those named as arguments, and goes on after a failure. `./build.sh test` builds first.
set -uo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit 1
export PATH="$PWD/node_modules/.bin:$PATH"

# Not ./..., which would look inside node_modules.
packages=(./solver/... ./wasm/...)

check_gofmt() {
  local unformatted
  unformatted=$(gofmt -l solver wasm) || return
  [[ -z $unformatted ]] || { echo "Run gofmt -w on: $unformatted"; return 1; }
}

check_vet() { go vet "${packages[@]}" && GOOS=wasip1 GOARCH=wasm go vet ./wasm; }

check_staticcheck() {
  local staticcheck
  staticcheck=$(go tool -n staticcheck) || return
  "$staticcheck" "${packages[@]}" && GOOS=wasip1 GOARCH=wasm "$staticcheck" ./wasm
}

# Generates in a copy, so that the check changes nothing.
check_generated() (
  copy=$(mktemp -d) || exit
  trap 'rm -rf "$copy"' EXIT
  mkdir "$copy/sdk" && cp -R sdk/src "$copy/sdk" && cp -R go.mod go.sum solver wasm "$copy" || exit
  (cd "$copy" && go generate "${packages[@]}") || exit
  diff -ru solver "$copy/solver" && diff -ru wasm "$copy/wasm" && diff -ru sdk/src "$copy/sdk/src" && exit
  echo "Generated code is out of date. Run: go generate ${packages[*]}"
  exit 1
)

check_biome() { biome ci --error-on-warnings --colors=off; }

check_tsc() { tsc -p tsconfig.json && tsc -p demo/tsconfig.json; }

go_test() { go test -json "$@" | node scripts/skips.mjs go; }
run_vitest() { vitest run --reporter=default --reporter=./scripts/skips.mjs "$@"; }

check_go() { go_test "${packages[@]}"; }

check_vitest() {
  CHROMIUM_PATH=$(node scripts/chromium.mjs) || return
  CHROMIUM_PATH=$CHROMIUM_PATH run_vitest
}

# A part of `go` and `vitest`, to run alone.
check_released() { go_test -count=1 ./solver/released && run_vitest sdk/test/released; }

SKIPS=$(mktemp) || exit 1
export SKIPS
trap 'rm -f "$SKIPS"' EXIT

if (($# == 0)); then set -- gofmt vet staticcheck generated biome tsc go vitest; fi
failed=""
for name in "$@"; do
  echo "== $name"
  "check_$name" || failed+=" $name"
done
reasons=$(sort "$SKIPS" | uniq -c | sort -rn | sed -E 's/^ *([0-9]+) (.*)/ \2 (\1)/' | paste -sd ';' -)
skipped="Tests skipped: $(grep -c '' "$SKIPS").${reasons:+ Why:$reasons.}"
if [[ -n $failed ]]; then
  echo "Failed:$failed. $skipped"
  exit 1
fi
echo "All checks passed in $SECONDS s. $skipped"
