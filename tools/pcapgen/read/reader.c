/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The top of a topology file: settings, nodes and ports. */
#include "read/reader.h"

#include "read/sections.h"

enum {
    FORMAT_VERSION = 1,
    MAX_ITEMS = 200000
};

void *look_up(Reader *reader, GHashTable *names, const char *what, const Value *name)
{
    const char *text = as_name(name, NULL, reader->error);
    void *found = NULL;
    if (!text || *reader->error)
        return NULL;
    if (g_hash_table_lookup_extended(names, text, NULL, &found)) {
        if (!found)
            fail_at(reader->error, name->place, "several %ss are called '%s'; give each a 'name'",
                    what, text);
        return found;
    }
    const char **known = (const char **)g_hash_table_get_keys_as_array(names, NULL);
    if (*known)
        fail_at(reader->error, name->place, "unknown %s '%s'; the nearest is '%s'", what, text,
                nearest_word(text, known));
    else
        fail_at(reader->error, name->place, "unknown %s '%s'; none is defined", what, text);
    g_free((void *)known);
    return NULL;
}

void forbid_key(Reader *reader, const Value *mapping, const char *key, const char *reason)
{
    const Value *value = mapping_get(mapping, key);
    if (value)
        fail_at(reader->error, value->place, "'%s' does not apply: %s", key, reason);
}

unsigned read_levels(Reader *reader, const Value *value, unsigned fallback)
{
    unsigned levels = 0;
    unsigned count = one_or_more(value, 2, reader->error);
    for (unsigned i = 0; i < count; i++)
        levels |= as_number(list_item(value, i), LEVEL_1, LEVEL_2, 0, reader->error);
    return levels ? levels : fallback;
}

static unsigned read_phys_encoding(Reader *reader, const Value *mapping)
{
    const Value *value = mapping_get(mapping, "port_encoding");
    unsigned fallback = reader->topology->isis.phys_encoding;
    return 1 + as_choice(value, WORDS("tlv", "subtlv", "both"), fallback - 1, reader->error);
}

static void read_area(Reader *reader, const Value *mapping, Area *area)
{
    size_t length =
        as_dotted_hex(mapping_get(mapping, "area"), area->octets, 1, sizeof area->octets,
                      "an area of 1 to 13 octets, such as 49.0001", reader->error);
    if (length)
        area->length = (uint8_t)length;
}

static void read_isis(Reader *reader, const Value *section)
{
    IsisSettings *isis = &reader->topology->isis;
    GError **error = reader->error;
    check_keys(section, "'isis'",
               WORDS("enabled", "levels", "area", "lsp_mtu", "port_encoding", "srgb"), error);
    isis->enabled = as_boolean(mapping_get(section, "enabled"), true, error);
    isis->levels = read_levels(reader, mapping_get(section, "levels"), isis->levels);
    isis->lsp_mtu = as_number(mapping_get(section, "lsp_mtu"), 512, 16000, isis->lsp_mtu, error);
    isis->phys_encoding = read_phys_encoding(reader, section);
    read_area(reader, section, &isis->area);
    isis->srgb = read_srgb(reader, mapping_get(section, "srgb"), NULL);
}

static void read_bgp(Reader *reader, const Value *section, bool has_queues)
{
    BgpSettings *bgp = &reader->topology->bgp;
    GError **error = reader->error;
    check_keys(section, "'bgp'",
               WORDS("enabled", "asn", "transport", "mss", "rd", "add_path", "bmp", "pack",
                     "extended_messages", "report_queues", "length_threshold",
                     "variation_threshold", "export", "speakers"),
               error);
    bgp->enabled = as_boolean(mapping_get(section, "enabled"), section || has_queues, error);
    bgp->full_export = as_choice(mapping_get(section, "export"), WORDS("basic", "full"), 0, error);
    bgp->speaker_count = as_number(mapping_get(section, "speakers"), 1, MAX_SPEAKERS, 1, error);
    bgp->asn = as_number(mapping_get(section, "asn"), 1, G_MAXUINT32, bgp->asn, error);
    bgp->ipv6 = as_choice(mapping_get(section, "transport"), WORDS("ipv4", "ipv6"), 0, error);
    bgp->mss = as_number(mapping_get(section, "mss"), 48, 16000, bgp->mss, error);
    bgp->vpn = as_route_distinguisher(mapping_get(section, "rd"), bgp->route_distinguisher, error);
    bgp->add_path = as_boolean(mapping_get(section, "add_path"), false, error);
    bgp->bmp = as_boolean(mapping_get(section, "bmp"), false, error);
    bgp->pack = as_boolean(mapping_get(section, "pack"), false, error);
    bgp->extended_messages = as_boolean(mapping_get(section, "extended_messages"), false, error);
    bgp->report_queues = as_boolean(mapping_get(section, "report_queues"), true, error);
    bgp->length_threshold =
        as_number(mapping_get(section, "length_threshold"), 0, G_MAXUINT32, 0, error);
    bgp->variation_threshold =
        as_number(mapping_get(section, "variation_threshold"), 0, G_MAXUINT32, 0, error);
}

/* Nodes and ports share their names, because a link's end may be either. */
static const char *read_endpoint_name(Reader *reader, const Value *value)
{
    const char *name = as_name(value, NULL, reader->error);
    if (name &&
        (g_hash_table_contains(reader->nodes, name) || g_hash_table_contains(reader->ports, name)))
        fail_at(reader->error, value->place, "a node or port is already called '%s'", name);
    return *reader->error ? NULL : name;
}

static void read_node(Reader *reader, const Value *item)
{
    GError **error = reader->error;
    bool name_only = item->kind == VALUE_TEXT;
    if (!name_only)
        check_keys(item, "a node",
                   WORDS("name", "system_id", "router_id", "sid", "port_encoding", "state", "area",
                         "srgb", "overloaded", "prefixes", BORDER_KEYS),
                   error);
    const char *name =
        read_endpoint_name(reader, name_only ? item : require_key(item, "name", error));
    if (!name)
        return;
    Node *node = topology_add_node(reader->topology, name);
    g_hash_table_insert(reader->nodes, (gpointer)name, node);
    node->place = item->place;
    as_dotted_hex(mapping_get(item, "system_id"), node->system_id, 6, 6,
                  "a system ID such as 0000.0000.0001", error);
    node->router_id = as_ipv4(mapping_get(item, "router_id"), node->router_id, error);
    node->sid = as_number(mapping_get(item, "sid"), 1, MAX_SID, node->sid, error);
    node->phys_encoding = read_phys_encoding(reader, item);
    read_area(reader, item, &node->area);
    node->srgb = read_srgb(reader, mapping_get(item, "srgb"), node->srgb);
    node->overloaded = as_boolean(mapping_get(item, "overloaded"), false, error);
    node->up = as_state(mapping_get(item, "state"), error);
}

/* A node's levels and topologies are those of its links, so this part comes after them. */
static void read_routing(Reader *reader, const Value *item)
{
    Node *node = look_up(reader, reader->nodes, "node", mapping_get(item, "name"));
    if (!node)
        return;
    read_prefixes(reader, mapping_get(item, "prefixes"), node);
    read_border(reader, item, (Change){.place = item->place}, node);
}

static void read_port(Reader *reader, const Value *item)
{
    GError **error = reader->error;
    check_keys(item, "a port", WORDS("name", "node", "id", "bandwidth", "used"), error);
    const char *name = read_endpoint_name(reader, require_key(item, "name", error));
    Node *node = look_up(reader, reader->nodes, "node", require_key(item, "node", error));
    if (!name || !node)
        return;
    Port *port = topology_add_port(reader->topology, node);
    g_hash_table_insert(reader->ports, (gpointer)name, port);
    port->place = item->place;
    port->id = as_number(mapping_get(item, "id"), 1, G_MAXUINT32, 0, error);
    port->bandwidth = as_bandwidth(mapping_get(item, "bandwidth"), port->bandwidth, error);
    port->used = as_bandwidth(mapping_get(item, "used"), 0, error);
}

static void read_section(Reader *reader, const Value *list, unsigned max,
                         void (*read_item)(Reader *, const Value *))
{
    unsigned count = list_length(list, max, reader->error);
    for (unsigned i = 0; i < count && !*reader->error; i++)
        read_item(reader, list_item(list, i));
}

static void read_root(Reader *reader, const Value *root)
{
    GError **error = reader->error;
    Topology *topology = reader->topology;
    /* The version comes first: a later format's keys are not typing mistakes. */
    const Value *version = mapping_get(root, "version");
    if (as_number(version, 0, G_MAXUINT32, FORMAT_VERSION, error) != FORMAT_VERSION)
        fail_at(error, version->place, "this pcapgen reads version %d, not version %s",
                FORMAT_VERSION, version->text);
    check_keys(root, "a topology",
               WORDS("version", "description", "isis", "bgp", "nodes", "ports", "vtns", "links",
                     "queues", "timeline"),
               error);
    if (!version)
        fail_at(error, root->place, "key 'version' is missing; start with 'version: 1'");
    read_isis(reader, mapping_get(root, "isis"));
    read_bgp(reader, mapping_get(root, "bgp"), mapping_get(root, "queues") != NULL);
    if (!topology->isis.enabled && !topology->bgp.enabled)
        fail_at(error, root->place, "IS-IS and BGP are both off, so there is nothing to capture");
    read_section(reader, require_key(root, "nodes", error), MAX_NODES, read_node);
    if (topology->nodes->len == 0)
        fail_at(error, root->place, "'nodes' needs at least one node");
    read_section(reader, mapping_get(root, "ports"), MAX_ITEMS, read_port);
    read_section(reader, mapping_get(root, "vtns"), MAX_VTNS, read_vtn);
    read_section(reader, mapping_get(root, "links"), MAX_ITEMS, read_link);
    read_section(reader, mapping_get(root, "nodes"), MAX_NODES, read_routing);
    read_section(reader, mapping_get(root, "queues"), MAX_ITEMS, read_queue);
    read_section(reader, mapping_get(root, "timeline"), MAX_ITEMS, read_change);
}

Topology *topology_read(const char *file, const char *bytes, size_t size, GError **error)
{
    Topology *topology = topology_new();
    Document document;
    if (document_parse(&document, topology_keep(topology, file), bytes, size, error)) {
        Reader reader = {.topology = topology, .error = error};
        GHashTable **names[] = {&reader.nodes, &reader.ports, &reader.vtns, &reader.links};
        for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
            *names[i] = g_hash_table_new(g_str_hash, g_str_equal);
        reader.queue_ids = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
        read_root(&reader, document.root);
        g_hash_table_unref(reader.queue_ids);
        for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
            g_hash_table_unref(*names[i]);
    }
    document_free(&document);
    if (!*error && topology_complete(topology, error))
        return topology;
    topology_free(topology);
    return NULL;
}
