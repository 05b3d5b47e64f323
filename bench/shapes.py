# SPDX-License-Identifier: GPL-2.0-or-later
"""Networks that are large in one respect, as pcapgen's topologies or as frames."""
import struct
from typing import Any, Iterator

import captures

Topology = dict[str, Any]


def exported(**sections: Any) -> Topology:
    return {"version": 1, "isis": {"lsp_mtu": 16000, "srgb": "16000-999999"},
            "bgp": {"export": "full", "extended_messages": True}, **sections}


def routers(count: int) -> list[str]:
    return [f"r{number}" for number in range(1, count + 1)]


def trunk_to(neighbors: list[str]) -> Topology:
    """Links that share a port. Each has a queue, and every other one a VTN's member."""
    return exported(
        nodes=list(dict.fromkeys(["r1", *neighbors])), ports=[{"name": "trunk", "node": "r1"}],
        vtns=[{"name": "v", "data_plane": "mpls"}],
        links=[{"name": f"l{n}", "between": ["trunk", neighbor], "srlgs": n,
                **({"members": [{"vtn": "v"}]} if n % 2 == 0 else {})}
               for n, neighbor in enumerate(neighbors)],
        queues=[{"link": f"l{n}"} for n in range(len(neighbors))])


def hub(links: int) -> Topology:
    return trunk_to(routers(links + 1)[1:])


def parallel(links: int) -> Topology:
    return trunk_to(["r2"] * links)


def ring(size: int, **each: Any) -> Topology:
    names = routers(size)
    return exported(nodes=names, links=[{"between": [name, names[index - 1]], **each}
                                        for index, name in enumerate(names)])


def algorithms(count: int) -> Topology:
    """On 500 routers, whose links have a member for each."""
    names = [f"v{number}" for number in range(count)]
    return {**ring(500, members=[{"vtn": name} for name in names]),
            "vtns": [{"name": name, "data_plane": "mpls"} for name in names]}


def resets(count: int) -> Topology:
    """Of a session that exports 30 routers."""
    return {**ring(30), "timeline": [{"at": f"{10 * number}s", "speaker": 1, "state": "reset"}
                                     for number in range(1, count + 1)]}


def lan(size: int) -> Iterator[bytes]:
    """In IS-IS alone, since pcapgen's LANs are small."""
    def reach(node: int, metric: int) -> bytes:
        return bytes([22, 11]) + node.to_bytes(7, "big") + struct.pack(">I", metric << 8)

    pseudonode = 1 << 8 | 1
    for first in range(0, size, 100):
        yield captures.lsp(pseudonode, b"".join(
            reach(number + 1 << 8, 0) for number in range(first, min(first + 100, size))),
            fragment=first // 100)
    for number, name in enumerate(routers(size), 1):
        yield captures.lsp(number << 8, bytes([137, len(name)]) + name.encode() +
                           reach(pseudonode, 10))
