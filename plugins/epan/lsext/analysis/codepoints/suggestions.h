/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Turns the guesses into the preferences that would make lsext decode the capture that way. */
#ifndef LSEXT_ANALYSIS_CODEPOINTS_SUGGESTIONS_H
#define LSEXT_ANALYSIS_CODEPOINTS_SUGGESTIONS_H

#include "analysis/codepoints/guesses.h"
#include "base/preference_text.h"

typedef struct {
    const char *preference; /* without "lsext." */
    const char *value;
    lsext_confidence confidence;
    const char *evidence;
    lsext_frames frames;
} lsext_suggestion;

/* Lists lsext_suggestion. It may add to the ambiguities of `guesses`. */
GQueue lsext_suggest(lsext_codepoint_guesses *guesses);

/* How many elements fit each side of one ruling (docs/rulings.md); as in lsext_trial_stats. */
typedef struct {
    guint64 fit, in_force, other, needs_8_bits;
    lsext_frames
        frames; /* of one sender's, or of the code points where not all need the ruling in force */
} lsext_votes;

lsext_votes lsext_count_votes(const lsext_codepoint_guesses *guesses, lsext_ruling ruling);
/* The ruling that the extension's trials vote on, or LSEXT_RULING_COUNT. */
lsext_ruling lsext_ruling_of(lsext_extension extension);
/* For one of the two rulings that have two values: the value in force, or the other. */
const char *lsext_ruling_text(const lsext_rulings *rulings, lsext_ruling ruling, bool is_other);

#endif
