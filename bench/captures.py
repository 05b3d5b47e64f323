# SPDX-License-Identifier: GPL-2.0-or-later
"""The benchmark's traffic that pcapgen does not make."""
import pathlib
import struct
from typing import Iterable, Iterator

MSS = 1440


def write_pcap(path: pathlib.Path, frames: Iterable[bytes]) -> None:
    with path.open("wb") as file:
        file.write(struct.pack("<IHHiIII", 0xa1b2c3d4, 2, 4, 0, 0, 262144, 1))
        for number, frame in enumerate(frames):
            file.write(struct.pack("<4I", *divmod(number, 1000), len(frame), len(frame)) + frame)


def ipv4(protocol: int, payload: bytes) -> bytes:
    return (bytes.fromhex("0200000000020200000000010800") +
            struct.pack(">5H", 0x4500, 20 + len(payload), 0, 0, 0x4000 | protocol) +
            bytes.fromhex("0000c0000201c0000202") + payload)


def tcp_stream(port: int, messages: Iterable[bytes]) -> Iterator[bytes]:
    """Each message starts a segment."""
    sequence = 1
    for message in messages:
        for offset in range(0, len(message), MSS):
            payload = message[offset:offset + MSS]
            yield ipv4(6, struct.pack(">HHIIHHI", 40000, port, sequence, 1, 0x5018, 65535, 0) +
                       payload)
            sequence += len(payload)


def dns_and_http(count: int) -> Iterator[bytes]:
    requests = (b"GET /%d HTTP/1.1\r\nHost: example.org\r\n\r\n" % n for n in range(count // 2))
    for number, request in enumerate(tcp_stream(80, requests)):
        query = struct.pack(">6H", number % 65536, 0x100, 1, 0, 0, 0) + b"\7example\3org\0\0\1\0\1"
        yield ipv4(17, struct.pack(">4H", 40000, 53, 8 + len(query), 0) + query)
        yield request


def update(attributes: bytes, nlris: bytes = b"") -> bytes:
    attributes = bytes.fromhex("40010100") + attributes
    body = struct.pack(">HH", 0, len(attributes)) + attributes + nlris
    return b"\xff" * 16 + struct.pack(">HB", 19 + len(body), 2) + body


def ipv4_table(updates: int, prefixes_each: int) -> Iterator[bytes]:
    """Packed into full segments, as a router sends its table."""
    stream = bytearray()
    for number in range(updates):
        path = struct.pack(">3B2B3I", 0x40, 2, 14, 2, 3, 64500, 64501, 70000 + number)
        first = 0x010000 + number * prefixes_each
        stream += update(path + bytes.fromhex("400304c0000201"), b"".join(
            struct.pack(">I", 24 << 24 | first + index) for index in range(prefixes_each)))
    return tcp_stream(179, [bytes(stream)])


def ls_tlv(code: int, value: bytes) -> bytes:
    return struct.pack(">HH", code, len(value)) + value


def queue_updates(updates: int, nlris_each: int) -> Iterator[bytes]:
    """Each NLRI has 53 octets."""
    nodes = b"".join(ls_tlv(code, ls_tlv(515, code.to_bytes(6, "big"))) for code in (256, 257))
    reach = bytes.fromhex("40044704c000020100") + b"".join(
        ls_tlv(64000, b"\2" + bytes(8) + nodes + ls_tlv(64001, ls_tlv(64002, struct.pack(">I", n))))
        for n in range(nlris_each))
    return tcp_stream(179, [update(ls_tlv(0x900e, reach))] * updates)


def lsp(node: int, tlvs: bytes, sequence: int = 1, fragment: int = 0) -> bytes:
    return (bytes.fromhex("0180c20000150200000000018870" "fefe03" "831b010014010000") +
            struct.pack(">HHQIHB", 27 + len(tlvs), 1200, node << 8 | fragment, sequence, 0, 3) +
            tlvs)


def flexe_lsps(lsps: int, tlvs_each: int) -> Iterator[bytes]:
    """Each TLV has 254 octets: 12 neighbours with a FlexE sub-TLV."""
    entry = bytes.fromhex("00000000000200" "00000a" "0a" "f108" "00007010" "00000014")
    tlvs = (bytes([22, 12 * len(entry)]) + entry * 12) * tlvs_each
    return (lsp(1 << 8, tlvs, sequence + 1) for sequence in range(lsps))
