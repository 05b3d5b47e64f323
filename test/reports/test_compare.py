"""The compare report: real differences are listed, and nothing else is."""
import json

import pytest

import packets as p
from harness import CAPTURES
from networks import link, router, system
from packets import END_OF_RIB, entry, ls_tlv, tlv, u8, u32
from pcapgen_cli import capture, capture_of, records, scenario
from random_topology import make_topology
from timelines import (IDLE, OPEN, columns, export_link, export_node, recipe, timed, with_times,
                       withdraw_link)

LAB = CAPTURES / "lab"
BMP = ["-d", "tcp.port==11019,bmp"]
KEYS = "kind node_hostname neighbor_hostname attribute isis bgpls"
PAIR = [router(1, link(2)), router(2, link(1))]
EXPORT = [export_node(1), export_node(2), export_link(1, 2), export_link(2, 1)]


def settled(lsps, updates):
    return timed((0, *lsps, OPEN, *updates, END_OF_RIB), (60, IDLE))


def differences(tshark, frames, keys=KEYS, options=""):
    return columns(tshark.report(frames, "compare" + options)["differences"], keys)


def lab():
    return with_times(sorted((time, frame) for name in ("isis", "bgpls")
                             for time, _, frame in records((LAB / f"{name}.pcap").read_bytes())))


def test_the_lab_has_exactly_frrs_export_errors(tshark):
    report = tshark.report(lab(), "compare")
    expected = json.loads((LAB / "differences.json").read_text())
    rest = " local_address attribute isis bgpls"
    found = [row for row in report["differences"]
             if row["neighbor_hostname"] or row["attribute"] == "prefix"]
    assert sorted(columns(found, "node_hostname neighbor_hostname" + rest), key=str) == \
        sorted(columns(expected, "node neighbor" + rest), key=str)
    assert {(row["attribute"] == "prefix", row["kind"], row["pending"], row["in_doubt"])
            for row in report["differences"]} == \
        {(False, "differs", False, False), (True, "stale", False, False)}
    assert all(row["isis_frames"] and row["bgpls_frames"] for row in found)
    assert {"pseudonode", "overloaded", "definition"} <= set(report["not_exported"])
    assert ("r8", "r7", 2400, 200) in columns(report["delay_differences"],
                                              "node_hostname neighbor_hostname isis bgpls")


def test_the_frames_of_both_sides(tshark):
    frames = timed((0, *PAIR, OPEN, *EXPORT[:3], export_link(2, 1, metric=20), END_OF_RIB),
                   (30, router(2, link(1), sequence=2)), (60, IDLE))
    assert differences(tshark, frames, "isis_frames bgpls_frames frames message") == [
        ([9], [7], [7, 9], "B to A: metric 10 in IS-IS, but 20 in BGP-LS")]


@pytest.mark.parametrize("frames", [CAPTURES / "all.pcap", capture("all", "--full-export")],
                         ids=["basic", "full"])
def test_all_has_no_difference(tshark, frames):
    report = tshark.report(frames, "compare")
    assert report["differences"] == report["delay_differences"] == report["not_compared"] == []
    assert report["summary"]["links"] == 30 and "available_slots" in report["not_exported"]
    assert ("definition" in report["not_exported"]) == (frames == CAPTURES / "all.pcap")


@pytest.mark.parametrize("seed", range(6))
def test_a_valid_network_has_no_difference(tshark, seed):
    frames = capture_of(make_topology(seed), *["--full-export"] * (seed % 3 > 0))
    report = tshark.report(frames, "compare", *BMP)
    assert report["differences"] == report["not_compared"] == []


@pytest.mark.parametrize("kind, count", [("missing", 2), ("stale", 2), ("differs", 1)])
def test_pcapgens_faults(tshark, kind, count):
    assert differences(tshark, capture("all", "--fault", f"compare.{kind}"),
                       "kind attribute pending in_doubt") == \
        [(kind, "metric" if kind == "differs" else None, False, False)] * count


def test_nodes_and_their_attributes(tshark):
    lsps = [router(1, link(2), link(3), overloaded=True), router(2, link(1)), router(3, link(1))]
    updates = [export_node(1, ls_tlv(1024, u8(0))), export_node(4), export_link(1, 2),
               export_link(1, 3), export_link(2, 1), export_node(2).replace(b"\1B", b"\1Z")]
    assert differences(tshark, settled(lsps, updates)) == [
        ("differs", "A", None, "overloaded", True, False),
        ("differs", "B", None, "hostname", "B", "Z"),
        ("missing", "C", None, None, {"hostname": "C"}, None),
        ("missing", "C", "A", None, {"metric": 10}, None),
        ("stale", "D", None, None, None, {"hostname": "D"})]


def test_what_is_never_sent_is_named_once(tshark):
    lsps = [router(1, link(2, p.load(10, 1)), overloaded=True), router(2, link(1, p.load(10, 2)))]
    report = tshark.report(settled(lsps, EXPORT), "compare")
    assert (report["differences"], report["not_exported"]) == \
        ([], ["max_mbps", "utilized_mbps", "overloaded"])
    partly = [*EXPORT[:3], export_link(2, 1, ls_tlv(1089, p.gbps(10)))]
    assert differences(tshark, settled(lsps, partly)) == \
        [("differs", "A", "B", "max_mbps", 10000, None)]


def test_members(tshark):
    def member(number, color):
        return ls_tlv(1172, u32(number), ls_tlv(1088, p.words([color])))

    bundle = p.bundle(*(p.descriptor([number], tlv(3, p.words([1])), p.labels(number))
                        for number in (201, 202, 203)), flags=p.EXCLUSIVE)
    report = tshark.report(settled([router(1, link(2), bundle), PAIR[1]], [
        *EXPORT[:2], export_link(1, 2, member(201, 1), member(202, 2)), EXPORT[3]]), "compare")
    assert columns(report["differences"], "attribute message") == [
        ("members", "A to B: member 202: colours [1] in IS-IS, but [2] in BGP-LS"),
        ("members", "A to B: member 203 in IS-IS only")]
    assert report["not_exported"] == ["members.exclusive", "members.sids"]


def test_the_same_thing_said_in_another_way_is_no_difference(tshark):
    """Colours in an ASLA or plain, a group of zeros or none, and the default TE metric."""
    lsps = [router(1, link(2, p.asla(tlv(14, p.words([3]))))), router(2, link(1, tlv(3, u32(0))))]
    updates = [*EXPORT[:2], export_link(1, 2, ls_tlv(1088, p.words([3]))),
               export_link(2, 1, ls_tlv(1092, u32(10)))]
    assert differences(tshark, settled(lsps, updates)) == []


def test_parallel_links_are_matched_by_their_identifiers(tshark):
    def own(address):
        return [ls_tlv(259, p.address(address))]

    lsps = [router(1, *(tlv(22, entry(2, tlv(6, p.address(f"10.0.0.{number}")), metric=number))
                        for number in (1, 2, 3))), PAIR[1]]
    updates = [*EXPORT[:2], EXPORT[3], export_link(1, 2, metric=3, descriptors=own("10.0.0.1")),
               export_link(1, 2, metric=3, descriptors=own("10.0.0.3")),
               export_link(1, 2, metric=2, descriptors=own("10.0.0.4"))]
    assert differences(tshark, settled(lsps, updates), "kind local_address") == [
        ("differs", "10.0.0.1"), ("missing", "10.0.0.2"), ("stale", "10.0.0.4")]


def numbered(number):
    """The link from A to B with ID 1, in 10.0.number.0: as flooded, and as exported."""
    near, far = (p.address(f"10.0.{number}.{host}") for host in (1, 2))
    return (router(1, link(2, tlv(6, near), tlv(8, far), ids=(1, 2)),
                   p.bundle(p.descriptor([201]), parent=p.link_ids(1, 2))),
            export_link(1, 2, ls_tlv(258, u32(1, 2)), ls_tlv(1172, u32(201)),
                        descriptors=[ls_tlv(259, near), ls_tlv(260, far)]))


@pytest.mark.parametrize("exported, expected", [
    ([1], [("differs", "10.0.2.1", "local_address"), ("differs", "10.0.2.1", "remote_address")]),
    ([1, 2], [("stale", "10.0.1.1", None)]), ([2, 3], [("stale", "10.0.3.1", None)])])
def test_a_renumbered_link_keeps_its_ids(tshark, exported, expected):
    frames = settled([numbered(2)[0], PAIR[1]],
                     [*EXPORT[:2], EXPORT[3], *(numbered(number)[1] for number in exported)])
    assert differences(tshark, frames, "kind local_address attribute") == expected


def test_an_asla_that_is_dropped(tshark):
    group, exported = tlv(3, u32(2)), ls_tlv(1088, u32(2))
    asla = ls_tlv(1122, u8(4, 0, 0, 0, 0x10, 0, 0, 0), exported)
    lsps = [router(1, link(2, group, p.asla(group))), router(2, link(1, group, p.asla(group)))]
    plain = [*EXPORT[:2], export_link(1, 2, exported)]
    assert differences(tshark, settled(lsps, [*plain, export_link(2, 1, exported, asla)])) == \
        [("differs", "A", "B", "flex_algo_asla", True, False)]
    assert tshark.report(settled(lsps, [*plain, export_link(2, 1, exported)]),
                         "compare")["not_exported"] == ["flex_algo_asla"]


def test_a_lan_that_is_exported_as_links_between_its_routers(tshark):
    def on_lan(number):
        return router(number, link((1, 1), tlv(6, p.address(f"10.0.0.{number}"))))

    def exported(number, to, address, metric=10):
        return export_link(number, to, metric=metric, descriptors=[ls_tlv(259, p.address(address))])

    lsps = [*map(on_lan, (1, 2, 3)), p.lsp(*map(link, (1, 2, 3)), source=(1, 1))]
    updates = [*map(export_node, (1, 2, 3)), exported(2, 3, "10.0.0.2"), exported(2, 1, "10.0.0.2"),
               exported(3, 2, "10.0.0.3", metric=5), exported(3, 1, "10.9.9.9")]
    report = tshark.report(settled(lsps, updates), "compare")
    assert report["not_exported"] == ["pseudonode"]
    assert columns(report["differences"], "kind node neighbor") == [
        ("stale", system(3), system(1)), ("differs", system(3), system((1, 1)))]


def test_what_the_speaker_is_not_in_is_not_compared(tshark):
    def in_area(number, neighbor, area):
        return router(number, tlv(1, u8(3, 0x49, 0, area)), link(neighbor), level=1)

    domain = {"level": 1, "identifier": 77}
    lsps = [*PAIR, in_area(1, 2, 1), in_area(2, 1, 1), in_area(3, 4, 2), in_area(4, 3, 2),
            p.lsp(tlv(222, p.u16(2), entry(2)), fragment=1, level=1)]
    updates = [export_node(1, **domain), export_node(2, **domain), export_link(1, 2, **domain),
               export_link(2, 1, metric=20, **domain)]
    report = tshark.report(settled(lsps, updates), "compare")
    assert columns(report["differences"], KEYS + " level") == \
        [("differs", "B", "A", "metric", 10, 20, 1)]
    assert [text.split(" has ")[0] for text in report["not_compared"]] == \
        ["L1 area 49.0002", "L2", "Topology 2"]


def test_an_unreachable_router_need_not_be_exported(tshark):
    assert differences(tshark, settled([*PAIR, router(3, link(1))], EXPORT)) == []


def metric_of_a(metric, sequence, *more):
    return router(1, tlv(22, entry(2, metric=metric)), *more, sequence=sequence)


@pytest.mark.parametrize("steps, expected", [
    ([(59, metric_of_a(20, 2))], [("differs", True)]),
    ([(58, metric_of_a(20, 2)), (59, metric_of_a(30, 3))], [("differs", True)]),
    ([(59, router(1, sequence=2))], [("stale", True)]),
    ([(59, metric_of_a(10, 2, link(3)))], [("missing", True)]),
    ([(59.5, withdraw_link(1, 2))], [("missing", True)]),
    ([(40, metric_of_a(20, 2))], [("differs", False)]),
    ([(40, metric_of_a(20, 2)), (59, metric_of_a(20, 3))], [("differs", False)]),
    ([(40, metric_of_a(20, 2)), (59, metric_of_a(20, 3, link(3)))],
     [("differs", False), ("missing", True)]),
    ([(58, metric_of_a(20, 2)), (58.5, export_link(1, 2, metric=99))], [("differs", False)]),
], ids=["change", "two-changes", "down", "up", "export-is-ahead", "old", "old-and-refreshed",
        "old-and-new", "exported-wrongly"])
def test_a_change_on_its_way_is_marked(tshark, steps, expected):
    frames = timed((0, *PAIR, OPEN, *EXPORT, END_OF_RIB), *steps, (60, IDLE))
    assert differences(tshark, frames, "kind pending") == expected


def test_an_adj_rib_that_is_still_being_sent(tshark):
    frames = timed((0, *PAIR), (59, OPEN, *EXPORT[:3]), (60, IDLE))
    assert differences(tshark, frames, "kind pending") == [("missing", True)]


@pytest.mark.parametrize("frames, expected", [
    (settled(PAIR[:1], EXPORT), ("stale", "B", None, True)),
    (timed((0, *PAIR, *EXPORT[:3]), (60, IDLE)), ("missing", "B", "A", True)),
    (settled([*PAIR, p.lsp(source=2, sequence=2, checksum=b"\1\1")],
             [*EXPORT[:3], export_link(2, 1, metric=20)]), ("differs", "B", "A", True)),
], ids=["router-not-heard", "session-began-before", "newer-lsp-is-corrupt"])
def test_what_an_incomplete_capture_could_explain_is_marked(tshark, frames, expected):
    assert differences(tshark, frames, "kind node_hostname neighbor_hostname in_doubt") == \
        [expected]


def test_each_speaker_can_be_compared_alone(tshark):
    topology = scenario("vtn") | {"bgp": {"speakers": 2},
                                  "timeline": [{"at": "5s", "speaker": 2, "state": "down"}]}
    frames = capture_of(topology)
    assert differences(tshark, frames) == []
    assert differences(tshark, frames, options=",speaker=192.0.2.1") == []
    assert set(differences(tshark, frames, "kind", ",speaker=192.0.2.12")) == {("missing",)}


@pytest.mark.parametrize("frames, options, lacking", [
    (LAB / "isis.pcap", "", "no BGP-LS"), (LAB / "bgpls.pcap", "", "no IS-IS"),
    (CAPTURES / "all.pcap", ",speaker=192.0.2.99", "192.0.2.99")])
def test_it_needs_both_protocols(tshark, frames, options, lacking):
    done = tshark.run(frames, "-q", "-z", "lsext,compare" + options, check=False)
    assert (done.returncode, done.stdout) == (1, "") and lacking in done.stderr


@pytest.mark.parametrize("frames, passes, printed", [
    (CAPTURES / "all.pcap", True, "true"),
    (capture("all", "--fault", "compare.stale"), False, "is exported, but not flooded"),
    (timed((0, *PAIR, OPEN, *EXPORT, END_OF_RIB), (59, metric_of_a(20, 2))), True, "true"),
    (settled(PAIR[:1], EXPORT), False, "B: the router is exported"),
    (settled(PAIR, [export_node(7, level=1)]), False, "false"), (LAB / "isis.pcap", False, "")],
    ids=["valid", "stale", "pending", "in-doubt", "nothing-in-common", "no-export"])
def test_the_ci_recipe(tshark, shell, frames, passes, printed):
    done = shell(f"cp {tshark.staged(frames)} lab.pcap\n{recipe('compare.md')}")
    assert (done.returncode == 0) == passes and printed in done.stdout
