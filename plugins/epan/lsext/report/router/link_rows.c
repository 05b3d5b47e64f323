/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A router's links, SRLGs and ports, entry by entry as it advertises them. */
#include "report/router/rows.h"

#define NODE_ID_SIZE 7
#define ENTRY_HEAD_SIZE 11 /* RFC 5305, 3: a neighbour, a metric and a length */

typedef struct {
    const lsext_router_level *level;
    const lsext_advertisement *adv;
    const lsext_link_advertisement *link;
    lsext_bytes tlvs;
} link_entry;

static void put_flexe(lsext_value *array, const lsext_flexe *flexe)
{
    lsext_value *row = lsext_put_object(array, NULL);
    bool is_5g = flexe->granularity == LSEXT_FLEXE_5G;
    lsext_put_number(row, "group", flexe->group);
    lsext_put_number(row, "granularity", flexe->granularity);
    lsext_put_number(row, "available_slots", flexe->available_slots);
    lsext_put_bandwidth(row, "available_mbps", lsext_bandwidth_if(is_5g, lsext_slots_mbps(flexe)));
    row->shown = lsext_printf(
        row->arena, "group %u, %u free slots of %s", flexe->group, flexe->available_slots,
        is_5g ? "5G" : lsext_text_of("granularity %u", flexe->granularity).text);
}

static lsext_value *put_port(lsext_value *ports, const lsext_port_advertisement *port)
{
    lsext_value *row = lsext_put_object(ports, NULL);
    row->shown = lsext_printf(row->arena, "Port %u", port->local_id);
    lsext_put_number(row, "port", port->local_id);
    lsext_put_load(row, &port->te);
    return row;
}

/* A port shows its two bandwidths. */
static void list_port_subtlvs(lsext_router_ctx *ctx, const lsext_raw_tlv *port, guint offset)
{
    lsext_list_all_but(ctx, port->adv, "port", lsext_bytes_after(port->value, offset),
                       LSEXT_CODES(LSEXT_ISIS_LINK_MAX_BW, LSEXT_ISIS_LINK_UTILIZED_BW));
}

/* draft-zl-lsr-igp-sub-interface-relationship-00, 2.2: flags of one octet or two, and an ID. */
static guint port_subtlvs_offset(const lsext_bytes *value)
{
    const guint wide = 2 + 4;
    return value->captured >= wide &&
                   lsext_tlvs_fill(value, (lsext_span){wide, value->captured}, LSEXT_TLV_WIDTH_1)
               ? wide
               : wide - 1;
}

/* Whether the link's descriptors or metric have it. */
static bool is_in_descriptors(const lsext_router_ctx *ctx, const lsext_raw_tlv *tlv)
{
    guint size = tlv->value.captured;
    if (lsext_has_code(ctx, tlv, LSEXT_ISIS_LINK_IDS, LSEXT_BGPLS_TLV_LINK_IDS))
        return size == 8;
    if (!ctx->is_isis)
        return tlv->code == LSEXT_BGPLS_TLV_IGP_METRIC && size >= 1 && size <= 4;
    if (tlv->code == LSEXT_ISIS_LINK_IPV4_INTERFACE || tlv->code == LSEXT_ISIS_LINK_IPV4_NEIGHBOR)
        return size == 4;
    return size == 16 && (tlv->code == LSEXT_ISIS_LINK_IPV6_INTERFACE ||
                          tlv->code == LSEXT_ISIS_LINK_IPV6_NEIGHBOR);
}

/* For what the decoders have read. They do not tell from which sub-TLVs, only from how many. */
static void mark_decoded(const link_entry *entry, const GQueue *tlvs)
{
    lsext_router_ctx *ctx = entry->level->ctx;
    guint flexes = 0, ports = 0;
    LSEXT_EACH (lsext_raw_tlv, tlv, tlvs) {
        lsext_extension extension = lsext_extension_of(ctx, LSEXT_REGISTRY_ISIS_SUBTLV, tlv);
        if (extension == LSEXT_FLEXE_SUBTLV) {
            tlv->is_shown = ++flexes <= entry->link->flexe.length;
        } else if (extension == LSEXT_PHYS_SUBTLV) {
            tlv->is_shown = ++ports <= entry->link->ports.length;
            if (tlv->is_shown)
                list_port_subtlvs(ctx, tlv, port_subtlvs_offset(&tlv->value));
        } else if (lsext_has_code(ctx, tlv, 0, LSEXT_BGPLS_TLV_BUNDLE_MEMBER)) {
            tlv->is_shown = tlv->value.captured >= 4;
        } else {
            tlv->is_shown |= is_in_descriptors(ctx, tlv);
        }
    }
}

static void put_link(lsext_value *links, const void *item)
{
    const link_entry *entry = item;
    const lsext_link_advertisement *link = entry->link;
    lsext_router_ctx *ctx = entry->level->ctx;
    lsext_value *row = lsext_put_object(links, NULL);
    row->shown = lsext_printf(row->arena, "%s to %s",
                              link->attributes_only ? "Attributes of a link" : "Link",
                              lsext_put_neighbor(row, ctx, link->neighbor));
    lsext_put_optional(row, "metric", (lsext_optional){!link->lacks_metric, link->metric});
    lsext_put_number(row, "topology", link->topology);
    lsext_put_boolean(row, "narrow", link->narrow);
    lsext_put_boolean(row, "attributes_only", link->attributes_only);
    lsext_put_descriptors(row, &link->descriptors);

    GQueue tlvs = G_QUEUE_INIT;
    lsext_split_tlvs(ctx, row->arena, entry->adv, "link", entry->tlvs, &tlvs);
    lsext_put_link_attributes(row, ctx, &tlvs);
    lsext_put_adjacency_sids(row, entry->level, &tlvs);
    lsext_value *ports = lsext_put_array(row, "ports"), *flexes = lsext_put_array(row, "flexe");
    LSEXT_EACH (const lsext_port_advertisement, port, &link->ports)
        put_port(ports, port);
    LSEXT_EACH (const lsext_flexe, flexe, &link->flexe)
        put_flexe(flexes, flexe);
    lsext_put_boolean(row, "flexe_sublink", link->flexe_sublink);
    lsext_put_frame(row, entry->adv->frame);
    mark_decoded(entry, &tlvs);
    lsext_list_unshown(ctx, &tlvs);
}

/* Gives the sub-TLVs of each entry in a TLV of neighbours to its link. `next` are the links that
 * the decoders have made of this TLV and later ones, in order. */
static void find_subtlvs(lsext_raw_tlv *tlv, const GList **next)
{
    bool has_topology =
        tlv->code == LSEXT_ISIS_TLV_MT_IS_REACH || tlv->code == LSEXT_ISIS_TLV_MT_IS_ATTRIBUTES;
    if (!has_topology && tlv->code != LSEXT_ISIS_TLV_IS_REACH &&
        tlv->code != LSEXT_ISIS_TLV_IS_ATTRIBUTES)
        return;
    guint tlv_start = (guint)(tlv->value.data - tlv->adv->bytes.data) - 2;
    lsext_bytes rest = lsext_bytes_after(tlv->value, has_topology ? 2 : 0);
    tlv->is_shown = true;
    tlv->reason = LSEXT_IGNORED;
    while (rest.captured >= ENTRY_HEAD_SIZE) {
        lsext_bytes head = lsext_cut_bytes(&rest, ENTRY_HEAD_SIZE);
        lsext_bytes subtlvs = lsext_cut_bytes(&rest, head.data[ENTRY_HEAD_SIZE - 1]);
        while (*next && ((const link_entry *)(*next)->data)->link->narrow)
            *next = (*next)->next;
        link_entry *entry = *next ? (*next)->data : NULL;
        if (entry && entry->adv == tlv->adv && entry->link->tlv_start == tlv_start &&
            entry->link->neighbor == lsext_uint(&head, 0, NODE_ID_SIZE)) {
            entry->tlvs = subtlvs;
            *next = (*next)->next;
        } else {
            tlv->is_shown = false;
        }
    }
}

static GQueue *list_entries(const lsext_router_level *level, lsext_arena *arena)
{
    GQueue *entries = LSEXT_NEW(arena, GQueue);
    LSEXT_EACH (const lsext_advertisement, adv, level->advertisements)
        LSEXT_EACH (const lsext_link_advertisement, link, &adv->links)
            *LSEXT_APPEND(arena, entries, link_entry) =
                (link_entry){level, adv, link, level->ctx->is_isis ? (lsext_bytes){0} : adv->bytes};
    if (!level->ctx->is_isis)
        return entries;
    /* A TLV that overruns its LSP is not among the TLVs, so each LSP starts at its own links. */
    const GList *first = entries->head, *next = NULL;
    const lsext_advertisement *adv = NULL;
    LSEXT_EACH (lsext_raw_tlv, tlv, &level->tlvs) {
        if (tlv->adv->links.length && tlv->adv != adv) {
            adv = tlv->adv;
            while (first && ((const link_entry *)first->data)->adv != adv)
                first = first->next;
            next = first;
        }
        tlv->is_shown |= tlv->code == LSEXT_ISIS_TLV_NARROW_IS_REACH;
        find_subtlvs(tlv, &next);
    }
    return entries;
}

static void put_srlgs(lsext_value *array, const lsext_router_level *level,
                      const lsext_advertisement *adv, const lsext_srlg_advertisement *srlgs)
{
    static const char *const applications[LSEXT_SRLGS_KINDS] = {
        [LSEXT_SRLGS_FLEX_ALGO] = "flex-algo", [LSEXT_SRLGS_ANY_APPLICATION] = "any"};
    lsext_value *row = lsext_put_object(array, NULL);
    row->shown = lsext_printf(row->arena, "SRLGs of a link to %s",
                              lsext_put_neighbor(row, level->ctx, srlgs->neighbor));
    lsext_put_descriptors(row, &srlgs->descriptors);
    lsext_put_string(row, "application", applications[srlgs->kind]);
    lsext_put_boolean(row, "legacy", srlgs->legacy);
    lsext_put_words(row, "srlgs", srlgs->srlgs);
    lsext_put_frame(row, adv->frame);
}

static void put_port_tlv(lsext_value *ports, const lsext_router_level *level,
                         const lsext_advertisement *adv, const lsext_port_advertisement *port)
{
    lsext_value *row = put_port(ports, port);
    row->shown = lsext_printf(row->arena, "%s to %s", row->shown,
                              lsext_put_neighbor(row, level->ctx, port->neighbor));
    lsext_put_words(row, "subinterfaces", port->members);
    lsext_put_frame(row, adv->frame);
}

/* As mark_decoded, for the top-level TLVs of SRLGs and ports. */
static void mark_decoded_tlvs(const lsext_router_level *level)
{
    /* The draft's 2.1: a neighbour, flags, the link IDs, and the sub-interfaces after a length. */
    const guint length_offset = NODE_ID_SIZE + 1 + 10;
    const lsext_advertisement *adv = NULL;
    guint left[2] = {0}, ports = 0; /* plain and application-specific SRLGs */
    LSEXT_EACH (lsext_raw_tlv, tlv, &level->tlvs) {
        if (!adv || tlv->adv != adv) {
            adv = tlv->adv;
            ports = 0;
            memset(left, 0, sizeof left);
            LSEXT_EACH (const lsext_srlg_advertisement, srlgs, &adv->srlgs)
                left[srlgs->kind != LSEXT_SRLGS_PLAIN]++;
        }
        bool is_specific = tlv->code == LSEXT_ISIS_TLV_APPLICATION_SRLG;
        if (is_specific || tlv->code == LSEXT_ISIS_TLV_SRLG ||
            tlv->code == LSEXT_ISIS_TLV_IPV6_SRLG) {
            tlv->is_shown = left[is_specific] > 0;
            left[is_specific] -= tlv->is_shown;
        } else if (lsext_extension_of(level->ctx, LSEXT_REGISTRY_ISIS_TLV, tlv) == LSEXT_PHYS_TLV) {
            tlv->is_shown = ++ports <= adv->ports.length;
            if (tlv->is_shown && tlv->value.captured > length_offset)
                list_port_subtlvs(level->ctx, tlv,
                                  length_offset + 1 + tlv->value.data[length_offset]);
        }
    }
}

void lsext_put_link_rows(lsext_value *row, const lsext_router_level *level)
{
    const GQueue *entries = list_entries(level, row->arena);
    lsext_visit_rows(lsext_put_list(row, "links", entries, put_link));
    lsext_value *srlg_rows = lsext_put_array(row, "link_srlgs");
    lsext_value *ports = lsext_put_array(row, "ports");
    LSEXT_EACH (const lsext_advertisement, adv, level->advertisements) {
        LSEXT_EACH (const lsext_srlg_advertisement, srlgs, &adv->srlgs)
            put_srlgs(srlg_rows, level, adv, srlgs);
        LSEXT_EACH (const lsext_port_advertisement, port, &adv->ports)
            put_port_tlv(ports, level, adv, port);
    }
    if (level->ctx->is_isis)
        mark_decoded_tlvs(level);
}
