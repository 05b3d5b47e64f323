"""Code points and rulings for one sender."""
import re

import pytest

import packets as p
import wires
from harness import expect
from packets import flexe, ls_tlv, reach, u32
from pcapgen_cli import capture, preferences
from test_mending import SLL, cooked, with_link_type
from wires import A, B

FIRST, SECOND = "0000.0000.0001", "0000.0000.0002"


def text(*rows):
    return ["-o", "lsext.senders:" + ",".join("%s/%s=%s" % row for row in rows)]


def table(*rows):
    return [word for row in rows for word in ("-o", 'uat:lsext_senders:"%s","%s","%s"' % row)]


EITHER_WAY = pytest.mark.parametrize("given", [text, table])


def both_send(*subtlvs):
    return p.pcap(p.lsp(reach(*subtlvs)), p.lsp(reach(*subtlvs, to=1), source=2))


def groups(tshark, frames, *args):
    return [frame["lsext.flexe.group"]
            for frame in tshark.frames(frames, ["lsext.flexe.group"], *args)]


@EITHER_WAY
def test_two_vendors_give_the_reports_of_one(tshark, given):
    """Routers C and E and the speaker are a vendor's who gives the defaults other meanings."""
    isis = {"flexe_subtlv": 240, "phys_subtlv": 241, "endxu_subtlv": 243, "lan_endxu_subtlv": 242,
            "phys_tlv": 99, "flexe_sublink_bit": "0x0100", "flexe_layout": "figure"}
    bgp = {"queue_nlri": 900, "queue_descriptors_tlv": 64002, "queue_id_tlv": 64001,
           "queue_depth_tlv": 64005, "queue_length_tlv": 64003, "queue_precedence_tlv": 3000}
    plain, vendor = capture("all"), capture("all", *preferences({**isis, **bgp}))
    systems = ["0000.0000.0003", "0000.0000.0005"]
    mixed, offset = bytearray(plain), 24
    for frame, fields in zip(p.frames_of(vendor), tshark.frames(plain, ["isis.lsp.lsp_id", "tcp"])):
        if fields["tcp"] or "".join(fields["isis.lsp.lsp_id"])[:14] in systems:
            mixed[offset + 16:offset + 16 + len(frame)] = frame
        offset += 16 + len(frame)
    mixed = bytes(mixed)
    rows = given(*((system, *row) for system in systems for row in isis.items()),
                 *((A, *row) for row in bgp.items()))
    names = ["topology", "flexe", "physical", "queues", "vtn", "check", "compare", "events"]

    def reports(frames, *args):
        wanted = [word for name in names for word in ("-z", f"lsext,{name},json")]
        found = tshark.parse_reports(tshark.run(frames, "-q", *wanted, *args, check=False).stdout)
        for queue in found["queues"]["queues"]:
            del queue["nlri"]
        return found

    right, wrong = reports(plain), reports(mixed)
    assert reports(mixed, *rows) == right
    assert all(wrong[name] != right[name] for name in ["flexe", "physical", "queues", "check"])
    fields = ["lsext.flexe.group", "lsext.phys.local_id", "lsext.queue.length",
              "_ws.expert.message"]
    assert tshark.frames(mixed, fields, *rows) == tshark.frames(plain, fields)


@EITHER_WAY
@pytest.mark.parametrize("value, found", [
    ("170", ["1"]), ("0xaa, 171", ["1", "2"]), ("99,172-170", ["1", "2"]), ("", [])])
def test_a_row_replaces_the_global_code_points(tshark, given, value, found):
    frames = both_send(flexe(1, code=170), flexe(2, granularity=2, code=171), flexe(3))
    assert groups(tshark, frames, *given((SECOND, "flexe_subtlv", value),
                                         (SECOND, "phys_tlv", 99))) == [["3"], found]


def test_a_row_takes_its_code_point_from_another_extension(tshark):
    frames = p.pcap(p.lsp(reach(p.phys_subtlv(4, p.load(1, 0)))),
                    p.lsp(reach(flexe(1, code=p.PHYS), to=1), source=2))
    args = text((SECOND, "flexe_subtlv", p.PHYS))
    expect(tshark, frames, {"flexe.group": [1], "phys.local_id": [4]}, args=args)
    assert "lsext" not in tshark.run(frames, *args).stderr


def test_the_text_wins_over_the_table(tshark):
    frames = both_send(flexe(1, code=170), flexe(2, code=171))
    rows = table((FIRST, "flexe_subtlv", 170), (SECOND, "flexe_subtlv", 170))
    assert groups(tshark, frames, *text((SECOND, "flexe_subtlv", 171)), *rows) == [["1"], ["2"]]


def test_a_profile_keeps_the_table(tshark):
    profile = tshark.home / ".config/wireshark/profiles/senders"
    profile.mkdir(parents=True)
    (profile / "lsext_senders").write_text(f'"{SECOND}","flexe_subtlv","170"\n')
    assert groups(tshark, both_send(flexe(1, code=170)), "-C", "senders") == [[], ["1"]]


def test_a_pseudonode_and_a_cooked_frame_are_their_routers(tshark):
    lsps = [p.lsp(reach(flexe(1, code=170), to=9), source=source) for source in [1, 2, (2, 5)]]
    for frames in p.pcap(*lsps), with_link_type(SLL, p.pcap(*(cooked(SLL, lsp) for lsp in lsps))):
        assert groups(tshark, frames, *text((SECOND, "flexe_subtlv", 170))) == [[], ["1"], ["1"]]


def test_other_senders_are_not_decoded(tshark, stock):
    frames = p.pcap(p.lsp(reach(flexe(1, code=170)), p.tlv(99, bytes(20))),
                    wires.connection().send(vendor_queue(1)))
    args = text((SECOND, "flexe_subtlv", 170), (SECOND, "phys_tlv", 99), *vendor_rows(B))
    notes = r" *\[Resembles: \w+\]\n *\[Expert Info \(Note/Undecoded\).*\n(.*\n){3}"
    assert re.sub(notes, "", tshark.text(frames, "-V", *args)) == stock.text(frames, "-V")


def test_the_width_of_the_flags(tshark):
    frames = both_send(p.phys_subtlv(4, p.load(1, 0)))
    name = "lsext.phys.flags_width"
    assert tshark.fields(frames, [name], *text((SECOND, "phys_flags_width", 8)))[name] == [16, 8]


def vendor_queue(number, path_id=b""):
    """On private-use code points, with no enterprise code."""
    nlri = ls_tlv(65001, p.queue_nlri(number)[4:])
    return p.update(p.announce(path_id + nlri), p.link_state(ls_tlv(65002, u32(10 * number))))


def vendor_rows(speaker):
    return [(speaker, "queue_nlri", 65001), (speaker, "queue_length_tlv", 65002),
            (speaker, "enterprise_code", "false")]


def assert_queues(tshark, frames, lengths, *args):
    """The tree and the report both have these lengths, by queue."""
    names = ["lsext.queue.id", "lsext.queue.length"]
    assert list(zip(*tshark.fields(frames, names, *args).values())) == lengths
    assert wires.rows(tshark.report(frames, "queues", *args)["queues"], "id length") == lengths


@pytest.mark.parametrize("speaker, listener", [(B, wires.CONTROLLER),
                                               ("2001:db8::2", "2001:db8::9")])
def test_the_speaker_is_the_source(tshark, speaker, listener):
    near = wires.connection(speaker, listener)
    frames = wires.capture(near.send(vendor_queue(1)), near.peer.send(vendor_queue(2)),
                           near.send(wires.queue(3)), near.peer.send(wires.queue(4)))
    assert_queues(tshark, frames, [(1, 10), (4, 64)], *text(*vendor_rows(speaker)))


def test_path_ids(tshark):
    frames = wires.capture(wires.connection(A).send(vendor_queue(1, u32(7))),
                           wires.connection(B).send(vendor_queue(2, u32(7))))
    assert_queues(tshark, frames, [(2, 20)], "-o", "lsext.add_path:no",
                  *text(*vendor_rows(A), (A, "queue_length_tlv", ""), *vendor_rows(B),
                        (B, "add_path", "yes")))


@pytest.mark.parametrize("speaker, found", [(B, [1]), ("2001:db8::2", [2]), (A, [3, 4])])
def test_the_speaker_in_bmp(tshark, speaker, found):
    """One segment from router A has routes of two peers, its Adj-RIB-Out and its Loc-RIB."""
    headers = [{}, {"peer": "2001:db8::2"}, {"flags": wires.RIB_OUT}, {"peer_type": 3}]
    frames = wires.capture(wires.connection(A, to=wires.BMP_PORT).send(
        *(wires.bmp(vendor_queue(number), **header) for number, header in enumerate(headers, 1))))
    args = [*wires.AS_BMP, *text(*vendor_rows(speaker))]
    assert_queues(tshark, frames, [(number, 10 * number) for number in found], *args)
    messages = tshark.fields(frames, ["_ws.expert.message"], *args)["_ws.expert.message"]
    for unknown in "Unknown Link-State NLRI type", "TLV Code (65002)":
        assert sum(unknown in message for message in messages) == len(headers) - len(found)


def test_a_cut_bmp_message_has_its_own_speaker(tshark):
    """Only the first speaker's TLV is known, though both messages are dissected in one call."""
    last = p.update(p.announce(p.LINK_NLRI), p.link_state(ls_tlv(65002, u32(1))), p.attribute(8))
    frame = wires.connection(A, to=wires.BMP_PORT).send(
        wires.bmp(vendor_queue(1)), wires.bmp(last, bytes(8), peer="192.0.2.3"))
    found = tshark.fields(wires.capture(frame, snaplen=len(frame) - 4), ["_ws.expert.message"],
                          *wires.AS_BMP, *text(*vendor_rows(B)))["_ws.expert.message"]
    assert sum("TLV Code (65002)" in message for message in found) == 1


BAD_ROWS = [
    (("0000.0002", "flexe_subtlv", 170), '"0000.0002" is not a system ID'),
    ((SECOND + ".01", "flexe_subtlv", 170), "is not a system ID"),
    ((SECOND, "mend", "TRUE"), '"mend" is not a code point or ruling'),
    ((SECOND, "flexe_subtlv", 256), '"256" is not a list of numbers up to 255'),
    ((SECOND, "flexe_subtlv", "170,x"), '"170,x" is not a list'),
    ((SECOND, "flexe_layout", ""), '"" is not prose or figure'),
    ((B, "add_path", "1"), '"1" is not auto, yes or no'),
    ((B, "flexe_subtlv", 170), "flexe_subtlv needs a system ID"),
    ((SECOND, "queue_nlri", 900), "queue_nlri needs a BGP speaker's address")]


@pytest.mark.parametrize("entry, message", [
    *(("%s/%s=%s" % row, message) for row, message in BAD_ROWS),
    (SECOND + "/flexe_subtlv", "is not SENDER/PREFERENCE=VALUE"),
    ("flexe_subtlv=170", "is not SENDER/PREFERENCE=VALUE")])
def test_bad_text_is_named_once_and_spoils_no_other_row(tshark, entry, message):
    done = tshark.run(both_send(flexe(1, code=170)), "-2", "-Tfields", "-e", "lsext.flexe.group",
                      "-o", f"lsext.senders:{FIRST}/flexe_subtlv=170,{entry}")
    assert done.stderr.count(f"lsext.senders: {entry}: ") == 1 and message in done.stderr
    assert done.stdout.splitlines() == ["1", ""]


@pytest.mark.parametrize("row, message", BAD_ROWS)
def test_the_table_refuses_a_bad_row(tshark, row, message):
    done = tshark.run(both_send(), *table(row), check=False)
    assert done.returncode and message in done.stderr


@EITHER_WAY
def test_assigned_and_contested_code_points_are_refused(tshark, given):
    rows = given((SECOND, "flexe_subtlv", "9,170,171"), (SECOND, "phys_subtlv", 170))
    done = tshark.run(both_send(p.load(1, 0), flexe(1, code=170), flexe(2, code=171)), *rows,
                      "-T", "fields", "-e", "lsext.flexe.group", "-e", "lsext.phys")
    assert done.stdout.split() == ["2"]
    start = f"{SECOND}/flexe_subtlv: IS-IS neighbour sub-TLV"
    assert f"{start} 9 is assigned" in done.stderr
    assert f"{start} 170 is also set in " in done.stderr
    assert f"{SECOND}/phys_subtlv, so neither uses it." in done.stderr
