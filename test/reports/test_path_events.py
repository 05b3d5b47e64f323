"""`events,SRC,DST`: when a path changed."""
import pytest

import wires as w
from harness import CAPTURES
from networks import router, system
from packets import KEEPALIVE, frames_of, lsp
from prefix_packets import export, reach, withdraw
from routing import ask, letter, sid, srgb, to
from timelines import export_link, export_node, timed


def summary(state):
    return state["metric"], [path["path"] for key in ("paths", "drops", "loops", "unfinished")
                             for path in state[key]]


def changes(answer):
    return [(event["frame"], event["node"] and letter(event["node"]),
             ["".join(map(letter, path["path"])) for path in event["new"]["paths"]])
            for event in answer["events"]]


def corner(number, metric=10, sequence=1, more=b""):
    """Of the square A, B, D, C. The metric is that of its link to D."""
    neighbors = {1: [2, 3], 2: [1, 4], 3: [1, 4], 4: [2, 3]}[number]
    return router(number, *(to(n, metric=metric if n == 4 else 10) for n in neighbors), more,
                  sequence=sequence)


SQUARE = timed((0, corner(1), corner(2), corner(3, 20), corner(4, more=reach("10.4.0.0/16"))),
               (10, corner(3, 30, 2)),
               (20, corner(2, 40, 2)),
               (20.01, corner(2, 10, 3)),
               (30, corner(3, 30, 3, reach("10.4.1.0/24"))),
               (40, corner(3, 30, 4, reach("10.4.1.0/24"))))


def test_each_change_has_its_frame_and_router(tshark):
    answer, late = ask(tshark, SQUARE, "events,A,10.4.1.1", "events,A,10.4.1.1,from=25s")
    assert changes(answer) == [(4, "D", ["ABD"]), (6, "B", ["ACD"]), (7, "B", ["ABD"]),
                               (8, "C", ["AC"])]
    assert [event.get("initial") for event in answer["events"]] == [True, None, None, None]
    assert [event["old"] for event in answer["events"]] == \
        [None] + [event["new"] for event in answer["events"][:-1]]
    assert (answer["complete"], late["events"]) == (True, answer["events"][3:])


def test_the_options_of_path_hold(tshark):
    assert changes(*ask(tshark, SQUARE, "events,A,D,down=B")) == \
        [(4, "D", ["ACD"]), (5, "C", ["ACD"])]


def test_a_new_label_is_a_change(tshark):
    def middle(first, sequence):
        return router(2, to(1), to(3), srgb((first, 100)), sequence=sequence)
    ends = router(1, to(2)), router(3, to(2), sid(3, 3))
    answer, = ask(tshark, timed((0, *ends, middle(16000, 1)), (5, middle(17000, 2))), "events,A,C")
    assert [event["new"]["paths"][0]["labels"] for event in answer["events"]] == \
        [[16003, 3], [17003, 3]]


def test_a_prefix_that_moves_in_bgpls(tshark):
    links = [export_link(*ends) for ends in [(1, 2), (2, 1), (1, 3), (3, 1)]]
    answer, = ask(tshark, timed((0, *map(export_node, (1, 2, 3)), *links, export(2, "10.0.0.0/8")),
                                (5, withdraw(2, "10.0.0.0/8")), (6, export(3, "10.0.0.0/8"))),
                  "events,A,10.0.0.1")
    assert changes(answer)[-3:] == [(8, "B", ["AB"]), (9, "B", []), (10, "C", ["AC"])]


def test_what_waits_behind_a_gap_is_not_merged_with_the_reset(tshark):
    near = w.connection()
    frames = [*w.handshake(near), near.send(w.pair()), 5]
    near.send(KEEPALIVE)  # which the capture lacks
    frames += [near.send(w.link(1, 2, w.metric(25))), 8, near.close()]
    answer, = ask(tshark, w.capture(*frames), "events,A,B")
    assert [(event["new"]["metric"], len(event["frames"])) for event in answer["events"]] == \
        [(10, 1), (25, 1), (None, 1)]


def test_a_path_that_never_was_says_why(tshark):
    event, = ask(tshark, SQUARE, "events,A,192.0.2.1")[0]["events"]
    assert "has no route to 192.0.2.1" in event["message"]


def test_a_router_that_never_was_is_an_error(tshark):
    done = tshark.run(SQUARE, "-q", "-z", "lsext,events,A,Z", check=False)
    assert done.returncode == 1 and '"Z"' in done.stderr


def test_a_burst_beyond_the_budget_is_dated_by_a_range(tshark):
    """The chain is whole with its last LSP, and breaks after a pause."""
    count = 4000
    links = [lsp(*(to(m) for m in (n - 1, n + 1) if 0 < m <= count), source=n)
             for n in range(1, count + 1)]
    answer, = ask(tshark, timed((0, *links), (9, lsp(to(1), source=2, sequence=2))),
                  f"events,{system(1)},{system(count)}")
    whole, broken = answer["events"]
    assert whole["frames"][0] < whole["frames"][1] == count and broken["frames"] == [count + 1]
    assert (answer["complete"], answer["notes"][0]["rule"]) == (False, "changes-merged")


def test_it_leaves_other_reports_as_they_are(tshark):
    questions = ["topology", "routes,A", "check"]
    assert ask(tshark, SQUARE, *questions, "events,A,D")[:3] == ask(tshark, SQUARE, *questions)


@pytest.mark.parametrize("name, ends", [("areas.pcap", f"{system(1)},198.51.100.1"),
                                        ("labs/areas/capture.pcap", f"{system(1)},192.0.2.9")])
def test_replaying_the_events_gives_the_path_at_each_frame(tshark, name, ends):
    capture = CAPTURES / name
    events = ask(tshark, capture, f"events,{ends}")[0]["events"]
    frames = range(events[0]["frame"], len(list(frames_of(capture.read_bytes()))) + 1)
    assert len(events) > 2
    for frame, path in zip(frames, ask(tshark, capture,
                                       *(f"path,{ends},at={frame}" for frame in frames))):
        last = [event for event in events if event["frame"] <= frame][-1]
        assert summary(last["new"]) == summary(path), frame
