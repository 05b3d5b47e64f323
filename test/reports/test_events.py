"""The events report: each kind, what is no event, the table, and the recipe for CI."""
import pytest

import packets as p
from harness import CAPTURES
from networks import capability, definition, hostname, link, router, system, vtn_link
from packets import entry, queue_update, tlv
from pcapgen_cli import capture, capture_of
from timelines import (IDLE, OPEN, columns, export_link, export_node, recipe, timed, withdraw_link)

LAB = CAPTURES / "lab"


def events(tshark, frames, options=""):
    return tshark.report(frames, "events" + options)["events"]


def messages(tshark, frames, options=",from=2s"):
    return [event["message"] for event in events(tshark, frames, options)]


def table(tshark, frames, options=""):
    return tshark.text(frames, "-q", "-z", "lsext,events" + options).splitlines()


def to(neighbor, *subtlvs, metric=10):
    return tlv(22, entry(neighbor, *subtlvs, metric=metric))


def test_the_lab_loses_a_link_and_changes_a_metric(tshark):
    subnet = "prefix 198.51.100.32/29 removed"
    assert columns(events(tshark, LAB / "isis.pcap", ",from=50s"),
                   "frame kind node neighbor attribute message") == [
        (166, "link-down", system(6), system(5), None, "r6 to r5: link down"),
        (166, "changed", system(6), None, "prefix", f"r6: {subnet}"),
        (167, "link-down", system(5), system(6), None, "r5 to r6: link down"),
        (167, "changed", system(5), None, "prefix", f"r5: {subnet}"),
        (184, "changed", system(2), system(3), "metric", "r2 to r3: metric 30 to 55"),
        (184, "changed", system(2), None, "prefix", "r2: prefix 198.51.100.8/29: metric 30 to 55")]


def test_an_edited_member_or_fad_is_paired_with_the_export_of_that_edit(tshark):
    def flooded(value):
        member = p.bundle(p.descriptor([7], tlv(9, p.gbps(value))))
        return router(1, link(2), member, definition(128, priority=value), sequence=value)

    def exported(value):
        return (export_node(1, p.ls_tlv(1039, p.u8(128, 0, 0, value))),
                export_link(1, 2, p.ls_tlv(1172, p.u32(7), p.ls_tlv(1089, p.gbps(value)))))

    frames = timed((0, flooded(1), OPEN, *exported(1)), (100, flooded(2)), (104, flooded(3)),
                   (105, *exported(2)), (109, *exported(3)), (200, flooded(4)),
                   (202, *exported(99)))
    found = events(tshark, frames, ",from=50s")
    for attribute in ("members", "definition"):
        assert [event.get("export_seconds") for event in found
                if event["attribute"] == attribute] == [5, 5, 5, 5, None, None]


def test_a_change_in_both_protocols_has_the_time_of_its_export(tshark):
    """The LSP is at 61.282452 s, and the UPDATE at 61.340 s."""
    changes = [event for event in events(tshark, LAB / "any.pcap", ",from=60s")
               if event["neighbor"]]
    assert columns(changes, "database old new frames") == [("isis", 30, 55, [388, 390]),
                                                           ("bgpls", 30, 55, [388, 390])]
    assert [change["export_seconds"] for change in changes] == [pytest.approx(0.058, abs=1e-3)] * 2
    assert table(tshark, LAB / "any.pcap", ",from=60s")[1:3] == [
        "Frames   Time      Database  Event",
        "388,390  61.282 s  both      r2 to r3: metric 30 to 55 (exported after 0.058 s)"]


def test_each_export_is_paired_with_its_own_change(tshark):
    def a(sequence, *metrics):
        return router(1, *(to(2, p.link_ids(number), metric=metric)
                           for number, metric in enumerate(metrics, 1)), sequence=sequence)

    frames = timed((0, a(1, 10, 10), OPEN, export_node(1), export_link(1, 2, ids=(1, 0)),
                    export_link(1, 2, ids=(2, 0))),
                   (10, a(2, 20, 10)), (11, a(3, 20, 20)),
                   (12, export_link(1, 2, ids=(1, 0), metric=20)),
                   (16, export_link(1, 2, ids=(2, 0), metric=20)),
                   (20, withdraw_link(1, 2, ids=(2, 0))), (20.25, a(4, 20)),
                   (30, a(5, 30)), (100, export_link(1, 2, ids=(1, 0), metric=30)))
    assert columns(events(tshark, frames, ",from=2s"), "database local_id export_seconds") == [
        ("isis", 1, 2), ("isis", 2, 5), ("bgpls", 1, 2), ("bgpls", 2, 5), ("bgpls", 2, -0.25),
        ("isis", 2, -0.25), ("isis", 1, None), ("bgpls", 1, None)]


@pytest.mark.parametrize("sequence", [1, 6])
def test_a_router_whose_lsp_expired_was_down_even_if_it_returns(tshark, sequence):
    frames = timed((0, router(1, sequence=5, lifetime=100), router(2)),
                   (1, p.snp((1, 0, 5, 99), (2, 0, 1))), (170, p.snp((2, 0, 1, 800))),
                   (500, router(1, sequence=sequence)))
    assert columns(events(tshark, frames, ",from=2s"), "frame kind") == [(4, "node-down"),
                                                                         (5, "node-up")]


def test_every_kind_of_attribute(tshark):
    def colors(*values):
        return tlv(14, p.words(values))

    def member(*values):
        return link(2) + p.bundle(p.descriptor([201], colors(*values), p.labels(1001)))

    states = [
        (link(2, p.load(10, 1)), link(2, p.load(10, 2.5)),
         "A to B: utilization 1 Gbit/s to 2.5 Gbit/s", "utilized_mbps", 1000, 2500),
        (link(2, colors(1)), link(2, colors(1, 40)),
         "A to B: colours [1] to [1, 40]", "colors", [1], [1, 40]),
        (link(2, colors(1), p.asla(colors(1))), link(2, colors(1), p.asla(colors(2))),
         "A to B: Flex-Algo colours the plain value to [2]", "flex_algo_colors", None, [2]),
        (link(2), link(2, tlv(18, p.u24(7))), "A to B: TE metric none to 7", "te_metric", None, 7),
        (link(2, p.flexe(slots=20)), link(2, p.flexe(slots=16)),
         "A to B: available slots 20 to 16", "available_slots", 20, 16),
        (link(2, ids=(1, 0)), link(2, ids=(1, 9)),
         "A to B: remote link ID none to 9", "remote_id", None, 9),
        (member(1), member(2), "A to B: member 201: colours [1] to [2]", "members",
         *({"member_id": 201, "colors": [color], "sids": [{"type": "label", "value": 1001}]}
           for color in (1, 2))),
        (link(2), link(2) + definition(128, [1]), "A: definition 128 added", "definition", None,
         {"algorithm": 128, "metric_type": 0, "calculation_type": 0, "priority": 128,
          "include_any": [1]}),
        (*(link(2, ids=(1, 0)) + p.phys_tlv(5, [1], p.load(10, used)) for used in (1, 2)),
         "A: port 5: utilization 1 Gbit/s to 2 Gbit/s", "port",
         *({"local_id": 5, "max_mbps": 10000, "utilized_mbps": used, "subinterfaces": [1]}
           for used in (1000, 2000)))]
    frames = timed((0, router(2)), *((10 * number + 5 * after,
                                      router(1, state[after], sequence=2 * number + after + 1))
                                     for number, state in enumerate(states) for after in (0, 1)))
    changes = [event for event in events(tshark, frames) if event["time"] % 10 == 5]
    assert columns(changes, "message attribute old new") == [state[2:] for state in states]


def test_a_routers_life(tshark):
    frames = timed((0, router(1, link(2)), router(2, link(1))),
                   (2, router(1, link(2), sequence=2, overloaded=True)),
                   (4, router(1, level=1)),
                   (6, p.lsp(hostname("Z"), link(1), source=2, sequence=2)),
                   (8, p.lsp(level=1, sequence=2, lifetime=0)),
                   (10, p.lsp(sequence=3, lifetime=0)), (12, router(1, link(2), sequence=4)))
    found = events(tshark, frames)
    assert columns(found[4:], "kind attribute message") == [
        ("changed", "overloaded", "A in L2: now overloaded"), ("changed", "level", "A: joins L1"),
        ("changed", "hostname", "Z: host name B to Z"), ("changed", "level", "A: leaves L1"),
        ("link-down", None, "A to Z in L2: link down"), ("node-down", None, "A: router down"),
        ("node-up", None, "A: router up"), ("link-up", None, "A to Z in L2: link up")]
    assert [event.get("initial", False) for event in found] == [True] * 4 + [False] * 8
    assert found[1]["link"] == found[8]["link"] == found[11]["link"] != found[3]["link"]


NUMBERED, BARE = link(2, p.load(1, 0), ids=(1, 2)), link(2)
MEMBER = p.bundle(p.descriptor([201], p.labels(1001)))


def fragments(*steps):
    """Each step is a time, a fragment of router A, and its TLVs; or None for a purge."""
    return timed((0, router(2, link(1))), *(
        (time, p.lsp(*([hostname("A")] * (fragment == 0)), tlvs or b"", fragment=fragment,
                     sequence=number, lifetime=0 if tlvs is None else 1200))
        for number, (time, fragment, tlvs) in enumerate(steps, 1)))


@pytest.mark.parametrize("steps, expected", [
    ([(0, 0, NUMBERED), (5, 0, NUMBERED)], []),
    ([(0, 0, NUMBERED), (5, 0, b""), (5.9, 1, NUMBERED)], []),
    ([(0, 0, NUMBERED), (5, 1, NUMBERED), (5.9, 0, b"")], []),
    ([(0, 0, BARE), (5, 1, BARE), (5.9, 0, b"")], []),
    ([(0, 0, b""), (0, 1, BARE), (5, 1, None), (5.1, 0, BARE)], []),
    ([(0, 0, NUMBERED + MEMBER), (5, 0, b""), (5.1, 1, NUMBERED), (5.2, 2, MEMBER)], []),
    ([(0, 0, NUMBERED + MEMBER), (5, 0, MEMBER), (5.1, 1, NUMBERED)], []),
    ([(0, 0, definition(128, [1])), (5, 0, b""), (5.1, 1, definition(128, [1]))], []),
    ([(0, 0, BARE), (5, 0, b""), (5.1, 1, to(2, metric=20))], ["metric 10 to 20"]),
    ([(0, 0, NUMBERED), (5, 0, b""), (6.1, 1, NUMBERED)], ["link down", "link up"]),
    ([(0, 0, NUMBERED), (5, 0, b""), (5.1, 0, NUMBERED)], ["link down", "link up"]),
], ids=["refresh", "move", "move-by-copy", "bare-move-by-copy", "move-after-purge", "move-in-parts",
        "move-without-members", "fad-moves", "move-and-change", "slow-move", "flap"])
def test_fragments_make_no_events(tshark, steps, expected):
    assert messages(tshark, fragments(*steps)) == ["A to B: " + text for text in expected]


def test_one_of_several_unnamed_links_changes_alone(tshark):
    def metrics(*values):
        return tlv(22, *(entry(2, metric=value) for value in values))

    frames = fragments((0, 0, metrics(10, 20, 30)), (5, 0, metrics(40, 20, 30)),
                       (7, 0, metrics(40, 30)))
    found = events(tshark, frames, ",from=2s")
    assert columns(found, "kind old new") == [("changed", 10, 40),
                                              ("link-down", {"metric": 20}, None)]


def test_queues_and_sessions(tshark):
    frames = timed((0, router(1), router(2), OPEN), (1, queue_update(length=10)),
                   (2, queue_update(length=1200)), (3, queue_update(length=1300)),
                   (4, queue_update(length=1000)), (5, queue_update(length=1001)),
                   (6, p.message(3, p.u8(6, 2))))
    assert columns(events(tshark, frames, ",from=2s"), "time kind old new message") == [
        (2, "queue-overflow", 10, 1200,
         "A to B: queue 5 overflows, with length 1200 and depth 1000"),
        (4, "queue-recovered", 1300, 1000,
         "A to B: queue 5 recovers, with length 1000 and depth 1000"),
        (5, "queue-overflow", 1000, 1001,
         "A to B: queue 5 overflows, with length 1001 and depth 1000"),
        (6, "session-down", None, None, "192.0.2.1 to 192.0.2.2: session down (NOTIFICATION 6/2)"),
        (6, "queue-recovered", 1001, None, "A to B: queue 5 recovers, or at least is withdrawn")]


def mismatch(start, end, *others):
    """The two ends of a link give different FlexE groups for a while."""
    def a(sequence, group):
        return router(1, link(2, p.flexe(group)), sequence=sequence)

    return timed(*sorted([(0, a(1, 7), router(2, link(1, p.flexe(7)))), (start, a(2, 8)),
                          *([(end, a(3, 7))] if end else []), (100, IDLE), *others]))


def findings(tshark, frames):
    return columns([event for event in events(tshark, frames) if event["rule"]],
                   "time kind held_seconds")


def test_a_finding_is_checked_when_the_database_is_quiet(tshark):
    assert findings(tshark, mismatch(10, 40)) == [(10, "finding-raised", 30),
                                                  (40, "finding-cleared", 30)]
    assert findings(tshark, mismatch(10, 10.9)) == []
    assert findings(tshark, mismatch(10, None)) == [(10, "finding-raised", 90)]


def test_a_network_that_is_never_quiet_hides_no_lasting_finding(tshark):
    churn = [(step / 2, router(3, to(4, metric=step), sequence=step)) for step in range(1, 200)]
    (raised, _, held), (cleared, _, _) = findings(tshark, mismatch(10.1, 40.1, *churn))
    assert 10 < raised <= 15.5 and 40 < cleared <= 45.5 and held == cleared - raised
    assert findings(tshark, mismatch(10.1, 14.1, *churn)) == []


def test_a_finding_whose_message_changes_goes_on_holding(tshark):
    frames = mismatch(10, 40, (25, router(2, link(1, p.flexe(9)), sequence=2)),
                      (40, router(2, link(1, p.flexe(7)), sequence=3)))
    assert findings(tshark, frames) == [(10, "finding-raised", 30), (25, "finding-cleared", 30),
                                        (25, "finding-raised", 30), (40, "finding-cleared", 30)]


def test_a_fad_elsewhere_changes_a_routers_findings(tshark):
    def c(sequence, color):
        return router(3, link(2), definition(128, [color]), sequence=sequence)

    frames = timed((0, router(1, vtn_link(2, [1])), router(2, vtn_link(1, [1]), link(3)), c(1, 1)),
                   (5, c(2, 2)), (9, c(3, 1)), (20, IDLE))
    assert columns([event for event in events(tshark, frames) if event["rule"]],
                   "time rule node held_seconds") == [
        (time, "vtn-member-orphan", system(number), 4) for time in (5, 9) for number in (1, 2)]


def prefix_sid(algorithm, index):
    return tlv(135, p.u32(0), p.u8(0x40 | 32), p.u32(index), p.u8(8),
               tlv(3, p.u8(0x40, algorithm), p.u32(index)))


def in_vtn(number, *tlvs, name=None, sequence=1):
    """One of two routers that share a link of VTN 128."""
    return p.lsp(hostname(name or "AB"[number - 1]), vtn_link(3 - number, [1]),
                 definition(128, [1]), capability(tlv(19, p.u8(0, 128))), *tlvs,
                 source=number, sequence=sequence)


def test_a_finding_of_one_router_outlasts_a_change_of_its_name(tshark):
    frames = timed((0, in_vtn(1, prefix_sid(128, 1)), in_vtn(2)),
                   (8, in_vtn(2, name="core", sequence=2)),
                   (16, in_vtn(2, prefix_sid(128, 2), name="core", sequence=3)), (30, IDLE))
    assert columns([event for event in events(tshark, frames, ",node=core") if event["rule"]],
                   "time rule node held_seconds") == [
        (time, "vtn-sid-missing", system(2), 16) for time in (0, 8, 8, 16)]


def late_fragment(sequence):
    return timed((0, in_vtn(1, prefix_sid(128, 1)), in_vtn(2)),
                 (300, p.lsp(prefix_sid(128, 2), source=2, fragment=1, sequence=sequence)))


def test_a_sid_in_two_fragments_is_one(tshark):
    sid = prefix_sid(0, 1)
    assert messages(tshark, fragments((0, 0, sid), (5, 1, sid), (10, 0, b""))) == []


def test_the_options_choose_among_the_events(tshark):
    frames = capture_of({"bgp": {"speakers": 2}, "nodes": ["A", "B", "C"],
                         "links": [{"between": ["A", "B"]}, {"between": ["B", "C"]}],
                         "timeline": [{"at": "5s", "link": "A-B", "metric": [11, 10]},
                                      {"at": "7s", "link": "B-C", "metric": [10, 12]},
                                      {"at": "9s", "speaker": 2, "state": "down"}]})
    first, second = "A to B: metric 10 to 11", "C to B: metric 10 to 12"
    end = "192.0.2.12 to 192.0.2.2: session down (NOTIFICATION 6/4)"
    assert messages(tshark, frames) == [first, first, second, second, end]
    assert messages(tshark, frames, ",from=2s,db=isis") == [first, second]
    assert messages(tshark, frames, ",from=2s,at=6s,db=bgpls") == [first]
    assert messages(tshark, frames, ",from=2s,speaker=192.0.2.1,node=A") == [first]
    assert messages(tshark, frames, ",from=2s,db=isis,node=0000.0000.0002") == [first, second]
    frame = events(tshark, frames, ",from=6s")[0]["frame"]
    assert messages(tshark, frames, f",from={frame},db=isis") == [second]
    assert messages(tshark, frames, f",from={frame + 1},db=isis") == []
    done = tshark.run(frames, "-q", "-z", "lsext,events,node=D", check=False)
    assert (done.returncode, done.stdout) == (1, "") and '"D"' in done.stderr


def test_the_first_flooding_takes_one_line(tshark):
    """The ring has 200 links, and each router has two more to one other."""
    frames = capture("--nodes", 200, "--updates", 3, "--metrics", 100, "--interval", "2s",
                     "--plain")
    lines = table(tshark, frames)
    assert len(lines) == 6 and all(": metric 10 to " in line for line in lines[3:])
    assert lines[2].endswith("First heard, by frame 200: 200 routers (r1, r2, r3, ...) and "
                             "800 links")


def test_a_session_reset_takes_a_few_lines(tshark):
    names = [f"r{number}" for number in range(20)]
    frames = capture_of({"bgp": {}, "isis": {"enabled": False}, "nodes": names,
                         "links": [{"between": list(pair)} for pair in zip(names, names[1:])],
                         "timeline": [{"at": "5s", "speaker": 1, "state": "reset"}]})
    lines = table(tshark, frames, ",from=2s")[2:]
    assert [word in line for word, line in zip(["session down", "Down", "session up", "Up again"],
                                               lines, strict=True)] == [True] * 4
    assert "20 routers" in lines[1] and "38 links" in lines[3]


@pytest.mark.parametrize("frames, printed", [
    (mismatch(10, 40), "flexe-group-mismatch, for 30 s"), (mismatch(10, 15), "true"),
    (mismatch(80, None), "flexe-group-mismatch, for 20 s"),
    (late_fragment(1), "vtn-sid-missing, for 300 s"), (late_fragment(37), "true"),
    (timed((0, IDLE)), "false"), (b"no capture", "")],
    ids=["cleared", "brief", "to-the-end", "new-fragment", "missed-fragment", "empty", "none"])
def test_the_ci_recipe(tshark, shell, frames, printed):
    done = shell(f"cp {tshark.staged(frames)} lab.pcap\n{recipe('events.md')}")
    assert (done.returncode == 0) == (printed == "true") and done.stdout.startswith(printed)
