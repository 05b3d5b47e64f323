/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finds the mistake that explains an element which breaks a rule at its own code point. */
#ifndef LSEXT_TREE_NEAR_MISS_H
#define LSEXT_TREE_NEAR_MISS_H

#include "layout/explanations.h"
#include "tree/element.h"

/* For a cause that no warning or error has. */
extern lsext_rule LSEXT_RULE_NEAR_MISS;

/* Lasts while an element with a layout is decoded. */
typedef struct lsext_cause {
    const lsext_element *element;
    struct lsext_cause *outer;
    lsext_tlv_list list;
    guint malformed_before;
    bool is_made; /* the rest is set, which it is once a rule is broken */
    lsext_extension extension;
    lsext_subject subject;
    lsext_explanations explanations;
} lsext_cause;

/* A TLV of the list that is being read. */
lsext_subject lsext_subject_of(const lsext_decode *decode, const lsext_tlv_list *list,
                               const lsext_tlv *tlv);
/* Tries it as each extension but those `skipped`. */
void lsext_try_extensions(lsext_explanations *explanations, const lsext_subject *subject,
                          lsext_extension_set expected, lsext_extension_set skipped);

static inline void lsext_open_cause(lsext_cause *cause, const lsext_element *element)
{
    lsext_decode *decode = element->decode;
    cause->element = element;
    cause->outer = decode->cause;
    cause->list = decode->list;
    cause->malformed_before = decode->malformed_count;
    cause->is_made = false;
    decode->cause = cause;
}

void lsext_close_cause(const lsext_cause *cause);

/* For a rule that is being broken. Each element is tried once, from the innermost outwards, so this
 * is NULL unless the rule is the first that a mistake explains. */
const lsext_cause *lsext_find_cause(lsext_decode *decode);
void lsext_append_cause(GString *text, const lsext_cause *cause);

/* Whether an element around what is being read has a mistake, so that its TLVs may be none. */
bool lsext_is_in_near_miss(const lsext_decode *decode);
/* Whether the fields of the innermost element with a layout are not where its decoder has read
 * them. It must then give the reports nothing. */
bool lsext_has_shifted_fields(const lsext_decode *decode);
/* The same, or a length or a count in it is wrong. */
bool lsext_is_miscounted(const lsext_decode *decode);

/* Notes that the reports lack the element. */
void lsext_record_unread(const lsext_decode *decode, lsext_unread_element unread);

#endif
