#!/usr/bin/env bash
# Installs the last commit outside the checkout, from a wheel and from a git URL, and designs a sample with each.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
"${PYTHON:-python3}" -m venv venv
pip() { venv/bin/python -m pip --quiet --disable-pip-version-check "$@"; }

try() {
  venv/bin/fiada sample -o "$1"
  venv/bin/fiada design "$1/$2" -o "$1/out" >/dev/null
  for file in results.json sheets.pdf model.ifc report.html quantities.xlsx findings.bcf; do test -s "$1/out/$file"; done
  pip uninstall --yes fiada
}

git clone --quiet "$checkout" source
pip wheel --no-deps --wheel-dir wheels ./source
rm -rf source
pip install wheels/fiada-*.whl
try from-wheel house.ifc

pip install "git+file://$checkout"
try from-git house.dxf
