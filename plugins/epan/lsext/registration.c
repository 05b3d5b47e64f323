/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "registration.h"

#include "bgpls/bgpls.h"
#include "extensions.h"
#include "hook/hook.h"
#include "hook/postdissector.h"
#include "hook/tap.h"
#include "hook/unread.h"
#include "isis/isis.h"
#include "tree/preferences.h"
#include "tree/sid.h"
#include "tree/silent.h"
#include "tree/undecoded.h"
#include "ui/command_line.h"
#include "ui/frame_findings.h"
#include "ui/menu.h"

void proto_register_lsext(void)
{
    lsext_protocol_register();
    lsext_element_register();
    lsext_undecoded_register();
    lsext_te_register();
    lsext_neighbors_register();
    lsext_bundle_register();
    lsext_sid_register();
    lsext_descriptors_register();
    lsext_extensions_register();
    register_shutdown_routine(lsext_silent_shut_down);
    lsext_preferences_register();
    lsext_tap_register();
    lsext_postdissector_register();
    lsext_unread_register();
    lsext_frame_findings_register();
    lsext_command_line_register();
    lsext_menu_register();
}

void proto_reg_handoff_lsext(void)
{
    lsext_hook_install();
}
