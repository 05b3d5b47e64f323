#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-or-later
# Builds lsext and runs tshark with it, without installing the plugin.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
. "$root/tools/lib/setup.sh"
. "$root/tools/lib/tshark.sh"

capture=
headroom=
case ${1:-} in
-h | --help)
    echo "Usage: tools/demo.sh [CAPTURE] [tshark arguments]"
    echo "With no capture it reads a generated one; \"-\" is standard input. With no arguments it"
    echo "shows the frames that have extensions, then the reports. For root, tshark runs as nobody."
    exit 0
    ;;
"" | -?*) ;;
*)
    capture=$1
    shift
    [ "$capture" = - ] || { [ -r "$capture" ] && [ ! -d "$capture" ]; } ||
        die "cannot read the capture $capture"
    ;;
esac

need_packages
build_in "$build"
stage_plugin
file=${capture:-$root/test/captures/all.pcap}
# It is read once for each report, and perhaps by another user.
if [ ! -f "$file" ] || ! unprivileged test -r "$file"; then
    cat -- "$file" >"$stage/capture"
    chmod a+r "$stage/capture"
    file=$stage/capture
fi

# tshark looks for files in its folder, and complains if that is closed to it.
unprivileged test -x . || cd "$stage"

decode() {
    staged_tshark -r "$file" "$@"
}

heading() {
    printf '\n== %s ==\n\n' "$*"
}

if [ $# -gt 0 ]; then
    decode "$@"
    exit
fi

heading "Frames with extensions (-Y lsext)"
decode -n -Y lsext
if [ -n "$capture" ]; then
    heading "Their details"
    decode -n -Y lsext -O isis.lsp,bgp,bmp
else
    heading "Two of them in detail"
    decode -n -O isis.lsp,bgp -Y \
        '(isis.lsp.hostname == "E" && isis.lsp.sequence_number == 1) || lsext.queue.length == 950'
    headroom=headroom,A,C,60G
fi
for report in topology physical flexe vtn queues $headroom codepoints check; do
    heading "-z lsext,$report"
    decode -q -z "lsext,$report"
done
