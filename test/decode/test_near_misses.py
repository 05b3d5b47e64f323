"""Elements with one mistake, built here from the drafts' layouts, at any code point."""
import random
import struct

import pytest

import packets as p
from packets import (ADDRESSES, NLRI_HEAD, NODES, bgp_capture, gbps, isis_capture, link_ids, load,
                     ls_tlv, node, reach, tlv, u8, u16, u24, u32)

WORD = u32(100 << 12 | 1 << 4)
LOAD = load(100, 20)
HEAD, IDS, MEMBERS = node(2) + u8(0), link_ids(101, 201), u32(21, 22)
LIST = u8(9, 2) + MEMBERS
SID = p.address("2001:db8:1::e001")
BEHAVIOR = u8(0, 128, 1) + u16(150)
QUEUE = p.queue_descriptors(5)
QUEUE_ID = ls_tlv(p.QUEUE_ID, u32(5))


def in_neighbor(code, value, length):
    return isis_capture(reach(link_ids(1), tlv(9, gbps(400)), u8(code, length) + value))


def in_lsp(code, value, length):
    return isis_capture(reach(link_ids(21)), u8(code, length) + value)


def in_member(code, value, length):
    return isis_capture(reach(link_ids(1), tlv(3, u32(1))), p.bundle(
        p.descriptor([7], tlv(3, u32(1)), u8(code, length) + value), flags=p.EXCLUSIVE))


def in_update(code, value, length):
    return bgp_capture(p.update(p.announce(u16(code, length) + value),
                                p.link_state(p.queue_tlvs())))


def in_nlri(code, value, length):
    nlri = ls_tlv(p.QUEUE_NLRI, NLRI_HEAD, NODES, ADDRESSES, u16(code, length) + value)
    return bgp_capture(p.update(p.announce(nlri), p.link_state(p.queue_tlvs())))


# For each extension: its container, default code point, another one, a right value, and values
# with the words that must name their mistake. A number is a length that differs from the size.
EXTENSIONS = {
    "flexe_subtlv": (in_neighbor, p.FLEXE, 170, WORD + u32(45), [
        (WORD + u16(45), "Available Slots field has 2 octets for 4", "6 octets for 8"),
        (WORD + u8(45), "Available Slots field has 1 octet for 4", "5 octets for 8"),
        (WORD + u32(0, 45), "Available Slots field has 8 octets for 4", "12 octets for 8"),
        (WORD, "Available Slots field is left out", "4 octets for 8"),
        (u32(45) + WORD, "order", "Available Slots"),
        (u32(1 << 24 | 100 << 4, 45), "granularity comes before the group number"),
        (u32(100) + u8(1) + u32(45), "group number has 32 bits for 20", "9 octets for 8"),
        (WORD + u32(45) + gbps(400), "4 octets is added at the end", "12 octets for 8"),
        (struct.pack("<II", 100 << 12 | 1 << 4, 45), "byte order"),
        (WORD + u32(45), 10, "counts its own header", "10 for 8"),
        (WORD + u32(45), 2, "counts 32-bit words", "2 for 8")]),
    "phys_tlv": (in_lsp, p.PHYS_TLV, 99, HEAD + IDS + LIST + LOAD, [
        (node(2) + IDS + LIST + LOAD, "Flags field is left out", "39 octets for 40"),
        (HEAD + u8(0) + IDS + LIST + LOAD, "Flags field has 2 octets for 1", "41 octets for 40"),
        (u8(0) + IDS + LIST + LOAD, "neighbour ID is left out", "33 octets for 40"),
        (HEAD + u32(101, 201) + LIST + LOAD, "type and length of the Link Identifiers"),
        (HEAD + tlv(4, u32(101)) + LIST + LOAD, "remote ID is left out"),
        (HEAD + u8(4, 10) + u32(101, 201) + LIST + LOAD, "counts its own header", "10 for 8"),
        (HEAD + IDS + u8(2) + MEMBERS + LOAD, "Inter-Length is left out", "39 octets for 40"),
        (HEAD + IDS + u8(2, 2) + MEMBERS + LOAD, "Inter-Length counts elements", "2 for 9"),
        (HEAD + IDS + u8(8, 2) + MEMBERS + LOAD, "Inter-Length leaves out the count", "8 for 9"),
        (HEAD + IDS + u8(10, 2) + MEMBERS + LOAD, "Inter-Length counts itself", "10 for 9"),
        (HEAD + IDS + u8(9, 8) + MEMBERS + LOAD, "Inter-Number counts octets", "8 for 2"),
        (HEAD + IDS + u8(2, 9) + MEMBERS + LOAD, "Inter-Number comes before Inter-Length"),
        (HEAD + IDS + u8(5, 2) + u16(21, 22) + LOAD, "sub-interfaces has 2 octets for 4"),
        (HEAD + IDS + u8(17, 2) + u32(21, 0, 22, 0) + LOAD, "sub-interfaces has 8 octets for 4"),
        (HEAD + LIST + IDS + LOAD, "order"),
        (HEAD + u32(101) + LIST + LOAD, "local ID is sent bare", "34 octets for 40"),
        (node(2) + u24(10) + u8(0) + IDS + LIST + LOAD, "3 octets is added", "43 octets for 40"),
        (HEAD + IDS + LIST + u8(9) + gbps(100) + u8(39) + gbps(20), "length is left out"),
        (HEAD + IDS + LIST + gbps(100) + gbps(20), "type and length are left out"),
        (HEAD + IDS + LIST + LOAD, 42, "counts its own header", "42 for 40")]),
    "phys_subtlv": (in_neighbor, p.PHYS, 171, u16(0) + u32(101) + LOAD, [
        (u32(101) + LOAD, "Flags field is left out", "16 octets for 18"),
        (u32(0, 101) + LOAD, "Flags field has 4 octets for 2", "20 octets for 18"),
        (u16(0) + u32(101) + u8(12) + LOAD, "a length of 1 octet is added before the list"),
        (u32(0, 0x1a000000) + LOAD, "Flags field has 4 octets for 2"),
        (u16(0) + u32(0x1a000000, 0x1a001000) + LOAD, "4 octets is added", "22 octets for 18"),
        (u16(0) + u16(101) + LOAD, "local ID has 2 octets for 4", "16 octets for 18"),
        (u16(0) + u32(611) + u8(9, 1) + gbps(100) + u8(39, 1) + gbps(20), "counts 32-bit words"),
        (u16(0) + link_ids(611, 612) + LOAD, "local ID is left out"),
        (u16(0) + LOAD, "local ID is left out", "14 octets for 18"),
        (u16(0) + u32(101) + u8(9, 6) + gbps(100) + u8(39, 6) + gbps(20), "counts its own header"),
        (u16(0) + u32(101) + ls_tlv(9, gbps(100)) + ls_tlv(39, gbps(20)), "2 octets for 1"),
        (u16(0) + u32(101) + LOAD, 20, "counts its own header", "20 for 18")]),
    "endxu_subtlv": (in_member, p.ENDXU, 172, BEHAVIOR + SID + u8(0), [
        (BEHAVIOR + SID, "length of the sub-sub-TLVs is left out", "21 octets for 22"),
        (u8(0, 128, 1, 150) + SID + u8(0), "behavior has 1 octet for 2", "21 octets for 22"),
        (u8(0, 128) + u16(150) + SID + u8(0), "Weight field is left out", "21 octets for 22"),
        (u16(150) + u8(0, 128, 1) + SID + u8(0), "order", "behavior"),
        (u8(0, 128, 1, 150, 0) + SID + u8(0), "byte order is swapped in the behavior"),
        (u8(0, 128, 1) + p.address("fc00:0:7:e001::") + u16(150) + u8(0),
         "SIDs comes before the behavior"),
        (u8(0, 128, 1, 0) + u16(150) + SID + u8(0), "23 octets for 22"),
        (BEHAVIOR + SID + SID + u8(0), "SIDs has 2 entries for 1")]),
    "queue_nlri": (in_update, p.QUEUE_NLRI, 900, NLRI_HEAD + NODES + ADDRESSES + QUEUE, [
        (u8(2) + NODES + ADDRESSES + QUEUE, "Identifier is left out"),
        (NLRI_HEAD + NODES + ADDRESSES + ls_tlv(p.QUEUE_DESCRIPTORS, tlv(1, u32(5))),
         "type and length of the Queue ID sub-TLV has 1 octet for 2"),
        (NLRI_HEAD + NODES + ADDRESSES + u32(5), "Queue ID is sent bare"),
        (u8(2) + u32(0) + NODES + ADDRESSES + QUEUE, "Identifier has 4 octets for 8"),
        (bytes(8) + NODES + ADDRESSES + QUEUE, "Protocol-ID is left out"),
        (NLRI_HEAD + NODES + ADDRESSES + ls_tlv(p.QUEUE_DESCRIPTORS, u32(5)), "type and length of"),
        (NLRI_HEAD + NODES + ADDRESSES + QUEUE, 85, "counts its own header", "85 for 81")]),
    "queue_descriptors_tlv": (in_nlri, p.QUEUE_DESCRIPTORS, 3001, QUEUE_ID, [
        (u16(p.QUEUE_ID, 8) + u32(5), "counts its own header", "8 for 4"),
        (u16(p.QUEUE_ID) + u32(5), "length is left out", "6 octets for 8")]),
}
MISTAKES = [pytest.param(name, row, id=f"{name}-{index}")
            for name, (*_, rows) in EXTENSIONS.items() for index, row in enumerate(rows)]


def made(name, row, at_default):
    container, default, other, _, _ = EXTENSIONS[name]
    value, *words = row
    length = words.pop(0) if isinstance(words[0], int) else len(value)
    return container(default if at_default else other, value, length), words


def messages(tshark, frames, *args):
    return " / ".join(tshark.fields(frames, ["_ws.expert.message"], *args)["_ws.expert.message"])


def reports(tshark, frames):
    found = tshark.reports(frames, "-z", "lsext,codepoints,json", "-z", "lsext,check,json")
    return found["codepoints"], found["check"]["findings"]


@pytest.mark.parametrize("name, row", MISTAKES)
def test_the_mistake_is_named_at_another_code_point(tshark, name, row):
    frames, words = made(name, row, at_default=False)
    codepoints, findings = reports(tshark, frames)
    found, = codepoints["undecoded"]
    assert (found["code"], found["resembles"]) == (EXTENSIONS[name][2], name)
    assert name not in codepoints["options"]
    note, = [finding["message"] for finding in findings if finding["rule"] == "undecoded"]
    for text in (found["because"], note, messages(tshark, frames)):
        assert all(word in text for word in words), text


@pytest.mark.parametrize("name, row", MISTAKES)
def test_the_mistake_is_named_at_its_own_code_point(tshark, name, row):
    frames, words = made(name, row, at_default=True)
    codepoints, findings = reports(tshark, frames)
    assert (codepoints["undecoded"], codepoints["options"]) == ([], "")
    for text in (" / ".join(finding["message"] for finding in findings), messages(tshark, frames)):
        assert text.count("Likely cause") == 1 and all(word in text for word in words), text


@pytest.mark.parametrize("name", EXTENSIONS)
def test_a_right_value_names_its_preference(tshark, name):
    container, _, code, value, _ = EXTENSIONS[name]
    frames = container(code, value, len(value))
    codepoints, findings = reports(tshark, frames)
    found, = codepoints["undecoded"]
    assert (found["resembles"], found["sample"]) == (name, value.hex())
    assert f"-o lsext.{name}:{code}" == codepoints["options"]
    assert [finding["rule"] for finding in findings if finding["severity"] != "note"] == []
    assert f"set lsext.{name} to {code}" in messages(tshark, frames)
    assert tshark.rules(frames, *codepoints["options"].split()) == set()


@pytest.mark.parametrize("container, code, name, words", [
    (in_neighbor, 99, "phys_tlv", "sent as a sub-TLV in a neighbour entry"),
    (in_lsp, 99, "phys_subtlv", "sent as a TLV at the top level"),
    (in_lsp, 99, "flexe_subtlv", "sent as a TLV at the top level"),
    (in_neighbor, 99, "endxu_subtlv", "where the draft has it in a descriptor of TLV 25"),
    (lambda code, value, _: isis_capture(tlv(242, u32(1), u8(0), tlv(code, value))), 99,
     "phys_tlv", "in TLV 242")])
def test_an_element_in_the_wrong_place(tshark, container, code, name, words):
    value = EXTENSIONS[name][3]
    codepoints, _ = reports(tshark, container(code, value, len(value)))
    found, = codepoints["undecoded"]
    assert (found["resembles"], codepoints["options"]) == (name, "")
    assert words in found["because"]


@pytest.mark.parametrize("code, name", [(p.PHYS, "phys_tlv"), (p.PHYS, "flexe_subtlv"),
                                        (p.FLEXE, "phys_subtlv")])
def test_another_extension_at_the_code_point(tshark, code, name):
    value = EXTENSIONS[name][3]
    frames = in_neighbor(code, value, len(value))
    assert f"it is what lsext.{name} decodes" in messages(tshark, frames)
    assert tshark.report(frames, "physical")["interfaces"] == []


def test_a_vendors_own_sub_tlv_is_no_mistake(tshark):
    generator = random.Random(1)

    def own():
        return tlv(99, u32(*(generator.getrandbits(generator.randrange(33))
                             for _ in range(generator.randrange(4)))))

    frames = p.pcap(*(p.lsp(p.bundle(p.descriptor([7], own())), p.phys_tlv(5, [1], LOAD, own()),
                            reach(p.phys_subtlv(5, own(), LOAD))) for _ in range(500)))
    assert tshark.severities(frames) == []


@pytest.mark.parametrize("value, words", [
    (node(2) + p.descriptor([7], LOAD), "Flags field is left out"),
    (HEAD + u8(1) + u32(7) + LOAD, "descriptor's length is left out"),
    (HEAD + u8(18, 1) + u32(7) + LOAD, "descriptor's length counts itself"),
    (HEAD + u8(16) + u32(7) + LOAD, "member count is left out"),
    (HEAD + IDS + p.descriptor([7], LOAD), "Flags field lacks 0x80"),
    (HEAD + 2 * (u8(18, 1) + u32(7) + LOAD), "descriptor's length counts itself"),
    (HEAD + u8(15, 1) + u16(7) + LOAD, "members has 2 octets for 4")])
def test_tlv_25(tshark, value, words):
    assert words in messages(tshark, isis_capture(reach(), tlv(25, value)))


@pytest.mark.parametrize("tlvs, name, words", [
    (ls_tlv(3000, u16(300)) + ls_tlv(p.PRECEDENCE, u8(3)) + ls_tlv(p.LENGTH, u32(9)),
     "queue_depth_tlv", "2 octets for 4"),
    (ls_tlv(p.DEPTH, u32(300)) + ls_tlv(3000, u32(3)) + ls_tlv(p.LENGTH, u32(9)),
     "queue_precedence_tlv", "4 octets for 1"),
    (p.queue_tlvs() + ls_tlv(3000, u32(3)), None, None)])
def test_a_queue_attribute_is_known_by_what_the_queue_lacks(tshark, tlvs, name, words):
    frames = bgp_capture(p.update(p.announce(p.queue_nlri()), p.link_state(tlvs)))
    codepoints, _ = reports(tshark, frames)
    found, = codepoints["undecoded"]
    assert (found["resembles"], codepoints["options"]) == (name, "")
    assert words in found["because"] if name else found["because"] is None


@pytest.mark.parametrize("container, code, name", [
    (in_neighbor, 45, "flexe_subtlv"), (in_neighbor, 18, "flexe_subtlv"),
    (in_neighbor, 250, "phys_subtlv"), (in_lsp, 27, "phys_tlv"), (in_update, 7, "queue_nlri")])
def test_an_extension_at_an_assigned_code_point(tshark, container, code, name):
    value = EXTENSIONS[name][3]
    found, = reports(tshark, container(code, value, len(value)))[0]["undecoded"]
    assert (found["code"], found["resembles"]) == (code, name)


def test_a_near_miss_that_could_be_decoded_is_not_suggested(tshark):
    value = bytes(8) + u8(2) + NODES + ADDRESSES + QUEUE
    codepoints, _ = reports(tshark, in_update(900, value, len(value)))
    assert "Identifier comes before the Protocol-ID" in codepoints["undecoded"][0]["because"]
    assert codepoints["options"] == ""


def test_a_port_whose_sub_tlvs_have_no_lengths_gets_no_id(tshark):
    value = u16(0) + u32(611) + u8(9) + gbps(40) + u8(39) + gbps(7)
    report = tshark.report(in_neighbor(p.PHYS, value, len(value)), "physical")
    assert (report["interfaces"], report["complete"]) == ([], False)


def test_a_value_out_of_range_is_believed(tshark):
    flexes = [reach(p.flexe(group, 4, granularity))
              for group in (7, 260, 4097, 8191, 0xabcde) for granularity in (2, 3, 4, 16)]
    ports = [p.phys_tlv(301, [1], LOAD, flags=flags) for flags in range(1, 256)]
    assert "near_miss" not in tshark.rules(p.pcap(*map(p.lsp, flexes + ports)))


def test_queue_descriptors_in_a_link_nlri(tshark):
    nlri = ls_tlv(2, NLRI_HEAD, NODES, ADDRESSES, QUEUE)
    found, = reports(tshark, bgp_capture(p.update(p.announce(nlri))))[0]["undecoded"]
    assert found["resembles"] == "queue_descriptors_tlv" and "not inside" in found["because"]


def test_a_queue_may_have_unknown_tlvs(tshark):
    def nlris(code, value):
        other = ls_tlv(code, value)
        for tail in (other + QUEUE, ls_tlv(p.QUEUE_DESCRIPTORS, other, QUEUE_ID)) \
                if code < p.QUEUE_NLRI else \
                (QUEUE + other, ls_tlv(p.QUEUE_DESCRIPTORS, QUEUE_ID, other)):
            yield ls_tlv(p.QUEUE_NLRI, NLRI_HEAD, NODES, ADDRESSES, tail)

    frames = bgp_capture(*(p.update(p.announce(nlri)) for code in (3000, 64100, 65002)
                           for value in (b"", u32(9), u32(9, 1), ls_tlv(7, u32(1)))
                           for nlri in nlris(code, value)))
    assert tshark.rules(frames) == set()


def test_a_misread_element_reaches_no_report(tshark):
    frames = in_neighbor(p.FLEXE, u32(45) + WORD, 8)
    report = tshark.report(frames, "flexe")
    assert report["interfaces"] == [] and report["complete"] is False
    assert any("malformed FlexE" in note["message"] for note in report["notes"])
    assert "near_miss" in tshark.rules(frames)


def test_the_expert_item_is_on_the_elements_own_bytes(tshark):
    element = tlv(170, WORD + u16(45))
    frames = isis_capture(reach(link_ids(1), element, tlv(18, u24(10))))
    start = next(p.frames_of(frames)).index(element)
    pdml = tshark.text(frames, "-T", "pdml")
    line, = [line for line in pdml.splitlines() if 'name="lsext.resembles"' in line]
    assert f'size="{len(element)}" pos="{start}" show="flexe_subtlv"' in line
    assert tshark.rules(frames) == {"undecoded"}
    assert tshark.fields(frames, ["lsext.flexe.group"]) == {"lsext.flexe.group": []}
