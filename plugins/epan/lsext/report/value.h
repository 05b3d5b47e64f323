/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a report says, as a tree that JSON prints whole and tables print columns of. */
#ifndef LSEXT_REPORT_VALUE_H
#define LSEXT_REPORT_VALUE_H

#include "model/findings.h"

typedef struct {
    enum {
        LSEXT_NULL,
        LSEXT_BOOLEAN,
        LSEXT_NUMBER,
        LSEXT_STRING,
        LSEXT_ARRAY,
        LSEXT_OBJECT
    } kind;
    const char *key;   /* if it is a member of an object */
    const char *text;  /* a string, which must outlive the value */
    const char *shown; /* what a table shows in its place, or NULL */
    double number;
    GQueue items; /* lsext_value */
    lsext_arena *arena;
} lsext_value;

lsext_value *lsext_new_object(lsext_arena *arena);
const lsext_value *lsext_get(const lsext_value *object, const char *key);

/* These add to an object, or with a NULL key to an array, and return what they added. */
lsext_value *lsext_put_object(lsext_value *parent, const char *key);
lsext_value *lsext_put_array(lsext_value *parent, const char *key);
lsext_value *lsext_put_boolean(lsext_value *parent, const char *key, bool value);
lsext_value *lsext_put_number(lsext_value *parent, const char *key, double value);
/* What is NULL or unknown becomes null. */
lsext_value *lsext_put_string(lsext_value *parent, const char *key, const char *text);
lsext_value *lsext_put_optional(lsext_value *parent, const char *key, lsext_optional value);
lsext_value *lsext_put_bandwidth(lsext_value *parent, const char *key, lsext_bandwidth value);
lsext_value *lsext_put_mbps(lsext_value *parent, const char *key, double mbps);
/* As "frames", ascending. */
void lsext_put_frames(lsext_value *object, const lsext_frames *frames);

#endif
