# SPDX-License-Identifier: GPL-2.0-or-later
"""--nodes: the right number of messages, a valid network, and flat memory."""
import collections
import ipaddress
import itertools
import os
import pty
import subprocess

import pytest

from pcapgen_cli import PCAPGEN, capture

UPDATES = 400


def synthetic(*args, nodes=25):
    return capture("--nodes", nodes, "--updates", UPDATES, *args)


def count(tshark, pcap, wanted):
    return len(tshark.text(pcap, "-Y", wanted).splitlines())


@pytest.mark.parametrize("nodes", [2, 3, 25])
def test_every_lsp_has_extensions_and_the_network_is_valid(tshark, nodes):
    pcap = synthetic(nodes=nodes)
    frames = tshark.frames(pcap, ["isis.lsp.checksum.status", "lsext.bundle.flags.e"])
    assert [list(frame.values()) for frame in frames] == [[["1"], ["1", "1"]]] * (nodes + UPDATES)
    assert tshark.report(pcap, "check")["findings"] == []


def test_every_extension_is_there(tshark):
    names = ["flexe.group", "link_attr.flexe_sublink", "phys.member_id", "phys.flags_width",
             "bundle.adj_sid.label", "bundle.endxu.sid"]
    assert all(tshark.fields(synthetic(nodes=60), [f"lsext.{name}" for name in names]).values())


@pytest.mark.parametrize("args, wanted, expected", [
    (["--plain"], "isis.lsp && !lsext", 25 + UPDATES),
    (["--protocol", "bgp"], "lsext.queue.id", UPDATES),
    (["--protocol", "bgp", "--plain"], "bgp.ls.nlri_type == 2 && !lsext", UPDATES),
])
def test_other_traffic(tshark, args, wanted, expected):
    pcap = synthetic(*args)
    assert count(tshark, pcap, wanted) == count(tshark, pcap, "isis || bgp.type == 2") == expected
    assert tshark.severities(pcap) == []


@pytest.mark.parametrize("plain, prefixes", [([], 2), (["--plain"], 1)])
def test_full_export_has_the_whole_network(tshark, plain, prefixes):
    pcap = capture("--nodes", 24, "--protocol", "bgp", "--full-export", *plain)
    seen = tshark.fields(pcap, ["bgp.ls.nlri_type", "isis.type"])
    kinds = seen["bgp.ls.nlri_type"]
    # The ring and two links for each pair, in both directions.
    assert (kinds.count(1), kinds.count(2), len(kinds)) == (24, 96, 24 + 96 + 24 * prefixes)
    assert seen["isis.type"] == []


@pytest.mark.parametrize("each", [1, 20, 1000])
def test_prefixes_of_each_router(tshark, each):
    ipv4 = ipaddress.ip_network("32.0.0.0/3").subnets(new_prefix=28)
    ipv6 = ipaddress.ip_network("2001:db8::/32").subnets(new_prefix=64)
    expected = {f"0000.0000.000{n}": {f"172.16.0.{n}"} | {
        str(prefix[0]) for prefix in [*itertools.islice(ipv4, each - each // 4),
                                      *itertools.islice(ipv6, each // 4)]} for n in range(1, 6)}
    pcap = capture("--nodes", 5, "--prefixes", each, "--plain")
    names = ["isis.lsp.ext_ip_reachability.ipv4_prefix", "isis.lsp.ipv6_reachability.ipv6_prefix"]
    seen = collections.defaultdict(set)
    for frame in tshark.frames(pcap, ["isis.lsp.lsp_id", *names]):
        seen[frame["isis.lsp.lsp_id"][0][:14]].update(frame[names[0]], frame[names[1]])
    assert seen == expected
    assert tshark.severities(pcap) == []


def lsps_by_time(tshark, *args):
    """For each instant, the link metrics of each LSP that was sent."""
    metric = "isis.lsp.ext_is_reachability.metric"
    instants = collections.defaultdict(dict)
    for frame in tshark.frames(capture("--nodes", 8, "--updates", 40, "--interval", "90s", *args),
                               ["frame.time_relative", "isis.lsp.hostname", metric], "-Y", "isis"):
        second = round(float(frame["frame.time_relative"][0]))
        instants[second][frame["isis.lsp.hostname"][0]] = frame[metric]
    assert list(instants) == [0, *range(91, 3602, 90)]
    return list(instants.values())


def test_each_flap_is_a_failure_and_its_repair(tshark):
    first, *changes = lsps_by_time(tshark, "--flaps", 100, "--full-export")
    for failure, repair in zip(changes[::2], changes[1::2]):
        assert len(failure) == 2 and repair == {name: first[name] for name in failure}
        assert all(len(failure[name]) < len(first[name]) for name in failure)


@pytest.mark.parametrize("percent, differences", [(0, 0), (100, 1)])
def test_share_of_metric_changes(tshark, percent, differences):
    state, *changes = lsps_by_time(tshark, "--metrics", percent)
    for change in changes:
        [(name, metrics)] = change.items()
        assert sum(old != new for old, new in zip(state[name], metrics)) == differences
        state[name] = metrics


def test_spaced_lsps_outlive_the_wait_for_their_turn(tshark):
    pcap = capture("--nodes", 2, "--updates", 2, "--interval", "9h")
    assert tshark.fields(pcap, ["isis.lsp.remaining_life"]) == {
        "isis.lsp.remaining_life": [65535] * 4}


def test_the_seed_decides():
    assert synthetic("--seed", 7) == synthetic("--seed", 7) != synthetic("--seed", 8)


def peak_memory(*args):
    process = subprocess.Popen([PCAPGEN, "--nodes", "100", *args, "-w", os.devnull])
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = status
    assert status == 0
    return usage.ru_maxrss


@pytest.mark.parametrize("protocol", ["isis", "bgp"])
def test_memory_does_not_grow_with_the_updates(protocol):
    few, many = (peak_memory("--protocol", protocol, "--updates", updates)
                 for updates in ("1000", "1000000"))
    assert many < 1.1 * few


def test_progress_shows_on_a_terminal():
    screen, terminal = pty.openpty()
    subprocess.run([PCAPGEN, "--nodes", "2", "--updates", "70000", "-w", os.devnull],
                   stderr=terminal, check=True)
    shown = b""
    while not shown.endswith(b"\n"):
        shown += os.read(screen, 1000)
    os.close(screen)
    os.close(terminal)
    assert shown.split(b"\r")[1:3] == [b"65536 of 70000 updates", b"70000 of 70000 updates"]
