/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/area/prefix_table.h"

#include "model/area/area_set_private.h"

static void add_node(lsext_prefix_table *table, const lsext_node *node, const GQueue *domains)
{
    lsext_node_prefixes *own = &table->of_node[node->index];
    guint most = 0;
    LSEXT_EACH (const lsext_ls_data, ls_data, domains)
        if (!node->domain->level || lsext_order_domains(&ls_data->domain, node->domain) == 0)
            LSEXT_EACH (const lsext_advertisement, adv, &ls_data->advertisements)
                most += adv->prefixes.length;
    LSEXT_RESERVE(&table->arena, *own, most);
    LSEXT_EACH (const lsext_ls_data, ls_data, domains) {
        bool is_same_domain = lsext_order_domains(&ls_data->domain, node->domain) == 0;
        LSEXT_EACH (const lsext_advertisement, adv, &ls_data->advertisements) {
            LSEXT_EACH (const lsext_prefix, prefix, &adv->prefixes) {
                if (lsext_has_as_scope(prefix)
                        ? !lsext_is_same_instance(&ls_data->domain, node->domain)
                        : !is_same_domain)
                    continue;
                lsext_prefix_entry *entry = LSEXT_NEXT(*own);
                *entry = (lsext_prefix_entry){*prefix, node};
                entry->prefix.frame = adv->frame;
                entry->prefix.is_copy = prefix->is_readvertised;
            }
        }
    }
    table->all.count += own->count;
}

static void add_unplaced(lsext_prefix_table *table, const lsext_ls_data *ls_data)
{
    LSEXT_EACH (const lsext_advertisement, adv, &ls_data->advertisements)
        LSEXT_EACH (const lsext_prefix, prefix, &adv->prefixes)
            if (lsext_has_as_scope(prefix) && lsext_is_routed(prefix))
                *LSEXT_APPEND(&table->arena, &table->unplaced, lsext_prefix) = *prefix;
}

/* The area set has the gaps that reading the TED finds. */
static void add_notes(lsext_prefix_table *table, const lsext_system *system,
                      const lsext_ls_data *ls_data)
{
    const lsext_node *node = lsext_find_node(system, &ls_data->domain);
    LSEXT_EACH (const lsext_gap, gap, &ls_data->gaps) {
        bool is_new = gap->rule == LSEXT_CHECK_ATTRIBUTE_MALFORMED ||
                      gap->rule == LSEXT_CHECK_SPEAKERS_DISAGREE;
        for (guint i = 0; node && i < node->gaps.count; i++)
            is_new &= strcmp(node->gaps.items[i].text, gap->text) != 0;
        if (!is_new)
            continue;
        table->is_complete &= !ls_data->is_incomplete;
        lsext_finding_add_frame(&table->notes,
                                lsext_add_finding(&table->notes, gap->rule, LSEXT_NOTE, "%s %s",
                                                  system->name, gap->text),
                                gap->frame);
    }
}

static void add_system(lsext_prefix_table *table, const lsext_system *system, lsext_arena *scratch)
{
    lsext_database *database = table->area_set->ted->database;
    GQueue domains = G_QUEUE_INIT;
    database->kind->read_prefixes(database, system->id, scratch, &domains);
    LSEXT_EACH (const lsext_node, node, &system->nodes)
        if (node->is_in_db)
            add_node(table, node, &domains);
    LSEXT_EACH (const lsext_ls_data, ls_data, &domains) {
        add_notes(table, system, ls_data);
        if (!system->is_in_db)
            add_unplaced(table, ls_data);
    }
    lsext_arena_rewind(scratch);
}

static int order_entries(const void *a, const void *b)
{
    return lsext_order_ip_prefixes(&(*(const lsext_prefix_entry *const *)a)->prefix.ip,
                                   &(*(const lsext_prefix_entry *const *)b)->prefix.ip);
}

static int order_with_systems(const void *left, const void *right)
{
    const lsext_prefix_entry *a = *(const lsext_prefix_entry *const *)left;
    const lsext_prefix_entry *b = *(const lsext_prefix_entry *const *)right;
    LSEXT_ORDER_BY(order_entries(left, right));
    return LSEXT_COMPARE(a->node->system->id, b->node->system->id);
}

static void index_entries(lsext_prefix_table *table)
{
    LSEXT_RESERVE(&table->arena, table->all, table->all.count);
    table->all.count = 0;
    LSEXT_EACH (const lsext_system, system, &table->area_set->ted->systems) {
        LSEXT_EACH (const lsext_node, node, &system->nodes) {
            LSEXT_FOR (const lsext_prefix_entry, entry, table->of_node[node->index]) {
                const lsext_ip_prefix *ip = &entry->prefix.ip;
                *LSEXT_NEXT(table->all) = entry;
                lsext_octet_set_add(&table->lengths[ip->is_ipv6], ip->length);
                table->has_routed |= lsext_is_routed(&entry->prefix);
                if (entry->prefix.kind == LSEXT_PREFIX_MAPPING)
                    lsext_push(&table->arena, &table->mappings, entry);
            }
        }
    }
    LSEXT_SORT(table->all, order_with_systems);
}

lsext_prefix_table *lsext_prefix_table_new(const lsext_area_set *area_set)
{
    lsext_prefix_table *table = g_new0(lsext_prefix_table, 1);
    lsext_arena scratch = {0};
    table->area_set = area_set;
    table->is_complete = true;
    table->of_node = lsext_alloc(&table->arena, area_set->ted->node_count * sizeof *table->of_node);
    LSEXT_EACH (const lsext_system, system, &area_set->ted->systems)
        add_system(table, system, &scratch);
    index_entries(table);
    for (lsext_prefix_entries rest = table->all; rest.count; lsext_arena_rewind(&scratch))
        lsext_reconcile_prefix(&scratch, lsext_take_prefix(&rest));
    lsext_arena_clear(&scratch);
    return table;
}

void lsext_prefix_table_free(lsext_prefix_table *table)
{
    if (!table)
        return;
    lsext_findings_clear(&table->notes);
    lsext_arena_clear(&table->arena);
    g_free(table);
}

/* The entries from the first that is not before the prefix. */
static lsext_prefix_entries entries_from(const lsext_prefix_table *table,
                                         const lsext_ip_prefix *prefix)
{
    guint low = 0;
    for (guint high = table->all.count; low < high;) {
        guint middle = low + (high - low) / 2;
        if (lsext_order_ip_prefixes(&table->all.items[middle]->prefix.ip, prefix) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return (lsext_prefix_entries){table->all.count ? table->all.items + low : NULL,
                                  table->all.count - low};
}

lsext_prefix_entries lsext_take_prefix(lsext_prefix_entries *rest)
{
    lsext_prefix_entries first = {rest->items, 1};
    while (first.count < rest->count && order_entries(first.items, first.items + first.count) == 0)
        first.count++;
    *rest = (lsext_prefix_entries){rest->items + first.count, rest->count - first.count};
    return first;
}

lsext_prefix_entries lsext_entries_by(lsext_prefix_entries entries, const lsext_system *router)
{
    guint first = 0, count = 0;
    for (guint end = entries.count; first < end;) {
        guint middle = first + (end - first) / 2;
        if (entries.items[middle]->node->system->id < router->id)
            first = middle + 1;
        else
            end = middle;
    }
    while (first + count < entries.count && entries.items[first + count]->node->system == router)
        count++;
    return (lsext_prefix_entries){count ? entries.items + first : NULL, count};
}

lsext_prefix_entries lsext_entries_of(const lsext_prefix_table *table,
                                      const lsext_ip_prefix *prefix)
{
    lsext_prefix_entries rest = entries_from(table, prefix);
    return rest.count && lsext_order_ip_prefixes(lsext_prefix_in(rest), prefix) == 0
               ? lsext_take_prefix(&rest)
               : (lsext_prefix_entries){0};
}

lsext_prefix_entries lsext_entries_within(const lsext_prefix_table *table,
                                          const lsext_ip_prefix *prefix)
{
    lsext_prefix_entries within = entries_from(table, prefix);
    guint low = 0;
    while (low < within.count) {
        guint middle = low + (within.count - low) / 2;
        if (lsext_prefix_covers(prefix, &within.items[middle]->prefix.ip))
            low = middle + 1;
        else
            within.count = middle;
    }
    return within;
}

lsext_prefix_entries lsext_longest_cover(const lsext_prefix_table *table,
                                         const lsext_ip_prefix *prefix, int length)
{
    lsext_prefix_entries found = {0};
    for (; length >= 0 && !found.count; length--) {
        if (!lsext_octet_set_has(&table->lengths[prefix->is_ipv6], (guint8)length))
            continue;
        lsext_ip_prefix shorter = lsext_shorten_prefix(prefix, (guint)length);
        found = lsext_entries_of(table, &shorter);
    }
    return found;
}
