/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "base/settings.h"

#include <string.h>

const lsext_extension_info lsext_extensions[LSEXT_EXTENSION_END] = {
#define EXTENSION(constant, preference, registry, code, decoder, title)                            \
    [LSEXT_##constant] = {preference, title, LSEXT_REGISTRY_##registry, code},
#include "base/extensions.def"
#undef EXTENSION
};

/* Marks a code point, while assigning, that two extensions asked for. */
#define CONTESTED LSEXT_EXTENSION_END
#define MAX_COMPLAINTS 8

typedef struct {
    GString *text;
    guint count;
} complaints;

static void complain(complaints *all, lsext_extension extension, guint code, lsext_extension other)
{
    const lsext_extension_info *info = &lsext_extensions[extension];
    if (++all->count > MAX_COMPLAINTS)
        return;
    g_string_append_printf(all->text, "%slsext.%s: %s ", all->text->len ? "\n" : "",
                           info->preference, lsext_registry_name(info->registry));
    lsext_append_code(all->text, info->registry, code);
    if (other != LSEXT_NO_EXTENSION)
        g_string_append_printf(all->text, " is also set in lsext.%s, so neither uses it.",
                               lsext_extensions[other].preference);
    else if (lsext_is_several_bits(info->registry, code))
        g_string_append(all->text, " is not a single bit, so it is not used.");
    else
        g_string_append(all->text, " is assigned or reserved by IANA, so it is not used.");
}

char *lsext_settings_assign(lsext_settings *settings, GArray *const wanted[LSEXT_EXTENSION_END])
{
    complaints all = {g_string_new(NULL), 0};
    memset(settings->extension_at, 0, sizeof settings->extension_at);
    memset(settings->enabled, 0, sizeof settings->enabled);

    for (int extension = LSEXT_FIRST_EXTENSION; extension < LSEXT_EXTENSION_END; extension++) {
        lsext_registry registry = lsext_extensions[extension].registry;
        for (guint i = 0; i < wanted[extension]->len; i++) {
            guint code = g_array_index(wanted[extension], guint, i);
            if (!lsext_code_is_free(registry, code)) {
                complain(&all, extension, code, LSEXT_NO_EXTENSION);
                continue;
            }
            guint8 *owner = &settings->extension_at[registry][code];
            if (*owner == LSEXT_NO_EXTENSION) {
                *owner = (guint8)extension;
            } else if (*owner != extension && *owner != CONTESTED) {
                complain(&all, extension, code, *owner);
                *owner = CONTESTED;
            }
        }
    }
    for (int extension = LSEXT_FIRST_EXTENSION; extension < LSEXT_EXTENSION_END; extension++) {
        guint8 *owners = settings->extension_at[lsext_extensions[extension].registry];
        for (guint i = 0; i < wanted[extension]->len; i++) {
            guint8 *owner = &owners[g_array_index(wanted[extension], guint, i)];
            if (*owner == CONTESTED)
                *owner = LSEXT_NO_EXTENSION;
            settings->enabled[extension] |= *owner == extension;
        }
    }
    if (all.count > MAX_COMPLAINTS)
        g_string_append_printf(all.text, "\nlsext: %u more code points are not used either.",
                               all.count - MAX_COMPLAINTS);
    return g_string_free(all.text, all.count == 0);
}
