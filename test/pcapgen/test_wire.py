# SPDX-License-Identifier: GPL-2.0-or-later
"""The framing is a router's, as checked by stock tshark and tcpdump."""
import collections
import re
import shutil
import subprocess

import pytest

from observation import Observation
from pcapgen_cli import SCENARIOS, capture, capture_of, records, scenario

GOOD = 1
# What the built-in dissectors say of an extension that they do not know.
UNKNOWN_EXTENSION = {"isis.lsp.clv.unknown", "isis.lsp.subtlv.unknown", "bgp.ls.error",
                     "bgp.ls.warn"}
TRANSPORTS = {
    "ipv6": {"bgp": {"transport": "ipv6"}},
    "small-mss": {"bgp": {"mss": 61}},
    "bmp": {"bgp": {"bmp": True}},
    "bmp-ipv6": {"bgp": {"bmp": True, "transport": "ipv6", "mss": 99}},
    "small-mtu": {"isis": {"lsp_mtu": 512}},
    "both-levels": {"isis": {"levels": [1, 2]}},
}
PAIR = {"nodes": ["A", "B"], "links": [{"between": ["A", "B"]}]}


def sample(name):
    return capture(name) if name in SCENARIOS else capture_of(scenario("all") | TRANSPORTS[name])


def big_bundle(count, **settings):
    return {"nodes": ["A", "B"], "links": [{"between": ["A", "B"], "members": [{}] * count}],
            **settings}


@pytest.mark.parametrize("name", [*SCENARIOS, *TRANSPORTS])
def test_stock_tshark_finds_nothing_wrong(stock, name):
    seen = Observation(stock, sample(name))
    assert seen.expert_items() <= UNKNOWN_EXTENSION
    assert not seen.values("tcp.analysis.flags")
    live_lsps = [life for life in seen.values("isis.lsp.remaining_life") if life]
    assert seen.values("isis.lsp.checksum.status").count(GOOD) >= len(live_lsps)
    assert set(seen.values("tcp.checksum.status") + seen.values("ip.checksum.status")) <= {GOOD}
    assert len(seen.values("isis.lsp.lsp_id") + seen.values("tcp.checksum")) == len(seen.packets)


@pytest.mark.parametrize("name", [*SCENARIOS, *TRANSPORTS])
def test_tcpdump_finds_nothing_wrong(name):
    if not shutil.which("tcpdump"):
        pytest.skip("tcpdump is not installed")
    pcap = sample(name)
    text = subprocess.run(["tcpdump", "-nvv", "-r", "-"], input=pcap, capture_output=True,
                          check=True).stdout.decode()
    # tcpdump 4.99.3 miscalculates some ISO checksums that end in 01; tshark verifies those too.
    text = re.sub(r"chksum: (0x..)01 \(incorrect should be \1ff\)", "(correct)", text)
    assert text.count("(correct)") == len(list(records(pcap)))
    # tcpdump does not reassemble, so it marks a BGP message that goes on in the next segment.
    assert not re.findall(r"incorrect|invalid|bad cksum|malformed|\[\|(?!bgp)", text, re.I)


def test_session_opens_before_its_updates(stock):
    frames = stock.frames(capture("queue"), ["tcp.flags", "bgp.type", "bgp.ls.nlri_type",
                                             "bgp.update.path_attribute.type_code"])
    assert [int(frame["tcp.flags"][0], 0) for frame in frames[:3]] == [0x02, 0x12, 0x10]
    messages = [frame for frame in frames if frame["bgp.type"]]
    assert [frame["bgp.type"] for frame in messages[:5]] == [["1"], ["1"], ["4"], ["4"], ["2"]]
    assert [frame["bgp.ls.nlri_type"] for frame in messages[4:13]] == [["1"]] * 3 + [["2"]] * 6
    assert messages[14]["bgp.update.path_attribute.type_code"] == ["15"], "End-of-RIB"


@pytest.mark.parametrize("pack, most", [(False, 1), (True, 5)])
def test_packing_shares_segments(stock, pack, most):
    frames = stock.frames(capture_of(PAIR | {"bgp": {"pack": pack}}), ["bgp.type"])
    assert max(len(frame["bgp.type"]) for frame in frames) == most


def test_segments_respect_the_mss(stock):
    fields = stock.fields(sample("small-mss"), ["tcp.len", "tcp.options.mss_val"])
    assert max(fields["tcp.len"]) == 61
    assert fields["tcp.options.mss_val"] == [61, 61]


def test_capabilities(stock):
    bgp = {"asn": 4200000000, "rd": "1:1", "add_path": True, "extended_messages": True}
    names = ["bgp.open.myas", "bgp.cap.4as", "bgp.cap.mp.safi", "bgp.cap.ap.sendreceive",
             "bgp.cap.type"]
    fields = stock.fields(capture_of(PAIR | {"bgp": bgp}), names, "-Y", "bgp.type == 1")
    assert list(fields.values()) == [[23456] * 2, [4200000000] * 2, [72] * 2, [2, 1],
                                     [1, 6, 65, 69] * 2]


def test_bmp_reports_the_peer_then_its_routes(stock):
    seen = Observation(stock, capture_of(PAIR | {"bgp": {"bmp": True}}))
    assert seen.values("bmp.type") == [4, 3] + [0] * 5


def test_link_nlri_has_ids_only_without_addresses(stock):
    topology = {"isis": {"enabled": False}, "bgp": {}, "nodes": ["A", "B"], "links": [
        {"between": ["A", "B"], "id": [5, 6], "ipv4": ["198.51.100.1", "198.51.100.2"],
         "metric": [70000, 3], "topologies": 2},
        {"between": ["A", "B"], "id": [7, 8], "unnumbered": True}]}
    frames = stock.frames(capture_of(topology), [
        "bgp.ls.type", "bgp.ls.nlri_link_local_identifier", "bgp.ls.nlri_ipv4_interface_address",
        "bgp.ls.tlv.metric_value"], "-Y", "bgp.ls.nlri_type == 2")
    numbered, unnumbered = (list(frame.values()) for frame in frames[:2])
    assert numbered[0][6:10] == ["259", "260", "263", "258"]
    assert [int(numbered[1][0], 0), numbered[2], int(numbered[3][0], 0)] == [
        5, ["198.51.100.1"], 70000]
    assert unnumbered[0][6:8] == ["258", "1089"]
    assert [int(unnumbered[1][0], 0), unnumbered[2]] == [7, []]


def test_sequence_numbers_rise_only_on_a_change(stock):
    frames = stock.frames(capture("all"), ["isis.type", "isis.lsp.lsp_id",
                                           "isis.lsp.sequence_number"], "-Y", "isis")
    numbers = collections.defaultdict(list)
    for frame in frames:
        level, lsp_id, number = (values[0] for values in frame.values())
        numbers[level, lsp_id].append(int(number, 0))
    assert all(seen == list(range(1, len(seen) + 1)) for seen in numbers.values())
    assert {key for key, seen in numbers.items() if len(seen) > 1} == {
        (level, f"0000.0000.{node:04}.00-00")
        for level, node in [("20", 5), ("20", 6), ("18", 7), ("18", 8), ("18", 10)]}


def test_a_long_wait_has_refreshes_and_keepalives(stock):
    topology = PAIR | {"bgp": {}, "timeline": [{"at": "31min", "link": "A-B", "metric": [5, 10]}]}
    seen = Observation(stock, capture_of(topology))
    assert seen.values("isis.lsp.sequence_number") == [1, 1, 2, 2, 3, 3, 4]
    assert seen.values("bgp.type").count(4) == 2 * (1 + 31)
    assert seen.expert_items() == set()


def test_jumbo_lsp(stock):
    seen = Observation(stock, capture_of(big_bundle(128, isis={"lsp_mtu": 9000})))
    assert min(seen.values("isis.lsp.pdu_length")) > 1500
    assert seen.values("isis.lsp.checksum.status") == [GOOD, GOOD]


def test_extended_message():
    topology = big_bundle(128, isis={"enabled": False}, bgp={"extended_messages": True})
    topology["vtns"] = [{"name": "v"}]
    topology["links"][0]["members"] = [{"vtn": "v"}] * 128
    stream = b"".join(frame[54:] for _, _, frame in records(capture_of(topology)))
    lengths = [int.from_bytes(found, "big") for found in re.findall(b"\xff{16}(..)", stream, re.S)]
    assert len([length for length in lengths if length > 4096]) == 2
