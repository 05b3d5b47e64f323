/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/check/check_queues.h"

#include <string.h>

/* The links of the systems that have queues, read once each. */
typedef struct {
    lsext_adj_ribs *adj_ribs;
    lsext_arena arena;
    lsext_map *is_read;  /* by system */
    lsext_map *by_pair;  /* GQueue of known_link, by the two systems */
    lsext_map *by_local; /* the same, by those and the local ID or address */
} known_links;

typedef struct {
    const lsext_bgp_route *route;
    lsext_domain_id domain;
    lsext_link_descriptors descriptors;
} known_link;

static guint64 address_key(const lsext_link_descriptors *descriptors)
{
    const lsext_address *address = lsext_end_address(&descriptors->local);
    return address ? G_GUINT64_CONSTANT(1) << 32 | lsext_hash_bytes(address, sizeof *address) : 0;
}

static void add_at_key(known_links *index, lsext_map *map, lsext_key key, const known_link *link)
{
    lsext_push(&index->arena, lsext_map_ensure(&index->arena, map, key, sizeof(GQueue), NULL),
               link);
}

static void read_links(known_links *index, lsext_node_id from)
{
    bool *is_read =
        lsext_map_ensure(&index->arena, index->is_read, LSEXT_KEY(from, 0, 0), sizeof(bool), NULL);
    const lsext_node_routes *origin =
        lsext_map_get(index->adj_ribs->origin_by_id, LSEXT_KEY(from, 0, 0));
    if (*is_read || !origin)
        return;
    *is_read = true;
    LSEXT_EACH (const lsext_bgp_route, route, &origin->routes) {
        lsext_arena scratch = {0};
        lsext_nlri_data parsed = {0};
        index->adj_ribs->reader->read(route->entries, false, &scratch, &parsed);
        LSEXT_EACH (const lsext_link_advertisement, adv, &parsed.adv.links) {
            known_link *link = LSEXT_NEW(&index->arena, known_link);
            *link = (known_link){.route = route, .domain = parsed.domain};
            lsext_merge_descriptors(&index->arena, &link->descriptors, &adv->descriptors);
            lsext_node_id to = adv->neighbor;
            add_at_key(index, index->by_pair, LSEXT_KEY(from, to, 0), link);
            if (link->descriptors.local.id)
                add_at_key(index, index->by_local, LSEXT_KEY(from, to, link->descriptors.local.id),
                           link);
            if (address_key(&link->descriptors))
                add_at_key(index, index->by_local,
                           LSEXT_KEY(from, to, address_key(&link->descriptors)), link);
        }
        lsext_arena_clear(&scratch);
    }
}

static bool is_announced_by(const lsext_bgp_route *route, const lsext_address *speaker)
{
    for (const lsext_adj_rib_entry *rib_entry = route->entries; rib_entry;
         rib_entry = rib_entry->next)
        if (memcmp(&rib_entry->adj_rib->speaker, speaker, sizeof *speaker) == 0)
            return true;
    return false;
}

static bool is_among(const GQueue *links, const lsext_queue_name *name,
                     const lsext_address *speaker)
{
    if (!links)
        return false;
    LSEXT_EACH (const known_link, link, links)
        if (lsext_order_domains(&link->domain, &name->domain) == 0 &&
            lsext_match_descriptors(&link->descriptors, &name->descriptors) != LSEXT_MATCH_NONE &&
            is_announced_by(link->route, speaker))
            return true;
    return false;
}

static bool has_link(known_links *index, const lsext_queue_name *name, const lsext_address *speaker)
{
    lsext_node_id from = name->from.id, to = name->to.id;
    read_links(index, from);
    return is_among(lsext_map_get(index->by_local, LSEXT_KEY(from, to, name->descriptors.local.id)),
                    name, speaker) ||
           is_among(
               lsext_map_get(index->by_local, LSEXT_KEY(from, to, address_key(&name->descriptors))),
               name, speaker) ||
           is_among(lsext_map_get(index->by_pair, LSEXT_KEY(from, to, 0)), name, speaker);
}

static void check_queue(known_links *index, const lsext_queue *queue, lsext_findings *findings)
{
    const lsext_queue_name *name = &queue->name;
    if (!name->id.known || !name->from.id_text || !name->to.id_text)
        return;
    LSEXT_EACH (const lsext_queue_source, source, &queue->sources) {
        const lsext_adj_rib *adj_rib = source->adj_rib;
        /* If the capture has neither the session's start nor any node or link, the links were
         * most likely sent before it began. */
        if (!source->holds || (!adj_rib->has_start && !index->adj_ribs->nlris_seen) ||
            has_link(index, name, &adj_rib->speaker))
            continue;
        lsext_finding_add_frame(
            findings,
            lsext_add_finding(
                findings, LSEXT_CHECK_QUEUE_LINK_UNKNOWN, LSEXT_NOTE, "%s is on a link that %s %s",
                lsext_queue_text(&index->arena, name), lsext_address_text(&adj_rib->speaker).text,
                adj_rib->has_start ? "does not announce" : "does not announce in this capture"),
            queue->last_announced_frame);
    }
}

void lsext_check_queues(lsext_adj_ribs *adj_ribs, lsext_findings *findings)
{
    known_links index = {.adj_ribs = adj_ribs};
    index.is_read = lsext_map_new(&index.arena);
    index.by_pair = lsext_map_new(&index.arena);
    index.by_local = lsext_map_new(&index.arena);
    LSEXT_EACH (const lsext_queue, queue, &adj_ribs->queues->list)
        check_queue(&index, queue, findings);
    lsext_arena_clear(&index.arena);
}
