# SPDX-License-Identifier: GPL-2.0-or-later
"""The report `algorithms`, and the findings about partitions in `check` and `events`."""
import itertools
import random

import networkx as nx
import pytest

import packets as p
from networks import capability, colors, definition, hostname, members, router, system, vtn_link
from packets import ls_tlv, pcap, tlv, u8, u32
from routing import MAX_METRIC, algorithms, area, ask, delay, fad, letter, sid, to
from timelines import export_link, export_node, timed

RULE = "algorithm-partitioned"
LISTS, AVOIDS_RED, RED = algorithms(128), fad(128, exclude=[1]), colors(1)
JOINED_BY = ". Dropped links that would join them: "


def ip_algorithms(*numbers):
    return capability(tlv(29, u8(*numbers)))


def network(links, rules=AVOIDS_RED, own=None, header=None):
    """`links` maps "AB" to its sub-TLVs, or to a list of keywords of `to` for each entry. `own`
    replaces a router's list of algorithms. A has the FAD."""
    tlvs = {name: [(own or {}).get(name, LISTS)] for name in sorted({*"".join(links)})}
    tlvs["A"].append(rules)
    for ends, entries in links.items():
        for near, far in (ends, ends[::-1]):
            for entry in entries if isinstance(entries, list) else [{"value": entries}]:
                options = {key: value for key, value in entry.items() if key != "value"}
                tlvs[near].append(to(ord(far) - 64, entry.get("value", b""), **options))
    return [router(ord(name) - 64, *parts, **(header or {}).get(name, {}))
            for name, parts in tlvs.items()]


def letters(identifiers):
    return "".join(map(letter, identifiers))


def parts(row):
    return [letters(partition) for partition in row["partitions"]]


def reasons(links):
    return [(letters([link["node"], link["neighbor"]]), link["reason"]) for link in links]


def splits(report, rule=RULE):
    return [(item["severity"], item["message"]) for item in report["findings"]
            if item["rule"] == rule]


def test_the_winning_definition_is_shown_whole(tshark):
    winner = fad(200, tlv(4, u8(0x80)), metric_type=1, priority=200, exclude=[1],
                 include_any=[2, 40], include_all=[3], reverse_exclude=[4], reverse_include_any=[5],
                 reverse_include_all=[6], srlgs=[7, 8], min_gbps=10, max_delay=900)
    capture = pcap(router(1, algorithms(200), winner, to(2)),
                   router(2, algorithms(200), fad(200), to(1)))
    row, = tshark.report(capture, "algorithms")["algorithms"]
    assert row["definition"] == {
        "defined_by": system(1), "defined_by_hostname": "A", "priority": 200, "metric_type": 1,
        "calculation_type": 0, "uses_prefix_metric": True, "exclude": [1], "include_any": [2, 40],
        "include_all": [3], "exclude_reverse": [4], "include_any_reverse": [5],
        "include_all_reverse": [6], "exclude_srlgs": [7, 8], "min_mbps": 10000,
        "max_delay_us": 900, "unknown": None, "frames": [1]}
    text = tshark.text(capture, "-q", "-z", "lsext,algorithms")
    for line in ["Metric: delay", "Prefix metric (M flag): yes", "Include-Any: 2, 40",
                 "Reverse Include-All: 6", "Exclude SRLGs: 7, 8", "Minimum bandwidth: 10 Gbit/s",
                 "Maximum delay (us): 900", "Partition 2: B", "has no Include-Any colour"]:
        assert line in text


def test_every_algorithm_has_a_row_and_a_status(tshark):
    lists = algorithms(128, 129, 130, 132) + ip_algorithms(133, 134)
    rules = fad(128) + fad(130, metric_type=9) + fad(131) + fad(132, include_any=[1]) + fad(133)
    capture = pcap(router(1, lists, rules, vtn_link(2, [1])), router(2, lists, vtn_link(1, [1])))
    report, one, check = ask(tshark, capture, "algorithms", "algorithms,algo=129", "check")
    assert [(row["algorithm"], row["data_plane"], row["vtn"], row["status"],
             letters(row["routers"]), row["partitions"] and parts(row))
            for row in report["algorithms"]] == [
        (128, "sr", False, "connected", "AB", ["AB"]), (129, "sr", False, "undefined", "AB", None),
        (130, "sr", False, "not-computed", "AB", None), (131, "sr", False, "unused", "", []),
        (132, "sr", True, "connected", "AB", ["AB"]), (133, "ip", False, "connected", "AB", ["AB"]),
        (134, "ip", False, "undefined", "AB", None)]
    assert report["algorithms"][2]["definition"]["unknown"] == "metric type 9"
    assert [(row["definition"], row["frames"]) for row in one["algorithms"]] == [(None, [1, 2])]
    assert report["complete"]
    assert [item["rule"] for item in report["notes"] + check["findings"]] == \
        ["definition-unknown"] * 2


def test_algorithm_0_is_refused(tshark):
    done = tshark.run(pcap(router(1)), "-q", "-z", "lsext,algorithms,algo=0", check=False)
    assert "no Flex-Algo" in done.stdout + done.stderr


def test_each_area_has_its_own_row(tshark):
    report, check = ask(tshark, pcap(*(
        router(number, area(where), LISTS, rules, to(other, RED), level=1)
        for number, other, where, rules in
        [(1, 2, 1, AVOIDS_RED), (2, 1, 1, b""), (3, 4, 2, fad(128)), (4, 3, 2, b"")])),
        "algorithms", "check")
    assert [(row["area"], parts(row)) for row in report["algorithms"]] == \
        [("49.0001", ["A", "B"]), ("49.0002", ["CD"])]
    assert splits(check)[0][1].startswith("Algorithm 128 in L1 area 49.0001 is split in 2: A; B.")


def test_a_host_name_stays_text(tshark):
    capture = pcap(p.lsp(hostname("\x1b[2J"), LISTS, AVOIDS_RED, to(2, RED)),
                   router(2, LISTS, to(1, RED)))
    text = tshark.text(capture, "-q", "-z", "lsext,algorithms")
    assert "\x1b" not in text and "Partition 1: \\u001b[2J\n" in text


OVERLOADED, NO_LIST = {"overloaded": True}, algorithms()
LAN = (1, 1)
SPLITS = {
    "a colour": (network({"AB": b"", "BC": [{"value": RED, "ids": (5, 5)}]}),
                 "Algorithm 128 is split in 2: A, B; C", "B to C (link 5) has an excluded colour"),
    "one direction": ([router(1, LISTS, AVOIDS_RED, to(2)), router(2, LISTS, to(1, RED))],
                      "Algorithm 128 is split in 2: A; B", "B to A has an excluded colour"),
    "a missing metric": (network({"AB": p.asla(delay(5)), "BC": b""}, fad(128, metric_type=1)),
                         "Algorithm 128 is split in 2: A, B; C",
                         "B to C does not advertise the metric"),
    "routers between that do not take part, and one aside": (
        network(dict.fromkeys(["AB", "BC", "CD", "AE"], b""), own=dict.fromkeys("BCE", NO_LIST)),
        "Algorithm 128 is split in 2: A; D",
        "; ".join(f"{near} to {far} has an end that does not list the algorithm"
                  for near, far in ["AB", "BC", "CD"])),
    "a direct link beside a longer way": (
        network({"AB": b"", "BC": b"", "AC": RED}, own={"B": NO_LIST}),
        "Algorithm 128 is split in 2: A; C", "A to C has an excluded colour"),
    "the only other way is overloaded": (
        network({"AB": b"", "BC": b"", "AC": RED}, header={"B": OVERLOADED}),
        "Algorithm 128 is split in 2: A, B; C", "A to C has an excluded colour"),
    "behind an overloaded router, and overloaded too": (
        network({"AB": b"", "BC": b"", "AC": RED}, header=dict.fromkeys("BC", OVERLOADED)),
        "Algorithm 128 is split in 2: A, B; C", "A to C has an excluded colour"),
    "an overloaded router": (network({"AB": RED}, header={"B": OVERLOADED}),
                             "Algorithm 128 is split in 2: A; B", "A to B has an excluded colour"),
    "one of two islands": (network({"AB": RED, "CD": b""}),
                           "Algorithm 128 is split in 2: A; B", "A to B has an excluded colour"),
    "a LAN": ([router(1, LISTS, AVOIDS_RED, to(LAN)), router(2, LISTS, to(LAN, RED)),
               p.lsp(to(1, metric=0), to(2, metric=0), source=LAN)],
              "Algorithm 128 is split in 2: A; B", "B to A.01 has an excluded colour"),
    "plain IP alone": (
        network({"AB": b"", "BC": b""}, own=dict.fromkeys("AC", LISTS + ip_algorithms(128))),
        "Algorithm 128 for plain IP is split in 2: A; C",
        "A to B has an end that does not list the algorithm; "
        "B to C has an end that does not list the algorithm"),
    "the topology of its SIDs": (
        network({"AB": [{"value": RED}, {"topology": 2}]}, own={"B": LISTS + sid(2, 2, 128)}),
        "Algorithm 128 is split in 2: A; B", "A to B has an excluded colour"),
    "one of two topologies": (
        network({"AB": [{}, {"value": RED, "topology": 2}]},
                own={"B": LISTS + sid(2, 2, 128) + sid("2001:db8::2/128", 3, 128, topology=2)}),
        "Algorithm 128 in topology 2 is split in 2: A; B", "A to B has an excluded colour"),
    "many": (network({"A" + far: RED for far in "BCDEFG"}),
             "Algorithm 128 is split in 7: A; B; C; D; and others",
             "".join(f"A to {far} has an excluded colour; " for far in "BCDE") + "and 2 more"),
}


@pytest.mark.parametrize("case", SPLITS)
def test_a_partition_names_the_links_that_would_join_it(tshark, case):
    frames, split, links = SPLITS[case]
    assert splits(tshark.report(pcap(*frames), "check")) == [("warning", split + JOINED_BY + links)]


SOUND = {
    "another way": network({"AB": RED, "BC": b"", "AC": b""}),
    "split in algorithm 0": network({"AB": b"", "CD": b""}),
    "split by the maximum metric": network({"AB": [{"value": RED, "metric": MAX_METRIC}]}),
    "split by an overloaded router": network({"AB": b"", "BC": b""}, header={"B": OVERLOADED}),
    "an overloaded router between sides of another size": network(
        dict.fromkeys(["AB", "BC", "CD", "AE", "AF"], b""), own=dict.fromkeys("EF", NO_LIST),
        header={"B": OVERLOADED}),
    "two overloaded neighbours": network({"AB": b""}, header=dict.fromkeys("AB", OVERLOADED)),
    "joined over the maximum metric": network(
        {"AB": b"", **{ends: [{"value": p.asla(delay(5)), "metric": MAX_METRIC}]
                       for ends in ["AC", "BC"]}}, fad(128, metric_type=1)),
    "a failed router": network({"AB": b""}) + [router(3, LISTS, to(2, RED))],
    "a router that does not take part": network({"AB": b"", "BC": RED}, own={"C": NO_LIST}),
    "a router with no list": network({"AB": b"", "BC": RED}, own={"C": b""}),
    "nobody lists it": network({"AB": RED}, own=dict.fromkeys("AB", b"")),
    "a FAD that lsext cannot compute": network({"AB": RED}, fad(128, tlv(99), exclude=[1])),
    "a topology that it does not use": network(
        {"AB": [{}, {"value": RED, "topology": 2}]}, own={"B": LISTS + sid(2, 2, 128)}),
    "a router of another topology": network(
        {"AB": b"", "BC": [{"value": RED, "topology": 2}]}, own={"B": LISTS + sid(2, 2, 128)}),
    "plain IP has fewer routers": network(
        {"AB": b"", "BC": b""}, own=dict.fromkeys("AB", LISTS + ip_algorithms(128))),
}


@pytest.mark.parametrize("case", SOUND)
def test_what_is_no_partition(tshark, case):
    assert splits(tshark.report(pcap(*SOUND[case]), "check")) == []


@pytest.mark.parametrize("level", [1, 2])
@pytest.mark.parametrize("other_level, is_joined", [
    ({"AB": b"", "BC": b""}, True), ({"AB": b"", "BC": RED}, False), ({"AB": b""}, False)])
def test_border_routers_may_reach_each_other_in_their_other_level(tshark, level, other_level,
                                                                  is_joined):
    def in_level(number, links):
        return network(links, header=dict.fromkeys("ABC", {"level": number}))

    check, report = ask(tshark, pcap(*in_level(level, {"AB": RED, "BC": b""}),
                                     *in_level(3 - level, other_level)), "check", "algorithms")
    row = report["algorithms"][level - 1]
    assert (parts(row), row["joined_in_other_level"]) == (["A", "BC"], is_joined)
    assert any("A; B, C" in text for _, text in splits(check)) != is_joined


def test_events_follow_the_other_level(tshark):
    """In level 2 the algorithm has no SID in topology 0, which level 1 needs of it."""
    def backbone(sequence, *more):
        return [router(n, LISTS, AVOIDS_RED, to(3 - n, topology=2), to(3),
                       *(to(3 - n, value) for value in more), sequence=sequence) for n in (1, 2)]

    def third(sequence, *more):
        return router(3, to(1, *more), to(2), sequence=sequence)

    level_1 = network({"AB": RED}, own={"B": LISTS + sid(2, 2, 128)},
                      header=dict.fromkeys("AB", {"level": 1}))
    capture = timed((0, *level_1, *backbone(1, b""), third(1)), (10, third(2, RED)),
                    (20, *backbone(2, RED)), (30, *backbone(3, b"")), (40, third(3)))
    assert [(event["kind"], event["time"]) for event in tshark.report(capture, "events")["events"]
            if event["rule"] == RULE] == [("finding-raised", 20), ("finding-cleared", 30)]


def test_the_report_tells_a_split_of_the_network_itself(tshark):
    row, = tshark.report(pcap(*SOUND["split in algorithm 0"]), "algorithms")["algorithms"]
    assert (parts(row), row["split_in_algorithm_0"], row["joining_links"]) == \
        (["AB", "CD"], True, [])


@pytest.mark.parametrize("more", [p.lsp(to(9), fragment=1), p.lsp(source=2, fragment=2),
                                  router(3, LISTS, fad(128, priority=1), to(4))])
def test_what_the_capture_lacks_makes_it_a_note(tshark, more):
    check, report = ask(tshark, pcap(*network({"AB": RED}), more), "check", "algorithms")
    assert [severity for severity, _ in splits(check)] == ["note"]
    assert (report["complete"], report["algorithms"][0]["certain"]) == (False, False)


def test_a_vtn_keeps_its_rule_and_names_the_links(tshark):
    check, report = ask(tshark, pcap(
        router(1, LISTS, definition(128, [1]), vtn_link(2, [1])),
        router(2, LISTS, vtn_link(1, [1]), to(3)), router(3, LISTS, to(2), vtn_link(4, [1])),
        router(4, LISTS, vtn_link(3, [1]))), "check", "algorithms")
    assert [(item["rule"], item["message"]) for item in check["findings"]] == [
        ("vtn-partitioned",
         f"VTN 128 is split in 2: A, B; C, D{JOINED_BY}B to C has no Include-Any colour")]
    assert reasons(report["algorithms"][0]["joining_links"]) == \
        [("BC", "include-any"), ("CB", "include-any")]


def test_bgpls_gives_the_same(tshark):
    lists, rules = ls_tlv(1035, u8(0, 128)), ls_tlv(1039, u8(128, 0, 0, 128), ls_tlv(1040, u32(2)))
    red = ls_tlv(1122, u8(4, 0, 0, 0), u32(0x10000000), ls_tlv(1088, u32(2)))
    capture = timed((0, export_node(1, lists, rules), export_node(2, lists),
                     export_link(1, 2, red), export_link(2, 1, red), p.END_OF_RIB))
    report, check = ask(tshark, capture, "algorithms,db=bgpls", "check")
    assert parts(report["algorithms"][0]) == ["A", "B"]
    assert [text for _, text in splits(check)] == \
        [f"Algorithm 128 is split in 2: A; B{JOINED_BY}A to B has an excluded colour"]


def random_network(rng, count):
    graph = nx.connected_watts_strogatz_graph(count, 4, 0.3, seed=rng.randrange(1 << 30))
    graph = nx.relabel_nodes(graph, {number: chr(65 + number) for number in graph})
    for _, _, data in graph.edges(data=True):
        data["red"] = rng.random() < 0.3
    return graph, {name for name in graph if rng.random() < 0.7}


@pytest.mark.parametrize("seed", range(10))
def test_against_networkx(tshark, seed):
    graph, listing = random_network(random.Random(seed), 20)
    capture = pcap(*network({a + b: RED * red for a, b, red in graph.edges(data="red")},
                            own=dict.fromkeys(set(graph) - listing, NO_LIST)))
    report, check = ask(tshark, capture, "algorithms", "check")
    row, = report["algorithms"]
    dropped = {a + b: "exclude-color" if {a, b} <= listing else "not-in-algorithm"
               for a, b, red in graph.to_directed().edges(data="red")
               if red or not {a, b} <= listing}
    kept = nx.Graph(edge for edge in graph.edges if "".join(edge) not in dropped)
    kept.add_nodes_from(listing)
    expected = sorted("".join(sorted(part)) for part in nx.connected_components(kept))
    assert (parts(row), dict(reasons(row["dropped_links"]))) == (expected, dropped)
    assert len(splits(check)) == (len(expected) > 1)

    joining = dict(reasons(row["joining_links"]))
    assert joining.items() <= dropped.items()
    assert {ends for ends in dropped if {*ends} <= listing and not nx.has_path(kept, *ends)} <= \
        set(joining)
    kept.add_edges_from(map(tuple, joining))
    assert nx.is_connected(kept)
    assert all(kept.degree(name) > 1 for name in set(kept) - listing)


@pytest.mark.parametrize("seed, rule", [*((seed, RULE) for seed in range(8)),
                                        *((seed, "vtn-partitioned") for seed in range(4))])
def test_events_agree_with_check_after_every_change(tshark, seed, rule):
    """Mostly links change, so that the partition cache has to decide."""
    rng = random.Random(seed)
    graph, listing = random_network(rng, 16)
    for_ip, overloaded = {name for name in graph if rng.random() < 0.8 * (seed % 2)}, set()
    sequences = itertools.count(1)
    rules = AVOIDS_RED if rule == RULE else definition(128, [1]) + members(2, [1])

    def flood(name):
        number = ord(name) - 64
        links = [to(ord(far) - 64, RED * (data["red"] != (topology == 2 and far < "D")),
                    metric=MAX_METRIC if data.get("drained") else 10, topology=topology)
                 for far, data in graph[name].items() if not data.get("down")
                 for topology in ([0, 2] if seed > 5 else [0])]
        return router(number, algorithms(*[128] * (name in listing)), rules * (name == "A"),
                      ip_algorithms(*[128] * (name in for_ip)), sid(number, number, 128),
                      sid(number, number, 128, topology=2) * (seed > 5), *links,
                      sequence=next(sequences), overloaded=name in overloaded)

    steps = [(0, *map(flood, graph))]
    for time in range(10, 600, 10):
        if rng.random() < 0.1:
            names = [rng.choice(sorted(graph))]
            rng.choice([listing, for_ip, overloaded]).symmetric_difference_update(names)
        else:
            names = rng.choice(sorted(graph.edges))
            key, data = rng.choice(["red", "red", "down", "down", "drained"]), graph.edges[names]
            data[key] = not data.get(key)
        steps.append((time, *map(flood, names)))
    events, *checks = ask(tshark, timed(*steps), "events",
                          *(f"check,at={time + 5}s" for time, *_ in steps))
    assert any(splits(check, rule) for check in checks)
    raised = set()
    for (time, *_), check in zip(steps, checks):
        for event in events["events"]:
            if event["rule"] == rule and event["time"] == time:
                (raised.add if event["kind"] == "finding-raised" else raised.remove)(
                    event["message"])
        assert raised == {text for severity, text in splits(check, rule) if severity == "warning"}
