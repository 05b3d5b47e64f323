/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The members of a router's L2 bundles (RFC 8668, 3; RFC 9085, 2.2.3). */
#include "report/router/rows.h"

#define BUNDLE_HEAD_SIZE 8 /* a neighbour and flags */
#define MEMBER_ID_SIZE 4

/* Members that have the same attributes. */
typedef struct {
    const lsext_router_level *level;
    const lsext_advertisement *adv;
    const lsext_bundle_advertisement *bundle;
    lsext_bytes tlvs;
} descriptor;

/* One sub-TLV of IS-IS has the SIDs of all members, and the decoders have shared them out. */
static void put_isis_sids(lsext_value *row, const descriptor *of, guint32 id, const GQueue *tlvs)
{
    lsext_member member = {0};
    LSEXT_RESERVE(row->arena, member.sids, of->bundle->sids.length);
    LSEXT_EACH (const lsext_sid, sid, &of->bundle->sids)
        if (sid->member_id == id)
            *LSEXT_NEXT(member.sids) = *sid;
    const GList *at = lsext_put_member_sids(row, "sids", &member)->items.head;
    bool has_kind[2] = {false}; /* MPLS, and SRv6 */
    for (guint i = 0; at && i < member.sids.count; i++, at = at->next) {
        const lsext_sid *sid = &member.sids.items[i];
        lsext_value *put = at->data;
        has_kind[sid->kind == LSEXT_SID_SRV6] = true;
        if (sid->lan_neighbor)
            put->shown = lsext_printf(row->arena, "%s, to %s", put->shown,
                                      lsext_put_neighbor(put, of->level->ctx, sid->lan_neighbor));
    }
    LSEXT_EACH (lsext_raw_tlv, tlv, tlvs) {
        lsext_extension extension =
            lsext_extension_of(of->level->ctx, LSEXT_REGISTRY_ISIS_SUBTLV, tlv);
        if (tlv->code == LSEXT_ISIS_LINK_MEMBER_ADJ_SID ||
            tlv->code == LSEXT_ISIS_LINK_MEMBER_LAN_ADJ_SID)
            tlv->is_shown = has_kind[0];
        else if (tlv->code == LSEXT_ISIS_LINK_END_X || tlv->code == LSEXT_ISIS_LINK_LAN_END_X ||
                 extension == LSEXT_ENDXU_SUBTLV || extension == LSEXT_LAN_ENDXU_SUBTLV)
            tlv->is_shown = has_kind[1];
    }
}

static void put_members(lsext_value *members, const void *item)
{
    const descriptor *of = item;
    const lsext_bundle_advertisement *bundle = of->bundle;
    lsext_router_ctx *ctx = of->level->ctx;
    LSEXT_FOR (const guint32, id, bundle->members) {
        lsext_value *row = lsext_put_object(members, NULL);
        row->shown = lsext_printf(row->arena, "Member %u of a link to %s", *id,
                                  lsext_put_neighbor(row, ctx, bundle->neighbor));
        lsext_put_number(row, "member_id", *id);
        if (ctx->is_isis)
            lsext_put_boolean(row, "exclusive", bundle->exclusive);
        else
            lsext_put_string(row, "exclusive", NULL); /* BGP-LS has no E flag */
        lsext_put_descriptors(row, &bundle->parent);
        GQueue tlvs = G_QUEUE_INIT;
        lsext_split_tlvs(ctx, row->arena, of->adv, "member", of->tlvs, &tlvs);
        lsext_put_link_attributes(row, ctx, &tlvs);
        if (ctx->is_isis)
            put_isis_sids(row, of, *id, &tlvs);
        else
            lsext_put_adjacency_sids(row, of->level, &tlvs);
        lsext_put_frame(row, of->adv->frame);
        lsext_list_unshown(ctx, &tlvs);
    }
}

static bool has_members(const lsext_bundle_advertisement *bundle, lsext_bytes ids)
{
    bool is_same = ids.captured == MEMBER_ID_SIZE * bundle->members.count;
    for (guint i = 0; is_same && i < bundle->members.count; i++)
        is_same = lsext_uint(&ids, MEMBER_ID_SIZE * i, MEMBER_ID_SIZE) == bundle->members.items[i];
    return is_same;
}

/* The decoders make one bundle of each descriptor that they can read, in order. */
typedef struct {
    const lsext_router_level *level;
    const lsext_advertisement *adv;
    const GList *next; /* among its bundles */
    GQueue *descriptors;
} bundle_cursor;

static bool add_descriptor(bundle_cursor *cursor, lsext_bytes ids, lsext_bytes tlvs)
{
    const GList *at = cursor->next;
    while (at && !has_members(at->data, ids))
        at = at->next;
    if (!at)
        return false;
    *LSEXT_APPEND(cursor->level->ctx->input->arena, cursor->descriptors, descriptor) =
        (descriptor){cursor->level, cursor->adv, at->data, tlvs};
    cursor->next = at->next;
    return true;
}

/* A sub-TLV that names the parent link may follow the flags. Each descriptor has a length, a count
 * of members, their IDs, and sub-TLVs. False if any of that cannot be shown. */
static bool add_isis_bundle(bundle_cursor *cursor, lsext_bytes rest)
{
    if (rest.captured < BUNDLE_HEAD_SIZE)
        return false;
    guint flags = lsext_cut_bytes(&rest, BUNDLE_HEAD_SIZE).data[BUNDLE_HEAD_SIZE - 1];
    if ((flags & LSEXT_ISIS_BUNDLE_FLAG_PARENT) && rest.captured >= 2)
        lsext_cut_bytes(&rest, 2 + rest.data[1]);
    bool is_whole = rest.captured > 0;
    while (rest.captured) {
        lsext_bytes value = lsext_bytes_after(lsext_cut_bytes(&rest, 1 + rest.data[0]), 1);
        guint count = value.captured ? *lsext_cut_bytes(&value, 1).data : 0;
        lsext_bytes ids = lsext_cut_bytes(&value, MEMBER_ID_SIZE * count);
        is_whole &= count && add_descriptor(cursor, ids, value);
    }
    return is_whole;
}

static void add_exported_members(bundle_cursor *cursor)
{
    const lsext_bytes *bytes = &cursor->adv->bytes;
    lsext_span rest = {0, bytes->captured};
    lsext_tlv tlv;
    while (cursor->next && lsext_tlv_next(bytes, &rest, LSEXT_TLV_WIDTH_2, &tlv)) {
        lsext_bytes value = {bytes->data + tlv.value.offset, lsext_span_size(tlv.value)};
        lsext_bytes id = lsext_cut_bytes(&value, MEMBER_ID_SIZE);
        if (tlv.type == LSEXT_BGPLS_TLV_BUNDLE_MEMBER)
            add_descriptor(cursor, id, value);
    }
}

void lsext_put_member_rows(lsext_value *row, const lsext_router_level *level)
{
    GQueue *descriptors = LSEXT_NEW(row->arena, GQueue);
    bundle_cursor cursor = {0};
    if (level->ctx->is_isis) {
        LSEXT_EACH (lsext_raw_tlv, tlv, &level->tlvs) {
            if (tlv->adv != cursor.adv)
                cursor = (bundle_cursor){level, tlv->adv, tlv->adv->bundles.head, descriptors};
            if (tlv->code == LSEXT_ISIS_TLV_BUNDLE) {
                tlv->is_shown = add_isis_bundle(&cursor, tlv->value);
                tlv->reason = LSEXT_MALFORMED;
            }
        }
    } else {
        LSEXT_EACH (const lsext_advertisement, adv, level->advertisements)
            add_exported_members(&(bundle_cursor){level, adv, adv->bundles.head, descriptors});
    }
    lsext_visit_rows(lsext_put_list(row, "members", descriptors, put_members));
}
