#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-or-later
# Measures tshark with and without lsext. Usage: bench/run.sh [PART ...]; --help lists the parts.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
. "$root/tools/lib/setup.sh"
. "$root/tools/lib/tshark.sh"

need_packages valgrind python3-scapy
build_in "$build"
stage_plugin
/usr/bin/python3 "$root/bench/run.py" --stage "$stage" --pcapgen "$build/pcapgen" "$@"
