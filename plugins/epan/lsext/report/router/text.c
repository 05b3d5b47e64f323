/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The report `router` as text: a line for each value, indented as a router's own listing is, and
 * tables for the prefixes and fragments. */
#include "report/router/rows.h"

#define INDENT 2

typedef enum {
    LINE,         /* "Label: value", unless the value is null, false or empty */
    UNLESS_ZERO,  /* the same, but not for 0 */
    LINE_OR_NONE, /* the same, and "none" if it is empty */
    LINE_EACH,    /* one for each item */
    BLOCKS,       /* each item has a heading, and its own lines below that */
} style;

typedef struct {
    const char *key, *label;
    style style;
} line_format;

/* In the order in which they are printed. Keys that are not here are in a heading. */
static const line_format formats[] = {
    {"hostname", "Host name", LINE},
    {"areas", "Areas", LINE},
    {"is_type", "IS type", LINE},
    {"flags", "Flags", LINE_OR_NONE},
    {"protocols", "Protocols", LINE},
    {"topologies", "Topologies", LINE},
    {"router_ids", "Router IDs", LINE},
    {"addresses", "Addresses", LINE},
    {"srgb", "SRGB", LINE},
    {"sr_flags", "SR-MPLS for", LINE},
    {"srlb", "SRLB", LINE},
    {"algorithms", "Algorithms", LINE_OR_NONE},
    {"ip_algorithms", "IP algorithms", LINE_OR_NONE},
    {"srms_preference", "Mapping server preference", LINE},
    {"srv6", "SRv6", LINE},

    {"priority", "Priority", LINE},
    {"metric_type", "Metric type", LINE},
    {"calculation_type", "Calculation type", UNLESS_ZERO},
    {"exclude", "Exclude", LINE},
    {"include_any", "Include-Any", LINE},
    {"include_all", "Include-All", LINE},
    {"exclude_reverse", "Reverse Exclude", LINE},
    {"include_any_reverse", "Reverse Include-Any", LINE},
    {"include_all_reverse", "Reverse Include-All", LINE},
    {"exclude_srlgs", "Excluded SRLGs", LINE},
    {"min_mbps", "Minimum bandwidth", LINE},
    {"prefix_metric", "Uses the prefix metric", LINE},
    {"unknown", "Unknown to lsext", LINE},

    {"metric", "Metric", LINE},
    {"narrow", "Narrow", LINE},
    {"topology", "Topology", UNLESS_ZERO},
    {"name", "Name", LINE},
    {"exclusive", "Exclusive", LINE},
    {"local_id", "Local link ID", LINE},
    {"remote_id", "Remote link ID", LINE},
    {"local_addresses", "Local address", LINE},
    {"remote_addresses", "Remote address", LINE},
    {"router_id", "Router ID", LINE},
    {"ipv6_router_id", "IPv6 router ID", LINE},
    {"remote_router_id", "Remote router ID", LINE},
    {"remote_ipv6_router_id", "Remote IPv6 router ID", LINE},
    {"application", "Application", LINE},
    {"legacy", "Uses the legacy attributes", LINE},
    {"te_metric", "TE metric", LINE},
    {"admin_group", "Admin group", LINE},
    {"extended_admin_group", "Extended admin group", LINE},
    {"srlgs", "SRLGs", LINE},
    {"max_mbps", "Bandwidth", LINE},
    {"max_reservable_mbps", "Reservable", LINE},
    {"unreserved_mbps", "Unreserved", LINE},
    {"residual_mbps", "Residual", LINE},
    {"available_mbps", "Available", LINE},
    {"utilized_mbps", "Used", LINE},
    {"delay_us", "Delay", LINE},
    {"min_delay_us", "Minimum delay", LINE},
    {"max_delay_us", "Maximum delay", LINE},
    {"delay_variation_us", "Delay variation", LINE},
    {"loss_percent", "Loss", LINE},
    {"anomalous", "Anomalous", LINE},
    {"link_flags", "Link attribute flags", LINE},
    {"msds", "Maximum SID depth", LINE},
    {"sids", "SID", LINE_EACH},
    {"flexe", "FlexE", LINE_EACH},
    {"flexe_sublink", "FlexE sub-link", LINE},
    {"subinterfaces", "Sub-interfaces", LINE},

    {"definitions", NULL, BLOCKS},
    {"aslas", NULL, BLOCKS},
    {"links", NULL, BLOCKS},
    {"link_srlgs", NULL, BLOCKS},
    {"ports", NULL, BLOCKS},
    {"members", NULL, BLOCKS},
};

typedef struct {
    GString *out;
    int indent;
} printer;

static bool says_nothing(const lsext_value *value, style style)
{
    if (value->kind == LSEXT_ARRAY)
        return !value->items.length && !value->shown && style != LINE_OR_NONE;
    return value->kind == LSEXT_NULL ||
           ((value->kind == LSEXT_BOOLEAN || style == UNLESS_ZERO) && !value->number);
}

static void print_value(const printer *to, const char *label, const lsext_value *value)
{
    bool is_empty = value->kind == LSEXT_ARRAY && !value->items.length && !value->shown;
    lsext_print_line(to->out, "%*s%s: %s", to->indent, "", label,
                     is_empty ? "none" : lsext_cell_text(value->arena, value));
}

static void print_block(const lsext_value *row, void *data)
{
    const printer *outer = data;
    printer to = {outer->out, outer->indent + INDENT};
    const lsext_value *frames = lsext_get(row, "frames");
    if (frames->items.length)
        lsext_print_line(to.out, "%*s%s (frame%s %s)", outer->indent, "", row->shown,
                         frames->items.length > 1 ? "s" : "", lsext_cell_text(row->arena, frames));
    else
        lsext_print_line(to.out, "%*s%s", outer->indent, "", row->shown);
    for (guint i = 0; i < G_N_ELEMENTS(formats); i++) {
        const line_format *format = &formats[i];
        const lsext_value *value = lsext_get(row, format->key);
        if (format->style == BLOCKS)
            lsext_each_row(value, print_block, &to);
        else if (format->style == LINE_EACH)
            LSEXT_EACH (const lsext_value, item, &value->items)
                print_value(&to, format->label, item);
        else if (!says_nothing(value, format->style))
            print_value(&to, format->label, value);
    }
}

/* Unless it is empty. */
static void print_table(GString *out, const char *title, const lsext_value *rows,
                        const lsext_column *columns)
{
    if (rows->items.length || rows->source)
        lsext_print_table(out, title, rows, columns);
}

static void print_prefixes(GString *out, const lsext_value *level)
{
    static const struct {
        const char *key, *title;
        lsext_column columns[9];
    } tables[] = {
        {"prefixes",
         "Prefixes",
         {{"Prefix", "prefix"},
          {"Metric", "metric"},
          {"Topology", "topology"},
          {"Algorithm", "algorithm"},
          {"Flags", "flags"},
          {"FAPMs", "fapms"},
          {"Frames", "frames"},
          {"SIDs", "sids"}}},
        {"locators",
         "Locators",
         {{"Locator", "prefix"},
          {"Metric", "metric"},
          {"Topology", "topology"},
          {"Algorithm", "algorithm"},
          {"Flags", "flags"},
          {"Frames", "frames"}}},
        {"end_sids",
         "End SIDs",
         {{"SID", "sid"},
          {"Behavior", "behavior"},
          {"Topology", "topology"},
          {"Algorithm", "algorithm"},
          {"Frames", "frames"}}},
        {"mappings",
         "Mappings",
         {{"First prefix", "prefix"},
          {"Range", "range"},
          {"First index", "index"},
          {"Topology", "topology"},
          {"Algorithm", "algorithm"},
          {"Attached", "attached"},
          {"Frames", "frames"}}},
    };
    for (guint i = 0; i < G_N_ELEMENTS(tables); i++)
        print_table(out, lsext_printf(level->arena, "%s in %s", tables[i].title, level->shown),
                    lsext_get(level, tables[i].key), tables[i].columns);
}

void lsext_print_router(GString *out, const lsext_value *root)
{
    static const lsext_column fragment_columns[] = {
        {"LSP ID", "lsp_id"},       {"Level", "level"},
        {"Sequence", "sequence"},   {"Checksum", "checksum"},
        {"Length", "length"},       {"Age", "age"},
        {"Remaining", "remaining"}, {"State", "state"},
        {"Frames", "frames"},       {0},
    };
    static const lsext_column unshown_columns[] = {
        {"In", "place"},
        {"Type", "code"},
        {"Name", "name"},
        {"Count", "count"},
        {"Frames", "frames"},
        {"Remark", "reason"},
        {0},
    };
    const lsext_value *node = lsext_get(root, "node"), *message = lsext_get(root, "message");
    lsext_print_line(out, strstr(node->shown, node->text) ? "%s %s" : "%s %s (%s)",
                     lsext_get(root, "pseudonode")->number ? "LAN" : "Router", node->shown,
                     node->text);
    if (lsext_get(root, "as_numbers")->items.length)
        print_value(&(printer){out, 0}, "AS", lsext_get(root, "as_numbers"));
    if (message->text)
        lsext_print_line(out, "%s.", message->text);
    LSEXT_EACH (const lsext_value, level, &lsext_get(root, "levels")->items) {
        g_string_append_c(out, '\n');
        print_block(level, &(printer){out, 0});
        print_prefixes(out, level);
    }
    print_table(out, "Fragments", lsext_get(root, "fragments"), fragment_columns);
    print_table(out, "TLVs that are not shown", lsext_get(root, "not_shown"), unshown_columns);
}
