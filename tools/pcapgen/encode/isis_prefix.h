/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The IS-IS TLVs of prefixes and SRv6 locators, and which fragment each goes in. */
#ifndef PCAPGEN_ISIS_PREFIX_H
#define PCAPGEN_ISIS_PREFIX_H

#include "encode/isis_link.h"
#include "network/reach.h"

typedef struct {
    unsigned index; /* in the list */
    unsigned fragment;
} Seat;

/* Where a router's prefixes were put last time, in the order of writing. */
typedef struct {
    GArray *list;
    Seat *seats;
} Seating;

void add_loopback_and_locators(LspWriter *writer, const Node *node);
/*
 * Adds the list after all else. A prefix stays in its fragment for as long as it fits there, so
 * that one change floods one fragment, and no other prefix is missing in between.
 */
void add_prefixes(LspWriter *writer, GArray *list, Seating *seating);
void seating_free(Seating *seating);

#endif
