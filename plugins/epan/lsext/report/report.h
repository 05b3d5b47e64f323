/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The reports: what each one is, and how one is asked for and run. */
#ifndef LSEXT_REPORT_REPORT_H
#define LSEXT_REPORT_REPORT_H

#include "model/model.h"
#include "model/network.h"
#include "report/output.h"

typedef struct lsext_report lsext_report;

typedef enum {
    LSEXT_AS_TEXT,
    LSEXT_AS_JSON,
    LSEXT_AS_DOT
} lsext_output_format;

typedef struct {
    const lsext_report *report;
    lsext_output_format format;
    char *source, *destination; /* headroom's */
    double demand_mbps;         /* 0 if there is none */
} lsext_request;

/* What a report is built from. */
typedef struct {
    const lsext_request *request;
    const lsext_settings *settings;
    const lsext_model *model;
    lsext_network *network;
    lsext_arena *arena;
    GString *error; /* a report that cannot be made says why here */
} lsext_report_input;

struct lsext_report {
    const char *name;
    const char *title;   /* in the GUI's menu */
    const char *summary; /* in the usage */
    guint parts;         /* of the model that it needs */
    bool takes_routers;
    bool notes_gaps; /* ends with what the capture lacks */
    void (*build)(const lsext_report_input *input, lsext_value *root);
    void (*print)(GString *out, const lsext_value *root);
    void (*draw)(GString *out, const lsext_network *network); /* for Graphviz; may be NULL */
};

extern const lsext_report lsext_topology_report, lsext_physical_report, lsext_flexe_report,
    lsext_vtn_report, lsext_queues_report, lsext_headroom_report, lsext_check_report,
    lsext_codepoints_report;

/* Ends with NULL. */
extern const lsext_report *const lsext_reports[];

void lsext_draw_topology(GString *out, const lsext_network *network);

/* `words` follow "lsext" in the -z argument. On failure `error` has the cause and the usage. */
bool lsext_request_parse(lsext_request *request, char *const *words, GString *error);
void lsext_request_clear(lsext_request *request);

/* JSON goes to `file`; other formats, or the error if it returns false, to `out`. */
bool lsext_report_run(const lsext_request *request, lsext_model *model,
                      const lsext_settings *settings, GString *out, FILE *file);

#endif
