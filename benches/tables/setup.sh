# Moves to a scratch folder, and defines `tightset` and `pick FULL SMALL`, which gives the second in a rehearsal.
set -eu
binary=$(realpath "${TIGHTSET_BINARY:-$(dirname "$0")/../../target/release/tightset}")
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
cd "$scratch"

tightset() { "$binary" "$@"; }
pick() { if [ -n "${TIGHTSET_REHEARSAL+set}" ]; then echo "$2"; else echo "$1"; fi; }
# report TITLE FLAGS... prints one table. FORM=json or FORM=latex changes its form.
report() { printf '\n%s\n\n' "$1" >&2; shift; tightset report --to "${FORM:-markdown}" "$@"; }
