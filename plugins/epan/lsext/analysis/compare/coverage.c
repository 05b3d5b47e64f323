/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the speaker can be expected to export: the attributes that it ever sends, and the areas that
 * it is in. These rules are lsext's own, since what a speaker exports is a matter of policy. */
#include "analysis/compare/compare_private.h"

typedef struct {
    lsext_comparison *comparison;
    lsext_attr_mask exported, listed;
    bool has_pseudonode[LSEXT_SIDES];
} coverage_ctx;

static void note_exported(coverage_ctx *ctx, const lsext_attr *compound)
{
    LSEXT_FIELDS (field, compound) {
        ctx->exported.has[field->attribute] = true;
        if (lsext_info_of(field)->type == LSEXT_TYPE_COMPOUND)
            note_exported(ctx, field);
    }
}

/* Lists, once each, the flooded attributes that the speaker never exports. */
static void note_omissions(coverage_ctx *ctx, const lsext_attr *attr, lsext_attr_id parent)
{
    lsext_comparison *comparison = ctx->comparison;
    const lsext_attr_info *info = lsext_info_of(attr);
    if (info->flags & (LSEXT_NOT_COMPARED | LSEXT_LINK_ADDRESS) ||
        ctx->listed.has[attr->attribute] ||
        (info->flags & LSEXT_EMPTY_IS_ABSENT && attr->count == 0))
        return;
    if (comparison->ignored.has[attr->attribute]) {
        ctx->listed.has[attr->attribute] = true;
        *LSEXT_APPEND(&comparison->arena, &comparison->not_exported, lsext_omission) =
            (lsext_omission){attr->attribute, parent};
    } else if (info->type == LSEXT_TYPE_COMPOUND) {
        LSEXT_FIELDS (field, attr)
            note_omissions(ctx, field, attr->attribute);
    }
}

static void note_flooded(coverage_ctx *ctx, const lsext_attr *object)
{
    LSEXT_FIELDS (field, object)
        note_omissions(ctx, field, object->attribute);
}

static void note_flooded_prefix(void *ctx, const lsext_attr *prefix)
{
    note_omissions(ctx, prefix, LSEXT_ATTR_NODE);
}

static void scan_side(coverage_ctx *ctx, const lsext_ted_differ *differ, guint side)
{
    void (*note)(coverage_ctx *, const lsext_attr *) = side ? note_exported : note_flooded;
    bool *exported = ctx->exported.has;
    LSEXT_EACH (const lsext_system, system, &differ->tracker->ted->systems) {
        LSEXT_EACH (const lsext_node, node, &system->nodes) {
            const lsext_attr_set *attr_set = lsext_attr_set_of(differ, node);
            if (!attr_set || node->domain->protocol)
                continue;
            note(ctx, attr_set->node.attrs);
            ctx->has_pseudonode[side] |= lsext_is_pseudonode(system);
            for (guint i = 0; i < attr_set->link_count; i++) {
                note(ctx, attr_set->links[i].attrs);
                ctx->has_pseudonode[side] |= lsext_is_pseudonode(attr_set->links[i].to->system);
            }
            /* A clear flag is no attribute here, but a speaker that sends the Node Flag Bits TLV
             * (RFC 7752, 3.3.1.1) exports it all the same. */
            if (side == LSEXT_EXPORTED && node->has_node_flags)
                exported[LSEXT_ATTR_OVERLOADED] = exported[LSEXT_ATTR_ATTACHED] = true;
            if (side == LSEXT_EXPORTED && node->topologies.count)
                exported[LSEXT_ATTR_OVERLOADED_TOPOLOGIES] = true;
        }
    }
}

static int order_omissions(const void *a, const void *b, void *data G_GNUC_UNUSED)
{
    return LSEXT_COMPARE(((const lsext_omission *)a)->attribute,
                         ((const lsext_omission *)b)->attribute);
}

void lsext_find_omissions(lsext_comparison *comparison, const lsext_comparer *comparer)
{
    coverage_ctx ctx = {.comparison = comparison, .exported = *lsext_ever_exported(comparer)};
    scan_side(&ctx, lsext_comparer_side(comparer, LSEXT_EXPORTED), LSEXT_EXPORTED);
    for (guint i = 0; i < LSEXT_ATTR_COUNT; i++) {
        guint flags = lsext_attr_table[i].flags;
        comparison->ignored.has[i] =
            flags & LSEXT_NOT_COMPARED || !(ctx.exported.has[i] || flags & LSEXT_WITH_ITS_PARENT);
    }
    scan_side(&ctx, lsext_comparer_side(comparer, LSEXT_FLOODED), LSEXT_FLOODED);
    lsext_each_prefix(lsext_comparer_prefixes(comparer, LSEXT_FLOODED), note_flooded_prefix, &ctx);
    g_queue_sort(&comparison->not_exported, order_omissions, NULL);
    comparison->omits_pseudonodes =
        ctx.has_pseudonode[LSEXT_FLOODED] && !ctx.has_pseudonode[LSEXT_EXPORTED];
}

/* The same router's node in a domain of the other side, if that database has it. */
static const lsext_node *counterpart(const lsext_area_set *other, const lsext_node *node,
                                     const lsext_domain_id *domain)
{
    const lsext_system *system = lsext_find_system(other->ted, node->system->id);
    const lsext_node *found = system ? lsext_find_node(system, domain) : NULL;
    return found && found->is_in_db ? found : NULL;
}

/* The IS-IS domain that an exported one describes. An NLRI's Identifier (RFC 7752, 3.2) is
 * configured, and need not be the IS-IS instance. So lsext takes the domain of the same level that
 * shares the most routers, and the instance only breaks a tie. */
static const lsext_domain_id *find_flooded_domain(lsext_comparison *comparison,
                                                  const GList *first_area)
{
    const lsext_domain_id *domain = ((const lsext_area *)first_area->data)->domain, *best = NULL;
    lsext_arena arena = {0};
    lsext_map *votes = lsext_map_new(&arena);
    guint most = 0;
    for (const GList *at = first_area; at && ((lsext_area *)at->data)->domain == domain;
         at = at->next) {
        LSEXT_EACH (const lsext_node, node, &((lsext_area *)at->data)->nodes) {
            const lsext_system *system =
                lsext_find_system(comparison->area_sets[LSEXT_FLOODED]->ted, node->system->id);
            if (!node->is_in_db || !system)
                continue;
            LSEXT_EACH (const lsext_node, flooded, &system->nodes) {
                if (!flooded->is_in_db || flooded->domain->level != domain->level)
                    continue;
                guint *count = lsext_map_ensure(&arena, votes, LSEXT_KEY_IN(flooded->domain, 0, 0),
                                                sizeof *count, NULL);
                guint score = 2 * ++*count + (flooded->domain->instance == domain->instance);
                if (score > most) {
                    most = score;
                    best = flooded->domain;
                }
            }
        }
    }
    lsext_arena_clear(&arena);
    return best;
}

/* An area is compared if both sides have one of its routers. A second round adds each exported area
 * with the address of one of those, or with none: it may be a part that is cut off. */
static void choose_areas(lsext_comparison *comparison, lsext_domain_pair *pair, GHashTable *chosen)
{
    GHashTable *addresses = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint round = 0; round < 2 * LSEXT_SIDES; round++) {
        guint side = round % LSEXT_SIDES;
        LSEXT_EACH (lsext_area, area, &comparison->area_sets[side]->areas) {
            if (area->domain != pair->domains[side])
                continue;
            bool is_shared = round >= LSEXT_SIDES && side == LSEXT_EXPORTED &&
                             (!area->address || g_hash_table_contains(addresses, area->address));
            LSEXT_EACH (const lsext_node, node, &area->nodes)
                if (!is_shared && node->is_in_db)
                    is_shared =
                        counterpart(comparison->area_sets[!side], node, pair->domains[!side]);
            if (!is_shared)
                continue;
            g_hash_table_add(pair->areas, area);
            g_hash_table_add(chosen, area);
            if (area->address)
                g_hash_table_add(addresses, (void *)area->address);
        }
    }
    g_hash_table_unref(addresses);
}

static lsext_domain_pair *add_pair(lsext_comparison *comparison, GQueue *pairs,
                                   const lsext_domain_id *flooded, const lsext_domain_id *exported)
{
    lsext_domain_pair *pair = LSEXT_APPEND(&comparison->arena, pairs, lsext_domain_pair);
    *pair = (lsext_domain_pair){{flooded, exported},
                                lsext_hash_table_new(&comparison->arena, NULL, NULL)};
    return pair;
}

static void note_not_compared(lsext_comparison *comparison, guint side, const lsext_area *area)
{
    guint routers = 0;
    LSEXT_EACH (const lsext_node, node, &area->nodes)
        routers += node->is_in_db && !lsext_is_pseudonode(node->system);
    if (routers)
        lsext_push(&comparison->arena, &comparison->not_compared,
                   lsext_printf(&comparison->arena, "%s has %u router%s in %s, and %s", area->name,
                                routers, routers == 1 ? "" : "s", side ? "BGP-LS" : "IS-IS",
                                side ? "the capture has no LSP of any" : "none is exported"));
}

void lsext_pair_domains(lsext_comparison *comparison, GQueue *pairs)
{
    GHashTable *chosen = lsext_hash_table_new(&comparison->arena, NULL, NULL);
    const GQueue *exported = &comparison->area_sets[LSEXT_EXPORTED]->areas;
    for (const GList *at = exported->head; at; at = at->next) {
        const lsext_domain_id *domain = ((const lsext_area *)at->data)->domain;
        if (domain->protocol || (at->prev && ((lsext_area *)at->prev->data)->domain == domain))
            continue;
        const lsext_domain_id *flooded = find_flooded_domain(comparison, at);
        if (flooded)
            choose_areas(comparison, add_pair(comparison, pairs, flooded, domain), chosen);
    }

    /* If the speaker has withdrawn everything, every flooded area is compared, and is missing. */
    lsext_domain_pair *pair = NULL;
    LSEXT_EACH (lsext_area, area, &comparison->area_sets[LSEXT_FLOODED]->areas) {
        if (exported->length)
            break;
        if (!pair || pair->domains[LSEXT_FLOODED] != area->domain)
            pair = add_pair(comparison, pairs, area->domain, NULL);
        g_hash_table_add(pair->areas, area);
        g_hash_table_add(chosen, area);
    }

    for (guint side = 0; side < LSEXT_SIDES; side++)
        LSEXT_EACH (const lsext_area, area, &comparison->area_sets[side]->areas)
            if (!g_hash_table_contains(chosen, area))
                note_not_compared(comparison, side, area);
}
