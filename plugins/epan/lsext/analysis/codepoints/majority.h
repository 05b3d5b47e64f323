/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Where senders use one code point for different things, or differ in a ruling, the global
 * preferences follow the most senders. A tie goes to what is configured. */
#ifndef LSEXT_ANALYSIS_CODEPOINTS_MAJORITY_H
#define LSEXT_ANALYSIS_CODEPOINTS_MAJORITY_H

#include "analysis/codepoints/suggestions.h"

/* What one sender uses one code point for. */
typedef struct {
    const lsext_trial_stats *stats;     /* the first of its trials */
    const lsext_codepoint_guess *guess; /* or NULL */
    bool has_fit;
    bool has_near_miss;
} lsext_code_use;

/* One sender's trials, judged by themselves. */
typedef struct {
    lsext_sender_id id;
    lsext_codepoint_guesses guesses; /* with the sender's settings */
    GQueue uses;                     /* lsext_code_use */
    /* The value that all of its elements need which can tell; else NULL. */
    const char *rulings[LSEXT_RULING_COUNT];
} lsext_sender_guesses;

/* Lists lsext_sender_guesses, in the order of their IDs. */
GQueue lsext_guess_by_sender(lsext_arena *arena, const lsext_trial_log *trials,
                             const lsext_settings *settings);

/* Lists lsext_trial_stats: the sums over the senders, less what speaks against a majority. */
GQueue lsext_majority_trials(lsext_arena *arena, const lsext_trial_log *trials,
                             const GQueue *senders, const lsext_settings *settings);

/* Whether the sender has nothing at the code point that could be decoded, and lsext leaves it
 * alone. */
bool lsext_is_own_use(const lsext_sender_guesses *sender, const lsext_code_use *use);

/* The sender's own value for the extension's preference, or NULL. */
const char *lsext_own_codes(const lsext_sender_guesses *sender, lsext_extension extension);

#endif
