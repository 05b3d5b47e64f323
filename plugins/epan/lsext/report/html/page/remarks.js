/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Where on the map a finding, a difference or an event belongs. */
/* global Data, Network, Past */
/* exported Remarks */
const Remarks = (() => {
  const routersByFrame = new Map();

  function noteFrame(frame, router) {
    if (!routersByFrame.has(frame)) routersByFrame.set(frame, new Set());
    if (router) routersByFrame.get(frame).add(router);
  }

  Network.routers.forEach(router => router.frames.forEach(frame => noteFrame(frame, router)));
  Data.events.events.filter(event => event.node && !event.rule)
    .forEach(event => noteFrame(event.frame, Network.byId.get(event.node)));
  for (const queue of Network.queues) {
    [...queue.frames, ...queue.samples.map(sample => sample.frame)]
      .forEach(frame => noteFrame(frame, queue.from));
  }

  const WORD = /[^ ,;:'()]+/g, ID_AFTER = /^ \(\w{4}\.\w{4}\.\w{4}\)|^ \([\d.]{7,}\)/;
  /* For the rules that no one router breaks: all of the message but its names. */
  const AROUND_PARTS = /^.*? is split in \d+: | and (\d+ more|others)|\. Dropped links that .*/g;
  const AROUND_NAMES = {"vtn-partitioned": AROUND_PARTS, "algorithm-partitioned": AROUND_PARTS,
    "vtn-fad-constraint": /^.*? is defined by | with .*/g};
  const namesByWord = new Map();

  function noteName(name, router) {
    const [word] = name.match(WORD) || [];
    if (!namesByWord.has(word)) namesByWord.set(word, []);
    namesByWord.get(word).push({name, router});
  }

  for (const router of Network.routers.filter(one => !one.isLan)) {
    const names = router.nodes.flatMap(node => [node.state && node.state.hostname,
      ...node.changes.map(({attribute, old}) =>
        attribute === "hostname" ? old : old && old.hostname)]);
    new Set([router.id, ...names].filter(Boolean)).forEach(name => noteName(name, router));
  }

  const hadName = (router, name, frame) => name === router.id || router.nodes.some(node =>
    [frame, frame - 1].some(then => (Past.stateOf(node, then) || {}).hostname === name));

  /* A host name that several routers have is followed by the ID, which then decides. */
  function routersIn(text, frame) {
    return [...text.matchAll(WORD)].flatMap(({0: word, index}) => (namesByWord.get(word) || [])
      .filter(({name, router}) => {
        const rest = text.slice(index + name.length);
        return text.startsWith(name, index) && /^($|[ ,;:')])/.test(rest) && !ID_AFTER.test(rest) &&
          hadName(router, name, frame);
      }).map(({router}) => router));
  }

  /* An event does not keep the frames that its warning rests on, so the names in it must do. Any
   * word may be a host name, so a name counts only if its router is next to one at fault. */
  function routersOfWarning({node, other_node: other, rule, message, frame}) {
    const atFault = [node, other].map(id => Network.byId.get(id)).filter(Boolean);
    if (AROUND_NAMES[rule]) return routersIn(message.replace(AROUND_NAMES[rule], ""), frame);
    const isNear = router => atFault.some(one => router.neighbors.has(one) ||
      [...router.neighbors].some(lan => lan.isLan && one.neighbors.has(lan)));
    return [...atFault, ...routersIn(message, frame).filter(isNear)];
  }

  function locate(row) {
    if (/^finding-/.test(row.kind)) {
      return {routers: [...new Set(routersOfWarning(row))], lines: []};
    }
    const named = [row.node, row.neighbor].map(id => Network.byId.get(id)).filter(Boolean);
    if (named.length) {
      const lines = Network.endsOf(row).map(end => end.line);
      return {routers: lines.length ? [named[0]] : named, lines};
    }
    const senders = (row.frames || []).flatMap(frame => [...routersByFrame.get(frame) || []]);
    return {routers: [...new Set(senders)], lines: []};
  }

  const places = new WeakMap();

  /* {routers, lines}: those that the row names, or else the routers whose frames it rests on. */
  function placeOf(row) {
    if (!places.has(row)) places.set(row, locate(row));
    return places.get(row);
  }

  const findingsAt = frame => frame === null ? Data.check.findings : Past.warningsAt(frame);
  const differencesAt = frame => frame === null && Data.compare.differences || [];

  function badges(frame) {
    const marks = new Map();
    const serious = findingsAt(frame).filter(finding => finding.severity !== "note");
    for (const [mark, rows] of [["!", serious], ["≠", differencesAt(frame)]]) {
      for (const router of new Set(rows.flatMap(row => placeOf(row).routers))) {
        marks.set(router, (marks.get(router) || "") + mark);
      }
    }
    return marks;
  }

  function about(rows, subject) {
    return rows.filter(row => placeOf(row)[subject.a ? "lines" : "routers"]
      .includes(subject));
  }

  return {placeOf, findingsAt, differencesAt, badges, about};
})();
