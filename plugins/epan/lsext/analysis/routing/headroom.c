/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/routing/headroom.h"

#include <math.h>

#include "graph/max_flow.h"

/* Flows are whole kbit/s, so that they add up exactly. */
#define UNITS_PER_MBPS 1000.0

/* A system is one vertex of the flow graph, and a port or circuit has one for each direction. One
 * hop is: router > [shared port] > circuit > [neighbour's shared port] > neighbour. */
typedef enum {
    OUTBOUND,
    INBOUND
} direction;

typedef struct {
    lsext_arena *arena;
    lsext_map *vertices;
    bool shares_ports;
    const lsext_system *source, *destination;
    const lsext_constraints *constraints;
    bool is_vtn; /* then members carry the traffic, whatever the load of their ports */
} flow_graph;

static gint64 in_units(double mbps)
{
    return llround(mbps * UNITS_PER_MBPS);
}

/* The load is unknown if `port` is NULL. */
static lsext_load load_of(const flow_graph *graph, const lsext_port *port)
{
    return port ? lsext_cached_port_load(graph->constraints, port) : (lsext_load){0};
}

static lsext_bandwidth port_speed(const flow_graph *graph, const lsext_port *port)
{
    lsext_load load = load_of(graph, port);
    return lsext_speed_of(&load);
}

/* Algorithm 0 uses every link that is up, even one with the maximum metric, which traffic
 * engineering may still use (RFC 5305, 3). */
static bool is_usable(const flow_graph *graph, const lsext_link *link)
{
    lsext_algo_topology topo;
    return !lsext_is_link_down(graph->constraints, link) &&
           lsext_ends_are_in_topology(link, link->topology) &&
           lsext_algo_topology_of(graph->constraints, link->from->area, &topo) &&
           (!topo.algorithm || lsext_prune(&topo, link) == LSEXT_KEPT);
}

/* An overloaded router carries no transit traffic (ISO 10589, 7.2.8.1), so it may only be the
 * flow's own end, `exempt`. */
static bool blocks_transit(const lsext_node *node, const lsext_link *link,
                           const lsext_system *exempt)
{
    return node->system != exempt && lsext_is_overloaded(node, link->topology);
}

static bool can_send(const flow_graph *graph, const lsext_link *link)
{
    return link->reverse && is_usable(graph, link) &&
           !blocks_transit(link->from, link, graph->source) &&
           !blocks_transit(link->to, link, graph->destination);
}

static bool can_receive_from_lan(const flow_graph *graph, const lsext_link *link)
{
    return link->reverse && lsext_is_pseudonode(link->to->system) &&
           is_usable(graph, link->reverse) && !blocks_transit(link->from, link, graph->destination);
}

/* A circuit counts once, though its topologies may differ in bandwidth. The fastest of its links
 * that pass the test stands for it, or with none its first. */
static const lsext_link *fastest_link(const flow_graph *graph, const lsext_circuit *circuit,
                                      bool (*passes)(const flow_graph *, const lsext_link *))
{
    const lsext_link *fastest = NULL;
    if (circuit->links.length > 1)
        LSEXT_EACH (const lsext_link, link, &circuit->links)
            if (passes(graph, link) &&
                (!fastest || lsext_link_load(link).max.mbps > lsext_link_load(fastest).max.mbps))
                fastest = link;
    return fastest ? fastest : circuit->links.head->data;
}

static const lsext_link *sending_link(const flow_graph *graph, const lsext_circuit *circuit)
{
    return fastest_link(graph, circuit, can_send);
}

typedef struct {
    guint count, with_unused;
    lsext_share share;
    lsext_overbooking overbooking;
    bool is_taken_as_idle;
} member_total;

/* Adds up the VTN's members of the circuit, in the first level that has any. They share no load
 * (draft-zhu-lsr-isis-sr-vtn-flexalgo, 3), but a sender can pick each by its SID (the same draft,
 * 4). */
static member_total members_of(const flow_graph *graph, const lsext_circuit *circuit)
{
    member_total total = {0};
    LSEXT_EACH (const lsext_link, link, &circuit->links) {
        lsext_algo_topology topo;
        if (total.count || !lsext_algo_topology_of(graph->constraints, link->from->area, &topo))
            continue;
        LSEXT_FOR (const lsext_member, member, link->members) {
            lsext_bandwidth unused = lsext_unused_of(&member->te);
            if (!lsext_vtn_selects(topo.algorithm, member))
                continue;
            total.count++;
            if (!unused.known)
                continue;
            total.with_unused += unused.mbps > 0;
            total.share.speed =
                lsext_bandwidth_if(true, total.share.speed.mbps + member->te.max.mbps);
            total.share.unused = lsext_bandwidth_if(true, total.share.unused.mbps + unused.mbps);
            total.is_taken_as_idle |= !member->te.utilized.known;
        }
    }
    total.overbooking = lsext_limit_members(graph->constraints, sending_link(graph, circuit),
                                            total.count, &total.share);
    return total;
}

static lsext_bandwidth unused_on(const flow_graph *graph, const lsext_circuit *circuit)
{
    if (graph->is_vtn)
        return members_of(graph, circuit).share.unused;
    const lsext_port *port = lsext_port_of(circuit);
    lsext_load load = load_of(graph, port);
    return lsext_unused_on(sending_link(graph, circuit), port ? &load : NULL);
}

static lsext_flow_vertex *vertex_of(flow_graph *graph, const void *object, direction dir)
{
    return lsext_map_ensure(graph->arena, graph->vertices, LSEXT_KEY_IN(object, dir, 0),
                            sizeof(lsext_flow_vertex), NULL);
}

static bool is_shared(const flow_graph *graph, const lsext_port *port)
{
    return graph->shares_ports && port_speed(graph, port).known;
}

/* The vertex at which a link of the router starts or ends: its port if that is shared, else the
 * router itself. */
static lsext_flow_vertex *endpoint_at(flow_graph *graph, const lsext_system *router,
                                      const lsext_port *port, direction dir)
{
    return is_shared(graph, port) ? vertex_of(graph, port, dir)
                                  : vertex_of(graph, router, OUTBOUND);
}

static lsext_flow_vertex *endpoint_of(flow_graph *graph, const lsext_circuit *circuit,
                                      direction dir)
{
    return endpoint_at(graph, circuit->from, lsext_port_of(circuit), dir);
}

/* A port sends at most its unused bandwidth. It receives at most its maximum, since utilization is
 * advertised only for the outbound direction (RFC 8570, 4.7). */
static void add_port(flow_graph *graph, const lsext_port *port)
{
    lsext_load load = load_of(graph, port);
    lsext_add_flow_edge(graph->arena, endpoint_at(graph, port->system, port->parent, OUTBOUND),
                        vertex_of(graph, port, OUTBOUND),
                        in_units(graph->is_vtn ? load.max.mbps : lsext_unused_of(&load).mbps),
                        NULL);
    lsext_add_flow_edge(graph->arena, vertex_of(graph, port, INBOUND),
                        endpoint_at(graph, port->system, port->parent, INBOUND),
                        in_units(load.max.mbps), NULL);
}

/* A pseudonode advertises no bandwidth, so a router receives from a LAN at the speed of its own
 * link to it. */
static void add_from_lan(flow_graph *graph, const lsext_circuit *circuit, const lsext_system *lan)
{
    lsext_flow_vertex *receive = vertex_of(graph, circuit, INBOUND);
    lsext_load load = lsext_link_load(fastest_link(graph, circuit, can_receive_from_lan));
    lsext_bandwidth speed =
        graph->is_vtn ? members_of(graph, circuit).share.speed : lsext_speed_of(&load);
    if (!speed.known && !graph->is_vtn)
        speed = port_speed(graph, lsext_port_of(circuit));
    /* With no member of its own, a router still gets what others send it in the VTN. */
    if ((speed.known || graph->is_vtn) && receive->edges.length == 0)
        lsext_add_flow_edge(graph->arena, receive, endpoint_of(graph, circuit, INBOUND),
                            speed.known ? in_units(speed.mbps) : LSEXT_UNLIMITED, NULL);
    lsext_add_flow_edge(graph->arena, vertex_of(graph, lan, OUTBOUND), receive, LSEXT_UNLIMITED,
                        NULL);
}

static void add_circuit(flow_graph *graph, const lsext_circuit *circuit)
{
    lsext_bandwidth unused = unused_on(graph, circuit);
    if (graph->shares_ports && !graph->is_vtn)
        lsext_limit_by_flexe(graph->constraints, sending_link(graph, circuit), &unused);
    lsext_flow_vertex *transmit = vertex_of(graph, circuit, OUTBOUND);
    if (unused.known)
        lsext_add_flow_edge(graph->arena, endpoint_of(graph, circuit, OUTBOUND), transmit,
                            in_units(unused.mbps), circuit);
    LSEXT_EACH (const lsext_link, link, &circuit->links) {
        const lsext_system *to = link->to->system;
        if (can_receive_from_lan(graph, link))
            add_from_lan(graph, circuit, to);
        if (can_send(graph, link))
            lsext_add_flow_edge(graph->arena, transmit,
                                lsext_is_pseudonode(to)
                                    ? vertex_of(graph, to, OUTBOUND)
                                    : endpoint_of(graph, link->reverse->circuit, INBOUND),
                                LSEXT_UNLIMITED, NULL);
    }
}

/* The split's path over these circuits, made if it is new. The sub-interfaces of a port count as
 * one link (draft-zl-lsr-igp-sub-interface-relationship, 4), so several flows can have one path.
 * `trie` holds the paths so far, with each step keyed by the step before it. */
static lsext_path *path_along(flow_graph *graph, lsext_map *trie, lsext_split *split,
                              const GQueue *circuits)
{
    const void *step = NULL;
    LSEXT_EACH (const lsext_circuit, circuit, circuits) {
        lsext_key key = !graph->is_vtn && is_shared(graph, circuit->port)
                            ? LSEXT_KEY_IN(step, (guintptr)circuit->port, (guintptr)circuit->to)
                            : LSEXT_KEY_IN(step, (guintptr)circuit, 0);
        step = lsext_map_ensure(graph->arena, trie, key, 1, NULL);
    }
    lsext_path *path =
        lsext_map_ensure(graph->arena, trie, LSEXT_KEY_IN(step, 0, 0), sizeof *path, &split->paths);
    if (!path->circuits.length)
        path->circuits = *circuits;
    return path;
}

static lsext_split find_split(const lsext_ted *ted, flow_graph graph, double demand,
                              bool shares_ports)
{
    graph.vertices = lsext_map_new(graph.arena);
    graph.shares_ports = shares_ports;
    LSEXT_EACH (const lsext_system, system, &ted->systems) {
        if (lsext_is_pseudonode(system))
            continue;
        LSEXT_EACH (const lsext_port, port, &system->ports)
            if (is_shared(&graph, port))
                add_port(&graph, port);
        LSEXT_EACH (const lsext_circuit, circuit, &system->circuits)
            add_circuit(&graph, circuit);
    }
    GQueue flows = lsext_max_flow(graph.arena, vertex_of(&graph, graph.source, OUTBOUND),
                                  vertex_of(&graph, graph.destination, OUTBOUND));
    lsext_split split = {0};
    lsext_map *trie = lsext_map_new(graph.arena);
    LSEXT_EACH (const lsext_flow_path, flow, &flows) {
        double mbps = (double)flow->flow / UNITS_PER_MBPS;
        path_along(&graph, trie, &split, &flow->labels)->capacity_mbps += mbps;
        split.capacity_mbps += mbps;
    }
    LSEXT_EACH (lsext_path, path, &split.paths)
        path->share_mbps =
            demand > 0 ? demand * (path->capacity_mbps / split.capacity_mbps) : path->capacity_mbps;
    return split;
}

static void find_oversubscribed_ports(const flow_graph *graph, lsext_headroom *headroom)
{
    lsext_arena *arena = graph->arena;
    lsext_map *by_port = lsext_map_new(arena);
    GQueue loads = G_QUEUE_INIT;
    LSEXT_EACH (const lsext_path, path, &headroom->naive.paths) {
        LSEXT_EACH (const lsext_circuit, circuit, &path->circuits) {
            const lsext_port *port = lsext_port_of(circuit);
            if (!port || !load_of(graph, port).max.known)
                continue;
            lsext_oversubscribed_port *load =
                lsext_map_ensure(arena, by_port, LSEXT_KEY_IN(port, 0, 0), sizeof *load, &loads);
            if (!load->port)
                *load = (lsext_oversubscribed_port){port, load_of(graph, port).utilized.mbps};
            load->load_mbps += path->share_mbps;
        }
    }
    LSEXT_EACH (const lsext_oversubscribed_port, load, &loads)
        if (!lsext_demand_fits(load->load_mbps, load_of(graph, load->port).max.mbps))
            lsext_push(arena, &headroom->oversubscribed, load);
}

/* Whether the link's reverse is a guess that matters here. The reverse also decides which of the
 * neighbour's ports receives the traffic. */
static bool is_reverse_uncertain(const lsext_link *link)
{
    return lsext_is_paired_by_guess(link) ||
           (link->reverse && !link->is_reverse_certain && lsext_port_of(link->reverse->circuit));
}

static void count_circuit_caveats(const flow_graph *graph, const lsext_circuit *circuit,
                                  lsext_headroom *headroom)
{
    bool is_paired = false, is_uncertain = false, is_kept = false;
    LSEXT_EACH (const lsext_link, link, &circuit->links) {
        is_paired |= link->reverse != NULL;
        is_uncertain |= is_reverse_uncertain(link);
        is_kept |= is_usable(graph, link);
    }
    if (!is_kept)
        return;
    if (graph->is_vtn && members_of(graph, circuit).count == 0) {
        headroom->links_without_member++;
        return;
    }
    lsext_bandwidth unused = unused_on(graph, circuit);
    lsext_add_overbooking(
        headroom->caveats,
        graph->is_vtn
            ? members_of(graph, circuit).overbooking
            : lsext_limit_by_flexe(graph->constraints, sending_link(graph, circuit), &unused),
        circuit->from, circuit->to);
    if (lsext_has_eightfold_port(circuit))
        lsext_add_caveat(headroom->caveats, LSEXT_CAVEAT_PORT_IN_BITS, circuit->from, circuit->to);
    headroom->links_without_bandwidth += !unused.known;
    headroom->one_ended_links += !is_paired;
    headroom->links_paired_by_guess += is_uncertain;
    headroom->links_that_may_be_several += circuit->may_be_several;
}

/* A topology in which the circuit is slower counts only if the path's flow fits there too. */
static bool is_in_topology(const flow_graph *graph, const lsext_circuit *circuit, guint16 topology,
                           double mbps)
{
    const lsext_link *sender = sending_link(graph, circuit);
    LSEXT_EACH (const lsext_link, link, &circuit->links)
        if (link->topology == topology && link->reverse && is_usable(graph, link) &&
            (!lsext_bandwidths_differ(lsext_link_load(link).max, lsext_link_load(sender).max) ||
             lsext_demand_fits(mbps, lsext_unused_on(link, NULL).mbps)))
            return true;
    return false;
}

static bool stays_in_one_topology(const flow_graph *graph, const lsext_path *path)
{
    const lsext_circuit *first = g_queue_peek_head((GQueue *)&path->circuits);
    LSEXT_EACH (const lsext_link, link, &first->links) {
        bool has_all = true;
        LSEXT_EACH (const lsext_circuit, circuit, &path->circuits)
            has_all =
                has_all && is_in_topology(graph, circuit, link->topology, path->capacity_mbps);
        if (has_all)
            return true;
    }
    return false;
}

static guint count_added_members(const flow_graph *graph, const lsext_split *split)
{
    GHashTable *added = lsext_hash_table_new(graph->arena, NULL, NULL);
    LSEXT_EACH (const lsext_path, path, &split->paths)
        LSEXT_EACH (const lsext_circuit, circuit, &path->circuits)
            if (graph->is_vtn && members_of(graph, circuit).with_unused > 1)
                g_hash_table_add(added, (void *)circuit);
    return g_hash_table_size(added);
}

static void count_caveats(const lsext_ted *ted, const flow_graph *graph, lsext_headroom *headroom)
{
    GHashTable *idle = lsext_hash_table_new(graph->arena, NULL, NULL);
    LSEXT_EACH (const lsext_path, path, &headroom->shared.paths)
        LSEXT_EACH (const lsext_circuit, circuit, &path->circuits)
            if (graph->is_vtn
                    ? members_of(graph, circuit).is_taken_as_idle
                    : !lsext_link_load(sending_link(graph, circuit)).utilized.known &&
                          !(circuit->port && load_of(graph, circuit->port).utilized.known))
                g_hash_table_add(idle, (void *)circuit);
    headroom->links_without_utilization = g_hash_table_size(idle);
    headroom->links_with_added_members = count_added_members(graph, &headroom->shared);
    LSEXT_EACH (const lsext_path, path, &headroom->shared.paths)
        headroom->paths_across_topologies += !stays_in_one_topology(graph, path);

    LSEXT_EACH (const lsext_system, system, &ted->systems) {
        if (lsext_is_pseudonode(system))
            continue;
        LSEXT_EACH (const lsext_circuit, circuit, &system->circuits)
            count_circuit_caveats(graph, circuit, headroom);
        LSEXT_EACH (const lsext_port, port, &system->ports) {
            if (graph->is_vtn)
                break;
            bool is_inferred = false;
            lsext_port_load(port, &is_inferred);
            headroom->inferred_ports += is_inferred;
            LSEXT_EACH (const lsext_subinterface, subinterface, &port->subinterfaces)
                headroom->unmatched_subinterfaces += !subinterface->circuit;
        }
    }
}

static bool is_vtn(const lsext_area_set *area_set, guint number)
{
    LSEXT_EACH (const lsext_area, area, &area_set->areas) {
        const lsext_algorithm *algorithm = lsext_find_algorithm(area, number);
        if (algorithm && algorithm->is_vtn)
            return true;
    }
    return false;
}

lsext_headroom lsext_find_headroom(const lsext_area_set *area_set,
                                   const lsext_constraints *constraints, const lsext_system *source,
                                   const lsext_system *destination, double demand_mbps)
{
    const lsext_ted *ted = area_set->ted;
    flow_graph graph = {.arena = constraints->arena,
                        .source = source,
                        .destination = destination,
                        .constraints = constraints,
                        .is_vtn = is_vtn(area_set, constraints->algorithm)};
    lsext_headroom headroom = {.shared = find_split(ted, graph, demand_mbps, true),
                               .naive = find_split(ted, graph, demand_mbps, false)};
    headroom.is_vtn = graph.is_vtn;
    headroom.caveats = lsext_caveats_new(graph.arena);
    if (!graph.is_vtn)
        find_oversubscribed_ports(&graph, &headroom);
    count_caveats(ted, &graph, &headroom);
    return headroom;
}
