/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The capturing router's own IS-IS frames in a Linux cooked capture (SLL or SLL2). Their protocol
 * field holds the 802.3 length, so Wireshark shows them as data, or as whatever protocol has that
 * number. */
#include "base/codepoints.h"
#include "hook/builtin.h"
#include "hook/isis_wrapper.h"
#include "hook/unread.h"
#include "hook/wrappers.h"
#include "isis/isis.h"
#include "tree/preferences.h"

#define LLC_SIZE 3
/* What all IS-IS PDUs start with (ISO 10589, 9.5 to 9.13). */
#define COMMON_HEADER_SIZE 8

/* How far before the payload these fields of the cooked header start, in versions 1 and 2. */
enum {
    V1_PROTOCOL = 2,
    V2_PROTOCOL = 20,
    V2_HARDWARE = 12, /* where version 1 has the address length, 6 */
};

static dissector_table_t protocols;

static guint protocol_before(tvbuff_t *payload)
{
    tvbuff_t *frame = tvb_get_ds_tvb(payload);
    int start = tvb_raw_offset(payload);
    bool is_v2 = start >= V2_PROTOCOL &&
                 tvb_get_ntohs(frame, start - V2_HARDWARE) == LSEXT_SLL_HARDWARE_ETHERNET;
    return tvb_get_ntohs(frame, start - (is_v2 ? V2_PROTOCOL : V1_PROTOCOL));
}

/* Passes the frame on to LLC if it has an extension, or if all frames are to be mended. Otherwise
 * only the reports get it, and returning 0 lets Wireshark go on as it would without lsext. */
static int dissect_cooked(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data _U_)
{
    static const guint8 start[] = {LSEXT_LLC_SAP_OSI, LSEXT_LLC_SAP_OSI, LSEXT_LLC_CONTROL_UI,
                                   LSEXT_ISIS_NLPID};
    guint captured = tvb_captured_length(tvb);
    if (!lsext_is_enabled() || tvb_reported_length(tvb) < LLC_SIZE + COMMON_HEADER_SIZE ||
        (captured && tvb_memeql(tvb, 0, start, MIN(captured, sizeof start)) != 0))
        return 0;
    guint protocol = protocol_before(tvb);
    if (protocol == LSEXT_SLL_PROTOCOL_LLC || dissector_is_uint_changed(protocols, protocol))
        return 0;
    if (lsext_mends && captured >= sizeof start)
        return dissector_try_uint(protocols, LSEXT_SLL_PROTOCOL_LLC, tvb, pinfo, tree);
    if (captured < LLC_SIZE + COMMON_HEADER_SIZE) {
        lsext_offer_cut_frame(pinfo);
        return 0;
    }

    tvbuff_t *pdu = tvb_new_subset_remaining(tvb, LLC_SIZE);
    lsext_bytes bytes = lsext_bytes_of(pdu);
    guint type = bytes.data[LSEXT_PDU_TYPE_OFFSET] & LSEXT_ISIS_PDU_TYPE_MASK;
    const lsext_settings *settings = lsext_lsp_settings(&lsext_current_settings, &bytes);
    bool is_lsp = type == LSEXT_ISIS_PDU_L1_LSP || type == LSEXT_ISIS_PDU_L2_LSP;
    guint found = is_lsp ? lsext_isis_scan(&bytes, settings) : 0;
    if ((found & LSEXT_FOUND_EXTENSION) || (found && lsext_isis_has_resemblance(&bytes, settings)))
        return dissector_try_uint(protocols, LSEXT_SLL_PROTOCOL_LLC, tvb, pinfo, tree);
    lsext_offer_isis(pdu, pinfo);
    return 0;
}

void lsext_cooked_install(void)
{
    protocols = find_dissector_table(LSEXT_SLL_PROTOCOL_TABLE);
    /* The handle has no protocol, so that it is no layer of the frame. */
    dissector_add_uint(LSEXT_SLL_HARDWARE_TABLE, LSEXT_SLL_HARDWARE_ETHERNET,
                       create_dissector_handle(dissect_cooked, -1));
}
