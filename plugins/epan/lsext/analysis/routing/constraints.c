/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/routing/constraints.h"

#include <string.h>

#include "analysis/routing/router_lookup.h"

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

static void mark_down(lsext_constraints *constraints, const lsext_system *a, const lsext_system *b)
{
    if (!constraints->down)
        constraints->down = lsext_map_new(constraints->arena);
    lsext_map_ensure(constraints->arena, constraints->down, pair_of(a, b), 1, NULL);
}

static bool lists_neighbor(const lsext_system *from, const lsext_system *to)
{
    LSEXT_EACH (const lsext_circuit, circuit, &from->circuits)
        if (circuit->to == to)
            return true;
    return false;
}

bool lsext_take_down(lsext_constraints *constraints, const lsext_ted *ted, const char *text,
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
    if (!far)
        return false;
    g_string_truncate(error, 0);
    mark_down(constraints, near, far);
    return true;
}

bool lsext_is_down(const lsext_constraints *constraints, const lsext_system *system)
{
    return constraints->down && lsext_map_get(constraints->down, pair_of(system, system));
}

bool lsext_is_link_down(const lsext_constraints *constraints, const lsext_system *from,
                        const lsext_system *to)
{
    return constraints->down &&
           (lsext_is_down(constraints, from) || lsext_is_down(constraints, to) ||
            lsext_map_get(constraints->down, pair_of(from, to)));
}

bool lsext_is_hypothetical(const lsext_constraints *constraints)
{
    return constraints->down || lsext_has_te_constraints(constraints);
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
    *topo = (lsext_algo_topology){area, constraints->topology,
                                  number ? lsext_find_algorithm(area, number) : NULL};
    return (!constraints->level || area->domain->level == constraints->level) &&
           (!number || (topo->algorithm && !topo->algorithm->unknown));
}
