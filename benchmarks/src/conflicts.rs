//! What a conflict costs that is settled a few tokens later.

use fastrand::Rng;
use ysc_runtime::Language;

use crate::race::{Entrant, builds_forest, race, recognises};

ysc_runtime::include_parser!(pub mod with);
ysc_runtime::include_parser!(mod without);

/// A correct program of about this size. One statement in five meets the conflict.
pub fn program(bytes: usize) -> String {
    let (mut rng, mut text) = (Rng::with_seed(1), String::new());
    while text.len() < bytes {
        let sum = sum(&mut rng, 2);
        text += &match rng.u8(..10) {
            0 => format!("order.total = {sum};\n"),
            1 => format!("list.push({sum});\n"),
            _ => format!("print {sum};\n"),
        };
    }
    text
}

fn sum(rng: &mut Rng, depth: u8) -> String {
    match rng.u8(..if depth == 0 { 2 } else { 8 }) {
        0 => rng.u16(..).to_string(),
        1 => (0..rng.u8(1..5)).map(|_| rng.lowercase()).collect(),
        2..5 => format!("{} + {}", sum(rng, depth - 1), sum(rng, depth - 1)),
        _ => format!("{} * ({})", sum(rng, depth - 1), sum(rng, depth - 1)),
    }
}

pub fn run() -> bool {
    let languages =
        [with::ProgramParser::new().language(), without::ProgramParser::new().language()];
    let text = program(2_000_000);
    let row = |work: &str, with: &dyn Fn(&str) -> bool, without: &dyn Fn(&str) -> bool| {
        let entrants = [
            Entrant::new("ysc, a grammar with a conflict", with),
            Entrant::new("ysc, one without", without).with_bound(1.0 / 1.5),
        ];
        race(&format!("Statements {work}"), text.as_str(), &entrants)
    };
    let both = |work: &str, run: fn(&Language, &str) -> bool| {
        row(work, &|text| run(languages[0], text), &|text| run(languages[1], text))
    };
    both("recognised", recognises)
        & both("into a forest", builds_forest)
        & row("into a value by actions", &|text| with::parse(text).is_ok(), &|text| {
            without::parse(text).is_ok()
        })
}
