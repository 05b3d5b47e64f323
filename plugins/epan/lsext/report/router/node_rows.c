/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a router says of itself: its name, areas, flags, addresses, capabilities and FADs. */
#include "report/router/rows.h"

#define LSP_FRAGMENT_OFFSET 19 /* ISO 10589, 9.8 */
#define LSP_FLAGS_OFFSET 26
#define CAPABILITY_HEAD_SIZE 5 /* RFC 7981, 2 */
#define FAD_HEAD_SIZE 4        /* RFC 9350, 5.1 */

/* For TLVs that the rows show through the TED or the prefix table. */
static void mark(const lsext_router_level *level, guint isis, guint bgpls)
{
    LSEXT_EACH (lsext_raw_tlv, tlv, &level->tlvs)
        tlv->is_shown |= lsext_has_code(level->ctx, tlv, isis, bgpls);
}

static void put_hostname(lsext_value *row, const lsext_router_level *level)
{
    const char *hostname = NULL;
    LSEXT_EACH (lsext_raw_tlv, tlv, &level->tlvs) {
        if (!lsext_has_code(level->ctx, tlv, LSEXT_ISIS_TLV_HOSTNAME, LSEXT_BGPLS_TLV_NODE_NAME))
            continue;
        const char *text = lsext_hostname_text(row->arena, tlv->value.data, tlv->value.captured);
        hostname = hostname ? hostname : text;
        tlv->is_shown = g_strcmp0(text, hostname) == 0;
        tlv->reason = "repeated";
    }
    lsext_put_string(row, "hostname", hostname);
}

/* Both count only in fragment 0, so the advertisement shows whether they were read. */
static void put_areas_and_topologies(lsext_value *row, const lsext_router_level *level)
{
    const lsext_node *node = level->node;
    lsext_value *areas = lsext_put_array(row, "areas");
    LSEXT_FOR (const lsext_area_address, area, node->areas)
        lsext_put_string(areas, NULL, *area);
    lsext_value *topologies = lsext_put_array(row, "topologies");
    LSEXT_FOR (const lsext_topology, listed, node->topologies) {
        lsext_value *topology = lsext_put_object(topologies, NULL);
        bool has_flags = node->domain->level != 0;
        guint flags = has_flags ? (guint)listed->overloaded << 7 | (guint)listed->attached << 6 : 0;
        lsext_put_number(topology, "topology", listed->id);
        lsext_show_with(topology, lsext_text_of("%u", listed->id).text,
                        lsext_put_flags(topology, "flags", flags, "overloaded,attached"));
    }
    LSEXT_EACH (lsext_raw_tlv, tlv, &level->tlvs) {
        bool is_areas = lsext_has_code(level->ctx, tlv, LSEXT_ISIS_TLV_AREA_ADDRESSES,
                                       LSEXT_BGPLS_TLV_ISIS_AREA);
        if (is_areas ||
            lsext_has_code(level->ctx, tlv, LSEXT_ISIS_TLV_TOPOLOGIES, LSEXT_BGPLS_TLV_TOPOLOGY)) {
            tlv->is_shown = (is_areas ? tlv->adv->areas : tlv->adv->topologies).length;
            tlv->reason = LSEXT_IGNORED;
        }
    }
}

/* ISO 10589, 9.8; RFC 7752, 3.3.1.1. Null if the capture does not have them. */
static void put_flags(lsext_value *row, const lsext_router_level *level)
{
    const lsext_advertisement *first = level->advertisements->head->data;
    const guint8 *header = first->bytes.data;
    if (level->ctx->is_isis && header[LSP_FRAGMENT_OFFSET] == 0) {
        guint octet = header[LSP_FLAGS_OFFSET];
        lsext_put_flags(row, "flags", octet,
                        "partition-repair,attached-error,attached-expense,attached-delay,attached,"
                        "overloaded");
        lsext_put_number(row, "is_type", octet & 3)->shown = (octet & 3) == 3   ? "level 2"
                                                             : (octet & 3) == 1 ? "level 1"
                                                                                : NULL;
        return;
    }
    LSEXT_EACH (lsext_raw_tlv, tlv, &level->tlvs) {
        if (lsext_has_code(level->ctx, tlv, 0, LSEXT_BGPLS_TLV_NODE_FLAGS) &&
            tlv->value.captured == 1 && !lsext_get(row, "flags")->key) {
            lsext_put_flags(row, "flags", *tlv->value.data,
                            "overloaded,attached,external,abr,router,v6");
            tlv->is_shown = true;
        }
    }
    if (!lsext_get(row, "flags")->key)
        lsext_put_string(row, "flags", NULL);
    lsext_put_string(row, "is_type", NULL);
}

/* RFC 1195, 5.3.4 */
static void put_protocols(lsext_value *row, const lsext_router_level *level)
{
    lsext_value *protocols = lsext_put_array(row, "protocols");
    lsext_octet_set seen = {0};
    LSEXT_EACH (lsext_raw_tlv, tlv, &level->tlvs) {
        if (!lsext_has_code(level->ctx, tlv, LSEXT_ISIS_TLV_PROTOCOLS, 0))
            continue;
        tlv->is_shown = true;
        for (guint i = 0; i < tlv->value.captured; i++) {
            guint8 nlpid = tlv->value.data[i];
            if (lsext_octet_set_add(&seen, nlpid))
                lsext_put_string(protocols, NULL,
                                 nlpid == LSEXT_NLPID_IPV4 ? "ipv4"
                                 : nlpid == LSEXT_NLPID_IPV6
                                     ? "ipv6"
                                     : lsext_printf(row->arena, "0x%02x", nlpid));
        }
    }
}

static void put_addresses(lsext_value *row, const char *key, const lsext_router_level *level,
                          lsext_prefix_kind kind)
{
    lsext_value *addresses = lsext_put_array(row, key);
    GHashTable *seen = lsext_hash_table_new(row->arena, g_str_hash, g_str_equal);
    LSEXT_FOR (const lsext_prefix_entry, entry, level->prefixes) {
        if (entry->prefix.kind != kind)
            continue;
        const char *text =
            lsext_strdup(row->arena, lsext_address_text(&entry->prefix.ip.address).text);
        if (g_hash_table_add(seen, (char *)text))
            lsext_put_string(addresses, NULL, text);
    }
}

/* RFC 7981, 2: a TLV with the D flag is another router's, and one with the S flag may be. */
static GQueue split_capabilities(const lsext_router_level *level, lsext_arena *arena)
{
    GQueue tlvs = G_QUEUE_INIT;
    LSEXT_EACH (lsext_raw_tlv, tlv, &level->tlvs) {
        if (tlv->code != LSEXT_ISIS_TLV_ROUTER_CAPABILITY)
            continue;
        if (tlv->value.captured < CAPABILITY_HEAD_SIZE) {
            tlv->reason = LSEXT_MALFORMED;
            continue;
        }
        guint flags = tlv->value.data[CAPABILITY_HEAD_SIZE - 1];
        bool is_leaked = flags & LSEXT_ISIS_CAPABILITY_FLAG_DOWN;
        tlv->is_shown = !is_leaked && !(flags & LSEXT_ISIS_CAPABILITY_FLAG_DOMAIN);
        tlv->reason = is_leaked ? "leaked from level 2" : "its router ID and S flag";
        if (!is_leaked)
            lsext_split_tlvs(level->ctx, arena, tlv->adv, "capability",
                             lsext_bytes_after(tlv->value, CAPABILITY_HEAD_SIZE), &tlvs);
    }
    return tlvs;
}

static void put_definition(lsext_value *definitions, const lsext_node *node,
                           const lsext_advertised_fad *advertised)
{
    static const char *const metrics[] = {
        [LSEXT_METRIC_IGP] = "IGP", [LSEXT_METRIC_DELAY] = "delay", [LSEXT_METRIC_TE] = "TE"};
    const lsext_fad *fad = &advertised->fad;
    const lsext_algorithm *winner = lsext_find_algorithm(node->area, fad->algorithm);
    bool wins = winner && winner->fad_originator == node;
    lsext_value *row = lsext_put_object(definitions, NULL);
    row->shown = lsext_printf(row->arena, "Definition of algorithm %u, which %s", fad->algorithm,
                              wins ? "wins" : "does not win");
    lsext_put_number(row, "algorithm", fad->algorithm);
    lsext_put_boolean(row, "wins", wins);
    lsext_put_number(row, "priority", fad->priority);
    lsext_put_number(row, "metric_type", fad->metric_type)->shown =
        fad->metric_type < G_N_ELEMENTS(metrics) ? metrics[fad->metric_type] : NULL;
    lsext_put_number(row, "calculation_type", fad->calculation_type);
    lsext_put_colors(row, "exclude", &fad->colors.exclude);
    lsext_put_colors(row, "include_any", &fad->colors.include_any);
    lsext_put_colors(row, "include_all", &fad->colors.include_all);
    lsext_put_colors(row, "exclude_reverse", &fad->reverse_colors.exclude);
    lsext_put_colors(row, "include_any_reverse", &fad->reverse_colors.include_any);
    lsext_put_colors(row, "include_all_reverse", &fad->reverse_colors.include_all);
    lsext_put_words(row, "exclude_srlgs", fad->exclude_srlgs);
    lsext_put_bandwidth(row, "min_mbps", fad->min_bandwidth);
    lsext_put_optional(row, "max_delay_us", fad->max_delay)->shown =
        fad->max_delay.known ? lsext_printf(row->arena, "%u us", fad->max_delay.value) : NULL;
    lsext_put_boolean(row, "prefix_metric", fad->uses_prefix_metric);
    lsext_put_string(row, "unknown", fad->unknown);
    lsext_put_frames(row, &advertised->frames);
}

/* Whether the advertisement has a FAD with this fixed part. */
static bool was_read(const lsext_raw_tlv *tlv)
{
    LSEXT_EACH (const lsext_fad, fad, &tlv->adv->fads) {
        const guint8 head[] = {fad->algorithm, fad->metric_type, fad->calculation_type,
                               fad->priority};
        if (tlv->value.captured >= sizeof head && memcmp(tlv->value.data, head, sizeof head) == 0)
            return true;
    }
    return false;
}

static void list_constraints(lsext_router_ctx *ctx, const lsext_raw_tlv *fad, lsext_arena *arena)
{
    GQueue tlvs = G_QUEUE_INIT;
    lsext_split_tlvs(ctx, arena, fad->adv, "definition",
                     lsext_bytes_after(fad->value, FAD_HEAD_SIZE), &tlvs);
    LSEXT_EACH (lsext_raw_tlv, tlv, &tlvs) {
        guint code = tlv->code;
        bool is_reverse =
            code >= LSEXT_ISIS_FAD_REVERSE_EXCLUDE && code <= LSEXT_ISIS_FAD_REVERSE_INCLUDE_ALL;
        if (!ctx->is_isis)
            tlv->is_shown = code >= LSEXT_BGPLS_TLV_FAD_EXCLUDE &&
                            code <= LSEXT_BGPLS_TLV_FAD_EXCLUDE_SRLG &&
                            code != LSEXT_BGPLS_TLV_FAPM;
        else if (is_reverse && tlv->value.captured % 4)
            tlv->reason = LSEXT_MALFORMED;
        else
            tlv->is_shown =
                is_reverse || (code >= LSEXT_ISIS_FAD_EXCLUDE && code <= LSEXT_ISIS_FAD_MAX_DELAY);
    }
    lsext_list_unshown(ctx, &tlvs);
}

static void put_definitions(lsext_value *row, const lsext_router_level *level, const GQueue *tlvs)
{
    lsext_value *definitions = lsext_put_array(row, "definitions");
    LSEXT_FOR (const lsext_advertised_fad, advertised, level->node->fads)
        put_definition(definitions, level->node, advertised);
    LSEXT_EACH (lsext_raw_tlv, tlv, tlvs) {
        if (!lsext_has_code(level->ctx, tlv, LSEXT_ISIS_CAPABILITY_FAD, LSEXT_BGPLS_TLV_FAD))
            continue;
        tlv->is_shown = was_read(tlv);
        tlv->reason = LSEXT_IGNORED;
        if (tlv->is_shown)
            list_constraints(level->ctx, tlv, row->arena);
    }
}

void lsext_put_node_rows(lsext_value *row, const lsext_router_level *level)
{
    /* The domain and the fragments show these. */
    mark(level, LSEXT_ISIS_TLV_INSTANCE_ID, 0);
    mark(level, LSEXT_ISIS_TLV_IS_ALIAS, 0);
    if (lsext_is_pseudonode(level->node->system))
        return;
    put_hostname(row, level);
    put_areas_and_topologies(row, level);
    put_flags(row, level);
    put_protocols(row, level);
    put_addresses(row, "router_ids", level, LSEXT_PREFIX_ROUTER_ID);
    mark(level, LSEXT_ISIS_TLV_IPV4_ROUTER_ID, LSEXT_BGPLS_TLV_IPV4_ROUTER_ID);
    mark(level, LSEXT_ISIS_TLV_IPV6_ROUTER_ID, LSEXT_BGPLS_TLV_IPV6_ROUTER_ID);
    put_addresses(row, "addresses", level, LSEXT_PREFIX_INTERFACE);
    mark(level, LSEXT_ISIS_TLV_IPV4_INTERFACES, 0);
    mark(level, LSEXT_ISIS_TLV_IPV6_INTERFACES, 0);

    GQueue capabilities = level->ctx->is_isis ? split_capabilities(level, row->arena) : level->tlvs;
    lsext_put_capabilities(row, level->ctx, &capabilities);
    put_definitions(row, level, &capabilities);
    if (level->ctx->is_isis)
        lsext_list_unshown(level->ctx, &capabilities);
}
