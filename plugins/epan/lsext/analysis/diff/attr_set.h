/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A snapshot of a node and its links, as attributes packed into 32-bit words. A snapshot outlives
 * changes to the TED, takes little room in a long history, and is mostly compared by memcmp.
 *
 * An attribute is one word with its ID and length, then its value, much like a TLV. The value of a
 * compound attribute is a list of other attributes, its fields. A node or link is one compound. */
#ifndef LSEXT_ANALYSIS_DIFF_ATTR_SET_H
#define LSEXT_ANALYSIS_DIFF_ATTR_SET_H

#include "model/ted/ted.h"

typedef enum {
#define ATTRIBUTE(constant, ...) LSEXT_ATTR_##constant,
#include "analysis/diff/attributes.def"
#undef ATTRIBUTE
    LSEXT_ATTR_COUNT
} lsext_attr_id;

/* How a value is laid out in words. */
typedef enum {
    LSEXT_TYPE_FLAG,      /* no words; a false flag is absent */
    LSEXT_TYPE_NUMBER,    /* one word, or none for null */
    LSEXT_TYPE_DELAY,     /* the same, in microseconds */
    LSEXT_TYPE_MBPS,      /* a double */
    LSEXT_TYPE_NUMBERS,   /* one word for each number */
    LSEXT_TYPE_BITS,      /* as lsext_colors */
    LSEXT_TYPE_TEXT,      /* a string, padded with at least one zero */
    LSEXT_TYPE_TEXTS,     /* the same, with spaces between the strings */
    LSEXT_TYPE_ADDRESS,   /* an lsext_address */
    LSEXT_TYPE_ADDRESSES, /* several of those */
    LSEXT_TYPE_PREFIX,    /* an address, the length, and whether it is IPv6 */
    LSEXT_TYPE_RANGES,    /* the first label and the size of each range */
    LSEXT_TYPE_SIDS,      /* each SID's kind, then an address, or a padded number */
    LSEXT_TYPE_COMPOUND,  /* other attributes, its fields */
} lsext_value_type;

#define LSEXT_ADDRESS_WORDS 4
#define LSEXT_SID_WORDS 5

enum {
    LSEXT_ONE_KEY = 1 << 0,         /* an element of a list, keyed by its first field */
    LSEXT_PREFIX_KEY = 1 << 1,      /* the same, keyed by algorithm, topology and prefix */
    LSEXT_EMPTY_IS_ABSENT = 1 << 2, /* an empty value and none at all count as equal */
    LSEXT_OVERRIDES = 1 << 3,       /* a Flex-Algo value; absent if it equals the plain one */
    LSEXT_NOT_COMPARED = 1 << 4,    /* a correct BGP-LS export may differ from IS-IS in it */
    LSEXT_WITH_ITS_PARENT = 1 << 5, /* a speaker that exports its compound must export it */
    LSEXT_LINK_ADDRESS = 1 << 6,    /* an export may have fewer or more, but not others */
    LSEXT_VOLATILE = 1 << 7,        /* changes all the time, and no neighbour's rules read it */
};

typedef struct {
    const char *key;   /* in JSON */
    const char *label; /* in messages */
    lsext_value_type type;
    guint flags;
} lsext_attr_info;

extern const lsext_attr_info lsext_attr_table[];

/* An attribute and its value. */
typedef struct {
    guint attribute : 7; /* lsext_attr_id */
    guint count : 25;    /* of words */
    guint32 words[];
} lsext_attr;

static inline const lsext_attr_info *lsext_info_of(const lsext_attr *attr)
{
    return &lsext_attr_table[attr->attribute];
}

static inline gsize lsext_attr_size(const lsext_attr *attr)
{
    return attr ? sizeof *attr + attr->count * sizeof(guint32) : 0;
}

static inline const lsext_attr *lsext_first_field(const lsext_attr *compound)
{
    return (const lsext_attr *)compound->words;
}

static inline const lsext_attr *lsext_next_attr(const lsext_attr *attr)
{
    return (const lsext_attr *)(attr->words + attr->count);
}

// NOLINTBEGIN(bugprone-macro-parentheses): a name cannot be in parentheses
#define LSEXT_FIELDS(field, compound)                                                              \
    for (const lsext_attr *field = lsext_first_field(compound); field < lsext_next_attr(compound); \
         field = lsext_next_attr(field))
// NOLINTEND(bugprone-macro-parentheses)

/* The length of the key that tells a list's element from the others; 0 if it is in no list. */
static inline guint lsext_key_words(const lsext_attr *attr)
{
    guint flags = lsext_info_of(attr)->flags;
    return flags & LSEXT_ONE_KEY ? 2 : flags & LSEXT_PREFIX_KEY ? 7 + LSEXT_ADDRESS_WORDS : 0;
}

/* Whether it is a prefix, or something that belongs to one, such as a SID. */
static inline bool lsext_has_prefix_key(const lsext_attr *attr)
{
    return lsext_info_of(attr)->flags & LSEXT_PREFIX_KEY;
}

/* The first field with that ID, or NULL. */
const lsext_attr *lsext_find_field(const lsext_attr *compound, lsext_attr_id attribute);
double lsext_attr_mbps(const lsext_attr *attr);
lsext_ip_prefix lsext_attr_prefix(const lsext_attr *attr);
/* By ID and key, which is the order of a compound's fields. */
int lsext_order_keys(const lsext_attr *a, const lsext_attr *b);
/* The same, and then by value. */
int lsext_order_attrs(const lsext_attr *a, const lsext_attr *b);
/* `attr` may be NULL. */
guint32 lsext_hash_attr(const lsext_attr *attr);

/* A node, or one of its links. */
typedef struct {
    const lsext_node *node;
    const lsext_node *to;    /* the link's neighbour; NULL for a node */
    const lsext_attr *attrs; /* an LSEXT_ATTR_NODE or LSEXT_ATTR_LINK */
    guint32 subject;         /* for the caller: `events` keeps its lsext_subject's index */
    guint16 topology;
    bool is_parallel; /* another link has the same neighbour and topology */
} lsext_ted_object;

/* The link descriptors among an object's `attrs`. The addresses point into those. */
lsext_link_descriptors lsext_descriptors_of(const lsext_attr *attrs);

/* A node's snapshot. It is one block, with the attributes after `links`; g_free frees it. */
typedef struct {
    lsext_ted_object node;
    guint link_count;
    guint size;               /* of the block */
    lsext_ted_object links[]; /* in the order of the node's links */
} lsext_attr_set;

/* The buffers for making snapshots. Ready when zeroed. */
typedef struct {
    guint32 *words;
    gsize count, capacity;
    lsext_attr_set *spare;
    /* For `compare`. LSEXT_ATTR_FLEX_ASLA matters to a controller, but is seldom an event. */
    bool writes_asla_flag;
} lsext_attr_writer;

void lsext_attr_writer_clear(lsext_attr_writer *attr_writer);
/* Frees a snapshot, or keeps its block for the next one. */
void lsext_attr_set_recycle(lsext_attr_writer *attr_writer, lsext_attr_set *attr_set);

/* For a record that is no address. */
lsext_attr_id lsext_attr_id_of(const lsext_prefix *prefix);
/* The record as a compound, which lasts until the writer is used again. NULL for NULL. */
const lsext_attr *lsext_write_prefix(lsext_attr_writer *attr_writer, const lsext_prefix *prefix);

/* Takes a snapshot. NULL if the node is not in the database. */
lsext_attr_set *lsext_write_attr_set(lsext_attr_writer *attr_writer, const lsext_ted *ted,
                                     const lsext_node *node);

#endif
