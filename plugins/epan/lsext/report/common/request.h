/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a user asks for: one report, with its format and options. */
#ifndef LSEXT_REPORT_COMMON_REQUEST_H
#define LSEXT_REPORT_COMMON_REQUEST_H

#include "base/ip_prefix.h"
#include "report/common/wall_time.h"

typedef struct lsext_report lsext_report;

typedef enum {
    LSEXT_AS_TEXT,
    LSEXT_AS_JSON,
    LSEXT_AS_DOT
} lsext_output_format;

/* The options that a report may take. Every report takes at=. */
typedef enum {
    LSEXT_OPTION_DB = 1 << 0,
    LSEXT_OPTION_SPEAKER = 1 << 1,
    LSEXT_OPTION_AT = 1 << 2,
    LSEXT_OPTION_ALGO = 1 << 3,
    LSEXT_OPTION_LEVEL = 1 << 4,
    LSEXT_OPTION_TOPOLOGY = 1 << 5,
    LSEXT_OPTION_BW = 1 << 6,
    LSEXT_OPTION_OVER = 1 << 7,
    LSEXT_OPTION_DOWN = 1 << 8,
    LSEXT_OPTION_FROM = 1 << 9,
    LSEXT_OPTION_NODE = 1 << 10,
    LSEXT_OPTION_TO = 1 << 11, /* whose one value is "router" */
    LSEXT_OPTION_PREFIX = 1 << 12,
} lsext_option;

#define LSEXT_DATABASE_OPTIONS (LSEXT_OPTION_DB | LSEXT_OPTION_SPEAKER)

/* A frame, or if that is 0 a time from the first frame. */
typedef struct {
    guint32 frame;
    gint64 microseconds;
    /* If this is set, a report gets the time above and `instant` from report/moments.h. */
    lsext_wall_time wall;
    lsext_instant instant;
} lsext_cutoff;

typedef struct {
    const lsext_report *report;
    lsext_output_format format;
    char *source, *destination; /* routers, as they were typed */
    double demand_mbps;         /* 0 if there is none */

    guint given; /* a set of lsext_option */
    enum {
        LSEXT_DB_DEFAULT,
        LSEXT_DB_ISIS,
        LSEXT_DB_BGPLS /* speaker= implies it, if the report takes db= */
    } database;
    lsext_address speaker;
    lsext_cutoff at, from;
    guint algorithm, level, topology;
    double bandwidth_mbps;
    enum {
        LSEXT_OVER_ANY,
        LSEXT_OVER_FLEXE,
        LSEXT_OVER_SUBLINKS,
        LSEXT_OVER_NO_SUBLINKS
    } over;
    GSList *down; /* each "B", "A/B" or "A/B#ID", as it was typed */
    char *node;
    lsext_ip_prefix prefix;
    bool is_address; /* the prefix was typed with no length */
} lsext_request;

/* Whether from= leaves out what happened then. */
static inline bool lsext_is_before_from(const lsext_request *request, guint32 frame,
                                        gint64 microseconds)
{
    return request->given & LSEXT_OPTION_FROM &&
           (request->from.frame ? frame < request->from.frame
                                : microseconds < request->from.microseconds);
}

#endif
