/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "network/reach.h"

#include <stdlib.h>

Reach node_loopback(const Node *node, PrefixSid sids[MAX_PREFIX_SIDS])
{
    Reach reach = {.to.prefix = prefix_of_ipv4(node->router_id, 32), .sids = sids};
    if (!node->srgb)
        return reach;
    reach.flags = PREFIX_NODE;
    sids[reach.sid_count++] = (PrefixSid){.flags = SID_NODE, .index = node->sid};
    FOR_EACH (const Vtn, vtn, node->vtns) {
        if (node_has_sid(node, vtn, PLANE_MPLS))
            sids[reach.sid_count++] = (PrefixSid){
                .algorithm = vtn->algorithm, .flags = SID_NODE, .index = node_sid_index(node, vtn)};
    }
    return reach;
}

Reach node_locator_reach(const Node *node, const Vtn *vtn)
{
    Reach reach = {
        .to = {.prefix = {.ipv6 = true, .length = LOCATOR_BITS}, .algorithm = vtn->algorithm},
        .has_end_sid = true};
    node_locator(node, vtn, reach.to.prefix.octets);
    return reach;
}

static void free_sids(gpointer reach)
{
    g_free(((Reach *)reach)->sids);
}

void reach_list_add(GArray **list, const Reach *reach)
{
    if (!*list) {
        *list = g_array_new(FALSE, FALSE, sizeof(Reach));
        g_array_set_clear_func(*list, free_sids);
    }
    Reach copy = *reach;
    copy.sids = g_memdup2(reach->sids, reach->sid_count * sizeof(PrefixSid));
    g_array_append_val(*list, copy);
}

void reach_list_clear(GArray **list)
{
    if (*list)
        g_array_unref(*list);
    *list = NULL;
}

static gint by_destination_and_metric(gconstpointer a, gconstpointer b)
{
    const Reach *first = a;
    const Reach *second = b;
    int order = destination_compare(a, b);
    return order ? order : (first->metric > second->metric) - (first->metric < second->metric);
}

static bool is_ascending(const GArray *list)
{
    for (guint i = 1; i < reach_count(list); i++) {
        if (destination_compare(reach_at(list, i - 1), reach_at(list, i)) >= 0)
            return false;
    }
    return true;
}

void reach_list_sort(GArray *list)
{
    if (!list || is_ascending(list))
        return;
    g_array_sort(list, by_destination_and_metric);
    Reach *items = &g_array_index(list, Reach, 0);
    guint kept = 1;
    for (guint i = 1; i < list->len; i++) {
        if (destination_compare(&items[kept - 1], &items[i]) == 0)
            continue;
        /* Swapped, so that the array frees the SIDs of those that go. */
        Reach dropped = items[kept];
        items[kept++] = items[i];
        items[i] = dropped;
    }
    g_array_set_size(list, kept);
}

const Reach *reach_list_find(const GArray *sorted, const Destination *to)
{
    return sorted ? bsearch(to, sorted->data, sorted->len, sizeof(Reach), destination_compare)
                  : NULL;
}

static bool sid_equal(const PrefixSid *a, const PrefixSid *b)
{
    return a->algorithm == b->algorithm && a->flags == b->flags && a->index == b->index &&
           a->has_metric == b->has_metric && a->metric == b->metric;
}

bool reach_equal(const Reach *a, const Reach *b)
{
    bool equal = destination_compare(a, b) == 0 && a->flags == b->flags && a->down == b->down &&
                 a->has_end_sid == b->has_end_sid && a->metric == b->metric &&
                 a->sid_count == b->sid_count;
    for (unsigned i = 0; equal && i < a->sid_count; i++)
        equal = sid_equal(&a->sids[i], &b->sids[i]);
    return equal;
}

bool reach_list_replace(GArray **list, GArray *fresh)
{
    bool equal = reach_count(*list) == reach_count(fresh);
    for (guint i = 0; equal && i < reach_count(fresh); i++)
        equal = reach_equal(reach_at(*list, i), reach_at(fresh, i));
    reach_list_clear(equal ? &fresh : list);
    if (!equal)
        *list = fresh;
    return !equal;
}

static void add_configured(const OwnPrefix *own, GArray **list)
{
    PrefixSid sid = {.index = own->sid};
    Reach reach = {.to = own->to,
                   .flags = own->flags,
                   .metric = own->metric,
                   .sid_count = own->has_sid,
                   .sids = &sid};
    /* RFC 8667, 2.1.1.2: a redistributed prefix has R, and only a router's own address has N. */
    if (own->flags & PREFIX_EXTERNAL) {
        sid.flags = SID_READVERTISED;
    } else if (own->has_sid && !(own->flags & PREFIX_ANYCAST) &&
               own->to.prefix.length == prefix_address_bits(&own->to.prefix)) {
        sid.flags = SID_NODE;
        reach.flags |= PREFIX_NODE;
    }
    reach_list_add(list, &reach);
}

static void list_own_prefixes(const Node *node, unsigned level, GArray **list)
{
    for (guint i = 0; node->prefixes && i < node->prefixes->len; i++) {
        const OwnPrefix *own = &g_array_index(node->prefixes, OwnPrefix, i);
        if (own->up && own->levels & level)
            add_configured(own, list);
    }
    FOR_EACH (const End, end, node->ends) {
        const Link *link = end->link;
        for (unsigned i = 0; i < link->subnet_count && link->levels & level && end_is_up(end); i++)
            reach_list_add(list, &(Reach){.to = link->subnets[i], .metric = end->metric});
    }
}

void list_all_own(const Node *node, unsigned level, GArray **list)
{
    PrefixSid sids[MAX_PREFIX_SIDS];
    Reach loopback = node_loopback(node, sids);
    reach_list_add(list, &loopback);
    FOR_EACH (const Vtn, vtn, node->vtns) {
        Reach locator = node_locator_reach(node, vtn);
        if (node_has_sid(node, vtn, PLANE_SRV6))
            reach_list_add(list, &locator);
    }
    list_own_prefixes(node, level, list);
}

void node_update_advertised(Node *node)
{
    for (unsigned level = LEVEL_1; level <= LEVEL_2; level++) {
        GArray *list = NULL;
        if (node->up && node->levels & level) {
            const GArray *carried = node->carried[level - 1];
            list_own_prefixes(node, level, &list);
            for (guint i = 0; i < reach_count(carried); i++)
                reach_list_add(&list, reach_at(carried, i));
            reach_list_sort(list);
        }
        reach_list_replace(&node->advertised[level - 1], list);
    }
}
