/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Guesses which extension each code point in a capture stands for, from the statistics of trial
 * decodes. The drafts assign no code points, and every rule here is lsext's own heuristic. */
#ifndef LSEXT_ANALYSIS_CODEPOINTS_GUESSES_H
#define LSEXT_ANALYSIS_CODEPOINTS_GUESSES_H

#include "model/data/trial_stats.h"

typedef enum {
    LSEXT_LOW,
    LSEXT_MEDIUM,
    LSEXT_HIGH
} lsext_confidence;

typedef struct {
    lsext_extension extension;
    const lsext_trial_stats *stats;
    lsext_confidence confidence;
    const char *evidence;
} lsext_codepoint_guess;

/* Something that the capture cannot settle. */
typedef struct {
    const char *message;
    lsext_frames frames;
} lsext_ambiguity;

typedef struct {
    lsext_arena *arena;
    const lsext_settings *settings;
    GQueue guesses;      /* lsext_codepoint_guess */
    GQueue firsts;       /* the lsext_codepoint_guess that counts for each code point */
    lsext_map *meanings; /* the same, by code point */
    GQueue ambiguities;  /* lsext_ambiguity */
} lsext_codepoint_guesses;

/* `trials` lists lsext_trial_stats. */
lsext_codepoint_guesses lsext_guess_codepoints(lsext_arena *arena, const GQueue *trials,
                                               const lsext_settings *settings);

/* The guess that counts for a code point, or NULL. */
const lsext_codepoint_guess *lsext_guess_at(const lsext_codepoint_guesses *guesses,
                                            lsext_registry registry, guint code);

/* "IS-IS TLV 99" */
const char *lsext_code_text(lsext_arena *arena, const lsext_trial_stats *stats);

static inline lsext_registry lsext_registry_of(const lsext_trial_stats *stats)
{
    return lsext_extensions[stats->extension].registry;
}

void lsext_add_ambiguity(lsext_codepoint_guesses *guesses, const lsext_frames *frames,
                         const char *format, ...) G_GNUC_PRINTF(3, 4);

#endif
