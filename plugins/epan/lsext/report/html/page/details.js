/* SPDX-License-Identifier: GPL-2.0-or-later */
/* All that is known of a router or a link at the time shown, or with neither an overview. */
/* global d3, h, App, Data, Dom, Lists, Network, Past, Queues, Scene, Spf, Views, Words */
/* exported Details */
const Details = (() => {
  const LISTS = new Set(Data.map.lists);
  const REPEATED = new Set(["remote_id", "remote_address", "remote_addresses"]);

  const frameOf = shown => shown.moment && shown.moment.frame;
  const routerLink = router => Dom.link(router.name, () => App.choose(router));
  const lineTitle = line => `${line.a.name} – ${line.b.name}`;
  const section = (title, rows, body) => rows.length > 0 && [h("h3", null, title), body(rows)];

  function liveState(end, shown) {
    const [link] = Scene.liveLinks(end, shown);
    return link && Past.stateOf(link, frameOf(shown));
  }

  function endText(state) {
    return state.local_id !== undefined ? `link ${state.local_id}` : state.local_address || "link";
  }

  /* One column for each state, and one row for each attribute that any of them has. */
  function attributeRows(states, skips = new Set()) {
    return Object.keys(Data.map.attributes).filter(key => !LISTS.has(key) && !skips.has(key))
      .map(key => [Words.capital(Words.nameOf(key)), ...states.map(state => !state ? null
        : key === "utilized_mbps" ? Words.load(state) : Words.value(key, state[key]))]);
  }

  function distinct(states, key) {
    const items = states.flatMap(state => state[key] || []);
    return [...new Map(items.map(item => [JSON.stringify(item), item])).values()];
  }

  function memberTable(members, vtnsOf) {
    return Dom.table(["Member", "Bandwidth", "Colours", "SIDs"], members.map(member => [
      [h("b", null, member.member_id), ...vtnsOf(member).map(number => `VTN ${number}`),
        member.exclusive && "exclusive"].filter(Boolean).map(part => h("div", null, part)),
      [Words.bandwidth(member.max_mbps) || "–",
        Words.isKnown(member.utilized_mbps) && `\n${Words.load(member)} used`],
      Words.value("colors", member.colors),
      member.sids ? Words.code(member.sids.map(Words.sid).join("\n")) : null]));
  }

  const portTable = ports => Dom.table(["Port", "Bandwidth", "Used", "Sub-interfaces"],
    ports.map(port => [port.local_id, Words.bandwidth(port.max_mbps), Words.load(port),
      Words.value("subinterfaces", port.subinterfaces)]));

  const sidTable = sids => Dom.table(["Algorithm", "Prefix", "SID"], sids.map(
    ({algorithm, topology, prefix, ...rest}) => [algorithm + (topology ? `, MT ${topology}` : ""),
      Words.code(prefix), ("metric" in rest ? "SRv6 locator, " : "") + Words.value("", rest)]));

  const definitionTable = definitions => Dom.pairs(definitions.map(({algorithm, ...rules}) =>
    [String(algorithm), Words.value("", rules)]));

  function linkTable(router, shown) {
    const rows = router.ends.map(end => {
      const state = liveState(end, shown);
      const words = state ? endText(state) : Scene.isDown(end, shown) ? "down"
        : Scene.liveLinks(end.other, shown).length ? "inbound only" : null;
      return words && [routerLink(end.to), Dom.link(words, () => App.choose(end.line)),
        ...state ? [Words.value("metric", state.metric), Words.shortBandwidth(state.max_mbps),
          Words.share(state) === null ? null : Words.percent(Words.share(state))]
          : [null, null, null]];
    }).filter(Boolean);
    return section("Links", rows, () => Dom.table(["To", "Link", "Metric", "Size", "Load"], rows));
  }

  /* `subjects` are nodes and links. */
  function filterFor(subjects, frame) {
    const frames = subjects.flatMap(subject => Past.framesOf(subject, frame));
    if (frame === null) return Words.frameFilter(frames);
    if (Data.database !== "isis") {
      return Words.frameFilter(frames, " with the last changes; later repeats are not named");
    }
    return Words.lspFilter(subjects.filter(subject => Past.framesOf(subject, frame).length)
      .map(subject => (subject.from || subject).router), frame);
  }

  function ofRouter(router, shown) {
    const frame = frameOf(shown), [, tag] = Scene.conditionOf(router, frame);
    const nodes = router.nodes.filter(node => Past.stateOf(node, frame));
    const states = nodes.map(node => Past.stateOf(node, frame));
    const isRenamed = states.some(state => state.hostname !== router.name);
    const sids = ["prefix_sid", "flex_algo_sid", "locator"].flatMap(key => distinct(states, key));
    return [
      h("h2", null, router.name),
      Dom.note(`${router.isLan ? "LAN" : "Router"} ${router.id}`,
        nodes.map(node => ` · ${frame === null ? node.area : node.domain}`)),
      tag && Dom.warning(Words.capital(tag),
        tag === "stale" && ": its neighbours no longer list it", "."),
      !router.isLan && h("div", {class: "actions"},
        Dom.button("Path from here", () => App.setTerminal("from", router)),
        Dom.button("Path to here", () => App.setTerminal("to", router))),
      Dom.pairs(attributeRows(states, new Set(isRenamed ? [] : ["hostname"])),
        nodes.length > 1 && nodes.map(node => node.domain)),
      filterFor([...router.nodes, ...frame === null ? [] : router.ends.flatMap(end => end.links)],
        frame),
      linkTable(router, shown),
      section("Shared ports", distinct(states, "port"), portTable),
      section("SIDs and locators", sids, sidTable),
      section("Definitions that it advertises", distinct(states, "definition"), definitionTable),
      section("Members of no one link", distinct(states, "unplaced_members"),
        members => memberTable(members, () => [])),
      Lists.about(router, frame),
    ];
  }

  function pruning(link, algorithm) {
    const graph = link && Spf.graphOf(algorithm, link.topology);
    if (!graph) return null;
    const arc = graph.arcs.get(link), why = graph.dropped.get(link);
    if (!arc) return why && `dropped: ${why}`;
    return [`metric ${arc.metric}`, arc.member !== null && `member\u00a0${arc.member}`,
      arc.lacksMember && "no member"]
      .filter(Boolean).join(", ");
  }

  function directionLists(end, link, frame) {
    const state = Past.stateOf(link, frame);
    const vtnsOf = member => frame !== null ? []
      : link.vtns.filter(([id]) => id === member.member_id).map(([, algorithm]) => algorithm);
    const ports = ((Past.stateOf(link.from, frame) || {}).port || [])
      .filter(port => port.local_id === state.port_id);
    return [
      section(`Members from ${end.from.name}`, state.members || [],
        all => memberTable(all, vtnsOf)),
      section(`Shared port of ${end.from.name}`, ports, portTable),
      section(`FlexE of other granularity from ${end.from.name}`, state.other_flexe || [],
        all => all.map(one => h("p", null, Words.value("", one)))),
    ];
  }

  /* Events do not follow a link's own SIDs, so only the last are known. */
  function ownSids(link, frame) {
    if (!link || !link.sids) return null;
    if (frame !== null) return "known only for the end";
    const texts = link.sids.map(sid => Words.sid(sid) +
      (sid.neighbor ? ` to ${(Network.byId.get(sid.neighbor) || {name: sid.neighbor}).name}` : ""));
    return Words.code([...new Set(texts)].join("\n"));
  }

  /* A line in one level and topology, with its two directions side by side. */
  function ofPlane(line, plane, shown) {
    const frame = frameOf(shown);
    const links = line.ends.map(end => Scene.liveLinks(end, {...shown, plane})[0]);
    if (!links[0] && !links[1]) return null;
    const headings = line.ends.map(end => `${end.from.name} → ${end.to.name}`);
    const algorithms = [...new Set(Data.map.graphs.map(graph => graph.algorithm))];
    return [
      Network.planes.length > 1 && h("h3", null, `In ${plane}`),
      Dom.pairs([
        ...attributeRows(links.map(link => link && Past.stateOf(link, frame)),
          links[0] && links[1] ? REPEATED : undefined),
        ["Adjacency SIDs", ...links.map(link => ownSids(link, frame))],
        ...frame !== null ? [] : algorithms.map(number =>
          [Words.algorithm(number), ...links.map(link => pruning(link, number))]),
      ], headings),
      links.map((link, side) => link && directionLists(line.ends[side], link, frame)),
    ];
  }

  function whyEmpty(end, shown) {
    if (Scene.liveLinks(end, {...shown, plane: ""}).length) return null;
    const {from, to} = end;
    if (Scene.isDown(end, shown)) return `${from.name} → ${to.name} went down.`;
    return Scene.isHeard(from, frameOf(shown))
      ? `No link that ${from.name} advertises is known to be this one.`
      : `${from.name} is not heard.`;
  }

  function ofLine(line, shown) {
    const frame = frameOf(shown), queues = line.ends.flatMap(end => end.queues);
    return [
      h("h2", null, routerLink(line.a), " – ", routerLink(line.b)),
      line.ends.map(end => whyEmpty(end, shown)).filter(Boolean).map(text => Dom.warning(text)),
      filterFor(line.ends.flatMap(end => end.links), frame),
      Network.planes.map(plane => ofPlane(line, plane, shown)),
      section("Queues", queues, () => [Queues.cards(queues, shown),
        Words.frameFilter(queues.flatMap(queue => queue.frames))]),
      Lists.about(line, frame),
    ];
  }

  function busiestTable(shown) {
    const loadOf = end => {
      const state = liveState(end, shown);
      return {end, state, part: state && Words.share(state) || 0};
    };
    const busier = (a, b) => b.part - a.part;
    const loaded = Network.lines.map(line => line.ends.map(loadOf).sort(busier)[0])
      .filter(({part}) => part > 0).sort(busier).slice(0, 8);
    return section("Busiest links", loaded, () => Dom.table(["Direction", "Over", "Load", "Of"],
      loaded.map(({end, state, part}) => [
        Dom.link(`${end.from.name} → ${end.to.name}`, () => App.choose(end.line)),
        endText(state), Words.percent(part), Words.bandwidth(state.max_mbps)])));
  }

  function rulesOf(area, algorithm) {
    const {router, state} = Network.nodes[area.definer];
    const rules = Object.entries(state.definition.find(one => one.algorithm === algorithm))
      .filter(([key]) => !["algorithm", "calculation_type", "priority"].includes(key));
    return `${Words.value("", Object.fromEntries(rules))} (by ${router.name})`;
  }

  function algorithmTable() {
    const graphs = d3.nest().key(graph => graph.algorithm)
      .entries(Data.map.graphs.filter(graph => graph.algorithm)).map(({values}) => values[0]);
    const row = ({algorithm, areas}) => [
      Dom.link(Words.algorithm(algorithm), () => App.update({view: "vtn", algorithm})),
      d3.nest().key(area => area.unknown || rulesOf(area, algorithm)).entries(areas)
        .map(({key, values}) => `${values.map(area => area.name).join(", ")}: ${key}`).join("\n")];
    return section("VTNs and Flex-Algos", graphs, () => Dom.pairs(graphs.map(row)));
  }

  function overview(shown) {
    return [
      h("h2", null, "Overview"),
      Dom.note("Click a router or a link for its details. Shift and click a second router for the ",
        "path between them."),
      busiestTable(shown),
      !shown.moment && !Views.vtn.isEmpty && algorithmTable(),
      Data.map.graphs_left_out > 0 && Dom.warning(`${Words.number(Data.map.graphs_left_out)} more `,
        "pairs of an algorithm and a topology are left out."),
      section("Notes on the whole capture", Data.map.notes,
        notes => Dom.paged(notes, note => h("p", null, note), 10)),
    ];
  }

  function panel(shown) {
    const {subject} = shown;
    return [
      shown.moment && h("p", {class: "info"}, `As it was after frame ${shown.moment.frame}.`),
      !subject ? overview(shown) : subject.a ? ofLine(subject, shown) : ofRouter(subject, shown),
    ];
  }

  function endTip(end, shown) {
    const [link] = Scene.liveLinks(end, shown);
    if (!link) return whyEmpty(end, shown);
    const state = Past.stateOf(link, frameOf(shown)), part = Words.share(state);
    const size = Words.bandwidth(state.max_mbps);
    const more = shown.view === "vtn" && !shown.moment ? [pruning(link, shown.algorithm)]
      : [Words.isKnown(state.metric) && `metric ${state.metric}`,
        part === null ? size : `${Words.percent(part)} of ${size}`];
    return `From ${end.from.name}: ${[endText(state), ...more].filter(Boolean).join(", ")}`;
  }

  function tip(subject, shown) {
    const lines = subject.a ? subject.ends.map(end => endTip(end, shown))
      : [subject.id, Scene.conditionOf(subject, frameOf(shown))[1]];
    return [h("b", null, subject.a ? lineTitle(subject) : subject.name),
      lines.filter(Boolean).map(text => h("div", null, text))];
  }

  return {panel, tip, endText, routerLink};
})();
