/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The sizes and offsets of IS-IS that several files need, for system IDs of 6 octets. */
#ifndef LSEXT_ISIS_SIZES_H
#define LSEXT_ISIS_SIZES_H

#define LSEXT_SYSTEM_ID_SIZE 6
/* A system ID and a pseudonode number. */
#define LSEXT_NODE_ID_SIZE 7
#define LSEXT_LSP_HEADER_SIZE 27
#define LSEXT_LSP_ID_OFFSET 12 /* ISO 10589, 9.8 */
/* The router ID and flags of TLV 242 (RFC 7981, 2). */
#define LSEXT_CAPABILITY_HEAD_SIZE 5

/* The same in LSPs and SNPs (ISO 10589, 9.8 to 9.13). */
enum {
    LSEXT_PDU_HEADER_LENGTH_OFFSET = 1,
    LSEXT_PDU_ID_LENGTH_OFFSET = 3,
    LSEXT_PDU_TYPE_OFFSET = 4,
    LSEXT_PDU_LENGTH_OFFSET = 8,
};

#endif
