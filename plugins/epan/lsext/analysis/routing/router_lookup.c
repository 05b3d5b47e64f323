/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/routing/router_lookup.h"

#include <string.h>

#define NAMES_SHOWN 20

typedef int (*text_comparer)(const char *, const char *);

/* In the order in which they are tried. */
static const text_comparer comparers[] = {strcmp, g_ascii_strcasecmp};

/* A UTF-16 unit that is written as \uXXXX, or 0. */
static gunichar2 escaped_unit(const char *text)
{
    if (!g_str_has_prefix(text, "\\u") || strspn(text + 2, "0123456789abcdefABCDEF") < 4)
        return 0;
    return (gunichar2)g_ascii_strtoull(lsext_text_of("%.4s", text + 2).text, NULL, 16);
}

/* Undoes the escapes with which reports print a name. */
static const char *unescaped(lsext_arena *arena, const char *name)
{
    const gsize escape_size = strlen("\\uXXXX");
    GString *text = g_string_new(NULL);
    while (*name) {
        gunichar2 units[2] = {escaped_unit(name)};
        bool is_pair = units[0] >> 10 == 0xd800 >> 10;
        units[1] = is_pair ? escaped_unit(name + escape_size) : 0;
        char *character = units[0] ? g_utf16_to_utf8(units, 1 + is_pair, NULL, NULL, NULL) : NULL;
        g_string_append_len(text, character ? character : name, character ? -1 : 1);
        name += character ? (1 + is_pair) * escape_size : 1;
        g_free(character);
    }
    return lsext_keep_string(arena, text);
}

static const lsext_system *system_with_id(const lsext_ted *ted, const char *name)
{
    LSEXT_EACH (const lsext_system, system, &ted->systems)
        if (system->is_in_db && strcmp(system->id_text, name) == 0)
            return system;
    lsext_node_id id;
    const lsext_system *system = lsext_parse_node(name, &id) ? lsext_find_system(ted, id) : NULL;
    return system && system->is_in_db ? system : NULL;
}

/* A router may be called as another's LAN is, and then has the name. */
static GQueue systems_named(const lsext_ted *ted, const char *name, lsext_arena *arena)
{
    GQueue routers = G_QUEUE_INIT, lans = G_QUEUE_INIT;
    for (guint i = 0; i < G_N_ELEMENTS(comparers) && !routers.length && !lans.length; i++)
        LSEXT_EACH (const lsext_system, system, &ted->systems)
            if (system->is_in_db &&
                (comparers[i](system->name, name) == 0 ||
                 (system->hostname && comparers[i](system->hostname, name) == 0)))
                lsext_push(arena, lsext_is_pseudonode(system) ? &lans : &routers, system);
    return routers.length ? routers : lans;
}

/* How a router lays claim to an address, from the weakest way on. */
typedef enum {
    NO_CLAIM,
    READVERTISES, /* a host prefix from another level, area or protocol */
    MAY_BE_COPY,  /* a host prefix in level 2, of which no flag says whose it is */
    OWNS,
    IS_ROUTER_ID,
    CLAIMS
} claim;

static claim claim_by(const lsext_prefix *prefix, const lsext_domain_id *domain)
{
    if (prefix->kind == LSEXT_PREFIX_ROUTER_ID)
        return IS_ROUTER_ID;
    if (prefix->kind == LSEXT_PREFIX_INTERFACE || prefix->kind == LSEXT_PREFIX_END_SID)
        return OWNS;
    if (!lsext_is_routed(prefix))
        return NO_CLAIM;
    if (prefix->is_readvertised || prefix->is_external)
        return READVERTISES;
    return domain->level == 2 && !prefix->has_attribute_flags && !prefix->is_node ? MAY_BE_COPY
                                                                                  : OWNS;
}

static bool has_link_address(const lsext_system *system, const lsext_address *address)
{
    LSEXT_EACH (const lsext_node, node, &system->nodes)
        LSEXT_FOR (const lsext_link, link, node->links)
            if (lsext_end_has_address(&link->descriptors.local, address))
                return true;
    return false;
}

static claim claim_of(lsext_database *database, const lsext_system *system,
                      const lsext_address *address, lsext_arena *scratch)
{
    lsext_ip_prefix host = lsext_host_prefix(address);
    claim best = has_link_address(system, address) ? OWNS : NO_CLAIM;
    GQueue domains = G_QUEUE_INIT;
    database->kind->read_prefixes(database, system->id, scratch, &domains);
    LSEXT_EACH (const lsext_ls_data, ls_data, &domains)
        LSEXT_EACH (const lsext_advertisement, adv, &ls_data->advertisements)
            LSEXT_EACH (const lsext_prefix, prefix, &adv->prefixes)
                if (lsext_order_ip_prefixes(&prefix->ip, &host) == 0)
                    best = MAX(best, claim_by(prefix, &ls_data->domain));
    lsext_arena_rewind(scratch);
    return best;
}

/* As in the prefix table: a border router's prefix is a copy if another router of its level-1 area
 * has it (RFC 5302, 3.1). */
static bool is_border_of_any(const lsext_system *router, const GQueue *owners)
{
    LSEXT_EACH (const lsext_node, node, &router->nodes) {
        if (!node->is_in_db || node->domain->level != 1)
            continue;
        LSEXT_EACH (const lsext_system, owner, owners) {
            const lsext_node *theirs = lsext_find_node(owner, node->domain);
            if (theirs && theirs->area == node->area)
                return true;
        }
    }
    return false;
}

/* The routers that have the address as their router ID, or else as their own in any way. */
static GQueue owners_of(const lsext_ted *ted, const lsext_address *address, lsext_arena *arena,
                        GQueue *readvertisers)
{
    GQueue by_claim[CLAIMS] = {G_QUEUE_INIT}, originals = G_QUEUE_INIT;
    lsext_arena scratch = {0};
    LSEXT_EACH (const lsext_system, system, &ted->systems) {
        claim found = system->is_in_db && !lsext_is_pseudonode(system)
                          ? claim_of(ted->database, system, address, &scratch)
                          : NO_CLAIM;
        if (found)
            lsext_push(arena, &by_claim[found], system);
    }
    lsext_arena_clear(&scratch);
    *readvertisers = by_claim[READVERTISES];
    if (by_claim[IS_ROUTER_ID].length)
        return by_claim[IS_ROUTER_ID];
    LSEXT_EACH (const lsext_system, system, &by_claim[MAY_BE_COPY])
        if (!is_border_of_any(system, &by_claim[OWNS]))
            lsext_push(arena, &originals, system);
    LSEXT_EACH (const lsext_system, system, &originals)
        lsext_push(arena, &by_claim[OWNS], system);
    lsext_sort_list(&by_claim[OWNS], lsext_order_systems);
    return by_claim[OWNS];
}

static bool had_name(const lsext_ted *ted, const lsext_departure *departure, const char *name,
                     text_comparer compare, lsext_arena *arena)
{
    const char *id_text = lsext_id_text(ted->database, departure->id, arena);
    const lsext_system *now = lsext_find_system(ted, departure->id);
    lsext_node_id id;
    return strcmp(id_text, name) == 0 || (lsext_parse_node(name, &id) && id == departure->id) ||
           (now && compare(now->name, name) == 0) ||
           (departure->hostname &&
            (compare(departure->hostname, name) == 0 ||
             compare(lsext_printf(arena, "%s (%s)", departure->hostname, id_text), name) == 0));
}

static GQueue departures_named(const lsext_ted *ted, const char *name, lsext_arena *arena)
{
    GQueue found = G_QUEUE_INIT;
    if (!ted->departures)
        return found;
    GQueue all = lsext_list_departures(ted->departures, ted->database, arena);
    const char *plain = unescaped(arena, name);
    for (guint i = 0; i < G_N_ELEMENTS(comparers) && !found.length; i++)
        LSEXT_EACH (const lsext_departure, departure, &all)
            if (had_name(ted, departure, plain, comparers[i], arena))
                lsext_push(arena, &found, departure);
    return found;
}

const lsext_departure *lsext_find_departure(const lsext_ted *ted, const char *name,
                                            lsext_arena *arena)
{
    GQueue found = departures_named(ted, name, arena);
    if (found.length != 1)
        return NULL;
    const lsext_departure *departure = found.head->data;
    GQueue present = systems_named(ted, name, arena);
    LSEXT_EACH (const lsext_system, system, &present)
        if (system->id != departure->id)
            return NULL;
    return departure;
}

static void append_names(GString *text, const GQueue *systems)
{
    guint count = 0;
    LSEXT_EACH (const lsext_system, system, systems)
        if (++count <= NAMES_SHOWN)
            g_string_append_printf(text, "%s%s", count > 1 ? ", " : "", system->name);
    if (count > NAMES_SHOWN)
        g_string_append_printf(text, " and %u more", count - NAMES_SHOWN);
}

static void list_routers(const lsext_ted *ted, lsext_arena *arena, GString *text)
{
    GQueue routers = G_QUEUE_INIT;
    LSEXT_EACH (const lsext_system, system, &ted->systems)
        if (system->is_in_db && !lsext_is_pseudonode(system))
            lsext_push(arena, &routers, system);
    g_string_append(text, routers.length ? "The routers are: " : "It has no router at all");
    append_names(text, &routers);
}

/* False if no system that has left had the name. */
static bool tell_of_departures(const lsext_ted *ted, const char *name, lsext_arena *arena,
                               GString *error)
{
    GQueue found = departures_named(ted, name, arena);
    guint count = 0;
    g_string_truncate(error, 0);
    LSEXT_EACH (const lsext_departure, departure, &found)
        if (++count <= NAMES_SHOWN)
            g_string_append_printf(
                error, "%s. ",
                lsext_departure_text(ted->departures, ted->database, departure, arena));
    if (count)
        g_string_append(error, "With at=, a report shows an earlier state");
    return count;
}

static const lsext_system *find_by_address(const lsext_ted *ted, const char *name,
                                           const lsext_address *address, lsext_arena *arena,
                                           GString *error)
{
    GQueue readvertisers, owners = owners_of(ted, address, arena, &readvertisers);
    if (owners.length == 1)
        return owners.head->data;
    if (owners.length) {
        g_string_printf(error, "%u routers have the address %s; name one of them: ", owners.length,
                        name);
        append_names(error, &owners);
    } else if (!tell_of_departures(ted, name, arena, error)) {
        g_string_printf(error, "No router has %s as an address of its own. ", name);
        if (readvertisers.length)
            append_names(g_string_append(error, "It is only readvertised, by "), &readvertisers);
        else
            list_routers(ted, arena, error);
    }
    return NULL;
}

static const lsext_system *find_by_name(const lsext_ted *ted, const char *name, lsext_arena *arena,
                                        GString *error)
{
    GQueue named = systems_named(ted, name, arena);
    if (!named.length && strchr(name, '\\'))
        named = systems_named(ted, unescaped(arena, name), arena);
    if (named.length == 1)
        return named.head->data;
    lsext_address address;
    if (!named.length && lsext_parse_address(name, &address))
        return find_by_address(ted, name, &address, arena, error);
    if (named.length)
        g_string_printf(error, "%u routers are named \"%s\"; give a system ID. ", named.length,
                        name);
    else if (tell_of_departures(ted, name, arena, error))
        return NULL;
    else
        g_string_printf(error, "The capture has no %s of a router \"%s\". ",
                        ted->database->kind->has_draft_extensions ? "LSP" : "NLRI", name);
    list_routers(ted, arena, error);
    return NULL;
}

const lsext_system *lsext_find_router_or_lan(const lsext_ted *ted, const char *name, GString *error)
{
    lsext_arena arena = {0};
    const lsext_system *system = system_with_id(ted, name);
    if (!system)
        system = find_by_name(ted, name, &arena, error);
    lsext_arena_clear(&arena);
    return system;
}

const lsext_system *lsext_find_router(const lsext_ted *ted, const char *name, GString *error)
{
    const lsext_system *system = lsext_find_router_or_lan(ted, name, error);
    if (!system || !lsext_is_pseudonode(system))
        return system;
    lsext_arena arena = {0};
    g_string_printf(error, "\"%s\" is a LAN, and no router. ", name);
    list_routers(ted, &arena, error);
    lsext_arena_clear(&arena);
    return NULL;
}
