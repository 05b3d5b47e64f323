/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What every encoder needs, and the one place where a fault can get at their work. */
#ifndef PCAPGEN_ENCODER_H
#define PCAPGEN_ENCODER_H

#include "capture.h"
#include "faults.h"
#include "options.h"
#include "topology.h"

typedef struct {
    const Topology *topology;
    const Options *options;
    Injection *injection;
    Capture *capture;
    GError **error;
} Encoder;

/* Closes the buffer's last element, which `end` advertises, and lets a fault break it. */
static inline void finish(const Encoder *encoder, Buffer *out, Element element, Site site,
                          const End *end)
{
    close_element(out, element);
    if (G_UNLIKELY(encoder->injection->sites & site))
        injection_visit(encoder->injection,
                        &(Edit){out, element, site, end, encoder->options, NULL});
}

#endif
