use std::collections::HashMap;
use std::num::ParseIntError;

use ysc_macros::grammar;
use ysc_runtime::typed::ParseErrorKind;

grammar! {
    mod values;
    lexer = "tests/generated/specs/words.fsl";
    grammar {
        include "tests/generated/specs/lists.yrd"
        open Lists

        [<Start>] pair: '(' NAME ',' NUMBER ')'
        [<Start>] omitted: -NAME NUMBER -NAME
        [<Start>] shapes: [NAME] (: '+' NUMBER :) ('-' NAME NUMBER)*[1..2]
        [<Start>] pattern -> String: {(name, number)}=pair { format!("{name}={number}") }
        [<Start>] table: list<brackets<list<NUMBER ','>> ';'>
        [<Start>] passed: twice<brackets NAME>
        [<Start>] grouped: a=NUMBER b=('+' n=NUMBER { a + n } | '-' n=NUMBER { a - n })* { b }
        [<Start>] inlined -> i64: a=NUMBER f=operator b=NUMBER { f(a, b) }
        [<Start>] total: all=NUMBER* { all.iter().sum::<i64>() }
        [<Start>] places: NAME? n=NUMBER e=empty NAME? { (span, n_span, e_span, text) }

        brackets<x>: '[' x ']'
        twice<wrap x>: wrap<wrap<x>>
        inline operator -> fn(i64, i64) -> i64: '<' { i64::min } | '>' { i64::max }
        empty: {}
    }
}

#[test]
fn an_alternative_without_an_action_gives_its_items_less_syntax_and_omitted_ones() {
    assert_eq!(values::parse("(a, 1)"), Ok(("a", 1)));
    assert_eq!(values::OmittedParser::new().parse("a 2 b"), Ok(2));
}

#[test]
fn options_are_options_and_repetitions_are_vectors() {
    let parser = values::ShapesParser::new();
    assert_eq!(parser.parse("a +1 +2 -b 3"), Ok((Some("a"), vec![1, 2], vec![("b", 3)])));
    assert_eq!(parser.parse("-b 3 -c 4"), Ok((None, vec![], vec![("b", 3), ("c", 4)])));
    assert!(parser.parse("-b 3 -c 4 -d 5").is_err());
}

#[test]
fn a_binding_may_be_a_pattern() {
    assert_eq!(values::PatternParser::new().parse("(a, 1)").unwrap(), "a=1");
}

#[test]
fn templates_are_typed_by_their_arguments() {
    assert_eq!(values::TableParser::new().parse("[1, 2]; [3]"), Ok(vec![vec![1, 2], vec![3]]));
    assert_eq!(values::PassedParser::new().parse("[[a]]"), Ok("a"));
}

#[test]
fn an_action_in_a_group_sees_the_bindings_before_it() {
    assert_eq!(values::GroupedParser::new().parse("10 +1 -2 +3"), Ok(vec![11, 8, 13]));
}

#[test]
fn a_type_is_read_from_the_form_of_an_action() {
    assert_eq!(values::TotalParser::new().parse("1 2 3"), Ok(6));
}

#[test]
fn an_inline_rule_keeps_its_actions() {
    assert_eq!(values::InlinedParser::new().parse("3 > 7"), Ok(7));
}

#[test]
fn spans_go_from_the_first_token_to_the_last() {
    let parser = values::PlacesParser::new();
    assert_eq!(parser.parse(" é 12  b "), Ok((1..9, 4..6, 6..6, "é 12  b")));
    assert_eq!(parser.parse(" 12 "), Ok((1..3, 1..3, 3..3, "12")));
}

#[derive(Debug, PartialEq)]
enum Fault {
    Number,
    Unknown(String),
    Zero,
}

impl From<ParseIntError> for Fault {
    fn from(_: ParseIntError) -> Fault {
        Fault::Number
    }
}

grammar! {
    mod machine;
    lexer = "tests/generated/specs/words.fsl";
    grammar {
        { use super::{Fault, HashMap}; }
        options { state = "HashMap<&'input str, i64>" error = Fault }

        [<Start>] program -> i64: -assignment* quotient
        assignment: "let" name=NAME '=' value=quotient ';' { state.insert(name, value); }
        quotient -> i64: a=quotient '/' b=atom {? a.checked_div(b).ok_or(Fault::Zero) } | atom
        atom -> i64: NUMBER | name=NAME { look_up(state, name)? };

        {
            /// A footer is in scope too.
            fn look_up(variables: &HashMap<&str, i64>, name: &str) -> Result<i64, Fault> {
                variables.get(name).copied().ok_or_else(|| Fault::Unknown(name.to_owned()))
            }
        }
    }
}

#[test]
fn actions_share_a_state_from_left_to_right() {
    let mut variables = HashMap::from([("a", 84)]);
    assert_eq!(machine::parse(&mut variables, "let b = a / 2; let a = 6; b / a"), Ok(7));
    assert_eq!(variables, HashMap::from([("a", 6), ("b", 42)]));
}

#[test]
fn a_failure_keeps_its_type_and_gets_a_place() {
    let fail = |text| {
        let error = machine::parse(&mut HashMap::new(), text).unwrap_err();
        assert_eq!(error.kind(), ParseErrorKind::Action);
        (error.span(), error.into_cause().unwrap())
    };
    assert_eq!(fail("8 / 0 / 2"), (0..5, Fault::Zero));
    assert_eq!(fail("8 / x"), (4..5, Fault::Unknown("x".into())));
    assert_eq!(fail("8 / 99999999999999999999"), (4..24, Fault::Number));
}

grammar! {
    mod untyped_failures;
    literals_only;
    grammar { [<Start>] s -> u8: "no" {? Err("not now".into()) } | "big" { u8::try_from(300)? } }
}

#[test]
fn without_a_type_for_errors_any_error_becomes_its_message() {
    assert_eq!(untyped_failures::parse("\n no").unwrap_err().to_string(), "2:2: not now");
    assert!(untyped_failures::parse("big").unwrap_err().message().contains("out of range"));
}

grammar! {
    mod borrowing;
    lexer = "tests/generated/specs/names.fsl";
    grammar {
        options { state = "&'names [String]" }
        [<Start>] names: name+
        name -> Option<&'names String>: NAME { state.iter().find(|known| *known == text) }
    }
}

#[test]
fn values_may_borrow_from_the_state_and_outlive_the_text() {
    let known = ["a".to_owned()];
    let found = borrowing::parse(&mut &known[..], &String::from("b a")).unwrap();
    assert_eq!(found, [None, Some(&known[0])]);
}

grammar! {
    mod shadowing;
    lexer = "tests/generated/specs/words.fsl";
    grammar {
        {
            pub(super) struct Option;
            pub(super) struct Result;
            pub(super) enum Vec { Ok(Option, Result), None }
            use self::Vec::{None, Ok};
        }
        [<Start>] s -> Vec: text=NUMBER* span=NAME? {
            if text.is_empty() && span.is_none() { None } else { Ok(Option, Result) }
        }
    }
}

#[test]
fn the_users_names_hide_nothing_from_generated_code() {
    assert!(matches!(shadowing::parse(""), Ok(shadowing::Vec::None)));
    assert!(matches!(shadowing::parse("1 a"), Ok(shadowing::Vec::Ok(..))));
}

#[test]
fn without_conflicts_nothing_is_allocated_for_a_token() {
    let allocations = |length: usize| {
        let (text, mut variables) = ("a / ".repeat(length) + "1", HashMap::from([("a", 1)]));
        allocation_counter::measure(|| assert_eq!(machine::parse(&mut variables, &text), Ok(1)))
            .count_total
    };
    // The first parse loads the tables.
    allocations(10);
    assert_eq!(allocations(10), allocations(10_000));
}
