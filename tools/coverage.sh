#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-or-later
# Reports which lines of the plugin the tests run, and fails below 95%.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
. "$root/tools/lib/setup.sh"

need_packages python3-pytest python3-pytest-xdist python3-yaml graphviz gcovr
# Root's tests run tshark as nobody, who must be able to write the counts.
build=$(mktemp -d /tmp/lsext-coverage.XXXXXX)
trap 'rm -rf "$build"' EXIT
build_in "$build" -DCMAKE_BUILD_TYPE=Debug -DCMAKE_C_FLAGS=--coverage
find "$build" -name '*.gcno' | while read -r notes; do
    install -m 666 /dev/null "${notes%.gcno}.gcda"
done
chmod -R a+rX "$build"
cd "$build"
PYTEST_ADDOPTS="-q -n auto -k 'not (valgrind or restart or fuzzers or install or demo)'" \
    ctest --output-on-failure
gcovr --root "$root" --filter "$root/plugins/" --fail-under-line 95 "$build/plugins"
