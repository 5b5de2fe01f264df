//! The examples and edge cases of Polubelova, "Lexical analysis of dynamically generated string
//! expressions".

use ysc_automata::{Automaton, Origin};

use crate::model::*;

fn replace(subject: &str, pattern: &str, replacement: &str) -> Vec<String> {
    listed(&read(subject).replace(&read(pattern), &read(replacement), limit()).unwrap())
}

/// The literal `text`, where it first stands in `code`.
fn literal(code: &str, text: &str) -> Automaton {
    let start = code.find(&format!("\"{text}\"")).unwrap() as u32 + 1;
    Automaton::text(text, Origin::new(0, start..start + text.len() as u32))
}

fn assert_characters_stand_in(code: &str, automaton: &Automaton) {
    for (c, origin) in automaton.values().take(5).flat_map(|value| Vec::from_iter(value.symbols()))
    {
        assert_eq!(code[origin.range()].parse().ok(), c);
    }
}

#[test]
fn a_conditional_column_gives_three_queries() {
    let code =
        r#"column = c > 3 ? "X" : (c < 0 ? "Y" : "Z"); "SELECT name" + column + " FROM table""#;
    let [x, y, z, select, from] =
        ["X", "Y", "Z", "SELECT name", " FROM table"].map(|text| literal(code, text));
    let column = Automaton::union([&x, &y, &z], limit()).unwrap();
    let query = Automaton::concat([&select, &column, &from], limit()).unwrap();
    assert_eq!(listed(&query), ["X", "Y", "Z"].map(|name| format!("SELECT name{name} FROM table")));
    assert_characters_stand_in(code, &query);
}

#[test]
fn a_replacement_can_break_a_query() {
    let code = r#"s = "SELECT nameX FROM tableY"; s = s.Replace("SELECT nameX", "b");"#;
    let [query, pattern, b] =
        ["SELECT nameX FROM tableY", "SELECT nameX", "b"].map(|text| literal(code, text));
    for result in
        [query.replace(&pattern, &b, limit()), query.replace_all("SELECT nameX", &b, limit())]
    {
        let result = result.unwrap();
        assert_eq!(listed(&result), ["b FROM tableY"]);
        assert_characters_stand_in(code, &result);
    }
}

#[test]
fn a_loop_appends_terms_or_grows_a_name() {
    let code = r#"s = "SELECT name"; for (…) s += "X"; s += " FROM tableY WHERE x < "; while (…) s += "+ 1 ";"#;
    let mut query = literal(code, "SELECT name");
    query.append(&literal(code, "X").repeat(0.., limit()).unwrap(), limit()).unwrap();
    query.append(&literal(code, " FROM tableY WHERE x < "), limit()).unwrap();
    query.append(&literal(code, "+ 1 ").repeat(0.., limit()).unwrap(), limit()).unwrap();
    assert_eq!(listed(&query)[0], "SELECT name FROM tableY WHERE x < ");
    assert!(query.contains("SELECT nameXXX FROM tableY WHERE x < + 1 + 1 "));
    assert_characters_stand_in(code, &query);
}

#[test]
fn if_an_operand_of_replace_has_no_value_the_result_is_the_subject() {
    let (a, none) = (read(r#""a""#), Automaton::nothing());
    assert!(none.replace(&a, &a, limit()).unwrap().is_empty());
    assert_eq!(listed(&a.replace(&none, &read("?"), limit()).unwrap()), ["a"]);
    assert_eq!(listed(&a.replace(&a, &none, limit()).unwrap()), ["a"]);
}

#[test]
fn the_empty_subject_is_replaced_only_by_a_pattern_with_the_empty_string() {
    assert_eq!(replace("{}", r#"("a")*"#, r#"{"x", "yz"}"#), ["x", "yz"]);
    assert_eq!(replace("{}", r#"("a")+"#, r#""x""#), [""]);
}

#[test]
fn the_empty_pattern_puts_the_replacement_at_every_place() {
    assert_eq!(replace(r#"{"ab", "c"}"#, "{}", r#""-""#), ["-c-", "-a-b-"]);
    assert_eq!(replace(r#""bab""#, r#"("a")*"#, r#""-""#), ["-b-b-", "-b--b-"]);
}

#[test]
fn the_empty_replacement_deletes_matches() {
    assert_eq!(replace(r#""a1b22""#, "([0-9])+", "{}"), ["ab"]);
}

#[test]
fn overlapping_matches_give_a_superset_of_the_leftmost_form() {
    assert_eq!(replace(r#""aaa""#, r#""aa""#, r#""X""#), ["Xa", "aX"]);
    assert_eq!(
        listed(&read(r#""aaa""#).replace_all("aa", &read(r#""X""#), limit()).unwrap()),
        ["Xa"]
    );
}
