/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finds the prefixes that come and go with their routers. In BGP-LS they are routes of their own,
 * which a speaker may send before or after the node's. So the events are swept in both directions,
 * from each router's going up or down, for as long as routers keep doing so with no pause. */
#include "analysis/events/events.h"

/* Where the sweep last met a router going up or down. */
typedef struct {
    lsext_transition transition; /* none once its prefixes have done something else */
    gint64 microseconds;
    guint burst;
} router_edge;

/* A run of events in which routers go up, or down, that has no pause of a second. */
typedef struct {
    guint number;
    gint64 end;
} burst;

typedef struct {
    const lsext_history *history;
    lsext_map *edges;
    burst bursts[LSEXT_DATABASES][2]; /* down, then up */
    lsext_arena arena;
} sweep_ctx;

static router_edge *edge_of(sweep_ctx *ctx, const lsext_event *event)
{
    return lsext_map_ensure(&ctx->arena, ctx->edges,
                            LSEXT_KEY(lsext_system_in(ctx->history, event)->id, event->database, 0),
                            sizeof(router_edge), NULL);
}

static bool is_within(gint64 then, const lsext_event *event, gint64 limit)
{
    return ABS(event->microseconds - then) < limit;
}

static bool belongs_to(const router_edge *edge, const burst *current, const lsext_event *event)
{
    /* A speaker's initial update takes as long as its table needs. */
    return edge->transition != LSEXT_NO_TRANSITION &&
           (edge->transition != LSEXT_ROUTER_DOWN) == event->has_new &&
           edge->burst == current->number && is_within(current->end, event, LSEXT_SECOND) &&
           (event->cause == LSEXT_BY_INITIAL_UPDATE ||
            is_within(edge->microseconds, event, LSEXT_MAX_INITIAL_FLOODING));
}

static void visit(sweep_ctx *ctx, lsext_event *event)
{
    burst *current = &ctx->bursts[event->database][event->has_new];
    if (event->transition == LSEXT_NO_TRANSITION) {
        if (!lsext_is_about_prefix(event) || (event->has_old && event->has_new))
            return;
        router_edge *edge = edge_of(ctx, event);
        if (!belongs_to(edge, current, event)) {
            edge->transition = LSEXT_NO_TRANSITION;
            return;
        }
        event->transition = edge->transition;
        event->is_in_doubt = false;
    }
    current->number += !is_within(current->end, event, LSEXT_SECOND);
    current->end = event->microseconds;
    if (event->kind == LSEXT_NODE_UP || event->kind == LSEXT_NODE_DOWN)
        *edge_of(ctx, event) =
            (router_edge){event->transition, event->microseconds, current->number};
}

void lsext_mark_prefix_transitions(const lsext_history *history, lsext_event_list order)
{
    for (guint backward = 0; backward < 2; backward++) {
        sweep_ctx ctx = {.history = history};
        ctx.edges = lsext_map_new(&ctx.arena);
        for (guint i = 0; i < order.count; i++)
            visit(&ctx, lsext_event_at(history, order.items[backward ? order.count - 1 - i : i]));
        lsext_arena_clear(&ctx.arena);
    }
}
