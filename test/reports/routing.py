"""What the tests of paths share: the TLVs of segment routing, and many questions in one run."""
import ipaddress
import json

import packets as p
from networks import capability, system
from packets import tlv, u8, u16, u24, u32

READVERTISED, NODE, NO_PHP, EXPLICIT_NULL, LOCAL_LABEL = 0x80, 0x40, 0x20, 0x10, 0x0c
MAX_METRIC = 0xffffff
COLOR_RULES = {"exclude": 1, "include_any": 2, "include_all": 3,
               "reverse_exclude": 10, "reverse_include_any": 11, "reverse_include_all": 12}


def to(neighbor, *subtlvs, metric=10, ids=None, topology=0):
    entry = p.entry(neighbor, *([p.link_ids(*ids)] if ids else []), *subtlvs, metric=metric)
    return tlv(222, u16(topology), entry) if topology else tlv(22, entry)


def area(number):
    return tlv(1, u8(3, 0x49), u16(number))


def algorithms(*numbers):
    return capability(tlv(19, u8(0, *numbers)))


def srgb(*ranges):
    """Each range is (first label, size)."""
    return capability(tlv(2, u8(0xc0), *(u24(size) + tlv(1, u24(first)) for first, size in ranges)))


def fad(algorithm, *more, metric_type=0, calculation=0, priority=128, srlgs=None, min_gbps=None,
        max_delay=None, **colors):
    rules = [tlv(COLOR_RULES[name], p.words(values)) for name, values in colors.items()]
    rules += [tlv(5, u32(*srlgs))] if srlgs else []
    rules += [tlv(6, p.gbps(min_gbps))] if min_gbps else []
    rules += [tlv(7, u24(max_delay))] if max_delay else []
    return capability(tlv(26, u8(algorithm, metric_type, calculation, priority), *rules, *more))


def prefix_octets(prefix):
    network = ipaddress.ip_network(prefix)
    return network, network.network_address.packed[:(network.prefixlen + 7) // 8]


def sid(prefix, index, algorithm=0, flags=NODE, metric=0, topology=0, down=False):
    """`prefix` may be a router's number, for its loopback."""
    network, octets = prefix_octets(prefix if isinstance(prefix, str) else 0x0a000000 + prefix)
    value = tlv(3, u8(flags, algorithm), u24(index) if flags & LOCAL_LABEL else u32(index))
    control = u8(down << 7 | 0x40 | network.prefixlen) if network.version == 4 \
        else u8(down << 7 | 0x20, network.prefixlen)
    body = u32(metric) + control + octets + u8(len(value)) + value
    if topology:
        return tlv(235 if network.version == 4 else 237, u16(topology), body)
    return tlv(135 if network.version == 4 else 236, body)


def reach(prefix, metric=0, down=False):
    """A prefix with no SID. `prefix` may be a router's number, for its loopback."""
    network, octets = prefix_octets(prefix if isinstance(prefix, str) else 0x0a000000 + prefix)
    if network.version == 4:
        return tlv(135, u32(metric), u8(down << 7 | network.prefixlen), octets)
    return tlv(236, u32(metric), u8(down << 7, network.prefixlen), octets)


def locator(prefix, algorithm=0):
    network, octets = prefix_octets(prefix)
    return tlv(27, u16(0), u32(0), u8(0, algorithm, network.prefixlen), octets, u8(0))


def delay(microseconds):
    return tlv(34, u32(microseconds, microseconds + 7))


def te_metric(value):
    return tlv(18, u24(value))


def ask(tshark, capture, *questions):
    """The JSON answers to questions such as "path,A,B", in their order."""
    words = [word for question in questions for word in ("-z", f"lsext,{question},json")]
    text = tshark.text(capture, "-q", *words)
    answers, decoder, at = [], json.JSONDecoder(), 0
    while at < len(text):
        answer, at = decoder.raw_decode(text, at)
        answers.append(answer)
        at += 1
    assert len(answers) == len(questions)
    return answers[::-1]  # tshark draws its statistics last first


def letter(identifier):
    """Routers 1, 2, 3 are A, B, C."""
    return next(chr(ord("A") + n - 1) for n in range(1, 27) if system(n) == identifier)


def ways(answer):
    return ["".join(map(letter, path["path"])) for path in answer["paths"]]


def labels(answer):
    return [[hop["label"] for hop in path["hops"]] for path in answer["paths"]]


def blocked(answer):
    return [(letter(row["node"]) + letter(row["neighbor"]), row["reason"])
            for row in answer["blocked"]]


def has_caveat(answer, words):
    return any(words in caveat for caveat in answer["caveats"])
