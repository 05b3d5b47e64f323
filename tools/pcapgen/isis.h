/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Originates each router's LSPs. */
#ifndef PCAPGEN_ISIS_H
#define PCAPGEN_ISIS_H

#include "encoder.h"

typedef struct Isis Isis;

Isis *isis_new(const Encoder *encoder);
void isis_free(Isis *isis);

/* Floods whatever changed in the node's LSPs, or all of them on a refresh. */
void isis_update(Isis *isis, const Node *node, bool refresh);
/* Ends the capture with the damaged frame that the fault asks for, if any. */
void isis_finish(Isis *isis);

#endif
