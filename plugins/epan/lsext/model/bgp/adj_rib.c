/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/bgp/adj_rib.h"

#include <string.h>

typedef struct {
    lsext_bytes bytes;
    guint users;
} shared_attribute;

static bool equal_bytes(const lsext_bytes *a, const lsext_bytes *b)
{
    return a->captured == b->captured && memcmp(a->data, b->data, a->captured) == 0;
}

static guint hash_route(const void *data)
{
    const lsext_route_key *key = data;
    return lsext_hash_bytes(key->nlri.data, key->nlri.captured) + key->path_id.value +
           key->is_prefix_copy;
}

static gboolean equal_routes(const void *left, const void *right)
{
    const lsext_route_key *a = left, *b = right;
    return a->family == b->family && a->is_prefix_copy == b->is_prefix_copy &&
           a->path_id.known == b->path_id.known && a->path_id.value == b->path_id.value &&
           equal_bytes(&a->nlri, &b->nlri);
}

void lsext_adj_ribs_init(lsext_adj_ribs *adj_ribs, lsext_queues *queues)
{
    *adj_ribs = (lsext_adj_ribs){.database.kind = &lsext_adj_ribs_kind,
                                 .without_ted.kind = &lsext_adj_rib_notes_kind,
                                 .queues = queues};
    adj_ribs->routes = g_hash_table_new(hash_route, equal_routes);
    adj_ribs->origin_by_id = lsext_map_new(&adj_ribs->arena);
    adj_ribs->id_texts = lsext_map_new(&adj_ribs->arena);
}

void lsext_adj_ribs_clear(lsext_adj_ribs *adj_ribs)
{
    g_slist_free_full(adj_ribs->database.watchers, g_free);
    g_slist_free_full(adj_ribs->without_ted.watchers, g_free);
    g_hash_table_unref(adj_ribs->routes);
    lsext_findings_clear(&adj_ribs->losses);
    lsext_findings_clear(&adj_ribs->unfinished);
    lsext_pool_clear(&adj_ribs->pool);
    lsext_arena_clear(&adj_ribs->scratch);
    lsext_arena_clear(&adj_ribs->arena);
}

/* Allocates a zeroed structure whose first member is an lsext_bytes, and points that at a copy of
 * the bytes in the same block. */
static void *new_with_bytes(lsext_adj_ribs *adj_ribs, gsize size, const lsext_bytes *bytes)
{
    guint8 *block = lsext_pool_take(&adj_ribs->pool, size + bytes->captured);
    memcpy(block + size, bytes->data, bytes->captured);
    *(lsext_bytes *)(void *)block = (lsext_bytes){block + size, bytes->captured};
    return block;
}

/* Looks for a stored attribute with these bytes in the two likely places: another Adj-RIB's entry
 * for the route, and the attribute stored last, since one UPDATE gives it to many routes. */
static const lsext_bytes *find_attribute(const lsext_adj_ribs *adj_ribs,
                                         const lsext_bgp_route *route, const lsext_bytes *bytes)
{
    for (const lsext_adj_rib_entry *rib_entry = route->entries; rib_entry;
         rib_entry = rib_entry->next)
        if (rib_entry->attribute && equal_bytes(rib_entry->attribute, bytes))
            return rib_entry->attribute;
    const lsext_bytes *last = adj_ribs->last_attribute;
    return last && equal_bytes(last, bytes) ? last : NULL;
}

static const lsext_bytes *share_attribute(lsext_adj_ribs *adj_ribs, const lsext_bgp_route *route,
                                          const lsext_bytes *bytes)
{
    if (!bytes)
        return NULL;
    shared_attribute *shared = (shared_attribute *)find_attribute(adj_ribs, route, bytes);
    if (!shared) {
        shared = new_with_bytes(adj_ribs, sizeof *shared, bytes);
        adj_ribs->last_attribute = &shared->bytes;
    }
    shared->users++;
    return &shared->bytes;
}

static void release_attribute(lsext_adj_ribs *adj_ribs, const lsext_bytes *bytes)
{
    shared_attribute *shared = (shared_attribute *)bytes;
    if (!shared || --shared->users)
        return;
    if (adj_ribs->last_attribute == bytes)
        adj_ribs->last_attribute = NULL;
    lsext_pool_give_back(&adj_ribs->pool, shared, sizeof *shared + bytes->captured);
}

lsext_bgp_route *lsext_find_route(const lsext_adj_ribs *adj_ribs, const lsext_route_key *key)
{
    return g_hash_table_lookup(adj_ribs->routes, key);
}

static GQueue *list_of(const lsext_bgp_route *route)
{
    return route->key.is_prefix_copy ? &route->origin->prefixes : &route->origin->routes;
}

lsext_bgp_route *lsext_add_route(lsext_adj_ribs *adj_ribs, const lsext_route_key *key,
                                 lsext_queue *queue, lsext_node_id system)
{
    if (g_hash_table_size(adj_ribs->routes) >= LSEXT_MAX_ROUTES)
        return NULL;
    lsext_bgp_route *route = new_with_bytes(adj_ribs, sizeof *route, &key->nlri);
    route->key.path_id = key->path_id;
    route->key.family = key->family;
    route->key.is_prefix_copy = key->is_prefix_copy;
    route->queue = queue;
    g_hash_table_add(adj_ribs->routes, route);
    if (!queue) {
        route->origin =
            lsext_map_ensure(&adj_ribs->arena, adj_ribs->origin_by_id, LSEXT_KEY(system, 0, 0),
                             sizeof(lsext_node_routes), &adj_ribs->origins);
        route->origin->id = system;
        route->link.data = route;
        g_queue_push_tail_link(list_of(route), &route->link);
    }
    return route;
}

static lsext_cause cause_in(const lsext_adj_rib *adj_rib)
{
    return !adj_rib->is_up                 ? LSEXT_BY_SESSION_LOSS
           : !adj_rib->has_start           ? LSEXT_BY_MID_SESSION
           : lsext_has_end_of_rib(adj_rib) ? LSEXT_BY_UPDATE
                                           : LSEXT_BY_INITIAL_UPDATE;
}

static void will_change(lsext_adj_ribs *adj_ribs, const lsext_adj_rib *adj_rib,
                        const lsext_bgp_route *route, lsext_frame_time at, bool is_refresh)
{
    if (!route->origin || route->key.is_prefix_copy || !adj_ribs->database.watchers)
        return;
    adj_ribs->database.cause = cause_in(adj_rib);
    lsext_database_will_change(&adj_ribs->database, route->origin->id, at, is_refresh);
}

/* For an entry that has changed, or with `is_gone`, is about to be freed. */
static void update_prefixes(lsext_adj_ribs *adj_ribs, const lsext_adj_rib_entry *rib_entry,
                            bool is_gone, lsext_frame_time at)
{
    if (!rib_entry->route->key.is_prefix_copy || !adj_ribs->database.prefix_watchers)
        return;
    lsext_nlri_data parsed = {0};
    if (!is_gone)
        adj_ribs->reader->read(rib_entry, true, &adj_ribs->scratch, &parsed);
    lsext_database_update_prefixes(
        &adj_ribs->database, &(lsext_prefix_update){.source = rib_entry,
                                                    .prefixes = parsed.adv.prefixes,
                                                    .system = rib_entry->route->origin->id,
                                                    .domain = parsed.domain,
                                                    .at = at,
                                                    .cause = cause_in(rib_entry->adj_rib),
                                                    .is_late = !rib_entry->adj_rib->has_start});
    lsext_arena_rewind(&adj_ribs->scratch);
}

void lsext_adj_ribs_note_area_id(lsext_adj_ribs *adj_ribs, lsext_frame_time at)
{
    if (adj_ribs->has_area_ids)
        return;
    LSEXT_EACH (const lsext_node_routes, origin, &adj_ribs->origins) {
        const lsext_bgp_route *route = origin->routes.head ? origin->routes.head->data : NULL;
        if (route && (origin->id & LSEXT_FOREIGN_ID))
            will_change(adj_ribs, route->entries->adj_rib, route, at, false);
    }
    adj_ribs->has_area_ids = true;
}

/* The pointer to the Adj-RIB's entry for the route, or the NULL pointer where it would be added. */
static lsext_adj_rib_entry **find_entry(lsext_bgp_route *route, const lsext_adj_rib *adj_rib)
{
    lsext_adj_rib_entry **place = &route->entries;
    while (*place && (*place)->adj_rib != adj_rib)
        place = &(*place)->next;
    return place;
}

static void take_out_of_rib(lsext_adj_rib_entry *rib_entry)
{
    lsext_family_rib *rib = &rib_entry->adj_rib->ribs[rib_entry->route->key.family];
    rib->stale -= rib_entry->is_stale;
    g_queue_unlink(&rib->entries, &rib_entry->link);
}

void lsext_adj_rib_put(lsext_adj_ribs *adj_ribs, lsext_adj_rib *adj_rib, lsext_bgp_route *route,
                       const lsext_bytes *attribute, guint32 frame, lsext_frame_time at)
{
    attribute = share_attribute(adj_ribs, route, attribute);
    lsext_adj_rib_entry **place = find_entry(route, adj_rib);
    /* A route that is new to this Adj-RIB is no refresh, even if another has it unchanged: the new
     * copy may be preferred to a different NLRI of that node or link. */
    bool is_refresh = *place && !(*place)->is_stale && (*place)->attribute == attribute;
    will_change(adj_ribs, adj_rib, route, at, is_refresh);
    if (*place) {
        take_out_of_rib(*place);
        release_attribute(adj_ribs, (*place)->attribute);
    } else {
        *place = lsext_pool_take(&adj_ribs->pool, sizeof **place);
    }
    lsext_adj_rib_entry *rib_entry = *place;
    *rib_entry = (lsext_adj_rib_entry){route, adj_rib,         attribute,          frame,
                                       false, rib_entry->next, {.data = rib_entry}};
    g_queue_push_tail_link(&adj_rib->ribs[route->key.family].entries, &rib_entry->link);
    adj_rib->has_announced = true;
    if (!is_refresh)
        update_prefixes(adj_ribs, rib_entry, false, at);
}

void lsext_adj_rib_remove(lsext_adj_ribs *adj_ribs, lsext_adj_rib *adj_rib, lsext_bgp_route *route,
                          lsext_frame_time at)
{
    lsext_adj_rib_entry **place = find_entry(route, adj_rib), *rib_entry = *place;
    if (rib_entry) {
        will_change(adj_ribs, adj_rib, route, at, false);
        update_prefixes(adj_ribs, rib_entry, true, at);
        take_out_of_rib(rib_entry);
        release_attribute(adj_ribs, rib_entry->attribute);
        *place = rib_entry->next;
        lsext_pool_give_back(&adj_ribs->pool, rib_entry, sizeof *rib_entry);
    }
    if (route->queue) {
        lsext_queue_withdraw(adj_ribs->queues, route->queue, adj_rib, at);
    } else if (!route->entries) {
        g_queue_unlink(list_of(route), &route->link);
        g_hash_table_remove(adj_ribs->routes, route);
        lsext_pool_give_back(&adj_ribs->pool, route, sizeof *route + route->key.nlri.captured);
    }
}

void lsext_rib_make_stale(lsext_adj_ribs *adj_ribs, lsext_family_rib *rib, lsext_frame_time at)
{
    for (const GList *link = rib->entries.tail; rib->stale < rib->entries.length;
         link = link->prev) {
        lsext_adj_rib_entry *rib_entry = link->data;
        will_change(adj_ribs, rib_entry->adj_rib, rib_entry->route, at, false);
        rib_entry->is_stale = true;
        rib->stale++;
        update_prefixes(adj_ribs, rib_entry, false, at);
    }
}

static void remove_first(lsext_adj_ribs *adj_ribs, lsext_family_rib *rib, guint count,
                         lsext_frame_time at)
{
    while (count--) {
        const lsext_adj_rib_entry *rib_entry = g_queue_peek_head(&rib->entries);
        lsext_adj_rib_remove(adj_ribs, rib_entry->adj_rib, rib_entry->route, at);
    }
}

void lsext_rib_remove_stale(lsext_adj_ribs *adj_ribs, lsext_family_rib *rib, lsext_frame_time at)
{
    remove_first(adj_ribs, rib, rib->stale, at);
}

void lsext_rib_empty(lsext_adj_ribs *adj_ribs, lsext_family_rib *rib, lsext_frame_time at)
{
    remove_first(adj_ribs, rib, rib->entries.length, at);
}
