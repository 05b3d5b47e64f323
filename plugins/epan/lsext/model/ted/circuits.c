/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Groups the links of one interface, in all domains and topologies, into a circuit. The rules
 * are lsext's own: in doubt two links are one circuit, so that no bandwidth is counted twice. */
#include "model/ted/build_private.h"

#include <string.h>

typedef LSEXT_SLICE(lsext_link *) link_list;

static void join(lsext_ted_builder *builder, lsext_circuit *circuit, lsext_link *link)
{
    lsext_arena *arena = builder->arena;
    link->circuit = circuit;
    lsext_push(arena, &circuit->links, link);
    lsext_merge_descriptors(arena, &circuit->descriptors, &link->descriptors);
    /* A topology with another bandwidth keeps its load to itself; see lsext_link_load. */
    if (link->topology == ((const lsext_link *)circuit->links.head->data)->topology ||
        !lsext_bandwidths_differ(circuit->te.max, link->te.max))
        lsext_merge_load(&circuit->te, &link->te);
    LSEXT_FOR (const lsext_flexe, flexe, link->flexe)
        lsext_merge_flexe(arena, &circuit->flexe, flexe);
    circuit->flexe_sublink |= link->flexe_sublink;
    circuit->may_be_several |= link->may_be_several;
    for (guint i = 0; i < link->frames.count; i++)
        lsext_builder_add_frame(builder, &circuit->frames, link->frames.numbers[i]);
}

/* Where the circuit of the link's interface is kept, or NULL unless the link leads to a LAN and
 * has a local ID or address. While a LAN changes its DIS, one interface may lead to both
 * pseudonodes. */
static lsext_circuit **lan_interface_of(lsext_ted_builder *builder, const lsext_link *link)
{
    const lsext_address *address = lsext_end_address(&link->descriptors.local);
    guint64 words[2] = {0};
    if (!lsext_is_pseudonode(link->to->system) || !(address || link->descriptors.local.id))
        return NULL;
    if (!link->descriptors.local.id)
        memcpy(words, address, sizeof words);
    if (!builder->lan_interfaces)
        builder->lan_interfaces = lsext_map_new(builder->scratch);
    return lsext_map_ensure(builder->scratch, builder->lan_interfaces,
                            LSEXT_KEY(link->descriptors.local.id, words[0], words[1]),
                            sizeof(lsext_circuit *), NULL);
}

static lsext_circuit *assign_circuit(lsext_ted_builder *builder, lsext_link *link)
{
    lsext_circuit **known = lan_interface_of(builder, link);
    if (known && *known) {
        join(builder, *known, link);
        return *known;
    }
    lsext_circuit *circuit =
        LSEXT_APPEND(builder->arena, &builder->system->circuits, lsext_circuit);
    *circuit = (lsext_circuit){.from = builder->system,
                               .to = link->to->system,
                               .descriptors = link->descriptors,
                               .flexe = link->flexe};
    join(builder, circuit, link);
    if (known)
        *known = circuit;
    return circuit;
}

/* A circuit has at most one link in each domain and topology, and one pseudonode in each domain. */
static bool can_take(const lsext_circuit *circuit, const lsext_link *link, bool is_other_lan)
{
    const lsext_link *last = circuit->links.tail->data;
    return last->from != link->from || (!is_other_lan && last->topology != link->topology);
}

/* Where identifiers leave the choice open, links of one speed are paired first. */
static lsext_link_candidate candidate_of(void *link, lsext_link_descriptors descriptors,
                                         lsext_bandwidth max)
{
    return (lsext_link_candidate){.descriptors = descriptors,
                                  .link = link,
                                  .attr_hash =
                                      max.known ? lsext_hash_bytes(&max.mbps, sizeof max.mbps) : 0};
}

/* Adds each link to the circuit that it matches, if any. `is_other_lan`: the circuits lead to
 * LANs, whose pseudonodes need not be the links'. */
static void join_matches(lsext_ted_builder *builder, const GQueue *circuits, link_list links,
                         bool is_other_lan)
{
    lsext_link_candidates left = {0}, right = {0};
    if (!circuits || links.count == 0)
        return;
    LSEXT_RESERVE(builder->scratch, left, circuits->length);
    LSEXT_RESERVE(builder->scratch, right, links.count);
    LSEXT_EACH (lsext_circuit, circuit, circuits)
        if (can_take(circuit, links.items[0], is_other_lan))
            *LSEXT_NEXT(left) = candidate_of(circuit, circuit->descriptors, circuit->te.max);
    for (guint i = 0; i < links.count; i++)
        if (!links.items[i]->circuit &&
            (!is_other_lan || lsext_is_pseudonode(links.items[i]->to->system)))
            *LSEXT_NEXT(right) =
                candidate_of(links.items[i], links.items[i]->descriptors, links.items[i]->te.max);
    lsext_match_links(left, right);
    LSEXT_FOR (const lsext_link_candidate, candidate, right) {
        if (!candidate->match)
            continue;
        lsext_circuit *circuit = candidate->match->link;
        bool is_guess = lsext_match_descriptors(&circuit->descriptors, &candidate->descriptors) ==
                        LSEXT_MATCH_UNDECIDED;
        circuit->may_be_several |=
            is_guess &&
            (is_other_lan ||
             lsext_bandwidths_differ(circuit->te.max, ((lsext_link *)candidate->link)->te.max));
        join(builder, circuit, candidate->link);
    }
}

/* `links` are all of one node and topology, by neighbour. */
static void add_topology(lsext_ted_builder *builder, lsext_map *by_neighbor, GQueue *lans,
                         link_list links)
{
    for (guint first = 0, end = 0; first < links.count; first = end) {
        while (end < links.count && links.items[end]->to == links.items[first]->to)
            end++;
        join_matches(builder,
                     lsext_map_get(by_neighbor, LSEXT_KEY_IN(links.items[first]->to->system, 0, 0)),
                     (link_list){links.items + first, end - first}, false);
    }
    /* One LAN may have another pseudonode in each level. */
    bool *was_joined = lsext_alloc(builder->scratch, links.count * sizeof(bool));
    for (guint i = 0; i < links.count; i++)
        was_joined[i] = links.items[i]->circuit != NULL;
    join_matches(builder, lans, links, true);
    for (guint i = 0; i < links.count; i++) {
        lsext_link *link = links.items[i];
        if (was_joined[i])
            continue;
        if (!link->circuit && assign_circuit(builder, link)->links.length == 1 &&
            lsext_is_pseudonode(link->to->system))
            lsext_push(builder->scratch, lans, link->circuit);
        lsext_push(builder->scratch,
                   lsext_map_ensure(builder->scratch, by_neighbor,
                                    LSEXT_KEY_IN(link->to->system, 0, 0), sizeof(GQueue), NULL),
                   link->circuit);
    }
}

static bool is_same_topology(const lsext_link *a, const lsext_link *b)
{
    return a->from == b->from && a->topology == b->topology;
}

static int order_by_topology(const void *left, const void *right)
{
    const lsext_link *a = *(lsext_link *const *)left, *b = *(lsext_link *const *)right;
    LSEXT_ORDER_BY(lsext_order_domains(a->from->domain, b->from->domain));
    return LSEXT_COMPARE(a->topology, b->topology);
}

void lsext_build_circuits(lsext_ted_builder *builder)
{
    link_list links = {0};
    guint count = 0;
    LSEXT_EACH (const lsext_node, node, &builder->system->nodes)
        count += node->links.count;
    if (count == 0)
        return;
    LSEXT_RESERVE(builder->scratch, links, count);
    LSEXT_EACH (const lsext_node, node, &builder->system->nodes)
        LSEXT_FOR (lsext_link, link, node->links)
            *LSEXT_NEXT(links) = link;
    LSEXT_SORT(links, order_by_topology);
    if (is_same_topology(links.items[0], links.items[count - 1])) {
        for (guint i = 0; i < count; i++)
            assign_circuit(builder, links.items[i]);
        return;
    }
    lsext_map *by_neighbor = lsext_map_new(builder->scratch);
    GQueue lans = G_QUEUE_INIT;
    for (guint first = 0, end = 0; first < count; first = end) {
        while (end < count && is_same_topology(links.items[first], links.items[end]))
            end++;
        add_topology(builder, by_neighbor, &lans, (link_list){links.items + first, end - first});
    }
}
