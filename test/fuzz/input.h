/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A fuzzer's input: a mode, then records. */
#ifndef LSEXT_FUZZ_INPUT_H
#define LSEXT_FUZZ_INPUT_H

#include <stdint.h>

#include "base/settings.h"
#include "model/data/input.h"

/* A router and a speaker of another vendor, whose rulings an input does not pick. */
#define FUZZ_SENDERS                                                                               \
    "0000.0000.0006/flexe_subtlv=170,241,0000.0000.0006/flexe_layout=figure,"                      \
    "192.0.2.2/queue_depth_tlv=3000,64003"

typedef struct {
    guint8 target; /* each target gives it its own meaning */
    guint8 rulings;
    guint8 report, format, routers, graph, constraints, twin; /* see request_of, driver_start */
} fuzz_mode;

/* In the input, the four octets are followed by a length of two, and the payload. */
typedef struct {
    guint8 flags; /* the target's */
    gint8 shift;  /* from the sequence number that is due */
    guint8 pause; /* see next_frame_time */
    guint8 cut;   /* how much of the payload's end the capture lacks */
    lsext_bytes payload;
} fuzz_record;

#define RECORD_HEAD_SIZE 6

/* Beside TCP's own FIN, SYN, RST and ACK, for the targets whose records are segments. */
enum {
    FROM_LISTENER = 0x20,
    SECOND_CONNECTION = 0x40,
    SECOND_SPEAKER = 0x80,
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t most);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t most, unsigned seed);

/* These take from the front of `rest`, and are false at its end. */
bool take_mode(lsext_bytes *rest, fuzz_mode *mode);
bool take_record(lsext_bytes *rest, fuzz_record *record);

lsext_rulings rulings_of(const fuzz_mode *mode);
/* The next frame, from milliseconds to hours later, or a little earlier. */
lsext_frame_time next_frame_time(lsext_frame_time last, guint8 pause);
/* An input of that kind between the hosts that the flags pick, with no bytes yet. */
lsext_input input_between(int kind, guint8 flags, bool is_bmp);
/* `due` has the next sequence number of each flow, and starts as zeros. */
lsext_input segment_of(const fuzz_record *record, bool is_bmp, guint32 due[8]);

/* A number below the limit. It costs nothing to seed, unlike GLib's. */
static inline guint random_below(guint64 *state, guint limit)
{
    *state = *state * G_GUINT64_CONSTANT(6364136223846793005) + 1;
    return (guint)((*state >> 32) * limit >> 32);
}

#endif
