/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/forwarding/blocked.h"

/* The nodes that usable links lead to from some others. */
typedef struct {
    lsext_query *query;
    const lsext_constraints *constraints;
    LSEXT_SLICE(const lsext_node *) reached; /* in the order found */
    /* By node index: */
    bool *is_reached, *is_start;
    const lsext_link **last_links;
} reach;

static reach reach_new(lsext_query *query, lsext_arena *arena, const lsext_constraints *constraints)
{
    guint count = query->area_set->ted->node_count;
    return (reach){query,
                   constraints,
                   {lsext_alloc(arena, count * sizeof(const lsext_node *)), 0},
                   lsext_alloc(arena, count * sizeof(bool)),
                   lsext_alloc(arena, count * sizeof(bool)),
                   lsext_alloc(arena, count * sizeof(const lsext_link *))};
}

static void add_reached(reach *state, const lsext_node *node, const lsext_link *last)
{
    if (state->is_reached[node->index])
        return;
    state->is_reached[node->index] = true;
    state->last_links[node->index] = last;
    *LSEXT_NEXT(state->reached) = node;
}

static void add_start(reach *state, const lsext_node *node)
{
    state->is_start[node->index] = true;
    add_reached(state, node, NULL);
}

static bool continues_past(const reach *state, const lsext_graph *graph, const lsext_node *node)
{
    return state->is_start[node->index] || lsext_vertex_of(graph, node)->carries_transit;
}

static void spread(reach *state, bool changes_area)
{
    for (guint i = 0; i < state->reached.count; i++) {
        const lsext_node *node = state->reached.items[i];
        const lsext_graph *graph = lsext_graph_of(state->query, state->constraints, node->area);
        if (!graph || !continues_past(state, graph, node))
            continue;
        LSEXT_FOR (const lsext_arc, arc, lsext_vertex_of(graph, node)->from)
            add_reached(state, arc->link->to, arc->link);
        LSEXT_EACH (const lsext_node, other, &node->system->nodes)
            if (changes_area && !lsext_is_pseudonode(node->system) && other->is_in_db &&
                lsext_is_same_instance(other->domain, node->domain))
                add_reached(state, other, NULL);
    }
}

static reach reach_of(lsext_query *query, lsext_arena *arena, const lsext_constraints *constraints,
                      const lsext_system *source, bool changes_area)
{
    reach state = reach_new(query, arena, constraints);
    LSEXT_EACH (const lsext_node, node, &source->nodes)
        if (node->is_in_db)
            add_start(&state, node);
    spread(&state, changes_area);
    return state;
}

const lsext_link *const *lsext_ways_from(lsext_query *query, const lsext_constraints *constraints,
                                         const lsext_system *source)
{
    return reach_of(query, query->arena, constraints, source, true).last_links;
}

/* Collects the dropped links between the nodes that are reached and those that are not. */
typedef struct {
    lsext_arena *arena;
    const lsext_system *source, *owner;
    bool shares_area;
    reach reach;
    lsext_map *seen;
    GQueue list;
} frontier;

static void add_link(frontier *state, const lsext_graph *graph, const lsext_link *link)
{
    lsext_arena *arena = state->arena;
    lsext_link_status status = lsext_link_eval(graph->constraints, &graph->topo, link);
    if (status.drop_reason == LSEXT_USABLE && continues_past(&state->reach, graph, link->from))
        return;
    if (status.drop_reason == LSEXT_USABLE)
        status.drop_reason = LSEXT_OVERLOADED;
    /* A link that is in both levels is named once. */
    lsext_blocked *blocked = lsext_map_ensure(
        arena, state->seen, LSEXT_KEY_IN(link->circuit, status.drop_reason, status.prune_reason),
        sizeof *blocked, &state->list);
    if (blocked->link)
        return;
    blocked->link = link;
    blocked->resource = lsext_link_resource_of(graph->constraints, &graph->topo, link);
    blocked->reason = lsext_link_status_name(status);
    blocked->message = lsext_printf(arena, "%s %s", lsext_circuit_text(arena, link->circuit),
                                    lsext_link_status_text(arena, status, &blocked->resource));
}

/* Adds the node's links to neighbours that are not reached. With `is_incoming` the node is not, and
 * its one-way links to those that are get added. A link of another topology is named only if none
 * of this topology leads to that neighbour. */
static void add_links(frontier *state, const lsext_graph *graph, const lsext_node *node,
                      bool is_incoming)
{
    for (guint at = 0; at < node->links.count;) {
        const lsext_node *neighbor = node->links.items[at].to;
        lsext_links links = lsext_links_to(node, neighbor);
        at += links.count;
        if (state->reach.is_reached[neighbor->index] != is_incoming)
            continue;
        bool has_topology = false;
        LSEXT_FOR (const lsext_link, link, links)
            has_topology |= link->topology == graph->topo.mt_id;
        LSEXT_FOR (const lsext_link, link, links)
            if ((link->topology == graph->topo.mt_id || !has_topology) &&
                (!is_incoming || !link->passes_two_way_check))
                add_link(state, graph, link);
    }
}

/* Whether traffic from the source to the destination could pass through the node's area. */
static bool is_in_relevant_area(const frontier *state, const lsext_node *node)
{
    bool has_source = lsext_node_in(state->source, node->area);
    bool has_destination = lsext_node_in(state->owner, node->area);
    if (state->shares_area || state->reach.constraints->level)
        return has_source && has_destination;
    return has_source || has_destination || (node->domain->level != 1 && !node->domain->ospf_area);
}

static void add_nodes(frontier *state, bool in_any_area, bool is_incoming)
{
    const reach *reached = &state->reach;
    LSEXT_EACH (const lsext_system, system, &reached->query->area_set->ted->systems) {
        LSEXT_EACH (const lsext_node, node, &system->nodes) {
            const lsext_graph *graph =
                node->is_in_db && reached->is_reached[node->index] != is_incoming &&
                        (in_any_area || is_in_relevant_area(state, node))
                    ? lsext_graph_of(reached->query, reached->constraints, node->area)
                    : NULL;
            if (graph)
                add_links(state, graph, node, is_incoming);
        }
    }
}

static bool reaches_owner(const frontier *state)
{
    LSEXT_EACH (const lsext_node, node, &state->owner->nodes)
        if (state->reach.is_reached[node->index])
            return true;
    return false;
}

/* Where the destination is within reach, it is a prefix that is lacking, and no link. */
static void add_frontier(frontier *state, reach reached, bool in_any_area)
{
    guint before = state->list.length;
    state->reach = reached;
    if (reaches_owner(state))
        return;
    add_nodes(state, in_any_area, false);
    /* If no dropped link leaves it, the cause may be a link that only the far end advertises. */
    if (state->list.length == before)
        add_nodes(state, in_any_area, true);
}

GQueue lsext_find_blocked(lsext_query *query, lsext_arena *arena, const lsext_system *source,
                          const lsext_destination *destination, const lsext_paths *paths)
{
    const lsext_constraints *constraints = destination->constraints;
    frontier state = {arena, source, destination->owner, .seen = lsext_map_new(arena)};
    if (!state.owner)
        return state.list;
    state.shares_area = lsext_share_area(constraints, source, state.owner);
    /* What lies past the routers at which the traffic stops comes first. The reach through all
     * levels can hide the cause, since it changes level where the traffic does not. */
    reach past_dead_ends = reach_new(query, arena, constraints);
    LSEXT_EACH (const lsext_system, router, &paths->dead_ends)
        LSEXT_EACH (const lsext_node, node, &router->nodes)
            if (node->is_in_db && (lsext_share_area(constraints, router, state.owner)
                                       ? lsext_node_in(state.owner, node->area) != NULL
                                       : !lsext_node_in(source, node->area)))
                add_start(&past_dead_ends, node);
    spread(&past_dead_ends, false);
    if (past_dead_ends.reached.count)
        add_frontier(&state, past_dead_ends, true);
    add_frontier(&state, reach_of(query, arena, constraints, source, true), false);
    if (state.list.length == 0 && (state.shares_area || !paths->dead_ends.length))
        add_frontier(&state, reach_of(query, arena, constraints, source, false), false);
    return state.list;
}
