#!/usr/bin/env bash
# Runs the linters and the type checker. With --format, rewrites the layout of the code instead.
set -euo pipefail
cd "$(dirname "$0")/.."
PATH=$PWD/build/venv/bin:$PATH

files() { git ls-files -z --cached --others --exclude-standard -- "$@"; }

if [[ ${1:-} == --format ]]; then
  files '*.cpp' '*.hpp' | xargs -0 clang-format-19 -i
  ruff check --quiet --fix-only
  exec ruff format --quiet
fi

files '*.cpp' '*.hpp' | xargs -0 clang-format-19 --dry-run --Werror
files '*.sh' .ci/run | xargs -0 shellcheck
ruff format --check --quiet
ruff check --quiet
mypy

cmake --preset lint --log-level=WARNING >/dev/null
files '*.cpp' | xargs -0 -n1 -P "$(getconf _NPROCESSORS_ONLN)" clang-tidy-19 -p build/lint --quiet \
  2> >(grep -v ' generated\.$' >&2)
