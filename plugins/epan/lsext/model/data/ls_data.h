/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Link-state data: what a router advertises of itself, its links and its prefixes, in one form
 * for IS-IS and BGP-LS. The decoders fill an lsext_advertisement for each LSP or NLRI, and
 * model/ted merges them into the TED. */
#ifndef LSEXT_MODEL_DATA_LS_DATA_H
#define LSEXT_MODEL_DATA_LS_DATA_H

#include "base/codepoints.h"
#include "base/format.h"
#include "base/map.h"
#include "base/wire.h"
#include "model/data/colors.h"
#include "model/data/link_descriptors.h"
#include "model/data/prefix.h"
#include "model/data/undecoded.h"

/* How far apart two floats of one bandwidth may be, each rounded in its own way. */
#define LSEXT_BANDWIDTH_TOLERANCE 1e-6
#define LSEXT_FLEXE_5G_MBPS 5000 /* in one slot of granularity LSEXT_FLEXE_5G */

/* A domain is one level of one IS-IS instance, or what BGP-LS exports of one instance and area
 * of another protocol. All the level-1 areas of an instance are one domain, which model/area
 * divides. */
typedef struct {
    guint8 level;              /* 1 or 2 in IS-IS, else 0 */
    guint8 protocol;           /* 0 for IS-IS, else BGP-LS's Protocol-ID */
    guint16 instance_topology; /* the ITID of a multi-instance LSP (RFC 8202) */
    guint32 ospf_area;
    guint64 instance; /* IS-IS's instance, or BGP-LS's Identifier */
    guint64 rd;       /* the route distinguisher, in BGP-LS-VPN */
} lsext_domain_id;

int lsext_order_domains(const lsext_domain_id *a, const lsext_domain_id *b);
/* "L2", "L2 instance 7/1" or "OSPFv2 area 0.0.0.1" */
lsext_text lsext_domain_text(lsext_domain_id domain);

/* The maximum and the utilized bandwidth of a link, member or port. */
typedef struct {
    lsext_bandwidth max;
    lsext_bandwidth utilized;
} lsext_load;

/* The link attributes that may differ from one application to another. */
typedef struct {
    lsext_admin_groups groups;
    lsext_optional te_metric;
    lsext_optional min_delay, average_delay; /* in microseconds */
    lsext_words srlgs;
} lsext_te_values;

/* What a link's Application-Specific Link Attributes (ASLAs) say for one application
 * (RFC 9479, 4.2). */
typedef struct {
    bool present;
    bool legacy; /* the L flag: use the plain values instead */
    lsext_te_values values;
} lsext_asla;

/* The TE attributes of a link or member, as advertised. */
typedef struct {
    lsext_bandwidth max;
    lsext_bandwidth utilized;
    lsext_te_values plain; /* outside any ASLA; the RFCs call these legacy */
    bool has_asla;         /* for whichever application */
    lsext_asla flex_algo;
    lsext_asla any_application; /* from ASLAs with empty masks */
} lsext_te;

/* One FlexE Interface sub-TLV (draft-zhu-ccamp-flexe-link-advertisement-01, 2). */
typedef struct {
    guint32 group;
    guint32 available_slots;
    guint8 granularity;
} lsext_flexe;

/* For the granularity of 5G. */
static inline double lsext_slots_mbps(const lsext_flexe *flexe)
{
    return (double)flexe->available_slots * LSEXT_FLEXE_5G_MBPS;
}

/* A physical interface, from the TLV or the sub-TLV of
 * draft-zl-lsr-igp-sub-interface-relationship-00, 2.1 and 2.2. */
typedef struct {
    guint32 local_id;
    lsext_load te;
    /* In the TLV only: */
    lsext_node_id neighbor;
    lsext_words members; /* the link IDs of its sub-interfaces */
} lsext_port_advertisement;

/* One neighbour entry of an LSP, or one Link NLRI. */
typedef struct {
    lsext_node_id neighbor;
    guint16 topology; /* the MT ID */
    guint32 metric;
    bool lacks_metric;    /* only possible in BGP-LS */
    guint tlv_start;      /* tells the TLVs of an LSP apart */
    bool is_whole;        /* is never merged with other entries, as in BGP-LS */
    bool may_be_several;  /* was merged from NLRIs that could be of parallel links */
    bool narrow;          /* from TLV 2 */
    bool attributes_only; /* from TLV 23 or 223, which make no adjacency */
    bool bare;            /* has no identifiers and no attributes but its metric */
    bool has_adj_sid;
    bool flexe_sublink;
    lsext_link_descriptors descriptors;
    lsext_te te;
    GQueue flexe; /* lsext_flexe */
    GQueue ports; /* lsext_port_advertisement */
    GQueue sids;  /* lsext_sid */
} lsext_link_advertisement;

/* SRLGs that are advertised apart from their link, as in IS-IS's TLVs 138, 139 and 238. */
typedef struct {
    lsext_node_id neighbor;
    lsext_link_descriptors descriptors;
    enum {
        LSEXT_SRLGS_PLAIN,
        LSEXT_SRLGS_FLEX_ALGO,
        LSEXT_SRLGS_ANY_APPLICATION,
        LSEXT_SRLGS_KINDS
    } kind;
    bool legacy; /* the L flag: use the plain SRLGs instead */
    lsext_words srlgs;
} lsext_srlg_advertisement;

/* The Adj-SID, End.X or End.XU SID of a link or a bundle member. */
typedef struct {
    enum {
        LSEXT_SID_LABEL,
        LSEXT_SID_INDEX,
        LSEXT_SID_SRV6
    } kind;
    guint32 member_id;          /* 0 for a link's own */
    guint32 value;              /* the label or index */
    lsext_address address;      /* the SRv6 SID */
    lsext_node_id lan_neighbor; /* 0 unless it is a LAN form */
} lsext_sid;

/* Members of an L2 bundle that have the same attributes: one descriptor of a TLV 25
 * (RFC 8668, 3), or one TLV 1172. */
typedef struct {
    lsext_node_id neighbor;
    lsext_link_descriptors parent; /* of the L3 link that they are members of */
    bool exclusive;                /* the E flag; always set in BGP-LS, which has none */
    lsext_words members;           /* their link IDs */
    lsext_te te;
    GQueue sids; /* lsext_sid */
} lsext_bundle_advertisement;

/* A FAD's constraints on colours. An empty set is no constraint. */
typedef struct {
    lsext_colors exclude, include_any, include_all;
} lsext_color_rules;

/* A Flex-Algo Definition (FAD), or one part of it. model/area/fad_pruning.c applies it. */
typedef struct {
    guint8 algorithm;
    guint8 metric_type;
    guint8 calculation_type;
    guint8 priority;
    lsext_color_rules colors, reverse_colors;
    guint16 color_subtlvs; /* a bit for each of those that it has, even with no colour, by
                              LSEXT_ISIS_FAD_* */
    lsext_words exclude_srlgs;
    lsext_bandwidth min_bandwidth;
    lsext_optional max_delay;
    bool has_flags;          /* this part has the sub-TLV with the flag below */
    bool uses_prefix_metric; /* the M flag */
    /* NULL, or a constraint or flag that lsext does not know, such as "sub-TLV 99". */
    const char *unknown;
} lsext_fad;

/* The FAD's colours for a type of IS-IS's sub-TLV, or NULL if that type has none. */
lsext_colors *lsext_fad_colors(lsext_fad *fad, guint type);
/* RFC 9350, 6.1 to 6.3; RFC 9917, 5 to 7: of a repeated constraint the first counts, even if it has
 * no colour. This sets the constraint unless the FAD has it. */
void lsext_fad_add_colors(lsext_fad *fad, guint type, lsext_colors colors);

/* One range of an SRGB. */
typedef struct {
    guint32 first;
    guint32 size;
    bool is_for_ipv4_alone, is_for_ipv6_alone; /* by the I and V flags (RFC 8667, 3.1) */
} lsext_label_range;

/* `flags` are those of the SR capability, which are 0 in OSPF. */
static inline lsext_label_range lsext_label_range_of(guint32 first, guint32 size, guint flags)
{
    bool has_ipv4 = flags & LSEXT_SR_FLAG_IPV4, has_ipv6 = flags & LSEXT_SR_FLAG_IPV6;
    return (lsext_label_range){first & LSEXT_LABEL_MASK, size, has_ipv4 && !has_ipv6,
                               has_ipv6 && !has_ipv4};
}

/* A topology that a router is in, with its flags there (RFC 5120, 7.1). */
typedef struct {
    guint16 id;
    bool overloaded;
    bool attached;
} lsext_topology;

/* IS-IS's Protocols Supported (RFC 1195, 5.3.4). */
typedef struct {
    bool known, ipv4, ipv6;
} lsext_protocols;

/* What one LSP, or one NLRI with its attribute, says. Ready when zeroed. */
typedef struct {
    guint32 frame;
    bool is_node_nlri;
    lsext_bytes bytes;    /* the LSP, or the NLRI's attribute, for what the rest leaves out */
    const char *hostname; /* valid UTF-8, or NULL */
    const char *damage;   /* NULL, or the first standard element that cannot be read */
    bool has_node_flags;  /* BGP-LS sent the two flags below, which are optional there */
    bool overloaded;      /* in topology 0 */
    bool attached;
    bool has_router_bit;   /* OSPFv3's R bit, among those flags */
    bool lists_algorithms; /* has an SR-Algorithm list, which is `algorithms` */
    lsext_octet_set algorithms;
    const lsext_octet_set *ip_algorithms; /* NULL, or its IP Algorithm list (RFC 9502, 5.1) */
    lsext_protocols protocols;
    GQueue areas;      /* char, from lsext_area_text */
    GQueue topologies; /* lsext_topology */
    GQueue srgb;       /* lsext_label_range, in order */
    GQueue fads;       /* lsext_fad */
    GQueue links;      /* lsext_link_advertisement */
    GQueue srlgs;      /* lsext_srlg_advertisement */
    GQueue ports;      /* lsext_port_advertisement */
    GQueue bundles;    /* lsext_bundle_advertisement */
    GQueue prefixes;   /* lsext_prefix; see `read_prefixes` in database.h for which */
    GQueue unread;     /* lsext_unread_element */
} lsext_advertisement;

/* Compares two lsext_sid, for sorting. */
int lsext_order_sids(const void *left, const void *right);

/* "49.0001" */
const char *lsext_area_text(lsext_arena *arena, const guint8 *octets, guint size);
/* Valid UTF-8 with no terminators at its end, or NULL if that leaves nothing. */
const char *lsext_hostname_text(lsext_arena *arena, const guint8 *octets, guint size);
/* Big-endian words that the caller knows to be captured. */
lsext_words lsext_read_words(lsext_arena *arena, const lsext_bytes *bytes, guint offset,
                             guint count);
/* The same, as the colours of a FAD's constraint. */
lsext_colors lsext_read_colors(lsext_arena *arena, const lsext_bytes *bytes, lsext_span span);

/* The first counts. A float that is no bandwidth is kept for `check`, until one is. */
void lsext_merge_bandwidth(lsext_bandwidth *whole, const lsext_bandwidth *part);
/* Adds what `part` says and the whole does not say yet. It copies no arrays. */
void lsext_merge_te(lsext_te *whole, const lsext_te *part);
/* Merges copies that were each measured at their own time: the first maximum and the highest
 * utilization count. */
void lsext_merge_load(lsext_load *whole, const lsext_load *part);
/* False if either is unknown. */
bool lsext_bandwidths_differ(lsext_bandwidth a, lsext_bandwidth b);

#endif
