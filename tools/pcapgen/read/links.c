/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The "links" section of a topology file. */
#include "read/sections.h"

enum {
    MAX_NODE_LINKS = 10000,
    MAX_FLEXE_GROUP = 0xfffff
};

/* A link without a name is called after its ends, "A-B", for as long as that is unambiguous. */
static void name_link(Reader *reader, const Value *item, const Value *between, Link *link)
{
    GString *joined = g_string_new(NULL);
    for (unsigned i = 0; i < link->end_count; i++)
        g_string_append_printf(joined, i ? "-%s" : "%s", list_item(between, i)->text);
    const Value *given = mapping_get(item, "name");
    link->name = topology_keep(reader->topology, as_name(given, joined->str, reader->error));
    g_string_free(joined, TRUE);
    bool taken = g_hash_table_contains(reader->links, link->name);
    if (taken && given)
        fail_at(reader->error, given->place, "a link is already called '%s'", link->name);
    g_hash_table_insert(reader->links, (gpointer)link->name, taken ? NULL : link);
}

static Link *read_ends(Reader *reader, const Value *item)
{
    Node *nodes[MAX_ENDS];
    Port *ports[MAX_ENDS];
    const Value *between = require_key(item, "between", reader->error);
    unsigned count = list_length(between, MAX_ENDS, reader->error);
    if (between && count < 2)
        fail_at(reader->error, between->place, "a link needs at least two ends, as in [A, B]");
    for (unsigned i = 0; i < count && !*reader->error; i++) {
        const Value *name = list_item(between, i);
        ports[i] = g_hash_table_lookup(reader->ports, as_name(name, "", reader->error));
        nodes[i] = ports[i] ? ports[i]->node : look_up(reader, reader->nodes, "node", name);
        if (nodes[i] && nodes[i]->ends->len == MAX_NODE_LINKS)
            fail_at(reader->error, name->place, "node '%s' has more than %d links", nodes[i]->name,
                    MAX_NODE_LINKS);
        for (unsigned j = 0; j < i; j++) {
            if (nodes[i] && nodes[i] == nodes[j])
                fail_at(reader->error, name->place, "node '%s' is on this link twice",
                        nodes[i]->name);
        }
    }
    if (*reader->error)
        return NULL;
    Link *link = topology_add_link(reader->topology, nodes, ports, count);
    link->place = item->place;
    name_link(reader, item, between, link);
    return link;
}

/* Addresses differ from end to end, so one value cannot stand for all. */
static const Value *address_of(Reader *reader, const Value *item, const char *key, const End *end)
{
    const Value *list = mapping_get(item, key);
    if (list && list->kind != VALUE_LIST)
        fail_at(reader->error, list->place, "'%s' takes a list, with one value for each end", key);
    return per_end(list, end->position, end->link->end_count, reader->error);
}

static const Value *value_of(Reader *reader, const Value *item, const char *key, const End *end)
{
    return per_end(mapping_get(item, key), end->position, end->link->end_count, reader->error);
}

static void read_end(Reader *reader, const Value *item, End *end)
{
    GError **error = reader->error;
    end->id = as_number(value_of(reader, item, "id", end), 1, G_MAXUINT32, 0, error);
    end->metric =
        as_number(value_of(reader, item, "metric", end), 1, MAX_METRIC, end->metric, error);
    end->te_metric = as_number(value_of(reader, item, "te_metric", end), 1, MAX_METRIC, 0, error);
    end->delay = as_delay(value_of(reader, item, "delay", end), error);
    end->used = as_bandwidth(value_of(reader, item, "used", end), 0, error);
    end->ipv4 = as_ipv4(address_of(reader, item, "ipv4", end), end->ipv4, error);
    end->link->has_ipv6 = as_ipv6(address_of(reader, item, "ipv6", end), end->ipv6, error);
}

static void read_topologies(Reader *reader, const Value *list, Link *link)
{
    unsigned count = one_or_more(list, MAX_LINK_TOPOLOGIES, reader->error);
    link->topology_count = MAX(count, 1);
    for (unsigned i = 0; i < count; i++) {
        link->topologies[i] = as_number(list_item(list, i), 0, MAX_TOPOLOGY_ID, 0, reader->error);
        for (unsigned j = 0; j < i; j++) {
            if (link->topologies[j] == link->topologies[i])
                fail_at(reader->error, list->place, "topology %u is listed twice",
                        link->topologies[i]);
        }
    }
}

static void read_flexe(Reader *reader, const Value *section, Link *link)
{
    GError **error = reader->error;
    check_keys(section, "'flexe'", WORDS("group", "phys", "reserved_slots"), error);
    link_make_flexe(reader->topology, link,
                    as_number(require_key(section, "group", error), 0, MAX_FLEXE_GROUP, 0, error),
                    as_number(mapping_get(section, "phys"), 1, MAX_PHYS, 1, error));
    link->slots = as_number(mapping_get(section, "reserved_slots"), 0,
                            link->flexe_phys * SLOTS_PER_PHY, 0, error);
}

static bool has_node(const Link *link, const Node *node)
{
    return link->ends[0].node == node || link->ends[1].node == node;
}

static void read_sublink(Reader *reader, const Value *section, Link *link)
{
    GError **error = reader->error;
    check_keys(section, "'flexe_sublink'", WORDS("of", "slots"), error);
    Link *parent = look_up(reader, reader->links, "link", require_key(section, "of", error));
    uint32_t slots = as_number(require_key(section, "slots", error), 1, MAX_SLOTS, 1, error);
    if (!parent)
        return;
    if (!parent->flexe_phys)
        fail_at(error, section->place, "link '%s' has no 'flexe' group", parent->name);
    else if (!has_node(parent, link->ends[0].node) || !has_node(parent, link->ends[1].node))
        fail_at(error, section->place, "link '%s' joins other nodes", parent->name);
    else if (link->up && flexe_free_slots(parent) < slots)
        fail_at(error, section->place, "%u slots do not fit: link '%s' has %d left", slots,
                parent->name, (int)flexe_free_slots(parent));
    else
        link_make_sublink(link, parent, slots);
}

static void read_flexe_role(Reader *reader, const Value *item, Link *link)
{
    const Value *flexe = mapping_get(item, "flexe");
    const Value *sublink = mapping_get(item, "flexe_sublink");
    if (!flexe && !sublink)
        return;
    if (link->lan || link->ends[0].port || link->ends[1].port)
        fail_at(reader->error, item->place, "FlexE joins two nodes, not ports or a LAN");
    forbid_key(reader, item, "bandwidth", "FlexE takes it from the PHYs or slots");
    if (flexe) {
        forbid_key(reader, item, "flexe_sublink", "this link is a FlexE group itself");
        read_flexe(reader, flexe, link);
    } else {
        read_sublink(reader, sublink, link);
    }
}

static void read_member(Reader *reader, const Value *item, Link *link, unsigned member_count)
{
    GError **error = reader->error;
    check_keys(item, "a member", WORDS("vtn", "bandwidth", "id", "label", "srv6_sid"), error);
    Vtn *vtn = look_up(reader, reader->vtns, "VTN", mapping_get(item, "vtn"));
    if (link->members->len && link->exclusive != (vtn != NULL))
        fail_at(error, item->place, "give a 'vtn' to every member of a link, or to none");
    Member *member = topology_add_member(reader->topology, link, vtn);
    member->place = item->place;
    member->bandwidth = as_bandwidth(mapping_get(item, "bandwidth"),
                                     end_bandwidth(link->ends) / member_count, error);
    if (!(member_planes(member) & PLANE_MPLS))
        forbid_key(reader, item, "label", "this member's VTN has no MPLS data plane");
    if (!(member_planes(member) & PLANE_SRV6))
        forbid_key(reader, item, "srv6_sid", "this member is in no VTN with an SRv6 data plane");
    for (unsigned i = 0; i < link->end_count; i++) {
        const End *end = &link->ends[i];
        MemberEnd *side = &member->ends[i];
        side->id = as_number(value_of(reader, item, "id", end), 1, G_MAXUINT32, 0, error);
        side->label = as_number(value_of(reader, item, "label", end), MIN_LABEL,
                                MAX_LABEL - (link->end_count - 2), 0, error);
        side->has_srv6_sid =
            as_ipv6(address_of(reader, item, "srv6_sid", end), side->srv6_sid, error);
    }
}

void forbid_bandwidth_of_subinterfaces(Reader *reader, const Value *mapping, const Link *link)
{
    for (unsigned i = 0; i < link->end_count; i++) {
        if (!link->ends[i].port)
            return;
    }
    forbid_key(reader, mapping, "bandwidth", "a sub-interface advertises its port's");
    forbid_key(reader, mapping, "used", "a sub-interface advertises its port's");
}

static void check_areas(Reader *reader, const Link *link)
{
    const Node *first = link->ends[0].node;
    for (unsigned i = 1; link->levels & LEVEL_1 && i < link->end_count; i++) {
        const Node *node = link->ends[i].node;
        if (!area_equal(&node->area, &first->area))
            fail_at(reader->error, link->place,
                    "nodes '%s' and '%s' are in different areas; give the link 'levels: 2'",
                    first->name, node->name);
    }
}

void read_link(Reader *reader, const Value *item)
{
    GError **error = reader->error;
    check_keys(item, "a link",
               WORDS("name", "between", "lan", "state", "bandwidth", "used", "metric", "id", "ipv4",
                     "ipv6", "unnumbered", "levels", "topologies", "flexe", "flexe_sublink",
                     "members", "report_queues", "te_metric", "delay", "colors", "srlgs",
                     "subnets"),
               error);
    Link *link = read_ends(reader, item);
    if (!link)
        return;
    link->lan = as_boolean(mapping_get(item, "lan"), link->lan, error);
    if (!link->lan && link->end_count > 2)
        fail_at(error, item->place, "a link with more than two ends must be a LAN");
    link->up = as_state(mapping_get(item, "state"), error);
    link->bandwidth = as_bandwidth(mapping_get(item, "bandwidth"), link->bandwidth, error);
    link->unnumbered = as_boolean(mapping_get(item, "unnumbered"), false, error);
    if (link->unnumbered)
        forbid_key(reader, item, "ipv4", "an unnumbered link borrows the router ID");
    link->levels = read_levels(reader, mapping_get(item, "levels"), link->levels);
    link->report_queues = as_boolean(mapping_get(item, "report_queues"), true, error);
    link->colors = read_colors(reader, mapping_get(item, "colors"));
    link->srlgs = read_srlgs(reader, mapping_get(item, "srlgs"));
    check_areas(reader, link);
    forbid_bandwidth_of_subinterfaces(reader, item, link);
    read_topologies(reader, mapping_get(item, "topologies"), link);
    for (unsigned i = 0; i < link->end_count; i++)
        read_end(reader, item, &link->ends[i]);
    read_subnets(reader, item, link);
    read_flexe_role(reader, item, link);
    const Value *members = mapping_get(item, "members");
    unsigned count = list_length(members, MAX_MEMBERS, error);
    for (unsigned i = 0; i < count; i++)
        read_member(reader, list_item(members, i), link, count);
}
