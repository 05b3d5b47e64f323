/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "faults/faults.h"

const Fault *fault_find(const char *name, GError **error)
{
    GPtrArray *names = g_ptr_array_new();
    const Fault *fault = faults;
    if (g_str_has_prefix(name, "lsext."))
        name += strlen("lsext.");
    for (; fault->name && strcmp(fault->name, name) != 0; fault++)
        g_ptr_array_add(names, (gpointer)fault->name);
    g_ptr_array_add(names, NULL);
    if (!fault->name)
        fail(error, "unknown fault '%s'; the nearest is '%s', and --list-faults shows them all",
             name, nearest_word(name, (const char *const *)names->pdata));
    g_ptr_array_unref(names);
    return fault->name ? fault : NULL;
}

static void visit(void *context, Buffer *out, Element element, Site site, const End *end)
{
    Injection *injection = context;
    const Fault *fault = injection->fault;
    /* A link that goes away would take the fault with it. */
    if (injection->done ? end != injection->victim : end && !end_is_up_at_end(end))
        return;
    if (fault->damage == DAMAGE_CUT)
        put_bytes(buffer_reset(&injection->specimen), out->data + element.start,
                  out->length - element.start);
    else if (!fault->edit(&(Edit){out, element, site, end, injection->options, fault}))
        return;
    injection->done = true;
    injection->victim = end;
}

Tamperer injection_start(Injection *injection, const Fault *fault, Topology *topology,
                         const Options *options)
{
    *injection = (Injection){.fault = fault, .options = options};
    if (fault && fault->prepare && (topology->isis.enabled || fault->without_isis))
        injection->done = fault->prepare(topology);
    return (Tamperer){fault ? fault->sites : SITE_NONE, visit, injection};
}

static const char *what_it_needs(const Fault *fault)
{
    static const struct {
        unsigned sites;
        const char *needs;
    } table[] = {
        {SITE_FLEXE, "a FlexE link in IS-IS"},
        {SITE_LINK_ATTRIBUTES, "a FlexE sub-link in IS-IS"},
        {SITE_PORT_SUBTLV | SITE_PORT_MAX_BW | SITE_PORT_USED_BW, "a sub-interface in IS-IS"},
        {SITE_PORT_TLV, "a sub-interface in IS-IS, with port_encoding tlv"},
        {SITE_BUNDLE | SITE_DESCRIPTOR | SITE_MEMBER_BW, "a link with members in IS-IS"},
        {SITE_MEMBER_COLORS | SITE_PARENT_COLORS | SITE_DEFINITION | SITE_ALGORITHMS,
         "a VTN in IS-IS"},
        {SITE_ADJ_SID, "a point-to-point member with an MPLS label in IS-IS"},
        {SITE_ENDXU, "a point-to-point member with an SRv6 SID in IS-IS"},
        {SITE_LINK_MAX_BW, "a link in IS-IS"},
        {SITE_LINK_ATTRIBUTE, "a link in BGP-LS"},
    };
    if (fault->needs)
        return fault->needs;
    for (size_t i = 0; i < G_N_ELEMENTS(table); i++) {
        if (fault->sites & table[i].sites)
            return table[i].needs;
    }
    return "a queue that is reported in BGP-LS";
}

bool injection_end(Injection *injection, GError **error)
{
    buffer_free(&injection->specimen);
    if (injection->fault && !injection->done)
        fail(error,
             "fault '%s' has nothing to break: it needs %s. Only links that are up at the end "
             "count; scenario 'all' suits every fault",
             injection->fault->name, what_it_needs(injection->fault));
    return !*error;
}
