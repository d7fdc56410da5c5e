#!/usr/bin/env bash
# Usage: fuzz.sh PRESET [SECONDS]. Runs each fuzzer for so long, or else briefly from a fixed seed. An
# input that fails is kept in build/PRESET.
set -euo pipefail
cd "$(dirname "$0")/../build/$1"

run() {
  local name=$1 limit=(-seed=1 -runs=6000)
  if [[ -n ${2:-} ]]; then
    mkdir -p "corpus/$name"
    limit=(-max_total_time="$2" "corpus/$name")
  fi
  # An input of one byte makes the finder's fuzzer take the search path of that number.
  if [[ $name == finder ]]; then
    rm -rf seeds && mkdir seeds
    for number in {0..63}; do printf %b "\\x$(printf %x "$number")" >"seeds/$number"; done
    limit+=(seeds)
  fi
  # The index fuzzer writes a file for each input, which is faster in memory.
  [[ -w /dev/shm ]] && export TMPDIR=/dev/shm
  if "tests/fuzz/fuzz_$name" -timeout=20 -max_len=600 -len_control=20 -close_fd_mask=2 "${limit[@]}" 2>"$name.log"; then
    echo "$name: $(tail -n1 "$name.log")"
  else
    tail -n40 "$name.log" >&2
    return 1
  fi
}

export -f run
printf '%s\n' finder replacer list fasta records index |
  xargs -P "${JOBS:-$(getconf _NPROCESSORS_ONLN)}" -I{} bash -c "run {} ${2:-}"
