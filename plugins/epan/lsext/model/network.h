/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The network that a database describes. It points into the database, so it is built for one
 * report and freed before the next LSP is added.
 *
 * IS-IS describes one router or interface once per level, instance and topology. Nodes and links
 * are those descriptions; systems and circuits are the things described. */
#ifndef LSEXT_MODEL_NETWORK_H
#define LSEXT_MODEL_NETWORK_H

#include "model/attributes.h"
#include "model/lsdb.h"

typedef struct lsext_circuit lsext_circuit;
typedef struct lsext_link lsext_link;
typedef struct lsext_port lsext_port;

/* One level of one instance. */
typedef struct {
    lsext_domain_id id;
    bool is_incomplete;
    GQueue nodes;   /* lsext_node */
    GQueue members; /* lsext_member */
    GQueue vtns;    /* lsext_vtn */
} lsext_domain;

/* A router, or a LAN's pseudonode. */
typedef struct {
    lsext_node_id id;
    const char *hostname; /* or NULL */
    const char *name;     /* for people: the host name, else the ID */
    bool is_heard;
    bool is_incomplete;
    GQueue nodes;    /* lsext_node */
    GQueue circuits; /* lsext_circuit */
    GQueue ports;    /* lsext_port */
    lsext_frames frames;
} lsext_system;

typedef struct {
    lsext_domain *domain;
    lsext_system *system;
    bool is_purged;
    bool is_incomplete; /* not heard at all, or not in full */
    bool is_overloaded;
    bool lists_algorithms;
    lsext_octet_set algorithms;
    GQueue records;         /* lsext_record, by fragment; empty if it was not heard */
    GQueue links;           /* lsext_link */
    lsext_frames mentioned; /* by its neighbours, if it was not heard */
} lsext_node;

/* All that one node says about one neighbour. */
typedef struct {
    GQueue links; /* lsext_link */
    bool has_exclusive_member;
    bool has_exclusive_member_of_unknown_parent;
} lsext_adjacency;

/* A Physical Local Link Information sub-TLV. */
typedef struct {
    const lsext_port_advert *advert;
    guint32 frame;
} lsext_link_port;

/* One direction, with its parts merged. */
struct lsext_link {
    lsext_node *from, *to;
    const lsext_link_advert *first; /* the part that gives its topology and metric */
    guint32 first_frame;
    lsext_link_ends ends;
    lsext_te te;
    bool flexe_sublink;
    GQueue flexe;   /* lsext_flexe, one per granularity */
    GQueue ports;   /* lsext_link_port */
    GQueue members; /* lsext_member */
    bool is_two_way;
    const lsext_link *reverse; /* NULL unless it is certain */
    lsext_circuit *circuit;
    lsext_frames frames;
};

/* One direction of a link, over all levels and topologies. */
struct lsext_circuit {
    lsext_system *from, *to;
    GQueue links; /* lsext_link */
    lsext_link_ends ends;
    lsext_te te;
    bool flexe_sublink;
    GQueue flexe; /* lsext_flexe, one per granularity */
    bool has_exclusive_member;
    lsext_port *port; /* if it is a sub-interface */
    lsext_frames frames;
};

typedef struct {
    lsext_circuit *circuit; /* NULL if it has no adjacency */
    lsext_optional id;
    bool in_tlv;
} lsext_subinterface;

/* A physical interface. */
struct lsext_port {
    lsext_system *system;
    guint32 local_id;
    lsext_te te;
    const lsext_node *utilized_source;
    bool in_tlv, in_subtlv;
    GQueue subinterfaces; /* lsext_subinterface */
    lsext_frames frames;
};

/* A bundle member, with its descriptors merged. */
typedef struct {
    lsext_node *from, *to;
    lsext_link *parent; /* NULL if no one link fits */
    guint32 id;
    bool exclusive;
    lsext_te te;
    GQueue sids; /* lsext_sid */
    GQueue vtns; /* lsext_vtn */
    lsext_frames frames;
} lsext_member;

/* A Flex-Algo that selects an exclusive member. */
typedef struct {
    const lsext_domain *domain;
    lsext_definition definition; /* the one that wins */
    const lsext_node *definer;
    lsext_colors colors; /* that it selects by */
    GQueue members;      /* lsext_member, the exclusive ones */
    GQueue routers;      /* lsext_node, those with a member */
    lsext_frames frames; /* of the definition */
} lsext_vtn;

typedef struct {
    lsext_arena arena;
    GQueue domains; /* lsext_domain */
    GQueue systems; /* lsext_system, by ID */
    GHashTable *system_by_id;
    GHashTable *node_by_id;
    GHashTable *adjacencies;
    lsext_findings gaps;          /* what the capture lacks */
    lsext_findings port_findings; /* found while the copies of each port are merged */
} lsext_network;

lsext_network *lsext_network_new(lsext_lsdb *lsdb);
void lsext_network_free(lsext_network *network);

static inline bool lsext_is_pseudonode(const lsext_system *system)
{
    return (guint8)system->id != 0;
}

static inline bool lsext_node_is_heard(const lsext_node *node)
{
    return node->records.length > 0;
}

/* Whether a neighbour names it in a domain where it was not heard. */
bool lsext_is_mentioned(const lsext_system *system);

/* NULL if nothing mentions it. */
lsext_system *lsext_find_system(const lsext_network *network, lsext_node_id id);
/* Made if it is new. */
lsext_node *lsext_node_in(lsext_network *network, lsext_domain *domain, lsext_node_id id);
/* The same, for a neighbour that the frame names. */
lsext_node *lsext_mention(lsext_network *network, lsext_domain *domain, lsext_node_id id,
                          guint32 frame);
/* NULL if `from` says nothing about `to`. */
lsext_adjacency *lsext_find_adjacency(const lsext_network *network, const lsext_node *from,
                                      const lsext_node *to);
lsext_adjacency *lsext_adjacency_of(lsext_network *network, const lsext_node *from,
                                    const lsext_node *to);

/* The other direction, if it is certain. */
const lsext_circuit *lsext_reverse_circuit(const lsext_circuit *circuit);
/* "A to B (link 11)" */
const char *lsext_circuit_text(lsext_arena *arena, const lsext_circuit *circuit);

/* The steps of lsext_network_new, in order. */
void lsext_build_links(lsext_network *network);
void lsext_build_circuits(lsext_network *network);
void lsext_build_ports(lsext_network *network);
void lsext_build_vtns(lsext_network *network);

#endif
