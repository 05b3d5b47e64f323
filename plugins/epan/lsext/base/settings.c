/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "base/settings.h"

#include <string.h>

const lsext_extension_info lsext_extensions[LSEXT_EXTENSION_END] = {
#define EXTENSION(constant, preference, registry, code, decoder, title)                            \
    [LSEXT_##constant] = {preference, title, LSEXT_REGISTRY_##registry, code},
#include "base/extensions.def"
#undef EXTENSION
};

lsext_key lsext_sender_key(const lsext_sender_id *sender)
{
    lsext_key key;
    G_STATIC_ASSERT(sizeof key == sizeof *sender);
    memcpy(&key, sender, sizeof key);
    return key;
}

static const lsext_sender_entry *entry_of(const lsext_settings *settings,
                                          const lsext_sender_id *sender)
{
    return lsext_map_get(settings->store->senders, lsext_sender_key(sender));
}

const lsext_settings *lsext_look_up_settings(const lsext_settings *settings,
                                             const lsext_sender_id *sender)
{
    const lsext_sender_entry *entry = entry_of(settings, sender);
    return entry ? entry->settings : settings->store->global;
}

const char *lsext_sender_value(const lsext_settings *settings, const lsext_sender_id *sender,
                               const char *preference)
{
    const lsext_sender_entry *entry = entry_of(settings, sender);
    if (entry)
        LSEXT_EACH (const lsext_sender_row, row, &entry->rows)
            if (g_str_equal(row->preference, preference))
                return row->value;
    return NULL;
}
