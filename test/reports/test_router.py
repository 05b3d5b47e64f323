"""The report `router`. The values are those that the captures were built with."""
import pytest

import packets as p
from bgp import wires as w
from packets import address, gbps, ls_tlv, tlv, u8, u16, u24, u32

A, B, C = (f"0000.0000.000{number}" for number in (1, 2, 3))
NAME = tlv(137, b"A")


def has(row, **wanted):
    assert {key: row[key] for key in wanted} == wanted


def unshown(report):
    return {(row["place"], row["code"], row["reason"]) for row in report["not_shown"]}


def only_level(tshark, capture, name=A):
    report = tshark.report(capture, f"router,{name}")
    level, = report["levels"]
    return report, level


def text_of(tshark, capture, request):
    return tshark.text(capture, "-q", "-z", f"lsext,router,{request}")


def capability(*subtlvs, flags=0):
    return tlv(242, address("192.0.2.1"), u8(flags), *subtlvs)


def label_range(first, size):
    return u24(size) + tlv(1, u24(first))


def ipv4_prefix(text, length, *subtlvs, metric=10, down=False):
    value = b"".join(subtlvs)
    return (u32(metric) + u8(length | 0x40 * bool(value) | 0x80 * down)
            + address(text)[:(length + 7) // 8] + (u8(len(value)) + value if value else b""))


def test_what_a_router_says_of_itself(tshark):
    capture = p.isis_capture(
        NAME, tlv(1, u8(3, 0x49, 0, 1)), tlv(129, u8(0xcc, 0x8e, 0x81)), tlv(229, u16(0, 0x8002)),
        tlv(134, address("192.0.2.1")), tlv(232, address("2001:db8::1")),
        capability(tlv(2, u8(0x80), label_range(16000, 8000), label_range(90000, 10)),
                   tlv(22, u8(0), label_range(15000, 1000)), tlv(19, u8(0, 128)), tlv(29, u8(129)),
                   tlv(24, u8(7)), tlv(25, u16(0x4000)), tlv(23, u8(1, 10, 41, 3)),
                   tlv(26, u8(128, 1, 0, 200), tlv(1, u32(4)), tlv(5, u32(77)), tlv(4, u8(0x80)))),
        overloaded=True, attached=True)
    report, level = only_level(tshark, capture)
    has(report, node=A, node_hostname="A", status="present", gone=None, frames=[1], not_shown=[])
    has(level, level=2, hostname="A", areas=["49.0001"], flags=["attached", "overloaded"],
        protocols=["ipv4", "ipv6", "0x81"], router_ids=["192.0.2.1"], addresses=["2001:db8::1"],
        topologies=[{"topology": 0, "flags": []}, {"topology": 2, "flags": ["overloaded"]}],
        srgb=[{"first": 16000, "size": 8000}, {"first": 90000, "size": 10}], sr_flags=["ipv4"],
        srlb=[{"first": 15000, "size": 1000}], algorithms=[0, 128], ip_algorithms=[129],
        srms_preference=7, srv6={"flags": ["o-bit"]},
        msds=[{"type": 1, "value": 10}, {"type": 41, "value": 3}])
    has(*level["definitions"], algorithm=128, metric_type=1, priority=200, exclude=[2],
        exclude_srlgs=[77], prefix_metric=True, wins=True)
    assert "  SRGB: 16000-23999, 90000-90009\n" in text_of(tshark, capture, "A")


def test_links(tshark):
    first = p.entry(
        2, p.link_ids(11, 12), tlv(6, address("198.51.100.1")), tlv(18, u24(30)), tlv(3, u32(5)),
        p.load(100, 20), tlv(10, gbps(80)), tlv(11, gbps(40) * 8), tlv(33, u32(0x80000000 | 500)),
        tlv(34, u32(400, 600)), tlv(36, u32(1000000)), tlv(31, u8(0x74, 9), u24(15000)),
        tlv(43, u8(0x80, 128, 0), u16(5), address("2001:db8:1::e"), u8(0)),
        p.asla(tlv(18, u24(7)), mask=u8(0x50)), metric=15)
    second = p.entry(2, p.link_ids(21), p.flexe(group=7, slots=20),
                     p.phys_subtlv(101, p.load(50, 1)))
    lan = p.entry((3, 1), tlv(32, u8(0x30, 0), p.node(3)[:6], u24(15001)))
    capture = p.isis_capture(
        tlv(2, u8(0, 5, 0x80, 0x80, 0x80), p.node(3)), tlv(22, first), tlv(22, second),
        tlv(222, u16(2), lan), tlv(138, p.node(2), u8(0), u32(11, 12, 900, 901)),
        p.phys_tlv(101, [21], p.load(50, 1)))
    report, level = only_level(tshark, capture)
    first, second, lan, narrow = level["links"]
    has(first, neighbor=B, metric=15, local_id=11, remote_id=12, local_address="198.51.100.1",
        te_metric=30, admin_group=[0, 2], max_mbps=100000, utilized_mbps=20000,
        max_reservable_mbps=80000, unreserved_mbps=[40000] * 8, delay_us=500, min_delay_us=400,
        max_delay_us=600, loss_percent=3, anomalous=["delay_us"], residual_mbps=None)
    has(first["sids"][0], type="label", value=15000, weight=9, flags=["backup", "persistent"])
    has(first["sids"][1], value="2001:db8:1::e", algorithm=128, behavior=5, flags=["backup"])
    has(*first["aslas"], applications=["sr-policy", "flex-algo"], te_metric=7)
    has(second, local_id=21, te_metric=None)
    has(*second["flexe"], group=7, available_slots=20, available_mbps=100000)
    has(*second["ports"], port=101, max_mbps=50000)
    has(lan, neighbor=C + ".01", topology=2)
    has(*lan["sids"], value=15001, neighbor=C)
    has(narrow, neighbor=C, metric=5, narrow=True)
    has(*level["link_srlgs"], neighbor=B, local_id=11, srlgs=[900, 901])
    has(*level["ports"], port=101, neighbor=B, subinterfaces=[21])
    assert report["not_shown"] == []


def test_members(tshark):
    capture = p.isis_capture(p.reach(p.link_ids(1)), p.bundle(
        p.descriptor([201, 202], tlv(9, gbps(10)), p.labels(1001, 1002)),
        p.descriptor([203], tlv(9, gbps(40)), tlv(20, u16(0))),
        flags=p.EXCLUSIVE, parent=p.link_ids(1)))
    report, level = only_level(tshark, capture)
    assert w.rows(level["members"], "member_id max_mbps exclusive local_id sids") == [
        (201, 10000, True, 1, [{"type": "label", "value": 1001}]),
        (202, 10000, True, 1, [{"type": "label", "value": 1002}]), (203, 40000, True, 1, [])]
    assert unshown(report) == {("member", 20, None)}


def test_prefixes(tshark):
    end_sid = tlv(5, u8(0), u16(1), address("2001:db8:1::1"), u8(0))
    capture = p.isis_capture(
        tlv(135, ipv4_prefix("192.0.2.1", 32, tlv(3, u8(0x60, 0), u32(1)),
                             tlv(3, u8(0x40, 128), u32(101)), tlv(6, u8(128), u32(25))),
            ipv4_prefix("203.0.113.0", 24, metric=30, down=True)),
        tlv(237, u16(2), u32(5), u8(0x40, 32), address("2001:db8::")[:4]),
        tlv(27, u16(0), u32(1), u8(0, 128, 48), address("2001:db8:1::")[:6],
            u8(len(end_sid)), end_sid),
        tlv(149, u8(0, 0), u16(4), u8(32), address("192.0.2.20"), tlv(3, u8(0, 0), u32(20))))
    report, level = only_level(tshark, capture)
    assert w.rows(level["prefixes"], "prefix metric topology flags") == [
        ("192.0.2.1/32", 10, 0, ["node"]), ("203.0.113.0/24", 30, 0, ["down", "readvertised"]),
        ("2001:db8::/32", 5, 2, ["external"])]
    assert w.rows(level["prefixes"][0]["sids"], "algorithm value flags") == [
        (0, 1, ["no-php"]), (128, 101, [])]
    assert [row["fapms"] for row in level["prefixes"]] == [
        [{"algorithm": 128, "metric": 25}], [], []]
    has(*level["locators"], prefix="2001:db8:1::/48", algorithm=128, metric=1)
    has(*level["end_sids"], sid="2001:db8:1::1", behavior=1)
    has(*level["mappings"], prefix="192.0.2.20/32", range=4, index=20)
    assert report["not_shown"] == []


def test_a_hundred_thousand_prefixes(tshark):
    entries = [u32(10) + u8(24) + u24(0x0a0000 + number) for number in range(100000)]
    tlvs = [tlv(135, *entries[start:start + 25]) for start in range(0, len(entries), 25)]
    capture = p.pcap(*(p.lsp(*tlvs[20 * number:20 * number + 20], fragment=number)
                       for number in range(200)))
    assert text_of(tshark, capture, A).count("/24 ") == len(entries)


def test_no_tlv_is_passed_over_in_silence(tshark):
    capture = p.pcap(
        p.lsp(NAME, tlv(10, b"\x01secret"), tlv(99), tlv(137, b"other"),
              capability(tlv(19, u8(0)), tlv(19, u8(0, 128)), tlv(1, u8(0)),
                         tlv(26, u8(5, 0, 0, 0)), tlv(26, u8(128, 0, 0, 0), tlv(8, bytes(7)))),
              capability(tlv(19, u8(0, 129)), flags=3),
              p.reach(tlv(20, u16(0)), tlv(18, u8(1)), p.asla(tlv(17, bytes(4))),
                      p.phys_subtlv(101, p.load(50, 1), tlv(10, gbps(1)))),
              tlv(135, ipv4_prefix("192.0.2.1", 32, tlv(1, u32(666)))),
              tlv(235, u16(0), ipv4_prefix("192.0.2.2", 32)),
              tlv(238, p.node(2), u8(1, 0, 0x80, 10), p.link_ids(1), u32(5))),
        p.lsp(tlv(1, u8(1, 0x47)), tlv(99), fragment=1))
    report, level = only_level(tshark, capture)
    assert unshown(report) == {
        ("lsp", 10, None), ("lsp", 99, None), ("lsp", 137, "repeated"), ("lsp", 1, "ignored"),
        ("lsp", 242, "leaked from level 2"), ("lsp", 235, None), ("lsp", 238, None),
        ("capability", 19, "repeated"), ("capability", 1, None), ("capability", 26, "ignored"),
        ("definition", 8, None), ("link", 20, None), ("link", 18, "malformed"), ("asla", 17, None),
        ("port", 10, None), ("prefix", 1, None)}
    has(*(row for row in report["not_shown"] if row["code"] == 99), count=2, frames=[1, 2])
    has(level, algorithms=[0], areas=[])
    text = text_of(tshark, capture, A)
    assert "authentication" in text and "secret" not in text


AGEING = p.pcap(
    p.lsp(NAME, sequence=7, lifetime=100), p.lsp(fragment=1, sequence=2, lifetime=50),
    p.lsp(NAME, level=1, lifetime=200), p.lsp(source=2, lifetime=5000),
    times=[0, 10, 10, 1000])


def test_fragments_and_their_ages(tshark):
    report = tshark.report(AGEING, "router,A,at=30s")
    assert [level["level"] for level in report["levels"]] == [1, 2]
    assert w.rows(report["fragments"], "lsp_id level sequence age remaining state frames") == [
        (A + ".00-00", 1, 1, 20, 180, "live", [3]), (A + ".00-00", 2, 7, 30, 70, "live", [1]),
        (A + ".00-01", 2, 2, 20, 30, "live", [2])]
    has(report, status="present", message=None)


@pytest.mark.parametrize("at, status, states", [
    (",at=00:01:10", "present", ["live", "live", "expired"]), ("", "expired", ["expired"] * 3)])
def test_a_lifetime_that_runs_out_with_no_purge(tshark, at, status, states):
    report = tshark.report(AGEING, "router,A" + at)
    assert (report["status"], [row["state"] for row in report["fragments"]]) == (status, states)
    assert f"L2 LSP {A}.00-01 of frame 2 expired at 60 s" in report["message"]
    assert report["message"] in text_of(tshark, AGEING, "A" + at)


@pytest.mark.parametrize("name", ["A", A])
def test_a_purged_router(tshark, name):
    capture = p.pcap(p.lsp(NAME, lifetime=100), p.lsp(fragment=1), p.lsp(lifetime=0),
                     times=[0, 0, 99])
    report = tshark.report(capture, f"router,{name}")
    has(report, node=A, node_hostname="A", status="purged", levels=[], frames=[3],
        gone={"frame": 3, "time": 99, "date_time": "1970-01-01T00:01:39Z"})
    assert [row["state"] for row in report["fragments"]] == ["purged", "unused"]
    assert "was purged in frame 3, at 99 s (1970-01-01T00:01:39Z), as its LSP expired." in text_of(
        tshark, capture, name)


def test_a_router_that_has_left_one_level(tshark):
    capture = p.pcap(p.lsp(NAME), p.lsp(NAME, level=1), p.lsp(level=1, lifetime=0))
    report, level = only_level(tshark, capture, "A")
    assert (report["status"], level["level"]) == ("present", 2)
    assert w.rows(report["fragments"], "level state") == [(1, "purged"), (2, "live")]


@pytest.mark.parametrize("overloaded, state, neighbors", [
    (False, "live", [B]), (True, "unused", [])])
def test_an_extended_lsp_set(tshark, overloaded, state, neighbors):
    """RFC 5311, 4.2.3 and 6.3: the entries that tie the set to its router are no links."""
    capture = p.pcap(p.lsp(NAME, p.reach(to=9), overloaded=overloaded),
                     p.lsp(tlv(24, p.node(1)[:6], u8(0)), p.reach(to=1), p.reach(to=2), source=9))
    report, level = only_level(tshark, capture, "A")
    assert [link["neighbor"] for link in level["links"]] == neighbors
    assert [row["state"] for row in report["fragments"]] == ["live", state]


def test_a_lan(tshark):
    capture = p.pcap(p.lsp(NAME, p.reach(to=(1, 2))),
                     p.lsp(tlv(22, p.entry(1, metric=0), p.entry(2, metric=0)), source=(1, 2)))
    report, level = only_level(tshark, capture, "A.02")
    has(report, node=A + ".02", pseudonode=True)
    assert w.rows(level["links"], "neighbor metric") == [(A, 0), (B, 0)]


def test_a_name_stays_text(tshark):
    text = text_of(tshark, p.isis_capture(tlv(137, b"%s\x1b[2J")), A)
    assert "\x1b" not in text and text.count("%s\\u001b[2J") == 2


def test_ospf_from_bgp_ls(tshark):
    one, two, ospf = "192.0.2.1", "192.0.2.2", {"protocol": 3, "node": ls_tlv(512, u32(64496))}
    prefix = w.nlri(3, one, None, ls_tlv(264, u8(2)), ls_tlv(265, u8(24, 203, 0, 113)), **ospf)
    capture = p.bgp_capture(
        w.node(one, ls_tlv(1026, b"A"), ls_tlv(1024, u8(0x10)), ls_tlv(266, u8(1, 8)),
               ls_tlv(1036, u16(0), u24(1000), ls_tlv(1161, u24(15000))),
               ls_tlv(1025, b"?"), **ospf),
        w.link(one, two, w.metric(7), ls_tlv(1114, u32(250)), ls_tlv(1096, u32(9)),
               ls_tlv(1098, b"eth0"), ls_tlv(1099, u8(0xe0, 0, 0, 0), u24(15002)),
               ls_tlv(1094, u8(0)),
               ls_tlv(1100, u8(0x60, 0, 0, 0), address(two), u24(15003)),
               ls_tlv(1172, u32(201), ls_tlv(1089, gbps(10))), w.asla(ls_tlv(1092, u32(3))),
               descriptors=w.ids(1, 2), **ospf),
        w.route(prefix, ls_tlv(1155, u32(20)), ls_tlv(1153, u32(5)),
                ls_tlv(1158, u8(0x40, 0, 0, 0), u32(9))))
    report, level = only_level(tshark, capture, "A")
    has(report, database="bgpls", node=one, as_numbers=[64496], fragments=[])
    has(level, domain="OSPFv2", flags=["abr"], msds=[{"type": 1, "value": 8}],
        srlb=[{"first": 15000, "size": 1000}])
    link, = level["links"]
    has(link, neighbor=two, metric=7, local_id=1, delay_us=250, srlgs=[9], name="eth0", frames=[2])
    has(link["sids"][0], value=15002, flags=["backup"])
    has(link["sids"][1], value=15003, neighbor=two)
    has(*link["aslas"], applications=["flex-algo"], te_metric=3)
    has(*level["members"], member_id=201, max_mbps=10000)
    has(*level["prefixes"], prefix="203.0.113.0/24", metric=20, flags=["inter-area"],
        sids=[{"algorithm": 0, "type": "index", "value": 9, "flags": ["no-php"]}])
    assert unshown(report) == {("node", 1025, None), ("link", 1094, None), ("prefix", 1153, None)}


def test_a_withdrawn_router(tshark):
    gone = [p.update(p.withdraw(nlri)) for nlri in (w.nlri(1, 2), w.nlri(2, 2, 1))]
    capture = p.bgp_capture(w.pair(), *gone, w.node(2))
    left, whole, back = w.reports(tshark, capture, "router,B,at=2", "router,B,at=3", "router,B")
    has(left, node=B, status="withdrawn")
    assert left["gone"]["frame"] == 2 and len(left["levels"][0]["links"]) == 1
    has(whole, node=B, node_hostname="B", status="withdrawn", levels=[], frames=[3])
    has(back, status="present", gone=None)
