#!/usr/bin/env bash
set -euo pipefail

usage() {
  cat <<'USAGE'
./build.sh                    build the module, the package (dist/) and the demo (demo/dist/)
./build.sh run [ARGUMENTS]    run the command; with no arguments, solve the paper's Figure 1
./build.sh run plan           plan the switching of the example town, cases/town.json; `run flow` likewise
./build.sh run community      a day in three streets with solar roofs, cases/community.json
./build.sh test               run every check
./build.sh peers [ARGUMENTS]  check against pandapower and PyPSA; the arguments go to pytest
./build.sh demo [ARGUMENTS]   serve the demo; the arguments go to `vite preview`
./build.sh bench [ARGUMENTS]  run the benchmark

Each installs and builds what it needs. The machine needs Go 1.26 and Node 20, or later ones.
Only `peers` and `bench peers` need Python 3.11 or later.
USAGE
}

root=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
export PATH="$root/node_modules/.bin:$PATH"
export WRANGLER_SEND_METRICS=false

# Leaves stdin, stdout and the current folder to the command that follows.
prepare() (
  cd "$root"
  mkdir -p .build
  exec </dev/null >&2 9>.build/lock
  # Both ends of a pipeline may get here at once.
  if command -v flock >/dev/null; then flock 9; fi
  command -v node >/dev/null || { echo "This needs Node 20 or later on PATH: https://nodejs.org/"; exit 1; }
  if ! cmp -s package-lock.json node_modules/.installed-from; then
    echo "Installing the build tools"
    npm install --no-save --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error
    cp package-lock.json node_modules/.installed-from
  fi
  node scripts/build.mjs "$1"
)

# Whether the command's arguments hold an input: a word that follows no flag, or one that is a file.
names_input() {
  local previous=''
  for word in "$@"; do
    if [[ $word != --* && ($previous != --* || $previous == *=*) ]]; then return 0; fi
    if [[ $previous != --write && ($word == - || -e $word) ]]; then return 0; fi
    previous=$word
  done
  return 1
}

action=${1:-build}
if (($# > 0)); then shift; fi
case $action in
  build)
    prepare all
    ;;
  run)
    prepare code
    if (($# == 0)); then set -- solve "$root/cases/figure1.json"; fi
    if [[ $1 == plan || $1 == flow ]] && ! names_input "${@:2}"; then set -- "$1" "$root/cases/town.json" "${@:2}"; fi
    if [[ $1 == community ]]; then
      if [[ $* != *--sharing* ]]; then set -- "$@" --sharing free; fi
      set -- series "$root/cases/community.json" --profiles "$root/cases/community-day.csv" --backup grid "${@:2}"
    fi
    exec node "$root/dist/cli.js" "$@"
    ;;
  test)
    prepare all
    exec "$root/scripts/check.sh" "$@"
    ;;
  peers)
    prepare code
    exec "$root/scripts/peers.sh" check "$@"
    ;;
  demo)
    prepare all
    cd "$root"
    exec vite preview --config demo/vite.config.ts "$@"
    ;;
  bench)
    prepare code
    esbuild "$root/sdk/bench/main.ts" --bundle --packages=external --external:gridbalance --platform=node --format=esm \
      --log-level=warning --outfile="$root/.build/bench.mjs"
    exec node "$root/.build/bench.mjs" "$@"
    ;;
  help | -h | --help)
    usage
    ;;
  *)
    echo "build.sh has no action \"$action\"." >&2
    usage >&2
    exit 2
    ;;
esac
