//! JSON text: recognised, built into values by actions, and parsed into a forest.

use peers::{bison, lalrpop, pest, rustemo, serde_json, tree_sitter};

use crate::race::{Entrant, builds_forest, race, recognises};
use crate::{documents, language};

ysc_runtime::include_parser!(mod values);

const BYTES: usize = 5_000_000;

fn race_on_documents(work: &str, entrants: &[Entrant<'_>]) -> bool {
    let documents = documents().into_iter();
    documents.fold(true, |holds, (name, text)| {
        holds & race(&format!("JSON {work}: {name}"), &text, entrants)
    })
}

fn documents() -> [(&'static str, String); 4] {
    [
        ("indented records", documents::records(BYTES, true)),
        ("compact records", documents::records(BYTES, false)),
        ("arrays of numbers", documents::numbers(BYTES)),
        ("Russian prose", documents::prose(BYTES)),
    ]
}

pub fn recognised() -> bool {
    let json = language!("json");
    race_on_documents(
        "recognised",
        &[
            Entrant::new("ysc", &|text| recognises(&json, text)),
            Entrant::new("LALRPOP with logos", &lalrpop::table_driven).with_bound(1.0),
            Entrant::new("LALRPOP with logos, recursive ascent", &lalrpop::recursive_ascent),
            Entrant::new("bison with flex", &bison::recognises),
            Entrant::new("pest, into its pairs", &pest::recognises),
            Entrant::new("serde_json, ignoring values", &serde_json::recognises),
        ],
    )
}

pub fn into_values() -> bool {
    for (_, text) in documents() {
        let wanted = values::parse(&text).ok();
        for peer in [lalrpop::table_driven_value, lalrpop::recursive_ascent_value, pest::value] {
            assert!(peer(&text) == wanted, "the values differ");
        }
    }
    let ascent = |text: &str| lalrpop::recursive_ascent_value(text).is_some();
    race_on_documents(
        "into values",
        &[
            Entrant::new("ysc", &|text| values::parse(text).is_ok()),
            Entrant::new("LALRPOP with logos", &|text| lalrpop::table_driven_value(text).is_some())
                .with_bound(1.0),
            Entrant::new("LALRPOP with logos, recursive ascent", &ascent),
            Entrant::new("pest", &|text| pest::value(text).is_some()),
            Entrant::new("serde_json, into its own values", &serde_json::builds_value),
        ],
    )
}

pub fn into_forest() -> bool {
    let json = language!("json");
    race_on_documents(
        "into a forest",
        &[
            Entrant::new("ysc", &|text| builds_forest(&json, text)),
            Entrant::new("rustemo GLR", &rustemo::json).with_bound(20.0).with_heap_bound(10.0),
            Entrant::new("tree-sitter", &tree_sitter::json),
        ],
    )
}
