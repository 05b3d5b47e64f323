/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The rules that the routers of a Flex-Algo can all reach each other within it. Those that it cuts
 * off cannot be reached through another area either (RFC 9350, 13.1). A VTN's topology is what its
 * Flex-Algo leaves after pruning (draft-zhu-lsr-isis-sr-vtn-flexalgo-05, 2). */
#include "analysis/check/checks_private.h"

#define NAMES_SHOWN 4
#define PARTITIONS_SHOWN 4
#define LINKS_SHOWN 4

GQueue lsext_checked_graphs(lsext_arena *arena, const lsext_area *area)
{
    GQueue graphs = G_QUEUE_INIT;
    LSEXT_EACH (const lsext_algorithm, algorithm, &area->algorithms) {
        if (algorithm->is_vtn)
            *LSEXT_APPEND(arena, &graphs, lsext_partition_graph) =
                (lsext_partition_graph){{area, LSEXT_ANY_TOPOLOGY, algorithm}, .as_vtn = true};
        else if (algorithm->is_listed && !algorithm->unknown)
            lsext_add_graphs_of(arena, algorithm, &graphs);
        if (algorithm->ip && !algorithm->unknown)
            lsext_add_graphs_of(arena, algorithm->ip, &graphs);
    }
    return graphs;
}

static void describe_routers(GString *text, const GQueue *routers)
{
    guint shown = 0;
    LSEXT_EACH (const lsext_node, router, routers) {
        if (shown == NAMES_SHOWN) {
            g_string_append_printf(text, " and %u more", routers->length - shown);
            break;
        }
        g_string_append_printf(text, "%s%s", shown++ ? ", " : "", router->system->name);
    }
}

static void describe_partitions(GString *text, const GQueue *partitions)
{
    guint shown = 0;
    g_string_append_printf(text, " is split in %u: ", partitions->length);
    LSEXT_EACH (const lsext_partition, partition, partitions) {
        g_string_append(text, shown ? "; " : "");
        if (shown++ == PARTITIONS_SHOWN) {
            g_string_append(text, "and others");
            break;
        }
        describe_routers(text, &partition->routers);
    }
}

/* A link that is dropped both ways for one reason is named once: by its router on a LAN, and else
 * by the end with the lower ID. */
static bool is_named_by_reverse(const lsext_partition_graph *graph, const lsext_link *link)
{
    if (lsext_is_pseudonode(link->from->system)) {
        lsext_links back = lsext_links_to(link->to, link->from);
        LSEXT_FOR (const lsext_link, other, back)
            if (lsext_drop_reason_in(graph, other) == lsext_drop_reason_in(graph, link))
                return true;
        return false;
    }
    return link->reverse && !lsext_is_pseudonode(link->to->system) &&
           link->from->system->id > link->to->system->id &&
           lsext_drop_reason_in(graph, link->reverse) == lsext_drop_reason_in(graph, link);
}

/* By its own descriptors. Its circuit's may come from another area, whose changes `events` does not
 * follow for this one. */
static const char *dropped_link_text(lsext_arena *arena, const lsext_partition_graph *graph,
                                     const lsext_link *link)
{
    lsext_circuit alone = {
        .from = link->from->system, .to = link->to->system, .descriptors = link->descriptors};
    return lsext_printf(arena, "%s %s", lsext_circuit_text(arena, &alone),
                        lsext_prune_reason_text(lsext_drop_reason_in(graph, link)));
}

static void describe_links(GString *text, const lsext_joining_links *joining)
{
    const lsext_partition_graph *graph = &joining->partitioning->graph;
    lsext_arena scratch = {0};
    GHashTable *circuits = lsext_hash_table_new(&scratch, NULL, NULL);
    guint count = 0;
    LSEXT_EACH (const lsext_link, link, &joining->links)
        if (!is_named_by_reverse(graph, link) && g_hash_table_add(circuits, link->circuit) &&
            ++count <= LINKS_SHOWN)
            g_string_append_printf(text, "%s%s",
                                   count > 1 ? "; " : ". Dropped links that would join them: ",
                                   dropped_link_text(&scratch, graph, link));
    if (count > LINKS_SHOWN)
        g_string_append_printf(text, "; and %u more", count - LINKS_SHOWN);
    lsext_arena_clear(&scratch);
}

static lsext_severity severity_of(const lsext_area_set *area_set,
                                  const lsext_partition_graph *graph, const GQueue *cut_off)
{
    /* Another FAD may be in what the capture lacks, or hold in another part of the area. */
    if (!graph->as_vtn)
        return lsext_warning_unless(graph->topo.area->is_incomplete || graph->topo.area->is_split);
    /* A partition whose nodes and neighbours are all known in full is cut off for certain. */
    bool is_in_doubt = true;
    LSEXT_EACH (const lsext_partition, partition, cut_off)
        is_in_doubt &= partition->is_in_doubt;
    return lsext_vtn_severity(area_set, is_in_doubt);
}

static void add_member_frames(const lsext_partition_graph *graph, lsext_finding *finding,
                              lsext_findings *findings)
{
    const lsext_algorithm *vtn = graph->topo.algorithm;
    LSEXT_EACH (const lsext_node, node, &vtn->area->nodes) {
        if (!lsext_is_router_of(graph, node))
            continue;
        if (!lsext_has_vtn_member(vtn, node->members))
            lsext_finding_add_frames(findings, finding, &node->frames);
        LSEXT_FOR (const lsext_member, member, node->members)
            if (lsext_vtn_selects(vtn, member))
                lsext_finding_add_frames(findings, finding, &member->frames);
    }
}

static void report(const lsext_area_set *area_set, const lsext_joining_links *joining,
                   const GQueue *cut_off, lsext_findings *findings)
{
    const lsext_partition_graph *graph = &joining->partitioning->graph;
    const lsext_algorithm *algorithm = graph->topo.algorithm;
    GString *text =
        g_string_new(graph->as_vtn ? lsext_vtn_text(&findings->arena, algorithm)
                                   : lsext_algo_topology_text(&findings->arena, &graph->topo));
    describe_partitions(text, cut_off);
    describe_links(text, joining);
    lsext_finding *finding = lsext_add_finding(
        findings, graph->as_vtn ? LSEXT_CHECK_VTN_PARTITIONED : LSEXT_CHECK_ALGORITHM_PARTITIONED,
        severity_of(area_set, graph, cut_off), "%s", text->str);
    g_string_free(text, TRUE);
    lsext_finding_set_routers(finding, algorithm->fad.algorithm, NULL, NULL);
    LSEXT_EACH (const lsext_link, link, &joining->links)
        lsext_finding_add_frames(findings, finding, &link->frames);
    if (graph->as_vtn) {
        add_member_frames(graph, finding, findings);
        return;
    }
    lsext_finding_set_part(finding, 0, (guint32)graph->topo.mt_id << 1 | algorithm->is_ip);
    lsext_finding_add_frames(findings, finding, &algorithm->frames);
}

/* RFC 9350, 13: a router that does not participate is pruned, so its members carry nothing. */
static void note_absent_routers(const lsext_partition_graph *graph, lsext_findings *findings)
{
    const lsext_algorithm *vtn = graph->topo.algorithm;
    LSEXT_EACH (const lsext_node, node, &vtn->area->nodes)
        if (!lsext_participates(vtn, node) && lsext_is_router_of(graph, node))
            lsext_finding_add_frames(
                findings,
                lsext_add_finding(findings, LSEXT_CHECK_VTN_ROUTER_ABSENT, LSEXT_NOTE,
                                  "%s has members in %s, but does not list its algorithm",
                                  node->system->name, lsext_vtn_text(&findings->arena, vtn)),
                &node->frames);
}

void lsext_check_partitions(const lsext_area_set *area_set, const lsext_area *area,
                            lsext_findings *findings, lsext_partition_ctx *ctx)
{
    lsext_arena *arena = &ctx->arena;
    GQueue graphs = lsext_checked_graphs(arena, area);
    LSEXT_EACH (const lsext_partition_graph, graph, &graphs) {
        if (graph->as_vtn)
            note_absent_routers(graph, findings);
        const lsext_partitioning *found = lsext_find_partitions(ctx, graph);
        GQueue cut_off = G_QUEUE_INIT;
        LSEXT_EACH (const lsext_partition, partition, &found->partitions)
            if (partition->is_cut_off)
                lsext_push(arena, &cut_off, partition);
        if (cut_off.length && !found->is_joined_in_other_level)
            report(area_set, lsext_find_joining_links(ctx, found), &cut_off, findings);
    }
}
