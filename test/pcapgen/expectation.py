# SPDX-License-Identifier: GPL-2.0-or-later
"""What a topology's capture must say, worked out from the drafts and docs/pcapgen.md alone.

Run as a program, it prints the expected fields of a topology file.
"""
import collections
import ipaddress
import itertools
import json
import re
import sys
from types import SimpleNamespace as Object

import yaml

from prefix_expectation import BORDER_KEYS, expected_prefixes, listed, mapping

SLOTS_PER_PHY = 20
SLOT_MBPS = 5000
IDS_PER_PORT_TLV = 55
LSP = "isis.lsp."
REACH = "isis.lsp.ext_is_reachability."


def mbps(text):
    number, prefix = re.match(r"([\d.]+) ?([kMGT]?)", str(text)).groups()
    return float(number) * {"": 1e-6, "k": 1e-3, "M": 1, "G": 1e3, "T": 1e6}[prefix]


def rounded(number):
    """A float on the wire, and then in tshark's output, is good for five digits."""
    return float(f"{number:.5g}")


def seconds(text):
    return int(str(text).rstrip("s"))


def of_end(value, end):
    return value[end.position] if isinstance(value, list) else value


def first_address(link, number):
    for subnet in map(ipaddress.ip_network, listed(link.get("subnets", []))):
        if subnet.version == 4:
            return next(iter(subnet.hosts()))
    return ipaddress.ip_address("10.0.0.1") + 32 * number


def color_words(colors):
    mask = sum(1 << color for color in set(colors))
    return [mask >> shift & 0xffffffff for shift in range(0, mask.bit_length(), 32)]


class Network:
    def __init__(self, topology):
        self.isis = topology.get("isis", {})
        self.bgp = {"enabled": "bgp" in topology or "queues" in topology, **topology.get("bgp", {})}
        self.nodes, self.ports, self.vtns, self.links, self.queues = {}, {}, {}, {}, []
        self.changes = collections.defaultdict(list)
        for number, item in enumerate(topology["nodes"], 1):
            self.add_node(number, mapping(item, "name"))
        for item in topology.get("ports", []):
            self.add_port(item)
        for number, item in enumerate(topology.get("vtns", []), 1):
            self.vtns[item["name"]] = Object(**{
                "algorithm": 127 + number, "color": number, "priority": 128, "defined_by": None,
                "data_plane": "both", "sid_offset": 100 * number,
                "srv6_block": f"fc00:{number:x}::", "routers": [], **item})
        for number, item in enumerate(topology.get("links", []), 1):
            self.add_link(number, item)
        for node in self.nodes.values():
            self.number_interfaces(node)
        for item in topology.get("queues", []):
            self.add_queue(item)
        for item in topology.get("timeline", []):
            self.changes[seconds(item["at"])].append(item)

    def add_node(self, number, item):
        digits = f"{number:012}"
        self.nodes[item["name"]] = Object(**{
            "system_id": ".".join(re.findall("....", digits)), "sid": number, "state": "up",
            "router_id": str(ipaddress.ip_address("172.16.0.0") + number), "ends": [], "ports": [],
            "port_encoding": self.isis.get("port_encoding", "tlv"), **item})

    def add_port(self, item):
        port = Object(**{"id": None, "bandwidth": "100G", "used": 0, **item})
        port.node = self.nodes[port.node]
        port.node.ports.append(port)
        self.ports[port.name] = port

    def add_link(self, number, item):
        link = Object(**{
            "name": "-".join(item["between"]), "lan": len(item["between"]) > 2, "state": "up",
            "bandwidth": "100G", "used": 0, "metric": 10, "unnumbered": False, "topologies": 0,
            "levels": self.isis.get("levels", 2), "flexe": None, "flexe_sublink": None,
            "members": [], "report_queues": True, "ends": [], **item})
        link.parent = link.flexe_sublink and self.links[link.flexe_sublink["of"]]
        link.slots = link.parent and link.flexe_sublink["slots"]
        link.reserved_slots = link.flexe and link.flexe.get("reserved_slots", 0)
        for position, name in enumerate(link.between):
            port = self.ports.get(name)
            end = Object(link=link, port=port, node=port.node if port else self.nodes[name],
                         position=position, queue_count=0)
            end.id = of_end(item.get("id"), end)
            default = str(first_address(item, number) + position)
            end.ipv4 = end.node.router_id if link.unnumbered else of_end(item.get("ipv4", default),
                                                                         end)
            end.pseudonode = link.lan and 1 + sum(other.link.lan for other in end.node.ends)
            link.ends.append(end)
            end.node.ends.append(end)
        share = self.bandwidth(link.ends[0]) / max(len(link.members), 1)
        for end in link.ends:
            end.members = [Object(
                vtn=self.vtns.get(member.get("vtn")),
                mbps=mbps(member["bandwidth"]) if "bandwidth" in member else share,
                **{key: of_end(member.get(key), end) for key in ("id", "label", "srv6_sid")})
                for member in link.members]
        self.links[link.name] = link

    def number_interfaces(self, node):
        members = [(end, member) for end in node.ends for member in end.members]
        kinds = [(1, node.ends), (101, node.ports), (201, [member for _, member in members])]
        taken = {item.id for _, items in kinds for item in items}
        for first, items in kinds:
            for item in items:
                item.id = item.id or next(n for n in itertools.count(first) if n not in taken)
                taken.add(item.id)
        count = 0
        for end, member in members:
            member.label = member.label or 1001 + count
            if member.vtn and not member.srv6_sid:
                member.srv6_sid = locator(node, member.vtn) + (0xe001 + count << 48)
            count += len(end.link.ends) - 1
        vtns = {member.vtn.algorithm: member.vtn for _, member in members if member.vtn}
        vtns |= {vtn.algorithm: vtn for vtn in self.vtns.values()
                 if node.name in listed(vtn.routers)}
        node.vtns = [vtns[algorithm] for algorithm in sorted(vtns)]

    def add_queue(self, item):
        ends = self.links[item["link"]].ends
        end = next(end for end in ends if item.get("node") in (None, end.node.name))
        end.queue_count += 1
        thresholds = {key: self.bgp.get(key, 0)
                      for key in ("length_threshold", "variation_threshold")}
        queue = Object(**{"id": end.queue_count, "depth": 1000, "precedence": 0, "length": 0,
                          "end": end, "sent": None, **thresholds, **item})
        self.queues.append(queue)
        for time, length in item.get("lengths", {}).items():
            self.changes[seconds(time)].append({"queue": queue, "length": length})

    def apply(self, change):
        if "prefix" in change:
            return
        tables = {"link": self.links, "node": self.nodes, "port": self.ports}
        kind = next((kind for kind in tables if kind in change), None)
        target = tables[kind][change[kind]] if kind else change.get("queue")
        values = {key: value for key, value in change.items() if key not in ("at", "queue", kind)}
        (vars(target) if target else self.bgp).update(values)

    @staticmethod
    def bandwidth(end):
        if end.link.flexe:
            return end.link.flexe.get("phys", 1) * SLOTS_PER_PHY * SLOT_MBPS
        if end.link.parent:
            return end.link.slots * SLOT_MBPS
        return mbps((end.port or end.link).bandwidth)

    def free_slots(self, link):
        taken = sum(other.slots for other in self.links.values()
                    if other.parent is link and other.state == "up")
        return link.flexe.get("phys", 1) * SLOTS_PER_PHY - link.reserved_slots - taken

    def levels(self, node):
        return ({level for end in node.ends for level in listed(end.link.levels)}
                or set(listed(self.isis.get("levels", 2))))


def locator(node, vtn):
    return ipaddress.ip_address(vtn.srv6_block) + (node.sid << 64)


def live_ends(link):
    ends = [end for end in link.ends if end.node.state == "up"]
    down = link.state == "down" or link.parent and link.parent.state == "down" or len(ends) < 2
    return [] if down else ends


def is_live(end):
    return any(other is end for other in live_ends(end.link))


def peer(end):
    return None if end.link.lan else end.link.ends[1 - end.position]


def neighbor(end):
    other = peer(end) or live_ends(end.link)[0]
    return f"{other.node.system_id}.{other.pseudonode:02x}"


def add_members(fields, end, srv6_field):
    others = [other for other in end.link.ends if other is not end]
    numbers = [number for number, other in enumerate(others) if other.node.state == "up"]
    for member in end.members:
        plane = member.vtn.data_plane if member.vtn else "mpls"
        fields["lsext.bundle.member_id"].append(member.id)
        fields["lsext.te.max_bw"].append(rounded(member.mbps))
        fields["lsext.te.color"] += [member.vtn.color] if member.vtn else []
        if plane != "srv6":
            fields["lsext.bundle.adj_sid.label"] += [member.label + number for number in numbers]
        if plane != "mpls":
            first = ipaddress.ip_address(member.srv6_sid)
            fields[srv6_field] += [str(first + (number << 48)) for number in numbers]


def add_port(fields, port):
    fields["lsext.phys.local_id"].append(port.id)
    fields["lsext.te.max_bw"].append(rounded(mbps(port.bandwidth)))
    fields["lsext.te.utilized_bw"].append(rounded(mbps(port.used)))


def add_port_tlvs(fields, port, ends):
    waiting = [end for end in ends if end.port is port]
    while waiting:
        first = waiting[0]
        group = [end for end in waiting if end is first or
                 peer(first) and neighbor(end) == neighbor(first)][:IDS_PER_PORT_TLV]
        waiting = [end for end in waiting if not any(end is taken for taken in group)]
        add_port(fields, port)
        far_port = peer(first) and peer(first).port
        fields["lsext.phys.remote_id"].append(far_port.id if far_port else 0)
        fields["lsext.phys.member_id"] += [end.id for end in group]


def add_neighbor_entry(fields, network, end):
    link = end.link
    fields[REACH + "is_neighbor_id"].append(neighbor(end))
    fields[REACH + "metric"].append(of_end(link.metric, end))
    fields[REACH + "link_local_identifier"].append(end.id)
    fields[REACH + "link_remote_identifier"].append(peer(end).id if peer(end) else 0)
    fields[REACH + "ipv4_interface_address"] += [] if link.unnumbered else [end.ipv4]
    fields[LSP + "maximum_link_bandwidth"].append(rounded(network.bandwidth(end)))
    used = end.port.used if end.port else of_end(link.used, end)
    fields[REACH + "unidirectional_utilized_bandwidth"].append(rounded(mbps(used)))
    words = color_words([member.vtn.color for member in end.members if member.vtn])
    fields[LSP + "extended_admin_group"] += words if len(words) > 1 else []
    if link.flexe:
        fields["lsext.flexe.group"].append(link.flexe["group"])
        fields["lsext.flexe.available_slots"].append(network.free_slots(link))
        fields["lsext.flexe.available_bw"].append(rounded(network.free_slots(link) * SLOT_MBPS))
    if link.parent:
        fields["lsext.link_attr.flexe_sublink"].append(1)
    if end.port and end.node.port_encoding != "tlv":
        add_port(fields, end.port)


def add_segment_routing(fields, network, node):
    for vtn in sorted(network.vtns.values(), key=lambda vtn: vtn.algorithm):
        if node.name in listed(vtn.defined_by) if vtn.defined_by else vtn in node.vtns:
            fields[LSP + "flex_algorithm.algorithm"].append(vtn.algorithm)
            fields[LSP + "flex_algorithm.priority"].append(vtn.priority)
            fields[LSP + "extended_admin_group"] += color_words(
                listed(getattr(vtn, "include_any", vtn.color)))
    if node.vtns or any(end.members for end in node.ends):
        fields[LSP + "sr_alg"] = [0] + [vtn.algorithm for vtn in node.vtns]
        fields[LSP + "sid.sli_index"] = [node.sid] + [
            node.sid + vtn.sid_offset for vtn in node.vtns if vtn.data_plane != "srv6"]
        fields[LSP + "srv6_locator.locator"] = [
            str(locator(node, vtn)) for vtn in node.vtns if vtn.data_plane != "mpls"]


def router_lsp(network, node, level):
    fields = collections.defaultdict(list)
    fields[LSP + "hostname"] = [node.name]
    fields[LSP + "clv_te_router_id"] = [node.router_id]
    add_segment_routing(fields, network, node)
    ends = [end for end in node.ends if is_live(end) and level in listed(end.link.levels)]
    for end in ends:
        for _ in listed(end.link.topologies):
            add_neighbor_entry(fields, network, end)
    for port in node.ports if node.port_encoding != "subtlv" else []:
        add_port_tlvs(fields, port, ends)
    for end in ends:
        add_members(fields, end, "lsext.bundle.endxu.sid")
        fields["lsext.bundle.flags.e"] += [int(bool(member.vtn)) for member in end.members]
    return fields


def database(network):
    lsps = {}
    for node in network.nodes.values():
        for level in network.levels(node) if node.state == "up" else []:
            lsps[level, node.system_id + ".00"] = router_lsp(network, node, level)
    for link in network.links.values():
        ends = live_ends(link)
        for level in listed(link.levels) if link.lan and ends else []:
            lsps[level, neighbor(ends[0])] = {
                REACH + "is_neighbor_id": [end.node.system_id + ".00" for end in ends],
                REACH + "metric": [0] * len(ends)}
    return lsps


def add_segments_of_prefixes(network, lsps, advertised):
    """Where there are borders, a router has more SIDs and locators than its own."""
    for (name, level), entries in advertised.items():
        fields = lsps[level, network.nodes[name].system_id + ".00"]
        fields[LSP + "sid.sli_index"] = [sid[2] for item in entries.values() for sid in item.sids]
        fields[LSP + "srv6_locator.locator"] = [str(key.prefix[0]) for key in entries
                                                if key.algorithm]


def queue_nlri(queue, toward):
    end = queue.end
    return {"lsext.queue.id": [queue.id], "lsext.ls.protocol_id": [max(listed(end.link.levels))],
            "lsext.ls.link.ipv4_interface": [end.ipv4],
            "lsext.ls.link.local_id": [end.id] if end.link.unnumbered else [],
            "lsext.ls.local.igp_router_id": [end.node.system_id.replace(".", "")],
            "lsext.ls.remote.igp_router_id": [toward.removesuffix(".00").replace(".", "")]}


def queue_updates(network, queue):
    """Section 3 of the queue draft."""
    switched_on = network.bgp.get("report_queues", True) and queue.end.link.report_queues
    congested = queue.length >= queue.length_threshold
    toward = neighbor(queue.end) if switched_on and congested and is_live(queue.end) else None
    if queue.sent and queue.sent.toward != toward:
        yield {**queue_nlri(queue, queue.sent.toward), "lsext.queue.withdrawn": [1]}
        queue.sent = None
    if toward and (not queue.sent or
                   abs(queue.length - queue.sent.length) >= max(queue.variation_threshold, 1)):
        queue.sent = Object(toward=toward, length=queue.length)
        yield {**queue_nlri(queue, toward), "lsext.queue.withdrawn": [0],
               "lsext.queue.depth": [queue.depth], "lsext.queue.length": [queue.length],
               "lsext.queue.precedence": [queue.precedence]}


def bundle_updates(network, end):
    """A Link NLRI is sent again, at each level and in each topology, when anything changes."""
    link = end.link
    sent, end.sent = getattr(end, "sent", None), None
    if not end.members or not is_live(end):
        return []
    fields = collections.defaultdict(list)
    add_members(fields, end, "lsext.bundle.endx.sid")
    used = end.port.used if end.port else of_end(link.used, end)
    end.sent = (fields, neighbor(end), of_end(link.metric, end), mbps(used), network.bandwidth(end))
    return [fields] * len(listed(link.levels)) * len(listed(link.topologies)) * (end.sent != sent)


def tidy(fields):
    """Drops what depends on how values were packed into TLVs, and fields with no value."""
    fields = {name: values for name, values in fields.items() if values}
    for name in fields.keys() & {"lsext.bundle.flags.e", "lsext.bundle.member_id"}:
        fields[name] = [value for value, _ in itertools.groupby(fields[name])]
    for name in fields.keys() & {LSP + "sr_alg"}:
        fields[name] = sorted(set(fields[name]))
    for name in fields.keys() & {LSP + "sid.sli_index", LSP + "srv6_locator.locator"}:
        fields[name] = sorted(fields[name])
    return dict(sorted(fields.items()))


class History:
    """Each change to a router's LSPs, all fragments together, and each UPDATE with an extension."""

    def __init__(self):
        self.entries = []
        self.lsps = {}

    def see_database(self, time, lsps):
        lsps = {key: tidy(fields) for key, fields in lsps.items()}
        for level, name in sorted(lsps.keys() | self.lsps.keys()):
            if lsps.get((level, name)) != self.lsps.get((level, name)):
                self.entries.append({"second": time, "level": level, "lsp": name,
                                     "fields": lsps.get((level, name), "purged")})
        self.lsps = lsps

    def see_updates(self, time, updates):
        for fields in sorted(map(tidy, updates), key=json.dumps):
            self.entries.append({"second": time, "update": fields})


def expected_history(topology):
    network = Network(topology)
    history = History()
    has_borders = any(BORDER_KEYS & vars(node).keys() for node in network.nodes.values())
    prefixes = expected_prefixes(topology) if has_borders else None
    for time in sorted({0, *network.changes}):
        for change in network.changes[time]:
            network.apply(change)
        if network.isis.get("enabled", True):
            lsps = database(network)
            if prefixes:
                add_segments_of_prefixes(network, lsps, prefixes[time][0])
            history.see_database(time, lsps)
        if network.bgp["enabled"]:
            ends = [end for link in network.links.values() for end in link.ends]
            history.see_updates(time, itertools.chain(
                *(queue_updates(network, queue) for queue in network.queues),
                *(bundle_updates(network, end) for end in ends)))
    return history.entries


if __name__ == "__main__":
    with open(sys.argv[1], encoding="utf-8") as source:
        entries = expected_history(yaml.safe_load(source))
    print("[\n" + ",\n".join(map(json.dumps, entries)) + "\n]")
