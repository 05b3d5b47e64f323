"""Advertisements that count in several flooding domains, or in none."""
import pytest

import packets as p
import wires as w
from networks import link, router, system
from packets import ls_tlv, tlv, u8, u16, u24, u32

A, B, C = "10.0.0.1", "10.0.0.2", "10.0.0.3"
SRGB = ls_tlv(1034, u16(0), u24(8000), ls_tlv(1161, u24(16000)))


def ospf(area):
    return {"protocol": 3, "node": b"" if area is None else ls_tlv(514, u32(area))}


def ospf_pair(area):
    return [w.node(A, **ospf(area)), w.node(B, SRGB, **ospf(area)),
            w.link(A, B, **ospf(area)), w.link(B, A, **ospf(area))]


def final_nodes(tshark, updates):
    """Each router's attributes in each area, by the events. `topology` must have those routers."""
    near = w.connection()
    frames = [*w.handshake(near), *map(near.send, updates)]
    history, topology = w.reports(tshark, frames, "events", "topology")
    nodes = {}
    for event in history["events"]:
        key = event["node"], event.get("domain")
        if event["kind"].startswith("node") or event["attribute"] == "level":
            nodes[key] = event["new"]
        elif event["attribute"] == "hostname":
            for other, state in nodes.items():
                if other[0] == key[0] and state is not None:
                    state["hostname"] = event["new"]
        elif event["kind"] == "changed":
            nodes[key][event["attribute"]] = event["new"]
    nodes = {key: state for key, state in nodes.items() if state is not None}
    assert {node["id"] for node in topology["nodes"]} == {node for node, _ in nodes}
    assert "speakers-disagree" not in w.rules(topology["notes"])
    return nodes


@pytest.mark.parametrize("area, domain", [(0, "OSPFv2"), (7, "OSPFv2 area 0.0.0.7")])
@pytest.mark.parametrize("is_first", [True, False])
def test_a_node_of_as_scope_adds_to_the_routers_areas(tshark, area, domain, is_first):
    """RFC 9552, 5.2.1.4. C is in an area that the speaker does not export."""
    wide = [w.node(B, ls_tlv(1026, b"edge"), **ospf(None)), w.node(C, **ospf(None))]
    updates = wide + ospf_pair(area) if is_first else ospf_pair(area) + wide
    assert final_nodes(tshark, updates) == {
        (A, domain): {},
        (B, domain): {"hostname": "edge", "srgb": [{"first": 16000, "size": 8000}]}}


def test_a_speaker_that_sends_no_area_id_has_one_area(tshark):
    assert set(final_nodes(tshark, [*ospf_pair(None), w.node(C, **ospf(None))])) == \
        {(name, "OSPFv2") for name in (A, B, C)}


@pytest.mark.parametrize("overloaded, bandwidth", [(False, 10000), (True, None)])
def test_an_overloaded_routers_extended_set_is_not_used(tshark, overloaded, bandwidth):
    """RFC 5311, 6.3"""
    report = tshark.report(p.pcap(
        p.lsp(tlv(24, p.node(1)[:6], u8(0)), link(1),
              tlv(23, p.entry(2, p.link_ids(5), p.load(10, 0))), source=77),
        router(1, link(2, ids=(5,)), link(77), overloaded=overloaded), router(2, link(1))),
        "topology")
    assert [row["id"] for row in report["nodes"]] == [system(1), system(2)]
    assert [row["max_mbps"] for row in report["links"]] == [bandwidth, None]
    assert report["complete"] is True
