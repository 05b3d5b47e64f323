/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A node's prefixes and a link's subnets. */
#include "read/sections.h"

#include <string.h>

enum {
    MAX_SUBNETS = 8,
    IPV6_TOPOLOGY = 2
};

Destination read_destination(Reader *reader, const Value *item, const Node *node)
{
    GError **error = reader->error;
    Destination to = {0};
    as_prefix(item->kind == VALUE_MAPPING ? require_key(item, "prefix", error) : item, &to.prefix,
              error);
    const Value *topology = mapping_get(item, "topology");
    bool apart = to.prefix.ipv6 && node_is_in_topology(node, IPV6_TOPOLOGY);
    to.topology = as_number(topology, 0, MAX_TOPOLOGY_ID, apart ? IPV6_TOPOLOGY : 0, error);
    if (!node_is_in_topology(node, to.topology))
        fail_at(error, item->place, "node '%s' has no link in topology %u", node->name,
                to.topology);
    return to;
}

static void read_run(Reader *reader, const Value *item, PrefixEdit *edit)
{
    GError **error = reader->error;
    const Value *sid = mapping_get(item, "sid");
    Prefix last = edit->first.to.prefix;
    edit->count = as_number(mapping_get(item, "count"), 1, MAX_NODE_PREFIXES, 1, error);
    if (!prefix_advance(&last, edit->count - 1))
        fail_at(error, item->place, "the addresses run out before %u prefixes from %s", edit->count,
                prefix_text(&edit->first.to.prefix).text);
    reader->prefix_count += edit->count;
    if (reader->prefix_count > MAX_NETWORK_PREFIXES)
        fail_at(error, item->place, "the file names more than %d prefixes", MAX_NETWORK_PREFIXES);
    if (!sid)
        return;
    Topology *topology = reader->topology;
    edit->first.has_sid = edit->node->has_prefix_sids = true;
    edit->first.sid = as_number(sid, 0, MAX_SID - (edit->count - 1), 0, error);
    topology->highest_prefix_sid =
        MAX(topology->highest_prefix_sid, edit->first.sid + edit->count - 1);
    topology->has_ipv6_sids |= last.ipv6;
}

static PrefixEdit *read_edit(Reader *reader, const Value *item, Node *node)
{
    GError **error = reader->error;
    const char *const *keys = WORDS(EDIT_KEYS);
    unsigned levels = node_levels(reader->topology, node);
    PrefixEdit *edit = topology_allocate(reader->topology, sizeof *edit);
    OwnPrefix *own = &edit->first;
    edit->node = node;
    for (unsigned i = 0; keys[i]; i++)
        edit->given |= mapping_get(item, keys[i]) ? 1U << i : 0;
    own->to = read_destination(reader, item, node);
    own->up = as_state(mapping_get(item, "state"), error);
    own->metric = as_number(mapping_get(item, "metric"), 0, G_MAXUINT32, 0, error);
    own->levels = read_levels(reader, mapping_get(item, "levels"), levels);
    if (own->levels & ~levels)
        fail_at(error, mapping_get(item, "levels")->place, "node '%s' has no link in level %u",
                node->name, own->levels & ~levels);
    own->flags = (as_boolean(mapping_get(item, "external"), false, error) ? PREFIX_EXTERNAL : 0) |
                 (as_boolean(mapping_get(item, "anycast"), false, error) ? PREFIX_ANYCAST : 0);
    read_run(reader, item, edit);
    return edit;
}

void read_prefixes(Reader *reader, const Value *list, Node *node)
{
    unsigned count = any_number_of(reader, list, MAX_NODE_PREFIXES);
    for (unsigned i = 0; i < count && !*reader->error; i++) {
        const Value *item = list_item(list, i);
        if (item->kind != VALUE_TEXT)
            check_keys(item, "a prefix", WORDS(PREFIX_KEYS), reader->error);
        PrefixEdit *edit = read_edit(reader, item, node);
        edit->initial = true;
        prefix_edit_apply(edit, item->place, reader->error);
    }
}

void read_prefix_change(Reader *reader, const Value *item, Change when, Node *node)
{
    check_keys(item, "a change to a prefix", WORDS("at", "node", PREFIX_KEYS), reader->error);
    PrefixEdit *edit = read_edit(reader, item, node);
    if (!edit->given && !edit->first.has_sid)
        fail_at(reader->error, item->place,
                "a change to a prefix needs a new value, such as 'state' or 'metric'");
    schedule(reader, when, CHANGE_PREFIXES, edit, 0);
}

/* RFC 5120, 7.5 gives topologies 1 to 5 a family each. IPv6 leaves 0 where it has its own. */
static bool carries(const Link *link, unsigned topology, bool ipv6)
{
    if (topology == 0)
        return !ipv6 || !link_is_in_topology(link, IPV6_TOPOLOGY);
    return topology > 5 || ipv6 == (topology != 1 && topology != 3);
}

static Prefix address_of_end(const End *end, bool ipv6)
{
    Prefix address = {.ipv6 = true, .length = 128};
    memcpy(address.octets, end->ipv6, sizeof end->ipv6);
    return ipv6 ? address : prefix_of_ipv4(end->ipv4, 32);
}

/* A subnet of two addresses has no others to spare; a larger one keeps its first and last. */
static void number_ends(Reader *reader, const Value *value, Link *link, const Prefix *subnet)
{
    unsigned host_bits = MIN(prefix_address_bits(subnet) - subnet->length, 16);
    unsigned spared = host_bits > 1;
    if (link->end_count + 2 * spared > 1U << host_bits) {
        fail_at(reader->error, value->place, "subnet %s has too few addresses for %u ends",
                value->text, link->end_count);
        return;
    }
    for (End *end = link->ends; end < link->ends + link->end_count; end++) {
        Prefix address = *subnet;
        address.length = prefix_address_bits(subnet);
        prefix_advance(&address, spared + end->position);
        if (subnet->ipv6) {
            memcpy(end->ipv6, address.octets, sizeof end->ipv6);
        } else {
            memcpy(&end->ipv4, address.octets, sizeof end->ipv4);
            end->ipv4 = g_ntohl(end->ipv4);
        }
    }
    link->has_ipv6 |= subnet->ipv6;
}

static void check_ends(Reader *reader, const Value *value, const Link *link, const Prefix *subnet)
{
    for (const End *end = link->ends; end < link->ends + link->end_count; end++) {
        Prefix address = address_of_end(end, subnet->ipv6);
        if (!prefix_covers(subnet, &address))
            fail_at(reader->error, value->place, "the address of node '%s' is outside subnet %s",
                    end->node->name, value->text);
    }
}

static void add_subnet(Reader *reader, const Value *value, Link *link, const Prefix *subnet)
{
    unsigned before = link->subnet_count;
    for (unsigned i = 0; i < link->topology_count; i++) {
        if (carries(link, link->topologies[i], subnet->ipv6))
            link->subnets[link->subnet_count++] =
                (Destination){.prefix = *subnet, .topology = link->topologies[i]};
    }
    if (link->subnet_count == before)
        fail_at(reader->error, value->place, "none of this link's topologies carries %s",
                subnet->ipv6 ? "IPv6" : "IPv4");
    if (link->unnumbered && !subnet->ipv6)
        fail_at(reader->error, value->place, "an unnumbered link has no IPv4 subnet");
}

void read_subnets(Reader *reader, const Value *item, Link *link)
{
    const Value *list = mapping_get(item, "subnets");
    unsigned count = any_number_of(reader, list, MAX_SUBNETS);
    bool has_family[2] = {false, false};
    if (count)
        link->subnets =
            topology_allocate(reader->topology, sizeof(Destination) * count * link->topology_count);
    for (unsigned i = 0; i < count; i++) {
        const Value *value = list_item(list, i);
        Prefix subnet;
        if (!as_prefix(value, &subnet, reader->error))
            return;
        add_subnet(reader, value, link, &subnet);
        if (has_family[subnet.ipv6])
            continue;
        has_family[subnet.ipv6] = true;
        if (mapping_get(item, subnet.ipv6 ? "ipv6" : "ipv4"))
            check_ends(reader, value, link, &subnet);
        else
            number_ends(reader, value, link, &subnet);
    }
}
