/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a router advertises of prefixes and addresses, in one form for IS-IS and BGP-LS. A prefix
 * with two SIDs is three records, and each has the prefix's metric and flags. */
#ifndef LSEXT_MODEL_DATA_PREFIX_H
#define LSEXT_MODEL_DATA_PREFIX_H

#include "base/ip_prefix.h"

typedef enum {
    /* Routes lead to these three. */
    LSEXT_PREFIX_REACHABILITY, /* in algorithm 0 */
    LSEXT_PREFIX_LOCATOR,      /* RFC 9352, 7.1 */
    LSEXT_PREFIX_IP_ALGORITHM, /* RFC 9502, 6 */

    LSEXT_PREFIX_INDEX,   /* a prefix SID, whose index is `value` */
    LSEXT_PREFIX_LABEL,   /* the same with a label */
    LSEXT_PREFIX_FAPM,    /* a Flex-Algo prefix metric, which is `metric` (RFC 9350, 8) */
    LSEXT_PREFIX_MAPPING, /* `range` prefixes get indexes from `value` on (RFC 8667, 2.4) */

    /* These are addresses, as host prefixes. */
    LSEXT_PREFIX_END_SID, /* `value` is its behavior (RFC 9352, 7.2) */
    LSEXT_PREFIX_ROUTER_ID,
    LSEXT_PREFIX_INTERFACE,
} lsext_prefix_kind;

typedef struct {
    lsext_ip_prefix ip;
    guint8 kind; /* lsext_prefix_kind */
    guint8 algorithm;
    guint16 topology;
    guint16 range;
    guint32 metric;
    guint32 value;
    guint32 frame;    /* of its advertisement; the decoders leave it 0 */
    guint8 ospf_type; /* LSEXT_OSPF_ROUTE_*, or 0 */

    bool lacks_metric : 1;    /* only possible in BGP-LS */
    bool is_narrow : 1;       /* from TLV 128 or 130 */
    bool is_down : 1;         /* the up/down bit */
    bool is_readvertised : 1; /* that bit, the R flag or OSPF's inter-area type */
    bool has_r_flag : 1;      /* in its attribute flags */
    bool is_external : 1;
    bool has_external_metric : 1; /* narrow IS-IS's external metric type, or OSPF's type 2 */
    bool has_attribute_flags : 1; /* RFC 7794's, so a flag that is clear is known to be */
    bool has_forwarding_address : 1;
    bool is_node : 1;    /* the N flag */
    bool is_anycast : 1; /* the A flag (RFC 9352, 6) */

    /* Of a SID: */
    bool no_php : 1;        /* the P flag; in a mapping, the lack of the A flag */
    bool explicit_null : 1; /* the E flag */

    /* Set by the prefix table (model/area/prefix_table.h): */
    bool is_copy : 1; /* the router has it from another level or area, by a flag or by inference */
    bool is_ignored : 1; /* routers make no route of it, since it conflicts with another record */
    bool is_superseded : 1; /* a locator that is a plain prefix too, whose route routers prefer */
    bool is_shared : 1;     /* several routers have it as their own */
    bool is_router_id : 1;  /* it is the router's ID */
    bool is_interface : 1;  /* it is the address of one of the router's interfaces */
} lsext_prefix;

static inline bool lsext_is_routed(const lsext_prefix *prefix)
{
    return prefix->kind <= LSEXT_PREFIX_IP_ALGORITHM;
}

static inline bool lsext_is_prefix_sid(const lsext_prefix *prefix)
{
    return prefix->kind == LSEXT_PREFIX_INDEX || prefix->kind == LSEXT_PREFIX_LABEL;
}

/* The TED keeps these alone, since the rules of `check` read no others. */
static inline bool lsext_is_sid_or_locator(const lsext_prefix *prefix)
{
    return lsext_is_prefix_sid(prefix) || prefix->kind == LSEXT_PREFIX_LOCATOR;
}

/* Applies the first octet of IS-IS's Prefix Attribute Flags. */
void lsext_set_prefix_flags(lsext_prefix *prefix, guint flags);
/* The record for a SID of the prefix, by those of its flags that all IGPs share. */
lsext_prefix lsext_prefix_sid(const lsext_prefix *prefix, guint flags, guint algorithm,
                              guint32 value);
/* The same by all of IS-IS's. A prefix with no attribute flags takes the SID's N and R flags. */
lsext_prefix lsext_isis_prefix_sid(lsext_prefix *prefix, guint flags, guint algorithm,
                                   guint32 value);
/* The mapping of `range` prefixes that starts with this SID. */
lsext_prefix lsext_mapping_of(const lsext_prefix *sid, guint range, bool is_attached);
/* Whether the V and L flags fit a SID of that size, in octets. */
bool lsext_sid_flags_fit(guint flags, guint size);

#endif
