/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Shortest paths over the graphs that the plugin has pruned. No rule of a protocol is here. */
/* global Data, Network */
/* exported Spf */
const Spf = (() => {
  const LISTED = 16;
  const MOST_STEPS = 1e6; /* where metrics of 0 form loops, paths are counted one by one */
  const graphs = new Map();

  const textOf = index => Data.map.texts[index];

  function unpack(row) {
    const graph = {...row, arcs: new Map(), dropped: new Map(), noTransit: new Set(row.no_transit),
      inside: new Set(row.inside), leaving: Network.nodes.map(() => []),
      entering: Network.nodes.map(() => [])};
    for (const [index, metric, unused, member, ...flags] of row.arcs) {
      const link = Network.links[index], [lacksMember, isIdle, isSeveral] = flags.map(Boolean);
      const arc = {link, metric, unused, member, lacksMember, isIdle, isSeveral,
        from: link.from.index, to: link.to.index};
      graph.arcs.set(link, arc);
      graph.leaving[arc.from].push(arc);
      graph.entering[arc.to].push(arc);
    }
    row.dropped.forEach(([index, why]) => graph.dropped.set(Network.links[index], textOf(why)));
    return graph;
  }

  /* Undefined if the page does not have it. */
  function graphOf(algorithm, topology) {
    const row = Data.map.graphs.find(one =>
      one.algorithm === algorithm && one.topology === topology);
    if (row && !graphs.has(row)) graphs.set(row, unpack(row));
    return graphs.get(row);
  }

  function heapPush(heap, entry) {
    let at = heap.length;
    for (; at > 0 && heap[(at - 1) >> 1][0] > entry[0]; at = (at - 1) >> 1) {
      heap[at] = heap[(at - 1) >> 1];
    }
    heap[at] = entry;
  }

  function heapPop(heap) {
    const nearest = heap[0], last = heap.pop();
    let at = 0;
    for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (child + 1 < heap.length && heap[child + 1][0] < heap[child][0]) child++;
      if (heap[child][0] >= last[0]) break;
      heap[at] = heap[child];
    }
    if (heap.length) heap[at] = last;
    return nearest;
  }

  /* From the root by node index, or with `isInward` to it. */
  function distances(graph, root, isInward) {
    const distance = new Map([[root, 0]]), heap = [[0, root]];
    while (heap.length) {
      const [reach, near] = heapPop(heap);
      if (reach > distance.get(near) || (near !== root && graph.noTransit.has(near))) continue;
      for (const arc of (isInward ? graph.entering : graph.leaving)[near]) {
        const far = isInward ? arc.from : arc.to;
        if (distance.get(far) <= reach + arc.metric) continue;
        distance.set(far, reach + arc.metric);
        heapPush(heap, [reach + arc.metric, far]);
      }
    }
    return distance;
  }

  /* Depth first, with a stack of its own. `enters` says whether to follow an arc, and `leaves` is
   * told of each node that is done. Returns false if it was stopped by `goesOn`. */
  function walk(source, branchesOf, {enters, leaves = () => {}, goesOn = () => true}) {
    const stack = [{node: source, next: 0}], open = new Set([source]), trail = [];
    while (stack.length && goesOn()) {
      const top = stack[stack.length - 1], arc = branchesOf(top.node)[top.next++];
      if (!arc) {
        leaves(top.node);
        open.delete(stack.pop().node);
        trail.pop();
      } else if (enters(arc, open.has(arc.to), trail)) {
        stack.push({node: arc.to, next: 0});
        open.add(arc.to);
        trail.push(arc);
      }
    }
    return stack.length === 0;
  }

  function equalCostPaths(graph, source, target, distance) {
    const branches = new Map([[target, []]]), counts = new Map();
    function branchesOf(node) {
      if (!branches.has(node)) {
        branches.set(node, graph.leaving[node].filter(arc => arc.to !== source &&
          distance.get(arc.to) + arc.metric === distance.get(node) &&
          (arc.to === target || !graph.noTransit.has(arc.to))));
      }
      return branches.get(node);
    }

    let hasLoop = false;
    walk(source, branchesOf, {
      enters(arc, isOpen) {
        hasLoop = hasLoop || isOpen;
        return !isOpen && !counts.has(arc.to);
      },
      leaves: node => counts.set(node, branchesOf(node).reduce((sum, arc) =>
        Math.min(sum + (counts.get(arc.to) || 0), 1e300), Number(node === target))),
    });

    const paths = [];
    let found = 0, steps = 0;
    const isWhole = walk(source, branchesOf, {
      enters(arc, isOpen, trail) {
        if (arc.to === target && found++ < LISTED) paths.push([...trail, arc]);
        return !isOpen && arc.to !== target;
      },
      goesOn: () => hasLoop ? steps++ < MOST_STEPS : found < LISTED,
    });
    const count = Math.max(found, counts.get(source));
    return {metric: distance.get(source), count, isExact: hasLoop ? isWhole : count < 1e15, paths,
      arcs: [...branches.values()].flat()};
  }

  const heardNodes = router => router.nodes.filter(node => node.state);

  /* In the first level in which the one reaches the other; or null. */
  function within(graph, from, to) {
    for (const target of heardNodes(to)) {
      const distance = distances(graph, target.index, true);
      const source = heardNodes(from).find(node => distance.has(node.index));
      if (source) {
        return {area: source.area, ...equalCostPaths(graph, source.index, target.index, distance)};
      }
    }
    return null;
  }

  /* The links that leave what the router reaches, each as [link, why it is not taken]. */
  function edgeOf(graph, from, to) {
    const areas = new Set(heardNodes(to).map(node => node.area));
    return heardNodes(from).filter(node => areas.has(node.area)).flatMap(({index}) => {
      const reached = distances(graph, index, false);
      return Network.links.filter(link => link.topology === graph.topology &&
        reached.has(link.from.index) && !reached.has(link.to.index)).map(link =>
        [link, `${link.from.router.name} to ${link.to.router.name} ${graph.dropped.get(link) ||
          "leaves an overloaded router"}`]);
    });
  }

  /* A Flex-Algo's graph is that of segment routing, so it may lack a link that plain IP takes. */
  const arcOf = (graph, link) => graph.arcs.get(link) ||
    {link, metric: null, unused: null, member: null, from: link.from.index, to: link.to.index};

  /* The plugin's own answer, which a small network comes with, adds what a graph cannot tell:
   * labels, caveats, and the paths where prefixes make them other than the shortest. */
  function find(graph, from, to) {
    const told = (graph.answers || []).find(one => one.from === from.index && one.to === to.index);
    const answer = {count: 0, paths: [], arcs: [], blocked: [], isComputed: true,
      caveats: (told || graph).caveats.map(textOf), labels: told && told.labels,
      locator: told && textOf(told.locator)};
    const direct = !(told && told.paths) && within(graph, from, to);
    if (direct && !told) answer.caveats.push("These are the shortest paths to the router, " +
      "but a prefix that another advertises may draw the traffic elsewhere");
    if (direct) return {...answer, ...direct};
    if (told) {
      const paths = told.paths.map(path => path.map(index => arcOf(graph, Network.links[index])));
      return {...answer, metric: told.metric, count: told.count, isExact: told.exact, paths,
        arcs: paths.flat(), reason: textOf(told.reason), isComputed: told.computed,
        blocked: told.blocked.map(([index, why]) => [Network.links[index], textOf(why)])};
    }
    const areas = new Set(Network.nodes.map(node => node.area).filter(Boolean));
    const unknown = graph.areas.find(area => area.unknown);
    return {...answer, blocked: edgeOf(graph, from, to), isComputed: areas.size === 1 && !unknown,
      reason: unknown ? unknown.unknown : areas.size === 1 ? null
        : "No one level joins them, and this map is too large to hold the ways between levels"};
  }

  return {graphOf, find};
})();
