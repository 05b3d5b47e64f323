/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "encode/isis.h"

#include "encode/isis_prefix.h"

enum {
    TLV_AREAS = 1,
    TLV_PROTOCOLS = 129,
    TLV_IPV4_ADDRESS = 132,
    TLV_TE_ROUTER_ID = 134,
    TLV_HOSTNAME = 137,
    TLV_TOPOLOGIES = 229,
    TLV_CAPABILITY = 242,
};
enum {
    CAP_SR = 2,
    CAP_SR_ALGORITHMS = 19,
    CAP_SRV6 = 25,
    CAP_FLEX_ALGO = 26
};
enum {
    SUB_LABEL = 1,
    CAPABILITY_HEAD = 5
};

typedef struct {
    LspSet levels[2];
} Flooded;

struct Isis {
    LspWriter writer;
    Flooded *routers;       /* by node */
    Flooded *pseudonodes;   /* by end */
    Seating (*seatings)[2]; /* by node and level */
};

Isis *isis_new(const Encoder *encoder)
{
    Isis *isis = g_new0(Isis, 1);
    isis->writer.encoder = encoder;
    isis->routers = g_new0(Flooded, encoder->topology->nodes->len + encoder->topology->end_count);
    isis->pseudonodes = isis->routers + encoder->topology->nodes->len;
    isis->seatings = g_malloc0_n(encoder->topology->nodes->len, sizeof *isis->seatings);
    return isis;
}

void isis_free(Isis *isis)
{
    const Flooded *last = isis->pseudonodes + isis->writer.encoder->topology->end_count;
    for (Flooded *flooded = isis->routers; flooded < last; flooded++) {
        lsp_set_free(&flooded->levels[0]);
        lsp_set_free(&flooded->levels[1]);
    }
    g_free(isis->routers);
    for (guint i = 0; i < isis->writer.encoder->topology->nodes->len; i++) {
        seating_free(&isis->seatings[i][0]);
        seating_free(&isis->seatings[i][1]);
    }
    g_free(isis->seatings);
    lsp_builder_free(&isis->writer.lsp);
    buffer_free(&isis->writer.scratch);
    buffer_free(&isis->writer.descriptors);
    g_free(isis);
}

static void add_identity(LspWriter *writer, const Node *node)
{
    static const uint8_t ipv4_and_ipv6[] = {0xcc, 0x8e};
    Buffer *out = buffer_reset(&writer->scratch);
    Element areas = open_tlv(out, TLV_AREAS);
    put8(out, node->area.length);
    put_bytes(out, node->area.octets, node->area.length);
    close_element(out, areas);
    put_tlv(out, TLV_PROTOCOLS, ipv4_and_ipv6, sizeof ipv4_and_ipv6);
    if (node_is_multi_topology(node)) {
        Element tlv = open_tlv(out, TLV_TOPOLOGIES);
        put_topologies(out, node, writer->level);
        close_element(out, tlv);
    }
    put_tlv(out, TLV_HOSTNAME, node->name, strlen(node->name));
    put_tlv32(out, TLV_TE_ROUTER_ID, node->router_id);
    put_tlv32(out, TLV_IPV4_ADDRESS, node->router_id);
    lsp_add_tlvs(&writer->lsp, out);
}

static void add_capability(LspWriter *writer, const Node *node)
{
    uint8_t router_id_and_flags[CAPABILITY_HEAD] = {0};
    store(router_id_and_flags, node->router_id, 4);
    lsp_add_entry(&writer->lsp, TLV_CAPABILITY, router_id_and_flags, sizeof router_id_and_flags,
                  &writer->scratch);
}

static void add_segment_routing(LspWriter *writer, const Node *node)
{
    Buffer *out = buffer_reset(&writer->scratch);
    Element sr = open_tlv(out, CAP_SR);
    put_sr_flags(out, writer->encoder->topology);
    for (unsigned i = 0; i < node->srgb->count; i++) {
        put24(out, node->srgb->ranges[i].size);
        Element first_label = open_tlv(out, SUB_LABEL);
        put24(out, node->srgb->ranges[i].first);
        close_element(out, first_label);
    }
    close_element(out, sr);

    Element algorithms = open_tlv(out, CAP_SR_ALGORITHMS);
    put_algorithms(out, node);
    finish(writer->encoder, out, algorithms, SITE_ALGORITHMS, NULL);
    if (node_has_srv6(node))
        put_tlv(out, CAP_SRV6, (const uint8_t[]){0, 0}, 2);
    add_capability(writer, node);
}

static void put_rules(Buffer *out, const Definition *definition)
{
    for (unsigned rule = 0; rule < COLOR_RULE_COUNT; rule++) {
        if (!colors_word_count(&definition->colors[rule]))
            continue;
        Element colors = open_tlv(out, color_rule_types[rule]);
        put_color_words(out, &definition->colors[rule]);
        close_element(out, colors);
    }
    if (definition->prefix_metric) /* RFC 9350, 6.4 */
        put_tlv(out, FAD_FLAGS, (const uint8_t[]){FAD_M_FLAG}, 1);
    if (definition->excluded_srlgs.count) {
        Element srlgs = open_tlv(out, FAD_EXCLUDE_SRLG);
        put_srlgs(out, &definition->excluded_srlgs);
        close_element(out, srlgs);
    }
    if (definition->min_bandwidth > 0)
        close_element(out, put_bandwidth_subtlv(out, FAD_MIN_BANDWIDTH, definition->min_bandwidth));
    if (definition->max_delay) {
        Element delay = open_tlv(out, FAD_MAX_DELAY);
        put24(out, definition->max_delay);
        close_element(out, delay);
    }
}

static void add_definition(LspWriter *writer, const Node *node, const Vtn *vtn)
{
    Buffer *out = buffer_reset(&writer->scratch);
    Element definition = open_tlv(out, CAP_FLEX_ALGO);
    put_definition_head(out, vtn);
    put_rules(out, &vtn->definition);
    finish(writer->encoder, out, definition, SITE_DEFINITION, NULL);
    if (CAPABILITY_HEAD + out->length > MAX_TLV_VALUE)
        fail_at(writer->encoder->error, vtn->place,
                "the rules of algorithm %u overfill a TLV; use lower colours or fewer SRLGs",
                vtn->algorithm);
    add_capability(writer, node);
}

static void write_router(LspWriter *writer, const Node *node)
{
    add_identity(writer, node);
    for (unsigned lost = node->lost_fragments; lost; lost >>= 1)
        lsp_next_fragment(&writer->lsp);
    if (node->srgb)
        add_segment_routing(writer, node);
    FOR_EACH (const Vtn, vtn, node->defined_vtns)
        add_definition(writer, node, vtn);
    add_loopback_and_locators(writer, node);
    FOR_EACH (const End, end, node->ends) {
        if (is_advertised(writer, end))
            add_neighbor_entries(writer, end);
    }
    FOR_EACH (const End, end, node->ends) {
        if (end->link->srlgs.count && is_advertised(writer, end))
            add_srlg_tlvs(writer, end);
    }
    FOR_EACH (const Port, port, node->ports) {
        if (node->phys_encoding & PHYS_TLV)
            add_port_tlvs(writer, port);
    }
    FOR_EACH (const End, end, node->ends) {
        if (end->link->members->len && is_advertised(writer, end))
            add_bundle_tlvs(writer, end);
    }
}

static void update_pseudonode(Isis *isis, const End *end, Origin origin)
{
    LspWriter *writer = &isis->writer;
    bool designated = is_advertised(writer, end) && lan_designated(end->link) == end;
    origin.id[6] = end->pseudonode;
    origin.lost_fragments = 0;
    origin.overloaded = origin.attached = false;
    lsp_begin(&writer->lsp, writer->encoder->topology->isis.lsp_mtu);
    add_pseudonode_entries(writer, end->link);
    lsp_flood(writer->encoder->capture, &isis->pseudonodes[end->index].levels[origin.level - 1],
              &origin, designated ? &writer->lsp : NULL);
}

static void update_level(Isis *isis, const Node *node, const Origin *origin)
{
    LspWriter *writer = &isis->writer;
    const Encoder *encoder = writer->encoder;
    writer->level = origin->level;
    lsp_begin(&writer->lsp, encoder->topology->isis.lsp_mtu);
    write_router(writer, node);
    add_prefixes(writer, node->advertised[origin->level - 1],
                 &isis->seatings[node->index][origin->level - 1]);
    if (writer->lsp.overflowed) {
        fail_at(encoder->error, node->place,
                "node '%s' does not fit in %d LSPs of %u octets, each with all of a member's SIDs; "
                "raise 'lsp_mtu'",
                node->name, MAX_FRAGMENTS, encoder->topology->isis.lsp_mtu);
        return;
    }
    lsp_flood(encoder->capture, &isis->routers[node->index].levels[origin->level - 1], origin,
              node->up ? &writer->lsp : NULL);
    FOR_EACH (const End, end, node->ends) {
        if (end->link->lan)
            update_pseudonode(isis, end, *origin);
    }
}

void isis_update(Isis *isis, const Node *node, bool refresh)
{
    bool long_lived = isis->writer.encoder->topology->isis.long_lived;
    Origin origin = {.router_levels = node->levels,
                     .hostname = node->name,
                     .lifetime = long_lived ? LONGEST_LIFETIME : USUAL_LIFETIME,
                     .overloaded = node->overloaded,
                     .refresh = refresh,
                     .lost_fragments = node->lost_fragments};
    memcpy(origin.id, node->system_id, 6);
    for (origin.level = LEVEL_1; origin.level <= LEVEL_2 && !node->silent; origin.level++) {
        origin.attached = node_is_attached(node, origin.level, 0);
        if (node->levels & origin.level)
            update_level(isis, node, &origin);
    }
}

bool isis_find_fragment(Isis *isis, bool (*accept)(void *context, Fragment *fragment),
                        void *context)
{
    for (Flooded *router = isis->routers; router < isis->pseudonodes; router++) {
        for (LspSet *set = router->levels; set < router->levels + 2; set++) {
            for (unsigned i = 0; i < set->count; i++) {
                if (set->fragments[i].alive && accept(context, &set->fragments[i]))
                    return true;
            }
        }
    }
    return false;
}
