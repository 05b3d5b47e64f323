"""What all reports share: arguments, formats and escaping; and the queues report."""
import json
import re
import shutil
import subprocess
import unicodedata
import xml.etree.ElementTree as ElementTree

import pytest

import packets as p
from harness import CAPTURES
from networks import definition, hostname, link, router, system, vtn_link
from packets import announce, link_state, pcap, queue_nlri, queue_tlvs, queue_update, u32, update

ALL = CAPTURES / "all.pcap"
NAMES = ["topology", "router", "physical", "flexe", "vtn", "algorithms", "queues", "path", "routes",
         "rib", "headroom", "compare", "events", "check", "codepoints"]
# `events` has a second form, with two routers, and `html` has no JSON.
LISTED = [*NAMES[:-2], "events", *NAMES[-2:], "html"]
ROUTERS = {"router": 1, "path": 2, "routes": 1, "rib": 1, "headroom": 2}
EVERY_REPORT = [",".join([name, system(1), system(2)][:1 + ROUTERS.get(name, 0)]) for name in NAMES]


def options(*reports, ending=""):
    return [word for report in reports for word in ("-z", f"lsext,{report}{ending}")]


@pytest.mark.parametrize("argument, cause", [
    ("lsext", "must be named"), ("lsext,topo", 'no report "topo"'),
    ("lsextcheck", 'no report "lsextcheck"'), ("lsext,checks", 'no report "checks"'),
    ("lsext,vtn,dot", 'vtn does not take "dot"'), ("lsext,check,json,x", 'not take "x"'),
    ("lsext,headroom,A", "needs two routers"), ("lsext,headroom,A,C,60", '"60" is not a demand'),
    ("lsext,\x1b[2J", 'no report "\\u001b[2J"')])
def test_a_wrong_argument_gets_the_usage(tshark, argument, cause):
    done = tshark.run(ALL, "-q", "-z", argument, check=False)
    assert (done.returncode, done.stdout) == (1, "")
    assert cause in done.stderr
    assert re.findall(r"^  ([a-z]+)", done.stderr, re.M) == LISTED


def test_z_help_lists_them(tshark):
    done = tshark.run(None, "-z", "help")
    assert set(re.findall(r"lsext,(\w+)", done.stdout + done.stderr)) == set(LISTED)


def test_a_disabled_plugin_does_not_report_a_clean_capture(tshark):
    done = tshark.run(ALL, "-q", "--disable-protocol", "lsext", *options("check"), check=False)
    assert (done.returncode, done.stdout) == (1, "")
    assert "disabled" in done.stderr


def test_every_way_of_running_gives_the_same_reports(tshark):
    wanted = options(*EVERY_REPORT, ending=",json")
    reports = tshark.reports(ALL, *wanted)
    assert set(reports) == set(NAMES)
    for mode in [["-2"], ["-Y", "lsext.flexe"], ["-2", "-Y", "_ws.expert"]]:
        assert tshark.reports(ALL, *mode, *wanted) == reports
    assert tshark.text(ALL, "-V", *wanted).endswith(tshark.text(ALL, "-q", *wanted))


def test_a_report_changes_no_other_frame(tshark, stock):
    capture = pcap(router(1, link(2, p.tlv(9, b"bad"), p.tlv(99))),
                   *p.segments(update(announce(p.LINK_NLRI), link_state()) + p.END_OF_RIB))
    assert tshark.text(capture, "-P", "-V", *options(*NAMES[-2:])).startswith(
        stock.text(capture, "-P", "-V"))


def test_columns_line_up(tshark):
    capture = pcap(p.lsp(hostname("東京-e\u0301")), p.lsp(hostname("abcdef"), source=2))
    assert tshark.text(capture, "-q", *options("topology")).splitlines()[1:4] == [
        "ID              Host name  Levels  LAN  Overloaded  Frames",
        "0000.0000.0001  東京-e\u0301     2       no   no          1",
        "0000.0000.0002  abcdef     2       no   no          2"]


HOSTILE = 'a"];x[\\N&lt;<b>%s\x1b[2J\n\x9b\u202e\u2028\U000e0041\\'
SHOWN = 'a"];x[\\N&lt;<b>%s\\u001b[2J\\u000a\\u009b\\u202e\\u2028\\udb40\\udc41\\'
NAMED = pcap(p.lsp(hostname(HOSTILE), definition(128, [1], exclude=[2]), vtn_link(2, [1]),
                   link(2, p.load(1, 0), p.flexe(), ids=(1,)), p.phys_tlv(5, [1], p.load(1, 0))),
             p.lsp(hostname(b"\xff\xfe"), link(1), source=2),
             *p.segments(queue_update(), update(announce(p.LINK_NLRI))))


@pytest.mark.parametrize("report", EVERY_REPORT[:-1])
def test_host_names_stay_text(tshark, report):
    table = tshark.text(NAMED, "-q", *options(report))
    text = tshark.text(NAMED, "-q", *options(report, ending=",json"))
    assert SHOWN in table
    assert json.dumps(HOSTILE)[1:-1] in json.dumps(json.loads(text))
    assert not [c for c in table + text if unicodedata.category(c)[0] == "C" and c != "\n"]


def drawn_texts(tshark, capture):
    if not shutil.which("dot"):
        pytest.skip("Graphviz is not installed")
    done = subprocess.run(["dot", "-Tsvg"], capture_output=True, check=True,
                          input=tshark.text(capture, "-q", *options("topology,dot")).encode())
    assert done.stderr == b""
    return [text.text for text in ElementTree.fromstring(done.stdout).iterfind(".//{*}text")]


def test_host_names_stay_text_in_a_drawing(tshark):
    assert {SHOWN, "\ufffd\ufffd"} <= set(drawn_texts(tshark, NAMED))


def test_the_drawing_has_one_line_for_each_link(tshark):
    texts = drawn_texts(tshark, ALL)
    for text, count in {"100 Gbit/s, 70% used": 1, "port 101": 3, "FlexE sub-link": 1, "K": 0,
                        "FlexE group 100, 30 slots free": 1, "VTN 128, 129": 2, "F.01": 1,
                        "VTN 128, 129, 130": 2, "20 Gbit/s": 3}.items():
        assert texts.count(text) == count, text
    assert "(not heard)" in drawn_texts(tshark, pcap(router(1, link(2))))


def queue_rows(tshark, *messages, keys):
    return [tuple(row[key] for key in keys.split())
            for row in tshark.report(p.bgp_capture(*messages), "queues")["queues"]]


def test_a_queues_history(tshark):
    assert queue_rows(
        tshark, queue_update(length=10), queue_update(length=1200) + queue_update(length=1100),
        queue_update(6, length=1), queue_update(length=30), update(p.withdraw(queue_nlri(5))),
        update(p.withdraw(queue_nlri(7))),
        update(announce(queue_nlri(6)), p.withdraw(queue_nlri(6)), link_state(queue_tlvs(2))),
        keys="id depth precedence length peak_length overflows withdrawn frames") == [
        (5, 1000, 3, 30, 1200, 2, True, [1, 2, 4, 5]), (6, 1000, 3, 2, 2, 0, False, [3, 7]),
        (7, None, None, None, None, 0, True, [6])]


def test_queues_are_keyed_by_their_whole_nlri(tshark):
    attributes = link_state(queue_tlvs())
    other_link = p.ls_tlv(258, u32(8, 9))
    messages = [update(announce(queue_nlri(), queue_nlri(link=other_link)), attributes),
                update(announce(queue_nlri(rd=p.u16(0, 1) + u32(2)), safi=72), attributes),
                update(announce(u32(1), queue_nlri(), u32(2), queue_nlri()), attributes),
                update(p.withdraw(u32(2), queue_nlri()))]
    assert queue_rows(tshark, *messages, keys="node local_id rd path_id length withdrawn") == [
        (system(1), *row) for row in [
            (None, None, None, 64, False), (8, None, None, 64, False),
            (None, "1:2", None, 64, False), (None, None, 1, 64, False), (None, None, 2, 64, True)]]
    text = tshark.text(p.bgp_capture(*messages), "-q", *options("queues"))
    assert all(word in text for word in ["ID 8", "198.51.100.1 RD 1:2", "path 2"])


def test_a_split_message_counts_once(tshark):
    assert queue_rows(tshark, *p.split(queue_update(length=2000) * 2, 70),
                      keys="announcements overflows") == [(2, 2)]
