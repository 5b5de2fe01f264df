//! Which tokens of a grammar pair up.

use super::support::{WORDS, assert_pairs, delimiters, language, marked};

const BLOCKS: [[&str; 2]; 3] = [["'begin'", "'end'"], ["'case'", "'end'"], ["'('", "')'"]];

#[test]
fn a_delimiter_may_span_literals() {
    let language = language("s: 'begin' s 'end' | 'case' s 'end' | '(' s ')' | NUMBER", WORDS);
    #[rustfmt::skip]
    assert_pairs(&language, &BLOCKS, [
        r#"{"be" "gin", "case"} " 1 e" "nd""#,
        r#"  ==   ===    ====       ^   ^^ "#,
    ]);
}

#[test]
fn a_word_pairs_only_where_the_grammar_has_it_as_a_delimiter() {
    let grammar = "s: 'begin' item* 'end'
                   item: 'begin' 'transaction' | 'case' name 'end' ['case'] ';' | '(' name ')' | s
                   name: IDENT | 'end'";
    let language = language(grammar, WORDS);
    #[rustfmt::skip]
    let [text, marks @ ..] = [
        r#""begin begin transaction (end) case end end case; end""#,
        r#" ^^^^^                                            ==="#,
        r#"       ^^^^^"#,
        r#"                          ^^^"#,
        r#"                               ^^^^     ==="#,
        r#"                                            ^^^^"#,
    ];
    for marks in marks {
        assert_pairs(&language, &BLOCKS, [text, marks]);
    }
}

#[test]
fn a_closer_may_be_left_out_and_a_token_may_close_itself() {
    let language = language("s: '<' s ['>'] ';' | '|' s '|' | NUMBER", WORDS);
    let pairs = [["'<'", "'>'"], ["'|'", "'|'"]];
    #[rustfmt::skip]
    let [text, marks @ ..] = [
        r#""<<||1||" {">", } ";>;""#,
        r#" ^                  ="#,
        r#"  ^         ="#,
        r#"   ^   ="#,
        r#"    = ^"#,
    ];
    for marks in marks {
        assert_pairs(&language, &pairs, [text, marks]);
    }
}

#[test]
fn plain_text_is_paired_too_however_deep() {
    let language = language("s: '(' s ')' | NUMBER", WORDS);
    let pairs = delimiters(&language, &[["'('", "')'"]]);
    let forest = language.parser().parse_text("( (1 ))").unwrap().forest;
    assert_eq!(marked(&forest, &pairs, "  ^"), "  ^  =");

    let text = format!("{}1{}", "(".repeat(30_000), ")".repeat(30_000));
    let forest = language.parser().parse_text(&text).unwrap().forest;
    assert_eq!(marked(&forest, &pairs, "^").rfind('='), Some(60_000));
    assert_eq!(forest.covering_trees().count(), 1);
    assert_eq!(forest.to_dot().matches("shape=box").count(), 60_001);
}

#[test]
fn a_pair_that_the_grammar_never_makes_is_not_in_use() {
    let language = language("s: s '<' NUMBER | s '>' NUMBER | '(' s ')' | NUMBER", WORDS);
    let pairs = delimiters(&language, &[["'<'", "'>'"], ["'('", "')'"]]);
    let names = pairs.pairs().iter().map(|&(left, _)| language.token_name(left));
    assert_eq!(Vec::from_iter(names), ["'('"]);
}
