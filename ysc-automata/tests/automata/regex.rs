//! Automata from regular expressions.

use fastrand::Rng;
use ysc_automata::{Automaton, Origin, RegexError};

use crate::model::*;

fn regex(pattern: &str) -> Result<Automaton, RegexError> {
    Automaton::from_regex(pattern, Origin::new(2, 4..6), limit())
}

/// A regular expression, and the same in the notation.
fn random_pair(rng: &mut Rng, depth: u8) -> (String, String) {
    if depth == 0 {
        let text = random_text(rng, 2);
        return if rng.u8(..4) == 0 {
            ("[aé]".into(), "[aé]".into())
        } else {
            (text.clone(), format!("{text:?}"))
        };
    }
    let ((a, x), (b, y)) = (random_pair(rng, depth - 1), random_pair(rng, depth - 1));
    match rng.u8(..7) {
        0 => (format!("({a})*"), format!("({x})*")),
        1 => (format!("(?:{a})+?"), format!("({x})+")),
        2 => (format!("({a}){{0,2}}"), format!("{{{x},}} {{{x},}}")),
        3 => (format!("({a}){{2,}}"), format!("{x} ({x})+")),
        4 => (format!("({a}|{b})"), format!("{{{x}, {y}}}")),
        _ => (a + &b, format!("{x} {y}")),
    }
}

#[test]
fn a_regular_expression_has_the_values_of_the_same_in_the_notation() {
    for_seeds(300, |rng| {
        let (pattern, line) = random_pair(rng, 3);
        let values = words_up_to(&regex(&pattern).unwrap(), 4);
        assert_eq!(texts(&values), texts(&words_up_to(&read(&line), 4)), "{pattern}");
        assert!(values.iter().flatten().all(|symbol| symbol.1 == Origin::new(2, 4..6)));
    });
}

#[test]
fn classes_flags_and_outer_anchors_work() {
    let name = regex(r"^(?i)tbl_\w+$|^(?-u:\d)$").unwrap();
    assert!(name.contains("TBL_größe") && name.contains("7") && !name.contains("tbl_ "));
    assert!(regex("[a&&b]").unwrap().is_empty());
}

#[test]
fn a_mistake_in_a_regular_expression_has_its_place() {
    let Err(RegexError::Syntax { message, range, .. }) = regex("ab(c") else { panic!("no error") };
    assert_eq!((&*message, range), ("unclosed group", 2..3));
    for unsupported in [r"a\b", "a^b", "(a$)+", &"(".repeat(10_000)] {
        assert!(matches!(regex(unsupported), Err(RegexError::Syntax { .. })));
    }
}

#[test]
fn a_huge_regular_expression_ends_at_the_limit() {
    for huge in ["((a{1000}){1000}){1000}", "a{4000000000}", &r"\w".repeat(100_000)] {
        assert!(matches!(regex(huge), Err(RegexError::Size(_))));
    }
}
