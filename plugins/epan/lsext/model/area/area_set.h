/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The area set: what follows from the TED as a whole. It says which nodes form each area, which
 * of them are unreachable, and which FAD wins each Flex-Algo there. */
#ifndef LSEXT_MODEL_AREA_AREA_SET_H
#define LSEXT_MODEL_AREA_AREA_SET_H

#include "model/ted/ted.h"

/* The routers that run SPF together: a level-1 area, or the whole of any other domain. */
struct lsext_area {
    const lsext_domain_id *domain;
    const char *address; /* its lowest area address, in level 1; or NULL */
    const char *name;    /* "L2", "L1", or where there are several "L1 area 49.0001" */
    bool is_incomplete;  /* the capture may lack a node of it, or some of a node's data */
    bool is_split;       /* into parts that no link joins, which may follow different FADs */
    GQueue nodes;        /* lsext_node, in the database or mentioned, by ID */
    GQueue algorithms;   /* lsext_algorithm, by number */
};

/* A Flex-Algo in one area, where some reachable router has a FAD for it. */
typedef struct lsext_algorithm {
    const lsext_area *area;
    lsext_fad fad; /* the winning FAD */
    const lsext_node *fad_originator;
    const char *unknown; /* what keeps lsext from computing it, such as "metric type 7"; or NULL */
    bool is_listed;      /* in the SR-Algorithm list of some reachable router of the area */
    bool is_vtn;         /* its colours select an exclusive member */
    /* Plain IP forwarding has participants of its own (RFC 9502, 7). `ip` is the same algorithm
     * for that, with `is_ip` set; or NULL if no router of the area lists it for IP. */
    const struct lsext_algorithm *ip;
    bool is_ip;
    lsext_colors colors; /* of its Include-Any constraint, or else its Include-All */
    lsext_frames frames; /* of the winning FAD */
} lsext_algorithm;

typedef struct {
    lsext_ted *ted;
    GQueue areas;           /* lsext_area, by domain */
    bool is_complete;       /* nothing shows that the capture lacks anything */
    bool is_database_whole; /* it lacks nothing apart from what its nodes lack */
    lsext_findings notes;   /* what the capture lacks, and which routers are unreachable */
    lsext_arena arena;
} lsext_area_set;

/* A TED has one area set at a time, since its nodes point into it. */
lsext_area_set *lsext_area_set_new(lsext_ted *ted);
void lsext_area_set_free(lsext_area_set *area_set);

/* Whether a neighbour names the system in a domain where it is not in the database. */
bool lsext_is_mentioned(const lsext_system *system);
/* The router's node in that area, or NULL if the database does not have it there. */
static inline const lsext_node *lsext_node_in(const lsext_system *router, const lsext_area *area)
{
    LSEXT_EACH (const lsext_node, node, &router->nodes)
        if (node->is_in_db && node->area == area)
            return node;
    return NULL;
}

/* NULL if no reachable router of the area has a FAD for it. */
const lsext_algorithm *lsext_find_algorithm(const lsext_area *area, guint number);
/* Whether the member belongs to the VTN by its own colours, even if its parent link is pruned
 * (draft-zhu-lsr-isis-sr-vtn-flexalgo-05, 3). A FAD with no include constraint names no colour,
 * so it selects no member. */
static inline bool lsext_vtn_selects(const lsext_algorithm *algorithm, const lsext_member *member)
{
    const lsext_colors *colors = &member->attrs.flex->colors;
    return member->exclusive && lsext_colors_overlap(&algorithm->colors, colors) &&
           (algorithm->fad.colors.include_any.count ||
            lsext_colors_include(colors, &algorithm->colors));
}

/* The name, with the area after it unless that is level 2 of the standard instance. */
const char *lsext_in_area_text(lsext_arena *arena, const char *name, const lsext_area *area);
/* "VTN 128", with its area in that way. */
const char *lsext_vtn_text(lsext_arena *arena, const lsext_algorithm *vtn);

#endif
