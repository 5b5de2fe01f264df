//! Languages from specs that are written in a test, and short ways to say what they make of an input.

use ysc_build::Spec;
use ysc_runtime::{Automaton, Language, Parse};

/// The tokens of `grammar` are literals.
pub fn literal_spec(grammar: &str) -> Spec {
    Spec::from_text("g.yrd", format!("[<Start>] {grammar}")).literals_only()
}

pub fn literal(grammar: &str) -> Language {
    literal_spec(grammar).compile().unwrap().into_language()
}

pub fn language(grammar: &str, lexer: &str) -> Language {
    let spec = literal_spec(grammar).lexer_text("g.fsl", lexer);
    spec.compile().unwrap().into_language()
}

pub fn automaton(notation: &str) -> Automaton {
    Automaton::from_notation(notation).unwrap()
}

/// The values of the first trees, sorted by length and then by text.
pub fn values(parse: &Parse<'_>, trees: usize) -> Vec<String> {
    let mut values: Vec<_> =
        parse.forest.trees().take(trees).map(|t| t.text().to_owned()).collect();
    values.sort_by_key(|value| (value.len(), value.clone()));
    values
}

/// Each error as the text of `notation` that it is shown on, and its witness.
pub fn errors(language: &Language, notation: &str) -> Vec<[String; 2]> {
    let report = language.parser().check(&automaton(notation)).unwrap();
    assert!(report.complete);
    report.errors.into_iter().map(|e| [notation[e.origin.range()].to_owned(), e.witness]).collect()
}
