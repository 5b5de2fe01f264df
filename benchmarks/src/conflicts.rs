//! What a conflict costs that is settled a few tokens later.

use fastrand::Rng;
use ysc_runtime::{Language, Verdict};

use crate::language;
use crate::race::{Entrant, race};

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
    let (with, without) = (language!("conflicts"), language!("statements"));
    let check: fn(&Language, &str) -> bool =
        |language, text| language.parser().check_text(text).unwrap().verdict == Verdict::Valid;
    let forest: fn(&Language, &str) -> bool =
        |language, text| !language.parser().parse_text(text).unwrap().forest.is_empty();
    let (text, mut holds) = (program(2_000_000), true);
    for (work, run) in [("recognised", check), ("into a forest", forest)] {
        holds &= race(
            &format!("Statements {work}"),
            &text,
            &[
                Entrant::new("ysc, a grammar with a conflict", &|text| run(&with, text)),
                Entrant::new("ysc, one without", &|text| run(&without, text)),
            ],
        );
    }
    holds
}
