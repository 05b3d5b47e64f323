/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "read/values.h"

#include "base/buffer.h"
#include "base/options.h"

#ifdef G_OS_WIN32
#include <ws2tcpip.h>
#else
#include <arpa/inet.h>
#include <sys/socket.h>
#endif

static const double MAX_BANDWIDTH = 1e15;
static const double MAX_SECONDS = 24 * 3600;
static const int64_t MAX_DELAY = 0xffffff;

static bool is_empty(const Value *value)
{
    return !value ||
           (value->kind == VALUE_TEXT && g_strv_contains(WORDS("", "~", "null"), value->text));
}

static bool reject(const Value *value, const char *expected, GError **error)
{
    if (value->kind != VALUE_TEXT)
        return fail_at(error, value->place, "expected %s, found a %s", expected,
                       value->kind == VALUE_LIST ? "list" : "mapping");
    if (!*value->text)
        return fail_at(error, value->place, "expected %s, found nothing", expected);
    return fail_at(error, value->place, "expected %s, found '%s'", expected, value->text);
}

/* A collection reads as empty text, which no type accepts. */
static const char *text_of(const Value *value)
{
    return value->kind == VALUE_TEXT ? value->text : "";
}

bool check_keys(const Value *value, const char *what, const char *const *keys, GError **error)
{
    if (is_empty(value))
        return true;
    if (value->kind != VALUE_MAPPING) {
        char expected[80];
        g_snprintf(expected, sizeof expected, "%s as 'key: value' pairs", what);
        return reject(value, expected, error);
    }
    for (guint i = 0; i < value->items->len; i += 2) {
        const Value *key = value->items->pdata[i];
        if (!g_strv_contains(keys, key->text))
            return fail_at(error, key->place, "unknown key '%s' in %s; the nearest is '%s'",
                           key->text, what, nearest_word(key->text, keys));
    }
    return true;
}

const Value *require_key(const Value *mapping, const char *key, GError **error)
{
    const Value *value = mapping_get(mapping, key);
    if (!value)
        fail_at(error, mapping->place, "key '%s' is missing", key);
    return value;
}

unsigned list_length(const Value *value, unsigned max, GError **error)
{
    if (is_empty(value))
        return 0;
    if (value->kind != VALUE_LIST)
        reject(value, "a list", error);
    else if (value->items->len > max)
        fail_at(error, value->place, "this list has %u items; the limit is %u", value->items->len,
                max);
    else
        return value->items->len;
    return 0;
}

unsigned one_or_more(const Value *value, unsigned max, GError **error)
{
    if (!value || value->kind != VALUE_LIST)
        return value != NULL;
    if (value->items->len == 0)
        fail_at(error, value->place, "this list needs at least one item");
    return list_length(value, max, error);
}

const Value *list_item(const Value *value, unsigned index)
{
    return value->kind == VALUE_LIST ? value->items->pdata[index] : value;
}

const Value *per_end(const Value *value, unsigned index, unsigned ends, GError **error)
{
    if (!value)
        return NULL;
    if (value->kind != VALUE_LIST || value->items->len == ends)
        return list_item(value, index);
    fail_at(error, value->place, "expected a value for each of the link's %u ends, found %u", ends,
            value->items->len);
    return NULL;
}

const char *as_name(const Value *value, const char *fallback, GError **error)
{
    if (!value)
        return fallback;
    if (*text_of(value) && strlen(value->text) <= 255)
        return value->text;
    reject(value, "a name of 1 to 255 octets", error);
    return fallback;
}

uint32_t as_number(const Value *value, uint32_t min, uint32_t max, uint32_t fallback,
                   GError **error)
{
    uint64_t number;
    if (!value)
        return fallback;
    if (parse_number(text_of(value), min, max, &number))
        return (uint32_t)number;
    char expected[64];
    g_snprintf(expected, sizeof expected, "a whole number from %u to %u", min, max);
    reject(value, expected, error);
    return fallback;
}

static int find_word(const char *text, const char *const *words)
{
    for (int i = 0; words[i]; i++) {
        if (g_ascii_strcasecmp(text, words[i]) == 0)
            return i;
    }
    return -1;
}

unsigned as_choice(const Value *value, const char *const *words, unsigned fallback, GError **error)
{
    int index = value ? find_word(text_of(value), words) : (int)fallback;
    if (index >= 0)
        return (unsigned)index;
    char *expected = g_strjoinv(" or ", (char **)words);
    reject(value, expected, error);
    g_free(expected);
    return fallback;
}

static int find_boolean(const Value *value)
{
    return find_word(text_of(value), WORDS("false", "true", "no", "yes", "off", "on"));
}

bool is_boolean(const Value *value)
{
    return find_boolean(value) >= 0;
}

bool as_boolean(const Value *value, bool fallback, GError **error)
{
    if (!value)
        return fallback;
    int index = find_boolean(value);
    if (index < 0)
        reject(value, "true or false", error);
    return index < 0 ? fallback : index % 2;
}

bool as_state(const Value *value, GError **error)
{
    return as_choice(value, WORDS("up", "down"), 0, error) == 0;
}

/* The unit after a plain decimal number and any spaces; NULL if there is no such number. */
static const char *split_quantity(const char *text, double *number)
{
    char *end;
    *number = g_ascii_strtod(text, &end);
    if (end == text || (size_t)(end - text) > strspn(text, "0123456789."))
        return NULL;
    while (g_unichar_isspace(g_utf8_get_char(end)))
        end = g_utf8_next_char(end);
    return end;
}

double as_bandwidth(const Value *value, double fallback, GError **error)
{
    static const char prefixes[] = "kmgt";
    static const double factors[] = {1e3, 1e6, 1e9, 1e12};
    if (!value)
        return fallback;
    double number;
    const char *unit = split_quantity(text_of(value), &number);
    if (unit && (*unit || number == 0)) {
        const char *prefix = *unit ? strchr(prefixes, g_ascii_tolower(*unit)) : NULL;
        if (prefix) {
            number *= factors[prefix - prefixes];
            unit++;
        }
        if (g_strv_contains(WORDS("B", "Bps", "B/s"), unit)) {
            fail_at(error, value->place, "'%s' is in bytes; give bits per second, as in 100G",
                    value->text);
            return fallback;
        }
        if (number <= MAX_BANDWIDTH &&
            find_word(unit, WORDS("", "b", "bps", "b/s", "bit", "bits", "bit/s", "bits/s")) >= 0)
            return number;
    }
    reject(value, "a bandwidth with a unit, such as 100G, 2.5 Gbps or 500M, up to 1000T", error);
    return fallback;
}

bool parse_time(const char *text, int64_t *microseconds)
{
    static const double seconds[] = {1, 1, 1, 1e-6, 1e-6, 1e-6, 1e-3, 60, 60, 3600};
    double number;
    const char *unit = split_quantity(text, &number);
    const char *const *units =
        WORDS("", "s", "sec", "us", "\u00b5s", "\u03bcs", "ms", "m", "min", "h");
    int index = unit ? find_word(unit, units) : -1;
    if (index < 0 || number * seconds[index] > MAX_SECONDS)
        return false;
    *microseconds = (int64_t)(number * seconds[index] * 2 * G_USEC_PER_SEC + 1) / 2;
    return true;
}

int64_t as_microseconds(const Value *value, GError **error)
{
    int64_t microseconds = 0;
    if (value && !parse_time(text_of(value), &microseconds))
        reject(value, "a time such as 500ms, 10s or 2min, up to 24h", error);
    return microseconds;
}

/* A bare number is refused: routers count delay in microseconds, and other times are seconds. */
uint32_t as_delay(const Value *value, GError **error)
{
    int64_t microseconds = 0;
    if (!value)
        return 0;
    const char *text = text_of(value);
    if (text[strspn(text, "0123456789. ")] && parse_time(text, &microseconds) && microseconds > 0 &&
        microseconds <= MAX_DELAY)
        return (uint32_t)microseconds;
    reject(value, "a delay with a unit, such as 250us or 5ms, from 1us to 16.777215s", error);
    return 0;
}

uint32_t as_ipv4(const Value *value, uint32_t fallback, GError **error)
{
    uint32_t address;
    if (!value)
        return fallback;
    if (inet_pton(AF_INET, text_of(value), &address) == 1)
        return g_ntohl(address);
    reject(value, "an IPv4 address such as 192.0.2.1", error);
    return fallback;
}

bool as_ipv6(const Value *value, uint8_t address[16], GError **error)
{
    return value && (inet_pton(AF_INET6, text_of(value), address) == 1 ||
                     reject(value, "an IPv6 address such as 2001:db8::1", error));
}

bool as_prefix(const Value *value, Prefix *prefix, GError **error)
{
    static const Prefix link_local = {.ipv6 = true, .octets = {0xfe, 0x80}, .length = 10};
    Prefix given;
    if (!value)
        return false;
    if (!prefix_parse(text_of(value), &given))
        return reject(value, "a prefix such as 192.0.2.0/24 or 2001:db8::/48", error);
    Prefix network = prefix_shortened(&given, given.length);
    if (memcmp(network.octets, given.octets, sizeof given.octets) != 0)
        return fail_at(error, value->place, "'%s' has host bits set; the prefix is %s", value->text,
                       prefix_text(&network).text);
    if (prefix_covers(&link_local, &given)) /* RFC 5308, 2 */
        return fail_at(error, value->place, "'%s' is link-local, which IS-IS does not advertise",
                       value->text);
    *prefix = given;
    return true;
}

/* RFC 4364 section 4.2: type 0 has a short AS number, 1 an address and 2 a long AS number. */
static bool store_distinguisher(const char *owner, const char *assigned, uint8_t distinguisher[8])
{
    uint32_t address;
    uint64_t administrator;
    uint64_t number;
    unsigned type = 1;
    if (inet_pton(AF_INET, owner, &address) == 1)
        administrator = g_ntohl(address);
    else if (parse_number(owner, 0, G_MAXUINT32, &administrator))
        type = administrator > G_MAXUINT16 ? 2 : 0;
    else
        return false;
    if (!parse_number(assigned, 0, type ? G_MAXUINT16 : G_MAXUINT32, &number))
        return false;
    store(distinguisher, type, 2);
    store(distinguisher + 2, administrator << (type ? 16 : 32) | number, 6);
    return true;
}

bool as_route_distinguisher(const Value *value, uint8_t distinguisher[8], GError **error)
{
    if (!value)
        return false;
    char **parts = g_strsplit(text_of(value), ":", 2);
    bool valid =
        g_strv_length(parts) == 2 && store_distinguisher(parts[0], parts[1], distinguisher);
    g_strfreev(parts);
    return valid || reject(value, "a route distinguisher such as 64512:1 or 192.0.2.1:1", error);
}

size_t as_dotted_hex(const Value *value, uint8_t *octets, size_t min, size_t max,
                     const char *expected, GError **error)
{
    if (!value)
        return 0;
    const char *text = text_of(value);
    size_t count = 0;
    while (count < max && g_ascii_isxdigit(text[0]) && g_ascii_isxdigit(text[1])) {
        octets[count++] = g_ascii_xdigit_value(text[0]) << 4 | g_ascii_xdigit_value(text[1]);
        text += text[2] == '.' && text[3] ? 3 : 2;
    }
    if (!*text && count >= min)
        return count;
    reject(value, expected, error);
    return 0;
}
