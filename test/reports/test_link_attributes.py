# SPDX-License-Identifier: GPL-2.0-or-later
"""Which of a link's advertisements count, and in which topology and application."""
import pytest

import packets as p
from networks import colors, definition, findings, members, router, vtn_link
from packets import pcap, tlv, u8, u16, u32
from routing import algorithms, ask, blocked, fad, has_caveat, to, ways

LISTS = algorithms(128)
FAST, SLOW = p.load(100, 0), p.load(10, 0)


def v4(local, remote):
    return tlv(6, u8(10, 0, 0, local)) + tlv(8, u8(10, 0, 0, remote))


def v6(local, remote):
    return tlv(12, p.address(f"2001:db8::{local}")) + tlv(13, p.address(f"2001:db8::{remote}"))


def topologies(*words):
    return tlv(229, u16(*words))


@pytest.mark.parametrize("word, expected", [(0, []), (0xf000, []), (2, [2])])
def test_a_tlv_222_of_topology_0_is_ignored(tshark, word, expected):
    """RFC 5120, 7.2"""
    report = tshark.report(pcap(router(1, tlv(222, u16(word), p.entry(2, p.flexe()))), router(2)),
                           "topology")
    assert [row["topology"] for row in report["links"]] == expected


@pytest.mark.parametrize("topology, mbps", [(0, None), (2, 10000)])
def test_a_tlv_223_of_topology_0_is_ignored(tshark, topology, mbps):
    frame = router(1, to(2, topology=topology), tlv(223, u16(topology), p.entry(2, SLOW)))
    assert [row["max_mbps"] for row in tshark.report(pcap(frame), "topology")["links"]] == [mbps]


def tlv_238(*identifiers):
    value = b"".join(identifiers)
    return tlv(238, p.node(2), u8(1, 0, 0x10, len(value)), value, u32(7))


def tlv_139(flags, srlg=7):
    return tlv(139, p.node(2), u8(flags), p.address("2001:db8::1"),
               p.address("2001:db8::2") * (flags & 1), u32(srlg))


def tlv_138(srlg):
    return tlv(138, p.node(2), u8(0), u32(12, 21, srlg))


SRLGS = {
    "IDs": (tlv_238(p.link_ids(12, 21)), True),
    "every kind of identifier": (tlv_238(p.link_ids(12, 21), v4(1, 2), v6(1, 2)), True),
    "an unknown sub-TLV twice": (tlv_238(tlv(99), tlv(99), v4(1, 2)), True),
    "no identifier": (tlv_238(), False),
    "only an unknown sub-TLV": (tlv_238(tlv(99, u32(1))), False),
    "only a malformed identifier": (tlv_238(tlv(4, u32(12))), False),
    "IDs twice": (tlv_238(p.link_ids(12, 21) * 2), False),
    "an address twice": (tlv_238(p.link_ids(12, 21), v4(1, 2), tlv(6, u32(9))), False),
    "TLV 139": (tlv_139(0), True),
    "TLV 139 with the neighbour": (tlv_139(1), True),
    "TLV 139 with an unknown flag": (tlv_139(0x80), False),
    "TLV 139 with both flags": (tlv_139(3), False),
    "TLV 139 after TLV 138": (tlv_138(8) + tlv_139(1), False),
    "TLV 139 before TLV 138": (tlv_139(1) + tlv_138(8), False),
    "TLV 138 beside TLV 139": (tlv_139(1, 8) + tlv_138(7), True),
}


@pytest.mark.parametrize("case", SRLGS)
def test_which_srlg_tlvs_count(tshark, case):
    """RFC 9479, 4.3; RFC 6119, 4.4"""
    srlgs, counts = SRLGS[case]
    legacy = p.asla(legacy=True)
    answer = tshark.report(pcap(
        router(1, LISTS, fad(128, srlgs=[7]), to(2, legacy, v4(1, 2), v6(1, 2), ids=(12, 21)),
               srlgs),
        router(2, LISTS, to(1, legacy, ids=(21, 12)))), "path,A,B,algo=128")
    assert (ways(answer), blocked(answer)) == \
        (([], [("AB", "exclude-srlg")]) if counts else (["AB"], []))


@pytest.mark.parametrize("elsewhere, other_level, is_read", [
    (to(3), b"", True), (to(3, colors(2)), b"", False),
    (to(3, p.asla(mask=u8(0x80))), b"", False), (to(3) + members(3, [2]), b"", True),
    (to(3), to(4, colors(2)), False)])
def test_plain_colours_count_only_without_any_asla(tshark, elsewhere, other_level, is_read):
    """RFC 9350, 12"""
    answer = tshark.report(pcap(
        router(1, LISTS, fad(128, exclude=[1]), to(2, tlv(3, u32(2)))),
        p.lsp(elsewhere, fragment=1), router(1, other_level, level=1),
        router(2, LISTS, to(1)), router(3, LISTS, to(1))), "path,A,B,algo=128")
    assert ways(answer) == ([] if is_read else ["AB"])
    assert has_caveat(answer, "ASLA") == is_read


def test_a_vtn_is_split_by_a_colour_that_lacks_its_asla(tshark):
    assert findings(tshark, router(1, definition(128, [1]), vtn_link(2, [1])),
                    router(2, vtn_link(1, [1]), to(3, tlv(3, u32(2))), members(3, [1])),
                    router(3, vtn_link(2, [1]))) == \
        [("vtn-partitioned", "warning"), ("vtn-plain-colors", "note")]


def dual_stack(first, second, *more, ids=None):
    """A and B, with one entry in topology 0 and one in topology 2."""
    return [router(n, *more, topologies(0, 2), to(3 - n, v4(n, 3 - n), *first, ids=ids),
                   to(3 - n, v6(n, 3 - n), *second, ids=ids, topology=2)) for n in (1, 2)]


@pytest.mark.parametrize("ids", [None, (5, 5)])
@pytest.mark.parametrize("first, second, fits", [
    (FAST, SLOW, [True, False]), (SLOW, FAST, [False, True]), (FAST, FAST, [True, True]),
    (FAST, b"", [True, True]), (p.load(100, 60), FAST, [False, False]),
    (p.load(60, 0), p.load(400, 300), [True, True])])
def test_each_topology_has_its_own_bandwidth(tshark, first, second, fits, ids):
    """RFC 5120, 7 and 7.2"""
    answers = ask(tshark, pcap(*dual_stack([first], [second], ids=ids)),
                  "path,A,B,topology=0,bw=50G", "path,A,B,topology=2,bw=50G")
    assert [bool(ways(answer)) for answer in answers] == fits


@pytest.mark.parametrize("first, second, in_algorithm", [
    (FAST, FAST, 100), (FAST, SLOW, 10), (SLOW, FAST, 100)])
def test_headroom_counts_a_dual_stack_link_once(tshark, first, second, in_algorithm):
    """The algorithm has only the entry of topology 2."""
    frames = dual_stack([first, colors(1)], [second], LISTS, fad(128, exclude=[1]))
    answers = ask(tshark, pcap(*frames), "headroom,A,B", "headroom,A,B,algo=128")
    assert [answer["capacity_mbps"] for answer in answers] == [100000, in_algorithm * 1000]


@pytest.mark.parametrize("second, is_mixed", [(FAST, False), (SLOW, True)])
def test_headroom_says_when_no_one_topology_has_the_bandwidth(tshark, second, is_mixed):
    answer = tshark.report(pcap(*dual_stack([FAST], [second]),
                                p.lsp(to(3, FAST, topology=2), source=2, fragment=1),
                                router(3, to(2, FAST, topology=2))), "headroom,A,C")
    assert has_caveat(answer, "no topology in common") == is_mixed


def test_an_ipv6_entry_is_taken_for_the_parallel_link_of_its_speed(tshark):
    answer = tshark.report(pcap(*(
        router(n, to(3 - n, v4(n, 3 - n), FAST), to(3 - n, v4(4 + n, 7 - n), SLOW),
               to(3 - n, v6(n, 3 - n), p.load(10, 4), topology=2)) for n in (1, 2))),
        "headroom,A,B")
    assert answer["capacity_mbps"] == 106000


@pytest.mark.parametrize("listed, overloaded, reasons", [
    (b"", False, []), (b"", True, []), (topologies(0, 2), True, []),
    (topologies(0, 0x8002), False, ["overloaded"]), (topologies(0, 3), False, ["not-in-topology"])])
def test_transit_in_a_topology(tshark, listed, overloaded, reasons):
    """RFC 5120, 4 and 7.1"""
    path, headroom = ask(tshark, pcap(
        router(1, to(2, FAST, topology=2)), router(3, to(2, FAST, topology=2)),
        router(2, listed, to(1, FAST, topology=2), to(3, FAST, topology=2), overloaded=overloaded)),
        "path,A,C,topology=2", "headroom,A,C")
    assert ways(path) == ([] if reasons else ["ABC"])
    assert [reason for _, reason in blocked(path)] == reasons
    assert headroom["capacity_mbps"] == (0 if reasons else 100000)
