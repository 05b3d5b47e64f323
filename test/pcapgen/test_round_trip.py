# SPDX-License-Identifier: GPL-2.0-or-later
"""What goes into a topology comes out of tshark."""
import json

import pytest

from expectation import expected_history
from harness import CAPTURES
from observation import Observation
from pcapgen_cli import SCENARIOS, capture, capture_of, preferences, records, scenario
from random_topology import make_settings, make_topology

REFRESH = "run tools/refresh-captures.sh if the change is intended"


def stored_history(name):
    return json.loads((CAPTURES / f"{name}.json").read_text())


@pytest.mark.parametrize("name", SCENARIOS)
def test_stored_files_are_current(name):
    stored = (CAPTURES / f"{name}.pcap").read_bytes()
    assert list(records(capture(name))) == list(records(stored)), REFRESH
    assert stored_history(name) == expected_history(scenario(name)), REFRESH


@pytest.mark.parametrize("name", SCENARIOS)
def test_scenario_decodes_to_its_topology(tshark, name):
    seen = Observation(tshark, CAPTURES / f"{name}.pcap")
    assert seen.history() == stored_history(name)
    # Wireshark does not know a locator's attribute flags, which RFC 9352, 7.1 requires.
    unknown = {"isis.lsp.subtlv.unknown"} if name == "areas" else set()
    assert seen.expert_items() - unknown == ({"lsext.queue.overflow"} if name == "queue" else set())


@pytest.mark.parametrize("seed", range(24))
def test_random_topology(tshark, seed):
    topology = make_topology(seed)
    # After 4.0, Wireshark's own false "Malformed" on packed messages also ends BMP's reassembly.
    if tshark.version > (4, 0) and topology["bgp"].get("bmp"):
        topology["bgp"]["pack"] = False
    settings = preferences(make_settings(seed))
    seen = Observation(tshark, capture_of(topology, *settings), *settings)
    assert seen.history() == expected_history(topology)
    items = seen.expert_items()
    # The built-in dissector misreads standard NLRIs under these three settings.
    if any(topology["bgp"].get(key) for key in ("rd", "add_path", "pack")):
        items = {name for name in items if not name.startswith(("bgp.", "_ws.malformed"))}
    # Depths are drawn from all 32 bits.
    sizes = seen.values("lsext.queue.depth") + seen.values("lsext.queue.length")
    assert items == ({"lsext.queue.absurd"} if max(sizes, default=0) >= 2**24 else set())


def test_largest_router(tshark):
    """Every algorithm and the highest colour, which overfill TLVs 135 and 242."""
    vtns = [{"name": f"v{number}", "color": 255 - number} for number in range(128)]
    members = [{"vtn": vtn["name"], "bandwidth": "1G"} for vtn in vtns]
    topology = {"isis": {"lsp_mtu": 512}, "nodes": ["A" * 255, "B"], "vtns": vtns,
                "links": [{"name": "all", "between": ["A" * 255, "B"], "members": members}],
                "timeline": [{"at": "1s", "link": "all", "state": "down"}]}
    seen = Observation(tshark, capture_of(topology))
    assert seen.history() == expected_history(topology)
    assert seen.expert_items() == set()
    assert max(seen.values("isis.lsp.pdu_length")) <= 512
    assert 0 in seen.values("isis.lsp.remaining_life"), "emptied fragments are purged"


def test_port_with_more_subinterfaces_than_a_tlv_holds(tshark):
    topology = {"nodes": ["A", "B"], "ports": [{"name": "trunk", "node": "A"}],
                "links": [{"name": f"vlan{n}", "between": ["trunk", "B"]} for n in range(120)]}
    seen = Observation(tshark, capture_of(topology))
    assert seen.history() == expected_history(topology)
    assert seen.values("lsext.phys.inter_number") == [55, 55, 10]


def test_queue_thresholds_follow_the_draft(tshark):
    frames = tshark.frames(capture("queue"), ["lsext.queue.length", "lsext.queue.withdrawn"],
                           "-Y", "lsext.queue.id == 1")
    lengths = [frame["lsext.queue.length"] for frame in frames]
    assert lengths == [["150"], ["400"], ["800"], ["1200"], ["900"], ["300"], []]
    assert frames[-1]["lsext.queue.withdrawn"] == ["1"]


@pytest.mark.parametrize("bgp, args, field, value", [
    ({"rd": "64512:70000"}, [], "lsext.ls.rd", "0000fc0000011170"),
    ({"rd": "192.0.2.9:7"}, [], "lsext.ls.rd", "0001c00002090007"),
    ({"rd": "4200000000:7"}, [], "lsext.ls.rd", "0002fa56ea000007"),
    ({"add_path": True}, [], "lsext.ls.path_id", "00000001"),
    ({}, ["-o", "add_path:yes"], "lsext.ls.path_id", "00000001"),
    ({"add_path": True}, ["-o", "add_path:no"], "lsext.ls.path_id", None),
    ({}, ["-o", "queue_id_tlv:65002"], "lsext.ls.enterprise", "00007ed9"),
])
def test_nlri_prefixes(tshark, bgp, args, field, value):
    topology = {"bgp": bgp, "nodes": ["A", "B"], "links": [{"between": ["A", "B"]}],
                "queues": [{"link": "A-B"}]}
    own = ["-o", "lsext.queue_id_tlv:65002"] if "queue_id_tlv:65002" in args else []
    seen = Observation(tshark, capture_of(topology, *args), *own)
    found = [item.get("value") for packet in seen.packets
             for item in packet.findall(f".//field[@name='{field}']")]
    assert found == ([value] if value else [])
    assert seen.values("lsext.queue.id") == [1]


@pytest.mark.parametrize("width, expected", [("auto", 16), ("16", 16), ("8", 8)])
def test_flag_width_is_what_was_asked_for(tshark, width, expected):
    pcap = capture("subinterface-subtlv", "-o", f"phys_flags_width:{width}")
    assert tshark.fields(pcap, ["lsext.phys.flags_width"]) == {
        "lsext.phys.flags_width": [expected] * 4}
