/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The small values that every layer passes around. */
#ifndef LSEXT_BASE_VALUES_H
#define LSEXT_BASE_VALUES_H

#include <glib.h>
#include <stdbool.h>

/* A system ID and, in the low octet, a pseudonode number. IDs of other protocols have
 * LSEXT_FOREIGN_ID set, and are known to people by a text that comes with them. */
typedef guint64 lsext_node_id;

#define LSEXT_FOREIGN_ID (G_GUINT64_CONSTANT(1) << 56)

typedef struct {
    bool known;
    guint32 value;
} lsext_optional;

typedef struct {
    bool known;
    guint32 wire; /* the float that was sent, even one that is no bandwidth; else 0 */
    double mbps;
} lsext_bandwidth;

static inline lsext_bandwidth lsext_bandwidth_if(bool is_known, double mbps)
{
    return (lsext_bandwidth){.known = is_known, .mbps = mbps};
}

/* An array and its length, which LSEXT_FOR walks. Any struct with these two members will do. */
#define LSEXT_SLICE(type)                                                                          \
    struct {                                                                                       \
        type *items;                                                                               \
        guint count;                                                                               \
    }

// NOLINTBEGIN(bugprone-macro-parentheses): a type and a name cannot be in parentheses
#define LSEXT_FOR(type, item, slice)                                                               \
    for (type *item = (slice).items, *item##_end = item ? item + (slice).count : NULL;             \
         item != item##_end; item++)
// NOLINTEND(bugprone-macro-parentheses)

typedef LSEXT_SLICE(const guint32) lsext_words;

/* For sorting guint32. */
int lsext_order_words(const void *a, const void *b);

/* An IPv6 address, or an IPv4 address mapped into one (::ffff:a.b.c.d). */
typedef struct {
    guint8 octets[16];
} lsext_address;

/* `size` is 4 or 16. */
lsext_address lsext_address_of(const guint8 *octets, guint size);
bool lsext_is_ipv4(const lsext_address *address);

#define LSEXT_SECOND G_GINT64_CONSTANT(1000000)

/* A frame, and its time in microseconds from the first frame. */
typedef struct {
    guint32 frame;
    gint64 microseconds;
} lsext_frame_time;

#endif
