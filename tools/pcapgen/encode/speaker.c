/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "encode/speaker.h"

#include "encode/bgpls.h"

#define UPDATE_LIMITS "4096 octets, or 65535 with 'extended_messages: true'"

typedef struct {
    bool up;
    bool overloaded;
    uint64_t attached;
    GArray *prefixes[2]; /* Reach, by level */
} ToldNode;

/* In both, `neighbor` is NULL while withdrawn, and changes with a LAN's designated router. */
typedef struct {
    const End *neighbor;
    Buffer attribute;
    bool has_pseudonode;
} ToldLink;

typedef struct {
    const End *neighbor;
    uint32_t length;
} ToldQueue;

struct Speaker {
    const Encoder *encoder;
    BgpSession session;
    bool connected;
    ToldNode *nodes;
    ToldLink *links;
    ToldQueue *queues;
    Buffer nlri;
    Buffer attribute;
};

Speaker *speaker_new(const Encoder *encoder, unsigned number, Tcp *feed)
{
    Speaker *speaker = g_new0(Speaker, 1);
    speaker->encoder = encoder;
    speaker->nodes = g_new0(ToldNode, encoder->topology->nodes->len);
    speaker->links = g_new0(ToldLink, encoder->topology->end_count);
    speaker->queues = g_new0(ToldQueue, encoder->topology->queue_count);
    bgp_init(&speaker->session, encoder, number, feed);
    return speaker;
}

static void forget_nodes(Speaker *speaker)
{
    for (unsigned i = 0; i < speaker->encoder->topology->nodes->len; i++) {
        speaker->nodes[i].up = false;
        reach_list_clear(&speaker->nodes[i].prefixes[0]);
        reach_list_clear(&speaker->nodes[i].prefixes[1]);
    }
}

void speaker_free(Speaker *speaker)
{
    forget_nodes(speaker);
    for (unsigned i = 0; i < speaker->encoder->topology->end_count; i++)
        buffer_free(&speaker->links[i].attribute);
    g_free(speaker->nodes);
    g_free(speaker->links);
    g_free(speaker->queues);
    buffer_free(&speaker->nlri);
    buffer_free(&speaker->attribute);
    bgp_free(&speaker->session);
    g_free(speaker);
}

BgpSession *speaker_session(Speaker *speaker)
{
    return &speaker->session;
}

void speaker_connect(Speaker *speaker)
{
    bgp_open(&speaker->session, speaker->encoder->capture);
    speaker->connected = true;
}

void speaker_disconnect(Speaker *speaker)
{
    const Topology *topology = speaker->encoder->topology;
    bgp_close(&speaker->session);
    speaker->connected = false;
    forget_nodes(speaker);
    for (unsigned i = 0; i < topology->end_count; i++)
        speaker->links[i] = (ToldLink){.attribute = speaker->links[i].attribute};
    for (unsigned i = 0; i < topology->queue_count; i++)
        speaker->queues[i].neighbor = NULL;
}

bool speaker_is_connected(const Speaker *speaker)
{
    return speaker->connected;
}

static void send_node(Speaker *speaker, const Node *node, uint8_t pseudonode, unsigned levels,
                      bool announce)
{
    for (unsigned level = LEVEL_1; level <= LEVEL_2; level++) {
        if (!(levels & level))
            continue;
        buffer_reset(&speaker->attribute);
        if (!pseudonode)
            put_node_attribute(speaker->encoder, &speaker->attribute, node, level);
        put_node_nlri(speaker->encoder, buffer_reset(&speaker->nlri), node, pseudonode, level);
        if (!bgp_update(&speaker->session, &speaker->nlri, announce ? &speaker->attribute : NULL))
            fail_at(speaker->encoder->error, node->place,
                    "the definitions of node '%s' overfill a BGP UPDATE: " UPDATE_LIMITS,
                    node->name);
    }
}

static void send_prefix(Speaker *speaker, const Node *node, const Reach *reach, unsigned levels,
                        bool announce)
{
    put_prefix_attribute(speaker->encoder, buffer_reset(&speaker->attribute), reach);
    for (unsigned level = LEVEL_1; level <= LEVEL_2; level++) {
        if (!(levels & level))
            continue;
        put_prefix_nlri(speaker->encoder, buffer_reset(&speaker->nlri), node, &reach->to, level);
        bgp_update(&speaker->session, &speaker->nlri, announce ? &speaker->attribute : NULL);
    }
}

static void send_loopback_and_locators(Speaker *speaker, const Node *node)
{
    PrefixSid sids[MAX_PREFIX_SIDS];
    Reach loopback = node_loopback(node, sids);
    send_prefix(speaker, node, &loopback, node->levels, node->up);
    FOR_EACH (const Vtn, vtn, node->vtns) {
        Reach locator = node_locator_reach(node, vtn);
        if (node_has_sid(node, vtn, PLANE_SRV6))
            send_prefix(speaker, node, &locator, node->levels, node->up);
    }
}

static void update_prefixes(Speaker *speaker, const Node *node, unsigned level)
{
    GArray **told = &speaker->nodes[node->index].prefixes[level - 1];
    GArray *now = node->advertised[level - 1];
    if (*told == now)
        return;
    for (guint i = 0; i < reach_count(now); i++) {
        const Reach *old = reach_list_find(*told, &reach_at(now, i)->to);
        if (!old || !reach_equal(old, reach_at(now, i)))
            send_prefix(speaker, node, reach_at(now, i), level, true);
    }
    for (guint i = 0; i < reach_count(*told); i++) {
        if (!reach_list_find(now, &reach_at(*told, i)->to))
            send_prefix(speaker, node, reach_at(*told, i), level, false);
    }
    reach_list_clear(told);
    *told = now ? g_array_ref(now) : NULL;
}

static void update_router(Speaker *speaker, const Node *node)
{
    ToldNode *told = &speaker->nodes[node->index];
    if (told->up != node->up || (node->up && told->overloaded != node->overloaded))
        send_node(speaker, node, 0, node->levels, node->up);
    else if (node->up && told->attached != node->attached)
        send_node(speaker, node, 0, LEVEL_1, true);
    if (speaker->encoder->topology->bgp.full_export) {
        if (told->up != node->up)
            send_loopback_and_locators(speaker, node);
        update_prefixes(speaker, node, LEVEL_1);
        update_prefixes(speaker, node, LEVEL_2);
    }
    told->up = node->up;
    told->overloaded = node->overloaded;
    told->attached = node->attached;
}

void speaker_update_node(Speaker *speaker, const Node *node)
{
    update_router(speaker, node);
    FOR_EACH (const End, end, node->ends) {
        ToldLink *told = &speaker->links[end->index];
        bool designated = end->link->lan && end_is_up(end) && lan_designated(end->link) == end;
        if (told->has_pseudonode != designated)
            send_node(speaker, node, end->pseudonode, end->link->levels, designated);
        told->has_pseudonode = designated;
    }
}

/* One UPDATE for each level and topology. */
static void send_link(Speaker *speaker, LinkKey key, const Buffer *attribute)
{
    const Link *link = key.end->link;
    for (key.level = LEVEL_1; key.level <= LEVEL_2; key.level++) {
        for (unsigned i = 0; link->levels & key.level && i < link->topology_count; i++) {
            key.topology = link->topologies[i];
            put_link_nlri(speaker->encoder, buffer_reset(&speaker->nlri), &key);
            if (!bgp_update(&speaker->session, &speaker->nlri, attribute))
                fail_at(speaker->encoder->error, link->place,
                        "the members of link '%s' overfill a BGP UPDATE: " UPDATE_LIMITS,
                        link->name);
        }
    }
}

static void send_from_pseudonode(Speaker *speaker, const End *end, const End *designated,
                                 bool announce)
{
    if (!end->link->lan)
        return;
    put_pseudonode_link_attribute(buffer_reset(&speaker->attribute));
    send_link(speaker, (LinkKey){.end = end, .neighbor = designated, .from_pseudonode = true},
              announce ? &speaker->attribute : NULL);
}

static const End *present_neighbor(const End *end)
{
    if (!end_is_up(end))
        return NULL;
    return end->link->lan ? lan_designated(end->link) : end_peer(end);
}

void speaker_update_link(Speaker *speaker, const End *end)
{
    if (end->link->export_frozen)
        return;
    ToldLink *told = &speaker->links[end->index];
    const End *neighbor = present_neighbor(end);
    if (told->neighbor != neighbor) {
        if (told->neighbor) {
            send_link(speaker, (LinkKey){.end = end, .neighbor = told->neighbor}, NULL);
            send_from_pseudonode(speaker, end, told->neighbor, false);
        }
        if (neighbor)
            send_from_pseudonode(speaker, end, neighbor, true);
        told->neighbor = neighbor;
        buffer_reset(&told->attribute);
    }
    if (!neighbor)
        return;
    Buffer *attribute = buffer_reset(&speaker->attribute);
    put_link_attribute(speaker->encoder, attribute, end);
    if (attribute->length == told->attribute.length &&
        memcmp(attribute->data, told->attribute.data, attribute->length) == 0)
        return;
    put_bytes(buffer_reset(&told->attribute), attribute->data, attribute->length);
    send_link(speaker, (LinkKey){.end = end, .neighbor = neighbor}, attribute);
}

static void send_queue(Speaker *speaker, const Queue *queue, const End *neighbor, bool announce)
{
    put_queue_nlri(speaker->encoder, buffer_reset(&speaker->nlri), queue, neighbor);
    if (announce)
        put_queue_attribute(speaker->encoder, buffer_reset(&speaker->attribute), queue);
    bgp_update(&speaker->session, &speaker->nlri, announce ? &speaker->attribute : NULL);
}

/* Section 3 of the queue draft: the two switches, then the length and variation thresholds. */
void speaker_update_queue(Speaker *speaker, const Queue *queue)
{
    ToldQueue *told = &speaker->queues[queue->index];
    bool reportable = speaker->encoder->topology->bgp.report_queues &&
                      queue->end->link->report_queues && queue->length >= queue->length_threshold;
    const End *neighbor = reportable ? present_neighbor(queue->end) : NULL;
    uint32_t variation = MAX(queue->length, told->length) - MIN(queue->length, told->length);
    if (told->neighbor && told->neighbor != neighbor)
        send_queue(speaker, queue, told->neighbor, false);
    if (neighbor &&
        (told->neighbor != neighbor || variation >= MAX(queue->variation_threshold, 1))) {
        send_queue(speaker, queue, neighbor, true);
        told->length = queue->length;
    }
    told->neighbor = neighbor;
}
