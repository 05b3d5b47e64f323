/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/check/area_inputs.h"

#include "analysis/check/checks_private.h"

static void mix(guint64 *hash, guint64 value)
{
    *hash = lsext_hash_mix(*hash, value);
}

static void mix_optional(guint64 *hash, lsext_optional value)
{
    mix(hash, (guint64)value.known << 32 | value.value);
}

static void mix_bandwidth(guint64 *hash, lsext_bandwidth bandwidth)
{
    mix(hash, bandwidth.known ? lsext_hash_bytes(&bandwidth.mbps, sizeof bandwidth.mbps) : 0);
}

static void mix_words(guint64 *hash, lsext_words words)
{
    mix(hash, words.count);
    LSEXT_FOR (const guint32, word, words)
        mix(hash, *word);
}

static void mix_color_rules(guint64 *hash, const lsext_color_rules *rules)
{
    mix_words(hash, rules->exclude);
    mix_words(hash, rules->include_any);
    mix_words(hash, rules->include_all);
}

static void mix_fad(guint64 *hash, const lsext_fad *fad)
{
    mix(hash, fad->algorithm);
    mix(hash, fad->metric_type);
    mix(hash, fad->calculation_type);
    mix(hash, fad->priority);
    mix_color_rules(hash, &fad->colors);
    mix_color_rules(hash, &fad->reverse_colors);
    mix_words(hash, fad->exclude_srlgs);
    mix_bandwidth(hash, fad->min_bandwidth);
    mix_optional(hash, fad->max_delay);
    mix(hash, fad->unknown ? g_str_hash(fad->unknown) : 0);
}

static void mix_prefix(guint64 *hash, const lsext_prefix *prefix)
{
    mix(hash, lsext_hash_bytes(&prefix->ip, sizeof prefix->ip));
    mix(hash, prefix->topology);
    mix(hash, prefix->algorithm);
    mix(hash, prefix->kind);
    mix(hash, prefix->value);
    mix(hash, prefix->is_readvertised);
}

static void mix_node(guint64 *hash, const lsext_node *node)
{
    mix(hash, node->index);
    mix(hash, node->is_in_db);
    mix(hash, node->is_purged);
    mix(hash, node->lacks_data);
    mix(hash, node->is_overloaded);
    mix(hash, node->lists_algorithms);
    mix(hash, lsext_hash_bytes(&node->algorithms, sizeof node->algorithms));
    mix(hash, node->ip_algorithms
                  ? lsext_hash_bytes(node->ip_algorithms, sizeof *node->ip_algorithms)
                  : 0);
    LSEXT_FOR (lsext_area_address, area, node->areas)
        mix(hash, g_str_hash(*area));
    LSEXT_FOR (const lsext_gap, gap, node->gaps)
        mix(hash, gap->rule);
    LSEXT_FOR (const lsext_topology, topology, node->topologies)
        mix(hash, (guint64)topology->id << 1 | topology->overloaded);
    LSEXT_FOR (const lsext_label_range, range, node->srgb)
        mix(hash, range->size);
    LSEXT_FOR (const lsext_advertised_fad, advertised, node->fads)
        mix_fad(hash, &advertised->fad);
    LSEXT_FOR (const lsext_prefix, prefix, node->sids)
        mix_prefix(hash, prefix);
}

guint64 lsext_hash_node_inputs(const lsext_system *system)
{
    guint64 hash = lsext_hash_mix(LSEXT_HASH_SEED, g_str_hash(system->name));
    LSEXT_EACH (const lsext_node, node, &system->nodes)
        if (node->is_in_db || node->is_purged || node->lacks_data)
            mix_node(&hash, node);
    return hash;
}

/* The descriptors decide which link is which one's reverse, and name it in a finding. */
static void mix_link_end(guint64 *hash, const lsext_link_end *end)
{
    mix_optional(hash, (lsext_optional){end->has_id, end->id});
    mix(hash, lsext_hash_bytes(end->addresses, end->address_count * sizeof *end->addresses));
}

static void mix_member(guint64 *hash, const lsext_member *member)
{
    mix(hash, member->exclusive);
    mix_words(hash, member->attrs.flex->colors);
}

static void mix_link(guint64 *hash, const lsext_link *link)
{
    const lsext_app_link_attrs *flex = link->attrs.flex;

    mix(hash, link->topology);
    mix_link_end(hash, &link->descriptors.local);
    mix_link_end(hash, &link->descriptors.remote);
    mix(hash, link->is_bare);
    /* Metrics change often, and only these cases prune a link. */
    mix(hash, link->lacks_metric);
    mix(hash, link->metric == LSEXT_HIGHEST_METRIC);
    mix(hash, flex->te_metric.known);
    mix_bandwidth(hash, link->te.max);
    mix_optional(hash, flex->min_delay);
    mix_words(hash, flex->colors);
    mix(hash, lsext_has_unread_colors(&link->attrs));
    mix_words(hash, flex->srlgs);
    LSEXT_FOR (const lsext_member, member, link->members)
        mix_member(hash, member);
}

int lsext_order_link_inputs(const void *left, const void *right)
{
    const lsext_node_pair *a = &((const lsext_link_inputs *)left)->pair;
    const lsext_node_pair *b = &((const lsext_link_inputs *)right)->pair;
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->from->index, b->from->index));
    return LSEXT_COMPARE(a->to->system->id, b->to->system->id);
}

/* Returns the new entry's hash. */
static guint64 *add_entry(GArray *inputs, const lsext_node *from, const lsext_node *to)
{
    g_array_append_val(inputs, ((lsext_link_inputs){{from, to}, LSEXT_HASH_SEED}));
    return &g_array_index(inputs, lsext_link_inputs, inputs->len - 1).hash;
}

static void merge_by_neighbor(GArray *inputs)
{
    lsext_link_inputs *all = (lsext_link_inputs *)(void *)inputs->data;
    lsext_sort(all, inputs->len, sizeof *all, lsext_order_link_inputs);
    guint kept = 0;
    for (guint i = 0; i < inputs->len; i++) {
        if (kept && lsext_order_link_inputs(&all[kept - 1], &all[i]) == 0)
            all[kept - 1].hash =
                lsext_hash_mix(lsext_hash_mix(LSEXT_HASH_SEED, all[kept - 1].hash), all[i].hash);
        else
            all[kept++] = all[i];
    }
    g_array_set_size(inputs, kept);
}

void lsext_hash_link_inputs(const lsext_system *system, GArray *inputs)
{
    g_array_set_size(inputs, 0);
    LSEXT_EACH (const lsext_node, node, &system->nodes) {
        LSEXT_FOR (const lsext_link, link, node->links)
            mix_link(add_entry(inputs, node, link->to), link);
        LSEXT_FOR (const lsext_member, member, node->members)
            if (!member->parent)
                mix_member(add_entry(inputs, node, member->to), member);
    }
    /* Of a port's TLV, it matters only that it names the neighbour. */
    LSEXT_EACH (const lsext_port, port, &system->ports)
        LSEXT_EACH (const lsext_port_copy, copy, &port->copies)
            if (!copy->link && !lsext_links_to(copy->node, copy->neighbor).count)
                add_entry(inputs, copy->node, copy->neighbor);
    merge_by_neighbor(inputs);
}

/* Naming a neighbour that is not in the database makes the area incomplete. */
static void mix_if_missing(guint64 *hash, const lsext_node *neighbor)
{
    if (!neighbor->is_in_db)
        mix(hash, neighbor->index);
}

guint64 lsext_hash_link_summary(const lsext_node *node)
{
    guint64 hash = LSEXT_HASH_SEED;
    mix(&hash, lsext_is_overloaded(node, LSEXT_ANY_TOPOLOGY));
    if (node->area)
        LSEXT_EACH (const lsext_algorithm, algorithm, &node->area->algorithms)
            mix(&hash, lsext_has_vtn_member(algorithm, node->members));
    LSEXT_FOR (const lsext_member, member, node->members)
        mix_if_missing(&hash, member->to);
    LSEXT_EACH (const lsext_port, port, &node->system->ports)
        LSEXT_EACH (const lsext_port_copy, copy, &port->copies)
            mix_if_missing(&hash, copy->neighbor);
    return hash;
}
