/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The values that a real network can have. No RFC or draft sets these limits: they are lsext's. */
#ifndef LSEXT_MODEL_DATA_PLAUSIBLE_H
#define LSEXT_MODEL_DATA_PLAUSIBLE_H

#include "model/data/ls_data.h"

/* No link is slower than the least that routers let one configure, or faster than a thousand
 * terabit ports. An average load may be far lower, but hardly below a bit in three hours. */
#define LSEXT_SLOWEST_MBPS 1e-3
#define LSEXT_FASTEST_MBPS 1e9
#define LSEXT_LEAST_LOAD_MBPS 1e-10
/* In packets. Full-sized ones would fill 25 GB. */
#define LSEXT_LONGEST_QUEUE 0xffffffU

/* Sent as an integer, 10 Gbit/s reads as a float of 33.944064 Mbit/s. By chance only one float in
 * 125 million is a whole number of Gbit/s in this way. */
static inline bool lsext_looks_like_integer(lsext_bandwidth bandwidth)
{
    const guint32 bytes_per_gbit = 125000000;
    return bandwidth.wire && bandwidth.wire % bytes_per_gbit == 0;
}

/* Whether other values can be judged by this maximum. Routers send 0 for one that they lack. */
static inline bool lsext_is_plausible(lsext_bandwidth maximum)
{
    return maximum.known && maximum.mbps >= LSEXT_SLOWEST_MBPS &&
           maximum.mbps <= LSEXT_FASTEST_MBPS && !lsext_looks_like_integer(maximum);
}

/* Whether so much cannot fit in the maximum. */
static inline bool lsext_exceeds(double mbps, lsext_bandwidth maximum)
{
    return mbps > maximum.mbps * (1 + LSEXT_BANDWIDTH_TOLERANCE) && lsext_is_plausible(maximum);
}

#endif
