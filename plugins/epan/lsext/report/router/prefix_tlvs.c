/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Lists the TLVs of prefixes that the prefix table does not keep, such as tags. A malformed prefix
 * has a note of its own. */
#include "report/router/rows.h"

#define FLAGS_OFFSET 4   /* in a prefix's entry, after its metric */
#define END_SID_OFFSET 3 /* RFC 9352, 7.2 */
#define END_SID_SIZE 20

/* A TLV with entries of a head, a prefix and sub-TLVs. */
typedef struct {
    guint8 code;
    bool has_topology;
    guint8 head_size; /* its last octet has the prefix's length */
    guint8 length_mask;
    guint8 subtlvs_flag; /* 0 if each entry has their length; those are not plain prefixes */
} entry_layout;

static const entry_layout *layout_of(guint code)
{
    /* RFC 5305, 4; RFC 5308, 2; RFC 5120, 7.3 and 7.4; RFC 9352, 7.1; RFC 9502, 6.1 and 6.2 */
    static const entry_layout layouts[] = {
        {LSEXT_ISIS_TLV_IPV4_REACH, false, 5, 0x3f, LSEXT_ISIS_IPV4_FLAG_SUBTLVS},
        {LSEXT_ISIS_TLV_MT_IPV4_REACH, true, 5, 0x3f, LSEXT_ISIS_IPV4_FLAG_SUBTLVS},
        {LSEXT_ISIS_TLV_IPV6_REACH, false, 6, 0xff, LSEXT_ISIS_IPV6_FLAG_SUBTLVS},
        {LSEXT_ISIS_TLV_MT_IPV6_REACH, true, 6, 0xff, LSEXT_ISIS_IPV6_FLAG_SUBTLVS},
        {LSEXT_ISIS_TLV_SRV6_LOCATOR, true, 7, 0xff, 0},
        {LSEXT_ISIS_TLV_IPV4_ALGORITHM, true, 7, 0xff, 0},
        {LSEXT_ISIS_TLV_IPV6_ALGORITHM, true, 7, 0xff, 0}};
    for (guint i = 0; i < G_N_ELEMENTS(layouts); i++)
        if (layouts[i].code == code)
            return &layouts[i];
    return NULL;
}

static void list_locator_subtlvs(lsext_router_ctx *ctx, const lsext_advertisement *adv,
                                 lsext_bytes prefix, guint length, lsext_bytes subtlvs)
{
    if (length > lsext_host_length(true) || prefix.captured < (length + 7) / 8)
        return;
    lsext_ip_prefix locator = lsext_ip_prefix_of(prefix.data, length, true);
    lsext_arena arena = {0};
    GQueue tlvs = G_QUEUE_INIT;
    lsext_split_tlvs(ctx, &arena, adv, "locator", subtlvs, &tlvs);
    LSEXT_EACH (lsext_raw_tlv, tlv, &tlvs) {
        tlv->is_shown = tlv->code == LSEXT_ISIS_PREFIX_ATTRIBUTE_FLAGS;
        if (tlv->code != LSEXT_ISIS_PREFIX_END_SID || tlv->value.captured < END_SID_SIZE)
            continue;
        lsext_ip_prefix sid = lsext_ip_prefix_of(tlv->value.data + END_SID_OFFSET, 128, true);
        tlv->is_shown = lsext_prefix_covers(&locator, &sid);
        tlv->reason = LSEXT_IGNORED;
        lsext_list_all_but(ctx, adv, "sid", lsext_bytes_after(tlv->value, END_SID_SIZE),
                           LSEXT_CODES(0));
    }
    lsext_list_unshown(ctx, &tlvs);
    lsext_arena_clear(&arena);
}

/* RFC 5120, 7.3 and 7.4; RFC 8667, 2.5: these are ignored in topology 0. */
static bool is_in_topology_0(const lsext_raw_tlv *tlv)
{
    return tlv->value.captured >= 2 && !(lsext_uint(&tlv->value, 0, 2) & LSEXT_TOPOLOGY_MASK);
}

static bool list_entries(lsext_router_ctx *ctx, const lsext_raw_tlv *tlv,
                         const entry_layout *layout)
{
    if (layout->has_topology && layout->subtlvs_flag && is_in_topology_0(tlv))
        return false;
    lsext_bytes rest = lsext_bytes_after(tlv->value, layout->has_topology ? 2 : 0);
    while (rest.captured >= layout->head_size) {
        const guint8 *head = lsext_cut_bytes(&rest, layout->head_size).data;
        guint length = head[layout->head_size - 1] & layout->length_mask;
        lsext_bytes prefix = lsext_cut_bytes(&rest, (length + 7) / 8);
        if (!rest.captured ||
            (layout->subtlvs_flag && !(head[FLAGS_OFFSET] & layout->subtlvs_flag)))
            continue;
        lsext_bytes subtlvs = lsext_bytes_after(lsext_cut_bytes(&rest, 1 + rest.data[0]), 1);
        if (tlv->code == LSEXT_ISIS_TLV_SRV6_LOCATOR)
            list_locator_subtlvs(ctx, tlv->adv, prefix, length, subtlvs);
        else
            lsext_list_all_but(ctx, tlv->adv, "prefix", subtlvs,
                               layout->subtlvs_flag
                                   ? LSEXT_CODES(LSEXT_ISIS_PREFIX_ATTRIBUTE_FLAGS,
                                                 LSEXT_ISIS_PREFIX_SID, LSEXT_ISIS_PREFIX_FAPM)
                                   : LSEXT_CODES(LSEXT_ISIS_PREFIX_ATTRIBUTE_FLAGS));
    }
    return true;
}

/* RFC 8667, 2.4: flags, a reserved octet, a range, a prefix after its length, and sub-TLVs. One
 * with the M flag maps no prefix. */
static bool list_binding(lsext_router_ctx *ctx, const lsext_raw_tlv *tlv)
{
    const guint head_size = 5;
    bool has_topology = tlv->code == LSEXT_ISIS_TLV_MT_BINDING;
    lsext_bytes rest = lsext_bytes_after(tlv->value, has_topology ? 2 : 0);
    if (rest.captured < head_size || (*rest.data & LSEXT_ISIS_BINDING_FLAG_MIRROR) ||
        (has_topology && is_in_topology_0(tlv)))
        return false;
    lsext_list_all_but(ctx, tlv->adv, "mapping",
                       lsext_bytes_after(rest, head_size + (rest.data[head_size - 1] + 7U) / 8),
                       LSEXT_CODES(LSEXT_ISIS_PREFIX_SID));
    return true;
}

void lsext_list_prefix_subtlvs(const lsext_router_level *level)
{
    LSEXT_EACH (lsext_raw_tlv, tlv, &level->tlvs) {
        const entry_layout *layout = layout_of(tlv->code);
        if (layout)
            tlv->is_shown = list_entries(level->ctx, tlv, layout);
        else if (tlv->code == LSEXT_ISIS_TLV_BINDING || tlv->code == LSEXT_ISIS_TLV_MT_BINDING)
            tlv->is_shown = list_binding(level->ctx, tlv);
        else if (tlv->code == LSEXT_ISIS_TLV_NARROW_IPV4_REACH ||
                 tlv->code == LSEXT_ISIS_TLV_NARROW_EXTERNAL)
            tlv->is_shown = true;
    }
}

/* OSPF's externals have no area, and are shown in each (RFC 2328, 12.4.4). */
static bool has_level(const lsext_system *system, const lsext_nlri_data *parsed)
{
    bool has_as_scope = parsed->ospf_type == LSEXT_OSPF_ROUTE_EXTERNAL_1 ||
                        parsed->ospf_type == LSEXT_OSPF_ROUTE_EXTERNAL_2;
    LSEXT_EACH (const lsext_node, node, &system->nodes)
        if (node->is_in_db && (has_as_scope ? lsext_is_same_instance(node->domain, &parsed->domain)
                                            : !lsext_order_domains(node->domain, &parsed->domain)))
            return true;
    return false;
}

static void list_route(lsext_router_ctx *ctx, const lsext_adj_rib_entry *entry,
                       lsext_arena *scratch)
{
    const lsext_system *system = lsext_find_system(ctx->input->ted, ctx->id);
    lsext_nlri_data parsed = {.adv.frame = entry->frame};
    ctx->input->model->adj_ribs.reader->read(entry, true, scratch, &parsed);
    lsext_raw_tlv nlri = {.adv = &parsed.adv,
                          .place = "nlri",
                          .code = (guint)lsext_uint(&entry->route->key.nlri, 0, 2)};
    if (!system || !has_level(system, &parsed))
        lsext_list_one_unshown(ctx, &nlri, "no node in its level or area");
    else if (!parsed.adv.prefixes.length)
        lsext_list_one_unshown(ctx, &nlri, LSEXT_IGNORED);
    else if (parsed.kind == LSEXT_ROUTE_SRV6_SID)
        lsext_list_all_but(ctx, &parsed.adv, "sid", parsed.adv.bytes,
                           LSEXT_CODES(LSEXT_BGPLS_TLV_SRV6_BEHAVIOR));
    else
        lsext_list_all_but(ctx, &parsed.adv, "prefix", parsed.adv.bytes,
                           LSEXT_CODES(LSEXT_BGPLS_TLV_IGP_FLAGS, LSEXT_BGPLS_TLV_PREFIX_METRIC,
                                       LSEXT_BGPLS_TLV_PREFIX_SID, LSEXT_BGPLS_TLV_PREFIX_RANGE,
                                       LSEXT_BGPLS_TLV_SRV6_LOCATOR, LSEXT_BGPLS_TLV_PREFIX_FLAGS,
                                       LSEXT_BGPLS_TLV_FAPM));
    lsext_arena_rewind(scratch);
}

void lsext_list_prefix_attributes(lsext_router_ctx *ctx)
{
    lsext_arena scratch = {0};
    if (!ctx->routes)
        return;
    LSEXT_EACH (const lsext_bgp_route, route, &ctx->routes->prefixes)
        for (const lsext_adj_rib_entry *entry = route->entries; entry; entry = entry->next)
            if (entry == route->entries || entry->attribute != route->entries->attribute)
                list_route(ctx, entry, &scratch);
    lsext_arena_clear(&scratch);
}
