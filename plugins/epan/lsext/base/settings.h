/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Which code point means which extension, and how ambiguous layouts are read. */
#ifndef LSEXT_BASE_SETTINGS_H
#define LSEXT_BASE_SETTINGS_H

#include "base/codepoints.h"
#include "base/map.h"
#include "base/registries.h"
#include "base/sender.h"

/* An extension is one element of a draft whose code point is TBD. */
typedef enum {
    LSEXT_NO_EXTENSION,
#define EXTENSION(constant, ...) LSEXT_##constant,
#include "base/extensions.def"
#undef EXTENSION
    LSEXT_EXTENSION_END
} lsext_extension;

#define LSEXT_FIRST_EXTENSION (LSEXT_NO_EXTENSION + 1)

/* A set of extensions has one bit for each. */
typedef guint32 lsext_extension_set;
#define LSEXT_BIT_OF(extension) ((lsext_extension_set)1 << (extension))
G_STATIC_ASSERT(LSEXT_EXTENSION_END <= 32);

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

/* One preference, as it is set for one sender. */
typedef struct {
    lsext_sender_id sender;
    const char *preference;
    const char *value; /* valid, and with no white space */
    bool is_in_text;   /* of lsext.senders, and not in the table */
} lsext_sender_row;

/* A registry's code points are kept in pages of this many, and equal pages are shared. */
#define LSEXT_PAGE_SIZE 256
#define LSEXT_PAGE_COUNT ((G_MAXUINT16 + 1) / LSEXT_PAGE_SIZE)

/* The global settings, or a sender's. settings_build.h makes them. */
typedef struct {
    lsext_rulings rulings;
    bool enabled[LSEXT_EXTENSION_END]; /* has at least one usable code point */
    bool has_rows;                     /* for any sender */
    struct lsext_settings_store *store;
    const guint8 *pages[LSEXT_REGISTRY_COUNT][LSEXT_PAGE_COUNT];
} lsext_settings;

/* What the global settings and the senders' share. */
typedef struct lsext_settings_store {
    const lsext_settings *global;
    GHashTable *shared; /* pages and senders' settings, as GBytes; a new build frees none */
    lsext_arena arena;  /* of the rest, which a new build replaces */
    lsext_map *senders; /* lsext_sender_entry */
    GQueue text_rows;   /* lsext_sender_row */
} lsext_settings_store;

typedef struct {
    const lsext_settings *settings;
    GQueue rows; /* lsext_sender_row, one for each preference */
} lsext_sender_entry;

static inline lsext_extension lsext_extension_at(const lsext_settings *settings,
                                                 lsext_registry registry, guint16 code)
{
    const guint8 *page = settings->pages[registry][code / LSEXT_PAGE_SIZE];
    return (lsext_extension)page[code % LSEXT_PAGE_SIZE];
}

lsext_key lsext_sender_key(const lsext_sender_id *sender);
const lsext_settings *lsext_look_up_settings(const lsext_settings *settings,
                                             const lsext_sender_id *sender);

/* These three take the global settings or any sender's. */

/* The result stays readable when the preferences change, though it may then be outdated. */
static inline const lsext_settings *lsext_settings_for(const lsext_settings *settings,
                                                       const lsext_sender_id *sender)
{
    return G_UNLIKELY(settings->has_rows) ? lsext_look_up_settings(settings, sender) : settings;
}

/* NULL if the sender has no such row. It lasts until the preferences change. */
const char *lsext_sender_value(const lsext_settings *settings, const lsext_sender_id *sender,
                               const char *preference);

/* The lsext_sender_row that lsext.senders puts in force, by sender as they first appear. They last
 * until the preferences change. */
static inline const GQueue *lsext_text_rows(const lsext_settings *settings)
{
    return &settings->store->text_rows;
}

#endif
