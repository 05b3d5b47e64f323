/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "network/topology.h"

#include "base/buffer.h"

enum {
    FIRST_ROUTER_ID = 172U << 24 | 16 << 16,
    FIRST_SUBNET = 10 << 24,
    SUBNET_SIZE = 32,
};

void *topology_allocate(Topology *topology, size_t size)
{
    void *block = g_malloc0(size);
    g_ptr_array_add(topology->blocks, block);
    return block;
}

static GPtrArray *new_list(Topology *topology)
{
    GPtrArray *list = g_ptr_array_new();
    g_ptr_array_add(topology->lists, list);
    return list;
}

Topology *topology_new(void)
{
    Topology *topology = g_new0(Topology, 1);
    topology->isis = (IsisSettings){.enabled = true,
                                    .levels = LEVEL_2,
                                    .phys_encoding = PHYS_TLV,
                                    .lsp_mtu = 1492,
                                    .area = {3, {0x49, 0x00, 0x01}}};
    topology->bgp =
        (BgpSettings){.speaker_count = 1, .asn = 64512, .mss = 1440, .report_queues = true};
    topology->blocks = g_ptr_array_new_with_free_func(g_free);
    topology->lists = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    topology->nodes = new_list(topology);
    topology->ports = new_list(topology);
    topology->vtns = new_list(topology);
    topology->links = new_list(topology);
    topology->borders = new_list(topology);
    topology->timeline = g_array_new(FALSE, FALSE, sizeof(Change));
    return topology;
}

void topology_free(Topology *topology)
{
    if (!topology)
        return;
    FOR_EACH (Node, node, topology->nodes) {
        GArray *arrays[] = {node->topologies, node->prefixes,      node->carried[0],
                            node->carried[1], node->advertised[0], node->advertised[1]};
        for (size_t i = 0; i < G_N_ELEMENTS(arrays); i++) {
            if (arrays[i])
                g_array_unref(arrays[i]);
        }
    }
    g_array_unref(topology->timeline);
    g_ptr_array_unref(topology->lists);
    g_ptr_array_unref(topology->blocks);
    g_free(topology);
}

const char *topology_keep(Topology *topology, const char *text)
{
    char *copy = g_strdup(text);
    g_ptr_array_add(topology->blocks, copy);
    return copy;
}

/* So that node 12 reads 0000.0000.0012. */
static uint64_t decimal_digits(unsigned number)
{
    uint64_t digits = 0;
    for (unsigned shift = 0; number; shift += 4, number /= 10)
        digits |= (uint64_t)(number % 10) << shift;
    return digits;
}

Node *topology_add_node(Topology *topology, const char *name)
{
    unsigned number = topology->nodes->len + 1;
    Node *node = topology_allocate(topology, sizeof *node);
    *node = (Node){.name = topology_keep(topology, name),
                   .index = number - 1,
                   .router_id = FIRST_ROUTER_ID + number,
                   .sid = number,
                   .phys_encoding = topology->isis.phys_encoding,
                   .area = topology->isis.area,
                   .srgb = topology->isis.srgb,
                   .up = true,
                   .topologies = g_array_new(FALSE, FALSE, sizeof(uint16_t)),
                   .ends = new_list(topology),
                   .ports = new_list(topology),
                   .vtns = new_list(topology),
                   .defined_vtns = new_list(topology)};
    store(node->system_id, decimal_digits(number), 6);
    g_ptr_array_add(topology->nodes, node);
    return node;
}

Port *topology_add_port(Topology *topology, Node *node)
{
    Port *port = topology_allocate(topology, sizeof *port);
    *port = (Port){.node = node, .bandwidth = 100 * GIGABIT, .subinterfaces = new_list(topology)};
    g_ptr_array_add(node->ports, port);
    g_ptr_array_add(topology->ports, port);
    return port;
}

Vtn *topology_add_vtn(Topology *topology)
{
    unsigned index = topology->vtns->len;
    Vtn *vtn = topology_allocate(topology, sizeof *vtn);
    *vtn = (Vtn){.algorithm = 128 + index,
                 .priority = 128,
                 .planes = PLANE_MPLS | PLANE_SRV6,
                 .srv6_block = {0xfc, 0, 0, index + 1}};
    vtn_set_color(vtn, index + 1);
    g_ptr_array_add(topology->vtns, vtn);
    return vtn;
}

Link *topology_add_link(Topology *topology, Node *const *nodes, Port *const *ports, unsigned count)
{
    Link *link = topology_allocate(topology, sizeof *link + count * sizeof(End));
    *link = (Link){.end_count = count,
                   .ends = (End *)(link + 1),
                   .lan = count > 2,
                   .up = true,
                   .report_queues = true,
                   .levels = topology->isis.levels,
                   .topology_count = 1,
                   .bandwidth = 100 * GIGABIT,
                   .members = new_list(topology)};
    g_ptr_array_add(topology->links, link);
    for (unsigned i = 0; i < count; i++) {
        End *end = &link->ends[i];
        *end = (End){.link = link,
                     .node = nodes[i],
                     .port = ports ? ports[i] : NULL,
                     .index = topology->end_count++,
                     .position = i,
                     .metric = 10,
                     .ipv4 = FIRST_SUBNET + SUBNET_SIZE * topology->links->len + i + 1,
                     .queues = new_list(topology)};
        g_ptr_array_add(end->node->ends, end);
        if (end->port)
            g_ptr_array_add(end->port->subinterfaces, end);
    }
    return link;
}

Member *topology_add_member(Topology *topology, Link *link, Vtn *vtn)
{
    Member *member =
        topology_allocate(topology, sizeof *member + link->end_count * sizeof(MemberEnd));
    member->ends = (MemberEnd *)(member + 1);
    member->vtn = vtn;
    if (vtn) {
        member->colors = colors_of(vtn->color);
        link->exclusive = true;
    }
    g_ptr_array_add(link->members, member);
    return member;
}

Queue *topology_add_queue(Topology *topology, End *end)
{
    Queue *queue = topology_allocate(topology, sizeof *queue);
    *queue = (Queue){.end = end,
                     .index = topology->queue_count++,
                     .id = end->queues->len + 1,
                     .depth = 1000,
                     .length_threshold = topology->bgp.length_threshold,
                     .variation_threshold = topology->bgp.variation_threshold};
    g_ptr_array_add(end->queues, queue);
    return queue;
}

void node_join_vtn(Node *node, Vtn *vtn)
{
    if (g_ptr_array_find(node->vtns, vtn, NULL))
        return;
    g_ptr_array_add(node->vtns, vtn);
    if (!vtn->has_definers)
        g_ptr_array_add(node->defined_vtns, vtn);
}

void vtn_set_color(Vtn *vtn, uint8_t color)
{
    vtn->color = color;
    vtn->definition.colors[RULE_INCLUDE_ANY] = colors_of(color);
}

void link_make_flexe(Topology *topology, Link *link, uint32_t group, uint32_t phys)
{
    link->flexe_group = group;
    link->flexe_phys = phys;
    link->flexe_sublinks = new_list(topology);
    link->bandwidth = phys * SLOTS_PER_PHY * SLOT_BANDWIDTH;
}

void link_make_sublink(Link *link, Link *parent, uint32_t slots)
{
    link->flexe_parent = parent;
    link->slots = slots;
    g_ptr_array_add(parent->flexe_sublinks, link);
}

unsigned node_levels(const Topology *topology, const Node *node)
{
    unsigned levels = 0;
    FOR_EACH (const End, end, node->ends)
        levels |= end->link->levels;
    return levels ? levels : topology->isis.levels;
}

bool node_is_in_topology(const Node *node, uint16_t id)
{
    FOR_EACH (const End, end, node->ends) {
        if (link_is_in_topology(end->link, id))
            return true;
    }
    return id == 0 && node->ends->len == 0;
}

bool link_is_in_topology(const Link *link, uint16_t id)
{
    for (unsigned i = 0; i < link->topology_count; i++) {
        if (link->topologies[i] == id)
            return true;
    }
    return false;
}

bool end_is_up(const End *end)
{
    const Link *link = end->link;
    unsigned routers = 0;
    for (unsigned i = 0; i < link->end_count; i++)
        routers += link->ends[i].node->up;
    return link->up && end->node->up && routers >= 2 &&
           (!link->flexe_parent || link->flexe_parent->up);
}

bool end_is_up_at_end(const End *end)
{
    const Link *link = end->link;
    for (unsigned i = 0; i < link->end_count; i++) {
        if (!link->ends[i].node->up_at_end)
            return false;
    }
    return link->up_at_end && (!link->flexe_parent || link->flexe_parent->up_at_end);
}

const End *end_peer(const End *end)
{
    return end->link->lan ? NULL : &end->link->ends[1 - end->position];
}

const End *lan_designated(const Link *link)
{
    for (unsigned i = 0; i < link->end_count; i++) {
        if (link->ends[i].node->up)
            return &link->ends[i];
    }
    return link->ends;
}

void end_neighbor(const End *end, uint8_t id[7])
{
    const End *neighbor = end->link->lan ? lan_designated(end->link) : end_peer(end);
    memcpy(id, neighbor->node->system_id, 6);
    id[6] = neighbor->pseudonode;
}

/* A sub-interface has no figures of its own, which is the problem that its draft sets out. */
double end_bandwidth(const End *end)
{
    if (end->port)
        return end->port->bandwidth;
    return end->link->flexe_parent ? end->link->slots * SLOT_BANDWIDTH : end->link->bandwidth;
}

double end_used(const End *end)
{
    return end->port ? end->port->used : end->used;
}

int64_t flexe_free_slots(const Link *link)
{
    int64_t slots = (int64_t)link->flexe_phys * SLOTS_PER_PHY - link->slots;
    FOR_EACH (const Link, sublink, link->flexe_sublinks)
        slots -= sublink->up ? sublink->slots : 0;
    return slots;
}

unsigned member_planes(const Member *member)
{
    return member->vtn ? member->vtn->planes : PLANE_MPLS;
}

static unsigned neighbor_number(const End *end, const End *lan_neighbor)
{
    return lan_neighbor ? lan_neighbor->position - (lan_neighbor->position > end->position) : 0;
}

uint32_t member_label(const Member *member, const End *end, const End *lan_neighbor)
{
    return member->ends[end->position].label + neighbor_number(end, lan_neighbor);
}

void member_srv6_sid(const Member *member, const End *end, const End *lan_neighbor, uint8_t sid[16])
{
    memcpy(sid, member->ends[end->position].srv6_sid, 16);
    store(sid + 8, (sid[8] << 8 | sid[9]) + neighbor_number(end, lan_neighbor), 2);
}

Colors end_colors(const End *end)
{
    Colors all = end->link->colors;
    FOR_EACH (const Member, member, end->link->members) {
        if (!member->ends[end->position].absent)
            colors_add(&all, &member->colors);
    }
    return all;
}

void node_locator(const Node *node, const Vtn *vtn, uint8_t locator[16])
{
    memset(locator, 0, 16);
    memcpy(locator, vtn->srv6_block, 4);
    store(locator + 4, node->sid, 4);
}

bool node_has_sid(const Node *node, const Vtn *vtn, unsigned plane)
{
    return vtn->planes & plane && !(node->wrong_sid.vtn == vtn && node->wrong_sid.absent);
}

uint32_t node_sid_index(const Node *node, const Vtn *vtn)
{
    return node->wrong_sid.vtn == vtn ? node->wrong_sid.index : vtn->sid_offset + node->sid;
}

bool node_has_srv6(const Node *node)
{
    FOR_EACH (const Vtn, vtn, node->vtns) {
        if (vtn->planes & PLANE_SRV6)
            return true;
    }
    return false;
}

bool node_is_multi_topology(const Node *node)
{
    const GArray *topologies = node->topologies;
    return topologies->len && g_array_index(topologies, uint16_t, topologies->len - 1);
}

bool node_is_attached(const Node *node, unsigned level, uint16_t topology)
{
    for (guint i = 0; level == LEVEL_1 && i < node->topologies->len; i++) {
        if (g_array_index(node->topologies, uint16_t, i) == topology)
            return node->attached >> i & 1;
    }
    return false;
}

bool area_equal(const Area *a, const Area *b)
{
    return a->length == b->length && memcmp(a->octets, b->octets, a->length) == 0;
}

Colors colors_of(unsigned color)
{
    Colors colors = {0};
    colors.words[color / 32] = 1U << color % 32;
    return colors;
}

void colors_add(Colors *colors, const Colors *more)
{
    for (size_t i = 0; i < G_N_ELEMENTS(colors->words); i++)
        colors->words[i] |= more->words[i];
}

unsigned colors_word_count(const Colors *colors)
{
    unsigned count = G_N_ELEMENTS(colors->words);
    while (count && !colors->words[count - 1])
        count--;
    return count;
}
