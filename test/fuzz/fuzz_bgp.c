/* SPDX-License-Identifier: GPL-2.0-or-later */
/* libFuzzer entry: the payloads are the segments of one TCP connection, to BGP or to BMP. */
#include "session.h"

#define HEADERS_SIZE 40

static void append_words(GByteArray *frame, const guint32 *words, guint count)
{
    for (guint i = 0; i < count; i++) {
        guint32 word = GUINT32_TO_BE(words[i]);
        g_byte_array_append(frame, (const guint8 *)&word, sizeof word);
    }
}

static void write_headers(GByteArray *frame, const payload_info *payload)
{
    static const guint8 ethernet[] = {2, 0, 0, 0, 0, 2, 2, 0, 0, 0, 0, 1, 8, 0};
    guint32 length = MIN(HEADERS_SIZE + payload->size, G_MAXUINT16);
    guint32 ports =
        (20000 + payload->input % INPUTS_PER_SESSION) << 16 | (payload->variant ? 11019 : 179);
    const guint32 ip[] = {0x45000000 | length, 0, 0x40060000, 0xc0000201, 0xc0000202};
    const guint32 tcp[] = {ports, 1 + payload->offset, 1, 0x5018ffff, 0};
    g_byte_array_append(frame, ethernet, sizeof ethernet);
    append_words(frame, ip, G_N_ELEMENTS(ip));
    append_words(frame, tcp, G_N_ELEMENTS(tcp));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    run_input(data, size, write_headers);
    return 0;
}
