"""Prefixes in IS-IS and in BGP-LS, built octet by octet."""
import ipaddress

import packets as p
from packets import ls_tlv, tlv, u8, u16, u32
from timelines import nlri


def bits(prefix):
    network = ipaddress.ip_network(prefix)
    return network.prefixlen, network.network_address.packed[:(network.prefixlen + 7) // 8]


def reach_entry(prefix, *subtlvs, metric=10, down=False, external=False):
    """RFC 5305, 4; RFC 5308, 2"""
    length, octets = bits(prefix)
    nested = b"".join(subtlvs)
    head = u8(0x80 * down | 0x40 * external | 0x20 * bool(nested), length) if ":" in prefix \
        else u8(0x80 * down | 0x40 * bool(nested) | length)
    return u32(metric) + head + octets + (u8(len(nested)) + nested if nested else b"")


def reach(prefix, *subtlvs, topology=0, **values):
    code = (237 if topology else 236) if ":" in prefix else (235 if topology else 135)
    return tlv(code, u16(topology) if topology else b"", reach_entry(prefix, *subtlvs, **values))


def many(count, first=0):
    return [f"10.{number >> 8}.{number & 255}.0/24" for number in range(first, first + count)]


def fragments_of(prefixes, **values):
    """The TLVs of as many fragments as the IPv4 prefixes need."""
    entries = [reach_entry(prefix, **values) for prefix in prefixes]
    tlvs = [tlv(135, *entries[at:at + 25]) for at in range(0, len(entries), 25)]
    return [b"".join(tlvs[at:at + 5]) for at in range(0, len(tlvs), 5)]


def sid(index, algorithm=0):
    """RFC 8667, 2.1"""
    return tlv(3, u8(0x40, algorithm), u32(index))


def flags(octet):
    """RFC 7794, 2.1"""
    return tlv(4, u8(octet))


def fapm(algorithm, metric):
    """RFC 9350, 8"""
    return tlv(6, u8(algorithm), u32(metric))


def algorithm_tlv(code, prefix, algorithm, metric):
    """A locator (RFC 9352, 7.1) or an IP Flex-Algo's prefix (RFC 9502, 6)."""
    length, octets = bits(prefix)
    return tlv(code, u16(0), u32(metric), u8(0, algorithm, length), octets, u8(0))


def binding(prefix, size, index):
    """RFC 8667, 2.4"""
    length, octets = bits(prefix)
    return tlv(149, u16(0, size), u8(length), octets, tlv(3, u16(0), u32(index)))


def prefix_nlri(router, prefix, topology=0, **domain):
    length, octets = bits(prefix)
    return nlri(4 if ":" in prefix else 3, router, ls_tlv(263, u16(topology)) if topology else b"",
                ls_tlv(265, u8(length), octets), **domain)


def export(router, prefix, *tlvs, metric=10, down=False, **names):
    return p.update(p.announce(prefix_nlri(router, prefix, **names)), p.link_state(
        ls_tlv(1152, u8(0x80)) * down, b"" if metric is None else ls_tlv(1155, u32(metric)), *tlvs))


def withdraw(router, *prefixes, **names):
    return p.update(p.withdraw(*(prefix_nlri(router, prefix, **names) for prefix in prefixes)))


def ls_sid(index, algorithm=0):
    """RFC 9085, 2.3.1"""
    return ls_tlv(1158, u8(0x40, algorithm, 0, 0), u32(index))


def ls_flags(octet):
    """RFC 9085, 2.3.2"""
    return ls_tlv(1170, u8(octet))


def ls_fapm(algorithm, metric):
    """RFC 9351, 4"""
    return ls_tlv(1044, u8(algorithm, 0, 0, 0), u32(metric))


def ls_locator(algorithm, metric):
    """RFC 9514, 5.1"""
    return ls_tlv(1162, u8(0, algorithm, 0, 0), u32(metric))


def ls_range(size, index):
    """RFC 9085, 2.3.5"""
    return ls_tlv(1159, u16(0, size), ls_tlv(1158, u32(0, index)))
