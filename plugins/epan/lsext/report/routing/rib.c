/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The `rib` report: one router's routing table. */
#include "report/routing/path_rows.h"

#include "analysis/rib/rib.h"

#define ADVERTISERS_SHOWN 4

static void put_route_head(lsext_value *row, const lsext_rib_entry *entry, const char *prefix)
{
    lsext_put_string(row, "prefix", prefix);
    lsext_put_integer(row, "metric", lsext_route_metric(&entry->route));
    lsext_put_string(row, "type", lsext_route_type(&entry->route));
}

static const char *prefix_text(lsext_arena *arena, const lsext_rib_entry *entry)
{
    lsext_ip_prefix prefix = lsext_prefix_of(&entry->route, entry->is_ipv6);
    return lsext_strdup(arena, lsext_prefix_text(&prefix).text);
}

static void put_advertisers(lsext_value *row, const lsext_route *route, guint most)
{
    lsext_advertisers listed = {route->winners.items, MIN(route->winners.count, most)};
    lsext_value *ids = lsext_put_array(row, "advertised_by");
    lsext_frames frames = {0};
    LSEXT_FOR (const lsext_advertiser, winner, listed) {
        if (winner == route->winners.items || winner[-1].node->system != winner->node->system)
            lsext_put_id(ids, NULL, winner->node->system);
        if (winner->prefix)
            lsext_frames_add(row->arena, &frames, winner->prefix->frame);
        else
            lsext_frames_join(row->arena, &frames, &winner->node->frames);
    }
    if (listed.count < route->winners.count)
        ids->shown = lsext_printf(row->arena, "%s and %u more", lsext_cell_text(row->arena, ids),
                                  route->winners.count - listed.count);
    lsext_put_frames(row, &frames);
}

static void put_route(lsext_value *routes, guint index, const void *data)
{
    const lsext_rib *rib = data;
    const lsext_rib_entry found = lsext_rib_entry_at(rib, index, routes->arena), *entry = &found;
    const lsext_advertiser *first = entry->route.winners.items;
    guint level = first->node->domain->level;
    lsext_value *row = lsext_put_object(routes, NULL);
    put_route_head(row, entry, prefix_text(row->arena, entry));
    lsext_put_optional(
        row, "external_metric",
        (lsext_optional){first->prefix && first->prefix->has_external_metric, first->metric});
    lsext_put_optional(row, "level", (lsext_optional){level != 0, level});
    lsext_put_number(row, "topology", first->graph->topo.mt_id);
    lsext_put_boolean(row, "local", entry->is_local);
    put_advertisers(row, &entry->route, G_MAXUINT);
    lsext_value *hops = lsext_put_array(row, "next_hops");
    for (guint i = 0; i < entry->hops.count; i++) {
        lsext_step step = lsext_rib_step(rib, entry, entry->hops.items[i]);
        lsext_put_hop(hops, &step);
    }
}

/* The table has a row for each next hop. */
static void put_table_rows(lsext_value *lines, guint index, const void *data)
{
    const lsext_rib *rib = data;
    const lsext_rib_entry found = lsext_rib_entry_at(rib, index, lines->arena), *entry = &found;
    const char *prefix = prefix_text(lines->arena, entry);
    for (guint i = 0; i < MAX(entry->hops.count, 1); i++) {
        lsext_value *line = lsext_put_object(lines, NULL);
        put_route_head(line, entry, prefix);
        if (entry->hops.count) {
            lsext_step step = lsext_rib_step(rib, entry, entry->hops.items[i]);
            lsext_put_next_hop(line, &step);
        } else {
            lsext_put_string(line, "neighbor", entry->is_local ? "local" : "not known");
        }
        put_advertisers(line, &entry->route, ADVERTISERS_SHOWN);
    }
}

static void build(const lsext_report_input *input, lsext_value *root)
{
    const lsext_request *request = input->request;
    const lsext_system *router;
    lsext_query *query = lsext_query_of(input, &router);
    if (!query)
        return;
    lsext_rib_filter filter = {request->prefix, request->is_address};
    const lsext_rib *rib =
        lsext_rib_of(query, router, request->given & LSEXT_OPTION_PREFIX ? &filter : NULL);
    lsext_put_system(root, "source", router);
    lsext_put_number(root, "algorithm", request->algorithm);
    lsext_put_optional(root, "topology",
                       (lsext_optional){query->names_topology, request->topology});
    lsext_put_rows(root, "routes", rib->keys.count,
                   request->format == LSEXT_AS_JSON ? put_route : put_table_rows, rib);
    lsext_put_string(root, "reason", rib->reason);
    lsext_put_query_notes(root, query, rib->is_complete);
}

static void print(GString *out, const lsext_value *root)
{
    static const lsext_column columns[] = {
        {"Prefix", "prefix"},
        {"Metric", "metric"},
        {"Type", "type"},
        {"Next hop", "neighbor"},
        {"Its address", "neighbor_address"},
        {"Link", "local_id"},
        {"Label", "label"},
        {"Frames", "frames"},
        {"Advertised by", "advertised_by"},
        {0},
    };
    const char *reason = lsext_get(root, "reason")->text;
    lsext_print_used_columns(out,
                             lsext_printf(root->arena, "Routing table of %s%s",
                                          lsext_get(root, "source")->shown, lsext_query_text(root)),
                             lsext_get(root, "routes"), columns);
    if (reason)
        lsext_print_line(out, "%s", reason);
    lsext_print_caveats(out, root);
}

const lsext_report lsext_rib_report = {.name = "rib",
                                       .title = "Routing Table",
                                       .summary = "a router's route to each prefix",
                                       .parts = LSEXT_KEEP_TED | LSEXT_KEEP_PREFIXES,
                                       .routers = 1,
                                       .is_about_router = true,
                                       .options = LSEXT_RIB_OPTIONS | LSEXT_OPTION_PREFIX,
                                       .reads = LSEXT_READS_PORTS | LSEXT_READS_FLEXE,
                                       .notes_gaps = true,
                                       .build = build,
                                       .print = print};
