/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/routing/constraints.h"

#include <string.h>

#include "analysis/routing/router_lookup.h"

#define LINKS_SHOWN 8

lsext_constraints *lsext_constraints_new(lsext_arena *arena)
{
    lsext_constraints *constraints = LSEXT_NEW(arena, lsext_constraints);
    constraints->arena = arena;
    constraints->cache = lsext_map_new(arena);
    return constraints;
}

static lsext_key pair_of(const lsext_system *a, const lsext_system *b)
{
    return LSEXT_KEY(MIN(a->id, b->id), MAX(a->id, b->id), 0);
}

static lsext_key key_of(const lsext_circuit *circuit)
{
    return LSEXT_KEY_IN(circuit, 0, 1);
}

static void mark_down(lsext_constraints *constraints, lsext_key key)
{
    if (!constraints->down)
        constraints->down = lsext_map_new(constraints->arena);
    lsext_map_ensure(constraints->arena, constraints->down, key, 1, NULL);
}

static bool lists_neighbor(const lsext_system *from, const lsext_system *to)
{
    LSEXT_EACH (const lsext_circuit, circuit, &from->circuits)
        if (circuit->to == to)
            return true;
    return false;
}

/* Finds "B", which gives B twice, or "A/B". */
static bool find_ends(const lsext_ted *ted, const char *text, const lsext_system *ends[2],
                      GString *error)
{
    const lsext_system *near = lsext_find_router_or_lan(ted, text, error), *far = near;
    /* A host name may have slashes of its own. */
    for (const char *slash = strchr(text, '/'); slash && !far; slash = strchr(slash + 1, '/')) {
        char *name = g_strndup(text, (gsize)(slash - text));
        near = lsext_find_router_or_lan(ted, name, error);
        far = near ? lsext_find_router_or_lan(ted, slash + 1, error) : NULL;
        g_free(name);
        if (far && (far == near || !(lists_neighbor(near, far) || lists_neighbor(far, near)))) {
            g_string_printf(
                error, "There is no link between %s and %s. For a LAN, give its pseudonode's ID",
                near->name, far->name);
            return false;
        }
    }
    ends[0] = near;
    ends[1] = far;
    return far != NULL;
}

/* An ID is the near end's, and an address either end's. */
static bool has_name(const lsext_circuit *circuit, const char *name)
{
    const lsext_link_end *local = &circuit->descriptors.local;
    guint64 id;
    lsext_address address;
    if (g_ascii_string_to_unsigned(name, 10, 0, G_MAXUINT32, &id, NULL))
        return local->has_id && local->id == id;
    if (!lsext_parse_address(name, &address))
        return false;
    LSEXT_EACH (const lsext_link, link, &circuit->links)
        if (link->is_reverse_certain && link->reverse &&
            lsext_end_has_address(&link->reverse->descriptors.local, &address))
            return true;
    return lsext_end_has_address(local, &address) ||
           lsext_end_has_address(&circuit->descriptors.remote, &address);
}

/* The neighbour may list the router once for all its parallel links, and that entry stays. */
static bool has_own_reverse(const lsext_link *link)
{
    lsext_links parallel = lsext_links_to(link->from, link->to);
    LSEXT_FOR (const lsext_link, other, parallel)
        if (other->circuit != link->circuit && other->reverse == link->reverse)
            return false;
    return link->reverse != NULL;
}

static bool take_circuit_down(lsext_constraints *constraints, const lsext_system *const ends[2],
                              const char *name, GString *error)
{
    const lsext_circuit *found = NULL;
    guint matches = 0, listed = 0;
    GString *links = g_string_new(NULL);
    LSEXT_EACH (const lsext_circuit, circuit, &ends[0]->circuits) {
        if (circuit->to != ends[1])
            continue;
        if (has_name(circuit, name) && !matches++)
            found = circuit;
        if (listed++ <= LINKS_SHOWN)
            g_string_append_printf(links, "%s%s", links->len ? ", " : ". It has: ",
                                   listed > LINKS_SHOWN
                                       ? "and more"
                                       : lsext_circuit_text(constraints->arena, circuit));
    }
    g_string_printf(error, "%s has %s to %s with the local ID or address \"%s\"%s", ends[0]->name,
                    matches ? "several links" : "no link", ends[1]->name, name,
                    lsext_keep_string(constraints->arena, links));
    if (matches != 1)
        return false;
    mark_down(constraints, key_of(found));
    LSEXT_EACH (const lsext_link, link, &found->links)
        if (has_own_reverse(link))
            mark_down(constraints, key_of(link->reverse->circuit));
    return true;
}

bool lsext_take_down(lsext_constraints *constraints, const lsext_ted *ted, const char *text,
                     GString *error)
{
    const lsext_system *ends[2];
    /* A host name may have a # of its own. */
    const char *mark = strrchr(text, '#');
    bool is_found = find_ends(ted, text, ends, error);
    if (is_found) {
        mark_down(constraints, pair_of(ends[0], ends[1]));
    } else if (mark) {
        char *pair = g_strndup(text, (gsize)(mark - text));
        is_found = find_ends(ted, pair, ends, error) &&
                   take_circuit_down(constraints, ends, mark + 1, error);
        g_free(pair);
    }
    if (is_found)
        g_string_truncate(error, 0);
    return is_found;
}

bool lsext_is_down(const lsext_constraints *constraints, const lsext_system *system)
{
    return constraints->down && lsext_map_get(constraints->down, pair_of(system, system));
}

bool lsext_is_link_down(const lsext_constraints *constraints, const lsext_link *link)
{
    const lsext_system *from = link->from->system, *to = link->to->system;
    return constraints->down &&
           (lsext_is_down(constraints, from) || lsext_is_down(constraints, to) ||
            lsext_map_get(constraints->down, pair_of(from, to)) ||
            lsext_map_get(constraints->down, key_of(link->circuit)));
}

bool lsext_has_te_constraints(const lsext_constraints *constraints)
{
    return constraints->mbps > 0 || constraints->over != LSEXT_ANY_LINK;
}

const char *lsext_unreachable_fad_text(lsext_arena *arena, const lsext_area *area, guint algorithm)
{
    LSEXT_EACH (const lsext_node, node, &area->nodes)
        LSEXT_FOR (const lsext_advertised_fad, advertised, node->fads)
            if (node->is_unreachable && advertised->fad.algorithm == algorithm)
                return lsext_printf(arena,
                                    "%s defines algorithm %u, but is cut off from the rest of %s, "
                                    "so its definition does not count",
                                    node->system->name, algorithm, area->name);
    return NULL;
}

bool lsext_is_algorithm_defined(lsext_arena *arena, const lsext_area_set *area_set, guint algorithm,
                                GString *error)
{
    if (algorithm == 0)
        return true;
    lsext_octet_set advertised = {0};
    LSEXT_EACH (const lsext_area, area, &area_set->areas)
        LSEXT_EACH (const lsext_algorithm, other, &area->algorithms)
            lsext_octet_set_add(&advertised, other->fad.algorithm);
    if (lsext_octet_set_has(&advertised, (guint8)algorithm))
        return true;
    const char *unreachable_fad = NULL;
    LSEXT_EACH (const lsext_area, area, &area_set->areas)
        unreachable_fad =
            unreachable_fad ? unreachable_fad : lsext_unreachable_fad_text(arena, area, algorithm);
    if (unreachable_fad)
        g_string_printf(error, "%s. This database has: 0", unreachable_fad);
    else
        g_string_printf(error, "No router defines algorithm %u in this database. It has: 0",
                        algorithm);
    for (guint number = LSEXT_FIRST_FLEX_ALGO; number <= G_MAXUINT8; number++)
        if (lsext_octet_set_has(&advertised, (guint8)number))
            g_string_append_printf(error, ", %u", number);
    return false;
}

const char *lsext_unknown_fad_text(lsext_arena *arena, const lsext_algorithm *algorithm)
{
    return lsext_printf(arena, "%s defines algorithm %u with %s, which lsext does not know",
                        algorithm->fad_originator->system->name, algorithm->fad.algorithm,
                        algorithm->unknown);
}

bool lsext_algo_topology_of(const lsext_constraints *constraints, const lsext_area *area,
                            lsext_algo_topology *topo)
{
    guint number = constraints->algorithm;
    const lsext_algorithm *algorithm = number ? lsext_find_algorithm(area, number) : NULL;
    *topo = (lsext_algo_topology){area, constraints->topology,
                                  algorithm && constraints->is_ip ? algorithm->ip : algorithm};
    return (!constraints->level || area->domain->level == constraints->level) &&
           (!number || (topo->algorithm && !topo->algorithm->unknown));
}
