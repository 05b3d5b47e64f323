/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/data/misreading.h"

#include <math.h>
#include <string.h>

#include "base/format.h"

#define BYTES_PER_MBIT 125000.0
#define LEAST_NORMAL_FLOAT 0x00800000U
/* Any 32 bits are some float, so a hint with nothing to go by keeps to the usual speeds. */
#define USUAL_LEAST_MBPS 1
#define USUAL_MOST_MBPS 1e7

/* A reading's rank is its count of significant digits, within these two. The lowest rank wins. */
#define ROUNDEST 2
#define NOT_ROUND 5
#define EXPECTED 0
#define NOT_SENSIBLE G_MAXUINT

static const char swapped_text[] = "with the byte order swapped";

/* The best readings so far. */
typedef struct {
    const char *subject;
    lsext_sensible sensible;
    bool is_bandwidth;
    guint rank, count;
    lsext_hint hint;
} readings;

static float float_of(guint32 wire)
{
    float value;
    memcpy(&value, &wire, sizeof value);
    return value;
}

guint32 lsext_bandwidth_wire(double mbps)
{
    float bytes = (float)(mbps * BYTES_PER_MBIT);
    guint32 wire;
    memcpy(&wire, &bytes, sizeof wire);
    return wire;
}

static guint digits_of(double value)
{
    if (value <= 0)
        return ROUNDEST;
    double mantissa = value / pow(10, floor(log10(value)));
    guint digits = 1;
    /* A float is within 6e-8 of what was meant. */
    for (; digits < NOT_ROUND && fabs(mantissa - round(mantissa)) > mantissa * 1e-7; digits++)
        mantissa *= 10;
    return digits;
}

static guint rank_of(const readings *best, double value)
{
    const lsext_sensible *sensible = &best->sensible;
    double slack = best->is_bandwidth ? LSEXT_BANDWIDTH_TOLERANCE : 0;
    if (value < sensible->least * (1 - slack) || value > sensible->most * (1 + slack) ||
        (sensible->accepts && !sensible->accepts((guint32)llround(value), sensible->data)))
        return NOT_SENSIBLE;
    if (sensible->expected > 0 && fabs(value - sensible->expected) <= value * slack)
        return EXPECTED;
    guint digits = digits_of(value);
    return sensible->is_configured && digits == NOT_ROUND ? NOT_SENSIBLE : MAX(digits, ROUNDEST);
}

/* Keeps the reading if it is among the best, and its rank is `worst` or better. */
static void offer(readings *best, const char *how, double value, guint worst)
{
    guint rank = rank_of(best, value);
    if (rank > worst || rank > best->rank || (rank == best->rank && best->count == 2))
        return;
    best->count = rank == best->rank ? best->count + 1 : 1;
    best->rank = rank;
    best->hint.digits = best->is_bandwidth ? MAX(digits_of(value), ROUNDEST) : 0;
    gsize used = best->count == 1 ? 0 : strlen(best->hint.text);
    lsext_text text =
        best->is_bandwidth ? lsext_mbps_text(value) : lsext_text_of("%u", (guint)value);
    g_snprintf(best->hint.text + used, (gulong)(sizeof best->hint.text - used), "; %s%s, %s is %s",
               used ? "or " : "", how, best->subject, text.text);
}

lsext_hint lsext_integer_hint(const char *subject, guint32 wire, guint octets,
                              lsext_sensible sensible)
{
    readings best = {.subject = subject, .sensible = sensible, .rank = NOT_SENSIBLE};
    guint32 swapped = GUINT32_SWAP_LE_BE(wire) >> 8 * (4 - octets);
    if (swapped != wire && (octets == 4 || wire >> 8 * octets == 0))
        offer(&best, swapped_text, swapped, NOT_ROUND);
    double real = float_of(wire);
    if (octets == 4 && real >= 1 && real <= G_MAXUINT32 && real == floor(real))
        offer(&best, "read as a float, not an integer", real, NOT_ROUND);
    return best.hint;
}

/* A factor of 8 brings many a maximum into range by chance. So it must also give the expected
 * value, or a round one: 80 and 200 Gbit/s may be bits, but hardly 50. */
static void offer_units(readings *best, double mbps)
{
    guint digits = digits_of(mbps);
    offer(best, "if bits were sent for bytes", mbps / 8,
          best->sensible.is_configured ? MAX(digits, ROUNDEST) : NOT_ROUND);
    offer(best, "if bytes were taken for bits and divided by 8", mbps * 8, digits - 1);
    offer(best, "if kilobits were sent for bytes", mbps * 125, EXPECTED);
    offer(best, "if megabits were sent for bytes", mbps * BYTES_PER_MBIT, EXPECTED);
}

/* Any 32 bits are some integer, so one that is not round counts only if the float is far too
 * small. Units other than the RFC's need more: a round number, or the expected value. */
static void offer_integers(readings *best, lsext_bandwidth sent)
{
    guint32 wire = sent.wire;
    bool is_tiny = sent.known && sent.mbps < LSEXT_LEAST_LOAD_MBPS;
    bool is_small = wire < LEAST_NORMAL_FLOAT;
    double bytes = wire / BYTES_PER_MBIT, bits = wire / 1e6;
    offer(best, "read as an integer, not a float", bytes, is_tiny ? NOT_ROUND : NOT_ROUND - 1);
    offer(best, "read as an integer of bits, not a float", bits,
          is_tiny && digits_of(bits) <= digits_of(bytes) ? ROUNDEST : EXPECTED);
    offer(best, "read as an integer of kbit/s, not a float", wire / 1e3, EXPECTED);
    offer(best, "read as an integer of Mbit/s, not a float", wire,
          is_small ? NOT_ROUND - 1 : EXPECTED);
}

lsext_hint lsext_bandwidth_hint(const char *subject, guint32 wire, lsext_sensible sensible)
{
    readings best = {
        .subject = subject, .sensible = sensible, .is_bandwidth = true, .rank = NOT_SENSIBLE};
    lsext_bandwidth sent = lsext_bandwidth_from_wire(wire);
    lsext_bandwidth swapped = lsext_bandwidth_from_wire(GUINT32_SWAP_LE_BE(wire));
    /* A value that is round as it stands was not swapped, unless the result is round too. */
    bool is_round = lsext_is_plausible(sent) && digits_of(sent.mbps) < NOT_ROUND;
    if (swapped.known)
        offer(&best, swapped_text, swapped.mbps, is_round ? ROUNDEST : NOT_ROUND);
    if (sent.known)
        offer_units(&best, sent.mbps);
    offer_integers(&best, sent);
    return best.hint;
}

lsext_hint lsext_swapped_hint(const char *subject, const char *swapped)
{
    lsext_hint hint = {0};
    g_snprintf(hint.text, sizeof hint.text, "; %s, %s %s", swapped_text, subject, swapped);
    return hint;
}

lsext_colors lsext_swapped_colors(lsext_arena *arena, const lsext_colors *colors)
{
    guint32 *words = lsext_alloc(arena, colors->count * sizeof *words);
    for (guint i = 0; i < colors->count; i++)
        words[i] = GUINT32_SWAP_LE_BE(colors->items[i]);
    return (lsext_colors){words, colors->count};
}

lsext_sensible lsext_sensible_maximum(lsext_bandwidth limit)
{
    double most = lsext_is_plausible(limit) ? limit.mbps : 0;
    return (lsext_sensible){.least = most ? MIN(most, USUAL_LEAST_MBPS) : USUAL_LEAST_MBPS,
                            .most = most ? most : USUAL_MOST_MBPS,
                            .expected = most,
                            .is_configured = true};
}

lsext_sensible lsext_sensible_utilization(lsext_bandwidth limit)
{
    return (lsext_sensible){.least = LSEXT_SLOWEST_MBPS,
                            .most = lsext_is_plausible(limit) ? limit.mbps : USUAL_MOST_MBPS};
}

lsext_sensible lsext_sensible_to_hold(double mbps)
{
    return (lsext_sensible){.least = MAX(mbps, USUAL_LEAST_MBPS),
                            .most = USUAL_MOST_MBPS,
                            .expected = mbps,
                            .is_configured = true};
}
