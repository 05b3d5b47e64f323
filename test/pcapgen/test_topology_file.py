# SPDX-License-Identifier: GPL-2.0-or-later
"""Topology files as people write and save them, and what is said of wrong ones."""
import re

import pytest

from harness import ROOT
from pcapgen_cli import TOPOLOGIES, capture, capture_of, run

HEAD = "version: 1\nnodes: [A, B, C]\n"
LINK = HEAD + "links:\n- between: [A, B]\n"
FLEXE = LINK + "  flexe: {group: 1}\n- name: s\n  between: [A, B]\n"
PORTS = HEAD + "ports: [{name: p, node: A}, {name: q, node: B}]\n"
VTN = HEAD + "vtns: [{name: v, data_plane: srv6}]\nlinks:\n- between: [A, B]\n"
NODE = "version: 1\nlinks: [{between: [A, B]}]\nnodes:\n- B\n- name: A\n"
BORDER = NODE.replace("[A, B]", "[A, B], levels: [1, 2]")
CHANGE = NODE + "  prefixes: 10.0.0.0/24\ntimeline:\n"

# "^" marks where the message must point.
MISTAKES = [
    ("^", "the file is empty"),
    ("^# only a comment\n", "the file is empty"),
    ("^- A\n", "expected a topology as 'key: value' pairs, found a list"),
    ("^nodes: [A]\n", "start with 'version: 1'"),
    ("version: ^2\nrouters: []\n", "reads version 1, not version 2"),
    ("^version: 1\n", "key 'nodes' is missing"),
    ("^version: 1\nnodes: []\n", "at least one node"),
    ("^" + HEAD + "isis: {enabled: no}\n", "nothing to capture"),
    (HEAD + "^link: []\n", "unknown key 'link' in a topology; the nearest is 'links'"),
    (HEAD + "^nodes: [D]\n", "key 'nodes' appears twice"),
    (HEAD + "^---\nversion: 1\n", "a second YAML document"),
    (HEAD + "? ^[a]\n: b\n", "a key must be plain text"),
    (HEAD + "isis:\n^\tlevels: 1\n", "indent with spaces"),
    ("^```yaml\n" + HEAD + "```\n", "Markdown code fence"),
    ("version:^\u00a01\nnodes: [A]\n", "a no-break space"),
    ("%TAG !a! b\n" * 16 + "^" + "%TAG !a! b\n" * 100000, "more than 16 %TAG directives"),
    (HEAD + "links: [&l {between: [^A, B]}" + ", *l" * 10000 + "]\n", "more than 10000 links"),
    (HEAD + "links: [\n^", "invalid YAML"),
    (HEAD + "# ^\x07\n", "control characters"),
    (HEAD + "links: &a [^*a]\n", "alias '*a' has no finished anchor"),
    (HEAD + "isis: {<<: ^3}\n", "'<<' takes a mapping"),
    (HEAD + "links: ^A-B\n", "expected a list, found 'A-B'"),
    (HEAD + "isis: {levels: ^3}\n", "from 1 to 2, found '3'"),
    (HEAD + "isis: {levels: ^[]}\n", "at least one item"),
    (HEAD + "isis: {area: ^49.001}\n", "expected an area"),
    (HEAD + "isis: {port_encoding: ^sub}\n", "expected tlv or subtlv or both"),
    (HEAD + "bgp: {pack: ^maybe}\n", "expected true or false"),
    (HEAD + "bgp: {rd: ^70000:70000}\n", "expected a route distinguisher"),
    ("version: 1\nnodes: [A, ^A]\n", "already called 'A'"),
    ('version: 1\nnodes: [^"A\\0B"]\n', "NUL character"),
    (f"version: 1\nnodes: [^{'x' * 256}]\n", "a name of 1 to 255 octets"),
    ("version: 1\nnodes: [A, ^{name: B, system_id: 0000.0000.0001}]\n", "the same system_id"),
    ("version: 1\nnodes: [{name: B, system_id: ^0000.0001}]\n", "expected a system ID"),
    ("version: 1\nnodes: [{name: B, router_id: ^10.1}]\n", "expected an IPv4 address"),
    (HEAD + "links: [{between: [A, ^b]}]\n", "unknown node 'b'; the nearest is 'B'"),
    (HEAD + "links: [{between: [A, ^A]}]\n", "on this link twice"),
    (HEAD + "links: [{between: ^[A]}]\n", "at least two ends"),
    (HEAD + "links: [^{between: [A, B, C], lan: no}]\n", "must be a LAN"),
    (HEAD + "links: [^{between: [A, B, C], flexe: {group: 1}}]\n", "not ports or a LAN"),
    (LINK + "  ^bandwith: 1G\n", "unknown key 'bandwith' in a link; the nearest is 'bandwidth'"),
    (LINK + "  bandwidth: ^100\n", "a bandwidth with a unit"),
    (LINK + "  bandwidth: ^2,5G\n", "found '2,5G'"),
    (LINK + "  bandwidth: ^-1G\n", "found '-1G'"),
    (LINK + "  bandwidth: ^nanG\n", "found 'nanG'"),
    (LINK + "  bandwidth: ^10 GB/s\n", "is in bytes"),
    (LINK + "  metric: ^[1, 2, 3]\n", "each of the link's 2 ends, found 3"),
    (LINK + "  metric: ^16777216\n", "from 1 to 16777215"),
    (LINK + "  ipv4: ^10.0.0.1\n", "one value for each end"),
    (LINK + "  ipv6: [^x, y]\n", "expected an IPv6 address"),
    (LINK + "  topologies: ^[2, 2]\n", "listed twice"),
    (LINK + "  id: 7\n- ^between: [A, C]\n  id: 7\n", "node 'A' has two interfaces with ID 7"),
    (LINK + "- between: [A, C]\n  name: ^A-B\n", "a link is already called 'A-B'"),
    (LINK + "  flexe: {group: ^1048576}\n", "from 0 to 1048575"),
    (LINK + "  flexe: {group: 1}\n  bandwidth: ^1G\n", "from the PHYs or slots"),
    (LINK + "  members: [{vtn: ^v}]\n", "unknown VTN 'v'; none is defined"),
    (FLEXE + "  flexe_sublink: ^{of: A-B, slots: 21}\n", "link 'A-B' has 20 left"),
    (FLEXE + "  flexe_sublink: ^{of: s, slots: 1}\n", "has no 'flexe' group"),
    (FLEXE + "  flexe_sublink: {of: A-B, slots: 9}\ntimeline: [{at: ^1s, link: s, slots: 23}]\n",
     "link 'A-B' is 3 slots short"),
    (PORTS + "links: [{between: [p, q], used: ^1G}]\n", "advertises its port's"),
    (HEAD + "vtns: [{name: v}, ^{name: w, algorithm: 128}]\n", "already has algorithm 128"),
    (HEAD + "vtns: [{name: v, srv6_block: ^'fc00:1:2::'}]\n", "has 32 bits"),
    (HEAD + "vtns: [{name: v, ^colour: 3}]\n", "the nearest is 'color'"),
    (VTN + "  members: [{vtn: v}, ^{}]\n", "to every member of a link, or to none"),
    (VTN + "  members: [{vtn: v, label: ^99}]\n", "no MPLS data plane"),
    (LINK + "queues: [{link: A-B, node: ^C}]\n", "node 'C' is not on link 'A-B'"),
    (LINK + "queues: [{link: A-B}, ^{link: A-B, id: 1}]\n", "already has a queue 1"),
    (LINK + "queues: [{link: A-B, lengths: ^[1, 2]}]\n", "maps times to packets"),
    (LINK + "- between: [A, B]\nqueues: [{link: ^A-B}]\n", "give each a 'name'"),
    (LINK + "timeline: [{at: ^25h, link: A-B, used: 1G}]\n", "up to 24h"),
    (LINK + "timeline: [^{at: 1s, link: A-B}]\n", "and a new value"),
    (LINK + "timeline: [{at: 1s, node: A, ^used: 1G}]\n", "in a change to a node"),
    (LINK + "timeline: [{at: 1s, link: A-B, slots: ^1}]\n", "not a FlexE sub-link"),
    (LINK + "  delay: ^10\n", "a delay with a unit"),
    (LINK + "  delay: [1ms, ^17s]\n", "from 1us to 16.777215s"),
    (LINK + "  te_metric: ^0\n", "from 1 to 16777215, found '0'"),
    (LINK + "  colors: [1, ^256]\n", "from 0 to 255"),
    (LINK + "  srlgs: ^[" + "1," * 33 + "]\n", "the limit is 32"),
    (HEAD + "isis: {srgb: ^16000}\n", "a range of labels such as 16000-23999"),
    (HEAD + "isis: {srgb: ^17000-16000}\n", "a range of labels"),
    (HEAD + "isis: {srgb: [100-200, ^200-300]}\n", "overlaps an earlier one"),
    (HEAD + "vtns: [{name: v, metric_type: ^latency}]\n", "igp or delay or te"),
    (HEAD + "vtns: [^{name: v, routers: A, color: 255, exclude_srlgs: [" + "1," * 32 + "], "
     "exclude: 254, include_all: 253, exclude_reverse: 252}]\n", "overfill a TLV"),
    ("version: 1\nbgp: {export: full}\nnodes: [^A]\nvtns: ["
     + "".join(f"{{name: v{n}, color: 255, routers: A}}," for n in range(100)) + "]\n",
     "the definitions of node 'A' overfill a BGP UPDATE"),
    ("version: 1\nnodes: [A, {name: B, area: 49.0002}]\nlinks: [^{between: [A, B], levels: 1}]\n",
     "in different areas"),
    (HEAD + "timeline: [{at: 1s, speaker: ^1, state: reset}]\n", "BGP is off"),
    (HEAD + "bgp: {speakers: 2}\ntimeline: [{at: 1s, speaker: ^3, state: up}]\n", "from 1 to 2"),
    (HEAD + "description: " + "[" * 15 + "^" + "[" * 100000, "more than 16 levels"),
    (HEAD + "description: ^" + "x" * 4097, "longer than 4096 octets"),
    ("^" + HEAD + "#" * 2**22, "larger than 4 MiB"),
    (HEAD + "bgp: {}\nvtns: [{name: v}]\nlinks:\n- ^between: [A, B]\n  members: ["
     + "{vtn: v}," * 99 + "]\n", "overfill a BGP UPDATE"),
    (NODE + "  prefixes: [^10.1.2.3/16]", "has host bits set; the prefix is 10.1.0.0/16"),
    (NODE + "  prefixes: ^2001:db8::1/64", "the prefix is 2001:db8::/64"),
    (NODE + "  prefixes: [^10.1.2.3]", "a prefix such as 192.0.2.0/24"),
    (NODE + "  prefixes: [^10.0.0.0/33]", "found '10.0.0.0/33'"),
    (NODE + "  prefixes: [^[]]", "expected a prefix as 'key: value' pairs"),
    (NODE + "  prefixes: [^{metric: 1}]", "key 'prefix' is missing"),
    (NODE + "  prefixes: ^fe80::/64", "is link-local"),
    (NODE + "  prefixes: ^172.16.0.2/32", "is its router ID"),
    (NODE + "  prefixes: [{prefix: 10.0.0.0/24, count: 3}, ^10.0.2.0/24]",
     "prefix 10.0.2.0/24 is listed twice"),
    (NODE + "  prefixes: [^{prefix: 255.0.0.0/8, count: 2}]", "the addresses run out"),
    (NODE + "  prefixes: [{prefix: 10.0.0.0/8, levels: ^1}]", "has no link in level 1"),
    (NODE + "  prefixes: [^{prefix: 10.0.0.0/8, topology: 2}]", "has no link in topology 2"),
    (NODE + "  prefixes: [{prefix: 10.0.0.0/24, count: 50000}, ^11.0.0.0/8]",
     "has 50001 prefixes"),
    (NODE + "  leak: ^true", "'leak' needs a router in both levels"),
    (NODE + "timeline: [{at: 1s, node: B, propagate: ^true}]", "node 'B' is in level 2 alone"),
    (BORDER + "  leak: ^all", "expected true, false or prefixes"),
    (BORDER + "  propagate: [^10.0.0.1/8]", "the prefix is 10.0.0.0/8"),
    (BORDER + "  summaries: [10.0.0.0/8, ^10.0.0.0/8]", "summary 10.0.0.0/8 is listed twice"),
    (BORDER + "  summaries: [{prefix: 10.0.0.0/8, vtn: ^v}]\nvtns: [{name: v}]",
     "a locator is an IPv6 prefix"),
    (CHANGE + "- {at: ^1s, node: A, prefix: 10.0.0.0/24, count: 2, state: down}",
     "prefix 10.0.1.0/24 is not there to change"),
    (CHANGE + "- ^{at: 1s, node: A, prefix: 10.0.0.0/24}", "a change to a prefix needs a new"),
    (LINK + "  subnets: ^10.0.0.1/32", "too few addresses for 2 ends"),
    (LINK + "  ipv4: [10.0.0.1, 10.0.1.2]\n  subnets: ^10.0.0.0/24", "node 'B' is outside subnet"),
    (LINK + "  unnumbered: true\n  subnets: ^10.0.0.0/24", "has no IPv4 subnet"),
    (LINK + "  topologies: 2\n  subnets: ^10.0.0.0/24", "topologies carries IPv4"),
    ("version: 1\nisis: {lsp_mtu: 512}\nnodes: [^A, B]\nlinks: [&l {between: [A, B]}"
     + ", *l" * 3000 + "]\n", "does not fit in 256 LSPs of 512 octets"),
]


def refusal(tmp_path, content, *args):
    (tmp_path / "net.yaml").write_bytes(content)
    (tmp_path / "old.pcap").write_bytes(b"precious")
    done = run("net.yaml", *args, "-w", "old.pcap", cwd=tmp_path)
    assert done.returncode == 1
    assert (tmp_path / "old.pcap").read_bytes() == b"precious"
    assert len(list(tmp_path.iterdir())) == 2
    return done.stderr.decode()


@pytest.mark.parametrize("marked, cause", MISTAKES, ids=[cause for _, cause in MISTAKES])
def test_mistake_is_named_and_placed(tmp_path, marked, cause):
    before = marked[:marked.index("^")].split("\n")
    message = refusal(tmp_path, marked.replace("^", "").encode())
    assert message.startswith(f"pcapgen: net.yaml:{len(before)}:{len(before[-1]) + 1}: ")
    assert cause in message


def test_alias_bomb_is_refused(tmp_path):
    levels = "".join(f"- &a{n + 1} [{f'*a{n},' * 9}]\n" for n in range(12))
    message = refusal(tmp_path, f"{HEAD}description:\n- &a0 x\n{levels}".encode())
    assert "more than 1000000 values, with aliases written out" in message


def test_group_too_wide_for_the_figure(tmp_path):
    content = (LINK + "  flexe: {group: 0x80000}\n").encode()
    assert "19 bits" in refusal(tmp_path, content, "-o", "flexe_layout:figure")


def test_code_page_is_not_guessed(tmp_path):
    message = refusal(tmp_path, "version: 1\r\nnodes: [Zürich]\r\n".encode("cp1252"))
    assert "net.yaml:2:10: byte 0xfc is not UTF-8 text" in message


def test_text_from_the_file_stays_text(tmp_path):
    message = refusal(tmp_path, (HEAD + '"\\e[2J\\n\\x9b\\u202e%s": 1\n').encode())
    assert r"unknown key '\x1b[2J\x0a\u009b\u202e%s'" in message


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_file_saved_another_way(encoding, mark, newline):
    text = (TOPOLOGIES / "all.yaml").read_text().replace("\n", newline)
    assert capture_of((mark + text).encode(encoding)) == capture("all")


def test_host_name_is_sent_as_utf8():
    assert b"\x89\x07Z\xc3\xbcrich" in capture_of("version: 1\nnodes: [Zürich]".encode("utf-16"))


@pytest.mark.parametrize("spelling", ["2.5G", "2.5 Gbps", "2500M", "2.5g", "2.5 Gbit/s", "2.5Gb/s",
                                      "0.0025T", "2500000k", "2500000000 bps", "2.5\u00a0G"])
def test_bandwidth_spellings(spelling):
    max_bandwidth_of_312500000_octets = bytes.fromhex("09044d9502f9")
    pcap = capture_of(f"{LINK}  bandwidth: {spelling}\n".encode())
    assert pcap.count(max_bandwidth_of_312500000_octets) == 2


@pytest.mark.parametrize("spelling", ["90", "90 s", "1.5min", "90000ms", "0.025h"])
def test_time_spellings(spelling):
    template = LINK + "timeline: [{at: %s, link: A-B, metric: 1}]\n"
    assert capture_of((template % spelling).encode()) == capture_of((template % "90s").encode())


def test_merge_key():
    merged = HEAD + "links: [&l {between: [A, B], metric: 3}, {<<: *l, between: [B, C]}]"
    spelled_out = HEAD + "links: [{between: [A, B], metric: 3}, {between: [B, C], metric: 3}]"
    assert capture_of(merged.encode()) == capture_of(spelled_out.encode())


def test_manual_example_works(tshark):
    manual = (ROOT / "docs" / "pcapgen.md").read_text()
    example = re.search(r"```yaml\n(.*?)```", manual, re.S).group(1)
    pcap = capture_of(example.encode())
    assert tshark.fields(pcap, ["lsext.queue.length"]) == {"lsext.queue.length": [150, 900]}
    assert tshark.report(pcap, "check")["findings"] == []
