/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/data/ls_data.h"

#include <string.h>

int lsext_order_domains(const lsext_domain_id *a, const lsext_domain_id *b)
{
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->rd, b->rd));
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->protocol, b->protocol));
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->instance, b->instance));
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->instance_topology, b->instance_topology));
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->ospf_area, b->ospf_area));
    return LSEXT_COMPARE(a->level, b->level);
}

lsext_text lsext_domain_text(lsext_domain_id domain)
{
    static const char *const protocols[] = {
        [LSEXT_BGPLS_PROTOCOL_OSPFV2] = "OSPFv2", [LSEXT_BGPLS_PROTOCOL_DIRECT] = "Direct",
        [LSEXT_BGPLS_PROTOCOL_STATIC] = "Static", [LSEXT_BGPLS_PROTOCOL_OSPFV3] = "OSPFv3",
        [LSEXT_BGPLS_PROTOCOL_BGP] = "BGP",
    };
    const char *protocol =
        domain.protocol < G_N_ELEMENTS(protocols) ? protocols[domain.protocol] : NULL;
    lsext_text name = domain.level ? lsext_text_of("L%u", domain.level)
                      : protocol   ? lsext_text_of("%s", protocol)
                                   : lsext_text_of("Protocol %u", domain.protocol);
    guint32 area = domain.ospf_area;
    if (area)
        name = lsext_text_of("%s area %u.%u.%u.%u", name.text, area >> 24, (guint8)(area >> 16),
                             (guint8)(area >> 8), (guint8)area);
    if (domain.instance || domain.instance_topology)
        name = lsext_text_of("%s instance %" G_GUINT64_FORMAT "/%u", name.text, domain.instance,
                             domain.instance_topology);
    if (domain.rd)
        name = lsext_text_of("%s RD 0x%016" G_GINT64_MODIFIER "x", name.text, domain.rd);
    return name;
}

const char *lsext_area_text(lsext_arena *arena, const guint8 *octets, guint size)
{
    char *text = lsext_alloc(arena, 3 * size + 1), *next = text;
    for (guint i = 0; i < size; i++) {
        if (i % 2)
            *next++ = '.';
        next = lsext_append_hex(next, octets[i]);
    }
    return text;
}

const char *lsext_hostname_text(lsext_arena *arena, const guint8 *octets, guint size)
{
    while (size && octets[size - 1] == '\0') /* some routers send the terminator */
        size--;
    if (size == 0)
        return NULL;
    char *valid = g_utf8_make_valid((const char *)octets, size);
    const char *kept = lsext_strdup(arena, valid);
    g_free(valid);
    return kept;
}

lsext_words lsext_read_words(lsext_arena *arena, const lsext_bytes *bytes, guint offset,
                             guint count)
{
    guint32 *words = lsext_alloc(arena, count * sizeof *words);
    for (guint i = 0; i < count; i++)
        words[i] = (guint32)lsext_uint(bytes, offset + 4 * i, 4);
    return (lsext_words){words, count};
}

lsext_colors lsext_read_colors(lsext_arena *arena, const lsext_bytes *bytes, lsext_span span)
{
    lsext_colors colors = lsext_read_words(arena, bytes, span.offset, lsext_span_size(span) / 4);
    while (colors.count && !colors.items[colors.count - 1])
        colors.count--;
    return colors;
}

lsext_colors *lsext_fad_colors(lsext_fad *fad, guint type)
{
    lsext_colors *rules[] = {
        [LSEXT_ISIS_FAD_EXCLUDE] = &fad->colors.exclude,
        [LSEXT_ISIS_FAD_INCLUDE_ANY] = &fad->colors.include_any,
        [LSEXT_ISIS_FAD_INCLUDE_ALL] = &fad->colors.include_all,
        [LSEXT_ISIS_FAD_REVERSE_EXCLUDE] = &fad->reverse_colors.exclude,
        [LSEXT_ISIS_FAD_REVERSE_INCLUDE_ANY] = &fad->reverse_colors.include_any,
        [LSEXT_ISIS_FAD_REVERSE_INCLUDE_ALL] = &fad->reverse_colors.include_all,
    };
    return type < G_N_ELEMENTS(rules) ? rules[type] : NULL;
}

void lsext_fad_add_colors(lsext_fad *fad, guint type, lsext_colors colors)
{
    if (!(fad->color_subtlvs >> type & 1))
        *lsext_fad_colors(fad, type) = colors;
    fad->color_subtlvs |= 1U << type;
}

int lsext_order_sids(const void *left, const void *right)
{
    const lsext_sid *a = left, *b = right;
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->kind, b->kind));
    LSEXT_ORDER_BY(LSEXT_COMPARE(a->value, b->value));
    return memcmp(&a->address, &b->address, sizeof a->address);
}

static void merge_te_values(lsext_te_values *whole, const lsext_te_values *part)
{
    if (!whole->groups.has_group) {
        whole->groups.has_group = part->groups.has_group;
        whole->groups.group = part->groups.group;
    }
    if (!whole->groups.has_extended) {
        whole->groups.has_extended = part->groups.has_extended;
        whole->groups.extended_words = part->groups.extended_words;
        whole->groups.extended = part->groups.extended;
    }
    if (!whole->te_metric.known)
        whole->te_metric = part->te_metric;
    if (!whole->min_delay.known)
        whole->min_delay = part->min_delay;
    if (!whole->average_delay.known)
        whole->average_delay = part->average_delay;
    if (!whole->srlgs.count)
        whole->srlgs = part->srlgs;
}

/* RFC 9479, 4.2: of conflicting values the first counts, and an L flag in any ASLA counts for
 * all. */
static void merge_application(lsext_asla *whole, const lsext_asla *part)
{
    whole->present |= part->present;
    whole->legacy |= part->legacy;
    merge_te_values(&whole->values, &part->values);
}

void lsext_merge_bandwidth(lsext_bandwidth *whole, const lsext_bandwidth *part)
{
    if (!whole->known && (part->known || part->wire))
        *whole = *part;
}

void lsext_merge_te(lsext_te *whole, const lsext_te *part)
{
    lsext_merge_bandwidth(&whole->max, &part->max);
    lsext_merge_bandwidth(&whole->utilized, &part->utilized);
    whole->has_asla |= part->has_asla;
    merge_te_values(&whole->plain, &part->plain);
    merge_application(&whole->flex_algo, &part->flex_algo);
    merge_application(&whole->any_application, &part->any_application);
}

void lsext_merge_load(lsext_load *whole, const lsext_load *part)
{
    lsext_merge_bandwidth(&whole->max, &part->max);
    lsext_merge_bandwidth(&whole->utilized, &part->utilized);
    if (part->utilized.mbps > whole->utilized.mbps)
        whole->utilized = part->utilized;
}

bool lsext_bandwidths_differ(lsext_bandwidth a, lsext_bandwidth b)
{
    return a.known && b.known &&
           ABS(a.mbps - b.mbps) > LSEXT_BANDWIDTH_TOLERANCE * MAX(a.mbps, b.mbps);
}
