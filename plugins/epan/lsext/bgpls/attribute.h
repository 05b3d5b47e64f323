/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reads the TLVs of a BGP-LS attribute into link-state data: a function for each kind of NLRI, and
 * what they share. */
#ifndef LSEXT_BGPLS_ATTRIBUTE_H
#define LSEXT_BGPLS_ATTRIBUTE_H

#include "bgpls/nlri.h"
#include "model/bgp/adj_rib.h"

typedef struct {
    const lsext_bytes *bytes; /* of the attribute, whose TLVs fill it */
    const lsext_nlri *nlri;
    lsext_arena *arena;
    lsext_nlri_data *parsed;
    bool wants_all_prefixes; /* and not only SIDs and locators */
} lsext_attribute_reader;

void lsext_read_node_data(const lsext_attribute_reader *reader);
void lsext_read_link_data(const lsext_attribute_reader *reader);
void lsext_read_prefix_data(const lsext_attribute_reader *reader);
/* These two give addresses, from a Node NLRI and an SRv6 SID NLRI. */
void lsext_read_router_ids(const lsext_attribute_reader *reader);
void lsext_read_end_sid(const lsext_attribute_reader *reader);

/* Returns `is_right`. If that is false, it notes the TLV as the route's malformed one. */
static inline bool lsext_check_length(const lsext_attribute_reader *reader, const lsext_tlv *tlv,
                                      bool is_right)
{
    if (!is_right && !reader->parsed->bad_tlv)
        reader->parsed->bad_tlv = tlv->type;
    return is_right;
}

/* Stops at a TLV that overruns its container, and notes it as malformed. */
static inline bool lsext_next_attribute_tlv(const lsext_attribute_reader *reader, lsext_span *rest,
                                            lsext_tlv *tlv)
{
    return lsext_tlv_next(reader->bytes, rest, LSEXT_TLV_WIDTH_2, tlv) &&
           lsext_check_length(reader, tlv, !lsext_tlv_overruns(tlv));
}

/* Up to 4 octets of a TLV's value, whose length the caller has checked. */
static inline guint32 lsext_value_at(const lsext_attribute_reader *reader, const lsext_tlv *tlv,
                                     guint offset, guint size)
{
    return (guint32)lsext_uint(reader->bytes, tlv->value.offset + offset, size);
}

#endif
