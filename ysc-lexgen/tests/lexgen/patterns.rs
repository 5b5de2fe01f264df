//! What patterns match.

use crate::support::{lex, link};

/// The texts that the pattern matches as a whole.
fn matched<'a>(pattern: &str, texts: &[&'a str]) -> Vec<&'a str> {
    let linked = link(&format!("rule t = parse {pattern} {{ X }}"));
    assert_eq!(linked.messages, [""; 0]);
    texts.iter().copied().filter(|text| linked.lex(text) == format!("X<{text}>")).collect()
}

#[test]
fn the_longest_match_wins_and_then_the_first() {
    let spec = r#"rule t = parse "if" { IF } | ['a'-'z']+ { ID } | ' ' { None }"#;
    assert_eq!(lex(spec, "if iffy i"), "IF<if> ID<iffy> ID<i>");
}

#[test]
fn the_lexer_backs_up_to_the_last_match() {
    let spec = r#"let n = ['0'-'9']+ rule t = parse n ('.' n)? { N } | ".." { DOTS }"#;
    assert_eq!(lex(spec, "1..2.5"), "N<1> DOTS<..> N<2.5>");
}

#[test]
fn a_character_that_nothing_matches_is_an_error_and_lexing_goes_on() {
    assert_eq!(lex(r#"rule t = parse "ab" { AB }"#, "aab😀"), "!<a> AB<ab> !<😀>");
}

#[test]
fn an_empty_match_does_not_count() {
    assert_eq!(lex("rule t = parse 'a'* { A }", "baa"), "!<b> A<aa>");
}

#[test]
fn repetition_binds_tighter_than_sequence_and_that_than_choice() {
    assert_eq!(matched("'a' 'b'* | 'c'", &["abb", "abab", "c", "ac"]), ["abb", "c"]);
}

#[test]
fn classes_have_ranges_strings_and_complements() {
    assert_eq!(matched(r#"['a'-'c' "xy"]"#, &["b", "d", "y", "xy"]), ["b", "y"]);
    let texts = ["a", "\n", "\u{d7ff}", "\u{e000}", "\u{10ffff}"];
    assert_eq!(matched("[^ 'a']", &texts), texts[1..]);
    assert_eq!(matched(r"[^ '\u{d7ff}' '\u{e000}']", &texts), ["a", "\n", "\u{10ffff}"]);
    assert_eq!(matched("_", &texts), texts);
}

#[test]
fn a_hash_removes_characters_from_a_set() {
    assert_eq!(matched("['a'-'e'] # ('b' | 'c') # 'e'+", &["ad", "b", "c", "e"]), ["ad"]);
    assert_eq!(matched(r"_ # '\Lu'", &["a", "Ж", "1"]), ["a", "1"]);
}

#[test]
fn every_unicode_category_of_fslex_is_known() {
    let all =
        "Pe Pc Cc Sc Pd Nd Me Pf Cf Pi Nl Zl Ll Sm Lm Sk Mn Ps Lo Cn No Po So Zp Co Zs Mc Cs Lt Lu";
    let class: Vec<String> = all.split(' ').map(|name| format!(r"'\{name}'")).collect();
    let linked = link(&format!("rule t = parse [{}] {{ X }}", class.join(" ")));
    assert_eq!(linked.tables().class_count, 1, "together they are all characters");
}

#[test]
fn categories_and_properties_cover_all_planes() {
    assert_eq!(matched(r"'\Nd'", &["7", "٣", "𝟗", "Ⅷ"]), ["7", "٣", "𝟗"]);
    assert_eq!(matched(r"'\p{Greek}'+", &["αβ", "ab"]), ["αβ"]);
    assert_eq!(matched(r"'\P{Greek}'+", &["αβ", "ab"]), ["ab"]);
    assert_eq!(matched(r"'\p{XID_Start}' '\p{XID_Continue}'*", &["é1", "1é"]), ["é1"]);
}

#[test]
fn escapes_are_those_of_fsharp_and_rust() {
    let pattern = r#"'\065' '\x42' '\u0043' '\U00000044' "\u{1F600}\t\"\\" '\'' ''' '\0'"#;
    let text = "ABCD😀\t\"\\''\0";
    assert_eq!(matched(pattern, &[text]), [text]);
}

#[test]
fn a_string_with_an_i_ignores_case() {
    let texts = ["select", "SeLeCt", "ſelect", "selects"];
    assert_eq!(matched(r#""select"i"#, &texts), ["select", "SeLeCt"]);
    assert_eq!(matched(r#""если"i"#, &["ЕСЛИ", "Если", "ели"]), ["ЕСЛИ", "Если"]);
}

#[test]
fn a_name_may_be_used_before_its_definition_and_may_have_a_prime() {
    let spec = "let n = d' '.' d'\nlet d' = ['0'-'9']\nrule t = parse n { N } | d' ',' d' { M }";
    assert_eq!(lex(spec, "1.23,4"), "N<1.2> M<3,4>");
}

#[test]
fn comments_nest_and_may_hold_quotes() {
    let spec =
        "(* a (* \"*)\" *) '\"' it's *) rule t = parse // \"\n '(' { L } (* b *) | '*' { S }";
    assert_eq!(lex(spec, "(*"), "L<(> S<*>");
}

#[test]
fn eof_may_end_a_longer_pattern() {
    let spec = r"rule t = parse '#' [^ '\n']* ('\n' | eof) { C } | 'a' eof { LAST } | 'a' { A }";
    assert_eq!(lex(spec, "#x\n#y"), "C<#x\n> C<#y>");
    assert_eq!(lex(spec, "aa"), "A<a> LAST<a>");
}

#[test]
fn eof_alone_makes_a_token_only_if_the_grammar_uses_it() {
    assert_eq!(lex("rule t = parse 'a' { A } | eof { EOF }", "a"), "A<a> EOF<>");
    assert_eq!(lex("rule t = parse 'a' { A } | eof { UNUSED }", "a"), "A<a>");
}
