/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/routing/spf.h"

/* Ascending positions among an SPT's first hops. Vertices with equal sets mostly share one. */
typedef LSEXT_SLICE(guint) hop_set;

struct lsext_spt {
    guint root;
    guint64 *distances; /* by area index */

    /* In a forward SPT, once asked for: */
    lsext_first_hop *hops;
    const hop_set **hop_sets; /* by area index; NULL if empty */
};

/* A pseudonode stands for one LAN (ISO 10589, 7.2.3), so lsext gives it one arc to each router, the
 * cheapest, and none to another pseudonode. A link from a node to itself is left out. */
static void add_arc(lsext_arcs *arcs, lsext_arc arc)
{
    const lsext_link *link = arc.link;
    lsext_arc *last = arcs->count ? &arcs->items[arcs->count - 1] : NULL;
    bool leaves_lan = lsext_is_pseudonode(link->from->system);
    if (link->to == link->from || (leaves_lan && lsext_is_pseudonode(link->to->system)))
        return;
    if (!leaves_lan || !last || last->link->to != link->to)
        arcs->items[arcs->count++] = arc;
    else if (arc.metric < last->metric)
        *last = arc;
}

lsext_graph *lsext_graph_new(lsext_arena *arena, const lsext_constraints *constraints,
                             const lsext_area *area, guint64 *work)
{
    lsext_algo_topology topo;
    if (!lsext_algo_topology_of(constraints, area, &topo))
        return NULL;
    lsext_graph *graph = LSEXT_NEW(arena, lsext_graph);
    *graph =
        (lsext_graph){.topo = topo,
                      .constraints = constraints,
                      .arena = arena,
                      .vertices = lsext_alloc(arena, area->nodes.length * sizeof(lsext_vertex)),
                      .vertex_count = area->nodes.length};
    graph->work = work;
    LSEXT_EACH (const lsext_node, node, &area->nodes) {
        lsext_vertex *vertex = lsext_vertex_of(graph, node);
        /* ISO 10589, 7.2.8.1. A pseudonode's overload bit is ignored (RFC 3787, 4). */
        vertex->carries_transit =
            lsext_is_pseudonode(node->system) || !lsext_is_overloaded(node, topo.mt_id);
        graph->has_overload |= !vertex->carries_transit;
        vertex->from.items = lsext_alloc(arena, node->links.count * sizeof(lsext_arc));
        LSEXT_FOR (const lsext_link, link, node->links)
            if (link->to->area == area &&
                lsext_link_eval(constraints, &topo, link).drop_reason == LSEXT_USABLE)
                add_arc(&vertex->from, (lsext_arc){link, lsext_metric_in(&topo, link)});
    }
    return graph;
}

static void add_incoming_arcs(lsext_graph *graph)
{
    if (graph->has_incoming_arcs)
        return;
    graph->has_incoming_arcs = true;
    lsext_vertex *end = graph->vertices + graph->vertex_count;
    for (lsext_vertex *vertex = graph->vertices; vertex < end; vertex++)
        LSEXT_FOR (const lsext_arc, arc, vertex->from)
            lsext_vertex_of(graph, arc->link->to)->to.count++;
    for (lsext_vertex *vertex = graph->vertices; vertex < end; vertex++)
        vertex->to =
            (lsext_arcs){lsext_alloc(graph->arena, vertex->to.count * sizeof(lsext_arc)), 0};
    for (lsext_vertex *vertex = graph->vertices; vertex < end; vertex++)
        LSEXT_FOR (const lsext_arc, arc, vertex->from)
            *LSEXT_NEXT(lsext_vertex_of(graph, arc->link->to)->to) = *arc;
}

typedef struct {
    guint64 distance;
    guint vertex;
} heap_entry;

/* A binary heap, the nearest first. GLib has none. */
static void heap_push(GArray *heap, heap_entry entry)
{
    guint at = heap->len;
    heap_entry *items = &g_array_index(g_array_set_size(heap, at + 1), heap_entry, 0);
    for (; at > 0 && items[(at - 1) / 2].distance > entry.distance; at = (at - 1) / 2)
        items[at] = items[(at - 1) / 2];
    items[at] = entry;
}

static heap_entry heap_pop(GArray *heap)
{
    heap_entry *items = &g_array_index(heap, heap_entry, 0);
    guint count = heap->len - 1, at = 0;
    heap_entry nearest = items[0], last = items[count];
    for (guint child = 1; child < count; at = child, child = 2 * at + 1) {
        child += child + 1 < count && items[child + 1].distance < items[child].distance;
        if (items[child].distance >= last.distance)
            break;
        items[at] = items[child];
    }
    items[at] = last;
    g_array_set_size(heap, count);
    return nearest;
}

static bool continues_past(const lsext_graph *graph, const lsext_spt *spt, guint vertex)
{
    return vertex == spt->root || graph->vertices[vertex].carries_transit;
}

static lsext_spt *grow_spt(lsext_graph *graph, const lsext_node *root, bool is_forward)
{
    lsext_spt *spt = LSEXT_NEW(graph->arena, lsext_spt);
    gsize size = graph->vertex_count * sizeof *spt->distances;
    spt->root = root->area_index;
    spt->distances = memset(lsext_alloc(graph->arena, size), 0xff, size); /* LSEXT_UNREACHED */
    spt->distances[spt->root] = 0;
    *graph->work += graph->vertex_count;
    GArray *heap = g_array_new(FALSE, FALSE, sizeof(heap_entry));
    heap_push(heap, (heap_entry){0, spt->root});
    while (heap->len) {
        heap_entry inner = heap_pop(heap);
        if (inner.distance != spt->distances[inner.vertex] ||
            !continues_past(graph, spt, inner.vertex))
            continue;
        const lsext_vertex *vertex = &graph->vertices[inner.vertex];
        lsext_arcs arcs = is_forward ? vertex->from : vertex->to;
        *graph->work += arcs.count;
        LSEXT_FOR (const lsext_arc, arc, arcs) {
            heap_entry outer = {inner.distance + arc->metric,
                                (is_forward ? arc->link->to : arc->link->from)->area_index};
            if (outer.distance < spt->distances[outer.vertex]) {
                spt->distances[outer.vertex] = outer.distance;
                heap_push(heap, outer);
            }
        }
    }
    g_array_free(heap, TRUE);
    return spt;
}

void lsext_grow_spt_from(lsext_graph *graph, const lsext_node *from)
{
    lsext_vertex *source = lsext_vertex_of(graph, from);
    if (source->forward)
        return;
    source->forward = grow_spt(graph, from, true);
    graph->forward_spts++;
}

/* One router and many advertisers want a forward SPT, and many routers and one advertiser a reverse
 * one. Which it will be is not known beforehand, so neither kind may get far ahead of the other. */
guint64 lsext_distance(lsext_graph *graph, const lsext_node *from, const lsext_node *to,
                       guint targets)
{
    lsext_vertex *source = lsext_vertex_of(graph, from), *target = lsext_vertex_of(graph, to);
    if (!source->forward && !target->reverse) {
        if (source->reverse_spts + targets > graph->forward_spts + 1) {
            lsext_grow_spt_from(graph, from);
        } else {
            add_incoming_arcs(graph);
            target->reverse = grow_spt(graph, to, false);
            source->reverse_spts++;
        }
    }
    return source->forward ? source->forward->distances[to->area_index]
                           : target->reverse->distances[from->area_index];
}

/* Whether a shortest path of the SPT takes the arc. */
static bool is_shortest(const lsext_graph *graph, const lsext_spt *spt, bool is_forward,
                        const lsext_arc *arc)
{
    guint inner = (is_forward ? arc->link->from : arc->link->to)->area_index;
    guint outer = (is_forward ? arc->link->to : arc->link->from)->area_index;
    return spt->distances[inner] != LSEXT_UNREACHED && continues_past(graph, spt, inner) &&
           spt->distances[inner] + arc->metric == spt->distances[outer];
}

static void append_shortest_hops(const lsext_graph *graph, const lsext_spt *spt, bool is_forward,
                                 const lsext_node *from, GArray *hops)
{
    LSEXT_FOR (const lsext_arc, arc, lsext_vertex_of(graph, from)->from) {
        const lsext_node *next = arc->link->to;
        if (!is_shortest(graph, spt, is_forward, arc))
            continue;
        if (!lsext_is_pseudonode(next->system)) {
            g_array_append_val(hops, ((lsext_first_hop){arc, NULL}));
            continue;
        }
        LSEXT_FOR (const lsext_arc, lan_arc, lsext_vertex_of(graph, next)->from)
            if (lan_arc->link->to != from && is_shortest(graph, spt, is_forward, lan_arc))
                g_array_append_val(hops, ((lsext_first_hop){arc, lan_arc}));
    }
}

/* Returns `a` itself if `b` adds nothing to it. */
static const hop_set *union_of(lsext_arena *arena, lsext_map *unions, const hop_set *a,
                               const hop_set *b)
{
    if (!a || !b || a == b)
        return a ? a : b;
    hop_set *both =
        lsext_map_ensure(arena, unions, LSEXT_KEY_IN(a, (guintptr)b, 0), sizeof *both, NULL);
    if (!both->items) {
        both->items = lsext_alloc(arena, (a->count + b->count) * sizeof *both->items);
        for (guint i = 0, j = 0; i < a->count || j < b->count;) {
            guint least =
                MIN(i < a->count ? a->items[i] : G_MAXUINT, j < b->count ? b->items[j] : G_MAXUINT);
            i += i < a->count && a->items[i] == least;
            j += j < b->count && b->items[j] == least;
            *LSEXT_NEXT(*both) = least;
        }
    }
    return both->count == a->count ? a : both->count == b->count ? b : both;
}

static guint neighbor_of(const lsext_first_hop *hop)
{
    return (hop->lan_arc ? hop->lan_arc : hop->arc)->link->to->area_index;
}

/* Gives each neighbour the hops that lead straight to it, and puts it in the heap. */
static void seed_hop_sets(const lsext_graph *graph, lsext_spt *spt, guint hop_count, GArray *heap)
{
    guint *counts = g_new0(guint, graph->vertex_count);
    for (guint i = 0; i < hop_count; i++)
        counts[neighbor_of(&spt->hops[i])]++;
    for (guint i = 0; i < hop_count; i++) {
        guint neighbor = neighbor_of(&spt->hops[i]);
        hop_set *set = (hop_set *)spt->hop_sets[neighbor];
        if (!set) {
            spt->hop_sets[neighbor] = set = LSEXT_NEW(graph->arena, hop_set);
            set->items = lsext_alloc(graph->arena, counts[neighbor] * sizeof *set->items);
            heap_push(heap, (heap_entry){spt->distances[neighbor], neighbor});
        }
        *LSEXT_NEXT(*set) = i;
    }
    g_free(counts);
}

/* A vertex has the first hops of all its parents. They are passed on by distance, and again if they
 * then grow, which takes a metric of 0. */
static void find_hop_sets(lsext_graph *graph, lsext_spt *spt, const lsext_node *root)
{
    GArray *hops = g_array_new(FALSE, FALSE, sizeof(lsext_first_hop));
    GArray *heap = g_array_new(FALSE, FALSE, sizeof(heap_entry));
    const hop_set **passed_on = g_new0(const hop_set *, graph->vertex_count);
    lsext_map *unions = lsext_map_new(graph->arena);
    append_shortest_hops(graph, spt, true, root, hops);
    spt->hops =
        hops->len ? lsext_memdup(graph->arena, hops->data, hops->len * sizeof *spt->hops) : NULL;
    spt->hop_sets = lsext_alloc(graph->arena, graph->vertex_count * sizeof(const hop_set *));
    *graph->work += graph->vertex_count;
    seed_hop_sets(graph, spt, hops->len, heap);
    while (heap->len) {
        guint parent = heap_pop(heap).vertex;
        if (passed_on[parent] == spt->hop_sets[parent])
            continue;
        passed_on[parent] = spt->hop_sets[parent];
        LSEXT_FOR (const lsext_arc, arc, graph->vertices[parent].from) {
            guint child = arc->link->to->area_index;
            if (child == spt->root || !is_shortest(graph, spt, true, arc))
                continue;
            const hop_set *before = spt->hop_sets[child];
            spt->hop_sets[child] = union_of(graph->arena, unions, before, passed_on[parent]);
            if (spt->hop_sets[child] != before)
                heap_push(heap, (heap_entry){spt->distances[child], child});
        }
    }
    g_free((void *)passed_on);
    g_array_free(heap, TRUE);
    g_array_free(hops, TRUE);
}

void lsext_find_first_hops(lsext_graph *graph, const lsext_node *from, const lsext_node *to,
                           GArray *hops)
{
    lsext_spt *spt = lsext_vertex_of(graph, from)->forward;
    if (!spt) {
        *graph->work += lsext_vertex_of(graph, from)->from.count;
        append_shortest_hops(graph, lsext_vertex_of(graph, to)->reverse, false, from, hops);
        return;
    }
    if (!spt->hop_sets)
        find_hop_sets(graph, spt, from);
    const hop_set *set = spt->hop_sets[to->area_index];
    for (guint i = 0; set && i < set->count; i++)
        g_array_append_val(hops, spt->hops[set->items[i]]);
}

void lsext_add_upstream(lsext_graph *graph, bool *is_in_set)
{
    LSEXT_SLICE(guint) stack = {g_new(guint, graph->vertex_count), 0};
    add_incoming_arcs(graph);
    for (guint i = 0; i < graph->vertex_count; i++)
        if (is_in_set[i])
            *LSEXT_NEXT(stack) = i;
    while (stack.count) {
        const lsext_vertex *vertex = &graph->vertices[stack.items[--stack.count]];
        LSEXT_FOR (const lsext_arc, arc, vertex->to) {
            guint upstream = arc->link->from->area_index;
            if (!is_in_set[upstream] && graph->vertices[upstream].carries_transit)
                *LSEXT_NEXT(stack) = upstream;
            is_in_set[upstream] = true;
        }
    }
    g_free(stack.items);
}
