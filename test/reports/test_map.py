"""The map, used in a browser. One browser serves all the tests."""
import collections
import functools
import itertools
import random
import re
import shlex
import tempfile

import pytest

import packets as p
from browser import Browser
from harness import CAPTURES
from networks import definition, hostname, link, router, system, vtn_link
from pcapgen_cli import capture, capture_of, records
from random_topology import make_topology
from routing import ask, to
from test_reports import ALL, HOSTILE, SHOWN
from timelines import export_link, export_node, timed

LAB = CAPTURES / "lab" / "any.pcap"
A, B, C, D, E, F, G, H, J, K = (f"0000.0000.{number:04}" for number in range(1, 11))


@pytest.fixture(scope="module")
def chromium():
    with tempfile.TemporaryDirectory(prefix="lsext-map-") as folder:
        browser = Browser(folder)
        yield browser
        browser.driver.quit()


@pytest.fixture
def show(tshark, chromium):
    """Opens a capture's map. No test may leave an error, or a fetch, in the browser's log."""
    def open_map(frames, options="", fragment=""):
        chromium.open(html_of(tshark, frames, options), fragment)
        return chromium
    yield open_map
    assert chromium.logged_errors() == []


@functools.cache
def html_of(tshark, frames, options):
    return tshark.text(frames, "-d", "tcp.port==11019,bmp", "-q", "-z", f"lsext,html{options}")


def dot(identifier):
    return f'[data-id="{identifier}"]'


def half(near, far, lane=0):
    return f'[data-link="{near} {far} {lane}"]'


def labels(page, kind="value"):
    return collections.Counter(page.each(f"#map text.{kind}"))


def filtered(tshark, frames, page, panel):
    """The frames that the panel's first display filter finds."""
    text = page.find(f"{panel} [aria-label^=Wireshark]").get_attribute("value")
    return tshark.fields(frames, ["frame.number", "isis.lsp.hostname"], "-Y", text)


def test_the_page_is_one_file_that_may_fetch_nothing(tshark, show):
    page = show(ALL)
    html = html_of(tshark, ALL, "")
    assert html.startswith("<!DOCTYPE html>") and html.endswith("</html>\n")
    assert page.each("[src], [href]", "element.outerHTML") == ['<link rel="icon" href="data:,">']
    assert page.each("[http-equiv]", "element.content")[0].startswith("default-src 'none';")
    page.run("const script = document.createElement('script');"
             "script.textContent = 'window.ran = true'; document.body.append(script)")
    assert page.run("return window.ran") is None
    assert "Content Security Policy" in page.logged_errors()[0]
    page.click("#help-button")
    page.click("summary")
    assert "Michael Bostock" in page.text("#licence") and "Redistribution" in page.text("#licence")


def test_each_view_says_in_words_what_it_colours(show):
    page = show(ALL)
    assert page.text("#summary") == "9 routers, 1 LAN, 15 links in IS-IS at the end"
    assert page.text("#notices") == ""
    assert set(labels(page, "inside")) == set("ABCDEFGHJK") and "gone" in labels(page, "name")
    assert (labels(page)["70%"], labels(page)["15%"], labels(page)["down"]) == (1, 1, 1)
    widths = [float(page.find(half(A, far)).get_attribute("stroke-width")) for far in (B, D)]
    assert widths[0] > 2 * widths[1]
    page.click("#view-flexe")
    assert sorted(text[-7:] for text in labels(page).elements()) == ["30 free", "50G", "down"]
    page.click("#view-ports")
    assert len(page.each("#map .ties path")) == 3
    assert sorted(text[-3:] for text in labels(page).elements() if "%" in text) == \
        ["25%"] * 2 + ["40%"] * 2
    page.click("#view-queues")
    assert set(labels(page)) == {"600/1000", "1800/4000", "down"}
    page.click("#view-vtn")
    page.choose("#algorithm", "VTN 130")
    assert set(page.each("#map .halves .feature", "element.dataset.link")) == \
        {f"{near} {far} 0" for near, far in [(E, F), (F, E), (F, G), (G, F)]}
    page.click("#view-metric")
    page.choose("#domain", "L1, MT 2")
    assert page.each("#map [data-id]", "element.dataset.id") == [G, J]


def test_a_click_shows_attributes_members_sids_and_a_filter(tshark, show):
    page = show(ALL)
    page.click(half(E, F))
    rows = page.rows("#details")
    assert ["", "E → F", "F → E"] in rows and ["Available slots", "30", "30"] in rows
    assert ["Colours", "1, 2, 40", "1, 2, 40"] in rows
    assert ["205\nVTN 130\nexclusive", "40 Gbit/s", "40", "fc00:3:0:5:e005::"] in rows
    assert set(filtered(tshark, ALL, page, "#details")["isis.lsp.hostname"]) == {"E", "F"}
    page.click(half(E, F, 1))
    assert ["FlexE sub-link", "yes", "yes"] in page.rows("#details")
    assert ["VTN 128", *["dropped: has no Include-Any colour"] * 2] in page.rows("#details")
    page.click(dot(D))
    assert page.text("#details h2") == "D"
    assert ["101", "50 Gbit/s", "20 Gbit/s (40%)", "11, 12"] in page.rows("#details")
    assert filtered(tshark, ALL, page, "#details")["isis.lsp.hostname"] == ["D"]
    page.click("#details .copyable button")
    page.click("#search")
    page.actions().key_down(page.keys.CONTROL).send_keys("v").key_up(page.keys.CONTROL).perform()
    assert page.find("#search").get_attribute("value") == "frame.number == 4"


def test_pan_zoom_and_drag(show):
    page = show(ALL)
    start = [page.center(dot(one)) for one in (A, C)]

    def moved():
        page.settle()
        return [[round(now - then) for now, then in zip(page.center(dot(one)), first)]
                for one, first in zip((A, C), start)]
    page.actions().drag_and_drop_by_offset(page.find(dot(A)), 20, 90).perform()
    assert moved() == [[20, 90], [0, 0]] and page.text("#details h2") == "Overview"
    page.actions().move_to_element_with_offset(page.find("#map"), 0, -280).click_and_hold() \
        .move_by_offset(30, 40).release().perform()
    assert moved() == [[50, 130], [30, 40]]
    origin = page.webdriver.common.actions.wheel_input.ScrollOrigin.from_element(page.find(dot(C)))
    page.actions().scroll_from_origin(origin, 0, 200).perform()
    (toward, _), (still, _) = moved()
    assert toward > 80 and abs(still - 30) <= 1


def test_it_works_by_keyboard_alone(show):
    page = show(ALL)
    keys = page.keys
    page.press("/", "10.0.0.194", keys.ENTER)
    assert page.text("#details h2") == "E"
    page.press("f", "/", "b", keys.ENTER, keys.ARROW_LEFT)
    assert page.text("#details h2") == "A"
    page.press("t")
    assert page.text("#answer h2") == "3 paths, metric 30"
    page.press(keys.ENTER, keys.ARROW_LEFT, *[keys.TAB] * 6, keys.ENTER)
    assert page.text("#details h2") == "A – B"
    page.press("4", keys.ESCAPE)
    assert (page.text("[aria-pressed=true]"), page.text("#details h2")) == ("FlexE", "Overview")
    before = page.center(dot(A))
    page.press("-")
    assert page.center(dot(A))[0] > before[0]
    page.press("0", "/", "nobody")
    assert page.center(dot(A)) == before and page.text("#search-list") == "No router matches"


def test_it_follows_the_system_into_the_dark(show):
    def brightness():
        colors = [page.each("body", f"getComputedStyle(element).{name}")[0]
                  for name in ["color", "backgroundColor"]]
        return [sum(map(int, re.findall(r"\d+", color))) for color in colors]
    page = show(ALL)
    text, paper = brightness()
    page.prefer("dark")
    dark_text, dark_paper = show(ALL) and brightness()
    assert max(text, dark_paper) < 200 and min(paper, dark_text) > 600
    page.click("#theme")
    assert brightness() == [text, paper]
    page.prefer("light")


def test_a_path_by_clicks_and_its_command_and_address(tshark, show):
    page = show(ALL)
    page.click(dot(E))
    page.click(dot(G), holding=page.keys.SHIFT)
    assert page.text("#answer h2") == "3 paths, metric 20"
    page.choose("#path-algorithm", "VTN 130")
    assert [row[0] for row in page.rows("#answer")] == ["Hop", "E → F", "F → G"]
    assert len(page.each("#map .halos .route")) == len(page.each("#map .arrows path")) == 2
    option = shlex.split(page.each("#answer input", "element.value")[-1])
    assert "1 path from E to G in algorithm 130" in tshark.text(ALL, "-q", *option)
    answer = page.text("#answer")
    page.wait_for("location.hash.includes('130')")
    page = show(ALL, "", "#" + page.driver.current_url.split("#")[1])
    assert page.text("#answer") == answer
    page.click("#to")
    page.press("a")
    page.click("#to-list li")
    assert page.text("#answer h2") == "No path"


# Reads the panel, for each path that it lists.
READ_ANSWERS = """
const texts = selector => [...document.querySelectorAll(selector)].map(one => one.textContent);
return arguments[0].map(([from, to, pathAlgorithm, topology]) => {
  App.ask({from: Network.byId.get(from), to: Network.byId.get(to), pathAlgorithm, topology});
  const [heading] = texts("#answer h2"), paths = [];
  const count = texts("#which-path option").length || Number(!heading.startsWith("No"));
  for (let pathIndex = 0; pathIndex < count; pathIndex++) {
    if (pathIndex) App.update({pathIndex});
    paths.push([...document.querySelectorAll("#answer tbody tr")].map(row =>
      [...row.cells].map(cell => (cell.querySelector("code") ? cell.firstChild.textContent +
        cell.childNodes[1].textContent.trim() : cell.textContent))));
  }
  return {heading, paths, caveats: texts("#answer .warning"), blocked: texts("#answer .row")};
});
"""


def hop_cells(hop, with_labels):
    over = f"link {hop['local_id']}" if hop["local_id"] is not None else \
        hop["local_address"] or "link"
    label = {None: "–", 3: "3 (pop)", 0: "0 (null)"}.get(hop["label"], str(hop["label"]))
    return [f"{hop['node_hostname']} → {hop['neighbor_hostname']}",
            over + (f", member {hop['member_id']}" if hop["member_id"] else ""),
            str(hop["metric"]), *[label] * with_labels]


def check_paths(tshark, page, frames, questions, is_small=True):
    wanted = ask(tshark, frames, *(f"path,{source},{target},algo={algorithm},topology={topology}"
                                   for source, target, algorithm, topology in questions))
    for question, found, answer in zip(questions, page.run(READ_ANSWERS, questions), wanted):
        count = answer["path_count"]
        assert found["heading"] == (
            f"{count:,} path{'s' * (count > 1)}, metric {answer['metric']}" if count else
            "No path" if answer["computed"] else "No path was computed"), question
        assert [[[hop[0], re.sub(", (with no member|perhaps several)", "", hop[1]), *hop[2:-1]]
                 for hop in path] for path in found["paths"]] == \
            [[hop_cells(hop, is_small) for hop in path["hops"]] for path in answer["paths"]]
        if is_small:
            assert found["caveats"] == answer["caveats"], question
            assert found["blocked"] == [row["message"] for row in answer["blocked"]], question
    return wanted


@pytest.mark.parametrize("frames, routers", [(ALL, 9), (LAB, 8)], ids=["all", "lab"])
def test_every_path_is_that_of_the_path_report(tshark, show, frames, routers):
    pairs = list(itertools.permutations(map(system, range(1, routers + 1)), 2))
    questions = [[*pair, algorithm, 0] for pair in pairs for algorithm in (0, 128, 129, 130)]
    questions += [[G, J, 0, 2], [G, F, 0, 2]] * (frames == ALL)
    answers = check_paths(tshark, show(frames), frames, questions)
    assert {0, 1, 2} <= {answer["path_count"] for answer in answers}


def grid(side, metric):
    """Most routers of its last row but one are overloaded."""
    def lsp(x, y):
        around = [(x + dx, y + dy) for dx, dy in [(0, 1), (1, 0), (0, -1), (-1, 0)]]
        links = [to(side * a + b + 1, metric=metric(x + a, y + b)) for a, b in around
                 if 0 <= a < side and 0 <= b < side]
        return p.lsp(hostname(f"r{x}-{y}"), *links, source=side * x + y + 1,
                     overloaded=x == side - 2 and y > 1)
    return p.pcap(*itertools.starmap(lsp, itertools.product(range(side), repeat=2)))


@pytest.mark.parametrize("metric, most", [
    (lambda x, y: 10, 16), (lambda x, y: 10 * ((x * y + x) % 7 > 0), 1)], ids=["equal", "zeros"])
def test_the_graph_alone_gives_the_paths_of_a_larger_network(tshark, show, metric, most):
    frames, ids, chance = grid(9, metric), [*map(system, range(1, 82))], random.Random(1)
    pairs = [[ids[0], ids[62]], [ids[8], ids[80]], *(chance.sample(ids, 2) for _ in range(5))]
    answers = check_paths(tshark, show(frames), frames, [[*pair, 0, 0] for pair in pairs], False)
    assert max(answer["path_count"] for answer in answers) > most


def test_a_larger_network_says_why_it_has_no_path(show):
    lsps = [*p.frames_of(grid(9, lambda x, y: 10)), p.lsp(hostname("deaf"), to(1), source=90)]
    page = show(p.pcap(*lsps), "", f"#tab=path&from={system(90)}&to={A}")
    assert page.text("#answer h2") == "No path"
    assert page.each("#answer .row") == ["deaf to r0-0 is advertised by one end only"]
    lsps += [p.lsp(to(91), level=1), p.lsp(hostname("edge"), to(1), source=91, level=1)]
    page = show(p.pcap(*lsps), "", f"#tab=path&from={B}&to={system(91)}")
    assert page.text("#answer h2") == "No path was computed"
    assert page.each("#answer input", "element.value") == ["-z lsext,path,r0-1,edge"]


def test_a_path_promises_no_more_than_the_link_has(show):
    page = show(CAPTURES / "faults" / "interop" / "member-larger-than-link.pcap", "",
                f"#tab=path&from={A}&to={B}")
    page.choose("#path-algorithm", "VTN 128")
    assert "at most 10 Gbit/s unused" in page.text("#answer")
    assert "a member of 50 Gbit/s" in page.text("#answer")
    lan, speeds = (1, 1), {1: 100, 2: 10}
    page = show(p.pcap(p.lsp(link(1), link(2), source=lan),
                       *(router(n, link(lan, p.load(gbps, 0))) for n, gbps in speeds.items())),
                "", f"#tab=path&from={A}&to={B}")
    assert " 10 Gbit/s unused" in page.text("#answer")


def test_findings_and_differences_point_into_the_map(tshark, show):
    frames = capture("all", "--fault", "flexe-group-mismatch")
    page = show(frames)
    assert labels(page, "badge") == {"!": 2}
    page.click("#findings-tab")
    page.click("#findings .row")
    assert "flexe-group-mismatch" in page.text("#findings .row")
    assert page.each("#map .routers .chosen", "element.dataset.id") == [E, F]
    assert set(filtered(tshark, frames, page, "#findings")["isis.lsp.hostname"]) == {"E", "F"}

    page = show(LAB)
    page.click("#differences-tab")
    report = tshark.report(LAB, "compare")
    wanted = report["differences"] + report["delay_differences"]
    assert page.each("#differences .row", "element.lastChild.data") == \
        [row["message"] for row in wanted]
    row = next(row for row in wanted if row["attribute"] == "colors")
    page.click_text("#differences .row", row["message"])
    assert {key[:29] for key in page.each("#map .halves .chosen", "element.dataset.link")} == \
        {f"{row['node']} {row['neighbor']}", f"{row['neighbor']} {row['node']}"}
    page = show(CAPTURES / "lab" / "isis.pcap", "", "#tab=differences")
    assert "needs both protocols" in page.text("#differences")


def test_events_and_the_slider_move_the_map_and_nothing_final_stays(show):
    page = show(LAB, "", f"#view=metric&tab=events&from={B}&to={C}")
    assert "55" in labels(page) and "down" in labels(page) and "≠" in labels(page, "badge")
    page.click_text("#events .row", "r5 to r6: link down")
    assert "55" not in labels(page) and "down" in labels(page)
    page.actions().move_to_element(page.find("#slider")).click().perform()
    page.settle()
    assert 35 < float(page.text("#moment").split()[0]) < 40
    assert "down" not in labels(page) and "≠" not in labels(page, "badge")
    assert "known only for the end" in page.text("#past")
    assert not page.find("#view-vtn").is_enabled()
    page.click(half(B, C))
    assert "Metric 30 30" in page.text("#details") and "Flex-Algo 128" not in page.text("#details")
    page.click("#path-tab")
    assert page.each("#answer h2, #map .route") == []
    option, = page.each("#answer input", "element.value")
    assert re.fullmatch(r"-z lsext,path,r2,r3,at=\d+", option)
    page.click("#to-end")
    assert page.each("#answer h2") and not page.find("#past").is_displayed()


def test_a_warning_that_cleared_shows_only_while_it_held(show):
    def flexe_end(number, group, sequence=1):
        return router(number, link(3 - number, p.flexe(group), ids=(1, 1)), sequence=sequence)
    page = show(timed((0, flexe_end(1, 7), flexe_end(2, 7)), (10, flexe_end(2, 8, 2)),
                      (20, flexe_end(2, 7, 3)), (30, flexe_end(1, 7, 2))), "", "#tab=findings")
    seen = []
    for _ in range(3):
        seen.append((bool(labels(page, "badge")), "flexe-group-mismatch" in page.text("#findings")))
        page.click("#earlier")
    assert seen == [(False, False), (True, True), (False, False)]


READ_STATE = """
const frame = arguments[0], live = list => list.filter(one => Past.stateOf(one, frame));
return [live(Network.routers.flatMap(router => router.nodes)).map(node =>
  [node.router.id, node.domain, Past.stateOf(node, frame)]),
live(Network.lines.flatMap(line => line.ends.flatMap(end => end.links))).map(link =>
  [link.end.from.id, link.end.to.id, link.plane, Past.stateOf(link, frame)])].flat();
"""


def in_order(value):
    if isinstance(value, dict):
        return sorted((key, in_order(item)) for key, item in value.items())
    return sorted(map(in_order, value), key=repr) if isinstance(value, list) else value


@pytest.mark.parametrize("seed, database", [(None, "isis"), (1, "isis"), (2, "bgpls")])
def test_the_past_is_the_map_of_the_capture_cut_there(show, seed, database):
    frames = capture_of(make_topology(seed), "--full-export") if seed else capture("all")
    times = [time for time, _, _ in records(frames)]
    pauses = [number for number in range(1, len(times)) if times[number] - times[number - 1] > 1e5]
    chosen = [pauses[0], random.Random(seed or 0).choice(pauses[1:])]
    page = show(frames, f",db={database}")
    end, *undone = (in_order(page.run(READ_STATE, frame)) for frame in [None, *chosen])
    assert undone == [in_order(show(frames, f",db={database},at={frame}")
                               .run(READ_STATE, None)) for frame in chosen]
    assert undone[0] != end


def test_queues_are_plotted_against_their_depth(show):
    page = show(ALL, "", "#tab=queues")
    assert page.text("#queues .row").startswith("A → B, queue 1\npeak 950")
    plot = "#queues li:first-child"
    (_, depth), (_, zero) = page.center(f"{plot} .depth"), page.center(f"{plot} .tick line")
    heights = page.each(f"{plot} circle", "(box => box.y + box.height / 2)"
                                          "(element.getBoundingClientRect())")
    # 420 is within the threshold of 400, so it is not announced.
    assert [1000 * (zero - y) / (zero - depth) for y in heights] == \
        pytest.approx([150, 400, 950, 600], abs=20)
    page.click("#queues .row")
    page.actions().move_to_element_with_offset(page.find("#slider"), 35, 0).click().perform()
    page.settle()
    assert "950/1000" in labels(page)


def test_an_earlier_filter_finds_the_lsp_that_was_current_then(tshark, show):
    frames = timed((0, router(1, to(2)), router(2, to(1))),
                   (10, router(1, to(2, metric=3), sequence=2)),
                   (15, router(1, to(2, metric=3), sequence=3)),
                   (20, router(2, to(1, metric=4), sequence=2)),
                   (30, router(1, to(2, metric=5), sequence=4)))
    page = show(frames)
    page.click("#earlier")
    for subject, wanted in [(dot(A), [1, 3, 4]), (half(A, B), [1, 2, 3, 4, 5])]:
        page.click(subject)
        assert filtered(tshark, frames, page, "#details")["frame.number"] == wanted


def test_an_earlier_filter_in_bgpls_has_the_last_change_of_a_link(show):
    page = show(timed((0, export_node(1), export_node(2), export_link(1, 2), export_link(2, 1)),
                      (10, export_link(1, 2, metric=3)), (20, export_link(1, 2, metric=4))))
    page.click("#earlier")
    page.click(dot(A))
    assert page.each("#details input", "element.value") == ["frame.number in {1, 5}"]


def test_a_link_shows_its_own_sids_from_either_protocol(show):
    label, index, b = p.u24(0xf00000 + 15001), p.u32(7), p.node(2)[:6]
    first, second = p.address("fc00::e1"), p.address("fc00::e2")
    subtlvs = [p.tlv(31, p.u8(0x30, 0), label), p.tlv(32, p.u8(0, 0), b, index),
               p.tlv(43, p.u8(0, 0, 0), p.u16(5), first, p.u8(0)),
               p.tlv(44, b, p.u8(0, 0, 0), p.u16(5), second, p.u8(0)), p.tlv(31, p.u8(0, 0, 1))]
    tlvs = [p.ls_tlv(1099, p.u8(0x30, 0, 0, 0), label), p.ls_tlv(1100, bytes(4), b, index),
            p.ls_tlv(1106, p.u16(5), bytes(4), first),
            p.ls_tlv(1107, p.u16(5), bytes(4), b, second), p.ls_tlv(1099, bytes(5))]
    frames = timed((0, router(1, link(2, *subtlvs)), router(2, link(1)), export_node(1),
                    export_node(2), export_link(1, 2, *tlvs), export_link(2, 1)))
    for database in ["isis", "bgpls"]:
        page = show(frames, f",db={database}")
        page.click(half(A, B))
        assert ["Adjacency SIDs", "label 15001\nindex 7 to B\nfc00::e1\nfc00::e2 to B", "–"] in \
            page.rows("#details")
        assert page.text("#notices") == ""


MARKED = "return [...Remarks.badges(arguments[0]).keys()].map(router => router.id).sort()"


def test_an_earlier_warning_marks_the_routers_that_it_names(show):
    def vtn_router(number, *others, **options):
        return router(number, definition(128, include_any=[1]),
                      p.tlv(242, p.u32(number), p.u8(0), p.tlv(19, p.u8(0, 128))),
                      *(vtn_link(other, [1]) if is_in else link(other) for other, is_in in others),
                      **options)
    # A word of the message, which this router outside the VTN must not be marked for.
    bystander = p.lsp(hostname("split"), link(4), source=5)
    page = show(timed(
        (0, vtn_router(1, (2, 1)), vtn_router(2, (1, 1), (3, 0)), vtn_router(3, (2, 0), (4, 1)),
         vtn_router(4, (3, 1), (5, 0)), bystander),
        (10, vtn_router(2, (1, 1), (3, 1), sequence=2),
         vtn_router(3, (2, 1), (4, 1), sequence=2))))
    assert (page.run(MARKED, 5), page.run(MARKED, None)) == ([A, B, C, D], [])
    page = show(timed((0, router(1, link(2, p.flexe(7))), router(2, link(1, p.flexe(8)))),
                      (10, router(2, link(1, p.flexe(7)), sequence=2))))
    assert page.run(MARKED, 2) == [A, B]


def test_things_with_the_same_name_get_distinct_labels(show):
    page = show(CAPTURES / "faults" / "queue-in-two-levels.pcap", "", "#tab=queues")
    assert sorted(title[-2:] for title in page.each("#queues .row span")) == ["L1", "L2"]
    lsps = [p.lsp(hostname("one-name-for-both-routers"), link(3 - number, ids=(1, 1)),
                  link(3 - number, ids=(2, 2)), source=number) for number in (1, 2)]
    page = show(p.pcap(*lsps), "", f"#tab=path&from={A}&to={B}")
    assert set(labels(page, "name")) == {f"one-name…({A})", f"one-name…({B})"}
    assert [text[-8:] for text in page.each("#which-path option")] == ["(link 1)", "(link 2)"]
    assert show(p.pcap()).text("#summary") == "0 routers, 0 links at the end"


def test_host_names_stay_text(show):
    names = ["</script><img src=x onerror=window.ran=1>", "<!--<script>", HOSTILE, "__proto__"]
    lsps = [p.lsp(hostname(name), link(number % 4 + 1, p.flexe(number)), link((number + 2) % 4 + 1,
                  p.flexe(9)), source=number) for number, name in enumerate(names, 1)]
    page = show(timed((0, *lsps, p.queue_update()), (5, p.lsp(hostname(names[0]), sequence=2))))
    for number, name in enumerate([*names[:2], SHOWN, names[3]], 1):
        page.click(dot(system(number)))
        assert page.each("#details h2") == page.each("#tip b") == [name]
    page.click(dot(system(2)), holding=page.keys.SHIFT)
    assert names[1] in page.text("#answer")
    assert page.each("#answer input", "element.value")[-1] == f"-z lsext,path,__proto__,{B}"
    for tab in ["events", "queues"]:
        page.click(f"#{tab}-tab")
        assert names[0] in page.text(f"#{tab}")
    page.press("/", "<img")
    assert names[0] in page.text("#search-list")
    assert page.each("img") == [] and len(page.each("script")) == 3
    assert page.run("return window.ran") is None


def test_an_incomplete_or_empty_capture_says_so(show):
    page = show(p.pcap(router(1, to(2))))
    assert "The capture is incomplete" in page.text("#notices")
    assert f"{B} · not heard" in labels(page, "name") and B in page.text("#details")
    assert "no routers to draw" in show(p.pcap()).text("#notices")
    page.press(*"123456,.0+", "/", "a", page.keys.ENTER)
    page = show(p.bgp_capture(p.queue_update(length=1200)))
    assert "1200/1000 over" in labels(page)


def test_a_large_network_is_drawn_in_part_and_searched_whole(show):
    page = show(capture("--nodes", 1600, "--plain", "--updates", 21000))
    assert "1,500 routers and LANs nearest to r1, of 1,600" in page.text("#notices")
    assert len(page.each("#map [data-id]")) == 1500 and page.each(dot("0000.0000.0800")) == []
    page.press("/", "r800", page.keys.ENTER)
    assert "nearest to r800" in page.text("#notices") and "r800" in labels(page, "name")
    page.click("#events-tab")
    assert "are left out, and the slider starts after them" in page.text("#events .warning")
