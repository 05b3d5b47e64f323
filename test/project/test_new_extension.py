# SPDX-License-Identifier: GPL-2.0-or-later
"""A new extension is one file, and one row for each of its code points."""
import shutil
import subprocess
import tempfile

import packets as p
from harness import ROOT, Tshark
from networks import link, router

ROWS = """
EXTENSION(WEATHER_SUBTLV, "weather_subtlv", ISIS_SUBTLV, 99, weather, "Weather sub-TLV")
EXTENSION(WEATHER_TLV, "weather_tlv", ISIS_TLV, 99, weather, "Weather TLV")
EXTENSION(WEATHER_LS_TLV, "weather_ls_tlv", BGPLS_TLV, 9999, weather, "Weather attribute")
EXTENSION(WEATHER_NLRI, "weather_nlri", BGPLS_NLRI, 9999, weather, "Weather NLRI")
"""


def build_with_weather(folder):
    source, build = folder / "source", folder / "build"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".git", "build", "build-*",
                                                                "captures"))
    plugin = source / "plugins/epan/lsext"
    shutil.copy(ROOT / "test/project/made_up/weather.c", plugin / "isis")
    with (plugin / "base/extensions.def").open("a") as rows:
        rows.write(ROWS)
    for command in (["-S", source, "-B", build, "-DCMAKE_BUILD_TYPE=None", "-DLSEXT_WERROR=ON",
                     "-DBUILD_TESTING=OFF"], ["--build", build, "--target", "lsext", "-j", "2"]):
        done = subprocess.run(["cmake", *command], capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
    return build / "lsext.so"


def test_a_made_up_extension_decodes(tmp_path):
    def weather(degrees):
        return p.tlv(99, p.u8(degrees))

    capture = p.pcap(
        router(1, link(2, weather(20)), weather(21), p.bundle(p.descriptor([7], weather(22)))),
        router(2, link(1, weather(120), p.tlv(98, p.u8(23)))),
        *p.segments(p.update(p.announce(p.LINK_NLRI), p.link_state(p.ls_tlv(9999, p.u8(24)))),
                    p.update(p.announce(p.ls_tlv(9999, p.u8(25))))))
    with tempfile.TemporaryDirectory(prefix="lsext-") as stage:
        tshark = Tshark(stage, build_with_weather(tmp_path))
        field = "lsext.weather.degrees"
        assert tshark.fields(capture, [field], "-Y", "lsext")[field] == [20, 21, 22, 120, 24, 25]
        assert tshark.fields(capture, [field], "-o", "lsext.weather_subtlv:98")[field] == \
            [21, 23, 24, 25]
        assert tshark.fields(capture, ["frame.number"], "-Y", "_ws.expert.severity >= note") == \
            {"frame.number": [2]}
        assert "Weather: 20 degrees" in tshark.text(capture, "-V")
        miscounted = p.isis_capture(p.reach(p.u8(99, 3, 20)))
        assert "its length counts its own header: it is 3 for 1" in tshark.text(miscounted, "-V")
        findings = tshark.report(capture, "check")["findings"]
        assert [(item["rule"], item["frames"]) for item in findings
                if item["severity"] != "note"] == [("lsext.weather.too_hot", [2])]
