//! Reading the notation of abstract strings.

use std::collections::BTreeSet;

use fastrand::Rng;
use ysc_automata::Automaton;

use crate::model::*;

const LONGEST: usize = 5;

type Texts = BTreeSet<String>;

fn joined(left: &Texts, right: &Texts) -> Texts {
    let pairs = left.iter().flat_map(|a| right.iter().map(move |b| format!("{a}{b}")));
    pairs.filter(|text| text.chars().count() <= LONGEST).collect()
}

/// A line, with its short values.
fn random_line(rng: &mut Rng, depth: u8) -> (String, Texts) {
    if depth == 0 {
        let forms: [(&str, &[&str]); 7] = [
            (r#""ab""#, &["ab"]),
            (r#""é\n""#, &["é\n"]),
            (r#""\u{61}""#, &["a"]),
            ("", &[""]),
            ("{}", &[""]),
            (r"[a-b\]]", &["a", "b", "]"]),
            ("?", &["…"]),
        ];
        let (line, values) = forms[rng.usize(..forms.len())];
        return (line.into(), values.iter().map(|&value| value.into()).collect());
    }
    let ((a, left), (b, right)) = (random_line(rng, depth - 1), random_line(rng, depth - 1));
    let repeated =
        |start: Texts| (0..LONGEST).fold(start, |so_far, _| &joined(&so_far, &left) | &so_far);
    match rng.u8(..6) {
        0 => (format!("({a})*"), repeated([String::new()].into())),
        1 => (format!("({a})+"), repeated(left.clone())),
        2 | 3 => (format!("{{{a}, {b}}}"), &left | &right),
        _ => (format!("{a} {b}"), joined(&left, &right)),
    }
}

#[test]
fn a_line_has_the_values_that_its_forms_denote() {
    for_seeds(500, |rng| {
        let (line, values) = random_line(rng, 3);
        assert_eq!(texts(&words_up_to(&read(&line), LONGEST)), values, "{line}");
    });
}

#[test]
fn each_character_comes_from_where_it_was_written() {
    let line = r#""é\u{41}\"" [x-x] ?"#;
    let value = read(line).shortest_value().unwrap();
    let places: Vec<_> = value.symbols().map(|(_, origin)| &line[origin.range()]).collect();
    assert_eq!(places, ["é", r"\u{41}", r#"\""#, "[x-x]", "?"]);
}

#[test]
fn a_mutated_line_is_read_or_refused_with_a_place_in_it() {
    let debris: Vec<_> = "\"\\{}()[],*+?-u0é \n\0😀".chars().collect();
    for_seeds(3000, |rng| {
        let mut chars: Vec<_> = random_line(rng, 2).0.chars().collect();
        for _ in 0..rng.usize(1..4) {
            let start = rng.usize(..=chars.len());
            let end = (start + rng.usize(..3)).min(chars.len());
            chars
                .splice(start..end, (0..rng.usize(..3)).map(|_| debris[rng.usize(..debris.len())]));
        }
        let line = String::from_iter(chars);
        match Automaton::from_notation(&line) {
            Ok(automaton) => {
                assert_eq!(automaton.trim().state_count(), automaton.state_count());
                let value = automaton.shortest_value().unwrap();
                assert!(value.symbols().all(|(_, origin)| line.get(origin.range()).is_some()));
            }
            Err(error) => assert!(line.get(error.range()).is_some_and(|place| !place.is_empty())),
        }
    });
}

#[test]
fn a_mistake_is_named_at_its_place() {
    let cases = [
        (r#""a" "b"#, 4..5, "this literal has no closing `\"`"),
        (r#"{"a")*"#, 4..5, "expected `}` before this `)`"),
        (r#""a", "b""#, 3..4, "a `,` belongs between `{` and `}`"),
        ("[z-a]", 1..4, "this range runs backwards"),
        (r#""\u{d800}""#, 1..9, "this number is not a Unicode character"),
        ("é", 0..2, "unexpected `é`; text goes between double quotes"),
    ];
    for (line, range, message) in cases {
        let error = Automaton::from_notation(line).unwrap_err();
        assert_eq!((error.range(), &*error.to_string()), (range, message));
    }
}

#[test]
fn a_million_nested_braces_do_not_overflow_the_stack() {
    let (open, close) = ("{".repeat(1_000_000), "}".repeat(1_000_000));
    assert_eq!(listed(&read(&format!(r#"{open}"a"{close}"#))), ["a"]);
    assert_eq!(Automaton::from_notation(&open).unwrap_err().range(), 999_999..1_000_000);
}

#[test]
fn deep_choices_and_loops_pass_through_operations_without_recursion() {
    let depth = 20_000;
    let nested = read(&format!("{}{}", r#"{"a", ("b""#.repeat(depth), ")*}".repeat(depth)));
    assert!(nested.to_uppercase(limit()).unwrap().contains("BBA"));
    assert!(nested.strip_prefix("b", limit()).unwrap().contains("a"));
    assert!(nested.to_notation(limit()).unwrap().is_some());
}
