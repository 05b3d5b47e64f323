/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A router's best routes in one level. */
#ifndef PCAPGEN_ROUTES_H
#define PCAPGEN_ROUTES_H

#include "network/reach.h"

/* All that the routers advertise in a level, but for what they leak. */
typedef struct Offers Offers;

Offers *offers_new(const Topology *topology, unsigned level);
void offers_free(Offers *offers);

/* A sorted list of Reach, each as the router would advertise that route in the other level. */
GArray *best_routes(const Offers *offers, const Node *router);

#endif
