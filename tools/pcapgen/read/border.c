/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The keys that make a node a border router. */
#include "read/sections.h"

#include <string.h>

enum {
    MAX_LISTED = 1000
};

static const Filter *read_filter(Reader *reader, const Value *value)
{
    static const Prefix everything[] = {{.ipv6 = false}, {.ipv6 = true}};
    if (!value)
        return NULL;
    Filter *filter = topology_allocate(reader->topology, sizeof *filter);
    if (is_boolean(value)) {
        if (as_boolean(value, false, reader->error))
            *filter = (Filter){G_N_ELEMENTS(everything), everything};
        return filter;
    }
    if (value->kind == VALUE_TEXT && !strpbrk(value->text, ".:/"))
        fail_at(reader->error, value->place, "expected true, false or prefixes, found '%s'",
                value->text);
    filter->count = any_number_of(reader, value, MAX_LISTED);
    Prefix *within = topology_allocate(reader->topology, filter->count * sizeof *within);
    for (unsigned i = 0; i < filter->count; i++)
        as_prefix(list_item(value, i), &within[i], reader->error);
    filter->within = within;
    return filter;
}

static void read_locator_summary(Reader *reader, const Value *item, Destination *to)
{
    const Vtn *vtn = look_up(reader, reader->vtns, "VTN", mapping_get(item, "vtn"));
    if (!vtn)
        return;
    if (!(vtn->planes & PLANE_SRV6))
        forbid_key(reader, item, "vtn", "this VTN has no SRv6 data plane, and so no locators");
    if (!to->prefix.ipv6 || !to->prefix.length) /* RFC 9352, 7.1 */
        forbid_key(reader, item, "vtn", "a locator is an IPv6 prefix of at least one bit");
    forbid_key(reader, item, "topology", "locators are in topology 0");
    to->topology = 0;
    to->algorithm = vtn->algorithm;
}

static Summary read_summary(Reader *reader, const Value *item, const Node *node)
{
    GError **error = reader->error;
    const Value *metric = mapping_get(item, "metric");
    if (item->kind != VALUE_TEXT)
        check_keys(item, "a summary", WORDS("prefix", "level", "metric", "topology", "vtn"), error);
    Summary summary = {.to = read_destination(reader, item, node), .has_metric = metric != NULL};
    summary.level = as_number(mapping_get(item, "level"), LEVEL_1, LEVEL_2, LEVEL_2, error);
    summary.metric = as_number(metric, 0, G_MAXUINT32, 0, error);
    read_locator_summary(reader, item, &summary.to);
    return summary;
}

static const Summaries *read_summaries(Reader *reader, const Value *list, const Node *node)
{
    if (!list)
        return NULL;
    unsigned count = any_number_of(reader, list, MAX_LISTED);
    Summaries *summaries =
        topology_allocate(reader->topology, sizeof *summaries + count * sizeof(Summary));
    summaries->count = count;
    for (unsigned i = 0; i < count; i++) {
        Summary *summary = &summaries->items[i];
        *summary = read_summary(reader, list_item(list, i), node);
        for (const Summary *earlier = summaries->items; earlier < summary; earlier++) {
            if (earlier->level == summary->level &&
                destination_compare(&earlier->to, &summary->to) == 0)
                fail_at(reader->error, list_item(list, i)->place, "summary %s is listed twice",
                        prefix_text(&summary->to.prefix).text);
        }
    }
    return summaries;
}

static bool has_border_key(Reader *reader, const Value *item, const Node *node)
{
    bool found = false;
    for (const char *const *key = WORDS(BORDER_KEYS); *key; key++) {
        const Value *value = mapping_get(item, *key);
        found |= value != NULL;
        if (value && node_levels(reader->topology, node) != (LEVEL_1 | LEVEL_2))
            fail_at(reader->error, value->place,
                    "'%s' needs a router in both levels, and node '%s' is in level %u alone", *key,
                    node->name, node_levels(reader->topology, node));
    }
    return found;
}

void read_border(Reader *reader, const Value *item, Change when, Node *node)
{
    if (!has_border_key(reader, item, node))
        return;
    if (!node->is_border)
        g_ptr_array_add(reader->topology->borders, node);
    node->is_border = true;
    const Value *attached = mapping_get(item, "attached");
    if (attached)
        schedule(reader, when, CHANGE_NODE_ATTACHMENT, node,
                 as_boolean(attached, true, reader->error));
    BorderEdit *edit = topology_allocate(reader->topology, sizeof *edit);
    edit->node = node;
    edit->into[LEVEL_2 - 1] = read_filter(reader, mapping_get(item, "propagate"));
    edit->into[LEVEL_1 - 1] = read_filter(reader, mapping_get(item, "leak"));
    edit->summaries = read_summaries(reader, mapping_get(item, "summaries"), node);
    schedule(reader, when, CHANGE_BORDER, edit, 0);
}
