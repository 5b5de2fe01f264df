//! The delimiter beside the caret, and all its partners in the document. The one after the caret is tried first.

use std::collections::BTreeSet;

use serde_json::{Value, json};
use ysc_automata::Origin;

use crate::lines::Lines;
use crate::project::View;

const TEXT: u8 = 1;

pub(crate) fn highlights(view: &View<'_>, lines: &Lines<'_>, caret: usize) -> Value {
    let source = view.workspace.source(view.path);
    let has =
        |origin: Origin, byte| Some(origin.source) == source && origin.range().contains(&byte);
    let bytes = [caret, caret.wrapping_sub(1)];
    let is_beside = |origin| bytes.iter().any(|&byte| has(origin, byte));
    let pairs = Vec::from_iter(view.sites_at(caret).flat_map(|(site, _)| site.pairs(is_beside)));
    let lit_from = |byte| {
        let pairs = pairs.iter().filter(|pair| pair.delimiter.iter().any(|&it| has(it, byte)));
        let origins = pairs.flat_map(|pair| pair.delimiter.iter().chain(&pair.partners));
        BTreeSet::from_iter(origins.filter(|origin| Some(origin.source) == source))
    };
    let lit = bytes.into_iter().map(lit_from).find(|lit| !lit.is_empty());
    let highlight = |origin: &Origin| json!({ "range": lines.range(origin.range()), "kind": TEXT });
    lit.map_or(Value::Null, |lit| lit.into_iter().map(highlight).collect())
}
