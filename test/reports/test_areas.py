# SPDX-License-Identifier: GPL-2.0-or-later
"""Areas, unreachable routers, extended LSP sets, and what SNPs and restarts say."""
import pytest

import packets as p
from networks import (capability, colors, definition, findings, link, members, router, system,
                      vtn_link)
from packets import pcap, snp, tlv, u8, u16

GOLD = definition(128, [1])
BETTER_FAD = definition(128, [2], priority=200)
LISTS = capability(tlv(19, u8(0, 128)))
PAIR = [router(1, link(2)), router(2, link(1))]
BOTH = [(1, 0, 1), (2, 0, 1)]


def area(number):
    return tlv(1, u8(3, 0x49), u16(number))


def vtns(tshark, *frames):
    return [(row["color"], row["routers"]) for row in tshark.report(pcap(*frames), "vtn")["vtns"]]


def ring(*extra):
    return [router(1, GOLD, vtn_link(2, [1]), link(3)), router(2, vtn_link(1, [1]), link(3)),
            router(3, link(1), link(2), *extra)]


@pytest.mark.parametrize("others", [
    [router(4, BETTER_FAD, link(5), link(3)), router(5, link(4))], [router(4, BETTER_FAD)],
    [router(4, BETTER_FAD, link((4, 1))), p.lsp(link(4), link(3), source=(4, 1))],
    [router(4, vtn_link(3, [1]))]], ids=["two together", "no links", "on a LAN", "a member"])
def test_routers_that_are_cut_off_do_not_count(tshark, others):
    found = tshark.reports(pcap(*ring(), *others), "-z", "lsext,vtn,json", "-z", "lsext,check,json")
    assert [(row["color"], row["routers"]) for row in found["vtn"]["vtns"]] == \
        [(1, [system(1), system(2)])]
    assert [item["rule"] for item in found["check"]["findings"]] == ["router-unreachable"]


def test_a_fad_originator_behind_a_router_not_heard_counts(tshark):
    assert vtns(tshark, *ring(link(9)), router(4, BETTER_FAD, link(9))) == []


def test_a_fad_leaked_from_level_2_does_not_count(tshark):
    leaked = tlv(242, p.u32(9), u8(3), tlv(26, u8(128, 0, 0, 200), tlv(2, p.u32(4))))
    assert vtns(tshark, *ring(leaked)) == [(1, [system(1), system(2)])]


def test_an_area_with_two_addresses_is_one(tshark):
    frames = [router(1, area(1), GOLD, vtn_link(2, [1]), level=1),
              router(2, tlv(1, u8(3, 0x49, 0, 1, 3, 0x49, 0, 2)), vtn_link(1, [1]),
                     vtn_link(3, [1]), level=1),
              router(3, area(2), vtn_link(2, [1]), level=1),
              router(4, area(3), link(9), level=1)]
    assert vtns(tshark, *frames) == [(1, [system(1), system(2), system(3)])]


def chain(middle=(), forth=(), back=(), rules=GOLD, **options):
    return [router(1, LISTS, rules, vtn_link(2, [1])),
            router(2, LISTS, *middle, vtn_link(1, [1]), link(3, colors(1), *forth),
                   members(3, [1], first_id=301), **options),
            router(3, LISTS, link(2, colors(1), *back), members(2, [1]))]


def with_rule(rule):
    return capability(tlv(26, u8(128, 0, 0, 128), tlv(2, p.u32(2)), rule))


SRLG = tlv(238, p.node(3), u8(1, 0, 0x10, 10), p.link_ids(23, 32), p.u32(7))
PLAIN_SRLG = tlv(138, p.node(3), u8(0), p.u32(0, 0, 7))


@pytest.mark.parametrize("frames, is_split", [
    (chain(), False), (chain(overloaded=True), True),
    (chain([SRLG], rules=with_rule(tlv(5, p.u32(7)))), True),
    (chain([PLAIN_SRLG], rules=with_rule(tlv(5, p.u32(7)))), False),
    (chain(back=[tlv(9, p.gbps(1))], rules=with_rule(tlv(6, p.gbps(10)))), True),
    (chain(forth=[p.asla(tlv(34, p.u32(50, 50)))], rules=with_rule(tlv(7, p.u24(49)))), True),
    (chain(forth=[p.asla(tlv(34, p.u32(50, 50)))], rules=with_rule(tlv(7, p.u24(50)))), False)])
def test_a_link_pruned_in_one_direction_splits_a_vtn(tshark, frames, is_split):
    assert (("vtn-partitioned", "warning") in findings(tshark, *frames)) == is_split


def test_a_lan_is_pruned_for_a_router_without_the_metric(tshark):
    lan, delay = (1, 1), p.asla(tlv(34, p.u32(5, 5)))
    rules = capability(tlv(26, u8(128, 1, 0, 128), tlv(2, p.u32(2))))
    assert findings(tshark, router(1, rules, link(lan, colors(1), delay), members(lan, [1])),
                    router(2, link(lan, colors(1)), members(lan, [1])),
                    p.lsp(link(1), link(2), source=lan)) == [("vtn-partitioned", "warning")]


def test_an_extended_set_is_its_routers(tshark):
    alias = tlv(24, p.node(1)[:6], u8(0))
    report = tshark.report(pcap(
        p.lsp(alias, link(1), source=77), router(1, link(2, ids=(5,)), link(77)),
        p.lsp(tlv(23, p.entry(2, p.link_ids(5), p.load(10, 0))), source=77, fragment=1),
        router(2, link(1))), "topology")
    assert [row["id"] for row in report["nodes"]] == [system(1), system(2)]
    assert [row["max_mbps"] for row in report["links"]] == [10000, None]
    assert report["complete"] is True


@pytest.mark.parametrize("more, notes, routers", [
    ([snp(*BOTH)], [], 2),
    ([snp((1, 0, 2), partial=True)], ["lsp-missed"], 2),
    ([snp((1, 0, 2), partial=True), router(1, link(2), sequence=2)], [], 2),
    ([snp(*BOTH, (3, 0, 1))], ["router-not-heard"], 2),
    ([snp(*BOTH, (1, 1, 4, 0))], [], 2),
    ([p.lsp(fragment=5), snp(*BOTH, (1, 5, 1))], [], 2),
    ([p.lsp(fragment=5)], ["fragment-missing"], 2),
    ([router(3), snp(*BOTH, (3, 0, 2, 0))], [], 2),
    ([router(3), snp(*BOTH)], [], 3),
    ([router(3), snp(*BOTH, (3, 0, 1)), snp(*BOTH)], ["lsp-missed"], 3),
    ([router(3, sequence=0), snp((4, 0, 0, 0), partial=True)], [], 2),
    ([snp((1, 0, 9), level=1)], ["router-not-heard"], 2)])
def test_what_the_snps_list(tshark, more, notes, routers):
    report = tshark.report(pcap(*PAIR, *more), "topology")
    assert [note["rule"] for note in report["notes"]] == notes
    assert (report["complete"], len(report["nodes"])) == (not notes, routers)


@pytest.mark.parametrize("more, neighbors, notes", [
    ([], [2, 3], ["lsp-restart"]),
    ([snp((1, 0, 1), partial=True)], [4], []),
    ([router(1, link(4), sequence=2)], [4], []),
    ([router(1, link(4), sequence=51)], [3, 4], [])])
def test_a_restart(tshark, more, neighbors, notes):
    frames = [router(1, link(2), sequence=50), p.lsp(link(3), fragment=1, sequence=40),
              router(1, link(4)), *more]
    report = tshark.report(pcap(*frames, times=[0, 1, 100, 101][:len(frames)]), "topology")
    assert [row["to"] for row in report["links"]] == list(map(system, neighbors))
    assert [note["rule"] for note in report["notes"] if note["rule"] != "router-not-heard"] == notes


@pytest.mark.parametrize("listed, lifetime, complete", [
    (2, 1190, False), (50, 1190, False), (49, 900, True), (50, 1080, True)])
def test_an_snp_shows_a_restart_that_the_capture_missed(tshark, listed, lifetime, complete):
    capture = pcap(router(1, sequence=50), snp((1, 0, listed, lifetime)), times=[0, 120])
    assert tshark.report(capture, "topology")["complete"] is complete


def test_a_request_or_a_cut_snp_leaves_a_gap(tshark):
    for capture in (pcap(*PAIR, snp((1, 1, 0), partial=True)),
                    pcap(*PAIR, snp(*BOTH, (2, 1, 1)), snaplen=90)):
        assert tshark.report(capture, "topology")["complete"] is False


def test_a_router_with_a_sid_and_no_link_is_cut_off_from_its_vtn(tshark):
    sid = tlv(135, p.u32(0), u8(0x60), p.u32(3), u8(8), tlv(3, u8(0x40, 128), p.u32(3)))
    frames = [router(1, LISTS, GOLD, vtn_link(2, [1])), router(2, LISTS, vtn_link(1, [1]), link(3))]
    split = ("vtn-partitioned", "warning")
    assert split in findings(tshark, *frames, router(3, LISTS, sid, link(2)))
    assert split not in findings(tshark, *frames, router(3, LISTS, link(2)))


def test_a_half_down_link_is_not_in_the_vtn(tshark):
    near = router(1, GOLD, link(2, colors(1), ids=(1, 1)), link(2, ids=(2, 2)),
                  members(2, [1], parent=p.link_ids(1, 1)))
    vtn, = tshark.report(pcap(near, router(2, link(1, ids=(2, 2)))), "vtn")["vtns"]
    assert (vtn["members"], [row["reason"] for row in vtn["pruned"]]) == ([], ["one-way"])


def test_two_routers_of_which_either_may_be_unreachable(tshark):
    assert findings(tshark, router(1, GOLD), router(2, BETTER_FAD, vtn_link(1, [1]))) == \
        [("router-unreachable", "note"), ("vtn-member-orphan", "note")]
