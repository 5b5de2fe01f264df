//! JSON text, recognised by the grammar of the bundled pack and by peers.

pub mod documents;
mod lalrpop;

use serde::de::IgnoredAny;
use ysc_runtime::Verdict;

use crate::language;
use crate::race::{Entrant, race};

const BYTES: usize = 5_000_000;

pub fn run() -> bool {
    let json = language!("json");
    let check = |text: &str| json.parser().check_text(text).unwrap().verdict == Verdict::Valid;
    let forest = |text: &str| !json.parser().parse_text(text).unwrap().forest.is_empty();
    let serde = |text: &str| serde_json::from_str::<IgnoredAny>(text).is_ok();
    let entrants = [
        Entrant::new("ysc", &check),
        Entrant::new("LALRPOP with logos", &lalrpop::table_driven).with_bound(0.5),
        Entrant::new("LALRPOP with logos, recursive ascent", &lalrpop::recursive_ascent),
        Entrant::new("serde_json, ignoring values", &serde),
        Entrant::new("ysc, also building the forest", &forest),
    ];
    let mut holds = true;
    for (name, text) in [
        ("indented records", documents::records(BYTES, true)),
        ("compact records", documents::records(BYTES, false)),
        ("arrays of numbers", documents::numbers(BYTES)),
        ("Russian prose", documents::prose(BYTES)),
    ] {
        holds &= race(&format!("JSON recognised: {name}"), &text, &entrants);
    }
    holds
}
