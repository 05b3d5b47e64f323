/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The network that a capture describes, and its changes over time. Bandwidths are in bit/s. */
#ifndef PCAPGEN_TOPOLOGY_H
#define PCAPGEN_TOPOLOGY_H

#include "base/message.h"
#include "network/prefix.h"

#include <stdint.h>

enum {
    MAX_NODES = 100000,
    MAX_VTNS = 128,
    MAX_ENDS = 16,
    MAX_MEMBERS = 128,
    MAX_LINK_TOPOLOGIES = 8,
    MAX_COLOR = 255,
    SLOTS_PER_PHY = 20,
    SRGB_START = 16000,
    MAX_SRGB_RANGES = 8,
    MAX_SRLGS = 32,
    MAX_SPEAKERS = 8,
    MAX_NODE_PREFIXES = 50000,
    MAX_NETWORK_PREFIXES = 20000000,
};
#define GIGABIT 1e9
#define SLOT_BANDWIDTH (5 * GIGABIT)

/* Bit masks. A level's number is its bit, too. */
enum {
    LEVEL_1 = 1,
    LEVEL_2 = 2
};
enum {
    PHYS_TLV = 1,
    PHYS_SUBTLV = 2
};
enum {
    PLANE_MPLS = 1,
    PLANE_SRV6 = 2
};

/* A prefix's attribute flags (RFC 7794, 2.1; RFC 9352, 6). */
enum {
    PREFIX_EXTERNAL = 0x80,
    PREFIX_READVERTISED = 0x40,
    PREFIX_NODE = 0x20,
    PREFIX_ANYCAST = 0x08
};

/* Runs the next statement with `item` as each element of a GPtrArray. Not for `break`. */
/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments make up a declaration. */
#define FOR_EACH(Type, item, array)                                                                \
    for (guint item##_index = 0; item##_index < (array)->len; item##_index++)                      \
        for (Type *item = (array)->pdata[item##_index]; item; item = NULL)
/* NOLINTEND(bugprone-macro-parentheses) */

typedef struct Link Link;
typedef struct Vtn Vtn;

typedef struct {
    uint32_t words[(MAX_COLOR + 1) / 32];
} Colors;

typedef struct {
    unsigned count;
    uint32_t *values;
} Srlgs;

typedef struct {
    uint8_t length;
    uint8_t octets[13];
} Area;

typedef struct {
    unsigned count;
    struct {
        uint32_t first;
        uint32_t size;
    } ranges[MAX_SRGB_RANGES];
} Srgb;

/* A prefix that is configured on a router. */
typedef struct {
    Destination to;
    bool up;
    bool has_sid;
    uint8_t levels;
    uint8_t flags; /* PREFIX_EXTERNAL and PREFIX_ANYCAST */
    uint32_t metric;
    uint32_t sid;
} OwnPrefix;

/* Lets through what lies within any of these prefixes. */
typedef struct {
    unsigned count;
    const Prefix *within;
} Filter;

typedef struct {
    Destination to;
    unsigned level; /* that it is advertised in */
    bool has_metric;
    uint32_t metric;
} Summary;

typedef struct {
    unsigned count;
    Summary items[];
} Summaries;

/* What a router in both levels carries between them. Any of the pointers may be NULL. */
typedef struct {
    const Filter *into[2]; /* by level */
    const Summaries *summaries;
    bool never_attached;
} Border;

/* A fault's replacement for a router's prefix SID in one VTN. */
typedef struct {
    const Vtn *vtn;
    bool absent; /* and so is the locator */
    uint32_t index;
} WrongSid;

typedef struct {
    const char *name;
    Place place;
    unsigned index;
    uint8_t system_id[6];
    uint32_t router_id;
    uint32_t sid;
    unsigned phys_encoding;
    Area area;
    const Srgb *srgb; /* NULL without segment routing */
    WrongSid wrong_sid;
    bool overloaded;
    bool up;
    bool up_at_end;
    bool silent;             /* set by a fault */
    unsigned lost_fragments; /* a mask of the first two, set by a fault */
    unsigned levels;         /* of its links */
    unsigned sid_count;      /* of its links' members */
    unsigned lan_count;      /* of its links */
    GArray *topologies;      /* uint16_t, of its links, ascending */
    GPtrArray *ends;         /* End */
    GPtrArray *ports;        /* Port */
    GPtrArray *vtns;         /* Vtn that it takes part in */
    GPtrArray *defined_vtns; /* Vtn whose Flex-Algo it defines */
    GArray *prefixes;        /* OwnPrefix, by destination; may be NULL */
    bool has_prefix_sids;    /* among those, at some time */
    bool is_border;
    Border border;
    uint64_t attached; /* a bit for each of `topologies` in which it says so */
    /* Sorted lists of Reach, by level. Each is replaced, never edited, so others can keep it. */
    GArray *carried[2];    /* into the level from the other one */
    GArray *advertised[2]; /* all but its loopback and locators */
} Node;

/* A physical interface that carries sub-interfaces. */
typedef struct {
    Place place;
    Node *node;
    uint32_t id;
    double bandwidth;
    double used;
    GPtrArray *subinterfaces; /* End */
} Port;

/* The rules of a definition that name colours. */
typedef enum {
    RULE_INCLUDE_ANY,
    RULE_INCLUDE_ALL,
    RULE_EXCLUDE,
    RULE_INCLUDE_ANY_REVERSE,
    RULE_INCLUDE_ALL_REVERSE,
    RULE_EXCLUDE_REVERSE,
    COLOR_RULE_COUNT
} ColorRule;

enum {
    METRIC_IGP,
    METRIC_DELAY,
    METRIC_TE
};

/* A Flex-Algo definition. A rule that is empty or 0 is not sent. */
typedef struct {
    uint8_t metric_type;
    Colors colors[COLOR_RULE_COUNT];
    Srlgs excluded_srlgs;
    double min_bandwidth;
    uint32_t max_delay;
    bool prefix_metric; /* the M flag */
} Definition;

struct Vtn {
    Place place;
    uint8_t algorithm;
    uint8_t color;
    uint8_t priority;
    unsigned planes;
    uint32_t sid_offset;
    uint8_t srv6_block[4];
    bool has_definers;
    Definition definition;
};

/* One router's side of a link. */
typedef struct {
    Link *link;
    Node *node;
    Port *port;        /* for a sub-interface */
    unsigned index;    /* among all ends of the network */
    unsigned position; /* among the link's ends */
    uint32_t id;
    uint32_t metric;
    uint32_t te_metric; /* 0 if not advertised */
    uint32_t delay;     /* microseconds; the same */
    double used;
    uint32_t ipv4;
    uint8_t ipv6[16];
    uint8_t pseudonode; /* what this router calls the LAN while it is the designated one */
    GPtrArray *queues;  /* Queue */
} End;

typedef struct {
    uint32_t id;
    uint32_t label;
    uint8_t srv6_sid[16];
    bool has_srv6_sid;
    bool absent; /* set by a fault */
} MemberEnd;

typedef struct {
    Place place;
    Vtn *vtn; /* NULL in an ordinary bundle */
    Colors colors;
    double bandwidth;
    MemberEnd *ends;
} Member;

struct Link {
    const char *name;
    Place place;
    unsigned end_count;
    End *ends;
    bool lan;
    bool unnumbered;
    bool has_ipv6;
    bool up;
    bool up_at_end;
    bool report_queues;
    bool export_frozen; /* set by a fault: the speakers say no more of it */
    unsigned levels;
    unsigned topology_count;
    uint16_t topologies[MAX_LINK_TOPOLOGIES];
    unsigned subnet_count;
    Destination *subnets;
    double bandwidth;
    Colors colors; /* besides its members' */
    Srlgs srlgs;
    bool exclusive;
    GPtrArray *members; /* Member */
    /* A FlexE link has PHYs; a sub-link has a parent. */
    uint32_t flexe_phys;
    uint32_t flexe_group;
    Link *flexe_parent;
    GPtrArray *flexe_sublinks; /* Link */
    uint32_t slots;            /* a sub-link's own, or those a FlexE link keeps for other clients */
};

typedef struct {
    End *end;
    unsigned index;
    uint32_t id;
    uint32_t depth;
    uint8_t precedence;
    uint32_t length;
    uint32_t length_threshold;
    uint32_t variation_threshold;
} Queue;

/* Which values of a prefix an edit sets. */
enum {
    GIVEN_STATE = 1 << 0,
    GIVEN_METRIC = 1 << 1,
    GIVEN_LEVELS = 1 << 2,
    GIVEN_EXTERNAL = 1 << 3,
    GIVEN_ANYCAST = 1 << 4
};

/* Adds or changes `count` prefixes in a row, whose SIDs are in a row too. */
typedef struct {
    Node *node;
    OwnPrefix first;
    uint32_t count;
    unsigned given;
    bool initial; /* it only adds */
} PrefixEdit;

/* Replaces those parts of a Border that are not NULL here. */
typedef struct {
    Node *node;
    const Filter *into[2];
    const Summaries *summaries;
} BorderEdit;

typedef enum {
    CHANGE_NODE_STATE,
    CHANGE_NODE_OVERLOAD,
    CHANGE_NODE_ATTACHMENT,
    CHANGE_PREFIXES, /* of a PrefixEdit */
    CHANGE_BORDER,   /* of a BorderEdit */
    CHANGE_LINK_STATE,
    CHANGE_LINK_SLOTS,
    CHANGE_LINK_REPORTING,
    CHANGE_LINK_EXPORT_FROZEN,
    CHANGE_END_USED,
    CHANGE_END_METRIC,
    CHANGE_END_TE_METRIC,
    CHANGE_END_DELAY,
    CHANGE_PORT_USED,
    CHANGE_QUEUE_LENGTH,
    CHANGE_REPORTING,
    CHANGE_SESSION_STATE,
    CHANGE_NOTHING, /* only lets time pass */
} ChangeKind;

typedef struct {
    ChangeKind kind;
    void *target; /* of the type that the kind names */
    double value;
    int64_t microseconds;
    Place place;
} Change;

typedef struct {
    bool enabled;
    unsigned levels;
    unsigned phys_encoding;
    unsigned lsp_mtu;
    Area area;
    const Srgb *srgb; /* NULL unless every router has segment routing */
    bool long_lived;  /* LSPs have the longest lifetime, and are not refreshed */
} IsisSettings;

/* What the timeline asks of a speaker's session. */
typedef struct {
    bool down;
    bool interrupted; /* it went down since the speaker last spoke, and may be up again */
} SessionState;

typedef struct {
    bool enabled;
    bool full_export;
    unsigned speaker_count;
    SessionState sessions[MAX_SPEAKERS];
    uint32_t asn;
    bool ipv6;
    unsigned mss;
    bool vpn;
    uint8_t route_distinguisher[8];
    bool add_path;
    bool bmp;
    bool pack;
    bool extended_messages;
    bool report_queues;
    uint32_t length_threshold;
    uint32_t variation_threshold;
} BgpSettings;

typedef struct {
    IsisSettings isis;
    BgpSettings bgp;
    GPtrArray *nodes;
    GPtrArray *ports;
    GPtrArray *vtns;
    GPtrArray *links;
    GPtrArray *borders; /* Node */
    GArray *timeline;   /* Change */
    unsigned end_count;
    unsigned queue_count;
    Srgb default_srgb;
    uint32_t highest_prefix_sid; /* of the configured prefixes */
    bool has_ipv6_sids;
    bool limits_bandwidth; /* some definition has a minimum */
    GPtrArray *blocks;     /* these two own everything above */
    GPtrArray *lists;
} Topology;

Topology *topology_new(void);
void topology_free(Topology *topology);
/* Zeroed memory, or a copy of the text, that lasts as long as the topology. */
void *topology_allocate(Topology *topology, size_t size);
const char *topology_keep(Topology *topology, const char *text);

/* Each new element has its defaults, but for the IDs and SIDs that topology_complete() gives. */
Node *topology_add_node(Topology *topology, const char *name);
Port *topology_add_port(Topology *topology, Node *node);
Vtn *topology_add_vtn(Topology *topology);
Link *topology_add_link(Topology *topology, Node *const *nodes, Port *const *ports, unsigned count);
Member *topology_add_member(Topology *topology, Link *link, Vtn *vtn);
Queue *topology_add_queue(Topology *topology, End *end);
void node_join_vtn(Node *node, Vtn *vtn);
/* The colour of its members, which its definition then includes. */
void vtn_set_color(Vtn *vtn, uint8_t color);
void link_make_flexe(Topology *topology, Link *link, uint32_t group, uint32_t phys);
void link_make_sublink(Link *link, Link *parent, uint32_t slots);
/* Fails for a prefix that is listed twice, or is changed before it is added. */
bool prefix_edit_apply(const PrefixEdit *edit, Place place, GError **error);

/* These follow from the links, and hold before topology_complete() too. */
unsigned node_levels(const Topology *topology, const Node *node);
bool node_is_in_topology(const Node *node, uint16_t id);
bool link_is_in_topology(const Link *link, uint16_t id);

/* Numbers what is still unnumbered, checks that numbers are unique, and sorts the timeline. */
bool topology_complete(Topology *topology, GError **error);

/* What follows from the present state. */
bool end_is_up(const End *end);
bool end_is_up_at_end(const End *end);
const End *end_peer(const End *end); /* NULL on a LAN */
const End *lan_designated(const Link *link);
void end_neighbor(const End *end, uint8_t id[7]);
double end_bandwidth(const End *end);
double end_used(const End *end);
int64_t flexe_free_slots(const Link *link);
unsigned member_planes(const Member *member);
/* On a LAN a member has consecutive SIDs, one for each other end; elsewhere pass NULL. */
uint32_t member_label(const Member *member, const End *end, const End *lan_neighbor);
void member_srv6_sid(const Member *member, const End *end, const End *lan_neighbor,
                     uint8_t sid[16]);
Colors end_colors(const End *end);
void node_locator(const Node *node, const Vtn *vtn, uint8_t locator[16]);
/* Whether it advertises a prefix SID (PLANE_MPLS) or a locator (PLANE_SRV6) for one of its VTNs. */
bool node_has_sid(const Node *node, const Vtn *vtn, unsigned plane);
uint32_t node_sid_index(const Node *node, const Vtn *vtn);
bool node_has_srv6(const Node *node);
bool node_is_multi_topology(const Node *node);
/* Whether it sets the attached bit of this topology in this level. */
bool node_is_attached(const Node *node, unsigned level, uint16_t topology);

bool area_equal(const Area *a, const Area *b);

Colors colors_of(unsigned color);
void colors_add(Colors *colors, const Colors *more);
unsigned colors_word_count(const Colors *colors); /* without trailing zero words */

#endif
