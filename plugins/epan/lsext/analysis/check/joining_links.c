/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Each component is one vertex. A breadth-first search from all partitions at once gives every
 * other component to the nearest. Each hop between two such regions is then on a way between two
 * partitions, and Kruskal's algorithm picks the shortest ways that are needed. */
#include "analysis/check/joining_links.h"

#include "graph/disjoint_sets.h"

#define UNREACHED G_MAXUINT

/* The links from one node to a neighbour in another component. */
typedef struct {
    lsext_node_pair pair;
    guint from, to; /* components */
    guint length;   /* of the way between two partitions that it is on */
} hop;

typedef struct {
    GQueue hops;           /* that leave it */
    const hop *reached_by; /* NULL for a partition, and once that hop is chosen */
    guint nearest;         /* partition, by its component */
    bool has_transit;      /* it is a partition with a router that is not overloaded */
} vertex;

typedef struct {
    const lsext_partition_graph *graph;
    const guint *components;
    lsext_arena scratch;
    guint count;
    vertex *vertices;
    guint *distances;
    guint *sets; /* of partitions that the chosen hops join */
    guint set_count;
    GQueue reached;    /* vertex, the nearest first */
    lsext_map *chosen; /* pairs of nodes */
} way_search;

static void add_partitions(way_search *search, const GQueue *partitions)
{
    LSEXT_EACH (const lsext_partition, partition, partitions) {
        if (!partition->is_cut_off)
            continue;
        const lsext_node *first = partition->routers.head->data;
        guint component = search->components[first->area_index];
        vertex *start =
            lsext_push(&search->scratch, &search->reached, &search->vertices[component]);
        search->distances[component] = 0;
        start->nearest = component;
        search->set_count++;
        LSEXT_EACH (const lsext_node, router, &partition->routers)
            start->has_transit |= !lsext_is_overloaded(router, search->graph->topo.mt_id);
    }
}

/* A link of an overloaded router can join only that router. */
static bool can_be_joined_at(const way_search *search, const lsext_node *node)
{
    guint component = search->components[node->area_index];
    return !node->is_unreachable &&
           (!lsext_is_overloaded(node, search->graph->topo.mt_id) ||
            (search->distances[component] == 0 && !search->vertices[component].has_transit));
}

/* Between two partitions any adjacency counts. A longer way must be one of algorithm 0. */
static bool is_hop(const way_search *search, const lsext_link *link, const hop *next)
{
    lsext_partition_graph base = lsext_base_graph(search->graph);
    if (!link->passes_two_way_check || !can_be_joined_at(search, link->from) ||
        !can_be_joined_at(search, link->to))
        return false;
    if (search->distances[next->from] == 0 && search->distances[next->to] == 0)
        return lsext_drop_reason_in(&base, link) != LSEXT_PRUNED_TOPOLOGY;
    return lsext_carries(&base, link) && lsext_carries_back(&base, link);
}

static void add_hops(way_search *search, const lsext_node *node)
{
    const lsext_node *last = NULL;
    LSEXT_FOR (const lsext_link, link, node->links) {
        if (link->to == last || link->to->area != node->area)
            continue;
        hop next = {.pair = {node, link->to},
                    .from = search->components[node->area_index],
                    .to = search->components[link->to->area_index]};
        if (next.from == next.to || !is_hop(search, link, &next))
            continue;
        *LSEXT_APPEND(&search->scratch, &search->vertices[next.from].hops, hop) = next;
        last = link->to;
    }
}

static int order_by_length(const void *a, const void *b)
{
    return LSEXT_COMPARE(((const hop *)a)->length, ((const hop *)b)->length);
}

/* Returns the hops between the regions of two partitions, those of the shortest ways first. */
static GQueue find_borders(way_search *search)
{
    GQueue borders = G_QUEUE_INIT;
    LSEXT_EACH (const vertex, near, &search->reached) {
        LSEXT_EACH (hop, next, &near->hops) {
            vertex *far = &search->vertices[next->to];
            if (search->distances[next->to] == UNREACHED) {
                search->distances[next->to] = search->distances[next->from] + 1;
                far->nearest = near->nearest;
                far->reached_by = next;
                lsext_push(&search->scratch, &search->reached, far);
            } else if (far->nearest != near->nearest) {
                next->length = search->distances[next->from] + 1 + search->distances[next->to];
                lsext_push(&search->scratch, &borders, next);
            }
        }
    }
    lsext_sort_list(&borders, order_by_length);
    return borders;
}

static lsext_key pair_key(const lsext_node *a, const lsext_node *b)
{
    return LSEXT_KEY(MIN(a->index, b->index), MAX(a->index, b->index), 0);
}

static void choose(way_search *search, const hop *next)
{
    lsext_map_ensure(&search->scratch, search->chosen, pair_key(next->pair.from, next->pair.to), 1,
                     NULL);
}

static void choose_way_to(way_search *search, guint component)
{
    for (const hop *back; (back = g_steal_pointer(&search->vertices[component].reached_by));
         component = back->from)
        choose(search, back);
}

/* Returns the length of the longest. */
static guint choose_ways(way_search *search)
{
    guint *sets = search->sets = lsext_disjoint_sets_new(&search->scratch, search->count);
    guint longest = 0;
    GQueue borders = find_borders(search);
    LSEXT_EACH (const hop, border, &borders) {
        guint near = lsext_set_of(sets, search->vertices[border->from].nearest);
        guint far = lsext_set_of(sets, search->vertices[border->to].nearest);
        if (near == far && border->length > 1)
            continue;
        search->set_count -= near != far;
        lsext_unite(sets, near, far);
        choose(search, border);
        choose_way_to(search, border->from);
        choose_way_to(search, border->to);
        longest = border->length;
    }
    return longest;
}

static const guint *find_islands(lsext_arena *arena, const way_search *search)
{
    guint *islands = lsext_alloc(arena, search->count * sizeof *islands);
    for (guint i = 0; i < search->count; i++)
        islands[i] = search->distances[i] == UNREACHED
                         ? UNREACHED
                         : lsext_set_of(search->sets, search->vertices[i].nearest);
    return islands;
}

static bool is_chosen(const way_search *search, const lsext_link *link)
{
    if (link->to->area != link->from->area ||
        search->components[link->from->area_index] == search->components[link->to->area_index] ||
        !lsext_map_get(search->chosen, pair_key(link->from, link->to)))
        return false;
    lsext_prune_reason reason = lsext_drop_reason_in(search->graph, link);
    return reason != LSEXT_KEPT && reason != LSEXT_PRUNED_TOPOLOGY;
}

const lsext_joining_links *lsext_find_joining_links(lsext_partition_ctx *ctx,
                                                    const lsext_partitioning *partitioning)
{
    lsext_arena *arena = &ctx->arena;
    const GQueue *nodes = &partitioning->graph.topo.area->nodes;
    way_search search = {.graph = &partitioning->graph,
                         .components = partitioning->components,
                         .count = nodes->length,
                         .distances = lsext_alloc(arena, nodes->length * sizeof(guint))};
    search.vertices = lsext_alloc(&search.scratch, search.count * sizeof *search.vertices);
    search.chosen = lsext_map_new(&search.scratch);
    for (guint i = 0; i < search.count; i++)
        search.distances[i] = UNREACHED;
    add_partitions(&search, &partitioning->partitions);
    LSEXT_EACH (const lsext_node, node, nodes)
        add_hops(&search, node);

    lsext_joining_links *joining = LSEXT_APPEND(arena, &ctx->joinings, lsext_joining_links);
    *joining = (lsext_joining_links){.partitioning = partitioning,
                                     .distances = search.distances,
                                     .longest_way = choose_ways(&search)};
    if (search.set_count > 1)
        joining->islands = find_islands(arena, &search);
    if (joining->longest_way > 0)
        LSEXT_EACH (const lsext_node, node, nodes)
            LSEXT_FOR (const lsext_link, link, node->links)
                if (is_chosen(&search, link))
                    lsext_push(arena, &joining->links, link);
    lsext_arena_clear(&search.scratch);
    return joining;
}

/* A way of n hops has none that is over (n - 1) / 2 from the nearer of its two partitions. */
bool lsext_joining_links_depend_on(const lsext_joining_links *joining, lsext_node_pair pair)
{
    const lsext_partitioning *partitioning = joining->partitioning;
    const lsext_area *area = partitioning->graph.topo.area;
    if (pair.from->area != area || pair.to->area != area)
        return false;
    guint from = partitioning->components[pair.from->area_index];
    guint to = partitioning->components[pair.to->area_index];
    if (joining->islands && joining->islands[from] != joining->islands[to])
        return true;
    guint near = MIN(joining->distances[from], joining->distances[to]);
    guint far = MAX(joining->distances[from], joining->distances[to]);
    return from != to &&
           (far == 0 || (joining->longest_way > 1 && near <= (joining->longest_way - 1) / 2));
}
