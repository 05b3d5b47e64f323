# SPDX-License-Identifier: GPL-2.0-or-later
"""pcapgen's flags, and its care for the output file."""
import os
import pty
import re
import resource
import signal
import subprocess
import time

import pytest

from harness import ROOT
from pcapgen_cli import PCAPGEN, SCENARIOS, TOPOLOGIES, capture, capture_of, output, run


def test_list_describes_every_topology_file():
    rows = [line.split(maxsplit=1) for line in output("--list").decode().splitlines()]
    assert sorted(name for name, _description in rows) == SCENARIOS


@pytest.mark.parametrize("name", SCENARIOS)
def test_print_gives_the_scenario(name):
    text = output("--print", name)
    assert text == (TOPOLOGIES / f"{name}.yaml").read_bytes()
    assert capture_of(text) == capture(name)


def test_version_is_the_projects():
    source = (ROOT / "plugins/epan/lsext/version.cmake").read_text()
    version = re.search(r"LSEXT_VERSION ([\d.]+)", source).group(1)
    assert output("--version").decode() == f"pcapgen {version}\n"


@pytest.mark.parametrize("page", ["docs/pcapgen.md", "tools/pcapgen/pcapgen.1"])
def test_every_flag_is_documented(page):
    flags = set(re.findall(r"--[a-z-]+", output("--help").decode()))
    text = (ROOT / page).read_text().replace("\\-", "-")
    assert "--nodes" in flags
    assert flags <= set(re.findall(r"--[a-z-]+", text))


def test_every_preference_of_the_plugin_is_taken_with_its_default(tshark):
    defaults = re.findall(r"^#?(lsext\.\w+): (.*)", tshark.text(None, "-G", "defaultprefs"), re.M)
    assert len(defaults) >= 16
    settings = [word for name, value in defaults for word in ("-o", f"{name}:{value}")]
    assert capture("all", *settings) == capture("all")


@pytest.mark.parametrize("args, status, cause", [
    ("", 2, "give one scenario or topology file"),
    ("all vtn -w -", 2, "give one scenario or topology file"),
    ("all", 2, "give -w FILE"),
    ("all -w - -o senders:192.0.2.1", 2, "join them with mergecap"),
    ("all -w - --bogus", 2, "--bogus"),
    ("all -w - --seed 1", 2, "need --nodes"),
    ("all -w - --nodes 5", 2, "takes no topology"),
    ("-w - --nodes 1", 2, "from 2 to 100000, not '1'"),
    ("-w - --nodes 5 --updates 1e6", 2, "not '1e6'"),
    ("-w - --nodes 5 --protocol ospf", 2, "isis or bgp"),
    ("all -w - --flaps 5", 2, "need --nodes"),
    ("-w - --nodes 5 --flaps 101", 2, "from 0 to 100"),
    ("-w - --nodes 5 --interval soon", 2, "a time such as 500ms"),
    ("-w - --nodes 5 --protocol bgp --interval 2s", 2, "need --full-export"),
    ("-w - --nodes 10000 --updates 20000 --interval 7s", 2, "at most 6553ms"),
    ("-w - --nodes 2 --updates 100000000 --interval 1h", 2, "more than ten years"),
    ("all -w - --full-export -o queue_id_tlv:1158", 1, "TLV 1158 to a queue"),
    ("all -w - --fault flexe.dupliate", 2, "the nearest is 'flexe.duplicate'"),
    ("all -w - --fault overrun --fault nesting", 2, "one --fault at a time"),
    ("all -w - -o flexe_subtlv=170", 2, "is not NAME:VALUE"),
    ("all -w - -o flexe_tlv:170", 2, "the nearest is 'flexe_subtlv'"),
    ("all -w - -o flexe_subtlv:99,241", 2, "not a single number"),
    ("all -w - -o flexe_subtlv:9", 2, "9 is not a free neighbour sub-TLV"),
    ("all -w - -o phys_tlv:256", 2, "256 is not a free IS-IS TLV"),
    ("all -w - -o flexe_sublink_bit:0x18", 2, "not a free link attribute bit"),
    ("all -w - -o flexe_subtlv:240", 2, "phys_subtlv and flexe_subtlv are both"),
    ("all -w - -o flexe_layout:text", 2, "not one of prose, figure"),
    ("--print flex", 1, "the nearest is 'flexe'"),
    ("queues -w -", 1, "the nearest scenario is 'queue'"),
    ("missing.yaml -w -", 1, "cannot read missing.yaml: No such file"),
    (". -w -", 1, "cannot read .: Is a directory"),
    ("/dev/zero -w -", 1, "larger than 4 MiB"),
    ("all -w missing/out.pcap", 1, "cannot write missing/out.pcap: No such file"),
    ("all -w .", 1, "cannot write .: Is a directory"),
])
def test_refusal(tmp_path, args, status, cause):
    done = run(*args.split(), cwd=tmp_path)
    assert (done.returncode, done.stdout) == (status, b"")
    assert cause in done.stderr.decode()


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize("args", ["subinterface -w /dev/full", "all -w -", "--print all",
                                  "--nodes 9 --updates 100000000 -w /dev/full"])
def test_full_disk_is_an_error(args):
    with open("/dev/full", "wb") as full:
        done = subprocess.run([PCAPGEN, *args.split()], stdout=full, stderr=subprocess.PIPE)
    assert done.returncode == 1
    assert b"No space left on device" in done.stderr


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "old.pcap"
    path.write_bytes(b"precious")
    return path


def test_failed_write_keeps_the_old_file(old):
    done = run("all", "-w", old,
               preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)))
    assert done.returncode == 1
    assert f"cannot write {old}: File too large" in done.stderr.decode()
    assert [path.read_bytes() for path in old.parent.iterdir()] == [b"precious"]


def test_termination_keeps_the_old_file(old):
    with subprocess.Popen([PCAPGEN, "--nodes", "9", "--updates", "3000000", "-w", old]) as process:
        while process.poll() is None and not any(
                path.stat().st_size for path in old.parent.glob(".pcapgen-*")):
            time.sleep(0.001)
        process.terminate()
    assert process.returncode == -signal.SIGTERM
    assert [path.read_bytes() for path in old.parent.iterdir()] == [b"precious"]


def test_replacing_keeps_the_mode_and_the_link(old):
    old.chmod(0o600)
    link = old.with_name("link.pcap")
    link.symlink_to(old.name)
    output("flexe", "-w", link)
    assert link.is_symlink()
    assert old.read_bytes() == capture("flexe")
    assert old.stat().st_mode & 0o777 == 0o600


def test_topology_is_not_overwritten(tmp_path):
    path = tmp_path / "net.yaml"
    path.write_bytes(output("--print", "vtn"))
    done = run(path, "-w", "net.yaml", cwd=tmp_path)
    assert done.returncode == 1
    assert b"would overwrite the topology file" in done.stderr
    assert path.read_bytes() == output("--print", "vtn")


def test_no_capture_goes_to_a_terminal():
    screen, terminal = pty.openpty()
    done = subprocess.run([PCAPGEN, "subinterface", "-w", "-"], stdout=terminal,
                          stderr=subprocess.PIPE)
    os.close(screen)
    os.close(terminal)
    assert done.returncode == 1
    assert b"a capture is binary" in done.stderr
