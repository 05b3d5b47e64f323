"""Which of a router's own flags, algorithms and definitions count."""
import pytest

import packets as p
from bgp import wires as w
from packets import ls_tlv, tlv, u8, u16, u32

R_BIT, V6_BIT, OSPFV2, OSPFV3 = 0x08, 0x04, 3, 6
EXCLUDE, INCLUDE_ANY, INCLUDE_ALL, REVERSE_EXCLUDE = 1, 2, 3, 10
A, B, C, D = (f"192.0.2.{number}" for number in range(1, 5))


def square(attributes, protocol=OSPFV3, topology=b""):
    """From A to C it is 20 through B, and 100 through D."""
    nodes = [w.node(router, *tlvs, protocol=protocol) for router, tlvs in attributes.items()]
    links = [w.link(*ends, w.metric(metric), descriptors=topology, protocol=protocol)
             for a, b, metric in [(A, B, 10), (B, C, 10), (A, D, 50), (D, C, 50)]
             for ends in [(a, b), (b, a)]]
    return nodes + links


def flags(of_b, of_others):
    return {router: [ls_tlv(1024, u8(of_b if router == B else of_others))]
            for router in (B, A, C, D)}


@pytest.mark.parametrize("of_b, of_others, protocol, metric", [
    (V6_BIT, R_BIT | V6_BIT, OSPFV3, 100), (0, R_BIT, OSPFV3, 100), (R_BIT, R_BIT, OSPFV3, 20),
    (0, 0, OSPFV3, 20), (V6_BIT, V6_BIT, OSPFV3, 20), (0, R_BIT, OSPFV2, 20)])
def test_the_r_bit(tshark, of_b, of_others, protocol, metric):
    """RFC 5340, 4.8.1"""
    capture = p.bgp_capture(*square(flags(of_b, of_others), protocol))
    assert tshark.report(capture, f"path,{A},{C}")["metric"] == metric


def test_a_router_with_no_flags_has_not_cleared_the_r_bit(tshark):
    capture = p.bgp_capture(*square({**flags(0, R_BIT), B: []}))
    assert tshark.report(capture, f"path,{A},{C}")["metric"] == 20


def test_ospf_has_no_overload_flag_in_a_topology(tshark):
    """RFC 7752, 3.2.1.5"""
    listed = {router: [ls_tlv(263, u16(0xc002 if router == B else 2))] for router in (A, B, C, D)}
    capture = p.bgp_capture(*square(listed, OSPFV2, ls_tlv(263, u16(2))))
    assert tshark.report(capture, f"path,{A},{C},topology=2")["metric"] == 20


def capability(*subtlvs):
    return tlv(242, bytes(5), *subtlvs)


def fad(*constraints):
    return tlv(26, u8(128, 0, 0, 1), *constraints)


BOTH = tlv(19, u8(0, 128))


def path_in_128(tshark, *fragments):
    """A's fragments have these capabilities. The link has colour 0 at both ends."""
    color = tlv(3, u32(1))
    lsps = [p.lsp(capability(*subtlvs), p.reach(color) if number == 0 else b"", fragment=number)
            for number, subtlvs in enumerate(fragments)]
    capture = p.pcap(*lsps, p.lsp(capability(BOTH), p.reach(color, to=1), source=2))
    report = tshark.report(capture, "path,0000.0000.0001,0000.0000.0002,algo=128")
    assert report["computed"]
    return report["reachable"]


def test_the_first_list_of_algorithms_counts(tshark):
    """RFC 8667, 3.2"""
    plain = tlv(19, u8(0))
    assert path_in_128(tshark, [fad(), BOTH, plain])
    assert not path_in_128(tshark, [fad(), plain, BOTH])
    assert not path_in_128(tshark, [fad(), plain], [BOTH])


@pytest.mark.parametrize("rule, colors", [(EXCLUDE, 1), (INCLUDE_ANY, 2), (INCLUDE_ALL, 2),
                                          (REVERSE_EXCLUDE, 1)])
def test_the_first_of_a_repeated_constraint_counts(tshark, rule, colors):
    """RFC 9350, 6.1 to 6.3"""
    empty, pruning = fad(tlv(rule, u32(0))), fad(tlv(rule, u32(colors)))
    assert path_in_128(tshark, [BOTH, empty], [pruning])
    assert not path_in_128(tshark, [BOTH, pruning], [empty])


def test_a_reverse_group_of_a_wrong_length_is_ignored_alone(tshark):
    """RFC 9917, 5"""
    wrong = tlv(REVERSE_EXCLUDE, u8(0, 0, 1))
    assert path_in_128(tshark, [BOTH, fad(wrong)])
    assert not path_in_128(tshark, [BOTH, fad(wrong, tlv(EXCLUDE, u32(1)))])
