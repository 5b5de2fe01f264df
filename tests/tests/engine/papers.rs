//! The worked examples of:
//!
//! - Grigorev, Verbitskaia, Ivanov, Polubelova and Mavchun, "String-embedded language support in integrated
//!   development environment", named by their figures;
//! - Verbitskaia, "Parsing of regular sets" (in Russian);
//! - Polubelova, "Lexical analysis of dynamically generated string expressions" (in Russian), named by their listings.

use ysc_automata::SizeLimit;
use ysc_runtime::{Language, Tree, Verdict};

use crate::support::{automaton, errors, language, literal, values};

/// As much of SQL as the examples use. A sign is `-` only, so `++` is the mistake that it is meant to be.
fn sql() -> Language {
    let grammar = "
        statement: 'select' list<value> 'from' IDENT ('where' condition)?
            | 'insert' 'into' IDENT '(' list<IDENT> ')' 'values' '(' list<value> ')'
        condition: comparison ('and' comparison)*
        comparison: value ('<' | '>' | '=') value
        value: atom (('+' | '*') atom)*
        atom: IDENT | NUMBER | '-' atom
        list<item>: item (',' item)*";
    let lexer = "rule token = parse
        | ' ' { skip } | ['0'-'9']+ { NUMBER } | ['a'-'z' '#' '@'] ['a'-'z' 'X'-'Z' '0'-'9' '_' 'N']* { IDENT }";
    language(grammar, lexer)
}

/// Each token as its kind and its parts, which must stand at their origins in `notation`.
fn tokens(tree: &Tree<'_>, notation: &str) -> String {
    let shown = tree.tokens().map(|token| {
        let parts = token.parts().map(|(text, origin)| {
            assert_eq!(&notation[origin.range()], text);
            text
        });
        format!("{}:{}", token.name(), parts.collect::<Vec<_>>().join("|"))
    });
    shown.collect::<Vec<_>>().join(" ")
}

/// The input must be valid and have only this many trees. Gives the tokens of the first.
fn first_tokens(language: &Language, notation: &str, count: u64) -> String {
    let input = automaton(notation);
    let parse = language.parser().parse(&input).unwrap();
    assert_eq!(
        (parse.report.verdict, parse.forest.tree_count().to_u64()),
        (Verdict::Valid, Some(count))
    );
    tokens(&parse.forest.trees().next().unwrap(), notation)
}

#[test]
fn figure_9_a_token_keeps_the_origin_of_each_of_its_parts() {
    assert_eq!(
        first_tokens(&sql(), r#""select " {"fld1 ", "fld2 "} "from table_" {"x", "y"}"#, 1),
        "'select':select IDENT:fld1 'from':from IDENT:table_|x"
    );
}

#[test]
fn figure_13_merging_trees_makes_no_new_ones() {
    let language = literal("s: a | b  a: 'A' c  b: 'A' 'D' c  c: 'B' | 'E' 'F'");
    let input = automaton(r#""A" {"B", "DEF"}"#);
    let parse = language.parser().parse(&input).unwrap();
    assert_eq!(
        parse.forest.trees().map(|tree| tree.to_string()).collect::<Vec<_>>(),
        [r#"(s (a "A" (c "B")))"#, r#"(s (b "A" "D" (c "E" "F")))"#]
    );
}

/// The paper counts four trees, since it has an edge for each name. Here names between the same two places are one
/// token, so the branches are given tokens of different kinds.
#[test]
fn figure_14_two_forks_give_four_trees() {
    let language = literal("s: 'SELECT' ('age' | 'name') 'FROM' ('tableName' | '#table')");
    let input = automaton(r##""SELECT " {"age", "name"} " FROM " {"tableName", "#table"}"##);
    assert_eq!(
        values(&language.parser().parse(&input).unwrap(), 9),
        [
            "SELECT age FROM #table",
            "SELECT name FROM #table",
            "SELECT age FROM tableName",
            "SELECT name FROM tableName"
        ]
    );
}

#[test]
fn figure_19_a_keyword_may_span_two_literals() {
    let tokens = first_tokens(&sql(), r#""ins" "ert into x(a, b, c)" "values(@a, @b, @c)""#, 1);
    assert!(tokens.starts_with("'insert':ins|ert 'into':into IDENT:x"), "{tokens}");
}

#[test]
fn figure_20_a_keyword_that_runs_into_a_name_is_none() {
    let sql = sql();
    assert_eq!(
        errors(&sql, r#""select x from y where" "v > 1""#),
        [[r#"where" "v"#, "select x from y wherev > 1"]]
    );
    let insert = "insert into y(x,v) values (1++,2)";
    let report = sql.parser().check_text(insert).unwrap();
    assert_eq!(&insert[report.errors[0].witness_range.start..], "+,2)");
}

#[test]
fn figure_21_a_mistake_on_each_branch_gives_two_errors() {
    let input =
        r#""select first_name from person where" {" b > 1 ++ 2", " c < 1 =* 3"} " and x > y""#;
    assert_eq!(
        errors(&sql(), input),
        [
            ["+", "select first_name from person where b > 1 ++ 2 and x > y"],
            ["=", "select first_name from person where c < 1 =* 3 and x > y"]
        ]
    );
}

#[test]
fn a_loop_of_brackets_has_a_finite_forest_of_endless_trees() {
    let (language, input) = (literal("s: '(' s ')' s | { () }"), automaton(r#"("()")*"#));
    let parse = language.parser().parse(&input).unwrap();
    assert_eq!(parse.report.verdict, Verdict::Valid);
    assert!(parse.forest.tree_count().is_infinite());
    assert_eq!(values(&parse, 4), ["", "()", "()()", "()()()"]);
    assert_eq!(parse.forest.trees().nth(1).unwrap().to_string(), r#"(s "(" (s) ")" (s))"#);
}

#[test]
fn the_forest_of_a_regular_set_holds_its_correct_values_only() {
    let (language, input) = (literal("s: '(' s ')' s | { () }"), automaton(r#"("(")* (")")*"#));
    let parse = language.parser().parse(&input).unwrap();
    assert_eq!(values(&parse, 4), ["", "()", "(())", "((()))"]);
    assert_eq!(parse.report.verdict, Verdict::Invalid);
}

#[test]
fn a_table_name_without_spaces_round_it_is_an_error() {
    assert_eq!(
        errors(&sql(), r#""select x from" {"table1", "table2"} "where n > 1""#),
        [[r#"from" {"table1", "table2"} "where"#, "select x fromtable1where n > 1"]]
    );
}

#[test]
fn listing_2_three_names_are_one_token() {
    assert_eq!(
        first_tokens(&sql(), r#""select name" {"X", "Y", "Z"} " from table""#, 1),
        "'select':select IDENT:name|X 'from':from IDENT:table"
    );
}

#[test]
fn listing_3_the_longest_match_is_taken_on_each_path() {
    let lexer = r#"
        let digit = ['0'-'9']
        let whitespace = [' ' '\t' '\r' '\n']
        rule token = parse
        | whitespace { None }
        | digit+ ('.'digit+)? (['e' 'E'] digit+)? { NUMBER(gr) |> Some }
        | '+' { PLUS(gr) |> Some }
        | "**" { POW(gr) |> Some }
        | "*" { MULT(gr) |> Some }"#;
    let language = language("s: (NUMBER | PLUS | POW | MULT)*", lexer);
    let input = automaton(r#""+" {"*", "1"} "*""#);
    let parse = language.parser().parse(&input).unwrap();
    let names = |tree: Tree<'_>| tree.tokens().map(|token| token.name().to_owned()).collect();
    let names: Vec<Vec<String>> = parse.forest.trees().map(names).collect();
    assert_eq!(names, [&["PLUS", "POW"][..], &["PLUS", "NUMBER", "MULT"]]);
}

#[test]
fn listing_4_a_replacement_breaks_the_query() {
    let (sql, query) = (sql(), automaton(r#""select nameX from tableY""#));
    assert_eq!(sql.parser().check(&query).unwrap().verdict, Verdict::Valid);
    let replaced = query.replace_all("select nameX", &automaton(r#""b""#), SizeLimit::default());
    let report = sql.parser().check(&replaced.unwrap()).unwrap();
    let found: Vec<_> =
        report.errors.iter().map(|e| (&*e.witness, e.witness_range.start)).collect();
    assert_eq!(found, [("b from tableY", 0)]);
}

#[test]
fn listing_5_a_loop_goes_wrong_in_no_round_and_in_its_first() {
    assert_eq!(
        errors(&sql(), r#""select nameX from tableY where x < " ("+ 1 ")*"#),
        [
            ["", "select nameX from tableY where x < "],
            ["+", "select nameX from tableY where x < + 1 "]
        ]
    );
}

#[test]
fn listing_6_a_loop_inside_a_token_is_no_loop_of_tokens() {
    assert_eq!(
        first_tokens(&sql(), r#""select name" ("X")* " from tableY""#, 1),
        "'select':select IDENT:name 'from':from IDENT:tableY"
    );
}
