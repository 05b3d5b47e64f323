/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The `routes` report: one router's metric and next hops to each of the others. */
#include "report/routing/path_rows.h"

#include "analysis/forwarding/routes.h"

#define REASONS_SHOWN 10

static lsext_value *put_next_hop(lsext_value *hops, const lsext_router_route *route, guint index)
{
    lsext_step step = lsext_step_toward(route->query, &route->destination, route->is_assumed,
                                        &route->route, route->hops.items[index]);
    return lsext_put_hop(hops, &step);
}

static void put_route(lsext_value *routes, const void *item)
{
    const lsext_router_route *route = item;
    lsext_value *row = lsext_put_object(routes, NULL);
    lsext_put_system(row, "node", route->destination.router);
    lsext_put_integer(row, "metric", route->metric);
    lsext_put_destination(row, &route->destination);
    lsext_value *hops = lsext_put_array(row, "next_hops");
    for (guint i = 0; i < route->hops.count; i++)
        put_next_hop(hops, route, i);
    lsext_put_frames(row, &route->destination.router->frames);
}

/* The table has a row for each next hop, where JSON has one object for each route. */
static void put_table_rows(lsext_value *lines, const void *item)
{
    const lsext_router_route *route = item;
    const lsext_prefix *locator = route->destination.locator;
    for (guint i = 0; i < route->hops.count; i++) {
        lsext_value *line = put_next_hop(lines, route, i);
        lsext_put_id(line, "destination", route->destination.router);
        lsext_put_integer(line, "distance", route->metric);
        lsext_put_prefix(line, "locator", locator ? &locator->ip : NULL);
    }
}

static void put_routers(lsext_value *root, const char *key, const GQueue *missing)
{
    lsext_value *ids = lsext_put_array(root, key);
    LSEXT_EACH (const lsext_missing_route, route, missing)
        lsext_put_id(ids, NULL, route->router);
}

static void put_reasons(lsext_value *rows, const GQueue *missing)
{
    LSEXT_EACH (const lsext_missing_route, route, missing) {
        lsext_value *row = route->reason ? lsext_put_object(rows, NULL) : NULL;
        if (row) {
            lsext_put_system(row, "node", route->router);
            lsext_put_string(row, "reason", route->reason);
        }
    }
}

static void build(const lsext_report_input *input, lsext_value *root)
{
    const lsext_system *source;
    lsext_query *query = lsext_query_of(input, &source);
    if (!query)
        return;
    lsext_routes routes = lsext_find_routes(query, source, input->error);
    lsext_put_query(root, source, query->constraints);
    lsext_put_list(root, "routes", lsext_memdup(input->arena, &routes.routes, sizeof routes.routes),
                   input->request->format == LSEXT_AS_JSON ? put_route : put_table_rows);
    put_routers(root, "unreachable", &routes.unreachable);
    put_routers(root, "not_computed", &routes.not_computed);
    lsext_put_string(root, "reason", routes.reason);
    lsext_value *reasons = lsext_put_array(root, "reasons");
    put_reasons(reasons, &routes.not_computed);
    put_reasons(reasons, &routes.unreachable);
    lsext_put_query_notes(root, query, routes.is_complete);
}

static void print_reasons(GString *out, const GQueue *reasons)
{
    const char *last = NULL;
    guint shown = 0;
    LSEXT_EACH (const lsext_value, row, reasons) {
        const char *reason = lsext_get(row, "reason")->text;
        if (g_strcmp0(reason, last) != 0 && shown++ < REASONS_SHOWN)
            lsext_print_line(out, "%s", last = reason);
    }
    if (shown > REASONS_SHOWN)
        lsext_print_line(out, "and %u more, which json lists", shown - REASONS_SHOWN);
}

static void print_routers(GString *out, const char *title, const lsext_value *routers)
{
    if (routers->items.length)
        g_string_append_printf(out, "\n%s: %s\n", title, lsext_cell_text(routers->arena, routers));
}

static void print(GString *out, const lsext_value *root)
{
    static const lsext_column columns[] = {
        {"Destination", "destination"},
        {"Locator", "locator"},
        {"Metric", "distance"},
        {"Next hop", "neighbor"},
        {"Its address", "neighbor_address"},
        {"Link", "local_id"},
        {"Label", "label"},
        {"Member", "member_id"},
        {"Frames", "frames"},
        {0},
    };
    lsext_print_used_columns(out,
                             lsext_printf(root->arena, "Routes of %s%s",
                                          lsext_get(root, "source")->shown, lsext_query_text(root)),
                             lsext_get(root, "routes"), columns);
    print_routers(out, "Unreachable", lsext_get(root, "unreachable"));
    print_routers(out, "Not computed", lsext_get(root, "not_computed"));
    print_reasons(out, &lsext_get(root, "reasons")->items);
    lsext_print_caveats(out, root);
}

const lsext_report lsext_routes_report = {.name = "routes",
                                          .title = "Routes",
                                          .summary =
                                              "a router's next hops and labels to the others",
                                          .parts = LSEXT_KEEP_TED | LSEXT_KEEP_PREFIXES,
                                          .routers = 1,
                                          .options = LSEXT_PATH_OPTIONS,
                                          .reads = LSEXT_READS_PORTS | LSEXT_READS_FLEXE,
                                          .notes_gaps = true,
                                          .build = build,
                                          .print = print};
