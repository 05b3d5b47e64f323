/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The report `algorithms`: each Flex-Algo's winning FAD, routers, dropped links and partitions. */
#include "report/common/rows.h"

#include "analysis/check/checks_private.h"

static void put_color_rules(lsext_value *definition, const char *suffix,
                            const lsext_color_rules *rules)
{
    lsext_arena *arena = definition->arena;
    lsext_put_colors(definition, lsext_printf(arena, "exclude%s", suffix), &rules->exclude);
    lsext_put_colors(definition, lsext_printf(arena, "include_any%s", suffix), &rules->include_any);
    lsext_put_colors(definition, lsext_printf(arena, "include_all%s", suffix), &rules->include_all);
}

static void put_definition(lsext_value *row, const lsext_algorithm *algorithm)
{
    static const char *const metrics[] = {
        [LSEXT_METRIC_IGP] = "IGP", [LSEXT_METRIC_DELAY] = "delay", [LSEXT_METRIC_TE] = "TE"};
    const lsext_fad *fad = &algorithm->fad;
    lsext_value *definition = lsext_put_object(row, "definition");
    lsext_put_system(definition, "defined_by", algorithm->fad_originator->system);
    lsext_put_number(definition, "priority", fad->priority);
    lsext_put_number(definition, "metric_type", fad->metric_type)->shown =
        fad->metric_type < G_N_ELEMENTS(metrics) ? metrics[fad->metric_type] : NULL;
    lsext_put_number(definition, "calculation_type", fad->calculation_type);
    lsext_put_boolean(definition, "uses_prefix_metric", fad->uses_prefix_metric);
    put_color_rules(definition, "", &fad->colors);
    put_color_rules(definition, "_reverse", &fad->reverse_colors);
    lsext_value *srlgs = lsext_put_array(definition, "exclude_srlgs");
    LSEXT_FOR (const guint32, srlg, fad->exclude_srlgs)
        lsext_put_number(srlgs, NULL, *srlg);
    lsext_put_bandwidth(definition, "min_mbps", fad->min_bandwidth);
    lsext_put_optional(definition, "max_delay_us", fad->max_delay);
    lsext_put_string(definition, "unknown", algorithm->unknown);
    lsext_put_frames(definition, &algorithm->frames);
}

typedef struct {
    const lsext_partition_graph *graph;
    LSEXT_SLICE(const lsext_link *) links;
} link_list;

static void put_link(lsext_value *links, guint index, const void *data)
{
    const link_list *list = data;
    const lsext_link *link = list->links.items[index];
    lsext_prune_reason reason = lsext_drop_reason_in(list->graph, link);
    lsext_value *row = lsext_put_object(links, NULL);
    lsext_put_system(row, "node", link->from->system);
    lsext_put_system(row, "neighbor", link->to->system);
    lsext_put_link_id(row, "local_id", &link->descriptors.local);
    lsext_put_address(row, "local_address", lsext_end_address(&link->descriptors.local));
    lsext_put_number(row, "topology", link->topology);
    lsext_put_string(row, "reason", lsext_prune_reason_name(reason))->shown =
        lsext_prune_reason_text(reason);
    lsext_put_frames(row, &link->frames);
}

static void put_links(lsext_value *row, const char *key, const lsext_partition_graph *graph,
                      const GQueue *links)
{
    link_list *list = LSEXT_NEW(row->arena, link_list);
    list->graph = graph;
    LSEXT_RESERVE(row->arena, list->links, links->length);
    LSEXT_EACH (const lsext_link, link, links)
        *LSEXT_NEXT(list->links) = link;
    lsext_put_rows(row, key, links->length, put_link, list)->number = links->length;
}

static GQueue dropped_links(lsext_arena *arena, const lsext_partition_graph *graph)
{
    GQueue dropped = G_QUEUE_INIT;
    LSEXT_EACH (const lsext_node, node, &graph->topo.area->nodes) {
        LSEXT_FOR (const lsext_link, link, node->links) {
            lsext_prune_reason reason = lsext_drop_reason_in(graph, link);
            if (!node->is_unreachable && reason != LSEXT_KEPT && reason != LSEXT_PRUNED_TOPOLOGY)
                lsext_push(arena, &dropped, link);
        }
    }
    return dropped;
}

/* Returns the status. */
static const char *put_partitions(lsext_partition_ctx *ctx, lsext_value *row,
                                  const lsext_partition_graph *graph)
{
    const lsext_partitioning *found = lsext_find_partitions(ctx, graph);
    lsext_value *partitions = lsext_put_array(row, "partitions");
    LSEXT_EACH (const lsext_partition, partition, &found->partitions) {
        lsext_value *routers = lsext_put_array(partitions, NULL);
        LSEXT_EACH (const lsext_node, router, &partition->routers)
            lsext_put_id(routers, NULL, router->system);
    }
    lsext_put_boolean(row, "split_in_algorithm_0", found->is_split_in_algorithm_0);
    lsext_put_boolean(row, "joined_in_other_level", found->is_joined_in_other_level);
    GQueue joining = G_QUEUE_INIT, dropped = dropped_links(&ctx->arena, graph);
    if (found->partitions.length > 1)
        joining = lsext_find_joining_links(ctx, found)->links;
    put_links(row, "joining_links", graph, &joining);
    put_links(row, "dropped_links", graph, &dropped);
    return found->partitions.length > 1 ? "partitioned"
           : found->partitions.length   ? "connected"
                                        : "unused";
}

static void put_uncomputed(lsext_value *row)
{
    static const char *const keys[] = {"partitions", "split_in_algorithm_0",
                                       "joined_in_other_level", "joining_links", "dropped_links"};
    for (guint i = 0; i < G_N_ELEMENTS(keys); i++)
        lsext_put_string(row, keys[i], NULL);
}

/* An algorithm that nobody defines has no `fad_originator`. */
static void put_graph(lsext_partition_ctx *ctx, lsext_value *rows,
                      const lsext_partition_graph *graph)
{
    const lsext_algo_topology *topo = &graph->topo;
    const lsext_algorithm *algorithm = topo->algorithm;
    const lsext_area *area = topo->area;
    bool is_computed = algorithm->fad_originator && !algorithm->unknown;
    lsext_value *row = lsext_put_object(rows, NULL);
    row->shown = lsext_algo_topology_text(row->arena, topo);
    lsext_put_number(row, "algorithm", algorithm->fad.algorithm);
    lsext_put_domain(row, area->domain);
    lsext_put_string(row, "area", area->address)->shown = area->name;
    lsext_put_optional(row, "topology",
                       (lsext_optional){topo->mt_id != LSEXT_ANY_TOPOLOGY, topo->mt_id})
        ->shown = topo->mt_id == LSEXT_ANY_TOPOLOGY ? "any" : NULL;
    lsext_put_string(row, "data_plane", algorithm->is_ip ? "ip" : "sr")->shown =
        algorithm->is_ip ? "IP" : "SR";
    lsext_put_boolean(row, "vtn", algorithm->is_vtn && !algorithm->is_ip);
    lsext_put_boolean(row, "listed", algorithm->is_listed);
    lsext_value *status =
        lsext_put_string(row, "status", algorithm->fad_originator ? "not-computed" : "undefined");
    lsext_put_boolean(row, "certain", !area->is_incomplete && !area->is_split);
    if (algorithm->fad_originator)
        put_definition(row, algorithm);
    else
        lsext_put_string(row, "definition", NULL);

    lsext_frames frames = {0};
    lsext_frames_join(row->arena, &frames, &algorithm->frames);
    lsext_value *routers = lsext_put_array(row, "routers");
    LSEXT_EACH (const lsext_node, node, &area->nodes) {
        if (!lsext_is_router_of(graph, node))
            continue;
        lsext_put_id(routers, NULL, node->system);
        if (!algorithm->fad_originator)
            lsext_frames_join(row->arena, &frames, &node->frames);
    }
    routers->shown = lsext_printf(row->arena, "%u", routers->items.length);
    if (is_computed)
        status->text = put_partitions(ctx, row, graph);
    else
        put_uncomputed(row);
    lsext_put_frames(row, &frames);
}

static void put_algorithm(lsext_partition_ctx *ctx, lsext_value *rows,
                          const lsext_algorithm *algorithm)
{
    GQueue graphs = G_QUEUE_INIT;
    lsext_add_graphs_of(rows->arena, algorithm, &graphs);
    LSEXT_EACH (const lsext_partition_graph, graph, &graphs)
        put_graph(ctx, rows, graph);
}

/* RFC 9350, 5.3: a router that has no FAD for an algorithm must not list it. */
static void put_if_listed(lsext_partition_ctx *ctx, lsext_value *rows, const lsext_area *area,
                          guint number, bool is_ip)
{
    lsext_algorithm undefined = {
        .area = area, .fad.algorithm = (guint8)number, .is_listed = true, .is_ip = is_ip};
    LSEXT_EACH (const lsext_node, node, &area->nodes) {
        if (lsext_is_live_router(node) && lsext_lists_algorithm(&undefined, node)) {
            put_graph(ctx, rows,
                      &(lsext_partition_graph){.topo = {area, LSEXT_ANY_TOPOLOGY, &undefined}});
            return;
        }
    }
}

static void put_number_in(lsext_partition_ctx *ctx, lsext_value *rows, const lsext_area *area,
                          guint number, lsext_findings *notes)
{
    const lsext_algorithm *algorithm = lsext_find_algorithm(area, number);
    if (!algorithm) {
        put_if_listed(ctx, rows, area, number, false);
        put_if_listed(ctx, rows, area, number, true);
        return;
    }
    if (algorithm->is_listed || algorithm->is_vtn || !algorithm->ip)
        put_algorithm(ctx, rows, algorithm);
    if (algorithm->ip)
        put_algorithm(ctx, rows, algorithm->ip);
    lsext_note_unknown_fad(algorithm, notes);
}

/* The routers of the area whose links count by their plain values, which real routers would not
 * read (RFC 9350, 12). */
static guint count_plain_routers(const lsext_area *area)
{
    guint count = 0;
    LSEXT_EACH (const lsext_node, node, &area->nodes) {
        bool is_plain = false;
        LSEXT_FOR (const lsext_link, link, node->links) {
            const lsext_app_link_attrs *flex = link->attrs.flex;
            is_plain |= !link->attrs.has_asla && (flex->colors.count || flex->srlgs.count ||
                                                  flex->te_metric.known || flex->min_delay.known);
        }
        count += is_plain && !node->is_unreachable;
    }
    return count;
}

static void build(const lsext_report_input *input, lsext_value *root)
{
    const lsext_request *request = input->request;
    if (request->given & LSEXT_OPTION_ALGO && request->algorithm == 0) {
        g_string_assign(input->error, "Algorithm 0 is no Flex-Algo; the report topology shows it");
        return;
    }
    lsext_value *rows = lsext_put_array(root, "algorithms");
    lsext_value *caveats = lsext_put_array(root, "caveats"),
                *notes = lsext_put_array(root, "notes");
    lsext_findings unknowns = {0};
    lsext_partition_ctx ctx = {0};
    guint plain_routers = 0;
    LSEXT_EACH (const lsext_area, area, &input->area_set->areas) {
        guint before = rows->items.length;
        for (guint number = LSEXT_FIRST_FLEX_ALGO; number <= LSEXT_LAST_FLEX_ALGO; number++)
            if (!request->algorithm || number == request->algorithm)
                put_number_in(&ctx, rows, area, number, &unknowns);
        if (rows->items.length > before)
            plain_routers += count_plain_routers(area);
    }
    lsext_put_caveat(caveats, plain_routers,
                     "Routers that send no ASLA, whose plain link attributes are used here though "
                     "Flex-Algo (RFC 9350) would not use them");
    LSEXT_EACH (const lsext_finding, finding, &unknowns.list)
        lsext_put_finding(notes, finding);
    lsext_findings_clear(&unknowns);
    lsext_partition_ctx_clear(&ctx);
}

/* A cell's text is escaped already. */
static void print_value(GString *out, const char *heading, const lsext_value *value)
{
    g_string_append_printf(out, "  %s: %s\n", heading, lsext_cell_text(value->arena, value));
}

static void print_definition(GString *out, const lsext_value *definition)
{
    static const lsext_column lines[] = {
        {"Defined by", "defined_by"},
        {"Priority", "priority"},
        {"Metric", "metric_type"},
        {"Calculation type", "calculation_type"},
        {"Prefix metric (M flag)", "uses_prefix_metric"},
        {"Exclude", "exclude"},
        {"Include-Any", "include_any"},
        {"Include-All", "include_all"},
        {"Reverse Exclude", "exclude_reverse"},
        {"Reverse Include-Any", "include_any_reverse"},
        {"Reverse Include-All", "include_all_reverse"},
        {"Exclude SRLGs", "exclude_srlgs"},
        {"Minimum bandwidth", "min_mbps"},
        {"Maximum delay (us)", "max_delay_us"},
        {"Unknown to lsext", "unknown"},
    };
    for (guint i = 0; i < G_N_ELEMENTS(lines); i++) {
        const lsext_value *value = lsext_get(definition, lines[i].key);
        if (value->kind != LSEXT_NULL && (value->kind != LSEXT_ARRAY || value->items.length))
            print_value(out, lines[i].heading, value);
    }
}

static void print_routers(GString *out, const lsext_value *row)
{
    const lsext_value *partitions = lsext_get(row, "partitions");
    lsext_value routers = *lsext_get(row, "routers");
    routers.shown = NULL;
    guint number = 0;
    if (partitions->items.length < 2)
        print_value(out, "Routers", &routers);
    else
        LSEXT_EACH (const lsext_value, partition, &partitions->items)
            print_value(out, lsext_text_of("Partition %u", ++number).text, partition);
    if (lsext_get(row, "split_in_algorithm_0")->number)
        lsext_print_line(out, "  These routers are not all connected in algorithm 0 either.");
    if (lsext_get(row, "joined_in_other_level")->number)
        lsext_print_line(
            out, "  The routers that it cuts off here reach each other in their other level.");
    if (!lsext_get(row, "listed")->number && routers.items.length)
        lsext_print_line(out,
                         "  No router lists it, so those that send no list are taken to be in it.");
    if (!lsext_get(row, "certain")->number)
        lsext_print_line(out, "  This is not certain; see the notes.");
}

static void print_algorithm(GString *out, const lsext_value *row)
{
    static const lsext_column columns[] = {
        {"Router", "node"},       {"Neighbour", "neighbor"},
        {"Link", "local_id"},     {"Address", "local_address"},
        {"Topology", "topology"}, {"Frames", "frames"},
        {"The link", "reason"},   {0},
    };
    const lsext_value *definition = lsext_get(row, "definition");
    g_string_append_c(out, '\n');
    lsext_print_line(out, "%s", row->shown);
    if (definition->kind == LSEXT_NULL)
        lsext_print_line(out, "  No reachable router of the area defines it.");
    else
        print_definition(out, definition);
    print_routers(out, row);
    if (lsext_get(row, "joining_links")->number)
        lsext_print_table(out, "Dropped links that would join the partitions",
                          lsext_get(row, "joining_links"), columns);
    if (lsext_get(row, "dropped_links")->number)
        lsext_print_table(out, "Dropped links", lsext_get(row, "dropped_links"), columns);
}

static void print(GString *out, const lsext_value *root)
{
    static const lsext_column columns[] = {
        {"Algorithm", "algorithm"},   {"Level", "area"},    {"Topology", "topology"},
        {"Data plane", "data_plane"}, {"VTN", "vtn"},       {"Routers", "routers"},
        {"Frames", "frames"},         {"Status", "status"}, {0},
    };
    const lsext_value *rows = lsext_get(root, "algorithms");
    lsext_print_table(out, "Flex-Algos", rows, columns);
    LSEXT_EACH (const lsext_value, row, &rows->items)
        print_algorithm(out, row);
    lsext_print_caveats(out, root);
}

const lsext_report lsext_algorithms_report = {
    .name = "algorithms",
    .title = "Flex-Algos",
    .summary = "Flex-Algos, with their dropped links and partitions",
    .parts = LSEXT_KEEP_TED,
    .notes_gaps = true,
    .options = LSEXT_DATABASE_OPTIONS | LSEXT_OPTION_ALGO,
    .build = build,
    .print = print};
