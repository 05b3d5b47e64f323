"""The prefixes in the compare report."""
import pytest

import packets as p
import prefix_packets as x
from networks import link, router
from packets import END_OF_RIB, ls_tlv, tlv, u8, u32
from timelines import IDLE, OPEN, columns, export_link, export_node, timed

P, Q, V6 = "192.0.2.0/24", "198.51.100.0/24", "2001:db8::/48"
LOOPBACK, LOOPBACK6 = "203.0.113.2/32", "2001:db8:2::2/128"
B = router(2, link(1), x.reach(LOOPBACK, x.flags(0x20), x.fapm(128, 1), down=True),
           x.reach(LOOPBACK6), x.binding("203.0.113.64/32", 2, 2))
# A speaker that has shown that it sends everything.
EXPORT = [export_node(1), export_node(2), export_link(1, 2), export_link(2, 1),
          x.export(2, LOOPBACK, x.ls_flags(0x20), x.ls_fapm(128, 1), down=True),
          x.export(2, LOOPBACK6), x.export(2, "203.0.113.64/32", x.ls_range(2, 2), metric=None)]


def capture(tlvs, updates, *later, end=60, opening=(OPEN,), closing=(END_OF_RIB,)):
    return timed((0, router(1, link(2), *tlvs), B, *opening, *EXPORT, *updates, *closing), *later,
                 (end, IDLE))


def rows(tshark, frames, keys="kind attribute message"):
    return columns(tshark.report(frames, "compare")["differences"], keys)


@pytest.mark.parametrize("flooded, exported, kind, attribute, message", [
    (x.reach(P), [], "missing", "prefix", f"prefix {P} in IS-IS only"),
    (x.reach(P, x.fapm(128, 5)), [], "missing", "prefix", f"prefix {P} in IS-IS only"),
    (b"", [x.export(1, V6)], "stale", "prefix", f"prefix {V6} in BGP-LS only"),
    (x.reach(P), [x.export(1, P, metric=20)], "differs", "prefix",
     f"prefix {P}: metric 10 in IS-IS, but 20 in BGP-LS"),
    (x.reach(P, down=True), [x.export(1, P)], "differs", "prefix",
     f"prefix {P}: leaked down in IS-IS only"),
    (x.reach(P, x.flags(0x80)), [x.export(1, P, x.ls_flags(0x20))], "differs", "prefix",
     f"prefix {P}: external in IS-IS only; a node prefix in BGP-LS only"),
    (x.reach(V6, external=True), [x.export(1, V6, x.ls_flags(0x20))], "differs", "prefix",
     f"prefix {V6}: external in IS-IS only"),
    (x.reach(P, x.fapm(128, 5)), [x.export(1, P)], "differs", "flex_algo_metric",
     f"Flex-Algo metric of {P} in algorithm 128 in IS-IS only"),
    (x.reach(P, x.fapm(128, 5)), [x.export(1, P, x.ls_fapm(128, 6))], "differs",
     "flex_algo_metric",
     f"Flex-Algo metric of {P} in algorithm 128: metric 5 in IS-IS, but 6 in BGP-LS"),
    (x.binding(P, 4, 9), [x.export(1, P, x.ls_range(5, 9), metric=None)], "differs", "mapping",
     f"mapping {P}: range 4 in IS-IS, but 5 in BGP-LS"),
    (x.algorithm_tlv(27, V6, 0, 1), [x.export(1, V6, x.ls_locator(0, 2), metric=None)], "differs",
     "locator", f"locator {V6}: metric 1 in IS-IS, but 2 in BGP-LS")],
    ids=lambda value: value if isinstance(value, str) else "")
def test_each_difference_is_one_row(tshark, flooded, exported, kind, attribute, message):
    assert rows(tshark, capture([flooded], exported), "kind attribute message pending in_doubt") \
        == [(kind, attribute, "A: " + message, False, False)]


NARROW_EXTERNAL = tlv(130, u8(10, 0x80, 0x80, 0x80), p.address("192.0.2.0"), u32(0xffffff00))


@pytest.mark.parametrize("flooded, exported", [
    (x.reach(P) + x.reach(P, metric=20), x.export(1, P, metric=20)),
    (x.reach(V6, external=True), x.export(1, V6)),
    (x.reach(V6, external=True), x.export(1, V6, x.ls_flags(0x80))),
    (x.reach(P, x.sid(1)), x.export(1, P, x.ls_sid(1), x.ls_flags(0x20))),
    (NARROW_EXTERNAL, x.export(1, P)),
    (x.algorithm_tlv(27, V6, 0, 1), x.export(1, V6)),
    (x.algorithm_tlv(126, P, 128, 1), x.export(1, P)),
    (x.reach(P) + x.binding(P, 4, 9),
     x.export(1, P, x.ls_range(4, 9), ls_tlv(1095, u8(10)), metric=None))],
    ids=["twice", "no-flags-tlv", "x-bit", "flags-from-the-sid", "narrow", "locator",
         "flex-algo-prefix", "range-and-prefix"])
def test_what_a_speaker_may_do(tshark, flooded, exported):
    assert rows(tshark, capture([flooded], [exported])) == []


@pytest.mark.parametrize("updates, not_exported, not_compared", [
    ([], ["prefix", "flex_algo_prefix", "flex_algo_metric", "mapping"], []),
    ([x.export(2, LOOPBACK, metric=None)],
     ["flex_algo_prefix", "flex_algo_metric", "mapping", "prefix.metric", "prefix.up_down",
      "prefix.readvertised", "prefix.node_prefix"],
     ["Topology 0 has IPv6 prefixes in IS-IS, and none is exported"])])
def test_what_is_never_sent(tshark, updates, not_exported, not_compared):
    report = tshark.report(timed(
        (0, router(1, link(2), x.algorithm_tlv(126, P, 128, 1)), B, OPEN, *EXPORT[:4], *updates,
         END_OF_RIB), (60, IDLE)), "compare")
    assert columns([report], "differences not_exported not_compared") == \
        [([], not_exported, not_compared)]


@pytest.mark.parametrize("tlvs", [[], [x.reach(P, metric=20)], [x.reach(P), x.reach(Q)]],
                         ids=["stale", "differs", "missing"])
@pytest.mark.parametrize("end, pending", [(39, True), (41, False)])
def test_a_recent_change_is_pending(tshark, tlvs, end, pending):
    later = [(time, router(1, link(2), *tlvs, sequence=time)) for time in (30, 38)]
    assert rows(tshark, capture([x.reach(P)], [x.export(1, P)], *later, end=end), "pending") == \
        [(pending,)]


def test_a_speaker_that_still_sends_prefixes_has_not_finished(tshark):
    frames = capture([x.reach(P), x.reach(Q)], [], (55, x.export(1, P)), closing=())
    assert rows(tshark, frames, "kind pending") == [("missing", True)]


def test_what_the_capture_lacks_raises_doubt(tshark):
    assert rows(tshark, capture([x.reach(P)], [], opening=()), "kind in_doubt") == \
        [("missing", True)]
    assert rows(tshark, capture([], [x.export(1, P)], (1, p.lsp(fragment=2))), "kind in_doubt") == \
        [("stale", True)]


def test_the_prefixes_of_a_router_that_is_gone(tshark):
    """C was purged, and D was never heard. The row of E, which is not exported, covers its own."""
    frames = capture([link(5)], [x.export(3, P), x.export(4, P)], (1, router(3, x.reach(P))),
                     (2, p.lsp(source=3, sequence=2, lifetime=0)),
                     (3, router(5, link(1), x.reach(Q))))
    found = rows(tshark, frames, "kind node attribute in_doubt")
    assert [row for row in found if row[2]] == [("stale", "0000.0000.0003", "prefix", False),
                                                ("stale", "0000.0000.0004", "prefix", True)]


def test_the_table_shows_the_first_of_a_routers_prefixes(tshark):
    frames = capture(x.fragments_of(x.many(100)), [])
    text = tshark.text(frames, "-q", "-z", "lsext,compare")
    assert text.count("in IS-IS only") == 10 and "and 90 more, which JSON lists" in text
    assert rows(tshark, frames, "isis_frames bgpls_frames") == [([1], [])] * 100
