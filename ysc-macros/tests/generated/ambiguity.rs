use std::cell::Cell;
use std::collections::BTreeSet;

use ysc_macros::grammar;
use ysc_runtime::typed::ParseErrorKind;

grammar! {
    mod differences;
    lexer = "tests/generated/specs/words.fsl";
    grammar {
        options { state = "&'count std::cell::Cell<u32>" }
        [<Start>] e -> i64: a=e '-' b=e { state.set(state.get() + 1); a - b } | NUMBER | NAME '(' e=e ')'
    }
}

#[test]
fn the_only_reading_is_taken_although_the_tables_have_conflicts() {
    assert_eq!(differences::parse(&mut &Cell::new(0), "f(8 - 4) - 2"), Ok(2));
}

#[test]
fn two_readings_are_an_error_that_shows_both_and_no_action_runs() {
    let runs = Cell::new(0);
    let error = differences::parse(&mut &runs, "1 - f(8 - 4 - 2)").unwrap_err();
    assert_eq!((error.kind(), error.span(), runs.get()), (ParseErrorKind::Ambiguous, 6..15, 0));
    let readings: BTreeSet<&str> = error.readings().iter().map(String::as_str).collect();
    assert_eq!(readings, BTreeSet::from(["[e 8 - 4] - [e 2]", "[e 8] - [e 4 - 2]"]));
    assert!(error.to_string().starts_with("1:7: this `e` has two readings: `[e 8"), "{error}");
}

#[test]
fn every_reading_comes_once() {
    let runs = Cell::new(0);
    let all = differences::EParser::new().parse_all(|| &runs, "8 - 4 - 2 - 1");
    let mut values: Vec<i64> = all.map(Result::unwrap).collect();
    values.sort_unstable();
    assert_eq!(values, [1, 3, 5, 5, 7]);
}

#[test]
fn actions_run_only_for_the_readings_that_are_asked_for() {
    let (runs, text) = (Cell::new(0), ["1"; 41].join("-"));
    let mut all = differences::EParser::new().parse_all(|| &runs, &text);
    assert_eq!(runs.get(), 0);
    assert!(all.nth(2).unwrap().is_ok());
    assert_eq!(runs.get(), 3 * 40);
}

#[test]
fn a_wrong_text_gives_one_error_in_place_of_readings() {
    let runs = Cell::new(0);
    let all = differences::EParser::new().parse_all(|| &runs, "8 - - 4");
    assert_eq!(all.map(|it| it.unwrap_err().span()).collect::<Vec<_>>(), vec![4..5; 1]);
}

grammar! {
    mod nearest;
    literals_only;
    deny_conflicts;
    grammar {
        options { prefer = shift }
        [<Start>] s: "if" a=s { format!("({a})") } | "if" a=s "else" b=s { format!("({a}|{b})") } | 'x' { "x".into() }
    }
}

grammar! {
    mod marked;
    literals_only;
    grammar {
        [<Start>] s: "if" a=s { format!("({a})") } | "if" a=s "else" b=s %prefer { format!("({a}|{b})") } | 'x' { "x".into() }
    }
}

#[test]
fn a_shift_or_a_marked_alternative_can_be_preferred() {
    assert_eq!(nearest::parse("if if x else x").unwrap(), "((x|x))");
    assert_eq!(marked::parse("if if x else x").unwrap(), "((x)|x)");
}

grammar! {
    mod cyclic;
    literals_only;
    grammar { [<Start>] s -> u32: n=s { n + 1 } | 'x' { 0 } }
}

#[test]
fn endless_readings_come_smallest_first() {
    let first: Result<Vec<u32>, _> = cyclic::SParser::new().parse_all("x").take(4).collect();
    assert_eq!(first, Ok(vec![0, 1, 2, 3]));
    assert_eq!(cyclic::parse("x").unwrap_err().kind(), ParseErrorKind::Ambiguous);
}

grammar! {
    mod palindromes;
    literals_only;
    grammar { [<Start>] s -> usize: 'a' n=s 'a' { n + 1 } | 'b' n=s 'b' { n + 1 } | { 0 } }
}

#[test]
fn a_grammar_that_no_lookahead_decides_just_works() {
    assert_eq!(palindromes::parse("abaaaaba"), Ok(4));
    assert_eq!(palindromes::parse("abab").unwrap_err().expected(), ["'a'", "'b'"]);
}
