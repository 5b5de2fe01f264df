//! The language, the verdict and the shortest values of the sites that a literal or a call belongs to.
//! A value stays text, whatever Markdown it holds.

use std::fmt::Write;

use serde_json::{Value, json};
use ysc_check::Inspection;
use ysc_source::printable;

use crate::project::View;

const MOST_SITES: usize = 3;
const MOST_VALUES: usize = 5;
/// The bytes of a value that are shown.
const LONGEST: usize = 300;

pub(crate) fn hover(view: &View<'_>, caret: usize, as_markdown: bool) -> Value {
    let mut sites: Vec<&Inspection> = view.sites_at(caret).map(|(site, _)| site).collect();
    if sites.is_empty() {
        let calls = view.sites.iter().copied().filter(|it| it.site.place.path() == view.path);
        let around = calls.filter(|it| it.site.place.range().contains(&caret));
        sites.extend(around.min_by_key(|it| it.site.place.range().len()));
    }
    let mut parts =
        Vec::from_iter(sites.iter().take(MOST_SITES).map(|it| describe(it, as_markdown)));
    match sites.len() {
        0 => return Value::Null,
        count if count > MOST_SITES => parts.push(format!("It is used at {count} sites in all.")),
        _ => {}
    }
    let kind = if as_markdown { "markdown" } else { "plaintext" };
    json!({ "contents": { "kind": kind, "value": parts.join("\n\n") } })
}

fn describe(inspection: &Inspection, as_markdown: bool) -> String {
    let (site, bold) = (&inspection.site, if as_markdown { "**" } else { "" });
    let mut text = format!("{bold}{}{bold}", site.language);
    text.extend(inspection.driver().map(|driver| format!(" through {driver}")));
    text += &format!(", {}", site.verdict);
    text.extend(site.reason.as_ref().map(|reason| format!(": {reason}")));

    let (mut values, mut shown) = (inspection.text().values(), String::new());
    for value in values.by_ref().take(MOST_VALUES) {
        let value = value.to_string();
        let lines = Vec::from_iter(value.lines().map(str::trim).filter(|line| !line.is_empty()));
        let line = lines.join(" ");
        let dots = if line.len() > LONGEST { "..." } else { "" };
        // Writing to a string cannot fail.
        let _ = writeln!(shown, "{}{dots}", printable(&line[..line.floor_char_boundary(LONGEST)]));
    }
    let ticks = shown.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(ticks.max(2) + 1);
    text += &match as_markdown {
        true => format!("\n\n{fence}text\n{shown}{fence}"),
        false => format!("\n\n{}", shown.trim_end()),
    };
    text.extend(values.next().map(|_| "\n\nand more values"));
    text
}
