"""Where a packet for an address ends, and which route each router takes for it."""
import pytest

import packets as p
import wires as w
from networks import router, system
from packets import address, ls_tlv, lsp, pcap, tlv, u8, u16, u24, u32
from prefix_packets import bits, flags, reach, reach_entry
from routing import (algorithms, area, ask, delay, fad, has_caveat, letter, locator, sid, srgb,
                     te_metric, to, ways)

R_FLAG = flags(0x40)


def routes_of(answer):
    return {route["prefix"]: (route["metric"], route["type"],
                              "".join(letter(hop["neighbor"]) for hop in route["next_hops"]))
            for route in answer["routes"]}


def lost(answer, key):
    return ["".join(map(letter, way["path"])) for way in answer[key]]


def chain(a=b"", b1=b"", b2=b"", c=b"", levels=(1, 2)):
    """A in level 1, the border B, and C in level 2, each with the TLVs given."""
    frames = {1: [router(1, area(1), to(2), a, level=1),
                  router(2, area(1), to(1), b1, level=1, attached=True)],
              2: [router(2, area(1), to(3), b2), router(3, area(2), to(2), c)]}
    return pcap(*(frame for level in levels for frame in frames[level]))


def star(*tlvs):
    """A, with a link to each of B, C and so on, which have the TLVs given."""
    return pcap(router(1, *(to(n) for n in range(2, len(tlvs) + 2))),
                *(router(n, to(1), own) for n, own in enumerate(tlvs, 2)))


def test_a_summary_drops_what_it_has_no_longer_match_for(tshark):
    frames = chain(a=reach("10.1.1.0/24", metric=5), b2=reach("10.1.0.0/16"), c=reach("0.0.0.0/0"))
    inside, beside = ask(tshark, frames, "path,C,10.1.1.9", "path,C,10.1.2.9")
    assert (ways(inside), inside["metric"], inside["destination"]) == (["CBA"], 25, system(1))
    assert [hop["prefix"] for hop in inside["paths"][0]["hops"]] == ["10.1.0.0/16", "10.1.1.0/24"]
    assert (lost(beside, "drops"), beside["computed"], beside["complete"]) == (["CB"], True, True)


def test_a_leak_does_not_make_a_subnet_a_summary(tshark):
    frames = chain(b1=reach("10.5.0.5/32", down=True), b2=reach("10.5.0.0/24"),
                   c=reach("10.5.0.5/32"))
    assert ways(ask(tshark, frames, "path,C,10.5.0.9")[0]) == ["CB"]


def test_a_summary_outlives_the_equal_prefix_within_it(tshark):
    """RFC 1195, 3.2"""
    frames = pcap(router(1, area(1), to(2), reach("10.1.0.0/16"), level=1),
                  router(4, area(1), to(2), reach("10.1.1.0/24"), level=1),
                  router(2, area(1), to(1), to(4), level=1, attached=True),
                  router(2, area(1), to(3), reach("10.1.0.0/16", R_FLAG)),
                  router(3, area(2), to(2)))
    one, both = ask(tshark, frames, "path,C,10.1.1.1,down=A", "rib,C,down=A,down=D")
    assert (ways(one), both["routes"]) == (["CBD"], [])


def test_flags_show_a_prefix_to_be_the_borders_own(tshark):
    frames = chain(a=reach("10.9.9.9/32"), b2=reach("10.9.9.9/32", flags(0)))
    assert list(map(ways, ask(tshark, frames, "path,C,10.9.9.9", "path,C,10.9.9.9,down=A"))) == \
        [["CB"], ["CB"]]


def test_a_leak_without_the_up_down_bit_loops(tshark):
    """RFC 5302, 2: each border has the prefix only from the other."""
    copy = reach("10.0.0.0/24", R_FLAG)
    frames = pcap(router(1, area(1), to(3), level=1),
                  router(2, area(1), to(3), level=1), router(2, area(1), to(3), copy),
                  router(3, area(1), to(1), to(2), copy, level=1), router(3, area(1), to(2)))
    answer, = ask(tshark, frames, "path,A,10.0.0.1")
    assert (answer["reachable"], lost(answer, "loops")) == (False, ["ACBC"])
    assert answer["reason"] == "Traffic loops: C > B > C"


@pytest.mark.parametrize("frames, question", [
    (chain(b1=reach("0.0.0.0/0"), levels=[1]), "A,10.7.0.1"),
    (chain(b2=reach("10.1.0.0/16") + reach("10.2.0.1/32", R_FLAG), levels=[2]), "C,10.1.0.1"),
    (chain(c=reach("10.7.0.0/24")), "A,10.7.0.1,level=1")], ids=["level-2", "level-1", "left-out"])
def test_a_level_that_is_not_known_neither_delivers_nor_drops(tshark, frames, question):
    answer, = ask(tshark, frames, f"path,{question}")
    assert (answer["computed"], answer["complete"], answer["paths"], answer["drops"]) == \
        (False, False, [], [])


def test_an_address_in_a_locator_leaves_an_area_by_the_default_route(tshark):
    """RFC 9352, 5"""
    member = algorithms(128) + fad(128)
    answer, = ask(tshark, chain(b2=member, c=member + locator("fc00:3::/48", 128)),
                  "path,A,fc00:3::1")
    assert (ways(answer), answer["algorithm"]) == (["ABC"], 128)
    assert has_caveat(answer, "by a route of algorithm 0: A")


def narrow(code, prefix, metric):
    network, length = prefix.split("/")
    return tlv(code, u8(metric, 0x80, 0x80, 0x80), address(network),
               u32(0xffffffff << 32 - int(length) & 0xffffffff))


def test_an_external_metric_is_compared_before_the_distance(tshark):
    """RFC 1195, 3.10.2"""
    frames = pcap(router(1, to(2, metric=1), to(3, metric=30)),
                  router(2, to(1), narrow(130, "10.1.0.0/16", 0x40 | 5),
                         narrow(130, "10.2.0.0/16", 0x40 | 1), narrow(130, "10.3.0.0/16", 5)),
                  router(3, to(1), narrow(130, "10.1.0.0/16", 0x40 | 4),
                         narrow(128, "10.2.0.0/16", 60), narrow(130, "10.3.0.0/16", 4)))
    routes = routes_of(*ask(tshark, frames, "rib,A"))
    assert {prefix: route[1:] for prefix, route in routes.items()} == {
        "10.1.0.0/16": ("l2-external", "C"), "10.2.0.0/16": ("l2-intra-area", "C"),
        "10.3.0.0/16": ("l2-external", "B")}


@pytest.mark.parametrize("order", [1, -1])
def test_a_routes_type_does_not_depend_on_the_order_of_tlvs(tshark, order):
    twice = [narrow(130, "10.1.0.0/16", 10), reach("10.1.0.0/16")][::order]
    assert routes_of(*ask(tshark, star(b"".join(twice)), "rib,A")) == \
        {"10.1.0.0/16": (20, "l2-intra-area", "B")}


def test_prefix_keeps_the_longest_match_or_what_is_within(tshark):
    frames = star(reach("10.0.0.0/8") + reach("2001:db8::/32"),
                  reach("10.1.0.0/16") + reach("10.1.2.0/24"))
    answers = ask(tshark, frames, *(f"rib,A,prefix={text}" for text in (
        "10.1.3.1", "10.1.0.0/16", "2001:db8::1", "11.0.0.1")))
    assert [list(routes_of(answer)) for answer in answers] == \
        [["10.1.0.0/16"], ["10.1.0.0/16", "10.1.2.0/24"], ["2001:db8::/32"], []]


@pytest.mark.parametrize("count", [2, 40])
def test_anycast_goes_to_each_nearest_advertiser(tshark, count):
    frames = pcap(lsp(*(to(n) for n in range(2, count + 2)), source=1),
                  *(lsp(to(1), srgb((16000, 100)), sid("10.9.9.9/32", 9, flags=0x20), source=n)
                    for n in range(2, count + 2)))
    path, rib = ask(tshark, frames, f"path,{system(1)},10.9.9.9", f"rib,{system(1)}")
    route, = rib["routes"]
    assert (path["path_count"], path["destination"], len(route["advertised_by"])) == \
        (count, None, count)
    assert [hop["label"] for hop in route["next_hops"]] == [16009] * count


def test_two_indexes_for_one_prefix_give_no_label(tshark):
    answer, = ask(tshark, star(*(srgb((16000, 100)) + sid("10.9.9.9/32", index, flags=0x20)
                                 for index in (70, 71))), "rib,A")
    assert [hop["label"] for hop in answer["routes"][0]["next_hops"]] == [None, None]
    assert has_caveat(answer, "another index")


def test_a_next_hop_without_sr_for_ipv6_gets_a_caveat(tshark):
    """RFC 8667, 3.1"""
    ipv4_alone = srgb((16000, 100)).replace(u8(0xc0), u8(0x80))
    frames = star(ipv4_alone + sid("2001:db8::2/128", 2, flags=0x60) + sid(2, 3, flags=0x60))
    assert [has_caveat(answer, "SR capability") for answer in ask(
        tshark, frames, "rib,A,prefix=10.0.0.2", "rib,A,prefix=2001:db8::2")] == [False, True]


@pytest.mark.parametrize("bad", [
    tlv(135, u32(10), u8(33), bytes(5)), tlv(135, u32(10), u8(24, 10)),
    tlv(236, u32(10), u8(0, 129), bytes(17)),
    tlv(128, u8(10, 0x80, 0x80, 0x80), address("10.9.0.0"), address("255.0.255.0")),
    tlv(135, reach_entry("10.1.0.0/16", tlv(3, u8(0))))])
def test_a_malformed_prefix_is_skipped_with_a_finding(tshark, bad):
    frames = star(reach("10.1.0.0/16") + bad + reach("10.2.0.0/16"))
    rib, check = ask(tshark, frames, "rib,A", "check")
    assert (list(routes_of(rib)), rib["complete"]) == (["10.1.0.0/16", "10.2.0.0/16"], False)
    assert w.rules(rib["notes"]) == ["lsp-malformed"]
    assert "lsp-malformed" in w.rules(check["findings"])


def addressed(neighbor, number, local, remote=None, *more, metric=10):
    return to(neighbor, tlv(6, address(local)), tlv(8, address(remote)) if remote else b"", *more,
              ids=(number, number), metric=metric)


PARALLEL = pcap(
    router(1, addressed(2, 1, "10.0.0.0", "10.0.0.1", delay(300), te_metric(7)),
           addressed(2, 2, "10.0.0.2", None, tlv(33, u32(450))), addressed(2, 3, "10.0.0.4"),
           reach("10.0.0.0/31"), reach("10.0.0.2/31")),
    router(2, addressed(1, 1, "10.0.0.1"), addressed(1, 2, "10.0.0.3"), addressed(1, 3, "10.0.0.5"),
           reach("10.0.0.0/31"), reach("10.0.0.2/31"), reach("10.2.2.2/32")))


def test_a_hop_has_its_neighbours_address_and_delay(tshark):
    answer, = ask(tshark, PARALLEL, "path,A,B")
    assert [(path["delay_us"], hop["local_address"], hop["neighbor_address"], hop["te_metric"])
            for path in answer["paths"] for hop in path["hops"]] == [
        (300, "10.0.0.0", "10.0.0.1", 7), (450, "10.0.0.2", "10.0.0.3", None),
        (None, "10.0.0.4", "10.0.0.5", None)]


@pytest.mark.parametrize("name", ["2", "10.0.0.2", "10.0.0.3"])
def test_one_of_parallel_links_is_down(tshark, name):
    answers = ask(tshark, PARALLEL, f"path,A,B,down=A/B#{name}", f"path,B,A,down=A/B#{name}")
    assert [[path["hops"][0]["local_id"] for path in answer["paths"]] for answer in answers] == \
        [[1, 3], [1, 3]]


def test_a_link_that_the_routers_lack_is_an_error(tshark):
    done = tshark.run(PARALLEL, "-q", "-z", "lsext,path,A,B,down=A/B#9", check=False)
    assert done.returncode == 1 and 'no link to B with the local ID or address "9"' in done.stderr


def test_a_link_that_is_down_takes_its_subnet_along(tshark):
    rib, subnet, loopback = ask(tshark, PARALLEL, "rib,A,down=A/B#1", "path,A,10.0.0.1,down=A/B#1",
                                "path,A,10.2.2.2,down=B")
    assert list(routes_of(rib)) == ["10.0.0.2/31", "10.2.2.2/32"]
    assert not subnet["reachable"] and "on a link that is down" in subnet["reason"]
    assert "B advertises 10.2.2.2/32, but is down" in loopback["reason"]


def test_a_subnet_that_may_be_down_gets_a_caveat(tshark):
    frames = pcap(router(1, to(2), reach("10.0.0.0/31"), reach("10.1.0.0/24")),
                  router(2, to(1), reach("10.0.0.0/31")))
    assert [has_caveat(answer, "may be the subnet") for answer in ask(
        tshark, frames, "path,A,10.0.0.1,down=A/B", "path,A,10.1.0.1,down=A/B")] == [True, False]


def test_the_address_of_a_failed_router_is_not_delivered_on_its_lan(tshark):
    lan, subnet = (2, 1), reach("10.0.0.0/24")
    frames = pcap(router(1, to(2)), router(2, to(1), to(lan, tlv(6, address("10.0.0.2"))), subnet),
                  router(3, to(lan, tlv(6, address("10.0.0.3"))), subnet),
                  lsp(to(2, metric=0), to(3, metric=0), source=lan))
    host, failed = ask(tshark, frames, "path,A,10.0.0.9,down=C", "path,A,10.0.0.3,down=C")
    assert (ways(host), lost(failed, "drops")) == (["AB"], ["AB"])


def test_the_end_sid_comes_with_the_locator(tshark):
    def end_sid(behavior, text):
        return tlv(5, u8(0), u16(behavior), address(text), u8(0))
    sids = end_sid(19, "fc00:2::d4") + end_sid(1, "fc00:2::e")
    own = tlv(27, u16(0), u32(0), u8(0, 0, 32), bits("fc00:2::/32")[1], u8(len(sids)), sids)
    answer, = ask(tshark, star(own), "path,A,B")
    assert (answer["prefix"], answer["locator"], answer["end_sid"]) == \
        ("fc00:2::/32", "fc00:2::/32", "fc00:2::e")


# OSPF, from BGP-LS

INTRA, INTER, EXTERNAL_1, EXTERNAL_2, NSSA_1 = 1, 2, 3, 4, 5


def ospf(links, prefixes, protocol=3):
    """`links` has (area, router, router, metric), and `prefixes` (area, router, prefix, type,
    metric). An external has no area."""
    def scope(area_id):
        return {"protocol": protocol, "node": b"" if area_id is None else ls_tlv(514, u32(area_id))}
    updates = []
    for area_id, *ends, metric in links:
        for near, far in ends, ends[::-1]:
            updates += [w.node(f"0.0.0.{near}", ls_tlv(1026, u8(64 + near)), **scope(area_id)),
                        w.link(f"0.0.0.{near}", f"0.0.0.{far}", ls_tlv(1095, u24(metric)),
                               **scope(area_id))]
    for area_id, owner, prefix, kind, metric in prefixes:
        length, octets = bits(prefix)
        updates.append(w.route(w.nlri(4 if ":" in prefix else 3, f"0.0.0.{owner}", None,
                                      ls_tlv(264, u8(kind)), ls_tlv(265, u8(length), octets),
                                      **scope(area_id)), ls_tlv(1155, u32(metric))))
    near = w.connection()
    return w.capture(*w.handshake(near), *map(near.send, updates), near.send(p.END_OF_RIB))


def ospf_routes(answer):
    return {route["prefix"]: (route["metric"], route["type"],
                              "".join(hop["neighbor_hostname"] for hop in route["next_hops"]))
            for route in answer["routes"]}


def test_ospfs_classes(tshark):
    """RFC 2328, 11 and 16.4"""
    frames = ospf([(0, 1, 2, 1), (0, 1, 3, 50)], [
        (0, 2, "10.1.0.0/16", INTER, 1), (0, 3, "10.1.0.0/16", INTRA, 9),
        (None, 2, "10.2.0.0/16", EXTERNAL_1, 1), (0, 3, "10.2.0.0/16", INTER, 9),
        (None, 2, "10.3.0.0/16", EXTERNAL_2, 1), (None, 3, "10.3.0.0/16", EXTERNAL_1, 9),
        (None, 2, "10.4.0.0/16", EXTERNAL_2, 9), (None, 3, "10.4.0.0/16", EXTERNAL_2, 8),
        (None, 2, "10.5.0.0/16", EXTERNAL_2, 0xffffff)])
    assert ospf_routes(*ask(tshark, frames, "rib,A")) == {
        "10.1.0.0/16": (59, "intra-area", "C"), "10.2.0.0/16": (59, "inter-area", "C"),
        "10.3.0.0/16": (59, "external-1", "C"), "10.4.0.0/16": (8, "external-2", "C")}


@pytest.mark.parametrize("protocol, prefix, expected", [
    (6, "2001:db8::/32", (101, "external-1", "B")), (3, "10.0.0.0/8", (2, "external-1", "C"))])
def test_an_external_in_the_backbone_and_in_another_area(tshark, protocol, prefix, expected):
    """RFC 2328, 16.4.1; RFC 5340, 4.8.5"""
    answer, = ask(tshark, ospf([(1, 1, 2, 100), (0, 1, 3, 1)], [
        (None, owner, prefix, EXTERNAL_1, 1) for owner in (2, 3)], protocol), "rib,A")
    assert ospf_routes(answer) == {prefix: expected}
    assert has_caveat(answer, "RFC1583Compatibility") == (protocol == 3)


def test_an_nssa(tshark):
    """B translates A's external, and keeps its own out of A's area."""
    frames = ospf([(1, 1, 2, 10), (0, 2, 3, 10)], [
        (1, 1, "20.0.0.0/8", NSSA_1, 5), (None, 2, "20.0.0.0/8", EXTERNAL_1, 5),
        (None, 2, "90.0.0.0/8", EXTERNAL_2, 5)])
    inner, border, path, failed = ask(tshark, frames, "rib,A", "rib,B", "path,C,20.1.1.1",
                                      "path,C,20.1.1.1,down=A")
    assert list(ospf_routes(inner)) == ["20.0.0.0/8"]
    assert ospf_routes(border)["20.0.0.0/8"] == (15, "nssa-1", "A")
    assert (path["destination_hostname"], failed["reachable"]) == ("A", False)
