# SPDX-License-Identifier: GPL-2.0-or-later
"""Values that are no extension, each at an unassigned code point in a frame of its own."""
import pathlib
import random
import struct
import subprocess
from typing import Callable, Iterable, Iterator
from xml.etree import ElementTree

import captures

CODE = 99
NEIGHBOR = bytes.fromhex("00000000000200")
LONGEST = 64


def tlv(code: int, value: bytes) -> bytes:
    return bytes([code, len(value)]) + value


def in_lsp(wrap: Callable[[bytes], bytes]) -> Callable[[Iterable[bytes]], Iterator[bytes]]:
    return lambda values: (captures.lsp(1, wrap(tlv(CODE, value))) for value in values)


def as_nlris(values: Iterable[bytes]) -> Iterator[bytes]:
    def announce(value: bytes) -> bytes:
        body = bytes.fromhex("40044704c000020100") + captures.ls_tlv(CODE, value)
        return captures.update(struct.pack(">BBH", 0x90, 14, len(body)) + body)
    return captures.tcp_stream(179, map(announce, values))


PLACES = {
    "TLV": in_lsp(lambda element: element),
    "neighbour sub-TLV": in_lsp(lambda element: tlv(22, NEIGHBOR + b"\0\0" + tlv(10, element))),
    "member sub-TLV": in_lsp(lambda element: tlv(25, NEIGHBOR + tlv(0, b"\1\0\0\0\7" + element))),
    "NLRI": as_nlris}


def random_octets(count: int) -> list[bytes]:
    generator = random.Random(1)
    return [generator.randbytes(generator.randint(1, LONGEST)) for _ in range(count)]


def random_numbers(count: int) -> list[bytes]:
    """More like a vendor's own TLV: one to six integers, most of them small."""
    generator = random.Random(2)

    def number() -> bytes:
        size = generator.choice([1, 2, 4, 4])
        return generator.getrandbits(generator.randint(0, 8 * size)).to_bytes(size, "big")
    return [b"".join(number() for _ in range(generator.randint(1, 6))) for _ in range(count)]


def standard_values(folder: pathlib.Path) -> list[bytes]:
    """The different values of all TLVs and sub-TLVs that Wireshark shows in a folder's captures."""
    values = set()
    for path in sorted(folder.rglob("*.pcap*")):
        pdml = subprocess.run(["tshark", "-n", "-r", path, "-Y", "isis.lsp || bgp", "-T", "pdml"],
                              capture_output=True).stdout
        for node in ElementTree.fromstring(pdml).iter("field"):
            octets = bytes.fromhex(node.get("value", "")) if len(node) and \
                int(node.get("size", 0)) > 2 and not node.get("unmaskedvalue") else b""
            values |= {octets[2 * width:] for width in (1, 2) if 2 * width < len(octets) < 200 and
                       int.from_bytes(octets[width:2 * width], "big") == len(octets) - 2 * width}
    return sorted(values)
