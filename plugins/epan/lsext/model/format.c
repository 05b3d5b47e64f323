/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "model/format.h"

#include <math.h>
#include <string.h>

#define BYTES_PER_MBIT 125000.0
#define SYSTEM_ID_DIGITS 12

static const struct {
    char letter;
    double mbps;
} units[] = {{'T', 1e6}, {'G', 1e3}, {'M', 1}, {'k', 1e-3}};

static lsext_text system_text(lsext_node_id node, const char *suffix)
{
    lsext_text result;
    g_snprintf(result.text, sizeof result.text, "%04x.%04x.%04x%s", (guint16)(node >> 40),
               (guint16)(node >> 24), (guint16)(node >> 8), suffix);
    return result;
}

lsext_text lsext_node_text(lsext_node_id node)
{
    char suffix[4] = "";
    if ((guint8)node)
        g_snprintf(suffix, sizeof suffix, ".%02x", (guint8)node);
    return system_text(node, suffix);
}

lsext_text lsext_domain_text(lsext_domain_id domain)
{
    lsext_text result;
    if (domain.instance || domain.instance_topology)
        g_snprintf(result.text, sizeof result.text, "L%u instance %u/%u", domain.level,
                   domain.instance, domain.instance_topology);
    else
        g_snprintf(result.text, sizeof result.text, "L%u", domain.level);
    return result;
}

lsext_text lsext_lsp_subject(const lsext_lsp *lsp)
{
    lsext_text result;
    g_snprintf(result.text, sizeof result.text, "%s LSP %s.%02x-%02x",
               lsext_domain_text(lsp->domain).text, system_text(lsp->node, "").text,
               (guint8)lsp->node, lsp->fragment);
    return result;
}

lsext_text lsext_mbps_text(double mbps)
{
    guint unit = 0;
    while (unit + 1 < G_N_ELEMENTS(units) && (mbps == 0 ? 1 : mbps) < units[unit].mbps)
        unit++;
    char number[G_ASCII_DTOSTR_BUF_SIZE];
    g_ascii_formatd(number, sizeof number, "%.6g", mbps / units[unit].mbps);
    lsext_text result;
    g_snprintf(result.text, sizeof result.text, "%s %cbit/s", number, units[unit].letter);
    return result;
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
    if (!isfinite(bytes) || bytes < 0)
        return (lsext_bandwidth){false, 0};

    double bits_per_second = fabs(bytes * 8.0);
    for (gint64 step = G_GINT64_CONSTANT(1000000000000); step > 0; step /= 10) {
        double rounded = floor(bits_per_second / (double)step + 0.5) * (double)step;
        if ((float)(rounded / 8) == bytes)
            return (lsext_bandwidth){true, rounded / 1e6};
    }
    return (lsext_bandwidth){true, bytes / BYTES_PER_MBIT};
}
