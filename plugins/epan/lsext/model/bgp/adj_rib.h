/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The Adj-RIBs (RFC 4271, 3.2): the BGP-LS routes that each speaker has sent, kept as bytes.
 * adj_rib_ls_data.c makes one database of them. */
#ifndef LSEXT_MODEL_BGP_ADJ_RIB_H
#define LSEXT_MODEL_BGP_ADJ_RIB_H

#include "base/pool.h"
#include "model/bgp/queues.h"
#include "model/data/database.h"

#define LSEXT_MAX_ADJ_RIBS 2000
#define LSEXT_MAX_ROUTES 10000000

/* SAFI 71 and SAFI 72. */
typedef enum {
    LSEXT_FAMILY_PLAIN,
    LSEXT_FAMILY_VPN,
    LSEXT_FAMILIES
} lsext_family;

/* Which of a session's RIBs a message is of. BMP can show all three (RFC 7854, 4.2 and 4.7). */
typedef enum {
    LSEXT_PRE_POLICY, /* in BGP itself, or in BMP before policy */
    LSEXT_MIRRORED,
    LSEXT_POST_POLICY,
    LSEXT_STAGES
} lsext_policy_stage;

/* The part of an Adj-RIB for one address family. */
typedef struct {
    GQueue entries;      /* lsext_adj_rib_entry, the stale ones first */
    guint stale;         /* how many of them are */
    bool has_end_of_rib; /* in the latest session */
    gint64 stale_until;  /* when the stale routes are removed if the session is still down */
} lsext_family_rib;

/* What one speaker has sent one receiver. */
struct lsext_adj_rib {
    lsext_address speaker, receiver;
    lsext_policy_stage stage;
    bool is_up;
    bool has_start;      /* the capture holds the start of the latest session */
    bool has_announced;  /* anything, ever */
    guint32 end_frame;   /* where a session last ended with routes in the Adj-RIB */
    bool had_own_routes; /* when a session last ended, it had routes that no other Adj-RIB had */
    lsext_family_rib ribs[LSEXT_FAMILIES];
};

typedef struct lsext_adj_rib_entry lsext_adj_rib_entry;
typedef struct lsext_node_routes lsext_node_routes;

typedef struct {
    lsext_bytes nlri; /* from its type on */
    lsext_optional path_id;
    lsext_family family;
    /* It is for `read_prefixes`, and the TED never sees it. A prefix that the TED needs too is two
     * routes, so that a change to any other prefix costs the TED nothing. */
    bool is_prefix_copy;
} lsext_route_key;

/* One NLRI, however many Adj-RIBs have it. */
typedef struct {
    lsext_route_key key;
    lsext_adj_rib_entry *entries;
    lsext_queue *queue;        /* NULL unless it is a Queue-Link NLRI */
    lsext_node_routes *origin; /* NULL for a Queue-Link NLRI */
    GList link;
} lsext_bgp_route;

/* A route in one Adj-RIB. */
struct lsext_adj_rib_entry {
    lsext_bgp_route *route;
    lsext_adj_rib *adj_rib;
    const lsext_bytes *attribute; /* or NULL; a route's entries share one if it is equal */
    guint32 frame;
    bool is_stale;
    lsext_adj_rib_entry *next;
    GList link;
};

/* The routes that have one system as their local node. */
struct lsext_node_routes {
    lsext_node_id id;
    GQueue routes;
    GQueue prefixes; /* those whose key has `is_prefix_copy` */
};

/* What a route and its attribute say. */
typedef struct {
    enum {
        LSEXT_ROUTE_NODE,
        LSEXT_ROUTE_LINK,
        LSEXT_ROUTE_PREFIX,
        LSEXT_ROUTE_SRV6_SID
    } kind;
    lsext_domain_id domain;
    bool has_as_scope;       /* it is an OSPF Node NLRI with no Area-ID */
    bool needs_node;         /* its protocol has Node NLRIs */
    guint bad_tlv;           /* the type of a TLV that was left out for its length, or 0 */
    lsext_advertisement adv; /* with one link for a link */
    /* The descriptors of a prefix or SRv6 SID: */
    lsext_ip_prefix prefix;
    guint16 topology;
    guint8 ospf_type;
} lsext_nlri_data;

typedef struct {
    /* With `wants_prefixes`, it reads what `read_prefixes` gives (model/data/database.h). */
    void (*read)(const lsext_adj_rib_entry *rib_entry, bool wants_prefixes, lsext_arena *arena,
                 lsext_nlri_data *parsed);
    /* Whether two BGP-LS attributes are equal in the TLVs that lsext reads. */
    bool (*agree)(const lsext_bytes *a, const lsext_bytes *b);
} lsext_route_reader;

typedef struct {
    lsext_database database;
    lsext_database without_ted; /* the same notes and no nodes, for reports that need no TED */
    const lsext_route_reader *reader; /* set before the first route */
    lsext_queues *queues;
    GQueue list;               /* lsext_adj_rib, as they first appeared */
    guint64 nlris_seen;        /* of nodes, links and prefixes */
    lsext_findings losses;     /* notes on messages that a receiver may have had, and lsext lacks */
    lsext_findings unfinished; /* the same, for messages that the capture ends in */
    bool has_area_ids;         /* some OSPF NLRI has had an Area-ID */
    bool is_in_doubt;          /* a receiver's routes may now differ from its Adj-RIB here */

    lsext_arena arena, scratch;
    lsext_pool pool; /* of routes, Adj-RIB entries and attributes */
    GHashTable *routes;
    const lsext_bytes *last_attribute;
    lsext_map *origin_by_id, *id_texts;
    GQueue origins;
} lsext_adj_ribs;

extern const lsext_database_kind lsext_adj_ribs_kind, lsext_adj_rib_notes_kind;

void lsext_adj_ribs_init(lsext_adj_ribs *adj_ribs, lsext_queues *queues);
void lsext_adj_ribs_clear(lsext_adj_ribs *adj_ribs);

/* Whether it has stale routes, from before a graceful restart or an enhanced route refresh. */
static inline bool lsext_adj_rib_is_stale(const lsext_adj_rib *adj_rib)
{
    return adj_rib->ribs[LSEXT_FAMILY_PLAIN].stale || adj_rib->ribs[LSEXT_FAMILY_VPN].stale;
}

/* Whether the speaker has sent an End-of-RIB (RFC 4724, 2), and one for each family with routes. */
static inline bool lsext_has_end_of_rib(const lsext_adj_rib *adj_rib)
{
    const lsext_family_rib *plain = &adj_rib->ribs[LSEXT_FAMILY_PLAIN],
                           *vpn = &adj_rib->ribs[LSEXT_FAMILY_VPN];
    return (plain->has_end_of_rib || vpn->has_end_of_rib) &&
           (plain->has_end_of_rib || !plain->entries.length) &&
           (vpn->has_end_of_rib || !vpn->entries.length);
}

/* Adds notes on messages that were lost or malformed. False if there are any. */
bool lsext_adj_ribs_note_losses(const lsext_adj_ribs *adj_ribs, lsext_findings *notes);

/* NULL if there is none. */
lsext_bgp_route *lsext_find_route(const lsext_adj_ribs *adj_ribs, const lsext_route_key *key);
/* Adds a route that no Adj-RIB has yet. It belongs to the queue, or if that is NULL, to the system.
 * NULL past the limit. */
lsext_bgp_route *lsext_add_route(lsext_adj_ribs *adj_ribs, const lsext_route_key *key,
                                 lsext_queue *queue, lsext_node_id system);

/* Adds the route to the Adj-RIB, or replaces it (RFC 4271, 3.1). `attribute` may be NULL. */
void lsext_adj_rib_put(lsext_adj_ribs *adj_ribs, lsext_adj_rib *adj_rib, lsext_bgp_route *route,
                       const lsext_bytes *attribute, guint32 frame, lsext_frame_time at);
/* Withdraws the route. Unless it is a queue's, it is freed once no Adj-RIB has it. */
void lsext_adj_rib_remove(lsext_adj_ribs *adj_ribs, lsext_adj_rib *adj_rib, lsext_bgp_route *route,
                          lsext_frame_time at);
void lsext_rib_make_stale(lsext_adj_ribs *adj_ribs, lsext_family_rib *rib, lsext_frame_time at);
void lsext_rib_remove_stale(lsext_adj_ribs *adj_ribs, lsext_family_rib *rib, lsext_frame_time at);
void lsext_rib_empty(lsext_adj_ribs *adj_ribs, lsext_family_rib *rib, lsext_frame_time at);

/* For each OSPF NLRI with an Area-ID. The first shows what the lack of one means in the others. */
void lsext_adj_ribs_note_area_id(lsext_adj_ribs *adj_ribs, lsext_frame_time at);

/* Keeps the text of a node ID that is not IS-IS's, such as an OSPF pseudonode's. */
void lsext_adj_ribs_name(lsext_adj_ribs *adj_ribs, lsext_node_id id, const char *text);

#endif
