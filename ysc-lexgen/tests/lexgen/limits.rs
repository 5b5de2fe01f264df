//! Large specs work, and those past a limit are refused with its name.

use crate::support::{lex, link, link_with};

fn assert_exceeds(spec: &str, limit: &str) {
    let linked = link(spec);
    let expected = format!("exceeds the {limit} limit");
    assert!(linked.gave_up && linked.lexer.is_none(), "{:?}", linked.messages);
    assert!(linked.messages.iter().any(|it| it.contains(&expected)), "{:?}", linked.messages);
}

#[test]
fn a_lexer_may_have_800_keywords_in_any_case_beside_unicode_names() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut word = |_| (0..random.usize(6..14)).map(|_| random.lowercase()).collect::<String>();
    let words: Vec<String> = (0..800).map(&mut word).collect();
    let literals: Vec<String> = words.iter().map(|word| format!("{word}/i")).collect();
    let literals: Vec<&str> = literals.iter().map(String::as_str).collect();
    let linked = link_with(r"rule t = parse '\p{XID_Start}' '\p{XID_Continue}'* { ID }", &literals);
    for word in &words {
        let upper = word.to_uppercase();
        assert_eq!(linked.lex(&upper), format!("'{word}'<{upper}>"));
        assert_eq!(linked.lex(&format!("{word}é")), format!("ID<{word}é>"));
    }
}

#[test]
fn brackets_may_nest_up_to_the_limit() {
    let spec = |n| format!("rule t = parse {}'a'{} {{ A }}", "(".repeat(n), ")+".repeat(n));
    assert_eq!(lex(&spec(128), "aa"), "A<aa>");
    assert_exceeds(&spec(50_000), "nesting");
}

#[test]
fn a_long_chain_of_names_is_refused_in_either_order() {
    let mut lines: Vec<_> = (0..5_000).map(|n| format!("let p{n} = 'a' p{}\n", n + 1)).collect();
    for _ in 0..2 {
        let spec = format!("{}let p5000 = 'a' rule t = parse p0 {{ A }}", lines.concat());
        assert_exceeds(&spec, "nesting");
        lines.reverse();
    }
}

#[test]
fn comments_and_code_may_nest_to_any_depth() {
    let nested = |open: &str, close: &str| open.repeat(30_000) + &close.repeat(30_000);
    let (comment, header, payload) = (nested("(* ", "*) "), nested("{", "}"), nested("(", ")"));
    assert_eq!(lex(&format!("{comment}{header} rule t = parse 'a' {{ A{payload} }}"), "a"), "A<a>");
}

#[test]
fn names_that_double_a_pattern_are_refused() {
    let lines: Vec<_> = (0..60).map(|n| format!("let p{} = p{n} p{n}\n", n + 1)).collect();
    let spec = format!("let p0 = 'a' {} rule t = parse p60 {{ A }}", lines.concat());
    assert_exceeds(&spec, "pattern expansion");
}

#[test]
fn a_pattern_with_exponentially_many_states_is_refused() {
    assert_exceeds(&format!("rule t = parse _* 'a' {} {{ A }}", "_ ".repeat(30)), "lexer state");
}

#[test]
fn too_much_text_and_too_many_rules_are_refused() {
    assert_exceeds(&" ".repeat(3 << 20), "size");
    let rules: String = (0..1_000).map(|n| format!("and r{n} = parse _ {{ A }}\n")).collect();
    assert_exceeds(&format!("rule t = parse _ {{ A }} {rules}"), "mode");
}
