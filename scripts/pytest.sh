#!/usr/bin/env bash
# Runs the pytest that scripts/setup.sh installed, or else the system's.
python=$(dirname "$0")/../build/venv/bin/python
[[ -x $python ]] || python=python3
exec "$python" -B -m pytest -p no:cacheprovider "$@"
