"""Small networks from an independent encoder, with the routes that the RFCs give them."""
import pytest

from harness import CAPTURES
from routing import ask, has_caveat

FAULTS = CAPTURES / "faults" / "routing"


def answer_to(tshark, name, question):
    return ask(tshark, FAULTS / f"{name}.pcap", question)[0]


def ways(answer):
    return [answer["source_hostname"] + "".join(hop["neighbor_hostname"] for hop in path["hops"])
            for path in answer["paths"]]


@pytest.mark.parametrize("name, question, expected, metric", [
    ("transit-border-prefers-level-1-same-metric", "A,D", "ABCD", 30),  # RFC 5302, 3.2
    ("one-area-address-two-islands", "A,D", "ABCD", 30),  # RFC 5302, 2 and 3.1
    ("ip-flex-algo-beside-sr", "A,B,algo=128", "AB", 10),  # RFC 9502, 5.1
    ("unreachable-leak-attracts", "A,D", "ABD", 20),  # RFC 5305, 4
    ("fapm-picks-the-exit", "A,D,algo=128", "ACD", 25),  # RFC 9350, 13.1
    ("plain-prefix-leaked", "A,D", "ACD", 60),  # RFC 5302, 2
    ("leak-without-a-sid", "A,D", "ACD", 40),
    ("plain-colour-beside-aslas", "A,B,algo=128", "AB", 10),  # RFC 9350, 12
    ("srlg-without-an-identifier", "A,B,algo=128", "AB", 10),  # RFC 9479, 4.3
    ("ospf3-r-bit", "A,C", "ADC", 100),  # RFC 5340, 4.8.1
    ("ospf-two-abrs", "A,B", "ACB", 20),  # RFC 2328, 11.1
    ("path-to-router-id", "A,192.0.2.2", "AB", 10),  # RFC 5305, 4.3
    ("summary-chooses-the-border", "A,D", "ACD", 40)])  # RFC 1195, 3.2
def test_the_path(tshark, name, question, expected, metric):
    answer = answer_to(tshark, name, f"path,{question}")
    assert (ways(answer), answer["metric"]) == ([expected], metric)


@pytest.mark.parametrize("name, question, cause", [
    ("flex-partition-is-not-repaired", "A,D,algo=128", "exclude-color"),  # RFC 9350, 13.1
    ("flex-sid-not-leaked", "A,C,algo=128", "advertises its SID"),  # RFC 9350, 14.1
    ("mt-tlv-with-id-zero", "A,B", None),  # RFC 5120, 7.2
    ("multi-against-single-topology", "B,A", "is in topology 2; B is not"),  # RFC 5120, 6
    ("ipv6-link-is-slower", "A,B,topology=2,bw=50G", "bandwidth"),  # RFC 5120, 7.2
    ("loopback-not-in-level-2", "A,D", "a prefix that covers it")])  # RFC 1195, 3.10
def test_no_path(tshark, name, question, cause):
    answer = answer_to(tshark, name, f"path,{question}")
    assert (answer["reachable"], answer["computed"]) == (False, True)
    assert not cause or cause in (answer["reason"] or [row["reason"] for row in answer["blocked"]])


@pytest.mark.parametrize("name, router, neighbor, label", [
    ("border-reached-through-its-twin", "D", "B", 16004),  # RFC 7775, 3.3
    ("level-1-not-captured", "D", "B", 16004),
    ("loopback-in-level-2-alone", "B", "B", 3),  # RFC 1195, 3.10
    ("redistributed-sid-taken-as-own", "C", "B", 16030),  # RFC 7794, 2.1
    ("colliding-index-in-routes", "B", "D", 16007),  # RFC 8660, 2.5.1
    ("colliding-index-in-routes", "C", "D", None),  # RFC 8660, 2.6
    ("mapping-server", "C", "B", 16003),  # RFC 8667, 2.4
    ("ospf-inter-area-sid", "I", "B", 16009),  # RFC 8665, 7.2
    ("ospf-as-scope-node", "C", "B", 16003),  # RFC 9552, 5.2.1.4
    ("ospf-two-abrs", "B", "C", 16002),
    ("own-sid-beside-range", "C", "B", 16003)])  # RFC 9085, 2.3.5
def test_the_label(tshark, name, router, neighbor, label):
    answer = answer_to(tshark, name, "routes,A")
    route, = (route for route in answer["routes"] if route["node_hostname"] == router)
    assert [(hop["neighbor_hostname"], hop["label"]) for hop in route["next_hops"]] == \
        [(neighbor, label)]


@pytest.mark.parametrize("name, question, locator", [
    ("anycast-flag-on-locator", "A,B", "2001:db8:20::/48"),  # RFC 9352, 6
    ("locator-in-two-parts", "A,B", "2001:db8:20::/48"),  # RFC 9885, 5
    ("only-an-anycast-locator", "A,C,algo=128", None)])
def test_the_locator(tshark, name, question, locator):
    assert answer_to(tshark, name, f"path,{question}")["locator"] == locator


@pytest.mark.parametrize("name, question, words", [
    ("definer-behind-overload", "path,A,B,algo=128", "whose definition wins"),  # RFC 7981, 3
    ("only-an-anycast-locator", "path,A,C,algo=128", "no SID or locator of their own"),
    ("colliding-index-in-routes", "routes,A", "its index is another prefix's too"),
    ("transit-without-ipv6", "path,A,C", "IPv4 or IPv6"),  # RFC 5308, 4
    ("transit-without-ipv6", "routes,A", "IPv4 or IPv6"),
    ("transit-without-ipv6", "rib,A", "IPv4 or IPv6"),
    ("locator-in-the-other-topology", "path,A,B,topology=2", "only in another topology: B"),
    ("level-1-not-captured", "rib,B", "the capture lacks"),
    ("narrow-against-wide", "path,A,C", "only narrow metrics")])  # RFC 3787, 5
def test_the_caveat(tshark, name, question, words):
    assert has_caveat(answer_to(tshark, name, question), words)


def test_a_level_that_was_not_captured_gives_no_loop_or_drop(tshark):
    answer = answer_to(tshark, "level-1-not-captured", "path,A,D")
    assert (answer["computed"], answer["complete"], answer["loops"], answer["drops"]) == \
        (False, False, [], [])
