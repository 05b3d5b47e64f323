"""at= and from= with a time of day, or a date and time."""
import datetime
import json
import struct
import subprocess

import pytest

import packets as p

# Central Europe's rules, in the form that needs no time zone files.
EUROPE = "CET-1CEST,M3.5.0,M10.5.0/3"


def capture(*times):
    """A's link has the metric n from the nth of these times in UTC."""
    records = b""
    for number, text in enumerate(times, 1):
        time = datetime.datetime.fromisoformat(text + "+00:00")
        frame = p.lsp(p.tlv(22, p.entry(2, metric=number)), sequence=number, lifetime=65535)
        records += struct.pack("<IIII", int(time.timestamp()), time.microsecond, len(frame),
                               len(frame)) + frame
    return p.pcap() + records


def run(tshark, data, *requests, zone="UTC", args=()):
    options = {**tshark.popen_options, "env": {**tshark.popen_options["env"], "TZ": zone}}
    words = [word for request in requests for word in ("-z", "lsext," + request)]
    return subprocess.run(["tshark", "-q", "-r", str(tshark.staged(data)), *args, *words],
                          capture_output=True, text=True, **options)


def metrics(tshark, data, *times, zone="UTC"):
    """All in one run."""
    done = run(tshark, data, *(f"topology,json,at={time}" for time in times), zone=zone)
    assert done.returncode == 0, done.stderr
    reports = json.loads("[%s]" % done.stdout.replace("}\n{", "},{"))
    return [report["links"][0]["metric"] for report in reversed(reports)]


def error(tshark, data, request, zone="UTC"):
    done = run(tshark, data, request, zone=zone)
    assert (done.returncode, done.stdout) == (1, "")
    return done.stderr


NIGHT = capture("2026-01-10T23:50:00", "2026-01-11T03:11:59", "2026-01-11T03:12:45.500",
                "2026-01-11T04:00:00")


def test_the_forms(tshark):
    wanted = {"23:50": 1, "00:00": 1, "03:12": 2, "3:12": 2, "03:12:45.499999": 2, "03:12:45.5": 3,
              "04:00": 4, "2026-01-11T03:12": 2, "2026-01-11 03:13:00": 3, "20260111T031246Z": 3,
              "2026-01-10T22:12:00-05:00": 2, "2026-01-11T08:43+0530": 3, "05:12+02": 2,
              "03:13 UTC": 3, "2": 2, "5s": 1, "99": 4, "99999s": 4}
    assert dict(zip(wanted, metrics(tshark, NIGHT, *wanted))) == wanted


def test_a_time_with_no_zone_is_local(tshark):
    assert metrics(tshark, NIGHT, "04:12", "2026-01-11T04:13", "03:12Z", zone=EUROPE) == [2, 3, 2]
    assert metrics(tshark, NIGHT, "16:12", zone="NZDT-13") == [2]


@pytest.mark.parametrize("text", ["24:00", "03:60", "03:1", "03:12:", "03:12:45.", "03:12+1",
                                  "03:12pm", "2026-02-30T03:12", "2026-01-11", "2026-01-11T03"])
def test_what_is_no_time(tshark, text):
    assert "makes no sense" in error(tshark, NIGHT, f"topology,at={text}")


def test_the_report_says_which_moment_it_took(tshark):
    line = "As of 2026-01-11T04:12:00+01:00, 12120 s into the capture, after frame 2.\n"
    assert run(tshark, NIGHT, "topology,at=04:12", zone=EUROPE).stdout.endswith("\n" + line)
    assert run(tshark, NIGHT, "topology,dot,at=04:12", zone=EUROPE).stdout.endswith("// " + line)
    assert tshark.report(NIGHT, "topology,at=03:12")["as_of"] == {
        "date_time": "2026-01-11T03:12:00Z", "time": 12120, "frame": 2}
    assert "as_of" not in tshark.report(NIGHT, "topology,at=2")


@pytest.mark.parametrize("request_", [
    "topology,at=23:49:59", "topology,at=04:00:01", "topology,at=2026-01-12T03:12",
    "topology,at=0001-01-01T00:00", "topology,at=9999-12-31T23:59", "events,from=12:00"])
def test_a_time_outside_the_capture(tshark, request_):
    assert ("is outside the capture, which runs from 2026-01-10T23:50:00Z to 2026-01-11T04:00:00Z"
            in error(tshark, NIGHT, request_))


def test_an_empty_capture(tshark):
    assert "has no frame with a time" in error(tshark, p.pcap(), "topology,at=00:00")


def test_a_capture_of_several_days(tshark):
    days = capture("2026-01-10T02:00:00", "2026-01-10T12:00:00", "2026-01-11T05:00:00")
    assert ("first as 2026-01-10T03:12:00Z and then as 2026-01-11T03:12:00Z"
            in error(tshark, days, "topology,at=03:12"))
    assert metrics(tshark, days, "13:00", "01:00", "2026-01-10T03:12") == [2, 2, 1]


def test_the_hour_that_comes_twice(tshark):
    autumn = ["2026-10-25T00:00:00", "2026-10-25T01:00:00", "2026-10-25T02:00:00"]
    for text in ("02:30", "2026-10-25T02:30"):
        assert ("first as 2026-10-25T02:30:00+02:00 and then as 2026-10-25T02:30:00+01:00"
                in error(tshark, capture(*autumn), f"topology,at={text}", EUROPE))
    assert metrics(tshark, capture(*autumn), "02:30+02:00", "02:30+01:00", zone=EUROPE) == [1, 2]
    assert metrics(tshark, capture(*autumn[1:]), "02:30", zone=EUROPE) == [1]


def test_the_hour_that_never_comes(tshark):
    spring = capture("2026-03-29T00:00:00", "2026-03-29T01:00:00", "2026-03-29T02:00:00")
    assert "is skipped" in error(tshark, spring, "topology,at=2026-03-29T02:30", EUROPE)
    assert "is outside" in error(tshark, spring, "topology,at=02:30", EUROPE)
    assert metrics(tshark, spring, "01:59", "03:00", zone=EUROPE) == [1, 2]


def test_from(tshark):
    report = tshark.report(NIGHT, "events,from=03:12:45.5,at=03:30")
    assert {event["frame"] for event in report["events"]} == {3}
    assert report["since"] == {"date_time": "2026-01-11T03:12:45.5Z", "time": 12165.5}
    assert "which is after at=" in error(tshark, NIGHT, "events,from=03:12,at=23:55")
