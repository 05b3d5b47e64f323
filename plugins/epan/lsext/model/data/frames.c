/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/data/frames.h"

#include <string.h>

#include "base/values.h"

void lsext_frames_add(lsext_arena *arena, lsext_frames *frames, guint32 frame)
{
    guint count = frames->count;
    if (frame == 0 || (count && frames->numbers[count - 1] == frame))
        return;
    if ((count & (count - 1)) == 0) { /* full at each power of 2 */
        guint32 *numbers = lsext_alloc(arena, MAX(2 * count, 1) * sizeof *numbers);
        if (count)
            memcpy(numbers, frames->numbers, count * sizeof *numbers);
        frames->numbers = numbers;
    }
    frames->numbers[frames->count++] = frame;
}

void lsext_frames_join(lsext_arena *arena, lsext_frames *frames, const lsext_frames *more)
{
    for (guint i = 0; i < more->count; i++)
        lsext_frames_add(arena, frames, more->numbers[i]);
}

void lsext_frames_keep_first(lsext_frames *frames, guint most)
{
    guint kept = 0;
    lsext_sort(frames->numbers, frames->count, sizeof *frames->numbers, lsext_order_words);
    for (guint i = 0; i < frames->count && kept < most; i++)
        if (i == 0 || frames->numbers[i] != frames->numbers[kept - 1])
            frames->numbers[kept++] = frames->numbers[i];
    frames->count = kept;
}
