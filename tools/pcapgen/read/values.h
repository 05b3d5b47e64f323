/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Typed values from a document. A NULL value is an absent key and gives the fallback. So does a
 * wrong one, after setting the error, which lets a caller read a whole mapping and check once.
 */
#ifndef PCAPGEN_VALUES_H
#define PCAPGEN_VALUES_H

#include "network/prefix.h"
#include "read/document.h"

#include <stdint.h>

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

/* False, with the error set, unless `value` is absent, empty or a mapping of these keys only. */
bool check_keys(const Value *value, const char *what, const char *const *keys, GError **error);
const Value *require_key(const Value *mapping, const char *key, GError **error);

/* The length of a list; an absent or empty value has none. */
unsigned list_length(const Value *value, unsigned max, GError **error);
/* The same, where a lone value stands for a list of one. */
unsigned one_or_more(const Value *value, unsigned max, GError **error);
const Value *list_item(const Value *value, unsigned index);
/* Item `index` of a list with one item for each of `ends` ends, or the lone value for them all. */
const Value *per_end(const Value *value, unsigned index, unsigned ends, GError **error);

const char *as_name(const Value *value, const char *fallback, GError **error);
uint32_t as_number(const Value *value, uint32_t min, uint32_t max, uint32_t fallback,
                   GError **error);
unsigned as_choice(const Value *value, const char *const *words, unsigned fallback, GError **error);
bool is_boolean(const Value *value);
bool as_boolean(const Value *value, bool fallback, GError **error);
bool as_state(const Value *value, GError **error);
double as_bandwidth(const Value *value, double fallback, GError **error);
int64_t as_microseconds(const Value *value, GError **error);
/* Microseconds that fit the 24 bits of a link's delay; 0 if absent. */
uint32_t as_delay(const Value *value, GError **error);
uint32_t as_ipv4(const Value *value, uint32_t fallback, GError **error);

/* A time as a topology file spells it, up to 24 hours. */
bool parse_time(const char *text, int64_t *microseconds);

/* These leave the octets alone, and return false or 0, where there is no valid value. */
bool as_ipv6(const Value *value, uint8_t address[16], GError **error);
bool as_prefix(const Value *value, Prefix *prefix, GError **error);
bool as_route_distinguisher(const Value *value, uint8_t distinguisher[8], GError **error);
size_t as_dotted_hex(const Value *value, uint8_t *octets, size_t min, size_t max,
                     const char *expected, GError **error);

#endif
