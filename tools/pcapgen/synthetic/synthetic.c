/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The routers form a ring that carries two VTNs. Within each region of the ring, random pairs also
 * share a FlexE link and a sub-link, or two sub-interfaces. So each router's LSP is one fragment,
 * but for its prefixes.
 */
#include "synthetic/synthetic.h"

#include "encode/speaker.h"
#include "play/player.h"

enum {
    REGION_SIZE = 8,
    QUEUES_PER_END = 2,
    PROGRESS_STEP = 1 << 16
};
/* The churn is over before any LSP needs refreshing. */
static const int64_t LONGEST_CHURN = (int64_t)600 * G_USEC_PER_SEC;
static const int64_t LONGEST_GAP = 1000;
/* Ten years, which keeps the clock within a pcap file's 31 bits. */
static const double LONGEST_SPACED_CHURN = 10 * 365 * 24 * 3600e6;

typedef struct {
    const Synthetic *request;
    Topology *topology;
    GRand *random;
    uint64_t turns; /* that routers have had */
    Link *flapping; /* down until the next update */
} Network;

static unsigned random_below(Network *network, unsigned limit)
{
    return (unsigned)((uint64_t)g_rand_int(network->random) * limit >> 32);
}

/* With neither of the others, the capture is a session with only the NLRIs that change. */
static bool is_bare_session(const Synthetic *request)
{
    return !request->isis && !request->full_export;
}

static void add_ring_link(Network *network, Node *const *pair)
{
    Topology *topology = network->topology;
    Link *link = topology_add_link(topology, pair, NULL, 2);
    FOR_EACH (Vtn, vtn, topology->vtns)
        topology_add_member(topology, link, vtn)->bandwidth = 20 * GIGABIT;
    for (unsigned i = 0; is_bare_session(network->request) && i < 2 * QUEUES_PER_END; i++)
        topology_add_queue(topology, &link->ends[i % 2])->precedence = i / 2;
}

static void add_chords(Network *network, Node *const *pair)
{
    Topology *topology = network->topology;
    bool flexe = random_below(network, 2);
    Port *ports[2] = {0};
    for (unsigned i = 0; i < 2; i++) {
        pair[i]->phys_encoding = random_below(network, 2) ? PHYS_TLV : PHYS_SUBTLV;
        if (!flexe && !network->request->plain)
            ports[i] = topology_add_port(topology, pair[i]);
    }
    Link *first = topology_add_link(topology, pair, ports, 2);
    Link *second = topology_add_link(topology, pair, ports, 2);
    if (flexe && !network->request->plain) {
        link_make_flexe(topology, first, topology->links->len / 2, 2);
        link_make_sublink(second, first, SLOTS_PER_PHY);
    }
}

static void add_vtn(Topology *topology, uint8_t color, unsigned plane)
{
    Vtn *vtn = topology_add_vtn(topology);
    vtn_set_color(vtn, color);
    vtn->planes = plane;
    vtn->has_definers = true;
    for (unsigned i = 0; i < MIN_SYNTHETIC_NODES; i++)
        g_ptr_array_add(((Node *)topology->nodes->pdata[i])->defined_vtns, vtn);
}

static void pair_at_random(Network *network, Node *const *region, unsigned count)
{
    Node *unpaired[REGION_SIZE];
    for (unsigned i = 0; i < count; i++)
        unpaired[i] = region[i];
    while (count >= 2) {
        Node *pair[2];
        for (unsigned i = 0; i < 2; i++) {
            unsigned pick = random_below(network, count);
            pair[i] = unpaired[pick];
            unpaired[pick] = unpaired[--count];
        }
        add_chords(network, pair);
    }
}

/* Nothing here is random, so that the rest of the network is the same with and without them. */
static void add_prefixes(Node *node, unsigned count)
{
    unsigned ipv6_count = count / 4;
    unsigned ipv4_count = count - ipv6_count;
    Prefix ipv4 = prefix_of_ipv4(32U << 24, 28);
    Prefix ipv6 = {.ipv6 = true, .octets = {0x20, 0x01, 0x0d, 0xb8}, .length = 64};
    prefix_advance(&ipv4, node->index * ipv4_count);
    prefix_advance(&ipv6, node->index * ipv6_count);
    node->prefixes = g_array_sized_new(FALSE, FALSE, sizeof(OwnPrefix), count);
    for (unsigned i = 0; i < count; i++) {
        Prefix *next = i < ipv4_count ? &ipv4 : &ipv6;
        OwnPrefix own = {.to.prefix = *next, .up = true, .levels = LEVEL_2, .metric = 10};
        g_array_append_val(node->prefixes, own);
        prefix_advance(next, 1);
    }
}

static void build(Network *network)
{
    Topology *topology = network->topology;
    unsigned count = network->request->nodes;
    for (unsigned i = 0; i < count; i++) {
        char name[16];
        g_snprintf(name, sizeof name, "r%u", i + 1);
        Node *node = topology_add_node(topology, name);
        if (network->request->prefixes)
            add_prefixes(node, network->request->prefixes);
    }
    if (!network->request->plain) {
        add_vtn(topology, 1, PLANE_MPLS);
        add_vtn(topology, 33, PLANE_SRV6);
    }
    Node **nodes = (Node **)topology->nodes->pdata;
    for (unsigned i = 0; i < count; i++)
        add_ring_link(network, (Node *[]){nodes[i], nodes[(i + 1) % count]});
    for (unsigned first = 0; first < count; first += REGION_SIZE)
        pair_at_random(network, nodes + first, MIN(REGION_SIZE, count - first));
}

/* Any of `limit` values but the present one, so that every change is news. */
static unsigned random_other(Network *network, unsigned present, unsigned limit)
{
    return (present + 1 + random_below(network, limit - 1)) % limit;
}

static const Node *next_router(Network *network)
{
    return network->topology->nodes->pdata[network->turns++ % network->request->nodes];
}

static End *some_end(Network *network, const Node *node)
{
    return node->ends->pdata[random_below(network, node->ends->len)];
}

static Change change_of_load_or_metric(Network *network, End *end)
{
    int percent = network->request->metric_percent;
    if (percent < 0 ? random_below(network, 8) == 0 : (int)random_below(network, 100) < percent)
        return (Change){.kind = CHANGE_END_METRIC,
                        .target = end,
                        .value = 1 + random_other(network, end->metric - 1, 100)};
    double used = GIGABIT * random_other(network, (unsigned)(end_used(end) / GIGABIT), 100);
    if (end->port)
        return (Change){.kind = CHANGE_PORT_USED, .target = end->port, .value = used};
    return (Change){.kind = CHANGE_END_USED, .target = end, .value = used};
}

/* A link that fails is back with the next update, so the ring is never cut in two. */
static Change next_change(Network *network, bool last)
{
    if (network->flapping)
        return (Change){.kind = CHANGE_LINK_STATE,
                        .target = g_steal_pointer(&network->flapping),
                        .value = true};
    End *end = some_end(network, next_router(network));
    unsigned percent = network->request->flap_percent;
    if (!percent || last || random_below(network, 100) >= percent)
        return change_of_load_or_metric(network, end);
    network->flapping = end->link;
    return (Change){.kind = CHANGE_LINK_STATE, .target = end->link, .value = false};
}

/* Lengths stay within the depth; an empty queue is under the threshold and so withdrawn. */
static Queue *change_some_queue(Network *network, const Node *node)
{
    const End *ring_end = node->ends->pdata[random_below(network, 2)];
    const GPtrArray *queues = ring_end->queues;
    Queue *queue = queues->pdata[random_below(network, queues->len)];
    bool drains = queue->length && random_below(network, 16) == 0;
    queue->length = drains ? 0 : 1 + random_other(network, MAX(queue->length, 1) - 1, queue->depth);
    return queue;
}

static int64_t time_of(const Synthetic *request, uint64_t update)
{
    if (request->interval)
        return G_USEC_PER_SEC + (int64_t)(update + 1) * request->interval;
    return G_USEC_PER_SEC +
           (int64_t)update * MIN(LONGEST_GAP, LONGEST_CHURN / (int64_t)request->updates);
}

static void count_update(const Synthetic *request, uint64_t done)
{
    if (request->progress && (done % PROGRESS_STEP == 0 || done == request->updates))
        request->progress(done, request->updates);
}

/* The player only keeps the network's state here: it is never asked to advertise. */
static void play_bare_session(Network *network, Player *player, const Encoder *encoder)
{
    const Synthetic *request = network->request;
    Speaker *speaker = speaker_new(encoder, 0, NULL);
    speaker_connect(speaker);
    for (uint64_t i = 0; i < request->updates && !capture_has_failed(encoder->capture); i++) {
        capture_wait_until(encoder->capture, time_of(request, i));
        const Node *node = next_router(network);
        if (request->plain) {
            End *end = some_end(network, node);
            Change change = change_of_load_or_metric(network, end);
            player_apply(player, &change);
            speaker_update_link(speaker, end);
        } else {
            speaker_update_queue(speaker, change_some_queue(network, node));
        }
        count_update(request, i + 1);
    }
    tcp_settle(speaker_session(speaker)->tcp);
    speaker_free(speaker);
}

/* Routers take turns, as they do when each reports its measurements on a timer. */
static void play_network(Network *network, Player *player, const Encoder *encoder)
{
    const Synthetic *request = network->request;
    player_advertise(player);
    for (uint64_t i = 0;
         i < request->updates && !*encoder->error && !capture_has_failed(encoder->capture); i++) {
        player_wait_until(player, time_of(request, i));
        Change change = next_change(network, i + 1 == request->updates);
        player_apply(player, &change);
        player_advertise(player);
        count_update(request, i + 1);
    }
}

bool synthetic_check_interval(const Synthetic *synthetic, GError **error)
{
    uint64_t round =
        MIN(synthetic->updates, (uint64_t)synthetic->nodes * (synthetic->flap_percent ? 2 : 1));
    int64_t longest = (int64_t)(LONGEST_LIFETIME - 2) * G_USEC_PER_SEC / (int64_t)MAX(round, 1);
    if (synthetic->isis && synthetic->interval > longest)
        return fail(error,
                    "an LSP would expire before its router's turn; --interval can be at most "
                    "%" G_GINT64_FORMAT "ms",
                    (gint64)(longest / 1000));
    if ((double)synthetic->interval * (double)synthetic->updates > LONGEST_SPACED_CHURN)
        return fail(error, "--updates times --interval is more than ten years");
    return true;
}

bool synthesize(const Synthetic *synthetic, const Options *options, Capture *capture,
                GError **error)
{
    Topology *topology = topology_new();
    Network network = {.request = synthetic,
                       .topology = topology,
                       .random = g_rand_new_with_seed(synthetic->seed)};
    topology->isis.enabled = synthetic->isis;
    topology->isis.long_lived = synthetic->interval > 0;
    topology->bgp.enabled = topology->bgp.full_export = synthetic->full_export;
    topology->bgp.length_threshold = 1;
    build(&network);
    if (topology_complete(topology, error)) {
        Encoder encoder = {topology, options, {0}, capture, error};
        Player *player = player_new(topology, &encoder);
        (is_bare_session(synthetic) ? play_bare_session : play_network)(&network, player, &encoder);
        player_free(player);
    }
    g_rand_free(network.random);
    topology_free(topology);
    return !*error;
}
