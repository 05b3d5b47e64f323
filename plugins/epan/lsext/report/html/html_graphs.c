/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The graphs in which the page finds paths, which are those that `path` runs on. A small network
 * also gets `path`'s answer for every pair of routers, since a graph has neither labels nor
 * prefixes. */
#include "report/html/html_data.h"

#include "analysis/forwarding/blocked.h"

#define MAX_GRAPHS 64
#define MAX_ANSWERS 5000
/* Each answer looks at every link. */
#define MAX_ANSWER_WORK 5000000

typedef struct {
    const lsext_html_index *page_index;
    LSEXT_SLICE(lsext_constraints) graphs;
    guint graphs_with_answers; /* the first so many get answers */
    GHashTable *text_positions;
    GQueue *texts;
} graphs_ctx;

/* Sentences repeat, so each is written once, in "texts". This puts its position there. */
static void put_text(const graphs_ctx *ctx, lsext_value *parent, const char *key, const char *text)
{
    lsext_arena *arena = ctx->page_index->input->arena;
    guint position = text ? GPOINTER_TO_UINT(g_hash_table_lookup(ctx->text_positions, text)) : 0;
    if (text && !position) {
        void *kept = lsext_push(arena, ctx->texts, lsext_strdup(arena, text));
        position = ctx->texts->length;
        g_hash_table_insert(ctx->text_positions, kept, GUINT_TO_POINTER(position));
    }
    lsext_put_optional(parent, key, (lsext_optional){position != 0, position - 1});
}

static void put_texts(lsext_value *rows, guint index G_GNUC_UNUSED, const void *data)
{
    LSEXT_EACH (const char, text, ((const graphs_ctx *)data)->texts)
        lsext_put_string(rows, NULL, text);
}

static void put_caveats(const graphs_ctx *ctx, lsext_value *object, const lsext_caveats *caveats)
{
    lsext_value *rows = lsext_put_array(object, "caveats");
    GQueue texts = lsext_caveat_texts(caveats);
    LSEXT_EACH (const char, text, &texts)
        put_text(ctx, rows, NULL, text);
}

/* Puts an array that starts with the link's position. */
static lsext_value *put_tuple(const graphs_ctx *ctx, lsext_value *rows, const lsext_link *link)
{
    lsext_value *tuple = lsext_put_array(rows, NULL);
    lsext_put_number(tuple, NULL, lsext_link_position(ctx->page_index, link));
    return tuple;
}

static void put_labels(const graphs_ctx *ctx, lsext_value *row, const lsext_paths *paths)
{
    lsext_value *labels = lsext_put_object(row, "labels");
    LSEXT_EACH (const lsext_trace, trace, &paths->listed) {
        LSEXT_FOR (const lsext_step, step, trace->steps) {
            const char *key = lsext_printf(
                row->arena, "%u", lsext_node_position(ctx->page_index, step->hop->neighbor));
            if (step->label.known && !lsext_get(labels, key)->key)
                lsext_put_optional(labels, key, step->label);
        }
    }
}

/* The page itself finds the shortest paths in the first area that joins two routers. */
static bool page_can_compute(lsext_query *query, const lsext_system *source,
                             const lsext_system *router, const lsext_paths *paths)
{
    LSEXT_EACH (const lsext_node, node, &source->nodes) {
        const lsext_node *other = node->is_in_db ? lsext_node_in(router, node->area) : NULL;
        lsext_graph *graph = other ? lsext_graph_of(query, query->constraints, node->area) : NULL;
        if (graph && lsext_distance(graph, node, other, 1) != LSEXT_UNREACHED)
            return paths->area == node->area;
    }
    return false;
}

static void put_paths(const graphs_ctx *ctx, lsext_value *row, const lsext_paths *paths,
                      const GQueue *blocked_links)
{
    lsext_put_number(row, "count", paths->count);
    lsext_put_boolean(row, "exact", paths->is_exact);
    lsext_put_boolean(row, "computed", paths->is_computed);
    lsext_put_integer(row, "metric", paths->metric);
    put_text(ctx, row, "reason", paths->reason);
    lsext_value *rows = lsext_put_array(row, "paths");
    LSEXT_EACH (const lsext_trace, trace, &paths->listed) {
        lsext_value *links = lsext_put_array(rows, NULL);
        LSEXT_FOR (const lsext_step, step, trace->steps) {
            const lsext_hop *hop = step->hop;
            lsext_put_number(links, NULL, lsext_link_position(ctx->page_index, hop->link));
            if (hop->from_lan)
                lsext_put_number(links, NULL, lsext_link_position(ctx->page_index, hop->from_lan));
        }
    }
    rows = lsext_put_array(row, "blocked");
    LSEXT_EACH (const lsext_blocked, blocked, blocked_links)
        put_text(ctx, put_tuple(ctx, rows, blocked->link), NULL, blocked->message);
}

static bool is_router(const lsext_system *system)
{
    return system->is_in_db && !lsext_is_pseudonode(system);
}

typedef struct {
    const graphs_ctx *ctx;
    lsext_query *query;
    LSEXT_SLICE(guint) routers; /* their positions */
} router_pairs;

static void put_answer(lsext_value *rows, guint index, const void *data)
{
    const router_pairs *pairs = data;
    const lsext_html_index *page_index = pairs->ctx->page_index;
    guint from = pairs->routers.items[index / pairs->routers.count];
    guint to = pairs->routers.items[index % pairs->routers.count];
    const lsext_system *source = page_index->systems.items[from],
                       *router = page_index->systems.items[to];
    lsext_query *query = pairs->query;
    if (from == to)
        return;
    query->caveats = lsext_caveats_new(rows->arena);
    lsext_destination destination = lsext_router_destination(query, source, router);
    lsext_paths paths = lsext_find_paths(query, rows->arena, source, &destination, true);
    lsext_value *row = lsext_put_object(rows, NULL);
    lsext_put_number(row, "from", from);
    lsext_put_number(row, "to", to);
    put_labels(pairs->ctx, row, &paths);
    put_text(pairs->ctx, row, "locator",
             destination.locator ? lsext_prefix_text(&destination.locator->ip).text : NULL);
    GQueue blocked = G_QUEUE_INIT;
    if (paths.count == 0)
        blocked = lsext_find_blocked(query, rows->arena, source, &destination, &paths);
    if (!page_can_compute(query, source, router, &paths))
        put_paths(pairs->ctx, row, &paths, &blocked);
    put_caveats(pairs->ctx, row, query->caveats);
}

static void put_answers(const graphs_ctx *ctx, lsext_value *row,
                        const lsext_constraints *constraints)
{
    const lsext_report_input *input = ctx->page_index->input;
    router_pairs *pairs = LSEXT_NEW(row->arena, router_pairs);
    *pairs = (router_pairs){
        .ctx = ctx,
        .query = lsext_query_new(row->arena, lsext_model_prefixes(input->model, input->area_set),
                                 constraints)};
    pairs->query->names_algorithm = pairs->query->names_topology = true;
    LSEXT_RESERVE(row->arena, pairs->routers, ctx->page_index->systems.count);
    for (guint i = 0; i < ctx->page_index->systems.count; i++)
        if (is_router(ctx->page_index->systems.items[i]))
            *LSEXT_NEXT(pairs->routers) = i;
    lsext_put_rows(row, "answers", pairs->routers.count * pairs->routers.count, put_answer, pairs);
}

static void put_arc(const graphs_ctx *ctx, lsext_value *rows, const lsext_arc *arc,
                    lsext_link_resource resource)
{
    lsext_value *tuple = put_tuple(ctx, rows, arc->link);
    lsext_put_number(tuple, NULL, arc->metric);
    lsext_put_bandwidth(tuple, NULL, resource.unused);
    lsext_put_optional(
        tuple, NULL,
        (lsext_optional){resource.member != NULL, resource.member ? resource.member->id : 0});
    lsext_put_number(tuple, NULL, resource.lacks_member);
    lsext_put_number(tuple, NULL, resource.is_taken_as_idle);
    lsext_put_number(tuple, NULL, arc->link->may_be_several);
}

static void put_fad(const graphs_ctx *ctx, lsext_value *areas, const lsext_algorithm *algorithm)
{
    lsext_value *row = lsext_put_object(areas, NULL);
    lsext_put_string(row, "name", algorithm->area->name);
    lsext_put_number(row, "definer",
                     lsext_node_position(ctx->page_index, algorithm->fad_originator));
    lsext_put_number(row, "metric_type", algorithm->fad.metric_type);
    lsext_put_boolean(row, "is_vtn", algorithm->is_vtn);
    lsext_put_string(row, "unknown",
                     algorithm->unknown ? lsext_unknown_fad_text(row->arena, algorithm) : NULL);
}

typedef struct {
    lsext_value *inside, *no_transit, *arcs, *dropped;
    lsext_caveats *caveats;
} graph_lists;

static void put_vertex(const graphs_ctx *ctx, const graph_lists *lists, const lsext_graph *graph,
                       const lsext_node *node)
{
    const lsext_algo_topology *topo = &graph->topo;
    if (!topo->algorithm || lsext_participates(topo->algorithm, node))
        lsext_put_number(lists->inside, NULL, lsext_node_position(ctx->page_index, node));
    if (!lsext_vertex_of(graph, node)->carries_transit)
        lsext_put_number(lists->no_transit, NULL, lsext_node_position(ctx->page_index, node));
    LSEXT_FOR (const lsext_arc, arc, lsext_vertex_of(graph, node)->from) {
        lsext_link_resource resource = lsext_link_resource_of(graph->constraints, topo, arc->link);
        put_arc(ctx, lists->arcs, arc, resource);
        if (!lsext_is_pseudonode(node->system))
            lsext_add_overbooking(lists->caveats, resource.overbooking, node->system,
                                  arc->link->to->system);
    }
    LSEXT_FOR (const lsext_link, link, node->links) {
        lsext_link_status status = lsext_link_eval(graph->constraints, topo, link);
        if (link->topology == topo->mt_id && status.drop_reason != LSEXT_USABLE)
            put_text(ctx, put_tuple(ctx, lists->dropped, link), NULL,
                     lsext_link_status_text(graph->arena, status, &(lsext_link_resource){0}));
    }
}

static void put_graph(lsext_value *rows, guint index, const void *data)
{
    const graphs_ctx *ctx = data;
    const lsext_area_set *area_set = ctx->page_index->input->area_set;
    const lsext_constraints *constraints = &ctx->graphs.items[index];
    guint64 work = 0;
    lsext_caveats *caveats = lsext_caveats_new(rows->arena);
    lsext_value *row = lsext_put_object(rows, NULL), *areas = lsext_put_array(row, "areas");
    graph_lists lists = {lsext_put_array(row, "inside"), lsext_put_array(row, "no_transit"),
                         lsext_put_array(row, "arcs"), lsext_put_array(row, "dropped"), caveats};
    lsext_put_number(row, "algorithm", constraints->algorithm);
    lsext_put_number(row, "topology", constraints->topology);
    LSEXT_EACH (const lsext_area, area, &area_set->areas) {
        const lsext_algorithm *algorithm = lsext_find_algorithm(area, constraints->algorithm);
        const lsext_graph *graph = lsext_graph_new(rows->arena, constraints, area, &work);
        if (algorithm)
            put_fad(ctx, areas, algorithm);
        if (!graph)
            continue;
        lsext_add_area_caveats(caveats, constraints, area_set, area);
        LSEXT_EACH (const lsext_node, node, &area->nodes)
            put_vertex(ctx, &lists, graph, node);
    }
    put_caveats(ctx, row, caveats);
    if (index < ctx->graphs_with_answers)
        put_answers(ctx, row, constraints);
}

/* Lists a graph for each algorithm in each topology that has a link. Returns how many there are,
 * with those past MAX_GRAPHS. */
static guint list_graphs(graphs_ctx *ctx)
{
    bool algorithms[G_MAXUINT8 + 1] = {true};
    bool *topologies = g_new0(bool, G_MAXUINT16 + 1);
    guint count = 0;
    topologies[0] = true;
    LSEXT_EACH (const lsext_area, area, &ctx->page_index->input->area_set->areas) {
        LSEXT_EACH (const lsext_algorithm, algorithm, &area->algorithms)
            algorithms[algorithm->fad.algorithm] = true;
        LSEXT_EACH (const lsext_node, node, &area->nodes)
            LSEXT_FOR (const lsext_link, link, node->links)
                topologies[link->topology] = true;
    }
    ctx->graphs.items =
        lsext_alloc(ctx->page_index->input->arena, MAX_GRAPHS * sizeof(lsext_constraints));
    for (guint topology = 0; topology <= G_MAXUINT16; topology++)
        for (guint algorithm = 0; topologies[topology] && algorithm <= G_MAXUINT8; algorithm++)
            if (algorithms[algorithm] && count++ < MAX_GRAPHS)
                *LSEXT_NEXT(ctx->graphs) =
                    (lsext_constraints){.algorithm = algorithm, .topology = (guint16)topology};
    g_free(topologies);
    return count;
}

void lsext_put_map_graphs(lsext_value *map, const lsext_html_index *page_index)
{
    lsext_arena *arena = page_index->input->arena;
    graphs_ctx *ctx = LSEXT_NEW(arena, graphs_ctx);
    *ctx = (graphs_ctx){.page_index = page_index,
                        .text_positions = lsext_hash_table_new(arena, g_str_hash, g_str_equal),
                        .texts = LSEXT_NEW(arena, GQueue)};
    guint count = list_graphs(ctx);
    guint64 routers = 0;
    for (guint i = 0; i < page_index->systems.count; i++)
        routers += is_router(page_index->systems.items[i]);
    guint answers =
        MIN(MAX_ANSWERS, MAX_ANSWER_WORK / (page_index->link_count + page_index->nodes.count + 1));
    ctx->graphs_with_answers = routers > 1 ? (guint)(answers / (routers * (routers - 1))) : 0;
    lsext_put_rows(map, "graphs", ctx->graphs.count, put_graph, ctx);
    lsext_put_number(map, "graphs_left_out", count - ctx->graphs.count);
    lsext_put_rows(map, "texts", 1, put_texts, ctx);
}
