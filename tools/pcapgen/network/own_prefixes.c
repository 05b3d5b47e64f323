/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Edits the prefixes that are configured on a router. */
#include "network/topology.h"

/* The index of the first prefix that does not sort before `to`. */
static guint position_of(const GArray *prefixes, const Destination *to)
{
    guint low = 0;
    for (guint high = prefixes->len; low < high;) {
        guint middle = (low + high) / 2;
        if (destination_compare(&g_array_index(prefixes, OwnPrefix, middle), to) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static OwnPrefix edited(OwnPrefix own, const OwnPrefix *values, unsigned given)
{
    uint8_t flags = (given & GIVEN_EXTERNAL ? PREFIX_EXTERNAL : 0) |
                    (given & GIVEN_ANYCAST ? PREFIX_ANYCAST : 0);
    own.flags = (own.flags & ~flags) | (values->flags & flags);
    if (given & GIVEN_STATE)
        own.up = values->up;
    if (given & GIVEN_METRIC)
        own.metric = values->metric;
    if (given & GIVEN_LEVELS)
        own.levels = values->levels;
    if (values->has_sid) {
        own.has_sid = true;
        own.sid = values->sid;
    }
    return own;
}

static const char *objection(const PrefixEdit *edit, const Destination *to, bool exists)
{
    Destination loopback = {.prefix = prefix_of_ipv4(edit->node->router_id, 32)};
    if (destination_compare(to, &loopback) == 0)
        return "is its router ID, which it advertises anyway";
    if (edit->initial)
        return exists ? "is listed twice" : NULL;
    if (exists || (edit->given & GIVEN_STATE && edit->first.up))
        return NULL;
    return "is not there to change; 'state: up' adds one";
}

bool prefix_edit_apply(const PrefixEdit *edit, Place place, GError **error)
{
    Node *node = edit->node;
    if (!node->prefixes)
        node->prefixes = g_array_new(FALSE, FALSE, sizeof(OwnPrefix));
    GArray *prefixes = node->prefixes;
    GArray *merged = g_array_new(FALSE, FALSE, sizeof(OwnPrefix));
    OwnPrefix next = edit->first;
    guint start = position_of(prefixes, &next.to);
    guint end = start;
    for (uint32_t i = 0; i < edit->count && !*error; i++) {
        guint at = position_of(prefixes, &next.to);
        if (at > end)
            g_array_append_vals(merged, &g_array_index(prefixes, OwnPrefix, end), at - end);
        bool exists = at < prefixes->len &&
                      destination_compare(&g_array_index(prefixes, OwnPrefix, at), &next) == 0;
        const char *reason = objection(edit, &next.to, exists);
        if (reason)
            fail_at(error, place, "on node '%s', prefix %s %s", node->name,
                    prefix_text(&next.to.prefix).text, reason);
        OwnPrefix own =
            exists ? edited(g_array_index(prefixes, OwnPrefix, at), &next, edit->given) : next;
        g_array_append_val(merged, own);
        end = at + exists;
        prefix_advance(&next.to.prefix, 1);
        next.sid += next.has_sid;
    }
    if (end > start)
        g_array_remove_range(prefixes, start, end - start);
    g_array_insert_vals(prefixes, start, merged->data, merged->len);
    g_array_unref(merged);
    if (prefixes->len > MAX_NODE_PREFIXES)
        fail_at(error, place, "node '%s' has %u prefixes; the limit is %d", node->name,
                prefixes->len, MAX_NODE_PREFIXES);
    return !*error;
}
