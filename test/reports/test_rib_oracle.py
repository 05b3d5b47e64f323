"""`rib` on random networks, against networkx; and the same however the prefixes are sent."""
import random

import networkx
import pytest

import wires as w
from networks import router, system
from packets import ls_tlv, pcap, u8, u32
from prefix_packets import bits, reach
from routing import area, ask, to

AREAS = [range(1, 6), range(6, 11)]
PREFIXES = ["10.0.0.0/8", "10.1.0.0/16", "10.1.1.0/24", "10.2.0.0/16", "10.2.0.1/32",
            "2001:db8::/32", "2001:db8:1::/48", "2001:db8:1::1/128"]


class Network:
    """Each level is a directed graph. `prefixes` has (prefix, metric, up/down bit) by node."""

    def __init__(self, seed):
        self.draw = draw = random.Random(seed)
        backbone = [11, 12] + [n for routers in AREAS for n in draw.sample(routers, 2)]
        self.graphs = {1: networkx.DiGraph(), 2: networkx.DiGraph()}
        for level, routers in [(1, AREAS[0]), (1, AREAS[1]), (2, backbone)]:
            order = draw.sample(routers, len(routers))
            for a, b in [*zip(order, order[1:]), *(draw.sample(routers, 2) for _ in range(3))]:
                self.graphs[level].add_weighted_edges_from(
                    [(a, b, draw.randint(1, 3)), (b, a, draw.randint(1, 3))])
        self.nodes = [(n, level) for level, graph in self.graphs.items() for n in graph]
        self.overloaded = draw.choice(self.nodes)
        self.prefixes = {
            (n, level): [(prefix, draw.randint(0, 3),
                          level == 1 and n in backbone and draw.random() < .5)
                         for prefix in draw.sample(PREFIXES, 2)] for n, level in self.nodes}

    def is_attached(self, n, level):
        return level == 1 and n in self.graphs[2]

    def reached(self, source, level):
        """The distance and the next hops to each router."""
        graph = networkx.subgraph_view(self.graphs[level], filter_edge=lambda a, b: (
            a == source or (a, level) != self.overloaded))
        return {n: (distance, {path[1] for path in networkx.all_shortest_paths(
            graph, source, n, "weight") if n != source})
            for n, distance in networkx.single_source_dijkstra_path_length(graph, source).items()}

    def table(self, source):
        """RFC 5302, 3.2, and RFC 1195, 3.10.1. It leaves out what the router advertises."""
        offers, own = {}, set()
        for level in (level for level, graph in self.graphs.items() if source in graph):
            for n, (distance, hops) in self.reached(source, level).items():
                for prefix, metric, is_down in self.prefixes[n, level]:
                    own |= {prefix} if n == source else set()
                    offers.setdefault(prefix, []).append(
                        ((3 if is_down else level, distance + metric, level), hops))
                if self.is_attached(n, level) and not self.is_attached(source, level) and \
                        (n, level) != self.overloaded:
                    for prefix in "0.0.0.0/0", "::/0":
                        offers.setdefault(prefix, []).append(((4, distance, level), hops))
        best = {prefix: min(rank for rank, _ in routes) for prefix, routes in offers.items()}
        return own, {prefix: (*rank[1:], {system(n) for other, hops in offers[prefix]
                                          if other == rank for n in hops})
                     for prefix, rank in best.items() if prefix not in own}

    def lsps(self, fragments):
        frames = []
        for n, level in self.nodes:
            tlvs = [to(m, metric=link["weight"]) for m, link in self.graphs[level][n].items()]
            tlvs += [reach(prefix, metric=metric, down=is_down)
                     for prefix, metric, is_down in self.prefixes[n, level]]
            self.draw.shuffle(tlvs)
            frames += [router(n, area((n + 4) // 5) * (number == 0), *tlvs[number::fragments],
                              level=level, fragment=number, attached=self.is_attached(n, level),
                              overloaded=(n, level) == self.overloaded)
                       for number in range(fragments)]
        return pcap(*self.draw.sample(frames, len(frames)))

    def updates(self):
        updates = []
        for n, level in self.nodes:
            node_flags = 0x80 * ((n, level) == self.overloaded) | 0x40 * self.is_attached(n, level)
            updates.append(w.node(n, ls_tlv(1024, u8(node_flags)),
                                  ls_tlv(1027, u8(0x49, 0, (n + 4) // 5)), protocol=level))
            updates += [w.link(n, m, w.metric(link["weight"]), protocol=level)
                        for m, link in self.graphs[level][n].items()]
            updates += [w.route(w.nlri(4 if ":" in prefix else 3, n, None,
                                       ls_tlv(265, u8(bits(prefix)[0]), bits(prefix)[1]),
                                       protocol=level),
                                ls_tlv(1152, u8(0x80 * is_down)), ls_tlv(1155, u32(metric)))
                        for prefix, metric, is_down in self.prefixes[n, level]]
        near = w.connection()
        return w.capture(*w.handshake(near),
                         *map(near.send, self.draw.sample(updates, len(updates))))


@pytest.mark.parametrize("seed", range(8))
def test_random_tables(tshark, seed):
    network, routers = Network(seed), range(1, 13)
    for capture in network.lsps(1), network.lsps(3), network.updates():
        for source, answer in zip(routers, ask(tshark, capture,
                                               *(f"rib,{system(n)}" for n in routers))):
            own, expected = network.table(source)
            assert {route["prefix"]: (route["metric"], route["level"],
                                      {hop["neighbor"] for hop in route["next_hops"]})
                    for route in answer["routes"] if route["prefix"] not in own} == expected
