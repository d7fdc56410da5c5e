#!/usr/bin/env bash
# Runs the linters and the type checker. With --format, rewrites the layout of the code instead.
set -euo pipefail
cd "$(dirname "$0")/.."
PATH=$PWD/build/venv/bin:$PATH

files() { git ls-files -z --cached --others --exclude-standard -- "$@"; }

if [[ ${1:-} == --format ]]; then
  files '*.cpp' '*.hpp' '*.h' | xargs -0 clang-format-19 -i
  ruff check --quiet --fix-only
  exec ruff format --quiet
fi

files '*.cpp' '*.hpp' '*.h' | xargs -0 clang-format-19 --dry-run --Werror
# The tool has a steps.hpp of its own, which comes first on its include path.
inner=$(find src -mindepth 1 -maxdepth 1 ! -name common ! -name steps.hpp -printf '%P|')
if git grep -nE "detail(::|/)|#include \"(${inner%|})[/\"]" -- cli python; then
  echo "The tool and the Python module may use only the public headers, and src/common." >&2
  exit 1
fi
# A folder of the tool may not include these others. docs/architecture.md draws the arrows.
declare -A above=(
  [input]='commands|options|patterns|rewrite|run|output'
  [output]='commands|options|patterns|rewrite|run|input'
  [run]='commands|options|patterns|rewrite'
  [rewrite]='commands|options|patterns'
  [options]='commands|patterns|rewrite|run'
  [patterns]='commands|rewrite|run'
)
for folder in "${!above[@]}"; do
  if git grep -nE "#include \"(${above[$folder]})/" -- "cli/$folder"; then
    echo "That include points against the arrows of the architecture." >&2
    exit 1
  fi
done
files '*.sh' .ci/run | xargs -0 shellcheck
ruff format --check --quiet
ruff check --quiet
mypy

cmake --preset lint --log-level=WARNING >/dev/null
# Sources are joined into a few units, since most of the time goes to the standard headers.
run-clang-tidy-19 -p build/lint -quiet '/Unity/|/kernels.cpp$|/fuzz/' >build/lint/findings 2>&1 ||
  { grep -v ' generated\.$' build/lint/findings >&2 && exit 1; }
