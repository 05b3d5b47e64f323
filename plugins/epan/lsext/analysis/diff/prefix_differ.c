/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/diff/prefix_differ.h"

typedef struct tracked_prefix tracked_prefix;

/* What one source says of a prefix. */
typedef struct prefix_copy {
    tracked_prefix *prefix;
    const void *source;
    struct prefix_copy *next_of_prefix, *next_of_source;
    lsext_prefix record;
} prefix_copy;

/* One owner's prefix, of one kind, algorithm and topology. */
struct tracked_prefix {
    lsext_prefix_owner *owner;
    lsext_prefix record; /* as last reported; its key is always valid */
    prefix_copy *copies;
    const prefix_copy *best;
    const void *fragment, *reported_fragment; /* that last updated it, and last changed it */
    guint32 event;
    guint8 cause;        /* lsext_cause */
    bool is_present : 1; /* as last reported */
    bool may_be_old : 1;
    bool is_dirty : 1;
};

static guint hash_prefix(const void *data)
{
    const tracked_prefix *prefix = data;
    const lsext_prefix *record = &prefix->record;
    guint64 hash = lsext_hash_mix(
        (guintptr)prefix->owner,
        (guint64)lsext_hash_bytes(&record->ip.address, sizeof record->ip.address) << 32);
    return (guint)lsext_hash_mix(hash, (guint64)record->topology << 24 |
                                           (guint64)record->kind << 16 |
                                           (guint64)record->algorithm << 8 | record->ip.length);
}

static gboolean equal_prefixes(const void *left, const void *right)
{
    const tracked_prefix *a = left, *b = right;
    return a->owner == b->owner && a->record.kind == b->record.kind &&
           a->record.algorithm == b->record.algorithm && a->record.topology == b->record.topology &&
           lsext_order_ip_prefixes(&a->record.ip, &b->record.ip) == 0;
}

static guint other_flags_of(const lsext_prefix *record)
{
    return record->has_attribute_flags << 5 | record->is_external << 4 |
           record->is_readvertised << 3 | record->is_node << 2 | record->is_anycast << 1 |
           record->no_php;
}

/* The better route first (RFC 5302, 3.2; RFC 2328, 11). The rest only makes the choice independent
 * of the fragments and their order. */
int lsext_order_duplicates(const lsext_prefix *a, const lsext_prefix *b)
{
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->has_external_metric, b->has_external_metric));
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->ospf_type, b->ospf_type));
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->is_down, b->is_down));
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->lacks_metric, b->lacks_metric));
    /* A narrow metric beside a wide one may be that one, cut down to 63. */
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->is_narrow, b->is_narrow));
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->metric, b->metric));
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->range, b->range));
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->value, b->value));
    return LSEXT_COMPARE(other_flags_of(a), other_flags_of(b));
}

static void choose_best(const lsext_prefix_differ *differ, tracked_prefix *prefix)
{
    int (*order_sources)(const void *, const void *) = differ->database->kind->order_sources;
    const prefix_copy *best = prefix->copies;
    for (const prefix_copy *copy = best ? best->next_of_prefix : NULL; copy;
         copy = copy->next_of_prefix) {
        int order = order_sources ? order_sources(copy->source, best->source) : 0;
        if ((order ? order : lsext_order_duplicates(&copy->record, &best->record)) < 0)
            best = copy;
    }
    prefix->best = best;
}

/* The choice is made at once, since a source that is asked later may have changed again. */
static void mark_dirty(lsext_prefix_differ *differ, tracked_prefix *prefix,
                       const lsext_prefix_update *update)
{
    choose_best(differ, prefix);
    prefix->fragment = update->is_fragment ? update->source : NULL;
    prefix->cause = (guint8)update->cause;
    if (!prefix->is_dirty)
        g_ptr_array_add(differ->dirty, prefix);
    prefix->is_dirty = true;
}

static void report(lsext_prefix_differ *differ, tracked_prefix *prefix)
{
    lsext_prefix_change change = {.owner = prefix->owner,
                                  .records = {prefix->is_present ? &prefix->record : NULL,
                                              prefix->best ? &prefix->best->record : NULL},
                                  .at = differ->last_update,
                                  .cause = prefix->cause,
                                  .is_by_other_fragment =
                                      prefix->fragment != prefix->reported_fragment,
                                  .may_be_old = prefix->may_be_old,
                                  .event = &prefix->event};
    for (guint i = 0; i < 2; i++)
        change.values[i] = lsext_write_prefix(&differ->attr_writers[i], change.records[i]);
    const lsext_attr *old = change.values[0], *new = change.values[1];
    if (old && new ? lsext_order_attrs(old, new) != 0 : old != new) {
        differ->changed(differ->data, &change);
        prefix->reported_fragment = prefix->fragment;
    }
    if (prefix->best)
        prefix->record = prefix->best->record;
    prefix->is_present = prefix->best != NULL;
    prefix->is_dirty = prefix->may_be_old = false;
}

void lsext_prefix_differ_catch_up(lsext_prefix_differ *differ)
{
    for (guint i = 0; i < differ->dirty->len; i++)
        report(differ, differ->dirty->pdata[i]);
    g_ptr_array_set_size(differ->dirty, 0);
}

static lsext_prefix_owner *owner_of(lsext_prefix_differ *differ, const lsext_prefix_update *update)
{
    const lsext_domain_id *domain = &update->domain;
    guint64 kind = (guint64)domain->ospf_area << 32 | (guint64)domain->instance_topology << 16 |
                   (guint64)domain->protocol << 8 | domain->level;
    /* A key has no room for the route distinguisher, which is nearly always 0. */
    GQueue *owners = lsext_map_ensure(
        &differ->arena, differ->owner_by_id,
        LSEXT_KEY(update->system, kind, lsext_hash_mix(0, domain->rd) ^ domain->instance),
        sizeof *owners, NULL);
    LSEXT_EACH (lsext_prefix_owner, owner, owners)
        if (lsext_order_domains(&owner->domain, domain) == 0)
            return owner;
    lsext_prefix_owner *owner = LSEXT_APPEND(&differ->arena, owners, lsext_prefix_owner);
    lsext_database *database = differ->database;
    owner->node = (lsext_node){.system = &owner->system, .domain = &owner->domain};
    owner->domain = *domain;
    owner->system.id = update->system;
    owner->system.id_text =
        lsext_strdup(&differ->arena, update->system & LSEXT_FOREIGN_ID
                                         ? database->kind->id_text(database, update->system)
                                         : lsext_node_text(update->system).text);
    return lsext_push(&differ->arena, &differ->owners, owner);
}

/* NULL past the limit. */
static tracked_prefix *ensure_prefix(lsext_prefix_differ *differ, const tracked_prefix *key)
{
    tracked_prefix *prefix = g_hash_table_lookup(differ->prefixes, key);
    if (prefix)
        return prefix;
    if (g_hash_table_size(differ->prefixes) >= LSEXT_MAX_PREFIXES) {
        differ->database->exceeded_limit = G_STRINGIFY(LSEXT_MAX_PREFIXES) " different prefixes";
        return NULL;
    }
    prefix = lsext_memdup(&differ->arena, key, sizeof *key);
    g_hash_table_add(differ->prefixes, prefix);
    return prefix;
}

static void remove_copies(lsext_prefix_differ *differ, const lsext_prefix_update *update)
{
    void *first = NULL;
    g_hash_table_steal_extended(differ->by_source, update->source, NULL, &first);
    for (prefix_copy *copy = first, *next; copy; copy = next) {
        prefix_copy **place = &copy->prefix->copies;
        while (*place != copy)
            place = &(*place)->next_of_prefix;
        *place = copy->next_of_prefix;
        mark_dirty(differ, copy->prefix, update);
        next = copy->next_of_source;
        lsext_pool_give_back(&differ->pool, copy, sizeof *copy);
    }
}

static bool is_tracked(const lsext_prefix *record)
{
    return !lsext_is_sid_or_locator(record) && record->kind != LSEXT_PREFIX_ROUTER_ID &&
           record->kind != LSEXT_PREFIX_INTERFACE;
}

static void add_copies(lsext_prefix_differ *differ, const lsext_prefix_update *update)
{
    prefix_copy *first = NULL, **end = &first;
    lsext_prefix_owner *owner = NULL;
    LSEXT_EACH (const lsext_prefix, record, &update->prefixes) {
        if (!is_tracked(record))
            continue;
        owner = owner ? owner : owner_of(differ, update);
        tracked_prefix *prefix = ensure_prefix(
            differ,
            &(tracked_prefix){.owner = owner, .record = *record, .may_be_old = update->is_late});
        if (!prefix)
            break;
        prefix_copy *copy = prefix->copies;
        if (!copy || copy->source != update->source) {
            copy = lsext_pool_take(&differ->pool, sizeof *copy);
            *copy = (prefix_copy){prefix, update->source, prefix->copies, NULL, *record};
            *end = prefix->copies = copy;
            end = &copy->next_of_source;
        } else if (lsext_order_duplicates(record, &copy->record) < 0) {
            copy->record = *record;
        }
        mark_dirty(differ, prefix, update);
    }
    if (first)
        g_hash_table_insert(differ->by_source, (void *)update->source, first);
}

static void watch(void *data, const lsext_prefix_update *update)
{
    lsext_prefix_differ *differ = data;
    if (update->at.frame != differ->last_update.frame)
        lsext_prefix_differ_catch_up(differ);
    differ->last_update = update->at;
    remove_copies(differ, update);
    add_copies(differ, update);
}

void lsext_each_prefix(lsext_prefix_differ *differ, void (*visit)(void *data, const lsext_attr *),
                       void *data)
{
    GHashTableIter all;
    g_hash_table_iter_init(&all, differ->prefixes);
    for (void *item; g_hash_table_iter_next(&all, &item, NULL);) {
        const tracked_prefix *prefix = item;
        if (prefix->is_present)
            visit(data, lsext_write_prefix(&differ->attr_writers[0], &prefix->record));
    }
}

lsext_prefix_differ *lsext_prefix_differ_new(lsext_database *database,
                                             lsext_prefix_callback changed, void *data)
{
    lsext_prefix_differ *differ = g_new(lsext_prefix_differ, 1);
    *differ = (lsext_prefix_differ){
        .database = database, .changed = changed, .data = data, .dirty = g_ptr_array_new()};
    differ->owner_by_id = lsext_map_new(&differ->arena);
    differ->prefixes = lsext_hash_table_new(&differ->arena, hash_prefix, equal_prefixes);
    differ->by_source = lsext_hash_table_new(&differ->arena, NULL, NULL);
    lsext_database_watch_prefixes(database, watch, differ);
    return differ;
}

void lsext_prefix_differ_free(lsext_prefix_differ *differ)
{
    lsext_database_unwatch(differ->database, differ);
    g_ptr_array_unref(differ->dirty);
    for (guint i = 0; i < G_N_ELEMENTS(differ->attr_writers); i++)
        lsext_attr_writer_clear(&differ->attr_writers[i]);
    lsext_pool_clear(&differ->pool);
    lsext_arena_clear(&differ->arena);
    g_free(differ);
}
