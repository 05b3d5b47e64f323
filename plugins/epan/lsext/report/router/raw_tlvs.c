/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/router/raw_tlvs.h"

typedef struct {
    const char *place, *reason;
    guint code, count;
    lsext_frames frames;
} unshown_kind;

lsext_bytes lsext_bytes_after(lsext_bytes bytes, guint offset)
{
    return offset < bytes.captured ? (lsext_bytes){bytes.data + offset, bytes.captured - offset}
                                   : (lsext_bytes){bytes.data, 0};
}

lsext_bytes lsext_cut_bytes(lsext_bytes *rest, guint size)
{
    lsext_bytes first = {rest->data, MIN(size, rest->captured)};
    *rest = lsext_bytes_after(*rest, size);
    return first;
}

void lsext_split_tlvs(lsext_router_ctx *ctx, lsext_arena *arena, const lsext_advertisement *adv,
                      const char *place, lsext_bytes bytes, GQueue *tlvs)
{
    lsext_span rest = {0, bytes.captured};
    lsext_tlv tlv;
    while (
        lsext_tlv_next(&bytes, &rest, ctx->is_isis ? LSEXT_TLV_WIDTH_1 : LSEXT_TLV_WIDTH_2, &tlv)) {
        lsext_raw_tlv raw = {.adv = adv,
                             .place = place,
                             .code = tlv.type,
                             .value = {bytes.data + tlv.value.offset, lsext_span_size(tlv.value)}};
        if (lsext_tlv_overruns(&tlv))
            lsext_list_one_unshown(ctx, &raw, LSEXT_MALFORMED);
        else
            *LSEXT_APPEND(arena, tlvs, lsext_raw_tlv) = raw;
    }
}

bool lsext_has_code(const lsext_router_ctx *ctx, const lsext_raw_tlv *tlv, guint isis, guint bgpls)
{
    return tlv->code && tlv->code == (ctx->is_isis ? isis : bgpls);
}

lsext_extension lsext_extension_of(const lsext_router_ctx *ctx, lsext_registry registry,
                                   const lsext_raw_tlv *tlv)
{
    return ctx->is_isis ? lsext_extension_at(ctx->settings, registry, (guint16)tlv->code)
                        : LSEXT_NO_EXTENSION;
}

void lsext_list_one_unshown(lsext_router_ctx *ctx, const lsext_raw_tlv *tlv, const char *reason)
{
    if (!ctx->unshown_by_kind)
        return;
    lsext_arena *arena = ctx->input->arena;
    unshown_kind *kind = lsext_map_ensure(
        arena, ctx->unshown_by_kind,
        LSEXT_KEY(g_str_hash(tlv->place), tlv->code, reason ? g_str_hash(reason) : 0), sizeof *kind,
        &ctx->unshown);
    *kind = (unshown_kind){tlv->place, reason, tlv->code, kind->count + 1, kind->frames};
    lsext_frames *frames = &kind->frames;
    if (!frames->count ||
        (frames->count < LSEXT_MAX_FRAMES && frames->numbers[frames->count - 1] != tlv->adv->frame))
        lsext_frames_add(arena, frames, tlv->adv->frame);
}

void lsext_list_unshown(lsext_router_ctx *ctx, const GQueue *tlvs)
{
    LSEXT_EACH (const lsext_raw_tlv, tlv, tlvs)
        if (!tlv->is_shown)
            lsext_list_one_unshown(ctx, tlv, tlv->reason);
}

void lsext_list_all_but(lsext_router_ctx *ctx, const lsext_advertisement *adv, const char *place,
                        lsext_bytes bytes, const guint16 *shown)
{
    lsext_arena arena = {0};
    GQueue tlvs = G_QUEUE_INIT;
    lsext_split_tlvs(ctx, &arena, adv, place, bytes, &tlvs);
    LSEXT_EACH (lsext_raw_tlv, tlv, &tlvs)
        for (const guint16 *code = shown; *code; code++)
            tlv->is_shown |= *code == tlv->code;
    lsext_list_unshown(ctx, &tlvs);
    lsext_arena_clear(&arena);
}

static void drop_row(const lsext_value *row G_GNUC_UNUSED, void *data G_GNUC_UNUSED)
{
}

void lsext_visit_rows(const lsext_value *array)
{
    lsext_each_row(array, drop_row, NULL);
}

/* Of those that routers often send. */
static const char *name_of(const unshown_kind *kind, bool is_isis)
{
    static const struct {
        const char *place;
        guint16 isis, bgpls;
        const char *name;
    } names[] = {
        {"lsp", 8, 0, "padding"},         /* ISO 10589, 9.5 */
        {"lsp", 10, 0, "authentication"}, /* ISO 10589, 9.8 */
        {"lsp", LSEXT_ISIS_TLV_BUFFER_SIZE, 0, "LSP buffer size"},
        {"lsp", LSEXT_ISIS_TLV_APPLICATION_SRLG, 0, "SRLGs of an application"},
        {"lsp", LSEXT_ISIS_TLV_ROUTER_CAPABILITY, 0, "router capability"},
        {"link", LSEXT_ISIS_LINK_PROTECTION, LSEXT_BGPLS_TLV_PROTECTION, "protection type"},
        {"prefix", 1, 1153, "route tag"},         /* RFC 7752, 3.3.3.2 */
        {"prefix", 2, 1154, "64-bit route tag"},  /* RFC 7752, 3.3.3.3 */
        {"prefix", 11, 1171, "source router ID"}, /* RFC 7794, 2.2; RFC 9085, 2.3.3 */
        {"prefix", 12, 0, "source router ID"},
        {"prefix", 0, LSEXT_BGPLS_TLV_FORWARDING_ADDRESS, "forwarding address"},
        {"sid", LSEXT_ISIS_SRV6_SID_STRUCTURE, LSEXT_BGPLS_TLV_SRV6_SID_STRUCTURE, "SID structure"},
        {"descriptors", 0, LSEXT_BGPLS_TLV_BGP_LS_ID, "BGP-LS identifier"},
        {"descriptors", 0, LSEXT_BGPLS_TLV_BGP_ROUTER_ID, "BGP router ID"},
    };
    for (guint i = 0; kind->code && i < G_N_ELEMENTS(names); i++)
        if (kind->code == (is_isis ? names[i].isis : names[i].bgpls) &&
            g_str_equal(kind->place, names[i].place))
            return names[i].name;
    return NULL;
}

static int order_kinds(const void *left, const void *right)
{
    const unshown_kind *a = left, *b = right;
    LSEXT_ORDER_BY(strcmp(a->place, b->place));
    return LSEXT_COMPARE(a->code, b->code);
}

void lsext_put_unshown(lsext_value *root, lsext_router_ctx *ctx)
{
    lsext_value *rows = lsext_put_array(root, "not_shown");
    ctx->unshown_by_kind = NULL;
    lsext_sort_list(&ctx->unshown, order_kinds);
    LSEXT_EACH (const unshown_kind, kind, &ctx->unshown) {
        lsext_value *row = lsext_put_object(rows, NULL);
        lsext_put_string(row, "place", kind->place);
        lsext_put_number(row, "code", kind->code);
        lsext_put_string(row, "name", name_of(kind, ctx->is_isis));
        lsext_put_number(row, "count", kind->count);
        lsext_put_string(row, "reason", kind->reason);
        lsext_put_frames(row, &kind->frames);
    }
}
