"""One network gives one answer, whether it is read from IS-IS or from BGP-LS."""
import json
import os

import pytest

from harness import CAPTURES
from observation import BMP_PORT
from pcapgen_cli import RELEASED, capture, capture_of
from random_topology import make_exported_topology

SEEDS = range(int(os.environ.get("LSEXT_EXPORT_SEEDS", 12)))
# Where a value came from, what BGP-LS has no TLV for, and what pcapgen does not export.
NOT_OF_THE_NETWORK = {"frames", "database", "notes", "caveats", "domain", "port", "end_sid"}


def ask(tshark, pcap, *requests):
    words = [word for request in requests for word in ("-z", f"lsext,{request},json")]
    text = tshark.text(pcap, "-q", *BMP_PORT, *words)
    return json.loads("[%s]" % text.replace("}\n{", "},{"))


def from_both(*requests):
    return [f"{request},db={database}" for request in requests for database in ("isis", "bgpls")]


def of_the_network(value):
    if isinstance(value, dict):
        return {key: of_the_network(item) for key, item in value.items()
                if key not in NOT_OF_THE_NETWORK}
    return list(map(of_the_network, value)) if isinstance(value, list) else value


def answers(reports, name, database):
    return [of_the_network(report) for report in reports
            if (report["report"], report["database"]) == (name, database)]


def with_bare_lans(topology):
    """A pseudonode's LSP has no addresses and no topologies, where its Link NLRIs do."""
    lans = {node["id"] for node in topology["nodes"] if node["pseudonode"]}
    return topology | {
        "links": [link for link in topology["links"] if link["from"] not in lans],
        "lans": {tuple(link[key] for key in ("from", "to", "level", "metric", "two_way"))
                 for link in topology["links"] if link["from"] in lans}}


def differences(tshark, pcap):
    [report] = ask(tshark, pcap, "compare")
    assert report["summary"]["links"] > 0 and report["not_compared"] == []
    return report["differences"] + report["delay_differences"]


def capacities(reports, database, key):
    return {(report["source"], report["destination"], report["algorithm"]): report[key]
            for report in answers(reports, "headroom", database)}


@pytest.mark.parametrize("seed", SEEDS)
def test_random_network(tshark, seed):
    shares = seed % 2 == 1
    pcap = capture_of(make_exported_topology(seed, shares))
    reports = ask(tshark, pcap, *from_both("topology", "vtn"), "compare")
    [isis], [bgpls] = (answers(reports, "topology", database) for database in ("isis", "bgpls"))
    assert with_bare_lans(isis) == with_bare_lans(bgpls)
    [vtns] = answers(reports, "vtn", "isis")
    assert [vtns] == answers(reports, "vtn", "bgpls")
    [comparison] = answers(reports, "compare", "both")
    assert comparison["differences"] + comparison["delay_differences"] == []

    routers = [node["id"] for node in isis["nodes"] if not node["pseudonode"]]
    questions = {f"headroom,{a},{b}" for a in routers for b in routers if a != b}
    questions |= {f"headroom,{vtn['routers'][0]},{vtn['routers'][-1]},algo={vtn['algorithm']}"
                  for vtn in vtns["vtns"] if len(vtn["routers"]) > 1}
    if not questions:
        return
    routes = [f"routes,{router}" for router in routers]
    routes += [f"routes,{vtn['routers'][0]},algo={vtn['algorithm']}"
               for vtn in vtns["vtns"] if vtn["routers"]]
    reports = ask(tshark, pcap, *from_both(*sorted(questions), *routes))
    # Only IS-IS tells which links share a port or a FlexE group, and a hop has a bandwidth too.
    if not shares:
        assert answers(reports, "routes", "isis") == answers(reports, "routes", "bgpls")
    for key in ["naive_capacity_mbps"] + ["capacity_mbps"] * (not shares):
        expected = capacities(reports, "isis", key)
        assert len(expected) == len(questions)
        assert capacities(reports, "bgpls", key) == pytest.approx(expected)


def test_stored_scenario_has_no_difference(tshark):
    assert differences(tshark, CAPTURES / "all.pcap") == []


@pytest.mark.parametrize("args", [
    "all", "flexe", "vtn", "subinterface", f"{RELEASED}/paths.yaml", f"{RELEASED}/every-key.yaml",
    "--nodes 30 --updates 200 --interval 2s --flaps 30", "--nodes 30 --updates 50 --plain",
], ids=lambda args: args.rpartition("/")[2])
def test_full_export_has_no_difference(tshark, args):
    words = args.split() if args.startswith("--") else [args]
    assert differences(tshark, capture(*words, "--full-export")) == []


@pytest.mark.parametrize("flags", [[], ["--full-export"]])
@pytest.mark.parametrize("kind, expected", [
    ("missing", [("B", "C", None), ("C", "B", None)]),
    ("stale", [("B", "C", None), ("C", "B", None)]),
    ("differs", [("B", "C", "metric")]),
])
def test_fault_gives_its_differences(tshark, kind, expected, flags):
    """B-C is the first link with no queue, port, member or FlexE."""
    rows = differences(tshark, capture("all", "--fault", f"compare.{kind}", *flags))
    assert [(row["node_hostname"], row["neighbor_hostname"], row["attribute"])
            for row in rows] == expected
    assert {(row["kind"], row["pending"], row["in_doubt"]) for row in rows} == {
        (kind, False, False)}
    if kind == "differs":
        assert (rows[0]["isis"], rows[0]["bgpls"]) == (9, 10)


def test_fault_settles_in_a_bmp_feed(tshark):
    topology = {"bgp": {"bmp": True}, "nodes": ["A", "B"], "links": [{"between": ["A", "B"]}]}
    rows = differences(tshark, capture_of(topology, "--fault", "compare.differs"))
    assert [(row["attribute"], row["pending"]) for row in rows] == [("metric", False)]
