#!/usr/bin/env bash
# Runs the ordinary build on an emulated x86-64 without AVX, to prove the run-time choice.
set -euo pipefail
cd "$(dirname "$0")/../build/test"
[[ $(uname -m) == x86_64 ]] || exit 0

old() { qemu-x86_64 -cpu qemu64 "$@"; }
[[ $(old ./occur --version) == *'(sse2)' ]]
[[ $(echo TATATAT | gzip | old ./occur count -e TAT -e A) == 6 ]]
old tests/library_tests --gtest_brief=1 --gtest_filter='-Once*'
