/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A large, sound network with random churn, for load tests. */
#ifndef PCAPGEN_SYNTHETIC_H
#define PCAPGEN_SYNTHETIC_H

#include "base/options.h"
#include "capture/capture.h"

enum {
    MIN_SYNTHETIC_NODES = 2,
    MAX_UPDATES = 100000000,
    MAX_SYNTHETIC_PREFIXES = 20000 /* on a router, which its fragments then hold */
};

typedef struct {
    unsigned nodes;
    unsigned prefixes; /* on each router, besides its loopback */
    uint64_t updates;
    uint32_t seed;
    bool isis;
    bool full_export; /* BGP-LS carries the network and its changes */
    bool plain;       /* none of the extensions */
    int64_t interval; /* microseconds between updates; 0 packs them into ten minutes */
    unsigned flap_percent;
    int metric_percent; /* of the other updates; negative for one in eight */
    void (*progress)(uint64_t done, uint64_t total); /* may be NULL */
} Synthetic;

/* Fails if the interval is so long that an LSP would expire, or the clock run out. */
bool synthetic_check_interval(const Synthetic *synthetic, GError **error);

bool synthesize(const Synthetic *synthetic, const Options *options, Capture *capture,
                GError **error);

#endif
