#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-or-later
# The linters and the type check, over a configured build.
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
. "$root/tools/lib/setup.sh"
cd "$root"

echo "clang-format, flake8, mypy, shellcheck, eslint"
find plugins tools test -name '*.[ch]' -exec clang-format --dry-run --Werror {} +
flake8 bench test
mypy --cache-dir "$build/mypy" bench
shellcheck -x .ci/run bench/*.sh tools/*.sh tools/lib/*.sh tools/lsext-doctor.in
# Only Debian's own Node.js looks there by itself.
NODE_PATH=/usr/share/nodejs eslint --format unix plugins/epan/lsext/report/page

echo clang-tidy
# Less the optimizer's options that only GCC knows.
mkdir -p "$build/tidy"
sed -E 's/ -(mstringop-strategy|flto|fno-fat-lto-objects)[^ ]*//g' "$build/compile_commands.json" \
    >"$build/tidy/compile_commands.json"
# One file at a time: version 14 loses track of va_start in the later files of a run.
sed -n 's/^ *"file": "\(.*\)",\{0,1\}$/\1/p' "$build/compile_commands.json" |
    grep -vF "$build/" | sort -u | tr '\n' '\0' |
    xargs -0 -n 1 -P "$(getconf _NPROCESSORS_ONLN)" clang-tidy -p "$build/tidy" --quiet \
        2>"$build/clang-tidy.log" || die "clang-tidy failed; its own messages are in $build/clang-tidy.log"
