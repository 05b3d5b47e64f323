/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A router's prefixes, locators, End SIDs and mappings, from the prefix table. */
#include "report/router/rows.h"

static void put_flag(lsext_value *flags, bool is_set, const char *name)
{
    if (is_set)
        lsext_put_string(flags, NULL, name);
}

static lsext_value *put_start(lsext_value *array, const lsext_prefix *prefix)
{
    lsext_value *row = lsext_put_object(array, NULL);
    if (prefix->kind == LSEXT_PREFIX_END_SID)
        lsext_put_address(row, "sid", &prefix->ip.address);
    else
        lsext_put_string(row, "prefix",
                         lsext_strdup(row->arena, lsext_prefix_text(&prefix->ip).text));
    lsext_put_number(row, "topology", prefix->topology);
    lsext_put_number(row, "algorithm", prefix->algorithm);
    return row;
}

static lsext_value *put_routed(lsext_value *array, const lsext_prefix *prefix)
{
    static const char *const ospf_types[] = {
        [LSEXT_OSPF_ROUTE_INTRA_AREA] = "intra-area", [LSEXT_OSPF_ROUTE_INTER_AREA] = "inter-area",
        [LSEXT_OSPF_ROUTE_EXTERNAL_1] = "external-1", [LSEXT_OSPF_ROUTE_EXTERNAL_2] = "external-2",
        [LSEXT_OSPF_ROUTE_NSSA_1] = "nssa-1",         [LSEXT_OSPF_ROUTE_NSSA_2] = "nssa-2"};
    const char *ospf_type =
        prefix->ospf_type < G_N_ELEMENTS(ospf_types) ? ospf_types[prefix->ospf_type] : NULL;
    lsext_value *row = put_start(array, prefix);
    lsext_put_optional(row, "metric", (lsext_optional){!prefix->lacks_metric, prefix->metric});
    lsext_value *flags = lsext_put_array(row, "flags");
    put_flag(flags, ospf_type, ospf_type);
    put_flag(flags, prefix->is_narrow, "narrow");
    put_flag(flags, prefix->is_down, "down");
    /* OSPF's type has said these three. */
    put_flag(flags, !ospf_type && prefix->is_readvertised, "readvertised");
    put_flag(flags, !ospf_type && prefix->is_external, "external");
    put_flag(flags, !ospf_type && prefix->has_external_metric, "external-metric");
    put_flag(flags, prefix->is_node, "node");
    put_flag(flags, prefix->is_anycast, "anycast");
    put_flag(flags, prefix->is_ignored, "ignored");
    return row;
}

static void put_sid(lsext_value *sids, const lsext_prefix *sid)
{
    lsext_value *row = lsext_put_object(sids, NULL);
    const char *type = sid->kind == LSEXT_PREFIX_LABEL ? "label" : "index";
    lsext_put_number(row, "algorithm", sid->algorithm);
    lsext_put_string(row, "type", type);
    lsext_put_number(row, "value", sid->value);
    lsext_value *flags = lsext_put_array(row, "flags");
    put_flag(flags, sid->no_php, "no-php");
    put_flag(flags, sid->explicit_null, "explicit-null");
    lsext_text text = lsext_text_of("%s %u", type, sid->value);
    if (sid->algorithm)
        text = lsext_text_of("%s in %u", text.text, sid->algorithm);
    lsext_show_with(row, text.text, flags);
}

static void put_fapm(lsext_value *fapms, const lsext_prefix *fapm)
{
    lsext_value *row = lsext_put_object(fapms, NULL);
    lsext_put_number(row, "algorithm", fapm->algorithm);
    lsext_put_number(row, "metric", fapm->metric);
    row->shown = lsext_printf(row->arena, "%u in %u", fapm->metric, fapm->algorithm);
}

/* The records of a prefix's SIDs and FAPMs come just before its own. */
static bool may_be_part_of(const lsext_prefix *part, const lsext_prefix *prefix)
{
    return part->kind != LSEXT_PREFIX_REACHABILITY && part->frame == prefix->frame &&
           part->topology == prefix->topology && part->ospf_type == prefix->ospf_type &&
           lsext_order_ip_prefixes(&part->ip, &prefix->ip) == 0;
}

static void put_prefix(lsext_value *array, guint index, const void *data)
{
    const lsext_prefix_entry *all = data;
    const lsext_prefix *prefix = &all[index].prefix;
    if (prefix->kind != LSEXT_PREFIX_REACHABILITY && prefix->kind != LSEXT_PREFIX_IP_ALGORITHM)
        return;
    lsext_value *row = put_routed(array, prefix);
    lsext_value *sids = lsext_put_array(row, "sids"), *fapms = lsext_put_array(row, "fapms");
    guint first = index;
    while (prefix->kind == LSEXT_PREFIX_REACHABILITY && first &&
           may_be_part_of(&all[first - 1].prefix, prefix))
        first--;
    for (; first < index; first++) {
        const lsext_prefix *part = &all[first].prefix;
        if (lsext_is_prefix_sid(part))
            put_sid(sids, part);
        else if (part->kind == LSEXT_PREFIX_FAPM)
            put_fapm(fapms, part);
    }
    lsext_put_frame(row, prefix->frame);
}

static void put_locator(lsext_value *array, guint index, const void *data)
{
    const lsext_prefix *prefix = &((const lsext_prefix_entry *)data)[index].prefix;
    if (prefix->kind == LSEXT_PREFIX_LOCATOR)
        lsext_put_frame(put_routed(array, prefix), prefix->frame);
}

static void put_end_sid(lsext_value *array, guint index, const void *data)
{
    const lsext_prefix *prefix = &((const lsext_prefix_entry *)data)[index].prefix;
    if (prefix->kind != LSEXT_PREFIX_END_SID)
        return;
    lsext_value *row = put_start(array, prefix);
    lsext_put_number(row, "behavior", prefix->value);
    lsext_put_frame(row, prefix->frame);
}

static void put_mapping(lsext_value *array, guint index, const void *data)
{
    const lsext_prefix *prefix = &((const lsext_prefix_entry *)data)[index].prefix;
    if (prefix->kind != LSEXT_PREFIX_MAPPING)
        return;
    lsext_value *row = put_start(array, prefix);
    lsext_put_number(row, "range", prefix->range);
    lsext_put_number(row, "index", prefix->value);
    lsext_put_boolean(row, "attached", !prefix->no_php);
    lsext_put_frame(row, prefix->frame);
}

void lsext_put_prefix_rows(lsext_value *row, const lsext_router_level *level)
{
    static const struct {
        const char *key;
        lsext_row_maker make;
        guint kinds;
    } lists[] = {
        {"prefixes", put_prefix, 1 << LSEXT_PREFIX_REACHABILITY | 1 << LSEXT_PREFIX_IP_ALGORITHM},
        {"locators", put_locator, 1 << LSEXT_PREFIX_LOCATOR},
        {"end_sids", put_end_sid, 1 << LSEXT_PREFIX_END_SID},
        {"mappings", put_mapping, 1 << LSEXT_PREFIX_MAPPING}};
    guint kinds = 0;
    LSEXT_FOR (const lsext_prefix_entry, entry, level->prefixes)
        kinds |= 1U << entry->prefix.kind;
    for (guint i = 0; i < G_N_ELEMENTS(lists); i++) {
        if (kinds & lists[i].kinds)
            lsext_put_rows(row, lists[i].key, level->prefixes.count, lists[i].make,
                           level->prefixes.items);
        else
            lsext_put_array(row, lists[i].key);
    }
}
