/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The interface that each report implements. */
#ifndef LSEXT_REPORT_COMMON_REPORT_H
#define LSEXT_REPORT_COMMON_REPORT_H

#include "model/model.h"
#include "report/common/request.h"
#include "report/output/table.h"

/* What a report is built from. */
typedef struct {
    const lsext_request *request;
    lsext_model *model;
    lsext_database *database;       /* that the request picks */
    const lsext_area_set *area_set; /* of that database */
    const lsext_ted *ted;
    void *history; /* from the report's `track` */
    lsext_arena *arena;
    GString *error; /* a report that cannot be made says why here */
} lsext_report_input;

struct lsext_report {
    const char *name;
    const char *title;    /* in the GUI's menu */
    const char *summary;  /* in the usage */
    guint parts;          /* the parts of the model that it needs: LSEXT_KEEP_* */
    guint routers;        /* how many it takes: 0, 1 (SRC) or 2 (SRC,DST) */
    bool is_about_router; /* its one router is the subject, and not where a path starts */
    bool takes_demand;
    guint options;             /* a set of lsext_option */
    lsext_extension_set reads; /* an undecoded one of these could change its answer */
    bool notes_gaps;           /* it ends with notes on what the capture lacks */
    bool needs_drafts;         /* it shows what only IS-IS carries */
    bool is_about_queues;      /* its TED is empty, and its notes are about the BGP sessions */
    bool has_own_ted;          /* its input has no TED or area set, and it puts its own notes */
    /* For a report that needs more than the final state; else NULL. `track` runs before the first
     * input. */
    void *(*track)(lsext_model *model, const lsext_request *request);
    void (*untrack)(void *history);
    /* `build` makes the tree of values, which is the JSON. `print` turns that into text. */
    void (*build)(const lsext_report_input *input, lsext_value *root);
    void (*print)(GString *out, const lsext_value *root);
    void (*draw)(GString *out, const lsext_report_input *input); /* for Graphviz; may be NULL */
};

#define REPORT(name) extern const lsext_report lsext_##name##_report;
#include "report/common/reports.def"
#undef REPORT

#endif
