/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What an NLRI's descriptors name (RFC 7752, 3.2), for the reports. */
#ifndef LSEXT_BGPLS_NLRI_H
#define LSEXT_BGPLS_NLRI_H

#include "model/data/ls_data.h"

typedef struct {
    lsext_bytes router_id; /* the IGP's, else BGP's; empty if there is neither */
    lsext_node_id id;
    lsext_optional as, bgp_ls_id, area;
} lsext_nlri_node;

typedef struct {
    guint type;
    guint8 protocol_id;
    lsext_domain_id domain;
    lsext_nlri_node local, remote;
    lsext_span descriptor_tlvs;
    lsext_link_descriptors descriptors;
    guint16 topology;
    bool has_prefix;
    guint8 ospf_type;       /* LSEXT_OSPF_ROUTE_*, or 0 */
    lsext_ip_prefix prefix; /* or the SID of an SRv6 SID NLRI */
    const char *error;      /* "has no local router ID", or NULL */
} lsext_nlri;

/* `bytes` are one NLRI, from its type on. With no arena it leaves out the link's addresses. False
 * if it is too short to say anything. */
bool lsext_read_nlri(const lsext_bytes *bytes, bool has_rd, guint enterprise_size,
                     lsext_arena *arena, lsext_nlri *nlri);

static inline bool lsext_is_ospf(const lsext_nlri *nlri)
{
    return nlri->protocol_id == LSEXT_BGPLS_PROTOCOL_OSPFV2 ||
           nlri->protocol_id == LSEXT_BGPLS_PROTOCOL_OSPFV3;
}

/* Reads the 8 octets of a Link Local/Remote Identifiers TLV. */
void lsext_read_link_ids(const lsext_bytes *bytes, guint offset,
                         lsext_link_descriptors *descriptors);

/* Of 4, 6, 7 or 8 octets. */
lsext_text lsext_router_id_text(lsext_bytes router_id);
lsext_text lsext_rd_text(guint64 rd);

#endif
