//! Seeded JSON documents of about a given size. Their shapes vary, so that no branch predictor learns them.

use fastrand::Rng;
use serde_json::{Value, json};

/// Objects with names, short sentences, numbers and nested lists, as a web service sends them.
pub fn records(bytes: usize, indented: bool) -> String {
    array(bytes, indented, |rng| record(rng, 2))
}

/// Lines of points, as in GeoJSON. Tokens are short, so this is mostly parsing.
pub fn numbers(bytes: usize) -> String {
    array(bytes, false, |rng| {
        (0..rng.usize(2..20)).map(|_| json!([number(rng), number(rng)])).collect()
    })
}

/// Long strings that are not ASCII. This is mostly lexing.
pub fn prose(bytes: usize) -> String {
    array(bytes, false, |rng| json!({"id": rng.u32(..), "text": sentence(rng, 'а'..='я', 60)}))
}

fn array(bytes: usize, indented: bool, element: impl Fn(&mut Rng) -> Value) -> String {
    let (mut rng, mut text) = (Rng::with_seed(1), String::from("["));
    loop {
        let value = element(&mut rng);
        text += &if indented { format!("{value:#}") } else { value.to_string() };
        if text.len() >= bytes {
            return text + "]";
        }
        text.push(',');
    }
}

fn record(rng: &mut Rng, depth: u8) -> Value {
    let member = |rng: &mut Rng| match rng.u8(..if depth == 0 { 8 } else { 10 }) {
        0..3 => sentence(rng, 'a'..='z', 6).into(),
        3..6 => number(rng),
        6 => rng.bool().into(),
        7 => Value::Null,
        8 => (0..rng.usize(..6)).map(|_| word(rng, 'a'..='z')).collect(),
        _ => record(rng, depth - 1),
    };
    (0..rng.usize(2..10)).map(|_| (word(rng, 'a'..='z'), member(rng))).collect()
}

fn number(rng: &mut Rng) -> Value {
    let whole = rng.i32(-1_000..100_000);
    if rng.bool() { whole.into() } else { (f64::from(whole) / 1000.0).into() }
}

fn word(rng: &mut Rng, letters: std::ops::RangeInclusive<char>) -> String {
    (0..rng.usize(2..11)).map(|_| rng.char(letters.clone())).collect()
}

/// Some sentences need an escape.
fn sentence(rng: &mut Rng, letters: std::ops::RangeInclusive<char>, most: usize) -> String {
    let words: Vec<_> = (0..rng.usize(1..=most)).map(|_| word(rng, letters.clone())).collect();
    words.join(" ") + if rng.u8(..10) == 0 { "\n" } else { "" }
}
