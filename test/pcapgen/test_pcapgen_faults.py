# SPDX-License-Identifier: GPL-2.0-or-later
"""Each fault breaks its own rule, and the scenarios as they are break none."""
import re

import pytest

from harness import ROOT
from pcapgen_cli import (PCAPGEN, SCENARIOS, capture, capture_of, output, preferences, run,
                         scenario)

NOTES = {"router-not-heard", "fragment-zero-missing", "fragment-missing", "lsp-bad-checksum",
         "lsp-truncated", "lsp-sequence-conflict", "vtn-plain-colors", "vtn-parent-unknown",
         "vtn-router-absent", "queue-link-unknown", "link-bandwidth-units"}
FAULTS = ([line.split()[0] for line in output("--list-faults").decode().splitlines()]
          if PCAPGEN.exists() else [])
CHECK_FAULTS = [name for name in FAULTS if "-" in name]
COMPARE_FAULTS = [name for name in FAULTS if name.startswith("compare.")]
EXPERT_FAULTS = [name for name in FAULTS if name not in CHECK_FAULTS + COMPARE_FAULTS]
SETTINGS = {"ls.no_enterprise_code": {"queue_length_tlv": 65005}}

# What cannot be broken without breaking something else.
ALSO_BROKEN = {"lsp-truncated": {"truncated"}}


def findings(tshark, pcap):
    return {(item["rule"].removeprefix("lsext."), item["severity"])
            for item in tshark.report(pcap, "check")["findings"]}


def test_every_expert_field_has_a_fault(tshark):
    assert tshark.expert_fields == {f"lsext.{name}" for name in EXPERT_FAULTS}


def test_every_check_has_a_fault():
    rules = (ROOT / "plugins/epan/lsext/model/data/checks.def").read_text()
    assert set(re.findall(r'CHECK\(\w+, "(.+)"\)', rules)) == set(CHECK_FAULTS)


def test_every_fault_is_described():
    lines = output("--list-faults").decode().splitlines()
    assert len(set(FAULTS)) == len(lines) > len(NOTES)
    assert all(len(line.split()) > 3 for line in lines)


@pytest.mark.parametrize("fault", EXPERT_FAULTS)
def test_fault_raises_its_expert_field(tshark, fault):
    settings = preferences(SETTINGS.get(fault, {}))
    pcap = capture("all", "--fault", fault, *settings)
    assert tshark.rules(pcap, *settings) == {fault} | ALSO_BROKEN.get(fault, set())


@pytest.mark.parametrize("fault", CHECK_FAULTS)
def test_fault_gets_its_finding(tshark, fault):
    found = findings(tshark, capture("all", "--fault", fault))
    assert (fault, "note" if fault in NOTES else "warning") in found
    assert {rule for rule, _ in found} == {fault} | ALSO_BROKEN.get(fault, set())


@pytest.mark.parametrize("fault", COMPARE_FAULTS)
def test_fault_of_the_export_breaks_no_rule(tshark, fault):
    assert findings(tshark, capture("all", "--fault", fault)) == set()


@pytest.mark.parametrize("name", SCENARIOS)
def test_scenario_has_no_finding(tshark, name):
    intended = {("queue.overflow", "warning")} if name == "queue" else set()
    assert findings(tshark, capture(name)) == intended


@pytest.mark.parametrize("name", ["subinterface", "subinterface-subtlv", "all"])
def test_scenario_is_the_drafts_use_case(tshark, name):
    report = tshark.report(capture(name), "headroom,A,C,60G")
    assert report["capacity_mbps"] == pytest.approx(60000, rel=1e-5)
    assert report["naive_capacity_mbps"] == pytest.approx(90000, rel=1e-5)


def test_fault_avoids_a_link_that_goes_away(tshark):
    topology = scenario("flexe")
    topology["timeline"].append({"at": "40s", "link": "A-B", "state": "down"})
    pcap = capture_of(topology, "--fault", "flexe-group-mismatch")
    assert findings(tshark, pcap) == {("flexe-group-mismatch", "warning")}


@pytest.mark.parametrize("fault", FAULTS)
def test_fault_with_nothing_to_break_is_an_error(tmp_path, fault):
    bare = tmp_path / "bare.yaml"
    bare.write_text("version: 1\nisis: {enabled: false}\nbgp: {}\nnodes: [A]\n")
    done = run(bare, "--fault", fault, "-w", "-")
    assert (done.returncode, done.stdout) == (1, b"")
    assert f"fault '{fault}' has nothing to break: it needs a" in done.stderr.decode()


def test_enterprise_fault_asks_for_a_private_code_point():
    done = run("all", "--fault", "ls.no_enterprise_code", "-w", "-")
    assert done.returncode == 1
    assert b"-o queue_length_tlv:65005" in done.stderr
