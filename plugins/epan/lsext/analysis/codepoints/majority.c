/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "analysis/codepoints/majority.h"

/* The flags' width is left out, since "auto" suits both sides. */
static const lsext_ruling two_sided[] = {LSEXT_RULING_FLEXE_LAYOUT, LSEXT_RULING_ENTERPRISE_CODE};

static void list_uses(lsext_arena *arena, lsext_sender_guesses *sender, const GQueue *trials,
                      lsext_map *uses)
{
    LSEXT_EACH (const lsext_trial_stats, stats, trials) {
        lsext_registry registry = lsext_registry_of(stats);
        lsext_code_use *use = lsext_map_ensure(
            arena, uses, LSEXT_KEY_IN(sender, registry, stats->code), sizeof *use, &sender->uses);
        use->stats = use->stats ? use->stats : stats;
        use->guess = lsext_guess_at(&sender->guesses, registry, stats->code);
        use->has_fit |= stats->fit > 0;
        use->has_near_miss |= stats->near_misses > 0;
    }
}

GQueue lsext_guess_by_sender(lsext_arena *arena, const lsext_trial_log *trials,
                             const lsext_settings *settings)
{
    GQueue senders = G_QUEUE_INIT;
    lsext_map *uses = lsext_map_new(arena);
    LSEXT_EACH (const lsext_sender_trials, own, &trials->senders) {
        const lsext_settings *own_settings = lsext_settings_for(settings, &own->id);
        lsext_sender_guesses *sender = LSEXT_APPEND(arena, &senders, lsext_sender_guesses);
        sender->id = own->id;
        sender->guesses = lsext_guess_codepoints(arena, &own->stats, own_settings);
        list_uses(arena, sender, &own->stats, uses);
        for (guint i = 0; i < G_N_ELEMENTS(two_sided); i++) {
            lsext_votes votes = lsext_count_votes(&sender->guesses, two_sided[i]);
            if (!votes.other != !votes.in_force)
                sender->rulings[two_sided[i]] =
                    lsext_ruling_text(&own_settings->rulings, two_sided[i], votes.other > 0);
        }
    }
    lsext_sort_list(&senders, lsext_order_senders);
    return senders;
}

static lsext_extension configured_for(const lsext_sender_guesses *sender,
                                      const lsext_trial_stats *stats)
{
    return lsext_extension_at(sender->guesses.settings, lsext_registry_of(stats), stats->code);
}

bool lsext_is_own_use(const lsext_sender_guesses *sender, const lsext_code_use *use)
{
    return !use->has_fit && !configured_for(sender, use->stats);
}

const char *lsext_own_codes(const lsext_sender_guesses *sender, lsext_extension extension)
{
    return extension ? lsext_sender_value(sender->guesses.settings, &sender->id,
                                          lsext_extensions[extension].preference)
                     : NULL;
}

/* No global preference changes how such a sender's code point is read. */
static bool is_set_apart(const lsext_sender_guesses *sender, const lsext_code_use *use)
{
    return lsext_own_codes(sender, configured_for(sender, use->stats)) ||
           (use->guess && lsext_own_codes(sender, use->guess->extension));
}

/* How many senders use one code point for each extension, or for none. */
typedef struct {
    guint senders[LSEXT_EXTENSION_END];
} code_tally;

typedef struct {
    lsext_arena *arena;
    const lsext_settings *settings;
    lsext_map *tallies;                /* code_tally */
    int for_other[LSEXT_RULING_COUNT]; /* senders, less those for the value in force */
    lsext_map *left_out;               /* bool, by sender and code point or ruling */
} election;

static code_tally *tally_of(const election *state, const lsext_trial_stats *stats)
{
    return lsext_map_ensure(state->arena, state->tallies,
                            LSEXT_KEY(lsext_registry_of(stats), stats->code, 0), sizeof(code_tally),
                            NULL);
}

static bool casts_vote(const lsext_sender_guesses *sender, const lsext_code_use *use)
{
    return !is_set_apart(sender, use) && (use->guess || lsext_is_own_use(sender, use));
}

static lsext_extension vote_of(const lsext_code_use *use)
{
    return use->guess ? use->guess->extension : LSEXT_NO_EXTENSION;
}

static bool has_own_ruling(const lsext_sender_guesses *sender, lsext_ruling ruling)
{
    return lsext_sender_value(sender->guesses.settings, &sender->id,
                              lsext_ruling_infos[ruling].preference) != NULL;
}

static bool needs_other(const election *state, const lsext_sender_guesses *sender,
                        lsext_ruling ruling)
{
    return g_str_equal(sender->rulings[ruling],
                       lsext_ruling_text(&state->settings->rulings, ruling, true));
}

static void count_sender(election *state, const lsext_sender_guesses *sender)
{
    LSEXT_EACH (const lsext_code_use, use, &sender->uses)
        if (casts_vote(sender, use))
            tally_of(state, use->stats)->senders[vote_of(use)]++;
    for (int ruling = 0; ruling < LSEXT_RULING_COUNT; ruling++)
        if (sender->rulings[ruling] && !has_own_ruling(sender, ruling))
            state->for_other[ruling] += needs_other(state, sender, ruling) ? 1 : -1;
}

static lsext_extension winner_at(const election *state, const lsext_trial_stats *stats)
{
    const code_tally *tally = tally_of(state, stats);
    lsext_extension winner =
        lsext_extension_at(state->settings, lsext_registry_of(stats), stats->code);
    for (int extension = LSEXT_NO_EXTENSION; extension < LSEXT_EXTENSION_END; extension++)
        if (tally->senders[extension] > tally->senders[winner])
            winner = extension;
    return winner;
}

static lsext_key code_key(const lsext_trial_stats *stats)
{
    return LSEXT_KEY_IN(stats->sender, lsext_registry_of(stats), stats->code);
}

static lsext_key ruling_key(const lsext_trial_stats *stats, lsext_ruling ruling)
{
    return LSEXT_KEY_IN(stats->sender, LSEXT_REGISTRY_COUNT, ruling);
}

static void leave_out_minority(const election *state, const lsext_sender_guesses *sender)
{
    const lsext_code_use *any = sender->uses.head->data;
    LSEXT_EACH (const lsext_code_use, use, &sender->uses)
        if (is_set_apart(sender, use) ||
            (casts_vote(sender, use) && vote_of(use) != winner_at(state, use->stats)))
            lsext_map_ensure(state->arena, state->left_out, code_key(use->stats), sizeof(bool),
                             NULL);
    for (int ruling = 0; ruling < LSEXT_RULING_COUNT; ruling++)
        if (has_own_ruling(sender, ruling) ||
            (sender->rulings[ruling] &&
             needs_other(state, sender, ruling) != (state->for_other[ruling] > 0)))
            lsext_map_ensure(state->arena, state->left_out, ruling_key(any->stats, ruling),
                             sizeof(bool), NULL);
}

GQueue lsext_majority_trials(lsext_arena *arena, const lsext_trial_log *trials,
                             const GQueue *senders, const lsext_settings *settings)
{
    election state = {arena, settings, lsext_map_new(arena), .left_out = lsext_map_new(arena)};
    LSEXT_EACH (const lsext_sender_guesses, sender, senders)
        count_sender(&state, sender);
    LSEXT_EACH (const lsext_sender_guesses, sender, senders)
        leave_out_minority(&state, sender);

    GQueue sums = G_QUEUE_INIT;
    lsext_map *by_code = lsext_map_new(arena);
    LSEXT_EACH (const lsext_trial_stats, stats, &trials->list) {
        if (lsext_map_get(state.left_out, code_key(stats)))
            continue;
        lsext_trial_stats part = *stats;
        if (lsext_map_get(state.left_out, ruling_key(stats, lsext_ruling_of(stats->extension)))) {
            part.ruled_apart = part.fit;
            part.in_force = part.other = part.needs_8_bits = 0;
        }
        lsext_key key = LSEXT_KEY(stats->extension, stats->code, stats->nlri_type);
        lsext_add_trial_stats(arena, lsext_map_ensure(arena, by_code, key, sizeof part, &sums),
                              &part);
    }
    return sums;
}
