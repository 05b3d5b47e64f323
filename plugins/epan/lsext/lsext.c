/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Registration with libwireshark. */
#include "lsext.h"

#include "bgpls/bgpls.h"
#include "hook/hook.h"
#include "isis/isis.h"
#include "preferences.h"
#include "report/listener.h"
#include "sid.h"
#include "tap.h"

#include <epan/funnel.h>

int proto_lsext = -1;

static const protocol_t *protocol;

bool lsext_is_enabled(void)
{
    return proto_is_protocol_enabled(protocol);
}

/* Only the GUI has dialogs. */
bool lsext_is_gui(void)
{
    const funnel_ops_t *ops = funnel_get_funnel_ops();
    return ops && ops->new_dialog;
}

void proto_register_lsext(void)
{
    proto_lsext =
        proto_register_protocol("Link-State Extensions (Internet-Drafts)", "LSEXT", "lsext");
    protocol = find_protocol_by_id(proto_lsext);
    lsext_rules_register();
    lsext_element_register();
    lsext_te_register();
    lsext_neighbors_register();
    lsext_flexe_register();
    lsext_phys_register();
    lsext_bundle_register();
    lsext_sid_register();
    lsext_descriptors_register();
    lsext_queue_register();
    lsext_preferences_register();
    lsext_hook_register();
    lsext_tap_register();
    lsext_command_line_register();
    lsext_menu_register();
}

void proto_reg_handoff_lsext(void)
{
    lsext_hook_isis();
    lsext_hook_tcp();
}
