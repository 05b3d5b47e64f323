/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/codepoints/suggestions.h"

typedef struct {
    lsext_codepoint_guesses *guesses;
    GQueue list;
} suggester;

static lsext_extension meaning_of(const lsext_codepoint_guesses *guesses, lsext_extension extension,
                                  guint code)
{
    const lsext_codepoint_guess *guess =
        lsext_guess_at(guesses, lsext_extensions[extension].registry, code);
    return guess ? guess->extension : LSEXT_NO_EXTENSION;
}

static void add_support(suggester *state, lsext_suggestion *suggestion,
                        const lsext_codepoint_guess *guess, const char *evidence)
{
    lsext_arena *arena = state->guesses->arena;
    suggestion->confidence = MIN(suggestion->confidence, guess->confidence);
    suggestion->evidence = suggestion->evidence
                               ? lsext_printf(arena, "%s; %s", suggestion->evidence, evidence)
                               : evidence;
    lsext_frames_join(arena, &suggestion->frames, &guess->stats->frames);
}

static bool is_set(const suggester *state, lsext_extension extension, guint code)
{
    return lsext_extension_at(state->guesses->settings, lsext_extensions[extension].registry,
                              code) == extension;
}

/* The value for the extension's preference: the code points that it was seen on. If it was not
 * seen, it keeps those that are configured, less any that another extension needs. */
static const char *codes_for(const suggester *state, lsext_extension extension)
{
    lsext_registry registry = lsext_extensions[extension].registry;
    GString *seen = g_string_new(NULL), *kept = g_string_new(NULL);
    for (guint code = 0; code <= lsext_registry_max(registry); code++) {
        lsext_extension meaning = meaning_of(state->guesses, extension, code);
        if (meaning == extension || (!meaning && is_set(state, extension, code))) {
            GString *list = meaning ? seen : kept;
            g_string_append(list, list->len ? "," : "");
            lsext_append_code(list, registry, code);
        }
    }
    bool has_seen = seen->len > 0;
    g_string_free(has_seen ? kept : seen, TRUE);
    return lsext_keep_string(state->guesses->arena, has_seen ? seen : kept);
}

static void suggest_codes(suggester *state, lsext_extension extension)
{
    const lsext_extension_info *info = &lsext_extensions[extension];
    lsext_arena *arena = state->guesses->arena;
    lsext_suggestion gained = {.preference = info->preference, .confidence = LSEXT_HIGH};
    lsext_suggestion lost = gained;
    LSEXT_EACH (const lsext_codepoint_guess, guess, &state->guesses->firsts) {
        bool has_it = lsext_extensions[guess->extension].registry == info->registry &&
                      is_set(state, extension, guess->stats->code);
        if (guess->extension == extension && !has_it)
            add_support(state, &gained, guess, guess->evidence);
        else if (guess->extension != extension && has_it)
            add_support(state, &lost, guess,
                        lsext_printf(arena, "lsext.%s needs its code point",
                                     lsext_extensions[guess->extension].preference));
    }
    if (!gained.evidence && !lost.evidence)
        return;
    lsext_suggestion *suggestion = LSEXT_APPEND(arena, &state->list, lsext_suggestion);
    *suggestion = gained.evidence ? gained : lost;
    suggestion->value = codes_for(state, extension);
}

lsext_votes lsext_count_votes(const lsext_codepoint_guesses *guesses, lsext_ruling ruling)
{
    lsext_votes sum = {0};
    LSEXT_EACH (const lsext_codepoint_guess, guess, &guesses->guesses) {
        const lsext_trial_stats *stats = guess->stats;
        if (lsext_ruling_of(guess->extension) != ruling ||
            meaning_of(guesses, guess->extension, stats->code) != guess->extension)
            continue;
        sum.fit += stats->fit - stats->ruled_apart;
        sum.in_force += stats->in_force;
        sum.other += stats->other;
        sum.needs_8_bits += stats->needs_8_bits;
        if (stats->in_force < stats->fit || stats->sender)
            lsext_frames_join(guesses->arena, &sum.frames, &stats->frames);
    }
    return sum;
}

lsext_ruling lsext_ruling_of(lsext_extension extension)
{
    return extension == LSEXT_FLEXE_SUBTLV  ? LSEXT_RULING_FLEXE_LAYOUT
           : extension == LSEXT_PHYS_SUBTLV ? LSEXT_RULING_PHYS_FLAGS_WIDTH
           : extension >= LSEXT_QUEUE_NLRI && extension <= LSEXT_QUEUE_LENGTH_TLV
               ? LSEXT_RULING_ENTERPRISE_CODE
               : LSEXT_RULING_COUNT;
}

const char *lsext_ruling_text(const lsext_rulings *rulings, lsext_ruling ruling, bool is_other)
{
    if (ruling == LSEXT_RULING_FLEXE_LAYOUT)
        return (rulings->flexe_layout == LSEXT_LAYOUT_PROSE) != is_other ? "prose" : "figure";
    return rulings->enterprise_code != is_other ? "TRUE" : "FALSE";
}

/* Suggests `value` if more elements need it than need the value in force. `suits_all` says that it
 * also decodes all that the value in force does. */
static void suggest_ruling(suggester *state, const char *preference, const char *value,
                           const lsext_votes *sum, bool suits_all)
{
    lsext_codepoint_guesses *guesses = state->guesses;
    bool is_mixed = sum->other && sum->in_force && !suits_all;
    if (is_mixed)
        lsext_add_ambiguity(guesses, &sum->frames,
                            "%" G_GUINT64_FORMAT " elements need lsext.%s:%s and %" G_GUINT64_FORMAT
                            " need the value in force; no one value decodes them all",
                            sum->other, preference, value, sum->in_force);
    else if (sum->fit && !sum->other && !sum->in_force)
        lsext_add_ambiguity(
            guesses, &sum->frames,
            "Every element fits both rulings of lsext.%s; they cannot be told apart", preference);
    if (sum->other > (is_mixed ? sum->in_force : 0))
        *LSEXT_APPEND(guesses->arena, &state->list, lsext_suggestion) =
            (lsext_suggestion){preference, value,
                               is_mixed         ? LSEXT_LOW
                               : sum->other > 1 ? LSEXT_HIGH
                                                : LSEXT_MEDIUM,
                               lsext_printf(guesses->arena,
                                            "%" G_GUINT64_FORMAT " of %" G_GUINT64_FORMAT
                                            " elements fit that ruling, and not the one in force",
                                            sum->other, sum->fit),
                               sum->frames};
}

static void suggest_rulings(suggester *state)
{
    const lsext_rulings *rulings = &state->guesses->settings->rulings;
    lsext_votes layout = lsext_count_votes(state->guesses, LSEXT_RULING_FLEXE_LAYOUT);
    suggest_ruling(state, "flexe_layout",
                   lsext_ruling_text(rulings, LSEXT_RULING_FLEXE_LAYOUT, true), &layout, false);

    lsext_votes width = lsext_count_votes(state->guesses, LSEXT_RULING_PHYS_FLAGS_WIDTH);
    bool needs_both = width.needs_8_bits && width.needs_8_bits < width.in_force + width.other;
    bool needs_auto = needs_both && rulings->phys_flags_width != LSEXT_WIDTH_AUTO;
    suggest_ruling(state, "phys_flags_width",
                   needs_auto           ? "auto"
                   : width.needs_8_bits ? "8"
                                        : "16",
                   &width, needs_auto);

    lsext_votes enterprise = lsext_count_votes(state->guesses, LSEXT_RULING_ENTERPRISE_CODE);
    if (enterprise.other) /* only private-use code points can tell the two rulings apart */
        suggest_ruling(state, "enterprise_code",
                       lsext_ruling_text(rulings, LSEXT_RULING_ENTERPRISE_CODE, true), &enterprise,
                       false);
}

GQueue lsext_suggest(lsext_codepoint_guesses *guesses)
{
    suggester state = {.guesses = guesses};
    for (int extension = LSEXT_FIRST_EXTENSION; extension < LSEXT_EXTENSION_END; extension++)
        suggest_codes(&state, extension);
    suggest_rulings(&state);
    return state.list;
}
