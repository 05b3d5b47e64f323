/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Finds the mistake that explains an element which breaks a rule at its own code point. */
#ifndef LSEXT_TREE_NEAR_MISS_H
#define LSEXT_TREE_NEAR_MISS_H

#include "layout/resemblance.h"
#include "tree/element.h"

/* Lasts while an element with a layout is decoded. */
typedef struct lsext_diagnosis {
    const lsext_element *element;
    struct lsext_diagnosis *outer;
    lsext_tlv_list list;
    guint malformed_before;
    bool is_made; /* the rest is set, which it is once a rule is broken */
    lsext_extension extension;
    lsext_subject subject;
    lsext_resemblance resemblance;
} lsext_diagnosis;

/* A TLV of the list that is being read. */
lsext_subject lsext_subject_of(const lsext_decode *decode, const lsext_tlv_list *list,
                               const lsext_tlv *tlv);
/* Tries it as each extension but those `skipped`. */
void lsext_try_extensions(lsext_resemblance *resemblance, const lsext_subject *subject,
                          lsext_extension_set expected, lsext_extension_set skipped);

static inline void lsext_begin_diagnosis(lsext_diagnosis *diagnosis, const lsext_element *element)
{
    lsext_decode *decode = element->decode;
    diagnosis->element = element;
    diagnosis->outer = decode->diagnosis;
    diagnosis->list = decode->list;
    diagnosis->malformed_before = decode->malformed_count;
    diagnosis->is_made = false;
    decode->diagnosis = diagnosis;
}

void lsext_end_diagnosis(const lsext_diagnosis *diagnosis);

/* For a rule that is being broken. NULL unless it is the first that a mistake explains. */
const lsext_diagnosis *lsext_diagnose(lsext_decode *decode);
void lsext_append_cause(char *message, gsize size, const lsext_diagnosis *diagnosis);

/* Whether an element around what is being read has a mistake, so that its TLVs may be none. */
bool lsext_is_in_near_miss(const lsext_decode *decode);
/* Whether the fields of the innermost element with a layout are not where its decoder has read
 * them. It must then give the reports nothing. */
bool lsext_is_misread(const lsext_decode *decode);
/* The same, or a length or a count in it is wrong. */
bool lsext_is_miscounted(const lsext_decode *decode);

/* Notes that the link-state data lacks the element, if that data is wanted. */
void lsext_record_missed(const lsext_decode *decode, lsext_missed_element missed);

#endif
