//! Mistakes are all reported at once, each at its place.

use crate::support::{link, link_with, messages};

#[test]
fn all_mistakes_in_patterns_are_reported_at_once() {
    let spec = "let a = b
let c = c 'x'
let a = 'x'
rule t = parse
| ['z'-'a'] { A }
| '\\Xx' { B }
| \"ab\" # 'a' { C }
| 'ab' { D }
| ('a' { E }
| '\\uD800' { F }";
    let expected = [
        "1:9 error: no pattern is named `b`",
        "2:9 error: the pattern `c` contains itself",
        "3:5 error: the pattern `a` is defined twice",
        "5:4 error: this range is reversed",
        "6:3 error: Unicode has no such category or property",
        "7:3 error: expected a set of characters",
        "8:3 error: expected one character between single quotes",
        "9:8 error: expected `)`, found code in braces",
        "10:4 error: `\\uD800` is not a character",
    ];
    assert_eq!(messages(spec), expected);
    assert_eq!(link(spec).spec.unwrap().tokens().len(), 6, "the grammar can still be checked");
}

#[test]
fn all_mistakes_in_actions_are_reported_at_once() {
    let spec = "rule t = parse
| 'a' { push nowhere }
| 'b' { A; B }
| 'c' { pop; pop }
| 'd' { if x then A else B }
| 'e' { name }
| 'f' { A(1 }";
    let expected = [
        "2:14 error: no lexer rule is named `nowhere`",
        "3:12 error: this action has already said what its text is",
        "4:14 error: an action can change the mode only once",
        "5:9 error: an action cannot decide anything at run time",
        "6:9 error: this action cannot be read as data",
        "7:8 error: the brackets in this action do not pair",
    ];
    assert_eq!(messages(spec), expected);
}

#[test]
fn what_is_never_closed_is_reported_once_where_it_opens() {
    assert_eq!(messages("rule t = parse 'a' { A"), ["1:20 error: this `{` is never closed"]);
    assert_eq!(messages("rule t = parse \"a { A }"), ["1:16 error: this string is never closed"]);
    assert_eq!(messages("(* (* *) rule"), ["1:1 error: this comment is never closed"]);
}

#[test]
fn a_spec_needs_a_rule() {
    assert_eq!(messages(""), ["1:1 error: the lexer spec has no rule"]);
}

#[test]
fn a_pattern_that_can_never_win_is_an_error_if_its_token_is_lost() {
    let lost = "1:36 error: this pattern can never win, so the lexer never makes `IF`";
    assert_eq!(messages(r#"rule t = parse ['a'-'z']+ { ID } | "if" { IF }"#), [lost]);
    let harmless = "1:36 warning: this pattern can never win";
    assert_eq!(messages(r#"rule t = parse ['a'-'z']+ { ID } | "if" { ID }"#), [harmless]);
}

#[test]
fn a_pattern_may_lose_to_several_others_together_or_to_literals() {
    let lost = "error: this pattern can never win, so the lexer never makes `C`";
    let spec = "rule t = parse 'a' { A } | 'b' { B } | ['a' 'b'] { C }";
    assert_eq!(messages(spec), [format!("1:40 {lost}")]);
    let linked = link_with("rule t = parse ['a' 'b'] { C }", &["a", "b"]);
    assert_eq!(linked.messages, [format!("1:16 {lost}")]);
}

#[test]
fn a_rule_that_is_never_reached_is_a_warning() {
    let spec = "rule t = parse 'a' { A } and u = parse 'b' { B }";
    assert_eq!(messages(spec), ["1:30 warning: the lexer rule `u` is never reached"]);
}
