"""The ways to name a router, and what is said of one that has gone."""
import pytest

import packets as p
from bgp import wires as w
from packets import address, tlv, u8, u32

A, B, C = (f"0000.0000.000{number}" for number in (1, 2, 3))
NODE_FLAG, READVERTISED, EXTERNAL = 0x20, 0x40, 0x80


def name(text):
    return tlv(137, text.encode())


def host(text, flags=None):
    subtlvs = b"" if flags is None else u8(3) + tlv(4, u8(flags))
    return tlv(135, u32(10), u8(32 | (0x40 if subtlvs else 0)), address(text), subtlvs)


def ask(tshark, capture, request):
    return tshark.run(capture, "-q", "-z", f"lsext,{request}", check=False)


def source(tshark, capture, text):
    return tshark.report(capture, f"routes,{text}")["source"]


def refusal(tshark, capture, text):
    done = ask(tshark, capture, f"routes,{text}")
    assert done.returncode == 1 and not done.stdout
    return done.stderr


AREA = tlv(1, u8(3, 0x49, 0, 1))
NETWORK = p.pcap(
    p.lsp(name("A"), AREA, tlv(134, address("192.0.2.1")), tlv(140, address("2001:db8::1")),
          tlv(132, address("198.51.100.9")), host("192.0.2.11"), host("192.0.2.99"),
          p.reach(tlv(6, address("198.51.100.1")), tlv(8, address("198.51.100.2"))), level=1),
    p.lsp(name("B"), AREA, p.reach(to=1), host("192.0.2.99"), host("192.0.2.1"), source=2, level=1),
    p.lsp(name("B"), host("192.0.2.11"), host("192.0.2.22"), host("192.0.2.50", READVERTISED),
          host("192.0.2.51", EXTERNAL), p.reach(to=(2, 1)), source=2),
    p.lsp(name("twin"), p.reach(to=(2, 1)), source=3),
    p.lsp(name("twin"), p.reach(to=(2, 1)), source=4),
    p.lsp(name("bell\a"), source=5),
    p.lsp(tlv(22, *(p.entry(number, metric=0) for number in (2, 3, 4))), source=(2, 1)))


@pytest.mark.parametrize("text, router", [
    ("192.0.2.1", A),  # its router ID, though B has the prefix
    ("2001:DB8:0::1", A), ("198.51.100.9", A), ("198.51.100.1", A),
    ("192.0.2.11", A),  # B has it from level 1, and has no flag to say so
    ("192.0.2.22", B), (f"twin ({C})", C), ("bell\\u0007", "0000.0000.0005")])
def test_a_name(tshark, text, router):
    assert source(tshark, NETWORK, text) == router


@pytest.mark.parametrize("text, words", [
    ("192.0.2.99", "2 routers have the address 192.0.2.99; name one of them: A, B."),
    ("192.0.2.50", "only readvertised, by B"), ("192.0.2.51", "only readvertised, by B"),
    ("198.51.100.2", "No router has 198.51.100.2 as an address of its own"),
    ("twin", '2 routers are named "twin"'), ("B.01", '"B.01" is a LAN'),
    ("Z", 'no LSP of a router "Z"')])
def test_no_name(tshark, text, words):
    assert words in refusal(tshark, NETWORK, text)


def test_a_lan_goes_by_the_name_that_reports_print(tshark):
    assert tshark.report(NETWORK, f"path,B,{C}")["reachable"]
    assert not tshark.report(NETWORK, f"path,B,{C},down=B.01")["reachable"]


def test_addresses_in_bgp_ls(tshark):
    prefix = w.route(w.nlri(3, 2, None, p.ls_tlv(265, u8(32), address("192.0.2.22"))),
                     p.ls_tlv(1155, u32(0)))
    capture = p.bgp_capture(w.pair(), w.node(1, p.ls_tlv(1028, address("192.0.2.1"))), prefix)
    assert [source(tshark, capture, text) for text in ("192.0.2.1", "192.0.2.22")] == [A, B]


BEFORE = [p.lsp(name("A"), p.reach()), p.lsp(name("B"), p.reach(to=1), source=2, lifetime=100)]
PURGE = p.lsp(name("A"), source=2, lifetime=0)  # RFC 6232: with the name of who purges


@pytest.mark.parametrize("text", ["B", "b", B])
def test_a_purged_router(tshark, text):
    error = refusal(tshark, p.pcap(*BEFORE, PURGE, times=[0, 1, 61]), text)
    assert f"B ({B}) was purged in frame 3, at 61 s (1970-01-01T00:01:01Z)." in error


@pytest.mark.parametrize("frames, words", [
    ([PURGE], "was purged in frame 3, at 200 s"),
    ([p.snp((1, 0, 1), (2, 0, 1, 0), sender=1)], "was purged, by the SNP in frame 3, at 200 s"),
    ([p.snp((1, 0, 1), (2, 0, 1), sender=1), p.snp((1, 0, 1), sender=1)],
     "has expired, by the CSNP in frame 4, at 200 s")])
def test_an_expired_router(tshark, frames, words):
    times = [0, 1, 2, 200] if len(frames) > 1 else [0, 1, 200]
    error = refusal(tshark, p.pcap(*BEFORE, *frames, times=times), "B")
    assert words in error and "had expired at 101 s" in error


def test_a_router_that_is_back_has_only_its_new_name(tshark):
    capture = p.pcap(*BEFORE, PURGE, p.lsp(name("C"), p.reach(to=1), source=2, sequence=2))
    assert source(tshark, capture, "C") == B
    assert 'no LSP of a router "B"' in refusal(tshark, capture, "B")


def test_a_withdrawn_router(tshark):
    gone = [p.update(p.withdraw(nlri)) for nlri in (w.nlri(1, 2), w.nlri(2, 2, 1))]
    capture = p.bgp_capture(w.pair(), *gone, w.node(3))
    assert f"B ({B}) was withdrawn from BGP-LS in frame 3, at 2 s" in refusal(tshark, capture, "B")


def test_a_router_that_went_with_its_session(tshark):
    near = w.connection()
    capture = w.capture(*w.handshake(near), near.send(w.pair()), near.send(w.notification()))
    assert "with the session that carried it, in frame 8" in refusal(tshark, capture, "B")
