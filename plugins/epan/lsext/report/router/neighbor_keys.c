/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The keys that links, SRLGs, ports and members share: the neighbour, the link's descriptors, and
 * its SIDs. */
#include "report/router/rows.h"

#define SYSTEM_ID_SIZE 6
#define ROUTER_ID_SIZE 4
#define SRV6_SID_SIZE 16

lsext_system *lsext_copy_system(const lsext_report_input *input, lsext_node_id id,
                                lsext_arena *arena)
{
    const lsext_system *known = lsext_find_system(input->ted, id);
    if (known)
        return lsext_memdup(arena, known, sizeof *known);
    const lsext_system *dis =
        id < LSEXT_FOREIGN_ID ? lsext_find_system(input->ted, id >> 8 << 8) : NULL;
    lsext_system *system = LSEXT_NEW(arena, lsext_system);
    system->id = id;
    system->name = system->id_text = lsext_id_text(input->database, id, arena);
    if (dis)
        lsext_name_lan(arena, system, dis);
    return system;
}

const char *lsext_put_neighbor(lsext_value *row, const lsext_router_ctx *ctx, lsext_node_id id)
{
    const lsext_system *system = lsext_copy_system(ctx->input, id, row->arena);
    lsext_put_system(row, "neighbor", system);
    return system->name;
}

static void put_addresses(lsext_value *row, const char *key, const lsext_link_end *end)
{
    lsext_value *addresses = lsext_put_array(row, key);
    for (guint i = 0; i < end->address_count; i++)
        lsext_put_address(addresses, NULL, &end->addresses[i]);
}

static void put_id(lsext_value *row, const char *key, const lsext_link_end *end)
{
    lsext_put_optional(row, key, (lsext_optional){end->has_id || end->id, end->id});
}

void lsext_put_descriptors(lsext_value *row, const lsext_link_descriptors *descriptors)
{
    put_id(row, "local_id", &descriptors->local);
    put_id(row, "remote_id", &descriptors->remote);
    lsext_put_address(row, "local_address", lsext_end_address(&descriptors->local));
    lsext_put_address(row, "remote_address", lsext_end_address(&descriptors->remote));
    put_addresses(row, "local_addresses", &descriptors->local);
    put_addresses(row, "remote_addresses", &descriptors->remote);
}

/* Where a TLV has each field. */
typedef struct {
    guint16 code;
    bool is_srv6, is_lan;
    guint8 flags, weight, neighbor, algorithm, behavior;
    guint8 head_size; /* up to the SID, without the neighbour */
} sid_layout;

static const sid_layout *layout_of(guint code, bool is_isis)
{
    static const sid_layout layouts[][4] = {
        /* RFC 9085, 2.2.1 and 2.2.2; RFC 9514, 4.1 and 4.2 */
        {{LSEXT_BGPLS_TLV_ADJ_SID, false, false, 0, 1, 0, 0, 0, 4},
         {LSEXT_BGPLS_TLV_LAN_ADJ_SID, false, true, 0, 1, 4, 0, 0, 4},
         {LSEXT_BGPLS_TLV_END_X, true, false, 2, 4, 0, 3, 0, 6},
         {LSEXT_BGPLS_TLV_ISIS_LAN_END_X, true, true, 2, 4, 6, 3, 0, 6}},
        /* RFC 8667, 2.2.1 and 2.2.2; RFC 9352, 8.1 and 8.2 */
        {{LSEXT_ISIS_LINK_ADJ_SID, false, false, 0, 1, 0, 0, 0, 2},
         {LSEXT_ISIS_LINK_LAN_ADJ_SID, false, true, 0, 1, 2, 0, 0, 2},
         {LSEXT_ISIS_LINK_END_X, true, false, 0, 2, 0, 1, 3, 5},
         {LSEXT_ISIS_LINK_LAN_END_X, true, true, 6, 8, 0, 7, 9, 5}}};
    for (guint i = 0; i < G_N_ELEMENTS(layouts[0]); i++)
        if (layouts[is_isis][i].code == code)
            return &layouts[is_isis][i];
    return NULL;
}

static const char *put_srv6_sid(lsext_value *row, lsext_router_ctx *ctx, const lsext_raw_tlv *tlv,
                                const sid_layout *layout, lsext_bytes rest)
{
    lsext_address address = lsext_address_of(rest.data, SRV6_SID_SIZE);
    guint algorithm = tlv->value.data[layout->algorithm];
    guint behavior = (guint)lsext_uint(&tlv->value, layout->behavior, 2);
    lsext_put_string(row, "type", "srv6");
    const char *text = lsext_put_address(row, "value", &address)->text;
    lsext_put_number(row, "algorithm", algorithm);
    lsext_put_number(row, "behavior", behavior);
    /* IS-IS has the length of the sub-TLVs before them. */
    lsext_list_all_but(ctx, tlv->adv, "sid", lsext_bytes_after(rest, SRV6_SID_SIZE + ctx->is_isis),
                       LSEXT_CODES(0));
    return lsext_printf(row->arena, "%s, algorithm %u, behavior %u", text, algorithm, behavior);
}

static const char *put_mpls_sid(lsext_value *row, lsext_bytes sid)
{
    bool is_label = sid.captured == 3;
    guint32 value = lsext_uint(&sid, 0, sid.captured) & (is_label ? LSEXT_LABEL_MASK : ~0U);
    const char *type = lsext_put_string(row, "type", is_label ? "label" : "index")->text;
    lsext_put_number(row, "value", value);
    lsext_put_string(row, "algorithm", NULL);
    lsext_put_string(row, "behavior", NULL);
    return lsext_printf(row->arena, "%s %u", type, value);
}

static bool put_sid(lsext_value *sids, const lsext_router_level *level, const lsext_raw_tlv *tlv,
                    const sid_layout *layout)
{
    bool is_of_isis = level->node->domain->level != 0;
    guint neighbor_size = !layout->is_lan                 ? 0
                          : is_of_isis || layout->is_srv6 ? SYSTEM_ID_SIZE
                                                          : ROUTER_ID_SIZE;
    lsext_bytes rest = lsext_bytes_after(tlv->value, layout->head_size + neighbor_size);
    if (layout->is_srv6 ? rest.captured < SRV6_SID_SIZE : rest.captured != 3 && rest.captured != 4)
        return false;
    lsext_value *row = lsext_put_object(sids, NULL);
    const char *text = layout->is_srv6 ? put_srv6_sid(row, level->ctx, tlv, layout, rest)
                                       : put_mpls_sid(row, rest);
    guint weight = tlv->value.data[layout->weight];
    lsext_put_number(row, "weight", weight);
    if (weight)
        text = lsext_printf(row->arena, "%s, weight %u", text, weight);
    if (layout->is_lan) {
        lsext_node_id id = lsext_uint(&tlv->value, layout->neighbor, neighbor_size) << 8 |
                           (neighbor_size == ROUTER_ID_SIZE ? LSEXT_FOREIGN_ID : 0);
        text = lsext_printf(row->arena, "%s, to %s", text, lsext_put_neighbor(row, level->ctx, id));
    }
    /* RFC 9352, 8.1; RFC 8667, 2.2.1; RFC 8665, 6.1. The type tells what V and L do. */
    const char *names = layout->is_srv6 ? "backup,set,persistent"
                        : is_of_isis    ? "ipv6,backup,,,set,persistent"
                                        : "backup,,,set,persistent";
    lsext_show_with(row, text,
                    lsext_put_flags(row, "flags", tlv->value.data[layout->flags], names));
    return true;
}

void lsext_put_adjacency_sids(lsext_value *row, const lsext_router_level *level, const GQueue *tlvs)
{
    lsext_value *sids = lsext_put_array(row, "sids");
    LSEXT_EACH (lsext_raw_tlv, tlv, tlvs) {
        const sid_layout *layout = layout_of(tlv->code, level->ctx->is_isis);
        if (layout) {
            tlv->is_shown = put_sid(sids, level, tlv, layout);
            tlv->reason = LSEXT_MALFORMED;
        }
    }
}
