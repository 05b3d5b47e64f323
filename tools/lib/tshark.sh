# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# Running tshark with the plugin of $build. As root, tshark silently ignores WIRESHARK_PLUGIN_DIR,
# so root runs it as nobody, on copies in $stage.

unprivileged() {
    if [ "$(id -u)" = 0 ]; then
        setpriv --reuid=65534 --regid=65534 --clear-groups "$@"
    else
        "$@"
    fi
}

staged_tshark() {
    unprivileged env WIRESHARK_PLUGIN_DIR="$stage/plugins" HOME="$stage" XDG_CONFIG_HOME="$stage" \
        tshark "$@"
}

stage_plugin() {
    # Root's TMPDIR may be closed to nobody.
    [ "$(id -u)" != 0 ] || TMPDIR=/tmp
    stage=$(mktemp -d "${TMPDIR:-/tmp}/lsext.XXXXXX")
    trap 'rm -rf "$stage"' EXIT
    trap 'exit 130' HUP INT PIPE TERM
    staged=$stage/plugins/$(basename "$(pkg-config --variable=plugindir wireshark)")/epan
    mkdir -p "$staged"
    cp "${build:?}/lsext.so" "$staged"
    chmod -R a+rX "$stage"
    staged_tshark -G plugins | grep -qF "$staged/lsext.so" ||
        die "tshark does not load $build/lsext.so. Is it the Wireshark that it was built for?"
}
