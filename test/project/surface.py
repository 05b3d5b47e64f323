# SPDX-License-Identifier: GPL-2.0-or-later
"""What users' filters and scripts can depend on, as lines of text.

After adding to it, record it: PYTHONPATH=test python3 test/project/surface.py [PLUGIN]
That only ever adds lines to released.txt.
"""
import pathlib
import re
import sys
import tempfile

from harness import BUILD, CAPTURES, ROOT, Tshark

RELEASED = pathlib.Path(__file__).with_name("released.txt")
ARGUMENTS = {"headroom": ",A,C,60G", "path": ",C,F,algo=128", "routes": ",C",
             "rib": ",C", "router": ",C"}
# Between them they fill each list of each report, or nearly.
SAMPLES = [("all.pcap", []), ("all.pcap", ["-c", "4"]),
           ("all.pcap", ["-o", "lsext.flexe_subtlv:99", "-o", "lsext.phys_flags_width:8"])]
# And these fill the lists about prefixes, one question at a time.
QUESTIONS = [("areas.pcap", question) for question in (
    "path,W1,E1", "path,C1,10.1.99.1", "rib,W1", "router,EB1", "events", "events,W1,198.51.100.1")]
KINDS = {dict: "object", list: "array", str: "string", bool: "boolean", int: "number",
         float: "number"}


def keys_in(value, path):
    if value is not None:
        yield f"key {path} {KINDS[type(value)]}"
    if isinstance(value, dict):
        for key, member in value.items():
            yield from keys_in(member, f"{path}.{key}")
    elif isinstance(value, list):
        for item in value:
            yield from keys_in(item, path + "[]")


def preferences(tshark):
    listing = tshark.run(None, "-G", "defaultprefs", check=False).stdout
    entry = r"^# (?:One of: (.*)\n# \(case-insensitive\)\.|.*)\n#(lsext\.\w+): (.*)"
    for choices, name, default in re.findall(entry, listing, re.M):
        yield f"preference {name} default {default}"
        yield from (f"preference {name} takes {choice}" for choice in choices.split(", ") if choice)


def surface(tshark):
    lines = {f"field {row[2]} {row[3]}" for row in tshark.glossary("fields")}
    lines.update(preferences(tshark))
    done = tshark.run(None, "-z", "help")
    names = set(re.findall(r"lsext,(\w+)", done.stdout + done.stderr))
    lines.update(f"report {name}" for name in names)
    wanted = [word for name in sorted(names - {"html"})
              for word in ("-z", f"lsext,{name}{ARGUMENTS.get(name, '')},json")]
    for capture, options in SAMPLES:
        text = tshark.run(CAPTURES / capture, "-q", *options, *wanted, check=False).stdout
        for report in tshark.parse_reports(text).values():
            lines.update(keys_in(report, report["report"]))
    for capture, question in QUESTIONS:
        report = tshark.report(CAPTURES / capture, question)
        lines.update(keys_in(report, report["report"]))
    return lines


def rules():
    texts = [path.read_text() for path in (ROOT / "plugins/epan/lsext/model/data").glob("*.def")]
    return {f"rule {name}" for name in re.findall(r'CHECK\(\w+, "(.+)"\)', "".join(texts))}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="lsext-") as stage:
        now = surface(Tshark(stage, sys.argv[1] if sys.argv[1:] else BUILD / "lsext.so")) | rules()
    RELEASED.write_text("".join(f"{line}\n" for line in
                                sorted(now | set(RELEASED.read_text().splitlines()))))
