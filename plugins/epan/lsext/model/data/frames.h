/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A list of frame numbers: where in the capture something was said. */
#ifndef LSEXT_MODEL_DATA_FRAMES_H
#define LSEXT_MODEL_DATA_FRAMES_H

#include "base/arena.h"

/* In any order, perhaps repeated. Ready when zeroed. */
typedef struct {
    guint count;
    guint32 *numbers;
} lsext_frames;

/* Frame 0 means none, and is not added. */
void lsext_frames_add(lsext_arena *arena, lsext_frames *frames, guint32 frame);
void lsext_frames_join(lsext_arena *arena, lsext_frames *frames, const lsext_frames *more);
/* Leaves the lowest numbers, each once. */
void lsext_frames_keep_first(lsext_frames *frames, guint most);

#endif
