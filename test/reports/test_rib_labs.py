"""`rib`, `routes` and `path` against the routing tables of real FRR routers."""
import ipaddress
import json

import pytest

from harness import CAPTURES
from routing import ask, has_caveat

LABS = CAPTURES / "labs"


def truth_of(lab):
    return json.loads((LABS / lab / "truth.json").read_text())


def name_of(lab, router):
    """The OSPF export has no host names."""
    return f"192.0.2.{router[1:]}" if lab == "ospf" else router


def neighbor_of(hop):
    return hop["neighbor_hostname"] or "r" + hop["neighbor"].split(".")[-1]


def tables_of(tshark, lab):
    """Each table of the truth, with lsext's answer for that router and moment."""
    cases = [(f"{name_of(lab, router)},at={state['at']}s", table)
             for state in truth_of(lab)["states"] for router, table in state["routes"].items()]
    answers = ask(tshark, LABS / lab / "capture.pcap", *(f"rib,{case}" for case, _ in cases))
    return [(case, table, answer) for (case, table), answer in zip(cases, answers)]


def as_truth(route, expected):
    """Labels are compared only where the truth has them."""
    found = {"metric": route["metric"], "level": route["level"],
             "via": sorted({neighbor_of(hop) for hop in route["next_hops"]})}
    if "labels" in expected:
        found["labels"] = {neighbor_of(hop): hop["label"] for hop in route["next_hops"]}
    return found


@pytest.mark.parametrize("lab, count", [("areas", 677), ("ipv6", 725), ("operations", 846)])
def test_the_tables_of_isis(tshark, lab, count):
    """A route is null in the truth where FRR departs from the RFCs."""
    seen = 0
    for case, table, answer in tables_of(tshark, lab):
        routes = {route["prefix"]: route for route in answer["routes"] if not route["local"]}
        expected = {prefix: {key: value for key, value in route.items() if key != "backup"}
                    for prefix, route in table.items() if route}
        seen += len(expected)
        assert {prefix: as_truth(route, expected.get(prefix, {}))
                for prefix, route in routes.items() if table.get(prefix, True)} == expected, case
        assert answer["complete"], case
    assert seen == count


def test_the_tables_of_ospf(tshark):
    """FRR exports a link's subnet as the two addresses of its ends, and that of a LAN that is down
    not at all. So a subnet's route is the better of those to its addresses."""
    exact = derived = 0
    for case, table, answer in tables_of(tshark, "ospf"):
        for prefix, expected in table.items():
            within = [route for route in answer["routes"] if ipaddress.ip_network(
                route["prefix"]).subnet_of(ipaddress.ip_network(prefix))]
            if prefix == "198.51.100.72/29":
                assert within == []
                continue
            least = min(route["metric"] for route in within)
            via = {neighbor_of(hop) for route in within if route["metric"] == least
                   for hop in route["next_hops"]}
            assert (least, sorted(via)) == (expected["metric"], expected["via"]), (case, prefix)
            exact += prefix.endswith("/32")
            derived += not prefix.endswith("/32")
        assert has_caveat(answer, "where OSPF may have the link's subnet")
    assert (exact, derived) == (84, 90)


def longest_match(table, address):
    covering = [prefix for prefix in table
                if ipaddress.ip_address(address) in ipaddress.ip_network(prefix)]
    return max(covering, key=lambda prefix: int(prefix.split("/")[1]), default=None)


@pytest.mark.parametrize("lab, family", [("areas", "192.0.2.%s"), ("ipv6", "2001:db8::%s"),
                                         ("operations", "192.0.2.%s")])
def test_each_hop_is_in_that_routers_table(tshark, lab, family):
    cases = [(state, source, family % target[1:]) for state in truth_of(lab)["states"][1:4]
             for source in state["routes"] for target in state["routes"] if source != target]
    answers = ask(tshark, LABS / lab / "capture.pcap",
                  *(f"path,{source},{address},at={state['at']}s"
                    for state, source, address in cases))
    hops = 0
    for (state, source, address), answer in zip(cases, answers):
        ways = answer["paths"] + answer["drops"] + answer["unfinished"]
        assert answer["loops"] == []
        first = state["routes"][source].get(longest_match(state["routes"][source], address), {})
        if first and ways:
            assert {neighbor_of(way["hops"][0]) for way in ways} <= set(first["via"])
        for hop in (hop for way in ways for hop in way["hops"]):
            table = state["routes"][hop["node_hostname"]]
            assert hop["prefix"] == longest_match(table, address)
            assert not table[hop["prefix"]] or neighbor_of(hop) in table[hop["prefix"]]["via"]
            hops += 1
    assert hops > len(cases)


def test_the_longer_match_draws_the_traffic(tshark):
    """r5 redistributes a static 192.0.2.10/31, and no LSP tells where that leads."""
    path, routes, rib = ask(tshark, LABS / "areas" / "capture.pcap", "path,r4,r10,at=84.5s",
                            "routes,r4,at=84.5s", "rib,r4,prefix=192.0.2.10,at=84.5s")
    way, = path["unfinished"]
    assert (path["computed"], [neighbor_of(hop) for hop in way["hops"]]) == (False, ["r5"])
    route, = (route for route in routes["routes"] if route["node_hostname"] == "r10")
    assert [neighbor_of(hop) for hop in route["next_hops"]] == ["r5"]
    assert has_caveat(routes, "by a prefix of their own")
    assert [route["prefix"] for route in rib["routes"]] == ["192.0.2.10/31"]
