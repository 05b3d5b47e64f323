/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/routing/path_rows.h"

#include "analysis/routing/router_lookup.h"
#include "base/codepoints.h"

lsext_constraints *lsext_constraints_of(const lsext_report_input *input)
{
    static const lsext_link_filter filters[] = {[LSEXT_OVER_ANY] = LSEXT_ANY_LINK,
                                                [LSEXT_OVER_FLEXE] = LSEXT_FLEXE_ONLY,
                                                [LSEXT_OVER_SUBLINKS] = LSEXT_SUBLINKS_ONLY,
                                                [LSEXT_OVER_NO_SUBLINKS] = LSEXT_NO_SUBLINKS};
    const lsext_request *request = input->request;
    lsext_constraints *constraints = lsext_constraints_new(input->arena);
    constraints->algorithm = request->algorithm;
    constraints->level = request->level;
    constraints->topology = (guint16)request->topology;
    constraints->mbps = request->bandwidth_mbps;
    constraints->over = filters[request->over];
    for (const GSList *down = request->down; down; down = down->next)
        if (!lsext_take_down(constraints, input->ted, down->data, input->error))
            return NULL;
    return lsext_is_algorithm_defined(input->arena, input->area_set, request->algorithm,
                                      input->error)
               ? constraints
               : NULL;
}

lsext_spf_ctx *lsext_spf_ctx_of(const lsext_report_input *input)
{
    const lsext_system *source =
        lsext_find_router(input->ted, input->request->source, input->error);
    const lsext_constraints *constraints = source ? lsext_constraints_of(input) : NULL;
    return constraints
               ? lsext_spf_ctx_new(input->arena, input->area_set, constraints, source, input->error)
               : NULL;
}

const lsext_system *lsext_destination_of(const lsext_report_input *input,
                                         const lsext_system *source)
{
    const lsext_system *destination =
        lsext_find_router(input->ted, input->request->destination, input->error);
    if (destination != source)
        return destination;
    g_string_printf(input->error, "The source and the destination are both %s", source->name);
    return NULL;
}

void lsext_put_query(lsext_value *root, const lsext_spf_ctx *spf)
{
    lsext_put_system(root, "source", spf->source);
    lsext_put_number(root, "algorithm", spf->constraints->algorithm);
    lsext_put_number(root, "topology", spf->constraints->topology);
    lsext_put_bandwidth(root, "demand_mbps",
                        lsext_bandwidth_if(spf->constraints->mbps > 0, spf->constraints->mbps));
}

const char *lsext_query_text(const lsext_value *root)
{
    guint algorithm = (guint)lsext_get(root, "algorithm")->number;
    guint topology = (guint)lsext_get(root, "topology")->number;
    const char *demand = lsext_get(root, "demand_mbps")->shown;
    GString *text = g_string_new(NULL);
    if (algorithm)
        g_string_append_printf(text, " in algorithm %u", algorithm);
    if (topology)
        g_string_append_printf(text, "%s topology %u", algorithm ? " of" : " in", topology);
    if (demand)
        g_string_append_printf(text, " with %s unused", demand);
    return lsext_keep_string(root->arena, text);
}

static void put_member(lsext_value *row, const lsext_hop *hop, lsext_frames *frames)
{
    const lsext_member *member = hop->resource.member;
    lsext_put_optional(row, "member_id", (lsext_optional){member != NULL, member ? member->id : 0});
    if (!member) {
        lsext_put_array(row, "member_sids");
        return;
    }
    /* On a LAN a member has SIDs for each neighbour. */
    lsext_member toward = {.sids.items =
                               lsext_alloc(row->arena, member->sids.count * sizeof(lsext_sid))};
    LSEXT_FOR (const lsext_sid, sid, member->sids)
        if (!sid->lan_neighbor || sid->lan_neighbor == hop->neighbor->system->id)
            toward.sids.items[toward.sids.count++] = *sid;
    lsext_put_member_sids(row, "member_sids", &toward);
    lsext_frames_join(row->arena, frames, &member->frames);
}

lsext_value *lsext_put_hop(lsext_value *hops, const lsext_hop *hop)
{
    static const char *const reserved[] = {[LSEXT_MPLS_IPV4_EXPLICIT_NULL] = "0 (explicit null)",
                                           [LSEXT_MPLS_IPV6_EXPLICIT_NULL] = "2 (explicit null)",
                                           [LSEXT_MPLS_IMPLICIT_NULL] = "3 (pop)"};
    const lsext_link *link = hop->link;
    const lsext_port *port = link->circuit->port;
    lsext_value *row = lsext_put_object(hops, NULL);
    lsext_frames frames = {0};
    lsext_put_system(row, "node", link->from->system);
    lsext_put_system(row, "neighbor", hop->neighbor->system);
    lsext_put_link_id(row, "local_id", &link->descriptors.local);
    lsext_put_address(row, "local_address", lsext_end_address(&link->descriptors.local));
    lsext_put_string(row, "lan", hop->from_lan ? link->to->system->id_text : NULL);
    lsext_put_port_id(row, "port", port);
    lsext_put_optional(row, "level",
                       (lsext_optional){link->from->domain->level != 0, link->from->domain->level});
    lsext_put_integer(row, "metric", hop->metric);
    put_member(row, hop, &frames);
    lsext_value *label = lsext_put_optional(row, "label", hop->label);
    if (hop->label.known && hop->label.value < G_N_ELEMENTS(reserved))
        label->shown = reserved[hop->label.value];
    lsext_put_bandwidth(row, "unused_mbps", hop->resource.unused);
    lsext_frames_join(row->arena, &frames, &link->frames);
    if (hop->from_lan)
        lsext_frames_join(row->arena, &frames, &hop->from_lan->frames);
    if (port)
        lsext_frames_join(row->arena, &frames, &port->frames);
    lsext_put_frames(row, &frames);
    return row;
}

void lsext_put_locator(lsext_value *object, const lsext_node_sids *sids)
{
    lsext_put_string(object, "locator",
                     sids->locator
                         ? lsext_strdup(object->arena, lsext_prefix_text(&sids->locator->ip).text)
                         : NULL);
}

void lsext_put_caveats(lsext_value *caveats, const lsext_caveats *found)
{
    GQueue texts = lsext_caveat_texts(found);
    LSEXT_EACH (const char, text, &texts)
        lsext_put_string(caveats, NULL, text);
}

typedef struct {
    const lsext_column *columns;
    guint32 used; /* a bit for each column */
} column_use;

static void mark_used_columns(const lsext_value *row, void *data)
{
    column_use *state = data;
    for (guint i = 0; state->columns[i].heading; i++) {
        const lsext_value *cell = lsext_get(row, state->columns[i].key);
        if (cell->kind != LSEXT_NULL && (cell->kind != LSEXT_ARRAY || cell->items.length))
            state->used |= 1U << i;
    }
}

void lsext_print_used_columns(GString *out, const char *title, const lsext_value *rows,
                              const lsext_column *columns)
{
    column_use state = {columns, 1};
    lsext_each_row(rows, mark_used_columns, &state);
    GArray *used = g_array_new(TRUE, TRUE, sizeof *columns);
    for (guint i = 0; columns[i].heading; i++)
        if (state.used & 1U << i)
            g_array_append_vals(used, &columns[i], 1);
    lsext_print_table(out, title, rows, &g_array_index(used, lsext_column, 0));
    g_array_free(used, TRUE);
}
