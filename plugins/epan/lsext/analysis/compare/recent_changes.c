/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The comparer: keeps the recent changes of both databases, to tell a change that is still on its
 * way from one that was lost. */
#include "analysis/compare/compare_private.h"

#include <string.h>

/* How far each side may be ahead of the other. For IS-IS, lsext allows twice the interval between
 * iBGP UPDATEs that RFC 4271, 10 suggests, on eBGP sessions too. BGP-LS can be ahead because the
 * speaker may get an LSP a little before the capture does. */
static const gint64 max_lead[LSEXT_SIDES] = {10 * LSEXT_SECOND, LSEXT_SECOND};

typedef struct change {
    GList link;
    struct change *earlier; /* the last change before it with the same key */
    lsext_key key;
    lsext_frame_time at;
    bool was_added, was_removed;
    /* The object as it was before, or as it was added: an lsext_attr, or an lsext_prefix. */
    guint32 attrs[];
} change;

typedef struct {
    GQueue changes;
    lsext_map *latest; /* the latest change for each key; NULL while out of date */
    lsext_arena arena;
} change_log;

typedef struct {
    lsext_ted_differ *differ;
    lsext_prefix_differ *prefix_differ;
    gint64 max_lead;
    change_log objects, prefixes;
    const lsext_ted_object *last_kept; /* so that its other differences add no copy */
    lsext_attr_mask ever_had;
    lsext_family_set ever_had_families;
} side_state;

struct lsext_comparer {
    const lsext_model *model;
    side_state sides[LSEXT_SIDES];
};

static lsext_key key_of(const lsext_ted_object *object)
{
    return LSEXT_KEY(object->node->system->id, object->to ? object->to->system->id + 1 : 0,
                     object->node->domain->level << 16 | object->topology);
}

/* It has only a hash of the address. */
static lsext_key prefix_key_of(const lsext_node *node, const lsext_prefix *prefix)
{
    return LSEXT_KEY(
        node->system->id, lsext_hash_bytes(&prefix->ip.address, sizeof prefix->ip.address),
        (guint64)node->domain->level << 40 | (guint64)prefix->topology << 24 |
            (guint64)prefix->kind << 16 | (guint64)prefix->algorithm << 8 | prefix->ip.length);
}

static void forget_before(change_log *log, gint64 microseconds)
{
    while (log->changes.head && ((change *)log->changes.head)->at.microseconds < microseconds)
        g_free(g_queue_pop_head_link(&log->changes));
}

static void add_change(const side_state *side, change_log *log, const change *head,
                       const void *object, gsize size)
{
    log->latest = NULL;
    forget_before(log, head->at.microseconds - side->max_lead);
    change *kept = g_malloc(sizeof *kept + size);
    *kept = *head;
    kept->link.data = kept;
    memcpy(kept->attrs, object, size);
    g_queue_push_tail_link(&log->changes, &kept->link);
}

static void clear_log(change_log *log)
{
    forget_before(log, G_MAXINT64);
    lsext_arena_clear(&log->arena);
}

static void keep_change(void *data, lsext_tracked_system *system,
                        const lsext_difference *difference)
{
    side_state *side = data;
    const lsext_ted_object *object = difference->objects[!difference->objects[0]];
    if (object == side->last_kept)
        return;
    side->last_kept = object;
    add_change(side, &side->objects,
               &(change){.key = key_of(object),
                         .at = system->at,
                         .was_added = !difference->objects[0],
                         .was_removed = !difference->objects[1]},
               object->attrs, lsext_attr_size(object->attrs));
}

static void keep_prefix(void *data, const lsext_prefix_change *update)
{
    side_state *side = data;
    const lsext_prefix *record = update->records[!update->records[0]];
    add_change(side, &side->prefixes,
               &(change){.key = prefix_key_of(&update->owner->node, record),
                         .at = update->at,
                         .was_added = !update->records[0]},
               record, sizeof *record);
}

static void note_attributes(lsext_attr_mask *set, const lsext_attr *value)
{
    set->has[value->attribute] = true;
    if (lsext_info_of(value)->type == LSEXT_TYPE_COMPOUND)
        LSEXT_FIELDS (field, value)
            note_attributes(set, field);
}

static void keep_exported_change(void *data, lsext_tracked_system *system,
                                 const lsext_difference *difference)
{
    if (difference->values[1] && !difference->objects[1]->node->domain->protocol)
        note_attributes(&((side_state *)data)->ever_had, difference->values[1]);
    keep_change(data, system, difference);
}

static void keep_exported_prefix(void *data, const lsext_prefix_change *update)
{
    side_state *side = data;
    const lsext_prefix *record = update->records[1];
    if (update->owner->domain.protocol)
        return;
    keep_prefix(data, update);
    if (!record)
        return;
    note_attributes(&side->ever_had, update->values[1]);
    if (record->kind == LSEXT_PREFIX_REACHABILITY)
        side->ever_had_families.has[record->topology][record->ip.is_ipv6] = true;
    /* A speaker that sends the Prefix Attribute Flags TLV exports its clear flags too. */
    bool *has = side->ever_had.has;
    if (record->has_attribute_flags)
        has[LSEXT_ATTR_EXTERNAL] = has[LSEXT_ATTR_READVERTISED] = has[LSEXT_ATTR_NODE_PREFIX] =
            has[LSEXT_ATTR_ANYCAST] = true;
}

static void end_system(void *data, lsext_tracked_system *system G_GNUC_UNUSED)
{
    ((side_state *)data)->last_kept = NULL;
}

static const change *latest_change(change_log *log, lsext_key key)
{
    if (!log->latest) {
        lsext_arena_clear(&log->arena);
        log->latest = lsext_map_new(&log->arena);
        LSEXT_EACH (change, recent, &log->changes) {
            change **latest =
                lsext_map_ensure(&log->arena, log->latest, recent->key, sizeof(change *), NULL);
            recent->earlier = *latest;
            *latest = recent;
        }
    }
    change **latest = lsext_map_get(log->latest, key);
    return latest ? *latest : NULL;
}

/* Whether, before the change, this side said what the other still says. */
static bool agreed_before(const change *recent, guint side, const lsext_diff_ctx *diff_ctx,
                          const lsext_difference *difference)
{
    if (lsext_is_node_or_link(lsext_attr_id_in(difference)))
        return difference->objects[side] ? recent->was_added : recent->was_removed;
    if (recent->was_added)
        return false;
    lsext_difference before = *difference;
    before.values[side] = NULL;
    LSEXT_FIELDS (field, (const lsext_attr *)recent->attrs)
        if (lsext_order_keys(field, difference->values[!difference->values[0]]) == 0)
            before.values[side] = field;
    return !(before.values[0] || before.values[1]) || !lsext_differs(diff_ctx, &before);
}

bool lsext_agreed_recently(lsext_comparer *comparer, const lsext_diff_ctx *diff_ctx,
                           const lsext_difference *difference)
{
    for (guint side = 0; side < LSEXT_SIDES; side++) {
        const lsext_ted_object *object =
            difference->objects[difference->objects[side] ? side : !side];
        lsext_link_descriptors descriptors = lsext_descriptors_of(object->attrs);
        gint64 oldest = comparer->model->end.microseconds - max_lead[side];
        for (const change *recent = latest_change(&comparer->sides[side].objects, key_of(object));
             recent && recent->at.microseconds > oldest; recent = recent->earlier) {
            lsext_link_descriptors recent_descriptors =
                lsext_descriptors_of((const lsext_attr *)recent->attrs);
            if (lsext_match_descriptors(&descriptors, &recent_descriptors) != LSEXT_MATCH_NONE &&
                agreed_before(recent, side, diff_ctx, difference))
                return true;
        }
    }
    return false;
}

void lsext_list_recent_records(lsext_comparer *comparer, guint side, const lsext_node *node,
                               const lsext_prefix *prefix, GPtrArray *records)
{
    gint64 oldest = comparer->model->end.microseconds - max_lead[side];
    for (const change *recent =
             latest_change(&comparer->sides[side].prefixes, prefix_key_of(node, prefix));
         recent && recent->at.microseconds > oldest; recent = recent->earlier) {
        const lsext_prefix *record = (const lsext_prefix *)recent->attrs;
        if (lsext_order_ip_prefixes(&record->ip, &prefix->ip) == 0)
            g_ptr_array_add(records, recent->was_added ? NULL : (void *)record);
    }
}

lsext_comparer *lsext_comparer_new(lsext_model *model)
{
    static const lsext_differ_calls calls[] = {
        {.differs = keep_change, .end_system = end_system},
        {.differs = keep_exported_change, .end_system = end_system}};
    lsext_database *databases[] = {&model->lsdb.database, &model->adj_ribs.database};
    lsext_comparer *comparer = g_new0(lsext_comparer, 1);
    comparer->model = model;
    for (guint i = 0; i < LSEXT_SIDES; i++) {
        side_state *side = &comparer->sides[i];
        side->max_lead = max_lead[i];
        side->differ = lsext_differ_new(databases[i], &calls[i], side);
        side->prefix_differ = lsext_prefix_differ_new(
            databases[i], i == LSEXT_EXPORTED ? keep_exported_prefix : keep_prefix, side);
        side->differ->attr_writer.writes_asla_flag = true;
    }
    return comparer;
}

void lsext_comparer_free(lsext_comparer *comparer)
{
    for (guint i = 0; i < LSEXT_SIDES; i++) {
        clear_log(&comparer->sides[i].objects);
        clear_log(&comparer->sides[i].prefixes);
        lsext_prefix_differ_free(comparer->sides[i].prefix_differ);
        lsext_differ_free(comparer->sides[i].differ);
    }
    g_free(comparer);
}

lsext_ted_differ *lsext_comparer_side(const lsext_comparer *comparer, guint side)
{
    return comparer->sides[side].differ;
}

const lsext_attr_mask *lsext_ever_exported(const lsext_comparer *comparer)
{
    return &comparer->sides[LSEXT_EXPORTED].ever_had;
}

lsext_prefix_differ *lsext_comparer_prefixes(const lsext_comparer *comparer, guint side)
{
    return comparer->sides[side].prefix_differ;
}

const lsext_family_set *lsext_exported_families(const lsext_comparer *comparer)
{
    return &comparer->sides[LSEXT_EXPORTED].ever_had_families;
}
