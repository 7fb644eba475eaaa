#!/usr/bin/env bash
# Follows docs/tutorial.md in an empty folder, with the tool that `dotnet build` left, or with the program that DMIMO names.
#   sh blocks      are run.
#   yaml blocks    are appended to site.yaml.
#   text blocks    must be in the output of the sh block before them, line by line; "…" stands for anything.
#   table rows     that begin with a folder of results give the limits of its score.
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

fail() { echo "tutorial.sh: $*" >&2; exit 1; }

# Debian's Python is the one with NumPy. A home of our own keeps the user's plugins out.
python3() { /usr/bin/python3 "$@"; }
dmimo() {
  if [ -n "${DMIMO:-}" ]; then HOME=$work "$DMIMO" "$@"; else HOME=$work dotnet "$root/artifacts/bin/DMimo.Cli/release/DMimo.Cli.dll" "$@"; fi
}

run() {
  echo "\$ $1"
  eval "$1" </dev/null >>output 2>&1 || { cat output >&2; fail "this failed: $1"; }
}

expect() {
  local rest=$1… output
  output=$(<output)
  while [ -n "$rest" ]; do
    [[ $output == *"${rest%%…*}"* ]] || { cat output >&2; fail "the page shows a line that was not printed: $1"; }
    output=${output#*"${rest%%…*}"}
    rest=${rest#*…}
  done
}

score() {
  python3 - "$@" <<'PYTHON' || fail "the result in '$1' is not what the page says"
import json, sys

folder, error_m, covered, inside, warnings = sys.argv[1:]
summary = json.load(open(f"{folder}/summary.json"))
errors = summary["errors"]
print(f"{folder}: {errors['mean_error_m']:.3f} m, {errors['covered']:.1%} with a track, {errors['inside_ellipsoid']:.1%} inside, {len(summary['warnings'])} warnings")
sys.exit(not (
    errors["mean_error_m"] < float(error_m)
    and 100 * errors["covered"] > float(covered)
    and 100 * errors["inside_ellipsoid"] > float(inside)
    and bool(summary["warnings"]) == (warnings == "some")))
PYTHON
}

cd "$work"
cp "$root/examples/Tutorial/make_walk.py" .
row='^\| `([a-z]+)` \| ([0-9.]+) m \| ([0-9.]+) % \| ([0-9.]+) % \| (some|none) \|$'
block='' runs=0 scores=0
while IFS= read -r line; do
  case $block:$line in
    ':```sh') block=sh; : >output ;;
    ':```'*) block=${line#'```'} ;;
    *':```') block='' ;;
    sh:*) run "$line"; [[ $line != 'dmimo run '* ]] || runs=$((runs + 1)) ;;
    yaml:*) printf '%s\n' "$line" >>site.yaml ;;
    text:*) expect "$line" ;;
    *) if [[ $line =~ $row ]]; then score "${BASH_REMATCH[@]:1}"; scores=$((scores + 1)); fi ;;
  esac
done <"$root/docs/tutorial.md"
((runs > 0 && scores == runs)) || fail "the page has $runs runs, but limits for $scores"
