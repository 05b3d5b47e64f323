/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The table of the drafts' decoders. */
#include "layout/variants.h"
#include "tree/element.h"

static const lsext_decoder *const *extension_decoders;

void lsext_set_extension_decoders(const lsext_decoder *const decoders[LSEXT_EXTENSION_END])
{
    extension_decoders = decoders;
    for (int extension = LSEXT_FIRST_EXTENSION; extension < LSEXT_EXTENSION_END; extension++)
        if (decoders[extension]->layouts)
            lsext_assert_layouts(decoders[extension]->layouts);
}

const lsext_decoder *lsext_extension_decoder(lsext_extension extension)
{
    return extension_decoders[extension];
}
