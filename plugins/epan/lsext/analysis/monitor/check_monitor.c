/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/monitor/check_monitor.h"

#include "analysis/check/area_inputs.h"
#include "analysis/check/checks.h"
#include "analysis/monitor/open_findings.h"
#include "analysis/monitor/partition_cache.h"

/* A pass waits until the database has been quiet for this long, so that both ends of a link have
 * been flooded. */
#define QUIET_TIME LSEXT_SECOND
/* A large network may never be quiet, so a pass also runs when a change has waited this long. */
#define MAX_DIRTY_TIME (5 * LSEXT_SECOND)
/* Checking all areas after each change would be quadratic. So the nodes of such passes are paid
 * from a budget, which each change adds to. While it is spent, passes are put off. */
#define FREE_NODES 1000000
#define NODES_FOR_EACH_CHANGE 20
/* So many of a router's neighbours are searched in its list; the rest are found in a map. */
#define MAX_UNMAPPED_NEIGHBORS 16

typedef struct {
    lsext_open_findings open;
    GSList *neighbors;             /* router_state, of each system that has ever named this one */
    const GSList *first_neighbors; /* the tail of that list; the rest are in `adjacencies` too */
    guint64 node_inputs;           /* this and the next: from when it was last rebuilt */
    LSEXT_SLICE(lsext_link_inputs) link_inputs;
    guint64 area_hash;      /* of its areas, and of its own state in them */
    guint64 late_lsp_pass;  /* the last pass after a late LSP of its own or a neighbour's */
    bool is_dirty;          /* the next pass checks it */
    bool affects_neighbors; /* and all of its neighbours */
} router_state;

struct lsext_check_monitor {
    lsext_ted_tracker *tracker;
    lsext_monitor_ctx ctx;
    GPtrArray *routers;     /* router_state, by the index of a tracked system */
    GPtrArray *dirty;       /* router_state */
    lsext_map *adjacencies; /* the pairs of routers that are in `neighbors` */
    gint64 dirty_since;     /* the time of the first change that is not checked yet */
    guint64 nodes_checked;  /* by passes over all areas, against the budget */
    guint64 pass;           /* the number of the coming pass, from 1 */
    guint64 late_lsp_pass;  /* the last pass after any late LSP */
    bool fell_behind;
    GArray *link_inputs; /* room to work in */

    lsext_area_set *area_set;
    lsext_partition_ctx partitions; /* of that area set */
    lsext_open_findings area_findings;
    bool has_pending_area_findings;
    GArray *pairs;      /* lsext_node_pair, whose links have changed since the last pass */
    bool nodes_changed; /* since then, in a router's own area inputs */
    lsext_partition_cache *cache; /* NULL until a pass has followed changes of links alone */
};

static router_state *router_state_of(lsext_check_monitor *monitor,
                                     const lsext_tracked_system *system)
{
    if (monitor->routers->len <= system->index)
        g_ptr_array_set_size(monitor->routers, (int)system->index + 1);
    router_state **router = (router_state **)&monitor->routers->pdata[system->index];
    if (!*router) {
        *router = g_new0(router_state, 1);
        (*router)->open.system = system;
    }
    return *router;
}

static router_state *router_state_of_system(lsext_check_monitor *monitor,
                                            const lsext_system *system)
{
    return router_state_of(monitor, lsext_tracker_system(monitor->tracker, system->id));
}

static void mark_dirty(lsext_check_monitor *monitor, router_state *router)
{
    if (!router->is_dirty)
        g_ptr_array_add(monitor->dirty, router);
    router->is_dirty = true;
}

static void mark_neighbors_dirty(lsext_check_monitor *monitor, const router_state *router)
{
    for (const GSList *at = router->neighbors; at; at = at->next)
        mark_dirty(monitor, at->data);
}

static void note_adjacency(lsext_check_monitor *monitor, router_state *from, router_state *to)
{
    guint searched = 0;
    for (const GSList *at = to->first_neighbors; at; at = at->next, searched++)
        if (at->data == from)
            return;
    if (searched < MAX_UNMAPPED_NEIGHBORS) {
        to->first_neighbors = to->neighbors = g_slist_prepend(to->neighbors, from);
        return;
    }
    bool *is_listed = lsext_map_ensure(&monitor->ctx.arena, monitor->adjacencies,
                                       LSEXT_KEY_IN(from, (guintptr)to, 0), sizeof(bool), NULL);
    if (!*is_listed)
        to->neighbors = g_slist_prepend(to->neighbors, from);
    *is_listed = true;
}

/* Both ends are checked again, and on a LAN every router. */
static void mark_link_dirty(lsext_check_monitor *monitor, router_state *router,
                            router_state *neighbor)
{
    mark_dirty(monitor, router);
    mark_dirty(monitor, neighbor);
    neighbor->affects_neighbors |= lsext_is_pseudonode(neighbor->open.system->system);
}

/* The differences decide which routers' own rules run again. */
void lsext_monitor_difference(lsext_check_monitor *monitor, lsext_tracked_system *system,
                              const lsext_difference *difference)
{
    if (lsext_attr_table[lsext_attr_id_in(difference)].flags & LSEXT_VOLATILE)
        return;
    const lsext_ted_object *object = difference->objects[!difference->objects[0]];
    router_state *router = router_state_of(monitor, system);
    if (object->to) {
        mark_link_dirty(monitor, router, router_state_of_system(monitor, object->to->system));
    } else {
        mark_dirty(monitor, router);
        router->affects_neighbors = true;
    }
}

static void note_changed_pair(lsext_check_monitor *monitor, router_state *router,
                              lsext_node_pair pair)
{
    router_state *neighbor = router_state_of_system(monitor, pair.to->system);
    note_adjacency(monitor, router, neighbor);
    mark_link_dirty(monitor, router, neighbor);
    /* Past so many, it is cheaper to check all areas. */
    if (monitor->pairs->len > monitor->tracker->ted->node_count)
        monitor->nodes_changed = true;
    else
        g_array_append_val(monitor->pairs, pair);
}

static void compare_link_inputs(lsext_check_monitor *monitor, router_state *router,
                                const lsext_system *system)
{
    lsext_hash_link_inputs(system, monitor->link_inputs);
    lsext_link_inputs *old = router->link_inputs.items;
    const lsext_link_inputs *new = (const lsext_link_inputs *)(void *)monitor->link_inputs->data;
    guint old_count = router->link_inputs.count, new_count = monitor->link_inputs->len;
    bool has_changed = false;
    for (guint i = 0, j = 0; i < old_count || j < new_count;) {
        int order = i == old_count   ? 1
                    : j == new_count ? -1
                                     : lsext_order_link_inputs(&old[i], &new[j]);
        if (order != 0 || old[i].hash != new[j].hash) {
            note_changed_pair(monitor, router, order < 0 ? old[i].pair : new[j].pair);
            has_changed = true;
        }
        i += order <= 0;
        j += order >= 0;
    }
    if (!has_changed)
        return;
    g_free(old);
    router->link_inputs.items = g_memdup2(new, new_count * sizeof *new);
    router->link_inputs.count = new_count;
}

/* The area inputs alone decide whether the rules about areas run again. */
static void compare_area_inputs(lsext_check_monitor *monitor, router_state *router,
                                const lsext_system *system)
{
    compare_link_inputs(monitor, router, system);
    guint64 node_inputs = lsext_hash_node_inputs(system);
    if (node_inputs == router->node_inputs)
        return;
    router->node_inputs = node_inputs;
    monitor->nodes_changed = true;
    mark_dirty(monitor, router);
}

/* Some rules do read volatile attributes, but only of the router itself. */
static bool has_own_findings(const lsext_system *system)
{
    lsext_findings findings = {0};
    lsext_check_own_values(system, &findings);
    bool any = findings.list.length > 0;
    lsext_findings_clear(&findings);
    return any;
}

void lsext_monitor_end_system(lsext_check_monitor *monitor, lsext_tracked_system *system)
{
    router_state *router = router_state_of(monitor, system);
    compare_area_inputs(monitor, router, system->system);
    if (!router->is_dirty && !router->open.list && !has_own_findings(system->system))
        return;
    if (system->is_late_lsp) {
        router->late_lsp_pass = monitor->late_lsp_pass = monitor->pass;
        for (const GSList *at = router->neighbors; at; at = at->next)
            ((router_state *)at->data)->late_lsp_pass = monitor->pass;
    }
    if (monitor->dirty_since == G_MAXINT64)
        monitor->dirty_since = system->at.microseconds;

    mark_dirty(monitor, router);
}

/* A late LSP is a fragment first captured with a sequence number above 1, which is where a router
 * starts (ISO 10589, 7.3.16.1). A finding that it clears may never have been true. */
static bool has_late_lsp(void *data, const lsext_tracked_finding *finding)
{
    lsext_check_monitor *monitor = data;
    for (guint i = 0; i < G_N_ELEMENTS(finding->systems); i++)
        if (finding->systems[i] &&
            router_state_of(monitor, finding->systems[i])->late_lsp_pass == monitor->pass)
            return true;
    return !finding->systems[0] && monitor->late_lsp_pass == monitor->pass;
}

static guint64 hash_area(lsext_check_monitor *monitor, const lsext_area *area)
{
    guint64 hash =
        lsext_hash_mix(g_str_hash(area->name), area->is_incomplete << 1 | area->is_split);
    LSEXT_EACH (const lsext_algorithm, algorithm, &area->algorithms) {
        /* The FAD is among its originator's inputs. */
        const router_state *originator =
            router_state_of_system(monitor, algorithm->fad_originator->system);
        hash = lsext_hash_mix(hash, originator->node_inputs);
        hash = lsext_hash_mix(hash, algorithm->fad.algorithm << 2 | algorithm->is_vtn << 1 |
                                        algorithm->is_listed);
    }
    return hash;
}

/* A router that has sent nothing may now be unreachable, in another area, or under another FAD. */
static void mark_dirty_by_area(lsext_check_monitor *monitor)
{
    const lsext_ted *ted = monitor->tracker->ted;
    guint64 *area_hashes = g_new0(guint64, ted->node_count);
    LSEXT_EACH (const lsext_area, area, &monitor->area_set->areas) {
        guint64 hash = hash_area(monitor, area);
        LSEXT_EACH (const lsext_node, node, &area->nodes)
            area_hashes[node->index] = hash;
    }
    LSEXT_EACH (const lsext_system, system, &ted->systems) {
        guint64 hash = g_str_hash(system->name);
        LSEXT_EACH (const lsext_node, node, &system->nodes) {
            hash = lsext_hash_mix(hash, area_hashes[node->index]);
            hash = lsext_hash_mix(hash, node->is_unreachable << 1 | node->is_incomplete);
        }
        router_state *router = router_state_of_system(monitor, system);
        if (router->area_hash != hash) {
            router->area_hash = hash;
            router->affects_neighbors = true;
            mark_dirty(monitor, router);
        }
    }
    g_free(area_hashes);
}

static bool partitions_unchanged(lsext_check_monitor *monitor)
{
    if (!monitor->cache)
        return false;
    for (guint i = 0; i < monitor->dirty->len; i++) {
        const router_state *router = monitor->dirty->pdata[i];
        if (!lsext_partition_cache_check_system(monitor->cache, router->open.system->system))
            return false;
    }
    /* A partition's finding also names links that carry nothing. */
    LSEXT_EACH (const lsext_joining_links, joining, &monitor->partitions.joinings)
        for (guint i = 0; i < monitor->pairs->len; i++)
            if (lsext_joining_links_depend_on(joining,
                                              g_array_index(monitor->pairs, lsext_node_pair, i)))
                return false;
    return lsext_partition_cache_update(monitor->cache, monitor->pairs);
}

static void drop_cache(lsext_check_monitor *monitor)
{
    lsext_partition_cache_free(g_steal_pointer(&monitor->cache));
}

static void check_areas(lsext_check_monitor *monitor, bool is_final)
{
    lsext_ted *ted = monitor->tracker->ted;
    drop_cache(monitor);
    lsext_area_set_free(monitor->area_set);
    monitor->area_set = lsext_area_set_new(ted);
    monitor->nodes_checked += ted->node_count;
    mark_dirty_by_area(monitor);

    lsext_findings findings = {0};
    lsext_partition_ctx_clear(&monitor->partitions);
    LSEXT_EACH (const lsext_area, area, &monitor->area_set->areas)
        lsext_check_area(monitor->area_set, area, &findings, &monitor->partitions);
    monitor->has_pending_area_findings = lsext_open_findings_update(
        &monitor->area_findings, &monitor->ctx, &findings, monitor->tracker->last_change, is_final);
    lsext_findings_clear(&findings);
}

/* Checks each dirty router. One with a finding that awaits a second pass stays dirty. */
static void check_dirty(lsext_check_monitor *monitor, bool is_final)
{
    GPtrArray *dirty = monitor->dirty;
    for (guint i = 0; i < dirty->len; i++) {
        router_state *router = dirty->pdata[i];
        if (router->affects_neighbors)
            mark_neighbors_dirty(monitor, router);
        router->affects_neighbors = false;
    }
    guint waiting = 0;
    for (guint i = 0; i < dirty->len; i++) {
        router_state *router = dirty->pdata[i];
        lsext_findings findings = {0};
        lsext_check_system(monitor->area_set, router->open.system->system, &findings);
        router->is_dirty = lsext_open_findings_update(&router->open, &monitor->ctx, &findings,
                                                      monitor->tracker->last_change, is_final);
        lsext_findings_clear(&findings);
        if (router->is_dirty)
            dirty->pdata[waiting++] = router;
    }
    g_ptr_array_set_size(dirty, (int)waiting);
}

static void end_pass(lsext_check_monitor *monitor)
{
    monitor->nodes_changed = false;
    monitor->pass++;
    bool waits = monitor->dirty->len || monitor->has_pending_area_findings;
    monitor->dirty_since = waits ? monitor->tracker->last_change.microseconds : G_MAXINT64;
    g_array_set_size(monitor->pairs, 0);
}

/* What BGP-LS loses outside any one node makes a partition's warning a note. The LSDB has no such
 * losses. */
static bool has_wholeness_changed(const lsext_check_monitor *monitor)
{
    lsext_database *database = monitor->tracker->ted->database;
    if (database->kind->has_draft_extensions || !monitor->partitions.joinings.length)
        return false;
    lsext_findings notes = {0};
    bool is_whole = database->kind->add_notes(database, &notes);
    lsext_findings_clear(&notes);
    return is_whole != monitor->area_set->is_database_whole;
}

static bool must_check_areas(lsext_check_monitor *monitor)
{
    return !monitor->area_set || monitor->has_pending_area_findings || monitor->nodes_changed ||
           has_wholeness_changed(monitor) ||
           (monitor->pairs->len && !partitions_unchanged(monitor));
}

void lsext_monitor_will_change(lsext_check_monitor *monitor, lsext_frame_time next_change)
{
    lsext_ted_tracker *tracker = monitor->tracker;
    bool is_quiet = next_change.microseconds - tracker->last_change.microseconds >= QUIET_TIME;
    if (monitor->dirty_since == G_MAXINT64 ||
        (!is_quiet && next_change.microseconds - monitor->dirty_since < MAX_DIRTY_TIME))
        return;
    lsext_tracker_catch_up(tracker);
    if (must_check_areas(monitor)) {
        if (monitor->nodes_checked > FREE_NODES + tracker->changes * NODES_FOR_EACH_CHANGE) {
            drop_cache(monitor);
            monitor->fell_behind = true;
            return;
        }
        check_areas(monitor, is_quiet);
        if (!monitor->nodes_changed && monitor->pairs->len)
            monitor->cache = lsext_partition_cache_new(monitor->area_set, &monitor->partitions);
    }
    check_dirty(monitor, is_quiet);
    end_pass(monitor);
}

const lsext_area_set *lsext_monitor_finish(lsext_check_monitor *monitor)
{
    lsext_tracker_renew_frames(monitor->tracker);
    check_areas(monitor, true);
    LSEXT_EACH (const lsext_system, system, &monitor->tracker->ted->systems)
        mark_dirty(monitor, router_state_of_system(monitor, system));
    check_dirty(monitor, true);
    end_pass(monitor);
    return monitor->area_set;
}

bool lsext_monitor_fell_behind(const lsext_check_monitor *monitor)
{
    return monitor->fell_behind;
}

static void free_router_state(void *data)
{
    router_state *router = data;
    if (!router)
        return;
    lsext_open_findings_clear(&router->open);
    g_slist_free(router->neighbors);
    g_free(router->link_inputs.items);
    g_free(router);
}

lsext_check_monitor *lsext_monitor_new(lsext_ted_tracker *tracker, lsext_finding_watcher notify,
                                       void *data)
{
    lsext_check_monitor *monitor = g_new(lsext_check_monitor, 1);
    *monitor =
        (lsext_check_monitor){.tracker = tracker,
                              .ctx = {notify, data, tracker, has_late_lsp, monitor},
                              .pass = 1,
                              .routers = g_ptr_array_new_with_free_func(free_router_state),
                              .dirty = g_ptr_array_new(),
                              .dirty_since = G_MAXINT64,
                              .link_inputs = g_array_new(FALSE, FALSE, sizeof(lsext_link_inputs)),
                              .pairs = g_array_new(FALSE, FALSE, sizeof(lsext_node_pair))};
    monitor->adjacencies = lsext_map_new(&monitor->ctx.arena);
    return monitor;
}

void lsext_monitor_free(lsext_check_monitor *monitor)
{
    drop_cache(monitor);
    lsext_area_set_free(monitor->area_set);
    lsext_partition_ctx_clear(&monitor->partitions);
    lsext_open_findings_clear(&monitor->area_findings);
    g_ptr_array_unref(monitor->routers);
    g_ptr_array_unref(monitor->dirty);
    g_array_unref(monitor->pairs);
    g_array_unref(monitor->link_inputs);
    lsext_arena_clear(&monitor->ctx.arena);
    g_free(monitor);
}
