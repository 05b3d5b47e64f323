# SPDX-License-Identifier: GPL-2.0-or-later
"""The prefixes that a topology's routers must advertise, from docs/pcapgen.md and networkx.

Each border picks its routes from both levels by preference, and all do so again until none has
anything new to say.
"""
import collections
import ipaddress
import itertools
import re

import networkx

X, R, N, A = 0x80, 0x40, 0x20, 0x08
SID_R, SID_N, SID_P = 0x80, 0x40, 0x20
MAX_PATH_METRIC = 0xfe000000
BORDER_KEYS = {"propagate", "leak", "summaries", "attached"}

Key = collections.namedtuple("Key", "prefix topology algorithm", defaults=[0, 0])
# `sids` has (algorithm, flags, index), and `metrics` has (algorithm, Flex-Algo prefix metric).
Entry = collections.namedtuple("Entry", "metric down flags sids metrics",
                               defaults=[0, False, 0, (), ()])


def listed(value):
    return value if isinstance(value, list) else [value]


def mapping(item, key):
    return item if isinstance(item, dict) else {key: item}


def microseconds(text):
    number, unit = re.fullmatch(r"(\d+)(us|ms)", text).groups()
    return int(number) * {"us": 1, "ms": 1000}[unit]


def within(inner, outer):
    outer = ipaddress.ip_network(outer)
    return inner.version == outer.version and inner.subnet_of(outer)


class Routing:
    def __init__(self, topology):
        isis = topology.get("isis", {})
        self.vtns = {127 + n: {"number": n, "include_any": n, "data_plane": "both", **item}
                     for n, item in enumerate(topology.get("vtns", []), 1)}
        self.links = [{"name": "-".join(item["between"]), "levels": 2, "topologies": 0,
                       "metric": 10, "state": "up", **item} for item in topology.get("links", [])]
        self.nodes = {}
        for number, item in enumerate(topology["nodes"], 1):
            node = {"number": number, "state": "up", "area": isis.get("area"), "own": {},
                    "srgb": isis.get("srgb"), **mapping(item, "name")}
            links = [link for link in self.links if node["name"] in link["between"]]
            for key in ("levels", "topologies"):
                node[key] = {value for link in links for value in listed(link[key])}
            node["levels"] = node["levels"] or {2}
            self.nodes[node["name"]] = node
            for prefix in listed(node.get("prefixes", [])):
                self.edit(node, mapping(prefix, "prefix"))
        self.borders = {item.get("name", item.get("node"))
                        for item in [*self.nodes.values(), *topology.get("timeline", [])]
                        if BORDER_KEYS & item.keys()}

    @staticmethod
    def key(node, item, step=0):
        first = ipaddress.ip_network(item["prefix"])
        prefix = ipaddress.ip_network((first[0] + step * first.num_addresses, first.prefixlen))
        return Key(prefix, item.get("topology", 2 * (first.version == 6 and
                                                     2 in node["topologies"])))

    def edit(self, node, item):
        for step in range(item.get("count", 1)):
            own = node["own"].setdefault(self.key(node, item, step), {})
            own.update(item, **{"sid": item["sid"] + step} if "sid" in item else {})

    def apply(self, change):
        if "prefix" in change:
            self.edit(self.nodes[change["node"]], change)
        elif "node" in change:
            self.nodes[change["node"]].update(change)
        elif "link" in change:
            next(link for link in self.links if link["name"] == change["link"]).update(change)

    def live_ends(self, link, level):
        ends = [name for name in link["between"] if self.nodes[name]["state"] == "up"]
        live = link["state"] == "up" and len(ends) > 1 and level in listed(link["levels"])
        return ends if live else []

    @staticmethod
    def value(link, key, name):
        value = link.get(key)
        return value[link["between"].index(name)] if isinstance(value, list) else value

    def weight(self, link, name, algorithm):
        vtn = self.vtns.get(algorithm, {})
        colors = set(listed(link.get("colors", [])))
        wanted = set(listed(vtn.get("include_any", [])))
        if wanted and not wanted & colors or colors & set(listed(vtn.get("exclude", []))):
            return None
        key = {"delay": "delay", "te": "te_metric"}.get(vtn.get("metric_type"), "metric")
        value = self.value(link, key, name)
        if key == "delay":
            return value and microseconds(value)
        return None if (key, value) == ("metric", 2**24 - 1) else value

    def distances(self, root, level, topology, algorithm):
        vtn = self.vtns.get(algorithm)
        routers = vtn["routers"] if vtn else self.nodes
        if vtn and (root not in routers or not self.distances(root, level, topology, 0).keys()
                    & set(listed(vtn.get("defined_by", routers)))):
            return {}
        graph = networkx.MultiDiGraph()
        graph.add_node(root)
        for link in self.links:
            for near, far in itertools.permutations(self.live_ends(link, level), 2):
                weight = self.weight(link, near, algorithm)
                if weight and topology in listed(link["topologies"]) and far in routers and (
                        near == root or not self.nodes[near].get("overloaded")):
                    graph.add_edge(near, far, weight=weight)
        return networkx.single_source_dijkstra_path_length(graph, root)

    def segments(self, node):
        """The loopback and the locators."""
        number = node["number"]
        vtns = {algorithm: vtn for algorithm, vtn in self.vtns.items()
                if node["name"] in vtn["routers"]}
        sids = [(0, SID_N, number)] * bool(node["srgb"]) + [
            (algorithm, SID_N, number + 100 * vtn["number"])
            for algorithm, vtn in vtns.items() if vtn["data_plane"] != "srv6"]
        yield Key(ipaddress.ip_network(f"172.16.0.{number}/32")), \
            Entry(flags=N * bool(sids), sids=tuple(sids))
        for algorithm, vtn in vtns.items():
            if vtn["data_plane"] != "mpls":
                locator = ipaddress.ip_network(f"fc00:{vtn['number']:x}:0:{number:x}::/64")
                yield Key(locator, 0, algorithm), Entry()

    def own(self, node, level):
        entries = dict(self.segments(node))
        for key, item in node["own"].items():
            if item.get("state", "up") == "up" and level in listed(item.get("levels", level)):
                flags = X * item.get("external", 0) | A * item.get("anycast", 0)
                if "sid" in item and not flags and key.prefix.num_addresses == 1:
                    flags = N
                sid = (0, SID_R * bool(flags & X) | SID_N * bool(flags & N), item.get("sid"))
                entries[key] = Entry(item.get("metric", 0), False, flags, (sid,) * ("sid" in item))
        for link in self.links:
            if node["name"] in self.live_ends(link, level):
                for subnet in map(ipaddress.ip_network, listed(link.get("subnets", []))):
                    topology = 2 * (subnet.version == 6 and 2 in listed(link["topologies"]))
                    entries[Key(subnet, topology)] = Entry(self.value(link, "metric", node["name"]))
        return entries

    def table(self, name, lsps):
        """The routes to each key in each algorithm, which sort by preference."""
        trees, routes = {}, collections.defaultdict(list)
        for position, ((other, level), entries) in enumerate(lsps.items()):
            for key, entry in entries.items():
                if entry.metric > MAX_PATH_METRIC or entry.down:
                    continue
                for algorithm in {key.algorithm, *(sid[0] for sid in entry.sids)}:
                    scope = level, key.topology, algorithm
                    if scope not in trees:
                        trees[scope] = self.distances(name, *scope)
                    if other in trees[scope]:
                        metric = dict(entry.metrics).get(algorithm, entry.metric)
                        routes[key, algorithm].append((level, trees[scope][other] + metric,
                                                       other != name, position, other, entry))
        return routes

    def readvertised(self, name, key, routes):
        level, metric, remote, _, _, entry = min(routes[key, key.algorithm])
        sids, metrics = [], []
        for algorithm in [0, *self.vtns] if not key.algorithm else []:
            best = min((route for route in routes[key, algorithm] if route[0] == level),
                       default=None)
            for sid in best[-1].sids if best else []:
                if sid[0] == algorithm:
                    sids.append((algorithm, sid[1] | (SID_R | SID_P) * best[2], sid[2]))
                    if self.vtns.get(algorithm, {}).get("prefix_metric"):
                        metrics.append((algorithm, best[1]))
        return 3 - level, Entry(min(metric, MAX_PATH_METRIC), level == 2, entry.flags | R * remote,
                                tuple(sids), tuple(metrics))

    def summaries(self, node, level):
        algorithms = {vtn["name"]: algorithm for algorithm, vtn in self.vtns.items()}
        for item in (mapping(item, "prefix") for item in listed(node.get("summaries", []))):
            key = self.key(node, item)
            if item.get("level", 2) == level:
                yield Key(key.prefix, 0, algorithms[item["vtn"]]) if "vtn" in item else key, item

    def carried(self, node, lsps):
        routes = self.table(node["name"], lsps)
        result = {1: {}, 2: {}}
        best = [(*self.readvertised(node["name"], key, routes), key)
                for key, algorithm in list(routes) if algorithm == key.algorithm]
        for level, entry, key in sorted(best, key=lambda route: (-route[0], route[1].metric)):
            if level == 1 and key in result[2]:
                continue  # its own summary
            covering = [(summary, item) for summary, item in self.summaries(node, level)
                        if summary[1:] == key[1:] and within(key.prefix, summary.prefix)]
            for summary, item in covering:
                result[level].setdefault(summary,
                                         Entry(item.get("metric", entry.metric), level == 1, R))
            allowed = node.get({1: "leak", 2: "propagate"}[level], False)
            if not covering and (allowed is True or allowed and any(
                    within(key.prefix, outer) for outer in listed(allowed))):
                result[level][key] = entry
        return result

    def advertised(self):
        """Entries by key, for each router's name and level."""
        own = {(name, level): self.own(node, level) for name, node in self.nodes.items()
               for level in node["levels"] if node["state"] == "up"}
        lsps, before = own, None
        while lsps != before:
            before, lsps = lsps, dict(own)
            for name in self.borders & {name for name, _ in own}:
                # A router does not route by what it re-advertises itself.
                heard = {origin: own[origin] if origin[0] == name else entries
                         for origin, entries in before.items()}
                for level, entries in self.carried(self.nodes[name], heard).items():
                    lsps[name, level] = entries | own[name, level]
        return lsps

    def attached(self):
        """The (name, topology) of each attached bit."""
        return {(name, topology) for name in self.borders for node in [self.nodes[name]]
                for topology in node["topologies"]
                if node["state"] == "up" and node.get("attached", True) and any(
                    self.nodes[other]["area"] != node["area"]
                    for other in self.distances(name, 2, topology, 0))}


def expected_prefixes(topology):
    """At each second with a change: what is advertised, and who is attached."""
    routing = Routing(topology)
    changes = collections.defaultdict(list, {0: []})
    for change in topology.get("timeline", []):
        changes[int(change["at"].rstrip("s"))].append(change)
    states = {}
    for second in sorted(changes):
        for change in changes[second]:
            routing.apply(change)
        states[second] = routing.advertised(), routing.attached()
    return states
