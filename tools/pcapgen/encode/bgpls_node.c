/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Node NLRIs, with segment routing (RFC 9085, 9514) and definitions (RFC 9351). */
#include "encode/bgpls.h"

#include "encode/bgpls_tlv.h"

enum {
    NODE_OVERLOADED = 0x80,
    NODE_ATTACHED = 0x40
};

void put_node_nlri(const Encoder *encoder, Buffer *out, const Node *node, uint8_t pseudonode,
                   unsigned level)
{
    Element nlri = open_ls_tlv(out, NLRI_NODE);
    put_nlri_head(encoder, out, level);
    close_element(out, put_node_descriptors(encoder, out, LS_LOCAL_NODE, node, pseudonode));
    close_element(out, nlri);
}

/* The two places that have the overload and attached bits (RFC 7752, 3.2.1.5 and 3.3.1.1). */
static void put_flags(const Encoder *encoder, Buffer *out, const Node *node, unsigned level)
{
    if (node_is_multi_topology(node)) {
        Element topologies = open_ls_tlv(out, LS_TOPOLOGY);
        put_topologies(out, node, level);
        close_element(out, topologies);
    }
    Element flags = open_contested_tlv(encoder, out, LS_NODE_FLAGS);
    put8(out, (node->overloaded ? NODE_OVERLOADED : 0) |
                  (node_is_attached(node, level, 0) ? NODE_ATTACHED : 0));
    close_element(out, flags);
}

static void put_srgb(const Encoder *encoder, Buffer *out, const Srgb *srgb)
{
    Element capabilities = open_contested_tlv(encoder, out, LS_SR_CAPABILITIES);
    put_sr_flags(out, encoder->topology);
    put8(out, 0);
    for (unsigned i = 0; i < srgb->count; i++) {
        put24(out, srgb->ranges[i].size);
        Element first_label = open_ls_tlv(out, LS_LABEL);
        put24(out, srgb->ranges[i].first);
        close_element(out, first_label);
    }
    close_element(out, capabilities);
}

static void put_color_rule(Buffer *out, unsigned type, const Colors *colors)
{
    if (!colors_word_count(colors))
        return;
    Element rule = open_ls_tlv(out, type);
    put_color_words(out, colors);
    close_element(out, rule);
}

/* RFC 9351 has no TLV for the later rules, and names their IS-IS types instead. */
static void put_unsupported_rules(Buffer *out, const Definition *definition, unsigned level)
{
    uint8_t value[3 + COLOR_RULE_COUNT] = {level};
    size_t length = 1;
    if (definition->min_bandwidth > 0)
        value[length++] = FAD_MIN_BANDWIDTH;
    if (definition->max_delay)
        value[length++] = FAD_MAX_DELAY;
    for (unsigned rule = RULE_INCLUDE_ANY_REVERSE; rule < COLOR_RULE_COUNT; rule++) {
        if (colors_word_count(&definition->colors[rule]))
            value[length++] = color_rule_types[rule];
    }
    if (length > 1)
        put_ls_tlv(out, LS_UNSUPPORTED_RULES, value, length);
}

static void put_definition(Buffer *out, const Vtn *vtn, unsigned level)
{
    const Definition *definition = &vtn->definition;
    Element tlv = open_ls_tlv(out, LS_DEFINITION);
    put_definition_head(out, vtn);
    put_color_rule(out, LS_EXCLUDE, &definition->colors[RULE_EXCLUDE]);
    put_color_rule(out, LS_INCLUDE_ANY, &definition->colors[RULE_INCLUDE_ANY]);
    put_color_rule(out, LS_INCLUDE_ALL, &definition->colors[RULE_INCLUDE_ALL]);
    if (definition->prefix_metric) /* RFC 9351, 3.4 */
        put_ls_word(out, LS_DEFINITION_FLAGS, (uint32_t)FAD_M_FLAG << 24);
    if (definition->excluded_srlgs.count) {
        Element srlgs = open_ls_tlv(out, LS_EXCLUDE_SRLG);
        put_srlgs(out, &definition->excluded_srlgs);
        close_element(out, srlgs);
    }
    put_unsupported_rules(out, definition, level);
    close_element(out, tlv);
}

void put_node_attribute(const Encoder *encoder, Buffer *out, const Node *node, unsigned level)
{
    bool full = encoder->topology->bgp.full_export;
    if (full || node->overloaded || (level == LEVEL_1 && node->attached))
        put_flags(encoder, out, node, level);
    put_ls_tlv(out, LS_NODE_NAME, node->name, strlen(node->name));
    put_ls_tlv(out, LS_AREA, node->area.octets, node->area.length);
    put_ls_word(out, LS_ROUTER_ID, node->router_id);
    if (node->srgb) {
        if (full)
            put_srgb(encoder, out, node->srgb);
        Element algorithms = open_ls_tlv(out, LS_SR_ALGORITHMS);
        put_algorithms(out, node);
        close_element(out, algorithms);
    }
    if (!full)
        return;
    if (node_has_srv6(node)) {
        Element srv6 = open_contested_tlv(encoder, out, LS_SRV6_CAPABILITIES);
        put32(out, 0); /* flags, reserved */
        close_element(out, srv6);
    }
    FOR_EACH (const Vtn, vtn, node->defined_vtns)
        put_definition(out, vtn, level);
}
