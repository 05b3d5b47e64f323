/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the descriptors of a router's Node and Link NLRIs say, beyond its ID and its links' own. */
#include "report/router/rows.h"

/* RFC 7752, 3.2: a type, a length, perhaps an RD, a Protocol-ID and an Identifier. */
#define HEAD_SIZE 13
#define RD_SIZE 8
#define MOST_AS_NUMBERS 64

static bool has_number(const lsext_value *array, double number)
{
    LSEXT_EACH (const lsext_value, item, &array->items)
        if (item->number == number)
            return true;
    return false;
}

/* RFC 7752, 3.2.1.4 */
static void read_local_node(lsext_value *as_numbers, lsext_router_ctx *ctx,
                            const lsext_raw_tlv *node, lsext_arena *scratch)
{
    GQueue tlvs = G_QUEUE_INIT;
    lsext_split_tlvs(ctx, scratch, node->adv, "descriptors", node->value, &tlvs);
    LSEXT_EACH (lsext_raw_tlv, tlv, &tlvs) {
        tlv->is_shown =
            tlv->code == LSEXT_BGPLS_TLV_OSPF_AREA || tlv->code == LSEXT_BGPLS_TLV_IGP_ROUTER_ID;
        if (tlv->code != LSEXT_BGPLS_TLV_AS || tlv->value.captured != 4 ||
            as_numbers->items.length == MOST_AS_NUMBERS)
            continue;
        double number = (double)lsext_uint(&tlv->value, 0, 4);
        if (!has_number(as_numbers, number))
            lsext_put_number(as_numbers, NULL, number);
        tlv->is_shown = true;
    }
    lsext_list_unshown(ctx, &tlvs);
}

static void read_route(lsext_value *as_numbers, lsext_router_ctx *ctx, const lsext_bgp_route *route,
                       lsext_arena *scratch)
{
    lsext_advertisement adv = {.frame = route->entries->frame};
    guint head_size = HEAD_SIZE + (route->key.family == LSEXT_FAMILY_VPN ? RD_SIZE : 0);
    GQueue tlvs = G_QUEUE_INIT;
    lsext_split_tlvs(ctx, scratch, &adv, "descriptors",
                     lsext_bytes_after(route->key.nlri, head_size), &tlvs);
    LSEXT_EACH (lsext_raw_tlv, tlv, &tlvs) {
        tlv->is_shown =
            tlv->code >= LSEXT_BGPLS_TLV_LOCAL_NODE && tlv->code <= LSEXT_BGPLS_TLV_TOPOLOGY;
        if (tlv->code == LSEXT_BGPLS_TLV_LOCAL_NODE)
            read_local_node(as_numbers, ctx, tlv, scratch);
    }
    lsext_list_unshown(ctx, &tlvs);
    lsext_arena_rewind(scratch);
}

void lsext_put_nlri_keys(lsext_value *root, lsext_router_ctx *ctx)
{
    lsext_value *as_numbers = lsext_put_array(root, "as_numbers");
    lsext_arena scratch = {0};
    if (!ctx->routes)
        return;
    LSEXT_EACH (const lsext_bgp_route, route, &ctx->routes->routes)
        if (lsext_uint(&route->key.nlri, 0, 2) <= LSEXT_BGPLS_NLRI_LINK)
            read_route(as_numbers, ctx, route, &scratch);
    lsext_arena_clear(&scratch);
}
