/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The rule that the routers of a VTN can all reach each other within it. A VTN's topology is
 * what its Flex-Algo leaves after pruning (draft-zhu-lsr-isis-sr-vtn-flexalgo-05, 2). That it
 * should be connected is lsext's inference. */
#include "analysis/check/checks_private.h"
#include "graph/strong_components.h"

#define NAMES_SHOWN 4
#define PARTS_SHOWN 4

/* Nodes that all reach each other. */
typedef struct {
    bool is_in_doubt; /* has a node that may have links which the capture lacks */
    GQueue routers;   /* lsext_node */
} vtn_part;

typedef struct {
    lsext_algo_topology topo;
    lsext_arena arena;
    GArray *edges; /* lsext_directed_edge, between places in the area */
    GArray *stubs; /* the same from overloaded routers, where both directions carry the VTN */
} vtn_graph;

bool lsext_has_vtn_member(const lsext_algorithm *vtn, lsext_members members)
{
    LSEXT_FOR (const lsext_member, member, members)
        if (lsext_vtn_selects(vtn, member))
            return true;
    return false;
}

/* A router belongs to the VTN if it has a member for it. So does one with a SID for it, which is
 * meant to be reached there. */
static bool is_router_of(const lsext_algorithm *vtn, const lsext_node *node)
{
    if (node->is_unreachable)
        return false;
    if (lsext_lists_algorithm(vtn, node))
        LSEXT_FOR (const lsext_prefix, prefix, node->sids)
            if (prefix->algorithm == vtn->fad.algorithm && !prefix->is_readvertised)
                return true;
    return lsext_has_vtn_member(vtn, node->members);
}

/* As lsext_prune, with three differences. A link to an incomplete node need not pass the two-way
 * check. A link that has lost its reverse carries nothing. And a parent that only lacks its
 * member's colour still carries, since vtn-parent-union reports that cause. */
static bool carries(const lsext_algo_topology *topo, const lsext_link *link)
{
    lsext_prune_reason prune_reason = lsext_prune(topo, link);
    if (prune_reason == LSEXT_PRUNED_ONE_WAY && link->to->is_incomplete &&
        lsext_participates(topo->algorithm, link->from))
        prune_reason = lsext_prune_by_fad(topo->algorithm, link);
    if (lsext_is_half_down(link))
        return false;
    if (prune_reason == LSEXT_PRUNED_INCLUDE_ANY || prune_reason == LSEXT_PRUNED_INCLUDE_ALL)
        return lsext_has_vtn_member(topo->algorithm, link->members) &&
               !lsext_has_unread_colors(&link->attrs) &&
               !lsext_colors_overlap(&link->attrs.flex->colors, &topo->algorithm->colors);
    return prune_reason == LSEXT_KEPT;
}

bool lsext_link_carries_vtn(const lsext_algorithm *vtn, const lsext_link *link)
{
    return carries(&(lsext_algo_topology){vtn->area, LSEXT_ANY_TOPOLOGY, vtn}, link);
}

static bool carries_back(const lsext_algo_topology *topo, const lsext_link *link)
{
    lsext_links back = lsext_links_to(link->to, link->from);
    LSEXT_FOR (const lsext_link, other, back)
        if (carries(topo, other))
            return true;
    return link->to->is_incomplete;
}

static void add_edge(GArray *edges, const lsext_node *from, const lsext_node *to)
{
    lsext_directed_edge edge = {from->area_index, to->area_index};
    g_array_append_val(edges, edge);
}

static void add_edges(vtn_graph *state, const lsext_node *node)
{
    bool is_overloaded = lsext_is_overloaded(node, LSEXT_ANY_TOPOLOGY);
    LSEXT_FOR (const lsext_link, link, node->links) {
        if (link->to->area != node->area || !carries(&state->topo, link))
            continue;
        if (!is_overloaded)
            add_edge(state->edges, node, link->to);
        else if (carries_back(&state->topo, link))
            add_edge(state->stubs, node, link->to);
        if (link->to->is_incomplete && !is_overloaded)
            add_edge(state->edges, link->to, node);
    }
}

/* Numbers the strongly connected components, by place in the area. An overloaded router carries
 * no transit traffic, so it joins none together, but is put in the largest that it is next to. */
static guint *find_components(vtn_graph *state)
{
    const GQueue *nodes = &state->topo.area->nodes;
    LSEXT_EACH (const lsext_node, node, nodes)
        if (!node->is_unreachable)
            add_edges(state, node);
    guint *components = lsext_strong_components(&state->arena, nodes->length, state->edges);
    guint *sizes = lsext_alloc(&state->arena, nodes->length * sizeof *sizes);
    for (guint i = 0; i < nodes->length; i++)
        sizes[components[i]]++;
    for (guint i = 0; i < state->stubs->len; i++) {
        const lsext_directed_edge *stub = &g_array_index(state->stubs, lsext_directed_edge, i);
        guint *own = &components[stub->from], other = components[stub->to];
        if (*own == stub->from ? sizes[*own] <= sizes[other] : sizes[*own] < sizes[other]) {
            *own = other;
            sizes[other]++;
        }
    }
    return components;
}

static void describe_part(GString *text, const vtn_part *one)
{
    guint shown = 0;
    LSEXT_EACH (const lsext_node, router, &one->routers) {
        if (shown == NAMES_SHOWN) {
            g_string_append_printf(text, " and %u more", one->routers.length - shown);
            break;
        }
        g_string_append_printf(text, "%s%s", shown++ ? ", " : "", router->system->name);
    }
}

static void report(const lsext_area_set *area_set, const lsext_algorithm *vtn, const GQueue *parts,
                   lsext_findings *findings)
{
    GString *text = g_string_new(NULL);
    guint count = 0, in_doubt = 0;
    LSEXT_EACH (const vtn_part, one, parts) {
        in_doubt += one->is_in_doubt;
        if (++count <= PARTS_SHOWN) {
            g_string_append(text, text->len ? "; " : "");
            describe_part(text, one);
        }
    }
    /* A part whose nodes and neighbours are all known in full is cut off for certain. */
    lsext_finding *finding = lsext_add_finding(
        findings, LSEXT_CHECK_VTN_PARTITIONED, lsext_vtn_severity(area_set, in_doubt == count),
        "%s is split in %u: %s%s", lsext_vtn_text(&findings->arena, vtn), count,
        lsext_keep_string(&findings->arena, text), count > PARTS_SHOWN ? "; and others" : "");
    lsext_finding_set_routers(finding, vtn->fad.algorithm, NULL, NULL);
    LSEXT_EACH (const lsext_node, node, &vtn->area->nodes) {
        if (!is_router_of(vtn, node))
            continue;
        if (!lsext_has_vtn_member(vtn, node->members))
            lsext_finding_add_frames(findings, finding, &node->frames);
        LSEXT_FOR (const lsext_member, member, node->members)
            if (lsext_vtn_selects(vtn, member))
                lsext_finding_add_frames(findings, finding, &member->frames);
    }
}

/* RFC 9350, 13: a router that does not participate is pruned, so its members carry nothing. */
static void note_absent(const lsext_algorithm *vtn, const lsext_node *router,
                        lsext_findings *findings)
{
    lsext_finding *finding =
        lsext_add_finding(findings, LSEXT_CHECK_VTN_ROUTER_ABSENT, LSEXT_NOTE,
                          "%s has members in %s, but does not list its algorithm",
                          router->system->name, lsext_vtn_text(&findings->arena, vtn));
    lsext_finding_add_frames(findings, finding, &router->frames);
}

void lsext_check_partition(const lsext_area_set *area_set, const lsext_algorithm *vtn,
                           lsext_findings *findings)
{
    const GQueue *nodes = &vtn->area->nodes;
    vtn_graph state = {.topo = {vtn->area, LSEXT_ANY_TOPOLOGY, vtn},
                       .edges = g_array_new(FALSE, FALSE, sizeof(lsext_directed_edge)),
                       .stubs = g_array_new(FALSE, FALSE, sizeof(lsext_directed_edge))};
    const guint *components = find_components(&state);
    vtn_part *all = lsext_alloc(&state.arena, nodes->length * sizeof *all);
    GQueue parts = G_QUEUE_INIT;
    LSEXT_EACH (const lsext_node, node, nodes) {
        vtn_part *one = &all[components[node->area_index]];
        one->is_in_doubt |= node->is_incomplete;
        LSEXT_FOR (const lsext_link, link, node->links)
            one->is_in_doubt |= link->to->is_incomplete && link->to->is_in_db;
        if (!is_router_of(vtn, node))
            continue;
        if (!lsext_participates(vtn, node)) {
            note_absent(vtn, node, findings);
            continue;
        }
        if (one->routers.length == 0)
            lsext_push(&state.arena, &parts, one);
        lsext_push(&state.arena, &one->routers, node);
    }
    if (parts.length > 1)
        report(area_set, vtn, &parts, findings);
    g_array_unref(state.edges);
    g_array_unref(state.stubs);
    lsext_arena_clear(&state.arena);
}
