/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "report/common/rows.h"

#include "base/format.h"

lsext_value *lsext_put_id(lsext_value *parent, const char *key, const lsext_system *system)
{
    lsext_value *id = lsext_put_string(parent, key, system->id_text);
    id->shown = system->name;
    return id;
}

void lsext_put_system(lsext_value *object, const char *key, const lsext_system *system)
{
    char *name_key = lsext_alloc(object->arena, strlen(key) + sizeof "_hostname");
    g_stpcpy(g_stpcpy(name_key, key), "_hostname");
    lsext_put_id(object, key, system);
    lsext_put_string(object, name_key, system->hostname);
}

void lsext_put_domain(lsext_value *object, const lsext_domain_id *domain)
{
    const char *name = lsext_strdup(object->arena, lsext_domain_text(*domain).text);
    lsext_put_optional(object, "level", (lsext_optional){domain->level != 0, domain->level})
        ->shown = name;
    lsext_put_integer(object, "instance", domain->instance);
    lsext_put_number(object, "instance_topology", domain->instance_topology);
    lsext_put_string(object, "domain", name);
}

void lsext_put_load(lsext_value *object, const lsext_load *te)
{
    lsext_put_bandwidth(object, "max_mbps", te->max);
    lsext_put_bandwidth(object, "utilized_mbps", te->utilized);
}

lsext_value *lsext_put_link_id(lsext_value *parent, const char *key, const lsext_link_end *end)
{
    return lsext_put_optional(parent, key, (lsext_optional){end->has_id, end->id});
}

lsext_value *lsext_put_port_id(lsext_value *parent, const char *key, const lsext_port *port)
{
    return lsext_put_optional(parent, key,
                              (lsext_optional){port != NULL, port ? port->local_id : 0});
}

void lsext_put_colors(lsext_value *object, const char *key, const lsext_colors *colors)
{
    lsext_value *array = lsext_put_array(object, key);
    for (int color = -1; (color = lsext_next_color(colors, color)) >= 0;)
        lsext_put_number(array, NULL, color);
}

void lsext_put_finding(lsext_value *array, const lsext_finding *finding)
{
    static const char *const severities[] = {"note", "warning", "error"};
    lsext_value *row = lsext_put_object(array, NULL);
    lsext_put_string(row, "rule", finding->rule);
    lsext_put_string(row, "severity", severities[finding->severity]);
    lsext_put_frames(row, &finding->frames);
    lsext_put_string(row, "message", lsext_strdup(array->arena, finding->message));
    lsext_put_integer(row, "count", finding->count);
}

lsext_value *lsext_put_address(lsext_value *parent, const char *key, const lsext_address *address)
{
    return lsext_put_string(parent, key,
                            address ? lsext_strdup(parent->arena, lsext_address_text(address).text)
                                    : NULL);
}

lsext_value *lsext_put_member_sids(lsext_value *object, const char *key, const lsext_member *member)
{
    static const char *const kinds[] = {"label", "index", "srv6"};
    lsext_value *sids = lsext_put_array(object, key);
    LSEXT_FOR (const lsext_sid, sid, member->sids) {
        lsext_value *row = lsext_put_object(sids, NULL);
        lsext_put_string(row, "type", kinds[sid->kind]);
        if (sid->kind == LSEXT_SID_SRV6) {
            row->shown = lsext_put_address(row, "value", &sid->address)->text;
        } else {
            lsext_put_number(row, "value", sid->value);
            row->shown = lsext_printf(row->arena, "%s %u", kinds[sid->kind], sid->value);
        }
    }
    return sids;
}

const lsext_column lsext_finding_columns[] = {
    {"Severity", "severity"}, {"Rule", "rule"}, {"Frames", "frames"}, {"Message", "message"}, {0},
};

void lsext_put_caveat(lsext_value *caveats, guint count, const char *what)
{
    if (count)
        lsext_put_string(caveats, NULL, lsext_printf(caveats->arena, "%s: %u", what, count));
}

void lsext_put_link_caveats(lsext_value *caveats, guint paired_by_guess, guint may_be_several)
{
    lsext_put_caveat(caveats, paired_by_guess, "Links whose other direction is not certain");
    lsext_put_caveat(caveats, may_be_several,
                     "Links that may be several parallel ones, and are counted as one");
}

void lsext_print_caveats(GString *out, const lsext_value *root)
{
    const GQueue *caveats = &lsext_get(root, "caveats")->items;
    if (caveats->length)
        g_string_append(out, "\nCaveats:\n");
    LSEXT_EACH (const lsext_value, caveat, caveats)
        lsext_print_line(out, "  %s", caveat->text);
}

const char *lsext_hex_text(lsext_arena *arena, lsext_bytes bytes)
{
    char *text = lsext_alloc(arena, 2 * (gsize)bytes.captured + 1), *next = text;
    for (guint i = 0; i < bytes.captured; i++)
        next = lsext_append_hex(next, bytes.data[i]);
    return text;
}
