//! Guesses colours and pairs, and reads and writes highlighting files.

mod files;
mod guessing;

use ysc_build::Spec;
use ysc_highlighting::Highlighting;
use ysc_runtime::Language;

const CALC: &str = "e: e (PLUS | MINUS | MULT | DIV | POW) e | NUMBER | LBRACE e RBRACE";

/// With an empty lexer spec, the tokens come from elsewhere.
fn language(grammar: &str, lexer: &str) -> Language {
    let spec = Spec::from_text("g.yrd", format!("[<Start>] {grammar}"));
    let spec = if lexer.is_empty() { spec } else { spec.lexer_text("l.fsl", lexer) };
    spec.compile().unwrap().into_language()
}

/// The colours of the tokens that `names` lists.
fn colours(language: &Language, highlighting: &Highlighting, names: &str) -> String {
    let colour = |name| highlighting.colour(language.token_kind(name).unwrap()).name();
    Vec::from_iter(names.split(' ').map(colour)).join(" ")
}

/// Sorted.
fn pairs(language: &Language, highlighting: &Highlighting) -> Vec<String> {
    let pairs = highlighting.delimiters().pairs().iter();
    let names =
        pairs.map(|&(left, right)| [left, right].map(|it| language.token_name(it)).join(" "));
    let mut names = Vec::from_iter(names);
    names.sort();
    names
}
