/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/codepoints/sender_rows.h"

#define REASONS_GIVEN 4

typedef struct {
    lsext_codepoint_guesses *global;
    const GQueue *suggestions;
    GQueue rows;        /* lsext_sender_row */
    lsext_map *senders; /* gives each an address, which is short enough for a key */
    lsext_map *rows_by_key;
    lsext_suggestion suggestion;
    GString *reasons;
    guint reason_count;
} row_maker;

static const char *suggested_value(const row_maker *state, const char *preference)
{
    LSEXT_EACH (const lsext_suggestion, suggestion, state->suggestions)
        if (g_str_equal(suggestion->preference, preference))
            return suggestion->value;
    return NULL;
}

/* What the code point will mean for the sender, with the global suggestions and no new row. */
static lsext_extension meaning_for(const row_maker *state, const lsext_sender_guesses *sender,
                                   const lsext_trial_stats *stats)
{
    lsext_registry registry = lsext_registry_of(stats);
    lsext_extension own = lsext_extension_at(sender->guesses.settings, registry, stats->code);
    if (lsext_own_codes(sender, own))
        return own;
    const lsext_codepoint_guess *guess = lsext_guess_at(state->global, registry, stats->code);
    lsext_extension meaning =
        guess ? guess->extension
              : lsext_extension_at(state->global->settings, registry, stats->code);
    /* A suggestion lists only the code points that were guessed. */
    bool is_dropped =
        meaning && !guess && suggested_value(state, lsext_extensions[meaning].preference);
    return is_dropped || lsext_own_codes(sender, meaning) ? LSEXT_NO_EXTENSION : meaning;
}

static void put_row(row_maker *state, const lsext_sender_id *sender, const char *preference,
                    const char *value)
{
    lsext_arena *arena = state->global->arena;
    void *owner = lsext_map_ensure(arena, state->senders, lsext_sender_key(sender), 1, NULL);
    lsext_key key = LSEXT_KEY_IN(owner, g_quark_from_string(preference), 0);
    *(lsext_sender_row *)lsext_map_ensure(arena, state->rows_by_key, key, sizeof(lsext_sender_row),
                                          &state->rows) =
        (lsext_sender_row){*sender, preference, value, true};
}

static void add_reason(row_maker *state, const lsext_sender_guesses *sender, const char *reason,
                       lsext_confidence confidence, const lsext_frames *frames)
{
    lsext_suggestion *suggestion = &state->suggestion;
    if (state->reason_count++ < REASONS_GIVEN)
        g_string_append_printf(state->reasons, "%sfrom %s, %s", state->reasons->len ? "; " : "",
                               lsext_sender_text(&sender->id).text, reason);
    suggestion->confidence = MIN(suggestion->confidence, confidence);
    lsext_frames_join(state->global->arena, &suggestion->frames, frames);
    lsext_frames_keep_first(&suggestion->frames, LSEXT_TRIAL_FRAMES);
}

/* The code points that the sender was seen to use for the extension. */
static const char *codes_for(const row_maker *state, const lsext_sender_guesses *sender,
                             lsext_extension extension, const lsext_code_use *given_up)
{
    lsext_registry registry = lsext_extensions[extension].registry;
    GString *text = g_string_new(NULL);
    LSEXT_EACH (const lsext_code_use, use, &sender->uses) {
        if (use->guess ? use->guess->extension == extension
                       : use != given_up && !lsext_is_own_use(sender, use) &&
                             meaning_for(state, sender, use->stats) == extension) {
            g_string_append(text, text->len ? "," : "");
            lsext_append_code(text, registry, use->stats->code);
        }
    }
    return lsext_keep_string(state->global->arena, text);
}

/* A sender whose elements at an extension's code point fit nothing may have its own use for it, or
 * may be wrong. Only the user can tell, and an option would hide the errors. */
static void leave_open(row_maker *state, const lsext_sender_guesses *sender,
                       const lsext_code_use *use, lsext_extension meaning)
{
    lsext_text name = lsext_sender_text(&sender->id);
    lsext_add_ambiguity(
        state->global, &(lsext_frames){1, (guint32[]){use->stats->first_frame}},
        "%s from %s fits no extension. If it is that sender's own, add %s/%s=%s to lsext.senders",
        lsext_code_text(state->global->arena, use->stats), name.text, name.text,
        lsext_extensions[meaning].preference, codes_for(state, sender, meaning, use));
}

static void add_code_rows(row_maker *state, const lsext_sender_guesses *sender)
{
    lsext_arena *arena = state->global->arena;
    lsext_extension_set changed = 0;
    LSEXT_EACH (const lsext_code_use, use, &sender->uses) {
        const lsext_codepoint_guess *guess = use->guess;
        lsext_extension meaning = meaning_for(state, sender, use->stats);
        if (guess && guess->extension != meaning) {
            /* A row takes its code points from a global preference, but not from another row. */
            changed |= LSEXT_BIT_OF(guess->extension) |
                       (lsext_own_codes(sender, meaning) ? LSEXT_BIT_OF(meaning) : 0);
            add_reason(state, sender,
                       lsext_printf(arena, "%s as lsext.%s", guess->evidence,
                                    lsext_extensions[guess->extension].preference),
                       guess->confidence, &guess->stats->frames);
        } else if (meaning && lsext_is_own_use(sender, use)) {
            changed |= LSEXT_BIT_OF(meaning);
            add_reason(
                state, sender,
                lsext_printf(arena, "%s fits no extension", lsext_code_text(arena, use->stats)),
                LSEXT_MEDIUM, &(lsext_frames){1, (guint32[]){use->stats->first_frame}});
        } else if (meaning && !use->has_fit && !use->has_near_miss &&
                   lsext_guess_at(state->global, lsext_registry_of(use->stats), use->stats->code)) {
            leave_open(state, sender, use, meaning);
        }
    }
    for (int extension = LSEXT_FIRST_EXTENSION; extension < LSEXT_EXTENSION_END; extension++)
        if (changed & LSEXT_BIT_OF(extension))
            put_row(state, &sender->id, lsext_extensions[extension].preference,
                    codes_for(state, sender, extension, NULL));
}

static void add_ruling_row(row_maker *state, const lsext_sender_guesses *sender,
                           lsext_ruling ruling)
{
    const char *preference = lsext_ruling_infos[ruling].preference,
               *needed = sender->rulings[ruling];
    const lsext_settings *settings = sender->guesses.settings;
    const char *suggested = lsext_sender_value(settings, &sender->id, preference)
                                ? NULL
                                : suggested_value(state, preference);
    if (g_str_equal(needed,
                    suggested ? suggested : lsext_ruling_text(&settings->rulings, ruling, false)))
        return;
    lsext_votes votes = lsext_count_votes(&sender->guesses, ruling);
    guint64 count = votes.in_force + votes.other;
    put_row(state, &sender->id, preference, needed);
    add_reason(state, sender,
               lsext_printf(state->global->arena,
                            "%" G_GUINT64_FORMAT " of %" G_GUINT64_FORMAT
                            " elements fit only lsext.%s:%s",
                            count, votes.fit, preference, needed),
               count > 1 ? LSEXT_HIGH : LSEXT_MEDIUM, &votes.frames);
}

static const char *rows_text(const row_maker *state)
{
    GString *text = g_string_new(NULL);
    LSEXT_EACH (const lsext_sender_row, row, &state->rows)
        g_string_append_printf(text, "%s%s/%s=%s", text->len ? "," : "",
                               lsext_sender_text(&row->sender).text, row->preference, row->value);
    return lsext_keep_string(state->global->arena, text);
}

void lsext_suggest_sender_rows(lsext_codepoint_guesses *global, const GQueue *senders,
                               GQueue *suggestions)
{
    lsext_arena *arena = global->arena;
    row_maker state = {global,
                       suggestions,
                       .senders = lsext_map_new(arena),
                       .rows_by_key = lsext_map_new(arena),
                       .suggestion = {"senders", .confidence = LSEXT_HIGH},
                       .reasons = g_string_new(NULL)};
    /* The option replaces the whole preference, so it repeats the rows that are there. */
    LSEXT_EACH (const lsext_sender_row, row, lsext_text_rows(global->settings))
        put_row(&state, &row->sender, row->preference, row->value);
    LSEXT_EACH (const lsext_sender_guesses, sender, senders) {
        add_code_rows(&state, sender);
        for (int ruling = 0; ruling < LSEXT_RULING_COUNT; ruling++)
            if (sender->rulings[ruling])
                add_ruling_row(&state, sender, ruling);
    }
    if (state.reason_count > REASONS_GIVEN)
        g_string_append_printf(state.reasons, "; and %u more", state.reason_count - REASONS_GIVEN);
    state.suggestion.evidence = lsext_keep_string(arena, state.reasons);
    state.suggestion.value = rows_text(&state);
    if (state.reason_count)
        *LSEXT_APPEND(arena, suggestions, lsext_suggestion) = state.suggestion;
}
