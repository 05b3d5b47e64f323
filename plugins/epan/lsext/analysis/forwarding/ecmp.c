/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/forwarding/ecmp.h"

#include <math.h>

#include "graph/strong_components.h"

#define MAX_COUNT 1e300
/* Where there are cycles, paths can only be counted one by one. */
#define MAX_STEPS 1000000

/* The stack is explicit, since a path may be as long as the network is large. */
typedef struct {
    lsext_ecmp_vertex *vertex;
    guint next; /* of its edges; the one before is being followed */
} stack_frame;

static void enter(GArray *stack, lsext_ecmp_vertex *next)
{
    next->is_on_stack = true;
    g_array_append_val(stack, ((stack_frame){next, 0}));
}

static lsext_ecmp_vertex *deepest(const GArray *stack)
{
    return g_array_index(stack, stack_frame, stack->len - 1).vertex;
}

/* The next edge of the deepest vertex. If it has no more, takes it off the stack and returns
 * NULL. */
static lsext_ecmp_edge *advance(GArray *stack)
{
    stack_frame *top = &g_array_index(stack, stack_frame, stack->len - 1);
    if (top->next < top->vertex->edges.count)
        return &top->vertex->edges.items[top->next++];
    top->vertex->is_on_stack = false;
    g_array_set_size(stack, stack->len - 1);
    return NULL;
}

static bool is_delivered(const lsext_ecmp_vertex *vertex)
{
    return vertex->decision.outcome == LSEXT_DELIVERED;
}

static void finish(lsext_ecmp_vertex *from, guint number)
{
    const lsext_advertisers *own = &from->decision.route.winners;
    from->count = is_delivered(from);
    from->max_metric = is_delivered(from) && own->count ? own->items[0].metric : 0;
    from->min_metric = is_delivered(from) ? from->max_metric : G_MAXUINT64;
    LSEXT_FOR (const lsext_ecmp_edge, edge, from->edges) {
        if (edge->to->count == 0 || !edge->to->finished)
            continue;
        from->count = fmin(from->count + edge->to->count, MAX_COUNT);
        from->min_metric = MIN(from->min_metric, edge->hop->metric + edge->to->min_metric);
        from->max_metric = MAX(from->max_metric, edge->hop->metric + edge->to->max_metric);
    }
    from->finished = number;
}

static lsext_ecmp_vertex *add_vertex(lsext_ecmp_graph *graph, const lsext_lookup *lookup,
                                     const lsext_destination *destination,
                                     const lsext_assumed *assumed)
{
    lsext_ecmp_vertex *vertex = LSEXT_APPEND(graph->arena, &graph->vertices, lsext_ecmp_vertex);
    vertex->router = lookup->router;
    vertex->index = graph->vertices.length - 1;
    vertex->decision = lsext_decide(lookup, destination, assumed);
    lsext_hops hops = vertex->decision.hops;
    lookup->query->work += hops.count;
    LSEXT_RESERVE(graph->arena, vertex->edges, hops.count);
    for (guint i = 0; i < hops.count; i++)
        *LSEXT_NEXT(vertex->edges) = (lsext_ecmp_edge){vertex, NULL, hops.items[i]};
    return vertex;
}

lsext_ecmp_graph lsext_ecmp_graph_new(lsext_lookup source, const lsext_destination *destination,
                                      const lsext_assumed *assumed)
{
    lsext_ecmp_graph graph = {.arena = source.arena};
    GHashTable *by_router = g_hash_table_new(NULL, NULL);
    GArray *stack = g_array_new(FALSE, FALSE, sizeof(stack_frame));
    graph.source = add_vertex(&graph, &source, destination, assumed);
    g_hash_table_insert(by_router, (void *)source.router, graph.source);
    enter(stack, graph.source);
    for (guint finished = 0; stack->len;) {
        lsext_ecmp_vertex *from = deepest(stack);
        lsext_ecmp_edge *edge = advance(stack);
        if (!edge) {
            finish(from, ++finished);
            continue;
        }
        /* The traffic stays in the instance in which it came. */
        lsext_lookup next = source;
        next.router = edge->hop->neighbor->system;
        next.instance = edge->hop->neighbor->domain;
        edge->to = g_hash_table_lookup(by_router, next.router);
        if (edge->to) {
            graph.has_cycle |= edge->to->is_on_stack;
            continue;
        }
        edge->to = add_vertex(&graph, &next, destination, assumed);
        edge->to->parent = edge;
        g_hash_table_insert(by_router, (void *)next.router, edge->to);
        enter(stack, edge->to);
    }
    g_array_free(stack, TRUE);
    g_hash_table_destroy(by_router);
    return graph;
}

static void keep_walk(const lsext_ecmp_graph *graph, const GArray *stack, GQueue *walks)
{
    lsext_ecmp_walk *walk = LSEXT_APPEND(graph->arena, walks, lsext_ecmp_walk);
    LSEXT_RESERVE(graph->arena, *walk, stack->len);
    for (guint depth = 0; depth < stack->len; depth++) {
        const stack_frame *at = &g_array_index(stack, stack_frame, depth);
        *LSEXT_NEXT(*walk) = &at->vertex->edges.items[at->next - 1];
    }
}

/* Returns how many paths it walked. Without `takes_cycles` it stops once the list is full. With it,
 * it counts every path that visits no vertex twice, and returns 0 if that takes too long. */
static guint walk_paths(const lsext_ecmp_graph *graph, bool takes_cycles, guint most, GQueue *walks)
{
    GArray *stack = g_array_new(FALSE, FALSE, sizeof(stack_frame));
    guint count = 0, steps = 0;
    g_queue_init(walks);
    enter(stack, graph->source);
    while (stack->len && (takes_cycles ? steps++ < MAX_STEPS : count < most)) {
        const lsext_ecmp_vertex *from = deepest(stack);
        const lsext_ecmp_edge *edge = advance(stack);
        if (!edge || edge->to->is_on_stack ||
            (!takes_cycles && (edge->to->count == 0 || edge->to->finished > from->finished)))
            continue;
        if (!is_delivered(edge->to))
            enter(stack, edge->to);
        else if (count++ < most)
            keep_walk(graph, stack, walks);
    }
    bool is_cut_short = stack->len > 0;
    for (guint depth = 0; depth < stack->len; depth++)
        g_array_index(stack, stack_frame, depth).vertex->is_on_stack = false;
    g_array_free(stack, TRUE);
    return takes_cycles && is_cut_short ? 0 : count;
}

guint lsext_ecmp_list(const lsext_ecmp_graph *graph, guint most, GQueue *walks)
{
    if (is_delivered(graph->source)) {
        LSEXT_APPEND(graph->arena, walks, lsext_ecmp_walk);
        return 0;
    }
    guint count = graph->has_cycle ? walk_paths(graph, true, most, walks) : 0;
    if (count == 0)
        walk_paths(graph, false, most, walks);
    return count;
}

/* With room for `more` edges after it. */
static lsext_ecmp_walk walk_to(const lsext_ecmp_graph *graph, const lsext_ecmp_vertex *vertex,
                               guint more)
{
    lsext_ecmp_walk walk = {0};
    for (const lsext_ecmp_edge *edge = vertex->parent; edge; edge = edge->from->parent)
        walk.count++;
    walk.items = lsext_alloc(graph->arena, (walk.count + more) * sizeof(const lsext_ecmp_edge *));
    guint at = walk.count;
    for (const lsext_ecmp_edge *edge = vertex->parent; edge; edge = edge->from->parent)
        walk.items[--at] = edge;
    return walk;
}

lsext_ecmp_walk lsext_ecmp_walk_to(const lsext_ecmp_graph *graph, const lsext_ecmp_vertex *vertex)
{
    return walk_to(graph, vertex, 0);
}

/* Each vertex of a component has an edge within it, so following those must come round. */
static lsext_ecmp_walk walk_around(const lsext_ecmp_graph *graph, const guint *components,
                                   const lsext_ecmp_edge *edge)
{
    lsext_ecmp_walk walk = walk_to(graph, edge->from, graph->vertices.length);
    bool *is_met = g_new0(bool, graph->vertices.length);
    for (guint i = 0; i < walk.count; i++)
        is_met[walk.items[i]->from->index] = true;
    for (;;) {
        *LSEXT_NEXT(walk) = edge;
        is_met[edge->from->index] = true;
        if (is_met[edge->to->index])
            break;
        for (edge = edge->to->edges.items;
             components[edge->to->index] != components[edge->from->index];)
            edge++;
    }
    g_free(is_met);
    return walk;
}

GQueue lsext_ecmp_loops(const lsext_ecmp_graph *graph, guint most)
{
    GQueue walks = G_QUEUE_INIT;
    if (!graph->has_cycle)
        return walks;
    GArray *edges = g_array_new(FALSE, FALSE, sizeof(lsext_directed_edge));
    LSEXT_EACH (const lsext_ecmp_vertex, vertex, &graph->vertices)
        LSEXT_FOR (const lsext_ecmp_edge, edge, vertex->edges)
            g_array_append_val(edges, ((lsext_directed_edge){vertex->index, edge->to->index}));
    const guint *components = lsext_strong_components(graph->arena, graph->vertices.length, edges);
    g_array_free(edges, TRUE);
    bool *is_listed = lsext_alloc(graph->arena, graph->vertices.length * sizeof *is_listed);
    LSEXT_EACH (const lsext_ecmp_vertex, vertex, &graph->vertices) {
        guint component = components[vertex->index];
        LSEXT_FOR (const lsext_ecmp_edge, edge, vertex->edges) {
            if (!edge->hop->metric || components[edge->to->index] != component ||
                is_listed[component] || walks.length == most)
                continue;
            is_listed[component] = true;
            *LSEXT_APPEND(graph->arena, &walks, lsext_ecmp_walk) =
                walk_around(graph, components, edge);
        }
    }
    return walks;
}
