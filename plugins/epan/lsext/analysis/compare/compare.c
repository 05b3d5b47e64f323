/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/compare/compare_private.h"

/* End-of-RIB is only recommended (RFC 4724, 2). So lsext also takes the initial update as over when
 * the speaker has been silent for this long. */
#define END_OF_RIB_TIMEOUT (10 * LSEXT_SECOND)

static const lsext_link *link_of(const lsext_compare_ctx *ctx, guint side,
                                 const lsext_ted_object *object)
{
    return &ctx->nodes[side]->links.items[object - ctx->attr_sets[side]->links];
}

/* The frames that show one side of a difference. The LSPs that lack a link show that it is absent,
 * but no UPDATE shows what was never sent. */
static const lsext_frames *frames_of(const lsext_compare_ctx *ctx, guint side,
                                     const lsext_difference *difference)
{
    const lsext_ted_object *object = difference->objects[side];
    const lsext_attr *value = difference->values[side];
    if (!ctx->nodes[side] || (!object && side == LSEXT_EXPORTED))
        return NULL;
    if (!object || (!object->to && !value))
        return lsext_frames_with_purge(&ctx->comparison->arena, ctx->nodes[side]);
    if (!object->to)
        return &ctx->nodes[side]->frames;
    const lsext_link *link = link_of(ctx, side, object);
    if (value && value->attribute == LSEXT_ATTR_MEMBERS)
        LSEXT_FOR (const lsext_member, member, link->members)
            if (member->id == lsext_first_field(value)->words[0])
                return &member->frames;
    return &link->frames;
}

/* Whether a link may only seem to be missing, as lsext took several NLRIs for one link. */
static bool may_be_merged(const lsext_compare_ctx *ctx, const lsext_difference *difference)
{
    if (difference->objects[LSEXT_EXPORTED])
        return false;
    lsext_links exported =
        lsext_other_sides_links(ctx, LSEXT_FLOODED, difference->objects[LSEXT_FLOODED]);
    LSEXT_FOR (const lsext_link, link, exported)
        if (link->may_be_several)
            return true;
    return false;
}

static void add_disagreement(lsext_compare_ctx *ctx, const lsext_difference *difference)
{
    /* An NLRI is absent, as opposed to one that has another value. */
    bool lacks_nlri =
        !difference->objects[LSEXT_EXPORTED] ||
        (!difference->objects[LSEXT_EXPORTED]->to && !difference->values[LSEXT_EXPORTED]);
    lsext_disagreement entry = {
        .difference = *difference,
        .frames = {frames_of(ctx, 0, difference), frames_of(ctx, 1, difference)},
        .ignored = &ctx->comparison->ignored,
        .has_parallel = !difference->objects[0] &&
                        lsext_other_sides_links(ctx, LSEXT_EXPORTED, difference->objects[1]).count,
        .is_pending = (lacks_nlri && ctx->is_in_initial_update) ||
                      lsext_agreed_recently(ctx->comparer, &ctx->diff_ctx, difference),
        .is_in_doubt = ctx->lacks_lsps || ctx->is_uncertain ||
                       (lacks_nlri && ctx->comparison->lacks_start) || !difference->is_certain ||
                       may_be_merged(ctx, difference)};
    g_array_append_val(ctx->comparison->disagreements, entry);
}

static void take_difference(void *data, const lsext_difference *difference)
{
    lsext_compare_ctx *ctx = data;
    if (!difference->objects[LSEXT_FLOODED] && difference->objects[LSEXT_EXPORTED]->to)
        g_ptr_array_add(ctx->unmatched, difference->objects[LSEXT_EXPORTED]);
    else if (!lsext_is_allowed(ctx, difference))
        add_disagreement(ctx, difference);
}

static void check_unmatched_links(lsext_compare_ctx *ctx)
{
    lsext_attr_set *flooded = ctx->attr_sets[LSEXT_FLOODED];
    GPtrArray *lan_links = g_ptr_array_new();
    GHashTable *compared = g_hash_table_new(NULL, NULL);
    for (guint i = 0; flooded && ctx->comparison->omits_pseudonodes && i < flooded->link_count; i++)
        if (lsext_is_pseudonode(flooded->links[i].to->system))
            g_ptr_array_add(lan_links, &flooded->links[i]);

    for (guint i = 0; i < ctx->unmatched->len; i++) {
        lsext_ted_object *unmatched_link = ctx->unmatched->pdata[i],
                         *lan = lsext_lan_link_of(unmatched_link, lan_links);
        if (lan && g_hash_table_add(compared, lan))
            lsext_diff_fields(&ctx->diff_ctx,
                              &(lsext_difference){{lan, unmatched_link},
                                                  {lan->attrs, unmatched_link->attrs},
                                                  true});
        else if (!lan && !lsext_is_allowed_extra_link(ctx, unmatched_link))
            add_disagreement(ctx, &(lsext_difference){
                                      {NULL, unmatched_link}, {NULL, unmatched_link->attrs}, true});
    }
    g_ptr_array_unref(lan_links);
    g_hash_table_unref(compared);
}

static bool capture_lacks_lsps(const lsext_compare_ctx *ctx, const lsext_domain_pair *pair)
{
    const lsext_node *node = ctx->nodes[LSEXT_FLOODED];
    if (node && (node->is_in_db || node->is_purged || node->is_mentioned))
        return node->is_incomplete;
    LSEXT_EACH (const lsext_area, area, &ctx->comparison->area_sets[LSEXT_FLOODED]->areas)
        if (area->is_incomplete && g_hash_table_contains(pair->areas, area))
            return true;
    return false;
}

static int order_disagreements(const void *left, const void *right)
{
    const lsext_difference *x = left, *y = right; /* the first member of each */
    const lsext_ted_object *a = x->objects[!x->objects[0]], *b = y->objects[!y->objects[0]];
    if (!a->to || !b->to)
        return !b->to - !a->to;
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->to->system->id, b->to->system->id));
    return a->topology - b->topology;
}

static void find_router(lsext_compare_ctx *ctx, const lsext_domain_pair *pair, lsext_node_id id)
{
    for (guint side = 0; side < LSEXT_SIDES; side++) {
        const lsext_ted_differ *differ = lsext_comparer_side(ctx->comparer, side);
        const lsext_system *system = lsext_find_system(differ->tracker->ted, id);
        ctx->nodes[side] =
            system && pair->domains[side] ? lsext_find_node(system, pair->domains[side]) : NULL;
        ctx->attr_sets[side] = lsext_attr_set_of(differ, ctx->nodes[side]);
    }
}

static void compare_router(lsext_compare_ctx *ctx, const lsext_domain_pair *pair, lsext_node_id id)
{
    lsext_comparison *comparison = ctx->comparison;
    find_router(ctx, pair, id);
    lsext_attr_set *flooded = ctx->attr_sets[0], *exported = ctx->attr_sets[1];
    guint side = flooded ? LSEXT_FLOODED : LSEXT_EXPORTED;
    const lsext_attr_set *either = ctx->attr_sets[side];
    if (!either || !g_hash_table_contains(pair->areas, either->node.node->area))
        return;
    ctx->lacks_lsps = capture_lacks_lsps(ctx, pair);
    g_ptr_array_set_size(ctx->unmatched, 0);
    guint first = comparison->disagreements->len;
    lsext_diff(&ctx->diff_ctx, flooded, exported);
    if (flooded && exported) {
        comparison->nodes++;
        comparison->links += exported->link_count - ctx->unmatched->len;
    }
    /* If the capture has merely missed a router's LSPs, one row covers its links too. */
    if (ctx->unmatched->len && (flooded || !ctx->lacks_lsps))
        check_unmatched_links(ctx);
    if (comparison->disagreements->len > first)
        lsext_sort(&g_array_index(comparison->disagreements, lsext_disagreement, first),
                   comparison->disagreements->len - first, sizeof(lsext_disagreement),
                   order_disagreements);
}

static void compare_domain(lsext_compare_ctx *ctx, const lsext_domain_pair *pair)
{
    lsext_area_set *const *area_sets = ctx->comparison->area_sets;
    const GList *a = area_sets[0]->ted->systems.head, *b = area_sets[1]->ted->systems.head;
    while (a || b) {
        lsext_node_id left = a ? ((const lsext_system *)a->data)->id : G_MAXUINT64;
        lsext_node_id right = b ? ((const lsext_system *)b->data)->id : G_MAXUINT64;
        compare_router(ctx, pair, MIN(left, right));
        a = a && left <= right ? a->next : a;
        b = b && right <= left ? b->next : b;
    }
}

/* The row of a router that only one side has covers its prefixes. */
static void compare_domains_prefixes(lsext_compare_ctx *ctx, const lsext_domain_pair *pair)
{
    LSEXT_EACH (const lsext_system, system,
                &ctx->comparison->area_sets[LSEXT_FLOODED]->ted->systems) {
        find_router(ctx, pair, system->id);
        if (!ctx->attr_sets[LSEXT_FLOODED] || !ctx->attr_sets[LSEXT_EXPORTED] ||
            !g_hash_table_contains(pair->areas, ctx->nodes[LSEXT_FLOODED]->area))
            continue;
        ctx->lacks_lsps = capture_lacks_lsps(ctx, pair);
        lsext_compare_prefixes(ctx, ctx->nodes);
    }
    /* A speaker may withdraw a router that is gone, and forget its prefixes. */
    LSEXT_EACH (const lsext_prefix_owner, owner,
                &lsext_comparer_prefixes(ctx->comparer, LSEXT_EXPORTED)->owners) {
        if (lsext_order_domains(&owner->domain, pair->domains[LSEXT_EXPORTED]) != 0)
            continue;
        find_router(ctx, pair, owner->system.id);
        const lsext_node *flooded = ctx->nodes[LSEXT_FLOODED];
        if (ctx->attr_sets[LSEXT_FLOODED] || ctx->attr_sets[LSEXT_EXPORTED])
            continue;
        ctx->lacks_lsps = !flooded || !flooded->is_purged || flooded->is_incomplete;
        lsext_compare_prefixes(ctx, (const lsext_node *[]){flooded, &owner->node});
    }
}

/* Finds how far the export can be trusted to be complete, and which topologies it has. */
static void scan_export(lsext_compare_ctx *ctx, const lsext_model *model)
{
    const lsext_ted_tracker *tracker = lsext_comparer_side(ctx->comparer, LSEXT_EXPORTED)->tracker;
    bool has_start = false, awaits_end_of_rib = false;
    LSEXT_EACH (const lsext_adj_rib, adj_rib, &model->adj_ribs.list) {
        if (!adj_rib->has_announced)
            continue;
        has_start |= adj_rib->has_start || !adj_rib->is_up;
        awaits_end_of_rib |= adj_rib->is_up && adj_rib->has_start && !lsext_has_end_of_rib(adj_rib);
        ctx->is_uncertain |= lsext_adj_rib_is_stale(adj_rib);
    }
    ctx->is_uncertain |= model->adj_ribs.is_in_doubt;
    ctx->comparison->lacks_start = !has_start;
    gint64 last_change =
        MAX(tracker->last_change.microseconds,
            lsext_comparer_prefixes(ctx->comparer, LSEXT_EXPORTED)->last_update.microseconds);
    ctx->is_in_initial_update =
        awaits_end_of_rib && model->end.microseconds - last_change < END_OF_RIB_TIMEOUT;

    ctx->exports_topology[0] = true;
    LSEXT_EACH (const lsext_system, system, &tracker->ted->systems)
        LSEXT_EACH (const lsext_node, node, &system->nodes)
            LSEXT_FOR (const lsext_link, link, node->links)
                ctx->exports_topology[link->topology % LSEXT_TOPOLOGY_COUNT] = true;
}

lsext_comparison *lsext_compare(lsext_comparer *comparer, const lsext_model *model)
{
    lsext_comparison *comparison = g_new0(lsext_comparison, 1);
    comparison->disagreements = g_array_new(FALSE, FALSE, sizeof(lsext_disagreement));
    for (guint side = 0; side < LSEXT_SIDES; side++) {
        lsext_ted_tracker *tracker = lsext_comparer_side(comparer, side)->tracker;
        lsext_tracker_renew_frames(tracker);
        lsext_prefix_differ_catch_up(lsext_comparer_prefixes(comparer, side));
        comparison->area_sets[side] = lsext_area_set_new(tracker->ted);
    }
    lsext_compare_ctx ctx = {
        .comparison = comparison,
        .comparer = comparer,
        .model = model,
        .diff_ctx = {take_difference, &ctx, &comparison->ignored, .has_tolerance = true},
        .unmatched = g_ptr_array_new()};
    scan_export(&ctx, model);
    if (comparison->area_sets[LSEXT_EXPORTED]->areas.length)
        lsext_find_omissions(comparison, comparer);

    GQueue pairs = G_QUEUE_INIT;
    lsext_pair_domains(comparison, &pairs);
    LSEXT_EACH (const lsext_domain_pair, pair, &pairs)
        compare_domain(&ctx, pair);
    LSEXT_EACH (const lsext_domain_pair, pair, &pairs)
        if (pair->domains[LSEXT_EXPORTED] &&
            lsext_comparer_prefixes(comparer, LSEXT_EXPORTED)->owners.length)
            compare_domains_prefixes(&ctx, pair);
    for (guint topology = 0; topology < LSEXT_TOPOLOGY_COUNT; topology++)
        if (ctx.floods_topology[topology] && !ctx.exports_topology[topology])
            lsext_push(&comparison->arena, &comparison->not_compared,
                       lsext_printf(&comparison->arena,
                                    "Topology %u has links in IS-IS, and none is exported",
                                    topology));
    lsext_note_unexported_families(&ctx);
    g_ptr_array_unref(ctx.unmatched);
    return comparison;
}

void lsext_comparison_free(lsext_comparison *comparison)
{
    if (!comparison)
        return;
    for (guint side = 0; side < LSEXT_SIDES; side++)
        lsext_area_set_free(comparison->area_sets[side]);
    g_array_unref(comparison->disagreements);
    lsext_arena_clear(&comparison->arena);
    g_free(comparison);
}
