"""Paths between IS-IS's levels and areas."""
import itertools
import random

import networkx
import pytest

from harness import CAPTURES
from networks import colors, router, system
from packets import load, lsp, pcap
from routing import (NO_PHP, NODE, READVERTISED, area, ask, blocked, fad, has_caveat, labels,
                     letter, reach, sid, srgb, to, ways)

COPY = NODE | NO_PHP | READVERTISED
#  area 1       level 2      area 2
#     1  B ------ 50 ------ E  1
#    A                         G
#     2  C -- 5 -- D -- 5 -- F  30
LEVEL_1 = {(1, 2): 1, (1, 3): 2, (5, 7): 1, (6, 7): 30}
LEVEL_2 = {(2, 5): 50, (3, 4): 5, (4, 6): 5, (2, 3): 100}


def network(level_1=LEVEL_1, level_2=LEVEL_2, attached=(2, 3, 5, 6), more=None, overloaded=(),
            subtlvs=lambda ends: b"", propagating=(2, 3, 5, 6)):
    """`more` has further TLVs by (router, level), and `subtlvs` gives a link's sub-TLVs. The
    routers in `propagating` advertise their area's loopbacks in level 2, without the SIDs."""
    frames, graph = [], networkx.Graph([(*ends, {"weight": w}) for ends, w in level_1.items()])
    for level, links in enumerate((level_1, level_2), 1):
        for n in sorted({end for ends in links for end in ends}):
            neighbors = [to(sum(ends) - n, subtlvs(ends), metric=cost)
                         for ends, cost in links.items() if n in ends]
            near = networkx.single_source_dijkstra_path_length(graph, n) \
                if level == 2 and n in propagating else {}
            neighbors += [reach(other, cost) for other, cost in near.items() if other != n]
            frames.append(router(n, area(1 if n < 4 else 9 if n == 4 else 2), *neighbors,
                                 srgb((1000 * n, 100)), sid(n, n),
                                 (more or {}).get((n, level), b""),
                                 level=level, attached=level == 1 and n in attached,
                                 overloaded=n in overloaded))
    return pcap(*frames)


def test_traffic_leaves_at_the_nearest_attached_router(tshark):
    far, backbone, border, failed = ask(tshark, network(), "path,A,G", "path,A,D", "path,C,G",
                                        "path,A,G,down=B")
    assert (ways(far), far["metric"]) == (["ABEG"], 52)
    assert [hop["level"] for hop in far["paths"][0]["hops"]] == [1, 2, 1]
    assert labels(far) == [[None, None, 3]] and has_caveat(far, "hops there have no label: G")
    assert [hop["prefix"] for hop in far["paths"][0]["hops"]] == ["0.0.0.0/0"] + ["10.0.0.7/32"] * 2
    assert (ways(backbone), backbone["metric"]) == (["ABCD"], 106)
    assert (ways(border), ways(failed)) == (["CDFG"], ["ACDFG"])


def test_a_prefix_that_no_border_advertises_is_dropped(tshark):
    real, assumed = ask(tshark, network(propagating=()), "path,A,G", "path,A,G,to=router")
    assert (real["reachable"], real["computed"], real["complete"]) == (False, True, True)
    assert [list(map(letter, drop["path"])) for drop in real["drops"]] == [["A", "B"]]
    assert (ways(assumed), assumed["metric"]) == (["ABEG"], 52)
    assert has_caveat(assumed, "nearest attached") and has_caveat(assumed, "is taken to advertise")


def test_no_prefix_crosses_the_levels_of_the_scenario_all(tshark):
    routes, assumed = ask(tshark, CAPTURES / "all.pcap", "routes,A", "routes,A,to=router")
    assert routes["unreachable"] and not routes["not_computed"] and not assumed["unreachable"]
    assert [row["node"] for row in routes["reasons"]] == routes["unreachable"]


def test_routes_agree_with_paths(tshark):
    names = "ABCDEFG"
    answers = iter(ask(tshark, network({**LEVEL_1, (1, 3): 1}), *(
        f"routes,{a}" if a == b else f"path,{a},{b}"
        for a in names for b in a + names.replace(a, ""))))
    for source in names:
        routes = next(answers)["routes"]
        assert "".join(letter(route["node"]) for route in routes) == names.replace(source, "")
        for route, path in zip(routes, answers):
            assert route["metric"] == path["metric"]
            assert route["next_hops"] == [one["hops"][0] for one in path["paths"]]


def test_exits_at_one_distance_give_paths_of_different_metrics(tshark):
    answer, = ask(tshark, network({**LEVEL_1, (1, 3): 1}), "path,A,G")
    assert (ways(answer), [path["metric"] for path in answer["paths"]], answer["metric"]) == \
        (["ABEG", "ACDFG"], [52, 41], 41)
    assert has_caveat(answer, "differ in metric")


def test_a_leaked_sid_beats_the_default_route(tshark):
    copies = {(5, 2): 1, (6, 2): 30, (2, 1): 51, (3, 1): 40}
    frames = network(more={key: sid(7, 7, flags=COPY, metric=cost, down=key[1] == 1)
                           for key, cost in copies.items()})
    answer, failed = ask(tshark, frames, "path,A,G", "path,A,G,down=D")
    assert (ways(answer), labels(answer), answer["caveats"]) == \
        (["ACDFG"], [[3007, 4007, 6007, 3]], [])
    assert ways(failed) == ["ABEG"]


def test_only_a_border_that_advertises_the_prefix_attracts_traffic(tshark):
    answer, = ask(tshark, network(propagating=[5]), "path,D,G")
    assert ways(answer) == ["DCBEG"]


def test_a_border_takes_its_level_1_route(tshark):
    """C's shortest way to G is through E by way of F, but F is in G's area."""
    frames = network(level_2={**LEVEL_2, (5, 6): 1})
    answer, direct = ask(tshark, frames, "path,C,G", "path,C,E")
    assert (ways(answer), answer["metric"]) == (["CDFG"], 40)
    assert ways(direct) == ["CDFGE"]


def test_level_1_comes_first_unless_it_is_split(tshark):
    frames = network(level_2={**LEVEL_2, (2, 3): 1})
    default, second, split, strict, apart = ask(
        tshark, frames, "path,B,C", "path,B,C,level=2", "path,A,C,down=A/C",
        "path,A,C,down=A/C,level=1", "path,A,G,level=1")
    assert (ways(default), ways(second), ways(split)) == (["BAC"], ["BC"], ["ABC"])
    assert has_caveat(split, "only by way of level 2: C")
    assert blocked(strict) == [("AC", "down")]
    assert not apart["reachable"] and "different areas" in apart["reason"]


def test_only_attached_routers_are_exits(tshark):
    one, = ask(tshark, network(attached=[3]), "path,A,G")
    none, assumed = ask(tshark, network(attached=[]), "path,A,G", "path,A,G,to=router")
    assert (ways(one), ways(none)) == (["ACDFG"], []) and "a default route" in none["reason"]
    assert (ways(assumed), has_caveat(assumed, "attached bit")) == (["ABEG"], True)


def test_an_overloaded_router_is_no_exit(tshark):
    answer, = ask(tshark, network(overloaded=[2]), "path,A,G")
    assert ways(answer) == ["ACDFG"]


def test_a_flex_algo_needs_its_sid_in_each_level(tshark):
    more = {(2, 1): fad(128), (4, 2): fad(128), (7, 1): fad(128) + sid(7, 17, 128)}
    real, assumed = ask(tshark, network(more=more), "path,A,G,algo=128",
                        "path,A,G,algo=128,to=router")
    assert ways(real) == [] and "advertises its SID" in real["reason"]
    assert ways(assumed) == ["ABEG"] and has_caveat(assumed, "crosses levels only by a SID")


@pytest.mark.parametrize("frames, computed, reason", [
    (network(level_2={}, attached=()), False, "no router of that area was heard in level 2"),
    (network(level_2={(3, 4): 5, (4, 6): 5}), False, "B, which was not heard in its other level"),
    (network(level_2={(2, 8): 1, (3, 4): 5, (4, 6): 5}), True, "B, which has no route to")],
    ids=["no-level-2", "exit-not-heard", "exit-cut-off"])
def test_why_there_is_no_way_across(tshark, frames, computed, reason):
    path, routes = ask(tshark, frames, "path,A,G", "routes,A")
    assert (path["reachable"], path["computed"]) == (False, computed)
    assert reason in path["reason"]
    assert system(7) in routes["unreachable" if computed else "not_computed"]


APART = {ends: cost for ends, cost in LEVEL_2.items() if ends != (2, 3)}


def copies(*places, algorithm=0):
    return {place: sid(7, 7 + algorithm, algorithm, flags=COPY, metric=1, down=place[1] == 1)
            for place in places}


def test_a_border_that_loses_level_2_is_no_exit(tshark):
    path, routes, own, both, unrelated = ask(
        tshark, network(level_2=APART), "path,A,G,down=B/E", "routes,A,down=B/E",
        "path,B,G,down=B/E", "path,A,G,down=B/E,down=C/D", "path,A,G,down=D")
    assert (ways(path), path["metric"], ways(own)) == (["ACDFG"], 42, ["BACDFG"])
    assert has_caveat(path, "no other area in level 2: B")
    assert {"D", "F", "G"} <= {letter(route["node"]) for route in routes["routes"]}
    assert blocked(both) == [("BE", "down"), ("CD", "down")]
    assert ways(unrelated) == ["ABEG"]


def test_level_2_links_within_the_area_attach_nobody(tshark):
    links = {(1, 1): [2, 3], (2, 1): [1], (3, 1): [1],
             (2, 2): [4, 5], (3, 2): [4], (4, 2): [2, 3], (5, 2): [2]}
    frames = [router(n, area(9 if n == 4 else 1), *(to(m, metric=m) for m in others),
                     level=level, attached=level == 1 and n > 1)
              for (n, level), others in links.items()]
    whole, cut = ask(tshark, pcap(*frames), "path,A,D", "path,A,D,down=B/D")
    assert (ways(whole), ways(cut)) == (["ABD"], ["ACD"])


def test_a_failure_withdraws_a_copied_sid(tshark):
    frames = network(level_2=APART, more=copies((5, 2), (6, 2), (3, 1)))
    whole, *cut = ask(tshark, frames, "path,A,G", "path,A,G,down=C/D", "path,A,G,down=A/C")
    assert labels(whole) == [[3007, 4007, 6007, 3]]
    assert [(ways(answer), labels(answer)) for answer in cut] == \
        [(["ABEG"], [[None, 5007, 3]])] * 2
    upstream, = ask(tshark, network(more=copies((5, 2), (3, 1))), "path,A,G,down=E")
    assert (ways(upstream), labels(upstream)) == (["ACDFG"], [[3007, None, None, 3]])


@pytest.mark.parametrize("more", [{}, copies((5, 2)), copies((5, 2), (6, 2), (2, 1))],
                         ids=["default-route", "one-entrance", "leaked"])
def test_a_demand_is_steered_through_the_borders_that_fit(tshark, more):
    frames = network(level_2=APART, more=more,
                     subtlvs=lambda ends: load(100, {(2, 5): 99, (3, 4): 90}.get(ends, 0)))
    small, steered, too_much, routes = ask(tshark, frames, "path,A,G,bw=500M", "path,A,G,bw=5G",
                                           "path,A,G,bw=20G", "routes,A,bw=5G")
    assert (ways(small), has_caveat(small, "must be steered")) == (["ABEG"], False)
    assert (ways(steered), steered["reason"]) == (["ACDFG"], None)
    assert has_caveat(steered, "must be steered")
    assert blocked(too_much) == [("BE", "bandwidth"), ("CD", "bandwidth")]
    assert {letter(route["node"]): route["metric"] for route in routes["routes"]}["G"] == 42


@pytest.mark.parametrize("excluded, attached, link", [
    ((2, 5), (2, 3), "BE"), ((5, 7), (2, 3), "EG"), ((1, 2), (2,), "AB")],
    ids=["exit", "entrance", "way-to-exit"])
def test_a_flex_algo_is_blocked_where_its_traffic_stops(tshark, excluded, attached, link):
    more = {place: fad(128, exclude=[1]) for place in [(1, 1), (4, 2), (7, 1)]}
    more[7, 1] += sid(7, 135, 128)
    frames = network(level_2={**APART, (4, 5): 5}, attached=attached,
                     more={**more, **copies((5, 2), (2, 1), algorithm=128)},
                     subtlvs=lambda ends: colors(1 if ends == excluded else 2))
    answer, = ask(tshark, frames, "path,A,G,algo=128")
    assert (answer["reachable"], blocked(answer)) == (False, [(link, "exclude-color")])


def test_a_lan_in_both_levels_does_not_join_them(tshark):
    lan = (1, 1)
    frames = [router(n, area(1 if n < 3 else 9), to(lan, metric=n), level=level, attached=n == 1)
              for n, level in [(1, 1), (2, 1), (1, 2), (3, 2)]]
    frames += [lsp(to(1, metric=0), to(n, metric=0), source=lan, level=level)
               for n, level in [(2, 1), (3, 2)]]
    there, back = ask(tshark, pcap(*frames), "path,B,C", "path,C,B")
    assert [(ways(answer), answer["metric"]) for answer in (there, back)] == \
        [(["BAC"], 3), (["CAB"], 4)]


def forwarded(level_1, level_2, router, destination):
    """Every way that a packet can take, with each router deciding from its own levels alone."""
    def best(graph, costs):
        totals = {end: cost + networkx.dijkstra_path_length(graph, router, end)
                  for end, cost in costs.items() if networkx.has_path(graph, router, end)}
        return {path[1] for end in totals if totals[end] == min(totals.values())
                for path in networkx.all_shortest_paths(graph, router, end, "weight")}
    if router == destination:
        return [[router]]
    near = networkx.single_source_dijkstra_path_length(level_1, destination) \
        if destination in level_1 else {}
    if router in near:
        hops = best(level_1, {destination: 0})
    elif router in level_2:
        hops = best(level_2, {destination: 0} if destination in level_2 else
                    {n: cost for n, cost in near.items() if n in level_2})
    else:
        hops = best(level_1, {n: 0 for n in level_2 if n in level_1})
    return [[router, *rest] for hop in sorted(hops)
            for rest in forwarded(level_1, level_2, hop, destination)]


@pytest.mark.parametrize("seed", range(4))
def test_random_areas_against_forwarding_router_by_router(tshark, seed):
    rng, level_1, level_2 = random.Random(seed), networkx.Graph(), networkx.Graph()
    areas = [range(first, first + 5) for first in (1, 6, 11)]
    backbone = [16, 17] + [n for routers in areas for n in rng.sample(routers, rng.randint(1, 3))]
    for graph, routers in [*((level_1, routers) for routers in areas), (level_2, backbone)]:
        order = rng.sample(routers, len(routers))
        for ends in [*zip(order, order[1:]), *(rng.sample(routers, 2) for _ in routers)]:
            graph.add_edge(*ends, weight=rng.randint(1, 3))
    frames = [router(n, area((n + 4) // 5), *(to(m, metric=link["weight"])
                                              for m, link in graph[n].items()),
                     level=level, attached=level == 1 and n in level_2)
              for level, graph in enumerate((level_1, level_2), 1) for n in graph]
    pairs = [(a, b) for a, b in itertools.permutations(range(1, 18), 2)
             if a not in level_2 or b not in level_2]
    answers = ask(tshark, pcap(*frames), *(f"path,{system(a)},{system(b)}" for a, b in pairs))
    for (a, b), answer in zip(pairs, answers):
        expected = [list(map(system, way)) for way in forwarded(level_1, level_2, a, b)]
        assert answer["path_count"] == len(expected)
        assert [path["path"] for path in answer["paths"]] == expected[:16]
