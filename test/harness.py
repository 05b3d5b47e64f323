"""Runs the real tshark with this build of the plugin, or with none."""
import functools
import itertools
import json
import os
import pathlib
import re
import shutil
import subprocess

ROOT = pathlib.Path(__file__).resolve().parent.parent
BUILD = pathlib.Path(os.environ.get("LSEXT_BUILD", ROOT / "build"))
CAPTURES = ROOT / "test" / "captures"
NOBODY = 65534

CHAT, NOTE, WARNING, ERROR = 0x200000, 0x400000, 0x600000, 0x800000


class Tshark:
    """tshark ignores plugin folders as root, so root runs it as nobody, on staged copies."""

    def __init__(self, stage, plugin=None):
        self.stage = pathlib.Path(stage)
        self.serial = itertools.count()
        banner = subprocess.run(["tshark", "-v"], capture_output=True, text=True).stdout
        self.version = tuple(map(int, re.search(r"(\d+)\.(\d+)\.\d+", banner).groups()))
        folder = self.stage / "plugins" / ("%d.%d" % self.version) / "epan"
        folder.mkdir(parents=True)
        self.home = self.stage / "home"
        self.home.mkdir()
        if plugin:
            shutil.copy(plugin, folder)
        for path in [self.stage, *self.stage.rglob("*")]:
            path.chmod(0o755)
        self.popen_options = {
            "cwd": self.stage,
            "env": {"PATH": os.environ["PATH"], "HOME": str(self.home), "TZ": "UTC",
                    "LC_ALL": "C.UTF-8", "WIRESHARK_PLUGIN_DIR": str(self.stage / "plugins"),
                    # Most of a test is tshark's start, which these cut by two fifths.
                    "WIRESHARK_DATA_DIR": "/nonexistent",
                    "GLIBC_TUNABLES": "glibc.malloc.hugetlb=1:glibc.malloc.top_pad=33554432"},
        }
        if os.geteuid() == 0:
            self.popen_options.update(user=NOBODY, group=NOBODY, extra_groups=[])
        if plugin:
            assert str(folder / "lsext.so") in self.run(None, "-G", "plugins").stdout

    def staged(self, capture):
        """A copy that tshark's user can read, of a path or of a capture's bytes."""
        path = self.stage / f"{next(self.serial)}.pcap"
        path.write_bytes(capture if isinstance(capture, bytes) else capture.read_bytes())
        path.chmod(0o644)
        return path

    def run(self, capture, *args, check=True, timeout=120):
        source = [] if capture is None else ["-n", "-r", str(self.staged(capture))]
        done = subprocess.run(["tshark", *source, *args], capture_output=True, encoding="utf-8",
                              errors="surrogateescape", timeout=timeout, **self.popen_options)
        if check:
            assert done.returncode == 0, done.stderr
            assert "Dissector bug" not in done.stdout + done.stderr
        return done

    def text(self, capture, *args):
        return self.run(capture, *args).stdout

    def frames(self, capture, names, *args):
        """Per frame, each field's values as strings. Booleans are "0" and "1" on any version."""
        wanted = [word for name in names for word in ("-e", name)]
        lines = self.text(capture, "-T", "fields", "-E", "aggregator=|", *wanted, *args)
        booleans = {"True": "1", "False": "0"}
        return [{name: [booleans.get(value, value) for value in cell.split("|") if value]
                 for name, cell in zip(names, line.split("\t"))} for line in lines.splitlines()]

    def fields(self, capture, names, *args):
        """Each field's values over all frames, in wire order; numbers as numbers."""
        frames = self.frames(capture, names, *args)
        return {name: [number_or_text(value) for frame in frames for value in frame[name]]
                for name in names}

    def severities(self, capture, *args):
        """The severity of every expert item from any protocol, from Note up."""
        found = self.fields(capture, ["_ws.expert.severity"], *args)["_ws.expert.severity"]
        return [severity for severity in found if severity >= NOTE]

    def rules(self, capture, *args):
        """The lsext expert fields that the capture raises, without their prefix."""
        pdml = self.text(capture, "-T", "pdml", *args)
        return set(re.findall(r'name="_ws\.expert".*\n\s*<field name="lsext\.([^"]+)"', pdml))

    @functools.cached_property
    def expert_fields(self):
        """The other fields without a value are the headings, which have fields below them."""
        kinds = {row[2]: row[3] for row in self.glossary("fields")}
        return {name for name, kind in kinds.items() if kind == "FT_NONE" and
                not any(other.startswith(name + ".") for other in kinds)}

    def report(self, capture, name, *args):
        return json.loads(self.text(capture, "-q", "-z", f"lsext,{name},json", *args))

    def reports(self, capture, *args):
        """The JSON reports that the arguments ask for, by name."""
        return self.parse_reports(self.text(capture, "-q", *args))

    @staticmethod
    def parse_reports(text):
        objects = json.loads("[%s]" % text.replace("}\n{", "},{"))
        return {report["report"]: report for report in objects}

    def glossary(self, name):
        """lsext's rows of a tshark -G listing."""
        lines = self.run(None, "-G", name, check=False).stdout.splitlines()
        return [line.split("\t") for line in lines if "\tlsext." in line]


def number_or_text(value):
    if re.fullmatch(r"0x[0-9a-f]+|-?(0|[1-9]\d*)", value):
        return int(value, 0)
    if re.fullmatch(r"-?(0|[1-9]\d*)(\.\d+)?(e[-+]?\d+)?", value):
        return float(value)
    return value


def expect(tshark, capture, fields, rules=(), args=()):
    """The capture has these values of lsext's fields, and breaks these rules and no others."""
    names = ["lsext." + name for name in fields]
    found = tshark.fields(capture, sorted({*names, *tshark.expert_fields, "_ws.expert.severity"}),
                          *args)
    severities = found["_ws.expert.severity"]
    assert {name[len("lsext."):]: found[name] for name in names} == fields
    if rules:
        assert {name[len("lsext."):] for name in tshark.expert_fields if found[name]} == set(rules)
    else:
        assert severities == []
