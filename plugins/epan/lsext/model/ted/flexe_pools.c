/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Adds up a system's FlexE interfaces and sub-links to each neighbour. A sub-link is a slice of an
 * interface (draft-zhu-ccamp-flexe-link-advertisement-01, 3). */
#include "model/data/plausible.h"
#include "model/ted/build_private.h"

typedef struct {
    lsext_flexe_pool *pool;
    bool lacks_maximum; /* one of its interfaces does */
    GQueue shares;      /* double, the bandwidth of each sub-link */
} pool_builder;

/* Sub-links on one port may each repeat its bandwidth
 * (draft-zl-lsr-igp-sub-interface-relationship-00, 1), so together they count for no more than it
 * has. */
static double share_of(lsext_ted_builder *builder, lsext_map *by_port, const lsext_circuit *sublink)
{
    const lsext_port *port = sublink->port;
    if (!port || !lsext_is_plausible(port->te.max))
        return sublink->te.max.mbps;
    double *taken =
        lsext_map_ensure(builder->scratch, by_port, LSEXT_KEY_IN(port, 0, 0), sizeof *taken, NULL);
    double share = MIN(sublink->te.max.mbps, port->te.max.mbps - *taken);
    *taken += share;
    return share;
}

static void add_sublink(lsext_ted_builder *builder, pool_builder *state, lsext_map *by_port,
                        const lsext_circuit *circuit)
{
    lsext_flexe_pool *pool = state->pool;
    if (!lsext_is_plausible(circuit->te.max))
        return;
    double share = share_of(builder, by_port, circuit);
    *LSEXT_APPEND(builder->scratch, &state->shares, double) = share;
    pool->sublinks += share;
    if (!pool->largest_sublink || circuit->te.max.mbps > pool->largest_sublink->te.max.mbps)
        pool->largest_sublink = circuit;
}

static void add_interface(pool_builder *state, const lsext_circuit *circuit)
{
    lsext_flexe_pool *pool = state->pool;
    const lsext_flexe *flexe = lsext_flexe_5g(circuit);
    state->lacks_maximum |= !lsext_is_plausible(circuit->te.max);
    pool->interfaces =
        lsext_bandwidth_if(!state->lacks_maximum, pool->interfaces.mbps + circuit->te.max.mbps);
    if (flexe)
        pool->free_slots += MIN(lsext_slots_mbps(flexe), circuit->te.max.mbps);
    if (!pool->first_interface)
        pool->first_interface = circuit;
}

static int order_shares(const void *a, const void *b)
{
    return LSEXT_COMPARE(*(const double *)a, *(const double *)b);
}

/* The small sub-links keep what they have, and the large ones divide the rest equally. */
static void find_sublink_limit(pool_builder *state)
{
    lsext_flexe_pool *pool = state->pool;
    double left = pool->interfaces.mbps;
    if (!lsext_exceeds(pool->sublinks, pool->interfaces))
        return;
    guint count = state->shares.length;
    lsext_sort_list(&state->shares, order_shares);
    LSEXT_EACH (const double, share, &state->shares) {
        pool->sublink_limit = left / count--;
        if (*share > pool->sublink_limit)
            return;
        left -= *share;
    }
}

void lsext_build_flexe_pools(lsext_ted_builder *builder)
{
    lsext_map *known = NULL; /* pool_builder by neighbour, and what is taken of each port */
    GQueue pools = G_QUEUE_INIT;
    LSEXT_EACH (lsext_circuit, circuit, &builder->system->circuits) {
        if (!circuit->flexe_sublink)
            continue;
        known = known ? known : lsext_map_new(builder->scratch);
        pool_builder *state = lsext_map_ensure(
            builder->scratch, known, LSEXT_KEY_IN(circuit->to, 0, 0), sizeof *state, &pools);
        if (!state->pool)
            state->pool = LSEXT_NEW(builder->arena, lsext_flexe_pool);
        circuit->flexe_pool = state->pool;
        add_sublink(builder, state, known, circuit);
    }
    if (!known)
        return;
    LSEXT_EACH (lsext_circuit, circuit, &builder->system->circuits) {
        pool_builder *state = lsext_map_get(known, LSEXT_KEY_IN(circuit->to, 0, 0));
        if (!state || circuit->flexe_sublink || !circuit->flexe.count)
            continue;
        circuit->flexe_pool = state->pool;
        add_interface(state, circuit);
    }
    LSEXT_EACH (pool_builder, state, &pools)
        find_sublink_limit(state);
}
