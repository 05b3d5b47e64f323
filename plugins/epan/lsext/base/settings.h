/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Which code point means which extension, and how ambiguous layouts are read. */
#ifndef LSEXT_BASE_SETTINGS_H
#define LSEXT_BASE_SETTINGS_H

#include "base/codepoints.h"
#include "base/registries.h"

/* An extension is one element of a draft whose code point is TBD. */
typedef enum {
    LSEXT_NO_EXTENSION,
#define EXTENSION(constant, ...) LSEXT_##constant,
#include "base/extensions.def"
#undef EXTENSION
    LSEXT_EXTENSION_END
} lsext_extension;

#define LSEXT_FIRST_EXTENSION (LSEXT_NO_EXTENSION + 1)

typedef struct {
    const char *preference;
    const char *title;
    lsext_registry registry;
    guint default_code;
} lsext_extension_info;

extern const lsext_extension_info lsext_extensions[LSEXT_EXTENSION_END];

enum {
    LSEXT_LAYOUT_PROSE,
    LSEXT_LAYOUT_FIGURE
};
enum {
    LSEXT_WIDTH_AUTO = 0,
    LSEXT_WIDTH_8 = 8,
    LSEXT_WIDTH_16 = 16
};
enum {
    LSEXT_ADD_PATH_AUTO,
    LSEXT_ADD_PATH_YES,
    LSEXT_ADD_PATH_NO
};

/* The choices of docs/rulings.md that a preference can change. */
typedef struct {
    int flexe_layout;     /* LSEXT_LAYOUT_ */
    int phys_flags_width; /* LSEXT_WIDTH_ */
    int add_path;         /* LSEXT_ADD_PATH_ */
    bool enterprise_code; /* starts each private-use value of BGP-LS */
} lsext_rulings;

typedef struct {
    lsext_rulings rulings;
    bool enabled[LSEXT_EXTENSION_END]; /* has at least one usable code point */
    guint8 extension_at[LSEXT_REGISTRY_COUNT][G_MAXUINT16 + 1];
} lsext_settings;

static inline lsext_extension lsext_extension_at(const lsext_settings *settings,
                                                 lsext_registry registry, guint16 code)
{
    return (lsext_extension)settings->extension_at[registry][code];
}

/* Gives each extension the code points (guint) that it asks for, except those that IANA has
 * assigned or that two extensions ask for. Returns a message about those, to be freed, or NULL. */
char *lsext_settings_assign(lsext_settings *settings, GArray *const wanted[LSEXT_EXTENSION_END]);

#endif
