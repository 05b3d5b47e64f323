/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "route/spf.h"

enum {
    MAX_LINK_METRIC = 0xffffff
};

typedef struct {
    uint64_t distance;
    const Node *node;
} Candidate;

static bool pass_color_rules(const End *end, const Colors *any, const Colors *all,
                             const Colors *exclude)
{
    Colors colors = end_colors(end);
    bool has_any = !colors_word_count(any);
    for (size_t i = 0; i < G_N_ELEMENTS(colors.words); i++) {
        if (colors.words[i] & exclude->words[i] || ~colors.words[i] & all->words[i])
            return false;
        has_any |= (colors.words[i] & any->words[i]) != 0;
    }
    return has_any;
}

static bool share_srlg(const Srlgs *a, const Srlgs *b)
{
    for (unsigned i = 0; i < a->count; i++) {
        for (unsigned j = 0; j < b->count; j++) {
            if (a->values[i] == b->values[j])
                return true;
        }
    }
    return false;
}

/* RFC 9350, 13, with the rules that RFC 9843 and RFC 9917 add. */
static bool is_kept(const Vtn *vtn, const End *from, const End *to)
{
    const Definition *definition = &vtn->definition;
    const Colors *rules = definition->colors;
    return g_ptr_array_find(to->node->vtns, vtn, NULL) &&
           pass_color_rules(from, &rules[RULE_INCLUDE_ANY], &rules[RULE_INCLUDE_ALL],
                            &rules[RULE_EXCLUDE]) &&
           pass_color_rules(to, &rules[RULE_INCLUDE_ANY_REVERSE], &rules[RULE_INCLUDE_ALL_REVERSE],
                            &rules[RULE_EXCLUDE_REVERSE]) &&
           !share_srlg(&from->link->srlgs, &definition->excluded_srlgs) &&
           end_bandwidth(from) >= definition->min_bandwidth &&
           (!definition->max_delay || from->delay <= definition->max_delay);
}

/* 0 if the link is out: it lacks the metric (RFC 9350, 13), or has the highest (RFC 5305, 3). */
static uint32_t metric_of(const End *end, const Vtn *vtn)
{
    unsigned type = vtn ? vtn->definition.metric_type : METRIC_IGP;
    if (type == METRIC_IGP)
        return end->metric == MAX_LINK_METRIC ? 0 : end->metric;
    return type == METRIC_DELAY ? end->delay : end->te_metric;
}

static gint by_distance(gconstpointer a, gconstpointer b, gpointer unused G_GNUC_UNUSED)
{
    uint64_t first = ((const Candidate *)a)->distance;
    uint64_t second = ((const Candidate *)b)->distance;
    return (first > second) - (first < second);
}

static void offer(GSequence *candidates, uint64_t *distances, const Node *node, uint64_t distance)
{
    Candidate candidate = {distance, node};
    if (distance >= distances[node->index])
        return;
    distances[node->index] = distance;
    g_sequence_insert_sorted(candidates, g_memdup2(&candidate, sizeof candidate), by_distance,
                             NULL);
}

/* Leaving a LAN's pseudonode costs nothing, so a LAN is a link to each of its other routers. */
static void follow_link(GSequence *candidates, uint64_t *distances, const End *end, Scope scope)
{
    const Link *link = end->link;
    uint32_t metric = metric_of(end, scope.vtn);
    if (!metric || !(link->levels & scope.level) || !link_is_in_topology(link, scope.topology) ||
        !end_is_up(end))
        return;
    for (const End *other = link->ends; other < link->ends + link->end_count; other++) {
        if (other != end && other->node->up && (!scope.vtn || is_kept(scope.vtn, end, other)))
            offer(candidates, distances, other->node, distances[end->node->index] + metric);
    }
}

uint64_t *spf_distances(const Topology *topology, const Node *root, Scope scope)
{
    uint64_t *distances = g_new(uint64_t, topology->nodes->len);
    for (guint i = 0; i < topology->nodes->len; i++)
        distances[i] = UNREACHABLE;
    GSequence *candidates = g_sequence_new(g_free);
    offer(candidates, distances, root, 0);
    while (!g_sequence_is_empty(candidates)) {
        GSequenceIter *first = g_sequence_get_begin_iter(candidates);
        Candidate nearest = *(const Candidate *)g_sequence_get(first);
        g_sequence_remove(first);
        /* RFC 1142, 7.2.8.1: no path goes through an overloaded router. */
        if (nearest.distance > distances[nearest.node->index] ||
            (nearest.node->overloaded && nearest.node != root))
            continue;
        FOR_EACH (const End, end, nearest.node->ends)
            follow_link(candidates, distances, end, scope);
    }
    g_sequence_free(candidates);
    return distances;
}
