/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Packs TLVs into LSP fragments, and floods the fragments that changed. */
#ifndef PCAPGEN_LSP_H
#define PCAPGEN_LSP_H

#include "capture/capture.h"

enum {
    MAX_TLV_VALUE = 255,
    MAX_ENTRY_HEAD = 5,
    MAX_FRAGMENTS = 256,
    USUAL_LIFETIME = 1200,
    LONGEST_LIFETIME = 65535
};

/* A fragment that is being written. */
typedef struct {
    Buffer tlvs;
    bool can_extend; /* the last TLV takes more entries */
    Element last;
} Draft;

typedef struct {
    size_t room; /* for TLVs in one fragment */
    unsigned fragment_count;
    Draft drafts[MAX_FRAGMENTS];
    bool overflowed; /* too many fragments, or TLVs that must stay together and cannot */
    bool last_first; /* something moved to a later fragment, which must then be flooded first */
} LspBuilder;

/* An entry of a repeatable TLV whose value starts with `head`. */
typedef struct {
    unsigned type;
    uint8_t head[MAX_ENTRY_HEAD];
    size_t head_length;
    const Buffer *value;
    bool ends_tlv;
} LspEntry;

typedef struct {
    uint32_t sequence;
    bool alive;
    Buffer frame;
} Fragment;

/* What one router, or one pseudonode, last flooded at one level. */
typedef struct {
    unsigned count;
    Fragment *fragments;
} LspSet;

typedef struct {
    uint8_t id[7];
    unsigned level;
    unsigned router_levels;
    const char *hostname;
    unsigned lifetime;
    bool overloaded;
    bool attached;
    bool refresh;            /* flood unchanged fragments too */
    unsigned lost_fragments; /* a mask of the first two, which never reach the capture */
} Origin;

void lsp_begin(LspBuilder *lsp, unsigned mtu);
void lsp_builder_free(LspBuilder *lsp);
void lsp_next_fragment(LspBuilder *lsp);
/* Whole TLVs, all in one fragment. */
void lsp_add_tlvs(LspBuilder *lsp, const Buffer *tlvs);
/* Adds an entry at the end, and starts a new TLV or fragment when needed. */
void lsp_add_entry(LspBuilder *lsp, unsigned type, const uint8_t *head, size_t head_length,
                   const Buffer *value);
bool lsp_has_room(const LspBuilder *lsp, const LspEntry *entry, unsigned fragment);
/* Adds it to the first fragment from this one on that has room, and returns which that is. */
unsigned lsp_place_entry(LspBuilder *lsp, const LspEntry *entry, unsigned fragment);

/* Floods what differs from `sent`, and purges fragments that are empty. NULL purges them all. */
void lsp_flood(Capture *capture, LspSet *sent, const Origin *origin, const LspBuilder *lsp);
void lsp_set_free(LspSet *set);

/* Floods a fragment's successor with a wrong checksum. */
void lsp_flood_corrupt(Capture *capture, const Fragment *fragment);
/* Floods a fragment again, changed, under the same sequence number. */
void lsp_flood_twin(Capture *capture, const Fragment *fragment);

#endif
