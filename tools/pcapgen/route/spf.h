/* SPDX-License-Identifier: GPL-2.0-or-later */
/* How far one router is from the others, as the network is now. */
#ifndef PCAPGEN_SPF_H
#define PCAPGEN_SPF_H

#include "network/topology.h"

#define UNREACHABLE UINT64_MAX

typedef struct {
    unsigned level;
    uint16_t topology;
    const Vtn *vtn; /* NULL for algorithm 0 */
} Scope;

/* By node index. The caller frees it. */
uint64_t *spf_distances(const Topology *topology, const Node *root, Scope scope);

#endif
