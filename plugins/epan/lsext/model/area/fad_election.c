/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Elects the winning FAD of each Flex-Algo in an area (RFC 9350, 5.3), and finds which
 * Flex-Algos are VTNs. */
#include "model/area/area_set_private.h"

#define ALGORITHM_COUNT (LSEXT_LAST_FLEX_ALGO + 1)

typedef struct {
    const lsext_node *fad_originator;
    const lsext_advertised_fad *advertised;
} candidate;

static lsext_color_rules keep_rules(lsext_arena *arena, const lsext_color_rules *rules)
{
    return (lsext_color_rules){lsext_words_keep(arena, rules->exclude),
                               lsext_words_keep(arena, rules->include_any),
                               lsext_words_keep(arena, rules->include_all)};
}

/* RFC 9350, 5.3: a router that does not support all of the winning FAD stops participating.
 * Likewise lsext computes no path for it. NULL if it supports all. */
static const char *unsupported_part(lsext_arena *arena, const lsext_fad *fad)
{
    if (fad->metric_type > LSEXT_METRIC_TE)
        return lsext_printf(arena, "metric type %u", fad->metric_type);
    if (fad->calculation_type > LSEXT_ALGORITHM_STRICT_SPF)
        return lsext_printf(arena, "calculation type %u", fad->calculation_type);
    return fad->unknown;
}

/* The area set outlives a rebuild of the FAD's originator, so it keeps a copy. */
static lsext_algorithm *add_algorithm(lsext_arena *arena, lsext_area *area, candidate winner)
{
    lsext_algorithm *algorithm = LSEXT_APPEND(arena, &area->algorithms, lsext_algorithm);
    lsext_fad *fad = &algorithm->fad;
    *fad = winner.advertised->fad;
    fad->colors = keep_rules(arena, &fad->colors);
    fad->reverse_colors = keep_rules(arena, &fad->reverse_colors);
    fad->exclude_srlgs = lsext_words_keep(arena, fad->exclude_srlgs);
    if (fad->unknown)
        fad->unknown = lsext_strdup(arena, fad->unknown);
    algorithm->area = area;
    algorithm->fad_originator = winner.fad_originator;
    algorithm->unknown = unsupported_part(arena, fad);
    algorithm->colors =
        fad->colors.include_any.count ? fad->colors.include_any : fad->colors.include_all;
    lsext_frames_join(arena, &algorithm->frames, &winner.advertised->frames);
    return algorithm;
}

static bool selects_any_member(const lsext_algorithm *algorithm)
{
    LSEXT_EACH (const lsext_node, node, &algorithm->area->nodes)
        LSEXT_FOR (const lsext_member, member, node->members)
            if (!node->is_unreachable && lsext_vtn_selects(algorithm, member))
                return true;
    return false;
}

void lsext_elect_fads(lsext_area_set *area_set, lsext_area *area)
{
    candidate winners[ALGORITHM_COUNT] = {{NULL}};
    lsext_octet_set listed = {0}, listed_for_ip = {0};
    LSEXT_EACH (const lsext_node, node, &area->nodes) {
        /* RFC 7981, 3: the capabilities of an unreachable router are not used. Each router
         * decides that by its own SPF, but lsext holds one election for the area. */
        if (node->is_unreachable)
            continue;
        for (guint i = 0; i < G_N_ELEMENTS(listed.word); i++) {
            listed.word[i] |= node->algorithms.word[i];
            listed_for_ip.word[i] |= node->ip_algorithms ? node->ip_algorithms->word[i] : 0;
        }
        /* RFC 9350, 5.3: the highest priority wins, and then the highest system ID. Nodes come
         * by ascending ID, so a later one wins a tie. */
        LSEXT_FOR (const lsext_advertised_fad, advertised, node->fads) {
            candidate *best = &winners[advertised->fad.algorithm];
            if (!best->advertised || advertised->fad.priority >= best->advertised->fad.priority)
                *best = (candidate){node, advertised};
        }
    }
    /* RFC 9350, 5.3: a FAD for an algorithm below 128 is ignored. */
    for (guint number = LSEXT_FIRST_FLEX_ALGO; number < ALGORITHM_COUNT; number++) {
        if (!winners[number].advertised)
            continue;
        lsext_algorithm *algorithm = add_algorithm(&area_set->arena, area, winners[number]);
        algorithm->is_listed = lsext_octet_set_has(&listed, (guint8)number);
        algorithm->is_vtn = algorithm->colors.count && selects_any_member(algorithm);
        if (lsext_octet_set_has(&listed_for_ip, (guint8)number)) {
            lsext_algorithm *ip = lsext_memdup(&area_set->arena, algorithm, sizeof *algorithm);
            ip->is_ip = ip->is_listed = true;
            algorithm->ip = ip;
        }
    }
}
