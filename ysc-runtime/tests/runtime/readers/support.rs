//! Small languages, and results as text.

use ysc_build::Spec;
use ysc_runtime::{Automaton, Delimiters, Forest, Language, Limits, Origin, Tree};

/// The lexer of M. Polubelova, "Lexical analysis of dynamically generated string expressions", as it is printed.
pub const CALC_LEXER: &str = r#"
let digit = ['0'-'9']
let whitespace = [' ' '\t' '\r' '\n']
rule token = parse
| whitespace { None }
| digit+ ('.'digit+)? (['e' 'E'] digit+)? { NUMBER(gr) |> Some }
| '-' { MINUS(gr) |> Some }
| '(' { LBRACE(gr) |> Some }
| ')' { RBRACE(gr) |> Some }
| '/' { DIV(gr) |> Some }
| '+' { PLUS(gr) |> Some }
| "**" { POW(gr) |> Some }
| "*" { MULT(gr) |> Some }
"#;

pub const WORDS: &str = "rule token = parse | ' ' { skip } | '#' [^ ';']* ';' { skip } \
                         | ['a'-'z' 'A'-'Z']+ { IDENT } | ['0'-'9']+ { NUMBER }";

pub fn language(grammar: &str, lexer: &str) -> Language {
    let spec = Spec::from_text("g.yrd", format!("[<Start>] {grammar}")).lexer_text("l.fsl", lexer);
    spec.no_actions(true).compile().unwrap().into_language()
}

pub fn calc() -> Language {
    let grammar = "expr: expr (PLUS | MINUS | MULT | DIV | POW) atom | atom
                   atom: NUMBER | LBRACE expr RBRACE";
    language(grammar, CALC_LEXER)
}

pub fn read(notation: &str) -> Automaton {
    Automaton::from_notation(notation).unwrap()
}

pub fn forest<'a>(language: &'a Language, input: &'a Automaton) -> Forest<'a> {
    let mut limits = Limits::default();
    // The forest does not depend on the search for errors.
    limits.search_steps = 0;
    language.parser().with_limits(limits).parse(input).unwrap().forest
}

pub fn delimiters(language: &Language, pairs: &[[&str; 2]]) -> Delimiters {
    let kind = |name| language.token_kind(name).unwrap();
    Delimiters::new(language, pairs.iter().map(|[left, right]| (kind(left), kind(right))))
}

pub fn byte(offset: usize) -> Origin {
    Origin::new(0, offset as u32..offset as u32 + 1)
}

/// The text of each tree, sorted.
pub fn texts<'a>(trees: impl Iterator<Item = Tree<'a>>) -> Vec<String> {
    let mut texts = Vec::from_iter(trees.map(|tree| tree.text().to_owned()));
    texts.sort();
    texts
}

/// A line to write under `input`: `^` at the delimiter where `marks` has its first `^`, and `=` at its partners.
pub fn marked(forest: &Forest<'_>, delimiters: &Delimiters, marks: &str) -> String {
    let Some(found) = forest.matches(delimiters).at(byte(marks.find('^').unwrap())) else {
        return String::new();
    };
    let mut line = Vec::new();
    for (places, mark) in [(found.partners, b'='), (found.delimiter, b'^')] {
        for place in places {
            line.resize(line.len().max(place.range().end), b' ');
            line[place.range()].fill(mark);
        }
    }
    String::from_utf8(line).unwrap()
}

/// The second line is what [`marked`] gives for the abstract string of the first.
#[track_caller]
pub fn assert_pairs(language: &Language, pairs: &[[&str; 2]], [notation, marks]: [&str; 2]) {
    let (input, delimiters) = (read(notation), delimiters(language, pairs));
    let expected = if marks.contains('=') { marks.trim_end() } else { "" };
    assert_eq!(marked(&forest(language, &input), &delimiters, marks), expected, "{notation}");
}
