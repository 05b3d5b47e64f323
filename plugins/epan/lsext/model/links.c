/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Neighbour entries become links, and the links of one interface become a circuit. */
#include "model/network.h"

lsext_adjacency *lsext_find_adjacency(const lsext_network *network, const lsext_node *from,
                                      const lsext_node *to)
{
    return lsext_map_get(network->adjacencies, LSEXT_KEY_IN(from, to->system->id, 0));
}

lsext_adjacency *lsext_adjacency_of(lsext_network *network, const lsext_node *from,
                                    const lsext_node *to)
{
    return lsext_map_ensure(&network->arena, network->adjacencies,
                            LSEXT_KEY_IN(from, to->system->id, 0), sizeof(lsext_adjacency), NULL);
}

static void merge_flexe(lsext_arena *arena, GQueue *whole, const GQueue *part)
{
    LSEXT_EACH (const lsext_flexe, flexe, part) {
        bool is_new = true;
        LSEXT_EACH (const lsext_flexe, known, whole)
            is_new &= known->granularity != flexe->granularity;
        if (is_new)
            lsext_push(arena, whole, flexe);
    }
}

/* RFC 9885 gives entries with no identifiers one key, but parallel links look like that too. They
 * are parts only if a router could have had cause to split them. */
static bool is_part_of(const lsext_link *link, const lsext_link_advert *part, guint32 frame)
{
    const lsext_link_advert *first = link->first;
    if (first->topology != part->topology)
        return false;
    if (part->narrow) /* the same link again, for routers that lack wide metrics */
        return !first->narrow;
    if (lsext_has_identifiers(&link->ends) || lsext_has_identifiers(&part->ends))
        return lsext_compare_ends(&link->ends, &part->ends) == LSEXT_SAME;
    return !first->bare && !part->bare &&
           (link->first_frame != frame || first->tlv_start != part->tlv_start);
}

static lsext_link *link_of_part(const lsext_adjacency *adjacency, const lsext_link_advert *part,
                                guint32 frame)
{
    lsext_link *candidate = NULL;
    guint candidates = 0;
    LSEXT_EACH (lsext_link, link, &adjacency->links) {
        if (is_part_of(link, part, frame))
            return link;
        if (link->first->topology == part->topology &&
            lsext_compare_ends(&link->ends, &part->ends) == LSEXT_UNDECIDED) {
            candidate = link;
            candidates++;
        }
    }
    return part->attributes_only && candidates == 1 ? candidate : NULL;
}

static void add_part(lsext_network *network, lsext_node *node, const lsext_link_advert *part,
                     guint32 frame)
{
    lsext_arena *arena = &network->arena;
    lsext_node *neighbor = lsext_mention(network, node->domain, part->neighbor, frame);
    lsext_adjacency *adjacency = lsext_adjacency_of(network, node, neighbor);
    lsext_link *link = link_of_part(adjacency, part, frame);
    if (!link) {
        if (part->attributes_only)
            return;
        link = lsext_push(arena, &adjacency->links, LSEXT_APPEND(arena, &node->links, lsext_link));
        *link = (lsext_link){.from = node, .to = neighbor, .first = part, .first_frame = frame};
    }
    lsext_merge_ends(&link->ends, &part->ends);
    lsext_merge_te(&link->te, &part->te);
    merge_flexe(arena, &link->flexe, &part->flexe);
    link->flexe_sublink |= part->flexe_sublink;
    LSEXT_EACH (const lsext_port_advert, port, &part->ports)
        *LSEXT_APPEND(arena, &link->ports, lsext_link_port) = (lsext_link_port){port, frame};
    lsext_frames_add(arena, &link->frames, frame);
}

/* The later kinds only add to links that the earlier ones have made. */
typedef enum {
    WIDE,
    NARROW,
    ATTRIBUTES,
    KIND_COUNT
} entry_kind;

static entry_kind kind_of(const lsext_link_advert *part)
{
    return part->attributes_only ? ATTRIBUTES : part->narrow ? NARROW : WIDE;
}

static void add_links(lsext_network *network, lsext_node *node)
{
    for (entry_kind kind = WIDE; kind < KIND_COUNT; kind++)
        LSEXT_EACH (const lsext_record, record, &node->records)
            LSEXT_EACH (const lsext_link_advert, part, &record->lsp->links)
                if (kind_of(part) == kind)
                    add_part(network, node, part, record->frame);
}

/* A pseudonode's entries serve every topology. */
static bool share_topology(const lsext_link *a, const lsext_link *b)
{
    return a->first->topology == b->first->topology || lsext_is_pseudonode(a->from->system) ||
           lsext_is_pseudonode(b->from->system);
}

static guint count_parallel(const lsext_network *network, const lsext_link *link)
{
    guint count = 0;
    LSEXT_EACH (const lsext_link, other,
                &lsext_find_adjacency(network, link->from, link->to)->links)
        count += other->first->topology == link->first->topology;
    return count;
}

static void find_reverse(const lsext_network *network, lsext_link *link)
{
    const lsext_adjacency *back = lsext_find_adjacency(network, link->to, link->from);
    guint count[LSEXT_DIFFERENT + 1] = {0};
    const lsext_link *last[LSEXT_DIFFERENT + 1] = {NULL};
    if (!back)
        return;
    LSEXT_EACH (const lsext_link, other, &back->links) {
        if (share_topology(link, other)) {
            lsext_likeness likeness = lsext_compare_reverse(&link->ends, &other->ends);
            count[likeness]++;
            last[likeness] = other;
            link->is_two_way = true;
        }
    }
    if (count[LSEXT_SAME] == 1)
        link->reverse = last[LSEXT_SAME];
    else if (count[LSEXT_UNDECIDED] == 1 && count[LSEXT_SAME] + count[LSEXT_DIFFERENT] == 0 &&
             count_parallel(network, link) == 1)
        link->reverse = last[LSEXT_UNDECIDED];
}

void lsext_build_links(lsext_network *network)
{
    LSEXT_EACH (lsext_domain, domain, &network->domains) {
        LSEXT_EACH (lsext_node, node, &domain->nodes)
            add_links(network, node);
        LSEXT_EACH (lsext_node, node, &domain->nodes)
            LSEXT_EACH (lsext_link, link, &node->links)
                find_reverse(network, link);
    }
}

/* A circuit has one link in each domain and topology. */
static bool has_room(const lsext_circuit *circuit, const lsext_link *link)
{
    LSEXT_EACH (const lsext_link, other, &circuit->links)
        if (other->from == link->from && other->first->topology == link->first->topology)
            return false;
    return true;
}

/* In doubt two links are one circuit, so that no bandwidth is counted twice. */
static lsext_circuit *circuit_among(const GQueue *circuits, const lsext_link *link)
{
    lsext_circuit *possible = NULL;
    LSEXT_EACH (lsext_circuit, circuit, circuits) {
        lsext_likeness likeness = lsext_compare_ends(&circuit->ends, &link->ends);
        if (likeness == LSEXT_DIFFERENT || !has_room(circuit, link))
            continue;
        if (likeness == LSEXT_SAME)
            return circuit;
        if (!possible && circuit->to == link->to->system)
            possible = circuit;
    }
    return possible;
}

static void join_circuit(lsext_arena *arena, GHashTable *by_neighbor, lsext_link *link)
{
    lsext_system *from = link->from->system, *to = link->to->system;
    /* One LAN may have another pseudonode in each level. */
    lsext_key key =
        lsext_is_pseudonode(to) ? LSEXT_KEY_IN(from, 0, 1) : LSEXT_KEY_IN(from, to->id, 0);
    GQueue *candidates = lsext_map_ensure(arena, by_neighbor, key, sizeof *candidates, NULL);
    lsext_circuit *circuit = circuit_among(candidates, link);
    if (!circuit) {
        circuit =
            lsext_push(arena, candidates, LSEXT_APPEND(arena, &from->circuits, lsext_circuit));
        circuit->from = from;
        circuit->to = to;
    }
    link->circuit = circuit;
    lsext_push(arena, &circuit->links, link);
    lsext_merge_ends(&circuit->ends, &link->ends);
    lsext_merge_te(&circuit->te, &link->te);
    merge_flexe(arena, &circuit->flexe, &link->flexe);
    circuit->flexe_sublink |= link->flexe_sublink;
    lsext_frames_join(arena, &circuit->frames, &link->frames);
}

void lsext_build_circuits(lsext_network *network)
{
    GHashTable *by_neighbor = lsext_map_new(&network->arena);
    LSEXT_EACH (lsext_system, system, &network->systems)
        LSEXT_EACH (lsext_node, node, &system->nodes)
            LSEXT_EACH (lsext_link, link, &node->links)
                join_circuit(&network->arena, by_neighbor, link);
}

const lsext_circuit *lsext_reverse_circuit(const lsext_circuit *circuit)
{
    LSEXT_EACH (const lsext_link, link, &circuit->links)
        if (link->reverse)
            return link->reverse->circuit;
    return NULL;
}

const char *lsext_circuit_text(lsext_arena *arena, const lsext_circuit *circuit)
{
    const lsext_link_end *local = &circuit->ends.local;
    const char *ends = lsext_printf(arena, "%s to %s", circuit->from->name, circuit->to->name);
    return local->has_id ? lsext_printf(arena, "%s (link %u)", ends, local->id) : ends;
}
