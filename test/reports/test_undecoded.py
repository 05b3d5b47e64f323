"""Nothing is skipped in silence: the rows of `undecoded`, their notes, and caveats."""
import random

import pytest

import packets as p
import wires
from harness import CAPTURES
from networks import link, router
from packets import flexe, isis_capture, load, ls_tlv, pcap, reach, tlv, u8, u16, u32
from pcapgen_cli import capture, preferences

INTEROP = CAPTURES / "faults" / "interop"
OWN = bytes.fromhex("c0ffee")


def rows(tshark, frames, *args):
    """Each has one note in `check`, with the same frames."""
    found = tshark.reports(frames, "-z", "lsext,codepoints,json", "-z", "lsext,check,json", *args)
    undecoded = found["codepoints"]["undecoded"]
    notes = [note for note in found["check"]["findings"] if note["rule"] == "undecoded"]
    assert [(note["severity"], note["count"], note["frames"]) for note in notes] == \
        [("note", row["count"], row["frames"]) for row in undecoded]
    return undecoded


def test_slots_of_two_octets(tshark):
    row, = rows(tshark, INTEROP / "flexe-slots-of-two-octets.pcap")
    assert "6 octets for 8" in row.pop("because")
    assert row == {
        "place": "IS-IS neighbour sub-TLV", "code": 170, "count": 2, "lengths": [6],
        "senders": ["0000.0000.0001", "0000.0000.0002"], "frames": [1, 2],
        "sample": "00064010002d", "sample_sender": "0000.0000.0001", "sample_frame": 1,
        "resembles": "flexe_subtlv",
        "clause": "draft-zhu-ccamp-flexe-link-advertisement-01, section 2"}


def test_port_without_flags(tshark):
    row, = rows(tshark, INTEROP / "port-without-flags.pcap")
    assert (row["code"], row["resembles"]) == (99, "phys_tlv")
    assert row["because"].startswith("the Flags field is left out")


def test_every_place_of_is_is(tshark):
    frames = isis_capture(
        tlv(99, OWN),
        reach(tlv(98, OWN), tlv(19, u16(0x0101)), p.phys_subtlv(5, load(10, 1), tlv(96, OWN))),
        p.bundle(p.descriptor([7], tlv(97, OWN), p.asla(tlv(95, OWN)))),
        tlv(242, u32(1), u8(0), tlv(94, OWN)), tlv(223, u16(2), p.entry(3, tlv(98, OWN, OWN))),
        reach(p.asla(tlv(95, OWN, OWN)), to=4))
    assert [(row["place"], row["code"], row["lengths"], row["resembles"])
            for row in rows(tshark, frames)] == [
        ("IS-IS TLV", 99, [3], None), ("IS-IS neighbour sub-TLV", 98, [3, 6], None),
        ("IS-IS member sub-TLV", 97, [3], None), ("IS-IS physical link sub-TLV", 96, [3], None),
        ("IS-IS ASLA sub-TLV", 95, [3, 6], None), ("IS-IS capability sub-TLV", 94, [3], None),
        ("IS-IS link attribute bit", 0x100, [2], None)]


def test_every_place_of_bgp_ls(tshark):
    nodes = ls_tlv(256, ls_tlv(515, bytes(6)), ls_tlv(3002, OWN)) + p.ls_node(257, 2)
    frames = p.bgp_capture(
        p.update(p.announce(ls_tlv(2, p.NLRI_HEAD, nodes, ls_tlv(3001, OWN))),
                 p.link_state(ls_tlv(1172, u32(7), ls_tlv(3004, OWN)), ls_tlv(3003, OWN))),
        p.update(p.withdraw(ls_tlv(900, OWN))))
    assert [(row["place"], row["code"], row["senders"], row["sample"])
            for row in rows(tshark, frames)] == [
        (place, code, ["192.0.2.1"], OWN.hex()) for place, code in [
            ("BGP-LS NLRI type", 900), ("BGP-LS descriptor TLV", 3001),
            ("BGP-LS descriptor sub-TLV", 3002), ("BGP-LS attribute TLV", 3003),
            ("BGP-LS member TLV", 3004)]]


def test_assigned_code_points_are_quiet(tshark):
    generator = random.Random(1)
    lsps = [p.lsp(*(tlv(code, generator.randbytes(size)) for code in (10, 11, 144, 149, 150, 251)),
                  reach(*(tlv(code, generator.randbytes(size)) for code in (20, 21, 31, 45, 250))),
                  source=size) for size in range(1, 40)]
    srv6_sid = ls_tlv(6, p.NLRI_HEAD, p.ls_node(256, 1), ls_tlv(518, p.address("2001:db8::1")))
    update = p.update(p.announce(srv6_sid), p.link_state(ls_tlv(1250, u32(1))))
    assert rows(tshark, pcap(*lsps, *p.segments(update))) == []


def test_the_corpus_is_quiet(tshark, corpus):
    found = {(row["place"], row["code"], row["resembles"])
             for path in corpus.glob("*.pcap*") for row in rows(tshark, path)}
    assert found <= {("IS-IS capability sub-TLV", 40, None)}  # which Holo's test vectors have


def test_random_values_resemble_nothing(tshark):
    generator = random.Random(2)

    def element():
        return tlv(generator.randrange(70, 120), generator.randbytes(generator.randrange(48)))

    frames = pcap(*(p.lsp(element(), reach(element()), p.bundle(p.descriptor([7], element())),
                          source=number) for number in range(1, 1000)))
    assert tshark.fields(frames, ["lsext.resembles"]) == {"lsext.resembles": []}
    assert sum(row["count"] for row in rows(tshark, frames)) == 3 * 999


def test_one_chance_likeness_does_not_name_a_vendors_own_tlv(tshark):
    values = [u32(0xdead0000 + number, 0xbeef0000) for number in range(4)] + [u32(45, 0x64010)]
    row, = rows(tshark, isis_capture(*(reach(tlv(170, value)) for value in values)))
    assert (row["count"], row["resembles"], row["because"]) == (5, None, None)


def test_a_damaged_copy_gives_no_row_and_each_sound_one_counts(tshark):
    def copy(sequence, **options):
        return p.lsp(tlv(99, OWN), reach(tlv(18, p.u24(sequence))), sequence=sequence, **options)

    row, = rows(tshark, pcap(copy(1), copy(2), copy(3, checksum=u16(1)), copy(4)))
    assert row["frames"] == [1, 2, 4]


@pytest.mark.parametrize("seed", range(3))
def test_the_rows_do_not_depend_on_order_or_fragments(tshark, seed):
    generator = random.Random(seed)
    tlvs = {source: [reach(tlv(170, u32(generator.randrange(1, 999) << 12 | 16),
                               u16(generator.randrange(80))), to=to) for to in range(3)] +
            [tlv(99, generator.randbytes(generator.randrange(9))) for _ in range(3)]
            for source in range(1, 5)}
    whole = [p.lsp(*own, source=source) for source, own in tlvs.items()]
    split = [p.lsp(one, source=source, fragment=fragment)
             for source, own in tlvs.items() for fragment, one in enumerate(own)]
    generator.shuffle(split)
    first, second = ([{key: row[key] for key in row if "frame" not in key}
                      for row in rows(tshark, pcap(*lsps))] for lsps in (whole, split))
    assert len(first) == 2 and first == second


def test_headroom_over_an_undecoded_port(tshark):
    frames = INTEROP / "vendor-port-headroom.pcap"
    report = tshark.report(frames, "headroom,A,B")
    assert any("TLV 99" in caveat for caveat in report["caveats"]) and not report["complete"]
    report = tshark.report(frames, "headroom,A,B", "-o", "lsext.phys_tlv:99")
    assert (report["capacity_mbps"], report["complete"]) == (30000, True)


@pytest.mark.parametrize("setting, code, names", [
    ("phys_tlv", 99, ["path,A,C", "routes,A", "headroom,A,C", "physical", "topology"]),
    ("flexe_subtlv", 170, ["path,A,C", "routes,A", "headroom,A,C", "flexe", "topology"]),
    ("endxu_subtlv", 172, ["path,C,F,algo=128", "vtn", "topology"]),
    ("queue_nlri", 900, ["queues"]), ("queue_depth_tlv", 3000, ["queues"])])
def test_an_answer_that_lacks_an_element_says_so(tshark, setting, code, names):
    frames = capture("all", *preferences({setting: code}))
    names = [*names, "events"]
    assert f" {code} from" in tshark.text(frames, "-q", "-z", "lsext,html").split('"notes"')[1]
    for name in {*names, "flexe", "physical", "vtn", "queues"}:
        report = tshark.report(frames, name)
        texts = report.get("caveats", []) + [note["message"] for note in report["notes"]]
        assert any(f" {code} from" in text for text in texts) == (name in names), name
        assert report["complete"] == (name not in names), name


def test_the_caveat_ends_with_its_element(tshark):
    frames = pcap(router(2, link(1)), router(1, link(2, flexe(code=170))),
                  router(1, link(2), sequence=2))
    assert not tshark.report(frames, "path,0000.0000.0001,0000.0000.0002,at=2")["complete"]
    assert tshark.report(frames, "path,0000.0000.0001,0000.0000.0002")["complete"]


def test_an_undecoded_element_is_not_reported_as_lacking(tshark):
    frames = capture("all", *preferences({"endxu_subtlv": 172, "queue_nlri": 900}))
    assert {finding["rule"] for finding in tshark.report(frames, "check")["findings"]} == \
        {"undecoded"}


@pytest.mark.parametrize("update, code", [
    (p.update(p.announce(p.queue_nlri()), p.link_state(ls_tlv(p.DEPTH, u16(300)))), p.DEPTH),
    (p.update(p.announce(ls_tlv(p.QUEUE_NLRI, u8(2), p.NODES, p.queue_descriptors(5)))),
     p.QUEUE_NLRI),
    (p.update(p.announce(p.queue_nlri()), p.link_state(ls_tlv(3000, u32(300)))), 3000)])
def test_the_queues_say_what_they_lack_whatever_else_runs(tshark, update, code):
    other = p.update(p.announce(p.LINK_NLRI), p.link_state(ls_tlv(3000, u32(0xdeadbeef))))
    frames = p.bgp_capture(other, other, update)
    alone = tshark.report(frames, "queues")
    assert not alone["complete"] and f" {code} from 192.0.2.1" in alone["notes"][0]["message"]
    assert tshark.reports(frames, "-z", "lsext,queues,json", "-z", "lsext,check,json")["queues"] \
        == alone


@pytest.mark.parametrize("tlvs, words", [
    (tlv(22, p.entry(2, p.link_ids(1)), flexe()), "ends with 10 octets"),
    (tlv(22, p.node(2), p.u24(10), u8(20), p.link_ids(1)), "do not add up"),
    (reach(tlv(39, p.gbps(90), u8(0))), "sub-TLV 39"), (reach(tlv(19, u8(0x80))), "sub-TLV 19"),
    (reach() + u8(137, 9, 65), "TLV 137 runs past")])
def test_a_standard_element_that_cannot_be_read(tshark, tlvs, words):
    frames = pcap(router(1, tlvs), router(2, link(1)))
    note, = [note for note in tshark.report(frames, "check")["findings"]
             if note["rule"] == "lsp-malformed"]
    assert words in note["message"] and not tshark.report(frames, "flexe")["complete"]


def test_what_no_report_uses_may_be_odd(tshark):
    old = [tlv(code, u8(0), p.gbps(100)) for code in (37, 38)]
    report = tshark.report(pcap(router(1, link(2, *old), bytes(6)), router(2, link(1))), "check")
    assert (report["findings"], report["complete"]) == ([], True)


def test_a_row_says_how_many_have_the_mistake(tshark):
    frames = pcap(*(p.lsp(reach(flexe(code=170)), source=number) for number in range(1, 4)),
                  p.lsp(reach(tlv(170, u32(7 << 12 | 16), u16(20))), source=4))
    row, = rows(tshark, frames)
    assert row["sample_sender"] == "0000.0000.0004" and "1 of 4" in row["because"]


# Two vendors

def routers(*subtlvs):
    return pcap(*(p.lsp(reach(subtlv, to=9), source=number)
                  for number, subtlv in enumerate(subtlvs, 1)))


def port(code):
    return p.phys_subtlv(5, load(100, 10), code=code)


FIGURE = tlv(p.FLEXE, u32(7 << 13 | 1 << 5, 20))
FIELDS = ["lsext.flexe.group", "lsext.phys.local_id"]


def decoded(tshark, frames, *args):
    """With the suggestions taken, after which there are no more."""
    options = [*args, *tshark.report(frames, "codepoints", *args)["options"].split()]
    assert tshark.report(frames, "codepoints", *options)["suggestions"] == []
    assert tshark.rules(frames, *options) <= {"undecoded"}
    return ["".join(frame[FIELDS[0]] + frame[FIELDS[1]])
            for frame in tshark.frames(frames, FIELDS, *options)]


@pytest.mark.parametrize("subtlvs, options, values", [
    ([flexe(code=170), flexe(code=170), port(170)],
     "-o lsext.flexe_subtlv:170 -o lsext.senders:0000.0000.0003/phys_subtlv=170", "7,7,5"),
    ([flexe(), port(p.FLEXE)], "-o lsext.senders:0000.0000.0002/phys_subtlv=241", "7,5"),
    ([flexe(), FIGURE], "-o lsext.senders:0000.0000.0002/flexe_layout=figure", "7,7"),
    ([FIGURE, flexe(), FIGURE],
     "-o lsext.flexe_layout:figure -o lsext.senders:0000.0000.0002/flexe_layout=prose", "7,7,7"),
    ([flexe(code=170), tlv(170, OWN)], "-o lsext.senders:0000.0000.0001/flexe_subtlv=170", "7,"),
    ([flexe(code=170), flexe(code=170), tlv(170, OWN)],
     "-o lsext.flexe_subtlv:170 -o lsext.senders:0000.0000.0003/flexe_subtlv=", "7,7,"),
    ([flexe(code=170), tlv(170, u32(7 << 12 | 16), u16(20))],
     "-o lsext.senders:0000.0000.0001/flexe_subtlv=170", "7,"),
    ([flexe(code=170), flexe()], "-o lsext.flexe_subtlv:170,241", "7,7")])
def test_the_minority_gets_rows(tshark, subtlvs, options, values):
    frames = routers(*subtlvs)
    assert tshark.report(frames, "codepoints")["options"] == options
    assert decoded(tshark, frames) == values.split(",")


def test_rows_that_are_set_stay(tshark):
    frames = routers(flexe(code=99), flexe(), FIGURE)
    assert decoded(tshark, frames, "-o", "lsext.senders:0000.0000.0001/flexe_subtlv=99") == \
        ["7"] * 3


def test_a_wrong_row_is_corrected(tshark):
    frames = routers(port(170), flexe())
    assert decoded(tshark, frames, "-o", "lsext.senders:0000.0000.0001/flexe_subtlv=170") == \
        ["5", "7"]


@pytest.mark.parametrize("seed", range(6))
def test_any_mix_of_vendors_decodes_with_the_suggestions(tshark, seed):
    generator = random.Random(seed)
    vendors = [(*generator.sample([170, 171, p.PHYS, p.FLEXE], 2), generator.choice([12, 13]))
               for _ in range(3)]
    frames = routers(*(tlv(flexe_code, u32(7 << shift | 1 << shift - 8, 20)) + port(port_code)
                       for flexe_code, port_code, shift in generator.choices(vendors, k=7)))
    assert decoded(tshark, frames) == ["75"] * 7


def test_another_use_of_a_configured_code_point_is_left_to_the_user(tshark):
    report = tshark.report(routers(flexe(), tlv(p.FLEXE, OWN)), "codepoints")
    left_open, = report["ambiguous"]
    assert report["options"] == "" and "0000.0000.0002/flexe_subtlv=" in left_open["message"]


def test_two_speakers_swap_two_code_points(tshark):
    def updates(speaker, depth, length):
        end = wires.connection(speaker)
        return [end.send(p.update(p.announce(p.queue_nlri()), p.link_state(
            ls_tlv(depth, u32(1000)), ls_tlv(length, u32(value))))) for value in (10, 20, 30)]

    frames = pcap(*updates(wires.A, p.DEPTH, p.LENGTH), *updates(wires.B, p.LENGTH, p.DEPTH))
    options = tshark.report(frames, "codepoints")["options"].split()
    assert tshark.fields(frames, ["lsext.queue.length"], *options) == \
        {"lsext.queue.length": [10, 20, 30] * 2}
