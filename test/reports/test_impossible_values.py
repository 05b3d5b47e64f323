# SPDX-License-Identifier: GPL-2.0-or-later
"""Values that are well formed and cannot be true: what `check` says, and what paths promise."""
import struct

import pytest

import packets as p
from harness import CAPTURES
from networks import capability, colors, definition, link, router
from packets import gbps, ls_tlv, tlv, u8, u32
from timelines import columns, export_link, export_node, timed

INTEROP = CAPTURES / "faults" / "interop"
SWAPPED, BITS = "with the byte order swapped", "if bits were sent for bytes"
DIVIDED = "if bytes were taken for bits and divided by 8"
INTEGER, FLOAT = "read as an integer, not a float", "read as a float, not an integer"
SUBLINK = tlv(19, p.u16(0x8000))


def octets(value):
    """Gbit/s, or the octets themselves."""
    return value if isinstance(value, bytes) else gbps(value)


def load(maximum=None, used=None):
    return b"".join(tlv(code, octets(value)) for code, value in [(9, maximum), (39, used)]
                    if value is not None)


def swapped(value):
    return octets(value)[::-1]


def as_integer(gigabits):
    return u32(round(gigabits * 1e9 / 8))


def as_float(number):
    return struct.pack(">f", number)


def slots(wire, group=7):
    return tlv(p.FLEXE, u32(group << 12 | 0x10), wire if isinstance(wire, bytes) else u32(wire))


def pair(tlvs, **options):
    """A and B, which both send what the function gives for the other."""
    return p.pcap(router(1, *tlvs(2), **options), router(2, *tlvs(1), **options))


def plain(*subtlvs):
    return pair(lambda to: [link(to, *subtlvs, ids=(1, 1))])


def port(own, *each, count=2, ids=None):
    """Port 101, with sub-interfaces from 21."""
    numbers = range(21, 21 + count)
    return pair(lambda to: [p.phys_tlv(101, ids or numbers, own, to=to),
                            *(link(to, *each, ids=(n, n)) for n in numbers)])


def bundle(to, *loads, parent=b"", color=1, first=201):
    return p.bundle(*(p.descriptor([n], colors(color), values, p.labels(1000 + n))
                      for n, values in enumerate(loads, first)),
                    flags=p.EXCLUSIVE, parent=parent, to=to)


def vtn(own, *loads, color=1):
    return pair(lambda to: [definition(128, [1]), link(to, colors(1), own, ids=(1, 1)),
                            bundle(to, *loads, color=color)])


def channelized(interface, free, *sublinks):
    return pair(lambda to: [link(to, load(interface, 0), slots(free), ids=(1, 1)),
                            *(link(to, SUBLINK, load(size, 0), ids=(n, n))
                              for n, size in enumerate(sublinks, 11))])


def exported(*tlvs):
    return timed((0, export_node(1), export_node(2), export_link(1, 2, *tlvs), export_link(2, 1)))


def messages(tshark, capture, severity="warning"):
    """The first message of each rule."""
    return {item["rule"].removeprefix("lsext."): item["message"]
            for item in reversed(tshark.report(capture, "check")["findings"])
            if item["severity"] == severity}


ABSURD, OVER = "bandwidth-absurd", "utilization-exceeds-maximum"
MEMBER, SUB, UNITS = "member-exceeds-link", "subinterface-exceeds-port", "port-bandwidth-units"
SLOTS, SUBLINKS = "flexe-slots-exceed-link", "flexe-sublinks-exceed-link"

# The capture, its one rule, the value on the wire, and the mistake with the value that was meant.
MISTAKES = {
    "the issue's slots": (INTEROP / "flexe-slots-byte-swapped.pcap", SLOTS, "754974720", SWAPPED,
                          "45"),
    "the issue's port": (INTEROP / "port-bandwidth-in-bits.pcap", UNITS, "400 Gbit/s", BITS,
                         "50 Gbit/s"),
    "the issue's IDs": (INTEROP / "port-members-byte-swapped-at-one-end.pcap",
                        "subinterface-no-adjacency", "352321536", SWAPPED, "21"),
    "the issue's member": (INTEROP / "member-larger-than-link.pcap", MEMBER, "50 Gbit/s"),
    "one slot too many": (plain(load(100), slots(21)), SLOTS, "21 free slots"),
    "slots as a float": (plain(load(100), slots(as_float(12))), SLOTS, "1094713344", FLOAT, "12"),
    "slots with no maximum": (plain(slots(12 << 24)), SLOTS, "201326592", SWAPPED, "12"),
    "interface divided": (plain(load(12.5), slots(16)), SLOTS, "12.5 Gbit/s", DIVIDED,
                          "100 Gbit/s"),
    "sub-links add up": (channelized(100, 0, 60, 45), SUBLINKS, "105 Gbit/s"),
    "sub-link in bits": (channelized(100, 13, 10, 200), SUBLINKS, "200 Gbit/s", BITS, "25 Gbit/s"),
    "swapped to negative": (plain(load(swapped(100))), ABSURD, "0xb7433a50", SWAPPED, "100 Gbit/s"),
    "swapped to tiny": (plain(load(swapped(1))), ABSURD, "0x286bee4c", SWAPPED, "1 Gbit/s"),
    "1G as an integer": (plain(load(as_integer(1))), ABSURD, "0x07735940", INTEGER, "1 Gbit/s"),
    "10G as an integer": (plain(load(as_integer(10))), ABSURD, "33.9441 Mbit/s", INTEGER,
                          "10 Gbit/s"),
    "25G as an integer": (plain(load(as_integer(25))), ABSURD, "0xba43b740", INTEGER, "25 Gbit/s"),
    "too fast": (plain(load(3.21e9)), ABSURD, "3.21e+06 Tbit/s"),
    "infinite": (plain(load(u32(0x7f800000))), ABSURD, "0x7f800000"),
    "load in bits": (plain(load(100, 8 * 23.5)), OVER, "188 Gbit/s", BITS, "23.5 Gbit/s"),
    "load far over": (plain(load(10, 90)), OVER, "90 Gbit/s"),
    "load swapped": (plain(load(100, swapped(20))), ABSURD, "0xf902154f", SWAPPED, "20 Gbit/s"),
    "load as an integer": (plain(load(10, as_integer(1.234))), ABSURD, "0x0931ab10", INTEGER,
                           "1.234 Gbit/s"),
    "member in bits": (vtn(load(100), load(200)), MEMBER, "200 Gbit/s", BITS, "25 Gbit/s"),
    "members in bits": (vtn(load(8), *[load(8)] * 8),
                        MEMBER, "64 Gbit/s", BITS, "8 Gbit/s"),
    "member swapped": (vtn(load(100), load(swapped(40))), "te.bad_bandwidth", "0xf902954f", SWAPPED,
                       "40 Gbit/s"),
    "member as an integer": (vtn(load(100), load(as_integer(2))), ABSURD, "0x0ee6b280", INTEGER,
                             "2 Gbit/s"),
    "member's load": (vtn(load(100), load(10, 32)), OVER, "32 Gbit/s", BITS, "4 Gbit/s"),
    "sub-interface too large": (port(load(10, 1), load(100, 1)), SUB, "100 Gbit/s"),
    "sub-interface in bits": (port(load(25, 1), load(200, 1)), SUB, "200 Gbit/s", BITS,
                              "25 Gbit/s"),
    "port divided": (port(load(12.5, 1), load(100, 1)), SUB, "12.5 Gbit/s", DIVIDED, "100 Gbit/s"),
    "port in Mbit/s": (port(load(as_float(50000), 0), load(50, 0)), SUB, "400 kbit/s",
                       "if megabits were sent for bytes", "50 Gbit/s"),
    "port in bits": (port(load(80, 8), load(10, 1), count=1), UNITS, "80 Gbit/s", BITS,
                     "10 Gbit/s"),
    "port's load in bits": (port(load(100, 24), load(100, 3)), UNITS, "24 Gbit/s", BITS,
                            "3 Gbit/s"),
    "port's load over": (port(load(50, 160), load(50, 20)), OVER, "160 Gbit/s", BITS, "20 Gbit/s"),
    "port as an integer": (port(load(as_integer(10), 1), load(10, 1)), ABSURD, "33.9441 Mbit/s",
                           INTEGER, "10 Gbit/s"),
    "copies of a port": (
        pair(lambda to: [p.phys_tlv(101, [21], load(50, 1), to=to),
                         link(to, p.phys_subtlv(101, load(400, 1)), ids=(21, 21))]),
        "phys-disagreement", "400 Gbit/s", BITS, "50 Gbit/s"),
    "port's ID": (
        pair(lambda to: [p.phys_tlv(101, [21], load(50, 1), to=to),
                         link(to, p.phys_subtlv(101 << 24, load(50, 1)), ids=(21, 21))]),
        "subinterface-two-ports", "1694498816", SWAPPED, "101"),
    "unknown ID": (port(load(50, 1), ids=[23 << 24]), "subinterface-no-adjacency", "385875968"),
    "group's number": (
        p.pcap(router(1, link(2, slots(1, group=100))), router(2, link(1, slots(1, group=25600)))),
        "flexe-group-mismatch", "25600", SWAPPED, "100"),
    "SID index": (
        pair(lambda to: [link(to), capability(tlv(2, u8(0x80), p.u24(8000), tlv(1, p.u24(16000)))),
                         tlv(135, u32(0), u8(0x40 | 32, 192, 0, 2, to, 8),
                             tlv(3, u8(0x40, 0), u32(to << 24)))]),
        "sid-outside-srgb", "33554432", SWAPPED, "2"),
    "queue depth": (p.bgp_capture(p.queue_update(depth=0xe8030000)), "queue.absurd", "3892510720",
                    SWAPPED, "1000"),
    "queue depth as a float": (p.bgp_capture(p.queue_update(depth=0x447a0000)), "queue.absurd",
                               "1148846080", FLOAT, "1000"),
    "queue length": (p.bgp_capture(p.queue_update(length=0x20000)), "queue.overflow", "131072",
                     SWAPPED, "512"),
    "true overflow": (p.bgp_capture(p.queue_update(length=1100, depth=1024)), "queue.overflow",
                      "1100"),
    "BGP-LS link": (exported(ls_tlv(1089, swapped(10))), ABSURD, "0xf902954e", SWAPPED,
                    "10 Gbit/s"),
    "BGP-LS load": (exported(ls_tlv(1089, gbps(10)), ls_tlv(1120, gbps(56))), OVER, "56 Gbit/s",
                    BITS, "7 Gbit/s"),
    "BGP-LS member": (exported(ls_tlv(1089, gbps(40)),
                               ls_tlv(1172, u32(9), ls_tlv(1089, gbps(80)))),
                      MEMBER, "80 Gbit/s", BITS, "10 Gbit/s"),
}


@pytest.mark.parametrize("name", MISTAKES)
def test_a_mistake_is_found_and_named_with_both_values(tshark, name):
    capture, rule, sent, *hint = MISTAKES[name]
    found = messages(tshark, capture)
    assert list(found) == [rule]
    assert sent in found[rule]
    guesses = [clause for clause in found[rule].split("; ")[1:] if not clause.startswith("it ")]
    assert [(guess[:len(hint[0])], guess.split(" is ")[-1]) if hint else guess
            for guess in guesses] == ([tuple(hint)] if hint else [])


def test_swapped_colours(tshark):
    found = messages(tshark, vtn(b"", b"", color=25))
    assert found["vtn-member-orphan"].endswith(f"{SWAPPED}, it has colour 1")
    assert found["vtn-parent-union"].endswith(f"{SWAPPED}, the members have colour 1")
    assert SWAPPED not in "".join(messages(tshark, vtn(b"", b"", color=2)).values())


def test_a_swapped_parent_id(tshark):
    parent = pair(lambda to: [definition(128, [1]), link(to, colors(1), ids=(5, 5)),
                              bundle(to, b"", parent=p.link_ids(5 << 24))])
    assert messages(tshark, parent, "note")["vtn-parent-unknown"].endswith(
        f"{SWAPPED}, the parent's ID 83886080 is 5")


@pytest.mark.parametrize("near, far, hint", [
    (80, 10, f"{BITS}, it is 10 Gbit/s"), (100, 12.5, f"{DIVIDED}, the latter is 100 Gbit/s"),
    (100, 10, None)])
def test_a_router_with_all_its_bandwidths_in_one_wrong_unit(tshark, near, far, hint):
    capture = p.pcap(*(router(n, p.phys_tlv(101, [21], load(size, 0), to=3 - n),
                              link(3 - n, load(size, 0), ids=(21, 21)))
                       for n, size in [(1, near), (2, far)]))
    assert [(item["rule"], item["severity"], item["message"].split("; ")[1])
            for item in tshark.report(capture, "check")["findings"]] == \
        [("link-bandwidth-units", "note", hint)] * bool(hint)


SOUND = {
    "no maximum": plain(load(used=70), slots(80)),
    "a maximum of 0": vtn(load(0, 5), load(10)),
    "a slight overshoot": plain(load(100, 104)),
    "a decayed average": plain(load(1, u32(0x11111111))),
    "a modem": plain(load(9.6e-6, 1e-9)),
    "a large bundle": plain(load(64 * 1600)),
    "every slot free": plain(load(400), slots(80)),
    "every slot taken": channelized(100, 0, 35, 65),
    "a sub-link with no interface": plain(SUBLINK, load(50)),
    "a member that fills its link": vtn(load(100), load(100)),
    "shaped sub-interfaces": port(load(100, 7), load(10, 3.5)),
    "eight equal loads": port(load(100, 8), load(100, 1), count=8),
    "a deep queue": p.bgp_capture(p.queue_update(depth=10_000_000, length=9_000_000)),
}


@pytest.mark.parametrize("name", SOUND)
def test_what_real_routers_send_is_no_finding(tshark, name):
    assert tshark.report(SOUND[name], "check")["findings"] == []


def test_oversubscribed_members_are_a_note(tshark):
    capture = vtn(load(100), load(60), load(60))
    assert messages(tshark, capture) == {}
    assert "add up to 120 Gbit/s" in messages(tshark, capture, "note")[MEMBER]


def test_a_lone_sub_interface_may_carry_an_eighth(tshark):
    capture = port(load(100, 40), load(100, 5), count=1)
    assert messages(tshark, capture) == {} and UNITS in messages(tshark, capture, "note")


def test_the_value_shown_is_the_one_on_the_wire(tshark):
    report = tshark.report(INTEROP / "flexe-slots-byte-swapped.pcap", "flexe")
    assert columns(report["interfaces"], "available_slots") == [(754974720,)] * 2


def members_on_port(size):
    return pair(lambda to: [
        definition(128, [1]), p.phys_tlv(101, [21, 22], load(50, 0), to=to),
        *(link(to, colors(1), ids=(n, n)) + bundle(to, load(size), parent=p.link_ids(n), first=n)
          for n in (21, 22))])


def overbooking(report):
    return [text[text.index("(") + 1:text.index(")")] for text in report["caveats"]
            if "room for" in text]


@pytest.mark.parametrize("capture, options, gigabits, caveat", [
    (INTEROP / "member-larger-than-link.pcap", ",algo=128", 10, "a member of 50"),
    (vtn(load(10, 7), load(50, 1)), ",algo=128", 3, "a member of 50"),
    (vtn(load(100, 95), load(50, 1)), ",algo=128", 49, None),
    (vtn(load(100), load(60), load(60)), ",algo=128", 100, "members of 120"),
    (members_on_port(40), ",algo=128", 50, None),
    (members_on_port(80), ",algo=128", 50, "a member of 80"),
    (channelized(100, 12 << 24, 40), "", 100, "free slots of"),
    (channelized(100, 20, 40), "", 100, "free slots of 100"),
    (channelized(100, 13, 10, 200), "", 100, "a FlexE sub-link of 200")], ids=lambda _: "")
def test_headroom_is_held_to_the_link(tshark, capture, options, gigabits, caveat):
    report = tshark.report(capture, f"headroom,A,B{options}")
    assert report["capacity_mbps"] == gigabits * 1000
    assert [text[:len(caveat or "")] for text in overbooking(report)] == [caveat] * bool(caveat)


@pytest.mark.parametrize("capture, options, unused, caveat", [
    (INTEROP / "member-larger-than-link.pcap", "algo=128", [10], "a member of 50 Gbit/s"),
    (members_on_port(80), "algo=128", [50, 50], "a member of 80 Gbit/s"),
    (INTEROP / "flexe-slots-byte-swapped.pcap", "over=flexe", [400], "3.77487e+06 Tbit/s"),
    (channelized(100, 0, 10, 200), "over=sublinks", [10, 90], "sub-link of 200 Gbit/s")],
    ids=lambda _: "")
def test_a_path_is_held_to_the_link(tshark, capture, options, unused, caveat):
    found = tshark.report(capture, f"path,A,B,{options}")
    assert [path["bottleneck_mbps"] / 1000 for path in found["paths"]] == unused
    refused = tshark.report(capture, f"path,A,B,{options},bw={max(unused) + 1}G")
    assert not refused["reachable"]
    assert caveat in overbooking(found)[0] and caveat in overbooking(refused)[0]


def test_a_port_that_may_be_in_bits_is_a_caveat(tshark):
    for name in ("headroom", "path"):
        report = tshark.report(INTEROP / "port-bandwidth-in-bits.pcap", f"{name},A,B")
        assert sum("in bits" in text for text in report["caveats"]) == 1


@pytest.mark.parametrize("rule, sound, wrong", [
    (OVER, link(2, load(10, 5)), link(2, load(10, 40))),
    (ABSURD, link(2, load(10)), link(2, load(10, swapped(5)))),
    (SLOTS, link(2, load(100), slots(20)), link(2, load(100), slots(21))),
    (MEMBER, link(2, load(10)) + p.bundle(p.descriptor([9], load(10))),
     link(2, load(10)) + p.bundle(p.descriptor([9], load(20)))),
    (OVER, link(2, ids=(21, 21)) + p.phys_tlv(101, [21], load(10, 5)),
     link(2, ids=(21, 21)) + p.phys_tlv(101, [21], load(10, 40)))], ids=lambda _: "")
def test_events_say_when_a_value_was_impossible(tshark, rule, sound, wrong):
    capture = timed((0, router(1, sound), router(2, link(1))), (10, router(1, wrong, sequence=2)),
                    (40, router(1, sound, sequence=3)), (60, router(2, link(1), sequence=2)))
    events = [event for event in tshark.report(capture, "events")["events"] if event["rule"]]
    assert columns(events, "kind rule held_seconds") == [("finding-raised", rule, 30),
                                                         ("finding-cleared", rule, 30)]
