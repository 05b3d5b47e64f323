/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/departures.h"

/* A router's Node NLRI is looked for among so many of its routes, so that a change costs no more in
 * a huge router. Speakers send it first. */
#define ROUTES_SEARCHED 256

/* Lifetimes are whole seconds, so a purge at the end of one may seem a little early. */
#define EXPIRY_SLACK (2 * LSEXT_SECOND)

typedef enum {
    ABSENT,
    HAS_LINKS,
    HAS_NODE
} presence;

/* A system in BGP-LS. */
typedef struct {
    presence presence;
    guint name_size;
    guint8 name[G_MAXUINT8]; /* RFC 7752, 3.3.1.3 allows no more */
} exported_state;

typedef struct {
    lsext_departure departure;
    bool had_node; /* a LAN may have only Link NLRIs */
} withdrawal;

/* What a purge has replaced. */
typedef struct {
    const char *hostname;
    gint64 expiry;
} purged_lsp;

struct lsext_departures {
    lsext_lsdb *lsdb;
    lsext_adj_ribs *adj_ribs;
    const lsext_clock *clock;
    lsext_map *purged;    /* purged_lsp, by LSDB entry */
    lsext_map *withdrawn; /* withdrawal, by ID */
    GQueue withdrawals;   /* the same, in order */
    /* The last change of BGP-LS, whose outcome shows only once it is made: */
    const lsext_node_routes *changed;
    exported_state before;
    lsext_departure change;
    lsext_arena arena;
};

static void read_name(const lsext_bgp_route *route, exported_state *state)
{
    for (const lsext_adj_rib_entry *entry = route->entries; entry; entry = entry->next) {
        const lsext_bytes *bytes = entry->attribute;
        lsext_span rest = {0, bytes ? bytes->captured : 0};
        lsext_tlv tlv;
        while (bytes && lsext_tlv_next(bytes, &rest, LSEXT_TLV_WIDTH_2, &tlv)) {
            if (tlv.type == LSEXT_BGPLS_TLV_NODE_NAME) {
                state->name_size = MIN(lsext_span_size(tlv.value), sizeof state->name);
                memcpy(state->name, bytes->data + tlv.value.offset, state->name_size);
                return;
            }
        }
    }
}

static void read_state(const lsext_node_routes *origin, exported_state *state)
{
    guint left = ROUTES_SEARCHED;
    state->presence = origin->routes.length > left ? HAS_LINKS : ABSENT;
    state->name_size = 0;
    for (const GList *at = origin->routes.head; at && left && !state->name_size; at = at->next) {
        const lsext_bgp_route *route = at->data;
        guint64 type = lsext_uint(&route->key.nlri, 0, 2);
        left--;
        if (type == LSEXT_BGPLS_NLRI_NODE) {
            state->presence = HAS_NODE;
            read_name(route, state);
        } else if (type == LSEXT_BGPLS_NLRI_LINK) {
            state->presence = MAX(state->presence, HAS_LINKS);
        }
    }
}

static void settle_change(lsext_departures *departures)
{
    const lsext_node_routes *origin = g_steal_pointer(&departures->changed);
    const exported_state *before = &departures->before;
    exported_state after;
    if (!origin)
        return;
    read_state(origin, &after);
    if (after.presence >= before->presence)
        return;
    withdrawal *kept =
        lsext_map_ensure(&departures->arena, departures->withdrawn, LSEXT_KEY(origin->id, 0, 0),
                         sizeof *kept, &departures->withdrawals);
    kept->had_node |= before->presence == HAS_NODE;
    departures->change.hostname =
        before->name_size ? lsext_hostname_text(&departures->arena, before->name, before->name_size)
                          : kept->departure.hostname;
    kept->departure = departures->change;
}

static void watch_bgpls(void *data, lsext_node_id id, lsext_frame_time at, bool is_refresh)
{
    lsext_departures *departures = data;
    if (is_refresh)
        return;
    settle_change(departures);
    const lsext_node_routes *origin =
        lsext_map_get(departures->adj_ribs->origin_by_id, LSEXT_KEY(id, 0, 0));
    /* A route that no Adj-RIB has yet is being added, as most are. */
    if (!origin || !origin->routes.tail ||
        !((const lsext_bgp_route *)origin->routes.tail->data)->entries)
        return;
    bool is_lost = departures->adj_ribs->database.cause == LSEXT_BY_SESSION_LOSS;
    departures->changed = origin;
    departures->change = (lsext_departure){
        .id = id, .kind = is_lost ? LSEXT_SESSION_LOST : LSEXT_WITHDRAWN, .at = at};
    read_state(origin, &departures->before);
}

lsext_departures *lsext_departures_new(lsext_lsdb *lsdb, lsext_adj_ribs *adj_ribs,
                                       const lsext_clock *clock)
{
    lsext_departures *departures = g_new(lsext_departures, 1);
    *departures = (lsext_departures){.lsdb = lsdb, .adj_ribs = adj_ribs, .clock = clock};
    departures->purged = lsext_map_new(&departures->arena);
    departures->withdrawn = lsext_map_new(&departures->arena);
    lsext_database_watch(&adj_ribs->database, watch_bgpls, departures);
    return departures;
}

void lsext_departures_free(lsext_departures *departures)
{
    if (!departures)
        return;
    lsext_database_unwatch(&departures->adj_ribs->database, departures);
    lsext_arena_clear(&departures->arena);
    g_free(departures);
}

static const char *hostname_in(const lsext_lsdb *lsdb, const lsext_lsp *lsp, lsext_arena *arena)
{
    lsext_arena scratch = {0};
    lsext_advertisement adv = {0};
    lsdb->read(lsp, lsdb->reader_data, &scratch, &adv);
    const char *hostname = adv.hostname ? lsext_strdup(arena, adv.hostname) : NULL;
    lsext_arena_clear(&scratch);
    return hostname;
}

/* The name in a purge may be that of the router that purges (RFC 6232, 4), so it is not used. */
void lsext_departures_will_purge(lsext_departures *departures, const lsext_lsp_id *id)
{
    const lsext_lsp *stored = lsext_lsdb_find(departures->lsdb, id);
    if (!stored || !stored->lifetime)
        return;
    purged_lsp *purged = lsext_map_ensure(
        &departures->arena, departures->purged,
        LSEXT_KEY_IN(g_tree_lookup(departures->lsdb->by_id, id), 0, 0), sizeof *purged, NULL);
    *purged = (purged_lsp){hostname_in(departures->lsdb, stored, &departures->arena),
                           lsext_end_of_lifetime(stored)};
}

/* False if the LSP is not gone. */
static bool read_departure(const lsext_departures *departures, const lsext_lsdb_entry *entry,
                           lsext_departure *departure)
{
    const lsext_lsp *lsp = entry->lsp;
    bool is_purge = lsp && !lsp->lifetime;
    if (!is_purge && !entry->is_gone)
        return false;
    const purged_lsp *purged = lsext_map_get(departures->purged, LSEXT_KEY_IN(entry, 0, 0));
    gint64 expiry = lsp && !is_purge ? lsext_end_of_lifetime(lsp)
                    : purged         ? purged->expiry
                                     : G_MAXINT64;
    bool is_by_snp = !is_purge || (entry->is_gone && lsp->sequence < entry->listed_sequence);
    lsext_frame_time at = is_by_snp ? entry->gone_at : lsp->at;
    *departure = (lsext_departure){.id = entry->id.node,
                                   .kind = !is_by_snp                        ? LSEXT_PURGED
                                           : entry->listed_frame == at.frame ? LSEXT_PURGED_BY_SNP
                                                                             : LSEXT_EXPIRED,
                                   .at = at,
                                   .has_expired = expiry <= at.microseconds + EXPIRY_SLACK,
                                   .expiry = expiry};
    return true;
}

static const char *last_hostname(const lsext_departures *departures, const lsext_lsdb_entry *entry,
                                 lsext_arena *arena)
{
    const purged_lsp *purged = lsext_map_get(departures->purged, LSEXT_KEY_IN(entry, 0, 0));
    return entry->lsp && entry->lsp->lifetime ? hostname_in(departures->lsdb, entry->lsp, arena)
           : purged                           ? purged->hostname
                                              : NULL;
}

static const lsext_lsdb_entry *entry_of(GTreeNode *at, lsext_node_id node)
{
    const lsext_lsdb_entry *entry = at ? g_tree_node_value(at) : NULL;
    return entry && entry->id.node == node ? entry : NULL;
}

/* Takes the entries of one system, and returns the next system's first. A node goes with its
 * fragment 0 (ISO 10589, 7.2.5), and a system with the last of its nodes. */
static GTreeNode *list_system(const lsext_departures *departures, GTreeNode *first,
                              lsext_arena *arena, GQueue *list)
{
    lsext_node_id id = ((const lsext_lsdb_entry *)g_tree_node_value(first))->id.node;
    lsext_departure last = {0}, one;
    const lsext_lsdb_entry *entry, *gone_zero = NULL;
    bool remains = false;
    GTreeNode *next = first;
    for (; (entry = entry_of(next, id)); next = g_tree_node_next(next)) {
        if (gone_zero && lsext_order_domains(&gone_zero->id.domain, &entry->id.domain) == 0)
            continue;
        if (!read_departure(departures, entry, &one)) {
            remains |= entry->lsp && !entry->predates_restart;
        } else if (entry->id.fragment == 0) {
            gone_zero = entry;
            last = one.at.frame > last.at.frame ? one : last;
        }
    }
    if (remains || !gone_zero)
        return next;
    for (; !last.hostname && (entry = entry_of(first, id)); first = g_tree_node_next(first))
        last.hostname = last_hostname(departures, entry, arena);
    *LSEXT_APPEND(arena, list, lsext_departure) = last;
    return next;
}

static bool is_back(const lsext_departures *departures, const withdrawal *kept)
{
    const lsext_node_routes *origin =
        lsext_map_get(departures->adj_ribs->origin_by_id, LSEXT_KEY(kept->departure.id, 0, 0));
    LSEXT_EACH (const lsext_bgp_route, route, &origin->routes)
        if (lsext_uint(&route->key.nlri, 0, 2) <=
            (kept->had_node ? LSEXT_BGPLS_NLRI_NODE : LSEXT_BGPLS_NLRI_LINK))
            return true;
    return false;
}

GQueue lsext_list_departures(lsext_departures *departures, const lsext_database *database,
                             lsext_arena *arena)
{
    GQueue list = G_QUEUE_INIT;
    if (database == &departures->lsdb->database) {
        for (GTreeNode *next = g_tree_node_first(departures->lsdb->by_id); next;)
            next = list_system(departures, next, arena, &list);
        return list;
    }
    settle_change(departures);
    LSEXT_EACH (const withdrawal, kept, &departures->withdrawals)
        if (!is_back(departures, kept))
            lsext_push(arena, &list, &kept->departure);
    return list;
}

const char *lsext_departure_text(const lsext_departures *departures, lsext_database *database,
                                 const lsext_departure *departure, lsext_arena *arena)
{
    static const char *const deeds[] = {
        [LSEXT_PURGED] = "was purged in",
        [LSEXT_PURGED_BY_SNP] = "was purged, by the SNP in",
        [LSEXT_EXPIRED] = "has expired, by the CSNP in",
        [LSEXT_WITHDRAWN] = "was withdrawn from BGP-LS in",
        [LSEXT_SESSION_LOST] = "was withdrawn from BGP-LS with the session that carried it, in"};
    GString *text = g_string_new(lsext_id_text(database, departure->id, arena));
    if (departure->hostname)
        g_string_append_c(g_string_prepend(g_string_prepend(text, " ("), departure->hostname), ')');
    g_string_append_printf(text, " %s frame %u, at %s", deeds[departure->kind], departure->at.frame,
                           lsext_moment_text(departures->clock, departure->at.microseconds).text);
    if (departure->has_expired && departure->expiry + EXPIRY_SLACK >= departure->at.microseconds)
        g_string_append(text, ", as its LSP expired");
    else if (departure->has_expired)
        g_string_append_printf(text, "; its last captured LSP had expired at %s",
                               lsext_moment_text(departures->clock, departure->expiry).text);
    return lsext_keep_string(arena, text);
}
