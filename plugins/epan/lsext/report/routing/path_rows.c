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

lsext_query *lsext_query_of(const lsext_report_input *input, const lsext_system **source)
{
    const lsext_request *request = input->request;
    *source = lsext_find_router(input->ted, request->source, input->error);
    const lsext_constraints *constraints = *source ? lsext_constraints_of(input) : NULL;
    if (!constraints)
        return NULL;
    lsext_query *query = lsext_query_new(
        input->arena, lsext_model_prefixes(input->model, input->area_set), constraints);
    query->names_algorithm = request->given & LSEXT_OPTION_ALGO;
    query->names_topology = request->given & LSEXT_OPTION_TOPOLOGY;
    query->is_to_router = request->given & LSEXT_OPTION_TO;
    return lsext_query_fits(query, *source, input->error) ? query : NULL;
}

const lsext_system *lsext_other_router(const lsext_report_input *input, const lsext_system *source)
{
    const lsext_system *router =
        lsext_find_router(input->ted, input->request->destination, input->error);
    if (router != source)
        return router;
    g_string_printf(input->error, "The source and the destination are both %s", source->name);
    return NULL;
}

/* An OSPF router's ID looks like an address, and a host name may. */
static bool is_printed_name(const lsext_ted *ted, const char *text)
{
    LSEXT_EACH (const lsext_system, system, &ted->systems)
        if (system->is_in_db &&
            (strcmp(system->id_text, text) == 0 || strcmp(system->name, text) == 0))
            return true;
    return false;
}

/* An address that no prefix covers may still name a router. */
static bool names_router(const lsext_report_input *input, const lsext_query *query,
                         const lsext_ip_prefix *address)
{
    const char *text = input->request->destination;
    if (strchr(text, '/') && !is_printed_name(input->ted, text))
        return false;
    if (query->is_to_router || is_printed_name(input->ted, text))
        return true;
    GString *ignored = g_string_new(NULL);
    bool is_router =
        !lsext_is_covered(query->prefixes, address) && lsext_find_router(input->ted, text, ignored);
    g_string_free(ignored, TRUE);
    return is_router;
}

bool lsext_destination_of(const lsext_report_input *input, lsext_query *query,
                          const lsext_system *source, lsext_destination *destination)
{
    lsext_ip_prefix prefix;
    const char *text = input->request->destination;
    if (!lsext_parse_prefix(text, &prefix) || names_router(input, query, &prefix)) {
        const lsext_system *router = lsext_other_router(input, source);
        if (router)
            *destination = lsext_router_destination(query, source, router);
        return router != NULL;
    }
    if (query->is_to_router)
        g_string_printf(input->error, "to=router needs a router, and %s is a prefix", text);
    else
        *destination = lsext_prefix_destination(query, source, &prefix);
    return !query->is_to_router;
}

void lsext_put_query(lsext_value *root, const lsext_system *source,
                     const lsext_constraints *constraints)
{
    lsext_put_system(root, "source", source);
    lsext_put_number(root, "algorithm", constraints->algorithm);
    lsext_put_number(root, "topology", constraints->topology);
    lsext_put_bandwidth(root, "demand_mbps",
                        lsext_bandwidth_if(constraints->mbps > 0, constraints->mbps));
}

void lsext_put_query_notes(lsext_value *root, const lsext_query *query, bool is_complete)
{
    lsext_put_caveats(lsext_put_array(root, "caveats"), query->caveats);
    lsext_put_boolean(root, "complete", is_complete && query->prefixes->is_complete);
    lsext_value *notes = lsext_put_array(root, "notes");
    LSEXT_EACH (const lsext_finding, note, &query->prefixes->notes.list)
        lsext_put_finding(notes, note);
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

static void put_member(lsext_value *row, const lsext_hop *hop)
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
}

lsext_value *lsext_put_prefix(lsext_value *parent, const char *key, const lsext_ip_prefix *prefix)
{
    return lsext_put_string(
        parent, key, prefix ? lsext_strdup(parent->arena, lsext_prefix_text(prefix).text) : NULL);
}

void lsext_put_next_hop(lsext_value *row, const lsext_step *step)
{
    static const char *const reserved[] = {[LSEXT_MPLS_IPV4_EXPLICIT_NULL] = "0 (explicit null)",
                                           [LSEXT_MPLS_IPV6_EXPLICIT_NULL] = "2 (explicit null)",
                                           [LSEXT_MPLS_IMPLICIT_NULL] = "3 (pop)"};
    lsext_put_system(row, "neighbor", step->hop->neighbor->system);
    lsext_put_address(row, "neighbor_address",
                      lsext_neighbor_address(step->hop, step->prefers_ipv6));
    lsext_put_link_id(row, "local_id", &step->hop->link->descriptors.local);
    lsext_value *label = lsext_put_optional(row, "label", step->label);
    if (step->label.known && step->label.value < G_N_ELEMENTS(reserved))
        label->shown = reserved[step->label.value];
}

void lsext_put_delay(lsext_value *object, bool is_known, guint64 microseconds)
{
    if (is_known)
        lsext_put_integer(object, "delay_us", microseconds)->shown =
            lsext_printf(object->arena, "%" G_GUINT64_FORMAT " us", microseconds);
    else
        lsext_put_string(object, "delay_us", NULL);
}

void lsext_add_hop_frames(lsext_arena *arena, lsext_frames *frames, const lsext_hop *hop)
{
    lsext_frames_join(arena, frames, &hop->link->frames);
    if (hop->from_lan)
        lsext_frames_join(arena, frames, &hop->from_lan->frames);
    if (hop->link->circuit->port)
        lsext_frames_join(arena, frames, &hop->link->circuit->port->frames);
    if (hop->resource.member)
        lsext_frames_join(arena, frames, &hop->resource.member->frames);
}

lsext_value *lsext_put_hop(lsext_value *hops, const lsext_step *step)
{
    const lsext_hop *hop = step->hop;
    const lsext_link *link = hop->link;
    const lsext_port *port = link->circuit->port;
    lsext_value *row = lsext_put_object(hops, NULL);
    lsext_frames frames = {0};
    lsext_put_system(row, "node", link->from->system);
    lsext_put_next_hop(row, step);
    lsext_put_address(row, "local_address", lsext_local_address(hop, step->prefers_ipv6));
    lsext_put_prefix(row, "prefix", step->has_match ? &step->match : NULL);
    lsext_put_string(row, "lan", hop->from_lan ? link->to->system->id_text : NULL);
    lsext_put_port_id(row, "port", port);
    lsext_put_optional(row, "level",
                       (lsext_optional){link->from->domain->level != 0, link->from->domain->level});
    lsext_put_integer(row, "metric", hop->metric);
    lsext_optional delay = lsext_hop_delay(hop);
    lsext_put_delay(row, delay.known, delay.value);
    lsext_put_optional(row, "te_metric", lsext_hop_te_metric(hop));
    put_member(row, hop);
    lsext_put_bandwidth(row, "unused_mbps", hop->resource.unused);
    lsext_add_hop_frames(row->arena, &frames, hop);
    lsext_put_frames(row, &frames);
    return row;
}

void lsext_put_destination(lsext_value *object, const lsext_destination *destination)
{
    const lsext_prefix *locator = destination->locator, *end_sid = destination->end_sid;
    lsext_put_prefix(object, "prefix", destination->has_prefix ? &destination->prefix : NULL);
    lsext_put_prefix(object, "locator", locator ? &locator->ip : NULL);
    lsext_put_address(object, "end_sid", end_sid ? &end_sid->ip.address : NULL);
}

void lsext_put_caveats(lsext_value *caveats, const lsext_caveats *found)
{
    GQueue texts = lsext_caveat_texts(found);
    LSEXT_EACH (const char, text, &texts)
        lsext_put_string(caveats, NULL, text);
}
