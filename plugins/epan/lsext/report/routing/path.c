/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The `path` report: the shortest paths between two routers, hop by hop, or why there is none. */
#include "report/routing/path_rows.h"

#include "analysis/routing/blocked.h"
#include "analysis/routing/paths.h"

static void put_path(lsext_value *paths, const lsext_hops *hops)
{
    lsext_value *row = lsext_put_object(paths, NULL);
    lsext_value *routers = lsext_put_array(row, "path");
    const lsext_system *source = hops->items[0].link->from->system;
    GString *shown = g_string_new(source->name);
    lsext_bandwidth bottleneck = lsext_bandwidth_if(true, G_MAXDOUBLE);
    guint64 metric = 0;
    lsext_put_id(routers, NULL, source);
    LSEXT_FOR (const lsext_hop, hop, *hops) {
        lsext_put_id(routers, NULL, hop->neighbor->system);
        g_string_append_printf(shown, " > %s", hop->neighbor->system->name);
        metric += hop->metric;
        bottleneck.known &= hop->resource.unused.known;
        bottleneck.mbps = MIN(bottleneck.mbps, hop->resource.unused.mbps);
    }
    routers->shown = lsext_keep_string(row->arena, shown);
    lsext_put_integer(row, "metric", metric);
    lsext_put_bandwidth(row, "bottleneck_mbps", bottleneck);

    lsext_value *rows = lsext_put_array(row, "hops");
    lsext_frames frames = {0};
    LSEXT_FOR (const lsext_hop, hop, *hops)
        LSEXT_EACH (const lsext_value, frame, &lsext_get(lsext_put_hop(rows, hop), "frames")->items)
            lsext_frames_add(row->arena, &frames, (guint32)frame->number);
    lsext_put_frames(row, &frames);
}

static void put_blocked(lsext_value *rows, const lsext_blocked *blocked)
{
    const lsext_link *link = blocked->link;
    const lsext_port *port = blocked->resource.port;
    lsext_value *row = lsext_put_object(rows, NULL);
    lsext_frames frames = {0};
    lsext_put_system(row, "node", link->from->system);
    lsext_put_system(row, "neighbor", link->to->system);
    lsext_put_link_id(row, "local_id", &link->descriptors.local);
    lsext_put_port_id(row, "port", link->circuit->port);
    lsext_put_string(row, "reason", blocked->reason);
    lsext_put_string(row, "message", blocked->message);
    lsext_put_bandwidth(row, "unused_mbps", blocked->resource.unused);
    lsext_frames_join(row->arena, &frames, &link->frames);
    if (port)
        lsext_frames_join(row->arena, &frames, &port->frames);
    if (blocked->resource.member)
        lsext_frames_join(row->arena, &frames, &blocked->resource.member->frames);
    lsext_put_frames(row, &frames);
}

static void put_metric(lsext_value *root, const lsext_spf_ctx *spf, const lsext_paths *paths)
{
    const lsext_algorithm *algorithm =
        paths->area ? lsext_find_algorithm(paths->area, spf->constraints->algorithm) : NULL;
    guint type = algorithm ? algorithm->fad.metric_type : LSEXT_METRIC_IGP;
    if (paths->count == 0) {
        lsext_put_string(root, "metric", NULL);
        return;
    }
    lsext_put_integer(root, "metric", paths->metric)->shown =
        lsext_printf(root->arena, "%s %" G_GUINT64_FORMAT "%s",
                     type == LSEXT_METRIC_DELAY ? "delay"
                     : type == LSEXT_METRIC_TE  ? "TE metric"
                                                : "metric",
                     paths->metric, type == LSEXT_METRIC_DELAY ? " microseconds" : "");
}

static void build(const lsext_report_input *input, lsext_value *root)
{
    lsext_spf_ctx *spf = lsext_spf_ctx_of(input);
    const lsext_system *destination = spf ? lsext_destination_of(input, spf->source) : NULL;
    if (!destination)
        return;
    lsext_paths paths = lsext_find_paths(spf, destination);
    lsext_put_query(root, spf);
    lsext_put_system(root, "destination", destination);
    lsext_put_boolean(root, "reachable", paths.count > 0);
    lsext_put_boolean(root, "computed", paths.is_computed);
    lsext_put_string(root, "reason", paths.reason);
    put_metric(root, spf, &paths);
    lsext_put_locator(root, &paths.sids);
    lsext_put_number(root, "path_count", paths.count);
    lsext_put_boolean(root, "path_count_exact", paths.is_exact);
    lsext_value *rows = lsext_put_array(root, "paths");
    LSEXT_EACH (const lsext_hops, hops, &paths.listed)
        put_path(rows, hops);
    rows = lsext_put_array(root, "blocked");
    GQueue dropped = G_QUEUE_INIT;
    if (paths.count == 0)
        dropped = lsext_find_blocked(spf, destination);
    LSEXT_EACH (const lsext_blocked, blocked, &dropped)
        put_blocked(rows, blocked);
    lsext_put_caveats(lsext_put_array(root, "caveats"), spf->caveats);
}

static void print_paths(GString *out, const lsext_value *root, const char *query)
{
    static const lsext_column columns[] = {
        {"Router", "node"},
        {"Link", "local_id"},
        {"Address", "local_address"},
        {"Port", "port"},
        {"Next hop", "neighbor"},
        {"Level", "level"},
        {"Metric", "metric"},
        {"Label", "label"},
        {"Member", "member_id"},
        {"Unused", "unused_mbps"},
        {"Frames", "frames"},
        {"Member's SIDs", "member_sids"},
        {0},
    };
    const lsext_value *count = lsext_get(root, "path_count");
    const GQueue *paths = &lsext_get(root, "paths")->items;
    const char *locator = lsext_get(root, "locator")->text;
    bool is_exact = lsext_get(root, "path_count_exact")->number;
    lsext_print_line(out, "%s%s %s %s: %s",
                     is_exact                                ? ""
                     : count->number < LSEXT_MAX_EXACT_COUNT ? "At least "
                                                             : "About ",
                     lsext_cell_text(root->arena, count), count->number == 1 ? "path" : "paths",
                     query, lsext_get(root, "metric")->shown);
    if (locator)
        lsext_print_line(out, "SRv6 locator: %s", locator);
    if (count->number > paths->length)
        lsext_print_line(out, "The first %u are shown", paths->length);
    LSEXT_EACH (const lsext_value, path, paths) {
        const char *title = lsext_get(path, "path")->shown;
        const char *bottleneck = lsext_get(path, "bottleneck_mbps")->shown;
        if (bottleneck)
            title = lsext_printf(root->arena, "%s, with %s unused", title, bottleneck);
        lsext_print_used_columns(out, title, lsext_get(path, "hops"), columns);
    }
}

static void print(GString *out, const lsext_value *root)
{
    static const lsext_column columns[] = {
        {"Reason", "reason"}, {"Frames", "frames"}, {"Link", "message"}, {0}};
    const char *query =
        lsext_printf(root->arena, "from %s to %s%s", lsext_get(root, "source")->shown,
                     lsext_get(root, "destination")->shown, lsext_query_text(root));
    const char *reason = lsext_get(root, "reason")->text;
    if (lsext_get(root, "reachable")->number) {
        print_paths(out, root, query);
    } else {
        lsext_print_line(out, "No path %s%s",
                         lsext_get(root, "computed")->number ? "" : "was computed ", query);
        if (reason)
            lsext_print_line(out, "%s", reason);
        if (!reason || lsext_get(root, "blocked")->items.length)
            lsext_print_table(out, "Dropped links", lsext_get(root, "blocked"), columns);
    }
    lsext_print_caveats(out, root);
}

const lsext_report lsext_path_report = {.name = "path",
                                        .title = "Path",
                                        .summary =
                                            "where traffic goes between two routers, or why not",
                                        .parts = LSEXT_KEEP_TED,
                                        .routers = 2,
                                        .options = LSEXT_PATH_OPTIONS,
                                        .reads = LSEXT_READS_PORTS | LSEXT_READS_FLEXE,
                                        .notes_gaps = true,
                                        .build = build,
                                        .print = print,
                                        .draw = lsext_draw_path};
