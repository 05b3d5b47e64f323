/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The `routes` report: one router's metric and next hops to each of the others. */
#include "report/routing/path_rows.h"

#include "analysis/routing/routes.h"

static lsext_value *put_next_hop(lsext_value *hops, const lsext_route *route, const lsext_hop *hop)
{
    lsext_hop labelled = lsext_labelled_hop(route, hop);
    return lsext_put_hop(hops, &labelled);
}

static void put_route(lsext_value *routes, const void *item)
{
    const lsext_route *route = item;
    lsext_value *row = lsext_put_object(routes, NULL);
    lsext_put_system(row, "node", route->router);
    lsext_put_integer(row, "metric", route->metric);
    lsext_put_locator(row, &route->sids);
    lsext_value *hops = lsext_put_array(row, "next_hops");
    LSEXT_EACH (const lsext_hop, hop, &route->next_hops)
        put_next_hop(hops, route, hop);
    lsext_put_frames(row, &route->router->frames);
}

/* The table has a row for each next hop, where JSON has one object for each route. */
static void put_table_rows(lsext_value *lines, const void *item)
{
    const lsext_route *route = item;
    LSEXT_EACH (const lsext_hop, hop, &route->next_hops) {
        lsext_value *line = put_next_hop(lines, route, hop);
        lsext_put_id(line, "destination", route->router);
        lsext_put_integer(line, "distance", route->metric);
        lsext_put_locator(line, &route->sids);
    }
}

static void put_routers(lsext_value *root, const char *key, const GQueue *routers)
{
    lsext_value *ids = lsext_put_array(root, key);
    LSEXT_EACH (const lsext_system, router, routers)
        lsext_put_id(ids, NULL, router);
}

static void build(const lsext_report_input *input, lsext_value *root)
{
    lsext_spf_ctx *spf = lsext_spf_ctx_of(input);
    if (!spf)
        return;
    lsext_routes routes = lsext_find_routes(spf, input->error);
    lsext_put_query(root, spf);
    lsext_put_list(root, "routes", lsext_memdup(input->arena, &routes.routes, sizeof routes.routes),
                   input->request->format == LSEXT_AS_JSON ? put_route : put_table_rows);
    put_routers(root, "unreachable", &routes.unreachable);
    put_routers(root, "not_computed", &routes.not_computed);
    lsext_put_string(root, "reason", routes.reason);
    lsext_put_caveats(lsext_put_array(root, "caveats"), spf->caveats);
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
        {"Link", "local_id"},
        {"Address", "local_address"},
        {"Label", "label"},
        {"Member", "member_id"},
        {"Frames", "frames"},
        {0},
    };
    const char *reason = lsext_get(root, "reason")->text;
    lsext_print_used_columns(out,
                             lsext_printf(root->arena, "Routes of %s%s",
                                          lsext_get(root, "source")->shown, lsext_query_text(root)),
                             lsext_get(root, "routes"), columns);
    print_routers(out, "Unreachable", lsext_get(root, "unreachable"));
    print_routers(out, "Not computed", lsext_get(root, "not_computed"));
    if (reason)
        lsext_print_line(out, "%s", reason);
    lsext_print_caveats(out, root);
}

const lsext_report lsext_routes_report = {.name = "routes",
                                          .title = "Routes",
                                          .summary = "a router's next hops and labels",
                                          .parts = LSEXT_KEEP_TED,
                                          .routers = 1,
                                          .options = LSEXT_PATH_OPTIONS,
                                          .reads = LSEXT_READS_PORTS | LSEXT_READS_FLEXE,
                                          .notes_gaps = true,
                                          .build = build,
                                          .print = print};
