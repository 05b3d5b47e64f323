"""The manual is in step with the product."""
import re

import pytest

from harness import CHAT, ERROR, NOTE, ROOT, WARNING
from packets import frames_of, pcap
from pcapgen_cli import capture, output
from test_reports import EVERY_REPORT, options

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md"))]
CONSOLE = re.compile(r"(?s)```console\n(.*?)```")
# A command starts with "$ ", and goes on after a backslash or to the end of its here-document.
COMMAND = re.compile(r"^\$ (.*<<'EOF'\n(?:.*\n)*?EOF\n|(?:.*\\\n)*.*\n)", re.M)
SEVERITIES = {"Chat": CHAT, "Note": NOTE, "Warning": WARNING, "Error": ERROR}


def rows(page):
    text = (DOCS / page).read_text()
    return re.findall(r"^\| `(lsext\.\S+)` \| `?(.*?)`? \| (.*) \|$", text, re.M)


def test_the_fields(tshark):
    documented = [(name, "none" if kind in SEVERITIES else kind, title)
                  for name, kind, title in rows("fields.md")]
    assert sorted(documented) == sorted((row[2], row[3][3:].lower(), row[1])
                                        for row in tshark.glossary("fields"))


def test_the_severities(tshark):
    documented = {name: SEVERITIES[kind] for name, kind, _ in rows("fields.md")
                  if kind in SEVERITIES}
    setting = ["-o", "lsext.queue_length_tlv:65005"]
    frames = [frame for name in documented
              for frame in frames_of(capture("all", "--fault", name, *setting))]
    pdml = tshark.text(pcap(*frames), "-T", "pdml", "-Y", " || ".join(documented), *setting,
                       "-o", "tcp.analyze_sequence_numbers:false",
                       "-o", "tcp.desegment_tcp_streams:false")
    for name, severity in documented.items():
        shown = re.search(rf'(?s)name="{name}".*?"_ws.expert.severity".*? show="(\w+)"', pdml)
        assert int(shown[1], 0) == severity, name


def test_the_preferences(tshark):
    listing = tshark.run(None, "-G", "defaultprefs", check=False).stdout
    assert [(name, default) for name, default, _ in rows("preferences.md")] == \
        re.findall(r"^#(lsext\.\w+): (.*)", listing, re.M)


def keys_in(value):
    if isinstance(value, dict):
        yield from value
        value = list(value.values())
    if isinstance(value, list):
        for item in value:
            yield from keys_in(item)


def test_every_json_key_and_rule(tshark):
    words = {word for page in PAGES for word in re.findall(r"`([\w-]+)`", page.read_text())}
    frames = capture("all", "--fault", "router-not-heard", "-o", "lan_endxu_subtlv:99")
    reports = tshark.reports(frames, *options(*EVERY_REPORT, ending=",json"))
    assert {key.removesuffix("_hostname") for key in keys_in(list(reports.values()))} <= words
    assert set(re.findall(r"^\w+-[\w-]+", output("--list-faults").decode(), re.M)) <= words


def test_the_links():
    for page in PAGES:
        for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / path if path else page
            assert target.exists(), f"{page.name}: {path}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
                assert anchor in [text.lower().replace(" ", "-") for text in headings], anchor


def test_the_readme_leads_to_every_page():
    links = re.findall(r"\]\(([^)#]*)", (ROOT / "README.md").read_text())
    assert set(PAGES[1:]) <= {ROOT / link for link in links}


@pytest.mark.parametrize("page", [page for page in PAGES if CONSOLE.search(page.read_text())],
                         ids=lambda page: str(page.relative_to(ROOT)))
def test_the_examples_print_what_they_show(shell, page):
    blocks = "".join(CONSOLE.findall(page.read_text()))
    done = shell("".join(COMMAND.findall(blocks)))
    assert (done.stdout, done.stderr) == (COMMAND.sub("", blocks), "")


@pytest.mark.parametrize("make, passes, printed", [
    ("pcapgen all", True, "true"), ("pcapgen all --fault router-not-heard", True, "true"),
    ("pcapgen all --fault vtn-partitioned", False, "vtn-partitioned: VTN"),
    ("pcapgen --nodes 2 --plain --protocol bgp --full-export", True, "true"),
    ("pcapgen queue", False, "lsext.queue.overflow"),
    ("pcapgen flexe -o flexe_subtlv:170", False, "undecoded: IS-IS"),
    ("pcapgen all --fault compare.stale", True, "true"),
    ("pcapgen all -w - | tshark -r - -Y udp", False, "false"), ("true", False, "")])
def test_the_ci_recipe(shell, make, passes, printed):
    page = (DOCS / "walkthroughs" / "ci.md").read_text()
    recipe = re.search(r"(?s)check.sh <<'EOF'\n(.*?)EOF\n", page)[1]
    done = shell(f"{make} -w job.pcap\n{recipe}")
    assert (done.returncode == 0) == passes and printed in done.stdout


def test_the_architecture_names_real_files_and_every_folder():
    named = set(re.findall(r"`([\w/]+(?:\.(?:c|h|def|py|md)|/))`",
                           (DOCS / "architecture.md").read_text()))
    paths = {path for top in ("plugins", "tools", "test", "docs")
             for path in (ROOT / top).rglob("*")}
    assert [name for name in named if not any(path.match(name) for path in paths)] == []
    plugin = ROOT / "plugins/epan/lsext"
    assert [path for path in paths if plugin in path.parents and path.is_dir()
            and not any(path.match(name) for name in named)] == []
