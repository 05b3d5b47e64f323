"""The TED that is built from Node, Link and Prefix NLRIs."""
import random

import pytest

import packets as p
import wires as w
from harness import CAPTURES
from networks import router, system
from packets import address, gbps, ls_tlv, u8, u16, u24, u32, words
from timelines import export_link
from wires import A, B, connection, link, metric, nlri, node, pair, reports, route, rows, rules


def reports_of(tshark, messages, *requests):
    return reports(tshark, [connection().send(messages)], *requests)


def metrics(topology):
    return rows(topology["links"], "from_hostname to_hostname metric")


def test_nodes_and_links(tshark):
    addresses = ls_tlv(259, address("198.51.100.1")) + ls_tlv(260, address("198.51.100.2"))
    found = reports_of(tshark, b"".join([
        node(1, ls_tlv(1024, u8(0x80))), node(2), route(nlri(1, (2, 1))),
        link(1, 2, w.ids(7, 8), ls_tlv(1095, u8(0xc5)), ls_tlv(1089, gbps(100)),
             ls_tlv(1120, gbps(30)), descriptors=addresses),
        link(2, 1, ls_tlv(1095, u16(300)), descriptors=w.ids(8, 7)),
        link(2, (2, 1), metric(70000), descriptors=w.ids(9, 0) + ls_tlv(263, u16(2))),
        route(nlri(2, (2, 1), 2, ls_tlv(263, u16(2))))]), "topology")
    assert (found["database"], found["complete"], found["notes"]) == ("bgpls", True, [])
    assert rows(found["nodes"], "id hostname pseudonode levels overloaded") == [
        (system(1), "A", False, [2], True), (system(2), "B", False, [2], False),
        (system((2, 1)), None, True, [2], False)]
    assert rows(found["links"], "metric topology two_way local_id local_address max_mbps "
                "utilized_mbps") == [
        (5, 0, True, 7, "198.51.100.1", 100000, 30000), (300, 0, True, 8, None, None, None),
        (70000, 2, True, 9, None, None, None), (0, 2, True, None, None, None, None)]
    assert [row["remote_id"] for row in found["links"]] == [8, 7, None, None]


def test_the_default_database_is_is_is_if_there_is_an_lsp(tshark):
    frames = [router(3), connection().send(pair())]
    found = reports(tshark, frames, "topology", "topology,db=bgpls", f"topology,speaker={A}")
    assert [(report["database"], len(report["nodes"])) for report in found] == [
        ("isis", 1), ("bgpls", 2), ("bgpls", 2)]


def test_ospf_and_egress_peers(tshark):
    ospf = {"protocol": 3, "node": ls_tlv(514, address("0.0.0.1"))}
    one, two, lan = "10.0.0.1", "10.0.0.2", "10.0.0.1:198.51.100.1"
    messages = b"".join([
        node(one, **ospf), node(two, **ospf), node(lan, **ospf),
        *(link(*ends, metric(1), ls_tlv(1089, gbps(10)), **ospf)
          for ends in [(one, lan), (lan, one), (two, lan), (lan, two)]),
        route(nlri(2, one, "203.0.113.9", protocol=7, id_tlv=516))])
    topology, headroom = reports_of(tshark, messages, "topology", f"headroom,{one},{two}")
    assert rows(topology["nodes"], "id pseudonode") == [(one, False), (two, False), (lan, True)]
    assert topology["unheard"] == ["203.0.113.9"]
    assert (topology["complete"], topology["notes"]) == (True, [])
    assert (one, "203.0.113.9", None) in rows(topology["links"], "from to metric")
    assert headroom["capacity_mbps"] == 10000


def test_packed_nlris_path_ids_and_route_distinguishers(tshark):
    both = [nlri(2, 1, 2), nlri(2, 2, 1)]
    in_vpn = [nlri(kind, *ends, rd=u16(0, 1) + u32(2)) for kind, *ends in [(1, 1), (2, 1, 2)]]
    found = reports_of(tshark, b"".join([
        node(1), node(2), route(b"".join(u32(n) + one for n in (1, 2) for one in both), metric(4)),
        p.update(p.withdraw(u32(1), both[0], u32(1), both[1], u32(2), both[1])),
        route(b"".join(in_vpn), metric(9), safi=72)]), "topology")
    assert sorted(metrics(found)) == [("A", "B", 4), ("A", "B", 9)]


def test_a_vtn(tshark):
    def member(number, color, *sids):
        return ls_tlv(1172, u32(number), w.asla(ls_tlv(1173, words([color]))), *sids)

    def label(code, value):
        return ls_tlv(code, u8(0x30, 0, 0, 0), u24(value))
    algorithms = ls_tlv(1035, u8(0, 128))
    fad = ls_tlv(1039, u8(128, 0, 0, 200), ls_tlv(1041, words([40])),
                 ls_tlv(1040, words([2])), ls_tlv(1043, u32(1 << 31)))
    attributes = [metric(10), w.asla(ls_tlv(1173, words([40]))),
                  member(11, 40, label(1099, 16001), label(1102, 16002),
                         ls_tlv(1106, u16(6), bytes(4), address("fc00::1"))), member(12, 3)]
    vtn, check = reports_of(tshark, node(1, algorithms, fad) + node(2, algorithms)
                            + link(1, 2, *attributes) + link(2, 1, *attributes), "vtn", "check")
    found, = vtn["vtns"]
    assert rows([found], "algorithm color priority exclude") == [(128, 40, 200, [2])]
    assert rows(found["members"], "node_hostname member_id") == [("A", 11), ("B", 11)]
    assert rows(found["members"][0]["sids"], "type value") == [
        ("label", 16001), ("label", 16002), ("srv6", "fc00::1")]
    assert check["summary"]["warnings"] == 0  # colour 3 is no VTN's, but there is no E flag


def test_what_bgp_ls_cannot_carry_is_noted(tshark):
    for found in reports_of(tshark, pair(), "flexe", "physical"):
        assert found["interfaces"] == [] and not found["complete"]
        assert "BGP-LS" in found["notes"][0]["message"]


def test_links_without_their_node(tshark):
    found = reports_of(tshark, pair() + p.update(p.withdraw(nlri(1, 2))), "topology")
    assert (found["complete"], rules(found["notes"])) == (False, ["node-nlri-missing"])


def test_two_speakers_that_name_a_link_differently(tshark):
    def side(local, remote, with_ids):
        return (w.ids(local, remote) * with_ids + ls_tlv(259, u8(10, 0, 0, local))
                + ls_tlv(260, u8(10, 0, 0, remote)))

    def export(with_ids, cost, **options):
        return node(1, **options) + node(2, **options) + b"".join(
            link(*ends, cost, ls_tlv(1089, gbps(10)), descriptors=side(*ids, with_ids), **options)
            for ends, ids in [((1, 2), (1, 2)), ((1, 2), (5, 6)),
                              ((2, 1), (2, 1)), ((2, 1), (6, 5))])
    frames = [connection().send(export(True, metric(5))),
              connection(B).send(export(False, ls_tlv(1095, u8(5)), node=ls_tlv(512, u32(9))))]
    found = reports(tshark, frames, "headroom,A,B")
    assert (found["capacity_mbps"], found["notes"]) == (20000, [])


@pytest.mark.parametrize("place, count", [("nlri", 2), ("attribute", 2), (None, 2), (None, 1)])
def test_a_link_that_is_sent_once_for_each_address_family(tshark, place, count):
    def nlris(local, remote, number):
        ids = w.ids(10 * number + local, 10 * number + remote)
        attributes = [ids * (place == "attribute"), metric(1), ls_tlv(1089, gbps(10)),
                      ls_tlv(1173, words([1])), ls_tlv(1172, u32(number), ls_tlv(1173, words([1])))]
        return b"".join(link(local, remote, *attributes, descriptors=ids * (place == "nlri")
                             + ls_tlv(code, address(f"{net}{local}"))
                             + ls_tlv(code + 1, address(f"{net}{remote}")))
                        for code, net in [(259, f"10.0.{number}."), (261, f"fc00:{number}::")])
    fad = ls_tlv(1039, u8(128, 0, 0, 200), ls_tlv(1041, words([1])))
    topology, headroom, check = reports_of(tshark, node(1, fad) + node(2) + b"".join(
        nlris(*ends, number) for ends in [(1, 2), (2, 1)] for number in range(1, count + 1)),
        "topology", "headroom,A,B", "check")
    assert rows(topology["links"], "two_way") == [(True,)] * 2 * count
    assert headroom["capacity_mbps"] == 10000 * count
    assert any("parallel" in str(caveat) for caveat in headroom["caveats"]) == (not place)
    assert "vtn-parent-unknown" not in rules(check["findings"])


def test_one_identifier_with_two_addresses_of_one_family_is_two_links(tshark):
    found = reports_of(tshark, node(1) + node(2) + b"".join(
        link(1, 2, descriptors=w.ids(1, 2) + ls_tlv(259, u8(10, 0, 0, n))) for n in (1, 5)),
        "topology")
    assert rows(found["links"], "local_address") == [("10.0.0.1",), ("10.0.0.5",)]


@pytest.mark.parametrize("loss, is_certain", [("now", False), ("earlier", True), (None, True)])
def test_only_a_loss_in_a_live_session_puts_a_comparison_in_doubt(tshark, loss, is_certain):
    frames = [router(1, p.reach(to=2)), router(2, p.reach(to=1))]
    malformed = route(nlri(3, 2, None, ls_tlv(265, u8(8, 10))), metric(4)[:-1])
    for session, near in ("earlier", connection()), ("now", connection(port=40001)):
        frames += [*w.handshake(near), near.send(pair(metric(3)), p.END_OF_RIB)]
        if session == loss:
            near.send(node(1))
        frames.append(near.send(p.KEEPALIVE if loss else malformed))
    found = reports(tshark, [*frames, 100, near.send(p.KEEPALIVE)], "compare")
    # A malformed attribute leaves its route, whose prefix IS-IS lacks.
    assert rows(found["differences"], "attribute in_doubt") == \
        [("metric", not is_certain)] * 2 + [("prefix", False)] * (loss is None)


@pytest.mark.parametrize("order", [1, -1])
def test_speakers_that_disagree(tshark, order):
    frames = [connection(A).send(pair(metric(1))), connection(B).send(pair(metric(2)))][::order]
    both, second = reports(tshark, frames, "topology", f"topology,speaker={B}")
    assert (metrics(both), rules(both["notes"])) == (
        [("A", "B", 1), ("B", "A", 1)], ["speakers-disagree"])
    assert f"A has a link to {system(2)}" in both["notes"][0]["message"]
    assert (metrics(second), second["notes"]) == ([("A", "B", 2), ("B", "A", 2)], [])


def test_a_live_speaker_outranks_a_stale_one(tshark):
    near = connection(A)
    frames = [*w.handshake(near, [w.restart()]), near.send(pair(metric(1))), near.close(),
              connection(B).send(link(1, 2, metric(2)))]
    assert metrics(reports(tshark, frames, "topology")) == [("A", "B", 2), ("B", "A", 1)]


AGAIN = p.announce(nlri(2, 1, 2))
# Each follows a link from A to B of metric 10: the UPDATE, that link's metrics after it, the note.
MALFORMED = {
    "attribute TLV": (route(nlri(2, 1, 2), metric(3), metric(4)[:-1]), [None], "update-malformed"),
    "path attribute": (p.update(AGAIN, p.link_state(metric(3))[:-1]), [], "update-malformed"),
    "two lists": (p.update(AGAIN, AGAIN, p.link_state(metric(3))), [], "update-malformed"),
    "NLRI": (route(nlri(2, 1, 2) + nlri(2, 1, 3)[:-1], metric(3)), [3], "update-malformed"),
    "descriptor": (route(nlri(2, 1, 3, ls_tlv(259, bytes(3))) + nlri(2, 1, 2), metric(3)), [3],
                   "update-malformed"),
    "no remote node": (route(nlri(2, 1), metric(3)), [10], "update-malformed"),
    "TLV length": (link(1, 2, ls_tlv(1089, bytes(3)), metric(3)), [3], "attribute-malformed"),
}


@pytest.mark.parametrize("faulty, left, rule", MALFORMED.values(), ids=MALFORMED)
def test_a_malformed_update_costs_only_itself(tshark, faulty, left, rule):
    found = reports_of(tshark, pair() + faulty + link(2, 1, metric(7)), "topology")
    assert metrics(found) == [("A", "B", value) for value in left] + [("B", "A", 7)]
    assert (found["complete"], rules(found["notes"])) == (False, [rule])


def test_the_topology_does_not_depend_on_how_it_is_exported(tshark):
    chance = random.Random(7)
    links = {(a, b, n): chance.randrange(1, 4) for a in range(1, 9) for b in range(1, 9)
             for n in range(chance.randrange(3)) if a != b}
    routes = [(nlri(1, n), ls_tlv(1026, u8(64 + n))) for n in range(1, 9)] + [
        (nlri(2, a, b, w.ids(100 * n + b, 100 * n + a)), metric(cost))
        for (a, b, n), cost in links.items()]

    def export(number, share):
        path_id = u32(number) * (number % 2)
        wrap = (lambda update: w.bmp(update, peer=f"10.0.0.{number}")) if number > 2 else bytes
        stream = b"".join(wrap(route(path_id + one, tlv))
                          for one, tlv in chance.sample(share, len(share)))
        near = connection(f"10.0.0.{number}", to=w.BMP_PORT if number > 2 else 179)
        return [near.send(part) for part in p.split(stream, chance.randrange(40, 1400))]
    frames = [frame for number in range(1, 5)
              for frame in export(number, routes if number == 4 else chance.sample(routes, 30))]
    for found in reports(tshark, frames, "topology", "topology,speaker=10.0.0.4"):
        assert found["notes"] == []
        assert sorted(rows(found["links"], "from to local_id metric")) == sorted(
            (system(a), system(b), 100 * n + b, cost) for (a, b, n), cost in links.items())


def test_the_export_of_real_routers(tshark):
    found = reports(tshark, CAPTURES / "lab" / "bgpls.pcap", "topology")
    assert [row["hostname"] for row in found["nodes"]] == [f"r{n}" for n in range(1, 9)]
    assert found["complete"]
    assert ("r2", "r3", 55) in metrics(found)
    assert not {("r5", "r6"), ("r6", "r5")} & {row[:2] for row in metrics(found)}


def test_an_identifier_of_64_bits_is_exact(tshark):
    identifiers = [2**64 - 2, 2**64 - 1]
    updates = [export_link(source, 3 - source, identifier=identifier)
               for identifier in identifiers for source in (1, 2)]
    links = tshark.report(p.bgp_capture(*updates), "topology")["links"]
    assert sorted({link["instance"] for link in links}) == identifiers
