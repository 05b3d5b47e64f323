/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The traffic engineering database (TED): the graph that a database describes, and that the
 * reports read. It holds its own copy of the link-state data.
 *
 * A router advertises itself once in each domain, such as an IS-IS level, and each of its
 * interfaces once in each domain and topology. The TED has a type for both views:
 *
 *                  as advertised    the thing itself
 *     router       lsext_node       lsext_system
 *     interface    lsext_link       lsext_circuit
 *
 * Links and circuits have one direction. A member is one link of the L2 bundle below a link. A
 * port is the physical interface that the circuits of its sub-interfaces share.
 *
 * Systems and nodes last as long as the TED. Links, circuits, members and ports last only until
 * their system is rebuilt (model/ted/build.h). */
#ifndef LSEXT_MODEL_TED_TED_H
#define LSEXT_MODEL_TED_TED_H

#include "model/data/database.h"

/* Past one of these limits, the database's `exceeded_limit` is set. */
#define LSEXT_MAX_NODES 1000000
#define LSEXT_MAX_LINKS_OF_ROUTER 50000
/* Parallel links with ambiguous descriptors are compared pairwise, so they have a lower limit. */
#define LSEXT_MAX_PARALLEL_LINKS 16384

typedef struct lsext_area lsext_area;
typedef struct lsext_circuit lsext_circuit;
typedef struct lsext_link lsext_link;
typedef struct lsext_member lsext_member;
typedef struct lsext_port lsext_port;

typedef const char *lsext_area_address;
typedef LSEXT_SLICE(lsext_link) lsext_links;
typedef LSEXT_SLICE(lsext_member) lsext_members;
typedef LSEXT_SLICE(const lsext_flexe) lsext_flexes; /* one for each granularity */

/* A router, or a LAN's pseudonode, over all domains. */
typedef struct {
    lsext_node_id id;
    const char *id_text;
    const char *hostname; /* or NULL */
    const char *name;     /* for people: the host name, else the ID */
    bool is_in_db;        /* has advertisements of its own, in some domain */
    bool is_unpaired;     /* its links wait in the TED's `unpaired` */
    bool is_incomplete;   /* one of its nodes is */
    GQueue nodes;         /* lsext_node, by domain */
    GQueue circuits;      /* lsext_circuit */
    GQueue ports;         /* lsext_port, by ID */
    lsext_frames frames;
    lsext_arena arena; /* for what hangs from it, once it has been rebuilt */
} lsext_system;

/* By ID. Takes two lsext_system. */
static inline int lsext_order_systems(const void *a, const void *b)
{
    return LSEXT_COMPARE(((const lsext_system *)a)->id, ((const lsext_system *)b)->id);
}

/* A FAD as one router advertises it, whether or not it wins the election. */
typedef struct {
    lsext_fad fad; /* with its parts merged */
    lsext_frames frames;
} lsext_advertised_fad;

/* A system in one domain: a vertex of SPF. */
typedef struct {
    const lsext_domain_id *domain; /* one pointer for each domain */
    lsext_system *system;
    guint index; /* below the TED's node_count, for arrays of the caller's */

    /* Set by the area set (model/area/area_set.h): */
    lsext_area *area;    /* NULL if it is neither in the database nor mentioned */
    guint area_index;    /* its index among its area's nodes */
    bool is_mentioned;   /* a neighbour names it, but it is not in the database */
    bool is_unreachable; /* it has failed or is cut off, so what it advertised is stale */

    bool is_in_db; /* has advertisements of its own */
    bool is_purged;
    bool is_implied;     /* as in lsext_ls_data */
    bool lacks_data;     /* the database knows that some of its data is missing or old */
    bool is_incomplete;  /* it lacks data, or is missing (lsext_is_missing) and not purged */
    bool has_node_flags; /* as in lsext_advertisement */
    bool is_overloaded;  /* in topology 0; see lsext_is_overloaded */
    bool is_attached;
    bool sets_router_bit;   /* OSPFv3's R bit */
    bool clears_router_bit; /* so that decides `is_overloaded`; see nodes.c */
    bool lists_algorithms;  /* has an SR-Algorithm list, which is `algorithms` */
    lsext_protocols protocols;
    guint32 purge_frame; /* as in lsext_ls_data */
    lsext_frames frames;
    lsext_octet_set algorithms;
    const lsext_octet_set *ip_algorithms; /* as in lsext_advertisement */
    LSEXT_SLICE(lsext_area_address) areas;
    LSEXT_SLICE(lsext_topology) topologies;
    LSEXT_SLICE(lsext_label_range) srgb;
    LSEXT_SLICE(lsext_advertised_fad) fads; /* by algorithm */
    LSEXT_SLICE(lsext_prefix)
    sids;                        /* prefix SIDs and locators, by topology, algorithm and prefix */
    LSEXT_SLICE(lsext_gap) gaps; /* what the capture lacks of it */
    LSEXT_SLICE(lsext_unread_element) unread;
    lsext_links links;     /* by neighbour, topology and descriptors */
    lsext_members members; /* by neighbour, parent and ID */
} lsext_node;

/* A node, and one of its neighbours. */
typedef struct {
    const lsext_node *from, *to;
} lsext_node_pair;

/* A link's or member's attributes, as one application sees them. */
typedef struct {
    bool has_colors; /* advertises a group, perhaps an empty one */
    lsext_colors colors;
    lsext_words srlgs; /* ascending */
    lsext_optional te_metric;
    lsext_optional min_delay, average_delay;
} lsext_app_link_attrs;

/* A link's or member's attributes, for both applications that lsext knows. Neither is NULL. */
typedef struct {
    const lsext_app_link_attrs *plain; /* from outside any ASLA: "legacy" in the RFCs */
    const lsext_app_link_attrs *flex;  /* for Flex-Algo; see app_link_attrs.c */
    bool has_asla;
} lsext_link_attrs;

/* One direction of an adjacency, in one domain and topology: an edge of SPF. The neighbour
 * entries that describe it are merged. */
struct lsext_link {
    lsext_node *from, *to;
    guint32 metric;
    guint16 topology;    /* the MT ID */
    bool lacks_metric;   /* only possible in BGP-LS */
    bool is_narrow;      /* is only in TLV 2 */
    bool is_bare;        /* has only a metric, so it may stand for several parallel links */
    bool may_be_several; /* entries were merged that could be parallel links */
    bool flexe_sublink;
    bool passes_two_way_check; /* the neighbour lists this router, which is all that SPF asks */
    bool is_reverse_certain;   /* no other link fits as its reverse */
    const lsext_link *reverse; /* NULL if only this end advertises the link */
    lsext_link_descriptors descriptors;
    lsext_load te;
    lsext_link_attrs attrs;
    lsext_flexes flexe;
    lsext_members members;       /* its circuit's, in this domain */
    LSEXT_SLICE(lsext_sid) sids; /* its own, not its members' */
    lsext_circuit *circuit;
    lsext_frames frames;
};

/* A router's FlexE interfaces to one neighbour, and the sub-links that are cut from them. Nothing
 * says which interface a sub-link is of. Bandwidths are in Mbit/s. */
typedef struct {
    lsext_bandwidth interfaces; /* their sum; unknown if there is none, or one lacks a maximum */
    double sublinks, free_slots;
    double sublink_limit; /* with none above this, the sub-links fit; 0 if they do anyway */
    const lsext_circuit *largest_sublink; /* NULL if none has a maximum */
    const lsext_circuit *first_interface;
} lsext_flexe_pool;

/* One direction of an interface: its links in all domains and topologies. Bandwidth belongs
 * here, so that a link in both levels counts once. Unlike ISO 10589's circuit, it leads to one
 * neighbour, which on a LAN is the pseudonode. */
struct lsext_circuit {
    lsext_system *from, *to;
    GQueue links; /* lsext_link */
    lsext_link_descriptors descriptors;
    lsext_load te;
    lsext_flexes flexe;
    bool flexe_sublink;
    bool may_be_several; /* links were merged that could be different interfaces */
    bool has_exclusive_member;
    const lsext_flexe_pool
        *flexe_pool;  /* NULL unless it is a sub-link, or an interface beside one */
    lsext_port *port; /* the port that it is a sub-interface of, or is itself; or NULL */
    /* lsext's guess for a circuit with no ID: a port that lists a sub-interface, toward the same
     * neighbour, that matches no link. */
    const lsext_port *likely_port;
    lsext_frames frames;
};

/* One link of an L2 bundle (RFC 8668, 3), with all descriptors that list it merged. */
struct lsext_member {
    lsext_node *from, *to;
    lsext_link *parent; /* the L3 link above it; NULL if no one link fits */
    guint32 parent_id;  /* the link ID by which it names its parent, or 0 */
    guint32 id;
    bool exclusive; /* the E flag: it carries one VTN alone */
    lsext_load te;
    lsext_link_attrs attrs;
    LSEXT_SLICE(lsext_sid) sids;
    lsext_frames frames;
};

/* A sub-interface, as a port lists it. */
typedef struct {
    lsext_circuit *circuit; /* NULL if it has no adjacency */
    lsext_optional id;      /* its link ID */
    bool in_tlv;            /* the port's TLV lists it */
} lsext_subinterface;

/* One advertisement of a port: a TLV, or a sub-TLV of a link. */
typedef struct {
    lsext_port *port;
    const lsext_node *node;
    const lsext_node *neighbor;
    const lsext_link *link; /* NULL for the TLV */
    lsext_load te;
    lsext_words members; /* the link IDs of the sub-interfaces that a TLV lists */
    guint32 frame;
} lsext_port_copy;

/* A physical interface, whose bandwidth its sub-interfaces share
 * (draft-zl-lsr-igp-sub-interface-relationship-00, 2). Of copies that disagree, the first
 * bandwidth and the highest utilization count. */
struct lsext_port {
    lsext_system *system;
    guint32 local_id;
    lsext_load te;
    bool in_tlv, in_subtlv;
    const lsext_circuit *circuit; /* if it is a link itself */
    const lsext_port *parent;     /* if it is a sub-interface of another */
    GQueue copies;                /* lsext_port_copy, the TLVs first */
    GQueue subinterfaces;         /* lsext_subinterface */
    lsext_frames frames;
};

typedef struct {
    lsext_database *database;
    GQueue systems; /* lsext_system; by ID once an area set has been made */
    guint node_count;
    struct lsext_departures *departures; /* model/departures.h; NULL unless they are kept */

    /* The TED's own storage and indexes: */
    lsext_arena arena, scratch;
    GHashTable *system_by_id;
    lsext_map *domains;      /* the one copy of each lsext_domain_id */
    GHashTable *by_hostname; /* GQueue of the systems with each host name */
    lsext_map *lans;         /* GQueue of pseudonodes, by their DIS */
    lsext_map *color_sets;   /* lsext_app_link_attrs that links share */
    lsext_map *router_bits;  /* what nodes.c keeps of each OSPFv3 area; NULL if there is none */
    GQueue router_bit_uses;  /* the same, as a list */
    GArray *unpaired;        /* pairs of nodes whose links must find their reverses again */
} lsext_ted;

void lsext_ted_free(lsext_ted *ted);

/* The `id_text` of a system, also of one that the TED lacks. */
const char *lsext_id_text(lsext_database *database, lsext_node_id id, lsext_arena *arena);

/* These add the system or node if it is new. */
lsext_system *lsext_system_of(lsext_ted *ted, lsext_node_id id);
lsext_node *lsext_node_of(lsext_ted *ted, const lsext_domain_id *domain, lsext_node_id id);

/* Names a LAN after its DIS. */
void lsext_name_lan(lsext_arena *arena, lsext_system *lan, const lsext_system *router);

static inline bool lsext_is_pseudonode(const lsext_system *system)
{
    return (guint8)system->id != 0;
}

/* NULL if nothing has ever named it. */
lsext_system *lsext_find_system(const lsext_ted *ted, lsext_node_id id);
/* NULL if it has never been in that domain. */
lsext_node *lsext_find_node(const lsext_system *system, const lsext_domain_id *domain);
/* Whether two domains are levels or areas of one instance of one protocol. */
bool lsext_is_same_instance(const lsext_domain_id *a, const lsext_domain_id *b);
/* The same router's node in the other level of the same IS-IS instance, or NULL if the database
 * does not have it there. A pseudonode has none. */
const lsext_node *lsext_other_level(const lsext_node *node);

/* Whether a neighbour names the node, and the database ought to have it but does not. */
bool lsext_is_missing(const lsext_node *node);
/* Sets `is_incomplete` in the node, and adds it to its system's. */
void lsext_update_incomplete(lsext_node *node);

/* Whether the neighbour has links back, but none is this one's reverse. SPF still uses such a
 * link. */
static inline bool lsext_is_half_down(const lsext_link *link)
{
    return link->passes_two_way_check && !link->reverse && !link->to->is_incomplete;
}

/* Those to one neighbour, in all topologies. */
lsext_links lsext_links_to(const lsext_node *from, const lsext_node *to);
lsext_members lsext_members_to(const lsext_node *from, const lsext_node *to);

/* Whether the link's reverse is a guess that matters. It does not if both ends have equally many
 * parallel links, since all are then two-way however they are paired. */
bool lsext_is_paired_by_guess(const lsext_link *link);
/* The FlexE interface's sub-TLV for the granularity of 5G, or NULL. Only that one is defined
 * (draft-zhu-ccamp-flexe-link-advertisement-01, 2). */
const lsext_flexe *lsext_flexe_5g(const lsext_circuit *circuit);
/* The other direction, if it is certain. */
const lsext_circuit *lsext_reverse_circuit(const lsext_circuit *circuit);
/* A hash that tells a circuit from its router's others, and stays the same across rebuilds. */
guint64 lsext_circuit_key(const lsext_circuit *circuit);
/* "A to B (link 11)", or with no ID "A to B (10.0.0.1)" */
const char *lsext_circuit_text(lsext_arena *arena, const lsext_circuit *circuit);

#endif
