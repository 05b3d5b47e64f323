/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The standard code points and flags that lsext reads, each with the clause that defines it. Those
 * that the drafts leave TBD are preferences, and are in extensions.def. Sizes and offsets are with
 * their parsers. */
#ifndef LSEXT_BASE_CODEPOINTS_H
#define LSEXT_BASE_CODEPOINTS_H

/* ---- Below the routing protocols ---- */

/* Linux cooked captures: ARPHRD_ETHER and ETH_P_802_2 of the kernel's headers. */
enum {
    LSEXT_SLL_HARDWARE_ETHERNET = 1,
    LSEXT_SLL_PROTOCOL_LLC = 4,
};

/* The LLC header of an OSI frame (ISO 8802-2). */
enum {
    LSEXT_LLC_SAP_OSI = 0xfe,
    LSEXT_LLC_CONTROL_UI = 0x03, /* unnumbered information */
};

/* TCP header flags (RFC 9293). */
enum {
    LSEXT_TCP_FIN = 0x01,
    LSEXT_TCP_SYN = 0x02,
    LSEXT_TCP_RST = 0x04,
    LSEXT_TCP_ACK = 0x10,
};

/* ---- IS-IS ---- */

/* The header of every PDU (ISO 10589, 7.5.1 and 9.5). */
enum {
    LSEXT_ISIS_NLPID = 0x83,
    LSEXT_ISIS_VERSION = 1, /* in both of the version fields */
    LSEXT_ISIS_PDU_TYPE_MASK = 0x1f,
};

/* PDU types. */
enum {
    LSEXT_ISIS_PDU_L1_LSP = 18,  /* ISO 10589, 9.8 */
    LSEXT_ISIS_PDU_L2_LSP = 20,  /* ISO 10589, 9.9 */
    LSEXT_ISIS_PDU_L1_CSNP = 24, /* ISO 10589, 9.10 */
    LSEXT_ISIS_PDU_L2_CSNP = 25, /* ISO 10589, 9.11 */
    LSEXT_ISIS_PDU_L1_PSNP = 26, /* ISO 10589, 9.12 */
    LSEXT_ISIS_PDU_L2_PSNP = 27, /* ISO 10589, 9.13 */
};

/* Flags of an LSP's header (ISO 10589, 9.8). */
enum {
    LSEXT_ISIS_LSP_FLAG_ATTACHED = 0x08, /* by the default metric */
    LSEXT_ISIS_LSP_FLAG_OVERLOAD = 0x04,
};

/* Top-level TLVs. */
enum {
    LSEXT_ISIS_TLV_AREA_ADDRESSES = 1,      /* ISO 10589, 9.8 */
    LSEXT_ISIS_TLV_NARROW_IS_REACH = 2,     /* ISO 10589, 9.8 */
    LSEXT_ISIS_TLV_INSTANCE_ID = 7,         /* RFC 8202, 3.1 */
    LSEXT_ISIS_TLV_LSP_ENTRIES = 9,         /* ISO 10589, 9.10 */
    LSEXT_ISIS_TLV_AUTHENTICATION = 10,     /* RFC 3787, 3.2 */
    LSEXT_ISIS_TLV_BUFFER_SIZE = 14,        /* ISO 10589, 9.8 */
    LSEXT_ISIS_TLV_IS_REACH = 22,           /* RFC 5305, 3 */
    LSEXT_ISIS_TLV_IS_ATTRIBUTES = 23,      /* RFC 5311, 4.5 */
    LSEXT_ISIS_TLV_IS_ALIAS = 24,           /* RFC 5311, 4.4 */
    LSEXT_ISIS_TLV_BUNDLE = 25,             /* RFC 8668, 3 */
    LSEXT_ISIS_TLV_SRV6_LOCATOR = 27,       /* RFC 9352, 7.1 */
    LSEXT_ISIS_TLV_IPV4_ALGORITHM = 126,    /* RFC 9502, 6.1 */
    LSEXT_ISIS_TLV_IPV6_ALGORITHM = 127,    /* RFC 9502, 6.2 */
    LSEXT_ISIS_TLV_NARROW_IPV4_REACH = 128, /* RFC 1195, 5.3.4 */
    LSEXT_ISIS_TLV_PROTOCOLS = 129,         /* RFC 1195, 5.3.4 */
    LSEXT_ISIS_TLV_NARROW_EXTERNAL = 130,   /* RFC 1195, 5.3.5 */
    LSEXT_ISIS_TLV_IPV4_INTERFACES = 132,   /* RFC 1195, 5.3.4 */
    LSEXT_ISIS_TLV_IPV4_ROUTER_ID = 134,    /* RFC 5305, 4.3 */
    LSEXT_ISIS_TLV_IPV4_REACH = 135,        /* RFC 5305, 4 */
    LSEXT_ISIS_TLV_HOSTNAME = 137,          /* RFC 5301 */
    LSEXT_ISIS_TLV_SRLG = 138,              /* RFC 5307, 1.4 */
    LSEXT_ISIS_TLV_IPV6_SRLG = 139,         /* RFC 6119, 4.4 */
    LSEXT_ISIS_TLV_IPV6_ROUTER_ID = 140,    /* RFC 6119, 4.1 */
    LSEXT_ISIS_TLV_BINDING = 149,           /* RFC 8667, 2.4 */
    LSEXT_ISIS_TLV_MT_BINDING = 150,        /* RFC 8667, 2.5 */
    LSEXT_ISIS_TLV_MT_IS_REACH = 222,       /* RFC 5120, 7.2 */
    LSEXT_ISIS_TLV_MT_IS_ATTRIBUTES = 223,  /* RFC 5311, 4.5 */
    LSEXT_ISIS_TLV_TOPOLOGIES = 229,        /* RFC 5120, 7.1 */
    LSEXT_ISIS_TLV_IPV6_INTERFACES = 232,   /* RFC 5308, 3 */
    LSEXT_ISIS_TLV_MT_IPV4_REACH = 235,     /* RFC 5120, 7.3 */
    LSEXT_ISIS_TLV_IPV6_REACH = 236,        /* RFC 5308, 2 */
    LSEXT_ISIS_TLV_MT_IPV6_REACH = 237,     /* RFC 5120, 7.4 */
    LSEXT_ISIS_TLV_APPLICATION_SRLG = 238,  /* RFC 9479, 4.3 */
    LSEXT_ISIS_TLV_ROUTER_CAPABILITY = 242, /* RFC 7981, 2 */
};

/* Sub-TLVs of a neighbour (TLVs 22, 23, 25, 222 and 223). An ASLA's attributes and the link
 * identifiers of TLV 238 have the same numbers (RFC 9479, 4.2 and 4.3). */
enum {
    LSEXT_ISIS_LINK_ADMIN_GROUP = 3,            /* RFC 5305, 3.1 */
    LSEXT_ISIS_LINK_IDS = 4,                    /* RFC 5307, 1.1 */
    LSEXT_ISIS_LINK_IPV4_INTERFACE = 6,         /* RFC 5305, 3.2 */
    LSEXT_ISIS_LINK_IPV4_NEIGHBOR = 8,          /* RFC 5305, 3.3 */
    LSEXT_ISIS_LINK_MAX_BW = 9,                 /* RFC 5305, 3.4 */
    LSEXT_ISIS_LINK_MAX_RESERVABLE_BW = 10,     /* RFC 5305, 3.5 */
    LSEXT_ISIS_LINK_UNRESERVED_BW = 11,         /* RFC 5305, 3.6 */
    LSEXT_ISIS_LINK_IPV6_INTERFACE = 12,        /* RFC 6119, 4.2 */
    LSEXT_ISIS_LINK_IPV6_NEIGHBOR = 13,         /* RFC 6119, 4.3 */
    LSEXT_ISIS_LINK_EXTENDED_ADMIN_GROUP = 14,  /* RFC 7308, 2.1 */
    LSEXT_ISIS_LINK_MSD = 15,                   /* RFC 8491 */
    LSEXT_ISIS_LINK_ASLA = 16,                  /* RFC 9479, 4.2 */
    LSEXT_ISIS_LINK_GENERIC_METRIC = 17,        /* RFC 9843 */
    LSEXT_ISIS_LINK_TE_METRIC = 18,             /* RFC 5305, 3.7 */
    LSEXT_ISIS_LINK_ATTRIBUTES = 19,            /* RFC 5029, 2 */
    LSEXT_ISIS_LINK_PROTECTION = 20,            /* RFC 5307, 1.2 */
    LSEXT_ISIS_LINK_SWITCHING_CAPABILITY = 21,  /* RFC 5307, 1.3 */
    LSEXT_ISIS_LINK_BW_CONSTRAINTS = 22,        /* listed in RFC 8668, 5 */
    LSEXT_ISIS_LINK_UNCONSTRAINED_LSPS = 23,    /* listed in RFC 8668, 5 */
    LSEXT_ISIS_LINK_REMOTE_AS = 24,             /* listed in RFC 8668, 5 */
    LSEXT_ISIS_LINK_IPV4_REMOTE_ASBR = 25,      /* listed in RFC 8668, 5 */
    LSEXT_ISIS_LINK_IPV6_REMOTE_ASBR = 26,      /* listed in RFC 8668, 5 */
    LSEXT_ISIS_LINK_ADJUSTMENT_CAPABILITY = 27, /* listed in RFC 8668, 5 */
    LSEXT_ISIS_LINK_MTU = 28,                   /* listed in RFC 8668, 5 */
    LSEXT_ISIS_LINK_SPB_METRIC = 29,            /* listed in RFC 8668, 5 */
    LSEXT_ISIS_LINK_SPB_A_OALG = 30,            /* listed in RFC 8668, 5 */
    LSEXT_ISIS_LINK_ADJ_SID = 31,               /* RFC 8667, 2.2.1 */
    LSEXT_ISIS_LINK_LAN_ADJ_SID = 32,           /* RFC 8667, 2.2.2 */
    LSEXT_ISIS_LINK_DELAY = 33,                 /* RFC 8570, 4.1 */
    LSEXT_ISIS_LINK_MIN_MAX_DELAY = 34,         /* RFC 8570, 4.2 */
    LSEXT_ISIS_LINK_DELAY_VARIATION = 35,       /* RFC 8570, 4.3 */
    LSEXT_ISIS_LINK_LOSS = 36,                  /* RFC 8570, 4.4 */
    LSEXT_ISIS_LINK_RESIDUAL_BW = 37,           /* RFC 8570, 4.5 */
    LSEXT_ISIS_LINK_AVAILABLE_BW = 38,          /* RFC 8570, 4.6 */
    LSEXT_ISIS_LINK_UTILIZED_BW = 39,           /* RFC 8570, 4.7 */
    LSEXT_ISIS_LINK_RTM_CAPABILITY = 40,        /* listed in RFC 8668, 5 */
    LSEXT_ISIS_LINK_MEMBER_ADJ_SID = 41,        /* RFC 8668, 4.1 */
    LSEXT_ISIS_LINK_MEMBER_LAN_ADJ_SID = 42,    /* RFC 8668, 4.2 */
    LSEXT_ISIS_LINK_END_X = 43,                 /* RFC 9352, 8.1 */
    LSEXT_ISIS_LINK_LAN_END_X = 44,             /* RFC 9352, 8.2 */
    LSEXT_ISIS_LINK_IPV6_LOCAL_ASBR = 45,       /* RFC 9346 */
    LSEXT_ISIS_LINK_FLOOD_REFLECTION = 161,     /* RFC 9377 */
};

/* Bits of the Link Attributes sub-TLV. */
enum {
    LSEXT_ISIS_LINK_FLAG_PROTECTED = 0x0001,          /* RFC 5029, 2 */
    LSEXT_ISIS_LINK_FLAG_NOT_FOR_PROTECTION = 0x0002, /* RFC 5029, 2 */
    LSEXT_ISIS_LINK_FLAG_FLOODING_EDGE = 0x0004,      /* RFC 9667 */
};

/* FlexE granularities (draft-zhu-ccamp-flexe-link-advertisement, 2). */
enum {
    LSEXT_FLEXE_RESERVED_LOW = 0,
    LSEXT_FLEXE_5G = 1,
    LSEXT_FLEXE_RESERVED_HIGH = 255,
};

/* Sub-TLVs of a prefix or a locator (TLVs 27, 135, 235, 236 and 237). */
enum {
    LSEXT_ISIS_PREFIX_SID = 3,             /* RFC 8667, 2.1 */
    LSEXT_ISIS_PREFIX_ATTRIBUTE_FLAGS = 4, /* RFC 7794, 2.1 */
    LSEXT_ISIS_PREFIX_END_SID = 5,         /* RFC 9352, 7.2 */
    LSEXT_ISIS_PREFIX_FAPM = 6,            /* RFC 9350, 8 */
};

/* Protocols Supported. */
enum {
    LSEXT_NLPID_IPV4 = 0xcc, /* RFC 1195, 5.2 */
    LSEXT_NLPID_IPV6 = 0x8e, /* RFC 5308, 4 */
};

/* Sub-TLVs of the Router Capability TLV. */
enum {
    LSEXT_ISIS_CAPABILITY_SR = 2,               /* RFC 8667, 3.1 */
    LSEXT_ISIS_CAPABILITY_SR_ALGORITHMS = 19,   /* RFC 8667, 3.2 */
    LSEXT_ISIS_CAPABILITY_SRLB = 22,            /* RFC 8667, 3.3 */
    LSEXT_ISIS_CAPABILITY_MSD = 23,             /* RFC 8491 */
    LSEXT_ISIS_CAPABILITY_SRMS_PREFERENCE = 24, /* RFC 8667, 3.4 */
    LSEXT_ISIS_CAPABILITY_SRV6 = 25,            /* RFC 9352, 2 */
    LSEXT_ISIS_CAPABILITY_FAD = 26,             /* RFC 9350, 5.1 */
    LSEXT_ISIS_CAPABILITY_IP_ALGORITHMS = 29,   /* RFC 9502, 5.1 */
};

/* Sub-sub-TLVs of a FAD. */
enum {
    LSEXT_ISIS_FAD_EXCLUDE = 1,              /* RFC 9350, 6.1 */
    LSEXT_ISIS_FAD_INCLUDE_ANY = 2,          /* RFC 9350, 6.2 */
    LSEXT_ISIS_FAD_INCLUDE_ALL = 3,          /* RFC 9350, 6.3 */
    LSEXT_ISIS_FAD_FLAGS = 4,                /* RFC 9350, 6.4 */
    LSEXT_ISIS_FAD_EXCLUDE_SRLG = 5,         /* RFC 9350, 6.5 */
    LSEXT_ISIS_FAD_MIN_BW = 6,               /* RFC 9843 */
    LSEXT_ISIS_FAD_MAX_DELAY = 7,            /* RFC 9843 */
    LSEXT_ISIS_FAD_REFERENCE_BW = 8,         /* RFC 9843 */
    LSEXT_ISIS_FAD_BW_THRESHOLDS = 9,        /* RFC 9843 */
    LSEXT_ISIS_FAD_REVERSE_EXCLUDE = 10,     /* RFC 9917, 5 */
    LSEXT_ISIS_FAD_REVERSE_INCLUDE_ANY = 11, /* RFC 9917, 6 */
    LSEXT_ISIS_FAD_REVERSE_INCLUDE_ALL = 12, /* RFC 9917, 7 */
};

/* Sub-sub-TLVs of an SRv6 SID. */
enum {
    LSEXT_ISIS_SRV6_SID_STRUCTURE = 1, /* RFC 9352, 9 */
};

/* Flags of TLVs and sub-TLVs, each group in a field of its own. BGP-LS passes many of them on. */
enum {
    LSEXT_ISIS_TOPOLOGY_FLAG_OVERLOAD = 0x8000, /* RFC 5120, 7.1 */
    LSEXT_ISIS_TOPOLOGY_FLAG_ATTACHED = 0x4000,

    LSEXT_ISIS_CAPABILITY_FLAG_DOWN = 0x02, /* RFC 7981, 2 */
    LSEXT_ISIS_CAPABILITY_FLAG_DOMAIN = 0x01,

    LSEXT_ISIS_BUNDLE_FLAG_PARENT = 0x80,    /* RFC 8668, 3 */
    LSEXT_ISIS_BUNDLE_FLAG_EXCLUSIVE = 0x40, /* draft-zhu-lsr-isis-sr-vtn-flexalgo, 3 */

    LSEXT_ISIS_SRLG_FLAG_NUMBERED = 0x01,      /* RFC 5307, 1.4 */
    LSEXT_ISIS_IPV6_SRLG_FLAG_NEIGHBOR = 0x01, /* RFC 6119, 4.4 */

    LSEXT_ISIS_ASLA_FLAG_LEGACY = 0x80, /* RFC 9479, 4.1 */

    /* The up/down bit: RFC 5302, 2; RFC 5305, 4; RFC 5308, 2; RFC 9352, 7.1; RFC 9502, 6.1 */
    LSEXT_ISIS_REACH_FLAG_DOWN = 0x80,

    LSEXT_ISIS_IPV4_FLAG_SUBTLVS = 0x40, /* RFC 5305, 4 */

    LSEXT_ISIS_IPV6_FLAG_EXTERNAL = 0x40, /* RFC 5308, 2 */
    LSEXT_ISIS_IPV6_FLAG_SUBTLVS = 0x20,

    LSEXT_ISIS_NARROW_FLAG_EXTERNAL_METRIC = 0x40, /* RFC 1195, 5.3.5 */

    LSEXT_ISIS_BINDING_FLAG_IPV6 = 0x80, /* RFC 8667, 2.4.1 */
    LSEXT_ISIS_BINDING_FLAG_MIRROR = 0x40,
    LSEXT_ISIS_BINDING_FLAG_ATTACHED = 0x08,

    LSEXT_ISIS_PREFIX_FLAG_EXTERNAL = 0x80, /* RFC 7794, 2.1 */
    LSEXT_ISIS_PREFIX_FLAG_READVERTISED = 0x40,
    LSEXT_ISIS_PREFIX_FLAG_NODE = 0x20,
    LSEXT_ISIS_PREFIX_FLAG_ANYCAST = 0x08, /* RFC 9352, 6 */

    LSEXT_ISIS_PREFIX_SID_FLAG_READVERTISED = 0x80, /* RFC 8667, 2.1 */
    LSEXT_ISIS_PREFIX_SID_FLAG_NODE = 0x40,
    LSEXT_ISIS_PREFIX_SID_FLAG_NO_PHP = 0x20,

    LSEXT_ISIS_ADJ_SID_FLAG_IPV6 = 0x80,   /* RFC 8667, 2.2.1 */
    LSEXT_ISIS_ADJ_SID_FLAG_BACKUP = 0x40, /* unused in a member's (RFC 8668, 4.1) */
    LSEXT_ISIS_ADJ_SID_FLAG_VALUE = 0x20,
    LSEXT_ISIS_ADJ_SID_FLAG_LOCAL = 0x10,
    LSEXT_ISIS_ADJ_SID_FLAG_SET = 0x08,
    LSEXT_ISIS_ADJ_SID_FLAG_PERSISTENT = 0x04,
};

/* ---- OSPF, as BGP-LS passes it on ---- */

/* Route types (RFC 7752, 3.2.3.1). */
enum {
    LSEXT_OSPF_ROUTE_INTRA_AREA = 1,
    LSEXT_OSPF_ROUTE_INTER_AREA = 2,
    LSEXT_OSPF_ROUTE_EXTERNAL_1 = 3,
    LSEXT_OSPF_ROUTE_EXTERNAL_2 = 4,
    LSEXT_OSPF_ROUTE_NSSA_1 = 5,
    LSEXT_OSPF_ROUTE_NSSA_2 = 6,
};

/* Flags of a prefix and of its SID. */
enum {
    LSEXT_OSPFV2_PREFIX_FLAG_NODE = 0x40,       /* RFC 7684, 2.1 */
    LSEXT_OSPFV3_PREFIX_FLAG_NODE = 0x20,       /* RFC 8362, 3.1 */
    LSEXT_OSPFV3_PREFIX_FLAG_NO_UNICAST = 0x01, /* RFC 5340, A.4.1.1 */

    LSEXT_OSPF_PREFIX_SID_FLAG_NO_PHP = 0x40, /* RFC 8665, 5; RFC 8666, 6 */
    LSEXT_OSPF_PREFIX_SID_FLAG_MAPPED = 0x20,
};

/* ---- What the IGPs and BGP-LS share ---- */

/* Algorithm types. A FAD's calculation type is one of those below 128 (RFC 9350, 5.1). */
enum {
    LSEXT_ALGORITHM_SPF = 0,        /* RFC 8665, 8.5 */
    LSEXT_ALGORITHM_STRICT_SPF = 1, /* RFC 8665, 8.5 */
    LSEXT_FIRST_FLEX_ALGO = 128,    /* RFC 9350, 4 */
    LSEXT_LAST_FLEX_ALGO = 255,
};

/* The greatest values of some fields. */
enum {
    LSEXT_HIGHEST_METRIC = 0xffffff,     /* a link with it is left out of SPF: RFC 5305, 3 */
    LSEXT_OSPF_INFINITY = 0xffffff,      /* LSInfinity: RFC 2328, appendix B */
    LSEXT_MAX_NARROW_PATH_METRIC = 1023, /* ISO 10589, 7.5.1 */
    LSEXT_LAST_RESERVED_LABEL = 15,      /* RFC 8660, 2.3 */
    LSEXT_NARROW_METRIC_MASK = 0x3f,     /* ISO 10589, 9.8 */
    LSEXT_ASLA_MAX_MASK_LENGTH = 8,      /* octets in a bit mask of applications: RFC 9479, 4.1 */
    LSEXT_ASLA_MASK_LENGTH_BITS = 0x7f,  /* of the octet that holds that length */
    LSEXT_TOPOLOGY_MASK = 0x0fff,        /* an MT ID: RFC 5120, 7.1 */
    LSEXT_LABEL_MASK = 0xfffff,          /* an MPLS label: RFC 8667, 2.3 */
};

#define LSEXT_MAX_PATH_METRIC 0xfe000000U /* RFC 5305, 3; RFC 5308, 2 */

/* MT IDs (RFC 5120, 7.5). */
enum {
    LSEXT_TOPOLOGY_IPV6 = 2,
};

/* Metric types (RFC 9350, 5.1). */
enum {
    LSEXT_METRIC_IGP = 0,
    LSEXT_METRIC_DELAY = 1,
    LSEXT_METRIC_TE = 2,
};

/* Applications, in the first octet of an ASLA's standard mask. */
enum {
    LSEXT_ASLA_RSVP_TE = 0x80,   /* RFC 9479, 4.1 */
    LSEXT_ASLA_SR_POLICY = 0x40, /* RFC 9479, 4.1 */
    LSEXT_ASLA_LFA = 0x20,       /* RFC 9479, 4.1 */
    LSEXT_ASLA_FLEX_ALGO = 0x10, /* RFC 9350, 12 */
};

/* Flags that are the same in each protocol, each group in a field of its own. */
enum {
    LSEXT_FAD_FLAG_PREFIX_METRIC = 0x80, /* M: RFC 9350, 6.4 */

    LSEXT_TE_FLAG_ANOMALOUS = 0x80, /* RFC 8570, 4.1 */

    LSEXT_PREFIX_SID_FLAG_EXPLICIT_NULL = 0x10, /* RFC 8667, 2.1; RFC 8665, 5 */
    LSEXT_PREFIX_SID_FLAG_VALUE = 0x08,
    LSEXT_PREFIX_SID_FLAG_LOCAL = 0x04,

    LSEXT_SR_FLAG_IPV4 = 0x80, /* of the SR capability; RFC 8667, 3.1 */
    LSEXT_SR_FLAG_IPV6 = 0x40,

    LSEXT_END_X_FLAG_BACKUP = 0x80, /* RFC 9352, 8.1 */
    LSEXT_END_X_FLAG_SET = 0x40,
    LSEXT_END_X_FLAG_PERSISTENT = 0x20,
};

/* SRv6 endpoint behaviors, each a range of flavours. */
enum {
    LSEXT_SRV6_FIRST_END_X = 5, /* RFC 8986 */
    LSEXT_SRV6_LAST_END_X = 8,
    LSEXT_SRV6_LAST_SERVICE = 27,    /* from End.X to here: tables, bindings and VPNs */
    LSEXT_SRV6_FIRST_END_X_USD = 32, /* RFC 8986 */
    LSEXT_SRV6_LAST_END_X_USD = 35,
    LSEXT_SRV6_FIRST_END_XU = 150, /* draft-dong-spring-srv6-inter-layer-programming */
    LSEXT_SRV6_LAST_END_XU = 157,
};

/* Special-purpose MPLS labels (RFC 3032). */
enum {
    LSEXT_MPLS_IPV4_EXPLICIT_NULL = 0,
    LSEXT_MPLS_IPV6_EXPLICIT_NULL = 2,
    LSEXT_MPLS_IMPLICIT_NULL = 3,
};

/* ---- BGP ---- */

/* Message types. */
enum {
    LSEXT_BGP_OPEN = 1,          /* RFC 4271, 4.1 */
    LSEXT_BGP_UPDATE = 2,        /* RFC 4271, 4.1 */
    LSEXT_BGP_NOTIFICATION = 3,  /* RFC 4271, 4.1 */
    LSEXT_BGP_KEEPALIVE = 4,     /* RFC 4271, 4.1 */
    LSEXT_BGP_ROUTE_REFRESH = 5, /* RFC 2918 */
    LSEXT_BGP_CAPABILITY = 6,    /* draft-ietf-idr-dynamic-cap */
};

/* Optional parameters of an OPEN. */
enum {
    LSEXT_BGP_PARAMETER_CAPABILITIES = 2,      /* RFC 5492 */
    LSEXT_BGP_PARAMETER_EXTENDED_LENGTH = 255, /* RFC 9072 */
};

/* Capability codes. */
enum {
    LSEXT_BGP_CAP_MULTIPROTOCOL = 1,       /* RFC 4760 */
    LSEXT_BGP_CAP_GRACEFUL_RESTART = 64,   /* RFC 4724, 3 */
    LSEXT_BGP_CAP_ADD_PATH = 69,           /* RFC 7911, 4 */
    LSEXT_BGP_CAP_LONG_LIVED_RESTART = 71, /* RFC 9494 */
};

/* Flags of capabilities, each group in a field of its own. */
enum {
    LSEXT_BGP_RESTART_FLAG_NOTIFICATION = 0x4000, /* N, beside the restart time: RFC 8538, 2 */

    LSEXT_BGP_RESTART_FLAG_FORWARDING = 0x80, /* F, of one family: RFC 4724, 3 */

    LSEXT_BGP_ADD_PATH_RECEIVE = 1, /* RFC 7911, 4 */
    LSEXT_BGP_ADD_PATH_SEND = 2,
};

/* The error code of a NOTIFICATION, and its subcode. */
enum {
    LSEXT_BGP_ERROR_CEASE = 6,      /* RFC 4271, 4.5 */
    LSEXT_BGP_CEASE_HARD_RESET = 9, /* RFC 8538, 3 */
};

/* Subtypes of a ROUTE-REFRESH (RFC 7313, 3.2). */
enum {
    LSEXT_BGP_REFRESH_BEGIN = 1, /* BoRR */
    LSEXT_BGP_REFRESH_END = 2,   /* EoRR */
};

/* Path attributes. */
enum {
    LSEXT_BGP_ATTR_MP_REACH = 14,         /* RFC 4760 */
    LSEXT_BGP_ATTR_MP_UNREACH = 15,       /* RFC 4760 */
    LSEXT_BGP_ATTR_LINK_STATE = 29,       /* RFC 7752, 3.3 */
    LSEXT_BGP_ATTR_EARLY_LINK_STATE = 99, /* not IANA's; Wireshark reads it as 29 */
};

/* Flags of a path attribute (RFC 4271, 4.3). */
enum {
    LSEXT_BGP_ATTR_FLAG_EXTENDED_LENGTH = 0x10,
};

/* The address family of BGP-LS (RFC 7752, 3.2). */
enum {
    LSEXT_AFI_BGP_LS = 16388,
    LSEXT_SAFI_BGP_LS = 71,
    LSEXT_SAFI_BGP_LS_VPN = 72,
};

/* Types of route distinguisher (RFC 4364). */
enum {
    LSEXT_RD_TYPE_AS2 = 0,
    LSEXT_RD_TYPE_IPV4 = 1,
    LSEXT_RD_TYPE_AS4 = 2,
};

/* ---- BMP ---- */

/* Versions. */
enum {
    LSEXT_BMP_VERSION_3 = 3, /* RFC 7854, 4.1 */
    LSEXT_BMP_VERSION_4 = 4, /* draft-ietf-grow-bmp-tlv */
};

/* Message types (RFC 7854, 4.1). */
enum {
    LSEXT_BMP_ROUTE_MONITORING = 0,
    LSEXT_BMP_STATISTICS = 1,
    LSEXT_BMP_PEER_DOWN = 2,
    LSEXT_BMP_PEER_UP = 3,
    LSEXT_BMP_INITIATION = 4,
    LSEXT_BMP_TERMINATION = 5,
    LSEXT_BMP_ROUTE_MIRRORING = 6,
};

/* Peer types. 0 to 2 are kinds of BGP peer (RFC 7854, 4.2). */
enum {
    LSEXT_BMP_PEER_TYPE_LOC_RIB = 3, /* RFC 9069, 4.1 */
};

/* Flags of the per-peer header. */
enum {
    LSEXT_BMP_PEER_FLAG_IPV6 = 0x80,        /* V: RFC 7854, 4.2 */
    LSEXT_BMP_PEER_FLAG_POST_POLICY = 0x40, /* L: RFC 7854, 4.2 */
    LSEXT_BMP_PEER_FLAG_ADJ_RIB_OUT = 0x10, /* O: RFC 8671, 4 */
};

/* Information TLVs. 0 to 2 are in RFC 7854, 4.4. */
enum {
    LSEXT_BMP_INFO_ADMIN_LABEL = 4, /* RFC 8671, 6.3.1 */
};

/* Reasons of a Peer Down. 1 and 3 to 5 are in RFC 7854, 4.9 too. */
enum {
    LSEXT_BMP_DOWN_LOCAL_FSM_EVENT = 2, /* RFC 7854, 4.9 */
    LSEXT_BMP_DOWN_LOCAL_WITH_TLVS = 6, /* RFC 9069, 5.3 */
};

/* A TLV of Route Mirroring, and one of its codes (RFC 7854, 4.7). */
enum {
    LSEXT_BMP_MIRRORING_INFORMATION = 1,
    LSEXT_BMP_MIRRORING_MESSAGES_LOST = 1,
};

/* ---- BGP-LS. RFC 9552 replaces RFC 7752 and keeps its numbers ---- */

/* NLRI types (RFC 7752, 3.2). */
enum {
    LSEXT_BGPLS_NLRI_NODE = 1,
    LSEXT_BGPLS_NLRI_LINK = 2,
    LSEXT_BGPLS_NLRI_IPV4_PREFIX = 3,
    LSEXT_BGPLS_NLRI_IPV6_PREFIX = 4,
    LSEXT_BGPLS_NLRI_SRV6_SID = 6, /* RFC 9514 */
};

/* Protocol-IDs. */
enum {
    LSEXT_BGPLS_PROTOCOL_ISIS_L1 = 1, /* RFC 7752, 3.2 */
    LSEXT_BGPLS_PROTOCOL_ISIS_L2 = 2, /* RFC 7752, 3.2 */
    LSEXT_BGPLS_PROTOCOL_OSPFV2 = 3,  /* RFC 7752, 3.2 */
    LSEXT_BGPLS_PROTOCOL_DIRECT = 4,  /* RFC 7752, 3.2 */
    LSEXT_BGPLS_PROTOCOL_STATIC = 5,  /* RFC 7752, 3.2 */
    LSEXT_BGPLS_PROTOCOL_OSPFV3 = 6,  /* RFC 7752, 3.2 */
    LSEXT_BGPLS_PROTOCOL_BGP = 7,     /* RFC 9086, 4 */
    LSEXT_BGPLS_PROTOCOL_RSVP_TE = 8, /* draft-ietf-idr-te-lsp-distribution */
    LSEXT_BGPLS_PROTOCOL_SR = 9,      /* draft-ietf-idr-te-lsp-distribution */
};

/* TLVs of NLRIs and of the BGP-LS attribute, which share one registry. */
enum {
    LSEXT_BGPLS_TLV_LOCAL_NODE = 256,      /* RFC 7752, 3.2.1.2 */
    LSEXT_BGPLS_TLV_REMOTE_NODE = 257,     /* RFC 7752, 3.2.1.3 */
    LSEXT_BGPLS_TLV_LINK_IDS = 258,        /* RFC 7752, 3.2.2 */
    LSEXT_BGPLS_TLV_IPV4_INTERFACE = 259,  /* RFC 7752, 3.2.2 */
    LSEXT_BGPLS_TLV_IPV4_NEIGHBOR = 260,   /* RFC 7752, 3.2.2 */
    LSEXT_BGPLS_TLV_IPV6_INTERFACE = 261,  /* RFC 7752, 3.2.2 */
    LSEXT_BGPLS_TLV_IPV6_NEIGHBOR = 262,   /* RFC 7752, 3.2.2 */
    LSEXT_BGPLS_TLV_TOPOLOGY = 263,        /* RFC 7752, 3.2.1.5 */
    LSEXT_BGPLS_TLV_OSPF_ROUTE_TYPE = 264, /* RFC 7752, 3.2.3.1 */
    LSEXT_BGPLS_TLV_PREFIX = 265,          /* RFC 7752, 3.2.3.2 */
    LSEXT_BGPLS_TLV_NODE_MSD = 266,        /* RFC 8814, 3 */
    LSEXT_BGPLS_TLV_LINK_MSD = 267,        /* RFC 8814, 4 */

    LSEXT_BGPLS_TLV_AS = 512,            /* RFC 7752, 3.2.1.4 */
    LSEXT_BGPLS_TLV_BGP_LS_ID = 513,     /* RFC 7752, 3.2.1.4 */
    LSEXT_BGPLS_TLV_OSPF_AREA = 514,     /* RFC 7752, 3.2.1.4 */
    LSEXT_BGPLS_TLV_IGP_ROUTER_ID = 515, /* RFC 7752, 3.2.1.4 */
    LSEXT_BGPLS_TLV_BGP_ROUTER_ID = 516, /* RFC 9086, 4.1 */
    LSEXT_BGPLS_TLV_MEMBER_AS = 517,     /* RFC 9086, 4.1 */
    LSEXT_BGPLS_TLV_SRV6_SID = 518,      /* RFC 9514 */

    LSEXT_BGPLS_TLV_NODE_FLAGS = 1024,        /* RFC 7752, 3.3.1.1 */
    LSEXT_BGPLS_TLV_NODE_NAME = 1026,         /* RFC 7752, 3.3.1.3 */
    LSEXT_BGPLS_TLV_ISIS_AREA = 1027,         /* RFC 7752, 3.3.1.2 */
    LSEXT_BGPLS_TLV_IPV4_ROUTER_ID = 1028,    /* RFC 7752, 3.3.1.4 */
    LSEXT_BGPLS_TLV_IPV6_ROUTER_ID = 1029,    /* RFC 7752, 3.3.1.4 */
    LSEXT_BGPLS_TLV_IPV4_REMOTE_ID = 1030,    /* RFC 7752, 3.3.2.1 */
    LSEXT_BGPLS_TLV_IPV6_REMOTE_ID = 1031,    /* RFC 7752, 3.3.2.1 */
    LSEXT_BGPLS_TLV_SR_CAPABILITIES = 1034,   /* RFC 9085, 2.1.2 */
    LSEXT_BGPLS_TLV_SR_ALGORITHMS = 1035,     /* RFC 9085, 2.1.3 */
    LSEXT_BGPLS_TLV_SRLB = 1036,              /* RFC 9085, 2.1.4 */
    LSEXT_BGPLS_TLV_SRMS_PREFERENCE = 1037,   /* RFC 9085, 2.1.5 */
    LSEXT_BGPLS_TLV_SRV6_CAPABILITIES = 1038, /* RFC 9514, 3.1 */
    LSEXT_BGPLS_TLV_FAD = 1039,               /* RFC 9351 */
    LSEXT_BGPLS_TLV_FAD_EXCLUDE = 1040,       /* RFC 9351 */
    LSEXT_BGPLS_TLV_FAD_INCLUDE_ANY = 1041,   /* RFC 9351 */
    LSEXT_BGPLS_TLV_FAD_INCLUDE_ALL = 1042,   /* RFC 9351 */
    LSEXT_BGPLS_TLV_FAD_FLAGS = 1043,         /* RFC 9351 */
    LSEXT_BGPLS_TLV_FAPM = 1044,              /* RFC 9351 */
    LSEXT_BGPLS_TLV_FAD_EXCLUDE_SRLG = 1045,  /* RFC 9351 */
    LSEXT_BGPLS_TLV_FAD_UNSUPPORTED = 1046,   /* RFC 9351 */

    LSEXT_BGPLS_TLV_ADMIN_GROUP = 1088,       /* RFC 7752, 3.3.2 */
    LSEXT_BGPLS_TLV_MAX_BW = 1089,            /* RFC 7752, 3.3.2 */
    LSEXT_BGPLS_TLV_MAX_RESERVABLE_BW = 1090, /* RFC 7752, 3.3.2 */
    LSEXT_BGPLS_TLV_UNRESERVED_BW = 1091,     /* RFC 7752, 3.3.2 */
    LSEXT_BGPLS_TLV_TE_METRIC = 1092,         /* RFC 7752, 3.3.2.3 */
    LSEXT_BGPLS_TLV_PROTECTION = 1093,        /* RFC 7752, 3.3.2 */
    LSEXT_BGPLS_TLV_IGP_METRIC = 1095,        /* RFC 7752, 3.3.2.4 */
    LSEXT_BGPLS_TLV_SRLG = 1096,              /* RFC 7752, 3.3.2.5 */
    LSEXT_BGPLS_TLV_LINK_NAME = 1098,         /* RFC 7752, 3.3.2.7 */
    LSEXT_BGPLS_TLV_ADJ_SID = 1099,           /* RFC 9085, 2.2.1 */
    LSEXT_BGPLS_TLV_LAN_ADJ_SID = 1100,       /* RFC 9085, 2.2.2 */
    LSEXT_BGPLS_TLV_PEER_ADJ_SID = 1102,      /* RFC 9086, 5.2 */
    LSEXT_BGPLS_TLV_END_X = 1106,             /* RFC 9514 */
    LSEXT_BGPLS_TLV_ISIS_LAN_END_X = 1107,    /* RFC 9514 */
    LSEXT_BGPLS_TLV_DELAY = 1114,             /* RFC 8571, 2.1 */
    LSEXT_BGPLS_TLV_MIN_MAX_DELAY = 1115,     /* RFC 8571, 2.2 */
    LSEXT_BGPLS_TLV_DELAY_VARIATION = 1116,   /* RFC 8571, 2.3 */
    LSEXT_BGPLS_TLV_LOSS = 1117,              /* RFC 8571, 2.4 */
    LSEXT_BGPLS_TLV_RESIDUAL_BW = 1118,       /* RFC 8571, 2.5 */
    LSEXT_BGPLS_TLV_AVAILABLE_BW = 1119,      /* RFC 8571, 2.6 */
    LSEXT_BGPLS_TLV_UTILIZED_BW = 1120,       /* RFC 8571, 2.7 */
    LSEXT_BGPLS_TLV_ASLA = 1122,              /* RFC 9294, 2 */

    LSEXT_BGPLS_TLV_IGP_FLAGS = 1152,            /* RFC 7752, 3.3.3.1 */
    LSEXT_BGPLS_TLV_PREFIX_METRIC = 1155,        /* RFC 7752, 3.3.3.4 */
    LSEXT_BGPLS_TLV_FORWARDING_ADDRESS = 1156,   /* RFC 7752, 3.3.3.5 */
    LSEXT_BGPLS_TLV_PREFIX_SID = 1158,           /* RFC 9085, 2.3.1 */
    LSEXT_BGPLS_TLV_PREFIX_RANGE = 1159,         /* RFC 9085, 2.3.5 */
    LSEXT_BGPLS_TLV_SRV6_LOCATOR = 1162,         /* RFC 9514 */
    LSEXT_BGPLS_TLV_PREFIX_FLAGS = 1170,         /* RFC 9085, 2.3.2 */
    LSEXT_BGPLS_TLV_BUNDLE_MEMBER = 1172,        /* RFC 9085, 2.2.3 */
    LSEXT_BGPLS_TLV_EXTENDED_ADMIN_GROUP = 1173, /* RFC 9104, 2 */
    LSEXT_BGPLS_TLV_SRV6_BEHAVIOR = 1250,        /* RFC 9514 */
    LSEXT_BGPLS_TLV_SRV6_SID_STRUCTURE = 1252,   /* RFC 9514 */
};

/* From here up, NLRI types and TLV types are for private use (RFC 9552). */
enum {
    LSEXT_FIRST_PRIVATE_USE = 65000,
    LSEXT_ENTERPRISE_SIZE = 4, /* of the code that starts a private-use value */
};

/* Flags of TLVs, each group in a field of its own. */
enum {
    LSEXT_BGPLS_NODE_FLAG_OVERLOAD = 0x80, /* RFC 7752, 3.3.1.1 */
    LSEXT_BGPLS_NODE_FLAG_ATTACHED = 0x40,
    LSEXT_BGPLS_NODE_FLAG_ROUTER = 0x08,

    LSEXT_BGPLS_IGP_FLAG_DOWN = 0x80, /* RFC 7752, 3.3.3.1 */
    LSEXT_BGPLS_IGP_FLAG_NO_UNICAST = 0x40,
};

#endif
