//! The keywords that can stand at the caret in some value. An item replaces only text of the literal.

use std::collections::BTreeMap;

use serde_json::{Value, json};
use ysc_automata::Origin;

use crate::lines::Lines;
use crate::project::View;

const KEYWORD: u8 = 14;

pub(crate) fn completion(view: &View<'_>, lines: &Lines<'_>, caret: usize) -> Value {
    let mut items = BTreeMap::new();
    for (site, literal) in view.sites_at(caret) {
        let before = lines.text.get(literal.range().start..caret).unwrap_or_default();
        let is_escape =
            before.starts_with('\\') && caret == literal.range().end && before.len() <= 2;
        let rest = before.trim_end_matches(|c: char| c.is_alphanumeric() || c == '_');
        let typed = if is_escape { "" } else { &before[rest.len()..] };
        let place = Origin::new(literal.source, caret as u32..caret as u32);
        for keyword in site.keywords(place, typed) {
            items.entry(keyword).or_insert((&site.site.language, caret - typed.len()));
        }
    }
    let items = items.into_iter().map(|(keyword, (language, start))| {
        json!({
            "label": keyword,
            "kind": KEYWORD,
            "detail": language,
            "textEdit": { "range": lines.range(start..caret), "newText": keyword },
        })
    });
    json!({ "isIncomplete": false, "items": Value::from_iter(items) })
}
