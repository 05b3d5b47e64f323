# SPDX-License-Identifier: GPL-2.0-or-later
"""The prefixes that stock Wireshark reads from a capture, in prefix_expectation.py's shape.

What Wireshark 4.0 finds but does not decode is read from the octets that it marks.
"""
import collections
import ipaddress
import struct

from observation import Observation, first
from prefix_expectation import N, SID_N, X, Entry, Key

IPV4 = "isis.lsp.ext_ip_reachability."
IPV6 = "isis.lsp.ipv6_reachability."
LOCATOR = "isis.lsp.srv6_locator."
SUB_TLV_TYPES = {IPV4 + "code", LOCATOR + "sub_tlv_type"}


def named(element, name):
    return element.findall(f".//field[@name='{name}']")


def number(field):
    return int({"True": "1", "False": "0"}.get(field.get("show"), field.get("show")), 0)


def entry_of(metric, down, flags, sids, metrics):
    """With no attribute flags, N is the SID's."""
    node = N if any(sid[1] & SID_N for sid in sids) else 0
    return Entry(metric, bool(down), flags | node, tuple(sids), tuple(metrics))


def entries_in(tlv):
    """The fields of each entry, which starts at its metric."""
    entries = []
    for field in tlv.iter("field"):
        if field.get("name") in (IPV4 + "metric", IPV6 + "metric", LOCATOR + "metric"):
            entries.append([])
        if entries:
            entries[-1].append(field)
    return entries


def read_entry(fields, topology):
    values = {field.get("name").rpartition(".")[2]: field for field in reversed(fields)}
    address = next(values[name] for name in ("ipv4_prefix", "ipv6_prefix", "locator")
                   if name in values).get("show")
    locator = "locator" in values
    length = number(values["locator_size" if locator else "prefix_length"])
    flags = X * number(values["distribution_internal"]) if "ipv6_prefix" in values else 0
    sids, metrics = [], []
    for field in fields:
        if len(field) and field[0].get("name") in SUB_TLV_TYPES:
            value = bytes.fromhex(field.get("value"))[2:]
            if number(field[0]) == 3:
                sids.append((first(field, "isis.lsp.sr_alg"),
                             first(field, IPV4 + "prefix_sid.flags"),
                             first(field, "isis.lsp.sid.sli_index")))
            elif number(field[0]) == 4:
                flags |= value[0]
            elif number(field[0]) == 6:
                metrics.append(struct.unpack(">BI", value))
    key = Key(ipaddress.ip_network((address, length)), topology,
              number(values["algorithm"]) if locator else 0)
    return key, entry_of(number(fields[0]), number(values["d" if locator else "distribution"]),
                         flags, sids, metrics)


def read_lsp(lsp):
    entries, attached = [], {0} if first(lsp, "isis.lsp.att") else set()
    for tlv in lsp:
        topology = [number(field) for field in named(tlv, "isis.lsp.mtid")] or [0]
        entries += [read_entry(fields, topology[0]) for fields in entries_in(tlv)]
        words = [int(field.get("value"), 16) for field in named(tlv, "isis.lsp.clv_mt")]
        attached |= {word & 0xfff for word in words if word & 0x4000}
    return entries, attached


def raw_attribute(packet):
    """The TLVs of the BGP-LS attribute, in a segment that is one UPDATE."""
    [payload] = named(packet, "tcp.payload")
    for attribute in named(packet, "bgp.update.path_attribute.link_state"):
        start = int(attribute.get("pos")) - int(payload.get("pos"))
        value = bytes.fromhex(payload.get("value"))[start:][:int(attribute.get("size"))]
        while value:
            kind, length = struct.unpack_from(">HH", value)
            yield kind, value[4:4 + length]
            value = value[4 + length:]


def read_prefix_update(update):
    [field] = named(update, "bgp.ls.nlri_ip_reachability_prefix_ip") + \
        named(update, "bgp.ls.nlri_ip_reachability_prefix_ip6")
    [parent] = [parent for parent in update.iter("field") if field in list(parent)]
    prefix = ipaddress.ip_network((field.get("show"), first(parent, "bgp.prefix_length")))
    topology = [number(field) for field in named(update, "bgp.ls.nlri_multi_topology_id")] or [0]
    tlvs = list(raw_attribute(update))
    raw = dict(tlvs)
    if not tlvs:
        return Key(prefix, topology[0]), None
    if 1162 in raw:
        down, algorithm, metric = struct.unpack(">BBxxI", raw[1162])
    else:
        algorithm, metric = 0, first(update, "bgp.ls.tlv.prefix_metric_value")
        down = 1152 in raw and first(update, "bgp.ls.protocol_mask_tlv.igp_flags_flag_d.d")
    sids = zip(*(map(number, named(update, "bgp.ls.sr.tlv.prefix.sid." + name))
                 for name in ("algo", "flags", "index")))
    flags = 1170 in raw and first(update, "bgp.ls.sr.tlv.prefix.attribute_flags.flags")
    metrics = [struct.unpack(">BxxxI", value) for kind, value in tlvs if kind == 1044]
    return Key(prefix, topology[0], algorithm), entry_of(metric, down, flags, list(sids), metrics)


class Listener:
    """Replays a capture of routers with the default system IDs."""

    def __init__(self, tshark, capture, names):
        self.names = names
        self.packets = collections.deque(Observation(tshark, capture).packets)
        self.fragments, self.routes, self.node_flags = {}, {}, {}

    def name(self, system_id):
        return self.names[int(system_id.replace(".", "")[:12]) - 1]

    def hear_update(self, update):
        kind = [number(field) for field in named(update, "bgp.ls.nlri_type")]
        if kind in ([], [2]):
            return
        system_id = named(update, "bgp.ls.tlv.igp_router_id")[0].get("value")
        origin = self.name(system_id), first(update, "bgp.ls.nlri_node.protocol_id")
        if kind != [1]:
            key, entry = read_prefix_update(update)
            self.routes[origin, key[:2]] = key, entry
        elif len(system_id) == 12:
            raw = dict(raw_attribute(update))
            words = [word for word, in struct.iter_unpack(">H", raw.get(263, b""))]
            self.node_flags[origin] = {word & 0xfff for word in words if word & 0x4000} | (
                {0} if raw.get(1024, b"\0")[0] & 0x40 else set())

    def frames_until(self, second):
        """Takes in the frames up to the end of that second, and yields after each."""
        while self.packets and float(first(self.packets[0], "frame.time_relative")) < second + 1:
            packet = self.packets.popleft()
            for lsp in packet.findall("proto[@name='isis.lsp']"):
                key = {18: 1, 20: 2}[first(packet, "isis.type")], first(lsp, "isis.lsp.lsp_id")
                self.fragments[key] = read_lsp(lsp)
            self.hear_update(packet)
            yield packet

    def isis(self):
        lsps, attached = collections.defaultdict(dict), set()
        for (level, lsp_id), (entries, topologies) in sorted(self.fragments.items()):
            for key, entry in entries:
                known = lsps[self.name(lsp_id), level].get(key)
                if known and known.sids != entry.sids:
                    entry = entry._replace(sids=tuple(sorted(known.sids + entry.sids)),
                                           metrics=tuple(sorted(known.metrics + entry.metrics)))
                lsps[self.name(lsp_id), level][key] = entry
            assert level == 1 or not topologies
            attached |= {(self.name(lsp_id), topology) for topology in topologies}
        return dict(lsps), attached

    def bgp(self):
        lsps = collections.defaultdict(dict)
        for (origin, _), (key, entry) in self.routes.items():
            if entry:
                lsps[origin][key] = entry
        return dict(lsps), {(name, topology) for (name, _), topologies in self.node_flags.items()
                            for topology in topologies}
