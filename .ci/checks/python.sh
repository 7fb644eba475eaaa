#!/usr/bin/env bash
# Lints the Python files and checks their format, but for five test scripts that predate ruff. Only the source needs types.
set -euo pipefail
cd "$(dirname "$0")/../.."
mapfile -t files < <(git ls-files '*.py' ':!tests/DMimo.Tests.Files/Writers/'{arrays,campaign,common,patterns,read_results}.py)
mapfile -t source < <(git ls-files '*.py' ':!tests')

# Debian 12 has no ruff. Unless it is installed, it comes from conda-forge.
ruff=$(command -v ruff || echo artifacts/ruff/bin/ruff)
if [ ! -x "$ruff" ]; then
  command -v micromamba >/dev/null || { echo "python.sh: install ruff, or micromamba so that this check can fetch it" >&2; exit 1; }
  micromamba create --quiet --yes --prefix "$PWD/artifacts/ruff" --channel conda-forge 'ruff=0.16'
fi

"$ruff" check --no-cache "${files[@]}"
"$ruff" format --no-cache --diff "${files[@]}"
/usr/bin/python3 -m mypy --strict --cache-dir artifacts/mypy "${source[@]}"
