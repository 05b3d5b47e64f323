/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What border routers carry from one level into the other, and their attached bits. */
#ifndef PCAPGEN_BORDERS_H
#define PCAPGEN_BORDERS_H

#include "network/topology.h"

/* Brings each border's `carried` and `attached` up to date, and adds those that changed. */
void borders_update(const Topology *topology, GPtrArray *changed);

#endif
