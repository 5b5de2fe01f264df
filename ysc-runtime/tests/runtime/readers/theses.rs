//! The examples of A. Ivanov, "Support of string-embedded languages in IDE", and of M. Polubelova, "Lexical analysis
//! of dynamically generated string expressions". A graph that only a figure shows is rebuilt from the text about it.

use ysc_automata::SizeLimit;
use ysc_runtime::{Automaton, Forest, Language, Verdict};

use super::support::{CALC_LEXER, WORDS, assert_pairs, byte, calc, forest, language, read, texts};

const LETTERS: &str = "rule token = parse
                       | 'A' { A } | 'B' { B } | 'C' { C } | 'D' { D } | 'E' { E } | 'F' { F }";

const BRACKETS: [[&str; 2]; 1] = [["LBRACE", "RBRACE"]];

fn trees(grammar: &str, notation: &str) -> Vec<String> {
    let (language, input) = (language(grammar, LETTERS), read(notation));
    let mut trees = Vec::from_iter(forest(&language, &input).trees().map(|tree| tree.to_string()));
    trees.sort();
    trees
}

fn sums() -> Language {
    language("expr: expr PLUS expr | NUMBER | LBRACE expr RBRACE", CALC_LEXER)
}

#[test]
fn two_trees_of_one_text_share_their_nodes() {
    let grammar = "s: a  a: p r | u v  p: B  u: B  r: C  v: C";
    let expected = [r#"(s (a (p "B") (r "C")))"#, r#"(s (a (u "B") (v "C")))"#];
    assert_eq!(trees(grammar, r#""BC""#), expected);
    let dot = forest(&language(grammar, LETTERS), &read(r#""BC""#)).to_dot();
    let counts = [r#"label="s""#, r#"label="a""#, "shape=box"].map(|it| dot.matches(it).count());
    assert_eq!(counts, [1, 1, 2], "{dot}");
}

#[test]
fn the_trees_of_two_values_are_one_forest() {
    let expected = [r#"(s (a (b "A" "B")))"#, r#"(s (a (d "A" "D")))"#];
    assert_eq!(trees("s: a  a: b | d  b: A B  d: A D", r#""A" {"B", "D"}"#), expected);
}

#[test]
fn sharing_makes_no_tree_for_a_path_that_does_not_exist() {
    let grammar = "s: a | b  a: A c  b: A D c  c: B | E F";
    let expected = [r#"(s (a "A" (c "B")))"#, r#"(s (b "A" "D" (c "E" "F")))"#];
    assert_eq!(trees(grammar, r#""A" {"B", "DEF"}"#), expected);
}

#[test]
fn one_tree_for_each_path_covers_an_ambiguous_sum() {
    let (language, input) = (sums(), read(r#""1+2" {"+3", "+4"}"#));
    let forest = forest(&language, &input);
    assert_eq!(forest.tree_count().to_string(), "4");
    assert_eq!(texts(forest.covering_trees()), ["1+2+3", "1+2+4"]);
}

#[test]
fn at_worst_every_tree_is_needed_to_cover_the_tokens() {
    let (language, input) = (sums(), read(r#"{"1+2", "3+4", "5+6"}"#));
    let forest = forest(&language, &input);
    assert_eq!(texts(forest.covering_trees()), texts(forest.trees()));
}

#[test]
fn three_of_six_trees_cover_the_tokens_and_each_has_the_most_new_ones() {
    let (language, input) = (sums(), read(r#"{"1", "2"} "+" {"3", "4", "5"}"#));
    let trees = forest(&language, &input)
        .covering_trees()
        .map(|it| it.text().to_owned())
        .collect::<Vec<_>>();
    assert_eq!(trees, ["1+3", "2+4", "1+5"]);
}

#[test]
fn a_bracket_has_a_partner_on_each_path() {
    let language = sums();
    #[rustfmt::skip]
    let [notation, marks @ ..] = [
        r#"{"(1", "(2"} "+" {"3)", "4)"}"#,
        r#"  ^                 =     ="#,
        r#"  =     =                 ^"#,
    ];
    for marks in marks {
        assert_pairs(&language, &BRACKETS, [notation, marks]);
    }
    let input = read(notation);
    assert_eq!(texts(forest(&language, &input).trees_with(byte(2))), ["(1+3)", "(1+4)"]);
}

#[test]
fn the_caret_at_either_end_of_a_calculation_lights_the_other() {
    #[rustfmt::skip]
    let [notation, marks @ ..] = [
        r#""(1 + " {" 2)", " 3)"}"#,
        r#" ^          =      ="#,
        r#" =          ^"#,
    ];
    for marks in marks {
        assert_pairs(&calc(), &BRACKETS, [notation, marks]);
    }
}

fn queries() -> Language {
    let grammar = "s: 'SELECT' IDENT 'FROM' IDENT ['WHERE' IDENT '<' ('+' NUMBER)+]";
    language(grammar, WORDS)
}

/// Each token, with its first three texts. Sorted.
fn tokens(forest: &Forest<'_>) -> Vec<String> {
    let mut tokens = Vec::from_iter(forest.tokens().map(|token| {
        let mut texts = Vec::from_iter(token.lexemes().values().take(3).map(|it| it.to_string()));
        texts.sort();
        format!("{} {}", token.name(), texts.join("|"))
    }));
    tokens.sort();
    tokens
}

/// The written pieces of the token at `text`.
fn pieces<'n>(forest: &Forest<'_>, notation: &'n str, text: &str) -> Vec<&'n str> {
    let start = notation.find(text).unwrap() as u32;
    let origins = forest.tokens().map(|token| token.origins()).find(|it| it[0].start == start);
    origins.unwrap().iter().map(|origin| &notation[origin.range()]).collect()
}

#[test]
fn a_conditional_column_is_one_token_that_knows_its_literals() {
    let notation = r#""SELECT name" {"X", {"Y", "Z"}} " FROM table""#;
    let (language, input) = (queries(), read(notation));
    let forest = forest(&language, &input);
    let expected = ["'FROM' FROM", "'SELECT' SELECT", "IDENT nameX|nameY|nameZ", "IDENT table"];
    assert_eq!(tokens(&forest), expected);
    assert_eq!(pieces(&forest, notation, "name"), ["name", "X", "Y", "Z"]);
    assert_eq!(forest.tree_count().to_string(), "1");
}

#[test]
fn a_loop_of_stars_gives_powers_and_at_most_one_product() {
    let (language, input) = (calc(), read(r#""+" ("*")+"#));
    let mut kinds = tokens(&forest(&language, &input));
    kinds.dedup();
    assert_eq!(kinds, ["MULT *", "PLUS +", "POW **"]);
    let transducer = language.parser().lexer_transducer(0).unwrap();
    let output = transducer.apply(&read(r#""+***""#), SizeLimit::default()).unwrap();
    let edges = output.states().flat_map(|state| output.edges(state));
    let mut marks = Vec::from_iter(edges.filter_map(|edge| output.mark(edge.id)));
    let mut expected =
        ["PLUS", "POW", "MULT"].map(|it| language.token_kind(it).unwrap().index() as u32);
    marks.sort();
    expected.sort();
    assert_eq!(marks, expected);
}

#[test]
fn a_replacement_changes_the_tokens_and_the_verdict() {
    let (language, query) = (queries(), read(r#""SELECT nameX FROM tableY""#));
    let [pattern, b] = [r#""SELECT nameX""#, r#""b""#].map(read);
    let replaced = query.replace(&pattern, &b, SizeLimit::default()).unwrap();
    assert_eq!(tokens(&forest(&language, &replaced)), ["'FROM' FROM", "IDENT b", "IDENT tableY"]);
    let verdict = |input: &Automaton| language.parser().check(input).unwrap().verdict;
    assert_eq!([verdict(&query), verdict(&replaced)], [Verdict::Valid, Verdict::Invalid]);
}

#[test]
fn a_while_loop_is_a_loop_of_tokens() {
    let (language, input) = (queries(), read(r#""SELECT nameX FROM tableY WHERE x < " ("+ 1 ")*"#));
    let parse = language.parser().parse(&input).unwrap();
    assert_eq!(parse.forest.tokens().len(), 9);
    assert_eq!(parse.forest.tree_count().to_string(), "infinite");
    assert_eq!(parse.report.errors[0].witness, "SELECT nameX FROM tableY WHERE x < ");
    assert_eq!(parse.forest.covering_trees().count(), 1);
}

#[test]
fn a_loop_inside_a_name_stays_inside_its_token() {
    let notation = r#""SELECT name" ("X")* " FROM tableY""#;
    let (language, input) = (queries(), read(notation));
    let forest = forest(&language, &input);
    let expected = ["'FROM' FROM", "'SELECT' SELECT", "IDENT name|nameX|nameXX", "IDENT tableY"];
    assert_eq!(tokens(&forest), expected);
    assert_eq!(pieces(&forest, notation, "name"), ["name", "X"]);
}
