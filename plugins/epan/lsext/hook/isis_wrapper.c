/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "hook/isis_wrapper.h"

#include "base/codepoints.h"
#include "hook/builtin.h"
#include "hook/tap.h"
#include "hook/wrappers.h"
#include "isis/isis.h"
#include "tree/preferences.h"

/* PDU(its type in codepoints.h, its name, the function here). Each type has a handle of its own. */
#define WRAPPED_PDUS(PDU)                                                                          \
    PDU(L1_LSP, "IS-IS L1 LSP", dissect_lsp)                                                       \
    PDU(L2_LSP, "IS-IS L2 LSP", dissect_lsp)                                                       \
    PDU(L1_CSNP, "IS-IS L1 CSNP", dissect_snp)                                                     \
    PDU(L2_CSNP, "IS-IS L2 CSNP", dissect_snp)                                                     \
    PDU(L1_PSNP, "IS-IS L1 PSNP", dissect_snp)                                                     \
    PDU(L2_PSNP, "IS-IS L2 PSNP", dissect_snp)

static void claim_tlvs(lsext_call *call)
{
    if (call->expert_items.claimed)
        lsext_isis_list_extensions(&call->decode.bytes, call->decode.settings,
                                   call->expert_items.claimed);
}

static void decode_lsp(lsext_call *call)
{
    if (!call->decode.wants_only_tags || call->decode.pinfo->cinfo)
        lsext_isis_decode(&call->decode);
}

void lsext_offer_isis(tvbuff_t *pdu, packet_info *pinfo)
{
    if (lsext_inputs_are_wanted() && lsext_is_enabled())
        lsext_offer_input(pinfo, (lsext_input){.kind = LSEXT_INPUT_ISIS,
                                               .bytes = lsext_bytes_of(pdu),
                                               .size = tvb_reported_length(pdu)});
}

static int dissect_snp(dissector_t builtin, tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree,
                       void *data)
{
    lsext_offer_isis(tvb, pinfo);
    return builtin(tvb, pinfo, tree, data);
}

/* A resemblance takes a decode to find, so it is looked for only if someone would see it. */
static bool has_something_to_add(const lsext_bytes *bytes, const lsext_settings *settings,
                                 packet_info *pinfo, proto_tree *tree)
{
    guint found = lsext_isis_scan(bytes, settings);
    if (found != LSEXT_FOUND_UNASSIGNED)
        return found;
    return (proto_field_is_referenced(tree, proto_lsext) ||
            lsext_expert_items_are_seen(pinfo, tree)) &&
           lsext_isis_has_resemblance(bytes, settings);
}

static int dissect_lsp(dissector_t builtin, tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree,
                       void *data)
{
    lsext_offer_isis(tvb, pinfo);
    lsext_bytes bytes = lsext_bytes_of(tvb);
    const lsext_settings *settings = lsext_lsp_settings(&lsext_current_settings, &bytes);
    if (!lsext_is_enabled() || !has_something_to_add(&bytes, settings, pinfo, tree))
        return builtin(tvb, pinfo, tree, data);
    lsext_call call = {.builtin = builtin,
                       .tree = tree,
                       .data = data,
                       .settings = settings,
                       .has_extension = true,
                       .claim = claim_tlvs,
                       .decode_messages = decode_lsp};
    return lsext_call_and_decode(&call, tvb, pinfo);
}

#define DEFINE_WRAPPER(type, name, dissect)                                                        \
    static dissector_t builtin_##type;                                                             \
    static int wrap_##type(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)        \
    {                                                                                              \
        return dissect(builtin_##type, tvb, pinfo, tree, data);                                    \
    }
WRAPPED_PDUS(DEFINE_WRAPPER)

#define LIST_WRAPPER(type, name, dissect)                                                          \
    {name, dissector_get_uint_handle(table, LSEXT_ISIS_PDU_##type), wrap_##type, &builtin_##type},

void lsext_isis_wrappers(GArray *wrappers)
{
    dissector_table_t table = find_dissector_table(LSEXT_ISIS_PDU_TABLE);
    const lsext_wrapper own[] = {WRAPPED_PDUS(LIST_WRAPPER)};
    g_array_append_vals(wrappers, own, G_N_ELEMENTS(own));
}
