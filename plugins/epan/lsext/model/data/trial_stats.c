/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/data/trial_stats.h"

static void track_value(lsext_trial_log *trial_log, lsext_trial_stats *stats,
                        const lsext_trial *trial)
{
    lsext_optional *last =
        lsext_map_ensure(&trial_log->arena, trial_log->last_values,
                         LSEXT_KEY_IN(stats, trial->queue, 0), sizeof *last, NULL);
    stats->changes += last->known && last->value != trial->value;
    stats->largest = MAX(stats->largest, trial->value);
    *last = (lsext_optional){true, trial->value};
}

static void add_trial(lsext_trial_log *trial_log, lsext_sender_trials *sender,
                      const lsext_trial *trial, guint32 frame)
{
    lsext_key key =
        LSEXT_KEY_IN(sender, trial->extension, (guint32)trial->code << 16 | trial->nlri_type);
    lsext_trial_stats *stats = lsext_map_ensure(&trial_log->arena, trial_log->by_code, key,
                                                sizeof *stats, &trial_log->list);
    if (!stats->sender)
        lsext_push(&trial_log->arena, &sender->stats, stats);
    stats->sender = sender;
    stats->extension = trial->extension;
    stats->code = trial->code;
    stats->nlri_type = trial->nlri_type;
    stats->first_frame = stats->seen++ ? stats->first_frame : frame;
    stats->near_misses += trial->is_near_miss;
    if (trial->is_near_miss || (!trial->fits && !trial->fits_other))
        return;
    stats->fit++;
    stats->distinctive += trial->distinctive;
    stats->in_force += !trial->fits_other;
    stats->other += !trial->fits;
    if (stats->frames.count < LSEXT_TRIAL_FRAMES)
        lsext_frames_add(&trial_log->arena, &stats->frames, frame);
    if (trial->extension == LSEXT_QUEUE_DEPTH_TLV)
        track_value(trial_log, stats, trial);
    else if (trial->extension == LSEXT_PHYS_SUBTLV && trial->fits != trial->fits_other)
        stats->needs_8_bits += (trial->value == LSEXT_WIDTH_8) == trial->fits;
}

void lsext_trial_log_add(lsext_trial_log *trial_log, const lsext_record *record)
{
    if (!record->trials.length)
        return;
    if (!trial_log->by_code) {
        trial_log->by_sender = lsext_map_new(&trial_log->arena);
        trial_log->by_code = lsext_map_new(&trial_log->arena);
        trial_log->last_values = lsext_map_new(&trial_log->arena);
    }
    lsext_sender_trials *sender =
        lsext_map_ensure(&trial_log->arena, trial_log->by_sender, lsext_sender_key(&record->sender),
                         sizeof *sender, &trial_log->senders);
    sender->id = record->sender;
    LSEXT_EACH (const lsext_trial, trial, &record->trials)
        add_trial(trial_log, sender, trial, record->at.frame);
}

void lsext_add_trial_stats(lsext_arena *arena, lsext_trial_stats *sum,
                           const lsext_trial_stats *part)
{
    sum->extension = part->extension;
    sum->code = part->code;
    sum->nlri_type = part->nlri_type;
    sum->seen += part->seen;
    sum->near_misses += part->near_misses;
    sum->fit += part->fit;
    sum->distinctive += part->distinctive;
    sum->in_force += part->in_force;
    sum->other += part->other;
    sum->ruled_apart += part->ruled_apart;
    sum->needs_8_bits += part->needs_8_bits;
    sum->changes += part->changes;
    sum->largest = MAX(sum->largest, part->largest);
    lsext_frames_join(arena, &sum->frames, &part->frames);
    lsext_frames_keep_first(&sum->frames, LSEXT_TRIAL_FRAMES);
}

void lsext_trial_log_clear(lsext_trial_log *trial_log)
{
    lsext_arena_clear(&trial_log->arena);
    *trial_log = (lsext_trial_log){0};
}
