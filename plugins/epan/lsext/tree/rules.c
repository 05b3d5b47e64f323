/* SPDX-License-Identifier: GPL-2.0-or-later */
#include "tree/rules.h"

#include "tree/near_miss.h"
#include "tree/protocol.h"

LSEXT_DEFINE_RULE(NEAR_MISS, "near_miss", MUST,
                  "Element is better explained by a mistake in its layout")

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

/* Wireshark cuts a long expert item, and then the cause is the part to keep. */
void lsext_raise_rule(lsext_decode *decode, proto_item *item, lsext_rule *rule, const char *symptom,
                      const lsext_cause *cause)
{
    GString *text = g_string_new(symptom);
    gsize cause_start = 0;
    if (cause) {
        cause_start = g_string_append(text, ". ")->len;
        lsext_append_cause(text, cause);
    }
    if (!decode->silent)
        expert_add_info_format(decode->pinfo, item ? item : decode->loose_tree, &rule->field, "%s",
                               text->str + (text->len < ITEM_LABEL_LENGTH ? 0 : cause_start));
    if (decode->record && !decode->wants_contents)
        record_violation(decode->record, &rule->registration.eiinfo, text->str);
    g_string_free(text, TRUE);
}

void lsext_break_rule(lsext_decode *decode, proto_item *item, lsext_rule *rule, const char *format,
                      ...)
{
    const expert_field_info *info = &rule->registration.eiinfo;
    lsext_rule_set *broken = &decode->broken;
    if (!lsext_rule_set_has(broken, rule) && broken->count < G_N_ELEMENTS(broken->rules))
        broken->rules[broken->count++] = rule;
    decode->malformed_count += info->group == PI_MALFORMED;
    const lsext_cause *cause = info->group == PI_UNDECODED ? NULL : lsext_find_cause(decode);
    if (decode->silent && (!decode->record || decode->wants_contents))
        return;

    char message[ITEM_LABEL_LENGTH];
    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    bool is_grave = info->severity >= PI_WARN;
    lsext_raise_rule(decode, item, rule, message, is_grave ? cause : NULL);
    if (cause && !is_grave) {
        g_snprintf(message, sizeof message, "%s does not have its draft's layout",
                   cause->element->decoder->name);
        lsext_raise_rule(decode, cause->element->tree, &LSEXT_RULE_NEAR_MISS, message, cause);
    }
}
