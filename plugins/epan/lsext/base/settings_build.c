/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "base/settings_build.h"

/* Marks a code point, while assigning, that two extensions asked for. */
#define CONTESTED LSEXT_EXTENSION_END
#define MAX_COMPLAINTS 8

/* What one extension is to be given, globally or for a sender. */
typedef struct {
    GArray *codes;               /* guint; NULL to keep what it has */
    const lsext_sender_row *row; /* NULL for a global preference */
} wanted_codes;

typedef struct {
    lsext_settings_store *store;
    GQueue senders; /* lsext_sender_entry */
    GString *complaints;
    guint complaint_count;
    guint8 owners[G_MAXUINT16 + 1]; /* of the registry being assigned */
} builder;

/* Starts a line, or returns NULL if there are enough. */
static GString *new_complaint(builder *state)
{
    if (++state->complaint_count > MAX_COMPLAINTS)
        return NULL;
    return g_string_append(state->complaints, state->complaints->len ? "\n" : "");
}

/* Frees the error. */
static void refuse_text(builder *state, const char *source, const char *place, char *error)
{
    GString *line = new_complaint(state);
    char *shown = g_strescape(place, NULL);
    if (line)
        g_string_append_printf(line, "%s%s: %s, so it is not used.", source, shown, error);
    g_free(shown);
    g_free(error);
}

static void append_preference(GString *line, const wanted_codes *wanted, lsext_extension extension)
{
    const lsext_sender_row *row = wanted[extension].row;
    if (row)
        g_string_append_printf(line, "%s: %s/",
                               row->is_in_text ? "lsext.senders" : LSEXT_SENDER_TABLE,
                               lsext_sender_text(&row->sender).text);
    else
        g_string_append(line, "lsext.");
    g_string_append(line, lsext_extensions[extension].preference);
}

static void refuse_code(builder *state, const wanted_codes *wanted, lsext_extension extension,
                        guint code, lsext_extension other)
{
    lsext_registry registry = lsext_extensions[extension].registry;
    GString *line = new_complaint(state);
    if (!line)
        return;
    append_preference(line, wanted, extension);
    g_string_append_printf(line, ": %s ", lsext_registry_name(registry));
    lsext_append_code(line, registry, code);
    if (other != LSEXT_NO_EXTENSION) {
        append_preference(g_string_append(line, " is also set in "), wanted, other);
        g_string_append(line, ", so neither uses it.");
    } else if (lsext_is_several_bits(registry, code)) {
        g_string_append(line, " is not a single bit, so it is not used.");
    } else {
        g_string_append(line, " is assigned or reserved by IANA, so it is not used.");
    }
}

/* The store's one copy of these octets. */
static const void *share(lsext_settings_store *store, const void *data, gsize size)
{
    GBytes *copy = g_bytes_new(data, size), *shared = g_hash_table_lookup(store->shared, copy);
    if (shared)
        g_bytes_unref(copy);
    else
        g_hash_table_add(store->shared, shared = copy);
    return g_bytes_get_data(shared, NULL);
}

/* Fills `owners` with what is asked for in the registry. False if nothing is. */
static bool claim_codes(builder *state, lsext_registry registry, const wanted_codes *wanted)
{
    bool is_wanted = false;
    memset(state->owners, LSEXT_NO_EXTENSION, sizeof state->owners);
    for (int extension = LSEXT_FIRST_EXTENSION; extension < LSEXT_EXTENSION_END; extension++) {
        const GArray *codes = wanted[extension].codes;
        if (!codes || lsext_extensions[extension].registry != registry)
            continue;
        is_wanted = true;
        for (guint i = 0; i < codes->len; i++) {
            guint code = g_array_index(codes, guint, i);
            guint8 *owner = &state->owners[code];
            if (!lsext_code_is_free(registry, code)) {
                refuse_code(state, wanted, extension, code, LSEXT_NO_EXTENSION);
            } else if (*owner == LSEXT_NO_EXTENSION) {
                *owner = (guint8)extension;
            } else if (*owner != extension && *owner != CONTESTED) {
                refuse_code(state, wanted, extension, code, *owner);
                *owner = CONTESTED;
            }
        }
    }
    return is_wanted;
}

/* Puts `owners` in the settings. A code point that nothing asked for stays with its extension,
 * unless that has been given others. */
static void store_owners(builder *state, lsext_settings *settings, lsext_registry registry,
                         const wanted_codes *wanted)
{
    for (int extension = LSEXT_FIRST_EXTENSION; extension < LSEXT_EXTENSION_END; extension++)
        settings->enabled[extension] &= lsext_extensions[extension].registry != registry;
    for (gsize i = 0; i < LSEXT_PAGE_COUNT; i++) {
        guint8 *page = state->owners + i * LSEXT_PAGE_SIZE;
        const guint8 *old = settings->pages[registry][i];
        static const guint8 empty[LSEXT_PAGE_SIZE];
        if (memcmp(page, empty, sizeof empty) == 0 && memcmp(old, empty, sizeof empty) == 0)
            continue;
        for (guint j = 0; j < LSEXT_PAGE_SIZE; j++) {
            if (page[j] == CONTESTED)
                page[j] = LSEXT_NO_EXTENSION;
            else if (page[j] == LSEXT_NO_EXTENSION && !wanted[old[j]].codes)
                page[j] = old[j];
            settings->enabled[page[j]] |= page[j] != LSEXT_NO_EXTENSION;
        }
        settings->pages[registry][i] = share(state->store, page, LSEXT_PAGE_SIZE);
    }
}

/* Frees the lists. */
static void assign(builder *state, lsext_settings *settings, wanted_codes *wanted)
{
    for (int registry = 0; registry < LSEXT_REGISTRY_COUNT; registry++)
        if (claim_codes(state, registry, wanted))
            store_owners(state, settings, registry, wanted);
    for (int extension = LSEXT_FIRST_EXTENSION; extension < LSEXT_EXTENSION_END; extension++)
        g_clear_pointer(&wanted[extension].codes, g_array_unref);
}

static GArray *codes_of(lsext_extension extension, const char *text)
{
    GArray *codes = g_array_new(FALSE, FALSE, sizeof(guint));
    if (!lsext_parse_codes(text, lsext_extensions[extension].registry, codes))
        g_array_set_size(codes, 0);
    return codes;
}

static void build_global(builder *state, lsext_settings *settings,
                         const lsext_preferences *preferences)
{
    const guint8 *empty = share(state->store, (guint8[LSEXT_PAGE_SIZE]){0}, LSEXT_PAGE_SIZE);
    for (int registry = 0; registry < LSEXT_REGISTRY_COUNT; registry++)
        for (guint i = 0; i < LSEXT_PAGE_COUNT; i++)
            settings->pages[registry][i] = empty;
    settings->rulings = preferences->rulings;

    wanted_codes wanted[LSEXT_EXTENSION_END] = {0};
    for (int extension = LSEXT_FIRST_EXTENSION; extension < LSEXT_EXTENSION_END; extension++) {
        const char *text =
            preferences->code_points[extension] ? preferences->code_points[extension] : "";
        char *error = lsext_codes_error(text, lsext_extensions[extension].registry);
        if (error)
            refuse_text(state, "lsext.", lsext_extensions[extension].preference, error);
        wanted[extension].codes = codes_of(extension, text);
    }
    assign(state, settings, wanted);
}

static void add_row(builder *state, const lsext_sender_row *row)
{
    lsext_arena *arena = &state->store->arena;
    lsext_sender_entry *entry =
        lsext_map_ensure(arena, state->store->senders, lsext_sender_key(&row->sender),
                         sizeof *entry, &state->senders);
    LSEXT_EACH (lsext_sender_row, earlier, &entry->rows) {
        if (g_str_equal(earlier->preference, row->preference)) {
            *earlier = *row;
            return;
        }
    }
    *LSEXT_APPEND(arena, &entry->rows, lsext_sender_row) = *row;
}

static void add_rows(builder *state, const lsext_preferences *preferences)
{
    lsext_sender_row row;
    for (guint i = 0; i < preferences->table_size; i++) {
        char *error = lsext_parse_row(&preferences->table[i], &state->store->arena, &row);
        if (error)
            refuse_text(state, LSEXT_SENDER_TABLE ": ", lsext_text_of("row %u", i + 1).text, error);
        else
            add_row(state, &row);
    }
    char **entries = lsext_split_entries(preferences->senders ? preferences->senders : "");
    for (char **entry = entries; *entry; entry++) {
        char *error = lsext_parse_entry(*entry, &state->store->arena, &row);
        if (error)
            refuse_text(state, "lsext.senders: ", *entry, error);
        else
            add_row(state, &row);
    }
    g_strfreev(entries);
}

static void build_sender(builder *state, lsext_sender_entry *entry)
{
    lsext_settings_store *store = state->store;
    lsext_settings settings;
    memcpy(&settings, store->global, sizeof settings); /* with its padding, which share compares */
    wanted_codes wanted[LSEXT_EXTENSION_END] = {0};
    LSEXT_EACH (const lsext_sender_row, row, &entry->rows) {
        lsext_extension extension = lsext_extension_named(row->preference);
        if (extension)
            wanted[extension] = (wanted_codes){codes_of(extension, row->value), row};
        else
            lsext_set_ruling(&settings.rulings, row->preference, row->value);
        if (row->is_in_text)
            lsext_push(&store->arena, &store->text_rows, row);
    }
    assign(state, &settings, wanted);
    entry->settings = share(store, &settings, sizeof settings);
}

static void unref_bytes(void *bytes)
{
    g_bytes_unref(bytes);
}

static lsext_settings_store *renew_store(lsext_settings *settings)
{
    if (!settings->store) {
        settings->store = g_new0(lsext_settings_store, 1);
        settings->store->global = settings;
        settings->store->shared =
            g_hash_table_new_full(g_bytes_hash, g_bytes_equal, unref_bytes, NULL);
    }
    lsext_settings_store *store = settings->store;
    lsext_arena_clear(&store->arena);
    store->senders = lsext_map_new(&store->arena);
    g_queue_init(&store->text_rows);
    return store;
}

char *lsext_settings_build(lsext_settings *settings, const lsext_preferences *preferences)
{
    lsext_registries_init();
    builder *state = g_new0(builder, 1);
    state->store = renew_store(settings);
    state->complaints = g_string_new(NULL);
    build_global(state, settings, preferences);
    add_rows(state, preferences);
    settings->has_rows = state->senders.length > 0;
    LSEXT_EACH (lsext_sender_entry, entry, &state->senders)
        build_sender(state, entry);

    if (state->complaint_count > MAX_COMPLAINTS)
        g_string_append_printf(state->complaints, "\nlsext: %u more values are not used either.",
                               state->complaint_count - MAX_COMPLAINTS);
    char *message = g_string_free(state->complaints, state->complaint_count == 0);
    g_free(state);
    return message;
}

void lsext_settings_clear(lsext_settings *settings)
{
    if (settings->store) {
        g_hash_table_unref(settings->store->shared);
        lsext_arena_clear(&settings->store->arena);
        g_free(settings->store);
    }
    memset(settings, 0, sizeof *settings);
}
