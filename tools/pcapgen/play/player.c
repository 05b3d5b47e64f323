/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "play/player.h"

#include "encode/speaker.h"
#include "network/reach.h"
#include "route/borders.h"

enum {
    KEEPALIVE_SECONDS = 60,
    REFRESH_SECONDS = 900
};

struct Player {
    Topology *topology;
    const Encoder *encoder;
    Isis *isis;
    Speaker *speakers[MAX_SPEAKERS];
    unsigned speaker_count;
    Tcp bmp_feed;
    GPtrArray *touched; /* Node whose advertisements may have changed */
    bool *is_touched;
    bool routes_stale; /* the borders have not yet heard of some change */
    int64_t timer_seconds;
};

static void touch_node(Player *player, Node *node)
{
    if (!player->is_touched[node->index])
        g_ptr_array_add(player->touched, node);
    player->is_touched[node->index] = true;
}

static void touch_link(Player *player, const Link *link)
{
    for (unsigned i = 0; i < link->end_count; i++)
        touch_node(player, link->ends[i].node);
}

static void touch_all(Player *player)
{
    FOR_EACH (Node, node, player->topology->nodes)
        touch_node(player, node);
}

Player *player_new(Topology *topology, const Encoder *encoder)
{
    Player *player = g_new(Player, 1);
    *player = (Player){.topology = topology,
                       .encoder = encoder,
                       .isis = topology->isis.enabled ? isis_new(encoder) : NULL,
                       .speaker_count = topology->bgp.enabled ? topology->bgp.speaker_count : 0,
                       .routes_stale = true,
                       .touched = g_ptr_array_new(),
                       .is_touched = g_new0(bool, topology->nodes->len)};
    for (unsigned i = 0; i < player->speaker_count; i++)
        player->speakers[i] = speaker_new(encoder, i, &player->bmp_feed);
    touch_all(player);
    return player;
}

void player_free(Player *player)
{
    if (player->isis)
        isis_free(player->isis);
    for (unsigned i = 0; i < player->speaker_count; i++)
        speaker_free(player->speakers[i]);
    tcp_free(&player->bmp_feed);
    g_ptr_array_unref(player->touched);
    g_free(player->is_touched);
    g_free(player);
}

Isis *player_isis(Player *player)
{
    return player->isis;
}

static void apply_to_node(Player *player, Node *node, const Change *change)
{
    touch_node(player, node);
    if (change->kind == CHANGE_NODE_OVERLOAD) {
        node->overloaded = change->value != 0;
        return;
    }
    if (change->kind == CHANGE_NODE_ATTACHMENT) {
        node->border.never_attached = change->value == 0;
        return;
    }
    node->up = change->value != 0;
    FOR_EACH (const End, end, node->ends)
        touch_link(player, end->link);
}

static void apply_to_link(Player *player, Link *link, const Change *change)
{
    if (change->kind == CHANGE_LINK_STATE)
        link->up = change->value != 0;
    else if (change->kind == CHANGE_LINK_SLOTS)
        link->slots = (uint32_t)change->value;
    else if (change->kind == CHANGE_LINK_REPORTING)
        link->report_queues = change->value != 0;
    else
        link->export_frozen = change->value != 0;
    touch_link(player, link);
}

static void apply_to_end(Player *player, End *end, const Change *change)
{
    if (change->kind == CHANGE_END_USED)
        end->used = change->value;
    else if (change->kind == CHANGE_END_METRIC)
        end->metric = (uint32_t)change->value;
    else if (change->kind == CHANGE_END_TE_METRIC)
        end->te_metric = (uint32_t)change->value;
    else
        end->delay = (uint32_t)change->value;
    touch_node(player, end->node);
}

static void apply_to_border(const BorderEdit *edit)
{
    Border *border = &edit->node->border;
    for (size_t i = 0; i < G_N_ELEMENTS(border->into); i++) {
        if (edit->into[i])
            border->into[i] = edit->into[i];
    }
    if (edit->summaries)
        border->summaries = edit->summaries;
}

/* Timelines are full of these, and they spare the borders an SPF. */
static bool is_measurement(const Change *change)
{
    return change->kind == CHANGE_END_USED || change->kind == CHANGE_PORT_USED ||
           change->kind == CHANGE_QUEUE_LENGTH;
}

void player_apply(Player *player, const Change *change)
{
    player->routes_stale |= !is_measurement(change);
    switch (change->kind) {
    case CHANGE_NODE_STATE:
    case CHANGE_NODE_OVERLOAD:
    case CHANGE_NODE_ATTACHMENT:
        apply_to_node(player, change->target, change);
        break;
    case CHANGE_PREFIXES:
        prefix_edit_apply(change->target, change->place, player->encoder->error);
        touch_node(player, ((PrefixEdit *)change->target)->node);
        break;
    case CHANGE_BORDER:
        apply_to_border(change->target);
        break;
    case CHANGE_LINK_STATE:
    case CHANGE_LINK_SLOTS:
    case CHANGE_LINK_REPORTING:
    case CHANGE_LINK_EXPORT_FROZEN:
        apply_to_link(player, change->target, change);
        break;
    case CHANGE_END_USED:
    case CHANGE_END_METRIC:
    case CHANGE_END_TE_METRIC:
    case CHANGE_END_DELAY:
        apply_to_end(player, change->target, change);
        break;
    case CHANGE_PORT_USED:
        ((Port *)change->target)->used = change->value;
        touch_node(player, ((Port *)change->target)->node);
        break;
    case CHANGE_QUEUE_LENGTH:
        ((Queue *)change->target)->length = (uint32_t)change->value;
        touch_node(player, ((Queue *)change->target)->end->node);
        break;
    case CHANGE_REPORTING:
        player->topology->bgp.report_queues = change->value != 0;
        touch_all(player);
        break;
    case CHANGE_SESSION_STATE:
        ((SessionState *)change->target)->down = change->value == 0;
        ((SessionState *)change->target)->interrupted |= change->value == 0;
        break;
    case CHANGE_NOTHING:
        break;
    }
}

static void speak(Speaker *speaker, const GPtrArray *nodes)
{
    FOR_EACH (const Node, node, nodes)
        speaker_update_node(speaker, node);
    FOR_EACH (const Node, node, nodes) {
        FOR_EACH (const End, end, node->ends)
            speaker_update_link(speaker, end);
    }
    FOR_EACH (const Node, node, nodes) {
        FOR_EACH (const End, end, node->ends) {
            FOR_EACH (const Queue, queue, end->queues)
                speaker_update_queue(speaker, queue);
        }
    }
}

static void export_news(Player *player, Speaker *speaker, SessionState *state)
{
    if (state->interrupted && speaker_is_connected(speaker))
        speaker_disconnect(speaker);
    state->interrupted = false;
    if (state->down)
        return;
    if (speaker_is_connected(speaker)) {
        speak(speaker, player->touched);
    } else {
        speaker_connect(speaker);
        speak(speaker, player->topology->nodes);
        bgp_end_of_rib(speaker_session(speaker));
    }
    tcp_settle(speaker_session(speaker)->tcp);
}

/* The borders speak after the routers whose news they pass on. */
static void touch_borders(Player *player)
{
    GPtrArray *changed = g_ptr_array_new();
    borders_update(player->topology, changed);
    FOR_EACH (Node, node, changed)
        touch_node(player, node);
    g_ptr_array_unref(changed);
    player->routes_stale = false;
}

void player_advertise(Player *player)
{
    if (player->routes_stale && player->topology->borders->len)
        touch_borders(player);
    FOR_EACH (Node, node, player->touched) {
        node_update_advertised(node);
        if (player->isis && !*player->encoder->error)
            isis_update(player->isis, node, false);
        player->is_touched[node->index] = false;
    }
    for (unsigned i = 0; i < player->speaker_count; i++)
        export_news(player, player->speakers[i], &player->topology->bgp.sessions[i]);
    g_ptr_array_set_size(player->touched, 0);
}

static void run_timers(Player *player)
{
    if (player->isis && !player->topology->isis.long_lived &&
        player->timer_seconds % REFRESH_SECONDS == 0) {
        FOR_EACH (const Node, node, player->topology->nodes)
            isis_update(player->isis, node, true);
    }
    for (unsigned i = 0; i < player->speaker_count; i++) {
        if (speaker_is_connected(player->speakers[i])) {
            bgp_keep_alive(speaker_session(player->speakers[i]));
            tcp_settle(speaker_session(player->speakers[i])->tcp);
        }
    }
}

void player_wait_until(Player *player, int64_t microseconds)
{
    while ((player->timer_seconds + KEEPALIVE_SECONDS) * G_USEC_PER_SEC <= microseconds) {
        player->timer_seconds += KEEPALIVE_SECONDS;
        capture_wait_until(player->encoder->capture, player->timer_seconds * G_USEC_PER_SEC);
        run_timers(player);
    }
    capture_wait_until(player->encoder->capture, microseconds);
}
