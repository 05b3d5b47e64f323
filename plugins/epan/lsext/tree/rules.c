/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/rules.h"

#include "tree/near_miss.h"
#include "tree/protocol.h"

void lsext_register_rule(lsext_rule *rule)
{
    expert_register_field_array(expert_register_protocol(proto_lsext), &rule->registration, 1);
}

static void record_violation(lsext_record *record, const expert_field_info *info,
                             const char *message)
{
    lsext_violation *violation = LSEXT_RECORD_APPEND(record, &record->violations, lsext_violation);
    violation->rule = info->name;
    violation->message = lsext_strdup(record->arena, message);
    violation->severity = info->severity >= PI_ERROR  ? LSEXT_ERROR
                          : info->severity >= PI_WARN ? LSEXT_WARNING
                                                      : LSEXT_NOTE;
}

void lsext_break_rule(lsext_decode *decode, proto_item *item, lsext_rule *rule, const char *format,
                      ...)
{
    const expert_field_info *info = &rule->registration.eiinfo;
    lsext_rule_set *broken = &decode->broken;
    if (!lsext_rule_set_has(broken, rule) && broken->count < G_N_ELEMENTS(broken->rules))
        broken->rules[broken->count++] = rule;
    decode->malformed_count += info->group == PI_MALFORMED;
    bool is_recorded = decode->record && !decode->wants_contents;
    const lsext_diagnosis *cause = info->group == PI_UNDECODED ? NULL : lsext_diagnose(decode);
    if (decode->silent && !is_recorded)
        return;

    char message[ITEM_LABEL_LENGTH];
    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    if (cause)
        lsext_append_cause(message, sizeof message, cause);

    if (!decode->silent)
        expert_add_info_format(decode->pinfo, item ? item : decode->loose_tree, &rule->field, "%s",
                               message);
    if (is_recorded)
        record_violation(decode->record, info, message);
}
