/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The names that reports show systems by. A host name that several systems have gets the ID
 * added. */
#include "model/ted/build_private.h"

static void set_name(lsext_ted *ted, lsext_system *system, bool is_shared)
{
    system->name = !system->hostname ? system->id_text
                   : is_shared
                       ? lsext_printf(&ted->arena, "%s (%s)", system->hostname, system->id_text)
                       : system->hostname;
    const GQueue *lans = lsext_map_get(ted->lans, LSEXT_KEY(system->id, 0, 0));
    if (lans)
        LSEXT_EACH (lsext_system, lan, lans)
            lsext_name_lan(&ted->arena, lan, system);
}

static void release_hostname(lsext_ted *ted, lsext_system *system)
{
    GQueue *systems = g_hash_table_lookup(ted->by_hostname, system->hostname);
    g_queue_unlink(systems, g_queue_find(systems, system));
    if (systems->length == 1)
        set_name(ted, systems->head->data, false);
    system->hostname = NULL;
    set_name(ted, system, false);
}

void lsext_name_system(lsext_ted *ted, lsext_system *system, const char *hostname)
{
    if (g_strcmp0(hostname, system->hostname) == 0)
        return;
    if (system->hostname)
        release_hostname(ted, system);
    if (!hostname)
        return;
    system->hostname = lsext_strdup(&ted->arena, hostname);
    GQueue *systems = g_hash_table_lookup(ted->by_hostname, hostname);
    if (!systems) {
        systems = LSEXT_NEW(&ted->arena, GQueue);
        g_hash_table_insert(ted->by_hostname, (void *)system->hostname, systems);
    }
    if (systems->length == 1)
        set_name(ted, systems->head->data, true);
    lsext_push(&ted->arena, systems, system);
    set_name(ted, system, systems->length > 1);
}
