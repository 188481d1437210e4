#!/usr/bin/env bash
# Runs the Python of peers/ in an environment of its own, which it makes when the pinned versions change.
#   peers.sh check [ARGUMENTS]   ruff, mypy and the checks; with arguments, only pytest
#   peers.sh python ARGUMENTS    the interpreter, for the benchmark
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
environment=.build/peers/environment
python=$environment/bin/python

install() (
  mkdir -p .build/peers
  exec </dev/null >&2 9>.build/peers/lock
  if command -v flock >/dev/null; then flock 9; fi
  if cmp -s peers/requirements.txt $environment/installed-from; then exit; fi
  if ! "${PYTHON:-python3}" -c 'import sys; sys.exit(sys.version_info < (3, 11))'; then
    echo "This needs Python 3.11 or later, as python3 on PATH or in the variable PYTHON: https://www.python.org/"
    exit 1
  fi
  echo "Installing the peers into $environment"
  "${PYTHON:-python3}" -m venv --clear $environment
  export PIP_DISABLE_PIP_VERSION_CHECK=1
  # With no dependencies of pip's own choice, so that `pip check` finds any that is not pinned.
  $python -m pip install --quiet --no-compile --no-deps --requirement peers/requirements.txt
  $python -m pip check
  cp peers/requirements.txt $environment/installed-from
)

install
export PYTHONPYCACHEPREFIX=$PWD/.build/peers/bytecode
# Idle threads spin, which would count against a peer's CPU time.
export OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 NUMBA_NUM_THREADS=1
action=$1
shift
if [[ $action == python ]]; then exec $python "$@"; fi

failed=""
run() {
  echo "== $*"
  $python -m "$@" || failed+=" $1"
}
if (($# == 0)); then
  run ruff format --check peers
  run ruff check peers
  run mypy --config-file peers/pyproject.toml peers
fi
run pytest --config-file peers/pyproject.toml peers "$@"
if [[ -n $failed ]]; then
  echo "Failed:$failed."
  exit 1
fi
echo "All checks passed in $SECONDS s."
