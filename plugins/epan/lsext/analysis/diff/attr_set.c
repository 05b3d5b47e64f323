/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/diff/attr_set.h"

#include <stdlib.h>
#include <string.h>

/* Keeps a node's length within the 25 bits of lsext_attr.count. Over a million prefixes fit. */
#define MAX_WORDS (1 << 24)
#define A(name) LSEXT_ATTR_##name

static inline guint32 *extend(lsext_attr_writer *out, gsize count)
{
    if (G_UNLIKELY(out->count + count > out->capacity)) {
        out->capacity = 2 * (out->count + count);
        out->words = g_renew(guint32, out->words, out->capacity);
    }
    out->count += count;
    return out->words + out->count - count;
}

static inline lsext_attr *attr_at(const lsext_attr_writer *out, gsize offset)
{
    return (lsext_attr *)(out->words + offset);
}

/* Returns where the value goes. */
static inline guint32 *add(lsext_attr_writer *out, lsext_attr_id attribute, gsize count)
{
    lsext_attr *attr = (lsext_attr *)extend(out, 1 + count);
    *attr = (lsext_attr){attribute, count};
    return attr->words;
}

/* Starts an attribute whose length is not known yet. Returns its offset, for close_attr. */
static gsize open_attr(lsext_attr_writer *out, lsext_attr_id attribute)
{
    add(out, attribute, 0);
    return out->count - 1;
}

static void close_attr(lsext_attr_writer *out, gsize start)
{
    attr_at(out, start)->count = out->count - start - 1;
}

/* Closes a list of numbers: sorts them, and drops the attribute if there are none. */
static void close_numbers(lsext_attr_writer *out, gsize start)
{
    close_attr(out, start);
    lsext_attr *attr = attr_at(out, start);
    if (attr->count == 0)
        out->count = start;
    else
        qsort(attr->words, attr->count, sizeof(guint32), lsext_order_words);
}

static void add_number(lsext_attr_writer *out, lsext_attr_id attribute, guint32 number)
{
    *add(out, attribute, 1) = number;
}

static void add_optional(lsext_attr_writer *out, lsext_attr_id attribute, lsext_optional number)
{
    if (number.known)
        add_number(out, attribute, number.value);
}

static void add_flag(lsext_attr_writer *out, lsext_attr_id attribute, bool is_set)
{
    if (is_set)
        add(out, attribute, 0);
}

static void add_bandwidth(lsext_attr_writer *out, lsext_attr_id attribute,
                          lsext_bandwidth bandwidth)
{
    if (bandwidth.known)
        memcpy(add(out, attribute, 2), &bandwidth.mbps, sizeof bandwidth.mbps);
}

static void add_words(lsext_attr_writer *out, lsext_attr_id attribute, lsext_words words)
{
    guint32 *value = add(out, attribute, words.count);
    for (guint i = 0; i < words.count; i++)
        value[i] = words.items[i];
}

static void add_unless_empty(lsext_attr_writer *out, lsext_attr_id attribute, lsext_words words)
{
    if (words.count)
        add_words(out, attribute, words);
}

static void add_text(lsext_attr_writer *out, lsext_attr_id attribute, const char *text)
{
    if (!text)
        return;
    gsize length = strlen(text), count = length / sizeof(guint32) + 1;
    guint32 *value = add(out, attribute, count);
    value[count - 1] = 0;
    memcpy(value, text, length + 1);
}

static void add_addresses(lsext_attr_writer *out, lsext_attr_id attribute,
                          const lsext_address *addresses, gsize count)
{
    memcpy(add(out, attribute, count * LSEXT_ADDRESS_WORDS), addresses, count * sizeof *addresses);
}

static int compare_attrs(const void *a, const void *b)
{
    return lsext_order_attrs(*(const lsext_attr *const *)a, *(const lsext_attr *const *)b);
}

/* Sorts the attributes written since `start`, so that their order in the LSPs does not matter. */
static void sort_attrs(lsext_attr_writer *out, gsize start)
{
    const lsext_attr *first = attr_at(out, start), *end = attr_at(out, out->count);
    bool is_sorted = true;
    for (const lsext_attr *at = first, *next; is_sorted && at < end; at = next) {
        next = lsext_next_attr(at);
        is_sorted = next == end || lsext_order_attrs(at, next) <= 0;
    }
    if (is_sorted)
        return;
    gsize count = out->count - start;
    guint32 *copy = g_memdup2(first, count * sizeof *copy);
    GPtrArray *attrs = g_ptr_array_new();
    for (gsize at = 0; at < count; at += 1 + ((lsext_attr *)(copy + at))->count)
        g_ptr_array_add(attrs, copy + at);
    g_ptr_array_sort(attrs, compare_attrs);
    out->count = start;
    for (guint i = 0; i < attrs->len; i++) {
        const lsext_attr *attr = attrs->pdata[i];
        memcpy(extend(out, 1 + attr->count), attr, lsext_attr_size(attr));
    }
    g_ptr_array_free(attrs, TRUE);
    g_free(copy);
}

static void add_descriptors(lsext_attr_writer *out, const lsext_link_descriptors *descriptors)
{
    const lsext_link_end *both[] = {&descriptors->local, &descriptors->remote};
    for (guint i = 0; i < 2; i++)
        add_optional(out, A(LOCAL_ID) + i, (lsext_optional){both[i]->has_id, both[i]->id});
    for (guint i = 0; i < 2; i++)
        if (both[i]->address_count)
            add_addresses(out, A(LOCAL_ADDRESS) + i, lsext_end_address(both[i]), 1);
    for (guint i = 0; i < 2; i++)
        if (both[i]->address_count > 1)
            add_addresses(out, A(LOCAL_ADDRESSES) + i, both[i]->addresses, both[i]->address_count);
}

/* Adds the Flex-Algo value if it differs from the plain one; with no words if there is none. */
static void add_override(lsext_attr_writer *out, lsext_attr_id attribute, lsext_optional plain,
                         lsext_optional flex)
{
    if (plain.known && (!flex.known || flex.value != plain.value))
        add_words(out, attribute, (lsext_words){&flex.value, flex.known});
}

/* A value may be in a plain sub-TLV, in the ASLA that Flex-Algo reads (RFC 9350, 12), or in both.
 * lsext shows it as one attribute, and adds a second only if the two differ. */
static void add_link_attrs(lsext_attr_writer *out, const lsext_link_attrs *attrs)
{
    const lsext_app_link_attrs *plain = attrs->plain, *flex = attrs->flex;
    add_optional(out, A(TE_METRIC), (plain->te_metric.known ? plain : flex)->te_metric);
    add_optional(out, A(MIN_DELAY), (plain->min_delay.known ? plain : flex)->min_delay);
    if (plain->has_colors || flex->has_colors)
        add_words(out, A(COLORS), (plain->has_colors ? plain : flex)->colors);
    add_unless_empty(out, A(SRLGS), (plain->srlgs.count ? plain : flex)->srlgs);
    add_override(out, A(FLEX_TE_METRIC), plain->te_metric, flex->te_metric);
    add_override(out, A(FLEX_MIN_DELAY), plain->min_delay, flex->min_delay);
    if (plain->has_colors && !lsext_words_equal(&plain->colors, &flex->colors))
        add_words(out, A(FLEX_COLORS), flex->colors);
    if (plain->srlgs.count && !lsext_words_equal(&plain->srlgs, &flex->srlgs))
        add_words(out, A(FLEX_SRLGS), flex->srlgs);
    add_flag(out, A(FLEX_ASLA),
             out->writes_asla_flag && attrs->has_asla &&
                 (flex->colors.count || flex->srlgs.count || flex->te_metric.known ||
                  flex->min_delay.known));
}

static void add_slots(lsext_attr_writer *out, const lsext_flexe *flexe)
{
    add_number(out, A(FLEXE_GROUP), flexe->group);
    add_number(out, A(AVAILABLE_SLOTS), flexe->available_slots);
}

/* 5G is the only granularity that draft-zhu-ccamp-flexe-link-advertisement, 2 defines, so its
 * values are the link's own attributes. Those of any other are in a list. */
static void add_flexe(lsext_attr_writer *out, const lsext_link *link)
{
    LSEXT_FOR (const lsext_flexe, flexe, link->flexe)
        if (flexe->granularity == LSEXT_FLEXE_5G)
            add_slots(out, flexe);
    add_flag(out, A(FLEXE_SUBLINK), link->flexe_sublink);
    gsize others = out->count;
    LSEXT_FOR (const lsext_flexe, flexe, link->flexe) {
        if (flexe->granularity == LSEXT_FLEXE_5G)
            continue;
        gsize start = open_attr(out, A(OTHER_FLEXE));
        add_number(out, A(GRANULARITY), flexe->granularity);
        add_slots(out, flexe);
        close_attr(out, start);
    }
    sort_attrs(out, others);
}

static int compare_sids(const void *a, const void *b)
{
    return memcmp(a, b, LSEXT_SID_WORDS * sizeof(guint32));
}

static void add_sids(lsext_attr_writer *out, const lsext_member *member)
{
    guint32 *first = add(out, A(MEMBER_SIDS), member->sids.count * LSEXT_SID_WORDS), *at = first;
    LSEXT_FOR (const lsext_sid, sid, member->sids) {
        const guint32 words[LSEXT_SID_WORDS] = {sid->kind, sid->value};
        memcpy(at, words, sizeof words);
        if (sid->kind == LSEXT_SID_SRV6)
            memcpy(at + 1, &sid->address, sizeof sid->address);
        at += LSEXT_SID_WORDS;
    }
    if (member->sids.count > 1)
        qsort(first, member->sids.count, LSEXT_SID_WORDS * sizeof *first, compare_sids);
}

static void add_member(lsext_attr_writer *out, lsext_attr_id attribute, const lsext_ted *ted,
                       const lsext_member *member)
{
    const lsext_link_attrs *attrs = &member->attrs;
    gsize start = open_attr(out, attribute);
    add_number(out, A(MEMBER_ID), member->id);
    add_flag(out, A(EXCLUSIVE), member->exclusive && ted->database->kind->has_draft_extensions);
    add_bandwidth(out, A(MEMBER_MAX_MBPS), member->te.max);
    add_bandwidth(out, A(MEMBER_UTILIZED_MBPS), member->te.utilized);
    if (attrs->flex->has_colors || attrs->plain->has_colors)
        add_words(out, A(MEMBER_COLORS),
                  (attrs->flex->has_colors ? attrs->flex : attrs->plain)->colors);
    if (member->sids.count)
        add_sids(out, member);
    close_attr(out, start);
}

static void add_link(lsext_attr_writer *out, const lsext_ted *ted, const lsext_link *link)
{
    gsize start = open_attr(out, A(LINK));
    add_descriptors(out, &link->descriptors);
    add_optional(out, A(METRIC), (lsext_optional){!link->lacks_metric, link->metric});
    add_link_attrs(out, &link->attrs);
    add_bandwidth(out, A(MAX_MBPS), link->te.max);
    add_bandwidth(out, A(UTILIZED_MBPS), link->te.utilized);
    if (link->circuit->port)
        add_number(out, A(PORT_ID), link->circuit->port->local_id);
    add_flexe(out, link);
    gsize members = out->count;
    LSEXT_FOR (const lsext_member, member, link->members)
        add_member(out, A(MEMBERS), ted, member);
    sort_attrs(out, members);
    close_attr(out, start);
}

static void add_color_rules(lsext_attr_writer *out, lsext_attr_id first,
                            const lsext_color_rules *rules)
{
    add_unless_empty(out, first, rules->exclude);
    add_unless_empty(out, first + 1, rules->include_any);
    add_unless_empty(out, first + 2, rules->include_all);
}

static void add_fad(lsext_attr_writer *out, const lsext_fad *fad)
{
    gsize start = open_attr(out, A(FAD));
    add_number(out, A(ALGORITHM), fad->algorithm);
    add_number(out, A(METRIC_TYPE), fad->metric_type);
    add_number(out, A(CALCULATION_TYPE), fad->calculation_type);
    add_number(out, A(PRIORITY), fad->priority);
    add_color_rules(out, A(EXCLUDE), &fad->colors);
    add_color_rules(out, A(EXCLUDE_REVERSE), &fad->reverse_colors);
    gsize srlgs = out->count;
    add_words(out, A(EXCLUDE_SRLGS), fad->exclude_srlgs);
    close_numbers(out, srlgs);
    add_bandwidth(out, A(MIN_MBPS), fad->min_bandwidth);
    add_optional(out, A(MAX_DELAY), fad->max_delay);
    add_text(out, A(UNKNOWN), fad->unknown);
    close_attr(out, start);
}

lsext_attr_id lsext_attr_id_of(const lsext_prefix *prefix)
{
    switch (prefix->kind) {
    case LSEXT_PREFIX_REACHABILITY:
        return A(REACHABILITY);
    case LSEXT_PREFIX_LOCATOR:
        return A(LOCATOR);
    case LSEXT_PREFIX_IP_ALGORITHM:
        return A(FLEX_ALGO_PREFIX);
    case LSEXT_PREFIX_FAPM:
        return A(FAPM);
    case LSEXT_PREFIX_MAPPING:
        return A(MAPPING);
    case LSEXT_PREFIX_END_SID:
        return A(END_SID);
    default:
        /* Many speakers export only algorithm 0's SIDs. With an attribute of their own, the
         * Flex-Algo SIDs are then "not exported", and not each a difference. */
        return prefix->algorithm < LSEXT_FIRST_FLEX_ALGO ? A(PREFIX_SID) : A(FLEX_ALGO_SID);
    }
}

static void add_route(lsext_attr_writer *out, const lsext_prefix *prefix)
{
    add_optional(out, A(PREFIX_METRIC), (lsext_optional){!prefix->lacks_metric, prefix->metric});
    add_optional(out, A(ROUTE_TYPE), (lsext_optional){prefix->ospf_type != 0, prefix->ospf_type});
    add_flag(out, A(UP_DOWN), prefix->is_down);
    add_flag(out, A(EXTERNAL), prefix->is_external);
    add_flag(out, A(EXTERNAL_METRIC), prefix->has_external_metric);
    /* Without flags of its own, an IS-IS prefix has these two from its SIDs. */
    add_flag(out, A(READVERTISED), prefix->is_readvertised && prefix->has_attribute_flags);
    add_flag(out, A(NODE_PREFIX),
             prefix->is_node && (prefix->has_attribute_flags || prefix->ospf_type));
    add_flag(out, A(ANYCAST), prefix->is_anycast);
}

static void add_sid(lsext_attr_writer *out, const lsext_prefix *sid)
{
    add_optional(out, A(RANGE), (lsext_optional){sid->kind == LSEXT_PREFIX_MAPPING, sid->range});
    add_number(out, sid->kind == LSEXT_PREFIX_LABEL ? A(LABEL) : A(INDEX), sid->value);
    add_flag(out, A(NODE_SID), sid->is_node);
    add_flag(out, A(NO_PHP), sid->no_php);
    add_flag(out, A(EXPLICIT_NULL), sid->explicit_null);
}

static void add_prefix(lsext_attr_writer *out, const lsext_prefix *prefix)
{
    gsize start = open_attr(out, lsext_attr_id_of(prefix));
    add_number(out, A(ALGORITHM), prefix->algorithm);
    add_number(out, A(TOPOLOGY), prefix->topology);
    guint32 *value = add(out, A(PREFIX), LSEXT_ADDRESS_WORDS + 2);
    memcpy(value, &prefix->ip.address, sizeof prefix->ip.address);
    value[LSEXT_ADDRESS_WORDS] = prefix->ip.length;
    value[LSEXT_ADDRESS_WORDS + 1] = prefix->ip.is_ipv6;
    if (prefix->kind == LSEXT_PREFIX_LOCATOR) {
        add_number(out, A(ALGORITHM_METRIC), prefix->metric);
        add_flag(out, A(LOCATOR_UP_DOWN), prefix->is_down);
        add_flag(out, A(LOCATOR_ANYCAST), prefix->is_anycast);
    } else if (lsext_is_routed(prefix)) {
        add_route(out, prefix);
    } else if (prefix->kind == LSEXT_PREFIX_FAPM) {
        add_number(out, A(ALGORITHM_METRIC), prefix->metric);
    } else if (prefix->kind == LSEXT_PREFIX_END_SID) {
        add_number(out, A(BEHAVIOR), prefix->value);
    } else {
        add_sid(out, prefix);
    }
    close_attr(out, start);
}

const lsext_attr *lsext_write_prefix(lsext_attr_writer *attr_writer, const lsext_prefix *prefix)
{
    if (!prefix)
        return NULL;
    attr_writer->count = 0;
    add_prefix(attr_writer, prefix);
    return attr_at(attr_writer, 0);
}

static void add_port(lsext_attr_writer *out, const lsext_port *port)
{
    gsize start = open_attr(out, A(PORT));
    add_number(out, A(LOCAL_ID), port->local_id);
    add_bandwidth(out, A(MAX_MBPS), port->te.max);
    add_bandwidth(out, A(UTILIZED_MBPS), port->te.utilized);
    gsize ids = open_attr(out, A(SUBINTERFACES));
    LSEXT_EACH (const lsext_subinterface, subinterface, &port->subinterfaces)
        if (subinterface->id.known)
            *extend(out, 1) = subinterface->id.value;
    close_numbers(out, ids);
    close_attr(out, start);
}

static int compare_texts(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static void add_areas(lsext_attr_writer *out, const lsext_node *node)
{
    if (node->areas.count == 1)
        add_text(out, A(AREAS), node->areas.items[0]);
    if (node->areas.count <= 1)
        return;
    const char **areas = g_new0(const char *, node->areas.count + 1);
    memcpy(areas, node->areas.items, node->areas.count * sizeof *areas);
    qsort(areas, node->areas.count, sizeof *areas, compare_texts);
    char *text = g_strjoinv(" ", (char **)areas);
    add_text(out, A(AREAS), text);
    g_free(text);
    g_free(areas);
}

static void add_algorithms(lsext_attr_writer *out, const lsext_node *node)
{
    lsext_words words = {node->algorithms.word, G_N_ELEMENTS(node->algorithms.word)};
    while (words.count && words.items[words.count - 1] == 0)
        words.count--;
    add_words(out, A(ALGORITHMS), words);
}

static void add_router(lsext_attr_writer *out, const lsext_node *node)
{
    add_text(out, A(HOSTNAME), node->system->hostname);
    add_flag(out, A(OVERLOADED), node->is_overloaded);
    /* RFC 5120, 7.1: each topology but 0 has an overload bit of its own. */
    gsize topologies = open_attr(out, A(OVERLOADED_TOPOLOGIES));
    LSEXT_FOR (const lsext_topology, topology, node->topologies)
        if (topology->overloaded && topology->id)
            *extend(out, 1) = topology->id;
    close_numbers(out, topologies);
    add_flag(out, A(ATTACHED), node->is_attached);
    add_areas(out, node);
    if (node->lists_algorithms)
        add_algorithms(out, node);
    guint32 *srgb = node->srgb.count ? add(out, A(SRGB), 2 * node->srgb.count) : NULL;
    for (guint i = 0; i < node->srgb.count; i++) {
        *srgb++ = node->srgb.items[i].first;
        *srgb++ = node->srgb.items[i].size;
    }
}

static void add_node(lsext_attr_writer *out, const lsext_ted *ted, const lsext_node *node)
{
    gsize start = open_attr(out, A(NODE));
    if (!lsext_is_pseudonode(node->system))
        add_router(out, node);
    gsize lists = out->count;
    LSEXT_FOR (const lsext_advertised_fad, advertised, node->fads)
        add_fad(out, &advertised->fad);
    for (lsext_attr_id kind = A(PREFIX_SID); kind <= A(LOCATOR); kind++)
        LSEXT_FOR (const lsext_prefix, prefix, node->sids)
            if (lsext_attr_id_of(prefix) == kind && out->count < MAX_WORDS)
                add_prefix(out, prefix);
    LSEXT_EACH (const lsext_port, port, &node->system->ports)
        add_port(out, port);
    LSEXT_FOR (const lsext_member, member, node->members)
        if (!member->parent)
            add_member(out, A(UNPLACED_MEMBERS), ted, member);
    sort_attrs(out, lists);
    close_attr(out, start);
}

void lsext_attr_writer_clear(lsext_attr_writer *attr_writer)
{
    g_free(attr_writer->words);
    g_free(attr_writer->spare);
}

void lsext_attr_set_recycle(lsext_attr_writer *attr_writer, lsext_attr_set *attr_set)
{
    g_free(attr_writer->spare);
    attr_writer->spare = attr_set;
}

static lsext_attr_set *new_block(lsext_attr_writer *attr_writer, gsize size)
{
    if (attr_writer->spare && attr_writer->spare->size >= size &&
        attr_writer->spare->size <= size + size / 4)
        return g_steal_pointer(&attr_writer->spare);
    lsext_attr_set *block = g_malloc(size);
    block->size = size;
    return block;
}

lsext_attr_set *lsext_write_attr_set(lsext_attr_writer *attr_writer, const lsext_ted *ted,
                                     const lsext_node *node)
{
    if (!node->is_in_db)
        return NULL;
    attr_writer->count = 0;
    add_node(attr_writer, ted, node);
    LSEXT_FOR (const lsext_link, link, node->links)
        add_link(attr_writer, ted, link);

    guint count = node->links.count;
    gsize size = attr_writer->count * sizeof(guint32);
    lsext_attr_set *attr_set =
        new_block(attr_writer, sizeof *attr_set + count * sizeof(lsext_ted_object) + size);
    const lsext_attr *attrs = memcpy(attr_set->links + count, attr_writer->words, size);
    attr_set->node = (lsext_ted_object){.node = node, .attrs = attrs};
    attr_set->link_count = count;
    for (guint i = 0; i < count; i++) {
        const lsext_link *link = &node->links.items[i];
        lsext_ted_object *object = &attr_set->links[i];
        attrs = lsext_next_attr(attrs);
        *object = (lsext_ted_object){
            .node = node, .to = link->to, .attrs = attrs, .topology = link->topology};
        if (i && object[-1].to == object->to && object[-1].topology == object->topology)
            object[-1].is_parallel = object->is_parallel = true;
    }
    return attr_set;
}
