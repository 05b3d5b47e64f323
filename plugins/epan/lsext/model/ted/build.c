/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/ted/build.h"

#include "model/ted/build_private.h"

/* Lists the system's neighbours, for lsext_ted_find_reverse_links. */
static void queue_for_pairing(lsext_ted *ted, const lsext_system *system)
{
    LSEXT_EACH (const lsext_node, node, &system->nodes) {
        LSEXT_FOR (const lsext_link, link, node->links) {
            lsext_node_pair pair = {node, link->to};
            if (link == node->links.items || link[-1].to != link->to)
                g_array_append_val(ted->unpaired, pair);
        }
    }
}

/* A rebuild queues the old neighbours from `first`, and the new ones from `second`. They are
 * nearly always the same: then one copy of the list is enough, or none if the system was queued
 * before. */
static void drop_repeated_pairs(GArray *unpaired, lsext_system *system, guint first, guint second)
{
    const lsext_node_pair *pairs = (const lsext_node_pair *)(const void *)unpaired->data;
    guint count = second - first;
    if (count && unpaired->len - second == count &&
        memcmp(pairs + first, pairs + second, count * sizeof *pairs) == 0)
        g_array_set_size(unpaired, system->is_unpaired ? first : second);
    system->is_unpaired |= unpaired->len > first;
}

/* Keeps only what outlasts a rebuild: the IDs, the names, and what the area set has set. */
static void clear_system(lsext_system *system)
{
    lsext_arena_rewind(&system->arena);
    *system = (lsext_system){.id = system->id,
                             .id_text = system->id_text,
                             .hostname = system->hostname,
                             .name = system->name,
                             .nodes = system->nodes,
                             .is_unpaired = system->is_unpaired,
                             .arena = system->arena};
    LSEXT_EACH (lsext_node, node, &system->nodes)
        *node = (lsext_node){.domain = node->domain,
                             .system = system,
                             .index = node->index,
                             .area = node->area,
                             .area_index = node->area_index,
                             .is_mentioned = node->is_mentioned,
                             .is_unreachable = node->is_unreachable};
}

static int order_ls_data(const void *a, const void *b)
{
    return lsext_order_domains(&((const lsext_ls_data *)a)->domain,
                               &((const lsext_ls_data *)b)->domain);
}

static void build_system(lsext_ted_builder *builder, const GQueue *nodes)
{
    lsext_system *system = builder->system;
    const char *hostname = NULL;
    LSEXT_EACH (const lsext_ls_data, ls_data, nodes)
        builder->sends_aslas = builder->sends_aslas || lsext_has_any_asla(ls_data);
    LSEXT_EACH (const lsext_ls_data, ls_data, nodes) {
        lsext_node *node = lsext_node_of(builder->ted, &ls_data->domain, system->id);
        lsext_build_node(builder, node, ls_data);
        lsext_build_links(builder, node, ls_data);
        system->is_in_db |= node->is_in_db;

        LSEXT_EACH (const lsext_advertisement, adv, &ls_data->advertisements) {
            lsext_builder_add_frame(builder, &system->frames, adv->frame);
            if (nodes->length > 1)
                lsext_builder_add_frame(builder, &node->frames, adv->frame);
            hostname = hostname ? hostname : adv->hostname;
        }
        if (nodes->length == 1)
            node->frames = system->frames;
    }
    LSEXT_EACH (lsext_node, node, &system->nodes)
        lsext_update_incomplete(node);
    lsext_build_circuits(builder);
    LSEXT_EACH (const lsext_ls_data, ls_data, nodes)
        lsext_build_members(builder, lsext_find_node(system, &ls_data->domain), ls_data);
    lsext_build_ports(builder, nodes);
    lsext_build_flexe_pools(builder);
    if (!lsext_is_pseudonode(system))
        lsext_name_system(builder->ted, system, hostname);
}

static void read_system(lsext_ted *ted, lsext_system *system, lsext_arena *arena)
{
    lsext_arena *scratch = &ted->scratch;
    GQueue nodes = G_QUEUE_INIT;
    if (ted->node_count > LSEXT_MAX_NODES)
        ted->database->exceeded_limit = G_STRINGIFY(LSEXT_MAX_NODES) " routers and LANs";
    guint first = ted->unpaired->len;
    queue_for_pairing(ted, system);
    guint second = ted->unpaired->len;
    clear_system(system);
    if (!ted->database->exceeded_limit)
        ted->database->kind->read_ls_data(ted->database, system->id, scratch, &nodes);
    lsext_sort_list(&nodes, order_ls_data);
    build_system(
        &(lsext_ted_builder){.ted = ted, .system = system, .arena = arena, .scratch = scratch},
        &nodes);
    queue_for_pairing(ted, system);
    drop_repeated_pairs(ted->unpaired, system, first, second);
    lsext_arena_rewind(scratch);
}

void lsext_ted_rebuild_system(lsext_ted *ted, lsext_system *system)
{
    read_system(ted, system, &system->arena);
}

void lsext_ted_find_reverse_links(lsext_ted *ted)
{
    for (guint i = 0; i < ted->unpaired->len; i++) {
        const lsext_node_pair *pair = &g_array_index(ted->unpaired, lsext_node_pair, i);
        pair->from->system->is_unpaired = false;
        lsext_pair_links(pair->from, pair->to);
    }
    g_array_set_size(ted->unpaired, 0);
    lsext_settle_router_bits(ted);
}

static int order_ids(const void *a, const void *b)
{
    return LSEXT_COMPARE(*(const lsext_node_id *)a, *(const lsext_node_id *)b);
}

lsext_ted *lsext_ted_new(lsext_database *database)
{
    lsext_ted *ted = g_new0(lsext_ted, 1);
    lsext_arena *arena = &ted->arena;
    ted->database = database;
    ted->system_by_id = lsext_hash_table_new(arena, lsext_hash_node_id, g_int64_equal);
    ted->domains = lsext_map_new(arena);
    ted->by_hostname = lsext_hash_table_new(arena, g_str_hash, g_str_equal);
    ted->color_sets = lsext_map_new(arena);
    ted->lans = lsext_map_new(arena);
    ted->unpaired = g_array_new(FALSE, FALSE, sizeof(lsext_node_pair));

    GArray *ids = g_array_new(FALSE, FALSE, sizeof(lsext_node_id));
    database->kind->list(database, ids);
    lsext_sort(ids->data, ids->len, sizeof(lsext_node_id), order_ids);
    /* Add all systems before any is named as a neighbour, so that they lie in memory in the
     * order of the reports. */
    for (guint i = 0; i < ids->len; i++)
        lsext_system_of(ted, g_array_index(ids, lsext_node_id, i));
    g_array_unref(ids);
    /* Most TEDs are never rebuilt, and one arena wastes less than one for each system. */
    const GList *at = ted->systems.head;
    for (guint left = ted->systems.length; left; left--, at = at->next)
        read_system(ted, at->data, arena);
    lsext_ted_find_reverse_links(ted);
    return ted;
}
