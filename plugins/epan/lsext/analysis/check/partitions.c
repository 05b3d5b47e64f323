/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/check/partitions.h"

#include "analysis/check/checks_private.h"
#include "graph/strong_components.h"

/* Each costs a search of the area, so more than these are taken together. */
#define MAX_TOPOLOGIES 8

bool lsext_has_vtn_member(const lsext_algorithm *vtn, lsext_members members)
{
    LSEXT_FOR (const lsext_member, member, members)
        if (lsext_vtn_selects(vtn, member))
            return true;
    return false;
}

static bool has_own_sid(const lsext_algorithm *algorithm, const lsext_node *node)
{
    LSEXT_FOR (const lsext_prefix, prefix, node->sids)
        if (prefix->algorithm == algorithm->fad.algorithm && !prefix->is_readvertised)
            return true;
    return false;
}

static bool has_only_other_topologies(const lsext_node *node, guint16 mt_id)
{
    LSEXT_FOR (const lsext_link, link, node->links)
        if (link->topology == mt_id)
            return false;
    return mt_id != LSEXT_ANY_TOPOLOGY && node->links.count > 0;
}

bool lsext_is_router_of(const lsext_partition_graph *graph, const lsext_node *node)
{
    const lsext_algorithm *algorithm = graph->topo.algorithm;
    if (graph->as_vtn)
        return !node->is_unreachable &&
               ((lsext_lists_algorithm(algorithm, node) && has_own_sid(algorithm, node)) ||
                lsext_has_vtn_member(algorithm, node->members));
    /* RFC 9350, 11.1; RFC 9502, 5.1: a router participates in the topologies that it is in. */
    return lsext_is_live_router(node) && !has_only_other_topologies(node, graph->topo.mt_id) &&
           (algorithm->is_listed ? lsext_lists_algorithm(algorithm, node)
                                 : lsext_participates(algorithm, node));
}

static bool only_lacks_member_color(const lsext_algorithm *vtn, const lsext_link *link)
{
    return lsext_has_vtn_member(vtn, link->members) && !lsext_has_unread_colors(&link->attrs) &&
           !lsext_colors_overlap(&link->attrs.flex->colors, &vtn->colors);
}

/* As lsext_prune, but a link to an incomplete node need not pass the two-way check, and one that
 * has lost its reverse carries nothing. */
lsext_prune_reason lsext_drop_reason_in(const lsext_partition_graph *graph, const lsext_link *link)
{
    const lsext_algorithm *algorithm = graph->topo.algorithm;
    lsext_prune_reason reason = lsext_prune(&graph->topo, link);
    if (reason == LSEXT_PRUNED_ONE_WAY && link->to->is_incomplete)
        reason = !lsext_participates(algorithm, link->from) ? LSEXT_PRUNED_NOT_PARTICIPATING
                 : algorithm                                ? lsext_prune_by_fad(algorithm, link)
                                                            : LSEXT_KEPT;
    if (reason != LSEXT_PRUNED_TOPOLOGY && lsext_is_half_down(link))
        return LSEXT_PRUNED_ONE_WAY;
    if ((reason == LSEXT_PRUNED_INCLUDE_ANY || reason == LSEXT_PRUNED_INCLUDE_ALL) &&
        graph->as_vtn && only_lacks_member_color(algorithm, link))
        return LSEXT_KEPT;
    return reason;
}

bool lsext_carries_back(const lsext_partition_graph *graph, const lsext_link *link)
{
    lsext_links back = lsext_links_to(link->to, link->from);
    LSEXT_FOR (const lsext_link, other, back)
        if (lsext_carries(graph, other))
            return true;
    return link->to->is_incomplete;
}

/* Returns how many there are, or 0 for too many. */
static guint find_topologies(const lsext_algorithm *algorithm, guint32 *mt_ids)
{
    guint count = 0;
    LSEXT_EACH (const lsext_node, node, &algorithm->area->nodes) {
        LSEXT_FOR (const lsext_prefix, prefix, node->sids) {
            if (prefix->algorithm != algorithm->fad.algorithm || node->is_unreachable)
                continue;
            guint at = 0;
            while (at < count && mt_ids[at] != prefix->topology)
                at++;
            if (at == MAX_TOPOLOGIES)
                return 0;
            mt_ids[at] = prefix->topology;
            count += at == count;
        }
    }
    lsext_sort(mt_ids, count, sizeof *mt_ids, lsext_order_words);
    return count;
}

/* RFC 5120, 6: each topology has an SPF of its own. But every router is in an algorithm in all of
 * its topologies (RFC 9350, 11.1), also in those where nobody uses it and no link has its colours.
 */
void lsext_add_graphs_of(lsext_arena *arena, const lsext_algorithm *algorithm, GQueue *graphs)
{
    guint32 mt_ids[MAX_TOPOLOGIES];
    guint count = algorithm->is_ip ? 0 : find_topologies(algorithm, mt_ids);
    if (count == 0)
        mt_ids[count++] = LSEXT_ANY_TOPOLOGY;
    for (guint i = 0; i < count; i++)
        LSEXT_APPEND(arena, graphs, lsext_partition_graph)->topo =
            (lsext_algo_topology){algorithm->area, (guint16)mt_ids[i], algorithm};
}

static void add_edge(GArray *edges, const lsext_node *from, const lsext_node *to)
{
    lsext_directed_edge edge = {from->area_index, to->area_index};
    g_array_append_val(edges, edge);
}

static void add_edges(const lsext_partition_graph *graph, const lsext_node *node,
                      bool is_overloaded, GArray *edges)
{
    LSEXT_FOR (const lsext_link, link, node->links) {
        if (link->to->area != node->area || !lsext_carries(graph, link))
            continue;
        if (!is_overloaded || lsext_carries_back(graph, link))
            add_edge(edges, node, link->to);
        if (link->to->is_incomplete && !is_overloaded)
            add_edge(edges, link->to, node);
    }
}

/* An overloaded router carries no transit traffic (ISO 10589, 7.2.8.1), so it joins no components
 * together, but is put in the heaviest that it is next to. One that is next to overloaded routers
 * alone reaches nothing beyond them, so it may only pair up with another such. */
static void attach_stubs(lsext_arena *scratch, const GArray *stubs, const guint *weights,
                         guint count, guint *components)
{
    guint *sums = lsext_alloc(scratch, count * sizeof *sums);
    bool *is_placed = lsext_alloc(scratch, count * sizeof *is_placed);
    for (guint i = 0; i < count; i++)
        sums[components[i]] += weights[i];
    for (guint i = 0; i < stubs->len; i++) {
        const lsext_directed_edge *stub = &g_array_index(stubs, lsext_directed_edge, i);
        guint *own = &components[stub->from], other = components[stub->to];
        if (weights[stub->to] && sums[*own] < sums[other]) {
            *own = other;
            is_placed[stub->from] = true;
        }
    }
    for (guint i = 0; i < stubs->len; i++) {
        const lsext_directed_edge *stub = &g_array_index(stubs, lsext_directed_edge, i);
        if (!is_placed[stub->from] && !is_placed[stub->to]) {
            components[stub->from] = components[stub->to];
            is_placed[stub->from] = is_placed[stub->to] = true;
        }
    }
}

/* For each place in the area, the first place in its component. */
static const guint *find_components(lsext_arena *arena, const lsext_partition_graph *graph)
{
    const GQueue *nodes = &graph->topo.area->nodes;
    lsext_arena scratch = {0};
    GArray *edges = g_array_new(FALSE, FALSE, sizeof(lsext_directed_edge));
    GArray *stubs = g_array_new(FALSE, FALSE, sizeof(lsext_directed_edge));
    guint *weights = lsext_alloc(&scratch, nodes->length * sizeof *weights);
    LSEXT_EACH (const lsext_node, node, nodes) {
        if (node->is_unreachable)
            continue;
        bool is_overloaded = lsext_is_overloaded(node, graph->topo.mt_id);
        weights[node->area_index] = is_overloaded ? 0 : lsext_is_pseudonode(node->system) ? 1 : 2;
        add_edges(graph, node, is_overloaded, is_overloaded ? stubs : edges);
    }
    guint *roots = lsext_strong_components(&scratch, nodes->length, edges);
    if (stubs->len)
        attach_stubs(&scratch, stubs, weights, nodes->length, roots);

    guint *first = lsext_alloc(&scratch, nodes->length * sizeof *first);
    guint *components = lsext_alloc(arena, nodes->length * sizeof *components);
    for (guint i = nodes->length; i > 0; i--)
        first[roots[i - 1]] = i - 1;
    for (guint i = 0; i < nodes->length; i++)
        components[i] = first[roots[i]];
    g_array_unref(edges);
    g_array_unref(stubs);
    lsext_arena_clear(&scratch);
    return components;
}

static void mark_doubts(const lsext_partitioning *found, lsext_partition *const *by_component)
{
    LSEXT_EACH (const lsext_node, node, &found->graph.topo.area->nodes) {
        lsext_partition *partition = by_component[found->components[node->area_index]];
        if (!partition)
            continue;
        partition->is_in_doubt |= node->is_incomplete;
        LSEXT_FOR (const lsext_link, link, node->links)
            partition->is_in_doubt |= link->to->is_incomplete && link->to->is_in_db;
    }
}

void lsext_partition_ctx_clear(lsext_partition_ctx *ctx)
{
    lsext_arena_clear(&ctx->arena);
    *ctx = (lsext_partition_ctx){0};
}

static const guint *components_in(lsext_partition_ctx *ctx, lsext_partition_graph graph)
{
    const lsext_algo_topology *topo = &graph.topo;
    if (!ctx->consulted_by_graph)
        ctx->consulted_by_graph = lsext_map_new(&ctx->arena);
    lsext_consulted_graph *consulted =
        lsext_map_ensure(&ctx->arena, ctx->consulted_by_graph,
                         LSEXT_KEY_IN(topo->area, (guintptr)topo->algorithm, topo->mt_id),
                         sizeof *consulted, &ctx->consulted);
    consulted->graph = graph;
    if (!consulted->components)
        consulted->components = find_components(&ctx->arena, &graph);
    return consulted->components;
}

/* The router's node in its other level, and the algorithm there; or NULL unless it lists it. */
static const lsext_node *in_other_level(const lsext_node *router, const lsext_algorithm **algorithm)
{
    const lsext_node *other = lsext_other_level(router);
    if (!other || other->is_unreachable)
        return NULL;
    const lsext_algorithm *there = lsext_find_algorithm(other->area, (*algorithm)->fad.algorithm);
    *algorithm = there && (*algorithm)->is_ip ? there->ip : there;
    return *algorithm && !(*algorithm)->unknown && lsext_lists_algorithm(*algorithm, other) ? other
                                                                                            : NULL;
}

/* Border routers list an algorithm in both levels, though its links may all be in one. */
static bool is_joined_in_other_level(lsext_partition_ctx *ctx, const lsext_partitioning *found)
{
    const lsext_algo_topology *topo = &found->graph.topo;
    const lsext_node *first = NULL;
    LSEXT_EACH (const lsext_partition, partition, &found->partitions) {
        if (!partition->is_cut_off)
            continue;
        LSEXT_EACH (const lsext_node, router, &partition->routers) {
            const lsext_algorithm *algorithm = topo->algorithm;
            const lsext_node *other = in_other_level(router, &algorithm);
            if (!other || (first && other->area != first->area))
                return false;
            first = first ? first : other;
            const guint *components = components_in(
                ctx, (lsext_partition_graph){.topo = {other->area, topo->mt_id, algorithm}});
            if (components[other->area_index] != components[first->area_index])
                return false;
        }
    }
    return first != NULL;
}

static void compare_with_algorithm_0(lsext_partition_ctx *ctx, lsext_partitioning *found)
{
    const lsext_algo_topology *topo = &found->graph.topo;
    lsext_arena scratch = {0};
    const guint *base = components_in(ctx, lsext_base_graph(&found->graph));
    lsext_partition **first_in = lsext_alloc(&scratch, topo->area->nodes.length * sizeof(void *));
    guint islands = 0;
    LSEXT_EACH (lsext_partition, partition, &found->partitions) {
        bool has_transit = false;
        LSEXT_EACH (const lsext_node, router, &partition->routers)
            has_transit |= !lsext_is_overloaded(router, topo->mt_id);
        LSEXT_EACH (const lsext_node, router, &partition->routers) {
            /* One that is overloaded may have been put on another side in each algorithm. */
            if (has_transit && lsext_is_overloaded(router, topo->mt_id))
                continue;
            lsext_partition **first = &first_in[base[router->area_index]];
            islands += !*first;
            if (!*first)
                *first = partition;
            else if (*first != partition)
                (*first)->is_cut_off = partition->is_cut_off = true;
        }
    }
    found->is_split_in_algorithm_0 = islands > 1;
    lsext_arena_clear(&scratch);
}

const lsext_partitioning *lsext_find_partitions(lsext_partition_ctx *ctx,
                                                const lsext_partition_graph *graph)
{
    lsext_arena *arena = &ctx->arena;
    const GQueue *nodes = &graph->topo.area->nodes;
    lsext_partitioning *found = LSEXT_NEW(arena, lsext_partitioning);
    found->graph = *graph;
    found->components = find_components(arena, graph);
    lsext_partition **by_component = g_new0(lsext_partition *, nodes->length);
    LSEXT_EACH (const lsext_node, node, nodes) {
        if (!lsext_is_router_of(graph, node) || !lsext_participates(graph->topo.algorithm, node))
            continue;
        lsext_partition **partition = &by_component[found->components[node->area_index]];
        if (!*partition)
            *partition = LSEXT_APPEND(arena, &found->partitions, lsext_partition);
        lsext_push(arena, &(*partition)->routers, node);
    }
    if (found->partitions.length > 1 && graph->as_vtn) {
        mark_doubts(found, by_component);
        LSEXT_EACH (lsext_partition, partition, &found->partitions)
            partition->is_cut_off = true;
    } else if (found->partitions.length > 1) {
        compare_with_algorithm_0(ctx, found);
        found->is_joined_in_other_level = is_joined_in_other_level(ctx, found);
    }
    g_free(by_component);
    return found;
}
