#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-or-later
# Rewrites each scenario's capture in test/captures/, and the fields that it must decode to.
# The fields are worked out from the topology, so a wrong capture still fails the tests.
# Usage: tools/refresh-captures.sh [BUILD_FOLDER]
set -eu

root=$(cd "$(dirname "$0")/.." && pwd)
build=${1:-${LSEXT_BUILD:-$root/build}}

for topology in "$root"/tools/pcapgen/topologies/*.yaml; do
    stem=$root/test/captures/$(basename "$topology" .yaml)
    fields=$("${PYTHON:-/usr/bin/python3}" "$root/test/pcapgen/expectation.py" "$topology")
    "$build/pcapgen" "$topology" -w "$stem.pcap"
    printf '%s\n' "$fields" >"$stem.json"
done
