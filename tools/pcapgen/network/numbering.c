/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Gives a topology the IDs and SIDs that its author left out, and checks those that were given. */
#include "base/buffer.h"
#include "network/topology.h"

enum {
    FIRST_LINK_ID = 1,
    FIRST_PORT_ID = 101,
    FIRST_MEMBER_ID = 201,
    FIRST_LABEL = 1001,
    FIRST_ENDXU_FUNCTION = 0xe001,
    MAX_NODE_SIDS = 8000,
    MAX_NODE_TOPOLOGIES = 64,
    MIN_SRGB_SIZE = 8000,
    LABEL_SPACE = 1 << 20,
};

typedef struct {
    GHashTable *taken;
    const Node *node;
    bool assigning;
    GError **error;
} IdPool;

/* The first pass reserves the IDs that were given; the second hands out free ones. */
static void number_interface(IdPool *pool, uint32_t *id, uint32_t *next, Place place)
{
    if (pool->assigning && !*id) {
        while (!g_hash_table_add(pool->taken, GUINT_TO_POINTER(*next)))
            ++*next;
        *id = (*next)++;
    } else if (!pool->assigning && *id && !g_hash_table_add(pool->taken, GUINT_TO_POINTER(*id))) {
        fail_at(pool->error, place, "node '%s' has two interfaces with ID %u", pool->node->name,
                *id);
    }
}

static void number_interfaces(IdPool *pool)
{
    uint32_t link_id = FIRST_LINK_ID;
    uint32_t port_id = FIRST_PORT_ID;
    uint32_t member_id = FIRST_MEMBER_ID;
    FOR_EACH (End, end, pool->node->ends)
        number_interface(pool, &end->id, &link_id, end->link->place);
    FOR_EACH (Port, port, pool->node->ports)
        number_interface(pool, &port->id, &port_id, port->place);
    FOR_EACH (End, end, pool->node->ends) {
        FOR_EACH (Member, member, end->link->members)
            number_interface(pool, &member->ends[end->position].id, &member_id, member->place);
    }
}

static void number_member(const End *end, Member *member)
{
    Node *node = end->node;
    MemberEnd *side = &member->ends[end->position];
    if (!side->label)
        side->label = FIRST_LABEL + node->sid_count;
    if (member->vtn && !side->has_srv6_sid) {
        node_locator(node, member->vtn, side->srv6_sid);
        store(side->srv6_sid + 8, FIRST_ENDXU_FUNCTION + node->sid_count, 2);
    }
    node->sid_count += end->link->end_count - 1;
    if (member->vtn)
        node_join_vtn(node, member->vtn);
}

static void join_topology(Node *node, uint16_t id)
{
    guint at = 0;
    while (at < node->topologies->len && g_array_index(node->topologies, uint16_t, at) < id)
        at++;
    if (at == node->topologies->len || g_array_index(node->topologies, uint16_t, at) != id)
        g_array_insert_val(node->topologies, at, id);
}

static gint by_algorithm(gconstpointer a, gconstpointer b)
{
    return (*(Vtn *const *)a)->algorithm - (*(Vtn *const *)b)->algorithm;
}

static void check_limit(const Node *node, unsigned count, unsigned limit, const char *what,
                        GError **error)
{
    if (count > limit)
        fail_at(error, node->place, "node '%s' has %u %s; the limit is %u", node->name, count, what,
                limit);
}

static void complete_node(const Topology *topology, Node *node, GError **error)
{
    IdPool pool = {g_hash_table_new(NULL, NULL), node, false, error};
    number_interfaces(&pool);
    pool.assigning = true;
    number_interfaces(&pool);
    g_hash_table_unref(pool.taken);

    FOR_EACH (End, end, node->ends) {
        if (end->link->lan)
            end->pseudonode = ++node->lan_count;
        if (end->link->unnumbered)
            end->ipv4 = node->router_id;
        for (unsigned i = 0; i < end->link->topology_count; i++)
            join_topology(node, end->link->topologies[i]);
        FOR_EACH (Member, member, end->link->members)
            number_member(end, member);
    }
    node->levels = node_levels(topology, node);
    if (!node->srgb && (node->sid_count || node->vtns->len || node->has_prefix_sids))
        node->srgb = &topology->default_srgb;
    g_ptr_array_sort(node->vtns, by_algorithm);
    g_ptr_array_sort(node->defined_vtns, by_algorithm);
    check_limit(node, node->lan_count, G_MAXUINT8, "LANs", error);
    check_limit(node, node->sid_count, MAX_NODE_SIDS, "member SIDs", error);
    check_limit(node, node->topologies->len, MAX_NODE_TOPOLOGIES, "topologies", error);
}

static void claim(GHashTable *owners, const Node *node, const char *key, const void *value,
                  size_t size, GError **error)
{
    GString *tagged = g_string_append_len(g_string_new(key), value, (gssize)size);
    GBytes *identity = g_string_free_to_bytes(tagged);
    const Node *owner = g_hash_table_lookup(owners, identity);
    if (owner)
        fail_at(error, node->place, "nodes '%s' and '%s' have the same %s", owner->name, node->name,
                key);
    g_hash_table_insert(owners, identity, (gpointer)node);
}

static void check_nodes_differ(const Topology *topology, GError **error)
{
    GHashTable *owners =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    FOR_EACH (const Node, node, topology->nodes) {
        claim(owners, node, "system_id", node->system_id, sizeof node->system_id, error);
        claim(owners, node, "router_id", &node->router_id, sizeof node->router_id, error);
        claim(owners, node, "sid", &node->sid, sizeof node->sid, error);
    }
    g_hash_table_unref(owners);
}

/* Each VTN gets a round block of indexes, so that node 7 has prefix SIDs 7, 107, 207 and so on. */
static void number_prefix_sids(Topology *topology, GError **error)
{
    uint32_t highest = 0;
    uint32_t block = 100;
    FOR_EACH (const Node, node, topology->nodes)
        highest = MAX(highest, node->sid);
    while (block < highest)
        block *= 10;
    uint32_t size = MAX(MIN_SRGB_SIZE, MAX(highest, topology->highest_prefix_sid) + 1);
    FOR_EACH (Vtn, vtn, topology->vtns) {
        if (!vtn->sid_offset)
            vtn->sid_offset = block * (vtn_index + 1);
        size = MAX(size, vtn->sid_offset + highest + 1);
        if (SRGB_START + size > LABEL_SPACE)
            fail_at(error, vtn->place,
                    "prefix SIDs from %u do not fit in a label; set 'sid_offset'", vtn->sid_offset);
    }
    topology->default_srgb = (Srgb){1, {{SRGB_START, size}}};
}

static gint by_time(gconstpointer a, gconstpointer b)
{
    int64_t difference = ((const Change *)a)->microseconds - ((const Change *)b)->microseconds;
    return (difference > 0) - (difference < 0);
}

static void foresee_final_state(Topology *topology)
{
    FOR_EACH (Node, node, topology->nodes)
        node->up_at_end = node->up;
    FOR_EACH (Link, link, topology->links)
        link->up_at_end = link->up;
    for (guint i = 0; i < topology->timeline->len; i++) {
        const Change *change = &g_array_index(topology->timeline, Change, i);
        if (change->kind == CHANGE_NODE_STATE)
            ((Node *)change->target)->up_at_end = change->value != 0;
        else if (change->kind == CHANGE_LINK_STATE)
            ((Link *)change->target)->up_at_end = change->value != 0;
    }
}

bool topology_complete(Topology *topology, GError **error)
{
    check_nodes_differ(topology, error);
    FOR_EACH (Node, node, topology->nodes)
        complete_node(topology, node, error);
    number_prefix_sids(topology, error);
    g_array_sort(topology->timeline, by_time); /* stable, so the file's order breaks ties */
    foresee_final_state(topology);
    return !*error;
}
