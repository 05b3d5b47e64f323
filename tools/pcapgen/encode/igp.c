/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "encode/igp.h"

enum {
    TOPOLOGY_OVERLOADED = 0x8000,
    TOPOLOGY_ATTACHED = 0x4000
};
enum {
    SR_MPLS_IPV4 = 0x80,
    SR_MPLS_IPV6 = 0x40
};

const uint8_t color_rule_types[COLOR_RULE_COUNT] = {
    [RULE_INCLUDE_ANY] = FAD_INCLUDE_ANY,
    [RULE_INCLUDE_ALL] = FAD_INCLUDE_ALL,
    [RULE_EXCLUDE] = FAD_EXCLUDE,
    [RULE_INCLUDE_ANY_REVERSE] = FAD_INCLUDE_ANY_REVERSE,
    [RULE_INCLUDE_ALL_REVERSE] = FAD_INCLUDE_ALL_REVERSE,
    [RULE_EXCLUDE_REVERSE] = FAD_EXCLUDE_REVERSE,
};

void put_color_words(Buffer *out, const Colors *colors)
{
    for (unsigned i = 0, count = colors_word_count(colors); i < count; i++)
        put32(out, colors->words[i]);
}

void put_srlgs(Buffer *out, const Srlgs *srlgs)
{
    for (unsigned i = 0; i < srlgs->count; i++)
        put32(out, srlgs->values[i]);
}

/* The minimum and the maximum, which are the same here. */
void put_delay_range(Buffer *out, uint32_t microseconds)
{
    put32(out, microseconds);
    put32(out, microseconds);
}

void put_algorithms(Buffer *out, const Node *node)
{
    put8(out, 0);
    FOR_EACH (const Vtn, vtn, node->vtns)
        put8(out, vtn->algorithm);
}

/* RFC 8667, 3.1. */
void put_sr_flags(Buffer *out, const Topology *topology)
{
    put8(out, SR_MPLS_IPV4 | (topology->has_ipv6_sids ? SR_MPLS_IPV6 : 0));
}

/* RFC 5120, 7.1: topology 0 takes its overload and attached bits from the LSP's header. */
void put_topologies(Buffer *out, const Node *node, unsigned level)
{
    for (guint i = 0; i < node->topologies->len; i++) {
        uint16_t id = g_array_index(node->topologies, uint16_t, i);
        put16(out, id | (id && node->overloaded ? TOPOLOGY_OVERLOADED : 0) |
                       (id && node_is_attached(node, level, id) ? TOPOLOGY_ATTACHED : 0));
    }
}

void put_definition_head(Buffer *out, const Vtn *vtn)
{
    put8(out, vtn->algorithm);
    put8(out, vtn->definition.metric_type);
    put8(out, 0); /* shortest path first */
    put8(out, vtn->priority);
}
