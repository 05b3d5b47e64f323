/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The table of the drafts' decoders. */
#include "tree/element.h"

static const lsext_decoder *const *extension_decoders;

void lsext_set_extension_decoders(const lsext_decoder *const decoders[LSEXT_EXTENSION_END])
{
    extension_decoders = decoders;
}

const lsext_decoder *lsext_extension_decoder(lsext_extension extension)
{
    return extension_decoders[extension];
}
