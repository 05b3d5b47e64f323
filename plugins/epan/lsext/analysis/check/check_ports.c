/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The rules that a router's advertisements of its ports agree with each other and with its
 * links. The port draft is draft-zl-lsr-igp-sub-interface-relationship-00. It states no such
 * rules, but they follow from what it says that the fields mean. */
#include "analysis/check/checks_private.h"

#include "model/data/misreading.h"

typedef struct {
    const lsext_system *system;
    lsext_findings *findings;
    lsext_arena arena;
    lsext_map *known; /* by one of the kinds below, and the two values beside it */
} port_check;

enum {
    OWNER_OF_ID,  /* link ID */
    LINK_WITH_ID, /* link ID, neighbour */
    TLV_OF_PORT,  /* port ID, neighbour */
    TLV_LISTS,    /* link ID, port ID */
};

static const void **slot(port_check *state, guint kind, guint64 first, guint64 second)
{
    return lsext_map_ensure(&state->arena, state->known, LSEXT_KEY(kind, first, second),
                            sizeof(void *), NULL);
}

static bool is_known(const port_check *state, guint kind, guint64 first, guint64 second)
{
    return lsext_map_get(state->known, LSEXT_KEY(kind, first, second));
}

/* The known things of one kind, which a swapped link ID may be among. */
typedef struct {
    const port_check *state;
    guint kind;
    guint64 beside;
} id_search;

static bool is_known_id(guint32 id, const void *data)
{
    const id_search *search = data;
    return is_known(search->state, search->kind, id, search->beside);
}

static lsext_hint id_hint(const char *subject, guint32 id, id_search search)
{
    return lsext_integer_hint(
        subject, id, 4,
        (lsext_sensible){.most = G_MAXUINT32, .accepts = is_known_id, .data = &search});
}

static void compare_copy(port_check *state, const lsext_port *port, const char *what,
                         lsext_bandwidth first, lsext_bandwidth other, lsext_severity severity)
{
    if (!lsext_bandwidths_differ(first, other))
        return;
    lsext_hint of_first = lsext_bandwidth_hint("the first", first.wire, lsext_exactly(other.mbps));
    lsext_hint of_other = lsext_bandwidth_hint("the second", other.wire, lsext_exactly(first.mbps));
    /* A swap or a factor of 8 works both ways. An absurd value is the suspect, or else the larger.
     */
    bool suspects_first =
        !lsext_is_plausible(first) || (lsext_is_plausible(other) && first.mbps > other.mbps);
    lsext_hint hint = suspects_first ? lsext_either_hint(of_first, of_other)
                                     : lsext_either_hint(of_other, of_first);
    lsext_finding *finding = lsext_add_finding(
        state->findings, LSEXT_CHECK_PHYS_DISAGREEMENT, severity,
        "%s gives the %s bandwidth of port %u as %s and as %s%s", port->system->name, what,
        port->local_id, lsext_mbps_text(first.mbps).text, lsext_mbps_text(other.mbps).text,
        hint.text);
    lsext_finding_add_frames(state->findings, lsext_finding_set_part(finding, port->local_id, 0),
                             &port->frames);
}

/* Port draft, 2.1 and 2.2: each TLV and sub-TLV gives the bandwidths of the port itself, so all
 * should agree. */
static void compare_copies(port_check *state, const lsext_port *port)
{
    const lsext_port_copy *measured = NULL;
    bool is_in_doubt = port->system->is_incomplete;
    LSEXT_EACH (const lsext_port_copy, copy, &port->copies) {
        compare_copy(state, port, "maximum", port->te.max, copy->te.max,
                     lsext_warning_unless(is_in_doubt));
        if (!copy->te.utilized.known)
            continue;
        measured = measured ? measured : copy;
        /* Each level and fragment may have been measured at its own time. */
        compare_copy(state, port, "utilized", measured->te.utilized, copy->te.utilized,
                     lsext_warning_unless(is_in_doubt || measured->frame != copy->frame));
    }
}

/* Port draft, 1: a sub-interface has one parent port. */
static void check_owner(port_check *state, const lsext_port *port,
                        const lsext_subinterface *subinterface)
{
    const lsext_port *owner;
    if (subinterface->id.known) {
        const void **first = slot(state, OWNER_OF_ID, subinterface->id.value, 0);
        owner = *first = *first ? *first : port;
    } else {
        owner = subinterface->circuit->port;
    }
    if (owner == port)
        return;
    const char *what =
        subinterface->id.known
            ? lsext_printf(&state->arena, "sub-interface %u", subinterface->id.value)
            : lsext_printf(&state->arena, "a link to %s", subinterface->circuit->to->name);
    lsext_hint hint = lsext_integer_hint("the higher", MAX(owner->local_id, port->local_id), 4,
                                         lsext_exactly(MIN(owner->local_id, port->local_id)));
    lsext_finding *finding =
        lsext_add_finding(state->findings, LSEXT_CHECK_SUBINTERFACE_TWO_PORTS, LSEXT_WARNING,
                          "%s puts %s on both port %u and port %u%s", port->system->name, what,
                          owner->local_id, port->local_id, hint.text);
    lsext_finding_set_part(finding,
                           subinterface->id.known ? subinterface->id.value
                                                  : lsext_circuit_key(subinterface->circuit),
                           0);
    lsext_finding_add_frames(state->findings,
                             lsext_finding_add_frames(state->findings, finding, &owner->frames),
                             &port->frames);
}

/* Port draft, 2.1: the TLV lists the link IDs of the sub-interfaces toward its neighbour, so a
 * link to that neighbour should have each. */
static void check_adjacency(port_check *state, const lsext_port_copy *tlv, guint32 id)
{
    if (is_known(state, LINK_WITH_ID, id, tlv->neighbor->system->id))
        return;
    lsext_links links = lsext_links_to(tlv->node, tlv->neighbor);
    bool lacks_ids = false;
    LSEXT_FOR (const lsext_link, link, links)
        lacks_ids |= !link->circuit->descriptors.local.id;
    lsext_hint hint =
        id_hint("the ID", id, (id_search){state, LINK_WITH_ID, tlv->neighbor->system->id});
    bool is_in_doubt = !*hint.text && (lacks_ids || state->system->is_incomplete ||
                                       (!links.count && tlv->neighbor->is_incomplete));
    lsext_finding *finding = lsext_add_finding(
        state->findings, LSEXT_CHECK_SUBINTERFACE_NO_ADJACENCY, lsext_warning_unless(is_in_doubt),
        "%s lists sub-interface %u on port %u, but has no link with that ID to %s%s",
        state->system->name, id, tlv->port->local_id, tlv->neighbor->system->name,
        lacks_ids && !*hint.text ? "; it may be one of those that have no ID" : hint.text);
    lsext_finding_add_frame(state->findings, lsext_finding_set_part(finding, id, 0), tlv->frame);
}

/* A link whose sub-TLV names a port (port draft, 2.2) should be in that port's TLV (2.1), if the
 * port has one for the link's neighbour. The TLV need not list the port itself. */
static void check_listed(port_check *state, const lsext_port_copy *subtlv)
{
    const lsext_port *port = subtlv->port;
    guint32 id = subtlv->link->circuit->descriptors.local.id;
    if (!id || id == port->local_id || is_known(state, TLV_LISTS, id, port->local_id) ||
        !is_known(state, TLV_OF_PORT, port->local_id, subtlv->neighbor->system->id))
        return;
    lsext_finding *finding = lsext_add_finding(
        state->findings, LSEXT_CHECK_PHYS_DISAGREEMENT,
        lsext_warning_unless(port->system->is_incomplete),
        "%s has a sub-TLV that puts link %u on port %u, but that port's TLV omits it%s",
        port->system->name, id, port->local_id,
        id_hint("the link's ID", id, (id_search){state, TLV_LISTS, port->local_id}).text);
    lsext_finding_add_frames(state->findings, lsext_finding_set_part(finding, port->local_id, id),
                             &port->frames);
}

static void check_port(port_check *state, const lsext_port *port)
{
    compare_copies(state, port);
    lsext_check_port_bandwidths(port, state->findings);
    LSEXT_EACH (const lsext_subinterface, subinterface, &port->subinterfaces)
        check_owner(state, port, subinterface);
    LSEXT_EACH (const lsext_port_copy, copy, &port->copies) {
        if (copy->link) {
            check_listed(state, copy);
            continue;
        }
        slot(state, TLV_OF_PORT, port->local_id, copy->neighbor->system->id);
        LSEXT_FOR (const guint32, id, copy->members) {
            slot(state, TLV_LISTS, *id, port->local_id);
            check_adjacency(state, copy, *id);
        }
    }
}

void lsext_check_ports(const lsext_system *system, lsext_findings *findings)
{
    if (system->ports.length == 0)
        return;
    port_check state = {.system = system, .findings = findings};
    state.known = lsext_map_new(&state.arena);
    LSEXT_EACH (const lsext_circuit, circuit, &system->circuits)
        LSEXT_EACH (const lsext_link, link, &circuit->links)
            if (circuit->descriptors.local.id)
                slot(&state, LINK_WITH_ID, circuit->descriptors.local.id, link->to->system->id);
    LSEXT_EACH (const lsext_port, port, &system->ports)
        check_port(&state, port);
    lsext_arena_clear(&state.arena);
}
