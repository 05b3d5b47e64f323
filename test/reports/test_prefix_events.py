"""The events of prefixes and SIDs: what comes, goes, changes and moves."""
import collections
import json
import random
import re

import pytest

import packets as p
import prefix_packets as x
import wires as w
from networks import link, router, system
from packets import END_OF_RIB, tlv, u8, u32
from timelines import IDLE, OPEN, columns, export_node, nlri, timed

P, Q, V6 = "192.0.2.0/24", "198.51.100.0/24", "2001:db8::/48"
NODES = [OPEN, export_node(1), export_node(2), END_OF_RIB]


def events(tshark, frames, options=",from=2s"):
    return [event for event in tshark.report(frames, "events" + options)["events"]
            if event["kind"] == "changed"]


def table(tshark, frames, options=",from=2s"):
    """Each row's database and event, without findings."""
    lines = tshark.text(frames, "-q", "-z", "lsext,events" + options).split("\n\n")[0].splitlines()
    rows = [tuple(re.split(r"\s{2,}", line)[2:]) for line in lines[2:]]
    return [row for row in rows if not row[1].startswith(("Raised", "Cleared"))]


def said(tshark, frames, options=",from=2s"):
    return [message for _, message in table(tshark, frames, options)]


def history(*steps, start=()):
    """Routers A, B and C, and then each (time, router, fragment, TLVs...) as the next LSP."""
    sequences = collections.Counter({(number, 0): 1 for number in (1, 2, 3)})
    frames = [(0, router(1), router(2), router(3), *start)]
    for time, number, fragment, *tlvs in steps:
        if isinstance(number, bytes):
            frames.append((time, number, *filter(None, [fragment]), *tlvs))
            continue
        sequences[number, fragment] += 1
        make = p.lsp if fragment else lambda *parts, source, **rest: router(source, *parts, **rest)
        frames.append((time, make(*tlvs, source=number, fragment=fragment,
                                  sequence=sequences[number, fragment])))
    return timed(*frames, (frames[-1][0] + 30, IDLE))


def test_a_prefix_comes_changes_and_goes_in_both_databases(tshark):
    frames = history((10, 1, 0, x.reach(P)), (10.25, x.export(1, P), None),
                     (20, 1, 0, x.reach(P, metric=30)), (20.5, x.export(1, P, metric=30), None),
                     (25, 1, 0, x.reach(P, metric=30)), (25, x.export(1, P, metric=30), None),
                     (30, 1, 0), (31, x.withdraw(1, P), None), start=NODES)
    assert table(tshark, frames) == [
        ("both", f"A: prefix {P} added (exported after 0.250 s)"),
        ("both", f"A: prefix {P}: metric 10 to 30 (exported after 0.500 s)"),
        ("both", f"A: prefix {P} removed (exported after 1.000 s)")]
    value = {"algorithm": 0, "topology": 0, "prefix": P}
    ten, thirty = value | {"metric": 10}, value | {"metric": 30}
    assert columns(events(tshark, frames), "database attribute old new export_seconds") == [
        (database, "prefix", *change) for change in
        [(None, ten, 0.25), (ten, thirty, 0.5), (thirty, None, 1)]
        for database in ("isis", "bgpls")]


@pytest.mark.parametrize("before, after, attribute, words", [
    (x.reach(P), x.reach(P, down=True), "prefix", f"prefix {P}: now leaked down"),
    (x.reach(V6, external=True), x.reach(V6), "prefix", f"prefix {V6}: no longer external"),
    (x.reach(P, x.flags(0x20)), x.reach(P, x.flags(0x48)), "prefix",
     f"prefix {P}: now readvertised; no longer a node prefix; now anycast"),
    (x.reach(P, x.fapm(128, 5)), x.reach(P, x.fapm(128, 7)), "flex_algo_metric",
     f"Flex-Algo metric of {P} in algorithm 128: metric 5 to 7"),
    (x.binding(P, 4, 100), x.binding(P, 8, 100), "mapping", f"mapping {P}: range 4 to 8"),
    (b"", x.algorithm_tlv(126, P, 129, 3), "flex_algo_prefix",
     f"prefix {P} in algorithm 129 added"),
    (x.algorithm_tlv(27, V6, 0, 1), x.algorithm_tlv(27, V6, 0, 2), "locator",
     f"locator {V6}: metric 1 to 2"),
    (x.reach(P, x.sid(4)), x.reach(P), "prefix_sid", f"prefix SID {P} removed"),
    (b"", x.reach("::ffff:0:0/96", topology=2), "prefix",
     "prefix ::ffff:0.0.0.0/96 in topology 2 added"),
    (x.reach(P) + x.reach(P, metric=20), x.reach(P, metric=20), "prefix",
     f"prefix {P}: metric 10 to 20")], ids=lambda value: value if isinstance(value, str) else "")
def test_each_change_is_one_event(tshark, before, after, attribute, words):
    assert columns(events(tshark, history((0, 1, 0, before), (10, 1, 0, after))),
                   "attribute message") == [(attribute, "A: " + words)]


@pytest.mark.parametrize("steps, messages", [
    ([(10, 1, 1), (10.5, 1, 2, x.reach(P))], []),
    ([(10, 1, 2, x.reach(P)), (20, 1, 1)], []),
    ([(10, 1, 1), (10.5, 1, 2, x.reach(P, metric=7))], [": metric 10 to 7"]),
    ([(10, 1, 1), (11.5, 1, 2, x.reach(P))], [" removed", " added"]),
    ([(10, 1, 1), (10.1, 1, 1, x.reach(P))], [" removed", " added"])],
    ids=["leaves-first", "arrives-first", "changes-too", "slow", "flap"])
def test_a_prefix_in_another_fragment(tshark, steps, messages):
    assert said(tshark, history((0, 1, 1, x.reach(P)), *steps)) == \
        [f"A: prefix {P}{message}" for message in messages]


def test_a_prefix_and_its_sid_move(tshark):
    frames = history((0, 1, 0, x.reach(P, x.sid(7))), (10, 1, 0),
                     (10.1, x.withdraw(1, P), None), (11, 2, 0, x.reach(P, x.sid(7), metric=20)),
                     (11.1, x.export(2, P, x.ls_sid(7), metric=20), None),
                     start=[*NODES, x.export(1, P, x.ls_sid(7))])
    assert table(tshark, frames) == [
        ("both", f"A: prefix SID {P} moves to B (exported after 0.100 s)"),
        ("both", f"A: prefix {P} moves to B: metric 10 to 20 (exported after 0.100 s)")]
    assert columns(events(tshark, frames), "node moved_to moved_from moved_from_hostname") == \
        [(system(1), system(2), None, None)] * 4 + [(system(2), None, system(1), "A")] * 4
    for options in (",from=10.5s,db=isis", ",from=2s,db=isis,node=B"):
        assert said(tshark, frames, options) == [
            f"B: prefix SID {P} moves from A", f"B: prefix {P} moves from A: metric 10 to 20"]


def test_a_sid_moves_to_another_prefix(tshark):
    frames = history((0, 1, 0, x.reach(P, x.sid(7))), (0, 2, 0, x.reach(Q)),
                     (10, 2, 0, x.reach(Q, x.sid(7))), (11, 1, 0, x.reach(P)))
    assert said(tshark, frames) == [f"B: prefix SID {Q} moves from A: prefix {P} to {Q}"]


@pytest.mark.parametrize("steps", [
    [(10, 1, 0), (20, 3, 0, x.reach(P))],
    [(10, 1, 0), (10.1, 2, 0), (12, 1, 0, x.reach(P)), (12.1, 2, 0, x.reach(P))],
    [(10, 1, 0), (10.1, 2, 0), (15.05, 1, 0, x.reach(P)), (15.15, 2, 0, x.reach(P))],
    [(10, 1, 0), (11, router(3, x.reach(P), level=1), None)],
    [(10, 1, 0), (11, router(4, x.reach(P), sequence=9), None)]],
    ids=["late", "link-flap", "longer-link-flap", "other-level", "first-heard"])
def test_what_is_no_move(tshark, steps):
    found = events(tshark, history((0, 1, 0, x.reach(P)), (0, 2, 0, x.reach(P)), *steps))
    assert len(found) >= 2 and not any("moved_to" in event for event in found)


def test_a_router_implies_its_prefixes(tshark):
    """In BGP-LS they come before their Node NLRI here, and go after it."""
    prefixes = x.many(6)
    lsp = router(4, *map(x.reach, prefixes))
    frames = history(
        (10, lsp, *(x.export(4, prefix) for prefix in prefixes)), (10.5, export_node(4), None),
        (20, p.lsp(source=4, sequence=2, lifetime=0), p.update(p.withdraw(nlri(1, 4)))),
        (20.5, x.withdraw(4, *prefixes), None), start=NODES)
    assert said(tshark, frames) == ["D: router up (exported after 0.500 s)",
                                    "D: router down (exported after 0.000 s)"]
    found = [event for event in events(tshark, frames) if event["attribute"] == "prefix"]
    assert collections.Counter(event.get("initial") for event in found) == {True: 12, None: 12}


def test_fragment_zero_rules_the_others(tshark):
    """ISO 10589, 7.2.5. The second time, only a CSNP shows the purge."""
    frames = history((0, 1, 1, x.reach(P)), (10, p.lsp(sequence=2, lifetime=0), None),
                     (20, router(1, sequence=3), None), (30, p.snp((1, 0, 4, 0)), None))
    assert columns(events(tshark, frames), "time message") == [
        (10, f"A: prefix {P} removed"), (20, f"A: prefix {P} added"),
        (30, f"A: prefix {P} removed")]


def test_a_prefix_moves_from_a_router_that_goes_down(tshark):
    frames = history((0, 1, 0, x.reach(P)), (10, p.lsp(sequence=3, lifetime=0), None),
                     (11, 2, 0, x.reach(P)))
    assert said(tshark, frames) == ["A: router down", f"B: prefix {P} moves from A"]


def mass_loss(count, exported):
    prefixes = x.many(count)
    parts = list(enumerate(x.fragments_of(prefixes), 1))
    return history(*((0, 1, number, part) for number, part in parts),
                   *((10 + number / 100, 1, number) for number, _ in parts),
                   (11, *(x.withdraw(1, prefix) for prefix in prefixes[:exported])),
                   start=[*NODES, *(x.export(1, prefix) for prefix in prefixes)])


@pytest.mark.parametrize("exported, words", [(5000, "all"), (4990, "4990")])
def test_a_router_that_loses_5000_prefixes_is_one_row(tshark, exported, words):
    frames = mass_loss(5000, exported)
    [(database, message)] = table(tshark, frames)
    assert database == "both" and re.fullmatch(
        rf"A, by frame \d+: 5000 prefixes removed \(10.0.0.0/24, ...\) "
        rf"\({words} exported within 0.990 s\)", message)
    assert len(said(tshark, frames, ",from=2s,db=bgpls")) == 1
    assert len(events(tshark, frames)) == 5000 + exported


def test_many_sids_and_moves_are_one_row(tshark):
    tlvs = [x.reach(prefix, x.sid(index)) for index, prefix in enumerate(x.many(20))]
    assert said(tshark, history((0, 1, 0, *tlvs), (10, 1, 0), (11, 2, 0, *tlvs))) == [
        "A: 20 prefix SIDs move to B (10.0.0.0/24, ...); 20 prefixes move to B (10.0.0.0/24, ...)"]


def test_the_map_lists_the_rows_of_the_table(tshark):
    page = tshark.text(mass_loss(5000, 5000), "-q", "-z", "lsext,html")
    data = json.loads(re.search(r'<script id="data"[^>]*>(.*?)</script>', page, re.S)[1])
    assert ["5000 prefixes removed" in row["message"] for row in data["events"]["prefixes"]] == \
        [True]
    assert len(json.dumps(data)) < 20000


def test_a_fragment_that_the_capture_lacked_is_in_doubt(tshark):
    frames = history((10, p.lsp(x.reach(P), fragment=1, sequence=7), None),
                     (20, p.lsp(x.reach(P), x.reach(Q), fragment=1, sequence=8), None))
    assert columns(events(tshark, frames), "message in_doubt") == [
        (f"A: prefix {P} added, unless it was there before the capture", True),
        (f"A: prefix {Q} added", None)]


def test_an_extended_sets_prefixes_go_while_its_router_is_overloaded(tshark):
    """RFC 5311, 6.3"""
    extended = p.lsp(tlv(24, p.node(1)[:6], u8(0)), x.reach(P), source=77)
    frames = history((10, router(1, sequence=2, overloaded=True), None),
                     (20, router(1, sequence=3), None), start=[extended])
    assert said(tshark, frames) == ["A: now overloaded", f"A: prefix {P} removed",
                                    "A: no longer overloaded", f"A: prefix {P} added"]


def test_a_prefix_stays_while_any_speaker_has_it(tshark):
    first, second = w.connection(w.A), w.connection(w.B)
    report = w.reports(tshark, [
        *w.handshake(first), *w.handshake(second),
        first.send(export_node(1), x.export(1, P), END_OF_RIB),
        second.send(export_node(1), x.export(1, P, metric=20), END_OF_RIB),
        10, first.send(x.withdraw(1, P)), 10, second.send(x.withdraw(1, P))], "events,from=2s")
    assert [event["message"] for event in report["events"]] == [
        f"A: prefix {P}: metric 10 to 20", f"A: prefix {P} removed"]


def test_plain_prefixes_spend_no_budget(tshark):
    """A's 5,000 SIDs would spend it in 200 changes. Each LSP has a new digest."""
    sids = [x.reach(prefix, x.sid(index)) for index, prefix in enumerate(x.many(5000))]
    steps = [(0, 1, 1 + at // 500, *sids[at:at + 500]) for at in range(0, 5000, 500)]
    for step in range(1, 401):
        steps += [(2 * step, 1, 0, tlv(10, u8(54), u32(step) * 4), x.reach(P, metric=step),
                   x.reach(Q, x.sid(6000))),
                  (2 * step, 2, 0, p.reach(to=3) * (step % 2)), (2 * step + 1, 3, 0, link(2))]
    report = tshark.report(history(*steps), "events,from=3.5s")
    assert "changes-merged" not in w.rules(report["notes"])
    assert collections.Counter(event["kind"][:4] for event in report["events"]
                               if not event["rule"]) == {"chan": 399, "link": 399}


class Network:
    """Routers whose prefixes change at random, and the LSPs and UPDATEs that say so."""
    FRAGMENTS = 4
    POOL = [(prefix, 0) for prefix in [*x.many(20), V6]] + [(V6, 2), (P, 2)]

    def __init__(self, seed):
        self.dice = random.Random(seed)
        self.prefixes = {number: {} for number in (1, 2, 3)}
        self.exported = {}
        self.sequences = collections.Counter()

    def change(self):
        """Returns the messages of one change, of which each database's are in any order."""
        number = self.dice.choice(list(self.prefixes))
        own = self.prefixes[number]
        if own and self.dice.random() < 0.1:
            own.clear()
            messages = [self.lsp(number, fragment, None) for fragment in range(self.FRAGMENTS)]
        else:
            for key in self.dice.sample(self.POOL, self.dice.choice([0, 1, 3, 15])):
                own[key] = (self.dice.choice([10, 20]), self.dice.random() < 0.2,
                            self.dice.choice([None, None, 5, 6]))
                if self.dice.random() < 0.4:
                    del own[key]
            messages = self.flood(number)
        messages += self.export(number)
        self.dice.shuffle(messages)
        return messages

    def lsp(self, number, fragment, tlvs):
        self.sequences[number, fragment] += 1
        return p.lsp(tlvs or b"", source=number, fragment=fragment,
                     lifetime=0 if tlvs is None else 1200,
                     sequence=self.sequences[number, fragment])

    def flood(self, number):
        """Deals the prefixes out anew, some to two fragments."""
        parts = [b""] * self.FRAGMENTS
        for (prefix, topology), (metric, down, fapm) in self.prefixes[number].items():
            for fragment in self.dice.sample(range(self.FRAGMENTS), self.dice.choice([1, 1, 2])):
                parts[fragment] += x.reach(prefix, x.fapm(128, fapm) if fapm else b"",
                                           topology=topology, metric=metric, down=down)
        return [self.lsp(number, fragment, tlvs if tlvs or not fragment else None)
                for fragment, tlvs in enumerate(parts)]

    def export(self, number):
        old, new = self.exported.get(number, {}), dict(self.prefixes[number])
        self.exported[number] = new
        return [x.withdraw(number, prefix, topology=topology)
                for prefix, topology in old if (prefix, topology) not in new] + [
            x.export(number, prefix, x.ls_fapm(128, fapm) if fapm else b"", topology=topology,
                     metric=metric, down=down)
            for (prefix, topology), (metric, down, fapm) in new.items()]

    def state(self):
        state = {}
        for number, own in self.prefixes.items():
            for (prefix, topology), (metric, down, fapm) in own.items():
                state[system(number), "prefix", prefix, topology] = (metric, down)
                if fapm:
                    state[system(number), "flex_algo_metric", prefix, topology] = (fapm, False)
        return state


def replay(found):
    """No event may contradict those before it."""
    state = {}
    for event in found:
        old, new = (value and (value["metric"], value.get("up_down", False))
                    for value in (event["old"], event["new"]))
        either = event["old"] or event["new"]
        key = event["node"], event["attribute"], either["prefix"], either["topology"]
        assert state.pop(key, None) == old != new
        state |= {key: new} if new else {}
    return state


@pytest.mark.parametrize("seed", range(6))
def test_replaying_the_events_gives_the_prefixes(tshark, seed):
    network, steps, states, frame = Network(seed), [(0, OPEN, END_OF_RIB)], [], 2
    for step in range(1, 61):
        messages = network.change()
        steps += [(2 * step + at / 100, message) for at, message in enumerate(messages)]
        frame += len(messages)
        states.append((frame, network.state()))
    found = [event for event in events(tshark, timed(*steps), "")
             if event["attribute"] in ("prefix", "flex_algo_metric")]
    for database in ("isis", "bgpls"):
        own = [event for event in found if event["database"] == database]
        start, before = 0, {}
        for frame, state in states:
            assert replay(event for event in own if event["frame"] <= frame) == state
            assert state != before or not any(start < event["frame"] <= frame for event in own)
            start, before = frame, state
