#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-or-later
# Runs a libFuzzer target on its seeds, its past finds and what earlier runs have added.
# Usage: tools/fuzz.sh lsps|updates|sessions|network|isis|bgp|topology|all [libFuzzer options]
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
. "$root/tools/lib/setup.sh"

chosen=${1:-}
case $chosen in
all) targets="lsps updates sessions network isis bgp topology" ;;
lsps | updates | sessions | network | isis | bgp | topology) targets=$chosen ;;
*) die "usage: tools/fuzz.sh lsps|updates|sessions|network|isis|bgp|topology|all" \
    "[libFuzzer options, such as -max_total_time=1200]" ;;
esac
shift
need_packages clang libclang-rt-dev llvm python3-yaml
build_in "$build"
fuzz=$build/fuzz
build_in "$fuzz" -DLSEXT_FUZZ=ON -DCMAKE_C_COMPILER=clang
work=${LSEXT_FUZZ_WORK:-$fuzz}
LSEXT_BUILD=$build /usr/bin/python3 "$root/test/fuzz/seeds.py" "$work/seeds"

# To see where a block was allocated and freed, run the target by hand on the input that it saved.
export G_SLICE=always-malloc UBSAN_OPTIONS=print_stacktrace=1
export ASAN_OPTIONS=malloc_context_size=0:quarantine_size_mb=1:handle_abort=1:handle_sigtrap=1
for target in $targets; do
    if [ ! -x "$fuzz/fuzz_$target" ]; then
        [ "$chosen" = all ] || die "the target $target is built only with Wireshark 4.0"
        continue
    fi
    case $target in
    network) longest=104 ;;
    topology) longest=8192 ;;
    *) longest=1024 ;;
    esac
    mkdir -p "$work/corpus/$target"
    finds=$root/test/fuzz/finds/$target
    [ ! -d "$finds" ] || cp "$finds"/* "$work/seeds/$target"
    echo "Fuzzing $target" >&2
    # The entropic schedule, shrinking, or a search for leaks before the end, would take most of
    # the time.
    "$fuzz/fuzz_$target" -entropic=0 -reduce_inputs=0 -detect_leaks=0 -timeout=25 -max_len=$longest \
        -artifact_prefix="$work/$target-" "$@" "$work/corpus/$target" "$work/seeds/$target"
done
