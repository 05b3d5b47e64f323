/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The "vtns" section of a topology file. */
#include "read/sections.h"

#include <string.h>

static void read_definers(Reader *reader, const Value *list, Vtn *vtn)
{
    unsigned count = one_or_more(list, MAX_NODES, reader->error);
    vtn->has_definers = count > 0;
    for (unsigned i = 0; i < count; i++) {
        Node *node = look_up(reader, reader->nodes, "node", list_item(list, i));
        if (node && !g_ptr_array_find(node->defined_vtns, vtn, NULL))
            g_ptr_array_add(node->defined_vtns, vtn);
    }
}

static void read_srv6_block(Reader *reader, const Value *value, Vtn *vtn)
{
    static const uint8_t zeros[12];
    uint8_t address[16];
    if (!as_ipv6(value, address, reader->error))
        return;
    if (memcmp(address + 4, zeros, sizeof zeros) != 0)
        fail_at(reader->error, value->place, "an SRv6 block has 32 bits, as in \"fc00:1::\"");
    memcpy(vtn->srv6_block, address, 4);
}

static void read_routers(Reader *reader, const Value *list, Vtn *vtn)
{
    unsigned count = one_or_more(list, MAX_NODES, reader->error);
    for (unsigned i = 0; i < count; i++) {
        Node *node = look_up(reader, reader->nodes, "node", list_item(list, i));
        if (node)
            node_join_vtn(node, vtn);
    }
}

/* In the order of ColorRule. */
#define COLOR_RULE_KEYS                                                                            \
    "include_any", "include_all", "exclude", "include_any_reverse", "include_all_reverse",         \
        "exclude_reverse"

static void read_definition(Reader *reader, const Value *item, Definition *definition)
{
    GError **error = reader->error;
    const char *const *keys = WORDS(COLOR_RULE_KEYS);
    definition->metric_type =
        as_choice(mapping_get(item, "metric_type"), WORDS("igp", "delay", "te"), 0, error);
    for (unsigned rule = 0; rule < COLOR_RULE_COUNT; rule++) {
        const Value *list = mapping_get(item, keys[rule]);
        if (list)
            definition->colors[rule] = read_colors(reader, list);
    }
    definition->excluded_srlgs = read_srlgs(reader, mapping_get(item, "exclude_srlgs"));
    definition->min_bandwidth = as_bandwidth(mapping_get(item, "min_bandwidth"), 0, error);
    definition->max_delay = as_delay(mapping_get(item, "max_delay"), error);
    definition->prefix_metric = as_boolean(mapping_get(item, "prefix_metric"), false, error);
    reader->topology->limits_bandwidth |= definition->min_bandwidth > 0;
}

void read_vtn(Reader *reader, const Value *item)
{
    GError **error = reader->error;
    check_keys(item, "a VTN",
               WORDS("name", "algorithm", "color", "priority", "defined_by", "data_plane",
                     "sid_offset", "srv6_block", "routers", "metric_type", COLOR_RULE_KEYS,
                     "exclude_srlgs", "min_bandwidth", "max_delay", "prefix_metric"),
               error);
    const char *name = as_name(require_key(item, "name", error), NULL, error);
    if (!name)
        return;
    Vtn *vtn = topology_add_vtn(reader->topology);
    if (!g_hash_table_insert(reader->vtns, (gpointer)name, vtn))
        fail_at(error, item->place, "a VTN is already called '%s'", name);
    vtn->place = item->place;
    vtn->algorithm = as_number(mapping_get(item, "algorithm"), 128, 255, vtn->algorithm, error);
    vtn_set_color(vtn, as_number(mapping_get(item, "color"), 0, MAX_COLOR, vtn->color, error));
    vtn->priority = as_number(mapping_get(item, "priority"), 0, 255, vtn->priority, error);
    vtn->planes =
        1 + as_choice(mapping_get(item, "data_plane"), WORDS("mpls", "srv6", "both"), 2, error);
    vtn->sid_offset = as_number(mapping_get(item, "sid_offset"), 1, MAX_SID, 0, error);
    read_srv6_block(reader, mapping_get(item, "srv6_block"), vtn);
    read_definers(reader, mapping_get(item, "defined_by"), vtn);
    read_routers(reader, mapping_get(item, "routers"), vtn);
    read_definition(reader, item, &vtn->definition);
    FOR_EACH (const Vtn, other, reader->topology->vtns) {
        if (other != vtn && other->algorithm == vtn->algorithm)
            fail_at(error, item->place, "the VTN on line %u already has algorithm %u",
                    other->place.line, vtn->algorithm);
    }
}
