/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The path between two routers: the question, the answer hop by hop, and its marks on the map. */
/* global d3, h, App, Data, Details, Dom, Network, Picker, Spf, Words */
/* exported Path */
const Path = (() => {
  const SPECIAL_LABELS = {0: "0 (null)", 2: "2 (null)", 3: "3 (pop)"};
  let last = {};

  /* Null unless there is a question, and the map is at the end, where the graphs are from. */
  function answerTo({from, to, pathAlgorithm, topology, moment}) {
    const graph = Spf.graphOf(pathAlgorithm, topology);
    if (!from || !to || from === to || !graph || moment) return null;
    if (last.graph !== graph || last.from !== from || last.to !== to) {
      last = {graph, from, to, answer: Spf.find(graph, from, to)};
    }
    return last.answer;
  }

  /* For the scene: the path that is picked, the others of its cost, or where the way is blocked. */
  function route(shown) {
    const answer = shown.tab === "path" && answerTo(shown);
    if (!answer) return null;
    const picked = answer.paths[shown.pathIndex] || [];
    const mark = answer.count ? "route spare" : "chosen";
    const links = [...answer.arcs.map(arc => arc.link), ...answer.blocked.map(([link]) => link)];
    return {
      lines: new Map([...links.map(link => [link.end.line, mark]),
        ...picked.map(arc => [arc.link.end.line, "route"])]),
      arrows: new Set(picked.map(arc => arc.link.end)),
      routers: new Set([shown.from, shown.to,
        ...links.flatMap(link => [link.from.router, link.to.router])]),
    };
  }

  /* The two arcs across a LAN are one hop. */
  function hopsOf(path) {
    return path.map((arc, i) => {
      const onward = arc.link.to.router.isLan ? path[i + 1] : null;
      const isLimited = onward && onward.unused !== null && onward.unused < arc.unused;
      return {...arc, neighbor: (onward || arc).link.to, unused: (isLimited ? onward : arc).unused,
        metric: arc.metric + (onward ? onward.metric : 0)};
    }).filter(hop => !hop.link.from.router.isLan);
  }

  function hopCells(hop, labels) {
    const {link} = hop, label = labels && labels[hop.neighbor.index];
    const member = (link.state.members || []).find(one => one.member_id === hop.member);
    return [
      [Details.routerLink(link.from.router), " → ", Details.routerLink(hop.neighbor.router)],
      [Dom.link(Details.endText(link.state), () => App.choose(link.end.line)),
        member && [`, member ${member.member_id}\n`,
          Words.code((member.sids || []).map(Words.sid).join("\n"))],
        hop.lacksMember && ", with no member", hop.isSeveral && ", perhaps several"],
      hop.metric,
      ...labels ? [Words.isKnown(label) ? SPECIAL_LABELS[label] || label : null] : [],
      hop.unused === null ? null : (hop.isIdle ? "≤" : "") + Words.shortBandwidth(hop.unused),
    ];
  }

  function overText({link}) {
    const {line, to} = link.end, text = Details.endText(link.state);
    const own = text !== "link" ? text
      : line.lanes > 1 && `line ${line.lane + (line.lanes + 1) / 2} of ${line.lanes}`;
    return [to.isLan && to.name, own].filter(Boolean).join(", ") || "direct";
  }

  /* Paths through the same routers also name the links that they differ in. */
  function pathTexts(paths, from) {
    const all = paths.map(hopsOf);
    const routersOf = hops => hops.map(hop => hop.neighbor.router.index).join();
    return all.map(hops => {
      const alike = all.filter(other => routersOf(other) === routersOf(hops));
      return [from.name, ...hops.map((hop, i) => hop.neighbor.router.name +
        (alike.some(other => other[i].link !== hop.link) ? ` (${overText(hop)})` : ""))]
        .join(" → ");
    });
  }

  function chooser(answer, shown) {
    const texts = pathTexts(answer.paths, shown.from);
    const select = h("select", {id: "which-path", "aria-label": "Which of the paths to show",
      onchange() {
        App.update({pathIndex: Number(select.value)});
        Dom.byId("which-path").focus();
      }});
    Dom.options(select, texts.map((text, i) => [i, `${i + 1}: ${text}`]), shown.pathIndex);
    return [answer.count > answer.paths.length &&
      Dom.note(`The first ${answer.paths.length} are listed.`),
    h("div", {class: "choice"}, select)];
  }

  function found(answer, shown) {
    const hops = hopsOf(answer.paths[shown.pathIndex] || []);
    const bottleneck = hops.every(hop => hop.unused !== null) && d3.min(hops, hop => hop.unused);
    const area = last.graph.areas.find(one => one.name === answer.area);
    const metric = area && area.metric_type === 1 ? `delay ${Words.value("delay", answer.metric)}`
      : `${area && area.metric_type === 2 ? "TE " : ""}metric ${answer.metric}`;
    return [
      h("h2", null, answer.count >= 1e15 ? `About ${answer.count.toPrecision(3)} paths`
        : (answer.isExact ? "" : "At least ") + Words.count(answer.count, "path"), `, ${metric}`),
      answer.paths.length > 1 && chooser(answer, shown),
      Dom.note([Words.count(hops.length, "hop"),
        answer.area ? `in ${answer.area}` : "across levels",
        bottleneck !== false && `${hops.some(hop => hop.isIdle) ? "at most " : ""}${
          Words.bandwidth(bottleneck)} unused`,
        answer.locator && `SRv6 locator ${answer.locator}`].filter(Boolean).join(" · ")),
      Dom.table(["Hop", "Over", "Metric", ...answer.labels ? ["Label"] : [], "Unused"],
        hops.map(hop => hopCells(hop, answer.labels))),
      Words.frameFilter(hops.flatMap(hop => hop.link.frames)),
    ];
  }

  function missing(answer) {
    return [
      h("h2", null, answer.isComputed ? "No path" : "No path was computed"),
      answer.reason && h("p", null, `${answer.reason}.`),
      answer.blocked.length > 0 && [h("h3", null, "Dropped links"),
        Dom.paged(answer.blocked, ([link, why]) =>
          Dom.button(why, () => App.choose(link.end.line), {class: "row"}))],
    ];
  }

  /* A host name goes into a command only if it is plain, and names one router. */
  function argumentFor(router) {
    const isPlain = text => /^\w[\w.:-]*$/.test(text);
    const isUnique = Network.routers.filter(other =>
      other.name.toLowerCase() === router.name.toLowerCase()).length === 1;
    return [...isUnique ? [router.name] : [], router.id, "ROUTER"].find(isPlain);
  }

  function command(shown, answer) {
    const words = ["path", argumentFor(shown.from), argumentFor(shown.to),
      shown.pathAlgorithm && `algo=${shown.pathAlgorithm}`,
      shown.topology && `topology=${shown.topology}`].filter(Boolean);
    const label = answer && !answer.labels ? "For labels and every caveat, give tshark"
      : "Option for tshark, which also takes bw= and down=";
    return Dom.copyable(label, Words.option(words, shown.moment && shown.moment.frame));
  }

  function panel(shown) {
    for (const key of ["from", "to"]) Dom.byId(key).value = shown[key] ? shown[key].name : "";
    Dom.byId("path-algorithm").value = shown.pathAlgorithm;
    Dom.byId("path-topology").value = shown.topology;
    if (!shown.from || !shown.to || shown.from === shown.to) {
      return Dom.note("Name two different routers, or click them on the map.");
    }
    const answer = answerTo(shown);
    return [
      shown.moment ? Dom.warning("The map has paths only for ", App.endLink("the end"),
        " of the capture. For this time, ask tshark.")
        : !answer ? Dom.warning("The map does not have this algorithm in this topology.")
          : [answer.count ? found(answer, shown) : missing(answer),
            answer.caveats.map(text => Dom.warning(text))],
      command(shown, answer),
    ];
  }

  function start() {
    const all = key => [...new Set([0, ...Data.map.graphs.map(graph => graph[key])])];
    const algorithm = Dom.byId("path-algorithm"), topology = Dom.byId("path-topology");
    Dom.options(algorithm, all("algorithm").map(number => [number, Words.algorithm(number)]), 0);
    Dom.options(topology, all("topology").map(number => [number, `MT ${number}`]), 0);
    topology.hidden = topology.options.length < 2;
    algorithm.onchange = () => App.ask({pathAlgorithm: Number(algorithm.value)});
    topology.onchange = () => App.ask({topology: Number(topology.value)});
    Dom.byId("swap").onclick = () => App.ask({from: App.shown.to, to: App.shown.from});
    Dom.byId("clear-path").onclick = () => App.ask({from: null, to: null});
    for (const key of ["from", "to"]) {
      Picker.attach(Dom.byId(key), router => App.setTerminal(key, router), router => !router.isLan);
    }
  }

  return {start, panel, route, answerTo, hopsOf};
})();
