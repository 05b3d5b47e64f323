# SPDX-License-Identifier: GPL-2.0-or-later
"""Includes and calls point one way."""
import collections
import graphlib
import os
import re
import subprocess

import pytest

from harness import BUILD, ROOT

# From the top down. Folders that stand together do not include each other; "" is the root.
PLUGIN = [
    {""}, {"ui"}, {"report", "hook"}, {"report/html"},
    {"report/state", "report/router", "report/routing", "report/history", "report/check"},
    {"report/common"}, {"report/output"}, {"bgp"}, {"isis", "bgpls"}, {"tree"},
    {"analysis/events", "analysis/compare"}, {"analysis/monitor"},
    {"analysis/diff", "analysis/check", "analysis/codepoints"},
    {"analysis/forwarding"}, {"analysis/rib"}, {"analysis/routing"},
    {"model"}, {"model/area"}, {"model/ted", "model/lsdb", "model/bgp"}, {"model/data"},
    {"graph", "layout"}, {"base"}]
PCAPGEN = [{name} for name in
           ["", "read", "synthetic", "play", "route", "faults", "encode", "capture", "network",
            "base"]]
WITHOUT_WIRESHARK = ("report/", "analysis/", "model/", "graph/", "layout/", "base/")
DECODERS = {"bgp", "isis", "bgpls", "tree"}
MAX_C_FILES = 14


def sources(folder):
    return {str(path.relative_to(ROOT / folder)): path.read_text()
            for path in (ROOT / folder).rglob("*") if path.suffix in (".c", ".h", ".def")}


def circles(graph):
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        return ["a circle: " + " ".join(sorted(set(error.args[1])))]
    return []


def errors(files, layers):
    depth = {name: index for index, names in enumerate(layers) for name in names}
    found, graph = [], {}
    for name, text in files.items():
        own = os.path.dirname(name)
        if own not in depth:
            found.append(f"{name} is in no layer")
            continue
        if name.startswith(WITHOUT_WIRESHARK) and \
                re.search(r"#include <(epan|wsutil|wiretap|ws_)", text):
            found.append(f"{name} uses Wireshark")
        for written in re.findall(r'#\s*include "(.+)"', text):
            beside = os.path.normpath(os.path.join(os.path.dirname(name), written))
            target = beside if beside in files else written
            if target not in files:
                continue  # made by the build, or pcapgen's one header of the plugin's
            graph.setdefault(name, set()).add(target)
            other = os.path.dirname(target)
            if other != own and depth.get(other, -1) <= depth[own] or \
                    own.startswith("report/") and other in DECODERS:
                found.append(f"{name} includes {target}")
    return found + circles(graph)


def test_the_plugin():
    assert errors(sources("plugins/epan/lsext"), PLUGIN) == []


def test_no_two_files_need_each_other_to_link():
    defined_in, needs = {}, collections.defaultdict(set)
    for library in ("liblsext_model.a", "liblsext_decoders.a"):
        listing = subprocess.run(["nm", "-gP", next(BUILD.rglob(library))], check=True,
                                 capture_output=True, text=True).stdout
        # Files of different folders may have one name, so each is numbered.
        for number, member in enumerate(listing.split(library + "[")[1:]):
            name = f"{member.split(']')[0]}({number})"
            for symbol, kind in re.findall(r"^(lsext_\w+) (\w)", member, re.M):
                if kind == "U":
                    needs[name].add(symbol)
                else:
                    defined_in[symbol] = name
    assert len(needs) > 100
    assert circles({name: {defined_in[symbol] for symbol in symbols}
                    for name, symbols in needs.items()}) == []


def test_no_folder_is_crowded():
    names = [name for name in sources("plugins/epan/lsext") if name.endswith(".c")]
    counts = collections.Counter(map(os.path.dirname, names))
    assert {folder: count for folder, count in counts.items() if count > MAX_C_FILES} == {}


def test_pcapgen_shares_only_the_default_code_points():
    files = sources("tools/pcapgen")
    assert errors(files, PCAPGEN) == []
    assert set(re.findall(r'#include ".*lsext/(.+)"', "".join(files.values()))) == \
        {"base/code_point_defaults.h"}


@pytest.mark.parametrize("name, line, error", [
    ("model/model.c", '"report/run.h"', "model/model.c includes report/run.h"),
    ("model/model.c", '"../tree/te.h"', "model/model.c includes tree/te.h"),
    ("model/data/colors.c", '"model/ted/ted.h"', "model/data/colors.c includes model/ted/ted.h"),
    ("isis/lsp.c", '"bgpls/bgpls.h"', "isis/lsp.c includes bgpls/bgpls.h"),
    ("hook/builtin.c", '"registration.h"', "hook/builtin.c includes registration.h"),
    ("report/state/vtn.c", '"tree/compat.h"', "report/state/vtn.c includes tree/compat.h"),
    ("report/run.c", "<epan/packet.h>", "report/run.c uses Wireshark"),
    ("base/values.h", '"base/format.h"', "a circle: base/format.h base/values.h"),
    ("misc/new.c", "<glib.h>", "misc/new.c is in no layer")])
def test_a_wrong_include_is_found(name, line, error):
    files = sources("plugins/epan/lsext")
    files[name] = files.get(name, "") + f"#include {line}\n"
    assert errors(files, PLUGIN) == [error]
