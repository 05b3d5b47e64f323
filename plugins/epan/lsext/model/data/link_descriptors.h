/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Link descriptors, as BGP-LS calls the IDs and addresses of a link's two ends (RFC 9552), and
 * the one place that decides whether two sets of them name the same link. No RFC says how to
 * match descriptors that are only partly there, so these rules are lsext's own. */
#ifndef LSEXT_MODEL_DATA_LINK_DESCRIPTORS_H
#define LSEXT_MODEL_DATA_LINK_DESCRIPTORS_H

#include "base/arena.h"
#include "base/values.h"

/* The addresses kept of one end. The limit keeps comparing two ends cheap. */
#define LSEXT_MAX_ADDRESSES 16

/* One end of a link. An ID of 0 is shown, but identifies nothing: a router sends it for a remote
 * ID that it does not know (RFC 5307, 1.1). */
typedef struct {
    bool has_id;
    guint8 address_count;
    guint32 id;
    const lsext_address *addresses;
} lsext_link_end;

typedef struct {
    lsext_link_end local;
    lsext_link_end remote;
} lsext_link_descriptors;

bool lsext_end_has_address(const lsext_link_end *end, const lsext_address *address);
/* Leaves out an address of zeros, and one that is there already. */
void lsext_end_add_address(lsext_arena *arena, lsext_link_end *end, lsext_address address);
/* The first IPv4 address, else the first IPv6 address, else NULL. */
const lsext_address *lsext_end_address(const lsext_link_end *end);
/* Adds what `part` says and the whole does not say yet, as copies in the arena. */
void lsext_merge_descriptors(lsext_arena *arena, lsext_link_descriptors *whole,
                             const lsext_link_descriptors *part);

static inline lsext_link_descriptors lsext_reversed(const lsext_link_descriptors *descriptors)
{
    return (lsext_link_descriptors){descriptors->remote, descriptors->local};
}

/* How well two sets of descriptors match, from worst to best. */
typedef enum {
    LSEXT_MATCH_NONE,      /* they contradict each other */
    LSEXT_MATCH_UNDECIDED, /* they have no kind of identifier in common */
    LSEXT_MATCH_ADDRESS,   /* one address, which parallel unnumbered links may share */
    LSEXT_MATCH_ID,        /* one link ID */
} lsext_match_level;

lsext_match_level lsext_match_descriptors(const lsext_link_descriptors *a,
                                          const lsext_link_descriptors *b);
bool lsext_has_identifiers(const lsext_link_descriptors *descriptors);
/* A total order, so that lists do not depend on how their entries arrived. */
int lsext_order_descriptors(const lsext_link_descriptors *a, const lsext_link_descriptors *b);

/* A link in one of the two lists that lsext_match_links pairs, all between the same two routers. */
typedef struct lsext_link_candidate {
    lsext_link_descriptors descriptors;
    void *link; /* the caller's */
    /* A hash of its attributes, or 0. Where descriptors leave the choice open, links with equal
     * hashes are paired first. */
    guint64 attr_hash;
    /* The results, which must start as zeros: */
    struct lsext_link_candidate *match; /* in the other list, or NULL */
    bool is_certain;                    /* false if another pairing fits as well */
} lsext_link_candidate;

typedef LSEXT_SLICE(lsext_link_candidate) lsext_link_candidates;

/* Pairs the two lists one to one: by ID, then by address, then whatever nothing contradicts.
 * Among equals, earlier candidates are paired first. */
void lsext_match_links(lsext_link_candidates left, lsext_link_candidates right);

#endif
