/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/monitor/partition_cache.h"

#include "analysis/check/area_inputs.h"
#include "analysis/check/checks_private.h"
#include "graph/edge_cuts.h"

/* Nodes times graphs, at about 50 octets each. */
#define MAX_VERTICES 2000000

/* The links that carry one algorithm both ways, in all areas. */
typedef struct {
    guint number;       /* among the graphs; the first has all two-way links instead */
    lsext_map *by_area; /* lsext_partition_graph, for each area that has it */
    lsext_cuts *cuts;
} cached_graph;

struct lsext_partition_cache {
    guint node_count;
    guint64 *link_summaries; /* by node index */
    GQueue graphs;
    lsext_map *unsure_pairs; /* nodes with a link between them that is no edge of the graph */
    lsext_arena arena;
};

/* NULL for the first graph, and where the node's area does not have this one. */
static const lsext_partition_graph *graph_at(const cached_graph *graph, const lsext_node *node)
{
    return graph->by_area ? lsext_map_get(graph->by_area, LSEXT_KEY_IN(node->area, 0, 0)) : NULL;
}

static bool leads_to(const lsext_partition_graph *local, const lsext_node *from,
                     const lsext_node *to)
{
    lsext_links links = lsext_links_to(from, to);
    LSEXT_FOR (const lsext_link, link, links)
        if (!local || lsext_carries(local, link))
            return true;
    return false;
}

/* Links in different topologies may lead both ways, and still fail the check. */
static bool is_two_way(const lsext_node *a, const lsext_node *b)
{
    lsext_links links = lsext_links_to(a, b);
    LSEXT_FOR (const lsext_link, link, links)
        if (link->passes_two_way_check)
            return true;
    return false;
}

/* Only a link that is sure to carry traffic both ways, and onward from either end, is an edge. */
static bool is_edge(const lsext_partition_graph *local, const lsext_node *a, const lsext_node *b)
{
    if (a->is_incomplete || b->is_incomplete)
        return false;
    if (!local)
        return is_two_way(a, b);
    return a->area == b->area && leads_to(local, a, b) && leads_to(local, b, a) &&
           !lsext_is_overloaded(a, local->topo.mt_id) && !lsext_is_overloaded(b, local->topo.mt_id);
}

static lsext_key pair_key(const cached_graph *graph, const lsext_node *a, const lsext_node *b)
{
    return LSEXT_KEY(graph->number, MIN(a->index, b->index), MAX(a->index, b->index));
}

static void add_edges(lsext_partition_cache *cache, const cached_graph *graph,
                      const lsext_node *node, GArray *edges)
{
    const lsext_partition_graph *local = graph_at(graph, node);
    if (graph->by_area && !local)
        return;
    LSEXT_FOR (const lsext_link, link, node->links) {
        if ((link != node->links.items && link[-1].to == link->to) ||
            !leads_to(local, node, link->to))
            continue;
        if (!is_edge(local, node, link->to))
            lsext_map_ensure(&cache->arena, cache->unsure_pairs, pair_key(graph, node, link->to), 1,
                             NULL);
        else if (node->index < link->to->index)
            g_array_append_val(edges, ((lsext_undirected_edge){node->index, link->to->index}));
    }
}

static void build_graph(lsext_partition_cache *cache, const lsext_ted *ted, cached_graph *graph)
{
    GArray *edges = g_array_new(FALSE, FALSE, sizeof(lsext_undirected_edge));
    LSEXT_EACH (const lsext_system, system, &ted->systems)
        LSEXT_EACH (const lsext_node, node, &system->nodes)
            add_edges(cache, graph, node, edges);
    graph->cuts = lsext_cuts_new(ted->node_count, edges);
    g_array_unref(edges);
}

/* Areas share no node, so their graphs of one kind are cached as one. */
static void add_graph(lsext_partition_cache *cache, lsext_map *by_kind, lsext_partition_graph local)
{
    lsext_arena *arena = &cache->arena;
    const lsext_algorithm *algorithm = local.topo.algorithm;
    lsext_key kind =
        LSEXT_KEY(algorithm ? algorithm->fad.algorithm : 0,
                  (guint)local.as_vtn << 1 | (algorithm && algorithm->is_ip), local.topo.mt_id);
    cached_graph *graph = lsext_map_ensure(arena, by_kind, kind, sizeof *graph, &cache->graphs);
    if (!graph->by_area)
        *graph =
            (cached_graph){.number = cache->graphs.length - 1, .by_area = lsext_map_new(arena)};
    lsext_partition_graph *kept = lsext_map_ensure(
        arena, graph->by_area, LSEXT_KEY_IN(local.topo.area, 0, 0), sizeof *kept, NULL);
    *kept = local;
}

static void list_graphs(lsext_partition_cache *cache, const lsext_area_set *area_set,
                        const lsext_partition_ctx *ctx)
{
    lsext_map *by_kind = lsext_map_new(&cache->arena);
    LSEXT_APPEND(&cache->arena, &cache->graphs, cached_graph);
    LSEXT_EACH (const lsext_area, area, &area_set->areas) {
        GQueue graphs = lsext_checked_graphs(&cache->arena, area);
        LSEXT_EACH (const lsext_partition_graph, graph, &graphs)
            add_graph(cache, by_kind, *graph);
    }
    LSEXT_EACH (const lsext_consulted_graph, consulted, &ctx->consulted)
        add_graph(cache, by_kind, consulted->graph);
}

lsext_partition_cache *lsext_partition_cache_new(const lsext_area_set *area_set,
                                                 const lsext_partition_ctx *ctx)
{
    const lsext_ted *ted = area_set->ted;
    lsext_partition_cache *cache = g_new0(lsext_partition_cache, 1);
    list_graphs(cache, area_set, ctx);
    if ((guint64)cache->graphs.length * ted->node_count > MAX_VERTICES) {
        lsext_partition_cache_free(cache);
        return NULL;
    }
    cache->node_count = ted->node_count;
    cache->link_summaries =
        lsext_alloc(&cache->arena, cache->node_count * sizeof *cache->link_summaries);
    cache->unsure_pairs = lsext_map_new(&cache->arena);
    LSEXT_EACH (const lsext_system, system, &ted->systems)
        LSEXT_EACH (const lsext_node, node, &system->nodes)
            cache->link_summaries[node->index] = lsext_hash_link_summary(node);
    LSEXT_EACH (cached_graph, graph, &cache->graphs)
        build_graph(cache, ted, graph);
    return cache;
}

void lsext_partition_cache_free(lsext_partition_cache *cache)
{
    if (!cache)
        return;
    LSEXT_EACH (cached_graph, graph, &cache->graphs)
        if (graph->cuts)
            lsext_cuts_free(graph->cuts);
    lsext_arena_clear(&cache->arena);
    g_free(cache);
}

bool lsext_partition_cache_check_system(const lsext_partition_cache *cache,
                                        const lsext_system *system)
{
    LSEXT_EACH (const lsext_node, node, &system->nodes)
        if (node->index >= cache->node_count ||
            cache->link_summaries[node->index] != lsext_hash_link_summary(node))
            return false;
    return true;
}

/* False if the pair's change may have joined two partitions. For nodes in different ones, that is
 * so if there is any link between them, or was when the cache was made. */
static bool update_pair(lsext_partition_cache *cache, const cached_graph *graph,
                        lsext_node_pair pair)
{
    lsext_undirected_edge edge = {pair.from->index, pair.to->index};
    const lsext_partition_graph *local = graph_at(graph, pair.from);
    if (graph->by_area && !local)
        return true;
    if (!lsext_cuts_are_connected(graph->cuts, edge))
        return !leads_to(local, pair.from, pair.to) && !leads_to(local, pair.to, pair.from) &&
               !lsext_map_get(cache->unsure_pairs, pair_key(graph, pair.from, pair.to));
    return edge.a == edge.b ||
           lsext_cuts_set(graph->cuts, edge, is_edge(local, pair.from, pair.to));
}

bool lsext_partition_cache_update(lsext_partition_cache *cache, const GArray *pairs)
{
    LSEXT_EACH (const cached_graph, graph, &cache->graphs) {
        for (guint i = 0; i < pairs->len; i++)
            if (!update_pair(cache, graph, g_array_index(pairs, lsext_node_pair, i)))
                return false;
        if (!lsext_cuts_same_components(graph->cuts))
            return false;
    }
    return true;
}
