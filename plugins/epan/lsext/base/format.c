/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "base/format.h"

#include <math.h>
#include <string.h>

#ifdef _WIN32
#include <ws2tcpip.h>
#else
#include <arpa/inet.h>
#endif

#define BYTES_PER_MBIT 125000.0
#define SYSTEM_ID_DIGITS 12

static const struct {
    char letter;
    double mbps;
} units[] = {{'T', 1e6}, {'G', 1e3}, {'M', 1}, {'k', 1e-3}};

static bool has_only_plain_conversions(const char *format)
{
    while ((format = strchr(format, '%')))
        if (*++format != 's' && *format != 'u')
            return false;
    return true;
}

static const char *decimal_before(char *end, guint number)
{
    *--end = '\0';
    do
        *--end = (char)('0' + number % 10);
    while (number /= 10);
    return end;
}

gsize lsext_vformat(char *out, gsize size, const char *format, va_list arguments)
{
    if (!has_only_plain_conversions(format)) {
        g_vsnprintf(out, (gulong)size, format, arguments);
        return strlen(out);
    }
    gsize used = 0;
    for (; *format && used + 1 < size; format++) {
        if (*format != '%') {
            out[used++] = *format;
            continue;
        }
        char digits[sizeof "4294967295"];
        const char *text = *++format == 's'
                               ? va_arg(arguments, const char *)
                               : decimal_before(digits + sizeof digits, va_arg(arguments, guint));
        while (*text && used + 1 < size)
            out[used++] = *text++;
    }
    out[used] = '\0';
    return used;
}

lsext_text lsext_text_of(const char *format, ...)
{
    lsext_text result;
    va_list arguments;
    va_start(arguments, format);
    lsext_vformat(result.text, sizeof result.text, format, arguments);
    va_end(arguments);
    return result;
}

lsext_text lsext_node_text(lsext_node_id node)
{
    lsext_text result;
    char *next = result.text;
    int octets = SYSTEM_ID_DIGITS / 2 + ((guint8)node != 0);
    for (int i = 0; i < octets; i++) {
        if (i && i % 2 == 0)
            *next++ = '.';
        next = lsext_append_hex(next, (guint8)(node >> (48 - 8 * i)));
    }
    *next = '\0';
    return result;
}

lsext_text lsext_address_text(const lsext_address *address)
{
    const guint8 *ipv4 = address->octets + 12;
    if (lsext_is_ipv4(address))
        return lsext_text_of("%u.%u.%u.%u", ipv4[0], ipv4[1], ipv4[2], ipv4[3]);
    lsext_text result;
    inet_ntop(AF_INET6, address->octets, result.text, sizeof result.text);
    return result;
}

bool lsext_parse_address(const char *text, lsext_address *address)
{
    guint8 ipv4[4];
    if (inet_pton(AF_INET, text, ipv4) != 1)
        return inet_pton(AF_INET6, text, address->octets) == 1;
    *address = lsext_address_of(ipv4, sizeof ipv4);
    return true;
}

lsext_text lsext_mbps_text(double mbps)
{
    guint unit = 0;
    while (unit + 1 < G_N_ELEMENTS(units) && (mbps == 0 ? 1 : mbps) < units[unit].mbps)
        unit++;
    const char letter[] = {units[unit].letter, '\0'};
    double number = mbps / units[unit].mbps;
    if (number >= 0 && number < 1000 && number == (guint)number)
        return lsext_text_of("%u %sbit/s", (guint)number, letter);
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    return lsext_text_of("%s %sbit/s", g_ascii_formatd(digits, sizeof digits, "%.6g", number),
                         letter);
}

bool lsext_parse_node(const char *text, lsext_node_id *node)
{
    guint digits = 0;
    *node = 0;
    for (; *text; text++) {
        if (g_ascii_isxdigit(*text)) {
            *node = *node << 4 | (guint)g_ascii_xdigit_value(*text);
            digits++;
        } else if (*text != '.') {
            return false;
        }
    }
    if (digits == SYSTEM_ID_DIGITS)
        *node <<= 8;
    return digits == SYSTEM_ID_DIGITS || digits == SYSTEM_ID_DIGITS + 2;
}

bool lsext_parse_mbps(const char *text, double *mbps)
{
    static const char *const suffixes[] = {"", "b", "bps", "b/s", "bit", "bit/s", NULL};
    if (!g_ascii_isdigit(*text) && *text != '.')
        return false;
    char *rest;
    double number = g_ascii_strtod(text, &rest);
    rest += strspn(rest, " ");
    for (guint unit = 0; unit < G_N_ELEMENTS(units); unit++) {
        if (g_ascii_tolower(*rest) == g_ascii_tolower(units[unit].letter)) {
            *mbps = number * units[unit].mbps;
            return isfinite(*mbps) && *mbps > 0 && g_strv_contains(suffixes, rest + 1);
        }
    }
    return false;
}

lsext_bandwidth lsext_bandwidth_from_wire(guint32 bits)
{
    float bytes;
    memcpy(&bytes, &bits, sizeof bytes);
    if (!lsext_is_bandwidth(bits))
        return (lsext_bandwidth){false, bits, 0};

    double bits_per_second = fabs(bytes * 8.0);
    /* Floats are closer than 1 Gbit/s for any real link, so no coarser step is needed. */
    static const double steps[] = {1e9, 1e8, 1e7, 1e6, 1e5, 1e4, 1e3, 1e2, 1e1, 1};
    for (guint i = 0; i < G_N_ELEMENTS(steps) && bits_per_second < 1e18; i++) {
        double rounded = (double)(gint64)(bits_per_second / steps[i] + 0.5) * steps[i];
        if ((float)(rounded / 8) == bytes)
            return (lsext_bandwidth){true, bits, rounded / 1e6};
    }
    return (lsext_bandwidth){true, bits, bytes / BYTES_PER_MBIT};
}
