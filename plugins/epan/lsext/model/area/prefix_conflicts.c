/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What follows for one record of a prefix from the others: which are parts of one, which routers
 * ignore, and which are copies from level 1 though no flag says so. */
#include "model/area/area_set_private.h"

/* What one node or area has of the prefix in one topology, or one system in any. */
typedef struct {
    bool is_router_id, is_interface;
    bool has_reachability, has_native, has_locator, has_nssa;
    bool has_two_ip_algorithms, has_two_locator_algorithms;
    const lsext_prefix *first_ip_algorithm;
    lsext_prefix locator; /* with the flags of all its parts */
} prefix_records;

typedef struct {
    lsext_arena *arena;
    lsext_map *by_owner;
} records_index;

static prefix_records *records_of(const records_index *index, const void *owner, guint16 topology)
{
    return lsext_map_ensure(index->arena, index->by_owner, LSEXT_KEY_IN(owner, topology, 0),
                            sizeof(prefix_records), NULL);
}

/* RFC 9352, 7.2: a locator may come in several parts. */
static void add_locator(prefix_records *records, const lsext_prefix *part)
{
    if (!records->has_locator)
        records->locator = *part;
    records->has_locator = true;
    records->has_two_locator_algorithms |= part->algorithm != records->locator.algorithm;
    records->locator.is_readvertised |= part->is_readvertised;
    records->locator.is_external |= part->is_external;
    records->locator.is_anycast |= part->is_anycast;
}

static void add_record(prefix_records *records, const lsext_prefix *prefix)
{
    records->has_reachability |= prefix->kind == LSEXT_PREFIX_REACHABILITY && !prefix->lacks_metric;
    records->has_native |= lsext_is_routed(prefix) && !prefix->is_readvertised;
    records->has_nssa |= lsext_is_nssa(prefix);
    if (prefix->kind == LSEXT_PREFIX_LOCATOR)
        add_locator(records, prefix);
}

static void add_entry(const records_index *index, const lsext_prefix_entry *entry)
{
    const lsext_prefix *prefix = &entry->prefix;
    prefix_records *node = records_of(index, entry->node, prefix->topology);
    prefix_records *area = records_of(index, entry->node->area, prefix->topology);
    prefix_records *system = records_of(index, entry->node->system, 0);
    system->is_router_id |= prefix->kind == LSEXT_PREFIX_ROUTER_ID;
    system->is_interface |= prefix->kind == LSEXT_PREFIX_INTERFACE;
    add_record(node, prefix);
    add_record(area, prefix);
    /* RFC 9502, 6.1: only a router's first counts. */
    if (prefix->kind != LSEXT_PREFIX_IP_ALGORITHM || node->first_ip_algorithm)
        return;
    node->first_ip_algorithm = prefix;
    if (!area->first_ip_algorithm)
        area->first_ip_algorithm = prefix;
    area->has_two_ip_algorithms |= prefix->algorithm != area->first_ip_algorithm->algorithm;
}

/* RFC 3101, 3.2: a border router passes on the externals of its NSSA as its own. */
static bool is_translated(const records_index *index, const lsext_prefix_entry *entry)
{
    guint16 topology = entry->prefix.topology;
    LSEXT_EACH (const lsext_node, node, &entry->node->system->nodes)
        if (node->is_in_db && records_of(index, node->area, topology)->has_nssa &&
            !records_of(index, node, topology)->has_nssa)
            return true;
    return false;
}

static void reconcile(const records_index *index, lsext_prefix_entry *entry)
{
    lsext_prefix *prefix = &entry->prefix;
    const prefix_records *node = records_of(index, entry->node, prefix->topology);
    const prefix_records *area = records_of(index, entry->node->area, prefix->topology);
    const prefix_records *system = records_of(index, entry->node->system, 0);
    prefix->is_router_id = system->is_router_id;
    prefix->is_interface = system->is_interface;
    if (prefix->kind == LSEXT_PREFIX_LOCATOR) {
        prefix->is_copy = prefix->is_readvertised = node->locator.is_readvertised;
        prefix->is_external = node->locator.is_external;
        prefix->is_anycast = node->locator.is_anycast;
        /* RFC 9352, 7.2; RFC 9502, 6.2 */
        prefix->is_ignored = node->has_two_locator_algorithms || area->first_ip_algorithm;
        /* RFC 9352, 5 */
        prefix->is_superseded = area->has_reachability;
    } else if (prefix->kind == LSEXT_PREFIX_IP_ALGORITHM) {
        /* RFC 9502, 6.1 and 6.2 */
        prefix->is_ignored = prefix != node->first_ip_algorithm || area->has_two_ip_algorithms ||
                             area->has_reachability || area->has_locator;
    }
    prefix->is_copy |= lsext_has_as_scope(prefix) && is_translated(index, entry);
    /* The N flag is ignored on all but a host prefix (RFC 8667, 2.1.1.2). */
    bool is_node = prefix->is_node && lsext_is_host_prefix(&prefix->ip);
    /* Without the R flag, a prefix from level 1 looks like the router's own (RFC 5302, 3.1). lsext
     * takes it for a copy if only other routers have it in that router's area. */
    const lsext_node *level_1 =
        entry->node->domain->level == 2 ? lsext_other_level(entry->node) : NULL;
    if (level_1 && !prefix->has_attribute_flags && !is_node && !prefix->is_router_id &&
        prefix->kind < LSEXT_PREFIX_MAPPING)
        prefix->is_copy |= records_of(index, level_1->area, prefix->topology)->has_native &&
                           !records_of(index, level_1, prefix->topology)->has_native;
}

/* RFC 9352, 6: one router's A flag makes it anycast for all. */
static void mark_shared(lsext_prefix_entries entries)
{
    const lsext_system *first = NULL;
    bool is_shared = false, is_anycast = false;
    for (guint i = 0; i < entries.count; i++) {
        const lsext_prefix_entry *entry = entries.items[i];
        if (!lsext_is_routed(&entry->prefix) || !lsext_is_native(&entry->prefix) ||
            entry->node->is_unreachable)
            continue;
        first = first ? first : entry->node->system;
        is_shared |= first != entry->node->system;
        is_anycast |= entry->prefix.is_anycast;
    }
    for (guint i = 0; i < entries.count; i++) {
        lsext_prefix *prefix = (lsext_prefix *)&entries.items[i]->prefix;
        prefix->is_shared = is_shared;
        prefix->is_anycast |= is_anycast;
    }
}

void lsext_reconcile_prefix(lsext_arena *scratch, lsext_prefix_entries entries)
{
    if (entries.count == 1)
        return;
    records_index index = {scratch, lsext_map_new(scratch)};
    for (guint i = 0; i < entries.count; i++)
        add_entry(&index, entries.items[i]);
    for (guint i = 0; i < entries.count; i++)
        reconcile(&index, (lsext_prefix_entry *)entries.items[i]);
    mark_shared(entries);
}
