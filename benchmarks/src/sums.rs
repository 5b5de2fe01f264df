//! The worst case of general parsing: `e: e '+' e`, into a forest.

use crate::language;
use crate::race::{Entrant, builds_forest, race};

pub fn run() -> bool {
    let sums = language!("sums");
    let ysc = |text: &str| builds_forest(&sums, text);
    let entrants = [
        Entrant::new("ysc", &ysc),
        Entrant::new("rustemo GLR", &peers::rustemo::sums).with_bound(10.0),
    ];
    [200, 400].into_iter().fold(true, |holds, count| {
        let title = format!("`e: e '+' e` with {count} operands, into a forest");
        holds & race(&title, &vec!["1"; count].join("+"), &entrants)
    })
}
