//! The keywords that can stand at the caret in some value. An item replaces only text of the literal.

use std::collections::BTreeMap;
use std::path::Path;

use serde_json::{Value, json};
use ysc_automata::Origin;
use ysc_check::Inspection;

use crate::lines::Lines;
use crate::project::Project;

const KEYWORD: u8 = 14;

pub(crate) fn completion(
    project: &mut Project,
    path: &Path,
    lines: &Lines<'_>,
    caret: usize,
) -> Value {
    let Some(source) = project.view(path).workspace.source(path) else { return Value::Null };
    let place = Origin::new(source, caret as u32..caret as u32);
    let mut items = BTreeMap::new();
    let mut offer = |site: &Inspection, typed: &str| {
        for keyword in site.keywords(place, typed) {
            let item = json!({
                "label": keyword,
                "kind": KEYWORD,
                "detail": site.site.language,
                "textEdit": { "range": lines.range(caret - typed.len()..caret), "newText": keyword },
            });
            items.entry(keyword).or_insert(item);
        }
    };
    let mut is_in_text = false;
    for (site, literal) in project.view(path).sites_at(caret) {
        is_in_text = true;
        offer(site, word_at_end(lines.text.get(literal.range().start..caret).unwrap_or_default()));
    }
    // An empty literal leaves no trace in a site, so it is given a space.
    let (before, after) = lines.text.split_at(caret);
    if !is_in_text && ['"', '\''].iter().any(|&it| before.ends_with(it) && after.starts_with(it)) {
        let (_, sites) = project.try_out(path, Some((path, &format!("{before} {after}"))));
        let has_space = |site: &&Inspection| {
            let mut edges = site.text().states().flat_map(|state| site.text().edges(state));
            edges
                .any(|edge| (edge.origin.source, edge.origin.range()) == (source, caret..caret + 1))
        };
        sites.iter().filter(has_space).for_each(|site| offer(site, ""));
    }
    json!({ "isIncomplete": false, "items": Value::from_iter(items.into_values()) })
}

/// The letters of an escape such as `\n` are no word.
fn word_at_end(written: &str) -> &str {
    match written.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_') {
        "\\" => "",
        rest => &written[rest.len()..],
    }
}
