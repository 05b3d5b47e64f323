/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Gives the TED each node's link-state data from the Adj-RIBs. Where several have a copy of one
 * node, link or prefix, it chooses one. */
#include "model/bgp/link_nlri_merge.h"

#include <stdlib.h>
#include <string.h>

typedef LSEXT_SLICE(lsext_nlri_copy *) copy_list;

typedef struct {
    lsext_adj_ribs *adj_ribs;
    lsext_arena *arena;
    bool wants_prefixes;
    lsext_ls_data *node;
    bool has_disagreed, has_bad_tlv;
} ls_data_builder;

static int order_addresses(const lsext_address *a, const lsext_address *b)
{
    return memcmp(a, b, sizeof *a);
}

/* 0 for copies of one node, of one prefix, or of links to one neighbour in one topology. */
static int order_objects(const lsext_nlri_copy *a, const lsext_nlri_copy *b)
{
    int order = lsext_order_domains(&a->parsed.domain, &b->parsed.domain);
    order = order ? order : LSEXT_COMPARE(a->parsed.kind, b->parsed.kind);
    order = order ? order : LSEXT_COMPARE(a->parsed.has_as_scope, b->parsed.has_as_scope);
    if (order || a->parsed.kind == LSEXT_ROUTE_NODE)
        return order;
    if (a->parsed.kind == LSEXT_ROUTE_LINK) {
        order = LSEXT_COMPARE(lsext_link_of(a)->neighbor, lsext_link_of(b)->neighbor);
        return order ? order
                     : LSEXT_COMPARE(lsext_link_of(a)->topology, lsext_link_of(b)->topology);
    }
    order = LSEXT_COMPARE(a->parsed.topology, b->parsed.topology);
    order = order ? order : lsext_order_ip_prefixes(&a->parsed.prefix, &b->parsed.prefix);
    /* A speaker need not send the route type (RFC 7752, 3.2.3.1). */
    return order ? order
                 : LSEXT_COMPARE(MAX(a->parsed.ospf_type, LSEXT_OSPF_ROUTE_INTRA_AREA),
                                 MAX(b->parsed.ospf_type, LSEXT_OSPF_ROUTE_INTRA_AREA));
}

/* The preferred Adj-RIB entry first. This is lsext's own order, not BGP's decision process. The
 * order of arrival has no part in it, so that the answer does not depend on which speaker lags. */
static int order_sources(const void *left, const void *right)
{
    const lsext_adj_rib_entry *a = left, *b = right;
    int order = LSEXT_COMPARE(a->is_stale, b->is_stale);
    order = order ? order : LSEXT_COMPARE(!a->attribute, !b->attribute);
    order = order ? order : order_addresses(&a->adj_rib->speaker, &b->adj_rib->speaker);
    order = order ? order : LSEXT_COMPARE(a->adj_rib->stage, b->adj_rib->stage);
    return order ? order : order_addresses(&a->adj_rib->receiver, &b->adj_rib->receiver);
}

static int order_bytes(const lsext_bytes *a, const lsext_bytes *b)
{
    int order = LSEXT_COMPARE(a->captured, b->captured);
    return order ? order : memcmp(a->data, b->data, a->captured);
}

static int order_copies(const void *left, const void *right)
{
    const lsext_nlri_copy *a = *(lsext_nlri_copy *const *)left,
                          *b = *(lsext_nlri_copy *const *)right;
    const lsext_adj_rib_entry *p = a->rib_entry, *q = b->rib_entry;
    int order = order_objects(a, b);
    order = order ? order : order_sources(p, q);
    if (!order && a->parsed.kind == LSEXT_ROUTE_LINK)
        order =
            lsext_order_descriptors(&lsext_link_of(a)->descriptors, &lsext_link_of(b)->descriptors);
    order = order ? order : LSEXT_COMPARE(p->route->key.path_id.value, q->route->key.path_id.value);
    order = order ? order : order_bytes(&p->route->key.nlri, &q->route->key.nlri);
    return order || !p->attribute ? order : order_bytes(p->attribute, q->attribute);
}

static void add_gap(ls_data_builder *builder, lsext_check rule, const char *text, guint32 frame)
{
    *LSEXT_APPEND(builder->arena, &builder->node->gaps, lsext_gap) = (lsext_gap){rule, text, frame};
}

static void add_advertisement(ls_data_builder *builder, lsext_nlri_copy *taken)
{
    taken->parsed.adv.frame = taken->rib_entry->frame;
    lsext_push(builder->arena, &builder->node->advertisements, &taken->parsed.adv);
    if (!taken->parsed.bad_tlv || builder->has_bad_tlv)
        return;
    builder->has_bad_tlv = builder->node->is_incomplete = true;
    add_gap(builder, LSEXT_CHECK_ATTRIBUTE_MALFORMED,
            lsext_printf(builder->arena, "has a TLV %u of the wrong length, which is left out",
                         taken->parsed.bad_tlv),
            taken->rib_entry->frame);
}

static void add_copy(ls_data_builder *builder, lsext_nlri_copy *taken)
{
    for (; taken; taken = taken->merged)
        add_advertisement(builder, taken);
}

/* The words of a note that follow the node's name, up to "is". */
static const char *subject_of(const ls_data_builder *builder, const lsext_nlri_copy *of)
{
    if (of->parsed.kind != LSEXT_ROUTE_LINK)
        return of->parsed.kind == LSEXT_ROUTE_NODE ? "is" : "has a prefix that is";
    lsext_database *database = &builder->adj_ribs->database;
    lsext_node_id to = lsext_link_of(of)->neighbor;
    return lsext_printf(builder->arena, "has a link to %s that is",
                        to & LSEXT_FOREIGN_ID ? database->kind->id_text(database, to)
                                              : lsext_node_text(to).text);
}

/* For a copy that is not chosen. A node has at most one such note. */
static void note_if_different(ls_data_builder *builder, const lsext_nlri_copy *passed,
                              const lsext_nlri_copy *taken)
{
    const lsext_adj_rib_entry *a = taken->rib_entry, *b = passed->rib_entry;
    if (builder->has_disagreed || b->is_stale || !a->attribute || !b->attribute ||
        a->attribute == b->attribute ||
        builder->adj_ribs->reader->agree(a->attribute, b->attribute))
        return;
    builder->has_disagreed = true;
    lsext_text first = lsext_address_text(&a->adj_rib->speaker);
    const char *subject = subject_of(builder, taken);
    const char *text =
        order_addresses(&a->adj_rib->speaker, &b->adj_rib->speaker)
            ? lsext_printf(builder->arena,
                           "%s described differently by %s and %s; the first is taken", subject,
                           first.text, lsext_address_text(&b->adj_rib->speaker).text)
            : lsext_printf(builder->arena, "%s described in two ways by %s; one is taken", subject,
                           first.text);
    add_gap(builder, LSEXT_CHECK_SPEAKERS_DISAGREE, text, a->frame);
    add_gap(builder, LSEXT_CHECK_SPEAKERS_DISAGREE, text, b->frame);
}

/* Takes the first Adj-RIB's copies off `rest`, and returns one for each set of link descriptors. */
static lsext_link_candidates next_source(ls_data_builder *builder, copy_list *rest,
                                         lsext_link_candidate *space)
{
    lsext_link_candidates found = {space, 0};
    const lsext_adj_rib_entry *source = rest->items[0]->rib_entry;
    for (; rest->count && order_sources(source, rest->items[0]->rib_entry) == 0;
         rest->items++, rest->count--) {
        lsext_nlri_copy *next = rest->items[0];
        const lsext_link_candidate *last = found.count ? &found.items[found.count - 1] : NULL;
        if (last &&
            lsext_order_descriptors(&last->descriptors, &lsext_link_of(next)->descriptors) == 0)
            note_if_different(builder, next, last->link);
        else
            found.items[found.count++] = lsext_candidate_of(next);
    }
    return found;
}

/* For the links to one neighbour. Each Adj-RIB, in order of preference, adds those that match no
 * link chosen so far. Equal NLRIs are not required: two speakers may give one link different
 * descriptors. */
static void choose_links(ls_data_builder *builder, copy_list rest)
{
    lsext_link_candidates kept = {g_new(lsext_link_candidate, rest.count), 0};
    while (rest.count) {
        lsext_link_candidates next = next_source(builder, &rest, kept.items + kept.count);
        next = lsext_merge_link_nlris(builder->arena, next);
        if (kept.count)
            lsext_match_links(kept, next);
        LSEXT_FOR (lsext_link_candidate, link, next)
            if (link->match)
                note_if_different(builder, link->link, link->match->link);
        LSEXT_FOR (lsext_link_candidate, link, kept)
            *link = lsext_candidate_of(link->link);
        LSEXT_FOR (lsext_link_candidate, link, next) {
            if (!link->match) {
                add_copy(builder, link->link);
                kept.items[kept.count++] = *link;
            }
        }
    }
    g_free(kept.items);
}

static void choose_copies(ls_data_builder *builder, copy_list same)
{
    if (same.count > 1 && same.items[0]->parsed.kind == LSEXT_ROUTE_LINK) {
        choose_links(builder, same);
        return;
    }
    add_copy(builder, same.items[0]);
    for (guint i = 1; i < same.count; i++)
        note_if_different(builder, same.items[i], same.items[0]);
}

static void start_node(ls_data_builder *builder, const lsext_nlri_copy *first, lsext_node_id system,
                       GQueue *nodes)
{
    *builder = (ls_data_builder){.adj_ribs = builder->adj_ribs,
                                 .arena = builder->arena,
                                 .wants_prefixes = builder->wants_prefixes,
                                 .node = LSEXT_APPEND(builder->arena, nodes, lsext_ls_data)};
    builder->node->domain = first->parsed.domain;
    builder->node->is_implied = first->parsed.kind != LSEXT_ROUTE_NODE;
    if (builder->wants_prefixes || !builder->node->is_implied || !first->parsed.needs_node ||
        (guint8)system)
        return;
    builder->node->is_incomplete = true;
    add_gap(builder, LSEXT_CHECK_NODE_NLRI_MISSING,
            lsext_printf(builder->arena, "has links in %s, but no Node NLRI",
                         lsext_domain_text(first->parsed.domain).text),
            first->rib_entry->frame);
}

static void add_copies(const ls_data_builder *builder, const lsext_bgp_route *route, GPtrArray *all)
{
    for (const lsext_adj_rib_entry *rib_entry = route->entries; rib_entry;
         rib_entry = rib_entry->next) {
        lsext_nlri_copy *next = LSEXT_NEW(builder->arena, lsext_nlri_copy);
        next->rib_entry = rib_entry;
        builder->adj_ribs->reader->read(rib_entry, builder->wants_prefixes, builder->arena,
                                        &next->parsed);
        if (next->parsed.kind < LSEXT_ROUTE_PREFIX || next->parsed.adv.prefixes.length ||
            next->parsed.bad_tlv)
            g_ptr_array_add(all, next);
    }
}

/* RFC 9552, 5.2.1.4: an OSPF NLRI has no Area-ID if its LSA is flooded through the whole AS. Such a
 * Node NLRI is in no area itself, so each area of its router gets a copy. While no NLRI has had an
 * Area-ID, the speaker may just leave them out, and all is in area 0. `all` is sorted. */
static void spread_as_scope_nodes(const ls_data_builder *builder, GPtrArray *all)
{
    GPtrArray *as_nodes = g_ptr_array_new();
    guint count = 0;
    for (guint i = 0; i < all->len; i++) {
        lsext_nlri_copy *copy = all->pdata[i];
        if (copy->parsed.has_as_scope)
            g_ptr_array_add(as_nodes, copy);
        else
            all->pdata[count++] = copy;
    }
    g_ptr_array_set_size(all, (int)count);
    const lsext_domain_id *area = NULL;
    for (guint i = 0; i < count && as_nodes->len; i++) {
        const lsext_nlri_data *parsed = &((const lsext_nlri_copy *)all->pdata[i])->parsed;
        if ((parsed->kind > LSEXT_ROUTE_LINK && !builder->wants_prefixes) ||
            (area && lsext_order_domains(area, &parsed->domain) == 0))
            continue;
        area = &parsed->domain;
        for (guint j = 0; j < as_nodes->len; j++) {
            lsext_nlri_copy copy = *(const lsext_nlri_copy *)as_nodes->pdata[j];
            copy.parsed.domain.ospf_area = area->ospf_area;
            if (lsext_order_domains(&copy.parsed.domain, area) == 0)
                g_ptr_array_add(all, lsext_memdup(builder->arena, &copy, sizeof copy));
        }
    }
    if (all->len > count)
        g_ptr_array_sort(all, order_copies);
    g_ptr_array_unref(as_nodes);
}

static void read_system(ls_data_builder builder, lsext_node_id system, GQueue *nodes)
{
    const lsext_node_routes *origin =
        lsext_map_get(builder.adj_ribs->origin_by_id, LSEXT_KEY(system, 0, 0));
    if (!origin)
        return;
    GPtrArray *all = g_ptr_array_sized_new(origin->routes.length);
    /* A Node NLRI has the router IDs, which go with the prefixes. */
    LSEXT_EACH (const lsext_bgp_route, route, &origin->routes)
        if (!builder.wants_prefixes || lsext_uint(&route->key.nlri, 0, 2) == LSEXT_BGPLS_NLRI_NODE)
            add_copies(&builder, route, all);
    if (builder.wants_prefixes)
        LSEXT_EACH (const lsext_bgp_route, route, &origin->prefixes)
            add_copies(&builder, route, all);
    g_ptr_array_sort(all, order_copies);
    if (builder.adj_ribs->has_area_ids)
        spread_as_scope_nodes(&builder, all);

    lsext_nlri_copy **sorted = (lsext_nlri_copy **)all->pdata;
    for (guint start = 0, end = 0; start < all->len; start = end) {
        const lsext_nlri_copy *first = sorted[start];
        while (++end < all->len && order_objects(first, sorted[end]) == 0)
            continue;
        if (!builder.node || lsext_order_domains(&builder.node->domain, &first->parsed.domain)) {
            if (first->parsed.kind == LSEXT_ROUTE_PREFIX && !builder.wants_prefixes)
                continue; /* a prefix alone implies no node */
            start_node(&builder, first, system, nodes);
        }
        choose_copies(&builder, (copy_list){sorted + start, end - start});
    }
    g_ptr_array_unref(all);
}

static void read_ls_data(lsext_database *database, lsext_node_id system, lsext_arena *arena,
                         GQueue *nodes)
{
    read_system((ls_data_builder){.adj_ribs = (lsext_adj_ribs *)database, .arena = arena}, system,
                nodes);
}

static void read_prefixes(lsext_database *database, lsext_node_id system, lsext_arena *arena,
                          GQueue *nodes)
{
    read_system((ls_data_builder){.adj_ribs = (lsext_adj_ribs *)database,
                                  .arena = arena,
                                  .wants_prefixes = true},
                system, nodes);
}

static void list(lsext_database *database, GArray *systems)
{
    LSEXT_EACH (const lsext_node_routes, origin, &((lsext_adj_ribs *)database)->origins)
        if (origin->routes.length)
            g_array_append_val(systems, origin->id);
}

void lsext_adj_ribs_name(lsext_adj_ribs *adj_ribs, lsext_node_id id, const char *text)
{
    gsize size = strlen(text) + 1;
    char *kept =
        lsext_map_ensure(&adj_ribs->arena, adj_ribs->id_texts, LSEXT_KEY(id, 0, 0), size, NULL);
    if (!*kept)
        memcpy(kept, text, size);
}

static const char *id_text(lsext_database *database, lsext_node_id system)
{
    lsext_adj_ribs *adj_ribs = (lsext_adj_ribs *)database;
    if (!(guint8)system) { /* no pseudonode, so the ID holds a 32-bit router ID */
        guint32 id = GUINT32_TO_BE((guint32)(system >> 8));
        lsext_address dotted = lsext_address_of((const guint8 *)&id, sizeof id);
        lsext_adj_ribs_name(adj_ribs, system, lsext_address_text(&dotted).text);
    }
    return lsext_map_get(adj_ribs->id_texts, LSEXT_KEY(system, 0, 0));
}

static void note_adj_rib(const lsext_adj_rib *adj_rib, lsext_findings *notes)
{
    lsext_text speaker = lsext_address_text(&adj_rib->speaker);
    lsext_finding *note = NULL;
    if (lsext_adj_rib_is_stale(adj_rib))
        note = lsext_add_finding(
            notes, LSEXT_CHECK_ROUTES_STALE, LSEXT_NOTE,
            "%s has yet to confirm some routes from before a restart or refresh", speaker.text);
    else if (!adj_rib->is_up && adj_rib->had_own_routes)
        note = lsext_add_finding(
            notes, LSEXT_CHECK_SESSION_ENDED, LSEXT_NOTE,
            "The session of %s has ended, which withdrew its routes; at= shows an earlier state",
            speaker.text);
    if (note)
        lsext_finding_add_frame(notes, note, adj_rib->end_frame);
}

bool lsext_adj_ribs_note_losses(const lsext_adj_ribs *adj_ribs, lsext_findings *notes)
{
    lsext_findings_join(notes, &adj_ribs->losses);
    lsext_findings_join(notes, &adj_ribs->unfinished);
    return !adj_ribs->losses.list.length && !adj_ribs->unfinished.list.length;
}

static bool add_notes(lsext_database *database, lsext_findings *notes)
{
    const lsext_adj_ribs *adj_ribs = (lsext_adj_ribs *)database;
    LSEXT_EACH (const lsext_adj_rib, adj_rib, &adj_ribs->list)
        note_adj_rib(adj_rib, notes);
    return lsext_adj_ribs_note_losses(adj_ribs, notes);
}

const lsext_database_kind lsext_adj_ribs_kind = {.name = "bgpls",
                                                 .list = list,
                                                 .read_ls_data = read_ls_data,
                                                 .read_prefixes = read_prefixes,
                                                 .order_sources = order_sources,
                                                 .id_text = id_text,
                                                 .add_notes = add_notes};

static void list_nothing(lsext_database *database G_GNUC_UNUSED, GArray *systems G_GNUC_UNUSED)
{
}

static bool add_notes_alone(lsext_database *database, lsext_findings *notes)
{
    return add_notes(G_STRUCT_MEMBER_P(database, -G_STRUCT_OFFSET(lsext_adj_ribs, without_ted)),
                     notes);
}

const lsext_database_kind lsext_adj_rib_notes_kind = {
    .name = "bgpls", .list = list_nothing, .add_notes = add_notes_alone};
