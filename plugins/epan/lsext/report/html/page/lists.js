/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The findings, the differences from BGP-LS and the events, as rows that point into the map. */
/* global h, App, Data, Dom, Past, Remarks, Words */
/* exported Lists */
const Lists = (() => {
  const BAD_EVENT = /down|overflow|raised/;
  let current = null;

  /* A click shows the row's place, and opens its frames below it. */
  function row(item, heading, changes) {
    const extra = h("div");
    const button = h("button", {class: "row", onclick() {
      if (current) {
        current.button.removeAttribute("aria-current");
        current.extra.replaceChildren();
      }
      current = {button, extra};
      button.setAttribute("aria-current", "true");
      const place = Remarks.placeOf(item);
      Dom.fill(extra, place.routers.length === 0 && Dom.note("It has no one place on the map."),
        Words.frameFilter(item.frames || [item.frame]));
      App.point(place, changes);
    }}, h("small", null, heading), item.message);
    return [button, extra];
  }

  const marked = (text, isBad) => h("span", {class: isBad ? "bad" : null}, text);

  const findingRow = finding => row(finding,
    [marked(Words.capital(finding.severity), finding.severity !== "note"), ` · ${finding.rule}`,
      finding.count > 1 && ` · ${Words.count(finding.count, "time")}`]);

  const differenceRow = difference => row(difference,
    [marked(Words.capital(difference.kind), !difference.pending && !difference.in_doubt),
      difference.attribute && ` · ${Words.nameOf(difference.attribute)}`,
      difference.pending && " · may be on its way", difference.in_doubt && " · in doubt"],
    {moment: null});

  const eventRow = event => row(event,
    [`${Words.seconds(event.time)} · frame ${event.frame} · `,
      marked(event.kind, BAD_EVENT.test(event.kind)),
      event.database === "bgpls" && " · BGP-LS",
      Words.isKnown(event.export_seconds) &&
        ` · exported in ${Words.seconds(event.export_seconds)}`],
    {moment: Past.momentAtFrame(event.frame)});

  /* A list with a field that narrows it. */
  function sieved(label, items, render) {
    const body = h("div");
    const show = text => {
      const kept = items.filter(item => [item.message, item.rule, item.kind].join(" ").toLowerCase()
        .includes(text.toLowerCase()));
      Dom.fill(body, kept.length ? Dom.paged(kept, render) : Dom.note("Nothing matches."));
    };
    show("");
    return [items.length > 8 && h("div", {class: "sieve"}, h("input", {placeholder: label,
      "aria-label": label, oninput: event => show(event.target.value)})), body];
  }

  const leftOut = (count, name) => count > 0 && Dom.warning(
    `${Words.number(count)} more are left out. `, Words.code(`-z lsext,${name}`),
    " lists all.");

  function findings(shown) {
    const list = Remarks.findingsAt(shown.moment && shown.moment.frame);
    return [
      shown.moment ? Dom.note(`The warnings that held after frame ${shown.moment.frame}, judged `,
        "whenever the network stood still for a second. Notes, and faults in single frames, are ",
        "listed only ", App.endLink("at the end"), ".")
        : leftOut(Data.check.findings_left_out, "check"),
      list.length ? sieved("Narrow the findings", list, findingRow)
        : h("p", null, shown.moment ? "No warnings." : "No findings."),
    ];
  }

  function differences(shown) {
    const report = Data.compare;
    if (!report.differences) return Dom.note(report.error.replace(/^compare/, "A comparison"), ".");
    return [
      shown.moment && Dom.warning("These are the differences at the end of the capture."),
      report.differences.length
        ? sieved("Narrow the differences", report.differences, differenceRow)
        : h("p", null, "BGP-LS agrees with IS-IS, in all that was compared."),
      leftOut(report.differences_left_out, "compare"),
      report.delay_differences.length > 0 && [h("h3", null, "In delay alone"),
        Dom.paged(report.delay_differences, differenceRow),
        leftOut(report.delay_differences_left_out, "compare")],
      report.not_exported.length > 0 && Dom.note("Exported for nothing at all: ",
        report.not_exported.map(Words.nameOf).join(", "), "."),
      report.not_compared.map(text => Dom.note(text)),
    ];
  }

  const news = [...Data.events.events.filter(event => !event.initial), ...Data.events.prefixes]
    .sort((a, b) => a.frame - b.frame);

  function events() {
    const dropped = Data.events.left_out, flooded = Data.events.events.some(one => one.initial);
    return [
      dropped > 0 && Dom.warning(`The first ${Words.count(dropped, "event")} are left out, and `,
        "the slider starts after them. ", Words.code(Words.option(["html"], Past.first.frame)),
        " maps the time before."),
      Data.events.prefixes_left_out > 0 && Dom.warning(
        `The first ${Words.count(Data.events.prefixes_left_out, "row")} about prefixes are `,
        "left out. ", Words.code("-z lsext,events"), " lists all."),
      flooded && Dom.note("The first flooding is not listed, but the slider shows it."),
      news.length ? sieved("Narrow the events", news, eventRow) : h("p", null, "No changes."),
    ];
  }

  /* The rows of all three kinds that are about one router or line. */
  function about(subject, frame) {
    return [["Findings", Remarks.findingsAt(frame), findingRow],
      ["Differences in BGP-LS", Remarks.differencesAt(frame), differenceRow],
      ["Events", news, eventRow]].map(([title, all, render]) => {
      const rows = Remarks.about(all, subject);
      return rows.length > 0 && [h("h3", null, title), Dom.paged(rows, render, 10)];
    });
  }

  return {findings, differences, events, about, news, BAD_EVENT};
})();
