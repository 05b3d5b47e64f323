/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "hook/unread.h"

#include "base/codepoints.h"
#include "bgpls/bgpls.h"
#include "hook/builtin.h"
#include "hook/tap.h"
#include "hook/wrappers.h"
#include "isis/sizes.h"

#define MAX_NAMED 4

/* The start of every IS-IS PDU (ISO 10589, 9.8). */
enum {
    ISIS_NLPID_OFFSET = 0,
    ISIS_HEADER_SIZE_OFFSET = 1,
    ISIS_EXTENSION_OFFSET = 2,
    ISIS_VERSION_OFFSET = 5,
    ISIS_START_SIZE = 6,
};

/* The protocols that the user has disabled, or "". NULL until a frame of this file asks. */
static const char *disabled_protocols;

static void forget_disabled_protocols(void)
{
    disabled_protocols = NULL;
}

void lsext_unread_register(void)
{
    register_init_routine(forget_disabled_protocols);
}

static const char *name_disabled_protocols(void)
{
    wmem_strbuf_t *names = wmem_strbuf_new(wmem_file_scope(), "");
    guint count = 0;
    void *cookie;
    for (int id = proto_get_first_protocol(&cookie); id != -1;
         id = proto_get_next_protocol(&cookie)) {
        const protocol_t *protocol = find_protocol_by_id(id);
        if (proto_is_pino(protocol) || proto_is_protocol_enabled(protocol) ||
            !proto_is_protocol_enabled_by_default(protocol))
            continue;
        if (count++ < MAX_NAMED)
            wmem_strbuf_append_printf(names, "%s%s", count > 1 ? ", " : "",
                                      proto_get_protocol_filter_name(id));
    }
    if (count > MAX_NAMED)
        wmem_strbuf_append_printf(names, " and %u more", count - MAX_NAMED);
    return wmem_strbuf_finalize(names);
}

/* The header sizes are those with a system ID of six octets (ISO 10589, 9.8 to 9.13). */
static bool starts_lsp_or_snp(const guint8 *at)
{
    static const guint8 header_sizes[LSEXT_ISIS_PDU_TYPE_MASK + 1] = {
        [LSEXT_ISIS_PDU_L1_LSP] = 27,  [LSEXT_ISIS_PDU_L2_LSP] = 27,
        [LSEXT_ISIS_PDU_L1_CSNP] = 33, [LSEXT_ISIS_PDU_L2_CSNP] = 33,
        [LSEXT_ISIS_PDU_L1_PSNP] = 17, [LSEXT_ISIS_PDU_L2_PSNP] = 17};
    if (at[ISIS_NLPID_OFFSET] != LSEXT_ISIS_NLPID)
        return false;
    guint size = header_sizes[at[LSEXT_PDU_TYPE_OFFSET] & LSEXT_ISIS_PDU_TYPE_MASK];
    return size && at[ISIS_HEADER_SIZE_OFFSET] == size &&
           at[ISIS_EXTENSION_OFFSET] == LSEXT_ISIS_VERSION &&
           at[ISIS_VERSION_OFFSET] == LSEXT_ISIS_VERSION;
}

static bool holds_isis(const lsext_bytes *bytes)
{
    for (guint at = 0; lsext_captured(bytes, at + ISIS_START_SIZE); at++)
        if (starts_lsp_or_snp(bytes->data + at))
            return true;
    return false;
}

/* Looks for a marker of all ones, a length and the type UPDATE (RFC 4271, 4.1). */
static bool holds_update(const lsext_bytes *bytes)
{
    const guint after_marker = LSEXT_BGP_HEADER_SIZE - LSEXT_BGP_MARKER_SIZE;
    for (guint at = 0, ones = 0; lsext_captured(bytes, at + after_marker); at++) {
        if (ones >= LSEXT_BGP_MARKER_SIZE && bytes->data[at + after_marker - 1] == LSEXT_BGP_UPDATE)
            return true;
        ones = bytes->data[at] == 0xff ? ones + 1 : 0;
    }
    return false;
}

static const char *protocol_of_port(guint32 port)
{
    dissector_handle_t handle =
        dissector_get_uint_handle(find_dissector_table(LSEXT_TCP_PORT_TABLE), port);
    int protocol = handle ? dissector_handle_get_protocol_index(handle) : -1;
    return protocol < 0 ? "" : proto_get_protocol_filter_name(protocol);
}

static bool is_on_ports_of(const packet_info *pinfo, const char *protocol)
{
    return pinfo->ptype == PT_TCP && (g_str_equal(protocol_of_port(pinfo->srcport), protocol) ||
                                      g_str_equal(protocol_of_port(pinfo->destport), protocol));
}

static bool is_disabled(const char *protocol)
{
    return !proto_is_protocol_enabled(find_protocol_by_id(proto_get_id_by_filter_name(protocol)));
}

typedef enum {
    HIDES_NOTHING,
    HIDES_ISIS,
    HIDES_BGP
} hidden_protocol;

/* The disabled protocol may be any layer below IS-IS or BGP. So unless the ports are known, lsext
 * guesses from the frame's bytes. */
static hidden_protocol find_hidden(tvbuff_t *frame, const packet_info *pinfo)
{
    if (is_on_ports_of(pinfo, "bgp"))
        return is_disabled("bgp") ? HIDES_BGP : HIDES_NOTHING;
    if (is_on_ports_of(pinfo, "bmp"))
        return is_disabled("bgp") || is_disabled("bmp") ? HIDES_BGP : HIDES_NOTHING;
    lsext_bytes bytes = lsext_bytes_of(frame);
    return holds_isis(&bytes) ? HIDES_ISIS : holds_update(&bytes) ? HIDES_BGP : HIDES_NOTHING;
}

static const char *last_layer(const packet_info *pinfo)
{
    wmem_list_frame_t *layer = wmem_list_tail(pinfo->layers);
    while (layer && GPOINTER_TO_INT(wmem_list_frame_data(layer)) == proto_lsext)
        layer = wmem_list_frame_prev(layer);
    return layer ? proto_get_protocol_filter_name(GPOINTER_TO_INT(wmem_list_frame_data(layer)))
                 : "";
}

/* Whether the last captured layer is one that IS-IS or BGP could have followed. */
static bool ends_too_soon(const packet_info *pinfo)
{
    static const char *const lower_layers[] = {"eth", "ethertype", "vlan", "ieee8021ad", "sll",
                                               "ppp", "chdlc",     "mpls", "gre",        "llc",
                                               "osi", "isis",      "ip",   "ipv6",       NULL};
    const char *layer = last_layer(pinfo);
    if (g_str_equal(layer, "tcp"))
        return pinfo->ptype != PT_TCP || is_on_ports_of(pinfo, "bgp") ||
               is_on_ports_of(pinfo, "bmp");
    return g_strv_contains(lower_layers, layer);
}

void lsext_offer_cut_frame(packet_info *pinfo)
{
    if (lsext_inputs_are_wanted())
        lsext_offer_input(pinfo, (lsext_input){.kind = LSEXT_INPUT_CUT_FRAME});
}

void lsext_look_for_unread(tvbuff_t *frame, packet_info *pinfo)
{
    if (!disabled_protocols)
        disabled_protocols = name_disabled_protocols();
    hidden_protocol hidden = *disabled_protocols ? find_hidden(frame, pinfo) : HIDES_NOTHING;
    if (hidden != HIDES_NOTHING)
        lsext_offer_input(pinfo, (lsext_input){.kind = LSEXT_INPUT_HIDDEN_FRAME,
                                               .hides_bgp = hidden == HIDES_BGP,
                                               .disabled = disabled_protocols});
    else if (pinfo->fd->cap_len < pinfo->fd->pkt_len && ends_too_soon(pinfo))
        lsext_offer_cut_frame(pinfo);
}
