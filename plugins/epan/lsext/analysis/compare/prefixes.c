/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Compares one router's prefixes, with their Flex-Algo metrics, and its mappings. */
#include "analysis/compare/compare_private.h"

typedef LSEXT_SLICE(lsext_prefix) record_list;

typedef struct {
    lsext_compare_ctx *ctx;
    const lsext_node *const *names;
    const lsext_frames *flooded_frames; /* or NULL */
    record_list of_prefix[LSEXT_SIDES]; /* all records of the prefix that is being compared */
    lsext_attr_writer attr_writers[LSEXT_SIDES];
    lsext_arena arena;
} router_ctx;

static int order_prefixes(const lsext_prefix *a, const lsext_prefix *b)
{
    LSEXT_ORDER_BY(lsext_order_ip_prefixes(&a->ip, &b->ip));
    return LSEXT_COMPARE(a->topology, b->topology);
}

static int order_kinds(const lsext_prefix *a, const lsext_prefix *b)
{
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->kind, b->kind));
    return LSEXT_COMPARE(a->algorithm, b->algorithm);
}

static int order_records(const void *a, const void *b)
{
    LSEXT_ORDER_BY(order_prefixes(a, b));
    LSEXT_ORDER_BY(order_kinds(a, b));
    return lsext_order_duplicates(a, b);
}

static record_list read_side(router_ctx *router, guint side)
{
    const lsext_node *node = router->names[side];
    lsext_database *database = router->ctx->comparison->area_sets[side]->ted->database;
    GQueue domains = G_QUEUE_INIT;
    record_list records = {0};
    if (node)
        database->kind->read_prefixes(database, node->system->id, &router->arena, &domains);
    LSEXT_EACH (const lsext_ls_data, ls_data, &domains) {
        if (lsext_order_domains(&ls_data->domain, node->domain) != 0)
            continue;
        guint count = 0;
        LSEXT_EACH (const lsext_advertisement, adv, &ls_data->advertisements)
            count += adv->prefixes.length;
        LSEXT_RESERVE(&router->arena, records, count);
        LSEXT_EACH (const lsext_advertisement, adv, &ls_data->advertisements) {
            LSEXT_EACH (lsext_prefix, record, &adv->prefixes) {
                record->frame = adv->frame;
                if (lsext_is_routed(record) || record->kind == LSEXT_PREFIX_FAPM ||
                    record->kind == LSEXT_PREFIX_MAPPING)
                    *LSEXT_NEXT(records) = *record;
            }
        }
        break;
    }
    LSEXT_SORT(records, order_records);
    return records;
}

/* Takes the records that come first by `order` off both sides' lists. False if none are left. */
static bool take_first(record_list *rest, int (*order)(const lsext_prefix *, const lsext_prefix *),
                       record_list *taken)
{
    if (!rest[0].count && !rest[1].count)
        return false;
    const lsext_prefix *first =
        rest[!rest[0].count || (rest[1].count && order(rest[1].items, rest[0].items) < 0)].items;
    for (guint side = 0; side < LSEXT_SIDES; side++) {
        taken[side] = (record_list){rest[side].items, 0};
        for (; rest[side].count && order(first, rest[side].items) == 0; rest[side].count--) {
            rest[side].items++;
            taken[side].count++;
        }
    }
    return true;
}

/* The fields in which these two may differ. BGP-LS has the X, R, N and A flags only in an optional
 * TLV that mirrors the sub-TLV of RFC 7794 (RFC 9085, 2.3.2). Without that sub-TLV, a speaker may
 * leave the TLV out, or make it from the SID's flags or from the X bit of an IPv6 prefix. */
static lsext_attr_mask ignored_between(const router_ctx *router, const lsext_prefix *flooded,
                                       const lsext_prefix *exported)
{
    lsext_attr_mask ignored = router->ctx->comparison->ignored;
    bool *has = ignored.has;
    has[LSEXT_ATTR_READVERTISED] |= flooded->is_down;
    if (!flooded->has_attribute_flags) {
        has[LSEXT_ATTR_READVERTISED] = has[LSEXT_ATTR_NODE_PREFIX] = has[LSEXT_ATTR_ANYCAST] = true;
        has[LSEXT_ATTR_EXTERNAL] |= !(flooded->ip.is_ipv6 && exported->has_attribute_flags);
    }
    return ignored;
}

/* Either may be NULL. */
static bool agree(router_ctx *router, const lsext_prefix *flooded, const lsext_prefix *exported)
{
    if (!flooded || !exported)
        return flooded == exported;
    lsext_attr_mask ignored = ignored_between(router, flooded, exported);
    return !lsext_differs(
        &(lsext_diff_ctx){.ignored = &ignored},
        &(lsext_difference){.values = {lsext_write_prefix(&router->attr_writers[0], flooded),
                                       lsext_write_prefix(&router->attr_writers[1], exported)}});
}

static bool agreed_recently(router_ctx *router, const lsext_prefix *const *now)
{
    GPtrArray *before = g_ptr_array_new();
    bool agreed = false;
    for (guint side = 0; side < LSEXT_SIDES && !agreed; side++) {
        g_ptr_array_set_size(before, 0);
        lsext_list_recent_records(router->ctx->comparer, side, router->names[LSEXT_EXPORTED],
                                  now[!now[0]], before);
        for (guint i = 0; i < before->len && !agreed; i++)
            agreed = side == LSEXT_FLOODED ? agree(router, before->pdata[i], now[LSEXT_EXPORTED])
                                           : agree(router, now[LSEXT_FLOODED], before->pdata[i]);
    }
    g_ptr_array_unref(before);
    return agreed;
}

/* The prefix's record of that kind on one side, or NULL. */
static const lsext_prefix *find_kind(const router_ctx *router, guint side, lsext_prefix_kind kind)
{
    LSEXT_FOR (const lsext_prefix, record, router->of_prefix[side])
        if (record->kind == kind)
            return record;
    return NULL;
}

static bool may_be_missing(const router_ctx *router, const lsext_prefix *flooded)
{
    lsext_compare_ctx *ctx = router->ctx;
    if (ctx->nodes[LSEXT_FLOODED]->is_unreachable) /* as for its links */
        return true;
    if (flooded->kind != LSEXT_PREFIX_REACHABILITY)
        return false;
    if (!lsext_exported_families(ctx->comparer)->has[flooded->topology][flooded->ip.is_ipv6])
        return ctx->unexported_families.has[flooded->topology][flooded->ip.is_ipv6] = true;
    /* RFC 9085, 2.3.5 marks a range's NLRI as a prefix too with TLV 1095, which is a link's metric
     * and which lsext does not read there. */
    return find_kind(router, LSEXT_EXPORTED, LSEXT_PREFIX_MAPPING) != NULL;
}

static bool may_be_extra(const router_ctx *router, const lsext_prefix *exported)
{
    /* A speaker reads LSPs that routing does not use, such as the extended sets of an overloaded
     * router (RFC 5311, 6.3). */
    const lsext_node *node = router->names[LSEXT_FLOODED];
    if (node && node->is_overloaded &&
        lsext_map_get(router->ctx->model->lsdb.extended_sets, LSEXT_KEY(node->system->id, 0, 0)))
        return true;
    /* A locator, a range and a Flex-Algo's prefix each have a Prefix NLRI, which looks like a plain
     * prefix's if the speaker lacks the TLV that tells them apart. */
    return exported->kind == LSEXT_PREFIX_REACHABILITY && router->of_prefix[LSEXT_FLOODED].count;
}

/* The LSPs that lack a prefix show that it is absent, but no UPDATE shows what was never sent. */
static const lsext_frames *frames_of(const router_ctx *router, guint side,
                                     const lsext_prefix *record)
{
    lsext_arena *arena = &router->ctx->comparison->arena;
    if (!record)
        return side == LSEXT_FLOODED ? router->flooded_frames : NULL;
    lsext_frames *frames = LSEXT_NEW(arena, lsext_frames);
    lsext_frames_add(arena, frames, record->frame);
    return frames;
}

static void add_disagreement(router_ctx *router, const lsext_prefix *const *records)
{
    const lsext_compare_ctx *ctx = router->ctx;
    lsext_arena *arena = &ctx->comparison->arena;
    bool is_fapm = records[!records[0]]->kind == LSEXT_PREFIX_FAPM;
    bool lacks_nlri = !records[LSEXT_EXPORTED] && !is_fapm;
    lsext_disagreement entry = {.difference.is_certain = true,
                                .ignored = &ctx->comparison->ignored,
                                .is_outside_ted = true,
                                .is_pending = (lacks_nlri && ctx->is_in_initial_update) ||
                                              agreed_recently(router, records),
                                .is_in_doubt = ctx->lacks_lsps || ctx->is_uncertain ||
                                               (lacks_nlri && ctx->comparison->lacks_start)};
    for (guint side = 0; side < LSEXT_SIDES; side++) {
        /* A FAPM is part of its prefix, which then differs. */
        const lsext_prefix *whole =
            is_fapm ? find_kind(router, side, LSEXT_PREFIX_REACHABILITY) : records[side];
        const lsext_attr *value = lsext_write_prefix(&router->attr_writers[side], records[side]);
        entry.frames[side] = frames_of(router, side, records[side] ? records[side] : whole);
        if (value)
            entry.difference.values[side] = lsext_memdup(arena, value, lsext_attr_size(value));
        if (whole) {
            entry.difference.objects[side] = LSEXT_NEW(arena, lsext_ted_object);
            entry.difference.objects[side]->node = router->names[side];
        }
    }
    if (records[0] && records[1]) {
        lsext_attr_mask ignored = ignored_between(router, records[0], records[1]);
        entry.ignored = lsext_memdup(arena, &ignored, sizeof ignored);
    }
    g_array_append_val(ctx->comparison->disagreements, entry);
}

/* For each side's records of one prefix, kind and algorithm. */
static void compare_records(router_ctx *router, const record_list *same)
{
    const lsext_prefix *flooded = same[0].count ? same[0].items : NULL;
    const lsext_prefix *exported = same[1].count ? same[1].items : NULL;
    const lsext_prefix *either = same[!same[0].count].items;
    if (either->kind == LSEXT_PREFIX_LOCATOR || /* which is compared in the TED */
        router->ctx->comparison->ignored.has[lsext_attr_id_of(either)])
        return;
    if (either->kind == LSEXT_PREFIX_FAPM &&
        !(find_kind(router, LSEXT_FLOODED, LSEXT_PREFIX_REACHABILITY) &&
          find_kind(router, LSEXT_EXPORTED, LSEXT_PREFIX_REACHABILITY)))
        return;
    /* A router may advertise a prefix twice, and its one NLRI can only say one thing. */
    LSEXT_FOR (const lsext_prefix, copy, same[LSEXT_FLOODED])
        if (agree(router, copy, exported))
            return;
    if ((!exported && may_be_missing(router, either)) || (!flooded && may_be_extra(router, either)))
        return;
    add_disagreement(router, (const lsext_prefix *[]){flooded, exported});
}

void lsext_compare_prefixes(lsext_compare_ctx *ctx, const lsext_node *const *names)
{
    router_ctx router = {.ctx = ctx, .names = names};
    if (names[LSEXT_FLOODED])
        router.flooded_frames =
            lsext_frames_with_purge(&ctx->comparison->arena, names[LSEXT_FLOODED]);
    record_list all[] = {read_side(&router, LSEXT_FLOODED), read_side(&router, LSEXT_EXPORTED)};
    while (take_first(all, order_prefixes, router.of_prefix)) {
        record_list rest[] = {router.of_prefix[0], router.of_prefix[1]}, same[LSEXT_SIDES];
        while (take_first(rest, order_kinds, same))
            compare_records(&router, same);
    }
    for (guint side = 0; side < LSEXT_SIDES; side++)
        lsext_attr_writer_clear(&router.attr_writers[side]);
    lsext_arena_clear(&router.arena);
}

void lsext_note_unexported_families(const lsext_compare_ctx *ctx)
{
    lsext_comparison *comparison = ctx->comparison;
    for (guint topology = 0; topology < LSEXT_TOPOLOGY_COUNT; topology++)
        for (guint is_ipv6 = 0; is_ipv6 < 2; is_ipv6++)
            if (ctx->unexported_families.has[topology][is_ipv6])
                lsext_push(
                    &comparison->arena, &comparison->not_compared,
                    lsext_printf(&comparison->arena,
                                 "Topology %u has %s prefixes in IS-IS, and none is exported",
                                 topology, is_ipv6 ? "IPv6" : "IPv4"));
}
