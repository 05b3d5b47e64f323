"""Wireshark itself: report windows, dialogs, Expert Information and preferences."""
import os
import pathlib
import re
import shutil
import stat
import subprocess
import urllib.parse

import pytest

from desktop import desktop, missing_program, new_folder, settles, until, wireshark
from harness import CAPTURES, ROOT
from packets import PHYS, flexe, load, lsp, pcap, phys_subtlv, reach
from test_frame_findings import mismatch, router

pytestmark = pytest.mark.skipif(missing_program() is not None,
                                reason=f"{missing_program()} is not installed")
ALL = CAPTURES / "all.pcap"
UNFOLDED = ["-o", "lsext.window_width:0"]
FINDINGS = ["-o", "lsext.network_findings:TRUE"]


@pytest.fixture(scope="module")
def display(tshark):
    with desktop(tshark) as options:
        yield options


@pytest.fixture
def options(tshark, display):
    """For a user who has never run Wireshark, and whose browser only notes what it is to open."""
    home = new_folder(tshark)
    browser = home / "xdg-open"
    browser.write_text(f'#!/bin/sh\necho "$1" >{home}/opened\n')
    browser.chmod(0o755)
    env = {**display["env"], "HOME": str(home), "TMPDIR": str(home)}
    return {**display, "env": {**env, "PATH": f"{home}:{env['PATH']}"}}


def home_of(options):
    return pathlib.Path(options["env"]["HOME"])


def shows_as_tshark(window, tshark, capture, report, *args):
    settles(lambda: window.find("text").text().strip(),
            tshark.text(capture, "-q", "-z", f"lsext,{report}", *args).strip())


def words_in(text):
    return set(re.findall(r"\w+", text))


def frames_in(value):
    if isinstance(value, dict):
        yield from value.get("frames", [])
        value = list(value.values())
    if isinstance(value, list):
        for item in value:
            yield from frames_in(item)


def test_reports(tshark, options):
    with wireshark(options, *UNFOLDED, "-r", tshark.staged(ALL), "-z", "lsext,vtn") as gui:
        vtns = gui.dialog("Link-State: VTNs$")
        shows_as_tshark(vtns, tshark, ALL, "vtn")
        vtns.find("button", "Filter to These Frames").press()
        frames = sorted(set(frames_in(tshark.report(ALL, "vtn"))))
        assert 1 < len(frames) < 20
        settles(lambda: gui.column(0), list(map(str, frames)))
        vtns.find("button", "Close").press()

        usage = tshark.run(ALL, "-z", "lsext", check=False).stderr
        entries = list(gui.menu("Statistics").all("menu item", "^Link-State: "))
        assert len(entries) == len(re.findall(r"^  \w", usage, re.M))

        gui.choose("Statistics", "Link-State: Path")
        dialog = gui.dialog("Options of Path$")
        labels = [label.node.get_name().split(" (")[0] for label in dialog.all("label")]
        answers = dict(zip(labels, dialog.all("text")))
        for label, text in {"From": "A", "To": " C", "As if down": "B, A/D"}.items():
            answers[label].set_text(text)
        dialog.find("button", "OK").press()
        path = gui.dialog("Link-State: Path ")
        shows_as_tshark(path, tshark, ALL, "path,A,C,down=B,down=A/D")

        path.find("button", "Options").press()
        dialog = gui.dialog("Options of Path$")
        answers = dict(zip(labels, dialog.all("text")))
        assert {label: answer.text() for label, answer in answers.items() if answer.text()} == {
            "From": "A", "To": "C", "As if down": "B, A/D"}
        answers["As if down"].set_text("")
        answers["As of"].set_text("30")
        dialog.find("button", "OK").press()
        shows_as_tshark(gui.dialog("at=30"), tshark, ALL, "path,A,C,at=30")
        gui.quit()


def test_the_map_opens_in_the_browser(tshark, options):
    page = tshark.run(ALL, "-q", "-z", "lsext,html", check=False)
    if page.returncode:
        pytest.skip(page.stderr.splitlines()[0])
    opened = home_of(options) / "opened"
    with wireshark(options, "-r", tshark.staged(ALL)) as gui:
        until(lambda: gui.packet_list.node.get_n_rows(), "the frames")
        gui.choose("Statistics", "Link-State: Map in the Browser")
        url = until(lambda: opened.exists() and opened.read_text().strip(), "the browser")
        path = pathlib.Path(urllib.parse.unquote(url.removeprefix("file://")))
        assert path.read_text() == page.stdout
        assert stat.S_IMODE(path.stat().st_mode) == 0o600
        gui.quit()
    assert not path.exists()


def test_everything_follows_a_code_point_and_a_new_file(tshark, options):
    profile = home_of(options) / ".config/wireshark/profiles/lsext"
    shutil.copytree(ROOT / "profile" / "lsext", profile)
    for path in home_of(options).rglob("*"):
        os.chown(path, options.get("user", -1), options.get("group", -1))
    frames, code_point = pcap(*mismatch(code=99)), ["-o", "lsext.flexe_subtlv:99"]
    message, = [item["message"] for item in tshark.report(frames, "check", *code_point)["findings"]]
    path = tshark.staged(frames)

    with wireshark(options, "-C", "lsext", *UNFOLDED, "-r", path,
                   "-Y", "lsext.finding.rule") as gui:
        gui.choose("Statistics", "Link-State: FlexE")
        report = gui.dialog("Link-State: FlexE$")
        shows_as_tshark(report, tshark, frames, "flexe")
        gui.choose("Analyze", "Expert Information")
        experts = gui.dialog("Expert Information").find("tree")

        def warnings():
            return [[row[1], row[3], row[4]] for row in experts.rows() if row[0] == "Warning"]

        settles(lambda: (warnings(), gui.column(0)), ([], []))
        gui.set_preference("FlexE Interface sub-TLV", "99")
        shows_as_tshark(report, tshark, frames, "flexe", *code_point)
        settles(lambda: gui.column(0), ["2", "4"])
        settles(lambda: gui.column(5), ["7", "8"])
        # Versions differ in which text heads a group.
        headings = message, "The network breaks a rule that spans routers"
        until(lambda: warnings() in ([[heading, "LSEXT", "2"]] for heading in headings), warnings)

        frames = pcap(router(5, 6, 1, code=99), router(6, 5, 1, code=99), *mismatch(code=99))
        path.write_bytes(frames)
        gui.choose("View", "Reload$")
        settles(lambda: gui.column(0), ["4", "6"])
        shows_as_tshark(report, tshark, frames, "flexe", *code_point)
        gui.quit()


def test_apply_sets_the_suggestions(tshark, options):
    """The vendor's FlexE has another extension's code point, so that one is to be emptied."""
    frames = pcap(*mismatch(code=PHYS))
    suggested = tshark.report(frames, "codepoints")["options"]
    assert {"lsext.flexe_subtlv:240", "lsext.phys_subtlv:"} <= set(suggested.split())
    saved = home_of(options) / ".config/wireshark/preferences"
    column = ["-o", 'gui.column.format:"Group","%Cus:lsext.flexe.group"']
    with wireshark(options, "-r", tshark.staged(frames), *UNFOLDED, *column,
                   "-z", "lsext,flexe") as gui:
        other = gui.dialog("Link-State: FlexE$")
        settles(lambda: gui.column(0), [""] * 4)
        gui.choose("Statistics", "Link-State: Code Points")
        window = gui.dialog("Link-State: Code Points$")
        shows_as_tshark(window, tshark, frames, "codepoints")
        assert not list(other.all("button", "Apply"))

        def tree():
            gui.choose("View", "Expand All")
            return str(gui.find("tree", "^Packet details").rows())

        until(lambda: "LSP-ID" in tree(), "the first frame")
        assert "FlexE" not in tree()
        window.find("button", "Apply").press()
        settles(lambda: gui.column(0), ["5", "7", "5", "8"])
        until(lambda: "FlexE" in tree(), "FlexE in the tree")
        shows_as_tshark(other, tshark, frames, "flexe", *suggested.split())
        until(lambda: window.find("text").text().strip().endswith(f"not saved:\n{suggested}"),
              "what was applied")
        assert "Suggested preferences: none" in window.find("text").text()

        window.find("button", "Apply").press()
        message = until(lambda: next(gui.all("alert"), None), "a message")
        message.find("label", "suggests no preferences")
        message.find("button", "OK").press()

        for report in window, other:
            report.find("button", "Close").press()
        assert not saved.exists()
        dialog = gui.open_preferences()
        assert dialog.beside("FlexE Interface sub-TLV").text() == "240"
        dialog.find("button", "^OK$").press()
        lines = {"lsext.flexe_subtlv: 240", "lsext.phys_subtlv: "}
        until(lambda: saved.exists() and lines <= set(saved.read_text().splitlines()),
              "the saved preferences")
        gui.quit()


def test_apply_sets_rows_for_a_sender(tshark, options):
    frames = pcap(lsp(reach(flexe(5))), lsp(reach(flexe(7, code=PHYS)), source=2),
                  lsp(reach(phys_subtlv(1, load(10, 1))), source=3))
    column = ["-o", 'gui.column.format:"Group","%Cus:lsext.flexe.group"']
    with wireshark(options, "-r", tshark.staged(frames), *column, "-z", "lsext,codepoints") as gui:
        window = gui.dialog("Link-State: Code Points$")
        until(lambda: "lsext.senders" in window.find("text").text(), "the suggestion")
        settles(lambda: gui.column(0), ["5", "", ""])
        window.find("button", "Apply").press()
        settles(lambda: gui.column(0), ["5", "7", ""])
        window.find("button", "Close").press()
        gui.quit()


def test_an_open_report_follows_the_senders(tshark, options):
    frames = pcap(*mismatch(code=170))
    row = ["-o", 'uat:lsext_senders:"0000.0000.0003","flexe_subtlv","170"']
    with wireshark(options, "-r", tshark.staged(frames), *UNFOLDED, *row,
                   "-z", "lsext,flexe") as gui:
        report = gui.dialog("Link-State: FlexE$")
        shows_as_tshark(report, tshark, frames, "flexe", *row)
        for text in "0000.0000.0001/flexe_subtlv=170", "0000.0000.0003/flexe_subtlv=":
            gui.set_preference("Text for single senders", text)
            shows_as_tshark(report, tshark, frames, "flexe", *row, "-o", f"lsext.senders:{text}")
        gui.quit()


def test_reports_fit_their_windows(tshark, options):
    """Decoders that are off make the suggested options a long line."""
    off = [word for name in ("flexe_subtlv", "phys_tlv", "phys_subtlv", "endxu_subtlv")
           for word in ("-o", f"lsext.{name}:")]
    titles = {"vtn": "VTNs", "queues": "Queues", "events": "Events", "codepoints": "Code Points"}
    reports = [word for report in titles for word in ("-z", f"lsext,{report}")]
    with wireshark(options, "-r", tshark.staged(ALL), *off, *reports) as gui:
        for report, title in titles.items():
            printed = tshark.text(ALL, "-q", "-z", f"lsext,{report}", *off)
            assert max(map(len, printed.splitlines())) > 75
            view = gui.dialog(f"Link-State: {title}$").find("text")
            settles(lambda: words_in(printed) - words_in(view.text()), set())
            edge = view.box().x + view.box().width
            for last in re.finditer(r"\S$", view.text(), re.M):
                assert view.character_box(last.start()).x < edge - 10, view.text()[:last.end()]
        assert tshark.report(ALL, "codepoints", *off)["options"] in view.text().splitlines()

        queues = gui.dialog("Link-State: Queues$")
        assert "\n    Overflows: 0  Withdrawn: yes  " in queues.find("text").text()
        gui.set_preference("Characters in a report's line", "200")
        shows_as_tshark(queues, tshark, ALL, "queues", *off)
        gui.quit()


def test_wrapped_lines_keep_their_paragraphs(tshark, options):
    """The first line is longer than one width, and each path's heading is longer than both."""
    printed = tshark.text(ALL, "-q", "-z", "lsext,path,A,C")

    def starts(text):
        return [paragraph.split("\n")[0] for paragraph in text.strip().split("\n\n")]

    for width in 20, 32:
        with wireshark(options, "-r", tshark.staged(ALL), "-o", f"lsext.window_width:{width}",
                       "-z", "lsext,path,A,C") as gui:
            view = gui.dialog("Link-State: Path").find("text")
            settles(lambda: starts(view.text()), starts(printed))
            gui.quit()


def test_findings_follow_a_live_capture(tshark, options):
    if subprocess.run(["sh", "-c", "dumpcap -v >/dev/null 2>&1"], **options).returncode:
        pytest.skip("dumpcap cannot be run")
    column = ["-o", 'gui.column.format:"Finding","%Cus:lsext.finding.rule"']
    rule = "flexe-group-mismatch"
    with wireshark({**options, "stdin": subprocess.PIPE}, "-k", "-i", "-", *FINDINGS, *column,
                   *UNFOLDED, "-z", "lsext,check") as gui:
        def send(octets):
            gui.process.stdin.write(octets)
            gui.process.stdin.flush()

        *first, last = mismatch()
        send(pcap(*first))
        settles(lambda: gui.column(0), ["", "", ""])
        send(pcap(last)[24:])
        settles(lambda: gui.column(0), ["", rule, "", rule])
        report = gui.dialog("Link-State: Check$")
        shows_as_tshark(report, tshark, pcap(*first, last), "check")
        send(pcap(router(2, 1, 7, sequence=2))[24:])
        settles(lambda: gui.column(0), [""] * 5)
        until(lambda: "Findings: none" in report.find("text").text(), "a clean check")
