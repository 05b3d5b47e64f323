/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finding and adding the systems and nodes of a TED, and looking up their links. */
#include "model/ted/ted.h"

void lsext_ted_free(lsext_ted *ted)
{
    LSEXT_EACH (lsext_system, system, &ted->systems)
        lsext_arena_clear(&system->arena);
    g_array_unref(ted->unpaired);
    lsext_arena_clear(&ted->scratch);
    lsext_arena_clear(&ted->arena);
    g_free(ted);
}

lsext_system *lsext_find_system(const lsext_ted *ted, lsext_node_id id)
{
    return g_hash_table_lookup(ted->system_by_id, &id);
}

static lsext_node_id router_of(lsext_node_id pseudonode)
{
    return pseudonode >> 8 << 8;
}

const char *lsext_id_text(lsext_database *database, lsext_node_id id, lsext_arena *arena)
{
    return lsext_strdup(arena, id >= LSEXT_FOREIGN_ID ? database->kind->id_text(database, id)
                                                      : lsext_node_text(id).text);
}

lsext_system *lsext_system_of(lsext_ted *ted, lsext_node_id id)
{
    lsext_arena *arena = &ted->arena;
    lsext_system *system = lsext_find_system(ted, id);
    if (system)
        return system;
    system = LSEXT_APPEND(arena, &ted->systems, lsext_system);
    system->id = id;
    system->name = system->id_text = lsext_id_text(ted->database, id, arena);
    g_hash_table_add(ted->system_by_id, system); /* which starts with its ID */
    if (lsext_is_pseudonode(system) && id < LSEXT_FOREIGN_ID) {
        lsext_push(arena,
                   lsext_map_ensure(arena, ted->lans, LSEXT_KEY(router_of(id), 0, 0),
                                    sizeof(GQueue), NULL),
                   system);
        const lsext_system *router = lsext_find_system(ted, router_of(id));
        if (router)
            lsext_name_lan(arena, system, router);
    }
    return system;
}

void lsext_name_lan(lsext_arena *arena, lsext_system *lan, const lsext_system *router)
{
    lan->name = router->hostname ? lsext_printf(arena, "%s.%02x", router->name, (guint8)lan->id)
                                 : lan->id_text;
}

lsext_node *lsext_find_node(const lsext_system *system, const lsext_domain_id *domain)
{
    LSEXT_EACH (lsext_node, node, &system->nodes)
        if (node->domain == domain || lsext_order_domains(node->domain, domain) == 0)
            return node;
    return NULL;
}

bool lsext_is_same_instance(const lsext_domain_id *a, const lsext_domain_id *b)
{
    return a->rd == b->rd && a->protocol == b->protocol && a->instance == b->instance &&
           a->instance_topology == b->instance_topology;
}

const lsext_node *lsext_other_level(const lsext_node *node)
{
    if (node->domain->level == 0 || lsext_is_pseudonode(node->system))
        return NULL;
    LSEXT_EACH (const lsext_node, sibling, &node->system->nodes)
        if (sibling != node && sibling->is_in_db &&
            lsext_is_same_instance(sibling->domain, node->domain))
            return sibling;
    return NULL;
}

/* Egress peering (RFC 9086, 4) is advertised in Link NLRIs, so lsext expects nothing of the peer
 * itself. */
bool lsext_is_missing(const lsext_node *node)
{
    return node->is_mentioned && !node->is_in_db &&
           node->domain->protocol != LSEXT_BGPLS_PROTOCOL_BGP;
}

void lsext_update_incomplete(lsext_node *node)
{
    node->is_incomplete = node->lacks_data || (lsext_is_missing(node) && !node->is_purged);
    node->system->is_incomplete |= node->is_incomplete;
}

static const lsext_domain_id *intern_domain(lsext_ted *ted, const lsext_domain_id *domain)
{
    guint64 rest = (guint64)domain->ospf_area << 32 | (guint64)domain->instance_topology << 16 |
                   (guint64)domain->protocol << 8 | domain->level;
    lsext_domain_id *kept =
        lsext_map_ensure(&ted->arena, ted->domains, LSEXT_KEY(domain->rd, domain->instance, rest),
                         sizeof *kept, NULL);
    *kept = *domain;
    return kept;
}

static int order_nodes(const void *a, const void *b)
{
    return lsext_order_domains(((const lsext_node *)a)->domain, ((const lsext_node *)b)->domain);
}

lsext_node *lsext_node_of(lsext_ted *ted, const lsext_domain_id *domain, lsext_node_id id)
{
    lsext_system *system = lsext_system_of(ted, id);
    lsext_node *node = lsext_find_node(system, domain);
    if (!node) {
        node = LSEXT_APPEND(&ted->arena, &system->nodes, lsext_node);
        *node = (lsext_node){
            .domain = intern_domain(ted, domain), .system = system, .index = ted->node_count++};
        lsext_sort_list(&system->nodes, order_nodes);
    }
    return node;
}

/* Links and members both start with `from` and `to`, and are ordered by neighbour. */
static guint count_before(const void *items, guint count, gsize size, lsext_node_id id)
{
    G_STATIC_ASSERT(offsetof(lsext_link, to) == offsetof(lsext_member, to));
    guint low = 0;
    while (low < count) {
        guint middle = low + (count - low) / 2;
        const lsext_node *to =
            *(lsext_node *const *)((const char *)items + middle * size + offsetof(lsext_link, to));
        if (to->system->id < id)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

#define NARROW_TO(slice, neighbor)                                                                 \
    do {                                                                                           \
        lsext_node_id id = (neighbor)->system->id;                                                 \
        guint first = count_before((slice).items, (slice).count, sizeof *(slice).items, id);       \
        (slice).count =                                                                            \
            count_before((slice).items, (slice).count, sizeof *(slice).items, id + 1) - first;     \
        (slice).items = (slice).count ? (slice).items + first : NULL;                              \
    } while (0)

lsext_links lsext_links_to(const lsext_node *from, const lsext_node *to)
{
    lsext_links links = from->links;
    NARROW_TO(links, to);
    return links;
}

lsext_members lsext_members_to(const lsext_node *from, const lsext_node *to)
{
    lsext_members members = from->members;
    NARROW_TO(members, to);
    return members;
}

const lsext_circuit *lsext_reverse_circuit(const lsext_circuit *circuit)
{
    LSEXT_EACH (const lsext_link, link, &circuit->links)
        if (link->is_reverse_certain)
            return link->reverse->circuit;
    return NULL;
}

bool lsext_is_paired_by_guess(const lsext_link *link)
{
    if (!link->reverse || link->is_reverse_certain)
        return false;
    lsext_link_descriptors back = lsext_reversed(&link->reverse->descriptors);
    return lsext_has_identifiers(&link->descriptors) != lsext_has_identifiers(&back) ||
           lsext_links_to(link->from, link->to).count !=
               lsext_links_to(link->to, link->from).count ||
           lsext_match_descriptors(&link->descriptors, &back) == LSEXT_MATCH_NONE;
}

const char *lsext_circuit_text(lsext_arena *arena, const lsext_circuit *circuit)
{
    const lsext_link_end *local = &circuit->descriptors.local;
    const char *routers = lsext_printf(arena, "%s to %s", circuit->from->name, circuit->to->name);
    const lsext_address *address = lsext_end_address(local);
    if (address && !local->id)
        return lsext_printf(arena, "%s (%s)", routers, lsext_address_text(address).text);
    return local->has_id ? lsext_printf(arena, "%s (link %u)", routers, local->id) : routers;
}

guint64 lsext_circuit_key(const lsext_circuit *circuit)
{
    const lsext_link_end *local = &circuit->descriptors.local;
    const lsext_address *address = lsext_end_address(local);
    guint32 name = address && !local->id ? lsext_hash_bytes(address->octets, sizeof address->octets)
                                         : local->id;
    return lsext_hash_mix(lsext_hash_mix(LSEXT_HASH_SEED, circuit->to->id), name);
}

const lsext_flexe *lsext_flexe_5g(const lsext_circuit *circuit)
{
    LSEXT_FOR (const lsext_flexe, flexe, circuit->flexe)
        if (flexe->granularity == LSEXT_FLEXE_5G)
            return flexe;
    return NULL;
}
