# SPDX-License-Identifier: GPL-2.0-or-later
"""Prefixes, and what border routers make of them, as stock Wireshark reads both protocols."""
import ipaddress
import itertools
import random
import re

import pytest
import yaml

from harness import ROOT
from pcapgen_cli import capture, capture_of, scenario
from prefix_expectation import Entry, Key, R, expected_prefixes, mapping
from prefix_observation import Listener


def listen(stock, topology):
    names = [mapping(item, "name")["name"] for item in topology["nodes"]]
    return Listener(stock, capture_of(topology), names)


def verify(stock, topology):
    listener = listen(stock, topology | {"bgp": {"export": "full", "mss": 4096}})
    states = expected_prefixes(topology)
    for second, expected in states.items():
        list(listener.frames_until(second))
        assert listener.isis() == expected, f"IS-IS at {second} s"
        assert listener.bgp() == expected, f"BGP-LS at {second} s"
    return {second: lsps for second, (lsps, _) in states.items()}


def key(text):
    return Key(ipaddress.ip_network(text))


def test_scenario(stock):
    states = verify(stock, scenario("areas"))
    start = states[0]
    assert key("10.1.0.0/16") in start["WB1", 2] and key("10.1.1.0/24") not in start["WB1", 2]
    assert key("10.2.1.0/24") not in start["WB1", 1]
    # EB1, C1, C2: two links of 10, and the external's own 100.
    assert start["EB1", 1][key("203.0.113.0/24")][:2] == (120, True)
    moved = key("198.51.100.0/24")
    assert [moved in states[second]["EB1", 2] for second in (0, 10)] == [True, False]
    assert [moved in states[second]["EB1", 1] for second in (0, 10)] == [False, True]
    # E1's loopback from WB1: by C1 and EB1, and then by C1, C2, EB2 and E2.
    assert [states[second]["WB1", 1][key("172.16.0.9/32")].metric for second in (0, 20)] == [30, 60]


def test_export_of_the_scenario_is_sound(tshark):
    pcap = capture("areas", "--full-export")
    assert tshark.report(pcap, "check")["findings"] == []
    assert tshark.report(pcap, "compare")["differences"] == []


def test_manual_example(stock):
    manual = (ROOT / "docs" / "pcapgen.md").read_text()
    verify(stock, yaml.safe_load(re.findall(r"```yaml\n(.*?)```", manual, re.S)[1]))


def random_prefix(draw):
    area, subnet = draw.randint(1, 2), draw.randint(0, 3)
    return draw.choice([f"10.{area}.{subnet}.0/24", f"10.{area}.{subnet}.1/32", "0.0.0.0/0",
                        f"2001:db8:{area}:{subnet}::/64", f"2001:db8:{area}::{subnet}/128"])


def random_values(draw, levels):
    values = {"metric": draw.choice([0, 7, 40, 0xfe000000, 0xfe000001]), "sid": draw.randint(0, 99),
              "levels": draw.choice(levels), "external": draw.random() < .7,
              "anycast": draw.random() < .7}
    return {name: value for name, value in values.items() if draw.random() < .35}


def random_border(draw):
    ranges = ["10.1.0.0/16", "10.2.0.0/23", "10.0.0.0/8", "2001:db8:1::/48", "172.16.0.0/29"]
    summaries = [{"prefix": prefix, "level": draw.choice([1, 2, 2])} |
                 draw.choice([{}, {"metric": 5}]) for prefix in draw.sample(ranges, 2)]
    values = {name: draw.choice([True, True, False, draw.sample([*ranges, "fc00::/16"], 3)])
              for name in ("propagate", "leak")}
    values["summaries"] = draw.sample([*summaries, {"prefix": "fc00:1::/61", "vtn": "v0"}],
                                      draw.randint(0, 3))
    values["attached"] = draw.random() < .7
    return dict(draw.sample(sorted(values.items()), 3))


def random_network(seed):
    draw = random.Random(seed)
    west, east = ["a1", "a2", "ab1", "ab2"], ["b1", "b2", "bb1", "bb2"]
    core = ["c1", "c2", *west[2:], *east[2:]]
    names, borders = [*west, *east, *core[:2]], core[2:]
    topologies = draw.choice([[0], [0, 2]])
    links = []
    for level, group in (1, west), (1, east), (2, core):
        ring = draw.sample(group, len(group))
        for ends in [*zip(ring, ring[1:] + ring[:1]), draw.sample(group, draw.randint(2, 3))]:
            number = len(links)
            links.append({"name": f"l{number}", "between": list(ends), "levels": level,
                          "metric": [draw.randint(1, 30) for _ in ends], "topologies": topologies,
                          "colors": draw.sample([1, 2, 3], 2),
                          "subnets": [f"10.{level}.{100 + number}.0/29",
                                      f"2001:db8:f:{number}::/64"][:draw.randint(0, 2)]})
            if draw.random() < .9:
                links[-1] |= {"delay": f"{draw.randint(1, 900)}us", "te_metric": draw.randint(1, 9)}

    def levels(name):
        return [1, 2, [1, 2]] if name in borders else [2] if name in core else [1]

    nodes = [{"name": name, "area": f"49.000{'abc'.index(name[0])}",
              "prefixes": [{"prefix": prefix, **random_values(draw, levels(name))}
                           for prefix in sorted({random_prefix(draw), random_prefix(draw)})],
              **(random_border(draw) if name in borders else {})} for name in names]
    vtns = [{"name": f"v{n}", "routers": draw.sample(names, 9), "defined_by": draw.sample(names, 5),
             "metric_type": draw.choice(["igp", "delay", "te"]), "data_plane": plane,
             "include_any": draw.choice([[], [1, 2]]), "exclude": draw.choice([[], [], [3]]),
             "prefix_metric": draw.random() < .6} for n, plane in enumerate(["both", "mpls"])]
    timeline = []
    for second in range(2, 22, 2):
        node, link = draw.choice(nodes), draw.choice(links)
        name, state = node["name"], draw.choice(["down", "down", "up"])
        timeline += [{"at": f"{second}s", **change} for change in draw.sample([
            {"link": link["name"], "state": state},
            {"link": link["name"], "metric": draw.choice([1, 50, 2**24 - 1])},
            {"node": name, "overloaded": state == "down"},
            {"node": name, "state": state},
            {"node": name, "prefix": draw.choice(node["prefixes"])["prefix"], "state": state},
            {"node": name, "prefix": draw.choice(node["prefixes"])["prefix"], "metric": second},
            {"node": name, "prefix": f"10.1.{second}.0/25", "count": 3, "state": "up",
             **random_values(draw, levels(name))},
            {"node": draw.choice(borders), **random_border(draw)}], 2)]
    return {"isis": {"srgb": "16000-23999", "lsp_mtu": draw.choice([512, 1492])}, "nodes": nodes,
            "vtns": vtns, "links": links, "timeline": timeline}


@pytest.mark.parametrize("seed", range(12))
def test_random_network(stock, seed):
    verify(stock, random_network(seed))


def chain(prefixes, *changes, **border):
    """A in level 1, the border B, and C in level 2."""
    return {"nodes": [{"name": "A", "prefixes": prefixes},
                      {"name": "B", "propagate": True, **border}, {"name": "C", "area": "49.0002"}],
            "links": [{"between": ["A", "B"], "levels": 1}, {"between": ["B", "C"]}],
            "timeline": [{"at": f"{n}s", **change} for n, change in enumerate(changes, 1)]}


def test_summary_lasts_as_long_as_something_in_it(stock):
    states = verify(stock, chain(
        ["10.1.1.0/24", {"prefix": "10.1.2.0/24", "metric": 5}],
        {"node": "A", "prefix": "10.1.1.0/24", "state": "down"},
        {"node": "A", "prefix": "10.1.2.0/24", "state": "down"}, summaries="10.1.0.0/16"))
    assert [lsps["B", 2].get(key("10.1.0.0/16")) for lsps in states.values()] == [
        Entry(10, False, R), Entry(15, False, R), None]


def test_thousands_of_prefixes_go_in_one_change(stock):
    run = {"prefix": "10.64.0.0/24", "count": 5000}
    topology = chain([run], {"node": "A", **run, "state": "down"})
    listener = listen(stock, topology)
    for second, expected in expected_prefixes(topology).items():
        list(listener.frames_until(second))
        assert listener.isis() == expected
    assert [len(expected[0][origin]) for origin in (("A", 1), ("B", 2))] == [1, 2]


def test_prefix_keeps_its_fragment(stock):
    """No change makes another prefix go missing, even between two frames."""
    topology = chain([{"prefix": "10.64.0.0/24", "count": 600}],
                     {"node": "A", "prefix": "10.64.3.0/24", "state": "down"},
                     {"node": "A", "prefix": "10.0.0.0/8", "state": "up"},
                     {"link": "spare", "state": "up"},
                     {"node": "A", "prefix": "10.65.0.0/24", "count": 9, "sid": 100},
                     {"link": "spare", "state": "down"}, propagate=False)
    topology["links"].append({"name": "spare", "between": ["A", "B"], "levels": 1, "state": "down"})
    listener = listen(stock, topology)
    list(listener.frames_until(0))
    lasting = listener.isis()[0]["A", 1].keys() - {key("10.64.3.0/24")}
    counts = []
    for second in range(1, 6):
        present = [lasting <= listener.isis()[0]["A", 1].keys()
                   for _ in listener.frames_until(second)]
        assert all(present)
        counts.append(len(present))
    assert len(lasting) == 600 and counts[:2] == [1, 1] and counts[4] == 2


def test_sids_of_many_algorithms_cross_in_several_tlvs(stock):
    topology = chain([]) | {"isis": {"srgb": "16000-23999", "lsp_mtu": 512}, "vtns": [
        {"name": f"v{n}", "routers": ["A", "B", "C"], "include_any": [], "data_plane": "mpls",
         "prefix_metric": True} for n in range(60)]}
    assert len(verify(stock, topology)[0]["B", 2][key("172.16.0.1/32")].metrics) == 60


@pytest.mark.parametrize("rule, kept", [
    ({"include_all": [1, 2]}, True), ({"include_all": [1, 3]}, False),
    ({"include_any_reverse": [2, 3]}, True), ({"include_any_reverse": 3}, False),
    ({"include_all_reverse": [1, 3]}, False), ({"exclude_reverse": 2}, False),
    ({"exclude_srlgs": 8}, True), ({"exclude_srlgs": 7}, False),
    ({"min_bandwidth": "10G"}, True), ({"min_bandwidth": "11G"}, False),
    ({"max_delay": "5ms"}, True), ({"max_delay": "4ms"}, False)])
def test_locator_crosses_only_over_links_of_its_algorithm(stock, rule, kept):
    topology = chain([]) | {"vtns": [{"name": "v", "routers": ["A", "B"], **rule}]}
    topology["links"][0] |= {"colors": [1, 2], "srlgs": 7, "bandwidth": "10G", "delay": "5ms"}
    field = "isis.lsp.srv6_locator.locator"
    seen = stock.fields(capture_of(topology), [field], "-Y", "isis.type == 20")
    assert ("fc00:1:0:1::" in seen[field]) == kept


def test_subnets_give_the_ends_their_addresses(stock):
    subnets = [["10.9.0.4/31", "2001:db8::/64"], ["10.9.1.0/30", "2001:db8:1::/127"]]
    topology = {"nodes": ["A", "B"], "links": [{"between": ["A", "B"], "subnets": pair}
                                               for pair in subnets]}
    names = [f"isis.lsp.ext_is_reachability.ipv{n}_interface_address" for n in (4, 6)]
    assert sorted(itertools.chain(*stock.fields(capture_of(topology), names).values())) == [
        "10.9.0.4", "10.9.0.5", "10.9.1.1", "10.9.1.2",
        "2001:db8:1::", "2001:db8:1::1", "2001:db8::1", "2001:db8::2"]


@pytest.mark.parametrize("prefix, ipv6", [("192.0.2.1/32", 0), ("2001:db8::1/128", 1)])
def test_a_prefix_sid_brings_segment_routing(stock, prefix, ipv6):
    pcap = capture_of({"nodes": [{"name": "A", "prefixes": [{"prefix": prefix, "sid": 9000}]}]})
    names = ["isis.lsp.sr_cap.v_flag", "isis.lsp.sr_cap.range", "isis.lsp.clv_nlpid.nlpid"]
    assert list(stock.fields(pcap, names).values()) == [[ipv6], [9001], [0xcc, 0x8e]]


def test_m_flag_is_in_both_protocols():
    topology = {"nodes": ["A"], "vtns": [{"name": "v", "routers": "A", "include_any": [],
                                          "prefix_metric": True}]}
    pcap = capture_of(topology, "--full-export")
    assert bytes.fromhex("1a07 80000080 040180") in pcap
    assert bytes.fromhex("040f000c 80000080 04130004 80000000") in pcap
