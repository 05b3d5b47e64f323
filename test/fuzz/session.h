/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Runs a fuzzer's input through libwireshark, the hook, the decoders and every report.
 *
 * An input is two octets of mode, then payloads. Each has a 2-octet length, and one octet that says
 * how much of its end the capture lacks. */
#ifndef LSEXT_FUZZ_SESSION_H
#define LSEXT_FUZZ_SESSION_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* Each session costs 17 MiB, as libwireshark never frees its table of vendors. */
#define INPUTS_PER_SESSION 10000

typedef struct {
    guint input;  /* how many inputs came before this one */
    guint offset; /* the sum of its earlier payloads' sizes */
    guint size;
    bool variant; /* a bit of the mode that is left to the target */
} payload_info;

/* Appends the headers that carry a payload. */
typedef void (*header_writer)(GByteArray *frame, const payload_info *payload);

void run_input(const uint8_t *data, size_t size, header_writer write_headers);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#endif
