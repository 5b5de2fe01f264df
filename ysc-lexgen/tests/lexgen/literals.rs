//! The literals of a grammar, beside the patterns of a spec.

use ysc_lexgen::{Lexeme, Literal, Spec};
use ysc_source::Sources;

use crate::support::{Linked, link_with};

const NAMES: &str = "rule t = parse ['a'-'z' 'A'-'Z']+ { ID } | ' ' { skip }";

#[test]
fn a_literal_needs_no_pattern_and_wins_a_tie_but_not_against_a_longer_match() {
    assert_eq!(link_with(NAMES, &["if", "("]).lex("if(iffy If"), "'if'<if> '('<(> ID<iffy> ID<If>");
}

#[test]
fn a_literal_in_one_case_is_the_exception_to_one_in_any() {
    assert_eq!(link_with(NAMES, &["go/i", "Go"]).lex("GO Go"), "'go'<GO> 'Go'<Go>");
}

#[test]
fn a_literal_is_the_token_of_the_pattern_that_spells_it_out() {
    let linked = link_with("rule t = parse '+' { PLUS }", &["+"]);
    assert_eq!((linked.lex("+").as_str(), linked.messages), ("PLUS<+>", vec![]));
}

#[test]
fn two_literals_stay_apart_although_the_spec_gives_them_one_token() {
    let linked = link_with("rule t = parse '+' { OP } | '-' { OP } | '*' { OP }", &["+", "-"]);
    assert_eq!(linked.lex("+-*"), "'+'<+> '-'<-> OP<*>");
}

#[test]
fn literals_are_in_the_first_rule_and_those_that_ask_for_them() {
    let spec = "rule t = parse '<' { push plain } | '[' { push marked }
                and plain = parse '>' { pop } | _ { TEXT }
                and [<Literals>] marked = parse ']' { pop } | _ { TEXT }";
    assert_eq!(link_with(spec, &["+"]).lex("<+>[+]+"), "TEXT<+> '+'<+> '+'<+>");
}

#[test]
fn a_literal_changes_the_mode_as_its_pattern_does() {
    let spec = "rule t = parse '<' { push inner } and inner = parse _ { TEXT; pop }";
    assert_eq!(link_with(spec, &["<"]).lex("<<<a"), "'<'<<> TEXT<<> '<'<<> TEXT<a>");
}

#[test]
fn without_a_spec_white_space_is_skipped() {
    let lexeme = Lexeme { text: "a".into(), ignore_case: false };
    let spec = Spec::for_literals(&mut Sources::default());
    let lexer = spec.build(&[Literal { lexeme, kind: 0, span: None }], &[]).lexer;
    let linked = Linked { lexer, names: vec!["A".into()], ..link_with(NAMES, &[]) };
    assert_eq!(linked.lex("a \t\r\na"), "A<a> A<a>");
}
