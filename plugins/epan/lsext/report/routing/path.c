/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The `path` report: where one router's traffic for a destination goes, hop by hop, or why it does
 * not arrive. */
#include "report/routing/path_rows.h"

#include "analysis/forwarding/blocked.h"

static void put_step(lsext_value *hops, guint index, const void *trace)
{
    lsext_put_hop(hops, &((const lsext_trace *)trace)->steps.items[index]);
}

static void put_trace(lsext_value *rows, const lsext_system *source, const lsext_trace *trace)
{
    lsext_value *row = lsext_put_object(rows, NULL);
    lsext_value *routers = lsext_put_array(row, "path");
    GString *shown = g_string_new(source->name);
    lsext_bandwidth bottleneck = lsext_bandwidth_if(trace->steps.count > 0, G_MAXDOUBLE);
    bool has_delay = true;
    guint64 delay = 0;
    lsext_put_id(routers, NULL, source);
    LSEXT_FOR (const lsext_step, step, trace->steps) {
        const lsext_hop *hop = step->hop;
        lsext_put_id(routers, NULL, hop->neighbor->system);
        g_string_append_printf(shown, " > %s", hop->neighbor->system->name);
        bottleneck.known &= hop->resource.unused.known;
        bottleneck.mbps = MIN(bottleneck.mbps, hop->resource.unused.mbps);
        has_delay &= lsext_hop_delay(hop).known;
        delay += lsext_hop_delay(hop).value;
    }
    routers->shown = lsext_keep_string(row->arena, shown);
    lsext_put_integer(row, "metric", trace->metric);
    lsext_put_delay(row, has_delay, delay);
    lsext_put_bandwidth(row, "bottleneck_mbps", bottleneck);
    if (trace->reason)
        lsext_put_string(row, "reason", trace->reason);
    else
        lsext_put_prefix(row, "ends_in", trace->end ? &trace->end->prefix->ip : NULL);

    lsext_put_rows(row, "hops", trace->steps.count, put_step, trace);
    lsext_frames frames = {0};
    LSEXT_FOR (const lsext_step, step, trace->steps)
        lsext_add_hop_frames(row->arena, &frames, step->hop);
    if (trace->end)
        lsext_frames_add(row->arena, &frames, trace->end->prefix->frame);
    lsext_put_frames(row, &frames);
}

static void put_traces(lsext_value *root, const char *key, const lsext_system *source,
                       const GQueue *traces)
{
    lsext_value *rows = lsext_put_array(root, key);
    LSEXT_EACH (const lsext_trace, trace, traces)
        put_trace(rows, source, trace);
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

static void put_metric(lsext_value *root, const lsext_paths *paths)
{
    const lsext_algorithm *algorithm =
        paths->first.hops.count ? paths->first.hops.items[0]->graph->topo.algorithm : NULL;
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

/* For an address, the router that delivers it on all listed paths, if there is just one. */
static const lsext_system *last_router(const lsext_destination *destination,
                                       const lsext_paths *paths, const lsext_system *source)
{
    const lsext_system *common = destination->has_one_owner ? destination->owner : NULL;
    if (common || paths->count > paths->listed.length)
        return common;
    LSEXT_EACH (const lsext_trace, trace, &paths->listed) {
        const lsext_system *last =
            trace->steps.count ? trace->steps.items[trace->steps.count - 1].hop->neighbor->system
                               : source;
        if (common && common != last)
            return NULL;
        common = last;
    }
    return common;
}

static void put_destination(lsext_value *root, const lsext_destination *destination,
                            const lsext_system *last)
{
    if (last) {
        lsext_put_system(root, "destination", last);
    } else {
        lsext_put_string(root, "destination", NULL);
        lsext_put_string(root, "destination_hostname", NULL);
    }
    lsext_put_destination(root, destination);
    if (!destination->router) /* the title names what was asked for */
        ((lsext_value *)lsext_get(root, "destination"))->shown =
            lsext_strdup(root->arena, lsext_destination_text(destination).text);
}

static void build(const lsext_report_input *input, lsext_value *root)
{
    const lsext_system *source;
    lsext_destination destination;
    lsext_query *query = lsext_query_of(input, &source);
    if (!query || !lsext_destination_of(input, query, source, &destination))
        return;
    lsext_paths paths = lsext_find_paths(query, input->arena, source, &destination, true);
    lsext_put_query(root, source, destination.constraints);
    put_destination(root, &destination, last_router(&destination, &paths, source));
    lsext_put_boolean(root, "reachable", paths.count > 0);
    lsext_put_boolean(root, "computed", paths.is_computed);
    lsext_put_string(root, "reason", paths.reason);
    put_metric(root, &paths);
    lsext_put_number(root, "path_count", paths.count);
    lsext_put_boolean(root, "path_count_exact", paths.is_exact);
    put_traces(root, "paths", source, &paths.listed);
    put_traces(root, "drops", source, &paths.drops);
    put_traces(root, "loops", source, &paths.loops);
    put_traces(root, "unfinished", source, &paths.unfinished);
    lsext_value *rows = lsext_put_array(root, "blocked");
    GQueue dropped = G_QUEUE_INIT;
    if (paths.count == 0)
        dropped = lsext_find_blocked(query, input->arena, source, &destination, &paths);
    LSEXT_EACH (const lsext_blocked, blocked, &dropped)
        put_blocked(rows, blocked);
    lsext_put_query_notes(root, query, paths.is_computed && !paths.unfinished.length);
}

typedef struct {
    const char *looked_up;
    bool has_other;
} match_search;

static void find_other_match(const lsext_value *hop, void *data)
{
    match_search *search = data;
    search->has_other |= g_strcmp0(lsext_get(hop, "prefix")->text, search->looked_up) != 0;
}

/* The match is shown only if some router has another than what was looked up. */
static void print_hops(GString *out, const char *title, const lsext_value *path,
                       const lsext_value *root)
{
    match_search search = {lsext_get(root, "prefix")->text, false};
    lsext_each_row(lsext_get(path, "hops"), find_other_match, &search);
    const lsext_column columns[] = {
        {"Router", "node"},
        {"Route", search.has_other ? "prefix" : ""},
        {"Link", "local_id"},
        {"Port", "port"},
        {"Next hop", "neighbor"},
        {"Its address", "neighbor_address"},
        {"Level", "level"},
        {"Metric", "metric"},
        {"Delay", "delay_us"},
        {"Label", "label"},
        {"Member", "member_id"},
        {"Unused", "unused_mbps"},
        {"Frames", "frames"},
        {"Member's SIDs", "member_sids"},
        {0},
    };
    if (lsext_get(path, "path")->items.length > 1)
        lsext_print_used_columns(out, title, lsext_get(path, "hops"), columns);
    else
        lsext_print_line(out, "%s", title);
}

static void print_path(GString *out, const lsext_value *path, const lsext_value *root)
{
    const char *bottleneck = lsext_get(path, "bottleneck_mbps")->shown;
    const char *end = lsext_get(path, "ends_in")->text;
    const lsext_value *delay = lsext_get(path, "delay_us");
    GString *title = g_string_new(lsext_get(path, "path")->shown);
    if (end)
        g_string_append_printf(title, ", which has %s", end);
    if (delay->number > 0)
        g_string_append_printf(title, ", in %s", delay->shown);
    if (bottleneck)
        g_string_append_printf(title, ", with %s unused", bottleneck);
    print_hops(out, lsext_keep_string(root->arena, title), path, root);
}

static void print_paths(GString *out, const lsext_value *root, const char *query)
{
    const lsext_value *count = lsext_get(root, "path_count");
    const GQueue *paths = &lsext_get(root, "paths")->items;
    const char *locator = lsext_get(root, "locator")->text,
               *end_sid = lsext_get(root, "end_sid")->text;
    bool is_exact = lsext_get(root, "path_count_exact")->number;
    lsext_print_line(out, "%s%s %s %s: %s",
                     is_exact                                ? ""
                     : count->number < LSEXT_MAX_EXACT_COUNT ? "At least "
                                                             : "About ",
                     lsext_cell_text(root->arena, count), count->number == 1 ? "path" : "paths",
                     query, lsext_get(root, "metric")->shown);
    if (locator)
        lsext_print_line(out, "SRv6 locator: %s%s%s", locator, end_sid ? ", with End SID " : "",
                         end_sid ? end_sid : "");
    if (count->number > paths->length)
        lsext_print_line(out, "The first %u are shown", paths->length);
    LSEXT_EACH (const lsext_value, path, paths)
        print_path(out, path, root);
}

static void print_lost(GString *out, const lsext_value *root, const char *key, const char *heading)
{
    LSEXT_EACH (const lsext_value, path, &lsext_get(root, key)->items) {
        const char *reason = lsext_get(path, "reason")->text;
        print_hops(out,
                   lsext_printf(root->arena, "%s: %s", heading, lsext_get(path, "path")->shown),
                   path, root);
        if (g_strcmp0(reason, lsext_get(root, "reason")->text) != 0)
            lsext_print_line(out, "%s", reason);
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
    bool is_reachable = lsext_get(root, "reachable")->number;
    if (is_reachable)
        print_paths(out, root, query);
    else
        lsext_print_line(out, "No path %s%s",
                         lsext_get(root, "computed")->number ? "" : "was computed ", query);
    if (reason)
        lsext_print_line(out, "%s", reason);
    print_lost(out, root, "drops", "Dropped");
    print_lost(out, root, "loops", "Looping");
    print_lost(out, root, "unfinished", "Not followed to its end");
    if (!is_reachable && (!reason || lsext_get(root, "blocked")->items.length))
        lsext_print_table(out, "Dropped links", lsext_get(root, "blocked"), columns);
    lsext_print_caveats(out, root);
}

const lsext_report lsext_path_report = {
    .name = "path",
    .title = "Path",
    .summary = "where traffic for a router or an address goes, or why not",
    .parts = LSEXT_KEEP_TED | LSEXT_KEEP_PREFIXES,
    .routers = 2,
    .options = LSEXT_PATH_OPTIONS,
    .reads = LSEXT_READS_PORTS | LSEXT_READS_FLEXE,
    .notes_gaps = true,
    .build = build,
    .print = print,
    .draw = lsext_draw_path};
